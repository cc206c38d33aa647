//! Exact letter counts and projections of traces, worked out when first asked for.

use super::arena::Arena;
use super::node_values::{Parts, by_node};
use super::tables::within;
use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Shape, Trace};
use crate::number::counts::Counts;
use crate::number::squaring::power_under;
use crate::strings::{Sizes, Strings, Text};
use std::mem::take;

/// A trace whose counts are known. Counts can take quadratic room, so they are worked out under
/// the limit first, which is the only way to get one of these.
#[derive(Clone, Copy)]
pub(crate) struct Measured(Trace);

/// Exact counts. These keep a long number for every node below the trace: quadratic room.
impl Arena {
    /// Works out the counts of the trace, and of every node below it.
    pub(crate) fn measure(&mut self, trace: Trace) -> Result<Measured> {
        let admitted =
            |arena: &mut Self, counts: Counts| arena.nodes.admit(counts.size()).map(|()| counts);
        let of_run = |arena: &mut Self, trace: Trace| {
            let counts = match (!trace.is_empty()).then(|| arena.shape(trace)) {
                None => Counts::default(),
                Some(Shape::Run(letter, times)) => {
                    Counts::single(letter.index(), arena.exponent(times).into_owned())
                }
                Some(_) => return Ok(None),
            };
            admitted(arena, counts).map(Some)
        };
        let of_parts = |arena: &mut Self, _, parts: Parts<Counts>| match parts {
            Parts::Pair(left, right) => admitted(arena, left.plus(right)),
            Parts::Power(base, times) => admitted(arena, base.times(&arena.exponent(times))),
        };
        let mut counts = take(&mut self.measures.counts);
        let found = counts.value((self, trace), by_node, of_run, of_parts).map(|_| Measured(trace));
        self.measures.counts = counts;
        found
    }

    /// How often each generator occurs in the trace.
    pub(crate) fn counts(&self, Measured(trace): Measured) -> &Counts {
        self.measures.counts.get(trace.index() as u32).expect("the trace is measured")
    }

    /// A string over a dependent set, as a trace whose depth is logarithmic in its length. That
    /// length must be short and positive, as this recurses, and makes powers by squaring.
    pub(super) fn parse(&mut self, text: Text) -> Result<Trace> {
        let letter = self.nodes.strings.letter(text).map(Trace::letter);
        if let Some(known) = letter.or_else(|| self.measures.parses.get(&text).copied()) {
            return Ok(known);
        }
        let mut whole = Trace::EMPTY;
        for (part, times) in self.nodes.strings.parts(text) {
            let part = self.parse(part)?;
            let power = power_under((part, Trace::EMPTY), &times, |l, r| self.concat(l, r));
            whole = self.concat(whole, power);
        }
        self.nodes.admit(1)?;
        self.measures.parses.insert(text, whole);
        Ok(whole)
    }

    pub(crate) fn strings(&mut self) -> &mut Strings {
        &mut self.nodes.strings
    }

    /// Works out the letter counts within a string under the limit, before they are asked for.
    pub(crate) fn count_string(&mut self, text: Text) -> Result<()> {
        self.nodes.measure_string(text, Sizes::Counts)
    }

    /// The letters of the trace over `dependent_set`, whose generators depend on each other, as one of
    /// the [`Arena::strings`].
    pub(crate) fn project(&mut self, trace: Trace, dependent_set: Alphabet) -> Result<Text> {
        let text = self.unmeasured_projection(trace, dependent_set)?;
        self.nodes.measure_string(text, Sizes::Lengths).map(|()| text)
    }

    pub(super) fn unmeasured_projection(
        &mut self,
        root: Trace,
        dependent_set: Alphabet,
    ) -> Result<Text> {
        // Most traces have the same part of the dependent set as the one before, which spares a lookup.
        let (mut projections, mut last) = (take(&mut self.measures.projections), None);
        let key = |arena: &mut Self, trace| {
            let (part, sets) =
                (dependent_set & arena.alphabet(trace), &mut arena.measures.dependent_sets);
            let next = sets.len() as u32;
            let (_, number) = match &last {
                Some(known @ (same, _)) if *same == part => known,
                _ => last.insert((part, *sets.entry(part).or_insert(next))),
            };
            (trace, *number)
        };
        let at_sight = |arena: &mut Self, trace| {
            arena.nodes.visits += 1;
            within(arena.nodes.work(), arena.nodes.work_limit)?;
            let text = match dependent_set.meets(arena.alphabet(trace)).then(|| arena.shape(trace))
            {
                None => Text::EMPTY,
                Some(Shape::Run(letter, times)) => {
                    arena.nodes.strings.run(letter, arena.exponent(times).into_owned())
                }
                Some(_) => return Ok(None),
            };
            arena.nodes.admit(1)?;
            Ok(Some(text))
        };
        let found = projections.value((self, root), key, at_sight, |arena, _, parts| {
            arena.nodes.admit(1)?;
            Ok(match parts {
                Parts::Pair(&left, &right) => arena.nodes.strings.concat(left, right),
                Parts::Power(&base, times) => {
                    let times = arena.exponent(times).into_owned();
                    if arena.nodes.strings.power_needs_lengths(base, &times) {
                        arena.nodes.measure_string(base, Sizes::Lengths)?;
                    }
                    arena.nodes.strings.power(base, &times)
                }
            })
        });
        let found = found.copied();
        self.measures.projections = projections;
        found
    }
}
