//! Connected parts and dependent sets. Two generators *depend* on each other if no edge joins them, so
//! each depends on itself.

use super::{Alphabet, GeneratorSet, Group};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

impl Group {
    /// The connected part, under dependence, of the least generator in `set`. The search crosses each
    /// of the `known` connected subsets in one step. They are given with their links.
    #[inline]
    pub(crate) fn first_part<S: GeneratorSet>(&self, set: S, known: &[(S, S)]) -> S {
        let mut part = set.least().map_or(S::NONE, S::single);
        let mut visited = S::NONE;
        while part != set
            && let Some(next) = (part & !visited).least()
        {
            let alone = || (S::single(next), S::narrowed(self.link(next)));
            let holder = known.iter().find(|(subset, _)| subset.has(next));
            let (subset, link) = holder.copied().unwrap_or_else(alone);
            (visited, part) = (visited | subset, part | set & !link);
        }
        part
    }

    /// The connected parts of `set` under dependence. They span the direct factors of its group.
    pub(crate) fn direct_factors(&self, mut set: Alphabet) -> Vec<Alphabet> {
        let next = || {
            let part = self.first_part(set, &[]);
            set = set & !part;
            (!part.is_empty()).then_some(part)
        };
        std::iter::from_fn(next).collect()
    }

    /// The connected parts of `set` in the graph. They span the free factors of its group.
    pub(crate) fn free_factors(&self, mut set: Alphabet) -> Vec<Alphabet> {
        let next = || {
            let (mut part, mut pending) = (Alphabet::NONE, Alphabet::single(set.least()?));
            while let Some(next) = pending.least() {
                part.insert(next);
                pending = (pending | set & *self.link(next)) & !part;
            }
            set = set & !part;
            Some(part)
        };
        std::iter::from_fn(next).collect()
    }

    /// Dependent sets that cover the `alphabet`, the largest first.
    pub(crate) fn largest_dependent_sets(&self, alphabet: Alphabet) -> Vec<Alphabet> {
        let mut dependent_sets = self.dependent_sets(alphabet, alphabet);
        dependent_sets.sort_by_key(|dependent_set| std::cmp::Reverse(dependent_set.len()));
        dependent_sets
    }

    /// Sets of pairwise dependent generators within `all`, such that each generator of `core`
    /// shares one with every generator of `all` that it depends on, itself included.
    ///
    /// Greedy: the cover need not be the smallest, and has at most one set for each such pair.
    pub(crate) fn dependent_sets(&self, core: Alphabet, all: Alphabet) -> Vec<Alphabet> {
        if self.is_free() {
            return Vec::from_iter((!core.is_empty()).then_some(all));
        }
        let mut dependent_sets = Vec::new();
        let mut uncovered: Vec<Alphabet> = (0..self.rank()).map(|a| all & !*self.link(a)).collect();
        for a in core.generators() {
            while !uncovered[a].is_empty() {
                let mut dependent_set = Alphabet::single(a);
                let mut candidates = all & !self.star(a);
                // A new order each time: in a fixed one, large graphs get many dependent sets that are nearly the same.
                let mut order: Vec<usize> = candidates.generators().collect();
                order.sort_by_cached_key(|&b| {
                    (
                        !uncovered[a].contains(b),
                        FxBuildHasher.hash_one((b * b, dependent_sets.len() * b)),
                    )
                });
                for b in order {
                    if candidates.contains(b) {
                        dependent_set.insert(b);
                        candidates = candidates & !*self.link(b);
                    }
                }
                dependent_set
                    .generators()
                    .for_each(|b| uncovered[b] = uncovered[b] & !dependent_set);
                dependent_sets.push(dependent_set);
            }
        }
        dependent_sets
    }

    /// [`Group::dependent_sets`] for a connected `core`, ordered so that each shares a generator of the
    /// core with an earlier one.
    pub(crate) fn linked_dependent_sets(&self, core: Alphabet, all: Alphabet) -> Vec<Alphabet> {
        let mut dependent_sets = self.dependent_sets(core, all);
        let mut reached = dependent_sets[0] & core;
        for done in 1..dependent_sets.len() {
            let next = dependent_sets[done..]
                .iter()
                .position(|dependent_set| dependent_set.meets(reached))
                .expect("the core is connected");
            dependent_sets.swap(done, done + next);
            reached = reached | dependent_sets[done] & core;
        }
        dependent_sets
    }
}
