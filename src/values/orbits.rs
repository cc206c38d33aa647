//! Words of a free group under its automorphisms: least forms, primitivity and orbits.

use super::context::Context;
use super::element::Element;
use super::map::Map;
use crate::whitehead::{Move, budget_for, minimise, product_of_moves, same_orbit};
use crate::{Error, Reason, Result, Verdict};

/// What the messages call these questions.
const WHITEHEAD: &str = "Whitehead's algorithm works";

/// Cyclically reduced words that no automorphism makes shorter in all, from [`Context::minimise`].
#[derive(Clone)]
pub struct LeastWords {
    context: Context,
    given: Vec<Element>,
    words: Vec<Element>,
    moves: Vec<Move>,
}

impl LeastWords {
    /// The cores of the images of the given words, in order.
    pub fn words(&self) -> &[Element] {
        &self.words
    }

    /// An automorphism that takes each given word to a conjugate of its least form. That is checked,
    /// at the cost of a conjugacy test for each.
    pub fn automorphism(&self) -> Result<Map> {
        let map = self.context.map_of_moves(&self.moves)?;
        for (given, least) in self.given.iter().zip(&self.words) {
            if !map.apply(given)?.conjugator(least)?.is_yes() {
                return Err(failed_check());
            }
        }
        Ok(map)
    }
}

impl std::fmt::Debug for LeastWords {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("LeastWords").field(&self.words).finish()
    }
}

fn failed_check() -> Error {
    Error::fault("the automorphism")
}

impl Context {
    /// The cores of the words under one automorphism that makes their total length least.
    ///
    /// ```
    /// let free = raag_slp::Context::new(raag_slp::format::parse_group("free:2", false)?);
    /// let least = free.minimise(&[free.element("(a b)^1000 a (a b)^1000 a")?])?;
    /// assert_eq!(least.words()[0].length()?, 2u8.into());
    /// # Ok::<(), raag_slp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the group is not free, and past [`Options::max_passes`](crate::Options::max_passes).
    pub fn minimise(&self, words: &[Element]) -> Result<LeastWords> {
        self.group().require_free(WHITEHEAD)?;
        let (given, document) = (self.adopt_all(words)?, self.document(words)?);
        let (least, moves) = self.operate(|store| {
            let budget = budget_for(&[&document], store.options());
            store.search(&budget, |limits| minimise(limits, &document))
        })?;
        Ok(LeastWords {
            context: self.clone(),
            given,
            words: self.elements(&least.document)?,
            moves,
        })
    }

    /// Whether the words are conjugate to distinct members of one basis.
    ///
    /// # Errors
    /// As [`Context::minimise`].
    pub fn are_primitive(&self, words: &[Element]) -> Result<Verdict<LeastWords>> {
        let (least, mut is_used) = (self.minimise(words)?, vec![false; self.group().rank()]);
        for (word, number) in least.words.iter().zip(1..) {
            let mut letters = word.letters()?;
            let cause = match (letters.next(), letters.next()) {
                (None, _) => "is trivial",
                (Some(_), Some(_)) => "has more than one letter when the total length is least",
                (Some(letter), None) if std::mem::replace(&mut is_used[letter.index()], true) => {
                    "is conjugate to an earlier one, or to its inverse"
                }
                _ => continue,
            };
            return Ok(Verdict::No(match words.len() {
                1 => Reason::NotPrimitive(format!("word {number} {cause}")),
                _ => Reason::NotInOneBasis(format!("word {number} {cause}")),
            }));
        }
        Ok(Verdict::Yes(least))
    }

    fn map_of_moves(&self, moves: &[Move]) -> Result<Map> {
        self.given(self.operate(|store| product_of_moves(store, moves))?)
    }
}

impl Element {
    /// Whether it is a member of some basis of its free group.
    ///
    /// # Errors
    /// As [`Context::minimise`].
    pub fn is_primitive(&self) -> Result<bool> {
        Ok(self.context().are_primitive(std::slice::from_ref(self))?.is_yes())
    }

    /// An automorphism f of the free group with f(`other`) = `self`. The equation is checked.
    ///
    /// # Errors
    /// As [`Context::minimise`], and past [`Options::max_words`](crate::Options::max_words).
    pub fn automorphism_from(&self, other: &Self) -> Result<Verdict<Map>> {
        let context = self.context();
        context.group().require_free(WHITEHEAD)?;
        let words = [context.adopt(other)?.document()?, self.document()?];
        let moves = context.operate(|store| {
            let budget = budget_for(&words.each_ref(), store.options());
            store.search(&budget, |limits| same_orbit(limits, words.each_ref()))
        })?;
        moves.try_map(|moves| {
            context.map_of_moves(&moves)?.taking(other, self)?.ok_or_else(failed_check)
        })
    }
}
