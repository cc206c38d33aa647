//! The limits on what is read. Input past one is refused with [`ErrorKind::Limit`].
//!
//! [`ErrorKind::Limit`]: crate::ErrorKind::Limit

/// How deep brackets may nest in text. The parsers recurse once a bracket.
pub const MAX_NESTING: usize = 200;

/// The most digits of a number written in decimal.
pub const MAX_DIGITS: usize = 10_000_000;

/// The most moves of an automorphism program, once its powers and definitions are unrolled.
/// A move that adds several rules counts once for each.
pub const MAX_MOVES: u64 = 100_000_000;
