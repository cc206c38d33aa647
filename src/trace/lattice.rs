//! The prefix order on several traces.

use super::{Arena, Letters, Trace};
use crate::Result;

impl<L: Letters> Arena<L> {
    /// Whether `u` and `v` are the same trace.
    pub(crate) fn equal(&mut self, u: Trace, v: Trace) -> Result<bool> {
        Ok(self.infimum(u, v)?.rests == [Trace::EMPTY; 2])
    }

    /// The least trace with both `u` and `v` as prefixes. It exists if their rests commute.
    pub(crate) fn supremum(&mut self, u: Trace, v: Trace) -> Result<Option<Trace>> {
        let [u_rest, v_rest] = self.infimum(u, v)?.rests;
        Ok(self.alphabet(v_rest).within(self.link(u_rest)).then(|| self.concat(u, v_rest)))
    }
}
