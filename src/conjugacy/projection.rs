//! The rules of a projection, with the strings that they spell and a rough weight for each.

use crate::group::Alphabet;
use crate::number::rough::RoughLength;
use crate::trace::{Arena, Shape, Trace};
use crate::{Result, Symbol};

/// The way from a word down to the first letter of a run: for each pair, whether to its right half.
pub(super) type WayDown = Vec<bool>;

/// A grammar of pairs and runs, with each symbol's string in an arena.
#[derive(Default)]
pub(super) struct ProjectedRules {
    /// The halves of each pair. A run has itself twice.
    halves: Vec<[Symbol; 2]>,
    strings: Vec<Trace>,
    /// About how many runs each has. Lengths would make a poor scale: one run can outweigh all else.
    weights: Vec<RoughLength>,
}

impl ProjectedRules {
    /// The rules of the projections of unrolled `words`, which meet the dependent set, and the symbol
    /// of each word. The strings are made in `arena`, in the order of the words' nodes.
    pub(super) fn new(
        arena: &mut Arena,
        (source, words): (&Arena, [Trace; 2]),
        dependent_set: Alphabet,
    ) -> Result<(Self, [Symbol; 2])> {
        let (mut rules, listing) = (Self::default(), source.listing(&words));
        let mut symbols: Vec<Option<Symbol>> = Vec::with_capacity(listing.len());
        let symbol = |symbols: &[Option<Symbol>], trace: Trace| {
            symbols[listing.place(trace)].map(|symbol| symbol.inverse_if(trace.is_inverse()))
        };
        for node in listing.nodes() {
            symbols.push(match source.shape(node) {
                Shape::Run(letter, times) => dependent_set.contains(letter.index()).then(|| {
                    let run = arena.run(letter, source.exponent(times).into_owned());
                    rules.push([Symbol::new(rules.symbol_count()); 2], run, RoughLength::ONE)
                }),
                Shape::Pair(left, right) => {
                    match [left, right].map(|half| symbol(&symbols, half)) {
                        [Some(left), Some(right)] => Some(rules.pair(arena, [left, right])?),
                        [left, right] => left.or(right),
                    }
                }
                Shape::Power(..) => unreachable!("the words are unrolled"),
            });
        }
        arena.charge(rules.symbol_count())?;
        Ok((rules, words.map(|word| symbol(&symbols, word).expect("it meets the dependent set"))))
    }

    fn pair(&mut self, arena: &mut Arena, [left, right]: [Symbol; 2]) -> Result<Symbol> {
        let string = arena.product(self.string(left), self.string(right))?;
        let weight = match arena.shape(string) {
            Shape::Pair(..) => self.weight(left).plus(self.weight(right)),
            _ => RoughLength::ONE,
        };
        Ok(self.push([left, right], string, weight))
    }

    fn push(&mut self, halves: [Symbol; 2], string: Trace, weight: RoughLength) -> Symbol {
        self.halves.push(halves);
        self.strings.push(string);
        self.weights.push(weight);
        Symbol::new(self.strings.len() - 1)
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
        match self.halves[symbol.index()] {
            [itself, _] if itself.index() == symbol.index() => None,
            [left, right] if symbol.is_inverse() => Some([right.inverse(), left.inverse()]),
            halves => Some(halves),
        }
    }

    /// By [`Symbol::place`], whether the symbol is met on the way down from `root`.
    pub(super) fn used_by(&self, root: Symbol) -> Vec<bool> {
        let mut is_used = vec![false; 2 * root.index() + 2];
        is_used[root.place()] = true;
        for at in (0..is_used.len()).rev() {
            let halves = self.halves(Symbol::at(at)).filter(|_| is_used[at]);
            halves.into_iter().flatten().for_each(|half| is_used[half.place()] = true);
        }
        is_used
    }

    /// The way from `root` down to the first `wanted` under it.
    pub(super) fn way_to_first(&self, mut root: Symbol, wanted: Symbol) -> WayDown {
        let mut holds = vec![false; 2 * root.index() + 2];
        for at in wanted.place()..holds.len() {
            let mut halves = self.halves(Symbol::at(at)).into_iter().flatten();
            holds[at] = at == wanted.place() || halves.any(|half| holds[half.place()]);
        }
        let mut way = Vec::new();
        while let Some([left, right]) = self.halves(root).filter(|_| root != wanted) {
            way.push(!holds[left.place()]);
            root = if holds[left.place()] { left } else { right };
        }
        way
    }
}
