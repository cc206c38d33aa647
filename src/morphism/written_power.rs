//! A product in the form h g^k h^-1, as far as its spelling shows that.
//!
//! Its order, type and stretch factor follow from those of g, so neither h nor the power is unrolled.

use super::factor::{Compound, Compounds, Factor};
use super::program::Program;
use crate::limits::MAX_MOVES;
use crate::number::lyndon::root_length;
use crate::{ErrorKind, Group, Options, Result};
use num_bigint::BigUint;
use num_traits::One;

/// The product h g^k h^-1.
pub(crate) struct WrittenPower {
    /// The h, whose inverse is at hand. `None` for the identity.
    pub(crate) conjugator: Option<Program>,
    pub(crate) base: Program,
    pub(crate) exponent: BigUint,
}

impl WrittenPower {
    /// `None` if the product shows no conjugator and no exponent. It takes time for the factors of g.
    ///
    /// The form holds modulo a normal subgroup, whose members are those that `is_trivial`. So p g^k s
    /// has it whenever s p is trivial, as when p and s are central, or are h and h^-1 in two spellings.
    pub(crate) fn of(
        program: &Program,
        limits: &Options,
        is_trivial: impl Fn(Program) -> Result<bool>,
    ) -> Result<Option<Self>> {
        let (mut base, mut front, mut exponent) = (program.clone(), Vec::new(), BigUint::one());
        while let Some(root) = base.root {
            let more;
            (more, base.root) = base.compounds.conjugated(root);
            front.extend(more);
            let Some([before, power, after]) =
                base.root.and_then(|middle| around_power(&base.compounds, middle, program.group()))
            else {
                break;
            };
            let rest = [after, before.clone()].concat();
            if !(rest.is_empty()
                || base.product_of(before.clone()).has_inverse_at_hand()
                    && is_trivial(base.product_of(rest))?)
            {
                break;
            }
            let Some((Compound::Repeat(inner, count), inverted)) = base.compounds.get(power[0])
            else {
                unreachable!("it was chosen as a repeat")
            };
            front.extend(before);
            (exponent, base.root) = (exponent * count, Some(inner.inverse_if(inverted)));
        }
        // What is left may have been written out.
        let mut factors = match base.factors(limits) {
            Err(error) if error.kind() == ErrorKind::Limit => Vec::from_iter(base.root),
            factors => factors?,
        };
        exponent *= take_root(&mut factors);
        let ends = factors.iter().zip(factors.iter().rev()).take(factors.len() / 2);
        let length = ends.take_while(|&(&x, &y)| base.compounds.cancel(x, y)).count();
        factors.truncate(factors.len() - length);
        front.extend(factors.drain(..length));
        exponent *= take_root(&mut factors);
        Ok((!exponent.is_one() || !front.is_empty()).then(|| Self {
            conjugator: (!front.is_empty()).then(|| base.product_of(front)),
            base: base.product_of(factors),
            exponent,
        }))
    }
}

/// The factors before the repeat that makes up most of `root`, that repeat, and the factors after it.
/// The others then cost less to test than it would to unroll.
fn around_power(
    compounds: &Compounds,
    mut root: Factor,
    group: &Group,
) -> Option<[Vec<Factor>; 3]> {
    compounds.0.iter().find(|compound| matches!(compound, Compound::Repeat(..)))?;
    let (mut sizes, mut before, mut after, mut others) = (Vec::new(), Vec::new(), Vec::new(), 0u64);
    let mut size = |factor| compounds.measure(&mut sizes, factor, group);
    while let Some((_, factors)) = compounds.opened(root) {
        let mut factors = Vec::from_iter(factors);
        let most = (0..factors.len()).max_by_key(|&place| size(factors[place]))?;
        let later = factors.split_off(most + 1);
        root = factors.pop()?;
        others = factors.iter().chain(&later).fold(others, |sum, &f| sum.saturating_add(size(f)));
        if others >= size(root).min(MAX_MOVES) {
            return None;
        }
        before.extend(factors);
        after.extend(later.into_iter().rev());
    }
    after.reverse();
    matches!(compounds.get(root)?, (Compound::Repeat(..), _)).then(|| [before, vec![root], after])
}

/// Shortens a list that repeats to its first period, and gives the number of periods.
fn take_root(factors: &mut Vec<Factor>) -> u64 {
    let whole = factors.len().max(1);
    factors.truncate(root_length(factors));
    (whole / factors.len().max(1)) as u64
}
