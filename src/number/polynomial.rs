//! Integer polynomials, as their coefficients from the constant one upwards.

use crate::Result;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Signed, Zero};

/// det(x - M), by Berkowitz's method, which does not divide. It takes n^4 products, less for zeros.
pub(crate) fn characteristic<'a>(
    matrix: &'a [Vec<BigInt>],
    check: impl Fn() -> Result<()>,
) -> Result<Vec<BigInt>> {
    let entries = |row: &'a Vec<BigInt>| row.iter().enumerate().filter(|(_, a)| !a.is_zero());
    let sparse = Vec::from_iter(matrix.iter().map(|row| Vec::from_iter(entries(row))));
    let dot = |row: &[(usize, &BigInt)], column: &[BigInt]| -> BigInt {
        row.iter().map_while(|&(place, a)| Some(a * column.get(place)?)).sum()
    };
    // That of the leading k rows and columns, with the highest coefficient first.
    let mut polynomial = vec![BigInt::one()];
    for (k, row) in matrix.iter().enumerate() {
        let mut series = vec![BigInt::one(), -&row[k]];
        let mut column: Vec<BigInt> = matrix[..k].iter().map(|row| row[k].clone()).collect();
        while series.len() < k + 2 && !column.iter().all(Zero::is_zero) {
            check()?;
            series.push(-dot(&sparse[k], &column));
            column = sparse[..k].iter().map(|row| dot(row, &column)).collect();
        }
        polynomial = product(&polynomial, &series);
        polynomial.truncate(k + 2);
    }
    polynomial.reverse();
    Ok(polynomial)
}

pub(crate) fn product(one: &[BigInt], other: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; one.len() + other.len() - 1];
    for (i, a) in one.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        product[i..].iter_mut().zip(other).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

/// The monic polynomial without its factors x and its cyclotomic factors.
pub(crate) fn without_roots_of_unity(
    mut polynomial: Vec<BigInt>,
    check: impl Fn() -> Result<()>,
) -> Result<Vec<BigInt>> {
    polynomial.drain(..polynomial.iter().take_while(|c| c.is_zero()).count());
    let add = |sum: &mut BigInt, term: &BigInt, is_negated| match is_negated {
        true => *sum -= term,
        false => *sum += term,
    };
    divide_by_cyclotomics(&mut polynomial, add, check)?;
    if polynomial.last().is_some_and(Signed::is_negative) {
        polynomial.iter_mut().for_each(|c| *c = -&*c);
    }
    Ok(polynomial)
}

/// Divides out all cyclotomic factors, up to sign, and gives their orders. The coefficients are
/// whole numbers or residues, which `add` adds, or subtracts if it is told so.
///
/// The m-th cyclotomic polynomial is the product of the (1 - x^(m / d))^μ(d), so dividing a series by
/// it takes only sums. It is a factor if the last φ(m) terms up to the polynomial's degree vanish.
pub(crate) fn divide_by_cyclotomics<T: Clone + Zero>(
    polynomial: &mut Vec<T>,
    add: impl Fn(&mut T, &T, bool),
    mut check: impl FnMut() -> Result<()>,
) -> Result<Vec<usize>> {
    let (mut orders, mut m) = (Vec::new(), 1);
    // φ(m) is over m / 6 for m below 2 * 10^8.
    while m < 6 * (polynomial.len() - 1) + 1 {
        let (mut steps, mut totient, mut rest) = (vec![(m, true)], m, m);
        for prime in (2..=m.isqrt()).chain([0]) {
            let prime = if prime == 0 { rest } else { prime };
            if prime > 1 && rest.is_multiple_of(prime) {
                while rest.is_multiple_of(prime) {
                    rest /= prime;
                }
                totient -= totient / prime;
                steps.extend(steps.clone().iter().map(|&(step, divides)| (step / prime, !divides)));
            }
        }
        while totient < polynomial.len() {
            check()?;
            let (mut series, length) = (polynomial.clone(), polynomial.len());
            for &(step, divides) in &steps {
                for k in step..length {
                    let (low, high) =
                        series.split_at_mut(if divides { k } else { length - 1 + step - k });
                    add(&mut high[0], &low[low.len() - step], !divides);
                }
            }
            if !series.drain(length - totient..).all(|term| term.is_zero()) {
                break;
            }
            *polynomial = series;
            orders.push(m);
        }
        m += 1;
    }
    Ok(orders)
}

/// Whether it is plain that no root lies between the `bounds` over 2^`bits`. The terms of one sign
/// increase with x, so those of one sign may outweigh the others throughout.
pub(crate) fn has_no_root(polynomial: &[BigInt], [low, high]: &[BigUint; 2], bits: u64) -> bool {
    // Both sums are scaled by 2^bits for each degree.
    let terms = |sign: Sign, x: &BigUint| {
        polynomial.iter().rev().zip(0..).fold(BigUint::ZERO, |sum, (term, place)| {
            let own = (term.sign() == sign).then(|| term.magnitude() << (place * bits));
            sum * x + own.unwrap_or_default()
        })
    };
    [Sign::Plus, Sign::Minus].into_iter().any(|sign| terms(sign, low) > terms(-sign, high))
}

/// p(x^`power`).
pub(crate) fn of_power(polynomial: &[BigInt], power: usize) -> Vec<BigInt> {
    let mut spread = vec![BigInt::ZERO; (polynomial.len() - 1) * power + 1];
    spread.iter_mut().step_by(power).zip(polynomial).for_each(|(new, old)| new.clone_from(old));
    spread
}

/// The monic polynomial whose roots are the products of two roots of this monic one, by Newton's
/// identities between the coefficients and the sums of the powers of the roots.
pub(crate) fn of_pairs(
    polynomial: &[BigInt],
    check: impl Fn() -> Result<()>,
) -> Result<Vec<BigInt>> {
    let falling = Vec::from_iter(polynomial.iter().rev().skip(1));
    let degree = falling.len() * (falling.len() - 1) / 2;
    let mut sums: Vec<BigInt> = Vec::new();
    for k in 0..2 * degree {
        check()?;
        let earlier: BigInt = falling.iter().zip(sums.iter().rev()).map(|(&c, sum)| c * sum).sum();
        sums.push(-earlier - falling.get(k).map_or(BigInt::ZERO, |&c| c * (k + 1)));
    }
    let sums = Vec::from_iter((0..degree).map(|k| (&sums[k] * &sums[k] - &sums[2 * k + 1]) / 2));
    let mut pairs = vec![BigInt::one()];
    for k in 1..=degree {
        check()?;
        pairs.push(-pairs.iter().rev().zip(&sums).map(|(c, sum)| c * sum).sum::<BigInt>() / k);
    }
    pairs.reverse();
    Ok(pairs)
}
