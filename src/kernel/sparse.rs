//! The greatest common prefix where the graph of dependence is sparse.
//!
//! Nearly every letter can then pass nearly every other, so a cut to the generators that may go on would
//! follow a path for each of hundreds. Few letters are common, though. So this search carries those
//! generators along as a set, cuts nothing, and opens only nodes that can begin with a common letter.
//! It has no memo, so it gives up where the operands have much in common.

use super::handle::{Infimum, Trace};
use super::nodes::Nodes;
use super::outline::Outline;
use crate::Group;
use crate::group::GeneratorSet;

/// The search is given up after this many steps for each generator, or at the square of this depth,
/// since it recurses. A direct factor with no more generators than this is not worth it.
const EFFORT: usize = 16;

/// When the search is tried.
pub(super) struct SparseSearch {
    /// The comparisons that go without it from now on, and after the next failure.
    wait: u32,
    next_wait: u32,
}

impl SparseSearch {
    /// For a group with a large direct factor, in which a generator depends on a quarter of the others
    /// at most. Tests make it seem to have the `least_size`.
    pub(super) fn suiting(group: &Group, least_size: usize) -> Option<Self> {
        let suits = |factor: &crate::group::Alphabet| {
            let pairs: usize =
                factor.generators().map(|g| group.rank() - group.link(g).len()).sum();
            let size = factor.len().max(least_size);
            size > EFFORT && 4 * pairs <= size * factor.len()
        };
        let is_large = !group.is_free() && group.rank().max(least_size) > EFFORT;
        (is_large && group.direct_factors(group.alphabet()).iter().any(suits))
            .then_some(Self { wait: 0, next_wait: 0 })
    }

    /// The infimum, unless the search is given up. Each failure doubles the wait for the next try, and
    /// each success halves it.
    pub(super) fn infimum<O: Outline>(
        &mut self,
        nodes: &mut Nodes<O>,
        operands: [Trace; 2],
        steps: &mut u64,
    ) -> Option<Infimum> {
        if self.wait > 0 {
            self.wait -= 1;
            return None;
        }
        let most = EFFORT * nodes.group().rank();
        let mut left = most;
        let found = nodes.open_infimum(operands, !O::Set::NONE, &mut left, 0);
        *steps += (most - left) as u64;
        (self.wait, self.next_wait) = match found {
            Some(_) => (0, self.next_wait / 2),
            None => (self.next_wait, self.next_wait.saturating_mul(2) | 1),
        };
        found
    }
}

impl<O: Outline> Nodes<O> {
    /// The greatest common prefix over the `open` generators.
    fn open_infimum(
        &mut self,
        [u, v]: [Trace; 2],
        open: O::Set,
        steps: &mut usize,
        depth: usize,
    ) -> Option<Infimum> {
        if !self.common_first(u, v).meets(open) {
            return Some(Infimum { prefix: Trace::EMPTY, rests: [u, v] });
        }
        let (u, v) = (self.representative(u), self.representative(v));
        if u == v && self.alphabet(u).within(open) {
            return Some(Infimum { prefix: u, rests: [Trace::EMPTY; 2] });
        }
        if self.is_run(u) && self.is_run(v) {
            return Some(self.of_repeats([u, v]));
        }
        *steps = steps.checked_sub(1).filter(|_| depth < EFFORT * EFFORT)?;
        let swapped = self.is_run(u) || !self.is_run(v) && self.length(u) < self.length(v);
        let [u, v] = if swapped { [v, u] } else { [u, v] };
        let (left, right) = self.is_pair(u).then(|| self.halves(u))?;
        let front = self.open_infimum([left, v], open, steps, depth + 1)?;
        let passing = open & self.link(front.rests[0]);
        let back = self.open_infimum([right, front.rests[1]], passing, steps, depth + 1)?;
        let prefix = self.concat(front.prefix, back.prefix);
        let rests = [self.concat(front.rests[0], back.rests[0]), back.rests[1]];
        Some(Infimum { prefix, rests }.swapped_if(swapped))
    }
}
