//! Between plain grammars and the arena.

use super::{Arena, Letters, Shape, Trace};
use crate::exponents::Exponent;
use crate::monoid::{Monoid, depth_first, power_by_squaring};
use crate::{Document, Grammar, Result, Symbol, Word};
use num_bigint::BigUint;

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
        self.meter.products += 1;
        self.check_size()?;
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
        let mut exporter = Exporter {
            arena: self,
            grammar: Grammar::new(self.graph.rank()),
            written: vec![0; self.nodes.len()],
        };
        let mut exported = Vec::new();
        for (name, root) in words {
            if !root.is_empty() {
                depth_first(root, |trace| exporter.write(trace))?;
            }
            exported.push(Word { name, symbols: exporter.symbol(root).into_iter().collect() });
        }
        Ok(Document::new(source.group().clone(), exporter.grammar, exported)?
            .with_label(source.label().map(String::from)))
    }
}

struct Exporter<'a, L> {
    arena: &'a Arena<L>,
    grammar: Grammar,
    /// For each node, one more than the index of its symbol, or zero while it has none.
    written: Vec<u32>,
}

impl<L: Letters> Exporter<'_, L> {
    fn symbol(&self, trace: Trace) -> Option<Symbol> {
        let index = self.written[trace.index()].checked_sub(1)?;
        Some(Symbol::new(index as usize).inverse_if(trace.is_inverse()))
    }

    /// Gives the node a rule, or names a half that needs one first.
    fn write(&mut self, trace: Trace) -> Result<Option<Trace>> {
        if self.symbol(trace).is_none() {
            let symbol = match self.arena.shape(trace.inverse_if(trace.is_inverse())) {
                Shape::Run(letter, Exponent::ONE) => letter,
                Shape::Run(letter, times) => {
                    self.grammar.power(letter, self.arena.exponents.value(times).into_owned())?
                }
                Shape::Pair(left, right) => match (self.symbol(left), self.symbol(right)) {
                    (Some(left), Some(right)) => self.grammar.product(&[left, right])?,
                    (None, _) => return Ok(Some(left)),
                    (_, None) => return Ok(Some(right)),
                },
            };
            self.written[trace.index()] = symbol.index() as u32 + 1;
        }
        Ok(None)
    }
}
