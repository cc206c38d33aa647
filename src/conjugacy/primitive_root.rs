//! The primitive root of a connected core.

use super::arrays;
use super::pyramid::{Finding, proper_root};
use crate::Result;
use crate::group::Alphabet;
use crate::number::counts::Counts;
use crate::trace::{Arena, Shape, Trace};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The steps of Euclid's algorithm that go before the library's binary method.
const FEW_DIVISIONS: u32 = 64;

/// The r and the greatest k with `core` = r^k. The core is connected, and not empty.
pub(super) fn primitive_root(arena: &mut Arena, core: Trace) -> Result<(Trace, BigUint)> {
    match arena.shape(core) {
        Shape::Run(letter, times) => {
            return Ok((Trace::letter(letter), arena.exponent(times).into_owned()));
        }
        Shape::Power(base, times) => {
            let (root, exponent) = primitive_root(arena, base)?;
            return Ok((root, exponent * &*arena.exponent(times)));
        }
        Shape::Pair(..) => {}
    }
    if let Some([letters]) = arena.spelled([core], 0) {
        return Ok(match arrays::root(arena.group(), &letters)? {
            (_, 1) => (core, BigUint::one()),
            (root, exponent) => (arena.of_letters(&root)?, exponent.into()),
        });
    }
    let mut root = core;
    loop {
        match proper_root(arena, root)? {
            Finding::Found((shorter, is_primitive)) => {
                root = shorter;
                if is_primitive {
                    break;
                }
            }
            Finding::Absent if root == core => return Ok((core, BigUint::one())),
            Finding::Absent => break,
            Finding::Unknown => return by_counts(arena, core),
        }
    }
    Ok((root, arena.length(core)? / arena.length(root)?))
}

/// [`primitive_root`] from projections. This is polynomial on every input.
///
/// A trace is a k-th power exactly if all its projections are.
fn by_counts(arena: &mut Arena, core: Trace) -> Result<(Trace, BigUint)> {
    let (alphabet, mut exponent) = (arena.alphabet(core), BigUint::ZERO);
    for dependent_set in arena.group().dependent_sets(alphabet, alphabet) {
        exponent = gcd(&projected_exponent(arena, core, dependent_set)?, &exponent);
        if exponent.is_one() {
            return Ok((core, exponent));
        }
    }
    let (measured, mut share) = (arena.measure(core)?, Counts::default());
    arena.counts(measured).iter().for_each(|(g, count)| share.set(g, count / &exponent));
    Ok((arena.cut(core, &share)?.0, exponent))
}

/// Whether the two commute as traces. A connected `core` is then `period`^k if it is k times as long.
///
/// This compares the core with itself, shifted. A power built afresh would have rules that line
/// up with none of the core's, and would send the comparison to the guaranteed path.
pub(super) fn has_period(arena: &mut Arena, core: Trace, period: Trace) -> Result<bool> {
    let (left, right) = (arena.concat(period, core), arena.concat(core, period));
    arena.equal(left, right)
}

/// The greatest common divisor. It is quadratic in the digits only for unrelated numbers. The first
/// steps of Euclid's algorithm settle such as n and 3n + 1, where the library takes a pass for each bit.
pub(super) fn gcd(number: &BigUint, bound: &BigUint) -> BigUint {
    let (mut greater, mut lesser) = (number.clone(), bound.clone());
    for step in 0.. {
        if lesser.is_zero() || step >= FEW_DIVISIONS && greater.bits() <= lesser.bits() + 64 {
            break;
        }
        greater %= &lesser;
        std::mem::swap(&mut greater, &mut lesser);
    }
    greater.gcd(&lesser)
}

/// A string s first recurs in s s after the length of its primitive root.
fn projected_exponent(arena: &mut Arena, core: Trace, dependent_set: Alphabet) -> Result<BigUint> {
    let text = arena.project(core, dependent_set)?;
    let strings = arena.strings();
    let (length, twice, pattern) =
        (strings.length(text).clone(), strings.concat(text, text), strings.pattern(text));
    let recurrences = strings.crossings(&pattern, twice, &length);
    Ok(recurrences.map_or_else(BigUint::one, |found| length / found.first))
}
