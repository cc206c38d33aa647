//! Integer polynomials, as their coefficients from the constant one upwards.

use crate::Result;
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// det(x - M), by Berkowitz's method, which does not divide. It takes n^4 products, less for zeros.
pub(crate) fn characteristic(
    matrix: &[Vec<BigInt>],
    check: impl Fn() -> Result<()>,
) -> Result<Vec<BigInt>> {
    let dot = |row: &[BigInt], column: &[BigInt]| -> BigInt {
        let terms = row.iter().zip(column).filter(|(a, b)| !a.is_zero() && !b.is_zero());
        terms.map(|(a, b)| a * b).sum()
    };
    // That of the leading k rows and columns, with the highest coefficient first.
    let mut polynomial = vec![BigInt::one()];
    for (k, row) in matrix.iter().enumerate() {
        let mut series = vec![BigInt::one(), -&row[k]];
        let mut column: Vec<BigInt> = matrix[..k].iter().map(|row| row[k].clone()).collect();
        for _ in 0..k {
            check()?;
            series.push(-dot(row, &column));
            column = matrix[..k].iter().map(|row| dot(row, &column)).collect();
        }
        polynomial = product(&polynomial, &series);
        polynomial.truncate(k + 2);
    }
    polynomial.reverse();
    Ok(polynomial)
}

pub(crate) fn product(one: &[BigInt], other: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; one.len() + other.len() - 1];
    for (i, a) in one.iter().enumerate() {
        product[i..].iter_mut().zip(other).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

/// The quotient by a monic `divisor`, if it leaves no remainder.
fn quotient(dividend: &[BigInt], divisor: &[BigInt]) -> Option<Vec<BigInt>> {
    let (mut rest, degree) = (dividend.to_vec(), divisor.len() - 1);
    for top in (degree..rest.len()).rev() {
        let times = rest[top].clone();
        rest[top - degree..top].iter_mut().zip(divisor).for_each(|(left, c)| *left -= c * &times);
    }
    (rest.len() > degree && rest[..degree].iter().all(Zero::is_zero))
        .then(|| rest.split_off(degree))
}

/// The monic polynomial without its factors x and its cyclotomic factors.
pub(crate) fn without_roots_of_unity(
    mut polynomial: Vec<BigInt>,
    check: impl Fn() -> Result<()>,
) -> Result<Vec<BigInt>> {
    polynomial.drain(..polynomial.iter().take_while(|c| c.is_zero()).count());
    // The m-th cyclotomic polynomial has degree φ(m), which is over m / 6 for m below 2 * 10^8.
    let mut known: Vec<(usize, Vec<BigInt>)> = Vec::new();
    let mut totients = Vec::from_iter(0..6 * polynomial.len());
    for m in 1..totients.len() {
        let totient = totients[m];
        totients.iter_mut().step_by(m).skip(2).for_each(|multiple| *multiple -= totient);
        if totient >= polynomial.len() {
            continue;
        }
        check()?;
        let mut power = vec![BigInt::ZERO; m + 1];
        (power[0], power[m]) = (-BigInt::one(), BigInt::one());
        let cyclotomic =
            known.iter().filter(|(d, _)| m % d == 0).fold(power, |rest, (_, factor)| {
                quotient(&rest, factor).expect("x^m - 1 is the product over the divisors of m")
            });
        while let Some(smaller) = quotient(&polynomial, &cyclotomic) {
            polynomial = smaller;
        }
        known.push((m, cyclotomic));
    }
    Ok(polynomial)
}
