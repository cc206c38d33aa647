//! Which turns are legal.
//!
//! A *turn* is two directions, with a path of finished edges from the start of the first to that of
//! the second. It is *degenerate* if they are one direction and the path is empty. The map takes
//! turns to turns, and a turn is *illegal* if some power makes it degenerate.

use super::editor::Editor;
use crate::element::quick_no::representations;
use crate::element::reduce::{product, product_of};
use crate::element::turns::{self, turns};
use crate::number::matrix::Matrix;
use crate::number::rough::RoughLength;
use crate::slp::Representation;
use crate::trace::{NodeValues, Trace};
use crate::{Result, Symbol};
use std::cmp::Reverse;

#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub(super) directions: [Symbol; 2],
    pub(super) between: Trace,
}

/// The last image of an illegal turn that is not degenerate. It can be folded.
#[derive(Clone, Copy)]
pub(super) struct Foldable {
    pub(super) turn: Turn,
    /// The powers of the map that lead to it.
    pub(super) depth: usize,
}

/// Which illegal turn is taken first: the commonest of all, or of those of least or greatest depth.
#[derive(Clone, Copy)]
pub(super) enum Preference {
    Commonest,
    Shallowest,
    Deepest,
}

impl Editor<'_> {
    /// The turns that the images of these edges take.
    pub(super) fn taken(&mut self, edges: &[usize]) -> Result<Vec<turns::Turn<RoughLength>>> {
        let images = self.images(edges);
        turns(self.arena, &mut self.heads, (&images, false))
    }

    /// The image of a turn. There is none if an image has only finished edges.
    pub(super) fn next_turn(&mut self, turn: Turn) -> Result<Option<Turn>> {
        let [one, other] = [self.head(turn.directions[0])?, self.head(turn.directions[1])?];
        let (Some(d), Some(e)) = (one.letter, other.letter) else { return Ok(None) };
        let parts = [one.stretch.inverse(), self.image_of(turn.between)?, other.stretch];
        Ok(Some(Turn { directions: [d, e], between: product_of(self.arena, &parts)? }))
    }

    /// The least power that takes the two directions to one, if any does. The map is injective on
    /// loops, so a turn that is not degenerate by then never is.
    fn merging_time(&mut self, mut directions: [Symbol; 2], edges: usize) -> Result<Option<usize>> {
        for time in 0..=2 * edges {
            if directions[0] == directions[1] {
                return Ok(Some(time));
            }
            let [d, e] = directions;
            let (Some(d), Some(e)) = (self.head(d)?.letter, self.head(e)?.letter) else { break };
            directions = [d, e];
        }
        Ok(None)
    }

    /// `None` if the turn is legal. Its stratum has this many `edges`.
    pub(super) fn foldable(&mut self, mut turn: Turn, edges: usize) -> Result<Option<Foldable>> {
        let Some(time @ 1..) = self.merging_time(turn.directions, edges)? else { return Ok(None) };
        let mut last = turn;
        for _ in 0..time {
            (last, turn) = (turn, self.next_turn(turn)?.expect("its directions have images"));
        }
        Ok(turn.between.is_empty().then_some(Foldable { turn: last, depth: time - 1 }))
    }

    /// An illegal turn among those that the images of a stratum take, with a node that takes it.
    ///
    /// Powers of the map make the paths between directions long. So they are first compared in
    /// matrices, where a difference proves a turn legal.
    pub(super) fn illegal(
        &mut self,
        stratum: &[usize],
        preference: Preference,
    ) -> Result<Option<(Foldable, Trace)>> {
        let mut suspects = Vec::new();
        for turn in self.taken(stratum)? {
            if let Some(time @ 1..) = self.merging_time(turn.directions, stratum.len())? {
                suspects.push((time, turn));
            }
        }
        suspects.sort_by_key(|(_, turn)| Reverse(turn.count));
        match preference {
            Preference::Commonest => {}
            Preference::Shallowest => suspects.sort_by_key(|&(time, _)| time),
            Preference::Deepest => suspects.sort_by_key(|&(time, _)| Reverse(time)),
        }
        let mut powers = Vec::new();
        for (time, turns::Turn { directions, stretches, node, .. }) in suspects {
            if self.finished_part(&mut powers, (stretches[0], directions[0]), time)?
                != self.finished_part(&mut powers, (stretches[1], directions[1]), time)?
            {
                continue;
            }
            let between = product(self.arena, stretches[0].inverse(), stretches[1])?;
            if let Some(foldable) = self.foldable(Turn { directions, between }, stratum.len())? {
                return Ok(Some((foldable, node)));
            }
        }
        Ok(None)
    }

    /// The matrix of the finished edges with which the image of a stretch and a direction begins,
    /// under this `power` of the map. `powers` gives the matrix of a word's image under each power.
    fn finished_part(
        &mut self,
        powers: &mut Vec<(Representation, NodeValues<Matrix>)>,
        (mut stretch, mut direction): (Trace, Symbol),
        power: usize,
    ) -> Result<Matrix> {
        let mut matrix = Matrix::ONE;
        for left in (0..=power).rev() {
            while powers.len() <= left && !stretch.is_empty() {
                let matrices = match powers.last_mut() {
                    None => representations(self.arena.group()).swap_remove(0),
                    Some((last, known)) => {
                        let mut images = vec![Matrix::ONE; self.words.len()];
                        for edge in self.finished.generators() {
                            images[edge] = self.arena.image_in((last, known), self.words[edge])?;
                        }
                        Representation::new(images)
                    }
                };
                powers.push((matrices, NodeValues::default()));
            }
            if !stretch.is_empty() {
                let (matrices, known) = &mut powers[left];
                matrix = matrix.times(self.arena.image_in((matrices, known), stretch)?);
            }
            let head = self.head(direction)?;
            (stretch, direction) = (head.stretch, head.letter.unwrap_or(direction));
        }
        Ok(matrix)
    }
}
