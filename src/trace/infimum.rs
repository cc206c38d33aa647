//! The greatest common prefix of two traces, on the fast path.
//!
//! To compare u = u1 u2 with v, compare u1 with v, which leaves r1 and v1. Only the prefix of v1
//! that commutes with r1 can go on to meet u2. The memo makes this cheap when the two grammars
//! have met before, so every choice here aims at pairs of nodes that have.

use super::memo::{Memo, Mentions};
use super::{Arena, Letters, Shape, Trace};
use crate::Result;

/// `u = prefix rests[0]` and `v = prefix rests[1]`, with the prefix as long as can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Infimum {
    pub(crate) prefix: Trace,
    pub(crate) rests: [Trace; 2],
}

/// A comparison that takes this many steps rebuilds its operands around their common prefix.
const REALIGN_STEPS: u64 = 64;

/// So does a subproblem that takes twice as many, but only one frame in this many.
const REALIGN_SPACING: u64 = 32;

impl Infimum {
    #[inline]
    fn swapped_if(self, swap: bool) -> Self {
        if swap {
            Self { prefix: self.prefix, rests: [self.rests[1], self.rests[0]] }
        } else {
            self
        }
    }
}

/// The answers of the fast path, and its stack.
#[derive(Default)]
pub(super) struct FastPath {
    pub(super) memo: Memo<[Trace; 2], Infimum>,
    pub(super) frames: Vec<Frame>,
    /// The most frames that the current comparison has had at once.
    pub(super) deepest: usize,
    /// The frames finished since operands were last rebuilt.
    since_realigned: u64,
}

impl Mentions for Infimum {
    #[inline]
    fn renamed(self, rename: &mut impl FnMut(Trace) -> Trace) -> Self {
        Self { prefix: rename(self.prefix), rests: self.rests.map(rename) }
    }
}

/// A comparison that waits for a smaller one.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// u, which was opened, and v.
    pub(super) operands: [Trace; 2],
    /// Whether the caller gave them the other way round.
    swapped: bool,
    /// The low bits of the count of steps when the frame began.
    pub(super) began: u32,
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
}

/// What the fast path does next.
enum Next {
    Compare(Trace, Trace),
    Return(Infimum),
}

impl<L: Letters> Arena<L> {
    /// The greatest common prefix of `u` and `v`, and what is left of each.
    #[inline]
    pub(crate) fn infimum(&mut self, u: Trace, v: Trace) -> Result<Infimum> {
        self.meter.products += 1;
        let began = self.meter.stats.steps;
        let result = self.compare(u, v)?;
        if self.meter.stats.steps - began >= REALIGN_STEPS {
            self.realign([u, v], result);
        }
        Ok(result)
    }

    /// Makes the common prefix one node that both operands share. The words of a repeated
    /// automorphism drift out of line with each other, and this keeps pulling them back.
    #[cold]
    fn realign(&mut self, operands: [Trace; 2], result: Infimum) {
        self.fast.since_realigned = 0;
        for (operand, rest) in operands.into_iter().zip(result.rests) {
            let aligned = self.concat(result.prefix, rest);
            self.replace(operand, aligned);
        }
    }

    fn compare(&mut self, u: Trace, v: Trace) -> Result<Infimum> {
        self.check_size()?;
        if !self.first(u).meets(self.first(v)) {
            return Ok(Infimum { prefix: Trace::EMPTY, rests: [u, v] });
        }
        if self.meter.options.budget == 0 {
            return self.guaranteed_infimum(u, v);
        }
        let began = self.meter.stats.steps;
        let mut deadline = began.saturating_add(self.meter.options.budget);
        self.fast.memo.begin_comparison();
        self.splits.memo.begin_comparison();
        self.fast.deepest = 0;
        let mut next = Next::Compare(u, v);
        loop {
            next = match next {
                Next::Compare(u, v) if self.meter.stats.steps < deadline => self.begin(u, v),
                Next::Compare(u, v) => {
                    let spent = self.meter.stats.steps - began;
                    deadline = self.meter.stats.steps + spent;
                    self.hand_over(spent)?.map_or(Next::Compare(u, v), Next::Return)
                }
                Next::Return(result) => match self.fast.frames.pop() {
                    Some(frame) => self.resume(frame, result),
                    None => return Ok(result),
                },
            };
        }
    }

    /// Lets the guaranteed path finish a frame, if the steps spent have paid for that.
    #[cold]
    fn hand_over(&mut self, spent: u64) -> Result<Option<Infimum>> {
        self.check_size()?;
        let Some(depth) = self.affordable_frame(spent)? else { return Ok(None) };
        let frame = self.fast.frames[depth];
        self.fast.frames.truncate(depth);
        let result = self.guaranteed_infimum(frame.operands[0], frame.operands[1])?;
        Ok(Some(self.finish(&frame, result)))
    }

    #[inline]
    fn begin(&mut self, u: Trace, v: Trace) -> Next {
        if !self.first(u).meets(self.first(v)) {
            return Next::Return(Infimum { prefix: Trace::EMPTY, rests: [u, v] });
        }
        let (u, v) = (self.representative(u), self.representative(v));
        if u == v {
            return Next::Return(Infimum { prefix: u, rests: [Trace::EMPTY; 2] });
        }
        let began = self.meter.stats.steps as u32;
        if self.alphabet(u) != self.alphabet(v) {
            // A letter that only one side has cannot be common. Left in place, it would be carried
            // down every level of the other side, and make each subproblem there look new.
            let shared = self.alphabet(u) & self.alphabet(v);
            let ((u_shared, u_after), (v_shared, v_after)) =
                (self.split(u, shared), self.split(v, shared));
            self.fast.frames.push(Frame {
                operands: [u, v],
                swapped: false,
                began,
                waiting: Waiting::Shared { u_after, v_after },
            });
            return Next::Compare(u_shared, v_shared);
        }
        let swapped = match (self.shape(u), self.shape(v)) {
            (Shape::Run(letter, i), Shape::Run(_, j)) => {
                let swap = self.exponents.compare(i, j).is_lt();
                let excess = if swap {
                    self.exponents.difference(j, i)
                } else {
                    self.exponents.difference(i, j)
                };
                let rests = [self.run(letter, excess), Trace::EMPTY];
                return Next::Return(
                    Infimum { prefix: if swap { u } else { v }, rests }.swapped_if(swap),
                );
            }
            (Shape::Run(..), _) => true,
            (_, Shape::Run(..)) => false,
            // Opening the younger node undoes the latest products first, and so leads back to
            // nodes that have met. Length overrules age, or unrelated grammars would never line up.
            _ => {
                let (u_length, v_length) = (self.magnitude(u), self.magnitude(v));
                v_length.dwarfs(u_length) || !u_length.dwarfs(v_length) && u < v
            }
        };
        let operands @ [u, v] = if swapped { [v, u] } else { [u, v] };
        if let Some(known) = self.fast.memo.get(operands) {
            return Next::Return(known.swapped_if(swapped));
        }
        self.fast.frames.push(Frame { operands, swapped, began, waiting: Waiting::Left });
        self.fast.deepest = self.fast.deepest.max(self.fast.frames.len());
        self.meter.stats.steps += 1;
        Next::Compare(self.halves(u).0, v)
    }

    #[inline]
    fn resume(&mut self, frame: Frame, inner: Infimum) -> Next {
        let ([u, v], [u_rest, v_rest]) = (frame.operands, inner.rests);
        let (front, rests) = match frame.waiting {
            Waiting::Left => {
                let (right, passing) = (self.halves(u).1, self.link(u_rest));
                if (self.first(right) & self.first(v_rest)).meets(passing) {
                    let (movable, v_after) = self.split(v_rest, passing);
                    let waiting =
                        Waiting::Right { prefix: inner.prefix, u_before: u_rest, v_after };
                    self.fast.frames.push(Frame { waiting, ..frame });
                    return Next::Compare(right, movable);
                }
                (Trace::EMPTY, [self.concat(u_rest, right), v_rest])
            }
            Waiting::Right { prefix, u_before, v_after } => {
                (prefix, [self.concat(u_before, u_rest), self.concat(v_rest, v_after)])
            }
            Waiting::Shared { u_after, v_after } => {
                let rests = [self.concat(u_rest, u_after), self.concat(v_rest, v_after)];
                return Next::Return(Infimum { prefix: inner.prefix, rests });
            }
        };
        let prefix = match rests {
            [_, Trace::EMPTY] => v,
            [Trace::EMPTY, _] => u,
            _ => self.concat(front, inner.prefix),
        };
        Next::Return(self.finish(&frame, Infimum { prefix, rests }))
    }

    #[inline]
    fn finish(&mut self, frame: &Frame, result: Infimum) -> Infimum {
        self.fast.memo.insert(frame.operands, result);
        self.fast.since_realigned += 1;
        let steps = (self.meter.stats.steps as u32).wrapping_sub(frame.began);
        if u64::from(steps) >= 2 * REALIGN_STEPS && self.fast.since_realigned >= REALIGN_SPACING {
            self.realign(frame.operands, result);
        }
        result.swapped_if(frame.swapped)
    }
}
