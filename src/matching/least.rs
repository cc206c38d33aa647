//! The least occurrence of a pattern in several pieces.
//!
//! The shortest prefix of the text that holds an occurrence ends in a letter of the least one.
//! That fixes one piece, and the others are sought in what lies beside it.

use super::copies::halves;
use super::locate::locate;
use super::piece::Piece;
use super::tables::{Counter, PieceSet};
use crate::group::GeneratorSet;
use crate::group::ones;
use crate::trace::{Shape, Trace};
use crate::{Result, Symbol};
use num_bigint::BigUint;
use num_traits::{CheckedSub, One};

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
        let index = ones(wanted).find(has_last).expect("the last letter is in the occurrence");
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
        while !node.is_empty()
            && let Some([left, right]) = halves(self.arena, node)?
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
        loop {
            let (base, times, letter) = match self.arena.shape(node) {
                Shape::Run(letter, times) => (Trace::letter(letter), times, Some(letter)),
                Shape::Power(base, times) => (base, times, None),
                Shape::Pair(left, right) => {
                    let longer = self.arena.product(sides[0], left)?;
                    (node, sides) = match self.table(longer, wanted)?.occurs {
                        true => (left, [sides[0], self.arena.product(right, sides[1])?]),
                        false => (right, [longer, sides[1]]),
                    };
                    continue;
                }
            };
            let times = self.arena.exponent(times).into_owned();
            let needed = self.copies_needed([sides[0], node], (base, &times), wanted)?;
            let left = self.arena.power(base, &(times - &needed))?;
            // The search goes on in the last copy that is needed, unless that is a letter.
            let taken = self.arena.power(base, &(needed - u8::from(letter.is_none())))?;
            sides = [self.arena.product(sides[0], taken)?, self.arena.product(left, sides[1])?];
            match letter {
                Some(letter) => return Ok(Some((sides, letter))),
                None => node = base,
            }
        }
    }

    /// The fewest copies of a run or a power that complete an occurrence after `front`, which has
    /// none. All the copies do.
    fn copies_needed(
        &mut self,
        halves @ [front, _]: [Trace; 2],
        (base, times): (Trace, &BigUint),
        wanted: PieceSet,
    ) -> Result<BigUint> {
        let mut estimates = self.copies_of_long_piece(halves, base, wanted)?;
        // By the estimates, by doubling from there, and then by halving: `few` copies are too few.
        let (mut few, mut enough, mut stride) = (BigUint::ZERO, times.clone(), BigUint::one());
        while !(&enough - &few).is_one() {
            let trial = match estimates.pop() {
                Some(estimate) if few < estimate && estimate < enough => estimate,
                Some(_) => continue,
                None => {
                    let far = &few + &stride;
                    stride <<= 1;
                    far.min((&few + &enough) / 2u8)
                }
            };
            let copies = self.arena.power(base, &trial)?;
            let longer = self.arena.product(front, copies)?;
            *(if self.table(longer, wanted)?.occurs { &mut enough } else { &mut few }) = trial;
        }
        Ok(enough)
    }

    /// Many copies are needed only by a piece that holds them. For each occurrence of that piece
    /// that can be in the least placing, a number of copies that falls just short of it.
    fn copies_of_long_piece(
        &mut self,
        halves: [Trace; 2],
        base: Trace,
        wanted: PieceSet,
    ) -> Result<Vec<BigUint>> {
        let (generators, arena) = (self.arena.alphabet(base), &mut *self.arena);
        let holds_copy = |&piece: &usize| generators.within(self.pieces[piece].pattern.alphabet);
        let Some(index) = ones(wanted).find(holds_copy) else { return Ok(Vec::new()) };
        let piece = &mut self.pieces[index];
        let mut copies = vec![piece.fewest_copies(arena, base)?];
        if copies[0].bits() <= arena.options().tuning.squaring_bits {
            return Ok(Vec::new());
        }
        if !halves[0].is_empty() {
            let own = piece.across(arena, halves)?;
            let [before, copy] = [arena.measure(own.window[0])?, arena.measure(base)?];
            let generator = generators.least().expect("a base is not empty");
            let [before, copy] = [before, copy].map(|trace| arena.counts(trace).get(generator));
            copies.extend(own.progressions.iter().filter_map(|found| {
                let end = found.first.get(generator) + piece.pattern.counts.get(generator);
                Some(end.checked_sub(before)? / copy)
            }));
        }
        Ok(copies.iter().filter_map(|copies| copies.checked_sub(&BigUint::one())).collect())
    }
}
