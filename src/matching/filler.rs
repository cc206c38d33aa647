//! Short stand-ins for the stretches of a text in which no occurrence across a cut has a letter.
//!
//! Such a *filler* matters only by the chains of dependent letters that lead through it. A chain that
//! enters at some y could enter at the first y, so it is enough to know what follows that letter.
//! docs/matching.md has the proofs.

use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::{Arena, Trace};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// Stretches over more generators seldom agree, and stay as they are.
const MOST_GENERATORS: usize = 16;

/// For a longer pattern, only a stretch without its generators is shortened.
const MOST_LETTERS: u32 = 16;

/// The room of a set of generators, in nodes.
const SET_SIZE: usize = size_of::<Alphabet>() / 32;

pub(super) struct Fillers {
    pattern_alphabet: Alphabet,
    /// One more than the pattern has letters, if that is few.
    rounds: Option<u32>,
    shortened: FxHashMap<Trace, Trace>,
    /// By the generators that follow each generator's first letter: the shortest filler so far.
    by_chains: FxHashMap<Vec<Alphabet>, Trace>,
}

impl Fillers {
    pub(super) fn new(pattern_alphabet: Alphabet, pattern_length: &BigUint) -> Self {
        let letters = u32::try_from(pattern_length).ok().filter(|&length| length <= MOST_LETTERS);
        let (shortened, by_chains) = Default::default();
        Self { pattern_alphabet, rounds: letters.map(|length| length + 1), shortened, by_chains }
    }

    /// What can stand for a stretch on one side of a cut, and leave as many occurrences across it.
    pub(super) fn shorten(&mut self, arena: &mut Arena, stretch: Trace) -> Result<Trace> {
        let generators = arena.alphabet(stretch);
        let shared = generators & self.pattern_alphabet;
        let rounds = if shared.is_empty() { Some(0) } else { self.rounds };
        let Some(rounds) = rounds else { return Ok(stretch) };
        let guards = 4 * u64::from(rounds) * shared.len() as u64;
        let is_short = arena.rough_length(stretch).exact().is_some_and(|n| u64::from(n) < guards);
        if is_short || generators.len() > MOST_GENERATORS {
            return Ok(stretch);
        }
        if let Some(&known) = self.shortened.get(&stretch) {
            return Ok(known);
        }
        let (front, rest) = guard(arena, stretch, shared, rounds)?;
        let (back, filler) = guard(arena, rest.inverse(), shared, rounds)?;
        let mut short = stretch;
        if !filler.is_empty() {
            let stand_in = self.stand_in(arena, filler.inverse())?;
            if stand_in != filler.inverse() {
                short = arena.concat(front, stand_in);
                short = arena.concat(short, back.inverse());
            }
        }
        self.shortened.insert(stretch, short);
        arena.charge(1).map(|()| short)
    }

    /// A trace over the same generators, through which the same chains lead.
    fn stand_in(&mut self, arena: &mut Arena, filler: Trace) -> Result<Trace> {
        let mut chains = vec![arena.alphabet(filler)];
        for generator in arena.alphabet(filler).generators() {
            let (_, following) = arena.split_with_memo(filler, !Alphabet::single(generator))?;
            chains.push(arena.alphabet(following));
        }
        if !self.by_chains.contains_key(&chains) {
            arena.charge(SET_SIZE * chains.len())?;
        }
        let shortest = self.by_chains.entry(chains).or_insert(filler);
        if arena.rough_length(filler) < arena.rough_length(*shortest) {
            *shortest = filler;
        }
        Ok(*shortest)
    }
}

/// A prefix of `rounds` factors that each have all of `generators`, and the rest. If there is no
/// such prefix, nothing is left.
fn guard(
    arena: &mut Arena,
    stretch: Trace,
    generators: Alphabet,
    rounds: u32,
) -> Result<(Trace, Trace)> {
    let (mut front, mut rest) = (Trace::EMPTY, stretch);
    for generator in (0..rounds).flat_map(|_| generators.generators()) {
        if !arena.alphabet(rest).has(generator) {
            return Ok((stretch, Trace::EMPTY));
        }
        let (before, from_it) = arena.split_with_memo(rest, !Alphabet::single(generator))?;
        let letter = Trace::letter(arena.first_letter(from_it));
        [_, rest] = arena.infimum(letter, from_it)?.rests;
        front = arena.concat(front, before);
        front = arena.concat(front, letter);
    }
    Ok((front, rest))
}
