//! Powers of traces. A long one is a single node, which can be unrolled into pairs.

use super::arena::Arena;
use super::node_values::{Parts, by_trace};
use super::tables::NodeValues;
use crate::kernel::{Shape, Trace};
use crate::limits::MAX_LENGTH_BITS;
use crate::number::squaring::power_by_squaring;
use crate::{Error, Result};
use num_bigint::BigUint;

/// The nodes for one bit of an exponent take about as much room as some bits of a count: this many
/// times the threshold for squaring, so that the tests, which lower that, meet both cases.
const COUNT_BITS: u64 = 64;

impl Arena {
    /// `base` repeated; nothing cancels. Each connected part is raised alone.
    pub(crate) fn power(&mut self, base: Trace, exponent: &BigUint) -> Result<Trace> {
        if self.rough_length(base).bits() + exponent.bits() > MAX_LENGTH_BITS {
            let cause =
                format!("the length of a power is past the limit of {MAX_LENGTH_BITS} bits");
            return Err(Error::limit(cause));
        }
        let is_short = exponent.bits() <= self.options().tuning.squaring_bits;
        self.factors(base).into_iter().rev().try_fold(Trace::EMPTY, |power, factor| {
            let factor = match self.shape(factor) {
                Shape::Run(letter, times) => self.run(letter, &*self.exponent(times) * exponent),
                Shape::Pair(..) if is_short => self.by_squaring(factor, exponent)?,
                _ => self.as_one_node(factor, exponent.clone()),
            };
            self.product(factor, power)
        })
    }

    /// `base` repeated, with no new [`Shape::Power`].
    pub(crate) fn by_squaring(&mut self, base: Trace, exponent: &BigUint) -> Result<Trace> {
        power_by_squaring(base, Trace::EMPTY, exponent, |left, right| self.product(left, right))
    }

    /// Powers of one base are compared by their exponents, so the base is made as short as it shows.
    fn as_one_node(&mut self, mut base: Trace, mut exponent: BigUint) -> Trace {
        let mut doublings = 0u64;
        loop {
            base = match self.shape(base) {
                Shape::Pair(left, right) if left == right => {
                    doublings += 1;
                    left
                }
                Shape::Power(lower, times) => {
                    exponent *= &*self.exponent(times);
                    lower
                }
                _ => break,
            };
        }
        let times = self.nodes.kernel.exponents_mut().intern(exponent << doublings);
        self.nodes.kernel.power(base, times)
    }

    /// Whether the trace is a [`Shape::Power`], or is made of one.
    pub(crate) fn has_power(&mut self, trace: Trace) -> bool {
        self.nodes.kernel.has_power(trace)
    }

    /// The same traces in pairs and runs alone, for a few nodes for each bit of their exponents.
    /// Cuts and infima of such traces give no others.
    pub(crate) fn unrolled<const N: usize>(
        &mut self,
        mut traces: [Trace; N],
    ) -> Result<[Trace; N]> {
        let at_sight = |arena: &mut Self, node| Ok((!arena.has_power(node)).then_some(node));
        let of_parts = |arena: &mut Self, _, parts: Parts<Trace>| match parts {
            Parts::Pair(&left, &right) => arena.product(left, right),
            Parts::Power(&base, times) => {
                let times = arena.exponent(times).into_owned();
                arena.by_squaring(base, &times)
            }
        };
        let mut known = NodeValues::default();
        for trace in &mut traces {
            if self.has_power(*trace) {
                *trace = *known.value((self, *trace), by_trace, at_sight, of_parts)?;
            }
        }
        Ok(traces)
    }

    /// The traces [unrolled](Self::unrolled), unless that takes more room than their exact counts.
    pub(crate) fn unrolled_if_cheap<const N: usize>(
        &mut self,
        traces: [Trace; N],
    ) -> Result<Option<[Trace; N]>> {
        if !traces.iter().any(|&trace| self.has_power(trace)) {
            return Ok(Some(traces));
        }
        let (mut exponent_bits, mut count_bits) = (0, 0);
        for node in self.listing(&traces).nodes() {
            count_bits += self.rough_length(node).bits();
            if let Shape::Power(_, times) = self.shape(node) {
                exponent_bits += self.exponent(times).bits();
            }
        }
        if count_bits <= exponent_bits * COUNT_BITS * self.options().tuning.squaring_bits {
            return Ok(None);
        }
        self.unrolled(traces).map(Some)
    }
}
