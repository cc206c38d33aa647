//! A quick proof that no power of an automorphism keeps a proper free factor, or a curve.
//!
//! Such a factor or curve gives a proper subspace that a power of a matrix keeps, and a
//! characteristic polynomial modulo a prime can show that there is none. docs/growth.md has the proof.

use super::homology::{LANES, matrix};
use super::substitution::Substitution;
use crate::meter::Meter;
use crate::number::extension::Extension;
use crate::number::residues::PrimeField;
use crate::number::squaring::power_by_squaring;
use crate::slp::monoid::Monoid;
use crate::{Options, Result};
use num_bigint::BigUint;

/// The primes are tried from here on. They are greater than any rank.
const LEAST_PRIME: u32 = 1 << 12;

/// The tries may take this many products of residues, and this many for each rule, so that they
/// add little to the search for a train track when they fail.
const LEAST_PRODUCTS: u64 = 1 << 17;
const PRODUCTS_PER_RULE: u64 = 1 << 9;

/// Whether matrices prove the automorphism of a free group fully irreducible, or the mapping class or
/// the braid pseudo-Anosov. For most long products they do. A no says nothing.
pub(crate) fn is_plainly_irreducible(
    map: &Substitution,
    is_braid: bool,
    limits: &Options,
) -> Result<bool> {
    let rank = map.document.group().rank();
    let degree = rank.saturating_sub(is_braid.into());
    if degree < 2 || map.moved.len() < rank {
        return Ok(false);
    }
    // One prime in n keeps a typical polynomial of degree n irreducible.
    let (n, rules) = (degree as u64, map.size());
    let affordable =
        (LEAST_PRODUCTS + PRODUCTS_PER_RULE * rules) / (n * (rules + n * (4 * n + 30)));
    let tries = affordable.min(n * limits.tuning.primes_per_degree);
    // An m-th root of unity has a degree over m / 6, and a ratio of eigenvalues one under n^2.
    let most_period = if is_braid { rank } else { 6 * degree * degree };
    let mut meter = Meter::new(limits);
    let mut check = || meter.check(0, || 0);
    for field in PrimeField::each_from(LEAST_PRIME).take(tries as usize) {
        let rows = match is_braid {
            true => reduced_burau(map, field, limits)?,
            false => jacobian(map, &map.moved, (field, 1), limits)?,
        };
        let ring = Extension::new(field, &field.characteristic(rows, &mut check)?);
        if ring.is_generated_by_powers(most_period, &mut check)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The braid's Burau matrix on the vectors whose entries add up to 0, in the basis e_i - e_n.
fn reduced_burau(map: &Substitution, field: PrimeField, limits: &Options) -> Result<Vec<Vec<u32>>> {
    // Any t but 0 will do. This one has no pattern from one prime to the next.
    let t = 2 + 0x9e37_79b9 % (field.prime() - 3);
    let mut rows = jacobian(map, &map.moved[..map.moved.len() - 1], (field, t), limits)?;
    let last = rows.pop().expect("a braid has strands");
    rows.iter_mut().for_each(|row| field.add_multiple(row, field.negative(1), &last));
    Ok(rows)
}

/// The derivatives of each image by the generators in `columns`. At t = 1 they are exponent sums.
pub(super) fn jacobian(
    map: &Substitution,
    columns: &[usize],
    (field, t): (PrimeField, u32),
    limits: &Options,
) -> Result<Vec<Vec<u32>>> {
    let units = vec![[t, field.reciprocal(t)]; map.document.group().rank()];
    jacobian_at(map, columns, (field, &units), limits)
}

/// The same, where each generator has a t of its own, which is given with its reciprocal.
pub(super) fn jacobian_at(
    map: &Substitution,
    columns: &[usize],
    (field, units): (PrimeField, &[[u32; 2]]),
    limits: &Options,
) -> Result<Vec<Vec<u32>>> {
    matrix(columns, |columns| {
        let mut monoid = FoxDerivatives { field, units, columns, meter: Meter::new(limits) };
        Ok(map.values(&mut monoid)?.into_iter().map(|value| value.sums).collect())
    })
}

/// The derivatives of a word by a few generators, where every generator is then sent to its unit.
struct FoxDerivatives<'a> {
    field: PrimeField,
    units: &'a [[u32; 2]],
    columns: &'a [usize],
    meter: Meter,
}

#[derive(Clone, Copy)]
struct Derivatives {
    /// The word's own value, and its reciprocal.
    unit: [u32; 2],
    sums: [u32; LANES],
    /// Those of its inverse.
    inverse_sums: [u32; LANES],
}

impl Monoid for FoxDerivatives<'_> {
    type Value = Derivatives;
    const ONE: Derivatives =
        Derivatives { unit: [1; 2], sums: [0; LANES], inverse_sums: [0; LANES] };

    fn generator(&mut self, generator: usize) -> Derivatives {
        let sums =
            std::array::from_fn(|lane| u32::from(self.columns.get(lane) == Some(&generator)));
        let unit = self.units[generator];
        Derivatives { unit, sums, inverse_sums: sums.map(|sum| sum * self.field.negative(unit[1])) }
    }

    #[inline]
    fn inverse(
        Derivatives { unit: [t, reciprocal], sums, inverse_sums }: Derivatives,
    ) -> Derivatives {
        Derivatives { unit: [reciprocal, t], sums: inverse_sums, inverse_sums: sums }
    }

    /// The derivative of u v is that of u, plus u times that of v.
    #[inline]
    fn product(&mut self, mut left: Derivatives, mut right: Derivatives) -> Result<Derivatives> {
        self.meter.check(0, || 0)?;
        let (field, lanes) = (self.field, self.columns.len());
        field.add_multiple(&mut left.sums[..lanes], left.unit[0], &right.sums);
        field.add_multiple(&mut right.inverse_sums[..lanes], right.unit[1], &left.inverse_sums);
        let unit = [0, 1].map(|side| field.product(left.unit[side], right.unit[side]));
        Ok(Derivatives { unit, sums: left.sums, inverse_sums: right.inverse_sums })
    }

    /// The order of a value divides p if its unit is 1, and p - 1 if not.
    fn power(&mut self, base: Derivatives, exponent: &BigUint) -> Result<Derivatives> {
        let prime = u64::from(self.field.prime());
        let exponent = exponent % (prime * (prime - 1));
        power_by_squaring(base, Self::ONE, &exponent, |left, right| self.product(left, right))
    }
}
