//! The splits that take a track to its image, and the eigenvalue of their matrix.

use super::history::{End, History};
use crate::flips::effort::Effort;
use crate::flips::flows::Flows;
use crate::number::noda::{SparseRows, inverse_step, rescale};
use crate::number::perron::ratio_bounds;
use crate::number::spectrum::{Rows, irreducible_blocks};
use crate::{Options, Result};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

/// The additions that the iteration may take before it is first helped.
const FIRST_BUDGET: usize = 1 << 15;

/// The additions before the gain of a power is first measured.
const FIRST_BATCH_COST: usize = 1 << 10;

/// A track t, some splits of it, and an isomorphism from t to the result. Together they are a linear
/// map M of the weights on t, with no negative entry.
#[derive(Clone, Debug)]
pub(crate) struct Dilatation {
    pub(super) splits: History,
    /// The image of the even end of each branch.
    pub(super) images: Vec<End>,
    /// Positive weights, near the eigenvector.
    pub(super) measure: Vec<BigInt>,
}

impl Dilatation {
    /// M times the `weights`.
    pub(super) fn image(&self, weights: Vec<BigInt>, effort: &Effort) -> Result<Vec<BigInt>> {
        let mut moved = vec![BigInt::ZERO; weights.len()];
        effort.spend(moved.len())?;
        weights.into_iter().zip(&self.images).for_each(|(weight, end)| moved[end / 2] = weight);
        self.splits.fold(&mut moved, effort).map(|()| moved)
    }

    pub(super) fn image_of_flows(&self, mut flows: Flows, effort: &Effort) -> Result<Flows> {
        let mut moved = Flows::zero(self.images.len(), 0);
        for (branch, end) in self.images.iter().enumerate() {
            if end % 2 == 1 {
                flows.reverse(branch);
            }
            moved.0[end / 2] = std::mem::take(&mut flows.0[branch]);
        }
        self.splits.fold_flows(&mut moved, effort).map(|()| moved)
    }

    fn rows(&self, effort: &Effort) -> Result<SparseRows> {
        let mut rows = vec![Vec::new(); self.images.len()];
        for column in 0..rows.len() {
            let unit = (0..rows.len()).map(|row| u8::from(row == column).into()).collect();
            for (row, entry) in rows.iter_mut().zip(self.image(unit, effort)?) {
                row.extend((!entry.is_zero()).then(|| (column, entry.into_parts().1)));
            }
        }
        Ok(rows)
    }

    /// The irreducible block of M that has the eigenvalue.
    pub(crate) fn matrix(&self, limits: &Options) -> Result<Rows> {
        let mut dense = vec![vec![BigInt::ZERO; self.images.len()]; self.images.len()];
        for (row, entries) in dense.iter_mut().zip(self.rows(&Effort::unlimited(limits))?) {
            entries.into_iter().for_each(|(column, entry)| row[column] = entry.into());
        }
        // With a positive eigenvector, every block that no row leads out of has the eigenvalue.
        Ok(irreducible_blocks(&dense).swap_remove(0))
    }

    /// Bounds on the eigenvalue times 2^`bits`, which differ by less than one part in 2^(`bits` - 2).
    ///
    /// For any positive x, the eigenvalue lies between the least and the greatest ratio of an entry
    /// of M x to that of x. Those ratios are exact, and all else only improves x. Powers of M do
    /// that cheaply unless another eigenvalue is nearly as large, and then elimination is the
    /// quicker. The two take turns, with equal budgets.
    pub(crate) fn bounds(&self, bits: u64, limits: &Options) -> Result<[BigUint; 2]> {
        let effort = &Effort::unlimited(limits);
        let (size, precision) = (self.images.len(), bits + 32);
        let cost = size + self.splits.0.len();
        let (mut x, mut rows) = (self.measure.clone(), None);
        let (mut batch, mut budget, mut is_inverting) = (0, FIRST_BUDGET.max(size * cost), false);
        let mut known_before = 0;
        loop {
            rescale(&mut x, precision);
            let image = self.image(x.clone(), effort)?;
            let [low, high] = ratio_bounds(&image, &x, bits);
            if (&high - &low) << (bits - 2) < low {
                return Ok([low, high]);
            }
            // Each power has gained about as many bits as the one before.
            let known = low.bits().saturating_sub((&high - &low).bits());
            let gain = known.saturating_sub(std::mem::replace(&mut known_before, known));
            let needed =
                (bits.saturating_sub(known) * batch as u64).checked_div(gain).unwrap_or(u64::MAX);
            batch = if batch == 0 {
                (FIRST_BATCH_COST / cost).max(1)
            } else {
                needed.min(4 * batch as u64) as usize + 2
            };
            if is_inverting || batch * cost > budget {
                let rows = match &rows {
                    Some(rows) => rows,
                    None => rows.insert(self.rows(effort)?),
                };
                let better =
                    inverse_step(rows, &x, (&high, bits), budget / 8, |work| effort.spend(work))?;
                (is_inverting, batch) = (better.is_some(), batch.min(budget / cost));
                if let Some(better) = better {
                    x = better;
                    continue;
                }
                budget *= 2;
            }
            x = image;
            for _ in 1..batch {
                if x[0].bits() > 2 * precision {
                    rescale(&mut x, precision);
                }
                x = self.image(x, effort)?;
            }
        }
    }
}
