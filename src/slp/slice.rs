//! Substrings, as new rules.

use super::ruler::Ruler;
use super::{Grammar, Rule, Symbol};
use crate::{Error, Result};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

/// Which side of a cut is wanted.
#[derive(Clone, Copy, PartialEq)]
enum SideOfCut {
    Before,
    After,
}

/// A cut adds at most two rules for each level that it passes, none longer than the rule it came from, so
/// cuts of cuts stay small.
impl Ruler {
    /// The letters `first` to `last` of `symbol`, counted from 1, or to its end if `last` is
    /// `None`. The range is empty where `last` is `first - 1`.
    ///
    /// # Errors
    /// If the range does not lie within the string, or the grammar is full.
    pub(crate) fn slice(
        &mut self,
        grammar: &mut Grammar,
        symbol: Symbol,
        first: &BigUint,
        last: Option<&BigUint>,
    ) -> Result<Symbol> {
        if first.is_zero() {
            return Err(Error::invalid("letters are counted from 1, not from 0"));
        }
        let skipped = first - 1u32;
        if last.is_some_and(|last| *last < skipped) {
            return Err(Error::invalid("the range ends before it starts"));
        }
        let reach = last.unwrap_or(&skipped);
        if let Some(length) = self.length_up_to(grammar, symbol, reach)
            && *length < *reach
        {
            let size =
                u128::try_from(&*length).map_or(String::new(), |n| format!(" of {n} letters"));
            return Err(Error::invalid(format!("the range goes past the end of a word{size}")));
        }
        let prefix = match last {
            Some(last) => self.cut(grammar, symbol, last.clone(), SideOfCut::Before)?,
            None => symbol,
        };
        self.cut(grammar, prefix, skipped, SideOfCut::After)
    }

    /// One side of the cut after `offset` letters, which `symbol` must have.
    fn cut(
        &mut self,
        grammar: &mut Grammar,
        mut symbol: Symbol,
        mut offset: BigUint,
        side: SideOfCut,
    ) -> Result<Symbol> {
        // What each level keeps beside the factor that is cut: `kept[start..]` for its `start`.
        let (mut kept, mut starts) = (Vec::new(), Vec::new());
        let mut inside = true;
        while inside && !offset.is_zero() {
            starts.push(kept.len());
            match self.descend(grammar, symbol, &mut offset, side, &mut kept)? {
                Some(factor) => symbol = factor,
                None => inside = false,
            }
        }
        let mut part = (inside && side == SideOfCut::After).then_some(symbol);
        for start in starts.into_iter().rev() {
            if let Some(part) = part {
                kept.insert(if side == SideOfCut::Before { kept.len() } else { start }, part);
            }
            part = match &kept[start..] {
                [] => None,
                factors => Some(grammar.single(factors)?),
            };
            kept.truncate(start);
        }
        part.map_or_else(|| grammar.product(&[]), Ok)
    }

    /// Finds the factor of `symbol` that holds the letter after `offset`, makes `offset` relative
    /// to it, and adds what lies on `side` of it to `kept`. `None` if no letter follows.
    fn descend(
        &mut self,
        grammar: &mut Grammar,
        symbol: Symbol,
        offset: &mut BigUint,
        side: SideOfCut,
        kept: &mut Vec<Symbol>,
    ) -> Result<Option<Symbol>> {
        let inverted = symbol.is_inverse();
        match grammar.rule(symbol.index()) {
            None => {
                kept.extend((side == SideOfCut::Before).then_some(symbol));
                Ok(None)
            }
            Some(Rule::Product(body)) => {
                let nth =
                    |k: usize| if inverted { body[body.len() - 1 - k].inverse() } else { body[k] };
                let mut passed = 0;
                while passed < body.len()
                    && let Some(length) = self.length_up_to(grammar, nth(passed), offset)
                {
                    *offset -= &*length;
                    passed += 1;
                }
                let beside =
                    if side == SideOfCut::Before { 0..passed } else { passed + 1..body.len() };
                kept.extend(beside.map(nth));
                Ok((passed < body.len()).then(|| nth(passed)))
            }
            Some(Rule::Power(base, exponent)) => {
                let base = base.inverse_if(inverted);
                let mut passed = BigUint::ZERO;
                if let Some(length) = self.length_up_to(grammar, base, offset) {
                    (passed, *offset) = offset.div_rem(&length);
                }
                let inside = passed < *exponent;
                let copies = match side {
                    SideOfCut::Before => passed,
                    SideOfCut::After => exponent - passed - u32::from(inside),
                };
                if !copies.is_zero() {
                    kept.push(grammar.raised(base, copies)?);
                }
                Ok(inside.then_some(base))
            }
        }
    }
}
