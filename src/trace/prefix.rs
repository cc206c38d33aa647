//! Prefixes given by their letter counts.

use super::{Arena, Letters, Shape, Trace};
use crate::counts::Counts;
use crate::monoid::product_by_halves;
use crate::{Result, Symbol};
use num_bigint::BigUint;
use std::convert::Infallible;

/// A stretch of a trace, and which side of a cut it falls on.
enum Stretch {
    Taken(Trace),
    Left(Trace),
    /// A run that the cut goes through.
    Divided {
        letter: Symbol,
        taken: BigUint,
        left: BigUint,
    },
}

impl<L: Letters> Arena<L> {
    /// The longest prefix whose counts are within `bounds`, and the rest.
    ///
    /// The stretches are joined by halves, so the depth grows only by their number's logarithm.
    pub(crate) fn cut(&mut self, trace: Trace, bounds: &Counts) -> Result<(Trace, Trace)> {
        let (mut front, mut back) = (Vec::new(), Vec::new());
        self.walk_cut(trace, bounds, |arena, stretch| match stretch {
            Stretch::Taken(stretch) => front.push(stretch),
            Stretch::Left(stretch) => back.push(stretch),
            Stretch::Divided { letter, taken, left } => {
                for (side, times) in [(&mut front, taken), (&mut back, left)] {
                    let times = arena.exponents.intern(times);
                    side.push(arena.run(letter, times));
                }
            }
        });
        self.check_size()?;
        Ok((self.join(&front), self.join(&back)))
    }

    fn join(&mut self, stretches: &[Trace]) -> Trace {
        let Ok(joined) =
            product_by_halves(stretches, Trace::EMPTY, &|&stretch| stretch, &mut |left, right| {
                Ok::<_, Infallible>(self.concat(left, right))
            });
        joined
    }

    /// The counts of the longest prefix whose counts are within `bounds`.
    pub(crate) fn longest_prefix(&mut self, trace: Trace, bounds: &Counts) -> Counts {
        let unused = self.walk_cut(trace, bounds, |_, _| {});
        let mut used = bounds.clone();
        used.subtract(&unused);
        used
    }

    /// The counts of the shortest prefix with at least the counts `needed`, which the trace has.
    /// It is what the longest suffix that spares those letters leaves.
    pub(crate) fn shortest_prefix(&mut self, trace: Trace, needed: &Counts) -> Counts {
        let mut spare = self.counts(trace).clone();
        spare.subtract(needed);
        let mut counts = self.walk_cut(trace.inverse(), &spare, |_, _| {});
        counts.add(needed);
        counts
    }

    /// Takes letters from left to right. A generator stops at its bound, or behind a letter that
    /// was left and that it depends on. Returns what is unused of the bounds.
    ///
    /// A connected node is opened only if a generator stops inside it, so the walk follows at most
    /// one path for each generator.
    fn walk_cut(
        &mut self,
        trace: Trace,
        bounds: &Counts,
        mut visit: impl FnMut(&mut Self, Stretch),
    ) -> Counts {
        let mut unused = bounds.clone();
        let mut open = L::of(bounds.iter().map(|(generator, _)| generator));
        let mut pending = vec![trace];
        while let Some(trace) = pending.pop() {
            if !self.first(trace).meets(open) {
                open = open & self.link(trace);
                visit(self, Stretch::Left(trace));
            } else if self.alphabet(trace).within(open) && self.counts(trace).within(&unused) {
                unused.subtract(self.counts(trace));
                open = open & L::of(unused.iter().map(|(generator, _)| generator));
                visit(self, Stretch::Taken(trace));
            } else {
                match self.shape(trace) {
                    Shape::Pair(left, right) => pending.extend([right, left]),
                    Shape::Run(letter, times) => {
                        let taken = unused.get(letter.index()).clone();
                        let left = &*self.exponents.value(times) - &taken;
                        unused.set(letter.index(), BigUint::ZERO);
                        open = open & self.link(trace);
                        visit(self, Stretch::Divided { letter, taken, left });
                    }
                }
            }
        }
        unused
    }
}
