//! Going round a closed path many times at once.

use super::reader::Effort;
use crate::Result;
use crate::element::reduce::product;
use crate::trace::{Arena, Shape, Trace};
use num_bigint::BigUint;
use num_integer::Integer;

/// Turns that are one node are counted by exact lengths, which cost a pass over the label. So they
/// are squared up to this many times the bits that other powers are.
const SQUARING_BITS: u64 = 4;

/// Follows a word, piece by piece, for as long as it goes round and round one closed path.
pub(super) struct Circling<'a> {
    arena: &'a mut Arena,
    effort: &'a mut Effort,
    /// What the word has before its first turn, until that is taken off.
    lead: Trace,
    /// The path's label, which is cyclically reduced, then its square, its fourth power and so on.
    squares: Vec<Trace>,
    /// The turns that have been laid out for the word to follow, and what it has left of them.
    laid: BigUint,
    ahead: Trace,
    /// Whether the latest of those turns were one of the squares.
    is_squared: bool,
}

/// The part of a word that stayed on a closed path.
pub(super) struct Turns {
    pub(super) count: BigUint,
    /// The label of the whole turns, and that of the unfinished one after them.
    pub(super) whole: Trace,
    pub(super) partial: Trace,
}

impl<'a> Circling<'a> {
    pub(super) fn round(
        arena: &'a mut Arena,
        effort: &'a mut Effort,
        [lead, label]: [Trace; 2],
    ) -> Self {
        let (squares, laid, ahead) = (vec![label], BigUint::ZERO, Trace::EMPTY);
        Self { arena, effort, lead, squares, laid, ahead, is_squared: false }
    }

    /// Returns the part of `piece` from where it leaves the path. The turns laid out grow at each
    /// try, so a long piece costs little if it soon leaves.
    pub(super) fn follow(&mut self, mut piece: Trace) -> Result<Trace> {
        if !self.lead.is_empty() && !piece.is_empty() {
            piece = product(self.arena, self.lead.inverse(), piece)?;
            self.lead = Trace::EMPTY;
        }
        while !piece.is_empty() {
            if self.ahead.is_empty() {
                self.lay(piece)?;
            }
            [piece, self.ahead] = self.effort.compare(self.arena, piece, self.ahead)?.rests;
            if !self.ahead.is_empty() {
                break;
            }
        }
        Ok(piece)
    }

    fn lay(&mut self, piece: Trace) -> Result<()> {
        let label = self.squares[0];
        let [wanted, turn] = [piece, label].map(|trace| self.arena.rough_length(trace).bits());
        let doublings = (wanted + 1).saturating_sub(turn).min(16 * self.laid.bits() + 2) as usize;
        let turns = BigUint::from(1u8) << doublings;
        let is_many = turns.bits() > SQUARING_BITS * self.arena.options().tuning.squaring_bits;
        self.is_squared = matches!(self.arena.shape(label), Shape::Pair(..)) && !is_many;
        self.ahead = match self.is_squared {
            false => self.arena.power(label, &turns)?,
            true => {
                for last in self.squares.len() - 1..doublings {
                    self.squares.push(self.arena.product(self.squares[last], self.squares[last])?);
                }
                self.squares[doublings]
            }
        };
        self.laid += turns;
        Ok(())
    }

    /// Counts the turns that were laid and not begun.
    pub(super) fn turns(mut self) -> Result<Turns> {
        let label = self.squares[0];
        let (unbegun, partial) = match self.arena.shape(label) {
            _ if self.ahead.is_empty() => (BigUint::ZERO, Trace::EMPTY),
            Shape::Run(letter, turn) => {
                let turn = self.arena.exponent(turn).into_owned();
                let (unbegun, rest) = self.run_length(self.ahead).div_rem(&turn);
                (unbegun, self.arena.run(letter, (&turn - rest) % turn))
            }
            _ => {
                let (unbegun, backwards) =
                    if self.is_squared { self.take_off_squares()? } else { self.divide()? };
                let read = self.effort.compare(self.arena, backwards, label.inverse())?.rests[1];
                (unbegun, if backwards.is_empty() { Trace::EMPTY } else { read.inverse() })
            }
        };
        let count = self.laid - unbegun - u8::from(!partial.is_empty());
        Ok(Turns { whole: self.arena.power(label, &count)?, count, partial })
    }

    fn run_length(&self, run: Trace) -> BigUint {
        let Shape::Run(_, times) = self.arena.shape(run) else { unreachable!("it has one letter") };
        self.arena.exponent(times).into_owned()
    }

    /// The number of whole turns ahead, and the inverse of what is left of the turn before them.
    fn take_off_squares(&mut self) -> Result<(BigUint, Trace)> {
        let (mut unbegun, mut backwards) = (BigUint::ZERO, self.ahead.inverse());
        for (bit, square) in self.squares.iter().enumerate().rev() {
            let common = self.effort.compare(self.arena, backwards, square.inverse())?;
            if let [rest, Trace::EMPTY] = common.rests {
                backwards = rest;
                unbegun.set_bit(bit as u64, true);
            }
        }
        Ok((unbegun, backwards))
    }

    /// The same, from exact lengths.
    fn divide(&mut self) -> Result<(BigUint, Trace)> {
        let unbegun = self.arena.length(self.ahead)? / self.arena.length(self.squares[0])?;
        let turns = self.arena.power(self.squares[0].inverse(), &unbegun)?;
        Ok((unbegun, self.effort.compare(self.arena, self.ahead.inverse(), turns)?.rests[0]))
    }
}
