//! The Perron-Frobenius eigenvalue of an irreducible matrix of natural numbers, and its eigenvectors.
//!
//! For any positive column x, the eigenvalue lies between the least and the greatest ratio of an
//! entry of M x to that of x (Collatz and Wielandt). Those ratios are worked out exactly, and all else
//! only improves x. A `check` is told the operations on machine words, and may stop the work.

use super::cost_of_product;
use super::noda::{SparseRows, inverse_step, rescale};
use crate::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use std::cmp::Ordering;

/// The bits of the first try at the sign of a sum of weights.
const LEAST_BITS: u64 = 128;

fn sparse<'a>(rows: impl Iterator<Item = impl Iterator<Item = &'a BigUint>>) -> SparseRows {
    rows.map(|row| row.cloned().enumerate().filter(|(_, entry)| !entry.is_zero()).collect())
        .collect()
}

/// Powers of two whose greatest ratio is within a small factor of the eigenvalue, however wide the
/// range of the entries. Let each entry weigh its bits. Karp's formula gives the greatest mean weight
/// of a cycle, and the exponents are the weights of the heaviest walks, less that mean for each step.
fn first_guess(rows: &SparseRows) -> Vec<BigInt> {
    let (size, mut walks) = (rows.len(), vec![vec![0.0; rows.len()]]);
    for steps in 0..size {
        let weight = |(j, entry): &(usize, BigUint)| entry.bits() as f64 + walks[steps][*j];
        walks.push(rows.iter().map(|row| row.iter().map(weight).fold(0.0, f64::max)).collect());
    }
    let mean = |i: usize| {
        let means = (0..size).map(|k| (walks[size][i] - walks[k][i]) / (size - k) as f64);
        means.fold(f64::MAX, f64::min)
    };
    let mean = (0..size).map(mean).fold(0.0, f64::max);
    let bits = |i: usize| (0..size).map(|k| walks[k][i] - k as f64 * mean).fold(0.0, f64::max);
    (0..size).map(|i| BigInt::one() << bits(i) as u64).collect()
}

/// Bounds on the ratios of the entries of the `image` to those of `x`, times 2^`bits`.
pub(crate) fn ratio_bounds(image: &[BigInt], x: &[BigInt], bits: u64) -> [BigUint; 2] {
    let ratio = |(new, old): (&BigInt, &BigInt)| (new.magnitude() << bits) / old.magnitude();
    let mut ratios = Vec::from_iter(image.iter().zip(x).map(ratio));
    ratios.sort_unstable();
    [ratios[0].clone(), &ratios[x.len() - 1] + 1u8]
}

/// Improves `x` until its ratios differ by less than one part in 2^(`bits` - 2), and gives the least
/// and the greatest times 2^`bits`.
fn refine(
    rows: &SparseRows,
    x: &mut Vec<BigInt>,
    bits: u64,
    check: &impl Fn(u64) -> Result<()>,
) -> Result<[BigUint; 2]> {
    loop {
        rescale(x, bits + 32);
        let mut image = Vec::new();
        for row in rows {
            check(row.iter().map(|(j, a)| 2 * cost_of_product(a.bits(), x[*j].bits())).sum())?;
            image.push(row.iter().map(|(j, a)| a * x[*j].magnitude()).sum::<BigUint>().into());
        }
        let [low, high] = ratio_bounds(&image, x, bits);
        if (&high - &low) << (bits - 2) < low {
            return Ok([low, high]);
        }
        // No ratio of M x is greater than those of x.
        let spend = |products| check(products as u64 * cost_of_product(2 * bits, 2 * bits));
        *x = inverse_step(rows, &image, (&high, bits), usize::MAX, spend)?.unwrap_or(image);
    }
}

/// Bounds on the eigenvalue times 2^`bits`, which differ by less than one part in 2^(`bits` - 2).
pub(crate) fn eigenvalue(
    matrix: &[Vec<BigUint>],
    bits: u64,
    check: impl Fn(u64) -> Result<()>,
) -> Result<[BigUint; 2]> {
    let rows = sparse(matrix.iter().map(|row| row.iter()));
    refine(&rows, &mut first_guess(&rows), bits, &check)
}

/// The signs of w·d for the `columns` d and one positive row w, where w M is less than λ w times
/// 1 + 2^-`more_bits`, and λ is the eigenvalue. A sum counts as 0 if it is less than that part of its
/// terms. Such sums are left out as long as others can be told from 0 with more bits.
pub(crate) fn signs_on_eigenvector(
    matrix: &[Vec<BigUint>],
    (columns, more_bits): (&[&[i32]], u64),
    check: impl Fn(u64) -> Result<()>,
) -> Result<Vec<Option<Ordering>>> {
    let rows = sparse((0..matrix.len()).map(|j| matrix.iter().map(move |row| &row[j])));
    let entry_bits = matrix.iter().flatten().map(BigUint::bits).max().unwrap_or(0);
    let (mut weights, mut bits) = (first_guess(&rows), LEAST_BITS + 2 * more_bits);
    loop {
        refine(&rows, &mut weights, bits, &check)?;
        let sign = |column: &&[i32]| {
            let terms = || weights.iter().zip(*column).map(|(weight, d)| weight * d);
            let (sum, size) = (terms().sum::<BigInt>(), terms().map(|term| term.bits()).max()?);
            (sum.bits() + bits / 2 > size).then(|| sum.cmp(&BigInt::ZERO))
        };
        let signs = Vec::from_iter(columns.iter().map(sign));
        if signs.iter().any(Option::is_some) {
            return Ok(signs);
        }
        // Weights that differ may well agree to as many digits as the entries have.
        if bits >= 4 * entry_bits {
            return Ok(vec![Some(Ordering::Equal); columns.len()]);
        }
        bits *= 2;
    }
}
