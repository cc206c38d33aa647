//! The shortlex spelling of an element: the least of its reduced spellings, with a < a^-1 < b.

use super::element::Element;
use crate::element::shortlex::{compare, run_count, runs};
use crate::group::{Alphabet, GeneratorSet};
use crate::{Document, Error, Remedy, Result, Symbol, plain};
use num_bigint::{BigInt, BigUint};
use std::cmp::Ordering;

impl Element {
    /// The least reduced spelling, with a < a^-1 < b, as syllables: each a generator's number and
    /// its exponent. Equal elements have the same.
    ///
    /// # Errors
    /// [`ErrorKind::Limit`](crate::ErrorKind), before any is made, if the word's rules give it more
    /// than `limit` powers of letters.
    pub fn shortlex(&self, limit: u64) -> Result<Vec<(usize, BigInt)>> {
        if let Some([word]) = self.context().arrays([self], false)?
            && word.len() as u64 <= limit
        {
            let letters = plain::shortlex(self.context().group(), &word);
            let sign = |letter: Symbol| if letter.is_inverse() { -1 } else { 1 };
            let syllable =
                |run: &[Symbol]| (run[0].index(), (sign(run[0]) * run.len() as i64).into());
            return Ok(letters.chunk_by(|a, b| a == b).map(syllable).collect());
        }
        self.work(|arena, word| {
            let is_short = arena.rough_length(word).exact().is_some_and(|n| u64::from(n) <= limit);
            if !is_short && run_count(arena, word) > limit.min(u64::MAX - 1) {
                let cause = format!("the word is past the limit of {limit} syllables to spell out");
                return Err(Error::limit(cause).with_remedy(Remedy::MaxSyllables));
            }
            let mut syllables: Vec<(usize, BigInt)> = Vec::new();
            for (letter, times) in runs(arena, word)? {
                arena.check()?;
                let times = BigInt::from(arena.exponent(times).into_owned());
                let exponent = if letter.is_inverse() { -times } else { times };
                match syllables.last_mut() {
                    Some((generator, sum)) if *generator == letter.index() => *sum += exponent,
                    _ => syllables.push((letter.index(), exponent)),
                }
            }
            Ok(syllables)
        })
    }

    /// The shortlex order: the shorter element first, and then as [`Element::shortlex`] spells
    /// them. Neither is spelled out, so they may have any length.
    pub fn shortlex_cmp(&self, other: &Self) -> Result<Ordering> {
        if let Some([u, v]) = self.context().arrays([self, other], false)? {
            let spelled = |word| plain::shortlex(self.context().group(), word);
            return Ok(u.len().cmp(&v.len()).then_with(|| spelled(&u).cmp(&spelled(&v))));
        }
        self.with(other, |arena, u, v| match arena.length(u)?.cmp(&arena.length(v)?) {
            Ordering::Equal => compare(arena, u, v),
            by_length => Ok(by_length),
        })
    }

    /// The letters of the shortlex spelling from `start` up to but not including `end`, counted
    /// from 0. The word is not spelled out.
    ///
    /// # Errors
    /// If the range does not lie within the word.
    pub fn subword(&self, start: &BigUint, end: Option<&BigUint>) -> Result<Self> {
        if let Some([word]) = self.context().arrays([self], true)?
            && let (Ok(start), Ok(end)) =
                (start.try_into(), end.map_or(Ok(word.len()), usize::try_from))
            && let Some(letters) = plain::shortlex(self.context().group(), &word).get(start..end)
        {
            return Ok(self.context().of_array(letters));
        }
        // This checks the range too.
        let as_held = self.slice(&self.document()?, start, end)?;
        if self.context().group().is_free() {
            return Ok(as_held);
        }
        let longer = end.map_or(Ok(self.clone()), |end| self.shortlex_prefix(end.clone()))?;
        self.shortlex_prefix(start.clone())?.inverse().times(&longer)
    }

    /// A range of the letters, in the order in which the rules of this `spelling` have them.
    fn slice(&self, spelling: &Document, start: &BigUint, end: Option<&BigUint>) -> Result<Self> {
        Ok(self.context().elements(&spelling.clone().sliced(&(start + 1u8), end)?)?.remove(0))
    }

    /// The greatest generator is taken only when nothing else can be. So any prefix, extended as
    /// far as it goes without that generator, is a prefix of the shortlex spelling. The longest of
    /// those that fits is found by a search, and what follows its next letter has fewer generators.
    fn shortlex_prefix(&self, mut length: BigUint) -> Result<Self> {
        let context = self.context();
        let (mut prefix, mut rest) = (context.identity(), self.clone());
        while length > BigUint::ZERO {
            let alphabet = rest.work(|arena, rest| Ok(arena.alphabet(rest)))?;
            let others = !Alphabet::of(alphabet.generators().last());
            // Rebuilding the context may reorder letters that commute, so one spelling is fixed.
            let spelling = rest.document()?;
            let extended = |letters: &BigUint| {
                let front = rest.slice(&spelling, &BigUint::ZERO, Some(letters))?;
                front.times(&front.inverse().times(&rest)?.longest_prefix_over(others)?)
            };
            let fits = |letters: &BigUint| Ok(extended(letters)?.length()? <= length);
            let Some(letters) = last_that(fits, length.clone())? else {
                rest = rest.longest_prefix_over(others)?;
                continue;
            };
            let mut taken = extended(&letters)?;
            length -= taken.length()?;
            if length > BigUint::ZERO {
                let after = taken.inverse().times(&rest)?;
                let next = after.slice(&after.document()?, &BigUint::ZERO, Some(&1u8.into()))?;
                (taken, length) = (taken.times(&next)?, length - 1u8);
            }
            rest = taken.inverse().times(&rest)?.longest_prefix_over(others)?;
            prefix = prefix.times(&taken)?;
        }
        Ok(prefix)
    }

    fn longest_prefix_over(&self, generators: Alphabet) -> Result<Self> {
        self.work(|arena, word| {
            let prefix = arena.split(word, generators)?.0;
            Ok(self.context().keep(arena, prefix))
        })
    }
}

/// The greatest number up to `most` that passes a `test` which all lesser ones pass too. It takes
/// two tests for each bit of its distance from `most`.
fn last_that(test: impl Fn(&BigUint) -> Result<bool>, most: BigUint) -> Result<Option<BigUint>> {
    let (mut passes, mut fails, mut step) = (most.clone(), most + 1u8, BigUint::from(1u8));
    while !test(&passes)? {
        if passes == BigUint::ZERO {
            return Ok(None);
        }
        fails = passes.clone();
        passes -= step.clone().min(fails.clone());
        step *= 2u8;
    }
    while &passes + 1u8 < fails {
        let middle: BigUint = (&passes + &fails) >> 1;
        if test(&middle)? { passes = middle } else { fails = middle }
    }
    Ok(Some(passes))
}
