//! Conjugacy of two elements.
//!
//! Cyclically reduced words are conjugate exactly if one is a rotation of the other: u x = x v for
//! a prefix x of u u u.... On each clique that is a rotation of strings, so the counts of x lie in
//! one progression for each clique, and what remains is to amalgamate those.

use super::Elements;
use crate::Result;
use crate::counts::Counts;
use crate::engine::Answer;
use crate::monoid::Monoid;
use crate::progression::Progression;
use crate::trace::{Letters, Trace};
use num_bigint::BigUint;
use num_traits::One;

impl<L: Letters> Elements<'_, L> {
    /// An x with `u = x v x^-1`.
    pub(crate) fn conjugator(&mut self, u: Trace, v: Trace) -> Result<Answer<Trace>> {
        let (u_parts, v_parts) = (self.core(u)?, self.core(v)?);
        self.0.measure(u_parts.core)?;
        self.0.measure(v_parts.core)?;
        let (u_counts, v_counts) =
            (self.0.counts(u_parts.core).clone(), self.0.counts(v_parts.core).clone());
        let no = |reason: &str| Ok(Answer::No(format!("not conjugate: {reason}")));
        if u_counts.total() != v_counts.total() {
            return no("the cores have different lengths");
        }
        if u_counts != v_counts {
            return no("the cores have different letter counts");
        }
        let mut conjugator = u_parts.conjugator;
        for part in self.0.graph.parts(self.0.alphabet(u_parts.core)) {
            let (u_factor, v_factor) =
                (self.0.separate(u_parts.core, part).0, self.0.separate(v_parts.core, part).0);
            let Some(shift) = self.least_shift(u_factor, v_factor)? else {
                // So far a letter and its inverse were counted together.
                let same =
                    self.0.positive_counts(u_parts.core) == self.0.positive_counts(v_parts.core);
                return no(if same {
                    "the cores have no common shift"
                } else {
                    "the cores have different letter counts"
                });
            };
            let turns = self.0.power(u_factor, &turns_needed(part))?;
            let (rotation, _) = self.0.cut(turns, &shift)?;
            conjugator = self.product(conjugator, rotation)?;
        }
        let conjugator = self.product(conjugator, v_parts.conjugator.inverse())?;
        let (left, right) = (self.product(u, conjugator)?, self.product(conjugator, v)?);
        assert!(
            self.0.equal(left, right)?,
            "a conjugator failed its check; this is a bug, and no answer is given"
        );
        Ok(Answer::Yes(conjugator))
    }

    /// The counts of the shortest prefix x of u u u... with u x = x v, for connected u and v with
    /// the same counts.
    fn least_shift(&mut self, u: Trace, v: Trace) -> Result<Option<Counts>> {
        let alphabet = self.0.alphabet(u);
        let mut common: Option<Progression> = None;
        for clique in self.0.graph.linked_cliques(alphabet, alphabet) {
            common = match (self.shifts(u, v, clique)?, common) {
                (Some(shifts), Some(common)) => common.amalgamate(&shifts)?,
                (shifts, _) => shifts,
            };
            if common.is_none() {
                break;
            }
        }
        Ok(common.map(|common| common.first))
    }

    /// The rotations that take u's projection to v's: one offset, plus multiples of its primitive root.
    fn shifts(&mut self, u: Trace, v: Trace, clique: L) -> Result<Option<Progression>> {
        let turns = turns_needed(self.0.alphabet(u));
        let (u, v) = (self.0.project(u, clique)?, self.0.project(v, clique)?);
        let strings = &mut self.0.strings;
        let (length, twice, pattern) =
            (strings.length(u).clone(), strings.concat(u, u), strings.pattern(v));
        let (offset, root) = match strings.crossings(&pattern, twice, &length) {
            None if u == v => (BigUint::ZERO, length.clone()),
            None => return Ok(None),
            Some(found) if u == v => (BigUint::ZERO, found.first),
            Some(found) if found.count.is_one() => (found.first, length.clone()),
            Some(found) => (found.first, found.step),
        };
        let (first, step) = (strings.prefix_counts(u, &offset), strings.prefix_counts(u, &root));
        Ok(Some(Progression::of_counts(
            clique.generators().collect(),
            first,
            step,
            turns * (length / root),
        )))
    }
}

/// The least shift falls short of a whole turn in some generator, or a turn could be taken off.
/// Each step along a path of dependence adds at most one turn.
fn turns_needed<L: Letters>(alphabet: L) -> BigUint {
    (alphabet.generators().count() + 1).into()
}
