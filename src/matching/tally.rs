//! Adding up the occurrences of all the nodes of a text, in linear room.

use crate::number::exponents::size_in_nodes;
use crate::slp::spelled;
use crate::trace::{Arena, Shape, Trace};
use crate::{Document, Grammar, Group, Result, Symbol};
use num_bigint::BigUint;
use num_traits::Zero;
use smallvec::SmallVec;
use std::sync::Arc;

/// The number of occurrences in the text. `own` gives those of a node that lie in no single half or
/// copy, or `None` if those have none either.
///
/// The sum is the length of a word that has a rule for each node. In the order of age, few of
/// those rules are needed at once.
pub(super) fn tally(
    arena: &mut Arena,
    text: Trace,
    mut own: impl FnMut(&mut Arena, Trace) -> Result<Option<BigUint>>,
) -> Result<BigUint> {
    let (mut grammar, one) = (Grammar::new(1), Symbol::new(0));
    let listing = arena.listing(&[text]);
    // A node can be met both ways round.
    let at = |trace: Trace| 2 * listing.place(trace) + usize::from(trace.is_inverse());
    let all = Vec::from_iter(listing.nodes().flat_map(|node| [node, node.inverse()]));
    let (mut is_met, mut symbols) = (vec![false; all.len()], vec![None; all.len()]);
    is_met[at(text)] = true;
    for (place, &node) in all.iter().enumerate().rev() {
        if is_met[place] {
            arena.shape(node).parts().for_each(|part| is_met[at(part)] = true);
        }
    }
    for (node, _) in all.into_iter().zip(is_met).filter(|&(_, is_met)| is_met) {
        let Some(own) = own(arena, node)? else { continue };
        let mut terms = SmallVec::<[Symbol; 3]>::new();
        let symbol = |part: Trace| symbols[at(part)];
        match arena.shape(node) {
            Shape::Run(..) => {}
            Shape::Pair(left, right) => terms.extend([left, right].into_iter().filter_map(symbol)),
            Shape::Power(base, times) => {
                let all = |copy| grammar.power(copy, arena.exponent(times).into_owned());
                terms.extend(symbol(base).map(all).transpose()?);
            }
        }
        arena.charge(size_in_nodes(&own))?;
        if !own.is_zero() {
            terms.push(grammar.raised(one, own)?);
        }
        symbols[at(node)] = spelled::product(&mut grammar, terms.into_iter().map(Some))?;
    }
    let word = symbols[at(text)];
    let tally = Document::unnamed(&Arc::new(Group::with_rank(1, [])?), grammar, [word])?;
    Ok(tally.checked_lengths(|words| arena.options().count_arithmetic(words))?.remove(0))
}
