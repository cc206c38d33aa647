//! Words in a subgroup's generators, written down as rules and reduced only on request.

use crate::element::reduce::{product, repeated};
use crate::slp::monoid::{Monoid, Speller};
use crate::trace::{Arena, Trace};
use crate::{Document, Grammar, Group, Result, Rule, Symbol, Word};
use num_bigint::{BigInt, Sign};
use smallvec::SmallVec;
use std::sync::Arc;

/// A symbol of some grammar, or the empty word.
#[derive(Clone, Copy, Default)]
pub(super) struct Spelling(pub(super) Option<Symbol>);

impl Spelling {
    pub(super) const EMPTY: Self = Self(None);

    pub(super) fn generator(number: usize) -> Self {
        Self(Some(Symbol::new(number)))
    }

    pub(super) fn inverse(self) -> Self {
        self.inverse_if(true)
    }

    pub(super) fn inverse_if(self, invert: bool) -> Self {
        Self(self.0.map(|symbol| symbol.inverse_if(invert)))
    }

    pub(super) fn power(self, grammar: &mut Grammar, exponent: BigInt) -> Result<Self> {
        let (sign, times) = exponent.into_parts();
        let base = self.inverse_if(sign == Sign::Minus).0;
        Speller(grammar, |_| None).power(base, &times).map(Self)
    }

    /// Adds one rule at most.
    pub(super) fn product(
        grammar: &mut Grammar,
        factors: impl IntoIterator<Item = Self>,
    ) -> Result<Self> {
        let mut symbols = SmallVec::<[Symbol; 8]>::new();
        for symbol in factors.into_iter().filter_map(|factor| factor.0) {
            if symbols.last() == Some(&symbol.inverse()) {
                symbols.pop();
            } else {
                symbols.push(symbol);
            }
        }
        Ok(Self(match symbols[..] {
            [] | [_] => symbols.first().copied(),
            _ => Some(grammar.product(&symbols)?),
        }))
    }
}

/// The `spellings` as words of the free `group` on the subgroup's generators.
///
/// A reading writes rules down depth first, so those that will meet in a product lie far apart. In
/// the order of length, the memo still knows their parts when they do.
pub(super) fn document(
    group: Arc<Group>,
    grammar: Grammar,
    spellings: impl Iterator<Item = Spelling>,
) -> Result<Document> {
    let word = |spelling: Spelling| Word { name: None, symbols: Vec::from_iter(spelling.0) };
    Document::new(group, grammar, spellings.map(word).collect())?.sorted_by_length()
}

/// A closed path in a folded graph, as a grammar over its edges.
pub(crate) struct Circuit {
    pub(super) grammar: Grammar,
    pub(super) path: Spelling,
}

impl Circuit {
    /// The reduced product of the values of its edges. Takes no time for the other edges.
    pub(crate) fn value(
        &self,
        arena: &mut Arena,
        of_edge: impl Fn(&Arena, usize) -> Trace,
    ) -> Result<Trace> {
        let value = |arena: &Arena, of_rules: &[Trace], symbol: Symbol| {
            let rule = symbol.index().checked_sub(self.grammar.rank());
            rule.map_or_else(|| of_edge(arena, symbol.index()), |rule| of_rules[rule])
                .inverse_if(symbol.is_inverse())
        };
        arena.charge(self.grammar.rule_count())?;
        let mut of_rules = Vec::with_capacity(self.grammar.rule_count());
        for rule in self.grammar.rules() {
            of_rules.push(match rule {
                Rule::Product(factors) => {
                    factors.iter().try_fold(Trace::EMPTY, |left, &right| {
                        product(arena, left, value(arena, &of_rules, right))
                    })?
                }
                Rule::Power(base, times) => repeated(arena, value(arena, &of_rules, base), times)?,
            });
        }
        Ok(self.path.0.map_or(Trace::EMPTY, |path| value(arena, &of_rules, path)))
    }
}
