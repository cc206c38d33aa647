//! The greatest common prefix in polynomial time, and when to resort to it.
//!
//! A trace is fixed by its projections onto dependent sets that cover the dependence graph. So a prefix
//! of u is a prefix of v exactly if each projection stays within the common prefix of the two
//! strings, and that is a bound on its letter counts.

use super::measure::{Measures, Metered};
use super::prefix;
use crate::group::Alphabet;
use crate::kernel::{Infimum, Trace};
use crate::strings::Sizes;
use crate::{Group, Result};

/// The work on strings that is tried for each step of the fast path.
const WORK_PER_STEP: u64 = 2;

/// The most steps that one comparison may take for each product before it. Without a ceiling
/// fixed by the input, each comparison could multiply the size of the next one's operands.
const STEPS_PER_PRODUCT: u64 = 256;

/// The budget over this, 32 by default, is the steps allowed for each level of the stack. Below
/// that a comparison is only walking down a deep grammar, which the guaranteed path must do as well.
const BUDGET_PER_LEVEL: u64 = 128;

/// A stack with a frame for every so many products is deeper than most grammars that they make.
const PRODUCTS_PER_FRAME: u64 = 16;

/// The budget over this, 32 by default, is the steps for each product that long comparisons may
/// take in all before this path is tried. Two grammars of one word line up in a few steps a rule,
/// and projecting would only slow that down. Such steps stay linear in the input.
const BUDGET_PER_PRODUCT: u64 = 128;

/// The first products do not count for that: a small grammar is soon projected, so waiting for it
/// to line up would cost more than it could save.
const UNCOUNTED_PRODUCTS: u64 = 1 << 15;

/// The most steps between two looks at the limits.
const LONGEST_STRETCH: u64 = 1 << 16;

/// A word is *short* if its length has at most this many bits, and none of its generators commute.
const SHORT_BITS: u64 = 64;

/// The steps before the first pause. A walk down a balanced grammar of a short word takes fewer.
pub(super) const FIRST_STRETCH: u64 = 4 * SHORT_BITS;

/// Short words go this way at their next pause, once their comparisons have taken this many
/// budgets in all, and another for each so many products. Projecting them all costs about as much.
const SHORT_BUDGETS: u64 = 64;
const PRODUCTS_PER_SHORT_BUDGET: u64 = 512;

/// For words with powers, the budget is halved after each so many switches, down to a sixteenth.
/// Powers that are out of line stay so, and their projections have been made by then.
const SWITCHES_PER_HALVING: u64 = 8;
const MOST_HALVINGS: u64 = 4;

/// What the choice of path depends on, and how it has gone.
#[derive(Default)]
pub(super) struct WorkSoFar {
    /// The products and comparisons asked for so far: a measure of the input's size.
    pub(super) products: u64,
    /// The steps that long comparisons have taken without trying this path.
    untried: u64,
    /// The steps of the comparisons of short words that have paused.
    on_short_words: u64,
    pub(super) switches: u64,
}

pub(super) struct GuaranteedPath<'a> {
    pub(super) group: &'a Group,
    pub(super) nodes: &'a mut Metered,
    pub(super) measures: &'a mut Measures,
    pub(super) so_far: &'a mut WorkSoFar,
}

impl GuaranteedPath<'_> {
    /// Cuts the operands' own grammars, so the results are no deeper than they are.
    pub(super) fn infimum(&mut self, operands: [Trace; 2]) -> Result<Infimum> {
        self.infimum_in(operands, operands)
    }

    /// The infimum of the `operands`, cut from `u` and `v`, which are other grammars for them.
    fn infimum_in(&mut self, operands: [Trace; 2], [u, v]: [Trace; 2]) -> Result<Infimum> {
        self.so_far.switches += 1;
        let measured = self.measures.measure(self.nodes, u)?;
        let mut bounds = self.measures.counts(measured).clone();
        for dependent_set in self.cover([u, v]) {
            let u_string = self.measures.project(self.nodes, operands[0], dependent_set)?;
            let v_string = self.measures.project(self.nodes, operands[1], dependent_set)?;
            self.nodes.measure_string(u_string, Sizes::Counts)?;
            let common = self.nodes.strings.common_prefix_counts(u_string, v_string);
            for generator in dependent_set.generators() {
                bounds.set(generator, bounds.get(generator).min(common.get(generator)).clone());
            }
        }
        let (prefix, u_rest) = prefix::cut(self.nodes, self.measures, u, &bounds)?;
        let (_, v_rest) = prefix::cut(self.nodes, self.measures, v, &bounds)?;
        let prefix = if v_rest.is_empty() { v } else { prefix };
        Ok(Infimum { prefix, rests: [u_rest, v_rest] })
    }

    /// Finishes the comparison of the `operands`, which the fast path has paused.
    ///
    /// A polynomially growing word is short, and its grammar is as deep as it is large. Either path
    /// would walk down that in every product, so the balanced grammar of its parse is cut instead.
    #[cold]
    pub(super) fn finish(&mut self, operands: [Trace; 2]) -> Result<Infimum> {
        let budget = self.budget(operands);
        let Some(generators) = self.alphabet_if_short(operands) else {
            return Ok(self.alternate(budget, u64::MAX)?.expect("it has no last step"));
        };
        let budgets = SHORT_BUDGETS + self.so_far.products / PRODUCTS_PER_SHORT_BUDGET;
        let allowed = budgets.saturating_mul(self.nodes.meter.options().budget);
        if let Some(left @ 1..) = allowed.checked_sub(self.so_far.on_short_words) {
            let result = self.alternate(budget, left)?;
            self.so_far.on_short_words += self.nodes.kernel.paused().spent;
            if let Some(result) = result {
                return Ok(result);
            }
        }
        let mut balanced = operands;
        for trace in &mut balanced {
            let text = self.measures.project(self.nodes, *trace, generators)?;
            *trace = self.measures.parse(self.nodes, text)?;
        }
        self.infimum_in(operands, balanced)
    }

    /// The steps that a comparison of the `operands` takes before this path is first tried.
    fn budget(&mut self, operands: [Trace; 2]) -> u64 {
        let budget = self.nodes.meter.options().budget;
        let halvings = MOST_HALVINGS.min(self.so_far.switches / SWITCHES_PER_HALVING);
        match halvings > 0 && operands.iter().any(|&trace| self.nodes.kernel.has_power(trace)) {
            true => budget.div_ceil(1 << halvings),
            false => budget,
        }
    }

    fn alphabet_if_short(&self, operands: [Trace; 2]) -> Option<Alphabet> {
        if operands.iter().any(|&trace| self.nodes.kernel.rough_length(trace).bits() > SHORT_BITS) {
            return None;
        }
        match self.cover(operands)[..] {
            [generators] => Some(generators),
            _ => None,
        }
    }

    /// Goes on with the paused comparison, until it has taken about the `most` steps. Each time that
    /// its steps have doubled, as much work is spent on trying to finish a frame here.
    fn alternate(&mut self, budget: u64, most: u64) -> Result<Option<Infimum>> {
        let mut next_try = budget;
        loop {
            self.nodes.check()?;
            let spent = self.nodes.kernel.paused().spent;
            if spent >= most {
                return Ok(None);
            }
            if spent >= next_try {
                next_try = 2 * spent;
                if let Some(depth) = self.affordable_frame(budget)? {
                    let result = self.infimum(self.nodes.kernel.paused().frames[depth].operands)?;
                    self.nodes.kernel.settle(depth, result);
                }
            }
            if let Some(result) = self.nodes.kernel.resume(LONGEST_STRETCH.min(next_try - spent)) {
                return Ok(Some(result));
            }
        }
    }

    fn cover(&self, [u, v]: [Trace; 2]) -> Vec<Alphabet> {
        let alphabet = self.nodes.kernel.alphabet(u) | self.nodes.kernel.alphabet(v);
        self.group.dependent_sets(alphabet, alphabet)
    }

    /// Whether the stack may be deep because the comparison goes through a power of a word, which
    /// takes a frame for each turn, and not because the grammar is deep.
    fn may_be_in_power(&mut self) -> bool {
        let frames = self.nodes.kernel.paused().frames;
        let operands = frames.last().map(|frame| frame.operands);
        frames.len() as u64 * PRODUCTS_PER_FRAME > self.so_far.products
            && operands.into_iter().flatten().any(|operand| self.nodes.kernel.has_power(operand))
    }

    /// The depth of the outermost frame whose projections cost no more than the steps so far.
    ///
    /// The search starts at the innermost frame that has taken a quarter of those steps, and moves
    /// outwards by doubling. Work on a frame that proves too dear is kept for the next attempt.
    fn affordable_frame(&mut self, budget: u64) -> Result<Option<usize>> {
        let paused = self.nodes.kernel.paused();
        if paused.spent > budget.saturating_add(STEPS_PER_PRODUCT * self.so_far.products) {
            return Ok((!paused.frames.is_empty()).then_some(0));
        }
        let is_walk = paused.spent < budget / BUDGET_PER_LEVEL * paused.deepest as u64;
        if is_walk && !self.may_be_in_power() {
            return Ok(None);
        }
        let paused = self.nodes.kernel.paused();
        // Each try stands for the steps since the last, which are half of all.
        let untried = self.so_far.untried + paused.spent / 2;
        let counted = self.so_far.products.saturating_sub(UNCOUNTED_PRODUCTS);
        if paused.spent >= LONGEST_STRETCH
            && untried <= (budget / BUDGET_PER_PRODUCT).saturating_mul(counted)
        {
            self.so_far.untried = untried;
            return Ok(None);
        }
        let now = self.nodes.kernel.steps() as u32;
        let stuck = (paused.frames.iter())
            .rposition(|frame| u64::from(now.wrapping_sub(frame.began)) >= paused.spent / 4);
        let work_limit = self.measures.work(self.nodes) + WORK_PER_STEP * paused.spent;
        let (mut candidate, mut stride, mut affordable) = (stuck, 1, None);
        while let Some(depth) = candidate {
            let operands = self.nodes.kernel.paused().frames[depth].operands;
            for dependent_set in self.cover(operands) {
                for operand in operands {
                    if self
                        .measures
                        .project_within(self.nodes, operand, dependent_set, work_limit)?
                        .is_none()
                    {
                        return Ok(affordable);
                    }
                }
            }
            affordable = candidate;
            candidate = (depth > 0).then(|| depth.saturating_sub(stride));
            stride *= 2;
        }
        Ok(affordable)
    }
}
