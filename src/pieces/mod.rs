//! When two mapping classes are conjugate: their pieces are put in canonical forms, and then matched.
//! docs/conjugacy.md has the method and the proofs.

pub(crate) mod anatomy;
mod cells;
pub(crate) mod loops;
pub(crate) mod matching;
mod orbifold;
mod quotient;
pub(crate) mod twisting;
