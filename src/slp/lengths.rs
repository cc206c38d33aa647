//! Exact lengths and letter counts.
//!
//! A length can have as many bits as the grammar has rules, so one for each rule would take
//! quadratic memory. Rules therefore share registers: a rule holds one only until its last use.
//! Where too many are held at once, the sums are done as on paper, a column of digits at a time.
//! Each pass over the rules finds one column of every length, and leaves carries for the next.

use super::Grammar;
use super::{Document, Registers, Rule, Symbol};
use crate::number::cost_of_product;
use crate::number::rough::RoughLength;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use std::borrow::Cow;
use std::collections::VecDeque;
use std::convert::Infallible;

/// The bits in all the registers together.
const REGISTER_BITS: usize = if cfg!(test) { 1 << 14 } else { 1 << 28 };
const MIN_COLUMN_BITS: usize = 64;

/// The long additions between two checks.
const CHECK_PERIOD: usize = 512;

impl Grammar {
    /// Adds a lower bound on the length of each symbol that is not yet among the `lengths`.
    pub(super) fn extend_rough_lengths(&self, lengths: &mut Vec<RoughLength>) {
        for index in lengths.len()..self.symbol_count() {
            let parts = self.parts(index).iter().map(|part| lengths[part.index()]);
            let sum = parts.fold(RoughLength::ZERO, RoughLength::plus);
            lengths.push(match self.rule(index) {
                None => RoughLength::ONE,
                Some(Rule::Product(_)) => sum,
                Some(Rule::Power(_, exponent)) => sum.times(RoughLength::of(exponent)),
            });
        }
    }
}

impl Document {
    /// The number of letters in each word. Nothing cancels.
    ///
    /// Costs about one long addition for each symbol in the rules, and memory linear in the
    /// document and the answer.
    pub fn lengths(&self) -> Vec<BigUint> {
        let Ok(lengths) = self.checked_lengths(|_| Ok::<_, Infallible>(()));
        lengths
    }

    /// [`Document::lengths`], unless `check` fails. Now and then that is told how many operations
    /// on machine words there have been.
    pub(crate) fn checked_lengths<E>(
        &self,
        check: impl Fn(u64) -> Result<(), E>,
    ) -> Result<Vec<BigUint>, E> {
        let gathered = self.gathered();
        gathered.count(&Registers::of(&gathered), |_| true, &check)
    }

    /// For each word, how often each generator occurs in it, with either sign.
    ///
    /// Costs as much as [`Document::lengths`] for each generator that occurs.
    pub fn letter_counts(&self) -> Vec<Vec<BigUint>> {
        let generators = Vec::from_iter(0..self.group().rank());
        let Ok(counts) = self.checked_counts_of(&generators, |_| Ok::<_, Infallible>(()));
        counts
    }

    /// For each word, how often each of these generators occurs in it, unless `check` fails.
    pub(crate) fn checked_counts_of<E>(
        &self,
        generators: &[usize],
        check: impl Fn(u64) -> Result<(), E>,
    ) -> Result<Vec<Vec<BigUint>>, E> {
        let gathered = self.gathered();
        let registers = Registers::of(&gathered);
        let mut counts = vec![vec![BigUint::ZERO; generators.len()]; self.words().len()];
        for (place, &generator) in generators.iter().enumerate() {
            if registers.get(generator).is_some() {
                let column = gathered.count(&registers, |g| g == generator, &check)?;
                counts.iter_mut().zip(column).for_each(|(row, count)| row[place] = count);
            }
        }
        Ok(counts)
    }

    /// Words with the same letters in another order. One that repeats its symbols many times becomes a
    /// product of their powers, so that it is not read again for each generator.
    pub(super) fn gathered(&self) -> Cow<'_, Self> {
        let (mut gathered, count) = (Cow::Borrowed(self), self.grammar.symbol_count());
        for (place, word) in self.words.iter().enumerate() {
            if word.symbols.len() > 4 * (count + self.grammar.len()) {
                let mut uses = vec![[0usize; 2]; count];
                word.symbols.iter().for_each(|s| uses[s.index()][usize::from(s.is_inverse())] += 1);
                let Self { grammar, words, .. } = gathered.to_mut();
                let all = (0..count).map(Symbol::new).flat_map(|s| [s, s.inverse()]);
                let used = all.zip(uses.into_flattened()).filter(|&(_, times)| times > 0);
                if let Ok(powers) = used.map(|(s, times)| grammar.power(s, times.into())).collect()
                {
                    words[place].symbols = powers;
                }
            }
        }
        gathered
    }

    /// For each word, the number of its letters whose generator is `counted`.
    fn count<E>(
        &self,
        registers: &Registers,
        counted: impl Fn(usize) -> bool,
        check: &impl Fn(u64) -> Result<(), E>,
    ) -> Result<Vec<BigUint>, E> {
        let (grammar, words) = (self.grammar(), self.words());
        let width = (REGISTER_BITS / registers.count().max(1)).max(MIN_COLUMN_BITS);
        let register = |symbol: &Symbol| registers.holding(*symbol);
        let mut values = vec![BigUint::ZERO; registers.count()];
        let mut totals = vec![BigUint::ZERO; words.len()];
        // In the order of the symbols. A generator's count enters as a carry into the first column.
        let ones = (0..grammar.rank()).filter(|&g| registers.get(g).is_some() && counted(g));
        let mut carries: VecDeque<(usize, BigUint)> = ones.map(|g| (g, BigUint::one())).collect();
        let (mut shift, mut mask, mut work) = (0, None, 0);
        while !carries.is_empty() {
            for index in 0..grammar.symbol_count() {
                if index % CHECK_PERIOD == CHECK_PERIOD - 1 {
                    check(std::mem::take(&mut work))?;
                }
                let Some(own) = registers.get(index) else { continue };
                let mut sum = std::mem::take(&mut values[own]);
                match grammar.rule(index) {
                    None | Some(Rule::Product([])) => sum.set_zero(),
                    Some(Rule::Product([first, rest @ ..])) => {
                        sum.clone_from(&values[register(first)]);
                        rest.iter().for_each(|factor| sum += &values[register(factor)]);
                    }
                    Some(Rule::Power(base, exponent)) => {
                        work += cost_of_product(values[register(&base)].bits(), exponent.bits());
                        sum = &values[register(&base)] * exponent;
                    }
                }
                work += sum.bits() / 64;
                if carries.front().is_some_and(|(owner, _)| *owner == index) {
                    sum += carries.pop_front().expect("there is a front").1;
                }
                if sum.bits() > width as u64 {
                    carries.push_back((index, &sum >> width));
                    sum &= &*mask.get_or_insert_with(|| (BigUint::one() << width) - 1u32);
                }
                values[own] = sum;
            }
            for (total, word) in totals.iter_mut().zip(words) {
                *total +=
                    word.symbols.iter().map(|s| &values[register(s)]).sum::<BigUint>() << shift;
            }
            shift += width;
        }
        check(work).map(|()| totals)
    }

    /// The number of letters in all the words together, if it is below 2^64 - 1. Takes linear time.
    pub(crate) fn short_length(&self) -> Option<u64> {
        self.weight(0, u64::MAX).filter(|&length| length < u64::MAX)
    }

    /// Whether spelling all the words meets at most so many symbols, the letters among them.
    pub(crate) fn is_spelled_within(&self, most: u64) -> bool {
        self.weight(1, most).is_some_and(|symbols| symbols <= most)
    }

    /// The letters of all the words, and so much for each use of a rule, saturating. The first rule that
    /// alone weighs over `most` ends the count.
    fn weight(&self, of_rule: u64, most: u64) -> Option<u64> {
        let total = |lengths: &[u64], symbols: &[Symbol]| {
            symbols.iter().fold(0u64, |sum, symbol| sum.saturating_add(lengths[symbol.index()]))
        };
        let mut lengths = vec![1; self.grammar.rank()];
        for rule in self.grammar.rules() {
            let weight = of_rule.saturating_add(match rule {
                Rule::Product(factors) => total(&lengths, factors),
                Rule::Power(base, times) => {
                    lengths[base.index()].saturating_mul(times.try_into().unwrap_or(u64::MAX))
                }
            });
            lengths.push(Some(weight).filter(|&weight| weight <= most)?);
        }
        let words = self.words.iter().map(|word| total(&lengths, &word.symbols));
        Some(words.fold(0, u64::saturating_add))
    }
}
