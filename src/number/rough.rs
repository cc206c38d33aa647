//! Approximate lengths. Every operation rounds down, so each is a lower bound.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A positive number to 32 significant bits: its bit length, then those bits. Zero is all zeros.
///
/// Exact lengths have as many bits as a grammar has rules, and overflow `f64` after 1,024.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
pub(crate) struct RoughLength(u64);

impl RoughLength {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(1 << 32 | 1 << 31);

    #[inline]
    fn from_parts(bits: u64, leading: u64) -> Self {
        Self(bits.min(u64::from(u32::MAX - 1)) << 32 | leading)
    }

    /// The rough length of a positive number.
    #[inline]
    pub(crate) fn small(value: u32) -> Self {
        Self::from_parts(
            u64::from(32 - value.leading_zeros()),
            u64::from(value << value.leading_zeros()),
        )
    }

    pub(crate) fn of(value: &BigUint) -> Self {
        match value.to_u32() {
            Some(0) => Self::ZERO,
            Some(small) => Self::small(small),
            None => Self::from_parts(
                value.bits(),
                (value >> (value.bits() - 32)).to_u64().expect("32 bits are left"),
            ),
        }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let product = (self.0 & 0xffff_ffff) * (other.0 & 0xffff_ffff);
        let zeros = u64::from(product.leading_zeros());
        match product {
            0 => Self::ZERO,
            _ => Self::from_parts(self.bits() + other.bits() - zeros, product >> (32 - zeros)),
        }
    }

    /// The length itself, if it is below 2^32. No sum that small is rounded.
    pub(crate) fn exact(self) -> Option<u32> {
        32u64.checked_sub(self.bits()).map(|zeros| ((self.0 & 0xffff_ffff) >> zeros) as u32)
    }

    /// The number of binary digits.
    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0 >> 32
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        let (high, low) = (Self(self.0.max(other.0)), Self(self.0.min(other.0)));
        let sum =
            (high.0 & 0xffff_ffff) + ((low.0 & 0xffff_ffff) >> (high.bits() - low.bits()).min(32));
        let carry = sum >> 32;
        Self::from_parts(high.bits() + carry, sum >> carry)
    }

    /// Whether the true value is less than that of `other`, if each is the result of at most this
    /// many `operations`. Each of them loses less than one part in 2^30.
    pub(crate) fn is_surely_below(self, other: Self, operations: u64) -> bool {
        let kept = (1u64 << 30).saturating_sub(operations + 1) as u32;
        kept > 0 && self.times(Self::small(1 << 30)) < other.times(Self::small(kept))
    }

    /// The number over 2^`shift`, rounded down. That must be below 2^64.
    pub(crate) fn shifted_down(self, shift: i64) -> u64 {
        let (leading, up) = (self.0 & 0xffff_ffff, self.bits() as i64 - 32 - shift);
        if up >= 0 { leading << up.min(63) } else { leading >> (-up).min(63) }
    }

    /// Whether this has two more binary digits than `other`: a factor of two to four, or more.
    #[inline]
    pub(crate) fn dwarfs(self, other: Self) -> bool {
        self.bits() >= other.bits() + 2
    }
}
