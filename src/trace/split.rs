//! The longest prefix over a set of generators.

use super::{Arena, Letters, Shape, Trace};
use rustc_hash::FxHashMap;

pub(super) type SplitMemo<L> = FxHashMap<(Trace, L), (Trace, Trace)>;

impl<L: Letters> Arena<L> {
    /// The longest prefix of `trace` over `generators`, and the rest.
    #[inline]
    pub(crate) fn split(&mut self, trace: Trace, generators: L) -> (Trace, Trace) {
        if self.alphabet(trace).within(generators) {
            (trace, Trace::EMPTY)
        } else if !self.first(trace).meets(generators) {
            (Trace::EMPTY, trace)
        } else {
            stacker::maybe_grow(1 << 18, 1 << 24, || {
                self.split_pair(trace, generators & self.alphabet(trace))
            })
        }
    }

    fn split_pair(&mut self, trace: Trace, generators: L) -> (Trace, Trace) {
        if let Some(&known) = self.splits.get(&(trace, generators)) {
            return known;
        }
        self.meter.stats.steps += 1;
        let Shape::Pair(left, right) = self.shape(trace) else {
            unreachable!("a run has one generator")
        };
        let (left_taken, left_rest) = self.split(left, generators);
        let (right_taken, right_rest) = self.split(right, generators & self.link(left_rest));
        let result = (self.concat(left_taken, right_taken), self.concat(left_rest, right_rest));
        self.splits.insert((trace, generators), result);
        result
    }
}
