//! Conjugacy in GL(2, Z), which is Out of the free group of rank 2.

use crate::morphism::factor::{Compound, Compounds, Factor, Move};
use crate::{Options, Result, Symbol};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// a, b, c and d, by rows. A column is the image of a generator.
pub(crate) type Matrix = [BigInt; 4];

#[derive(Clone)]
enum Generator {
    /// Adds a multiple of the first generator to the second.
    Shear(BigInt),
    Swap,
    /// Inverts the second generator.
    Mirror,
}

/// A matrix, after it has been conjugated by some generators in turn.
#[derive(Clone)]
pub(crate) struct Reduction {
    pub(crate) matrix: Matrix,
    by: Vec<Generator>,
}

impl Reduction {
    /// M becomes X^-1 M X.
    fn conjugate(&mut self, by: Generator) {
        let [a, b, c, d] = std::mem::take(&mut self.matrix);
        self.matrix = match &by {
            Generator::Shear(q) => {
                let (a, lower) = (a - q * &c, q * &c + &d);
                [a.clone(), b + q * (a - d), c, lower]
            }
            Generator::Swap => [d, c, b, a],
            Generator::Mirror => [a, -b, -c, d],
        };
        self.by.push(by);
    }

    /// To the one matrix that stands for its class. Its determinant is 1 or -1.
    pub(crate) fn of(matrix: Matrix, limits: &Options) -> Result<Self> {
        let [a, b, c, d] = &matrix;
        let discriminant: BigInt = (a - d).pow(2) + b * c * 4;
        let mut reduction = Self { matrix, by: Vec::new() };
        match discriminant > 4.into() {
            true => {
                reduction.by_continued_fraction(&discriminant.sqrt(), limits).map(|()| reduction)
            }
            false => Ok(reduction.by_descent()),
        }
    }

    /// The fixed point (a - d + √D) / 2c has a continued fraction that is periodic in the end. Equivalent
    /// points have one period (Serret), and we take the least matrix along it.
    fn by_continued_fraction(&mut self, root: &BigInt, limits: &Options) -> Result<()> {
        let mut cycle: Option<(Matrix, Matrix, usize)> = None;
        loop {
            limits.check_interruption()?;
            let [a, _, c, d] = &self.matrix;
            let (top, bottom) = (a - d, c * 2);
            match &mut cycle {
                Some((first, least, steps)) if *first == self.matrix => {
                    self.matrix = std::mem::take(least);
                    self.by.truncate(*steps);
                    return Ok(());
                }
                Some((_, least, steps)) if self.matrix < *least => {
                    (*least, *steps) = (self.matrix.clone(), self.by.len())
                }
                None if top <= *root && root - &top < bottom && bottom <= root + &top => {
                    cycle = Some((self.matrix.clone(), self.matrix.clone(), self.by.len()));
                }
                _ => {}
            }
            let whole = (top + root + u8::from(bottom.is_negative())).div_floor(&bottom);
            self.conjugate(Generator::Shear(whole));
            self.conjugate(Generator::Swap);
        }
    }

    /// Any other matrix has finite order, or is a shear up to sign. Gauss's reduction makes it triangular
    /// or tiny, and few conjugates are as small.
    fn by_descent(mut self) -> Self {
        while let [a, _, c, d] = &self.matrix
            && !c.is_zero()
        {
            self.conjugate(Generator::Shear((a - d + c).div_floor(&(c * 2))));
            if self.matrix[1].abs() >= self.matrix[2].abs() {
                break;
            }
            self.conjugate(Generator::Swap);
        }
        if let [a, b, c, d] = &self.matrix
            && c.is_zero()
            && a != d
        {
            self.conjugate(Generator::Shear(b / (d - a)));
        }
        let size = |matrix: &Matrix| matrix.iter().map(Signed::abs).sum::<BigInt>();
        let (most, mut all, mut place) = (size(&self.matrix).max(4.into()), vec![self], 0);
        while place < all.len() {
            for by in [Generator::Swap, Generator::Mirror, Generator::Shear(1.into())] {
                let mut next = all[place].clone();
                next.conjugate(by);
                let is_new = size(&next.matrix) <= most
                    && all.iter().all(|known| known.matrix != next.matrix);
                all.extend(is_new.then_some(next));
            }
            place += 1;
        }
        all.into_iter()
            .min_by_key(|own| (size(&own.matrix), own.matrix.clone()))
            .expect("it has itself")
    }

    /// The factors of an automorphism H for which the given matrix is H M H^-1.
    pub(crate) fn factors(self, compounds: &mut Compounds) -> Vec<Factor> {
        let swap = compounds.add(Compound::Permutation([vec![0, 1]].into()));
        let factor = |by| match by {
            Generator::Shear(times) => {
                compounds.power(Factor::Move(Move::Right { moved: 1, by: Symbol::new(0) }), times)
            }
            Generator::Swap => Some(swap),
            Generator::Mirror => Some(Factor::Move(Move::Invert { moved: 1 })),
        };
        self.by.into_iter().filter_map(factor).collect()
    }
}
