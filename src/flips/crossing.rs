//! How closed curves cross a path through the triangles. docs/curves.md has the argument.
//!
//! The path crosses each side in a *gap* between the strands of the curves. A gap's number is that of
//! the strands towards the side's tail, less that of the strands towards its head.

use super::coordinates::{Shears, Weights};
use super::effort::Effort;
use super::shorten::shorten;
use super::triangulation::{Side, Triangulation};
use crate::Result;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The gaps at one side from which a path to a later side crosses no strand.
#[derive(Clone)]
pub(crate) struct Passage {
    least: BigInt,
    most: BigInt,
    /// What the path adds to the gap.
    shift: BigInt,
}

impl Passage {
    /// The path that stays at one side.
    pub(crate) fn across(curves: &Weights, side: Side) -> Self {
        let most = curves.0[side / 2].clone();
        Self { least: -&most, most, shift: BigInt::ZERO }
    }

    /// The path that crosses a side, and then the `exit` of the triangle beyond.
    pub(crate) fn turn(surface: &Triangulation, curves: &Weights, [side, exit]: [Side; 2]) -> Self {
        let [weight, other] = [side, exit].map(|side| &curves.0[side / 2]);
        if exit == surface.next(side ^ 1) {
            let most = (curves.corner(surface, exit) << 1u8) - weight;
            Self { least: -weight, most, shift: weight - other }
        } else {
            let least = weight - (curves.corner(surface, side ^ 1) << 1u8);
            Self { least, most: weight.clone(), shift: other - weight }
        }
    }

    pub(crate) fn then(self, next: &Self) -> Self {
        let least = self.least.max(&next.least - &self.shift);
        Self {
            least,
            most: self.most.min(&next.most - &self.shift),
            shift: self.shift + &next.shift,
        }
    }

    pub(crate) fn reversed(self) -> Self {
        let Self { least, most, shift } = self;
        Self { least: -(most + &shift), most: -(least + &shift), shift }
    }

    /// A closed path, taken once or more.
    pub(crate) fn repeated(self, times: &BigInt) -> Self {
        let before = &self.shift * (times - 1u8);
        Self { shift: before, ..self.clone() }.then(&self)
    }

    /// Whether exactly one strand follows a closed path, and ends where it starts.
    pub(crate) fn is_one_curve(&self) -> bool {
        self.shift.is_zero() && &self.most - &self.least == 2.into()
    }
}

/// One closed curve, as the sides that it crosses in turn.
pub(crate) struct Lap(Vec<Side>);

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

    /// The passage of each of its turns, and that of them all.
    fn passages(&self, surface: &Triangulation, curves: &Weights) -> (Vec<Passage>, Passage) {
        let turns = self.0.iter().zip(self.0.iter().cycle().skip(1));
        let each = Vec::from_iter(turns.map(|(&a, &b)| Passage::turn(surface, curves, [a, b])));
        let all = each.iter().fold(Passage::across(curves, self.0[0]), Passage::then);
        (each, all)
    }

    /// How many whole laps a strand of the closed `curves` follows it for, on average, when it crosses
    /// it. It is positive if the strands drift towards the tails of the sides.
    pub(crate) fn winding(&self, surface: &Triangulation, curves: &Weights) -> BigInt {
        let (_, Passage { least, most, shift }) = self.passages(surface, curves);
        (most - least).max(BigInt::ZERO).checked_div(&-shift).unwrap_or_default()
    }

    /// The fewest points in which it meets the closed `curves`.
    ///
    /// The best path crosses a strand only when it must. A lap of it shifts the gap and clamps it,
    /// so the path closes up after one lap from the end that the shift points to.
    pub(crate) fn intersection(&self, surface: &Triangulation, curves: &Weights) -> BigInt {
        let (turns, all) = self.passages(surface, curves);
        let lap = |start: BigInt| {
            turns.iter().fold((start, BigInt::ZERO), |(gap, crossed), turn| {
                let allowed = (&gap).clamp(&turn.least, &turn.most);
                (allowed + &turn.shift, crossed + (allowed - &gap).abs())
            })
        };
        let whole = Passage::across(curves, self.0[0]);
        lap(lap(if all.shift.is_negative() { whole.least } else { whole.most }).0).1 >> 1u8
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
