//! Exact lengths of single rules on demand, for walks from a root down to a letter.
//!
//! Lengths are computed upwards but wanted downwards, and all of them together take quadratic
//! memory. So a long computation keeps only checkpoints, the values that cross a few cuts through
//! the grammar, and the stretch above a checkpoint is computed again when the walk arrives there.

use super::monoid::descendants;
use super::{Grammar, Rule, Symbol};
use crate::number::rough::RoughLength;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// The bits of lengths that lie between two checkpoints.
const STRETCH_BITS: u64 = if cfg!(test) { 1 << 10 } else { 1 << 28 };

/// Measures the symbols of one grammar, which may grow between calls.
#[derive(Debug, Default)]
pub(crate) struct Ruler {
    /// Rounded down, so each is a lower bound.
    floors: Vec<RoughLength>,
    checkpoints: FxHashMap<usize, BigUint>,
    recent: FxHashMap<usize, BigUint>,
    recent_bits: u64,
}

impl Ruler {
    /// The length of `symbol`, or `None` if it is greater than `bound`. A length with many more
    /// bits than the bound is never computed.
    pub(super) fn length_up_to(
        &mut self,
        grammar: &Grammar,
        symbol: Symbol,
        bound: &BigUint,
    ) -> Option<Cow<'_, BigUint>> {
        grammar.extend_rough_lengths(&mut self.floors);
        if self.floors[symbol.index()].bits() > bound.bits() {
            return None;
        }
        if self.known(symbol).is_none() {
            self.compute(grammar, symbol);
        }
        self.known(symbol).filter(|length| **length <= *bound)
    }

    fn known(&self, symbol: Symbol) -> Option<Cow<'_, BigUint>> {
        let index = symbol.index();
        match self.floors[symbol.index()].exact() {
            Some(length) => Some(Cow::Owned(length.into())),
            None => self.recent.get(&index).or(self.checkpoints.get(&index)).map(Cow::Borrowed),
        }
    }

    fn compute(&mut self, grammar: &Grammar, root: Symbol) {
        if self.recent_bits > 2 * STRETCH_BITS {
            self.recent.clear();
            self.recent_bits = 0;
        }
        let unknown = |index| {
            let parts = grammar.parts(index).iter().filter(|&&part| self.known(part).is_none());
            parts.map(|part| part.index())
        };
        let missing = Vec::from_iter(descendants([root.index()].into_iter(), unknown));
        let (mut stretch, mut stretch_bits) = (Vec::new(), 0);
        for &(index, last_user) in missing.iter().rev() {
            let part = |symbol| self.known(symbol).expect("a rule's parts are computed before it");
            let length = match grammar.rule(index).expect("generators are known") {
                Rule::Product(factors) => {
                    factors.iter().fold(BigUint::ZERO, |sum, &factor| sum + &*part(factor))
                }
                Rule::Power(base, exponent) => &*part(base) * exponent,
            };
            stretch_bits += length.bits();
            stretch.push((index, last_user));
            self.recent.insert(index, length);
            if stretch_bits > STRETCH_BITS {
                for (passed, last_user) in stretch.drain(..) {
                    let length = self.recent.remove(&passed).filter(|_| last_user > index);
                    self.checkpoints.extend(length.map(|length| (passed, length)));
                }
                stretch_bits = 0;
            }
        }
        self.recent_bits += stretch_bits;
    }
}
