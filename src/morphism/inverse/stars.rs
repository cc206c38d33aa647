//! The inverse on a connected graph that is no join, one star after another.

use crate::element::reduce::product;
use crate::group::{Alphabet, GeneratorSet};
use crate::morphism::restriction::{Attempt, Restriction, not_kept};
use crate::trace::{Kept, Store, Trace};

type Invert = fn(&mut Store, &mut Restriction) -> Attempt;

/// Finds all preimages. `invert` serves for each star.
pub(super) fn invert(
    store: &mut Store,
    map: &mut Restriction,
    stars: &[(usize, Alphabet)],
    invert: Invert,
) -> Attempt {
    let done = covered(store, map)?;
    if stars.iter().any(|&(middle, _)| done.contains(middle)) {
        return spread(store, map, stars, invert);
    }
    // The first star's conjugator d has no preimage yet, so d^-1 f d is inverted in place of f.
    let first =
        &stars.iter().max_by_key(|(_, star)| star.len()).expect("some generator is maximal").1;
    map.known = Alphabet::NONE;
    let d = common_conjugator(store, map, first, stars)?;
    let mut conjugate = map.part(store, [&map.source, &map.target], (&d, None))?;
    add_star(store, &mut conjugate, first, invert)?;
    spread(store, &mut conjugate, stars, invert)?;
    let d_preimage = conjugate.preimage(store, &d)?;
    Ok(map.learn(store, &conjugate, &d_preimage)?)
}

/// A conjugator of the `first` star that serves for as many others as it can. Those then need no
/// preimage of their own conjugators.
fn common_conjugator(
    store: &mut Store,
    map: &Restriction,
    first: &Alphabet,
    stars: &[(usize, Alphabet)],
) -> crate::Result<Kept> {
    // d may be multiplied by any word over the `free` generators, and still serve the same stars.
    let (mut free, mut d, _) = map.closure(store, first)?;
    let mut seen = vec![*first];
    for (_, star) in stars {
        if free.is_empty() || seen.contains(star) {
            continue;
        }
        seen.push(*star);
        let (target, own, _) = map.closure(store, star)?;
        store.work(|arena| {
            let (old, own) = (arena.load(&d, 0), arena.load(&own, 0));
            let between = product(arena, old.inverse(), own)?;
            let (step, rest) = arena.split(between, free)?;
            if arena.alphabet(rest).within(target) {
                let new = product(arena, old, step)?;
                (free, d) = (free & target, arena.keep(&[new]));
            }
            Ok(())
        })?;
    }
    Ok(d)
}

/// Adds stars whose middles are covered already, until all is. The largest gain goes first.
fn spread(
    store: &mut Store,
    map: &mut Restriction,
    stars: &[(usize, Alphabet)],
    invert: Invert,
) -> Attempt {
    while map.known != map.target {
        let (done, before) = (covered(store, map)?, map.known.len());
        let open = stars.iter().filter(|&&(middle, _)| done.contains(middle));
        if let Some((_, star)) = open.max_by_key(|(_, star)| (*star & !done).len()) {
            add_star(store, map, star, invert)?;
        }
        if map.known.len() == before {
            return Err(not_kept(store.group(), "stars of", &map.source));
        }
    }
    Ok(())
}

fn add_star(store: &mut Store, map: &mut Restriction, star: &Alphabet, invert: Invert) -> Attempt {
    let (target, d, is_known) = map.closure(store, star)?;
    if !is_known {
        return Err(not_kept(store.group(), "star", star));
    }
    let d_preimage = map.preimage(store, &d)?;
    let mut part = map.part(store, [star, &target], (&d, Some(&d_preimage)))?;
    if !part.is_consistent(store)? {
        return Err(not_kept(store.group(), "star", star));
    }
    invert(store, &mut part)?;
    Ok(map.learn(store, &part, &d_preimage)?)
}

/// The generators whose images are over the known ones.
fn covered(store: &mut Store, map: &Restriction) -> crate::Result<Alphabet> {
    store.work(|arena| {
        let is_over_known = |image: Trace| arena.alphabet(image).within(map.known);
        Ok(Alphabet::of(
            map.source.generators().filter(|&g| is_over_known(arena.load(&map.images, g))),
        ))
    })
}
