//! Sequences of flips, and how they carry coordinates from one triangulation to another.

use super::effort::Effort;
use super::triangulation::{Flip, Side};
use crate::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};
use std::sync::Arc;

/// Fewer rounds than this are taken one by one, which costs less than looking for a pattern.
const FEWEST_SKIPPED: u64 = 16;

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Flip(Flip),
    /// These sides change names, and so do their reverses. They may be the sides of one edge.
    Swap(u16, u16),
    /// A path that ends at the triangulation where it starts, or its inverse.
    Loop {
        power: Arc<Power>,
        inverted: bool,
    },
}

/// A closed path, taken some number of times. Each time is a *round*.
#[derive(Debug)]
pub(crate) struct Power {
    pub(super) base: Path,
    pub(super) rounds: BigUint,
}

impl Step {
    pub(crate) fn power(base: Path, rounds: BigUint) -> Self {
        Self::Loop { power: Arc::new(Power { base, rounds }), inverted: false }
    }

    #[inline]
    pub(crate) fn inverse_if(self, invert: bool) -> Self {
        match self {
            Self::Flip(flip) if invert => Self::Flip(flip.inverse()),
            Self::Loop { power, inverted } => Self::Loop { power, inverted: inverted != invert },
            step => step,
        }
    }
}

/// Steps, of which the first is taken first. A closed path is a mapping class: the one that takes
/// the last triangulation to the first, name by name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Path(pub(crate) Vec<Step>);

/// A step as a walk along a path meets it.
pub(super) enum Met<'a> {
    Flip(Flip),
    Swap(Side, Side),
    Loop(Walk<'a>, &'a BigUint),
}

/// A path or its inverse.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    path: &'a Path,
    inverted: bool,
}

impl<'a> Walk<'a> {
    #[inline]
    pub(super) fn steps(self) -> impl Iterator<Item = Met<'a>> {
        let (steps, backwards) = (&self.path.0, self.inverted);
        (0..steps.len()).map(move |k| {
            match &steps[if backwards { steps.len() - 1 - k } else { k }] {
                Step::Flip(flip) => Met::Flip(if backwards { flip.inverse() } else { *flip }),
                &Step::Swap(one, other) => Met::Swap(one.into(), other.into()),
                Step::Loop { power, inverted } => Met::Loop(
                    Self { path: &power.base, inverted: *inverted != backwards },
                    &power.rounds,
                ),
            }
        })
    }

    /// Carries `x` along, and notes every choice among linear maps in the `cell`.
    pub(super) fn carry<C: Coordinates>(
        self,
        x: &mut C,
        mut cell: Option<&mut Cell>,
        effort: &Effort,
    ) -> Result<()> {
        for step in self.steps() {
            effort.spend(1)?;
            match step {
                Met::Flip(flip) => {
                    let case = x.flip(flip);
                    cell.iter_mut().for_each(|cell| cell.push(case));
                }
                Met::Swap(one, other) => x.numbers_mut().swap(one / 2, other / 2),
                Met::Loop(base, rounds) => match rounds.to_u64() {
                    Some(few @ ..FEWEST_SKIPPED) => {
                        (0..few).try_for_each(|_| base.carry(x, cell.as_deref_mut(), effort))?;
                    }
                    _ => base.in_runs(x, rounds, effort, |_, run| {
                        cell.iter_mut().for_each(|cell| run.note_in(cell));
                        Ok(())
                    })?,
                },
            }
        }
        Ok(())
    }

    fn move_tails(self, tails: &mut Vec<usize>, effort: &Effort) -> Result<()> {
        for step in self.steps() {
            effort.spend(1)?;
            match step {
                Met::Flip(flip) => {
                    let ([_, new], [_, b, _, d]) = (flip.diagonals(), flip.sides());
                    (tails[new], tails[new ^ 1]) = (tails[b], tails[d]);
                }
                Met::Swap(one, other) => swap_sides(tails, one, other),
                Met::Loop(base, rounds) => {
                    let round = |tails: &mut Vec<usize>| base.move_tails(tails, effort);
                    if let Some(period) = until_return(tails, rounds, round)? {
                        (0..remainder(rounds, period)).try_for_each(|_| round(tails))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Carries `x` through some `rounds`, and shows `visit` each run with the coordinates before it.
    ///
    /// Under a twist the coordinates soon move in a straight line. Under a root of a twist they do
    /// so every few rounds, and so the stride is lengthened until they do.
    pub(super) fn in_runs<C: Coordinates>(
        self,
        x: &mut C,
        rounds: &BigUint,
        effort: &Effort,
        mut visit: impl FnMut(C, Run) -> Result<()>,
    ) -> Result<()> {
        let (mut left, mut stride) = (rounds.clone(), 1u64);
        while !left.is_zero() {
            stride = left.to_u64().map_or(stride, |left| left.min(stride));
            let start = x.clone();
            let run = self.run(x, stride, |_| &left / stride, effort)?;
            left -= &run.strides * stride;
            stride += u64::from(run.strides.is_one());
            visit(start, run)?;
        }
        Ok(())
    }

    /// Takes one stride of some rounds, and then as many more as move `x` by the same vector in the
    /// same cell. Given that vector, `most` bounds their number.
    ///
    /// A cell is convex and the map is linear on it. So if the first stride and the last agree, all
    /// those between them do.
    pub(super) fn run<C: Coordinates>(
        self,
        x: &mut C,
        stride: u64,
        most: impl FnOnce(&[BigInt]) -> BigUint,
        effort: &Effort,
    ) -> Result<Run> {
        let image = |mut x: C| {
            let mut cell = Cell::new();
            effort.spend(x.numbers().len())?;
            (0..stride).try_for_each(|_| self.carry(&mut x, Some(&mut cell), effort))?;
            Ok((x, cell))
        };
        let (next, cell) = image(x.clone())?;
        let motion = Vec::from_iter(next.numbers().iter().zip(x.numbers()).map(|(a, b)| a - b));
        let after = |strides: &BigUint| {
            let (mut moved, strides) = (x.clone(), BigInt::from(strides.clone()));
            moved.numbers_mut().iter_mut().zip(&motion).for_each(|(x, d)| *x += d * &strides);
            moved
        };
        let holds = |strides: &BigUint| -> Result<bool> {
            let (last, last_cell) = image(after(&(strides - 1u8)))?;
            Ok(last_cell == cell && last.numbers() == after(strides).numbers())
        };
        let (mut low, mut high) = (BigUint::one(), most(&motion));
        // Numbers that are still multiplied do not move in a line, and a test would double the work.
        if high > low && next.bits() <= x.bits() + 1 && holds(&2u8.into())? {
            if holds(&high)? {
                low = high.clone();
            }
            while &low + 1u8 < high {
                let middle = match high.bits() - low.bits() {
                    0..=2 => (&low + &high) >> 1,
                    gap => &low << (gap / 2),
                };
                (low, high) = if holds(&middle)? { (middle, high) } else { (low, middle) };
            }
        }
        *x = if low.is_one() { next } else { after(&low) };
        Ok(Run { stride, strides: low, cell })
    }
}

/// The cases that the flips of a path met. Coordinates with the same cases form a convex set.
pub(super) type Cell = Vec<u32>;

/// Strides of equally many rounds, each of which meets the same cases.
pub(super) struct Run {
    pub(super) stride: u64,
    pub(super) strides: BigUint,
    cell: Cell,
}

impl Run {
    fn note_in(&self, cell: &mut Cell) {
        for number in [&self.stride.into(), &self.strides] {
            cell.push(number.iter_u32_digits().len() as u32);
            cell.extend(number.iter_u32_digits());
        }
        cell.extend(&self.cell);
    }
}

/// An integer for each edge, which a flip changes by one of a few linear maps.
pub(crate) trait Coordinates: Clone {
    fn numbers(&self) -> &[BigInt];
    fn numbers_mut(&mut self) -> &mut [BigInt];

    /// Returns the case. The inputs of one case form a convex set, on which the flip is linear.
    fn flip(&mut self, flip: Flip) -> u32;

    /// The size of the greatest number.
    fn bits(&self) -> u64 {
        self.numbers().iter().map(BigInt::bits).max().unwrap_or(0)
    }
}

impl Path {
    pub(super) fn walk(&self) -> Walk<'_> {
        Walk { path: self, inverted: false }
    }

    /// The coordinates at its end, given those at its start.
    pub(crate) fn carry<C: Coordinates>(&self, mut x: C, effort: &Effort) -> Result<C> {
        self.walk().carry(&mut x, None, effort).map(|()| x)
    }

    /// The puncture at the tail of each side at its end, given those at its start.
    pub(crate) fn punctures_after(
        &self,
        mut tails: Vec<usize>,
        effort: &Effort,
    ) -> Result<Vec<usize>> {
        self.walk().move_tails(&mut tails, effort).map(|()| tails)
    }

    /// Adds a step, or drops the last one if they are one loop and its inverse.
    pub(crate) fn push_or_cancel(&mut self, step: Step) {
        match (self.0.last(), &step) {
            (Some(Step::Loop { power: last, inverted: was }), Step::Loop { power, inverted })
                if Arc::ptr_eq(last, power) && was != inverted =>
            {
                drop(self.0.pop())
            }
            _ => self.0.push(step),
        }
    }

    pub(crate) fn inverse(&self) -> Self {
        Self(self.0.iter().rev().map(|step| step.clone().inverse_if(true)).collect())
    }

    /// Adds the swaps after which each side has the name that `names` gives it.
    pub(crate) fn rename(&mut self, mut names: Vec<Side>) {
        for side in (0..names.len()).step_by(2) {
            while names[side] != side {
                let other = names[side];
                self.0.push(Step::Swap(side as u16, other as u16));
                swap_sides(&mut names, side, other);
            }
        }
    }
}

/// Does a [`Step::Swap`] to a table with an entry for each side.
pub(crate) fn swap_sides<T>(table: &mut [T], one: Side, other: Side) {
    table.swap(one, other);
    if one / 2 != other / 2 {
        table.swap(one ^ 1, other ^ 1);
    }
}

/// Takes the `rounds` of a permutation of a finite set, until the `state` is back at its start.
/// Returns how many that took, or `None` if they ran out first.
pub(super) fn until_return<S: Clone + PartialEq>(
    state: &mut S,
    rounds: &BigUint,
    mut round: impl FnMut(&mut S) -> Result<()>,
) -> Result<Option<u64>> {
    let start = state.clone();
    for taken in 1..=rounds.to_u64().unwrap_or(u64::MAX) {
        round(state)?;
        if *state == start {
            return Ok(Some(taken));
        }
    }
    Ok(None)
}

/// What is left of the `rounds` after whole periods.
pub(super) fn remainder(rounds: &BigUint, period: u64) -> u64 {
    (rounds % period).to_u64().expect("it is below the period")
}
