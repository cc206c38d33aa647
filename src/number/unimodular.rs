//! The inverse of a matrix over the integers, by Bareiss' elimination without fractions.

use crate::Result;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The rows of the inverse of a square matrix, or its determinant if that is not 1 or -1.
///
/// Every entry on the way is a minor, so their digits stay polynomial. The least pivot is chosen,
/// and while that is 1 only the rows that meet its column change. `check` may stop the work.
pub(crate) fn integer_inverse(
    mut rows: Vec<Vec<BigInt>>,
    mut check: impl FnMut() -> Result<()>,
) -> Result<std::result::Result<Vec<Vec<BigInt>>, BigInt>> {
    let size = rows.len();
    for (place, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|column| BigInt::from(u8::from(column == place))));
    }
    let (mut previous, mut is_negative) = (BigInt::one(), false);
    for column in 0..size {
        let candidates = (column..size).filter(|&row| !rows[row][column].is_zero());
        let Some(chosen) = candidates.min_by_key(|&row| rows[row][column].magnitude()) else {
            return Ok(Err(BigInt::ZERO));
        };
        rows.swap(column, chosen);
        let mut pivot_row = std::mem::take(&mut rows[column]);
        is_negative ^= (chosen != column) ^ pivot_row[column].is_negative();
        if pivot_row[column].is_negative() {
            pivot_row.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
        let pivot = pivot_row[column].clone();
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            if row[column].is_zero() && pivot == previous {
                continue;
            }
            check()?;
            let multiple = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot_row).skip(column) {
                if !above.is_zero() || !entry.is_zero() && pivot != previous {
                    *entry = (&*entry * &pivot - &multiple * above) / &previous;
                }
            }
        }
        (rows[column], previous) = (pivot_row, pivot);
    }
    Ok(match previous.is_one() {
        true => Ok(rows.into_iter().map(|mut row| row.split_off(size)).collect()),
        false => Err(if is_negative { -previous } else { previous }),
    })
}
