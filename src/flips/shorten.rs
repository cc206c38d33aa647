//! Flips that make curves and arcs cross a triangulation less often.

use super::coordinates::Weights;
use super::effort::Effort;
use super::flows::Flows;
use super::path::{Coordinates, Path, Step};
use super::triangulation::{Flip, Side, Triangulation};
use crate::{Error, Result};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// What it counts for to try a flip, which takes several sums and may take memory.
const STEPS_PER_TRY: usize = 4;

/// Where some flips have led.
pub(crate) struct Shortened {
    pub(crate) path: Path,
    pub(crate) surface: Triangulation,
    pub(crate) weights: Weights,
}

/// An earlier place on the path, kept to see whether the triangulation recurs (Brent's method).
struct Mark {
    place: usize,
    hash: u64,
    /// The steps after which the mark is moved up.
    patience: usize,
}

/// Flips edges that are heavier than `floor`, for as long as that lowers a weight.
///
/// The edges whose weights have the most bits go first, since that takes the fewest flips.
pub(crate) fn shorten(
    surface: &Triangulation,
    weights: Weights,
    floor: &BigInt,
    effort: &Effort,
) -> Result<Shortened> {
    effort.allow(weights.bits().saturating_mul(1024 * surface.edges() as u64));
    let mut now = Shortened { path: Path::default(), surface: surface.clone(), weights };
    let mut most = now.weights.bits();
    loop {
        effort.spend(surface.edges() / 8)?;
        let sizes = now.weights.0.iter().filter(|&weight| weight > floor).map(BigInt::bits);
        let Some(bits) = sizes.filter(|&bits| bits <= most).max() else { return Ok(now) };
        now.lower(bits, floor, effort)?;
        most = bits - 1;
    }
}

impl Shortened {
    /// Flips the edges whose weights have this many `bits` or more.
    ///
    /// The neighbours of the last flip are tried first, so one spiral is finished before another is
    /// begun. Its flips then repeat, and all its turns are taken at once.
    fn lower(&mut self, bits: u64, floor: &BigInt, effort: &Effort) -> Result<()> {
        let is_heavy = |weight: &BigInt| weight.bits() >= bits && weight > floor;
        let mut is_pending = Vec::from_iter(self.weights.0.iter().map(is_heavy));
        let mut pending = Vec::from_iter((0..is_pending.len()).filter(|&edge| is_pending[edge]));
        let (mut hash, mut mark) = (0, Mark { place: self.path.0.len(), hash: 0, patience: 1 });
        while let Some(edge) = pending.pop() {
            is_pending[edge] = false;
            let old = &self.weights.0[edge];
            let Some(flip) = self.surface.flip_of(edge).filter(|_| is_heavy(old)) else { continue };
            effort.spend(STEPS_PER_TRY)?;
            let (new, _) = self.weights.flipped(flip);
            if new >= *old {
                continue;
            }
            self.weights.0[edge] = new;
            hash ^= self.hash_around(flip);
            self.surface.flip(flip);
            hash ^= self.hash_around(flip);
            self.path.0.push(Step::Flip(flip));
            let mut wake = |edge: usize| {
                pending.extend((!std::mem::replace(&mut is_pending[edge], true)).then_some(edge));
            };
            flip.sides().into_iter().for_each(|side| wake(side / 2));
            if hash == mark.hash && self.repeat_from(mark.place, floor, effort)? {
                (0..self.surface.edges()).for_each(wake);
                mark = Mark { place: self.path.0.len(), hash, patience: 1 };
            } else if self.path.0.len() - mark.place >= mark.patience {
                mark = Mark { place: self.path.0.len(), hash, patience: 2 * mark.patience };
            }
        }
        Ok(())
    }

    fn hash_around(&self, flip: Flip) -> u64 {
        let ([old, _], [a, b, c, d]) = (flip.diagonals(), flip.sides());
        let hash = |side| FxBuildHasher.hash_one((side, self.surface.next(side))).wrapping_pow(3);
        [old, old ^ 1, a, b, c, d].into_iter().fold(0, |all, side| all ^ hash(side))
    }

    /// Repeats the flips since `place`, if they are a closed path that keeps lowering the weights
    /// by the same amounts.
    fn repeat_from(&mut self, place: usize, floor: &BigInt, effort: &Effort) -> Result<bool> {
        let (base, mut start) = (Path(self.path.0[place..].to_vec()), self.surface.clone());
        for step in base.inverse().0 {
            let Step::Flip(flip) = step else { unreachable!("the mark is past every loop") };
            start.flip(flip);
        }
        if start != self.surface {
            return Ok(false);
        }
        let most = |motion: &[BigInt]| {
            let falls = motion.iter().zip(&self.weights.0).filter(|(d, _)| d.is_negative());
            let room = falls.map(|(d, weight)| (floor - weight) / d).min();
            let is_descent = !motion.iter().any(Signed::is_positive);
            room.filter(|_| is_descent).and_then(|room| room.to_biguint()).unwrap_or_default()
        };
        let mut weights = self.weights.clone();
        let rounds = base.walk().run(&mut weights, 1, most, effort)?.strides;
        if rounds == BigUint::one() {
            return Ok(false);
        }
        self.weights = weights;
        self.path.0.push(Step::power(base, rounds));
        Ok(true)
    }
}

/// A closed path for the class that takes [`Weights::of_edges`] to `arcs`, and one of `flows` to
/// the other. The flows tell a class of the punctured torus from its negative.
pub(crate) fn path_of_class(
    surface: &Triangulation,
    arcs: Weights,
    [flows, image]: [Flows; 2],
    effort: &Effort,
) -> Result<Path> {
    let end = shorten(surface, arcs, &BigInt::ZERO, effort)?;
    // The triangulation at the end is the image of the first, and its weights say how.
    let origin = |weight: &BigInt| (-weight - 1u8).to_usize();
    let origins: Option<Vec<usize>> = end.weights.0.iter().map(origin).collect();
    for origins in origins.iter().filter(|origins| origins[0] < surface.edges()) {
        for side in [2 * origins[0], 2 * origins[0] + 1] {
            let fits =
                |names: &Vec<Side>| names.iter().step_by(2).map(|s| s / 2).eq(origins.clone());
            if let Some(names) = end.surface.isomorphism(surface, side).filter(fits) {
                let mut back = end.path.clone();
                back.rename(names);
                if image.clone().along(&back, effort)? == flows {
                    return Ok(back.inverse());
                }
            }
        }
    }
    Err(Error::fault("the flips of a class"))
}
