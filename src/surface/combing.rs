//! The crossings of a braid, from the lengths of its images. docs/curves.md has the argument.
//!
//! By Artin's theorem some crossing shortens the images of any braid but the trivial one. The new
//! lengths follow from the old ones, since the loops are disjoint and lie in a plane.

use crate::element::reduce::product;
use crate::trace::{Arena, Trace};
use crate::{Error, Options, Remedy, Result};
use num_bigint::BigInt;
use num_traits::One;

/// The lengths of the images of x1, x2 ... and of 1, x1, x1 x2 ...
pub(crate) struct Lengths {
    loops: Vec<BigInt>,
    prefixes: Vec<BigInt>,
}

/// A crossing that shortens one of its two loops.
struct Shortening {
    is_inverse: bool,
    shortened: BigInt,
    /// What it takes off the prefix between the loops.
    gain: BigInt,
}

impl Lengths {
    pub(crate) fn of(arena: &mut Arena, images: &[Trace]) -> Result<Self> {
        let (mut loops, mut prefixes, mut prefix) = (Vec::new(), vec![BigInt::ZERO], Trace::EMPTY);
        for &image in images {
            prefix = product(arena, prefix, image)?;
            loops.push(arena.length(image)?.into());
            prefixes.push(arena.length(prefix)?.into());
        }
        Ok(Self { loops, prefixes })
    }

    /// The sum of the two diagonals of the quadrilateral of these loops and the prefixes round them.
    fn diagonals(&self, left: usize, [first, second]: [&BigInt; 2]) -> BigInt {
        (&self.prefixes[left] + second).max(first + &self.prefixes[left + 2])
    }

    /// The shorter of two loops u and v conjugates the other. The length of u v u^-1 is
    /// 2 max(|u v|, |u|) - |v|.
    fn shortening(&self, left: usize) -> Option<Shortening> {
        let (u, v, prefix) = (&self.loops[left], &self.loops[left + 1], &self.prefixes[left + 1]);
        let (both, is_inverse) = (self.diagonals(left, [u, v]) - prefix, u > v);
        let (short, long) = if is_inverse { (v, u) } else { (u, v) };
        let most = Some(short.max(&both)).filter(|&most| most < long)?;
        let shortened = (most << 1u8) - long;
        let after = if is_inverse { [short, &shortened] } else { [&shortened, short] };
        Some(Shortening {
            is_inverse,
            gain: both + prefix - self.diagonals(left, after),
            shortened,
        })
    }

    /// The braid's crossings, numbered from 1, unless they are more than `limit`.
    ///
    /// Any shortening leads to the end. That with the greatest gain does so in about half as many
    /// crossings as the others, on many strands.
    pub(crate) fn crossings(mut self, limit: u64, limits: &Options) -> Result<Vec<i64>> {
        let mut choices = Vec::from_iter((1..self.loops.len()).map(|k| self.shortening(k - 1)));
        let mut crossings = Vec::new();
        loop {
            let gain = |place: usize| Some((&choices[place].as_ref()?.gain, place));
            let Some((_, left)) = (0..choices.len()).filter_map(gain).max() else { break };
            if crossings.len() as u64 == limit {
                return Err(too_many_crossings(limit));
            }
            limits.check_interruption()?;
            let Shortening { is_inverse, shortened, gain } =
                choices[left].take().expect("it has a gain");
            self.loops.swap(left, left + 1);
            self.loops[left + usize::from(is_inverse)] = shortened;
            self.prefixes[left + 1] -= gain;
            crossings.push(if is_inverse { left as i64 + 1 } else { -1 - left as i64 });
            let beside = left.saturating_sub(1)..choices.len().min(left + 2);
            beside.for_each(|place| choices[place] = self.shortening(place));
        }
        Error::fault_unless(self.loops.iter().all(One::is_one), "the list of crossings")?;
        crossings.reverse();
        Ok(crossings)
    }
}

fn too_many_crossings(limit: u64) -> Error {
    Error::limit(format!("the braid is past the limit of {limit} crossings"))
        .with_remedy(Remedy::MaxCrossings)
}
