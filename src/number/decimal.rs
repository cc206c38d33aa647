//! Decimal digits of a number that is known by bounds, and of its logarithm.

use super::squaring::power_under;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

/// The bits beyond those that the digits need. Errors of 2^64 units in the last of them
/// are far below the last digit.
const GUARD_BITS: u64 = 96;

/// The precision, in bits, that serves for this many digits.
pub(crate) fn bits_for(digits: usize) -> u64 {
    (digits as u64 * 10).div_ceil(3) + GUARD_BITS
}

/// A `power` of the number `scaled` / 2^`bits`, which is at least 1, as a number below 100 on the same
/// scale and the exponent of a power of ten. It loses a few bits more than the power has.
pub(crate) fn raised((scaled, bits): (BigUint, u64), power: &BigUint) -> (BigUint, BigUint) {
    let shortened = |number: BigUint, mut tens: BigUint| {
        // This is at most the whole part of its logarithm, and at least that less 1.
        let excess =
            ((number.bits() - bits - 1) as f64 * std::f64::consts::LOG10_2 * (1.0 - 1e-12)) as u32;
        tens += excess;
        (number / BigUint::from(10u8).pow(excess), tens)
    };
    let one = (BigUint::one() << bits, BigUint::ZERO);
    let times = |(a, m): (BigUint, BigUint), (b, n)| shortened((a * b) >> bits, m + n);
    power_under((shortened(scaled, BigUint::ZERO), one), power, times)
}

/// The positive number 10^`tens` `scaled` / 2^`bits`, rounded to this many significant digits.
/// It has an exponent, as in `1.25e+40`, if the digits do not reach the point.
pub(crate) fn significant((scaled, bits): (BigUint, u64), tens: BigUint, digits: usize) -> String {
    // A long whole part is traded for a power of ten, so that the division below stays short.
    let excess = scaled.bits().saturating_sub(2 * bits);
    let (factor, more_tens) = raised((BigUint::from(2u8) << bits, bits), &excess.into());
    let scaled = ((scaled >> excess) * factor) >> bits;
    let ten = |power: i64| BigUint::from(10u8).pow(power.max(0) as u32);
    // The power of ten of the first digit is at least this.
    let magnitude = scaled.bits() as i64 - bits as i64;
    let mut first = ((magnitude - 1) as f64 * std::f64::consts::LOG10_2) as i64 - 1;
    let text = loop {
        let last = first + 1 - digits as i64;
        let (numerator, denominator) = (&scaled * ten(-last), ten(last) << bits);
        match ((numerator * 2u8 + &denominator) / (denominator * 2u8)).to_string() {
            text if text.len() > digits => first += 1,
            text => break text,
        }
    };
    let with_point = |place: usize| match text.split_at(place) {
        (whole, "") => whole.to_string(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    let place = BigInt::from(tens + more_tens) + first;
    match i64::try_from(&place) {
        Ok(first @ ..0) => format!("0.{}{text}", "0".repeat(first.unsigned_abs() as usize - 1)),
        Ok(first) if first < digits as i64 => with_point(first as usize + 1),
        _ => format!("{}e+{place}", with_point(1)),
    }
}

/// The natural logarithm of `scaled` / 2^`bits`, which is at least 1, on the same scale.
///
/// The number is 2^k y with y in [1, 2). Each term of the two series loses under three units in the
/// last place, so the result is low by less than 3 (k + 1) `bits` such units. It is at least k ln 2.
pub(crate) fn logarithm(scaled: &BigUint, bits: u64) -> BigUint {
    let (one, halvings) = (BigUint::one() << bits, scaled.bits() - 1 - bits);
    // ln y = 2 (z + z^3 / 3 + z^5 / 5 + ...), where z = (y - 1) / (y + 1) is at most a third.
    let series = |y: BigUint| {
        let mut power = ((&y - &one) << bits).div_floor(&(y + &one));
        let (square, mut sum) = ((&power * &power) >> bits, BigUint::ZERO);
        for odd in (1u64..).step_by(2) {
            if power.is_zero() {
                break;
            }
            sum += &power / odd;
            power = (power * &square) >> bits;
        }
        sum * 2u8
    };
    series(scaled >> halvings) + series(&one * 2u8) * halvings
}
