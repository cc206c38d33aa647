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
            Ok(())
        })?;
    }
    Ok(factors)
}

/// A product f, unrolled, as it is written in the form h g h^-1. The h may be empty.
pub(crate) struct Rotations<'a> {
    program: &'a Program,
    /// The factors of h, and then those of g.
    factors: Vec<Factor>,
    /// How many of them are h's.
    stem: usize,
}

impl<'a> Rotations<'a> {
    pub(crate) fn of(program: &'a Program, limits: &Options) -> Result<Self> {
        let mut factors = factors_of(program, limits)?;
        let ends = factors.iter().zip(factors.iter().rev()).take(factors.len() / 2);
        let stem =
            ends.take_while(|&(&first, &last)| program.compounds.cancel(first, last)).count();
        factors.truncate(factors.len() - stem);
        Ok(Self { program, factors, stem })
    }

    /// The product p of h and this `share` of the factors of g, and p^-1 f p. `None` if p is empty.
    pub(crate) fn at(&self, share: f64) -> Option<[Program; 2]> {
        let core = &self.factors[self.stem..];
        let (front, back) = core.split_at((core.len() as f64 * share) as usize);
        let parts = [self.factors[..self.stem + front.len()].to_vec(), [back, front].concat()];
        (!parts[0].is_empty()).then(|| {
            parts.map(|factors| {
                let mut part = self.program.clone();
                part.root = part.compounds.product(factors);
                part
            })
        })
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
