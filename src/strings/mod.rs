//! Canonical compressed strings: equal strings have equal handles.
//!
//! A string is parsed in rounds. Each round gives every symbol a pseudo-random priority, cuts the
//! sequence wherever the priority falls, and names each block by one symbol. That halves the length
//! on average, so the parse is logarithmically deep. A cut depends only on its two neighbours, so
//! two copies of a substring are parsed alike except near their ends.
//!
//! The priorities decide the shape of the parse, and so the time. No answer depends on them.

mod blocks;
mod concat;
mod measure;
mod monoid;
mod parse_reader;
mod power;
mod seams;
mod search;
mod text;

pub(crate) use blocks::Strings;
pub(crate) use measure::Sizes;
pub(crate) use monoid::FreeMonoid;
pub(crate) use search::Pattern;
pub(crate) use text::Text;
