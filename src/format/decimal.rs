//! Decimal numbers of any size.

use crate::limits::MAX_DIGITS;
use crate::{Error, Result};
use num_bigint::BigUint;

/// The value of `digits`, which the caller has checked to be one or more ASCII digits.
pub(super) fn parse(digits: &str) -> Result<BigUint> {
    if digits.len() > MAX_DIGITS {
        return Err(Error::limit(format!(
            "a number of {} digits is past the limit of {MAX_DIGITS}",
            digits.len()
        )));
    }
    Ok(digits.parse::<u64>().map_or_else(|_| by_halves(digits.as_bytes()), BigUint::from))
}

/// Digit by digit is quadratic; halving lets fast multiplication do the work.
fn by_halves(digits: &[u8]) -> BigUint {
    if digits.len() <= 8192 {
        return BigUint::parse_bytes(digits, 10).expect("the caller checked the digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    ((by_halves(high) * BigUint::from(5u8).pow(low.len() as u32)) << low.len()) + by_halves(low)
}
