//! A braid's program as a plain row of crossings, and its test by [Dynnikov's coordinates](dynnikov).

use super::factor::{Compound, Compounds, Factor, Move};
use super::program::Program;
use super::unrolling::unroll;
use crate::surface::dynnikov;
use crate::surface::twist::Twist;
use crate::{Error, Options, Result};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::iter::{RepeatN, repeat_n};
use std::ops::RangeInclusive;

/// A shorter braid is quick either way, and the free group gives the better reason for a no. A
/// longer one nearly always outgrows the coordinates.
const MOVES: RangeInclusive<u64> = 64..=1 << 25;

/// A crossing's power is written out up to this exponent. Sage prints `s1*s1` as one.
const MOST_REPEATS: u64 = 16;

/// Whether the program is the trivial braid, or if `is_outer` a power of the full twist. `None` if
/// it is no braid, or one for which the free group is the better way.
pub(crate) fn is_trivial_braid(
    program: &Program,
    is_outer: bool,
    limits: &Options,
) -> Result<Option<bool>> {
    let disc = program.domain.surface().filter(|surface| surface.is_braid());
    let Some(disc) = disc.filter(|_| MOVES.contains(&program.moves())) else { return Ok(None) };
    let Some(mut crossings) = written_out(program, [u64::MAX, MOST_REPEATS], limits)? else {
        return Ok(None);
    };
    // Relations keep the sum of the exponents, and a full twist adds N(N - 1) to it.
    let negative = crossings.iter().filter(|crossing| crossing.inverted).count();
    let sum = crossings.len() as i64 - 2 * negative as i64;
    let excess = sum.unsigned_abs() as usize;
    if excess > 0 && !(is_outer && excess.is_multiple_of(disc.size * (disc.size - 1))) {
        return Ok(Some(false));
    }
    let row = Vec::from_iter(Twist::generators(disc).map(|crossing| crossing.inverse_if(sum > 0)));
    crossings.extend(row.into_iter().cycle().take(excess));
    dynnikov::is_trivial(disc.size, &crossings, limits)
}

/// The crossings of a program that has no other factors, unless they are more than `most`, or one
/// has a power of more than `most_repeats`.
pub(crate) fn written_out(
    program: &Program,
    [most, most_repeats]: [u64; 2],
    limits: &Options,
) -> Result<Option<Vec<Twist>>> {
    let Some(root) = program.within_limit()? else { return Ok(Some(Vec::new())) };
    let mut crossings = Vec::with_capacity(program.moves() as usize);
    // The error `None` says that a factor is not plain.
    let unrolled = unroll(root, &program.compounds, limits, |factor| {
        match factor {
            Factor::Move(Move::Twist(crossing)) => crossings.push(crossing),
            _ => crossings
                .extend(repeats(factor, &program.compounds, most_repeats).ok_or(None::<Error>)?),
        }
        if crossings.len() as u64 > most { Err(None::<Error>) } else { Ok(()) }
    });
    unrolled.map_or_else(|error| error.map_or(Ok(None), Err), |()| Ok(Some(crossings)))
}

/// The sum of the exponents of a braid's program that has no factors but crossings.
pub(crate) fn exponent_sum(program: &Program) -> Option<BigInt> {
    let mut sums: Vec<Option<BigInt>> = Vec::new();
    let sum = |sums: &[Option<BigInt>], factor: &Factor| match *factor {
        Factor::Move(Move::Twist(crossing)) => {
            Some(BigInt::from(if crossing.inverted { -1 } else { 1 }))
        }
        Factor::Move(_) => None,
        Factor::Compound { index, inverted } => {
            sums[index as usize].clone().map(|sum| if inverted { -sum } else { sum })
        }
    };
    for compound in &program.compounds.0 {
        sums.push(match compound {
            Compound::Product(factors) => factors.iter().map(|factor| sum(&sums, factor)).sum(),
            Compound::Repeat(base, times) | Compound::Power(base, times) => {
                sum(&sums, base).map(|sum| sum * BigInt::from(times.clone()))
            }
            _ => None,
        });
    }
    program.root.map_or(Some(BigInt::ZERO), |root| sum(&sums, &root))
}

/// The crossings of a factor that is a small power of one.
#[inline(never)]
fn repeats(factor: Factor, compounds: &Compounds, most: u64) -> Option<RepeatN<Twist>> {
    let Factor::Compound { index, inverted } = factor else { return None };
    let Compound::Power(base, times) = &compounds.0[index as usize] else { return None };
    let Factor::Move(Move::Twist(crossing)) = base.inverse_if(inverted) else { return None };
    Some(repeat_n(crossing, times.to_usize().filter(|&times| times as u64 <= most)?))
}
