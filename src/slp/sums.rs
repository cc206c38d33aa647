//! The exponent sums of one generator, exactly.
//!
//! A stretch of rules that uses few earlier symbols is a small integer matrix. Working that out in
//! machine words, and applying it once, replaces a long addition for each of its rules.

use super::monoid::Monoid;
use super::{Document, Grammar, Registers, Rule, Symbol};
use crate::Result;
use crate::number::exponents::size_in_nodes;
use num_bigint::BigInt;
use std::ops::Range;

/// The most earlier symbols that a stretch may use.
const INPUTS: usize = 16;

/// The most rules in a stretch.
const LONGEST: usize = 4096;

impl Document {
    /// For each word, the sum of the exponents of each generator, in their order. For a saved map
    /// these are the rows of its matrix on the abelianisation.
    ///
    /// It takes a pass over the rules for each generator that occurs.
    pub fn exponent_sums(&self) -> Vec<Vec<BigInt>> {
        self.checked_exponent_sums(|| Ok(())).expect("nothing is checked")
    }

    /// [`Document::exponent_sums`], which `check` may stop.
    pub(crate) fn checked_exponent_sums(
        &self,
        check: impl Fn() -> Result<()>,
    ) -> Result<Vec<Vec<BigInt>>> {
        let gathered = self.gathered();
        let (rank, last_users) = (self.group().rank(), gathered.last_users());
        let is_short = gathered.short_length().is_some_and(|length| i64::try_from(length).is_ok());
        let registers = is_short.then(|| Registers::of(&gathered));
        let mut rows = vec![vec![BigInt::ZERO; rank]; self.words.len()];
        for generator in (0..rank).filter(|&generator| last_users[generator] != 0) {
            let column = match &registers {
                Some(registers) => {
                    let sums = check()
                        .and_then(|()| ShortSum(generator).evaluate_in(&gathered, registers));
                    sums?.into_iter().map(BigInt::from).collect()
                }
                None => {
                    exponent_sums(&gathered, &last_users, [(generator, 1.into())], |_| check())?
                }
            };
            rows.iter_mut().zip(column).for_each(|(row, sum)| row[generator] = sum);
        }
        Ok(rows)
    }
}

/// The exponent sum of a generator modulo 2^64, which tells that of a word of under 2^63 letters.
struct ShortSum(usize);

impl Monoid for ShortSum {
    type Value = i64;
    const ONE: i64 = 0;

    fn generator(&mut self, generator: usize) -> i64 {
        (generator == self.0).into()
    }

    fn inverse(sum: i64) -> i64 {
        sum.wrapping_neg()
    }

    fn product(&mut self, left: i64, right: i64) -> Result<i64> {
        Ok(left.wrapping_add(right))
    }
}

/// The image of each word under the homomorphism to the integers that gives these `values` to some
/// generators, and 0 to the others. `check` is told the room that the sums take, in nodes, each
/// time that it grows.
pub(crate) fn exponent_sums(
    document: &Document,
    last_users: &[u32],
    values: impl IntoIterator<Item = (usize, BigInt)>,
    mut check: impl FnMut(usize) -> Result<()>,
) -> Result<Vec<BigInt>> {
    let grammar = document.grammar();
    let unknown = vec![None; grammar.symbol_count()];
    let mut sums = Sums { grammar, last_users, values: unknown, size: 0, check: &mut check };
    values.into_iter().try_for_each(|(generator, value)| sums.set(generator, value))?;
    let mut start = grammar.rank();
    while start < grammar.symbol_count() {
        let stretch = Combinations::from(grammar, start);
        let end = start + stretch.rows.len().max(1);
        if !sums.apply(&stretch, start..end)? {
            (start..end)
                .filter(|&index| last_users[index] != 0)
                .try_for_each(|index| sums.add_rule(index))?;
        }
        for index in start..end {
            let spent = grammar
                .parts(index)
                .iter()
                .filter(|part| (last_users[part.index()] as usize) < end);
            spent.for_each(|part| sums.forget(part.index()));
        }
        start = end;
    }
    let total = |word: &super::Word| {
        let total = sums.total(&word.symbols);
        sums.admit(&total).map(|()| total)
    };
    document.words().iter().map(total).collect()
}

/// The sums of the symbols that are still needed. `None` is zero.
struct Sums<'a> {
    grammar: &'a Grammar,
    last_users: &'a [u32],
    values: Vec<Option<Box<BigInt>>>,
    size: usize,
    check: &'a mut dyn FnMut(usize) -> Result<()>,
}

impl Sums<'_> {
    fn admit(&mut self, sum: &BigInt) -> Result<()> {
        self.size += size_in_nodes(sum.magnitude());
        (self.check)(self.size)
    }

    fn set(&mut self, index: usize, sum: BigInt) -> Result<()> {
        self.admit(&sum).map(|()| self.values[index] = Some(Box::new(sum)))
    }

    fn forget(&mut self, index: usize) {
        self.size -= self.values[index].take().map_or(0, |sum| size_in_nodes(sum.magnitude()));
    }

    fn total(&self, symbols: &[Symbol]) -> BigInt {
        symbols.iter().fold(BigInt::ZERO, |total, symbol| match &self.values[symbol.index()] {
            Some(value) if symbol.is_inverse() => total - &**value,
            Some(value) => total + &**value,
            None => total,
        })
    }

    fn add_rule(&mut self, index: usize) -> Result<()> {
        let mut total = self.total(self.grammar.parts(index));
        if let Some(Rule::Power(_, exponent)) = self.grammar.rule(index) {
            total *= BigInt::from(exponent.clone());
        }
        self.set(index, total)
    }

    /// Works out the rules that are used after the stretch, if that is less work than all of them.
    fn apply(&mut self, stretch: &Combinations, rules: Range<usize>) -> Result<bool> {
        let last_users = self.last_users;
        let outputs = rules
            .clone()
            .zip(&stretch.rows)
            .filter(|&(index, _)| last_users[index] as usize >= rules.end);
        if outputs.clone().count() * stretch.inputs.len() >= stretch.rows.len() {
            return Ok(false);
        }
        for (index, row) in outputs {
            let terms = stretch
                .inputs
                .iter()
                .zip(row)
                .filter_map(|(&input, &times)| Some(&**self.values[input].as_ref()? * times));
            self.set(index, terms.sum())?;
        }
        Ok(true)
    }
}

/// Consecutive rules, each as a combination of the `inputs`.
struct Combinations {
    inputs: Vec<usize>,
    rows: Vec<[i64; INPUTS]>,
}

impl Combinations {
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
