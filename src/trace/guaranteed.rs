//! The greatest common prefix in polynomial time.
//!
//! A trace is fixed by its projections onto dependent sets that cover the dependence graph. So a prefix
//! of u is a prefix of v exactly if each projection stays within the common prefix of the two
//! strings, and that is a bound on its letter counts.

use super::arena::Arena;
use crate::Result;
use crate::group::Alphabet;
use crate::kernel::{Infimum, Trace};
use crate::strings::{Sizes, Text};

/// A word is *short* if its length has at most this many bits, and none of its generators commute.
pub(super) const SHORT_BITS: u64 = 64;

impl Arena {
    /// Whether both operands are short, over one dependent set.
    pub(super) fn are_short(&self, [u, v]: [Trace; 2]) -> bool {
        let alphabet = || self.alphabet(u) | self.alphabet(v);
        self.rough_length(u).max(self.rough_length(v)).bits() <= SHORT_BITS
            && self.group.dependent_sets(alphabet(), alphabet()).len() == 1
    }

    /// The projections of the operands onto each dependent set of a cover. Lengths and counts can
    /// take quadratic room, so they are worked out only where the two differ.
    pub(super) fn projections(&mut self, [u, v]: [Trace; 2]) -> Result<Vec<(Alphabet, [Text; 2])>> {
        let (alphabet, mut all) = (self.alphabet(u) | self.alphabet(v), Vec::new());
        for dependent_set in self.group.dependent_sets(alphabet, alphabet) {
            let u = self.unmeasured_projection(u, dependent_set)?;
            let v = self.unmeasured_projection(v, dependent_set)?;
            if u != v {
                self.nodes.measure_string(u, Sizes::Lengths)?;
                self.nodes.measure_string(v, Sizes::Lengths)?;
                self.nodes.measure_string(u, Sizes::Counts)?;
            }
            all.push((dependent_set, [u, v]));
        }
        Ok(all)
    }

    /// Cuts the operands' own grammars, so the results are no deeper than they are.
    ///
    /// A polynomially growing word is short, and its grammar is as deep as it is large. Either path
    /// would walk down that in every product, so the balanced grammar of its parse is cut instead.
    pub(super) fn guaranteed_infimum(&mut self, [mut u, mut v]: [Trace; 2]) -> Result<Infimum> {
        self.account.switches += 1;
        let mut projections = self.projections([u, v])?;
        let mut texts = projections.iter().flat_map(|(_, texts)| texts);
        self.account.is_shallow =
            texts.all(|&text| u64::from(self.nodes.strings.level(text)) <= SHORT_BITS);
        projections.retain(|(_, [u, v])| u != v);
        match projections[..] {
            [] => return Ok(Infimum { prefix: v, rests: [Trace::EMPTY; 2] }),
            [(_, texts)] if self.are_short([u, v]) => {
                u = self.parse(texts[0])?;
                v = self.parse(texts[1])?;
            }
            _ => {}
        }
        let measured = self.measure(u)?;
        let mut bounds = self.counts(measured).clone();
        for (dependent_set, [u, v]) in projections {
            let common = self.nodes.strings.common_prefix_counts(u, v);
            for generator in dependent_set.generators() {
                bounds.set(generator, bounds.get(generator).min(common.get(generator)).clone());
            }
        }
        let ((prefix, u_rest), (_, v_rest)) = (self.cut(u, &bounds)?, self.cut(v, &bounds)?);
        let prefix = if v_rest.is_empty() { v } else { prefix };
        Ok(Infimum { prefix, rests: [u_rest, v_rest] })
    }
}
