//! Numbers of any size: exponents, letter counts, and progressions of those.

pub(crate) mod counts;
pub(crate) mod decimal;
pub(crate) mod exponents;
pub(crate) mod extension;
mod graeffe;
pub(crate) mod lyndon;
pub(crate) mod matrix;
pub(crate) mod noda;
pub(crate) mod partition;
pub(crate) mod permutation;
pub(crate) mod perron;
pub(crate) mod polynomial;
pub(crate) mod progression;
pub(crate) mod residues;
pub(crate) mod rough;
pub(crate) mod spectrum;
pub(crate) mod squaring;
pub(crate) mod unimodular;

/// About how many operations on machine words a product of numbers with these bits takes. Karatsuba's
/// method takes some 8 √n for each word of the longer, where the shorter has n words.
pub(crate) fn cost_of_product(one: u64, other: u64) -> u64 {
    let [short, long] = [one.min(other), one.max(other)].map(|bits| bits.div_ceil(64));
    long * 8 * short.isqrt()
}
