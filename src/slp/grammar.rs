//! Symbols and the rules that define them.

use crate::{Error, Result};
use num_bigint::BigUint;
use num_traits::One;

/// The most symbols that the rules of one grammar may hold together, and the most rules.
pub(crate) const MAX_GRAMMAR_SIZE: usize = 1 << 30;

/// A generator, a rule, or the inverse of either.
///
/// With n generators, the indices 0..n are the generators and n + k is rule k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    /// Its image, given that of each index.
    #[inline]
    pub(crate) fn through(self, table: &[Self]) -> Self {
        table[self.index()].inverse_if(self.is_inverse())
    }

    /// The generator or rule with this index.
    ///
    /// # Panics
    /// If `index` is 2^31 or more, which no grammar reaches.
    #[inline]
    pub fn new(index: usize) -> Self {
        assert!(index < 1 << 31, "a symbol's index is below 2^31");
        Self((index as u32) << 1)
    }

    /// The index of the generator or rule, whichever way it is read.
    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether this is the inverse of a generator or rule.
    #[inline]
    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// Twice its index, and one more for an inverse.
    #[inline]
    pub(crate) fn place(self) -> usize {
        self.0 as usize
    }

    /// The symbol with this [`Symbol::place`].
    #[inline]
    pub(crate) fn at(place: usize) -> Self {
        Self(place as u32)
    }

    /// One bit of 64, for a set that lumps letters together.
    #[inline]
    pub(crate) fn class(self) -> u64 {
        1 << (self.0 % 64)
    }

    /// The same string backwards, with each letter inverted.
    #[inline]
    #[must_use]
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The inverse if `invert` holds, else the symbol itself.
    #[inline]
    #[must_use]
    pub fn inverse_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }
}

/// The right-hand side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule<'a> {
    /// Earlier symbols one after another, possibly none.
    Product(&'a [Symbol]),
    /// An earlier symbol, repeated.
    Power(Symbol, &'a BigUint),
}

/// Rules over the generators of a group. Each uses only generators and earlier rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    rank: usize,
    /// Where each rule's symbols end in `symbols`, with [`POWER`] set on a power.
    ends: Vec<u32>,
    /// A power takes two places: its base, and its exponent's index in `exponents`.
    symbols: Vec<Symbol>,
    exponents: Vec<BigUint>,
}

const POWER: u32 = 1 << 31;

impl Grammar {
    /// No rules yet, over `rank` generators.
    pub fn new(rank: usize) -> Self {
        Self { rank, ends: Vec::new(), symbols: Vec::new(), exponents: Vec::new() }
    }

    /// The number of generators.
    #[inline]
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The number of rules.
    #[inline]
    pub fn rule_count(&self) -> usize {
        self.ends.len()
    }

    /// The number of generators and rules: every symbol's index is below it.
    #[inline]
    pub fn symbol_count(&self) -> usize {
        self.rank + self.ends.len()
    }

    /// The symbols that the rules hold together. An exponent counts as one.
    pub(super) fn len(&self) -> usize {
        self.symbols.len()
    }

    /// The rule that defines the symbol with this index, or `None` for a generator.
    ///
    /// # Panics
    /// If `index` is not below [`Grammar::symbol_count`].
    #[inline]
    pub fn rule(&self, index: usize) -> Option<Rule<'_>> {
        index.checked_sub(self.rank).map(|k| self.nth_rule(k))
    }

    /// The rules, in order.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = Rule<'_>> + ExactSizeIterator {
        (0..self.ends.len()).map(|k| self.nth_rule(k))
    }

    /// Adds the rule that spells `factors` one after another.
    ///
    /// # Errors
    /// If a factor is not yet defined, or the grammar is full.
    #[inline]
    pub fn product(&mut self, factors: &[Symbol]) -> Result<Symbol> {
        self.check_new_rule(factors)?;
        self.symbols.extend_from_slice(factors);
        Ok(self.close_rule(0))
    }

    /// Adds the rule that spells `base` `exponent` times.
    ///
    /// # Errors
    /// If `base` is not yet defined, or the grammar is full.
    pub fn power(&mut self, base: Symbol, exponent: BigUint) -> Result<Symbol> {
        self.check_new_rule(&[base])?;
        self.symbols.extend([base, Symbol::new(self.exponents.len())]);
        self.exponents.push(exponent);
        Ok(self.close_rule(POWER))
    }

    /// The symbols that the one with this index is made from: none for a generator.
    #[inline]
    pub(crate) fn parts(&self, index: usize) -> &[Symbol] {
        match index.checked_sub(self.rank) {
            None => &[],
            Some(k) if self.ends[k] & POWER == 0 => self.body(k),
            Some(k) => &self.body(k)[..1],
        }
    }

    #[inline]
    fn body(&self, k: usize) -> &[Symbol] {
        let start = if k == 0 { 0 } else { self.ends[k - 1] & !POWER };
        &self.symbols[start as usize..(self.ends[k] & !POWER) as usize]
    }

    #[inline(always)]
    fn nth_rule(&self, k: usize) -> Rule<'_> {
        let body = self.body(k);
        if self.ends[k] & POWER == 0 {
            Rule::Product(body)
        } else {
            Rule::Power(body[0], &self.exponents[body[1].index()])
        }
    }

    #[inline]
    fn check_new_rule(&self, used: &[Symbol]) -> Result<()> {
        if self.symbols.len() + used.len() >= MAX_GRAMMAR_SIZE
            || self.ends.len() >= MAX_GRAMMAR_SIZE
        {
            return Err(Error::limit(format!(
                "the rules are past the limit of {MAX_GRAMMAR_SIZE} symbols"
            )));
        }
        self.check_defined(used)
    }

    #[inline]
    pub(crate) fn check_defined(&self, used: &[Symbol]) -> Result<()> {
        match used.iter().find(|symbol| symbol.index() >= self.symbol_count()) {
            Some(symbol) => Err(Error::invalid(format!(
                "symbol {} is used where only {} are defined",
                symbol.index() + 1,
                self.symbol_count()
            ))),
            None => Ok(()),
        }
    }

    #[inline]
    fn close_rule(&mut self, flag: u32) -> Symbol {
        self.ends.push(self.symbols.len() as u32 | flag);
        Symbol::new(self.symbol_count() - 1)
    }

    /// For each symbol's index, whether spelling `roots` passes through it.
    pub(crate) fn reachable(&self, roots: impl IntoIterator<Item = Symbol>) -> Vec<bool> {
        let mut used = vec![false; self.symbol_count()];
        roots.into_iter().for_each(|root| used[root.index()] = true);
        for index in (self.rank..used.len()).rev() {
            if used[index] {
                self.parts(index).iter().for_each(|part| used[part.index()] = true);
            }
        }
        used
    }

    /// Adds the `rules` of another grammar, whose generators stand for the symbols of `table`. Gives
    /// the table of all its symbols.
    pub(crate) fn substitute(
        &mut self,
        rules: &Self,
        mut table: Vec<Symbol>,
    ) -> Result<Vec<Symbol>> {
        let mut body = Vec::new();
        table.reserve_exact(rules.rule_count());
        for rule in rules.rules() {
            table.push(self.copy(rule, |old| old.through(&table), &mut body)?);
        }
        Ok(table)
    }

    /// Adds a rule of another grammar, whose symbols have `moved`. The `body` only saves allocations.
    #[inline]
    pub(super) fn copy(
        &mut self,
        rule: Rule,
        moved: impl Fn(Symbol) -> Symbol,
        body: &mut Vec<Symbol>,
    ) -> Result<Symbol> {
        match rule {
            Rule::Product(factors) => {
                body.clear();
                body.extend(factors.iter().copied().map(moved));
                self.product(body)
            }
            Rule::Power(base, exponent) => self.power(moved(base), exponent.clone()),
        }
    }

    /// One symbol for the product of `factors`.
    pub(crate) fn single(&mut self, factors: &[Symbol]) -> Result<Symbol> {
        if let [only] = factors { Ok(*only) } else { self.product(factors) }
    }

    /// One symbol for a power.
    pub(crate) fn raised(&mut self, base: Symbol, times: BigUint) -> Result<Symbol> {
        if times.is_one() { Ok(base) } else { self.power(base, times) }
    }

    /// The memory of a copy, in units of a rule with two symbols.
    pub(crate) fn size(&self) -> u64 {
        let size = |rule| match rule {
            Rule::Product(factors) => factors.len().div_ceil(2).max(1) as u64,
            Rule::Power(_, exponent) => 3 + exponent.bits() / 64,
        };
        self.rules().map(size).sum()
    }
}
