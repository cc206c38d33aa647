//! Images of many words that share their nodes.

use crate::Result;
use crate::element::reduce::{power, product};
use crate::number::matrix::Matrix;
use crate::trace::{Arena, NodeValues, Parts, Shape, Trace, by_trace};
use num_bigint::BigUint;

/// An element of a group that words can be sent to.
pub(crate) trait Image: Copy {
    const ONE: Self;
    fn power(self, arena: &mut Arena, is_inverse: bool, times: BigUint) -> Result<Self>;
    fn times(self, arena: &mut Arena, other: Self) -> Result<Self>;
}

impl Image for Trace {
    const ONE: Self = Self::EMPTY;

    fn power(self, arena: &mut Arena, is_inverse: bool, times: BigUint) -> Result<Self> {
        let base = self.inverse_if(is_inverse);
        if times.bits() == 1 { Ok(base) } else { power(arena, base, &times.into()) }
    }

    fn times(self, arena: &mut Arena, other: Self) -> Result<Self> {
        product(arena, self, other)
    }
}

impl Image for Matrix {
    const ONE: Self = Self::ONE;

    fn power(self, _: &mut Arena, is_inverse: bool, times: BigUint) -> Result<Self> {
        Ok(Matrix::power(self.inverse_if(is_inverse), &times))
    }

    fn times(self, _: &mut Arena, other: Self) -> Result<Self> {
        Ok(Matrix::times(self, other))
    }
}

/// The image of each generator, and of each node so far.
pub(crate) struct Homomorphism<T> {
    images: Vec<T>,
    known: NodeValues<T>,
}

impl<T: Image> Homomorphism<T> {
    pub(crate) fn new(images: Vec<T>) -> Self {
        Self { images, known: NodeValues::default() }
    }

    pub(crate) fn of(&mut self, arena: &mut Arena, word: Trace) -> Result<T> {
        if word.is_empty() {
            return Ok(T::ONE);
        }
        let at_sight = |arena: &mut Arena, node| match arena.shape(node) {
            Shape::Pair(..) | Shape::Power(..) => Ok(None),
            Shape::Run(letter, times) => {
                let times = arena.exponent(times).into_owned();
                self.images[letter.index()].power(arena, letter.is_inverse(), times).map(Some)
            }
        };
        let of_parts = |arena: &mut Arena, _, parts: Parts<T>| {
            arena.charge(1)?;
            match parts {
                Parts::Pair(left, right) => left.times(arena, *right),
                Parts::Power(base, times) => {
                    let times = arena.exponent(times).into_owned();
                    base.power(arena, false, times)
                }
            }
        };
        self.known.value((arena, word), by_trace, at_sight, of_parts).copied()
    }
}
