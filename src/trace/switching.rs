//! When a comparison changes from the fast path to the guaranteed one.
//!
//! A comparison pauses after [`Options::budget`](crate::Options::budget) steps, or sooner where a
//! switch is cheap, and again each time that its steps have doubled. The arena has some free steps for
//! each product. Every step beyond those pays for work on projections, and at a pause the outermost
//! open subproblem whose projections are paid for is finished on the guaranteed path. Projections are
//! kept, so neither path wastes more than a constant factor on the other, in time or in room.

use super::arena::{Account, Arena};
use super::guaranteed::SHORT_BITS;
use crate::kernel::{Infimum, Trace};
use crate::meter::REPORT_PERIOD;
use crate::{ErrorKind, Result};

/// The steps before a pause, if the words are short or the last switch met shallow parses. The
/// guaranteed path is about as quick as this on those. On others it cuts deep grammars.
const SHALLOW_BUDGET: u64 = 4 * SHORT_BITS;

/// Two grammars of one word line up in some steps for each rule, and projecting would only slow
/// that down. The free steps stay linear in the input.
const FREE_STEPS_PER_PRODUCT: u64 = 16;

/// The work on projections that each further step pays for. It is well over 1, because the steps
/// make nodes that have to be projected too, and each of those takes some tens of rounds.
const WORK_PER_STEP: u64 = 64;

/// A comparison that has taken this many steps for each product changes paths at any price. Without
/// a ceiling fixed by the input, each comparison could multiply the size of the next one's operands.
const MOST_STEPS_PER_PRODUCT: u64 = 256;

impl Account {
    /// Enters the `steps` before a pause. An arena that has lived long saves up no more free steps
    /// than its `nodes` would have earned.
    fn enter(&mut self, steps: u64, nodes: usize) {
        let new = self.products - std::mem::replace(&mut self.products_at_pause, self.products);
        let [earned, most] = [new, nodes as u64].map(|count| FREE_STEPS_PER_PRODUCT * count);
        let free = most.min(self.free_steps + earned);
        self.free_steps = free.saturating_sub(steps);
        self.paid_work += WORK_PER_STEP * steps.saturating_sub(free);
    }
}

impl Arena {
    /// The greatest common prefix of `u` and `v`, and what is left of each.
    #[inline]
    pub(crate) fn infimum(&mut self, u: Trace, v: Trace) -> Result<Infimum> {
        self.account.products += 1;
        self.check()?;
        let budget = self.options().budget;
        match self.nodes.kernel.compare([u, v], budget.min(SHALLOW_BUDGET)) {
            Some(result) => Ok(result),
            None if budget == 0 => self.guaranteed_infimum([u, v]),
            None if self.account.is_shallow || self.are_short([u, v]) => self.finish_comparison(0),
            None => self.finish_comparison(budget),
        }
    }

    /// Goes on with the comparison, which is to `pause` once it has done so much work.
    #[cold]
    fn finish_comparison(&mut self, mut pause: u64) -> Result<Infimum> {
        let mut entered = 0;
        loop {
            self.check()?;
            let work = self.nodes.kernel.paused().work;
            if work >= pause {
                self.account.enter(work - entered, self.nodes.kernel.len());
                (entered, pause) = (work, 2 * work);
                if let Some(depth) = self.frame_to_switch()? {
                    let result = self.guaranteed_infimum(self.operands_at(depth))?;
                    self.nodes.kernel.settle(depth, result);
                }
            }
            let allowance = (pause - work).min(REPORT_PERIOD as u64);
            if let Some(result) = self.nodes.kernel.resume(allowance) {
                return Ok(result);
            }
        }
    }

    fn operands_at(&self, depth: usize) -> [Trace; 2] {
        self.nodes.kernel.paused().frames[depth].operands
    }

    /// The depth of the outermost frame whose projections are paid for.
    ///
    /// The search starts at the frame where the comparison is stuck, and moves outwards by doubling.
    fn frame_to_switch(&mut self) -> Result<Option<usize>> {
        let paused = self.nodes.kernel.paused();
        if paused.work > MOST_STEPS_PER_PRODUCT * self.account.products {
            return Ok((!paused.frames.is_empty()).then_some(0));
        }
        let Some(mut depth) = paused.stuck().filter(|_| self.account.paid_work > 0) else {
            return Ok(None);
        };
        let (mut found, mut stride) = (None, 1);
        while found != Some(0) && self.can_project(self.operands_at(depth))? {
            (found, depth, stride) = (Some(depth), depth.saturating_sub(stride), 2 * stride);
        }
        Ok(found)
    }

    /// Spends paid work on the projections of the operands, and says whether they are complete.
    fn can_project(&mut self, operands: [Trace; 2]) -> Result<bool> {
        let limit = self.nodes.work() + self.account.paid_work;
        self.nodes.work_limit = limit;
        let projected = self.projections(operands);
        self.nodes.work_limit = u64::MAX;
        self.account.paid_work = limit.saturating_sub(self.nodes.work());
        match projected {
            Err(error) if error.kind() == ErrorKind::Limit && self.nodes.work() > limit => {
                Ok(false)
            }
            other => other.map(|_| true),
        }
    }
}
