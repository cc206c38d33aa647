//! The inverse of a map given by images.
//!
//! In a free group the images are folded. Elsewhere moves m1, m2... are sought that shorten the
//! images of f∘m1∘m2..., until those are single letters. In a free abelian group that is Gaussian
//! elimination over the integers, which ends there exactly if f is an automorphism. In other groups
//! it can get stuck, and then proves nothing.

mod descent;
mod free;
mod syllables;

use super::substitution::{Substitution, moved};
use crate::quote::Name;
use crate::trace::Store;
use crate::{Error, Options, Result, Rule, Symbol};
use descent::Descent;

/// The inverse of the homomorphism `map`. One that comes of a guess or a search is verified.
pub(crate) fn inverse(map: &Substitution, limits: &Options) -> Result<Substitution> {
    let group = map.document.group();
    if group.is_free() {
        return free::inverse(map, limits);
    }
    if let Some(guess) = untwisted(map)?
        && undoes(map, &guess, limits)?
    {
        return Ok(guess);
    }
    let images = reduced(map, limits)?.all_images()?;
    if let Some(g) = images.words().iter().position(|image| image.symbols.is_empty()) {
        return Err(no_automorphism(&format!("it sends {} to 1", Name(&group.names()[g]))));
    }
    let mut descent = Descent::new(group, &images, limits)?;
    descent.run()?;
    let Some(candidate) = descent.candidate()? else {
        let (rank, edges) = (group.rank(), group.edges().count());
        return Err(if 2 * edges == rank * (rank - 1) || descent.met_identity() {
            no_automorphism("its images are not a basis of the group")
        } else {
            none_found()
        });
    };
    let candidate = reduced(&candidate.into_substitution()?, limits)?;
    if undoes(map, &candidate, limits)? { Ok(candidate) } else { Err(none_found()) }
}

/// The map g -> u^-1 g v^-1, if each image is written as u g v.
///
/// That is the inverse where the map fixes each u and v, as a Dehn twist does. The powers of a
/// twist are worth this guess: shortening a (b c)^n would take 2n moves.
fn untwisted(map: &Substitution) -> Result<Option<Substitution>> {
    let (grammar, mut images) = (map.document.grammar(), Vec::new());
    for (g, mut factors) in map.images() {
        if let [only] = factors
            && let (false, Some(Rule::Product(parts))) =
                (only.is_inverse(), grammar.rule(only.index()))
        {
            factors = parts;
        }
        let Some(place) = factors.iter().position(|&f| f == Symbol::new(g)) else {
            return Ok(None);
        };
        let mut factors: Vec<Symbol> = factors.iter().map(|factor| factor.inverse()).collect();
        factors[..place].reverse();
        factors[place] = Symbol::new(g);
        factors[place + 1..].reverse();
        images.push((g, factors));
    }
    Substitution::new(map.document.group(), grammar.clone(), images).map(Some)
}

fn reduced(map: &Substitution, limits: &Options) -> Result<Substitution> {
    let mut store = Store::new(map.document.group(), limits);
    let images = map.reduced(&mut store)?;
    Substitution::of_document(store.into_document(&images)?)
}

/// Whether `map` after `candidate` fixes every generator. Then `map` is onto, so it is an
/// automorphism, as graph groups are Hopfian, and `candidate` is its inverse.
fn undoes(map: &Substitution, candidate: &Substitution, limits: &Options) -> Result<bool> {
    let mut store = Store::new(map.document.group(), limits);
    let images = map.reduced(&mut store)?;
    let product = candidate.before(&mut store, &images)?;
    store.work(|arena| Ok(moved(arena, &product).next().is_none()))
}

fn no_automorphism(reason: &str) -> Error {
    Error::invalid(format!("the map is not an automorphism, so it has no inverse: {reason}"))
}

/// The search gave up, which says nothing against the map.
fn none_found() -> Error {
    Error::limit(
        "no inverse of the map was found, though it may have one: write it as a product of moves, \
         or give the inverse's images",
    )
}
