//! Work that rewrites all its words again and again, each time into a new store.

use super::store::Store;
use crate::meter::Budget;
use crate::{Document, Error, Group, Options, Remedy, Result};
use std::ops::Range;
use std::sync::Arc;

/// Besides the least budget, a search may take this much work for each rule of its input.
/// Long random products take less than half of it.
const WORK_PER_RULE: u64 = 1 << 12;

/// And this much for the square of the input's size as it is written, since a slow start costs a pass
/// for each factor. Each pair of generators counts as a factor.
const WORK_PER_PAIR_OF_FACTORS: u64 = 32;

/// The budget of a search on words of a group of this `rank`, which may have been `written` with fewer
/// factors than they have `rules`. Raising the limit on passes raises it in proportion.
pub(crate) fn budget_for(
    (rank, rules): (usize, u64),
    written: Option<u64>,
    options: &Options,
) -> Budget {
    let rules = u128::from(rules);
    let size = written.map_or(rules, |written| rules.min(written.into())) + (rank as u128).pow(2);
    let work = u128::from(options.tuning.least_budget)
        + u128::from(WORK_PER_RULE) * rules
        + u128::from(WORK_PER_PAIR_OF_FACTORS) * size * size;
    let usual = Options::default().max_passes;
    let raised = work.saturating_mul(options.max_passes.max(usual).into());
    Budget::counting_nodes((raised / u128::from(usual)).try_into().unwrap_or(u64::MAX))
}

/// Counts passes against their limit. A pass leaves none of the old nodes in use, so it starts an
/// empty store, and the old one is dropped whole.
pub(crate) struct Passes<'a> {
    /// The store of the question, which is told the steps.
    pub(crate) owner: &'a mut Store,
    /// The options of the stores that it starts.
    options: Options,
    share: Share,
}

/// What one of several tries may take. Passes and work are counted from the start of the first.
#[derive(Clone)]
pub(crate) struct Share {
    /// The numbers of the passes that may still be taken.
    pub(crate) passes: Range<u64>,
    /// The try also ends once it is past both this pass and this much work.
    pub(crate) early_end: Option<(u64, u64)>,
}

impl Share {
    /// Takes `count` passes for the `search` that the message names, which has these `options`.
    pub(crate) fn take(&mut self, count: u64, search: &str, options: &Options) -> Result<()> {
        self.passes.start += count;
        let (taken, limit) = (self.passes.start, self.passes.end);
        let spent = options.search.as_ref().map_or(0, Budget::spent);
        if taken > limit || self.early_end.is_some_and(|(pass, work)| taken > pass && spent > work)
        {
            let cause = format!("{search} is past its limit of {limit} passes");
            return Err(Error::limit(cause).with_remedy(Remedy::MaxPasses));
        }
        options.check_interruption()
    }
}

impl<'a> Passes<'a> {
    pub(crate) fn new(owner: &'a mut Store) -> Self {
        let options = owner.options().clone();
        Self { share: Share { passes: 0..options.max_passes, early_end: None }, owner, options }
    }

    /// For one of several tries, which all draw on the `budget`.
    pub(crate) fn within(owner: &'a mut Store, budget: &Budget, share: Share) -> Self {
        Self { options: owner.options().within(budget), owner, share }
    }

    /// Runs the `search` that the message names on the budget for these `words`, unless it is part of
    /// another search.
    pub(crate) fn on_budget<T>(
        &mut self,
        (search, words): (&str, &Document),
        run: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.options.search.is_some() {
            return run(self);
        }
        let size = (words.group().rank(), words.grammar().rule_count() as u64);
        let budget = budget_for(size, None, &self.options);
        self.options.search = Some(budget.clone());
        let found = run(self);
        self.options.search = None;
        found.map_err(|error| budget.explained(error, search))
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Counts a pass of the `search` that the message names.
    pub(crate) fn count(&mut self, search: &str) -> Result<()> {
        self.share.take(1, search, &self.options)
    }

    /// The share of a search within this one that counts its own passes, which are many and short.
    pub(crate) fn inner_share(&self) -> Share {
        let early_end = self.share.early_end.map(|(_, work)| (0, work));
        Share { passes: 0..self.options.max_passes, early_end }
    }

    /// A new store that `fill` has put words in.
    pub(crate) fn store<T>(
        &mut self,
        group: &Arc<Group>,
        fill: impl FnOnce(&mut Store) -> Result<T>,
    ) -> Result<(Store, T)> {
        let mut store = Store::new(group, self.options());
        let filled = fill(&mut store)?;
        self.owner.count_steps(store.stats().steps);
        Ok((store, filled))
    }
}
