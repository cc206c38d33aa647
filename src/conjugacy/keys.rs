//! Keys on which equal elements agree, or conjugate ones.
//!
//! A short word has a key that decides the matter: a canonical spelling. A long one has hashes, and
//! those that agree are then compared exactly.

use crate::number::lyndon::least_rotation;
use crate::number::matrix::Matrix;
use crate::plain::{self, Cycle};
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::trace::{Arena, Trace};
use crate::{Group, Result, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The most letters of a word whose key is a spelling.
pub(crate) const SHORT: usize = 256;

/// The canonical spelling of a reduced word, or for `conjugacy` of a core: the least rotation of the
/// [`Cycle`] of each connected part.
pub(crate) fn spelling(group: &Group, word: &[Symbol], conjugacy: bool) -> Vec<Symbol> {
    if !conjugacy {
        return plain::shortlex(group, word).into_owned();
    }
    let mut letters = Vec::with_capacity(word.len());
    for part in plain::factors(group, word) {
        let apex = part.iter().max().expect("a part is not empty").index();
        let cycle = Cycle::of(group, &part, apex).letters;
        let (front, back) = cycle.split_at(least_rotation(&cycle).0);
        letters.extend(back.iter().chain(front));
    }
    letters
}

/// A hash of the matrices that the arena keeps for each node. On a large graph they can miss the
/// order of many pairs of generators.
pub(crate) fn quick_hash(arena: &mut Arena, word: Trace, conjugacy: bool) -> Result<u64> {
    Ok(hash_of(&arena.matrices(word)?, conjugacy))
}

/// A hash that sees the order of every pair, for a pass over the word for each of its generators.
pub(crate) fn thorough_hash(arena: &mut Arena, word: Trace, conjugacy: bool) -> Result<u64> {
    let document = arena.document(&[word])?;
    let mut images = Vec::new();
    for generator in arena.alphabet(word).generators() {
        arena.options().check_interruption()?;
        images.extend(Representation::around(document.group(), generator).evaluate(&document)?);
    }
    Ok(hash_of(&images, conjugacy))
}

fn hash_of(images: &[Matrix], conjugacy: bool) -> u64 {
    if !conjugacy {
        return FxBuildHasher.hash_one(images);
    }
    FxBuildHasher.hash_one(Vec::from_iter(images.iter().map(|image| (image.trace(), image.sum()))))
}
