//! The owner of an arena, and the only one who may collect it.

use super::arena::Arena;
use super::kept::Kept;
use crate::meter::{Budget, Options, Stats};
use crate::{Document, Group, Remedy, Result};
use std::sync::Arc;

pub(crate) struct Store {
    arena: Arena,
    /// The work and the size when the store last weighed a rebuilding.
    reviewed: Stats,
    /// The operations since then, and the most that one of them added to the size.
    operations: u64,
    greatest_growth: u64,
    /// The size after the last operation.
    size: u64,
}

// SAFETY: an arena owns all its memory, and shares only atomics. It lacks `Send` merely because a
// `Trace`, which is a plain number, opts out of it to mark that it dies at a collection. Its one trait
// object, the kernel, is bound to be `Send` in its own right.
unsafe impl Send for Store {}

impl Store {
    pub(crate) fn new(group: &Arc<Group>, options: &Options) -> Self {
        let arena = Arena::new(group, options);
        Self { arena, reviewed: Stats::default(), operations: 0, greatest_growth: 0, size: 0 }
    }

    pub(crate) fn group(&self) -> &Arc<Group> {
        self.arena.group()
    }

    pub(crate) fn options(&self) -> &Options {
        self.arena.options()
    }

    pub(crate) fn stats(&self) -> Stats {
        self.arena.stats()
    }

    /// Counts as its own the steps that another store has taken for it.
    pub(crate) fn count_steps(&mut self, steps: u64) {
        self.arena.nodes.earlier_steps += steps;
        self.arena.nodes.meter.note_reported(steps);
    }

    /// Runs a search on the `budget`, and counts its steps as this store's. The search is given the
    /// options for stores of its own: a pass leaves no old node in use, so each starts an empty one.
    pub(crate) fn search<T>(
        &mut self,
        budget: &Budget,
        search: impl FnOnce(&Options) -> Result<T>,
    ) -> Result<T> {
        let found = search(&self.options().within(budget));
        self.count_steps(budget.take_steps());
        found
    }

    /// Lends the arena to `job`, perhaps after a collection. None happens during the job.
    ///
    /// A `Trace` is not `Send`, so the job can neither bring one in nor take one out.
    #[inline]
    pub(crate) fn work<T: Send>(
        &mut self,
        job: impl FnOnce(&mut Arena) -> Result<T> + Send,
    ) -> Result<T> {
        if self.arena.collection_is_due() {
            self.arena.collect();
        }
        let result = job(&mut self.arena);
        self.arena.end_work();
        result
    }

    /// Starts the wait for the next collection again.
    pub(crate) fn postpone_collection(&mut self) {
        self.arena.schedule_collection();
    }

    /// [`Store::work`] for a job that calls back into code which is not `Send`. Such a job could
    /// leak a `Trace`, so it uses the store up. Also gives the work that the store has done.
    pub(crate) fn last_work<T>(mut self, job: impl FnOnce(&mut Arena) -> T) -> (T, Stats) {
        (job(&mut self.arena), self.stats())
    }

    /// One of many independent operations on a long-lived store.
    ///
    /// Collections miss what was dropped late, so now and then the store is rebuilt from what is
    /// still kept. What earlier operations left behind is never the cause of a refusal.
    #[inline]
    pub(crate) fn operate<T>(
        &mut self,
        mut operation: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut result = operation(self);
        let is_full = |result: &Result<T>| {
            result.as_ref().is_err_and(|error| error.remedy() == Some(Remedy::MaxNodes))
        };
        if is_full(&result) {
            let size_before = self.size;
            self.shrink();
            if self.size < size_before {
                result = operation(self);
                is_full(&result).then(|| self.shrink());
            }
        }
        let now = self.stats();
        self.operations += 1;
        self.greatest_growth = self.greatest_growth.max(now.nodes.saturating_sub(self.size));
        self.size = now.nodes;
        let effort = self.operations + (now.steps - self.reviewed.steps);
        let period = self.options().tuning.collection_period as u64;
        if effort.max(now.nodes.saturating_sub(self.reviewed.nodes))
            >= 4 * period + self.reviewed.nodes
        {
            self.review();
        } else if period == 0 {
            self.shrink();
        }
        result
    }

    /// Rebuilds if two thirds are dead. The room of the largest recent operation is spared: it
    /// would only fill its memos again.
    #[cold]
    fn review(&mut self) {
        self.rebuild_if_below(self.size.saturating_sub(2 * self.greatest_growth) as usize / 3);
    }

    /// Gives back all the memory that nothing kept needs.
    pub(crate) fn shrink(&mut self) {
        self.rebuild_if_below(usize::MAX);
    }

    fn rebuild_if_below(&mut self, worthwhile: usize) {
        self.arena.rebuild_if_below(worthwhile);
        self.reviewed = self.stats();
        (self.operations, self.greatest_growth, self.size) = (0, 0, self.reviewed.nodes);
    }

    /// [`Arena::document`] as the store's last act, which moves long exponents and does not copy them.
    pub(crate) fn into_document(mut self, words: &Kept) -> Result<Document> {
        self.arena.document_with(&self.arena.load_all(words), |exponents, times| {
            exponents.release(times).unwrap_or_else(|| exponents.value(times).into_owned())
        })
    }
}
