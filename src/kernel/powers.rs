//! Powers of words as single nodes, and what a comparison does when it meets one.
//!
//! Made by squaring, a power has a node for each bit of its exponent, and each of those has letter
//! counts with as many digits. One node keeps the cost linear in the digits.

use super::handle::{Infimum, Shape, Trace};
use super::nodes::Nodes;
use super::outline::Outline;
use crate::number::exponents::Exponent;
use num_bigint::BigUint;

/// The most squares of a base that are made to lay out its turns.
const MOST_DOUBLINGS: u64 = 128;

/// How to compare two traces, of which one at least is a power.
pub(super) enum PowerStep {
    Done(Infimum),
    /// Compare these, which are the same traces with some turns of a power laid out in front. It has
    /// this base, and its exponent has this many bits.
    LaidOut([Trace; 2], Trace, u64),
    /// Open the operand that is a pair.
    Open,
    /// The operands are t q^n and p^m. If these two, p t and t q, are equal, then t q^n is p^n t.
    TestPeriod([Trace; 2]),
}

impl<O: Outline> Nodes<O> {
    /// A power of a connected pair.
    pub(super) fn power(&mut self, base: Trace, exponent: Exponent) -> Trace {
        if self.exponents().value(exponent).bits() > self.squaring_bits {
            return self.power_node(base, exponent);
        }
        let times = self.exponents().value(exponent).into_owned();
        (0..times.bits()).rev().fold(Trace::EMPTY, |power, bit| {
            let square = self.concat(power, power);
            if times.bit(bit) { self.concat(square, base) } else { square }
        })
    }

    /// The halves of a pair, or the first turn of a power and the others.
    #[inline]
    pub(super) fn opened(&mut self, trace: Trace) -> (Trace, Trace) {
        if self.is_pair(trace) { self.halves(trace) } else { self.first_turns(trace, 0) }
    }

    fn base_and_exponent(&self, power: Trace) -> (Trace, Exponent) {
        let Shape::Power(base, times) = self.shape(power) else { unreachable!("it is a power") };
        (base, times)
    }

    /// The first 2^`doublings` turns of a power as pairs, but no more than half, and the others.
    #[cold]
    fn first_turns(&mut self, power: Trace, doublings: u64) -> (Trace, Trace) {
        let (base, all) = self.base_and_exponent(power);
        let doublings = doublings.min(self.exponents().value(all).bits() - 2);
        let turns = self.exponents_mut().intern(BigUint::from(1u8) << doublings);
        let others = self.exponents_mut().difference(all, turns);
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
            return PowerStep::Done(self.of_powers(operands));
        }
        let mut doublings = 0;
        if self.is_pair(other) {
            let (front, back) = self.halves(other);
            if self.is_power(back) && !self.is_power(front) {
                let period = self.base_and_exponent(back).0;
                if self.length(period).bits().abs_diff(self.length(base).bits()) <= 1 {
                    let sides = [self.concat(base, front), self.concat(front, period)];
                    return PowerStep::TestPeriod(sides);
                }
            }
            // As many turns as outlast the pair let the memo follow it, if it has the same period.
            doublings = (self.length(other).bits() + 1).saturating_sub(self.length(base).bits());
            // One that is shorter than a turn holds no power with that period. Opening it would walk
            // down all its levels beside a power that the memo has not seen.
            if doublings > MOST_DOUBLINGS || doublings > 0 && self.has_power(other) {
                return PowerStep::Open;
            }
        }
        let (turns, others) = self.first_turns(power, doublings);
        operands[side] = self.concat(turns, others);
        PowerStep::LaidOut(operands, base, self.exponents().value(times).bits())
    }

    /// Writes t q^n as p^n t, where `power` is a power of p.
    #[cold]
    pub(super) fn with_period_of(&mut self, pair: Trace, power: Trace) -> Trace {
        let (front, back) = self.halves(pair);
        let turns = self.power(self.base_and_exponent(power).0, self.base_and_exponent(back).1);
        self.concat(turns, front)
    }

    /// The infimum of two powers of one base.
    fn of_powers(&mut self, [u, v]: [Trace; 2]) -> Infimum {
        let [(base, i), (_, j)] = [u, v].map(|power| self.base_and_exponent(power));
        let (excess, swap) = self.exponents_mut().distance(i, j);
        let rests = [self.power(base, excess), Trace::EMPTY];
        Infimum { prefix: if swap { u } else { v }, rests }.swapped_if(swap)
    }
}
