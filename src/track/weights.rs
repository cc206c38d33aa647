//! The transition matrix of the active edges, and removing vertices of valence two.
//!
//! The matrix has a row for each edge, which counts the edges in its image. The *weights* of the
//! edges are its left eigenvector. Of the two edges at a vertex of valence two, contracting the
//! heavier does not raise the eigenvalue.

use super::editor::Editor;
use crate::number::perron::signs_on_eigenvector;
use crate::number::rough::RoughLength;
use crate::slp::Registers;
use crate::slp::monoid::Monoid;
use crate::{Document, Result, Symbol};
use num_bigint::BigUint;
use std::cmp::Ordering;

/// The columns of the matrix that one pass counts.
const COLUMNS: usize = 8;

/// The products with the rough matrix after which an order of weights is left undecided.
const ROUGH_ITERATIONS: u64 = 24;

/// Vertices whose weights rough numbers cannot order stay, until there are more than this.
const MOST_UNDECIDED: usize = 3;

/// The power of the matrix by which the eigenvalue is estimated.
const ESTIMATING_POWER: u64 = 32;

struct Columns<'a>(&'a [usize]);

impl Monoid for Columns<'_> {
    type Value = [RoughLength; COLUMNS];
    const ONE: Self::Value = [RoughLength::ZERO; COLUMNS];

    fn generator(&mut self, edge: usize) -> Self::Value {
        std::array::from_fn(|k| {
            if self.0.get(k) == Some(&edge) { RoughLength::ONE } else { RoughLength::ZERO }
        })
    }

    fn inverse(value: Self::Value) -> Self::Value {
        value
    }

    #[inline]
    fn product(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value> {
        Ok(std::array::from_fn(|k| left[k].plus(right[k])))
    }

    fn power(&mut self, base: Self::Value, exponent: &BigUint) -> Result<Self::Value> {
        Ok(base.map(|count| count.times(RoughLength::of(exponent))))
    }
}

/// The transition matrix, a little too low. A row has the entries that are not 0, with their columns.
struct RoughMatrix {
    rows: Vec<Vec<(usize, RoughLength)>>,
    roundings: u64,
}

impl RoughMatrix {
    fn of(images: &Document, edges: &[usize]) -> Result<Self> {
        let (registers, mut rows) = (Registers::of(images), vec![Vec::new(); edges.len()]);
        for (first, columns) in (0..).step_by(COLUMNS).zip(edges.chunks(COLUMNS)) {
            let counts = Columns(columns).evaluate_in(images, &registers)?;
            for (row, more) in rows.iter_mut().zip(counts) {
                row.extend((first..).zip(more).filter(|entry| entry.1 != RoughLength::ZERO));
            }
        }
        Ok(Self { rows, roundings: (images.grammar().rule_count() + 2 * edges.len()) as u64 + 4 })
    }

    fn times(&self, column: &[RoughLength]) -> Vec<RoughLength> {
        let term =
            |sum: RoughLength, &(j, entry): &(usize, RoughLength)| sum.plus(entry.times(column[j]));
        self.rows.iter().map(|row| row.iter().fold(RoughLength::ZERO, term)).collect()
    }

    /// The product of a high power of the matrix with a column, and the exponent of that power.
    fn raised(&self, column: &[RoughLength]) -> (Vec<RoughLength>, u64) {
        let entry_bits = self.rows.iter().flatten().map(|entry| entry.1.bits()).max().unwrap_or(0);
        // A rough number has under 2^32 bits.
        let power = ((1 << 30) / (entry_bits + 16)).clamp(1, ESTIMATING_POWER);
        ((0..power).fold(column.to_vec(), |x, _| self.times(&x)), power)
    }

    /// The sign of the weights' product with a column. It is that of its image under any power of
    /// M + 1, if all the entries of that have one sign.
    fn sign(&self, column: &[i32]) -> Option<Ordering> {
        let part = |sign: i32| {
            column.iter().map(move |d| RoughLength::of(&(d * sign).max(0).unsigned_abs().into()))
        };
        let mut parts = [1, -1].map(|sign| Vec::from_iter(part(sign)));
        for power in 1..=ROUGH_ITERATIONS {
            parts = parts.map(|part| {
                self.times(&part).into_iter().zip(part).map(|(new, old)| new.plus(old)).collect()
            });
            let is_below = |low: &[RoughLength], high: &[RoughLength]| {
                low.iter().zip(high).all(|(a, &b)| a.is_surely_below(b, power * self.roundings))
            };
            match (is_below(&parts[0], &parts[1]), is_below(&parts[1], &parts[0])) {
                (false, false) => {}
                (less, greater) => return Some(greater.cmp(&less)),
            }
        }
        None
    }
}

impl Editor<'_> {
    /// Bounds on the binary logarithm of the eigenvalue, from the least and the greatest ratio by
    /// which a power of the matrix stretches the sums of its own rows.
    pub(super) fn eigenvalue_bits(&mut self) -> Result<[f64; 2]> {
        let active = self.graph.active();
        let matrix = RoughMatrix::of(&self.arena.document(&self.images(&active))?, &active)?;
        let (column, power) = matrix.raised(&vec![RoughLength::ONE; active.len()]);
        let rows =
            matrix.raised(&column).0.into_iter().zip(column).filter(|(_, old)| old.bits() > 0);
        let ratios = rows.map(|(new, old)| new.bits() as f64 - old.bits() as f64);
        let (least, greatest) =
            (ratios.clone().fold(f64::MAX, f64::min), ratios.fold(0.0, f64::max));
        Ok([least - 1.0, greatest + 1.0].map(|bits| bits / power as f64))
    }

    /// The active edge with the longest image under a high power of the map.
    pub(super) fn longest_edge(&mut self) -> Result<usize> {
        let active = self.graph.active();
        let matrix = RoughMatrix::of(&self.arena.document(&self.images(&active))?, &active)?;
        let (lengths, _) = matrix.raised(&vec![RoughLength::ONE; active.len()]);
        Ok(lengths.into_iter().zip(active).max().expect("some edge is active").1)
    }

    /// Removes free vertices of valence two, where that is known not to raise the eigenvalue. If many
    /// are left, it may raise it by about one part in 2^`guesses`, and adds one to those.
    ///
    /// A path through such a vertex crosses both its edges. So their columns differ only by the images
    /// that end there, and the difference of their weights is a short sum of other weights.
    pub(super) fn remove_bends(&mut self, guesses: &mut u64) -> Result<()> {
        let (active, mut bends) = (self.graph.active(), Vec::new());
        for star in self.graph.free_stars() {
            if let [d, e] = star[..]
                && d.index() != e.index()
            {
                let ends = |edge: &usize| {
                    let firsts = [self.words[*edge], self.words[*edge].inverse()]
                        .map(|word| self.arena.first_letter(word));
                    firsts
                        .into_iter()
                        .map(|first| i32::from(first == d) - i32::from(first == e))
                        .sum()
                };
                bends.push(([d, e], active.iter().map(ends).collect::<Vec<i32>>()));
            }
        }
        let at_sight = |column: &[i32]| {
            let (plus, minus) = (column.iter().any(|&d| d > 0), column.iter().any(|&d| d < 0));
            (!(plus && minus)).then(|| plus.cmp(&minus))
        };
        let mut signs: Vec<Option<Ordering>> = bends.iter().map(|bend| at_sight(&bend.1)).collect();
        if signs.contains(&None) {
            let images = self.arena.document(&self.images(&active))?;
            let rough = RoughMatrix::of(&images, &active)?;
            signs
                .iter_mut()
                .zip(&bends)
                .for_each(|(sign, bend)| *sign = sign.or_else(|| rough.sign(&bend.1)));
            if signs.iter().all(Option::is_none) && bends.len() > MOST_UNDECIDED {
                let check = |words| self.arena.options().count_arithmetic(words);
                let columns = Vec::from_iter(bends.iter().map(|bend| &bend.1[..]));
                let matrix = images.checked_counts_of(&active, check)?;
                signs = signs_on_eigenvector(&matrix, (&columns, *guesses), check)?;
                *guesses += 1;
            }
        }
        // Each weight is that of the edge as it was, so no edge is used twice.
        let mut used: Vec<usize> = Vec::new();
        for ((pair, _), sign) in bends.into_iter().zip(signs) {
            let length = |d: Symbol| self.arena.rough_length(self.image(d));
            let Some(sign) = sign.filter(|_| pair.iter().all(|d| !used.contains(&d.index())))
            else {
                continue;
            };
            let heavier =
                pair[usize::from(sign.then(length(pair[1]).cmp(&length(pair[0]))).is_lt())];
            used.extend(pair.map(Symbol::index));
            self.contract(heavier)?;
        }
        Ok(())
    }
}
