//! Exponents of any size behind four-byte handles.

use hashbrown::HashTable;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxBuildHasher;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::BuildHasher;

/// A natural number. Handles from one [`Exponents`] are equal exactly if their numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Exponent(pub(crate) u32);

/// Handles below this are their own value; the others index the table.
const LARGE: u32 = 1 << 31;

impl Exponent {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(1);

    #[inline]
    pub(crate) fn small(self) -> Option<u32> {
        (self.0 < LARGE).then_some(self.0)
    }
}

/// Each large number, stored once.
#[derive(Default)]
pub(crate) struct Exponents {
    large: Vec<BigUint>,
    index: HashTable<(u32, u32)>,
}

impl Exponents {
    pub(crate) fn intern(&mut self, value: BigUint) -> Exponent {
        if let Some(small) = value.to_u32().filter(|&small| small < LARGE) {
            return Exponent(small);
        }
        // The hash is kept beside the place, so that growing the table reads no number again.
        let hash = FxBuildHasher.hash_one(&value) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same =
            |&(other, place): &(u32, u32)| other == hash && self.large[place as usize] == value;
        let entry = self.index.entry(spread(hash), same, |&(hash, _)| spread(hash));
        let place = entry.or_insert((hash, self.large.len() as u32)).get().1;
        if place as usize == self.large.len() {
            self.large.push(value);
        }
        Exponent(LARGE | place)
    }

    pub(crate) fn value(&self, exponent: Exponent) -> Cow<'_, BigUint> {
        match exponent.small() {
            Some(small) => Cow::Owned(small.into()),
            None => Cow::Borrowed(&self.large[(exponent.0 - LARGE) as usize]),
        }
    }

    #[inline]
    pub(crate) fn sum(&mut self, a: Exponent, b: Exponent) -> Exponent {
        match a.0.checked_add(b.0) {
            Some(sum) if sum < LARGE => Exponent(sum),
            _ => self.intern(&*self.value(a) + &*self.value(b)),
        }
    }

    /// `a - b`, where `a` is at least `b`.
    #[inline]
    pub(crate) fn difference(&mut self, a: Exponent, b: Exponent) -> Exponent {
        match a.small() {
            Some(small) => Exponent(small - b.0),
            None => self.intern(&*self.value(a) - &*self.value(b)),
        }
    }

    #[inline]
    pub(crate) fn compare(&self, a: Exponent, b: Exponent) -> Ordering {
        if a == b || a.0 < LARGE || b.0 < LARGE {
            a.0.cmp(&b.0)
        } else {
            self.value(a).cmp(&self.value(b))
        }
    }
}
