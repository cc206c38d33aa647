//! Exact computation in graph groups (right-angled Artin groups) on words compressed as
//! straight-line programs.
//!
//! A [`Document`] holds a [`Group`], a [`Grammar`] and words that share the grammar's rules.

#[doc(hidden)]
pub mod aut;
pub mod cli;
mod counts;
mod element;
mod engine;
mod error;
mod exponents;
pub mod format;
mod group;
pub mod limits;
mod matching;
mod monoid;
mod progression;
mod slp;
mod strings;
mod trace;

pub use engine::{Answer, Engine, Equality, Options, Stats};
pub use error::{Error, ErrorKind, Result};
pub use group::{Group, MAX_GENERATORS};
pub use matching::CutOccurrences;
pub use num_bigint::BigUint;
pub use progression::Progression;
pub use slp::{Document, Grammar, Rule, Symbol, Word};
