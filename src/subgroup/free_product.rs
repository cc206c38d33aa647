//! The group in which a graph is folded: a free product of a free group and connected factors.
//!
//! A *factor* is a connected part of the graph with two or more vertices. A *syllable* of a reduced
//! word is one letter outside the factors, or a longest stretch within one factor. A free group
//! has no factors, so there a syllable is a letter.

use crate::Symbol;
use crate::group::Alphabet;

#[derive(Clone)]
pub(crate) struct FreeProduct {
    factors: Vec<Alphabet>,
    /// For each generator in a factor, the number of that. It is empty in a free group.
    numbers: Vec<Option<u16>>,
    /// The number of generators outside the factors.
    pub(super) letters: usize,
}

impl FreeProduct {
    pub(super) fn free(rank: usize) -> Self {
        Self::new(rank, Vec::new(), rank)
    }

    /// The product of these factors and so many other `letters`, in a group of this rank.
    pub(crate) fn new(rank: usize, factors: Vec<Alphabet>, letters: usize) -> Self {
        let mut numbers = vec![None; if factors.is_empty() { 0 } else { rank }];
        for (factor, number) in factors.iter().zip(0..) {
            factor.generators().for_each(|g| numbers[g] = Some(number));
        }
        Self { factors, numbers, letters }
    }

    #[inline]
    pub(super) fn factors(&self) -> &[Alphabet] {
        &self.factors
    }

    #[inline]
    pub(super) fn is_free(&self) -> bool {
        self.factors.is_empty()
    }

    /// The number of the factor that holds the letter.
    #[inline]
    pub(super) fn factor_of(&self, letter: Symbol) -> Option<usize> {
        self.numbers.get(letter.index()).copied()?.map(usize::from)
    }

    /// What all letters of one factor have in common, and else the letter itself. Two words
    /// *start alike* if their first letters have one kind.
    #[inline]
    pub(super) fn kind(&self, letter: Symbol) -> Symbol {
        self.factor_of(letter).map_or(letter, |factor| Symbol::new(self.numbers.len() + factor))
    }
}
