//! Powers under any product.

use num_bigint::BigUint;

/// Takes two products at most for each bit of the exponent but the first.
pub(crate) fn power_by_squaring<T: Clone, E>(
    base: T,
    one: T,
    exponent: &BigUint,
    mut product: impl FnMut(T, T) -> Result<T, E>,
) -> Result<T, E> {
    let Some(top) = exponent.bits().checked_sub(1) else { return Ok(one) };
    (0..top).rev().try_fold(base.clone(), |power, bit| {
        let square = product(power.clone(), power)?;
        if exponent.bit(bit) { product(square, base.clone()) } else { Ok(square) }
    })
}
