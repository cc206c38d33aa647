//! The greatest common prefix of two traces, on the fast path.
//!
//! To compare u = u1 u2 with v, compare u1 with v, which leaves r1 and v1. Only the prefix of v1
//! that commutes with r1 can go on to meet u2. The memo makes this cheap when the two grammars
//! have met before, so every choice here aims at pairs of nodes that have.

use super::handle::{Infimum, Trace};
use super::memo::Memo;
use super::nodes::{Nodes, Renaming};
use super::outline::Outline;
use super::powers::PowerStep;
use super::sparse::SparseSearch;
use super::split::Splitter;
use crate::Group;
use crate::group::GeneratorSet;
use crate::meter::Tuning;

/// A very long comparison does not archive the answers that took fewer steps, which are most. One
/// that is lost is archived if it takes more the next time, so this costs at most a constant factor.
const FEW_STEPS: u64 = 8;

/// Compares traces, and remembers the answers. A comparison can pause, and need not be finished.
pub(super) struct FastPath<S> {
    memo: Memo<[Trace; 2], Infimum>,
    splitter: Splitter<S>,
    sparse: Option<SparseSearch>,
    steps: u64,
    /// The operands of the current comparison, and the count of steps when it began.
    current: ([Trace; 2], u64),
    frames: Vec<Frame>,
    /// Where the current comparison paused.
    paused_at: Next,
    /// The most frames that it has had at once.
    deepest: usize,
    /// The frames that have finished one after another, with no new comparison between them.
    returns: usize,
    /// The room of the exponents that it has copied to open powers, in nodes.
    copied: u64,
    /// A comparison that takes this many steps rebuilds its operands around their common prefix.
    /// So does a subproblem that takes twice as many, but only one frame in half as many.
    realign_steps: u64,
    /// The steps after which a comparison is very long.
    very_long: u64,
    /// The frames finished since operands were last rebuilt.
    since_realigned: u64,
    /// A comparison with this many frames open at once, and few other steps, has walked a chain.
    rebalance_depth: usize,
    /// The steps of all such comparisons, and of all cuts that are as long.
    chain_steps: u64,
    /// Whether chains have once taken half of all steps, as they do when the same words are
    /// shortened again and again. From then on what a chain leaves is rebalanced, and operands
    /// are no longer cut to their shared generators, since that builds new chains.
    rebalances: bool,
}

/// A comparison that waits for a smaller one.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// u, which was opened, and v.
    pub(crate) operands: [Trace; 2],
    /// Whether the caller gave them the other way round.
    swapped: bool,
    /// The low bits of the count of steps when the frame began.
    began: u32,
    waiting: Waiting,
}

#[derive(Clone, Copy)]
enum Waiting {
    /// For the left half of u against v.
    Left,
    /// For the right half of u. The left half gave `prefix` and left `u_before`, which `v_after` cannot pass.
    Right { prefix: Trace, u_before: Trace, v_after: Trace },
    /// For the prefixes over the generators that u and v share. These follow them.
    Shared { u_after: Trace, v_after: Trace },
    /// For the test of whether u ends in a power with the period of v.
    Period,
}

/// What the fast path does next.
#[derive(Clone, Copy)]
enum Next {
    Compare(Trace, Trace),
    Return(Infimum),
}

/// The state of a comparison that has used up its steps.
pub(crate) struct Paused<'a> {
    /// The subproblems that are open, the outermost first.
    pub(crate) frames: &'a [Frame],
    /// The steps that the comparison has taken, and the room of the exponents that it has copied.
    pub(crate) work: u64,
    /// The low bits of the count of steps.
    now: u32,
}

impl Paused<'_> {
    /// The depth of the innermost frame that has taken a quarter of the steps.
    pub(crate) fn stuck(&self) -> Option<usize> {
        let steps = |frame: &Frame| self.now.wrapping_sub(frame.began);
        let all = steps(self.frames.first()?);
        self.frames.iter().rposition(|frame| steps(frame) >= all / 4)
    }
}

impl<S: GeneratorSet> FastPath<S> {
    pub(super) fn new(group: &Group, tuning: &Tuning) -> Self {
        Self {
            memo: Memo::new(tuning),
            splitter: Splitter::new(tuning),
            sparse: SparseSearch::suiting(group, tuning.least_width),
            steps: 0,
            current: ([Trace::EMPTY; 2], 0),
            frames: Vec::new(),
            paused_at: Next::Compare(Trace::EMPTY, Trace::EMPTY),
            deepest: 0,
            returns: 0,
            copied: 0,
            realign_steps: tuning.realign_steps,
            very_long: u64::from(tuning.long_comparison).saturating_mul(tuning.memo_entries as u64),
            since_realigned: 0,
            rebalance_depth: tuning.rebalance_depth,
            chain_steps: 0,
            rebalances: false,
        }
    }

    pub(super) fn steps(&self) -> u64 {
        self.steps
    }

    /// The room that the memos take, in nodes.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.memo.len() + self.splitter.memo.len()
    }

    /// Shows `visit` every trace in the memos that a collection could drop or move.
    pub(super) fn for_each_trace(&self, mut visit: impl FnMut(Trace)) {
        self.memo.for_each_trace(&mut visit);
        self.splitter.memo.for_each_trace(&mut visit);
    }

    pub(super) fn rename(&mut self, renaming: &Renaming) {
        self.memo.rename(|trace| renaming.of(trace));
        self.splitter.memo.rename(|trace| renaming.of(trace));
    }

    /// The infimum of `u` and `v`, or `None` for a pause after `allowance` steps. Whatever an
    /// earlier comparison left unfinished is forgotten.
    #[inline]
    pub(super) fn compare(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        [u, v]: [Trace; 2],
        allowance: u64,
    ) -> Option<Infimum> {
        if nodes.common_first(u, v).is_empty() {
            return Some(Infimum { prefix: Trace::EMPTY, rests: [u, v] });
        }
        if let Some(sparse) = &mut self.sparse
            && allowance > 0
            && let found @ Some(_) = sparse.infimum(nodes, [u, v], &mut self.steps)
        {
            return found;
        }
        self.memo.begin_comparison();
        self.splitter.memo.begin_comparison();
        self.frames.clear();
        self.copied = 0;
        (self.current, self.deepest, self.returns) = (([u, v], self.steps), 0, 0);
        self.paused_at = Next::Compare(u, v);
        self.resume(nodes, allowance)
    }

    /// The longest prefix over `generators`, and the rest.
    pub(super) fn split(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        trace: Trace,
        generators: S,
    ) -> (Trace, Trace) {
        self.splitter.memo.begin_comparison();
        self.splitter.split(nodes, (trace, generators), &mut self.steps)
    }

    /// Goes on after a pause, for `allowance` more steps.
    pub(super) fn resume(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        allowance: u64,
    ) -> Option<Infimum> {
        let deadline = (self.steps + self.copied).saturating_add(allowance);
        // Each `Next` is taken apart where it arises. One that outlasts a round of a loop is kept in
        // memory, written by halves and read whole, which stalls the processor.
        let (mut asked, mut result) = match self.paused_at {
            Next::Compare(u, v) => (Some((u, v)), Infimum { prefix: Trace::EMPTY, rests: [u, v] }),
            Next::Return(result) => (None, result),
        };
        loop {
            while let Some((u, v)) = asked {
                if self.steps + self.copied >= deadline {
                    self.paused_at = Next::Compare(u, v);
                    return None;
                }
                match self.begin(nodes, u, v) {
                    Next::Compare(u, v) => asked = Some((u, v)),
                    Next::Return(inner) => (asked, result) = (None, inner),
                }
            }
            let Some(frame) = self.frames.pop() else { break };
            match self.proceed(nodes, frame, result) {
                Next::Compare(u, v) => asked = Some((u, v)),
                Next::Return(outer) => result = outer,
            }
        }
        let spent = self.steps - self.current.1;
        if spent >= self.realign_steps {
            // Such a comparison has mostly walked down a chain, and has left another as long.
            if self.deepest >= self.rebalance_depth && spent <= 4 * self.deepest as u64 {
                self.count_chain(spent);
                if self.rebalances {
                    result.rests = result.rests.map(|rest| nodes.rebalanced(rest, self.deepest));
                }
            }
            self.realign(nodes, self.current.0, result);
        }
        Some(result)
    }

    fn count_chain(&mut self, steps: u64) {
        self.chain_steps += steps;
        self.rebalances |= 2 * self.chain_steps >= self.steps;
    }

    pub(super) fn paused(&self) -> Paused<'_> {
        let work = self.steps - self.current.1 + self.copied;
        Paused { frames: &self.frames, work, now: self.steps as u32 }
    }

    /// During a pause, takes `result` as the answer to the frame at `depth`.
    pub(super) fn settle(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        depth: usize,
        result: Infimum,
    ) {
        let frame = self.frames[depth];
        self.frames.truncate(depth);
        self.paused_at = Next::Return(self.finish(nodes, &frame, result));
    }

    /// Makes the common prefix one node that both operands share. The words of a repeated
    /// automorphism drift out of line with each other, and this keeps pulling them back.
    #[cold]
    fn realign(&mut self, nodes: &mut Nodes<impl Outline>, operands: [Trace; 2], result: Infimum) {
        self.since_realigned = 0;
        for (operand, rest) in operands.into_iter().zip(result.rests) {
            let aligned = nodes.concat(result.prefix, rest);
            nodes.replace(operand, aligned);
        }
    }

    #[inline]
    fn begin(&mut self, nodes: &mut Nodes<impl Outline<Set = S>>, u: Trace, v: Trace) -> Next {
        if nodes.common_first(u, v).is_empty() {
            return Next::Return(Infimum { prefix: Trace::EMPTY, rests: [u, v] });
        }
        let (u, v) = (nodes.representative(u), nodes.representative(v));
        if u == v {
            return Next::Return(Infimum { prefix: u, rests: [Trace::EMPTY; 2] });
        }
        let began = self.steps as u32;
        if nodes.alphabet(u) != nodes.alphabet(v) && !self.rebalances {
            // A letter that only one side has cannot be common. Left in place, it would be carried
            // down every level of the other side, and make each subproblem there look new.
            let shared = nodes.alphabet(u) & nodes.alphabet(v);
            let (u_shared, u_after) = self.splitter.split(nodes, (u, shared), &mut self.steps);
            let (v_shared, v_after) = self.splitter.split(nodes, (v, shared), &mut self.steps);
            let spent = (self.steps as u32).wrapping_sub(began);
            if spent as usize >= self.rebalance_depth {
                self.count_chain(spent.into());
            }
            let waiting = Waiting::Shared { u_after, v_after };
            self.frames.push(Frame { operands: [u, v], swapped: false, began, waiting });
            return Next::Compare(u_shared, v_shared);
        }
        let swapped = match (nodes.is_pair(u), nodes.is_pair(v)) {
            // Opening the younger node undoes the latest products first, and so leads back to
            // nodes that have met. Length overrules age, or unrelated grammars would never line up.
            (true, true) => {
                let (u_length, v_length) = (nodes.length(u), nodes.length(v));
                v_length.dwarfs(u_length) || !u_length.dwarfs(v_length) && u < v
            }
            (is_pair, _) if nodes.is_power(u) || nodes.is_power(v) => {
                match self.meet_power(nodes, [u, v]) {
                    Some(next) => return next,
                    None => !is_pair,
                }
            }
            (false, false) => return Next::Return(nodes.of_repeats([u, v])),
            (is_pair, _) => !is_pair,
        };
        let operands @ [u, v] = if swapped { [v, u] } else { [u, v] };
        if let Some(known) = self.memo.get(operands) {
            return Next::Return(known.swapped_if(swapped));
        }
        self.frames.push(Frame { operands, swapped, began, waiting: Waiting::Left });
        self.deepest = self.deepest.max(self.frames.len());
        self.steps += 1;
        Next::Compare(nodes.halves(u).0, v)
    }

    /// What to do next if an operand is a power, unless it is to open the other.
    #[cold]
    fn meet_power(&mut self, nodes: &mut Nodes<impl Outline>, [u, v]: [Trace; 2]) -> Option<Next> {
        Some(match nodes.power_step([u, v]) {
            PowerStep::Open => return None,
            PowerStep::Done(result) => Next::Return(result),
            PowerStep::LaidOut([u, v], copied) => {
                (self.steps, self.copied) = (self.steps + 1, self.copied + copied as u64);
                Next::Compare(u, v)
            }
            PowerStep::TestPeriod([left, right]) => {
                let (swapped, began) = (nodes.is_power(u), self.steps as u32);
                let operands = if swapped { [v, u] } else { [u, v] };
                if let Some(known) = self.memo.get(operands) {
                    return Some(Next::Return(known.swapped_if(swapped)));
                }
                self.frames.push(Frame { operands, swapped, began, waiting: Waiting::Period });
                self.steps += 1;
                Next::Compare(left, right)
            }
        })
    }

    /// Goes on with a frame, now that the comparison that it waited for gave `inner`.
    #[inline]
    fn proceed(
        &mut self,
        nodes: &mut Nodes<impl Outline<Set = S>>,
        frame: Frame,
        inner: Infimum,
    ) -> Next {
        let ([u, v], [u_rest, mut v_rest]) = (frame.operands, inner.rests);
        self.returns += 1;
        let (front, rests) = match frame.waiting {
            Waiting::Left => {
                let (right, passing) = (nodes.halves(u).1, nodes.link(u_rest));
                if nodes.common_first(right, v_rest).meets(passing) {
                    // The rest of a chain is a chain. Each further piece of u would walk down it.
                    let levels = std::mem::take(&mut self.returns);
                    if levels >= self.rebalance_depth {
                        v_rest = nodes.rebalanced(v_rest, levels);
                    }
                    let (movable, v_after) =
                        self.splitter.split(nodes, (v_rest, passing), &mut self.steps);
                    let waiting =
                        Waiting::Right { prefix: inner.prefix, u_before: u_rest, v_after };
                    self.frames.push(Frame { waiting, ..frame });
                    return Next::Compare(right, movable);
                }
                (Trace::EMPTY, [nodes.concat(u_rest, right), v_rest])
            }
            Waiting::Right { prefix, u_before, v_after } => {
                (prefix, [nodes.concat(u_before, u_rest), nodes.concat(v_rest, v_after)])
            }
            Waiting::Shared { u_after, v_after } => {
                let rests = [nodes.concat(u_rest, u_after), nodes.concat(v_rest, v_after)];
                return Next::Return(Infimum { prefix: inner.prefix, rests });
            }
            Waiting::Period if inner.rests == [Trace::EMPTY; 2] => {
                let [prefix, u_before, v_after] = [Trace::EMPTY; 3];
                let waiting = Waiting::Right { prefix, u_before, v_after };
                self.frames.push(Frame { waiting, ..frame });
                return Next::Compare(nodes.with_period_of(u, v), v);
            }
            Waiting::Period => {
                self.frames.push(Frame { waiting: Waiting::Left, ..frame });
                return Next::Compare(nodes.halves(u).0, v);
            }
        };
        let prefix = match rests {
            [_, Trace::EMPTY] => v,
            [Trace::EMPTY, _] => u,
            _ => nodes.concat(front, inner.prefix),
        };
        Next::Return(self.finish(nodes, &frame, Infimum { prefix, rests }))
    }

    #[inline]
    fn finish(
        &mut self,
        nodes: &mut Nodes<impl Outline>,
        frame: &Frame,
        result: Infimum,
    ) -> Infimum {
        self.since_realigned += 1;
        let steps = u64::from((self.steps as u32).wrapping_sub(frame.began));
        if steps < FEW_STEPS && self.steps - self.current.1 >= self.very_long {
            self.memo.insert_in_ring(frame.operands, result);
        } else {
            self.memo.insert(frame.operands, result);
        }
        if steps >= 2 * self.realign_steps && 2 * self.since_realigned >= self.realign_steps {
            self.realign(nodes, frame.operands, result);
        }
        result.swapped_if(frame.swapped)
    }
}
