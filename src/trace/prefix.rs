//! Prefixes given by their letter counts, or by their generators.

use super::arena::Arena;
use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Shape, Trace};
use crate::number::counts::Counts;
use num_bigint::BigUint;

fn generators_of(counts: &Counts) -> Alphabet {
    Alphabet::of(counts.iter().map(|(generator, _)| generator))
}

impl Arena {
    /// The longest prefix whose counts are within `bounds`, and the rest.
    ///
    /// Both keep the shape of the trace's grammar: they are no deeper than it, and share its nodes.
    pub(crate) fn cut(&mut self, trace: Trace, bounds: &Counts) -> Result<(Trace, Trace)> {
        self.walk(trace, (generators_of(bounds), Some(&mut bounds.clone())), true)
    }

    /// The longest prefix over `generators`, and the rest. Nothing is counted.
    pub(crate) fn split(&mut self, trace: Trace, generators: Alphabet) -> Result<(Trace, Trace)> {
        self.walk(trace, (generators, None), true)
    }

    /// The counts of the shortest prefix with at least the counts `needed`, which the trace has.
    /// It is what the longest suffix that spares those letters leaves.
    pub(crate) fn shortest_prefix(&mut self, trace: Trace, needed: &Counts) -> Result<Counts> {
        let measured = self.measure(trace)?;
        let mut spare = self.counts(measured).clone();
        spare.subtract(needed);
        self.walk(trace.inverse(), (generators_of(&spare), Some(&mut spare)), false)?;
        Ok(spare.plus(needed))
    }

    /// Takes letters of the `open` generators from left to right, and takes them off `unused`. A
    /// generator stops at its bound, or behind a letter that was left and that it depends on.
    ///
    /// A connected node is opened only if a generator stops inside it, so the walk follows at most
    /// one path for each generator. It gives what is taken and what is left, if it `builds` those.
    fn walk(
        &mut self,
        trace: Trace,
        (mut open, mut unused): (Alphabet, Option<&mut Counts>),
        builds: bool,
    ) -> Result<(Trace, Trace)> {
        let (mut pending, mut sides) = (vec![Some(trace)], Vec::<[Trace; 2]>::new());
        while let Some(task) = pending.pop() {
            self.check()?;
            let Some(trace) = task else {
                if builds && let [.., left, right] = &mut sides[..] {
                    *left = [0, 1].map(|side| self.concat(left[side], right[side]));
                }
                sides.pop();
                continue;
            };
            if !self.nodes.kernel.first(trace).meets(open) {
                open = open & self.link(trace);
                sides.push([Trace::EMPTY, trace]);
                continue;
            }
            let mut fits = self.alphabet(trace).within(open);
            if fits && let Some(unused) = &mut unused {
                let measured = self.measure(trace)?;
                fits = self.counts(measured).within(unused);
                if fits {
                    unused.subtract(self.counts(measured));
                    open = open & generators_of(unused);
                }
            }
            match self.shape(trace) {
                _ if fits => sides.push([trace, Trace::EMPTY]),
                Shape::Pair(left, right) => pending.extend([None, Some(right), Some(left)]),
                // The copies that fit go first. Some generator stops in each copy that does not.
                Shape::Power(base, times) => {
                    let mut copies = BigUint::from(1u8);
                    if let Some(unused) = &unused
                        && self.alphabet(base).within(open)
                    {
                        let measured = self.measure(base)?;
                        let fitting = self.counts(measured).iter().map(|(g, n)| unused.get(g) / n);
                        copies = copies.max(fitting.min().expect("a base is not empty"));
                    }
                    let copies = self.nodes.kernel.exponents_mut().intern(copies);
                    let others = self.nodes.kernel.exponents_mut().difference(times, copies);
                    let [left, right] =
                        [copies, others].map(|times| self.nodes.kernel.power(base, times));
                    pending.extend([None, Some(right), Some(left)]);
                }
                Shape::Run(letter, times) => {
                    let unused = unused.as_mut().expect("only a bound stops inside an open run");
                    let taken = unused.get(letter.index()).clone();
                    let left = &*self.exponent(times) - &taken;
                    unused.set(letter.index(), BigUint::ZERO);
                    open = open & self.link(trace);
                    let run = |times| self.run(letter, times);
                    sides.push(if builds { [taken, left].map(run) } else { [Trace::EMPTY; 2] });
                }
            }
        }
        Ok(sides[0].into())
    }
}
