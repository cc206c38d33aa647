//! Documents whose words agree as strings while their rules have nothing in common.

use crate::graphs::Graph;
use anyhow::Result;
use fastrand::Rng;
use raag_slp::format::{Format, write_document};
use raag_slp::{BigUint, Document, Grammar, Symbol, Word};
use std::path::Path;

pub fn save(graph: &Graph, grammar: Grammar, words: Vec<Vec<Symbol>>, path: &Path) -> Result<()> {
    let words = words.into_iter().map(|symbols| Word { name: None, symbols }).collect();
    let mut bytes = Vec::new();
    write_document(
        &Document::new(graph.group.clone(), grammar, words)?,
        Format::Binary,
        &mut bytes,
    )?;
    Ok(std::fs::write(path, bytes)?)
}

/// Each generator once, in a random order.
pub fn period(graph: &Graph, rng: &mut Rng) -> Vec<Symbol> {
    let mut letters: Vec<Symbol> = (0..graph.group.rank()).map(Symbol::new).collect();
    rng.shuffle(&mut letters);
    letters
}

/// A random number of exactly `bits` bits.
pub fn exponent(bits: usize, rng: &mut Rng) -> BigUint {
    (1..bits).fold(BigUint::from(1u8), |high, _| high * 2u8 + u8::from(rng.bool()))
}

/// A power made of products alone, by Horner's rule in base `radix`.
pub fn power(
    grammar: &mut Grammar,
    base: &[Symbol],
    exponent: &BigUint,
    radix: u8,
) -> Result<Symbol> {
    let (base, mut power) = (grammar.product(base)?, grammar.product(&[])?);
    for digit in exponent.to_radix_be(radix.into()) {
        power = grammar.product(&[vec![power; radix.into()], vec![base; digit.into()]].concat())?;
    }
    Ok(power)
}

/// The product of the generators under two compositions, of about `rules` rules each: one puts a
/// random generator before every other, and one puts it after. The results are cyclic shifts of
/// each other, and not periodic.
pub fn shifted_pair(
    grammar: &mut Grammar,
    rules: usize,
    rng: &mut Rng,
) -> Result<[Vec<Symbol>; 2]> {
    let rank = grammar.rank();
    let mut before: Vec<Symbol> = (0..rank).map(Symbol::new).collect();
    let mut after = before.clone();
    for _ in 0..rules / rank.saturating_sub(1).max(1) {
        let pivot = rng.usize(..rank);
        for g in (0..rank).filter(|&g| g != pivot) {
            before[g] = grammar.product(&[before[pivot], before[g]])?;
            after[g] = grammar.product(&[after[g], after[pivot]])?;
        }
    }
    Ok([before, after])
}
