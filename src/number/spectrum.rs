//! The spectral radius of an integer matrix: its digits, and a polynomial whose largest real root it is.
//!
//! A `check` that takes a number is told the operations on machine words, and may stop the work.

use super::graeffe::dominant;
use super::perron::eigenvalue;
use super::polynomial::{
    characteristic, has_no_root, of_pairs, of_power, product, without_roots_of_unity,
};
use super::squaring::power_by_squaring;
use crate::limits::MAX_DEGREE_OF_COMPLEX_GROWTH;
use crate::{Error, Result};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

/// The bits to which spectral radii are told from each other, and from other roots.
pub(crate) const COMPARED_BITS: u64 = 128;

pub(crate) type Rows = Vec<Vec<BigInt>>;

/// An irreducible square matrix whose spectral radius is over 1.
#[derive(Clone, Debug)]
pub(crate) enum Expanding {
    /// No entry is negative, so the radius is an eigenvalue (Perron and Frobenius).
    Natural(Vec<Vec<BigUint>>),
    /// With its characteristic polynomial, less the roots 0 and the roots of unity.
    Signed(Rows, Vec<BigInt>),
}

/// The irreducible blocks on the diagonal, by Warshall's closure. No row leads out of the first.
pub(crate) fn irreducible_blocks(rows: &Rows) -> Vec<Rows> {
    let reached = |(i, row): (usize, &Vec<BigInt>)| {
        let mut set = BigUint::one() << i;
        (0..).zip(row).filter(|(_, a)| !a.is_zero()).for_each(|(j, _)| set.set_bit(j, true));
        set
    };
    let mut reach = Vec::from_iter(rows.iter().enumerate().map(reached));
    for middle in 0..rows.len() {
        let onwards = reach[middle].clone();
        reach.iter_mut().filter(|set| set.bit(middle as u64)).for_each(|set| *set |= &onwards);
    }
    let mut order = Vec::from_iter(0..rows.len());
    order.sort_by_key(|&i| &reach[i]);
    let block = |places: &[usize]| {
        places.iter().map(|&i| places.iter().map(|&j| rows[i][j].clone()).collect()).collect()
    };
    order.chunk_by(|&i, &j| reach[i] == reach[j]).map(block).collect()
}

fn matrix_power(rows: Rows, exponent: u64, check: impl Fn() -> Result<()>) -> Result<Rows> {
    let times = |left: Rows, right: Rows| {
        let entry = |row: &[BigInt], j: usize| {
            check().map(|()| row.iter().zip(&right).map(|(a, other)| a * &other[j]).sum())
        };
        left.iter().map(|row| (0..row.len()).map(|j| entry(row, j)).collect()).collect()
    };
    power_by_squaring(rows, Rows::new(), &exponent.into(), times)
}

impl Expanding {
    /// The irreducible blocks of a matrix that expand. Any other has only the eigenvalue 0 and roots of
    /// unity, by Kronecker's theorem.
    pub(crate) fn blocks(rows: &Rows, check: impl Fn(u64) -> Result<()>) -> Result<Vec<Self>> {
        let mut found = Vec::new();
        for rows in irreducible_blocks(rows) {
            if rows.iter().all(|row| row.iter().map(BigInt::magnitude).sum::<BigUint>().bits() < 2)
            {
                continue;
            }
            if rows.iter().flatten().any(Signed::is_negative) {
                let polynomial = characteristic(&rows, || check(0))?;
                let polynomial = without_roots_of_unity(polynomial, || check(0))?;
                found.extend((polynomial.len() > 1).then_some(Self::Signed(rows, polynomial)));
            } else {
                let natural =
                    |row: Vec<BigInt>| row.into_iter().map(|a| a.into_parts().1).collect();
                found.push(Self::Natural(rows.into_iter().map(natural).collect()));
            }
        }
        Ok(found)
    }

    pub(crate) fn rows(&self) -> Rows {
        match self {
            Self::Natural(rows) => signed(rows),
            Self::Signed(rows, _) => rows.clone(),
        }
    }

    /// Bounds on the radius times 2^`bits`, which differ by less than one part in 2^(`bits` - 2).
    pub(crate) fn bounds(
        &self,
        bits: u64,
        check: impl Fn(u64) -> Result<()>,
    ) -> Result<[BigUint; 2]> {
        match self {
            Self::Natural(rows) => eigenvalue(rows, bits, check),
            Self::Signed(_, polynomial) => Ok(dominant(polynomial, bits, &check)?.bounds),
        }
    }

    /// A monic polynomial with this positive power of the radius as a root. No root is greater in
    /// modulus, or is 0 or a root of unity.
    pub(crate) fn polynomial(
        &self,
        exponent: u64,
        check: impl Fn(u64) -> Result<()>,
    ) -> Result<Vec<BigInt>> {
        let mut power = matrix_power(self.rows(), exponent, || check(0))?;
        // All the blocks of a power of a natural matrix have one radius.
        if let Self::Natural(_) = self {
            power = Self::blocks(&power, &check)?.swap_remove(0).rows();
        }
        let own = without_roots_of_unity(characteristic(&power, || check(0))?, || check(0))?;
        match self {
            Self::Natural(_) => Ok(own),
            Self::Signed(..) => of_greatest_modulus(&own, &check),
        }
    }
}

pub(crate) fn signed(rows: &[Vec<BigUint>]) -> Rows {
    rows.iter().map(|row| row.iter().cloned().map(BigInt::from).collect()).collect()
}

/// The greatest modulus of a root is a root, or the negative of one, or the square root of the product
/// of two. This multiplies the polynomials for those of the three cases that cannot be ruled out.
fn of_greatest_modulus(
    polynomial: &[BigInt],
    check: &impl Fn(u64) -> Result<()>,
) -> Result<Vec<BigInt>> {
    let degree = polynomial.len() - 1;
    let is_used = |&k: &usize| !polynomial[k].is_zero();
    let step = (0..=degree).filter(is_used).fold(0, num_integer::gcd);
    if step > 1 {
        let inner = Vec::from_iter(polynomial.iter().step_by(step).cloned());
        return Ok(of_power(&of_greatest_modulus(&inner, check)?, step));
    }
    let found = dominant(polynomial, COMPARED_BITS, check)?;
    let mirrored = |(k, c): (usize, &BigInt)| if (degree - k) % 2 == 1 { -c } else { c.clone() };
    let mut cases =
        vec![polynomial.to_vec(), polynomial.iter().enumerate().map(mirrored).collect()];
    if !found.is_alone {
        if degree > MAX_DEGREE_OF_COMPLEX_GROWTH {
            return Err(Error::limit(format!(
                "the polynomial is past the limit of {MAX_DEGREE_OF_COMPLEX_GROWTH} eigenvalues on the centre, where the greatest is not alone; ask for digits"
            )));
        }
        let pairs = without_roots_of_unity(of_pairs(polynomial, || check(0))?, || check(0))?;
        cases.push(of_power(&pairs, 2));
    }
    cases.retain(|case| !has_no_root(case, &found.bounds, COMPARED_BITS));
    Ok(cases.iter().fold(vec![BigInt::one()], |all, case| product(&all, case)))
}
