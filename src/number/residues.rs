//! Whole numbers modulo a prime, and the characteristic polynomials of their matrices.

use super::squaring::power_under;
use crate::Result;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The field of residues modulo a prime below 2^31.
#[derive(Clone, Copy)]
pub(crate) struct PrimeField {
    prime: u32,
    /// 2^64 over the prime, rounded down, for Barrett's reduction.
    scale: u64,
}

impl PrimeField {
    pub(crate) const fn new(prime: u32) -> Self {
        Self { prime, scale: u64::MAX / prime as u64 }
    }

    /// The fields of the odd primes from `least` on, by trial division.
    pub(crate) fn each_from(least: u32) -> impl Iterator<Item = Self> {
        let is_prime = |&n: &u32| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
        (least.max(3)..1 << 31).filter(is_prime).map(Self::new)
    }

    pub(crate) fn prime(self) -> u32 {
        self.prime
    }

    pub(crate) fn residue(self, number: &BigUint) -> u32 {
        (number % self.prime).to_u32().expect("a remainder is below its modulus")
    }

    #[inline]
    pub(crate) fn sum(self, left: u32, right: u32) -> u32 {
        let sum = left + right;
        sum.min(sum.wrapping_sub(self.prime))
    }

    #[inline]
    pub(crate) fn negative(self, residue: u32) -> u32 {
        self.sum(self.prime - residue, 0)
    }

    #[inline]
    pub(crate) fn product(self, left: u32, right: u32) -> u32 {
        self.plus_product(0, left, right)
    }

    /// `sum + left * right`
    #[inline]
    pub(crate) fn plus_product(self, sum: u32, left: u32, right: u32) -> u32 {
        self.reduced(u64::from(sum) + u64::from(left) * u64::from(right))
    }

    /// The quotient is too low by at most 1.
    #[inline]
    fn reduced(self, number: u64) -> u32 {
        let quotient = ((u128::from(number) * u128::from(self.scale)) >> 64) as u64;
        self.sum((number - quotient * u64::from(self.prime)) as u32, 0)
    }

    #[inline]
    pub(crate) fn add_multiple(self, sums: &mut [u32], multiple: u32, terms: &[u32]) {
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = self.plus_product(*sum, multiple, term);
        }
    }

    /// The number nearest to 0 with this residue.
    pub(crate) fn signed(self, residue: u32) -> i64 {
        i64::from(residue) - if residue > self.prime / 2 { self.prime.into() } else { 0 }
    }

    /// By Fermat's little theorem.
    pub(crate) fn reciprocal(self, residue: u32) -> u32 {
        power_under((residue, 1), &(self.prime - 2).into(), |a, b| self.product(a, b))
    }

    /// The coefficients of det(x - M), from the constant up, by way of a Hessenberg matrix. The time
    /// is cubic at worst, and about quadratic for a sparse matrix.
    pub(crate) fn characteristic(
        self,
        mut rows: Vec<Vec<u32>>,
        mut check: impl FnMut() -> Result<()>,
    ) -> Result<Vec<u32>> {
        let size = rows.len();
        for next in 1..size {
            let column = next - 1;
            let Some(pivot) = (next..size).find(|&row| rows[row][column] != 0) else { continue };
            rows.swap(next, pivot);
            rows.iter_mut().for_each(|row| row.swap(next, pivot));
            let (above, below) = rows.split_at_mut(next + 1);
            let (scale, mut multiples) = (self.reciprocal(above[next][column]), Vec::new());
            for (at, row) in (next + 1..).zip(below).filter(|(_, row)| row[column] != 0) {
                check()?;
                let multiple = self.product(row[column], scale);
                let pivot_row = &above[next][column..];
                self.add_multiple(&mut row[column..], self.negative(multiple), pivot_row);
                multiples.push((at, multiple));
            }
            for row in &mut rows {
                let terms = multiples.iter().map(|&(at, by)| u64::from(self.product(by, row[at])));
                row[next] = self.reduced(u64::from(row[next]) + terms.sum::<u64>());
            }
        }
        // The polynomials of the leading blocks, each by expansion along its last column.
        let mut leading = vec![vec![1]];
        for last in 0..size {
            let (mut polynomial, mut below_diagonal) = ([&[0], &leading[last][..]].concat(), 1);
            for row in (0..=last).rev() {
                let weight = self.product(below_diagonal, rows[row][last]);
                if weight != 0 {
                    check()?;
                    self.add_multiple(&mut polynomial, self.negative(weight), &leading[row]);
                }
                below_diagonal = self.product(below_diagonal, rows[row][row.saturating_sub(1)]);
            }
            leading.push(polynomial);
        }
        Ok(leading.swap_remove(size))
    }
}
