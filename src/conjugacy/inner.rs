//! Whether a map of the generators is a conjugation.

use crate::element::reduce::cone;
use crate::element::verdict::{Reason, Verdict};
use crate::group::GeneratorSet;
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};

/// The shortest x with `images[a] = x a x^-1` for every generator a.
///
/// Each image must be a double cone v a v^-1, and any solution has every v as a prefix, so
/// their supremum is the only candidate. It is a solution if, for each a, what it adds to v
/// commutes with a. That can fail: a, b, a c a^-1 in a free group has the candidate a.
pub(crate) fn inner_conjugator(arena: &mut Arena, images: &[Trace]) -> Result<Verdict<Trace>> {
    let group = arena.group().clone();
    let name = |a: usize| group.names()[a].clone();
    let (mut candidate, mut cones) = (Trace::EMPTY, Vec::new());
    for (a, &image) in images.iter().enumerate() {
        let Some((_, cone)) = cone(arena, image)?.filter(|&(letter, _)| letter == Symbol::new(a))
        else {
            return Ok(Verdict::No(Reason::ImageNotConjugate(name(a))));
        };
        let Some(supremum) = arena.supremum(candidate, cone)? else {
            return Ok(Verdict::No(Reason::NoCommonConjugator(name(a))));
        };
        candidate = supremum;
        cones.push(cone);
    }
    for (a, cone) in cones.into_iter().enumerate() {
        let [added, _] = arena.infimum(candidate, cone)?.rests;
        if !arena.alphabet(added).within(group.star(a)) {
            return Ok(Verdict::No(Reason::OtherImage(name(a))));
        }
    }
    Ok(Verdict::Yes(candidate))
}
