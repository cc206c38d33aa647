//! The Perron-Frobenius eigenvalue of an irreducible matrix of natural numbers, and its left eigenvector.
//!
//! High powers of M + c have rows close to the left eigenvector, and columns close to the right one.
//! The shift c is near the eigenvalue, so that no other eigenvalue is as large after it. Powers are
//! taken by squaring in floating point. Nothing is subtracted there, so errors are relative and small.
//! A `check` that takes a number is told the operations on machine words, and may stop the work.

use super::cost_of_product;
use super::float::Float;
use super::polynomial::has_no_root;
use crate::Result;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::One;
use std::cmp::Ordering;

/// A power of the shifted matrix, up to a power of two.
struct Power {
    rows: Vec<Vec<Float>>,
    precision: u64,
    squarings: u64,
}

impl Power {
    fn of(matrix: &[Vec<BigUint>], shift: &BigUint, precision: u64) -> Self {
        let entry = |i, (j, count): (usize, &BigUint)| {
            Float::new(if i == j { count + shift } else { count.clone() }, 0, precision)
        };
        let rows = matrix
            .iter()
            .enumerate()
            .map(|(i, row)| row.iter().enumerate().map(|e| entry(i, e)).collect());
        Self { rows: rows.collect(), precision, squarings: 0 }
    }

    /// Returns the power of two that it divides the square by.
    fn square(&mut self, check: &impl Fn(u64) -> Result<()>) -> Result<i64> {
        let mut square = Vec::new();
        for row in &self.rows {
            check(row.len().pow(2) as u64 * cost_of_product(self.precision, self.precision))?;
            let entry = |j| {
                Float::dot(row.iter().zip(self.rows.iter().map(|other| &other[j])), self.precision)
            };
            square.push(Vec::from_iter((0..row.len()).map(entry)));
        }
        let greatest = square.iter().flatten().filter_map(Float::magnitude).max().unwrap_or(0);
        square.iter_mut().flatten().for_each(|entry| entry.exponent -= greatest);
        (self.rows, self.squarings) = (square, self.squarings + 1);
        Ok(greatest)
    }

    fn times(&self, column: &[Float]) -> Vec<Float> {
        self.rows.iter().map(|row| Float::dot(row.iter().zip(column), self.precision)).collect()
    }
}

/// A power of two that is near the eigenvalue: the 2^s-th root of the size of the 2^s-th power.
fn shift(matrix: &[Vec<BigUint>], check: &impl Fn(u64) -> Result<()>) -> Result<BigUint> {
    let bits = matrix.iter().flatten().map(BigUint::bits).max().unwrap_or(0);
    if bits <= 2 {
        return Ok(BigUint::one());
    }
    let (mut power, mut logarithm) = (Power::of(matrix, &BigUint::ZERO, 24), 0.0);
    for halvings in 1..=(bits * matrix.len() as u64).ilog2() {
        logarithm += power.square(check)? as f64 / 2f64.powi(halvings as i32);
    }
    Ok(BigUint::one() << (logarithm as u64).saturating_sub(2))
}

/// Bounds on the eigenvalue times 2^`bits`, which differ by less than one part in 2^(`bits` - 2).
///
/// For any positive column x, the eigenvalue lies between the least and the greatest ratio of an
/// entry of M x to that of x (Collatz and Wielandt). Those ratios are worked out exactly.
pub(crate) fn eigenvalue(
    matrix: &[Vec<BigUint>],
    bits: u64,
    check: impl Fn(u64) -> Result<()>,
) -> Result<[BigUint; 2]> {
    let (shift, ones) =
        (shift(matrix, &check)?, vec![Float::new(BigUint::one(), 0, 1); matrix.len()]);
    let mut power = Power::of(matrix, &shift, bits + 32);
    loop {
        let column = power.times(&ones);
        let unit = column.iter().map(|entry| entry.exponent).min().unwrap_or(0);
        let column: Vec<BigUint> = column.iter().map(|entry| entry.scaled(unit)).collect();
        let ratio = |(row, own): (&Vec<BigUint>, &BigUint)| {
            (row.iter().zip(&column).map(|(a, x)| a * x).sum::<BigUint>() << bits) / own
        };
        let mut ratios: Vec<BigUint> = matrix.iter().zip(&column).map(ratio).collect();
        ratios.sort_unstable();
        let (low, high) = (ratios[0].clone(), &ratios[ratios.len() - 1] + 1u8);
        if (&high - &low) << (bits - 2) < low {
            return Ok([low, high]);
        }
        power.square(&check)?;
        if power.squarings > 2 * power.precision {
            power = Power::of(matrix, &shift, 2 * power.precision);
        }
    }
}

/// The sign of w·d, for the left eigenvector w and one of the `columns` d, and which that is.
///
/// The vector w is a positive combination of the rows of any power of M + c. So the sign is known once
/// all those rows give one sign. If they all give nearly 0, the precision is doubled, until they differ or
/// [`is_orthogonal`] proves that it is 0.
pub(crate) fn sign_on_eigenvector(
    matrix: &[Vec<BigUint>],
    columns: &[Vec<i32>],
    check: impl Fn(u64) -> Result<()>,
) -> Result<(usize, Ordering)> {
    if let Some(found) = sign_by_iteration(matrix, columns, &check)? {
        return Ok(found);
    }
    let shift = shift(matrix, &check)?;
    let row_bits = matrix.iter().map(|row| row.iter().sum::<BigUint>().bits()).max().unwrap_or(0);
    let mut power = Power::of(matrix, &shift, 128);
    loop {
        // Each squaring doubles the relative error, and adds to it.
        let sure_bits = power.precision - power.squarings - 8;
        let mut is_unsettled = false;
        for (place, column) in columns.iter().enumerate() {
            let part = |sign: i32| {
                let entry = |d: &i32| Float::new((d * sign).max(0).unsigned_abs().into(), 0, 32);
                power.times(&Vec::from_iter(column.iter().map(entry)))
            };
            let signs = Vec::from_iter(
                part(1).iter().zip(&part(-1)).map(|(a, b)| compare(a, b, sure_bits)),
            );
            match signs.iter().all(|sign| *sign == signs[0]).then_some(signs[0]) {
                // Weights that differ may well agree to as many digits as the entries have.
                Some(Ordering::Equal)
                    if sure_bits < 2 * row_bits
                        || !is_orthogonal(matrix, column, sure_bits, &check)? => {}
                Some(sign) => return Ok((place, sign)),
                None => is_unsettled = true,
            }
        }
        if is_unsettled && power.squarings < power.precision / 2 {
            power.square(&check)?;
        } else {
            power = Power::of(matrix, &shift, 2 * power.precision);
        }
    }
}

/// Whether this many `bits` of the eigenvalue λ prove that w·d = 0. If that holds, enough bits do.
///
/// Let p be the least polynomial with p(M) d = 0. Then p(λ) w·d = 0, so p(λ) ≠ 0 is a proof. And if
/// p(λ) = 0, the right eigenvector is a combination of the M^k d, so w·d is not 0.
fn is_orthogonal(
    matrix: &[Vec<BigUint>],
    column: &[i32],
    bits: u64,
    check: &impl Fn(u64) -> Result<()>,
) -> Result<bool> {
    let polynomial = annihilator(matrix, column, check)?;
    Ok(has_no_root(&polynomial, &eigenvalue(matrix, bits, check)?, bits))
}

/// A multiple of the least polynomial p with p(M) d = 0, by elimination among d, M d, M^2 d ...
fn annihilator(
    matrix: &[Vec<BigUint>],
    column: &[i32],
    check: &impl Fn(u64) -> Result<()>,
) -> Result<Vec<BigInt>> {
    // A row is some q(M) d, and then the coefficients of q. Each is 0 at the pivots before its own.
    let (size, mut rows) = (matrix.len(), Vec::<(usize, Vec<BigInt>)>::new());
    let (mut image, one) = (Vec::from_iter(column.iter().map(|&d| BigInt::from(d))), BigInt::one());
    loop {
        let unit = (0..=size).map(|degree| BigInt::from(u8::from(degree == rows.len())));
        let (mut row, mut previous) = (Vec::from_iter(image.iter().cloned().chain(unit)), &one);
        for (pivot, above) in &rows {
            let (scale, multiple) = (&above[*pivot], row[*pivot].clone());
            check(4 * size as u64 * cost_of_product(scale.bits(), multiple.bits()))?;
            // The division is exact, as in Bareiss' elimination.
            row.iter_mut()
                .zip(above)
                .for_each(|(x, y)| *x = (&*x * scale - &multiple * y) / previous);
            previous = scale;
        }
        match row[..size].iter().position(|entry| entry.sign() != Sign::NoSign) {
            Some(pivot) => rows.push((pivot, row)),
            None => return Ok(row[size..=size + rows.len()].to_vec()),
        }
        let entry = |row: &Vec<BigUint>| {
            row.iter().zip(&image).map(|(a, d)| BigInt::from(a.clone()) * d).sum()
        };
        image = matrix.iter().map(entry).collect();
    }
}

/// Equal stands for agreement to about this many bits.
fn compare(a: &Float, b: &Float, bits: u64) -> Ordering {
    let unit = a.magnitude().max(b.magnitude()).unwrap_or(0) - bits as i64;
    let (a, b) = (a.scaled(unit), b.scaled(unit));
    if a > &b + 1u8 {
        Ordering::Greater
    } else if b > a + 1u8 {
        Ordering::Less
    } else {
        Ordering::Equal
    }
}

/// The sign of w·d is that of w·M^k d. It is plain if that column has one sign, and it is 0 if the
/// column recurs, since the eigenvalue is over 1.
fn sign_by_iteration(
    matrix: &[Vec<BigUint>],
    columns: &[Vec<i32>],
    check: &impl Fn(u64) -> Result<()>,
) -> Result<Option<(usize, Ordering)>> {
    let signed = |row: &Vec<BigUint>| Vec::from_iter(row.iter().cloned().map(BigInt::from));
    let matrix: Vec<Vec<BigInt>> = matrix.iter().map(signed).collect();
    let start = |column: &Vec<i32>| vec![Vec::from_iter(column.iter().map(|&d| BigInt::from(d)))];
    let mut orbits: Vec<Vec<Vec<BigInt>>> = columns.iter().map(start).collect();
    for _ in 0..matrix.len().min(8) {
        for (place, orbit) in orbits.iter_mut().enumerate() {
            let last = &orbit[orbit.len() - 1];
            let products = matrix.iter().flat_map(|row| row.iter().zip(last));
            check(products.map(|(a, d)| cost_of_product(a.bits(), d.bits())).sum())?;
            let next = Vec::from_iter(
                matrix.iter().map(|row| row.iter().zip(last).map(|(a, d)| a * d).sum::<BigInt>()),
            );
            let has = |sign| next.iter().any(|entry| entry.sign() == sign);
            let (plus, minus) = (has(Sign::Plus), has(Sign::Minus));
            if !(plus && minus) || orbit.contains(&next) {
                return Ok(Some((place, plus.cmp(&minus))));
            }
            orbit.push(next);
        }
    }
    Ok(None)
}
