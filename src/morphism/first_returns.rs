//! The maps of centres and of free products, among whose stretch factors that of an automorphism is
//! the greatest. docs/growth.md has the proof.
//!
//! An automorphism permutes the factors or the stars of a graph. The least power that keeps one of
//! them is its *first return* there, and the exponent of that power is the *period*.

use super::restriction::{Attempt, Failure, Restriction, not_kept, table};
use super::walk::{Shape, shape};
use crate::element::reduce::{apply, reduce};
use crate::group::{Alphabet, GeneratorSet};
use crate::number::partition::Partition;
use crate::number::spectrum::Rows;
use crate::slp::monoid::{Monoid, Speller};
use crate::trace::{Store, Trace};
use crate::{Document, Error, Grammar, Group, Options, Result, Symbol};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A first return that needs no further walk.
pub(crate) enum Leaf {
    /// The matrix on a centre.
    Centre(Rows),
    /// The images in a free product, which is a group of its own. Only the growth outside its
    /// connected factors is still wanted.
    FreeProduct(Document),
    /// The map itself, in a free group.
    Whole,
}

/// The leaves of the automorphism with these images, each with its period.
pub(crate) fn leaves(images: &Document, limits: &Options) -> Result<Vec<(Leaf, u64)>> {
    let mut store = Store::new(images.group(), limits);
    let map = Restriction::whole(images.group(), &reduce(&mut store, images)?);
    let mut returns = Returns { period: 1, seen: FxHashSet::default(), leaves: Vec::new() };
    match returns.walk(&mut store, &map) {
        Ok(()) => Ok(returns.leaves),
        Err(Failure::Stopped(error)) => Err(error),
        Err(Failure::No(_)) => Err(Error::fault("a restriction of the automorphism")),
    }
}

struct Returns {
    /// That of the map in hand.
    period: u64,
    /// The sets whose growth is accounted for. It depends on the set alone, however that is reached.
    seen: FxHashSet<Alphabet>,
    leaves: Vec<(Leaf, u64)>,
}

/// The map on a set of generators, once its images are conjugated into their support.
fn restricted(map: &Restriction, store: &mut Store, set: &Alphabet) -> Result<Box<Restriction>> {
    let (target, d, _) = map.closure(store, set)?;
    map.part(store, [set, &target], (&d, None))
}

impl Returns {
    /// Walks the first return to one of each orbit of the `sets`, which the map permutes.
    fn walk_orbits(
        &mut self,
        (store, map): (&mut Store, &Restriction),
        sets: &[Alphabet],
        restrict: fn(&Restriction, &mut Store, &Alphabet) -> Result<Box<Restriction>>,
    ) -> Attempt {
        for set in sets.iter().filter(|set| set.len() > 1) {
            if self.seen.contains(set) {
                continue;
            }
            let (mut power, mut period) = (restrict(map, store, set)?, 1);
            while power.target != *set {
                if period == sets.len() || !sets.contains(&power.target) {
                    return Err(not_kept(store.group(), "subgroup", set));
                }
                self.seen.insert(power.target);
                let next = restrict(map, store, &power.target)?;
                let words = store.work(|arena| arena.document(&arena.load_all(&power.images)))?;
                power.images = apply(store, &next.images, &words, |arena, words| {
                    table(arena, None, set, |_, g| Ok(words[g]))
                })?;
                (power.target, period) = (next.target, period + 1);
            }
            let own = self.period;
            self.period *= period as u64;
            self.walk(store, &power)?;
            self.period = own;
        }
        Ok(())
    }

    fn walk(&mut self, store: &mut Store, map: &Restriction) -> Attempt {
        // Nothing grows where generators are only permuted and inverted.
        if !self.seen.insert(map.source) || store.work(|arena| Ok(map.letters(arena).is_some()))? {
            return Ok(());
        }
        match shape(store.group(), map.source) {
            Shape::Join(factors) => {
                let [centre, _] = map.centres(store.group());
                if centre == map.source || self.seen.insert(centre) {
                    self.leaves.push((Leaf::Centre(map.on_centre(store)?), self.period));
                }
                self.walk_orbits((store, map), &factors, Restriction::modulo_centre)
            }
            Shape::FreeProduct(factors) => {
                let blocks = kept_blocks(store, map, &factors)?;
                if blocks.len() > 1 {
                    return self.walk_orbits((store, map), &blocks, restricted);
                }
                self.leaves.push((free_product(store, map, &factors)?, self.period));
                self.walk_orbits((store, map), &factors, restricted)
            }
            Shape::Stars(stars) => {
                let stars = Vec::from_iter(stars.iter().map(|star| star.1));
                self.walk_orbits((store, map), &stars, restricted)
            }
        }
    }
}

/// The least products of the free `factors` that spell the images of their own generators.
fn kept_blocks(
    store: &mut Store,
    map: &Restriction,
    factors: &[Alphabet],
) -> Result<Vec<Alphabet>> {
    let rank = store.group().rank();
    let (mut joined, mut blocks) = (Partition::new(rank), vec![Alphabet::NONE; rank]);
    store.work(|arena| {
        for factor in factors {
            let letters = |g| arena.alphabet(arena.load(&map.images, g));
            let met = factor.generators().fold(*factor, |met, g| met | letters(g));
            met.generators()
                .zip(met.generators().skip(1))
                .for_each(|(a, b)| _ = joined.union([a, b]));
        }
        Ok(())
    })?;
    map.source.generators().for_each(|g| blocks[joined.find(g)].insert(g));
    blocks.retain(|block| !block.is_empty());
    Ok(blocks)
}

/// The map in a group of its own.
///
/// The isolated generators that stay need no more than two letters x and y between them: the
/// conjugates x^k y x^-k are a basis of a free group, and the map grows as fast if it fixes x and y.
fn free_product(store: &mut Store, map: &Restriction, factors: &[Alphabet]) -> Result<Leaf> {
    let group = store.group().clone();
    store.work(|arena| {
        let isolated = factors.iter().filter(|factor| factor.len() == 1).filter_map(|g| g.least());
        let stays = |&g: &usize| arena.load(&map.images, g) == Trace::letter(Symbol::new(g));
        let mut fixed = Vec::from_iter(isolated.filter(stays));
        if fixed.len() <= 2 {
            fixed.clear();
        }
        let others = Vec::from_iter((map.source & !Alphabet::of(fixed.clone())).generators());
        if others.len() == group.rank() && group.is_free() {
            return Ok(Leaf::Whole);
        }
        let place = |g: usize| others.binary_search(&g).ok();
        let edges = group.edges().filter_map(|(a, b)| place(a).zip(place(b)));
        let own = Arc::new(Group::with_rank(others.len() + fixed.len().min(2), edges)?);
        let mut grammar = Grammar::new(own.rank());
        let mut letters = Vec::from_iter((0..group.rank()).map(|g| place(g).map(Symbol::new)));
        let [x, mut y] = [0, 1].map(|k| Symbol::new(others.len() + k));
        for &g in &fixed {
            letters[g] = Some(y);
            y = grammar.product(&[x, y, x.inverse()])?;
        }
        let images = Vec::from_iter(others.iter().map(|&g| arena.load(&map.images, g)));
        let images = Speller(&mut grammar, |g| letters[g]).evaluate(&arena.document(&images)?)?;
        let images =
            images.into_iter().chain((others.len()..own.rank()).map(|g| Some(Symbol::new(g))));
        Document::unnamed(&own, grammar, images).map(Leaf::FreeProduct)
    })
}
