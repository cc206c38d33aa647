//! The closed path that a member of a subgroup takes.

use crate::element::reduce::{product, repeated};
use crate::slp::spelled::Spelled;
use crate::trace::{Arena, Trace};
use crate::{Grammar, Result, Rule, Symbol};

/// A closed path in a folded graph, as a grammar over its edges.
pub(crate) struct Circuit {
    pub(super) grammar: Grammar,
    pub(super) path: Spelled,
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
        Ok(self.path.map_or(Trace::EMPTY, |path| value(arena, &of_rules, path)))
    }
}
