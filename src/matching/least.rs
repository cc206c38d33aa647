//! The least occurrence of a pattern in several pieces.
//!
//! The shortest prefix of the text that holds an occurrence ends in a letter of the least one.
//! That fixes one piece, and the others are sought in what lies beside it.

use super::locate::locate;
use super::piece::Piece;
use super::shape::{Shape, shape};
use super::tables::{Counter, PieceSet, members};
use crate::trace::Trace;
use crate::{Result, Symbol};
use num_bigint::BigUint;
use num_traits::One;

impl Counter<'_> {
    /// The shortest `before` with text = before pattern after, and `after`. The pattern is the
    /// product of the `wanted` pieces.
    pub(super) fn least(&mut self, text: Trace, wanted: PieceSet) -> Result<Option<[Trace; 2]>> {
        if wanted.is_power_of_two() {
            return locate(self.arena, &mut self.pieces[wanted.trailing_zeros() as usize], text);
        }
        let Some(([prefix, rest], last)) = self.shortest_prefix(text, wanted)? else {
            return Ok(None);
        };
        let has_last = |&piece: &usize| self.pieces[piece].pattern.alphabet.contains(last.index());
        let index = members(wanted).find(has_last).expect("the last letter is in the occurrence");
        let (piece, alphabet) = (self.pieces[index].pattern.trace, self.arena.alphabet(prefix));
        let mut backwards = Piece::new(self.arena, piece.inverse(), alphabet)?;
        let [behind, front] =
            locate(self.arena, &mut backwards, prefix.inverse())?.expect("the piece occurs");
        let (link, back) = (self.arena.link(piece), self.arena.concat(behind.inverse(), rest));
        let (left, before) = self.arena.split(front, link)?;
        let (right, after) = self.arena.split(back, link)?;
        let beside = self.arena.concat(left.inverse(), right);
        let inner = self.least(beside, wanted & !(1 << index))?.expect("the others fit");
        Ok(Some([
            self.arena.product(before.inverse(), inner[0])?,
            self.arena.product(inner[1], after)?,
        ]))
    }

    /// A prefix that holds an occurrence and needs its last letter for that, the rest, and the letter.
    fn shortest_prefix(
        &mut self,
        text: Trace,
        wanted: PieceSet,
    ) -> Result<Option<([Trace; 2], Symbol)>> {
        // From the bottom of the left edge upwards, so that an early occurrence costs few tables.
        let (mut node, mut edge) = (text, Vec::new());
        while let Some(Shape::Pair(left, right)) =
            (!node.is_empty()).then(|| shape(self.arena, node))
        {
            edge.push((node, right));
            node = left;
        }
        while !self.table(node, wanted)?.occurs {
            let Some((parent, _)) = edge.pop() else { return Ok(None) };
            node = parent;
        }
        let mut sides = [Trace::EMPTY; 2];
        for (_, right) in edge {
            sides[1] = self.arena.product(right, sides[1])?;
        }
        let (letter, length) = loop {
            match shape(self.arena, node) {
                Shape::Run(letter, times) => {
                    break (letter, self.arena.exponent(times).into_owned());
                }
                Shape::Pair(left, right) => {
                    let longer = self.arena.product(sides[0], left)?;
                    (node, sides) = match self.table(longer, wanted)?.occurs {
                        true => (left, [sides[0], self.arena.product(right, sides[1])?]),
                        false => (right, [longer, sides[1]]),
                    };
                }
            }
        };
        // By doubling and then by halving: `few` letters of the run are too few.
        let (mut few, mut enough) = (BigUint::ZERO, length.clone());
        while !(&enough - &few).is_one() {
            let trial: BigUint = ((&few + &enough) / 2u8).min(&few * 2u8 + 1u8);
            let run = self.arena.run(letter, trial.clone());
            let longer = self.arena.product(sides[0], run)?;
            *(if self.table(longer, wanted)?.occurs { &mut enough } else { &mut few }) = trial;
        }
        let [left, taken] = [length - &enough, enough].map(|times| self.arena.run(letter, times));
        Ok(Some((
            [self.arena.product(sides[0], taken)?, self.arena.product(left, sides[1])?],
            letter,
        )))
    }
}
