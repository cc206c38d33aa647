//! What the store does to its arena between two pieces of work: collecting and rebuilding.

use super::arena::{Account, Arena};
use super::kept::Roots;
use super::tables::{Fingerprints, Measures, Metered};
use crate::Group;
use crate::kernel::{Kernel, Shape, Trace, kernel_for};
use crate::meter::{Meter, Options, Stats};
use crate::number::exponents::size_in_nodes;
use crate::strings::Strings;
use std::sync::Arc;

impl Arena {
    pub(super) fn new(group: &Arc<Group>, options: &Options) -> Self {
        let nodes = Metered {
            kernel: kernel_for(group, &options.tuning),
            meter: Meter::new(options),
            strings: Strings::new(group.rank()),
            tables: 0,
            earlier_steps: 0,
            visits: 0,
            work_limit: u64::MAX,
        };
        Self {
            group: group.clone(),
            nodes,
            measures: Measures::default(),
            fingerprints: Fingerprints::default(),
            roots: Roots::default(),
            account: Account::default(),
            charged: 0,
            collection_due: options.tuning.collection_period,
        }
    }

    #[inline]
    pub(crate) fn stats(&self) -> Stats {
        let steps = self.nodes.earlier_steps + self.nodes.kernel.steps();
        Stats { steps, switches: self.account.switches, nodes: self.nodes.size() as u64 }
    }

    #[inline]
    pub(super) fn end_work(&mut self) {
        self.nodes.tables -= std::mem::take(&mut self.charged);
        self.nodes.spend();
    }

    #[inline]
    pub(crate) fn collection_is_due(&self) -> bool {
        self.nodes.kernel.len() + self.roots.len() >= self.collection_due
    }

    /// Drops the recent nodes that nothing kept reaches.
    pub(super) fn collect(&mut self) {
        let renaming = self.nodes.kernel.collect(&self.roots.live());
        self.roots.rename(|trace| renaming.of(trace));
        self.nodes.tables -=
            self.measures.truncate(renaming.base()) + self.fingerprints.truncate(renaming.base());
        self.schedule_collection();
    }

    /// A collection reads some tables whole, so it waits until as many nodes have been made.
    pub(super) fn schedule_collection(&mut self) {
        let tables = self.measures.len() + self.fingerprints.len() + self.roots.len();
        let wait = match self.options().tuning.collection_period {
            0 => 0,
            period => period.max(tables + self.nodes.kernel.collection_overhead()),
        };
        self.collection_due = self.nodes.kernel.len() + self.roots.len() + wait;
    }

    /// Moves what is kept to new nodes, and drops all else, if that takes fewer than `worthwhile`.
    pub(super) fn rebuild_if_below(&mut self, worthwhile: usize) {
        let live = self.roots.live();
        let (listing, old) = (self.listing(&live), &self.nodes.kernel);
        let digits = |node| match old.shape(node) {
            Shape::Run(_, times) | Shape::Power(_, times) => {
                size_in_nodes(&old.exponents().value(times))
            }
            Shape::Pair(..) => 1,
        };
        if listing.nodes().map(digits).sum::<usize>() >= worthwhile {
            return;
        }
        let mut kernel = kernel_for(&self.group, &self.options().tuning);
        let mut copies: Vec<Trace> = Vec::with_capacity(listing.len());
        let copy = |copies: &[Trace], trace: Trace| match trace {
            Trace::EMPTY => trace,
            _ => copies[listing.place(trace)].inverse_if(trace.is_inverse()),
        };
        let exponent = |kernel: &mut dyn Kernel, times| {
            kernel.exponents_mut().intern(old.exponents().value(times).into_owned())
        };
        for node in listing.nodes() {
            copies.push(match old.shape(node) {
                Shape::Run(letter, times) => {
                    let times = exponent(&mut *kernel, times);
                    kernel.run(letter, times)
                }
                Shape::Power(base, times) => {
                    let times = exponent(&mut *kernel, times);
                    kernel.power(copy(&copies, base), times)
                }
                Shape::Pair(left, right) => {
                    kernel.concat(copy(&copies, left), copy(&copies, right))
                }
            });
        }
        self.roots.rename(|trace| copy(&copies, trace));
        self.nodes.earlier_steps += old.steps();
        (self.nodes.kernel, self.nodes.strings, self.nodes.tables) =
            (kernel, Strings::new(self.group.rank()), 0);
        self.measures = Measures::default();
        self.fingerprints.truncate(0);
        self.schedule_collection();
    }
}
