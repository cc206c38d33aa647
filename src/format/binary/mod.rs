//! The binary form: a header, a bincode payload and a checksum.
//!
//! The payload is encoded and decoded value by value, straight from and into the grammar, and
//! exponents are never in memory twice.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// The first byte starts no text, and the rest shows a transfer that changed line endings.
pub(super) const MAGIC: [u8; 8] = *b"\x89SLP\r\n\x1a\n";

const PRODUCT: usize = 0;
const POWER: usize = 1;

/// bincode encodes a number below this as that one byte. Nearly all are, and they bypass it.
const ONE_BYTE: usize = 251;

/// Swaps a rule's index with `rank` plus the number of rules between it and symbol `defined`.
///
/// Most rules use recent ones, so counting backwards makes most symbols one byte. The map is its
/// own inverse, and needs `index < defined`.
#[inline]
fn mirror(index: usize, rank: usize, defined: usize) -> usize {
    if index < rank { index } else { rank + (defined - 1 - index) }
}
