//! The inverse on a free product: each connected factor by itself, and then one folding.

use crate::element::reduce::apply;
use crate::group::{Alphabet, GeneratorSet};
use crate::morphism::restriction::{
    Attempt, Failure, Restriction, conjugated, not_kept, subgroup_name, table,
};
use crate::quote::abridged;
use crate::subgroup::{FreeProduct, Shortfall, spell_generators};
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Group, Symbol};

/// Finds all preimages. The source has these free `factors`, and `invert` serves for each.
pub(super) fn invert(
    store: &mut Store,
    map: &mut Restriction,
    factors: &[Alphabet],
    invert: fn(&mut Store, &mut Restriction) -> Attempt,
) -> Attempt {
    let group = store.group().clone();
    let mut unmatched = group.free_factors(map.target);
    // For the whole group, one folding gives the better reason for a no.
    if map.source.len() < group.rank()
        && let Some(blocks) = store.work(|arena| Ok(blocks(arena, map, factors, &unmatched)))?
    {
        let one = store.work(|arena| Ok(arena.keep(&[Trace::EMPTY])))?;
        for [source, target] in &blocks {
            let mut part = map.part(store, [source, target], (&one, Some(&one)))?;
            if !part.is_consistent(store)? {
                return Err(not_kept(&group, "free factor", source));
            }
            invert(store, &mut part)?;
            map.learn(store, &part, &one)?;
        }
        return Ok(());
    }
    let mut parts: Vec<(Kept, Box<Restriction>)> = Vec::new();
    for factor in factors.iter().filter(|factor| factor.len() > 1) {
        let (target, d, is_known) = map.closure(store, factor)?;
        let d_preimage = (is_known && target.meets(map.known)).then(|| map.preimage(store, &d));
        let mut part =
            map.part(store, [factor, &target], (&d, d_preimage.transpose()?.as_ref()))?;
        match unmatched.iter().position(|other| *other == target) {
            Some(place) if part.is_consistent(store)? => unmatched.remove(place),
            _ => return Err(not_kept(&group, "free factor", factor)),
        };
        invert(store, &mut part)?;
        parts.push((d, part));
    }
    if unmatched.iter().any(|factor| factor.len() > 1) {
        return Err(not_kept(&group, "free factors of", &map.source));
    }
    let [sources, letters] = [factors, &unmatched].map(|sets| {
        Vec::from_iter(sets.iter().filter(|set| set.len() == 1).filter_map(|set| set.least()))
    });

    // What is folded, and a preimage of what each letter of the spellings stands for.
    let (words, meanings) = store.work(|arena| {
        let conjugators = parts.iter().map(|(d, _)| arena.load(d, 0));
        let words: Vec<Trace> =
            conjugators.chain(sources.iter().map(|&g| arena.load(&map.images, g))).collect();
        let mut meanings = vec![Trace::EMPTY; group.rank()];
        letters
            .iter()
            .zip(&sources)
            .for_each(|(&letter, &g)| meanings[letter] = Trace::letter(Symbol::new(g)));
        for (_, part) in &parts {
            part.target.generators().for_each(|g| meanings[g] = arena.load(&part.preimages, g));
        }
        Ok((arena.keep(&words), arena.keep(&meanings)))
    })?;
    let targets = parts.iter().map(|(_, part)| part.target).collect();
    let product = FreeProduct::new(group.rank(), targets, letters.len());
    let spellings = spell_generators(store, (product, &letters), &words)?
        .map_err(|shortfall| not_onto(&group, &map.source, shortfall))?;
    map.preimages = apply(store, &meanings, &spellings, |arena, spelled| {
        table(arena, None, &map.target, |arena, g| {
            match parts.iter().position(|(_, part)| part.target.contains(g)) {
                Some(place) => conjugated(arena, spelled[place], arena.load(&meanings, g)),
                None => Ok(spelled[parts.len() + letters.partition_point(|&letter| letter < g)]),
            }
        })
    })?;
    map.known = map.target;
    Ok(())
}

/// The least products of `factors` that the map takes into separate products of `targets`, each
/// with that product. It is `None` unless there are several, which use up the targets.
fn blocks(
    arena: &Arena,
    map: &Restriction,
    factors: &[Alphabet],
    targets: &[Alphabet],
) -> Option<Vec<[Alphabet; 2]>> {
    let mut blocks: Vec<[Alphabet; 2]> = Vec::new();
    for factor in factors {
        let letters = (factor.generators())
            .fold(Alphabet::NONE, |all, g| all | arena.alphabet(arena.load(&map.images, g)));
        let met = targets.iter().filter(|target| target.meets(letters));
        let own = [*factor, met.fold(Alphabet::NONE, |all, target| all | *target)];
        let joined = (blocks.extract_if(.., |block| block[1].meets(own[1])))
            .fold(own, |all, block| [all[0] | block[0], all[1] | block[1]]);
        blocks.push(joined);
    }
    (blocks.len() > 1 && blocks.iter().all(|[source, target]| source.len() == target.len()))
        .then_some(blocks)
}

fn not_onto(group: &Group, source: &Alphabet, shortfall: Shortfall) -> Failure {
    let is_whole = source.len() == group.rank();
    let image = match is_whole {
        true => "its image".into(),
        false => format!("its image of the factor {}", subgroup_name(group, source)),
    };
    Failure::No(match shortfall {
        Shortfall::Rank(rank) => format!("{image} has rank {rank}, not {}", source.len()),
        Shortfall::Index(Some(index)) => {
            format!("{image} has index {}", abridged(&index.to_string()))
        }
        Shortfall::Index(None) if is_whole => {
            format!("it is injective, but {image} has infinite index")
        }
        Shortfall::Index(None) => format!("{image} has infinite index"),
        Shortfall::Unmeasured => format!("{image} folds to a proper subgroup of the free product"),
    })
}
