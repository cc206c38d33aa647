//! Giving values to the rules of a grammar.

use super::spelled;
use super::{Document, Grammar, Registers, Rule, Symbol};
use crate::Result;
use crate::number::squaring::power_by_squaring;
use num_bigint::BigUint;
use std::collections::BinaryHeap;

/// A structure in which a grammar's rules can be given values.
pub(crate) trait Monoid {
    type Value: Clone;
    const ONE: Self::Value;

    fn generator(&mut self, generator: usize) -> Self::Value;
    fn inverse(value: Self::Value) -> Self::Value;
    fn product(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value>;

    /// By squaring: two products at most for each bit of the exponent.
    fn power(&mut self, base: Self::Value, exponent: &BigUint) -> Result<Self::Value> {
        power_by_squaring(base, Self::ONE, exponent, |left, right| self.product(left, right))
    }

    /// The product of any number of factors.
    fn product_of(
        &mut self,
        factors: &[Symbol],
        value: &impl Fn(Symbol) -> Self::Value,
    ) -> Result<Self::Value> {
        product_by_halves(self, factors, value)
    }

    /// The value of a rule, given the `values` in the registers of its parts.
    #[inline]
    fn rule(
        &mut self,
        rule: Rule,
        registers: &Registers,
        values: &[Self::Value],
    ) -> Result<Self::Value> {
        let value = |symbol: Symbol| {
            let value = values[registers.holding(symbol)].clone();
            if symbol.is_inverse() { Self::inverse(value) } else { value }
        };
        match rule {
            Rule::Product(&[left, right]) => self.product(value(left), value(right)),
            Rule::Product(factors) => self.product_of(factors, &value),
            Rule::Power(base, exponent) => self.power(value(base), exponent),
        }
    }

    /// The value of each of the document's words. Rules that no word uses are skipped.
    fn evaluate(&mut self, document: &Document) -> Result<Vec<Self::Value>> {
        self.evaluate_in(document, &Registers::of(document))
    }

    /// [`Monoid::evaluate`], with the document's registers at hand.
    fn evaluate_in(
        &mut self,
        document: &Document,
        registers: &Registers,
    ) -> Result<Vec<Self::Value>> {
        let grammar = document.grammar();
        let mut values = vec![Self::ONE; registers.count()];
        for index in 0..grammar.symbol_count() {
            if let Some(register) = registers.get(index) {
                values[register] = match grammar.rule(index) {
                    None => self.generator(index),
                    Some(rule) => self.rule(rule, registers, &values)?,
                };
            }
        }
        let words = document.words().iter();
        words.map(|word| self.rule(Rule::Product(&word.symbols), registers, &values)).collect()
    }
}

/// Words as symbols of a grammar, to which a product adds a rule. The function spells each generator.
pub(crate) struct Speller<'a, F: Fn(usize) -> Option<Symbol>>(pub &'a mut Grammar, pub F);

impl<F: Fn(usize) -> Option<Symbol>> Monoid for Speller<'_, F> {
    type Value = Option<Symbol>;
    const ONE: Self::Value = None;

    fn generator(&mut self, generator: usize) -> Self::Value {
        self.1(generator)
    }

    fn inverse(value: Self::Value) -> Self::Value {
        value.map(Symbol::inverse)
    }

    fn product(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value> {
        spelled::product(self.0, [left, right])
    }

    fn power(&mut self, base: Self::Value, exponent: &BigUint) -> Result<Self::Value> {
        base.map(|base| self.0.raised(base, exponent.clone())).transpose()
    }
}

/// A long rule gives a shallow tree.
pub(crate) fn product_by_halves<M: Monoid + ?Sized>(
    monoid: &mut M,
    factors: &[Symbol],
    value: &impl Fn(Symbol) -> M::Value,
) -> Result<M::Value> {
    match *factors {
        [] => Ok(M::ONE),
        [only] => Ok(value(only)),
        [left, right] => monoid.product(value(left), value(right)),
        _ => {
            let (left, right) = factors.split_at(factors.len().div_ceil(2));
            let left = product_by_halves(monoid, left, value)?;
            let right = product_by_halves(monoid, right, value)?;
            monoid.product(left, right)
        }
    }
}

/// Visits what `root` depends on, innermost first, on a stack of its own: grammars are deeper
/// than any call stack. `visit` names a missing dependency, or finishes its item and returns `None`.
pub(crate) fn depth_first<T: Copy, E>(
    root: T,
    mut visit: impl FnMut(T) -> std::result::Result<Option<T>, E>,
) -> std::result::Result<(), E> {
    let (mut item, mut waiting) = (root, Vec::new());
    loop {
        match visit(item)? {
            Some(missing) => waiting.push(std::mem::replace(&mut item, missing)),
            None => match waiting.pop() {
                Some(parent) => item = parent,
                None => return Ok(()),
            },
        }
    }
}

/// The indices that some `roots` are made of, from the greatest down, each with the greatest that has it
/// among its `parts`. A part has a lesser index. It takes time for these alone.
pub(crate) fn descendants<P: Iterator<Item = usize>>(
    roots: impl Iterator<Item = usize>,
    parts: impl Fn(usize) -> P,
) -> impl Iterator<Item = (usize, usize)> {
    let mut queue = BinaryHeap::from_iter(roots.map(|root| (root as u32, u32::MAX)));
    let mut latest = None;
    std::iter::from_fn(move || {
        // All the mentions of an index are in the heap when it comes out.
        let (index, user) = std::iter::from_fn(|| queue.pop()).find(|x| Some(x.0) != latest)?;
        latest = Some(index);
        queue.extend(parts(index as usize).map(|part| (part as u32, index)));
        Some((index as usize, user as usize))
    })
}
