//! Decimal digits of a number that is known by bounds, and of its logarithm.

use super::float::Float;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The bits beyond those that the digits need. Errors of 2^64 units in the last of them, as from a
/// high power, are far below the last digit.
const GUARD_BITS: u64 = 96;

/// The precision, in bits, that serves for this many digits.
pub(crate) fn bits_for(digits: usize) -> u64 {
    (digits as u64 * 10).div_ceil(3) + GUARD_BITS
}

/// This `power` of the positive number `scaled` / 2^`bits`, rounded to this many significant digits.
/// It has an exponent, as in `1.25e+40`, if the digits do not reach the point.
pub(crate) fn significant((scaled, bits): (BigUint, u64), power: u64, digits: usize) -> String {
    let number = Float::new(scaled, -(bits as i64), bits).power(power, bits);
    let ten = |power: i64| Float::new(10u8.into(), 0, bits).power(power.max(0) as u64, bits);
    // The power of ten of the first digit is at least this.
    let magnitude = number.magnitude().expect("the number is positive");
    let mut first = ((magnitude - 1) as f64 * std::f64::consts::LOG10_2) as i64 - 1;
    let text = loop {
        let last = first + 1 - digits as i64;
        let parts = [Float::dot([(&number, &ten(-last))].into_iter(), bits), ten(last)];
        let unit = parts[0].exponent.min(parts[1].exponent);
        let [numerator, denominator] = parts.map(|part| part.scaled(unit));
        match ((numerator * 2u8 + &denominator) / (denominator * 2u8)).to_string() {
            text if text.len() > digits => first += 1,
            text => break text,
        }
    };
    let with_point = |place: usize| match text.split_at(place) {
        (whole, "") => whole.to_string(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    match usize::try_from(first) {
        Err(_) => format!("0.{}{text}", "0".repeat(first.unsigned_abs() as usize - 1)),
        Ok(place) if place < digits => with_point(place + 1),
        Ok(place) => format!("{}e+{place}", with_point(1)),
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
