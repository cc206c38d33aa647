//! The greatest common prefix in polynomial time, and when to resort to it.
//!
//! A trace is fixed by its projections onto cliques that cover the dependence graph. So a prefix
//! of u is a prefix of v exactly if each projection stays within the common prefix of the two
//! strings, and that is a bound on its letter counts.

use super::infimum::Infimum;
use super::{Arena, Letters, Trace};
use crate::Result;

/// The work on strings that one step of the fast path pays for.
const WORK_PER_STEP: u64 = 2;

/// The most steps that one comparison may take for each product before it. Without a ceiling
/// fixed by the input, each comparison could multiply the size of the next one's operands.
const STEPS_PER_PRODUCT: u64 = 256;

/// The budget over this, 32 by default, is the steps allowed for each level of the stack. Below
/// that a comparison is only walking down a deep grammar, which the guaranteed path must do as well.
const BUDGET_PER_LEVEL: u64 = 128;

impl<L: Letters> Arena<L> {
    /// Cuts the operands' own grammars, so the results are no deeper than they are.
    pub(super) fn guaranteed_infimum(&mut self, u: Trace, v: Trace) -> Result<Infimum> {
        self.meter.stats.switches += 1;
        self.measure(u)?;
        self.measure(v)?;
        let mut bounds = self.counts(u).clone();
        for clique in self.cover(u, v) {
            let (u_string, v_string) = (self.project(u, clique)?, self.project(v, clique)?);
            let common = self.strings.common_prefix_counts(u_string, v_string);
            for generator in clique.generators() {
                bounds.set(generator, bounds.get(generator).min(common.get(generator)).clone());
            }
        }
        let ((prefix, u_rest), (_, v_rest)) = (self.cut(u, &bounds)?, self.cut(v, &bounds)?);
        let prefix = if v_rest.is_empty() { v } else { prefix };
        Ok(Infimum { prefix, rests: [u_rest, v_rest] })
    }

    fn cover(&self, u: Trace, v: Trace) -> Vec<L> {
        let alphabet = self.alphabet(u) | self.alphabet(v);
        self.graph.cliques(alphabet, alphabet)
    }

    /// The depth of the outermost frame whose projections `spent` steps can pay for.
    ///
    /// The search starts at the innermost frame that has taken a quarter of those steps, and moves
    /// outwards by doubling. Work on a frame that proves too dear is kept for the next attempt.
    pub(super) fn affordable_frame(&mut self, spent: u64) -> Result<Option<usize>> {
        if spent > self.meter.options.budget.saturating_add(STEPS_PER_PRODUCT * self.meter.products)
        {
            return Ok((!self.fast.frames.is_empty()).then_some(0));
        }
        if spent < self.meter.options.budget / BUDGET_PER_LEVEL * self.fast.deepest as u64 {
            return Ok(None);
        }
        let now = self.meter.stats.steps as u32;
        let stuck = self
            .fast
            .frames
            .iter()
            .rposition(|frame| u64::from(now.wrapping_sub(frame.began)) >= spent / 4);
        let work_limit = self.work() + WORK_PER_STEP * spent;
        let (mut candidate, mut stride, mut affordable) = (stuck, 1, None);
        while let Some(depth) = candidate {
            let [u, v] = self.fast.frames[depth].operands;
            for clique in self.cover(u, v) {
                if !(self.project_within(u, clique, work_limit)?
                    && self.project_within(v, clique, work_limit)?)
                {
                    return Ok(affordable);
                }
            }
            affordable = candidate;
            candidate = (depth > 0).then(|| depth.saturating_sub(stride));
            stride *= 2;
        }
        Ok(affordable)
    }
}
