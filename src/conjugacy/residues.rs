//! Lengths and letter counts modulo a prime. A difference there is a difference in fact.

use crate::Result;
use crate::slp::monoid::Monoid;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

const PRIME: u64 = (1 << 61) - 1;

/// A value is the length, the sum of an arbitrary weight for each letter, and that sum for the inverse.
pub(super) struct Residues;

impl Monoid for Residues {
    type Value = [u64; 3];
    const ONE: [u64; 3] = [0; 3];

    fn generator(&mut self, generator: usize) -> [u64; 3] {
        let weighted = |sign: u64| {
            let mixed = (2 * generator as u64 + sign + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) % PRIME
        };
        [1, weighted(0), weighted(1)]
    }

    fn inverse([length, forwards, backwards]: [u64; 3]) -> [u64; 3] {
        [length, backwards, forwards]
    }

    fn product(&mut self, left: [u64; 3], right: [u64; 3]) -> Result<[u64; 3]> {
        Ok(std::array::from_fn(|k| (left[k] + right[k]) % PRIME))
    }

    fn power(&mut self, base: [u64; 3], times: &BigUint) -> Result<[u64; 3]> {
        let times = (times % PRIME).to_u128().expect("it is below the prime");
        Ok(base.map(|residue| (u128::from(residue) * times % u128::from(PRIME)) as u64))
    }
}
