//! Conjugating many images at once, by leaving the conjugator above them.
//!
//! The generators are the leaves of a balanced binary tree. A generator's image is the one on
//! record, conjugated by whatever waits on the way to its leaf, the highest outermost. So a
//! stretch of leaves takes a few rules for each level, and the words stay the same letter for letter.

use crate::{Grammar, Group, Result, Symbol};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A grammar, and the image on record of each generator.
type Record<'a> = (&'a mut Grammar, &'a mut [Symbol]);

pub(super) struct LazyConjugation {
    /// The generators in depth-first order. In a tree, what a star cuts off is then a few stretches.
    leaves: Vec<usize>,
    places: Vec<usize>,
    /// The conjugator at each node. The root is 1, and the children of n are 2n and 2n + 1.
    waiting: Vec<Option<Symbol>>,
    /// The sorted places of each component that has been conjugated, by its star's generator and its number.
    components: FxHashMap<(usize, u16), Vec<usize>>,
    is_settled: bool,
}

impl LazyConjugation {
    pub(super) fn new(group: &Group) -> Self {
        let rank = group.rank();
        let (mut leaves, mut places) = (Vec::new(), vec![usize::MAX; rank]);
        let mut stack: Vec<usize> = (0..rank).rev().collect();
        while let Some(generator) = stack.pop() {
            if places[generator] == usize::MAX {
                places[generator] = leaves.len();
                leaves.push(generator);
                stack.extend(group.link(generator).generators());
            }
        }
        let waiting = vec![None; 2 * rank.next_power_of_two()];
        Self { leaves, places, waiting, components: FxHashMap::default(), is_settled: true }
    }

    /// Conjugates the images of the `members`, which the `key` stands for.
    pub(super) fn conjugate(
        &mut self,
        grammar: &mut Grammar,
        (key, members): ((usize, u16), &[usize]),
        by: Symbol,
    ) -> Result<()> {
        let places = self.components.remove(&key).unwrap_or_else(|| {
            let mut places: Vec<usize> = members.iter().map(|&g| self.places[g]).collect();
            places.sort_unstable();
            places
        });
        self.cover(grammar, self.root(), &places, by)?;
        self.components.insert(key, places);
        Ok(())
    }

    /// Makes the generator's image on record the true one.
    pub(super) fn expose(&mut self, record: Record, generator: usize) -> Result<()> {
        if self.is_settled {
            return Ok(());
        }
        let place = self.places[generator];
        self.bring_down(record, self.root(), &(place..place + 1))
    }

    /// Makes every image on record the true one.
    pub(super) fn settle(&mut self, record: Record) -> Result<()> {
        if !self.is_settled {
            self.bring_down(record, self.root(), &(0..self.leaves.len()))?;
            self.is_settled = true;
        }
        Ok(())
    }

    fn root(&self) -> Branch {
        Branch { node: 1, leaves: 0..self.leaves.len() }
    }

    fn leave_at(&mut self, grammar: &mut Grammar, node: usize, by: Symbol) -> Result<()> {
        self.is_settled = false;
        self.waiting[node] = Some(match self.waiting[node] {
            Some(earlier) => grammar.product(&[by, earlier])?,
            None => by,
        });
        Ok(())
    }

    /// Hands the branch's conjugator to its two halves.
    fn open(&mut self, grammar: &mut Grammar, branch: Branch) -> Result<[Branch; 2]> {
        let (Branch { node, leaves }, middle) = (branch.clone(), branch.middle());
        if let Some(by) = self.waiting[node].take() {
            self.leave_at(grammar, 2 * node, by)?;
            self.leave_at(grammar, 2 * node + 1, by)?;
        }
        Ok([
            Branch { node: 2 * node, leaves: leaves.start..middle },
            Branch { node: 2 * node + 1, leaves: middle..leaves.end },
        ])
    }

    /// Leaves `by` above exactly these `places`, which all lie in the branch.
    fn cover(
        &mut self,
        grammar: &mut Grammar,
        branch: Branch,
        places: &[usize],
        by: Symbol,
    ) -> Result<()> {
        if places.is_empty() {
            return Ok(());
        }
        if places.len() == branch.leaves.len() {
            return self.leave_at(grammar, branch.node, by);
        }
        let (left, right) = places.split_at(places.partition_point(|&at| at < branch.middle()));
        let mut halves = self.open(grammar, branch)?.into_iter().zip([left, right]);
        halves.try_for_each(|(half, places)| self.cover(grammar, half, places, by))
    }

    /// Applies all that waits above the `wanted` leaves of the branch.
    fn bring_down(
        &mut self,
        (grammar, images): Record,
        branch: Branch,
        wanted: &Range<usize>,
    ) -> Result<()> {
        if branch.leaves.end <= wanted.start || wanted.end <= branch.leaves.start {
            return Ok(());
        }
        if branch.leaves.len() > 1 {
            let mut halves = self.open(grammar, branch)?.into_iter();
            return halves.try_for_each(|half| self.bring_down((grammar, images), half, wanted));
        }
        if let Some(by) = self.waiting[branch.node].take() {
            let image = &mut images[self.leaves[branch.leaves.start]];
            *image = grammar.product(&[by, *image, by.inverse()])?;
        }
        Ok(())
    }
}

/// A node of the tree, and the places of the leaves under it.
#[derive(Clone)]
struct Branch {
    node: usize,
    leaves: Range<usize>,
}

impl Branch {
    fn middle(&self) -> usize {
        self.leaves.start.midpoint(self.leaves.end)
    }
}
