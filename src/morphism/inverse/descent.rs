//! Shortening a map's images by composing it with moves.

use super::syllables::{Arithmetic, Syllables, WordEnd};
use crate::morphism::compose::Composer;
use crate::morphism::factor::Move;
use crate::{Document, Group, Options, Result, Symbol};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

/// How often the search may go on without getting shorter.
const PATIENCE: usize = 40;

/// The images of f∘m, where m is the product of the moves made so far.
pub(super) struct Descent<'a> {
    group: &'a std::sync::Arc<Group>,
    arithmetic: Arithmetic<'a>,
    words: Vec<Syllables>,
    made: Composer<'a>,
}

impl<'a> Descent<'a> {
    /// Starts from the reduced `images` of f.
    pub(super) fn new(
        group: &'a std::sync::Arc<Group>,
        images: &Document,
        limits: &'a Options,
    ) -> Result<Self> {
        let mut arithmetic = Arithmetic::new(group, limits);
        Ok(Self {
            group,
            words: arithmetic.expand(images)?,
            arithmetic,
            made: Composer::new(group),
        })
    }

    /// Goes on until the images are letters, or no move helps.
    pub(super) fn run(&mut self) -> Result<()> {
        self.eliminate()?;
        let (mut shortest, mut patience) = (self.total_length(), PATIENCE);
        while !self.met_identity() && self.words.iter().any(|word| word.letter().is_none()) {
            if self.sweep(Self::shorten)? {
                continue;
            }
            if self.total_length() < shortest {
                (shortest, patience) = (self.total_length(), PATIENCE);
            }
            if patience == 0 || !self.sweep(Self::break_tie)? {
                break;
            }
            patience -= 1;
        }
        Ok(())
    }

    /// Whether an image has become trivial, which no automorphism allows.
    pub(super) fn met_identity(&self) -> bool {
        self.words.iter().any(|word| word.runs.is_empty())
    }

    /// The inverse m∘s^-1, if f∘m is a permutation s of the letters.
    pub(super) fn candidate(&mut self) -> Result<Option<Composer<'a>>> {
        self.made.settle()?;
        let mut images = vec![None; self.words.len()];
        for (word, &made) in self.words.iter().zip(&self.made.images) {
            let Some(letter) = word.letter() else { return Ok(None) };
            images[letter.index()] = Some(made.inverse_if(letter.is_inverse()));
        }
        let mut inverse = std::mem::replace(&mut self.made, Composer::new(self.group));
        Ok(images.into_iter().collect::<Option<_>>().map(|images| {
            inverse.images = images;
            inverse
        }))
    }

    fn total_length(&self) -> BigUint {
        self.words.iter().map(|word| &word.length).sum()
    }

    /// Tries each move that could help. Returns whether any was made.
    fn sweep(&mut self, attempt: fn(&mut Self, Move) -> Result<bool>) -> Result<bool> {
        self.arithmetic.spend((self.words.len() as u64).pow(2) / 4)?;
        let is_long = self.words.iter().map(|word| word.letter().is_none()).collect();
        candidate_moves(self.group, is_long).try_fold(false, |progress, step| {
            self.arithmetic.spend(1)?;
            Ok(attempt(self, step)? || progress)
        })
    }

    /// Makes the best power of `step`, if that shortens the images. Doubling the power and then
    /// halving it finds it in time linear in its digits.
    fn shorten(&mut self, step: Move) -> Result<bool> {
        let by = multiplier(step).index();
        // A product is shorter than w only if the other factor is shorter than twice w.
        if let Move::Right { moved, .. } | Move::Left { moved, .. } = step
            && self.words[by].length >= &self.words[usize::from(moved)].length * 2u8
        {
            return Ok(false);
        }
        let (mut powers, mut times) = (vec![self.words[by].clone()], BigUint::ZERO);
        while self.apply_if_shorter(step, &powers[powers.len() - 1])? {
            times += BigUint::one() << (powers.len() - 1);
            powers.push(self.arithmetic.square(&powers[powers.len() - 1])?);
        }
        for (bit, power) in powers.iter().enumerate().rev().skip(1) {
            if self.apply_if_shorter(step, power)? {
                times += BigUint::one() << bit;
            }
        }
        let made = !times.is_zero();
        if made {
            self.made.step(step, Some(times))?;
        }
        Ok(made)
    }

    /// Works in place and undoes a failure, so that a short factor costs little on a long word.
    fn apply_if_shorter(&mut self, step: Move, power: &Syllables) -> Result<bool> {
        let (before, after) = self.apply(step, power)?;
        if after >= before {
            self.apply(step.inverse_if(true), power)?;
        }
        Ok(after < before)
    }

    /// Makes `step` with `power` for the image of its multiplier. Returns the length of the words
    /// that it changes, before and after.
    fn apply(&mut self, step: Move, power: &Syllables) -> Result<(BigUint, BigUint)> {
        let inverted = multiplier(step).is_inverse();
        let (members, sides): (&[usize], &[(WordEnd, bool)]) = match step {
            Move::Right { moved, .. } => (&[moved.into()], &[(WordEnd::Right, inverted)]),
            Move::Left { moved, .. } => (&[moved.into()], &[(WordEnd::Left, inverted)]),
            Move::Conjugate { component, by } => (
                &self.group.components(by.index())[usize::from(component)],
                &[(WordEnd::Left, inverted), (WordEnd::Right, !inverted)],
            ),
            Move::Invert { .. } | Move::Twist(_) => {
                unreachable!("only moves that shorten are tried")
            }
        };
        let (mut before, mut after) = (BigUint::ZERO, BigUint::ZERO);
        for &g in members {
            before += &self.words[g].length;
            for &(side, inverted) in sides {
                self.arithmetic.multiply(&mut self.words[g], side, power, inverted)?;
            }
            after += &self.words[g].length;
        }
        Ok((before, after))
    }

    /// Makes a transvection that keeps the length, if it comes earlier in Nielsen's order.
    fn break_tie(&mut self, step: Move) -> Result<bool> {
        let (Move::Right { moved, by } | Move::Left { moved, by }) = step else { return Ok(false) };
        let (old, power) = (self.words[usize::from(moved)].clone(), self.words[by.index()].clone());
        self.arithmetic.spend(old.runs.len() as u64)?;
        let (before, after) = self.apply(step, &power)?;
        let word = &mut self.words[usize::from(moved)];
        if before == after && word.halves() < old.halves() {
            self.made.step(step, None)?;
            return Ok(true);
        }
        *word = old;
        Ok(false)
    }

    /// Generators with one star span a free abelian group, on which lengths alone can get stuck.
    /// This brings their exponent sums to reduced echelon form, taking first the generators with
    /// fewest neighbours: those are the ones that the class is mapped onto.
    fn eliminate(&mut self) -> Result<()> {
        let (group, rank) = (self.group, self.group.rank());
        let mut columns: Vec<usize> = (0..rank).collect();
        columns.sort_by_cached_key(|&g| (0..rank).filter(|&h| group.adjacent(g, h)).count());
        for mut rows in group.equal_stars() {
            let mut placed = 0;
            for &column in &columns {
                if placed < rows.len() && self.clear_column(&mut rows, placed, column)? {
                    placed += 1;
                }
            }
        }
        Ok(())
    }

    /// Euclid's algorithm on one column of `rows[placed..]`. If it is not all zero, the pivot ends
    /// at `placed`, and the rows above are reduced by it.
    fn clear_column(&mut self, rows: &mut [usize], placed: usize, column: usize) -> Result<bool> {
        loop {
            let mut sums = Vec::new();
            for runs in rows.iter().map(|&row| &self.words[row].runs) {
                self.arithmetic.spend(runs.len() as u64)?;
                sums.push(
                    runs.iter().filter(|run| run.0 == column).map(|run| &run.1).sum::<BigInt>(),
                );
            }
            let nonzero = || (placed..rows.len()).filter(|&k| !sums[k].is_zero());
            let Some(pivot) = nonzero().min_by_key(|&k| sums[k].magnitude()) else {
                return Ok(false);
            };
            let is_last = nonzero().count() == 1;
            for k in (if is_last { 0 } else { placed }..rows.len()).filter(|&k| k != pivot) {
                let quotient = &sums[k] / &sums[pivot];
                let by = Symbol::new(rows[pivot]).inverse_if(quotient.is_positive());
                self.force(Move::Right { moved: rows[k] as u16, by }, quotient.into_parts().1)?;
            }
            if is_last {
                rows.swap(placed, pivot);
                return Ok(true);
            }
        }
    }

    fn force(&mut self, step: Move, times: BigUint) -> Result<()> {
        if times.is_zero() {
            return Ok(());
        }
        let mut power = self.words[multiplier(step).index()].clone();
        for bit in 0..times.bits() {
            if bit > 0 {
                power = self.arithmetic.square(&power)?;
            }
            if times.bit(bit) {
                self.apply(step, &power)?;
            }
        }
        self.made.step(step, Some(times))
    }
}

fn multiplier(step: Move) -> Symbol {
    match step {
        Move::Right { by, .. } | Move::Left { by, .. } | Move::Conjugate { by, .. } => by,
        Move::Invert { .. } | Move::Twist(_) => unreachable!("only moves that shorten are tried"),
    }
}

/// Every transvection and partial conjugation that changes a generator marked in `is_long`.
fn candidate_moves(group: &Group, is_long: Vec<bool>) -> impl Iterator<Item = Move> {
    let letters = (0..group.rank()).flat_map(|g| [Symbol::new(g), Symbol::new(g).inverse()]);
    letters.flat_map(move |by| {
        let (x, mut moves) = (by.index(), Vec::new());
        for g in (0..group.rank()).filter(|&g| is_long[g] && g != x) {
            if group.obstacle(g, x).is_none() {
                let moved = g as u16;
                moves.extend([Move::Right { moved, by }, Move::Left { moved, by }]);
            }
        }
        // Conjugating one generator is two transvections.
        for (component, members) in (0..).zip(group.components(x)) {
            if members.len() > 1 && members.iter().any(|&g| is_long[g]) {
                moves.push(Move::Conjugate { component, by });
            }
        }
        moves
    })
}
