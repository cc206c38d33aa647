//! The commutation graph as sets of letters.

use super::Letters;
use crate::Group;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Which generators commute. Two that do not, or a generator and itself, *depend* on each other.
pub(crate) struct Graph<L> {
    links: Vec<L>,
    all: L,
}

impl<L: Letters> Graph<L> {
    pub(crate) fn new(group: &Group) -> Self {
        let generators = 0..group.rank();
        let link = |a| L::of(generators.clone().filter(|&b| group.adjacent(a, b)));
        Self { links: generators.clone().map(link).collect(), all: L::of(generators.clone()) }
    }

    pub(crate) fn rank(&self) -> usize {
        self.links.len()
    }

    /// The other generators that commute with `generator`.
    #[inline]
    pub(crate) fn link(&self, generator: usize) -> L {
        self.links[generator]
    }

    /// Whether `generator` commutes with all the others.
    pub(crate) fn is_central(&self, generator: usize) -> bool {
        self.links[generator] | L::generator(generator) == self.all
    }

    /// The connected part, under dependence, of the least generator in `set`.
    pub(crate) fn first_part(&self, set: L) -> L {
        let mut part = set.least().map_or(L::NONE, L::generator);
        let mut visited = L::NONE;
        while part != set
            && let Some(next) = (part & !visited).least()
        {
            visited = visited | L::generator(next);
            part = part | set & !self.links[next];
        }
        part
    }

    /// The connected parts of `set` under dependence. Different parts commute.
    pub(crate) fn parts(&self, mut set: L) -> Vec<L> {
        let mut parts = Vec::new();
        while set != L::NONE {
            let part = self.first_part(set);
            set = set & !part;
            parts.push(part);
        }
        parts
    }

    /// Sets of pairwise dependent generators within `all`, such that each generator of `core`
    /// shares one with every generator of `all` that it depends on, itself included.
    ///
    /// Greedy: the cover need not be the smallest, and has at most one set for each such pair.
    pub(crate) fn cliques(&self, core: L, all: L) -> Vec<L> {
        let mut cliques = Vec::new();
        let mut uncovered: Vec<L> = self.links.iter().map(|&link| all & !link).collect();
        for a in core.generators() {
            while uncovered[a] != L::NONE {
                let mut clique = L::generator(a);
                let mut candidates = all & !self.links[a] & !clique;
                // A new order each time: in a fixed one, large graphs get many cliques that are nearly the same.
                let mut order: Vec<usize> = candidates.generators().collect();
                order.sort_by_cached_key(|&b| {
                    (!uncovered[a].has(b), FxBuildHasher.hash_one((b * b, cliques.len() * b)))
                });
                for b in order {
                    if candidates.has(b) {
                        clique = clique | L::generator(b);
                        candidates = candidates & !self.links[b];
                    }
                }
                clique.generators().for_each(|b| uncovered[b] = uncovered[b] & !clique);
                cliques.push(clique);
            }
        }
        cliques
    }

    /// [`Graph::cliques`] for a connected `core`, ordered so that each shares a generator of the
    /// core with an earlier one.
    pub(crate) fn linked_cliques(&self, core: L, all: L) -> Vec<L> {
        let mut cliques = self.cliques(core, all);
        let mut reached = cliques[0] & core;
        for done in 1..cliques.len() {
            let next = cliques[done..]
                .iter()
                .position(|clique| clique.meets(reached))
                .expect("the core is connected");
            cliques.swap(done, done + next);
            reached = reached | cliques[done] & core;
        }
        cliques
    }
}
