//! Rotations and roots of a connected core, found as paths in its grammar and not as numbers.
//!
//! Mark one letter of the endless trace ...w w w.... Exactly one rotation of w can begin with that
//! letter and with no other: its *pyramid*. So two cores are conjugate exactly if some letter of
//! one has the same pyramid as a fixed letter of the other. Only the letters at which a projection
//! onto a dependent set agrees can serve, and those are few unless that projection is periodic.

use super::alignments::{AlignmentSearch, Candidates};
use super::projection::WayDown;
use crate::Result;
use crate::element::reduce::{product, product_of};
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::{Arena, Shape, Trace};

/// The most dependent sets that are tried before the search gives up.
const ATTEMPTS: usize = 3;

/// What the search came to.
pub(super) enum Finding<T> {
    Found(T),
    /// There is none.
    Absent,
    /// The projections were too periodic to tell, or the words hold long powers.
    Unknown,
}

/// An x with u x = x v, for cyclically reduced u and v over one connected set of two generators or more. And
/// whether it is known to be the [first](first_rotation).
pub(super) fn rotation(arena: &mut Arena, u: Trace, v: Trace) -> Result<Finding<(Trace, bool)>> {
    let Some([u, v]) = arena.unrolled_if_cheap([u, v])? else { return Ok(Finding::Unknown) };
    for (attempt, dependent_set) in dependent_sets(arena, v).into_iter().enumerate() {
        let target = Pyramid::on_dependent_set(arena, v, dependent_set)?;
        let finding = target.try_candidates(
            arena,
            (u, dependent_set),
            |arena, [before, after], is_complete| {
                let rotated = arena.concat(after, before);
                let own = Pyramid::new(arena, rotated, target.apex)?;
                if !arena.equal(own.trace, target.trace)? {
                    return Ok(None);
                }
                let front = arena.concat(before, own.rotation);
                let x = product(arena, front, target.rotation.inverse())?;
                Ok(Some((x, is_complete && attempt == 0)))
            },
        )?;
        if !matches!(finding, Finding::Unknown) {
            return Ok(finding);
        }
    }
    Ok(Finding::Unknown)
}

/// Given one x as in [`rotation`] and the primitive `root` of u, the x that marks the earliest letter
/// of u. Any two differ by a power of the root.
pub(super) fn first_rotation(arena: &mut Arena, [u, v, x, root]: [Trace; 4]) -> Result<Trace> {
    let alphabet = arena.alphabet(v);
    let dependent_set = arena.group().largest_dependent_sets(alphabet)[0];
    let target = Pyramid::on_dependent_set(arena, v, dependent_set)?;
    // No rotation goes back by so many copies, so these lead to a letter of u u u...
    let ahead = arena.power(u, &(alphabet.len() + 1).into())?;
    let x = product(arena, ahead, x)?;
    let lead = product(arena, x, target.rotation)?;
    let [lead, period] = [arena.measure(lead)?, arena.measure(root)?];
    let periods = arena.counts(lead).get(target.apex) / arena.counts(period).get(target.apex);
    let back = arena.power(root.inverse(), &periods)?;
    product(arena, back, x)
}

/// A shorter power of the core's primitive root, for a core as in [`rotation`], and whether it is
/// known to be that root.
///
/// A root moves the endless trace onto itself, and the apex to a later letter with the same
/// pyramid. What does not have to follow that letter is the root.
pub(super) fn proper_root(arena: &mut Arena, core: Trace) -> Result<Finding<(Trace, bool)>> {
    let Some([core]) = arena.unrolled_if_cheap([core])? else { return Ok(Finding::Unknown) };
    for dependent_set in dependent_sets(arena, core) {
        let pyramid = Pyramid::on_dependent_set(arena, core, dependent_set)?;
        let as_root = |arena: &mut Arena, [before, after]: [Trace; 2], is_complete| {
            let (free, rest) = arena.split(after, !Alphabet::single(pyramid.apex))?;
            let root = arena.concat(before, free);
            let rotated = arena.concat(rest, root);
            if root.is_empty() || !arena.equal(rotated, pyramid.trace)? {
                return Ok(None);
            }
            let factors = [pyramid.rotation, root, pyramid.rotation.inverse()];
            Ok(Some((product_of(arena, &factors)?, is_complete)))
        };
        let finding = pyramid.try_candidates(arena, (pyramid.trace, dependent_set), as_root)?;
        if !matches!(finding, Finding::Unknown) {
            return Ok(finding);
        }
    }
    Ok(Finding::Unknown)
}

/// The largest few dependent sets of the core's generators. Their projections are the least periodic.
/// With no budget there are none, which leaves everything to the methods that count.
fn dependent_sets(arena: &Arena, core: Trace) -> Vec<Alphabet> {
    let mut dependent_sets = arena.group().largest_dependent_sets(arena.alphabet(core));
    dependent_sets.truncate(if arena.options().budget == 0 { 0 } else { ATTEMPTS });
    dependent_sets
}

/// The generator whose first letter is marked, where a projection begins with the `earliest`.
pub(super) fn apex_beside(earliest: usize, dependent_set: Alphabet) -> Option<usize> {
    dependent_set.generators().find(|&generator| generator != earliest)
}

/// `rotation^-1 core rotation`, which can begin only with a letter of the generator `apex`.
struct Pyramid {
    trace: Trace,
    rotation: Trace,
    apex: usize,
}

impl Pyramid {
    /// The pyramid of the core's first letter of `apex`. Each round moves to the end what can
    /// precede that letter, and one more generator then has to wait for it.
    fn new(arena: &mut Arena, core: Trace, apex: usize) -> Result<Self> {
        let mut pyramid = Self { trace: core, rotation: Trace::EMPTY, apex };
        loop {
            let (front, rest) = arena.split(pyramid.trace, !Alphabet::single(apex))?;
            if front.is_empty() {
                return Ok(pyramid);
            }
            pyramid.trace = arena.concat(rest, front);
            pyramid.rotation = arena.concat(pyramid.rotation, front);
        }
    }

    /// A pyramid whose projection onto the dependent set ends in another generator than it begins with.
    fn on_dependent_set(arena: &mut Arena, core: Trace, dependent_set: Alphabet) -> Result<Self> {
        let mut first = core;
        let earliest = loop {
            first = match arena.shape(first) {
                Shape::Run(letter, _) => break letter.index(),
                Shape::Pair(left, _) if arena.alphabet(left).meets(dependent_set) => left,
                Shape::Pair(_, part) | Shape::Power(part, _) => part,
            }
        };
        let apex = apex_beside(earliest, dependent_set);
        Self::new(
            arena,
            core,
            apex.expect("a dependent set of a connected core has two generators"),
        )
    }

    /// The first thing that `attempt` makes of a letter of `core` from which its projection may be
    /// that of the pyramid. It is given what precedes the letter and the rest, and whether it has
    /// seen every earlier such letter.
    fn try_candidates<T>(
        &self,
        arena: &mut Arena,
        (core, dependent_set): (Trace, Alphabet),
        mut attempt: impl FnMut(&mut Arena, [Trace; 2], bool) -> Result<Option<T>>,
    ) -> Result<Finding<T>> {
        let mut search = AlignmentSearch::new(arena, [core, self.trace], dependent_set)?;
        let mut first_found = |arena: &mut Arena, paths: Vec<WayDown>, is_complete| {
            for path in paths {
                let sides = cut_at(arena, core, dependent_set, &path)?;
                if let Some(found) = attempt(arena, sides.into(), is_complete)? {
                    return Ok(Some(found));
                }
            }
            Ok::<_, crate::Error>(None)
        };
        let (paths, is_complete) = loop {
            match search.next()? {
                Candidates::Last(paths, is_complete) => break (paths, is_complete),
                Candidates::Guesses(paths) => {
                    if let Some(found) = first_found(arena, paths, false)? {
                        search.end(arena);
                        return Ok(Finding::Found(found));
                    }
                }
            }
        };
        // An attempt takes as much room as the search did, so that is given back first.
        search.end(arena);
        let failure = if is_complete { Finding::Absent } else { Finding::Unknown };
        Ok(first_found(arena, paths, is_complete)?.map_or(failure, Finding::Found))
    }
}

/// What precedes the letter at the end of a path in the trace's projection, and the rest.
fn cut_at(
    arena: &mut Arena,
    mut trace: Trace,
    dependent_set: Alphabet,
    path: &WayDown,
) -> Result<(Trace, Trace)> {
    let (mut choices, mut siblings) = (path.iter(), Vec::new());
    while let Shape::Pair(left, right) = arena.shape(trace) {
        let goes_right = match [left, right].map(|half| arena.alphabet(half).meets(dependent_set)) {
            [true, true] => *choices.next().expect("the path leads to a run"),
            [in_left, _] => !in_left,
        };
        siblings.push((goes_right, if goes_right { left } else { right }));
        trace = if goes_right { right } else { left };
    }
    siblings.into_iter().rev().try_fold(
        (Trace::EMPTY, trace),
        |(before, after), (is_before, sibling)| {
            arena.check()?;
            Ok(match is_before {
                true => (arena.concat(sibling, before), after),
                false => (before, arena.concat(after, sibling)),
            })
        },
    )
}
