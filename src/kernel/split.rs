//! The longest prefix over a set of generators.

use super::handle::Trace;
use super::memo::Memo;
use super::nodes::Nodes;
use super::outline::Outline;
use crate::group::GeneratorSet;
use crate::meter::Tuning;

/// Splits traces, and remembers the answers.
pub(super) struct Splitter<S> {
    pub(super) memo: Memo<(Trace, S), [Trace; 2]>,
    pending: Vec<Pending<S>>,
}

/// A pair that is being split.
struct Pending<S> {
    trace: Trace,
    generators: S,
    /// The split of its left half, once that is known.
    left: Option<(Trace, Trace)>,
}

impl<S: GeneratorSet> Splitter<S> {
    pub(super) fn new(tuning: &Tuning) -> Self {
        Self { memo: Memo::new(tuning), pending: Vec::new() }
    }

    /// The longest prefix of `trace` over `generators`, and the rest.
    ///
    /// Walks down at most one path of the grammar for each generator, and adds that to `steps`.
    #[inline]
    pub(super) fn split(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        (trace, generators): (Trace, S),
        steps: &mut u64,
    ) -> (Trace, Trace) {
        self.at_sight(nodes, trace, generators)
            .unwrap_or_else(|| self.by_halves(nodes, trace, generators, steps))
    }

    #[inline]
    fn at_sight(
        &mut self,
        nodes: &Nodes<impl Outline<Set = S>>,
        trace: Trace,
        generators: S,
    ) -> Option<(Trace, Trace)> {
        if nodes.alphabet(trace).within(generators) {
            Some((trace, Trace::EMPTY))
        } else if !nodes.first(trace).meets(generators) {
            Some((Trace::EMPTY, trace))
        } else {
            self.memo.get((trace, generators & nodes.alphabet(trace))).map(Into::into)
        }
    }

    fn by_halves(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        mut trace: Trace,
        mut generators: S,
        steps: &mut u64,
    ) -> (Trace, Trace) {
        loop {
            *steps += 1;
            generators = generators & nodes.alphabet(trace);
            self.pending.push(Pending { trace, generators, left: None });
            trace = nodes.opened(trace).0;
            while let Some(mut result) = self.at_sight(nodes, trace, generators) {
                loop {
                    let Some(pair) = self.pending.last_mut() else { return result };
                    let Some((left_taken, left_rest)) = pair.left else {
                        // Only what commutes with the letters left behind can pass them.
                        (trace, generators) =
                            (nodes.opened(pair.trace).1, pair.generators & nodes.link(result.1));
                        pair.left = Some(result);
                        break;
                    };
                    result =
                        (nodes.concat(left_taken, result.0), nodes.concat(left_rest, result.1));
                    self.memo.insert((pair.trace, pair.generators), result.into());
                    self.pending.pop();
                }
            }
        }
    }
}
