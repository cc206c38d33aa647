//! Between plain grammars and the arena.

use super::{Arena, Letters, Shape, Trace};
use crate::exponents::Exponent;
use crate::{Document, Grammar, Result, Rule, Symbol, Word};
use num_bigint::BigUint;

/// A structure in which a grammar's rules can be given values.
pub(crate) trait Monoid {
    type Value: Copy;
    const ONE: Self::Value;

    fn generator(&mut self, generator: usize) -> Self::Value;
    fn inverse(value: Self::Value) -> Self::Value;
    fn product(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value>;

    /// By squaring: two products at most for each bit of the exponent.
    fn power(&mut self, base: Self::Value, exponent: &BigUint) -> Result<Self::Value> {
        power_by_squaring(self, base, exponent)
    }

    /// The value of each of the document's words. Rules that no word uses are skipped.
    fn evaluate(&mut self, document: &Document) -> Result<Vec<Self::Value>> {
        let grammar = document.grammar();
        let mut values = Vec::with_capacity(grammar.symbol_count());
        for (index, used) in document.used_symbols().into_iter().enumerate() {
            values.push(match grammar.rule(index) {
                _ if !used => Self::ONE,
                None => self.generator(index),
                Some(Rule::Product(factors)) => product_of(self, factors, &values)?,
                Some(Rule::Power(base, exponent)) => {
                    let base = product_of(self, &[base], &values)?;
                    self.power(base, exponent)?
                }
            });
        }
        document.words().iter().map(|word| product_of(self, &word.symbols, &values)).collect()
    }
}

fn power_by_squaring<M: Monoid + ?Sized>(
    monoid: &mut M,
    base: M::Value,
    exponent: &BigUint,
) -> Result<M::Value> {
    (0..exponent.bits()).rev().try_fold(M::ONE, |power, bit| {
        let square = monoid.product(power, power)?;
        if exponent.bit(bit) { monoid.product(square, base) } else { Ok(square) }
    })
}

/// Multiplies by halves, so that a long rule gives a shallow tree.
fn product_of<M: Monoid + ?Sized>(
    monoid: &mut M,
    factors: &[Symbol],
    values: &[M::Value],
) -> Result<M::Value> {
    let value = |symbol: &Symbol| {
        if symbol.is_inverse() {
            M::inverse(values[symbol.index()])
        } else {
            values[symbol.index()]
        }
    };
    match factors {
        [] => Ok(M::ONE),
        [only] => Ok(value(only)),
        [left, right] => monoid.product(value(left), value(right)),
        _ => {
            let (left, right) = factors.split_at(factors.len().div_ceil(2));
            let (left, right) =
                (product_of(monoid, left, values)?, product_of(monoid, right, values)?);
            monoid.product(left, right)
        }
    }
}

/// The trace monoid: letters commute as the graph says, and nothing cancels.
impl<L: Letters> Monoid for Arena<L> {
    type Value = Trace;
    const ONE: Trace = Trace::EMPTY;

    fn generator(&mut self, generator: usize) -> Trace {
        self.letter(Symbol::new(generator))
    }

    fn inverse(trace: Trace) -> Trace {
        trace.inverse()
    }

    fn product(&mut self, left: Trace, right: Trace) -> Result<Trace> {
        self.meter.check(self.node_count())?;
        Ok(self.concat(left, right))
    }

    /// Part by part, so that a run costs one multiplication and not one sum for each bit.
    fn power(&mut self, base: Trace, exponent: &BigUint) -> Result<Trace> {
        self.graph.parts(self.alphabet(base)).into_iter().try_fold(Trace::EMPTY, |power, part| {
            let (factor, _) = self.separate(base, part);
            let factor = match self.shape(factor) {
                Shape::Run(letter, times) => {
                    let times = self.exponents.intern(&*self.exponents.value(times) * exponent);
                    self.run(letter, times)
                }
                Shape::Pair(..) => power_by_squaring(self, factor, exponent)?,
            };
            self.product(power, factor)
        })
    }
}

impl<L: Letters> Arena<L> {
    /// A document of these words, with the group and the label of `source`.
    pub(crate) fn export(
        &self,
        source: &Document,
        words: impl IntoIterator<Item = (Option<String>, Trace)>,
    ) -> Result<Document> {
        let mut grammar = Grammar::new(self.graph.rank());
        let mut symbols: Vec<Option<Symbol>> = vec![None; self.node_count()];
        let mut exported = Vec::new();
        for (name, root) in words {
            let mut pending = if root.is_empty() { vec![] } else { vec![root] };
            let symbol_of = |symbols: &[Option<Symbol>], trace: Trace| {
                Some(symbols[trace.index()]?.inverse_if(trace.is_inverse()))
            };
            while let Some(&trace) = pending.last() {
                if symbols[trace.index()].is_none() {
                    let symbol = match self.shape(trace) {
                        Shape::Run(letter, Exponent::ONE) => letter,
                        Shape::Run(letter, times) => {
                            grammar.power(letter, self.exponents.value(times).into_owned())?
                        }
                        Shape::Pair(left, right) => {
                            match (symbol_of(&symbols, left), symbol_of(&symbols, right)) {
                                (Some(left), Some(right)) => grammar.product(&[left, right])?,
                                (known, _) => {
                                    pending.push(if known.is_some() { right } else { left });
                                    continue;
                                }
                            }
                        }
                    };
                    symbols[trace.index()] = Some(symbol.inverse_if(trace.is_inverse()));
                }
                pending.pop();
            }
            exported.push(Word { name, symbols: symbol_of(&symbols, root).into_iter().collect() });
        }
        Ok(Document::new(source.group().clone(), grammar, exported)?
            .with_label(source.label().map(String::from)))
    }
}
