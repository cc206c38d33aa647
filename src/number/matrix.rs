//! Matrices of determinant 1 modulo a prime, each with a number that is added up beside it.

use super::squaring::power_under;
use num_bigint::BigUint;

const PRIME: u64 = (1 << 31) - 1;

/// An element of SL(2, p) × Z/p, where p is 2^31 - 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Matrix {
    entries: [u32; 4],
    sum: u32,
}

impl Matrix {
    pub(crate) const ONE: Self = Self { entries: [1, 0, 0, 1], sum: 0 };

    /// A fixed element for each `seed`, with no pattern to it. A `central` one has only its number.
    pub(crate) fn arbitrary(seed: u64, central: bool) -> Self {
        let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) % PRIME;
        let mut next = || {
            state = (state * state + 0x2545_f491) % PRIME;
            state as u32
        };
        let number = Self { sum: next(), ..Self::ONE };
        let shears = [[1, next(), 0, 1], [1, 0, next(), 1], [1, next(), 0, 1]];
        let shears = shears.into_iter().filter(|_| !central);
        shears.fold(number, |product, entries| product.times(Self { entries, sum: 0 }))
    }

    /// A fixed element for each `seed`. All of these commute with each other, and are not central.
    pub(crate) fn commuting(seed: u64) -> Self {
        let power = Self::arbitrary(0, false).power(&Self::arbitrary(seed, true).sum.into());
        Self { sum: Self::arbitrary(!seed, true).sum, ..power }
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) =
            (self.entries.map(u64::from), other.entries.map(u64::from));
        let entries = [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
            .map(|entry| (entry % PRIME) as u32);
        Self { entries, sum: (self.sum + other.sum) % PRIME as u32 }
    }

    #[inline]
    pub(crate) fn inverse_if(self, invert: bool) -> Self {
        let ([a, b, c, d], sum) = (self.entries, self.sum);
        let negative = |value: u32| if value == 0 { 0 } else { PRIME as u32 - value };
        let inverse = Self { entries: [d, negative(b), negative(c), a], sum: negative(sum) };
        if invert { inverse } else { self }
    }

    /// Exponents count modulo p (p^2 - 1), the order of SL(2, p).
    pub(crate) fn power(self, exponent: &BigUint) -> Self {
        let order = u128::from(PRIME) * u128::from(PRIME * PRIME - 1);
        power_under((self, Self::ONE), &(exponent % order), Self::times)
    }

    /// The number beside the matrix. Conjugation keeps it.
    pub(crate) fn sum(self) -> u32 {
        self.sum
    }

    /// The sum of the diagonal. Conjugation keeps it.
    pub(crate) fn trace(self) -> u32 {
        (self.entries[0] + self.entries[3]) % PRIME as u32
    }
}
