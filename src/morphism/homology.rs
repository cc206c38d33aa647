//! What a map does to the abelianisation, modulo a prime, as the true entries are huge.

use super::substitution::Substitution;
use crate::meter::Meter;
use crate::number::polynomial::divide_by_cyclotomics;
use crate::number::residues::PrimeField;
use crate::slp::monoid::Monoid;
use crate::{Options, Result};
use num_bigint::BigUint;

const FIELD: PrimeField = PrimeField::new((1 << 31) - 1);

/// The columns of the matrix that one pass over the rules finds.
pub(super) const LANES: usize = 8;

/// A whole number, as its prime factors with their repeats, least first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Period(pub(crate) Vec<u32>);

impl Period {
    pub(crate) fn value(&self) -> BigUint {
        self.0.iter().map(|&prime| BigUint::from(prime)).product()
    }

    /// The value, saturating.
    pub(crate) fn rough_value(&self) -> u64 {
        self.0.iter().fold(1, |value, &prime| value.saturating_mul(prime.into()))
    }

    /// Becomes the least common multiple of itself and `number`.
    fn include(&mut self, mut number: u32) {
        for &prime in &self.0 {
            number /= if number.is_multiple_of(prime) { prime } else { 1 };
        }
        let greatest = number;
        for divisor in 2..=greatest {
            while number.is_multiple_of(divisor) {
                number /= divisor;
                self.0.push(divisor);
            }
        }
        self.0.sort_unstable();
    }
}

/// The matrix of a map on the generators that it moves. The others add only eigenvalues 1.
pub(crate) struct Homology {
    rows: Vec<Vec<u32>>,
}

impl Homology {
    /// Takes one pass over the rules for every [`LANES`] generators that move.
    pub(crate) fn of(map: &Substitution, limits: &Options) -> Result<Self> {
        let rows = matrix(&map.moved, |columns| {
            map.values(&mut ExponentSums { columns, meter: Meter::new(limits) })
        })?;
        Ok(Self { rows })
    }

    /// The rows and columns at these places.
    pub(crate) fn block(&self, places: &[usize]) -> Self {
        let row = |&row: &usize| places.iter().map(|&column| self.rows[row][column]).collect();
        Self { rows: places.iter().map(row).collect() }
    }

    /// The least common order of the eigenvalues, if they are all roots of unity. So it is the
    /// order of the matrix, if that is finite. `None` proves that they are not; a period does not
    /// prove that they are.
    pub(crate) fn period(self, limits: &Options) -> Result<Option<Period>> {
        let size = self.rows.len();
        let trace = (0..size).fold(0, |trace, at| FIELD.sum(trace, self.rows[at][at]));
        if FIELD.signed(trace).unsigned_abs() > size as u64 {
            return Ok(None);
        }
        let (orders, others) = self.eigenvalues(limits)?;
        let mut period = Period::default();
        orders.into_iter().for_each(|order| period.include(order as u32));
        Ok((others == 0).then_some(period))
    }

    /// A no proves that no eigenvalue is a root of unity.
    pub(crate) fn may_have_root_of_unity(self, limits: &Options) -> Result<bool> {
        Ok(!self.eigenvalues(limits)?.0.is_empty())
    }

    /// The orders of the roots of unity among the eigenvalues, and the number of other eigenvalues.
    fn eigenvalues(self, limits: &Options) -> Result<(Vec<usize>, usize)> {
        let mut meter = Meter::new(limits);
        let mut polynomial = FIELD.characteristic(self.rows, || meter.check(0, || 0))?;
        let add = |sum: &mut u32, &term: &u32, is_negated| {
            *sum = FIELD.sum(*sum, if is_negated { FIELD.negative(term) } else { term });
        };
        let orders = divide_by_cyclotomics(&mut polynomial, add, || meter.check(0, || 0))?;
        Ok((orders, polynomial.len() - 1))
    }
}

/// The rows of a matrix with these `columns`. Each `pass` gives their entries in a few columns.
pub(super) fn matrix(
    columns: &[usize],
    pass: impl Fn(&[usize]) -> Result<Vec<[u32; LANES]>>,
) -> Result<Vec<Vec<u32>>> {
    let mut rows = Vec::new();
    for columns in columns.chunks(LANES) {
        let entries = pass(columns)?;
        rows.resize(entries.len(), Vec::new());
        rows.iter_mut().zip(entries).for_each(|(row, more)| row.extend(&more[..columns.len()]));
    }
    Ok(rows)
}

/// The exponent sums of a few generators.
struct ExponentSums<'a> {
    columns: &'a [usize],
    meter: Meter,
}

impl Monoid for ExponentSums<'_> {
    type Value = [u32; LANES];
    const ONE: Self::Value = [0; LANES];

    fn generator(&mut self, generator: usize) -> Self::Value {
        std::array::from_fn(|lane| u32::from(self.columns.get(lane) == Some(&generator)))
    }

    #[inline]
    fn inverse(sums: Self::Value) -> Self::Value {
        sums.map(|sum| FIELD.negative(sum))
    }

    #[inline]
    fn product(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value> {
        self.meter.check(0, || 0)?;
        Ok(std::array::from_fn(|lane| FIELD.sum(left[lane], right[lane])))
    }

    fn power(&mut self, base: Self::Value, exponent: &BigUint) -> Result<Self::Value> {
        let times = FIELD.residue(exponent);
        Ok(base.map(|sum| FIELD.product(sum, times)))
    }
}
