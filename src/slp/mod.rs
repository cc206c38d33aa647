//! Plain straight-line programs: they spell strings, and know nothing of commutation.

mod document;
mod grammar;

pub use document::{Document, Word};
pub use grammar::{Grammar, Rule, Symbol};
