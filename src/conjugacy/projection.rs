//! The rules of a projection, with the strings that they spell and a rough weight for each.

use crate::number::rough::RoughLength;
use crate::trace::{Arena, Shape, Trace};
use crate::{Grammar, Result, Rule, Symbol};

/// The way from a word down to the first letter of a run: for each pair, whether to its right half.
pub(super) type WayDown = Vec<bool>;

/// A grammar, with each symbol's string in the arena.
pub(super) struct ProjectedRules<'a> {
    grammar: &'a Grammar,
    strings: Vec<Trace>,
    /// About how many runs each has. Lengths would make a poor scale: one run can outweigh all else.
    weights: Vec<RoughLength>,
}

impl<'a> ProjectedRules<'a> {
    pub(super) fn new(arena: &mut Arena, grammar: &'a Grammar) -> Result<Self> {
        arena.charge(grammar.symbol_count())?;
        let mut rules = Self { grammar, strings: Vec::new(), weights: Vec::new() };
        for symbol in (0..grammar.symbol_count()).map(Symbol::new) {
            let halves = rules.halves(symbol);
            let string = match (halves, grammar.rule(symbol.index())) {
                (Some([left, right]), _) => {
                    arena.product(rules.string(left), rules.string(right))?
                }
                (_, Some(Rule::Power(letter, times))) => arena.run(letter, times.clone()),
                _ => Trace::letter(symbol),
            };
            rules.strings.push(string);
            rules.weights.push(match (halves, arena.shape(string)) {
                (Some([left, right]), Shape::Pair(..)) => {
                    rules.weight(left).plus(rules.weight(right))
                }
                _ => RoughLength::small(1),
            });
        }
        Ok(rules)
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.strings.len()
    }

    pub(super) fn weight(&self, symbol: Symbol) -> RoughLength {
        self.weights[symbol.index()]
    }

    pub(super) fn string(&self, symbol: Symbol) -> Trace {
        self.strings[symbol.index()].inverse_if(symbol.is_inverse())
    }

    pub(super) fn halves(&self, symbol: Symbol) -> Option<[Symbol; 2]> {
        match *self.grammar.parts(symbol.index()) {
            [left, right] if symbol.is_inverse() => Some([right.inverse(), left.inverse()]),
            [left, right] => Some([left, right]),
            _ => None,
        }
    }

    /// By [`place`], whether the symbol is met on the way down from `root`.
    pub(super) fn used_under(&self, root: Symbol) -> Vec<bool> {
        let mut used = vec![false; 2 * root.index() + 2];
        used[place(root)] = true;
        for at in (0..used.len()).rev() {
            if used[at]
                && let Some(halves) = self.halves(symbol_at(at))
            {
                halves.into_iter().for_each(|half| used[place(half)] = true);
            }
        }
        used
    }

    /// The way from `root` down to the first `wanted` under it.
    pub(super) fn way_to_first(&self, mut root: Symbol, wanted: Symbol) -> WayDown {
        let mut holds = vec![false; 2 * root.index() + 2];
        for at in place(wanted)..holds.len() {
            let mut halves = self.halves(symbol_at(at)).into_iter().flatten();
            holds[at] = at == place(wanted) || halves.any(|half| holds[place(half)]);
        }
        let mut way = Vec::new();
        while let Some([left, right]) = self.halves(root).filter(|_| root != wanted) {
            way.push(!holds[place(left)]);
            root = if holds[place(left)] { left } else { right };
        }
        way
    }
}

pub(super) fn place(symbol: Symbol) -> usize {
    2 * symbol.index() + usize::from(symbol.is_inverse())
}

pub(super) fn symbol_at(place: usize) -> Symbol {
    Symbol::new(place / 2).inverse_if(place % 2 == 1)
}
