//! The shapes that matching meets. It works at the cuts of pairs, so its traces are unrolled first.

use crate::Symbol;
use crate::number::exponents::Exponent;
use crate::trace::{self, Arena, Trace};

pub(super) enum Shape {
    Run(Symbol, Exponent),
    Pair(Trace, Trace),
}

#[inline]
pub(super) fn shape(arena: &Arena, trace: Trace) -> Shape {
    match arena.shape(trace) {
        trace::Shape::Run(letter, times) => Shape::Run(letter, times),
        trace::Shape::Pair(left, right) => Shape::Pair(left, right),
        trace::Shape::Power(..) => unreachable!("the pattern and the text are unrolled"),
    }
}
