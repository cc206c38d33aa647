//! All that can be done with traces.

use super::kept::{Kept, Roots};
use super::listing::Listing;
use super::tables::{Fingerprints, Measures, Metered};
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Shape, Trace};
use crate::meter::Options;
use crate::number::exponents::{Exponent, Exponents};
use crate::number::rough::RoughLength;
use crate::{Document, Group, Result, Symbol, Word};
use num_bigint::BigUint;
use std::borrow::Cow;
use std::sync::Arc;

/// What the choice of path depends on, and how it has gone.
#[derive(Default)]
pub(super) struct Account {
    /// The products and comparisons asked for so far: a measure of the input's size.
    pub(super) products: u64,
    /// Their number at the last pause, and the free steps that were then left.
    pub(super) products_at_pause: u64,
    pub(super) free_steps: u64,
    /// The work on projections that is paid for and not done.
    pub(super) paid_work: u64,
    pub(super) switches: u64,
    /// Whether the strings of the last switch had parses as low as a short word's, as periodic ones do.
    pub(super) is_shallow: bool,
}

/// The traces of one group, under one limit. An error leaves all of them as they were.
pub(crate) struct Arena {
    pub(super) group: Arc<Group>,
    pub(super) nodes: Metered,
    pub(super) measures: Measures,
    pub(super) fingerprints: Fingerprints,
    pub(super) roots: Roots,
    /// The room that the current work's own tables take, in nodes.
    pub(super) charged: usize,
    /// The number of nodes and roots at which the next collection is due.
    pub(super) collection_due: usize,
    pub(super) account: Account,
}

/// What a node knows. Each of these takes constant time.
impl Arena {
    #[inline]
    pub(crate) fn group(&self) -> &Arc<Group> {
        &self.group
    }

    /// The trace of each generator: the images under the identity.
    pub(crate) fn generators(&self) -> Vec<Trace> {
        (0..self.group.rank()).map(|g| Trace::letter(Symbol::new(g))).collect()
    }

    /// The trace must not be empty.
    #[inline]
    pub(crate) fn shape(&self, trace: Trace) -> Shape {
        self.nodes.kernel.shape(trace)
    }

    pub(crate) fn exponent(&self, exponent: Exponent) -> Cow<'_, BigUint> {
        self.nodes.kernel.exponents().value(exponent)
    }

    #[inline]
    pub(crate) fn rough_length(&self, trace: Trace) -> RoughLength {
        self.nodes.kernel.rough_length(trace)
    }

    /// The least letter that the trace can begin with. The trace must not be empty.
    #[inline]
    pub(crate) fn first_letter(&self, trace: Trace) -> Symbol {
        self.nodes.kernel.first_letter(trace)
    }

    /// The generators that occur in the trace.
    pub(crate) fn alphabet(&self, trace: Trace) -> Alphabet {
        self.nodes.kernel.alphabet(trace)
    }

    /// The generators that can be moved across the whole trace, and are not in it.
    pub(crate) fn link(&self, trace: Trace) -> Alphabet {
        self.nodes.kernel.link(trace)
    }

    /// The trace's connected parts, which commute, in the order of their least generators.
    pub(crate) fn factors(&self, mut trace: Trace) -> Vec<Trace> {
        let mut factors = Vec::new();
        while !trace.is_empty() {
            let first;
            (first, trace) = self.nodes.kernel.first_factor(trace);
            factors.push(first);
        }
        factors
    }
}

/// Building and comparing. Nothing cancels.
impl Arena {
    /// A power of one letter.
    pub(crate) fn run(&mut self, letter: Symbol, times: BigUint) -> Trace {
        let times = self.nodes.kernel.exponents_mut().intern(times);
        self.nodes.kernel.run(letter, times)
    }

    /// `left` then `right`. A loop of these alone must call [`Arena::check`].
    #[inline]
    pub(crate) fn concat(&mut self, left: Trace, right: Trace) -> Trace {
        self.nodes.kernel.concat(left, right)
    }

    /// [`Arena::concat`] under the limit.
    #[inline]
    pub(crate) fn product(&mut self, left: Trace, right: Trace) -> Result<Trace> {
        self.account.products += 1;
        self.check()?;
        Ok(self.concat(left, right))
    }

    /// Whether `u` and `v` are the same trace.
    pub(crate) fn equal(&mut self, u: Trace, v: Trace) -> Result<bool> {
        Ok(self.infimum(u, v)?.rests == [Trace::EMPTY; 2])
    }

    /// The least trace with both `u` and `v` as prefixes. It exists if their rests commute.
    pub(crate) fn supremum(&mut self, u: Trace, v: Trace) -> Result<Option<Trace>> {
        let [u_rest, v_rest] = self.infimum(u, v)?.rests;
        Ok(self.alphabet(v_rest).within(self.link(u_rest)).then(|| self.concat(u, v_rest)))
    }

    /// [`Arena::split`] for a pass over many nodes, whose paths meet. The memo keeps nodes alive.
    pub(crate) fn split_with_memo(
        &mut self,
        trace: Trace,
        generators: Alphabet,
    ) -> Result<(Trace, Trace)> {
        self.check()?;
        self.nodes.kernel.split(trace, generators).map_or_else(|| self.split(trace, generators), Ok)
    }
}

/// Taking traces out of the current work.
impl Arena {
    #[inline]
    pub(crate) fn keep(&mut self, traces: &[Trace]) -> Kept {
        self.roots.keep(traces)
    }

    /// One of the traces that this arena has kept.
    #[inline]
    pub(crate) fn load(&self, kept: &Kept, place: usize) -> Trace {
        kept.get(place)
    }

    pub(crate) fn load_all(&self, kept: &Kept) -> Vec<Trace> {
        (0..kept.len()).map(|place| kept.get(place)).collect()
    }

    /// The nodes that `roots` are made of.
    pub(crate) fn listing(&self, roots: &[Trace]) -> Listing {
        Listing::of(&*self.nodes.kernel, roots)
    }

    /// A document of these words, with no names and no label. Its [`Document::lengths`] and
    /// [`Document::letter_counts`] take linear room.
    pub(crate) fn document(&mut self, words: &[Trace]) -> Result<Document> {
        self.document_with(words, |exponents, times| exponents.value(times).into_owned())
    }

    /// The exact length, in linear room: a long addition for each node, and nothing is kept.
    pub(crate) fn length(&mut self, trace: Trace) -> Result<BigUint> {
        match self.rough_length(trace).exact() {
            Some(length) => Ok(length.into()),
            None => {
                let document = self.document(&[trace])?;
                Ok(document
                    .checked_lengths(|words| self.options().count_arithmetic(words))?
                    .remove(0))
            }
        }
    }

    pub(super) fn document_with(
        &mut self,
        words: &[Trace],
        digits: impl Fn(&mut Exponents, Exponent) -> BigUint,
    ) -> Result<Document> {
        let (grammar, symbols) = self.listing(words).rules(
            &mut *self.nodes.kernel,
            (self.group.rank(), words),
            digits,
        )?;
        let word = |symbol| Word { name: None, symbols: Vec::from_iter(symbol) };
        Document::new(self.group.clone(), grammar, symbols.into_iter().map(word).collect())
    }
}

/// The limit.
impl Arena {
    #[inline]
    pub(crate) fn options(&self) -> &Options {
        self.nodes.meter.options()
    }

    /// Refuses to go on once the size is past the limit, or the caller has interrupted.
    #[inline]
    pub(crate) fn check(&mut self) -> Result<()> {
        self.nodes.check()
    }

    /// Counts a table of the caller's towards the limit, until the current work ends.
    pub(crate) fn charge(&mut self, nodes: usize) -> Result<()> {
        self.charged += nodes;
        self.nodes.tables += nodes;
        self.check()
    }

    /// A new arena for another group, within what is left of the limit. No store collects it.
    pub(crate) fn aside(&self, group: &Arc<Group>, options: &Options) -> Self {
        let mut other = Self::new(group, options);
        other.nodes.tables = self.nodes.size();
        other
    }

    /// Drops an arena that was set aside, and counts its work as this one's.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.nodes.earlier_steps += other.nodes.kernel.steps();
        self.account.switches += other.account.switches;
    }

    /// [`Arena::check`], while the caller holds this many nodes besides.
    pub(crate) fn check_with(&mut self, nodes: usize) -> Result<()> {
        self.nodes.tables += nodes;
        let checked = self.check();
        self.nodes.tables -= nodes;
        checked
    }
}
