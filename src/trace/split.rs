//! The longest prefix over a set of generators.

use super::memo::{Memo, Mentions};
use super::{Arena, Letters, Shape, Trace};

/// The answers of [`Arena::split`], and its stack.
pub(super) struct Splits<L> {
    pub(super) memo: Memo<(Trace, L), [Trace; 2]>,
    frames: Vec<Frame<L>>,
}

/// A pair that is being split.
struct Frame<L> {
    trace: Trace,
    generators: L,
    /// The split of its left half, once that is known.
    left: Option<(Trace, Trace)>,
}

impl<L> Default for Splits<L> {
    fn default() -> Self {
        Self { memo: Memo::default(), frames: Vec::new() }
    }
}

impl<L: Letters> Mentions for (Trace, L) {
    #[inline]
    fn renamed(self, rename: &mut impl FnMut(Trace) -> Trace) -> Self {
        (rename(self.0), self.1)
    }
}

impl<L: Letters> Arena<L> {
    /// The longest prefix of `trace` over `generators`, and the rest.
    ///
    /// Walks down at most one path of the grammar for each generator.
    #[inline]
    pub(crate) fn split(&mut self, trace: Trace, generators: L) -> (Trace, Trace) {
        self.split_at_sight(trace, generators)
            .unwrap_or_else(|| self.split_by_halves(trace, generators))
    }

    #[inline]
    fn split_at_sight(&mut self, trace: Trace, generators: L) -> Option<(Trace, Trace)> {
        if self.alphabet(trace).within(generators) {
            Some((trace, Trace::EMPTY))
        } else if !self.first(trace).meets(generators) {
            Some((Trace::EMPTY, trace))
        } else {
            let key = (trace, generators & self.alphabet(trace));
            self.splits.memo.get(key).map(Into::into)
        }
    }

    fn split_by_halves(&mut self, mut trace: Trace, mut generators: L) -> (Trace, Trace) {
        loop {
            let Some(mut result) = self.split_at_sight(trace, generators) else {
                self.meter.stats.steps += 1;
                generators = generators & self.alphabet(trace);
                self.splits.frames.push(Frame { trace, generators, left: None });
                trace = self.halves(trace).0;
                continue;
            };
            loop {
                let Some(frame) = self.splits.frames.pop() else { return result };
                let Some((left_taken, left_rest)) = frame.left else {
                    // Only what commutes with the letters left behind can pass them.
                    (trace, generators) =
                        (self.halves(frame.trace).1, frame.generators & self.link(result.1));
                    self.splits.frames.push(Frame { left: Some(result), ..frame });
                    break;
                };
                result = (self.concat(left_taken, result.0), self.concat(left_rest, result.1));
                self.splits.memo.insert((frame.trace, frame.generators), result.into());
            }
        }
    }

    /// The halves of a trace that is known to be a pair.
    #[inline]
    pub(crate) fn halves(&self, trace: Trace) -> (Trace, Trace) {
        match self.shape(trace) {
            Shape::Pair(left, right) => (left, right),
            Shape::Run(..) => unreachable!("a run is never opened"),
        }
    }
}
