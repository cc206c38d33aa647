//! The limits on what is read. Input past one is refused with [`ErrorKind::Limit`].
//!
//! [`ErrorKind::Limit`]: crate::ErrorKind::Limit

/// How deep brackets may nest in text. The parsers recurse once a bracket; rules and
/// definitions may nest to any depth.
pub const MAX_NESTING: usize = 500;

/// The most digits of a number written in decimal.
pub const MAX_DIGITS: usize = 10_000_000;

/// The most bits of a number that arithmetic in an exponent computes.
pub const MAX_COMPUTED_BITS: u64 = 4_000_000;

/// The most bits of all the large numbers that are computed for one document or program.
pub const MAX_COMPUTED_BITS_IN_ALL: u64 = 200_000_000;

/// The most bits in the length of a power of a word.
pub(crate) const MAX_LENGTH_BITS: u64 = 1 << 30;

/// The most moves of an automorphism program, once its powers and definitions are unrolled.
/// A move that adds several rules counts once for each.
pub const MAX_MOVES: u64 = 100_000_000;

/// The most crossings in which the tools spell a braid, unless they are told otherwise.
pub const DEFAULT_MAX_CROSSINGS: u64 = 10_000_000;

/// The most places in the images of a twist at which its powers add laps. The powers of a twist
/// with more are unrolled.
pub const MAX_WINDINGS: usize = 1 << 20;

/// The most factors that a [`Map`](crate::Map) with images remembers having been composed from. Past that
/// nothing is refused, and its inverse comes from its images.
pub const MAX_REMEMBERED_FACTORS: u64 = 1 << 22;

/// The most steps in the search for a graph's symmetries. A step visits a vertex or an edge.
pub const MAX_SYMMETRY_WORK: u64 = 10_000_000_000;

/// The most digits of a stretch factor or an entropy.
pub const MAX_DIGITS_OF_GROWTH: usize = 10_000;

/// The most eigenvalues on a centre for which the polynomial of a stretch factor is given, unless one
/// of them is greater in modulus than all others. Its degree is then about their square.
pub const MAX_DEGREE_OF_COMPLEX_GROWTH: usize = 48;
