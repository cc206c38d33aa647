//! Between traces and arrays of letters.

use super::arena::Arena;
use crate::kernel::{Shape, Trace};
use crate::plain::most_letters;
use crate::{Result, Symbol};

impl Arena {
    /// The letters of the traces, unless those are far more than the symbols of their nodes, and so many
    /// `others` that the question has to read besides.
    pub(crate) fn spelled<const N: usize>(
        &self,
        traces: [Trace; N],
        others: usize,
    ) -> Option<[Vec<Symbol>; N]> {
        let lengths = traces.iter().map(|&trace| self.rough_length(trace).exact().map(u64::from));
        let length = lengths.sum::<Option<u64>>()?;
        let is_within = |nodes: usize| length <= most_letters(2 * nodes + others, self.options());
        let is_plain = is_within(N)
            || is_within(self.nodes.kernel.len()) && is_within(self.listing(&traces).len());
        is_plain.then(|| traces.map(|trace| self.letters(trace)))
    }

    /// The letters of a trace that is known to be short enough.
    pub(crate) fn letters(&self, trace: Trace) -> Vec<Symbol> {
        let length = |trace| self.rough_length(trace).exact().expect("it is short") as usize;
        let mut letters = Vec::with_capacity(length(trace));
        let mut pending = smallvec::SmallVec::<[Trace; 32]>::new();
        pending.extend((!trace.is_empty()).then_some(trace));
        while let Some(trace) = pending.pop() {
            match self.shape(trace) {
                Shape::Pair(left, right) => pending.extend([right, left]),
                Shape::Run(letter, _) => letters.resize(letters.len() + length(trace), letter),
                Shape::Power(base, _) => {
                    pending.extend(std::iter::repeat_n(base, length(trace) / length(base)))
                }
            }
        }
        letters
    }

    /// The trace that the letters spell, as a balanced tree.
    pub(crate) fn of_letters(&mut self, letters: &[Symbol]) -> Result<Trace> {
        match *letters {
            [] => Ok(Trace::EMPTY),
            [only] => Ok(Trace::letter(only)),
            _ => {
                let (left, right) = letters.split_at(letters.len().div_ceil(2));
                let (left, right) = (self.of_letters(left)?, self.of_letters(right)?);
                self.product(left, right)
            }
        }
    }
}
