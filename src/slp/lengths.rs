//! Exact lengths and letter counts.

use super::{Document, Rule, Symbol};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

impl Document {
    /// The number of letters in each word. Nothing cancels.
    ///
    /// Costs at most one long addition for each symbol in the rules. A rule's length is kept only
    /// until its last use.
    pub fn lengths(&self) -> Vec<BigUint> {
        self.count_letters(|_| true)
    }

    /// For each word, how often each generator occurs in it, with either sign.
    ///
    /// Costs as much as [`Document::lengths`] for each generator.
    pub fn letter_counts(&self) -> Vec<Vec<BigUint>> {
        let mut counts = vec![Vec::new(); self.words().len()];
        for generator in 0..self.group().rank() {
            let column = self.count_letters(|g| g == generator);
            counts.iter_mut().zip(column).for_each(|(row, count)| row.push(count));
        }
        counts
    }

    fn count_letters(&self, counted: impl Fn(usize) -> bool) -> Vec<BigUint> {
        let grammar = self.grammar();
        let mut last_user = vec![0; grammar.symbol_count()];
        self.words().iter().flat_map(|w| &w.symbols).for_each(|s| last_user[s.index()] = u32::MAX);
        for index in (grammar.rank()..grammar.symbol_count()).rev() {
            if last_user[index] != 0 {
                for part in grammar.parts(index) {
                    last_user[part.index()] = last_user[part.index()].max(index as u32);
                }
            }
        }
        let mut live: FxHashMap<usize, BigUint> = FxHashMap::default();
        let sum = |live: &FxHashMap<usize, BigUint>, factors: &[Symbol]| {
            factors.iter().map(|factor| &live[&factor.index()]).sum()
        };
        for index in (0..grammar.symbol_count()).filter(|&index| last_user[index] != 0) {
            let count = match grammar.rule(index) {
                None => u32::from(counted(index)).into(),
                Some(Rule::Product(factors)) => sum(&live, factors),
                Some(Rule::Power(base, exponent)) => &live[&base.index()] * exponent,
            };
            for part in grammar.parts(index) {
                if last_user[part.index()] == index as u32 {
                    live.remove(&part.index());
                }
            }
            live.insert(index, count);
        }
        self.words().iter().map(|word| sum(&live, &word.symbols)).collect()
    }
}
