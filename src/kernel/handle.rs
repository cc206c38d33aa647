//! Handles to nodes, and what they are made of.

use crate::Symbol;
use crate::number::exponents::Exponent;
use std::marker::PhantomData;

/// A node, read forwards or as its inverse.
///
/// A handle dies at the next collection. It is not `Send`, which is how
/// [`Store::work`](crate::trace::Store::work) keeps it from living that long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Trace(u32, PhantomData<*const ()>);

impl Trace {
    /// The empty trace. No other handle is empty.
    pub(crate) const EMPTY: Self = Self::from_bits(0);

    #[inline]
    pub(crate) const fn from_bits(bits: u32) -> Self {
        Self(bits, PhantomData)
    }

    #[inline]
    pub(crate) fn bits(self) -> u32 {
        self.0
    }

    /// The node with this index, read forwards.
    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        Self::from_bits(2 * index as u32)
    }

    /// The trace of one letter. The generators are the first nodes, and never move.
    #[inline]
    pub(crate) fn letter(letter: Symbol) -> Self {
        Self::at(letter.index() + 1).flipped_if(letter.is_inverse())
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    pub(crate) fn inverse(self) -> Self {
        self.inverse_if(true)
    }

    #[inline]
    pub(crate) fn inverse_if(self, invert: bool) -> Self {
        self.flipped_if(invert && !self.is_empty())
    }

    /// [`Trace::inverse_if`] for a trace that is known not to be empty.
    #[inline]
    pub(super) fn flipped_if(self, flip: bool) -> Self {
        Self::from_bits(self.0 ^ u32::from(flip))
    }

    #[inline]
    pub(crate) fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The node's place in the order of age, the same for a trace and its inverse.
    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }
}

/// What a trace that is not empty is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// A positive power of one letter.
    Run(Symbol, Exponent),
    /// Two traces, neither empty.
    Pair(Trace, Trace),
    /// A connected pair, repeated too often to be worth squaring.
    Power(Trace, Exponent),
}

impl Shape {
    /// The nodes that it refers to.
    #[inline]
    pub(crate) fn parts(self) -> impl Iterator<Item = Trace> {
        let (parts, count) = match self {
            Self::Run(..) => ([Trace::EMPTY; 2], 0),
            Self::Power(base, _) => ([base; 2], 1),
            Self::Pair(left, right) => ([left, right], 2),
        };
        parts.into_iter().take(count)
    }
}

/// `u = prefix rests[0]` and `v = prefix rests[1]`, with the prefix as long as can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Infimum {
    pub(crate) prefix: Trace,
    pub(crate) rests: [Trace; 2],
}

impl Infimum {
    #[inline]
    pub(super) fn swapped_if(self, swap: bool) -> Self {
        if swap { Self { rests: [self.rests[1], self.rests[0]], ..self } } else { self }
    }
}

/// A key or a value that names nodes.
pub(super) trait Mentions: Copy {
    /// The same, with `rename` applied to each trace.
    fn renamed(self, rename: &mut impl FnMut(Trace) -> Trace) -> Self;

    #[inline]
    fn youngest(self) -> Trace {
        let mut youngest = Trace::EMPTY;
        self.renamed(&mut |trace| {
            youngest = youngest.max(trace);
            trace
        });
        youngest
    }
}

impl Mentions for [Trace; 2] {
    #[inline]
    fn renamed(self, rename: &mut impl FnMut(Trace) -> Trace) -> Self {
        self.map(rename)
    }
}

impl<S: Copy> Mentions for (Trace, S) {
    #[inline]
    fn renamed(self, rename: &mut impl FnMut(Trace) -> Trace) -> Self {
        (rename(self.0), self.1)
    }
}

impl Mentions for Infimum {
    #[inline]
    fn renamed(self, rename: &mut impl FnMut(Trace) -> Trace) -> Self {
        Self { prefix: rename(self.prefix), rests: self.rests.map(rename) }
    }
}
