//! Plain straight-line programs: they spell strings, and know nothing of commutation.

mod document;
mod edit;
mod grammar;
mod lengths;
mod letters;
pub(crate) mod monoid;
mod registers;
mod representation;
mod ruler;
mod slice;
pub(crate) mod spelled;
mod sums;
#[cfg(test)]
mod tests;

pub use document::{Document, Word};
pub(crate) use grammar::MAX_GRAMMAR_SIZE;
pub use grammar::{Grammar, Rule, Symbol};
pub(crate) use registers::Registers;
pub(crate) use representation::Representation;
pub(crate) use ruler::Ruler;
pub(crate) use sums::exponent_sums;
