//! The inverse on a direct product: a matrix on the centre, and each other factor modulo that.

use crate::element::reduce::add_centre;
use crate::group::Alphabet;
use crate::morphism::restriction::{
    Attempt, Failure, Restriction, exponents, not_kept, subgroup_name, table,
};
use crate::number::unimodular::integer_inverse;
use crate::quote::abridged;
use crate::trace::{Arena, Store, Trace};
use crate::{Result, Symbol};
use num_bigint::{BigInt, Sign};

/// Finds all preimages. The source has these direct `factors`, and `invert` serves for each.
pub(super) fn invert(
    store: &mut Store,
    map: &mut Restriction,
    factors: &[Alphabet],
    invert: fn(&mut Store, &mut Restriction) -> Attempt,
) -> Attempt {
    let group = store.group().clone();
    let centres = map.centres(&group);
    let inverse = invert_centre(store, map, &centres)?;
    for factor in factors.iter().filter(|factor| factor.len() > 1) {
        let mut part = map.modulo_centre(store, factor)?;
        if !part.is_consistent(store)? || !group.direct_factors(map.target).contains(&part.target) {
            return Err(not_kept(&group, "direct factor", factor));
        }
        invert(store, &mut part)?;
        store.work(|arena| lift(arena, map, &part, (&centres, &inverse)))?;
    }
    match map.known == map.target {
        true => Ok(()),
        false => Err(not_kept(&group, "direct factors of", &map.source)),
    }
}

/// Finds the preimages of the centre, and gives them as the rows of a matrix.
fn invert_centre(
    store: &mut Store,
    map: &mut Restriction,
    [centre, image]: &[Alphabet; 2],
) -> Attempt<Vec<Vec<BigInt>>> {
    let group = store.group().clone();
    let matrix = map.on_centre(store)?;
    let inverse = integer_inverse(matrix, || store.options().check_interruption())?.map_err(
        |determinant| {
            let (name, number) =
                (subgroup_name(&group, centre), abridged(&determinant.to_string()));
            Failure::No(format!("its determinant on {name} is {number}"))
        },
    )?;
    map.preimages = store.work(|arena| {
        let mut rows = inverse.iter();
        table(arena, Some(&map.preimages), image, |arena, _| {
            let mut powers = centre.generators().zip(rows.next().expect("the matrix is square"));
            powers.try_fold(Trace::EMPTY, |word, (z, exponent)| {
                let letter = Symbol::new(z).inverse_if(exponent.sign() == Sign::Minus);
                let run = arena.run(letter, exponent.magnitude().clone());
                arena.product(run, word)
            })
        })
    })?;
    map.known = map.known | *image;
    Ok(inverse)
}

/// A preimage w modulo the centre has f(w) = g z, where z is linear in the exponent sums of w. So
/// w f^-1(z)^-1 is the preimage of g.
fn lift(
    arena: &mut Arena,
    map: &mut Restriction,
    part: &Restriction,
    ([centre, image], inverse): (&[Alphabet; 2], &[Vec<BigInt>]),
) -> Result<()> {
    let new = part.known & !map.known;
    let mut words: Vec<Trace> = new.generators().map(|g| arena.load(&part.preimages, g)).collect();
    let mut corrections = vec![Vec::new(); centre.len()];
    for g in part.source.generators() {
        let row = exponents(arena, arena.load(&map.images, g), image);
        for (column, correction) in corrections.iter_mut().enumerate() {
            let exponent: BigInt =
                row.iter().zip(inverse).map(|(k, preimage)| k * &preimage[column]).sum();
            correction.extend((exponent != BigInt::ZERO).then(|| (g, -exponent)));
        }
    }
    if corrections.iter().any(|correction| !correction.is_empty()) {
        let (document, corrections) =
            (arena.document(&words)?, Vec::from_iter(centre.generators().zip(corrections)));
        add_centre(
            arena,
            &document,
            corrections.into_iter().filter(|sum| !sum.1.is_empty()),
            (&mut words, true),
        )?;
    }
    let mut words = words.into_iter();
    map.preimages =
        table(arena, Some(&map.preimages), &new, |_, _| Ok(words.next().unwrap_or(Trace::EMPTY)))?;
    map.known = map.known | new;
    Ok(())
}
