//! Homomorphisms from the group to small matrices.

use super::monoid::Monoid;
use crate::group::Alphabet;
use crate::number::matrix::Matrix;
use crate::{Group, MAX_GENERATORS, Result};
use num_bigint::BigUint;
use std::sync::LazyLock;

/// The image of each generator.
#[derive(Clone)]
pub(crate) struct Representation(Vec<Matrix>);

impl Representation {
    /// The caller sees to it that the relators hold.
    pub(crate) fn new(images: Vec<Matrix>) -> Self {
        Self(images)
    }

    /// The generators of `dependent_set`, of which no two commute, get arbitrary matrices. The others get
    /// central ones, so every relator holds.
    pub(crate) fn on_dependent_set(group: &Group, dependent_set: &Alphabet) -> Self {
        Self(
            (0..group.rank())
                .map(|g| Matrix::arbitrary(g as u64 + 1, !dependent_set.contains(g)))
                .collect(),
        )
    }

    /// `generator` gets an arbitrary matrix, and its link central ones. The others get matrices
    /// that commute with each other, so every relator holds. Which of them stand between two of its
    /// letters shows in the image.
    pub(crate) fn around(group: &Group, generator: usize) -> Self {
        static COMMUTING: LazyLock<Vec<Matrix>> =
            LazyLock::new(|| (1..=MAX_GENERATORS as u64).map(Matrix::commuting).collect());
        let image = |g: usize| match g {
            _ if g == generator => Matrix::arbitrary(g as u64 + 1, false),
            _ if group.adjacent(generator, g) => Matrix::ONE,
            _ => COMMUTING[g],
        };
        Self((0..group.rank()).map(image).collect())
    }

    /// The class of each generator's matrix, and of some products of those. Conjugation keeps them.
    pub(crate) fn traces(&self) -> Vec<[u32; 3]> {
        let traces = self.0.iter().scan(Matrix::ONE, |product, &image| {
            *product = product.times(image).times(*product);
            Some([image.sum(), image.trace(), product.trace()])
        });
        traces.collect()
    }

    pub(crate) fn generators(&self) -> &[Matrix] {
        &self.0
    }
}

impl Monoid for Representation {
    type Value = Matrix;
    const ONE: Matrix = Matrix::ONE;

    fn generator(&mut self, generator: usize) -> Matrix {
        self.0[generator]
    }

    #[inline]
    fn inverse(matrix: Matrix) -> Matrix {
        matrix.inverse_if(true)
    }

    #[inline]
    fn product(&mut self, left: Matrix, right: Matrix) -> Result<Matrix> {
        Ok(left.times(right))
    }

    fn power(&mut self, base: Matrix, exponent: &BigUint) -> Result<Matrix> {
        Ok(base.power(exponent))
    }
}
