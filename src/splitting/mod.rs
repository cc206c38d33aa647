//! The Nielsen-Thurston type of a path of flips, by splitting train tracks. Numbers guess the
//! answer, and it is then proved exactly. docs/splitting.md has the method and the proofs.

mod axis;
mod boundary;
pub(crate) mod class;
mod cover;
pub(crate) mod curve;
pub(crate) mod decomposition;
pub(crate) mod dilatation;
pub(crate) mod frames;
mod history;
mod measures;
pub(crate) mod proof;
mod regions;
mod search;
mod track;
