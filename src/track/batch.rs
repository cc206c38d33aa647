//! Many folds for one pass.
//!
//! Stallings' folds need only the images as they stand. After some of them the map is q p, where p
//! is the folds, and the pass gives p q. If the map was h f h^-1, then p holds h^-1, and h cancels.

use super::editor::{Editor, Part};
use super::finished_inverse::FinishedInverse;
use super::graph::{Vertex, directions};
use super::legality::Turn;
use crate::element::reduce::{core, product};
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::Trace;
use crate::{Result, Symbol};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// A closed path is taken at a stroke if the length of its laps has this many more bits than one.
pub(super) const MANY_LAPS_BITS: u64 = 4;

/// A slide is watched for closed paths of about half this many edges, and then is taken at a stroke.
const MOST_WATCHED: usize = 8;

/// A batch with no lead ends at a slide whose edges number more than two to this power.
const LONG_SLIDE_BITS: u64 = 6;

/// What a batch came to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Batch {
    /// It made a long slide, such as undoes a power of a twist.
    Unwound,
    /// Nothing was left to fold.
    Complete,
    Partial,
}

/// The directions along which another may slide, by the first active edge of their images.
pub(super) struct Shorter {
    by_letter: FxHashMap<Symbol, Vec<Symbol>>,
    /// For each vertex, whether it is free.
    pub(super) is_free: Vec<bool>,
}

impl Shorter {
    pub(super) fn beginning_with(&self, letter: Option<Symbol>) -> &[Symbol] {
        letter.and_then(|letter| self.by_letter.get(&letter)).map_or(&[], Vec::as_slice)
    }
}

impl Editor<'_> {
    /// Makes up to `most` folds, the shortest edges first. It stops once it has unwound a twist.
    ///
    /// With a `lead`, that direction is folded whenever it can be, and other edges only once a fold
    /// has touched them. That clears the way for it, and leaves the rest of the map alone.
    pub(super) fn fold_many(
        &mut self,
        inverse: &mut FinishedInverse,
        lead: Option<Symbol>,
        mut most: u64,
    ) -> Result<Batch> {
        let mut touched = lead.map_or(!Alphabet::NONE, |_| Alphabet::NONE);
        while most > 0 && lead.is_none_or(|lead| self.graph.is_active(lead.index())) {
            let mut active = self.graph.active();
            active.sort_by_key(|&edge| self.arena.rough_length(self.words[edge]));
            let mut shorter =
                Shorter { by_letter: FxHashMap::default(), is_free: self.graph.free_vertices() };
            let mut found = None;
            for direction in active.iter().copied().flat_map(directions) {
                let Some(letter) = self.head(direction)?.letter else { break };
                let alike = shorter.by_letter.entry(letter).or_default();
                if found.is_none() || lead == Some(direction) {
                    let is_wanted = |other: &Symbol| {
                        lead == Some(direction)
                            || touched.contains(direction.index())
                            || touched.contains(other.index())
                    };
                    let others = Vec::from_iter(alike.iter().copied().filter(is_wanted));
                    found =
                        self.turn_with(inverse, direction, (&others, &shorter.is_free))?.or(found);
                }
                alike.push(direction);
            }
            let Some(turn) = found else { return Ok(Batch::Complete) };
            most -= 1;
            touched.insert(turn.directions[1].index());
            if !self.covers(turn)? {
                self.fold(turn, None)?;
            } else {
                // Among many folds, a slide of some tens of edges is nothing unusual.
                let bits = self.slide_on(inverse, turn, &shorter, &mut most)?;
                if bits > if lead.is_some() { 0 } else { LONG_SLIDE_BITS } {
                    return self.prune().map(|()| Batch::Unwound);
                }
            }
            self.contract_if_finished(turn.directions[0])?;
            self.prune()?;
            self.remove_new_bends()?;
            touched = touched | Alphabet::of(self.graph.active()) & !Alphabet::of(active);
        }
        Ok(Batch::Partial)
    }

    /// Removes the vertices of valence two that no old vertex has gone to. No image will end at one of
    /// these, so its two edges have the same weight.
    fn remove_new_bends(&mut self) -> Result<()> {
        loop {
            let is_bend = |star: &Vec<Symbol>| matches!(star[..], [d, e] if d.index() != e.index() && !self.is_old[self.graph.origin(d)]);
            let Some(star) = self.graph.free_stars().into_iter().find(is_bend) else {
                return Ok(());
            };
            self.contract(star[0])?;
        }
    }

    /// A turn from the direction to one of the `others` whose image is degenerate. Their images
    /// begin with the same active edge as its own.
    fn turn_with(
        &mut self,
        inverse: &mut FinishedInverse,
        direction: Symbol,
        (others, is_free): (&[Symbol], &[bool]),
    ) -> Result<Option<Turn>> {
        for &other in others.iter().filter(|&&other| other != direction) {
            let start = (self.graph.origin(direction), self.head(direction)?.stretch);
            if let Some(between) = self.way_to(inverse, start, other, is_free)? {
                return Ok(Some(Turn { directions: [direction, other], between }));
            }
        }
        Ok(None)
    }

    /// The path of finished edges from the vertex to the `other` direction, with which the image of
    /// that begins with this `stretch` of finished edges.
    pub(super) fn way_to(
        &mut self,
        inverse: &mut FinishedInverse,
        (vertex, stretch): (Vertex, Trace),
        other: Symbol,
        is_free: &[bool],
    ) -> Result<Option<Trace>> {
        let ends = [vertex, self.graph.origin(other)];
        let is_fixed = !is_free[ends[0]] && !is_free[ends[1]];
        if !is_fixed && ends[0] != ends[1] {
            return Ok(None);
        }
        let its = self.head(other)?.stretch;
        let gap = product(self.arena, stretch, its.inverse())?;
        if is_fixed {
            inverse.preimage(self, ends, gap).map(Some)
        } else {
            Ok(gap.is_empty().then_some(gap))
        }
    }

    /// The image of the way from the first direction of a turn to the end of the second.
    fn image_across(&mut self, turn: Turn) -> Result<Trace> {
        let (between, edge) = (self.image_of(turn.between)?, self.image(turn.directions[1]));
        product(self.arena, between, edge)
    }

    /// Whether the first direction can be folded along all of the second, which is of another edge.
    fn covers(&mut self, turn: Turn) -> Result<bool> {
        let ([own, other], way) = (turn.directions, self.image_across(turn)?);
        let [_, left] = self.arena.infimum(self.image(own), way)?.rests;
        Ok(own.index() != other.index() && self.is_finished(left)?)
    }

    /// Slides the first direction of a turn along `shorter` edges while it covers them, and returns
    /// the bits of the number of edges that it passed at a stroke. A closed path is sought as in Brent's search for a cycle.
    fn slide_on(
        &mut self,
        inverse: &mut FinishedInverse,
        mut turn: Turn,
        shorter: &Shorter,
        most: &mut u64,
    ) -> Result<u64> {
        let direction = turn.directions[0];
        let (mut path, mut image, mut start, mut patience) = (Vec::new(), Trace::EMPTY, None, 2);
        loop {
            let (place, other) = (self.graph.origin(direction), turn.directions[1]);
            if start == Some((place, other))
                && let Some(times) = self.laps_ahead(direction, image)?
            {
                return self.slide(direction, (path, times), place).map(|()| u64::MAX);
            }
            if patience > MOST_WATCHED {
                return self.slide_far(inverse, direction, shorter).map(|bits| bits.max(1));
            }
            if start.is_none() || path.len() > patience {
                (path, image, start, patience) =
                    (Vec::new(), Trace::EMPTY, Some((place, other)), 2 * patience);
            }
            let (step, more) =
                (vec![Part::Finished(turn.between), Part::Edge(other)], self.image_across(turn)?);
            image = product(self.arena, image, more)?;
            path.extend(&step);
            self.slide(direction, (step, 1u8.into()), self.graph.terminus(other))?;
            let alike = shorter.beginning_with(self.head(direction)?.letter);
            match self.turn_with(inverse, direction, (alike, &shorter.is_free))? {
                Some(next) if self.covers(next)? => (turn, *most) = (next, most.saturating_sub(1)),
                _ => return Ok(0),
            }
        }
    }

    /// How many times the image of the direction begins with that of a closed path, if they are many.
    fn laps_ahead(&mut self, direction: Symbol, closed: Trace) -> Result<Option<BigUint>> {
        let (image, period) = (self.image(direction), core(self.arena, closed)?);
        let shifted = product(self.arena, closed.inverse(), image)?;
        let periodic = self.arena.infimum(image, shifted)?.prefix;
        let periodic = self.arena.infimum(periodic, period.conjugator)?.rests[0];
        let [many, one] = [periodic, period.core].map(|word| self.arena.rough_length(word).bits());
        if period.core.is_empty() || many < one + MANY_LAPS_BITS {
            return Ok(None);
        }
        Ok(Some(self.arena.length(periodic)? / self.arena.length(period.core)?))
    }
}
