//! Characteristic polynomials modulo a prime, which conjugate maps share.

use super::irreducibility::{jacobian, jacobian_at};
use super::substitution::Substitution;
use crate::meter::Meter;
use crate::number::residues::PrimeField;
use crate::number::squaring::power_by_squaring;
use crate::{Options, Result};
use num_bigint::BigUint;

const FIELD: PrimeField = PrimeField::new((1 << 31) - 1);

/// It generates the field's units, so a braid's determinant tells its exponent sum modulo 2^31 - 2.
pub(crate) const BURAU_PARAMETER: u32 = 950_706_376;

/// A free group of greater rank has too many double covers.
const MOST_COVERED_RANK: usize = 6;

type Matrix = Vec<Vec<u32>>;

fn product(left: &Matrix, right: &Matrix, meter: &mut Meter) -> Result<Matrix> {
    let row = |row: &Vec<u32>| {
        let mut sums = vec![0; row.len()];
        row.iter()
            .zip(right)
            .for_each(|(&times, terms)| FIELD.add_multiple(&mut sums, times, terms));
        meter.check(0, || 0).map(|()| sums)
    };
    left.iter().map(row).collect()
}

/// For each orbit of the double covers of a free group under an automorphism: its length, and the
/// polynomial of the first return on the new homology. That is squared, as a lift has either sign.
pub(crate) fn spectra_of_covers(
    map: &Substitution,
    limits: &Options,
) -> Result<Vec<(usize, Vec<u32>)>> {
    let (rank, mut meter) = (map.document.group().rank(), Meter::new(limits));
    let (mut is_seen, mut found) =
        (vec![false; if rank > MOST_COVERED_RANK { 0 } else { 1 << rank }], Vec::new());
    let identity = |size: usize| {
        Vec::from_iter((0..size).map(|i| Vec::from_iter((0..size).map(|j| u32::from(i == j)))))
    };
    for mut cover in 1..is_seen.len() {
        let (mut whole, mut length) = (identity(rank), 0);
        while !std::mem::replace(&mut is_seen[cover], true) {
            let units =
                Vec::from_iter((0..rank).map(|g| [[1, FIELD.negative(1)][cover >> g & 1]; 2]));
            let (mut rows, columns) = (identity(rank), Vec::from_iter(0..rank));
            let moved = jacobian_at(map, &columns, (FIELD, &units), limits)?;
            map.moved.iter().zip(moved).for_each(|(&g, row)| rows[g] = row);
            // By Fox's formula, a word is odd if its derivatives by the odd generators do not cancel.
            let is_odd = |row: &Vec<u32>| {
                (0..rank).filter(|g| cover >> g & 1 == 1).fold(0, |sum, g| FIELD.sum(sum, row[g]))
                    != 0
            };
            cover = rows.iter().rev().fold(0, |next, row| 2 * next + usize::from(is_odd(row)));
            (whole, length) = (product(&rows, &whole, &mut meter)?, length + 1);
        }
        if length > 0 {
            let square = product(&whole, &whole, &mut meter)?;
            found.push((length, FIELD.characteristic(square, || meter.check(0, || 0))?));
        }
    }
    found.sort_unstable();
    Ok(found)
}

/// That of a power of the map's matrix of Fox derivatives, with each generator sent to t. At t = 1 this
/// is its action on homology, and for a braid it is Burau's matrix.
pub(crate) fn spectrum(
    (map, exponent): (&Substitution, &BigUint),
    t: u32,
    limits: &Options,
) -> Result<Vec<u32>> {
    let mut meter = Meter::new(limits);
    let rows = jacobian(map, &map.moved, (FIELD, t), limits)?;
    let rows = power_by_squaring(rows, Vec::new(), exponent, |a, b| product(&a, &b, &mut meter))?;
    let mut polynomial = FIELD.characteristic(rows, || meter.check(0, || 0))?;
    // Each generator that stays adds the factor x - 1.
    for _ in map.moved.len()..map.document.group().rank() {
        let lower = polynomial.clone();
        polynomial.insert(0, 0);
        FIELD.add_multiple(&mut polynomial[..lower.len()], FIELD.negative(1), &lower);
    }
    Ok(polynomial)
}
