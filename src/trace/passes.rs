//! Work that rewrites all its words again and again, each time into a new store.

use super::store::Store;
use crate::{Error, Group, Options, Remedy, Result};
use std::ops::Range;
use std::sync::Arc;

/// Counts passes against their limit. A pass leaves none of the old nodes in use, so it starts an
/// empty store, and the old one is dropped whole.
pub(crate) struct Passes<'a> {
    /// The store of the question, which is told the steps.
    pub(crate) owner: &'a mut Store,
    /// The numbers of the passes that may still be taken.
    left: Range<u64>,
}

impl<'a> Passes<'a> {
    pub(crate) fn new(owner: &'a mut Store) -> Self {
        let limit = owner.options().max_passes;
        Self::within(owner, 0..limit)
    }

    /// For one of several tries, which gets this part of the passes.
    pub(crate) fn within(owner: &'a mut Store, left: Range<u64>) -> Self {
        Self { owner, left }
    }

    pub(crate) fn options(&self) -> &Options {
        self.owner.options()
    }

    /// Counts a pass of the `search` that the message names.
    pub(crate) fn count(&mut self, search: &str) -> Result<()> {
        if self.left.next().is_none() {
            let limit = self.left.end;
            let cause = format!("{search} is past its limit of {limit} passes");
            return Err(Error::limit(cause).with_remedy(Remedy::MaxPasses));
        }
        self.options().check_interruption()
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
