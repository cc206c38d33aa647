//! Generators that commute with all others, which are simply counted.
//!
//! Their exponents can have as many digits as the grammar has rules. In the arena each rule would
//! make and hash a new one; here a sum is updated in place, and dropped at its last use.

use super::Elements;
use crate::monoid::Monoid;
use crate::trace::{Letters, Trace};
use crate::{Document, Result, Rule, Symbol};
use num_bigint::{BigInt, Sign};

impl<L: Letters> Elements<'_, L> {
    /// Each of the document's words, reduced.
    pub(crate) fn reduce(&mut self, document: &Document) -> Result<Vec<Trace>> {
        let mut words = self.evaluate(document)?;
        let centre: Vec<usize> = (0..self.0.graph.rank())
            .filter(|&generator| self.0.graph.is_central(generator))
            .collect();
        let last_users = if centre.is_empty() { Vec::new() } else { document.last_users() };
        for generator in centre.into_iter().rev().filter(|&generator| last_users[generator] != 0) {
            for (word, sum) in words.iter_mut().zip(exponent_sums(document, &last_users, generator))
            {
                let (sign, times) = sum.into_parts();
                let times = self.0.exponents.intern(times);
                let run = self.0.run(Symbol::new(generator).inverse_if(sign == Sign::Minus), times);
                *word = self.0.product(run, *word)?;
            }
        }
        Ok(words)
    }
}

/// For each word, the sum of the exponents of `generator`.
fn exponent_sums(document: &Document, last_users: &[u32], generator: usize) -> Vec<BigInt> {
    let grammar = document.grammar();
    let mut sums: Vec<Option<Box<BigInt>>> = vec![None; grammar.symbol_count()];
    sums[generator] = Some(Box::new(1.into()));
    let add = |total: &mut BigInt, sums: &[Option<Box<BigInt>>], symbol: &Symbol| match &sums
        [symbol.index()]
    {
        Some(sum) if symbol.is_inverse() => *total -= &**sum,
        Some(sum) => *total += &**sum,
        None => {}
    };
    for index in (grammar.rank()..grammar.symbol_count()).filter(|&index| last_users[index] != 0) {
        let parts = grammar.parts(index);
        let is_spent = |part: &Symbol| last_users[part.index()] as usize == index;
        // A part that is used here for the last time, and only once, lends its digits.
        let lender = parts.iter().position(is_spent).filter(|&place| {
            parts[place + 1..].iter().all(|other| other.index() != parts[place].index())
        });
        let mut total =
            lender.and_then(|place| sums[parts[place].index()].take()).unwrap_or_default();
        if lender.is_some_and(|place| parts[place].is_inverse()) {
            *total = -std::mem::take(&mut *total);
        }
        parts.iter().for_each(|part| add(&mut total, &sums, part));
        if let Some(Rule::Power(_, exponent)) = grammar.rule(index) {
            *total *= BigInt::from(exponent.clone());
        }
        parts.iter().filter(|part| is_spent(part)).for_each(|part| sums[part.index()] = None);
        sums[index] = Some(total);
    }
    let word_sum = |symbols: &[Symbol]| {
        let mut total = BigInt::ZERO;
        symbols.iter().for_each(|symbol| add(&mut total, &sums, symbol));
        total
    };
    document.words().iter().map(|word| word_sum(&word.symbols)).collect()
}
