//! Exact letter counts.

use crate::number::exponents::size_in_nodes;
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// How often each generator occurs, with either sign. The counts of a prefix say where it ends.
///
/// Only generators that occur take room, so a large graph costs nothing here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts(Vec<(usize, BigUint)>);

impl Counts {
    pub(crate) fn single(generator: usize, count: BigUint) -> Self {
        let mut counts = Self::default();
        counts.set(generator, count);
        counts
    }

    pub(crate) fn get(&self, generator: usize) -> &BigUint {
        static ZERO: BigUint = BigUint::ZERO;
        self.place(generator).map_or(&ZERO, |place| &self.0[place].1)
    }

    pub(crate) fn set(&mut self, generator: usize, count: BigUint) {
        match self.place(generator) {
            Ok(place) if count.is_zero() => _ = self.0.remove(place),
            Ok(place) => self.0[place].1 = count,
            Err(_) if count.is_zero() => {}
            Err(place) => self.0.insert(place, (generator, count)),
        }
    }

    /// The generators that occur, in order, with their counts.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, &BigUint)> {
        self.0.iter().map(|(generator, count)| (*generator, count))
    }

    /// The room that the counts take, in nodes.
    pub(crate) fn size(&self) -> usize {
        self.iter().map(|(_, count)| size_in_nodes(count)).sum()
    }

    pub(crate) fn total(&self) -> BigUint {
        self.iter().map(|(_, count)| count).sum()
    }

    /// Whether no count is above that in `other`.
    pub(crate) fn within(&self, other: &Self) -> bool {
        self.iter().all(|(generator, count)| count <= other.get(generator))
    }

    pub(crate) fn add(&mut self, other: &Self) {
        other.iter().for_each(|(generator, count)| self.add_to(generator, count));
    }

    #[must_use]
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.add(other);
        sum
    }

    #[must_use]
    pub(crate) fn times(&self, times: &BigUint) -> Self {
        let mut multiple = Self::default();
        multiple.add_multiple(self, times);
        multiple
    }

    pub(crate) fn add_multiple(&mut self, other: &Self, times: &BigUint) {
        if times.is_one() {
            self.add(other);
        } else if !times.is_zero() {
            other.iter().for_each(|(generator, count)| self.add_to(generator, &(count * times)));
        }
    }

    /// Takes away `other`, which must be within these counts.
    pub(crate) fn subtract(&mut self, other: &Self) {
        for (generator, count) in other.iter() {
            let place = self.place(generator).expect("only what is there is taken away");
            self.0[place].1 -= count;
        }
        self.0.retain(|(_, count)| !count.is_zero());
    }

    /// By how much each count exceeds that in `other`, where it does.
    pub(crate) fn beyond(&self, other: &Self) -> Self {
        let exceeding = self.iter().filter(|&(generator, count)| count > other.get(generator));
        Self(
            exceeding.map(|(generator, count)| (generator, count - other.get(generator))).collect(),
        )
    }

    /// Raises each count to at least that in `other`.
    pub(crate) fn raise_to(&mut self, other: &Self) {
        for (generator, count) in other.iter() {
            if count > self.get(generator) {
                self.set(generator, count.clone());
            }
        }
    }

    /// The counts of the generators that `keep` accepts.
    pub(crate) fn restricted(&self, keep: impl Fn(usize) -> bool) -> Self {
        Self(self.0.iter().filter(|(generator, _)| keep(*generator)).cloned().collect())
    }

    fn add_to(&mut self, generator: usize, count: &BigUint) {
        match self.place(generator) {
            Ok(place) => self.0[place].1 += count,
            Err(place) => self.0.insert(place, (generator, count.clone())),
        }
    }

    fn place(&self, generator: usize) -> Result<usize, usize> {
        self.0.binary_search_by_key(&generator, |&(generator, _)| generator)
    }
}
