//! The occurrences of a connected pattern, node by node.
//!
//! They are totally ordered, and grow in every coordinate along that order. In a pair, those in
//! the left half come first, then those at the cut, then those in the right half.

use super::cut::PiecePattern;
use super::window::Windows;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::counts::Counts;
use crate::number::exponents::size_in_nodes;
use crate::number::progression::Progression;
use crate::trace::{Arena, NodeValues, Shape, Trace, by_trace};
use crate::{Document, Grammar, Group, Result, Symbol, Word};
use num_bigint::BigUint;
use num_traits::{CheckedSub, One, Zero};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::sync::Arc;

pub(super) struct Piece {
    pub(super) pattern: PiecePattern,
    windows: Windows,
    /// By the two sides of a window: the occurrences at its cut, in order.
    cuts: FxHashMap<[Trace; 2], Rc<[Progression]>>,
    /// Whether the pattern's projection onto its first dependent set occurs in a node's, and whether it
    /// crosses the cut of a window. That costs one string where an occurrence costs one a dependent set.
    shadows: NodeValues<bool>,
    shadow_cuts: FxHashMap<[Trace; 2], bool>,
    totals: NodeValues<BigUint>,
    /// Nodes that a walk has found to hold no occurrence.
    pub(super) barren: FxHashSet<Trace>,
}

/// The occurrences in a node that lie in neither half.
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
            totals: NodeValues::default(),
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
        let of_pair = |arena: &mut Arena, node, [&left, &right]: [&bool; 2]| {
            arena.charge(1)?;
            if left || right {
                return Ok(true);
            }
            Ok(match shadow_cuts.entry(windows.clipped(arena, node)?) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let crosses = pattern.crosses_in_first_set(arena, *new.key())?;
                    *new.insert(crosses)
                }
            })
        };
        shadows.value((arena, node), by_trace, at_sight, of_pair).copied()
    }

    pub(super) fn own(&mut self, arena: &mut Arena, node: Trace) -> Result<Own> {
        if let Shape::Run(..) = arena.shape(node) {
            let progressions = self.in_run(arena, node).into_iter().collect();
            return Ok(Own { progressions, window: [Trace::EMPTY; 2] });
        }
        let window = self.windows.around_cut(arena, node)?;
        Ok(Own { progressions: self.at_cut(arena, window)?, window })
    }

    /// How many occurrences [`Piece::own`] would give.
    fn own_count(&mut self, arena: &mut Arena, node: Trace) -> Result<BigUint> {
        if let Shape::Run(..) = arena.shape(node) {
            return Ok(self.in_run(arena, node).map(|found| found.count).unwrap_or_default());
        }
        let window = self.windows.clipped(arena, node)?;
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

    /// The counts of what precedes the start that the vectors of `own` count from.
    fn origin(arena: &mut Arena, node: Trace, own: &Own) -> Result<Counts> {
        let Shape::Pair(left, _) = arena.shape(node) else { return Ok(Counts::default()) };
        let (left, window) = (arena.measure(left)?, arena.measure(own.window[0])?);
        Ok(arena.counts(left).beyond(arena.counts(window)))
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
        Some(Progression::of_counts(
            self.pattern.reach.generators().collect(),
            Counts::default(),
            step,
            room + 1u8,
        ))
    }

    /// The number of occurrences in the text, in linear room: it is the length of a word that has
    /// a rule for each node. In the order of age, few of those rules are needed at once.
    pub(super) fn count(&mut self, arena: &mut Arena, text: Trace) -> Result<BigUint> {
        let (mut grammar, one) = (Grammar::new(1), Symbol::new(0));
        let listing = arena.listing(&[text]);
        let mut symbols = vec![[None; 2]; listing.len()];
        let at = |trace: Trace| (listing.place(trace), usize::from(trace.is_inverse()));
        for node in listing.as_met_under(arena, text) {
            if !self.may_occur_in(arena, node)? {
                continue;
            }
            let mut terms = SmallVec::<[Symbol; 3]>::new();
            if let Shape::Pair(left, right) = arena.shape(node) {
                terms.extend([left, right].map(at).iter().filter_map(|at| symbols[at.0][at.1]));
            }
            let own = self.own_count(arena, node)?;
            arena.charge(size_in_nodes(&own))?;
            if !own.is_zero() {
                terms.push(if own.is_one() { one } else { grammar.power(one, own)? });
            }
            symbols[at(node).0][at(node).1] = match terms[..] {
                [] | [_] => terms.pop(),
                _ => Some(grammar.product(&terms)?),
            };
        }
        let word = Word { name: None, symbols: Vec::from_iter(symbols[at(text).0][at(text).1]) };
        let tally = Document::new(Arc::new(Group::with_rank(1, [])?), grammar, vec![word])?;
        Ok(tally.checked_lengths(|| arena.options().check_interruption())?.remove(0))
    }

    /// The number of occurrences in the node. Keeps that of every node below it.
    pub(super) fn total(&mut self, arena: &mut Arena, root: Trace) -> Result<BigUint> {
        let mut totals = std::mem::take(&mut self.totals);
        let piece = RefCell::new(&mut *self);
        let with_own = |arena: &mut Arena, node, in_halves: BigUint| {
            let total = in_halves + piece.borrow_mut().own_count(arena, node)?;
            arena.charge(size_in_nodes(&total)).map(|()| total)
        };
        let at_sight = |arena: &mut Arena, node| {
            let may_occur = piece.borrow_mut().may_occur_in(arena, node)?;
            match arena.shape(node) {
                _ if !may_occur => Ok(Some(BigUint::ZERO)),
                Shape::Run(..) => with_own(arena, node, BigUint::ZERO).map(Some),
                Shape::Pair(..) => Ok(None),
            }
        };
        let of_pair = |arena: &mut Arena, node, [left, right]: [&BigUint; 2]| {
            with_own(arena, node, left + right)
        };
        let total = totals.value((arena, root), by_trace, at_sight, of_pair).cloned();
        self.totals = totals;
        total
    }

    /// The number of occurrences in `text` whose vector is at least `bounds`.
    /// Follows one path of the grammar for each generator that is bounded.
    pub(super) fn total_from(
        &mut self,
        arena: &mut Arena,
        text: Trace,
        bounds: &Counts,
    ) -> Result<BigUint> {
        let (mut total, mut pending) = (BigUint::ZERO, vec![(text, bounds.clone())]);
        while let Some((node, bounds)) = pending.pop() {
            if bounds == Counts::default() {
                total += self.total(arena, node)?;
                continue;
            }
            let measured = arena.measure(node)?;
            if self.may_occur_in(arena, node)? && bounds.within(arena.counts(measured)) {
                let own = self.own(arena, node)?;
                if !own.progressions.is_empty() {
                    let bounds = bounds.beyond(&Self::origin(arena, node, &own)?);
                    own.progressions
                        .iter()
                        .for_each(|found| total += &found.count - found.terms_below(&bounds));
                }
                if let Shape::Pair(left, right) = arena.shape(node) {
                    let passed = arena.measure(left)?;
                    pending.extend([(right, bounds.beyond(arena.counts(passed))), (left, bounds)]);
                }
            }
        }
        Ok(total)
    }
}
