//! Sets of letters, as wide as the graph needs.

use crate::Symbol;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, Not};

/// A set of letters: bit 2g is the generator g and bit 2g + 1 its inverse.
///
/// A set of generators holds both letters of each.
pub(crate) trait Letters:
    Copy + Debug + Eq + Hash + Send + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    /// The set with no letters.
    const NONE: Self;
    /// The most generators that the type can hold.
    const CAPACITY: usize;

    /// The set with only this bit.
    fn bit(position: usize) -> Self;

    /// The lowest bit in the set.
    fn lowest_bit(self) -> Option<usize>;

    /// The set of one letter.
    #[inline]
    fn letter(letter: Symbol) -> Self {
        Self::bit(2 * letter.index() + usize::from(letter.is_inverse()))
    }

    /// The set of a generator and its inverse.
    #[inline]
    fn generator(generator: usize) -> Self {
        Self::bit(2 * generator) | Self::bit(2 * generator + 1)
    }

    /// The set of all of `generators` and their inverses.
    fn of(generators: impl IntoIterator<Item = usize>) -> Self {
        generators.into_iter().fold(Self::NONE, |set, generator| set | Self::generator(generator))
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    #[inline]
    fn within(self, other: Self) -> bool {
        self & other == self
    }

    /// Whether the set holds the generator or its inverse.
    #[inline]
    fn has(self, generator: usize) -> bool {
        self.meets(Self::generator(generator))
    }

    /// The least generator with a letter in the set.
    #[inline]
    fn least(self) -> Option<usize> {
        self.lowest_bit().map(|bit| bit / 2)
    }

    /// The generators with a letter in the set, in order.
    fn generators(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let generator = self.least()?;
            self = self & !Self::generator(generator);
            Some(generator)
        })
    }
}

macro_rules! machine_word_letters {
    ($($word:ty),*) => {$(
        impl Letters for $word {
            const NONE: Self = 0;
            const CAPACITY: usize = <$word>::BITS as usize / 2;

            #[inline]
            fn bit(position: usize) -> Self {
                1 << position
            }

            #[inline]
            fn lowest_bit(self) -> Option<usize> {
                (self != 0).then(|| self.trailing_zeros() as usize)
            }
        }
    )*};
}
machine_word_letters!(u16, u32, u128);

/// A set over up to 32 generators for each of its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wide<const WORDS: usize>([u64; WORDS]);

/// A set over as many generators as a group may have.
pub(crate) type Widest = Wide<{ crate::MAX_GENERATORS / 32 }>;

impl<const WORDS: usize> Letters for Wide<WORDS> {
    const NONE: Self = Self([0; WORDS]);
    const CAPACITY: usize = 32 * WORDS;

    fn bit(position: usize) -> Self {
        let mut words = [0; WORDS];
        words[position / 64] = 1 << (position % 64);
        Self(words)
    }

    fn lowest_bit(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    fn has(self, generator: usize) -> bool {
        self.0[generator / 32] >> (generator % 32 * 2) & 3 != 0
    }
}

impl<const WORDS: usize> BitAnd for Wide<WORDS> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const WORDS: usize> BitOr for Wide<WORDS> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const WORDS: usize> Not for Wide<WORDS> {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
