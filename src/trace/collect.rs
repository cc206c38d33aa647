//! Dropping the nodes that nothing reaches any more.
//!
//! Most nodes are remainders that one product makes and the next discards. A collection looks only
//! at recent nodes, and slides the survivors down in order, so ages still compare as before.

use super::{Arena, Letters, Trace};

/// The fewest new nodes between two collections.
const PERIOD: usize = 1 << 16;

/// Where the last two collections ended. Each node is looked at twice, because the first time the
/// memos may be all that holds it.
pub(super) struct Generations {
    older: Boundary,
    newer: Boundary,
    /// The number of nodes at which the next collection is due.
    due: usize,
}

/// The values before `values` name only nodes before `nodes`.
#[derive(Clone, Copy)]
struct Boundary {
    nodes: usize,
    values: usize,
}

impl Generations {
    /// The first `permanent` nodes are never dropped.
    pub(super) fn new(permanent: usize) -> Self {
        let start = Boundary { nodes: permanent, values: 0 };
        Self { older: start, newer: start, due: PERIOD }
    }
}

impl<L: Letters> Arena<L> {
    /// Keeps and renames the `values` whose places are `needed`. Every other handle to a node is
    /// void afterwards. From one call to the next, `values` may only gain entries at its end.
    #[inline]
    pub(crate) fn collect_if_due(&mut self, values: &mut [Trace], needed: impl Fn(usize) -> bool) {
        if self.nodes.len() >= self.generations.due {
            let first = self.generations.older.values;
            let roots = (first..).zip(&mut values[first..]).filter(|&(place, _)| needed(place));
            self.collect(roots.map(|(_, root)| root).collect());
            self.generations.older.values = self.generations.newer.values;
            self.generations.newer = Boundary { nodes: self.nodes.len(), values: values.len() };
            // A collection reads these tables whole, so it waits until as many nodes have been made.
            let tables = self.measures.len() + self.replacements.len();
            self.generations.due = self.nodes.len() + PERIOD.max(tables);
        }
    }

    fn collect(&mut self, roots: Vec<&mut Trace>) {
        let base = self.generations.older.nodes;
        let mut live = vec![false; self.nodes.len() - base];
        let mut mark = |trace: Trace| {
            trace.index().checked_sub(base).into_iter().for_each(|young| live[young] = true)
        };
        roots.iter().for_each(|root| mark(**root));
        self.replacements.values().for_each(|&replacement| mark(replacement));
        self.fast.memo.for_each_trace(&mut mark);
        self.splits.memo.for_each_trace(&mut mark);
        self.mark_halves(base, &mut live);

        let survivors = |before: usize| live[..before - base].iter().filter(|&&live| live).count();
        self.generations.older.nodes = base + survivors(self.generations.newer.nodes);
        let places = self.slide(base, &live);
        let rename = |trace| renamed(trace, base, &places);
        roots.into_iter().for_each(|root| *root = rename(*root));
        self.fast.memo.rename(rename);
        self.splits.memo.rename(rename);
        self.measures.truncate(base);
        let kept = self.replacements.drain().filter(|&(old, _)| old < base || live[old - base]);
        let new_index = |old: usize| if old < base { old } else { places[old - base] as usize };
        self.replacements = kept.map(|(old, new)| (new_index(old), rename(new))).collect();
    }

    /// Marks all that the marked nodes are made of. `marks` covers the nodes from `base` on.
    pub(super) fn mark_halves(&self, base: usize, marks: &mut [bool]) {
        for (young, node) in self.nodes[base..].iter().enumerate().rev() {
            if marks[young] && node.run().is_none() {
                let halves = node.halves.map(|half| Trace(half).index().checked_sub(base));
                halves.into_iter().flatten().for_each(|half| marks[half] = true);
            }
        }
    }

    /// Closes up the `live` nodes from `base` on, and returns the new index of each.
    fn slide(&mut self, base: usize, live: &[bool]) -> Vec<u32> {
        for index in (base..self.nodes.len()).rev() {
            if self.nodes[index].run().is_none() {
                self.unlist(index);
            }
        }
        let (mut places, mut end) = (Vec::with_capacity(live.len()), base);
        for (index, &live) in (base..).zip(live) {
            places.push(end as u32);
            let mut node = self.nodes[index];
            match node.run() {
                Some(run) if live => self.runs.insert(run, Trace(2 * end as u32)),
                Some(run) => {
                    self.runs.remove(run);
                    self.exponents.release(run.1);
                }
                None if live => {
                    node.halves = node.halves.map(|half| renamed(Trace(half), base, &places).0)
                }
                None => {}
            }
            if live {
                self.nodes[end] = node;
                if node.run().is_none() {
                    self.list(end);
                }
                end += 1;
            }
        }
        self.nodes.truncate(end);
        places
    }
}

#[inline]
fn renamed(trace: Trace, base: usize, places: &[u32]) -> Trace {
    trace
        .index()
        .checked_sub(base)
        .map_or(trace, |young| Trace(2 * places[young]).inverse_if(trace.is_inverse()))
}
