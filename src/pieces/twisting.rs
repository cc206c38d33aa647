//! How much a class twists about the curves that it keeps.

use crate::flips::coordinates::{Shears, Weights};
use crate::flips::crossing::Lap;
use crate::flips::effort::Effort;
use crate::splitting::class::Class;
use crate::{Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Under this many returns, the laps that a curve gains are within [`MOST_ERROR`] of what the twisting
/// number gives. That is less than half a lap for each return.
const RETURNS: usize = 20;
const MOST_ERROR: usize = 8;

/// The laps that the strands of a curve gain about each of the `curves`, which are short, under
/// [`RETURNS`] times its `periods` of the class.
pub(crate) fn laps_gained(
    class: &Class,
    curves: &[Shears],
    periods: &[usize],
    effort: &Effort,
) -> Result<Vec<BigInt>> {
    let surface = &class.surface;
    let lap = |curve: &Shears| Lap::of(surface, &curve.weights(surface), effort);
    let laps = curves.iter().map(lap).collect::<Result<Vec<_>>>()?;
    let arbitrary = |seed: usize| {
        let weight =
            |edge: usize| 2 * (256 + FxBuildHasher.hash_one((seed, edge)).wrapping_pow(3) % 251);
        Weights((0..surface.edges()).map(|edge| weight(edge).into()).collect())
    };
    let crosses =
        |probe: &Weights| laps.iter().all(|lap| !lap.intersection(surface, probe).is_zero());
    let probe = (0..).map(arbitrary).find(crosses).expect("most curves cross them all");
    let mut gained = vec![BigInt::ZERO; curves.len()];
    // Going half the way in each direction keeps the numbers half as long.
    for (path, sign) in [(&class.path, 1), (&class.path.inverse(), -1)] {
        let mut image = probe.shears(surface);
        for period in 1..=periods.iter().copied().max().unwrap_or(0) {
            effort.allow((RETURNS * path.0.len()) as u64);
            image = (0..RETURNS / 2).try_fold(image, |image, _| path.carry(image, effort))?;
            let weights = image.weights(surface);
            for curve in (0..curves.len()).filter(|&curve| periods[curve] == period) {
                gained[curve] += laps[curve].winding(surface, &weights) * sign;
            }
        }
    }
    Ok(gained)
}

/// The whole part of a twisting number, from the laps `gained`. The rest is the sum of the `turns` on
/// the curve's two sides.
pub(crate) fn whole_twists(gained: &BigInt, turns: [[usize; 2]; 2]) -> Result<BigInt> {
    let [[left, left_parts], [right, right_parts]] = turns;
    let parts = left_parts * right_parts;
    let (scaled, unit) =
        (gained * parts - RETURNS * (left * right_parts + right * left_parts), RETURNS * parts);
    let whole = (&scaled + unit / 2).div_floor(&unit.into());
    let is_near = (scaled - &whole * unit).abs() <= (MOST_ERROR * parts).into();
    Error::fault_unless(is_near, "the twist about a curve").map(|()| whole)
}
