//! A product in the form h g^k h^-1, as far as its spelling shows that.
//!
//! Its order, type and stretch factor follow from those of g, so neither h nor the power is unrolled.

use super::factor::{Compound, Factor};
use super::program::Program;
use crate::{Options, Result};
use num_traits::ToPrimitive;

/// The product h g^k h^-1.
pub(crate) struct WrittenPower {
    /// The h, whose inverse is at hand. `None` for the identity.
    pub(crate) conjugator: Option<Program>,
    pub(crate) base: Program,
    pub(crate) exponent: u64,
}

impl WrittenPower {
    /// `None` if the product shows no conjugator and no exponent. It takes time for the factors of g.
    pub(crate) fn of(program: &Program, limits: &Options) -> Result<Option<Self>> {
        let (mut base, mut front, mut exponent) = (program.clone(), Vec::new(), 1u64);
        while let Some(root) = base.root {
            let more;
            (more, base.root) = base.compounds.conjugated(root);
            front.extend(more);
            let Some((Compound::Repeat(inner, count), inverted)) =
                base.root.and_then(|middle| base.compounds.get(middle))
            else {
                break;
            };
            let Some(greater) = (count * exponent).to_u32() else { break };
            (exponent, base.root) = (greater.into(), Some(inner.inverse_if(inverted)));
        }
        // What is left may have been written out.
        let mut factors = base.factors(limits)?;
        exponent *= take_root(&mut factors);
        let ends = factors.iter().zip(factors.iter().rev()).take(factors.len() / 2);
        let length = ends.take_while(|&(&x, &y)| base.compounds.cancel(x, y)).count();
        factors.truncate(factors.len() - length);
        front.extend(factors.drain(..length));
        exponent *= take_root(&mut factors);
        Ok((exponent > 1 || !front.is_empty()).then(|| Self {
            conjugator: (!front.is_empty()).then(|| base.product_of(front)),
            base: base.product_of(factors),
            exponent,
        }))
    }
}

/// Shortens a list that repeats to its first period, and gives the number of periods.
fn take_root(factors: &mut Vec<Factor>) -> u64 {
    let (whole, mut rest, mut prime) = (factors.len().max(1), factors.len(), 2);
    while rest > 1 {
        if prime * prime > rest {
            prime = rest;
        }
        while rest.is_multiple_of(prime) {
            let period = factors.len() / prime;
            if factors[period..] == factors[..factors.len() - period] {
                factors.truncate(period);
            }
            rest /= prime;
        }
        prime += 1;
    }
    (whole / factors.len().max(1)) as u64
}
