//! The shortlex spelling: the least of an element's reduced spellings, with a < a^-1 < b.
//!
//! It is what comes of always taking the least letter that can come next. So a letter of the
//! greatest generator is taken only when no other can be, which is what lets compressed words be
//! compared without spelling them.

use crate::group::{Alphabet, GeneratorSet};
use crate::number::exponents::Exponent;
use crate::plain::shortlex_places;
use crate::trace::{Arena, Shape, Trace};
use crate::{Result, Symbol};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// Powers of letters.
pub(crate) type Runs = SmallVec<[(Symbol, Exponent); 16]>;

/// How many runs [`runs`] gives, saturating. Takes time linear in the word's nodes.
pub(crate) fn run_count(arena: &Arena, word: Trace) -> u64 {
    let listing = arena.listing(&[word]);
    let mut counts: Vec<u64> = Vec::with_capacity(listing.len());
    for node in listing.nodes() {
        counts.push(match arena.shape(node) {
            Shape::Run(..) => 1,
            Shape::Power(base, times) => counts[listing.place(base)]
                .saturating_mul(u64::try_from(&*arena.exponent(times)).unwrap_or(u64::MAX)),
            Shape::Pair(l, r) => counts[listing.place(l)].saturating_add(counts[listing.place(r)]),
        });
    }
    counts.pop().unwrap_or(0)
}

/// The shortlex spelling. Neighbouring runs may have one letter.
pub(crate) fn runs(arena: &mut Arena, word: Trace) -> Result<Runs> {
    let ([word], mut runs) = (arena.unrolled([word])?, Runs::new());
    let mut pending: SmallVec<[Trace; 16]> =
        SmallVec::from_iter((!word.is_empty()).then_some(word));
    while let Some(trace) = pending.pop() {
        arena.check()?;
        match arena.shape(trace) {
            Shape::Run(letter, times) => runs.push((letter, times)),
            Shape::Pair(left, right) => pending.extend([right, left]),
            Shape::Power(..) => unreachable!("the word is unrolled"),
        }
    }
    let (letters, mut ordered) = (Vec::from_iter(runs.iter().map(|run| run.0)), Runs::new());
    shortlex_places(arena.group(), &letters, |place| ordered.push(runs[place]));
    Ok(ordered)
}

/// The order of the shortlex spellings of two reduced words of one length.
///
/// Both spellings follow that of the common prefix, until one takes a first letter of its rest.
/// That letter is less than the other's next, so the word that does so first is the lesser.
pub(crate) fn compare(arena: &mut Arena, u: Trace, v: Trace) -> Result<Ordering> {
    let common = arena.infimum(u, v)?;
    let mut first: Option<(Trace, Ordering)> = None;
    for (rest, order) in common.rests.into_iter().zip([Ordering::Less, Ordering::Greater]) {
        for generator in arena.alphabet(rest).generators() {
            let run = arena.split(rest, Alphabet::single(generator))?.0;
            if run.is_empty() {
                continue;
            }
            let letter = Trace::letter(arena.first_letter(run));
            let before = arena.split(common.prefix.inverse(), arena.link(letter))?.1.inverse();
            let needed = arena.product(before, letter)?;
            match first {
                Some((earlier, _)) if ends_sooner(arena, earlier, needed)? => {}
                _ => first = Some((needed, order)),
            }
        }
    }
    Ok(first.map_or(Ordering::Equal, |(_, order)| order))
}

/// Whether the last letter of `x` is taken before that of `y`. Each is one letter after all the
/// letters of one trace that must come before it.
///
/// The letter that needs more of the greatest generator is the later. If they need as many, only
/// what must come after the last of those matters, and that has fewer generators.
fn ends_sooner(arena: &mut Arena, mut x: Trace, mut y: Trace) -> Result<bool> {
    loop {
        let all = arena.alphabet(x) | arena.alphabet(y);
        let greatest = all.generators().last().expect("each has its last letter");
        let [x_has, y_has] = arena.infimum(x, y)?.rests.map(|r| arena.alphabet(r).has(greatest));
        match (x_has, y_has) {
            // The last letters are a generator and its inverse.
            (true, true) => return Ok(arena.first_letter(x.inverse()).is_inverse()),
            (false, false) => {}
            _ => return Ok(y_has),
        }
        for side in [&mut x, &mut y] {
            let after = arena.split(side.inverse(), all & !Alphabet::single(greatest))?.0.inverse();
            *side = arena.split(after, *arena.group().link(greatest))?.1;
        }
    }
}
