//! Limits on the work, and the count of it.

use crate::{Error, Remedy, Result};
use std::mem::{replace, take};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// How a [`Context`](crate::Context) may spend time and memory.
/// No option changes an answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most nodes that may be held at once. Values past [`Options::NODE_CEILING`] mean that.
    pub max_nodes: usize,
    /// The most cases that are tried at one rule of a text, for a pattern in pieces that commute.
    pub max_work: u64,
    /// The most reads in folding a subgroup, inverting a map, or testing one word
    /// for membership. A read compares a word with the label of one edge.
    pub max_reads: u64,
    /// The most passes over the rules in the search for a train track, or in shortening words by
    /// Whitehead's moves. A fold or a move takes one pass. Both also have a budget
    /// of work, which grows with the input, and in proportion as this limit is raised.
    pub max_passes: u64,
    /// The most words of least length that are tried, to tell whether two lie in one orbit.
    pub max_words: u64,
    /// The steps that a comparison takes on the fast path before the guaranteed path may be tried.
    /// At zero the guaranteed path does everything.
    pub budget: u64,
    /// Whether the context will be dropped after one question. It then spends no time on giving back
    /// the memory of dropped values.
    pub one_question: bool,
    /// A counter that the engine raises as it takes steps, for another thread to watch.
    pub progress: Option<Arc<AtomicU64>>,
    /// Asked every few milliseconds of work. Once it says true, the work fails with
    /// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    pub interrupted: Option<fn() -> bool>,
    #[doc(hidden)]
    pub tuning: Tuning,
    /// That of the search which the work is part of, if the search may be given up.
    pub(crate) search: Option<Budget>,
}

impl Options {
    /// The most nodes that an engine can address.
    pub const NODE_CEILING: usize = 1_000_000_000;

    /// The options of a search, all of whose meters draw on one budget.
    pub(crate) fn within(&self, budget: &Budget) -> Self {
        Self { search: Some(budget.clone()), ..self.clone() }
    }

    /// A default `limit`, raised in proportion as the limit on passes is.
    pub(crate) fn raised(&self, limit: u64) -> u64 {
        let usual = Self::default().max_passes;
        let raised = u128::from(limit) * u128::from(self.max_passes.max(usual));
        u64::try_from(raised / u128::from(usual)).unwrap_or(u64::MAX)
    }

    /// Counts a pass of the search that the work is part of.
    pub(crate) fn count_pass(&self) -> Result<()> {
        self.search.as_ref().map_or(Ok(()), |budget| budget.take_passes(1))
    }

    /// Counts arithmetic on long numbers, as this many operations on machine words. It refuses to
    /// go on once the search is past its budget, or the caller has interrupted.
    pub(crate) fn count_arithmetic(&self, words: u64) -> Result<()> {
        self.search.as_ref().map_or(Ok(()), |budget| budget.take_work(words / WORDS_PER_STEP))?;
        self.check_interruption()
    }

    /// Refuses to go on once the caller has interrupted.
    pub(crate) fn check_interruption(&self) -> Result<()> {
        match self.interrupted {
            Some(interrupted) if interrupted() => Err(Error::interrupted()),
            _ => Ok(()),
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_nodes: 400_000_000,
            max_work: 250_000,
            max_reads: 100_000_000,
            max_passes: 100_000,
            max_words: 200_000,
            budget: 4096,
            one_question: false,
            progress: None,
            interrupted: None,
            tuning: Tuning::default(),
            search: None,
        }
    }
}

/// The engine's thresholds. Tests lower them, so that small cases reach the code for large ones.
/// They are no part of the interface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tuning {
    /// The fewest new nodes between two collections. At zero there is one after every rule, and
    /// a context is rebuilt after every operation.
    pub collection_period: usize,
    /// The most answers in the ring of a memo.
    pub memo_entries: usize,
    /// A comparison's answers after this many are kept for good.
    pub long_comparison: u32,
    /// A comparison of this many steps rebuilds its operands around their common prefix.
    pub realign_steps: u64,
    /// A comparison that walks this far down a chain of rules leaves balanced rests.
    pub rebalance_depth: usize,
    /// Nodes are those of a group with at least this many generators.
    pub least_width: usize,
    /// The fewest rules on which the quick no is tried. Below that the exact engine is quick, and
    /// gives the better reason.
    pub quick_no_rules: usize,
    /// Words are spelled out as arrays if they have at most this many letters for each symbol of their
    /// grammar. Spelling so many costs about as much as making one node.
    pub plain_ratio: usize,
    /// A document with fewer symbols mostly gets its nodes at once, which costs little and serves later
    /// products. A product of fewer factors is made by halves.
    pub least_plain: usize,
    /// A growing map holds its powers of the centre apart once an image's length has this many bits.
    pub centre_apart_bits: u64,
    /// A power of a word is one node if its exponent has more bits, and is made by squaring if not.
    /// It is at least 1.
    pub squaring_bits: u64,
    /// The work that a search by passes may take however short its input is.
    pub least_budget: u64,
    /// The most primes, for each degree of a characteristic polynomial, at which the quick proof of
    /// a map's type is tried. At zero every type comes from a train track.
    pub primes_per_degree: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            collection_period: 1 << 16,
            memo_entries: 1 << 13,
            long_comparison: 128,
            realign_steps: 64,
            rebalance_depth: 48,
            least_width: 0,
            quick_no_rules: 4096,
            plain_ratio: 16,
            least_plain: 256,
            centre_apart_bits: 2048,
            squaring_bits: 8,
            least_budget: 1 << 24,
            primes_per_degree: 8,
        }
    }
}

/// The work that an engine has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Subproblems of the fast path that its memo could not answer.
    pub steps: u64,
    /// Subproblems handed to the guaranteed path.
    pub switches: u64,
    /// Nodes held at the end of each question, or now in a context. A node is about 32 bytes of
    /// traces, strings, memos or digits.
    pub nodes: u64,
}

impl std::ops::AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.switches += other.switches;
        self.nodes += other.nodes;
    }
}

/// Making this many nodes takes about as long as a step, and so do this many operations on the
/// machine words of long numbers.
const NODES_PER_STEP: usize = 3;
const WORDS_PER_STEP: u64 = 64;

/// Besides the least budget, a search may take this much work for each rule of its input.
/// Long random products take less than half of it.
const WORK_PER_RULE: u64 = 1 << 12;

/// And this much for the square of the input's size as it is written, since a slow start costs a pass
/// for each factor. Each pair of generators counts as a factor.
const WORK_PER_PAIR_OF_FACTORS: u64 = 32;

/// The work and the passes after which a search is given up. *Work* is steps, products, new nodes
/// and arithmetic, all in the time of a step. Clones share what is spent, as a search has many stores.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// What messages call the search.
    search: &'static str,
    work: u64,
    passes: u64,
    spent: Arc<Spent>,
}

#[derive(Debug, Default)]
struct Spent {
    work: AtomicU64,
    passes: AtomicU64,
    /// The steps among the work that no store has yet counted as its own.
    steps: AtomicU64,
}

impl Budget {
    pub(crate) fn new(search: &'static str, work: u64, passes: u64) -> Self {
        Self { search, work, passes, spent: Arc::default() }
    }

    /// The budget of a search by passes over words of a group of this `rank`, which may have been
    /// `written` with fewer factors than they have `rules`. It grows with the limit on passes.
    pub(crate) fn for_passes(
        search: &'static str,
        (rank, rules, written): (usize, u64, Option<u64>),
        options: &Options,
    ) -> Self {
        let size = u128::from(rules.min(written.unwrap_or(rules))) + (rank as u128).pow(2);
        let work = u128::from(options.tuning.least_budget)
            + u128::from(WORK_PER_RULE) * u128::from(rules)
            + u128::from(WORK_PER_PAIR_OF_FACTORS).saturating_mul(size.saturating_pow(2));
        Self::new(search, options.raised(work.try_into().unwrap_or(u64::MAX)), options.max_passes)
    }

    /// A part of this budget, for one try: so many `passes`, and one in so many `parts` of the work
    /// besides what these `rules` are allowed. `None` once half the work is spent, which keeps the
    /// other half for the last try, or if the passes are not left.
    pub(crate) fn part(&self, passes: u64, parts: u64, rules: u64) -> Option<Self> {
        let [work_so_far, passes_so_far] =
            [&self.spent.work, &self.spent.passes].map(|spent| spent.load(Relaxed));
        let work = (self.work / parts).saturating_add(WORK_PER_RULE.saturating_mul(rules));
        let part = Self {
            work: self.work.min(work_so_far.saturating_add(work)),
            passes: passes_so_far + passes,
            ..self.clone()
        };
        (work_so_far < self.work / 2 && part.passes < self.passes).then_some(part)
    }

    pub(crate) fn allow(&mut self, work: u64) {
        self.work = self.work.saturating_add(work);
    }

    pub(crate) fn take_work(&self, work: u64) -> Result<()> {
        self.spent.work.fetch_add(work, Relaxed);
        self.check()
    }

    pub(crate) fn take_passes(&self, count: u64) -> Result<()> {
        self.spent.passes.fetch_add(count, Relaxed);
        self.check()
    }

    /// The steps since this was last asked.
    pub(crate) fn take_steps(&self) -> u64 {
        self.spent.steps.swap(0, Relaxed)
    }

    fn check(&self) -> Result<()> {
        let limit = if self.spent.passes.load(Relaxed) > self.passes {
            format!("limit of {} passes", self.passes)
        } else if self.spent.work.load(Relaxed) > self.work {
            format!("budget of {} operations", self.work)
        } else {
            return Ok(());
        };
        let cause = format!("{} is past its {limit}", self.search);
        Err(Error::limit(cause).with_remedy(Remedy::MaxPasses))
    }
}

/// The most checks between two reports, and the most that the size may grow.
pub(crate) const REPORT_PERIOD: usize = 1 << 13;

/// Holds work to its options.
#[derive(Clone)]
pub(crate) struct Meter {
    options: Options,
    /// The size at which the limit is next looked at, and progress next reported.
    next_report: usize,
    /// The checks since the last report, and the size and the steps at that time.
    checks: usize,
    nodes: usize,
    steps: u64,
}

impl Meter {
    pub(crate) fn new(options: &Options) -> Self {
        Self { options: options.clone(), next_report: 0, checks: 0, nodes: 0, steps: 0 }
    }

    #[inline]
    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Refuses to go on once `nodes` is past the limit, the search is past its budget, or the caller
    /// has interrupted. `steps` gives the steps so far.
    #[inline]
    pub(crate) fn check(&mut self, nodes: usize, steps: impl FnOnce() -> u64) -> Result<()> {
        self.checks += 1;
        if nodes < self.next_report && self.checks < REPORT_PERIOD {
            Ok(())
        } else {
            self.check_limits(nodes, steps())
        }
    }

    /// Tells the search's budget and the watcher of progress of the work since the last report.
    pub(crate) fn report(&mut self, nodes: usize, steps: u64) {
        let made = nodes.saturating_sub(replace(&mut self.nodes, nodes));
        let (steps, checks) = (steps - replace(&mut self.steps, steps), take(&mut self.checks));
        if let Some(Budget { spent, .. }) = &self.options.search {
            spent.steps.fetch_add(steps, Relaxed);
            spent.work.fetch_add(steps + (checks + made / NODES_PER_STEP) as u64, Relaxed);
        }
        if let Some(progress) = &self.options.progress {
            progress.fetch_add(steps, Relaxed);
        }
    }

    /// Notes that the steps so far now include these, which another meter has reported.
    pub(crate) fn note_reported(&mut self, steps: u64) {
        self.steps += steps;
    }

    #[cold]
    fn check_limits(&mut self, nodes: usize, steps: u64) -> Result<()> {
        let limit = self.options.max_nodes.min(Options::NODE_CEILING);
        self.next_report = (nodes + REPORT_PERIOD).min(limit + 1);
        self.report(nodes, steps);
        if nodes > limit {
            let cause = format!("the engine is past its limit of {limit} nodes");
            return Err(Error::limit(cause).with_remedy(Remedy::MaxNodes));
        }
        self.options.search.as_ref().map_or(Ok(()), Budget::check)?;
        self.options.check_interruption()
    }
}
