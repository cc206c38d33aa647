//! Conjugates of a product, made by moving its first factors to its end.
//!
//! A map of finite order with long images is h m h^-1 for a short m, however its product is spelled.
//! The products of its first factors then pass close to h, and their images have half as many digits
//! there as at the end. The guess only changes the time: any rotation has the order of the product.

use super::compose::Composer;
use super::factor::Factor;
use super::program::Program;
use super::substitution::{Substitution, longest_bits};
use super::unrolling::unroll;
use crate::trace::{Kept, Store};
use crate::{Options, Result};

/// The lengths are looked at after each block of factors. There are at most this many blocks, and
/// each has a few factors for every generator.
const MOST_BLOCKS: usize = 1 << 10;
const FACTORS_PER_GENERATOR: usize = 4;

fn factors_of(program: &Program, limits: &Options) -> Result<Vec<Factor>> {
    let mut factors = Vec::new();
    if let Some(root) = program.root {
        unroll(root, &program.compounds, limits, |factor| {
            factors.push(factor);
            Ok::<_, crate::Error>(())
        })?;
    }
    Ok(factors)
}

/// Shortens a list that repeats to its first period, and gives the number of periods.
fn take_root(factors: &mut Vec<Factor>) -> u64 {
    let (whole, mut rest, mut prime) = (factors.len().max(1), factors.len(), 2);
    while rest > 1 {
        if prime * prime > rest {
            prime = rest;
        }
        while rest.is_multiple_of(prime) {
            let period = factors.len() / prime;
            if factors[period..] == factors[..factors.len() - period] {
                factors.truncate(period);
            }
            rest /= prime;
        }
        prime += 1;
    }
    (whole / factors.len().max(1)) as u64
}

/// A product f, unrolled, as it is written in the form h g^k h^-1. The h may be empty, and k may be 1.
pub(crate) struct Rotations<'a> {
    program: &'a Program,
    /// The factors of h.
    stem: Vec<Factor>,
    /// The factors of g.
    root: Vec<Factor>,
    exponent: u64,
}

/// A conjugate p^-1 f p of a product f.
pub(crate) struct Rotation {
    /// The first factors p of f, and the conjugate. `None` where it is f itself.
    pub(crate) conjugate: Option<[Program; 2]>,
    /// A product of which it is a proper power, and the exponent.
    pub(crate) root: Option<(Program, u64)>,
}

impl<'a> Rotations<'a> {
    pub(crate) fn of(program: &'a Program, limits: &Options) -> Result<Self> {
        let mut stem = factors_of(program, limits)?;
        let outer = take_root(&mut stem);
        let ends = stem.iter().zip(stem.iter().rev()).take(stem.len() / 2);
        let length = ends.take_while(|&(&x, &y)| program.compounds.cancel(x, y)).count();
        stem.truncate(stem.len() - length);
        let mut root = stem.split_off(length);
        let exponent = outer * take_root(&mut root);
        Ok(Self { program, stem, root, exponent })
    }

    /// The conjugate by the product of h and this `share` of the factors of g.
    pub(crate) fn at(&self, share: f64) -> Rotation {
        let (front, back) = self.root.split_at((self.root.len() as f64 * share) as usize);
        let power = |parts: [&[Factor]; 2], exponent: u64| {
            let mut power = self.program.clone();
            let base = power.compounds.product(parts.concat());
            power.root = base.and_then(|base| power.compounds.power(base, exponent.into()));
            power
        };
        Rotation {
            conjugate: (self.stem.len() + front.len() > 0)
                .then(|| [power([&self.stem, front], 1), power([back, front], self.exponent)]),
            root: (self.exponent > 1).then(|| (power([back, front], 1), self.exponent)),
        }
    }
}

/// The reduced images of the program or of a rotation of it, whichever are shorter. `None` if it
/// has too few factors to gain. It costs two reductions, whose steps the `owner` is told.
pub(crate) fn shorter_conjugate(
    owner: &mut Store,
    program: &Program,
) -> Result<Option<Substitution>> {
    let mut factors = factors_of(program, owner.options())?;
    let block = (factors.len() / MOST_BLOCKS).max(FACTORS_PER_GENERATOR * owner.group().rank());
    if factors.len() < 2 * block {
        return Ok(None);
    }
    let (bits, whole) = reduce_in_blocks(owner, program, factors.chunks(block))?;
    let last = bits[bits.len() - 1];
    if whole.size() <= block as u64 {
        return Ok(Some(whole));
    }
    let middle = bits.iter().position(|&bits| 2 * bits >= last).unwrap_or(0);
    let turned = factors.len().min((middle + 1) * block);
    factors.rotate_left(turned);
    let (_, rotated) = reduce_in_blocks(owner, program, factors.chunks(block))?;
    Ok(Some(if rotated.size() < whole.size() { rotated } else { whole }))
}

/// The bits in the length of the longest image after each block, and the last images.
fn reduce_in_blocks<'a>(
    owner: &mut Store,
    program: &Program,
    blocks: impl Iterator<Item = &'a [Factor]>,
) -> Result<(Vec<u64>, Substitution)> {
    let (mut store, mut bits) = (Store::new(program.group(), owner.options()), Vec::new());
    let mut images: Kept = store.work(|arena| Ok(arena.keep(&arena.generators())))?;
    for block in blocks {
        let mut composer = Composer::new(program.group());
        for &factor in block {
            composer.unrolled(factor, &program.compounds, owner.options())?;
        }
        composer.finish()?;
        images = composer.into_substitution()?.before(&mut store, &images)?;
        bits.push(store.work(|arena| Ok(longest_bits(arena, &images)))?);
    }
    let images = store.work(|arena| Substitution::export(arena, &images))?;
    owner.count_steps(store.stats().steps);
    Ok((bits, images))
}
