//! The exponent sums of one generator, exactly.
//!
//! A stretch of rules that uses few earlier symbols is a small integer matrix. Working that out in
//! machine words, and applying it once, replaces a long addition for each of its rules.

use crate::{Document, Grammar, Rule, Symbol};
use num_bigint::BigInt;
use std::ops::Range;

/// The most earlier symbols that a stretch may use.
const INPUTS: usize = 16;

/// The most rules in a stretch.
const LONGEST: usize = 4096;

/// For each word, the sum of the exponents of `generator`.
pub(super) fn exponent_sums(
    document: &Document,
    last_users: &[u32],
    generator: usize,
) -> Vec<BigInt> {
    let grammar = document.grammar();
    let mut sums = Sums { grammar, last_users, values: vec![None; grammar.symbol_count()] };
    sums.values[generator] = Some(Box::new(1.into()));
    let mut start = grammar.rank();
    while start < grammar.symbol_count() {
        let stretch = Stretch::from(grammar, start);
        let end = start + stretch.rows.len().max(1);
        if !sums.apply(&stretch, start..end) {
            (start..end)
                .filter(|&index| last_users[index] != 0)
                .for_each(|index| sums.add_rule(index));
        }
        for index in start..end {
            let spent = grammar
                .parts(index)
                .iter()
                .filter(|part| (last_users[part.index()] as usize) < end);
            spent.for_each(|part| sums.values[part.index()] = None);
        }
        start = end;
    }
    document.words().iter().map(|word| sums.total(&word.symbols)).collect()
}

/// The sums of the symbols that are still needed. `None` is zero.
struct Sums<'a> {
    grammar: &'a Grammar,
    last_users: &'a [u32],
    values: Vec<Option<Box<BigInt>>>,
}

impl Sums<'_> {
    fn total(&self, symbols: &[Symbol]) -> BigInt {
        symbols.iter().fold(BigInt::ZERO, |total, symbol| match &self.values[symbol.index()] {
            Some(value) if symbol.is_inverse() => total - &**value,
            Some(value) => total + &**value,
            None => total,
        })
    }

    fn add_rule(&mut self, index: usize) {
        let mut total = self.total(self.grammar.parts(index));
        if let Some(Rule::Power(_, exponent)) = self.grammar.rule(index) {
            total *= BigInt::from(exponent.clone());
        }
        self.values[index] = Some(Box::new(total));
    }

    /// Works out the rules that are used after the stretch, if that is less work than all of them.
    fn apply(&mut self, stretch: &Stretch, rules: Range<usize>) -> bool {
        let last_users = self.last_users;
        let outputs = rules
            .clone()
            .zip(&stretch.rows)
            .filter(|&(index, _)| last_users[index] as usize >= rules.end);
        if outputs.clone().count() * stretch.inputs.len() >= stretch.rows.len() {
            return false;
        }
        for (index, row) in outputs {
            let terms = stretch
                .inputs
                .iter()
                .zip(row)
                .filter_map(|(&input, &times)| Some(&**self.values[input].as_ref()? * times));
            self.values[index] = Some(Box::new(terms.sum()));
        }
        true
    }
}

/// Consecutive rules, each as a combination of the `inputs`.
struct Stretch {
    inputs: Vec<usize>,
    rows: Vec<[i64; INPUTS]>,
}

impl Stretch {
    /// The longest stretch that begins at the symbol `start`, and fits. It ends before any power.
    fn from(grammar: &Grammar, start: usize) -> Self {
        let mut stretch = Self { inputs: Vec::new(), rows: Vec::new() };
        for index in start..grammar.symbol_count().min(start + LONGEST) {
            let Some(Rule::Product(factors)) = grammar.rule(index) else { break };
            let Some(row) = stretch.row(start, factors) else { break };
            stretch.rows.push(row);
        }
        stretch
    }

    fn row(&mut self, start: usize, factors: &[Symbol]) -> Option<[i64; INPUTS]> {
        let mut row = [0i64; INPUTS];
        for factor in factors {
            let sign = if factor.is_inverse() { -1 } else { 1 };
            match factor.index().checked_sub(start) {
                Some(earlier) => row
                    .iter_mut()
                    .zip(self.rows[earlier])
                    .for_each(|(entry, other)| *entry += sign * other),
                None => row[self.input(factor.index())?] += sign,
            }
            // Below this bound the next addition cannot overflow.
            if row.iter().fold(0, |bits, entry| bits | entry.unsigned_abs()) >= 1 << 62 {
                return None;
            }
        }
        Some(row)
    }

    fn input(&mut self, index: usize) -> Option<usize> {
        self.inputs.iter().position(|&input| input == index).or_else(|| {
            (self.inputs.len() < INPUTS).then(|| {
                self.inputs.push(index);
                self.inputs.len() - 1
            })
        })
    }
}
