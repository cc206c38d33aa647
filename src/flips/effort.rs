//! Flips and splits, as work on a [`Budget`].

use crate::meter::Budget;
use crate::{Options, Result};
use std::cell::{Cell, RefCell};

/// The steps that a question may take however short it is, at the default limit on passes.
const LEAST_STEPS: u64 = 1 << 28;

/// The steps between two reports to the budget.
const REPORT_PERIOD: u64 = 1 << 10;

/// Counts the steps of one question. A step is a flip or a split, or the like for one edge.
pub(crate) struct Effort<'a> {
    limits: &'a Options,
    budget: RefCell<Budget>,
    spent: Cell<u64>,
}

impl<'a> Effort<'a> {
    pub(crate) fn new(limits: &'a Options) -> Self {
        Self::of("the search on the surface", limits)
    }

    /// For what messages call the `search`.
    pub(crate) fn of(search: &'static str, limits: &'a Options) -> Self {
        let budget = Budget::new(search, limits.raised(LEAST_STEPS), limits.max_passes).into();
        Self { limits, budget, spent: Cell::new(0) }
    }

    /// For work that is known to end, and may only be interrupted.
    pub(crate) fn unlimited(limits: &'a Options) -> Self {
        let effort = Self::new(limits);
        effort.allow(u64::MAX);
        effort
    }

    pub(crate) fn limits(&self) -> &'a Options {
        self.limits
    }

    /// Makes room for the steps that a long input needs.
    pub(crate) fn allow(&self, steps: u64) {
        self.budget.borrow_mut().allow(self.limits.raised(steps));
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        let before = self.spent.replace(self.spent.get() + steps as u64);
        match self.spent.get() / REPORT_PERIOD - before / REPORT_PERIOD {
            0 => Ok(()),
            periods => self.report(periods * REPORT_PERIOD),
        }
    }

    /// Counts passes over the flips of a class.
    pub(crate) fn take_passes(&self, count: usize) -> Result<()> {
        self.budget.borrow().take_passes(count as u64)
    }

    #[cold]
    fn report(&self, steps: u64) -> Result<()> {
        self.budget.borrow().take_work(steps)?;
        self.limits.check_interruption()
    }
}
