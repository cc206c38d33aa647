//! Limits on the work, and the count of it.

use crate::{Error, ErrorKind, Remedy, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// How a [`Context`](crate::Context) or an [`Engine`](crate::Engine) may spend time and memory.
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
    /// The steps that a comparison takes on the fast path before the guaranteed path is tried.
    /// At zero the guaranteed path does everything.
    pub budget: u64,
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

/// The work after which a search is given up: its steps, products and table entries. Clones share
/// what has been spent, since a search may use many stores.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limit: u64,
    spent: Arc<AtomicU64>,
    /// Whether making nodes is work too. Arithmetic on long numbers shows in nothing else.
    counts_nodes: bool,
}

/// Making this many nodes of digits takes about as long as a step.
const NODES_PER_STEP: usize = 3;

impl Budget {
    pub(crate) fn new(limit: u64) -> Self {
        Self { limit, spent: Arc::default(), counts_nodes: false }
    }

    pub(crate) fn counting_nodes(limit: u64) -> Self {
        Self { counts_nodes: true, ..Self::new(limit) }
    }

    fn spend(&self, work: u64) {
        self.spent.fetch_add(work, Ordering::Relaxed);
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    pub(crate) fn limit(&self) -> u64 {
        self.limit
    }

    pub(crate) fn is_exceeded(&self) -> bool {
        self.spent() > self.limit
    }

    /// The `error` of a search by passes, which names the `search` if this is what stopped it.
    pub(crate) fn explained(&self, error: Error, search: &str) -> Error {
        if error.kind() != ErrorKind::Limit || !self.is_exceeded() {
            return error;
        }
        let cause = format!("{search} is past its budget of {} operations", self.limit);
        Error::limit(cause).with_remedy(Remedy::MaxPasses)
    }
}

/// How much the size may grow between two reports of progress.
const REPORT_NODES: usize = 1 << 16;

/// The most checks between two reports, for work that makes no nodes.
const REPORT_CHECKS: u32 = 1 << 13;

/// Holds work to its options.
#[derive(Clone)]
pub(crate) struct Meter {
    options: Options,
    /// The size at which the limit is next looked at, and progress next reported.
    next_report: usize,
    checks_left: u32,
    reported_steps: u64,
    /// The checks up to the last report.
    checks: u64,
    /// The steps and checks that the search's budget has been told of.
    spent: u64,
    /// The size when it was last told.
    nodes: usize,
}

impl Meter {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            next_report: 0,
            checks_left: REPORT_CHECKS,
            reported_steps: 0,
            checks: 0,
            spent: 0,
            nodes: 0,
        }
    }

    #[inline]
    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Refuses to go on once `nodes` is past the limit, or the caller has interrupted.
    /// `steps` gives the steps so far.
    #[inline]
    pub(crate) fn check(&mut self, nodes: usize, steps: impl FnOnce() -> u64) -> Result<()> {
        self.checks_left -= 1;
        if nodes < self.next_report && self.checks_left > 0 {
            Ok(())
        } else {
            self.report(nodes, steps())
        }
    }

    /// Takes the work since the last time from the search's budget. `so_far` gives the size and
    /// the steps.
    #[inline]
    pub(crate) fn spend(&mut self, so_far: impl FnOnce() -> (usize, u64)) {
        if let Some(budget) = &self.options.search {
            let (nodes, steps) = so_far();
            let work = steps + self.checks + u64::from(REPORT_CHECKS - self.checks_left);
            budget.spend(work - std::mem::replace(&mut self.spent, work));
            if budget.counts_nodes {
                let made = nodes.saturating_sub(std::mem::replace(&mut self.nodes, nodes));
                budget.spend((made / NODES_PER_STEP) as u64);
            }
        }
    }

    /// Notes that the steps so far now include these, which another meter has spent.
    pub(crate) fn note_spent(&mut self, steps: u64) {
        self.spent += steps;
    }

    #[cold]
    fn report(&mut self, nodes: usize, steps: u64) -> Result<()> {
        let limit = self.options.max_nodes.min(Options::NODE_CEILING);
        self.checks += u64::from(REPORT_CHECKS - self.checks_left);
        (self.next_report, self.checks_left) =
            ((nodes + REPORT_NODES).min(limit + 1), REPORT_CHECKS);
        if nodes > limit {
            let cause = format!("the engine is past its limit of {limit} nodes");
            return Err(Error::limit(cause).with_remedy(Remedy::MaxNodes));
        }
        self.spend(|| (nodes, steps));
        if self.options.search.as_ref().is_some_and(Budget::is_exceeded) {
            return Err(Error::limit("the search is past its budget"));
        }
        if let Some(progress) = &self.options.progress {
            progress.fetch_add(steps - self.reported_steps, Ordering::Relaxed);
            self.reported_steps = steps;
        }
        self.options.check_interruption()
    }
}
