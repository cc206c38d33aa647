//! Powers under any product.

use num_bigint::BigUint;
use std::convert::Infallible;

/// Takes two products at most for each bit of the exponent but the first.
pub(crate) fn power_by_squaring<T: Clone, E>(
    base: T,
    one: T,
    exponent: &BigUint,
    mut product: impl FnMut(T, T) -> Result<T, E>,
) -> Result<T, E> {
    let mut bits = (0..exponent.bits()).rev().map(|bit| exponent.bit(bit));
    let first = if bits.next().is_some() { base.clone() } else { one };
    bits.try_fold(first, |power, bit| {
        let square = product(power.clone(), power)?;
        if bit { product(square, base.clone()) } else { Ok(square) }
    })
}

/// [`power_by_squaring`] under a product that cannot fail.
pub(crate) fn power_under<T: Clone>(
    (base, one): (T, T),
    exponent: &BigUint,
    mut product: impl FnMut(T, T) -> T,
) -> T {
    let Ok(power) =
        power_by_squaring(base, one, exponent, |a, b| Ok::<_, Infallible>(product(a, b)));
    power
}
