//! Lengths and letter counts modulo a prime. A difference there is a difference in fact.

use crate::Symbol;
use crate::trace::{Arena, Shape, Trace};
use num_bigint::BigUint;
use num_traits::ToPrimitive;

const PRIME: u64 = (1 << 61) - 1;

/// The length, the sum of an arbitrary weight for each letter, and that sum for the inverse.
#[derive(Clone, Copy, Default)]
pub(super) struct Residues(pub(super) [u64; 3]);

impl Residues {
    /// That of each trace, in one pass over their nodes.
    pub(super) fn of<const N: usize>(arena: &Arena, traces: [Trace; N]) -> [Self; N] {
        let listing = arena.listing(&traces);
        let mut all: Vec<Self> = Vec::with_capacity(listing.len());
        let known = |all: &[Self], trace: Trace| match trace {
            Trace::EMPTY => Self::default(),
            _ => all[listing.place(trace)].inverse_if(trace.is_inverse()),
        };
        for node in listing.nodes() {
            all.push(match arena.shape(node) {
                Shape::Pair(left, right) => known(&all, left).plus(known(&all, right)),
                Shape::Run(letter, times) => Self::of_letter(letter).times(&arena.exponent(times)),
                Shape::Power(base, times) => known(&all, base).times(&arena.exponent(times)),
            });
        }
        traces.map(|trace| known(&all, trace))
    }

    fn of_letter(letter: Symbol) -> Self {
        let weighted = |letter: Symbol| {
            let seed = letter.place() as u64 + 1;
            let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) % PRIME
        };
        Self([1, weighted(letter), weighted(letter.inverse())])
    }

    fn times(self, times: &BigUint) -> Self {
        let times = (times % PRIME).to_u128().expect("it is below the prime");
        Self(self.0.map(|residue| (u128::from(residue) * times % u128::from(PRIME)) as u64))
    }

    fn inverse_if(self, invert: bool) -> Self {
        let [length, forwards, backwards] = self.0;
        if invert { Self([length, backwards, forwards]) } else { self }
    }

    fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| (self.0[k] + other.0[k]) % PRIME))
    }
}
