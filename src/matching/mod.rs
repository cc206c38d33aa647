//! Occurrences of one compressed trace in another.
//!
//! Parts of the text that commute are searched apart. Within one, the pattern falls into connected
//! *pieces*. Each piece is found at the cuts of the text's rules, and tables for each rule count the
//! ways in which several pieces fit together. docs/matching.md has the proofs.

mod arrays;
mod copies;
mod cut;
mod filler;
mod least;
mod locate;
mod part;
mod piece;
mod tables;
mod tally;
mod walk;
mod window;

pub(crate) use arrays::Occurrences;
pub use cut::CutOccurrences;
pub(crate) use cut::PiecePattern;

use crate::Result;
use crate::group::GeneratorSet;
use crate::number::counts::Counts;
use crate::trace::{Arena, Trace};
use num_bigint::BigUint;
use num_traits::{One, Zero};
use part::Part;

/// A pattern and a text.
pub(crate) struct Matcher<'a> {
    arena: &'a mut Arena,
    /// `None` if the pattern has a generator that the text lacks.
    parts: Option<Vec<Part>>,
    /// The parts of the text that the pattern has no letter in.
    idle: Trace,
    /// For each part, the counts of the shortest prefix before its current occurrence.
    current: Option<Vec<Counts>>,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(arena: &'a mut Arena, pattern: Trace, text: Trace) -> Result<Self> {
        if !arena.alphabet(pattern).within(arena.alphabet(text)) {
            return Ok(Self { arena, parts: None, idle: text, current: None });
        }
        let (mut parts, mut idle, pieces) = (Vec::new(), Trace::EMPTY, arena.factors(pattern));
        for text in arena.factors(text).into_iter().rev() {
            let within = |&piece: &Trace| arena.alphabet(piece).within(arena.alphabet(text));
            let pieces: Vec<Trace> = pieces.iter().copied().filter(within).collect();
            if pieces.is_empty() {
                idle = arena.concat(text, idle);
            } else {
                parts.push(Part::new(arena, &pieces, text)?);
            }
        }
        parts.reverse();
        // A part with one piece may show that the others need no tables.
        parts.sort_by_key(Part::has_several_pieces);
        Ok(Self { arena, parts: Some(parts), idle, current: None })
    }

    /// The number of occurrences.
    pub(crate) fn count(&mut self) -> Result<BigUint> {
        let Some(parts) = &mut self.parts else { return Ok(BigUint::ZERO) };
        let mut count = BigUint::one();
        for part in parts {
            count *= part.count(self.arena)?;
            if count.is_zero() {
                break;
            }
        }
        Ok(count)
    }

    /// The shortest `before` with text = before pattern after, and `after`.
    pub(crate) fn around_first(&mut self) -> Result<Option<[Trace; 2]>> {
        let Some(parts) = &mut self.parts else { return Ok(None) };
        let mut sides = [Trace::EMPTY, self.idle];
        for part in parts {
            let Some(own) = part.around_first(self.arena)? else { return Ok(None) };
            sides = [self.arena.product(sides[0], own[0])?, self.arena.product(sides[1], own[1])?];
        }
        Ok(Some(sides))
    }

    /// The counts of the shortest prefix before the next occurrence. The least comes first, and
    /// none comes before one that it lies wholly after.
    pub(crate) fn next(&mut self) -> Result<Option<Counts>> {
        let Some(parts) = &mut self.parts else { return Ok(None) };
        // The parts move like the wheels of an odometer.
        let mut places = Vec::new();
        if let Some(current) = self.current.take() {
            places = current;
            loop {
                if places.pop().is_none() {
                    self.parts = None;
                    return Ok(None);
                }
                if let Some(place) = parts[places.len()].next(self.arena)? {
                    places.push(place);
                    break;
                }
            }
        }
        for part in &mut parts[places.len()..] {
            let Some(place) = part.first(self.arena)? else { return Ok(None) };
            places.push(place);
        }
        let before = places.iter().fold(Counts::default(), |sum, place| sum.plus(place));
        self.current = Some(places);
        Ok(Some(before))
    }
}
