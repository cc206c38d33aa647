//! Powers of words as single nodes, and what a comparison does when it meets one.
//!
//! Made by squaring, a power has a node for each bit of its exponent, and each of those has letter
//! counts with as many digits. One node keeps the cost linear in the digits.

use super::handle::{Infimum, Shape, Trace};
use super::nodes::Nodes;
use super::outline::Outline;
use crate::number::exponents::{Exponent, size_in_nodes};
use crate::number::rough::RoughLength;
use crate::number::squaring::power_under;
use num_bigint::BigUint;
use num_integer::Integer;

/// A base may be a power of a shorter word. Periods are tested at up to this many copies of each.
const MOST_COPIES: u32 = 6;

/// Rough lengths that differ by no more than this many roundings may be equal.
const ROUNDINGS: u64 = 1 << 20;

/// How to compare two traces, of which one at least is a power.
pub(super) enum PowerStep {
    Done(Infimum),
    /// Compare these, which are the same traces with some copies of a power laid out in front. That has
    /// copied an exponent which takes this much room, in nodes.
    LaidOut([Trace; 2], usize),
    /// Open the operand that is a pair.
    Open,
    /// The operands are t q^n and p^m. If these two, p^i t and t q^j, are equal, then t q^(jk) is p^(ik) t.
    TestPeriod([Trace; 2]),
}

impl<O: Outline> Nodes<O> {
    /// A power of a connected pair.
    pub(super) fn power(&mut self, base: Trace, exponent: Exponent) -> Trace {
        if self.exponents().value(exponent).bits() > self.squaring_bits {
            return self.power_node(base, exponent);
        }
        let times = self.exponents().value(exponent).into_owned();
        power_under((base, Trace::EMPTY), &times, |left, right| self.concat(left, right))
    }

    /// The halves of a pair, or the first copy of a power and the others.
    #[inline]
    pub(super) fn opened(&mut self, trace: Trace) -> (Trace, Trace) {
        if self.is_pair(trace) { self.halves(trace) } else { self.first_copies(trace, 0) }
    }

    fn base_and_exponent(&self, power: Trace) -> (Trace, Exponent) {
        let Shape::Power(base, times) = self.shape(power) else { unreachable!("it is a power") };
        (base, times)
    }

    /// The first 2^`doublings` copies of a power as pairs, but no more than half, and the others.
    #[cold]
    fn first_copies(&mut self, power: Trace, doublings: u64) -> (Trace, Trace) {
        let (base, all) = self.base_and_exponent(power);
        let doublings = doublings.min(self.exponents().value(all).bits() - 2);
        let copies = self.exponents_mut().intern(BigUint::from(1u8) << doublings);
        let others = self.exponents_mut().difference(all, copies);
        ((0..doublings).fold(base, |half, _| self.concat(half, half)), self.power(base, others))
    }

    /// The next step in comparing the operands, which can begin with a common letter.
    #[cold]
    pub(super) fn power_step(&mut self, mut operands: [Trace; 2]) -> PowerStep {
        let base = |trace| self.is_power(trace).then(|| self.base_and_exponent(trace).0);
        let bases = operands.map(base);
        let lengths = bases.map(|base| base.map(|base| self.length(base)));
        let side = usize::from(lengths[1] > lengths[0]);
        let (power, other) = (operands[side], operands[1 - side]);
        let (base, times) = self.base_and_exponent(power);
        if bases[0] == bases[1] {
            return PowerStep::Done(self.of_repeats(operands));
        }
        let mut doublings = 0;
        if self.is_pair(other) {
            let (front, back) = self.halves(other);
            if self.is_power(back)
                && !self.is_power(front)
                && let Some([i, j]) = self.matching_copies(base, back)
            {
                let period = self.base_and_exponent(back).0;
                let left = (0..i).fold(front, |word, _| self.concat(base, word));
                let right = (0..j).fold(front, |word, _| self.concat(word, period));
                return PowerStep::TestPeriod([left, right]);
            }
            // As many copies as outlast the pair let the memo follow it, if it has the same period.
            doublings = (self.length(other).bits() + 1).saturating_sub(self.length(base).bits());
            // One that is shorter than a copy holds no power with that period. Opening it would walk
            // down all its levels beside a power that the memo has not seen.
            if doublings > 0 && self.has_power(other) {
                return PowerStep::Open;
            }
        }
        let (copies, others) = self.first_copies(power, doublings);
        operands[side] = self.concat(copies, others);
        PowerStep::LaidOut(operands, size_in_nodes(&self.exponents().value(times)))
    }

    /// The least i and j for which p^i seems as long as q^j, where `power` is q^n and j is at most n.
    fn matching_copies(&self, p: Trace, power: Trace) -> Option<[u32; 2]> {
        let (q, n) = self.base_and_exponent(power);
        let most =
            u32::try_from(&*self.exponents().value(n)).map_or(MOST_COPIES, |n| n.min(MOST_COPIES));
        let length = |base, copies| self.length(base).times(RoughLength::small(copies));
        let mut pairs = (1..=most).flat_map(|j| (1..=MOST_COPIES).map(move |i| [i, j]));
        pairs.find(|&[i, j]| {
            let (one, other) = (length(p, i), length(q, j));
            !one.is_surely_below(other, ROUNDINGS) && !other.is_surely_below(one, ROUNDINGS)
        })
    }

    /// Writes t q^(jk + r) as p^(ik) t q^r, where `power` is a power of p, and the periods match.
    #[cold]
    pub(super) fn with_period_of(&mut self, pair: Trace, power: Trace) -> Trace {
        let ((front, back), p) = (self.halves(pair), self.base_and_exponent(power).0);
        let [i, j] = self.matching_copies(p, back).expect("the periods have been tested");
        let (q, n) = self.base_and_exponent(back);
        let (k, r) = self.exponents().value(n).div_rem(&j.into());
        let [copies, rest] = [(p, k * i), (q, r)].map(|(base, times)| {
            let times = self.exponents_mut().intern(times);
            self.power(base, times)
        });
        let rest = self.concat(front, rest);
        self.concat(copies, rest)
    }

    /// The infimum of two runs of one letter, or two powers of one base.
    #[inline]
    pub(super) fn of_repeats(&mut self, [u, v]: [Trace; 2]) -> Infimum {
        let (
            shape @ (Shape::Run(_, i) | Shape::Power(_, i)),
            Shape::Run(_, j) | Shape::Power(_, j),
        ) = (self.shape(u), self.shape(v))
        else {
            unreachable!("neither is a pair")
        };
        let (excess, swap) = self.exponents_mut().distance(i, j);
        let rest = match shape {
            Shape::Run(letter, _) => self.run(letter, excess),
            _ => self.power(self.base_and_exponent(u).0, excess),
        };
        let rests = [rest, Trace::EMPTY];
        Infimum { prefix: if swap { u } else { v }, rests }.swapped_if(swap)
    }
}
