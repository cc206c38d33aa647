//! Keys on which equal elements agree, or conjugate ones.
//!
//! A short word has a key that decides the matter: a canonical spelling. A long one has hashes, and
//! those that agree are then compared exactly.

use crate::element::shortlex;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};
use num_traits::ToPrimitive;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The most letters of a word whose key is a spelling.
const SHORT: u32 = 256;

/// The canonical spelling of a reduced word, or for `conjugacy` of a core, if it is short.
///
/// Each connected part of a core is cycled until it can begin only with its greatest generator. Its
/// shortlex spelling is then fixed up to rotation (Crisp, Godelle and Wiest, "The conjugacy problem
/// in subgroups of right-angled Artin groups", 2009), and the least rotation is taken.
pub(crate) fn spelling(
    arena: &mut Arena,
    word: Trace,
    conjugacy: bool,
) -> Result<Option<Vec<Symbol>>> {
    let Some(length) = arena.rough_length(word).exact().filter(|&length| length <= SHORT) else {
        return Ok(None);
    };
    let mut letters = Vec::with_capacity(length as usize);
    if !conjugacy {
        return spell(arena, word, &mut letters).map(|()| Some(letters));
    }
    for mut part in arena.factors(word) {
        let greatest = arena.alphabet(part).generators().last().expect("a part is not empty");
        while !arena.group().is_free()
            && let (front, back) = arena.split(part, !Alphabet::single(greatest))?
            && !front.is_empty()
        {
            part = arena.product(back, front)?;
        }
        let start = letters.len();
        spell(arena, part, &mut letters)?;
        let cycle = &mut letters[start..];
        let from = |shift: usize| {
            let letters = cycle[shift..].iter().chain(&cycle[..shift]);
            letters.map(|letter| (letter.index(), letter.is_inverse()))
        };
        let least = (0..cycle.len()).min_by(|&i, &j| from(i).cmp(from(j)));
        cycle.rotate_left(least.unwrap_or(0));
    }
    Ok(Some(letters))
}

fn spell(arena: &mut Arena, word: Trace, letters: &mut Vec<Symbol>) -> Result<()> {
    for (letter, times) in shortlex::runs(arena, word)? {
        let times = arena.exponent(times).to_usize().expect("the word is short");
        letters.extend(std::iter::repeat_n(letter, times));
    }
    Ok(())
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
