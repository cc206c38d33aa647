//! The factors of a program one by one, with its products opened and its powers repeated.

use super::factor::{Compound, Compounds, Factor};
use crate::{Error, Options};
use num_traits::ToPrimitive;

/// The factors between two looks for an interruption.
const CHECK_PERIOD: u64 = 1 << 16;

/// What is left to do of a compound that is being unrolled.
enum Unrolling<'a> {
    Product { left: &'a [Factor], inverted: bool },
    Repeat { base: Factor, left: u64 },
}

/// Shows `visit` each factor of `root` that is not unrolled further, from left to right. It keeps
/// a stack of its own, since definitions may nest to any depth.
#[inline]
pub(crate) fn unroll<E: From<Error>>(
    root: Factor,
    compounds: &Compounds,
    limits: &Options,
    mut visit: impl FnMut(Factor) -> Result<(), E>,
) -> Result<(), E> {
    let mut stack = vec![Unrolling::Repeat { base: root, left: 1 }];
    let mut count = 0u64;
    while let Some(frame) = stack.last_mut() {
        count += 1;
        if count.is_multiple_of(CHECK_PERIOD) {
            limits.check_interruption()?;
        }
        let next = match frame {
            Unrolling::Product { left, inverted: false } => left.split_off_first().copied(),
            Unrolling::Product { left, .. } => left.split_off_last().map(|f| f.inverse_if(true)),
            Unrolling::Repeat { base, left } => left.checked_sub(1).map(|fewer| {
                *left = fewer;
                *base
            }),
        };
        match next {
            None => drop(stack.pop()),
            Some(step @ Factor::Move(_)) => visit(step)?,
            Some(factor @ Factor::Compound { index, inverted }) => {
                match &compounds.0[index as usize] {
                    Compound::Product(left) => stack.push(Unrolling::Product { left, inverted }),
                    Compound::Repeat(base, count) => {
                        let left = count.to_u64().unwrap_or(u64::MAX);
                        stack.push(Unrolling::Repeat { base: base.inverse_if(inverted), left });
                    }
                    _ => visit(factor)?,
                }
            }
        }
    }
    Ok(())
}
