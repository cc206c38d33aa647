//! The occurrences of a connected pattern, node by node.
//!
//! They are totally ordered, and grow in every coordinate along that order. In a pair, those in
//! the left half come first, then those at the cut, then those in the right half.

use super::copies::{halves, lag, sum_of_rising};
use super::cut::PiecePattern;
use super::tally::tally;
use super::window::Windows;
use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::counts::Counts;
use crate::number::exponents::Exponent;
use crate::number::progression::Progression;
use crate::trace::{Arena, NodeValues, Parts, Shape, Trace, by_trace};
use num_bigint::BigUint;
use num_traits::CheckedSub;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::rc::Rc;

pub(super) struct Piece {
    pub(super) pattern: PiecePattern,
    windows: Windows,
    /// By the two sides of a window: the occurrences at its cut, in order.
    cuts: FxHashMap<[Trace; 2], Rc<[Progression]>>,
    /// Whether the pattern's projection onto its first dependent set occurs in a node's, and whether it
    /// crosses the cut of a window. That costs one string where an occurrence costs one a dependent set.
    shadows: NodeValues<bool>,
    shadow_cuts: FxHashMap<[Trace; 2], bool>,
    /// By the two sides of a window: what lies around the occurrences at its cut, within it.
    crossings: FxHashMap<[Trace; 2], Vec<Crossing>>,
    /// Nodes that a walk has found to hold no occurrence.
    pub(super) barren: FxHashSet<Trace>,
}

/// The occurrences across a cut, or in a run.
pub(super) struct Own {
    pub(super) progressions: Rc<[Progression]>,
    /// A suffix of the left half and a prefix of the right. The vectors count from its start.
    pub(super) window: [Trace; 2],
}

impl Piece {
    pub(super) fn new(arena: &mut Arena, trace: Trace, text_alphabet: Alphabet) -> Result<Self> {
        let pattern = PiecePattern::new(arena, trace, text_alphabet)?;
        let windows = Windows::new(arena.group(), pattern.alphabet, pattern.counts.clone());
        Ok(Self {
            pattern,
            windows,
            cuts: FxHashMap::default(),
            shadows: NodeValues::default(),
            shadow_cuts: FxHashMap::default(),
            crossings: FxHashMap::default(),
            barren: FxHashSet::default(),
        })
    }

    /// A test that every node with an occurrence passes.
    pub(super) fn may_occur_in(&mut self, arena: &mut Arena, node: Trace) -> Result<bool> {
        let Self { pattern, windows, shadows, shadow_cuts, .. } = self;
        if !pattern.alphabet.within(arena.alphabet(node))
            || arena.rough_length(node).exact().is_some()
                && arena.rough_length(node) < arena.rough_length(pattern.trace)
        {
            return Ok(false);
        }
        let at_sight = |arena: &mut Arena, node| {
            let is_run = matches!(arena.shape(node), Shape::Run(..));
            let lacks = pattern.lacks_first_set(arena, node);
            arena.charge(usize::from(lacks || is_run)).map(|()| (lacks || is_run).then_some(!lacks))
        };
        let of_parts = |arena: &mut Arena, node, parts: Parts<bool>| {
            arena.charge(1)?;
            if let Parts::Pair(true, _) | Parts::Pair(_, true) | Parts::Power(true, _) = parts {
                return Ok(true);
            }
            let halves = halves(arena, node)?.expect("it is no run");
            Ok(match shadow_cuts.entry(windows.clipped(arena, halves)?) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let crosses = pattern.crosses_in_first_set(arena, *new.key())?;
                    *new.insert(crosses)
                }
            })
        };
        shadows.value((arena, node), by_trace, at_sight, of_parts).copied()
    }

    pub(super) fn across(&mut self, arena: &mut Arena, halves: [Trace; 2]) -> Result<Own> {
        let window = self.windows.around_cut(arena, halves)?;
        Ok(Own { progressions: self.at_cut(arena, window)?, window })
    }

    pub(super) fn within(&self, arena: &Arena, run: Trace) -> Own {
        Own {
            progressions: self.in_run(arena, run).into_iter().collect(),
            window: [Trace::EMPTY; 2],
        }
    }

    /// What lies on each side of the window around the cut.
    pub(super) fn beyond_window(
        &mut self,
        arena: &mut Arena,
        [left, right]: [Trace; 2],
    ) -> Result<[Trace; 2]> {
        let before = self.windows.side(arena, left.inverse(), true)?;
        Ok([before.inverse(), self.windows.side(arena, right, true)?])
    }

    /// The number of occurrences in the node that lie in no single half or copy.
    pub(super) fn own_count(&mut self, arena: &mut Arena, node: Trace) -> Result<BigUint> {
        match arena.shape(node) {
            Shape::Run(..) => {
                Ok(self.in_run(arena, node).map(|found| found.count).unwrap_or_default())
            }
            Shape::Pair(left, right) => self.count_across(arena, [left, right]),
            // Each is counted at the cut after its first copy, by the number of copies that follow.
            Shape::Power(base, times) => {
                let most = &*arena.exponent(times) - 1u8;
                let fewest = self.fewest_copies(arena, base)?.max(2u8.into()) - 1u8;
                sum_of_rising((fewest, &most), |copies| {
                    let following = arena.power(base, copies)?;
                    self.count_across(arena, [base, following])
                })
            }
        }
    }

    /// An occurrence in a power of `base` meets this many copies at least, and not many more.
    pub(super) fn fewest_copies(&self, arena: &mut Arena, base: Trace) -> Result<BigUint> {
        match arena.rough_length(self.pattern.trace).dwarfs(arena.rough_length(base)) {
            true => self.length_in_copies(arena, base),
            false => Ok(BigUint::ZERO),
        }
    }

    /// No occurrence across a cut goes on through more copies of `base` than this.
    pub(super) fn most_copies(&mut self, arena: &mut Arena, base: Trace) -> Result<BigUint> {
        match self.windows.is_wall(arena, base)? {
            true => Ok(1u8.into()),
            false => Ok(self.length_in_copies(arena, base)? + 2 * lag(arena, base)),
        }
    }

    fn length_in_copies(&self, arena: &mut Arena, base: Trace) -> Result<BigUint> {
        let measured = arena.measure(base)?;
        Ok(self.pattern.counts.total() / arena.counts(measured).total())
    }

    fn count_across(&mut self, arena: &mut Arena, halves: [Trace; 2]) -> Result<BigUint> {
        let window = self.windows.clipped(arena, halves)?;
        Ok(self.at_cut(arena, window)?.iter().map(|found| &found.count).sum())
    }

    fn at_cut(
        &mut self,
        arena: &mut Arena,
        window @ [left, right]: [Trace; 2],
    ) -> Result<Rc<[Progression]>> {
        if let Some(known) = self.cuts.get(&window) {
            return Ok(known.clone());
        }
        let mut progressions = Vec::new();
        if arena.alphabet(left).meets(self.pattern.alphabet)
            && arena.alphabet(right).meets(self.pattern.alphabet)
        {
            let found = self.pattern.at_cut(arena, left, right)?;
            progressions = found.singles;
            progressions.extend(found.periodic);
            // No single lies inside the progression: between two that cross in every dependent set, all do.
            self.pattern.sort(&mut progressions);
        }
        arena.charge(1 + progressions.iter().map(|found| 3 * found.first.size()).sum::<usize>())?;
        Ok(self.cuts.entry(window).or_insert(progressions.into()).clone())
    }

    fn in_run(&self, arena: &Arena, run: Trace) -> Option<Progression> {
        let (Shape::Run(letter, length), Shape::Run(wanted, times)) =
            (arena.shape(run), arena.shape(self.pattern.trace))
        else {
            return None;
        };
        let room = arena
            .exponent(length)
            .checked_sub(&arena.exponent(times))
            .filter(|_| letter == wanted)?;
        let step = Counts::single(letter.index(), 1u8.into());
        let generators = self.pattern.reach.generators();
        Some(Progression::of_counts(generators, Counts::default(), step, room + 1u8))
    }

    /// The number of occurrences in the text.
    pub(super) fn count(&mut self, arena: &mut Arena, text: Trace) -> Result<BigUint> {
        tally(arena, text, |arena, node| {
            self.may_occur_in(arena, node)?.then(|| self.own_count(arena, node)).transpose()
        })
    }

    /// The occurrences with letters in both `halves`. What lies beside them is followed only as far
    /// as a letter of `others` could stand there.
    pub(super) fn crossings(
        &mut self,
        arena: &mut Arena,
        halves: [Trace; 2],
        others: Alphabet,
    ) -> Result<Vec<Crossing>> {
        let is_letter = matches!(arena.shape(self.pattern.trace), Shape::Run(_, Exponent::ONE));
        if is_letter
            || !halves.iter().all(|&half| arena.alphabet(half).meets(self.pattern.alphabet))
        {
            return Ok(Vec::new());
        }
        let clipped = self.windows.clipped(arena, halves)?;
        if self.at_cut(arena, clipped)?.is_empty() {
            return Ok(Vec::new());
        }
        let window = self.windows.around_cut(arena, halves)?;
        if !self.crossings.contains_key(&window) {
            let progressions = self.at_cut(arena, window)?;
            let of = |found| Crossing::in_window(arena, &self.pattern, window, found);
            let found = progressions.iter().map(of).collect::<Result<Vec<_>>>()?;
            arena.charge(found.len() * size_of::<Crossing>() / 32)?;
            self.crossings.insert(window, found);
        }
        let mut found = self.crossings[&window].clone();
        for Crossing { beside, links, .. } in &mut found {
            for (side, outwards) in [halves[0].inverse(), halves[1]].into_iter().enumerate() {
                if links[side].meets(others) {
                    let far = self.windows.side(arena, outwards, true)?;
                    let (passing, held) = arena.split_with_memo(far, links[side])?;
                    let longer = arena.concat(beside[side].inverse_if(side == 0), passing);
                    beside[side] = longer.inverse_if(side == 0);
                    links[side] = links[side] & arena.link(held);
                }
            }
        }
        Ok(found)
    }
}

/// Occurrences across a cut that have the same letters beside them.
#[derive(Clone)]
pub(super) struct Crossing {
    pub(super) count: BigUint,
    /// The letters that lie neither before nor after them, on each side of the cut.
    pub(super) beside: [Trace; 2],
    /// The generators that commute with all at or before them, and with all at or after them.
    pub(super) links: [Alphabet; 2],
}

impl Crossing {
    /// The members of a progression overlap, so the first stands for all.
    fn in_window(
        arena: &mut Arena,
        pattern: &PiecePattern,
        [left, right]: [Trace; 2],
        found: &Progression,
    ) -> Result<Self> {
        let (window, measured) = (arena.concat(left, right), arena.measure(left)?);
        let end = arena.shortest_prefix(window, &found.first)?.plus(&pattern.counts);
        let in_right = end.beyond(arena.counts(measured));
        let [(front, left), (middle, right)] =
            [arena.cut(left, &end)?, arena.cut(right, &in_right)?];
        let own = arena.link(pattern.trace);
        let (left, held) = arena.split(left, own)?;
        let after = own & arena.link(held);
        let (right, held) = arena.split(right, after)?;
        let links = [arena.link(front) & arena.link(middle), after & arena.link(held)];
        Ok(Self { count: found.count.clone(), beside: [left, right], links })
    }
}
