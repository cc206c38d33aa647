//! Joining traces in their normal shape.
//!
//! A node over one letter is always a run. A node whose generators fall into parts that commute is
//! always a pair of its first part, the one with the least generator, and the others. There can be
//! as many parts as generators, so nothing here recurses along that chain.

use super::handle::{Shape, Trace};
use super::nodes::Nodes;
use super::outline::Outline;
use crate::group::GeneratorSet;

impl<O: Outline> Nodes<O> {
    /// `left` then `right`; nothing cancels. Makes at most a few nodes for each generator.
    #[inline]
    pub(super) fn concat(&mut self, left: Trace, right: Trace) -> Trace {
        if left.is_empty() || right.is_empty() {
            return Trace::from_bits(left.bits() | right.bits());
        }
        // A connected pair stays connected if it gains no generator that commutes with it.
        let absorbs = |a: Trace, b: Trace| {
            self.is_connected(a) && (O::LUMPED || !self.alphabet(b).meets(self.link(a)))
        };
        if absorbs(left, right) || absorbs(right, left) {
            self.pair(left, right, true)
        } else {
            self.concat_by_parts(left, right)
        }
    }

    /// The same trace, with up to `levels` pairs of its left spine joined again as a balanced tree.
    pub(super) fn rebalanced(&mut self, mut trace: Trace, levels: usize) -> Trace {
        let mut pieces = Vec::new();
        while pieces.len() < levels && self.is_pair(trace) {
            let right;
            (trace, right) = self.halves(trace);
            pieces.push(right);
        }
        pieces.push(trace);
        pieces.reverse();
        while pieces.len() > 1 {
            let join = |pair: &[Trace]| self.concat(pair[0], *pair.get(1).unwrap_or(&Trace::EMPTY));
            pieces = pieces.chunks(2).map(join).collect();
        }
        pieces[0]
    }

    #[inline(never)]
    fn concat_by_parts(&mut self, mut left: Trace, mut right: Trace) -> Trace {
        let mut parts = Parts::default();
        let last = loop {
            if left.is_empty() || right.is_empty() {
                break self.concat(left, right);
            }
            if let (Shape::Run(a, i), Shape::Run(b, j)) = (self.shape(left), self.shape(right))
                && a == b
            {
                let sum = self.exponents_mut().sum(i, j);
                break self.run(a, sum);
            }
            let alphabet = self.alphabet(left) | self.alphabet(right);
            let known = [left, right].map(|side| self.first_factor(side).0);
            let known = known.map(|factor| (self.alphabet(factor), self.link(factor)));
            let part = if O::LUMPED { alphabet } else { self.group().first_part(alphabet, &known) };
            if part == alphabet {
                break self.pair(left, right, true);
            }
            let (left_in, right_in);
            ((left_in, left), (right_in, right)) =
                (self.separate(left, part), self.separate(right, part));
            parts.push(self.concat(left_in, right_in));
        };
        self.chain(parts, last)
    }

    /// The letters of the trace over `generators`, and the others, where the two commute.
    #[inline]
    fn separate(&mut self, mut trace: Trace, generators: O::Set) -> (Trace, Trace) {
        let (mut inside, mut outside) = (Parts::default(), Parts::default());
        let last = loop {
            if self.alphabet(trace).within(generators) {
                break (trace, Trace::EMPTY);
            }
            if !self.alphabet(trace).meets(generators) {
                break (Trace::EMPTY, trace);
            }
            let part;
            (part, trace) = self.first_factor(trace);
            if self.alphabet(part).meets(generators) { &mut inside } else { &mut outside }
                .push(part);
        };
        (self.chain(inside, last.0), self.chain(outside, last.1))
    }

    /// The trace over the first connected part of its generators, and that over the others.
    #[inline]
    pub(super) fn first_factor(&self, trace: Trace) -> (Trace, Trace) {
        if self.is_run(trace) || self.is_connected(trace) {
            return (trace, Trace::EMPTY);
        }
        let (left, right) = self.halves(trace);
        let left_is_first = self.alphabet(left).least() < self.alphabet(right).least();
        if left_is_first { (left, right) } else { (right, left) }
    }

    /// Connected traces that commute, in the order of their least generators, and then `last`.
    #[inline]
    fn chain(&mut self, mut parts: Parts, mut last: Trace) -> Trace {
        while let Some(part) = parts.pop() {
            last = if last.is_empty() { part } else { self.pair(part, last, false) };
        }
        last
    }
}

/// Most graphs have few parts, which then need no allocation.
type Parts = smallvec::SmallVec<[Trace; 4]>;
