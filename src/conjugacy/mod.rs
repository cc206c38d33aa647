//! Conjugacy of reduced traces, and the questions that rest on it.
//!
//! [`pair`] decides whether two elements are conjugate. It compares their cores, first by
//! [`pyramid`], which is quick but may give up, and then [`by_counts`], which always ends.
//! Words that are not much longer than their grammars go to [`arrays`] instead.
//! [`root`], [`centraliser`] and [`simultaneous`] build on that, as docs/tuples.md proves.

mod alignments;
pub(crate) mod arrays;
mod by_counts;
pub(crate) mod centraliser;
mod conjugating_power;
pub(crate) mod inner;
pub(crate) mod keys;
pub(crate) mod pair;
pub(crate) mod pivot;
mod primitive_root;
mod projection;
mod pyramid;
mod residues;
pub(crate) mod root;
pub(crate) mod simultaneous;
mod text_ends;
