//! Noda's inverse iteration towards the positive eigenvector of a sparse matrix.

use crate::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use std::collections::{BTreeMap, BTreeSet};

/// For each row, its entries that are not 0, by ascending column.
pub(crate) type SparseRows = Vec<Vec<(usize, BigUint)>>;

/// The equation (`slack` + the sum of the `others`) z = `constant` + the sum of the `others`, each
/// times its own unknown. In this form elimination subtracts nothing, so little precision is lost.
#[derive(Default)]
struct Equation {
    others: BTreeMap<usize, BigUint>,
    slack: BigUint,
    constant: BigUint,
}

/// A multiple of (s - M)^-1 x, where s is `shift` / 2^`bits`, and s x exceeds M x. Near the
/// eigenvector this doubles the digits that are right. `None` past a `budget` of products.
pub(crate) fn inverse_step(
    rows: &SparseRows,
    x: &[BigInt],
    (shift, bits): (&BigUint, u64),
    mut budget: usize,
    spend: impl Fn(usize) -> Result<()>,
) -> Result<Option<Vec<BigInt>>> {
    // The unknowns are the ratios to x, and the coefficients are fixed-point numbers.
    let point = 2 * bits + 64;
    let (one, mut users) = (BigUint::one() << point, vec![BTreeSet::new(); rows.len()]);
    let mut equations = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        spend(row.len())?;
        let whole = shift * x[i].magnitude();
        let share = |(j, entry): &(usize, BigUint)| {
            (*j, ((entry * x[*j].magnitude()) << (bits + point)) / &whole)
        };
        let mut others = BTreeMap::from_iter(row.iter().map(share));
        let slack = &one - others.values().sum::<BigUint>();
        others.remove(&i);
        others.keys().for_each(|&j| _ = users[j].insert(i));
        equations.push(Equation { others, slack, constant: one.clone() });
    }
    let (mut left, mut solved) = (BTreeSet::from_iter(0..rows.len()), Vec::new());
    let products = |i: usize, equations: &[Equation], users: &[BTreeSet<usize>]| {
        (equations[i].others.len() + 2) * users[i].len()
    };
    while let Some(i) = left.iter().copied().min_by_key(|&i| products(i, &equations, &users)) {
        let cost = products(i, &equations, &users);
        let Some(less) = budget.checked_sub(cost) else { return Ok(None) };
        (budget, _) = (less, left.remove(&i));
        spend(cost + left.len())?;
        let mut pivot = std::mem::take(&mut equations[i]);
        // The whole row may have been rounded to 0. Its shares must still add up to 1.
        pivot.slack += 1u8;
        let diagonal = pivot.others.values().sum::<BigUint>() + &pivot.slack;
        let numbers = pivot.others.values_mut().chain([&mut pivot.slack, &mut pivot.constant]);
        numbers.for_each(|number| *number = (&*number << point) / &diagonal);
        pivot.others.keys().for_each(|&j| _ = users[j].remove(&i));
        for user in std::mem::take(&mut users[i]) {
            let equation = &mut equations[user];
            let times = equation.others.remove(&i).unwrap_or_default();
            equation.slack += (&times * &pivot.slack) >> point;
            equation.constant += (&times * &pivot.constant) >> point;
            for (&j, entry) in pivot.others.iter().filter(|(j, _)| **j != user) {
                *equation.others.entry(j).or_default() += (&times * entry) >> point;
                users[j].insert(user);
            }
        }
        solved.push((i, pivot));
    }
    let mut ratios = vec![BigUint::ZERO; rows.len()];
    for (i, pivot) in solved.into_iter().rev() {
        let sum: BigUint = pivot.others.iter().map(|(&j, entry)| entry * &ratios[j]).sum();
        ratios[i] = (sum >> point) + pivot.constant;
    }
    Ok(Some(x.iter().zip(ratios).map(|(x, ratio)| x * BigInt::from(ratio)).collect()))
}

/// Scales positive numbers by a power of two, so that the least has this many bits.
pub(crate) fn rescale(numbers: &mut [BigInt], bits: u64) {
    let least = numbers.iter().map(BigInt::bits).min().unwrap_or(bits);
    for number in numbers {
        if least > bits { *number >>= least - bits } else { *number <<= bits - least }
    }
}
