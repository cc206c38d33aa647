//! Sets of generators, as wide as the graph needs.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, Not};

/// The most generators that a group may have.
pub const MAX_GENERATORS: usize = 1024;

/// A set that can hold the generators of any group. The kernel keeps narrower ones in its nodes.
pub(crate) type Alphabet = Wide<{ MAX_GENERATORS / 64 }>;

/// The places of the bits that are set, in order.
#[inline]
pub(crate) fn ones(bits: u64) -> impl Iterator<Item = usize> + Clone {
    let without_least = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
    let sets = std::iter::successors(Some(bits), without_least).take_while(|&bits| bits != 0);
    sets.map(|bits| bits.trailing_zeros() as usize)
}

/// A set in which bit g stands for the generator g.
pub(crate) trait GeneratorSet:
    Copy + Debug + Eq + Hash + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    /// The set with no generators.
    const NONE: Self;
    /// The most generators that the type can hold.
    const CAPACITY: usize;

    fn single(generator: usize) -> Self;

    fn least(self) -> Option<usize>;

    /// The members of `alphabet` that the type can hold.
    fn narrowed(alphabet: &Alphabet) -> Self;

    fn widened(self) -> Alphabet;

    fn of(generators: impl IntoIterator<Item = usize>) -> Self {
        generators.into_iter().fold(Self::NONE, |set, generator| set | Self::single(generator))
    }

    #[inline]
    fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// The set with one more generator if `is_added`, with no branch.
    fn with_if(self, generator: usize, is_added: bool) -> Self;

    #[inline]
    fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    fn within(self, other: Self) -> bool {
        !self.meets(!other)
    }

    #[inline]
    fn has(self, generator: usize) -> bool {
        self.meets(Self::single(generator))
    }
}

macro_rules! machine_word_sets {
    ($($word:ty),*) => {$(
        impl GeneratorSet for $word {
            const NONE: Self = 0;
            const CAPACITY: usize = <$word>::BITS as usize;

            #[inline]
            fn single(generator: usize) -> Self {
                1 << generator
            }

            #[inline]
            fn with_if(self, generator: usize, is_added: bool) -> Self {
                self | Self::from(is_added) << generator
            }

            #[inline]
            fn least(self) -> Option<usize> {
                (self != 0).then(|| self.trailing_zeros() as usize)
            }

            #[inline]
            fn narrowed(alphabet: &Alphabet) -> Self {
                alphabet.0[0] as Self
            }

            #[inline]
            fn widened(self) -> Alphabet {
                Alphabet::from_words(&[self.into()])
            }
        }
    )*};
}
machine_word_sets!(u8, u16, u64);

/// A set over up to 64 generators for each of its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Wide<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Wide<WORDS> {
    /// The set whose first words are these.
    #[inline]
    pub(crate) fn from_words(words: &[u64]) -> Self {
        let mut set = Self::NONE;
        set.0[..words.len()].copy_from_slice(words);
        set
    }

    pub(crate) fn insert(&mut self, generator: usize) {
        self.0[generator / 64] |= 1 << (generator % 64);
    }

    #[inline]
    pub(crate) fn contains(&self, generator: usize) -> bool {
        self.0[generator / 64] >> (generator % 64) & 1 == 1
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in order.
    pub(crate) fn generators(mut self) -> impl Iterator<Item = usize> + Clone {
        let mut place = 0;
        std::iter::from_fn(move || {
            place += self.0[place..].iter().position(|&word| word != 0)?;
            let word = self.0[place];
            self.0[place] &= word - 1;
            Some(64 * place + word.trailing_zeros() as usize)
        })
    }
}

impl<const WORDS: usize> GeneratorSet for Wide<WORDS> {
    const NONE: Self = Self([0; WORDS]);
    const CAPACITY: usize = 64 * WORDS;

    #[inline]
    fn single(generator: usize) -> Self {
        Self(std::array::from_fn(|i| u64::from(i == generator / 64) << (generator % 64)))
    }

    #[inline]
    fn with_if(mut self, generator: usize, is_added: bool) -> Self {
        self.0[generator / 64] |= u64::from(is_added) << (generator % 64);
        self
    }

    #[inline]
    fn least(self) -> Option<usize> {
        let place = self.0.iter().position(|&word| word != 0)?;
        Some(64 * place + self.0[place].trailing_zeros() as usize)
    }

    #[inline]
    fn narrowed(alphabet: &Alphabet) -> Self {
        Self::from_words(&alphabet.0[..WORDS])
    }

    fn widened(self) -> Alphabet {
        Alphabet::from_words(&self.0)
    }

    fn of(generators: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::NONE;
        generators.into_iter().for_each(|generator| set.insert(generator));
        set
    }

    #[inline]
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    fn has(self, generator: usize) -> bool {
        self.contains(generator)
    }
}

impl<const WORDS: usize> BitAnd for Wide<WORDS> {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const WORDS: usize> BitOr for Wide<WORDS> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const WORDS: usize> Not for Wide<WORDS> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
