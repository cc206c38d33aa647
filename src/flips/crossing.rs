//! How any closed curves cross one that is short. docs/curves.md has the argument.
//!
//! A path beside the curves crosses each side in a *gap* between two of their strands, which is
//! numbered by the strands between it and the side's tail. In a triangle it must cross the strands
//! that do not turn with it, unless it is among those that do.

use super::coordinates::{Shears, Weights};
use super::effort::Effort;
use super::shorten::shorten;
use super::triangulation::{Side, Triangulation};
use crate::Result;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// One closed curve, as the sides that it crosses in turn.
pub(crate) struct Lap(Vec<Side>);

/// What a turn of a lap asks of the gap, as that would be numbered at the start of the lap.
enum Bound {
    AtLeast(BigInt),
    AtMost(BigInt),
}

impl Lap {
    /// The `weights` are those of one curve, and are small.
    pub(crate) fn of(surface: &Triangulation, weights: &Weights, effort: &Effort) -> Result<Self> {
        let edge = weights.0.iter().position(Signed::is_positive).expect("a curve crosses an edge");
        let (mut sides, mut side, mut strand) = (Vec::new(), 2 * edge, BigInt::ZERO);
        while sides.is_empty() || side != 2 * edge || !strand.is_zero() {
            effort.spend(1)?;
            sides.push(side);
            let (entry, rest) = (side ^ 1, &weights.0[side / 2] - &strand);
            if rest <= weights.corner(surface, entry) {
                side = surface.previous(entry);
                strand = &weights.0[side / 2] - rest;
            } else {
                side = surface.next(entry);
            }
        }
        Ok(Self(sides))
    }

    /// The bounds on a path that crosses none of the `curves`, and how far its gap moves in a lap.
    fn bounds(&self, surface: &Triangulation, curves: &Weights) -> (Vec<Bound>, BigInt) {
        let (mut bounds, mut shift) = (Vec::new(), BigInt::ZERO);
        for (&side, &exit) in self.0.iter().zip(self.0.iter().cycle().skip(1)) {
            if exit == surface.next(side ^ 1) {
                bounds.push(Bound::AtMost(curves.corner(surface, exit) - &shift));
            } else {
                let weight = &curves.0[side / 2];
                bounds.push(Bound::AtLeast(weight - curves.corner(surface, side ^ 1) - &shift));
                shift += &curves.0[exit / 2] - weight;
            }
        }
        (bounds, shift)
    }

    /// The fewest points in which it meets the closed `curves`.
    ///
    /// The best path crosses a strand only when it must. A lap of it moves the gap by a shift and
    /// then clamps it, so the path closes up after one lap from the gap that the shift points to.
    pub(crate) fn intersection(&self, surface: &Triangulation, curves: &Weights) -> BigInt {
        let (bounds, shift) = self.bounds(surface, curves);
        let lap = |mut gap: BigInt| {
            let mut crossed = BigInt::ZERO;
            for bound in &bounds {
                let allowed = match bound {
                    Bound::AtLeast(least) => least.max(&gap),
                    Bound::AtMost(most) => most.min(&gap),
                };
                crossed += (allowed - &gap).abs();
                gap = allowed.clone();
            }
            (gap + &shift, crossed)
        };
        let last = curves.0[self.0[0] / 2].clone();
        lap(lap(if shift.is_negative() { BigInt::ZERO } else { last }).0).1
    }
}

/// The geometric intersection number of one closed `curve` with any `others`.
pub(crate) fn intersection(
    surface: &Triangulation,
    curve: Weights,
    others: Shears,
    effort: &Effort,
) -> Result<BigInt> {
    let short = shorten(surface, curve, &BigInt::ZERO, effort)?;
    let others = short.path.carry(others, effort)?.weights(&short.surface);
    Ok(Lap::of(&short.surface, &short.weights, effort)?.intersection(&short.surface, &others))
}
