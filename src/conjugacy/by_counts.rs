//! The rotation between two cores, from exact counts. This is polynomial on every input.
//!
//! Cyclically reduced words are conjugate exactly if one is a rotation of the other: u x = x v for
//! a prefix x of u u u.... On each dependent set that is a rotation of strings, so the counts of x lie in
//! one progression for each dependent set, and what remains is to amalgamate those.

use crate::Result;
use crate::group::Alphabet;
use crate::number::progression::Progression;
use crate::trace::{Arena, Trace};
use num_bigint::BigUint;
use num_traits::One;

/// A prefix x of u u u... with u x = x v, for connected u and v over the same generators.
pub(super) fn rotation(arena: &mut Arena, u: Trace, v: Trace) -> Result<Option<Trace>> {
    let measured = [arena.measure(u)?, arena.measure(v)?];
    if arena.counts(measured[0]) != arena.counts(measured[1]) {
        return Ok(None);
    }
    // The least x falls short of a whole u in some generator, or a u could be taken off. Each step
    // along a path of dependence adds at most one copy.
    let alphabet = arena.alphabet(u);
    let (copies, mut common) = (BigUint::from(alphabet.len() + 1), None::<Progression>);
    for dependent_set in arena.group().linked_dependent_sets(alphabet, alphabet) {
        common = match (common, shifts(arena, [u, v], dependent_set, &copies)?) {
            (Some(common), Some(shifts)) => common.amalgamate(&shifts)?,
            (_, shifts) => shifts,
        };
        if common.is_none() {
            return Ok(None);
        }
    }
    let power = arena.power(u, &copies)?;
    common.map(|common| Ok(arena.cut(power, &common.first)?.0)).transpose()
}

/// The rotations that take u's projection to v's, within so many `copies` of it: one offset, plus
/// multiples of its primitive root.
fn shifts(
    arena: &mut Arena,
    [u, v]: [Trace; 2],
    dependent_set: Alphabet,
    copies: &BigUint,
) -> Result<Option<Progression>> {
    let (u, v) = (arena.project(u, dependent_set)?, arena.project(v, dependent_set)?);
    arena.count_string(u)?;
    let strings = arena.strings();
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
    let count = copies * (length / root);
    Ok(Some(Progression::of_counts(dependent_set.generators(), first, step, count)))
}
