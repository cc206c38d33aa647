//! The short stretch around a cut that an occurrence across it must lie in.
//!
//! Call a trace a *barrier* if, for any two dependent generators of the pattern, it has a letter that
//! depends on both. A connected occurrence with letters on both sides of one has a letter in it. So
//! none spans a *wall*, a product of more barriers than the pattern has letters. Large rules end in
//! few different walls, which lets them share the work at their cuts.

use super::copies::lag;
use super::filler::Fillers;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::counts::Counts;
use crate::number::exponents::size_in_nodes;
use crate::slp::monoid::depth_first;
use crate::trace::{Arena, NodeValues, Parts, Shape, Trace, by_node, by_trace};
use crate::{Group, Result};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// The most kinds of generator in a pattern for which every barrier is recognised.
const KINDS: usize = 8;

/// Tells barriers by their generators. It may miss some, which only makes walls longer.
struct Barriers {
    alphabet: Alphabet,
    /// The most generators that commute with one or the other of two in the pattern, or more.
    most_passing: usize,
    /// For each two dependent generators of the pattern, those that commute with either.
    passing: Option<Vec<Alphabet>>,
}

impl Barriers {
    fn new(group: &Group, alphabet: Alphabet) -> Self {
        let most_passing =
            alphabet.generators().map(|g| 2 * group.link(g).len()).max().unwrap_or(0);
        // Generators with one link depend on each other, and on the same others.
        let mut kinds: Vec<usize> = Vec::new();
        for g in alphabet.generators() {
            if kinds.len() <= KINDS && kinds.iter().all(|&h| group.link(h) != group.link(g)) {
                kinds.push(g);
            }
        }
        let pairs = kinds.iter().flat_map(|&g| kinds.iter().map(move |&h| (g, h)));
        let dependent = pairs.filter(|&(g, h)| g <= h && !group.adjacent(g, h));
        let passing = dependent.map(|(g, h)| *group.link(g) | *group.link(h));
        Self { alphabet, most_passing, passing: (kinds.len() <= KINDS).then(|| passing.collect()) }
    }

    fn include(&self, generators: Alphabet) -> bool {
        self.alphabet.within(generators)
            || match &self.passing {
                Some(passing) => !passing.iter().any(|&passing| generators.within(passing)),
                None => generators.len() > self.most_passing,
            }
    }
}

pub(super) struct Windows {
    barriers: Barriers,
    pattern_counts: Counts,
    pattern_length: BigUint,
    /// How many barriers a node is known to have, or `None` for a wall.
    factors: NodeValues<Option<BigUint>>,
    /// By wall: its head, which is a short prefix that is a wall too. And what follows that.
    sides: [FxHashMap<Trace, Trace>; 2],
    clipped: NodeValues<Trace>,
    fillers: Fillers,
}

impl Windows {
    pub(super) fn new(group: &Group, alphabet: Alphabet, pattern_counts: Counts) -> Self {
        let (factors, sides, clipped) = Default::default();
        let (barriers, pattern_length) = (Barriers::new(group, alphabet), pattern_counts.total());
        let fillers = Fillers::new(alphabet, &pattern_length);
        Self { barriers, pattern_counts, pattern_length, factors, sides, clipped, fillers }
    }

    /// A suffix of the left half and a prefix of the right, each a wall or the whole half.
    pub(super) fn around_cut(
        &mut self,
        arena: &mut Arena,
        [left, right]: [Trace; 2],
    ) -> Result<[Trace; 2]> {
        Ok([self.side(arena, left.inverse(), false)?.inverse(), self.side(arena, right, false)?])
    }

    /// The same window, with each run cut down to one letter more than the pattern has of its
    /// generator. An occurrence across the cut takes one end of such a run, or none of it, so there
    /// are as many as before. Stretches that no such occurrence reaches, the middle copies of a
    /// power among them, give way to short ones. Windows that differ only in these ways become one.
    pub(super) fn clipped(&mut self, arena: &mut Arena, halves: [Trace; 2]) -> Result<[Trace; 2]> {
        let [left, right] = self.around_cut(arena, halves)?;
        Ok([self.clip(arena, left)?, self.clip(arena, right)?])
    }

    fn clip(&mut self, arena: &mut Arena, root: Trace) -> Result<Trace> {
        let at_sight = |arena: &mut Arena, trace| {
            let Shape::Run(letter, times) = arena.shape(trace) else { return Ok(None) };
            let most = self.pattern_counts.get(letter.index()) + 1u8;
            let short = if *arena.exponent(times) > most { arena.run(letter, most) } else { trace };
            arena.charge(1).map(|()| Some(short))
        };
        let of_parts = |arena: &mut Arena, _, parts: Parts<Trace>| {
            arena.charge(1)?;
            let stretch = match parts {
                Parts::Pair(&left, &right) => arena.concat(left, right),
                Parts::Power(&base, times) => {
                    let most = (&self.pattern_length + 1u8) * 2u8 + lag(arena, base);
                    let copies = (&most).min(&arena.exponent(times)).clone();
                    arena.power(base, &copies)?
                }
            };
            self.fillers.shorten(arena, stretch)
        };
        self.clipped.value((arena, root), by_trace, at_sight, of_parts).copied()
    }

    pub(super) fn is_wall(&mut self, arena: &mut Arena, root: Trace) -> Result<bool> {
        let stored = |arena: &mut Arena, factors: Option<BigUint>| {
            let factors = factors.filter(|factors| *factors <= self.pattern_length);
            arena.charge(factors.as_ref().map_or(1, size_in_nodes)).map(|()| factors)
        };
        let at_sight = |arena: &mut Arena, trace| {
            let factors = match arena.shape(trace) {
                _ if !self.barriers.include(arena.alphabet(trace)) => BigUint::ZERO,
                Shape::Run(_, times) => arena.exponent(times).into_owned(),
                Shape::Pair(..) | Shape::Power(..) => return Ok(None),
            };
            stored(arena, Some(factors)).map(Some)
        };
        let of_parts = |arena: &mut Arena, _, parts: Parts<Option<BigUint>>| {
            let factors = match parts {
                Parts::Pair(Some(left), Some(right)) => Some((left + right).max(1u8.into())),
                Parts::Power(Some(copy), times) => Some(copy * &*arena.exponent(times)),
                _ => None,
            };
            stored(arena, factors)
        };
        Ok(self.factors.value((arena, root), by_node, at_sight, of_parts)?.is_none())
    }

    /// The head of the trace, or what lies `beyond` it. What is no wall is its own head.
    pub(super) fn side(&mut self, arena: &mut Arena, root: Trace, beyond: bool) -> Result<Trace> {
        if !self.is_wall(arena, root)? {
            return Ok(if beyond { Trace::EMPTY } else { root });
        }
        let side = usize::from(beyond);
        depth_first(root, |wall| {
            if self.sides[side].contains_key(&wall) {
                return Ok(None);
            }
            let [before, inner, after] = self.inner_wall(arena, wall)?;
            let part = if inner.is_empty() { Some(&inner) } else { self.sides[side].get(&inner) };
            let Some(&part) = part else { return Ok(Some(inner)) };
            let whole = if beyond { arena.concat(part, after) } else { arena.concat(before, part) };
            self.sides[side].insert(wall, whole);
            arena.charge(1).map(|()| None)
        })?;
        Ok(self.sides[side][&root])
    }

    /// The first half or copy of a wall that is a wall too, between what precedes and what follows
    /// it. If there is none, what precedes is a wall: all of a pair, or the first copies of a power.
    fn inner_wall(&mut self, arena: &mut Arena, wall: Trace) -> Result<[Trace; 3]> {
        Ok(match arena.shape(wall) {
            Shape::Pair(left, right) if self.is_wall(arena, left)? => [Trace::EMPTY, left, right],
            Shape::Pair(left, right) if self.is_wall(arena, right)? => [left, right, Trace::EMPTY],
            Shape::Power(base, times) => {
                let factors = self.factors.get(by_node(arena, base)).expect("its power is a wall");
                let copies =
                    factors.as_ref().map_or(BigUint::ZERO, |f| &self.pattern_length / f) + 1u8;
                let others = &*arena.exponent(times) - &copies;
                let [front, back] = [arena.power(base, &copies)?, arena.power(base, &others)?];
                if factors.is_none() {
                    [Trace::EMPTY, base, back]
                } else {
                    [front, Trace::EMPTY, back]
                }
            }
            _ => [wall, Trace::EMPTY, Trace::EMPTY],
        })
    }
}
