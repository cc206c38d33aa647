//! Folding two directions whose images begin alike.

use super::editor::{Editor, Part};
use super::graph::Vertex;
use super::legality::Turn;
use crate::trace::{Shape, Trace};
use crate::{Result, Symbol};

impl Editor<'_> {
    /// Folds a turn whose image is degenerate, as far as the images agree, but short of a `marked`
    /// vertex. Returns false if there was no room for that, and an edge was divided instead.
    pub(super) fn fold(
        &mut self,
        Turn { directions: [d, e], between }: Turn,
        marked: Option<Vertex>,
    ) -> Result<bool> {
        if !between.is_empty() {
            self.slide(
                e,
                (vec![Part::Finished(between.inverse())], 1u8.into()),
                self.graph.origin(d),
            )?;
        }
        let common = self.arena.infimum(self.image(d), self.image(e))?;
        let mut prefix = common.prefix;
        for (direction, rest) in [d, e].into_iter().zip(common.rests) {
            if Some(self.graph.terminus(direction)) == marked && self.is_finished(rest)? {
                let rest;
                [prefix, rest] = self.first_step(common.prefix)?;
                if self.is_finished(rest)? {
                    return self.lengthen(direction).map(|()| false);
                }
            }
        }
        self.split_off(&[d, e], prefix)?;
        [d, e].into_iter().try_for_each(|direction| self.contract_if_finished(direction))?;
        Ok(true)
    }

    /// Contracts the edge if its image has only finished edges, and it can be. Its start is tried first.
    pub(super) fn contract_if_finished(&mut self, direction: Symbol) -> Result<()> {
        if self.graph.is_active(direction.index()) && self.is_finished(self.image(direction))? {
            let is_free = self.graph.free_vertices()[self.graph.origin(direction)];
            if let Some(other) = self.graph.contractible(direction.index()) {
                self.contract(if is_free { direction } else { other })?;
            }
        }
        Ok(())
    }

    /// The image of the direction has one active edge. This divides the first edge along its orbit
    /// that has more, which brings that one step nearer.
    fn lengthen(&mut self, mut direction: Symbol) -> Result<()> {
        loop {
            self.arena.check()?;
            let [prefix, rest] = self.first_step(self.image(direction))?;
            if !self.is_finished(rest)? {
                return self.split_off(&[direction], prefix).map(|_| ());
            }
            direction = self.head(direction)?.letter.expect("the stratum is irreducible");
        }
    }

    /// Divides an active edge at a point that goes to the turn that `node` takes, and returns that point.
    pub(super) fn divide_at(&mut self, node: Trace) -> Result<Vertex> {
        let active = self.graph.active();
        let listing = self.arena.listing(&self.images(&active));
        let mut holds = Vec::with_capacity(listing.len());
        for other in listing.nodes() {
            let is_below = self.arena.shape(other).parts().any(|part| holds[listing.place(part)]);
            holds.push(is_below || other.index() == node.index());
        }
        let holds = |word: Trace| holds[listing.place(word)];
        let edge =
            active.into_iter().find(|&edge| holds(self.words[edge])).expect("the turn is taken");
        let (mut word, mut passed) = (self.words[edge], Vec::new());
        let front = loop {
            word = match self.arena.shape(word) {
                Shape::Run(letter, _) => break Trace::letter(letter),
                Shape::Pair(left, _) | Shape::Power(left, _) if word.index() == node.index() => {
                    break left;
                }
                Shape::Power(base, _) => base,
                Shape::Pair(left, _) if holds(left) => left,
                Shape::Pair(left, right) => {
                    passed.push(left);
                    right
                }
            };
        };
        let prefix = passed
            .into_iter()
            .rev()
            .try_fold(front, |prefix, left| self.arena.product(left, prefix))?;
        self.split_off(&[Symbol::new(edge)], prefix)
    }
}
