//! Exact letter counts and projections of traces, worked out when first asked for.

use super::arena::Arena;
use super::node_values::{NodeValues, Parts, by_node};
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Kernel, Shape, Trace};
use crate::meter::Meter;
use crate::number::counts::Counts;
use crate::number::squaring::power_under;
use crate::strings::{Sizes, Strings, Text};
use crate::{Error, Result};
use rustc_hash::FxHashMap;
use std::mem::take;

/// The nodes, and the limit that they share with every table.
pub(super) struct Metered {
    pub(super) kernel: Box<dyn Kernel>,
    pub(super) meter: Meter,
    pub(super) strings: Strings,
    /// The room that all other tables take, in nodes.
    pub(super) tables: usize,
    /// The steps of the kernels that this one has replaced.
    pub(super) earlier_steps: u64,
    /// The visits to nodes in projecting.
    pub(super) visits: u64,
    /// The [work](Self::work) past which projecting fails.
    pub(super) work_limit: u64,
}

impl Metered {
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.kernel.size() + self.strings.size() + self.tables
    }

    /// Refuses to go on once the size is past the limit.
    #[inline]
    pub(super) fn check(&mut self) -> Result<()> {
        self.meter.check(self.size(), || self.earlier_steps + self.kernel.steps())
    }

    /// Brings the budget of the search up to date, if the work is part of one.
    #[inline]
    pub(super) fn spend(&mut self) {
        if self.meter.options().search.is_some() {
            self.meter.report(self.size(), self.earlier_steps + self.kernel.steps());
        }
    }

    /// The work on projections so far. The room of their long numbers is part of it.
    pub(super) fn work(&self) -> u64 {
        self.visits + self.strings.work()
    }

    pub(super) fn measure_string(&mut self, text: Text, sizes: Sizes) -> Result<()> {
        let others = self.size() - self.strings.size();
        let steps = self.earlier_steps + self.kernel.steps();
        self.strings.measure_within((text, sizes), |strings| {
            within(self.visits + strings.work(), self.work_limit)?;
            self.meter.check(others + strings.size(), || steps)
        })
    }

    /// Makes room for a table's new entry, which must then be stored.
    pub(super) fn admit(&mut self, size: usize) -> Result<()> {
        self.check()?;
        self.tables += size;
        Ok(())
    }
}

fn within(work: u64, limit: u64) -> Result<()> {
    if work <= limit { Ok(()) } else { Err(Error::limit("projecting is past what is paid for")) }
}

/// A trace whose counts are known. Counts can take quadratic room, so they are worked out under
/// the limit first, which is the only way to get one of these.
#[derive(Clone, Copy)]
pub(crate) struct Measured(Trace);

#[derive(Default)]
pub(super) struct Measures {
    counts: NodeValues<Counts>,
    /// By trace, and by the number of those generators of the dependent set that the trace has.
    projections: NodeValues<Text, (Trace, u32)>,
    dependent_sets: FxHashMap<Alphabet, u32>,
    /// For some strings, the trace that has the shape of their parse.
    parses: FxHashMap<Text, Trace>,
}

impl Measures {
    pub(super) fn len(&self) -> usize {
        self.counts.len() + self.projections.len() + self.parses.len()
    }

    /// Forgets the nodes from this index on, and returns the room that they took.
    pub(super) fn truncate(&mut self, nodes: usize) -> usize {
        let (mut freed, entries) = (0, self.projections.len() + self.parses.len());
        self.counts.retain(|index, counts| {
            freed += if index as usize >= nodes { counts.size() } else { 0 };
            (index as usize) < nodes
        });
        self.projections.retain(|(trace, _), _| trace.index() < nodes);
        self.parses.retain(|_, trace| trace.index() < nodes);
        freed + entries - self.projections.len() - self.parses.len()
    }
}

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
