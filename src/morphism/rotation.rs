//! Conjugates of a product, made by moving its first factors to its end.
//!
//! A map of finite order with long images is h m h^-1 for a short m, however its product is spelled.
//! The products of its first factors then pass close to h, and their images have half as many digits
//! there as at the end. The guess only changes the time: any rotation has the order of the product.

use super::compose::Composer;
use super::factor::Factor;
use super::program::Program;
use super::substitution::{Substitution, longest_bits};
use crate::trace::{Kept, Store};
use crate::{Options, Result};

/// The lengths are looked at after each block of factors. There are at most this many blocks, and
/// each has a few factors for every generator.
const MOST_BLOCKS: usize = 1 << 10;
const FACTORS_PER_GENERATOR: usize = 4;

/// A product f, unrolled.
pub(crate) struct Rotations<'a> {
    program: &'a Program,
    factors: Vec<Factor>,
}

impl<'a> Rotations<'a> {
    pub(crate) fn of(program: &'a Program, limits: &Options) -> Result<Self> {
        Ok(Self { program, factors: program.factors(limits)? })
    }

    /// The product p of this `share` of the factors, and p^-1 f p. `None` if p has no factor.
    pub(crate) fn at(&self, share: f64) -> Option<[Program; 2]> {
        let (front, back) = self.factors.split_at((self.factors.len() as f64 * share) as usize);
        let products = || [front.to_vec(), [back, front].concat()];
        (!front.is_empty()).then(|| products().map(|factors| self.program.product_of(factors)))
    }
}

/// The reduced images of the program f or of a rotation p^-1 f p, whichever are shorter, and that p.
/// `None` if it has too few factors to gain. It costs two reductions, whose steps the `owner` is told.
pub(crate) fn shorter_rotation(
    owner: &mut Store,
    program: &Program,
) -> Result<Option<(Substitution, Option<Program>)>> {
    let mut factors = program.factors(owner.options())?;
    let block = (factors.len() / MOST_BLOCKS).max(FACTORS_PER_GENERATOR * owner.group().rank());
    if factors.len() < 2 * block {
        return Ok(None);
    }
    let (bits, whole) = reduce_in_blocks(owner, program, factors.chunks(block))?;
    let last = bits[bits.len() - 1];
    if whole.size() <= block as u64 {
        return Ok(Some((whole, None)));
    }
    let middle = bits.iter().position(|&bits| 2 * bits >= last).unwrap_or(0);
    let turned = factors.len().min((middle + 1) * block);
    let front = program.product_of(factors[..turned].to_vec());
    factors.rotate_left(turned);
    let (_, rotated) = reduce_in_blocks(owner, program, factors.chunks(block))?;
    Ok(Some(if rotated.size() < whole.size() { (rotated, Some(front)) } else { (whole, None) }))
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
