//! Dropping the nodes that nothing reaches any more.
//!
//! Most nodes are remainders that one product makes and the next discards. A collection looks only
//! at recent nodes, and slides the survivors down in order, so ages still compare as before.

use super::compare::FastPath;
use super::handle::{Shape, Trace};
use super::nodes::{Nodes, Renaming};
use super::outline::Outline;

/// The numbers of nodes that the last two collections left. Each node is looked at twice, because
/// the first time the memos may be all that holds it.
pub(super) struct Generations {
    older: usize,
    newer: usize,
}

impl Generations {
    /// The first `permanent` nodes are never dropped.
    pub(super) fn new(permanent: usize) -> Self {
        Self { older: permanent, newer: permanent }
    }

    /// Drops the recent nodes that neither `roots` nor the memos reach.
    pub(super) fn collect<O: Outline>(
        &mut self,
        nodes: &mut Nodes<O>,
        fast: &mut FastPath<O::Set>,
        roots: &[Trace],
    ) -> Renaming {
        let base = self.older;
        let mut live = vec![false; nodes.len() - base];
        let mark = |live: &mut [bool], trace: Trace| {
            trace.index().checked_sub(base).into_iter().for_each(|young| live[young] = true)
        };
        roots.iter().copied().chain(nodes.replacements()).for_each(|root| mark(&mut live, root));
        fast.for_each_trace(|trace| mark(&mut live, trace));
        for young in (0..live.len()).rev() {
            let trace = Trace::at(base + young);
            if live[young] && nodes.is_pair(trace) {
                let (left, right) = nodes.halves(trace);
                mark(&mut live, left);
                mark(&mut live, right);
            } else if live[young]
                && let Shape::Power(base, _) = nodes.shape(trace)
            {
                mark(&mut live, base);
            }
        }
        let renaming = nodes.retain(base, &live);
        fast.rename(&renaming);
        self.older += live[..self.newer - base].iter().filter(|&&live| live).count();
        self.newer = nodes.len();
        renaming
    }
}
