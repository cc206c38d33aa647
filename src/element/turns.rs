//! The turns that reduced words of a free group take, and how often.
//!
//! A word that has the letters d^-1 e side by side takes the *turn* between the *directions* d and
//! e. Some generators may be *passive*. A turn is then between two other letters, across whatever
//! passive stretch lies between them.

use crate::group::Alphabet;
use crate::number::rough::RoughLength;
use crate::trace::{Arena, NodeValues, Parts, Shape, Trace, by_trace};
use crate::{Result, Symbol};
use num_bigint::{BigInt, BigUint};
use rustc_hash::FxHashMap;

/// How a word begins: a passive stretch, and then a letter that is not passive, if it has one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    pub(crate) stretch: Trace,
    pub(crate) letter: Option<Symbol>,
}

/// The heads of words, each worked out once.
pub(crate) struct Heads {
    passive: Alphabet,
    known: NodeValues<Head>,
}

impl Heads {
    pub(crate) fn new(passive: Alphabet) -> Self {
        Self { passive, known: NodeValues::default() }
    }

    #[inline]
    pub(crate) fn of(&mut self, arena: &mut Arena, word: Trace) -> Result<Head> {
        let passive = &self.passive;
        let plain = |arena: &Arena, word: Trace| {
            let letter = (!word.is_empty()).then(|| arena.first_letter(word));
            let is_plain = letter.is_none_or(|letter| !passive.contains(letter.index()));
            is_plain.then_some(Head { stretch: Trace::EMPTY, letter })
        };
        if let Some(head) = plain(arena, word).or_else(|| self.known.get(word.bits()).copied()) {
            return Ok(head);
        }
        let at_sight = |arena: &mut Arena, word| {
            let is_run = || matches!(arena.shape(word), Shape::Run(..));
            Ok(plain(arena, word)
                .or_else(|| is_run().then_some(Head { stretch: word, letter: None })))
        };
        let of_parts = |arena: &mut Arena, word, parts: Parts<Head>| {
            arena.charge(1)?;
            let (Parts::Pair(left, right) | Parts::Power(left @ right, _)) = parts;
            Ok(match (left.letter, right.letter) {
                (Some(_), _) => *left,
                (None, None) => Head { stretch: word, letter: None },
                (None, letter) => {
                    Head { stretch: arena.concat(left.stretch, right.stretch), letter }
                }
            })
        };
        self.known.value((arena, word), by_trace, at_sight, of_parts).copied()
    }
}

/// The subword (s d)^-1 (t e), for the `stretches` s and t and the `directions` d and e.
pub(crate) struct Turn<N> {
    pub(crate) directions: [Symbol; 2],
    pub(crate) stretches: [Trace; 2],
    pub(crate) count: N,
    /// A node that takes it between its halves, or between two copies in its run or power. It is empty if
    /// the turn was first met in closing a cyclic word.
    pub(crate) node: Trace,
}

/// A number that is exact, or quick.
pub(crate) trait Count: Clone {
    const ZERO: Self;
    fn one() -> Self;
    fn add(&mut self, other: &Self);
    fn multiple(&self, times: &BigUint) -> Self;
}

macro_rules! exact_count {
    ($type:ty) => {
        impl Count for $type {
            const ZERO: Self = Self::ZERO;

            fn one() -> Self {
                1u8.into()
            }

            fn add(&mut self, other: &Self) {
                *self += other;
            }

            fn multiple(&self, times: &BigUint) -> Self {
                self * Self::from(times.clone())
            }
        }
    };
}

exact_count!(BigUint);
exact_count!(BigInt);

impl Count for RoughLength {
    const ZERO: Self = Self::ZERO;

    fn one() -> Self {
        Self::ONE
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        *self = self.plus(*other);
    }

    fn multiple(&self, times: &BigUint) -> Self {
        self.times(Self::of(times))
    }
}

/// The turns of the `words`, which are read round in a circle if they are `cyclic`. A turn may be
/// listed more than once, if its stretch is divided in several ways.
pub(crate) fn turns<N: Count>(
    arena: &mut Arena,
    heads: &mut Heads,
    (words, cyclic): (&[Trace], bool),
) -> Result<Vec<Turn<N>>> {
    weighted_turns(arena, heads, (words, cyclic), &vec![N::one(); words.len()])
}

/// The same, with each word taken some `times`. One pass from the youngest node down finds how often
/// each node is used.
pub(crate) fn weighted_turns<N: Count>(
    arena: &mut Arena,
    heads: &mut Heads,
    (words, cyclic): (&[Trace], bool),
    times: &[N],
) -> Result<Vec<Turn<N>>> {
    let listing = arena.listing(words);
    let (mut uses, mut found) = (vec![N::ZERO; listing.len()], Vec::<Turn<N>>::new());
    let mut places = FxHashMap::default();
    let mut note = |arena: &mut Arena, [left, right]: [Trace; 2], node, count: &N| -> Result<()> {
        let (one, other) = (heads.of(arena, left.inverse())?, heads.of(arena, right)?);
        let (Some(d), Some(e)) = (one.letter, other.letter) else { return Ok(()) };
        let mut sides = [(d, one.stretch), (e, other.stretch)];
        sides.sort_by_key(|side| side.0);
        let place = *places.entry(sides).or_insert(found.len());
        match found.get_mut(place) {
            Some(turn) => turn.count.add(count),
            None => {
                let (directions, stretches) = (sides.map(|side| side.0), sides.map(|side| side.1));
                found.push(Turn { directions, stretches, count: count.clone(), node });
            }
        }
        arena.check()
    };
    let words = words.iter().zip(times).filter(|(word, _)| !word.is_empty());
    words.clone().for_each(|(&word, times)| uses[listing.place(word)].add(times));
    for node in Vec::from_iter(listing.nodes()).into_iter().rev() {
        let count = uses.pop().expect("each node has a count");
        match arena.shape(node) {
            Shape::Pair(left, right) => {
                uses[listing.place(left)].add(&count);
                uses[listing.place(right)].add(&count);
                note(arena, [left, right], node, &count)?;
            }
            Shape::Power(base, times) => {
                let times = arena.exponent(times).into_owned();
                uses[listing.place(base)].add(&count.multiple(&times));
                note(arena, [base; 2], node, &count.multiple(&(times - 1u8)))?;
            }
            Shape::Run(letter, times) => {
                let joints = &*arena.exponent(times) - 1u8;
                if joints.bits() > 0 {
                    note(arena, [Trace::letter(letter); 2], node, &count.multiple(&joints))?;
                }
            }
        }
    }
    for (&word, times) in words.filter(|_| cyclic) {
        note(arena, [word; 2], Trace::EMPTY, times)?;
    }
    Ok(found)
}
