//! Which rules are written, and the numbers that they get.

use crate::{Document, Grammar, Rule, Symbol};

/// The generators and the chosen rules of a grammar, numbered without gaps.
pub(super) struct Numbering<'a> {
    grammar: &'a Grammar,
    used: Vec<bool>,
    /// The new index of each used symbol; empty if no rule is dropped.
    indices: Vec<u32>,
    rule_count: usize,
}

impl<'a> Numbering<'a> {
    /// Keeps the rules that the document's words use.
    pub(super) fn of(document: &'a Document) -> Self {
        Self::new(document.grammar(), document.used_symbols())
    }

    /// Keeps the rules marked in `used`, which must include all that they refer to.
    pub(super) fn new(grammar: &'a Grammar, mut used: Vec<bool>) -> Self {
        used[..grammar.rank()].fill(true);
        let rule_count = used.iter().filter(|&&used| used).count() - grammar.rank();
        let mut indices = Vec::new();
        if rule_count < grammar.rule_count() {
            let mut next = 0;
            indices.extend(used.iter().map(|&used| {
                let index = next;
                next += u32::from(used);
                index
            }));
        }
        Self { grammar, used, indices, rule_count }
    }

    pub(super) fn rule_count(&self) -> usize {
        self.rule_count
    }

    pub(super) fn keeps(&self, index: usize) -> bool {
        self.used[index]
    }

    /// The rules kept, in order. Their symbols still have the old numbers.
    pub(super) fn rules(&self) -> impl Iterator<Item = Rule<'a>> {
        let used = &self.used[self.grammar.rank()..];
        self.grammar.rules().zip(used).filter_map(|(rule, &used)| used.then_some(rule))
    }

    /// The new index of a symbol that is kept.
    #[inline]
    pub(super) fn index(&self, symbol: Symbol) -> usize {
        self.indices.get(symbol.index()).map_or(symbol.index(), |&index| index as usize)
    }
}
