//! Arithmetic progressions of letter counts.

use crate::number::counts::Counts;
use crate::{Error, Result};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{CheckedSub, One, Signed, Zero};

/// The vectors `first + k step` for k below `count`, with a coordinate for each of some generators.
///
/// A vector says how many letters of each generator come before an occurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progression {
    /// In order.
    generators: Vec<usize>,
    pub(crate) first: Counts,
    /// All zero exactly if the count is one.
    pub(crate) step: Counts,
    /// Positive.
    pub(crate) count: BigUint,
}

impl Progression {
    /// The progression of `count` vectors with the coordinates `(generator, first, step)`.
    ///
    /// # Errors
    /// If the count is zero, a generator is repeated, or several vectors have no step.
    pub fn new(
        coordinates: impl IntoIterator<Item = (usize, BigUint, BigUint)>,
        count: BigUint,
    ) -> Result<Self> {
        let (mut generators, mut first, mut step) =
            (Vec::new(), Counts::default(), Counts::default());
        for (generator, start, stride) in coordinates {
            generators.push(generator);
            first.set(generator, start);
            step.set(generator, stride);
        }
        generators.sort_unstable();
        let stands_still = !count.is_one() && step == Counts::default();
        if count.is_zero() || stands_still || generators.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Error::invalid(
                "a progression has distinct generators, and distinct vectors, at least one",
            ));
        }
        Ok(Self::of_counts(generators, first, step, count))
    }

    pub(crate) fn of_counts(
        generators: impl IntoIterator<Item = usize>,
        first: Counts,
        step: Counts,
        count: BigUint,
    ) -> Self {
        let step = if count.is_one() { Counts::default() } else { step };
        Self { generators: Vec::from_iter(generators), first, step, count }
    }

    /// The one `vector`.
    pub(crate) fn single(generators: impl IntoIterator<Item = usize>, vector: Counts) -> Self {
        Self::of_counts(generators, vector, Counts::default(), BigUint::one())
    }

    /// Each coordinate's generator, first value and step, in the order of the generators.
    pub fn coordinates(&self) -> impl Iterator<Item = (usize, &BigUint, &BigUint)> {
        self.generators
            .iter()
            .map(|&generator| (generator, self.first.get(generator), self.step.get(generator)))
    }

    /// The number of vectors, at least one.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// The vector with this index.
    pub(crate) fn term(&self, index: &BigUint) -> Counts {
        let mut term = self.first.clone();
        term.add_multiple(&self.step, index);
        term
    }

    pub(crate) fn last(&self) -> Counts {
        self.term(&(&self.count - 1u8))
    }

    /// The vector with this index, alone.
    pub(crate) fn only(&self, index: &BigUint) -> Self {
        Self::single(self.generators.clone(), self.term(index))
    }

    /// Whether some vector has this value for the generator.
    pub(crate) fn takes(&self, generator: usize, value: &BigUint) -> bool {
        let index = self.terms_below(&Counts::single(generator, value.clone()));
        index < self.count && self.term(&index).get(generator) == value
    }

    /// How many vectors fall short of `bounds` somewhere. They are the first ones.
    pub(crate) fn terms_below(&self, bounds: &Counts) -> BigUint {
        let short = |(generator, bound): (usize, &BigUint)| match bound
            .checked_sub(self.first.get(generator))
        {
            Some(gap) if !gap.is_zero() && self.step.get(generator).is_zero() => self.count.clone(),
            Some(gap) if !gap.is_zero() => {
                gap.div_ceil(self.step.get(generator)).min(self.count.clone())
            }
            _ => BigUint::ZERO,
        };
        bounds.iter().map(short).max().unwrap_or_default()
    }

    /// The vectors over the generators of both that restrict to a vector of each; `None` if there
    /// are none. Takes time polynomial in the number of digits.
    ///
    /// # Errors
    /// If those vectors fill a rectangle and not a line: both progressions have several vectors,
    /// and neither moves in a coordinate that they share.
    pub fn amalgamate(&self, other: &Self) -> Result<Option<Self>> {
        // The indices x here and y there must have a x - b y = c for each shared coordinate.
        let signed = |value: &BigUint| BigInt::from(value.clone());
        let shared = self
            .generators
            .iter()
            .filter(|generator| other.generators.binary_search(generator).is_ok());
        let equation = |&g: &usize| {
            [
                signed(self.step.get(g)),
                signed(other.step.get(g)),
                signed(other.first.get(g)) - signed(self.first.get(g)),
            ]
        };
        let mut equations: Vec<[BigInt; 3]> = shared.map(equation).collect();
        if equations.iter().any(|[a, b, c]| a.is_zero() && b.is_zero() && !c.is_zero()) {
            return Ok(None);
        }
        equations.retain(|[a, b, _]| !a.is_zero() || !b.is_zero());
        equations.extend(self.count.is_one().then(|| [1, 0, 0].map(BigInt::from)));
        equations.extend(other.count.is_one().then(|| [0, 1, 0].map(BigInt::from)));
        if equations.is_empty() {
            return Err(Error::invalid(
                "progressions that move in no shared coordinate have no progression in common",
            ));
        }
        let Some(Line { start: [x, y], stride: [dx, dy], count }) =
            solve(&equations, [&self.count, &other.count])
        else {
            return Ok(None);
        };
        let (mut first, mut step) = (self.term(&x), self.step.times(&dx));
        first.raise_to(&other.term(&y));
        step.raise_to(&other.step.times(&dy));
        let mut generators = [&self.generators[..], &other.generators].concat();
        generators.sort_unstable();
        generators.dedup();
        Ok(Some(Self::of_counts(generators, first, step, count)))
    }
}

/// The pairs `start + t stride` for t below `count`.
struct Line {
    start: [BigUint; 2],
    stride: [BigUint; 2],
    count: BigUint,
}

/// The pairs (x, y) of naturals below `limits` with a x - b y = c for every `[a, b, c]`.
/// No a or b is negative, and no equation has both zero.
fn solve(equations: &[[BigInt; 3]], limits: [&BigUint; 2]) -> Option<Line> {
    let [a, b, c] = &equations[0];
    let bezout = a.extended_gcd(b);
    let scale = c.is_multiple_of(&bezout.gcd).then(|| c / &bezout.gcd)?;
    let (origin, stride) =
        ([bezout.x * &scale, -bezout.y * &scale], [b / &bezout.gcd, a / &bezout.gcd]);
    // The first equation's solutions are origin + t stride. The limits and the others confine t.
    let (mut lows, mut highs) = (Vec::new(), Vec::new());
    for ((origin, stride), limit) in origin.iter().zip(&stride).zip(limits) {
        let room = BigInt::from(limit - 1u8) - origin;
        if !stride.is_zero() {
            lows.push((-origin).div_ceil(stride));
            highs.push(room.div_floor(stride));
        } else if origin.is_negative() || room.is_negative() {
            return None;
        }
    }
    for [a, b, c] in &equations[1..] {
        let (slope, gap) = (a * &stride[0] - b * &stride[1], c - a * &origin[0] + b * &origin[1]);
        if !gap.is_zero() && (slope.is_zero() || !gap.is_multiple_of(&slope)) {
            return None;
        }
        if !slope.is_zero() {
            lows.push(&gap / &slope);
            highs.push(gap / slope);
        }
    }
    let (low, high) = (lows.into_iter().max()?, highs.into_iter().min()?);
    let count = (high - &low).to_biguint()? + 1u8;
    let start = [0, 1].map(|i| (&origin[i] + &stride[i] * &low).into_parts().1);
    Some(Line { start, stride: stride.map(|stride| stride.into_parts().1), count })
}
