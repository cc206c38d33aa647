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

    /// The trace that the letters spell.
    pub(crate) fn of_letters(&mut self, letters: &[Symbol]) -> Result<Trace> {
        self.joined(letters.iter().map(|&letter| Trace::letter(letter)), Self::product)
    }

    /// Many factors under `join`, as a shallow tree whose shape goes by the factors and not by their places.
    /// So a stretch has nearly the same nodes wherever it stands, and whichever way it is read, and a
    /// comparison passes it in a few steps.
    ///
    /// Each round joins the neighbours whose hash is less than those of the pairs beside them.
    pub(crate) fn joined(
        &mut self,
        factors: impl Iterator<Item = Trace>,
        join: impl Fn(&mut Self, Trace, Trace) -> Result<Trace>,
    ) -> Result<Trace> {
        let mix = |x: u32, y: u32| {
            let mixed = (u64::from(x) << 32 | u64::from(y)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            ((mixed ^ mixed >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
        };
        // The hashes of a pair, and of its inverse.
        let of_pair = |[l, l_inverse]: [u32; 2], [r, r_inverse]: [u32; 2]| {
            [mix(l, r), mix(r_inverse, l_inverse)]
        };
        let hash = |trace: Trace| match trace.index() <= self.group.rank() {
            true => trace.bits(),
            false => {
                let length = self.rough_length(trace).exact().unwrap_or(0);
                mix(Trace::letter(self.first_letter(trace)).bits(), length)
            }
        };
        let factors = factors.filter(|trace| !trace.is_empty());
        let mut row =
            Vec::from_iter(factors.map(|trace| (trace, [trace, trace.inverse()].map(hash))));
        let (mut keys, mut starts) = (Vec::new(), Vec::new());
        while row.len() > 1 {
            let key = |pair: &[(Trace, [u32; 2])]| {
                of_pair(pair[0].1, pair[1].1).into_iter().fold(0, u32::wrapping_add)
            };
            keys.clear();
            keys.push(u32::MAX);
            keys.extend(row.windows(2).map(key));
            keys.push(u32::MAX);
            // A branch on the keys would be mispredicted at every third factor.
            starts.clear();
            let mut is_taken = false;
            starts.extend(keys.windows(3).map(|keys| {
                is_taken = !is_taken & (keys[1] <= keys[0]) & (keys[1] <= keys[2]);
                is_taken
            }));
            for place in starts.iter().enumerate().filter_map(|(place, &is)| is.then_some(place)) {
                let [(left, l), (right, r)] = [row[place], row[place + 1]];
                row[place] = (join(self, left, right)?, of_pair(l, r));
            }
            let mut end = 1;
            for (place, &is_joined) in (1..).zip(&starts) {
                row[end] = row[place];
                end += usize::from(!is_joined);
            }
            row.truncate(end);
        }
        Ok(row.first().map_or(Trace::EMPTY, |only| only.0))
    }
}
