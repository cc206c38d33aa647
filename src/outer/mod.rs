//! When two outer automorphisms of a free group are conjugate: by matrices in rank 2, and by return
//! words for fully irreducible ones. docs/conjugacy.md has the methods and the proofs.

mod feed;
mod folds;
mod induction;
pub(crate) mod rank_two;
pub(crate) mod rays;
