//! The inverse of a map that is given by its images. docs/inverses.md has the proofs.

mod direct_product;
mod free_product;
mod stars;

use super::restriction::{Attempt, Failure, Restriction, table};
use super::substitution::{Substitution, check_relations, moved};
use super::walk::{Shape, shape};
use crate::element::quick_no::representations;
use crate::element::reduce::reduce;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::unimodular::integer_inverse;
use crate::trace::{Kept, Store, Trace};
use crate::{Document, Error, Options, Reason, Result, Symbol, Verdict};

/// A no gives the determinant of the whole map, which is the plainest cause, only up to this rank
/// and for images whose lengths have this many bits. Beyond, it may cost more than the answer.
const SMALL_MATRIX: u64 = 64;

/// The reduced inverse of the homomorphism with these reduced `images`, once it is checked.
pub(crate) fn inverse_images(store: &mut Store, images: &Kept) -> Result<Verdict<Kept>> {
    let mut map = Restriction::whole(store.group(), images);
    match invert(store, &mut map) {
        Ok(()) => check(store, images, &map.preimages).map(|()| Verdict::Yes(map.preimages)),
        Err(Failure::Stopped(error)) => Err(error),
        Err(Failure::No(cause)) => {
            let cause = small_determinant(store, images)?.unwrap_or(cause);
            Ok(Verdict::No(Reason::NotAutomorphism(cause)))
        }
    }
}

/// The image of each generator under the inverse of the map with these `images`. A no is an error.
pub(crate) fn inverse_document(images: &Document, limits: &Options) -> Result<Document> {
    let mut store = Store::new(images.group(), limits);
    let images = reduce(&mut store, images)?;
    check_relations(&mut store, &images)?;
    let inverse = expect_inverse(inverse_images(&mut store, &images)?)?;
    store.into_document(&inverse)
}

/// The inverse, where the caller needs one.
pub(crate) fn expect_inverse<T>(verdict: Verdict<T>) -> Result<T> {
    match verdict {
        Verdict::Yes(inverse) => Ok(inverse),
        Verdict::No(Reason::NotAutomorphism(cause)) => Err(Error::invalid(format!(
            "the map is not an automorphism, so it has no inverse: {cause}"
        ))),
        Verdict::No(other) => Err(Error::invalid(other.to_string())),
    }
}

/// Finds a preimage of each generator of the target.
fn invert(store: &mut Store, map: &mut Restriction) -> Attempt {
    if map.known == map.target || invert_letters(store, map)? {
        return Ok(());
    }
    match shape(store.group(), map.source) {
        Shape::Join(factors) => direct_product::invert(store, map, &factors, invert),
        Shape::FreeProduct(factors) => free_product::invert(store, map, &factors, invert),
        Shape::Stars(stars) => stars::invert(store, map, &stars, invert),
    }
}

/// Inverts a map that only permutes and inverts the generators, and says whether it is one.
fn invert_letters(store: &mut Store, map: &mut Restriction) -> Result<bool> {
    store.work(|arena| {
        let Some(letters) = map.letters(arena) else { return Ok(false) };
        if Alphabet::of(letters.iter().map(|letter| letter.index())).len() < letters.len() {
            return Ok(false);
        }
        let mut preimages = vec![Trace::EMPTY; arena.group().rank()];
        for (g, letter) in map.source.generators().zip(letters) {
            preimages[letter.index()] =
                Trace::letter(Symbol::new(g).inverse_if(letter.is_inverse()));
        }
        map.preimages = table(arena, None, &map.target, |_, g| Ok(preimages[g]))?;
        map.known = map.target;
        Ok(true)
    })
}

/// Checks that the map takes each preimage to its generator. Every step above keeps that true, so
/// this guards against a fault in the code.
///
/// A large grammar is checked in matrices. In the group, each of its rules would be sent to a word as
/// long as the map's images, and that costs several times as much as finding the inverse did.
fn check(store: &mut Store, images: &Kept, preimages: &Kept) -> Result<()> {
    let candidate = store.work(|arena| Substitution::export(arena, preimages))?;
    let map = store.work(|arena| Substitution::export(arena, images))?;
    let holds = if map.size() + candidate.size() < store.options().tuning.quick_no_rules as u64 {
        let product = candidate.before(store, images)?;
        store.work(|arena| Ok(moved(arena, &product).next().is_none()))?
    } else {
        representations(store.group()).into_iter().try_fold(true, |holds, mut matrices| {
            let back = candidate.pull_back(&mut map.pull_back(&mut matrices)?)?;
            Ok::<_, Error>(holds && back.generators() == matrices.generators())
        })?
    };
    Error::fault_unless(holds, "the inverse")
}

/// The determinant on the abelianisation as a cause, if it is one and is quick to find. In a free
/// group the rank or the index of the image says more.
fn small_determinant(store: &mut Store, images: &Kept) -> Result<Option<String>> {
    store.work(|arena| {
        let images = arena.load_all(images);
        let is_long = |&image: &Trace| arena.rough_length(image).bits() > SMALL_MATRIX;
        if arena.group().is_free()
            || images.len() as u64 > SMALL_MATRIX
            || images.iter().any(is_long)
        {
            return Ok(None);
        }
        let inverse = integer_inverse(arena.document(&images)?.exponent_sums(), || arena.check())?;
        Ok(inverse.err().map(|number| {
            format!("its determinant is {}", crate::quote::abridged(&number.to_string()))
        }))
    })
}
