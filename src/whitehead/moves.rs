//! The automorphisms that shorten words, and their products.

use crate::element::reduce::{apply, product};
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Document, Result, Symbol};

#[derive(Clone)]
pub(crate) enum Move {
    /// Each of the directions d goes to w d. The word w has none of their generators.
    Multiply(Vec<Symbol>, Multiplier),
    /// Each generator goes to a letter.
    Permute(Vec<Symbol>),
}

#[derive(Clone)]
pub(crate) enum Multiplier {
    Letter(Symbol),
    /// The one word of the document, or its inverse.
    Word(Box<Document>, bool),
}

impl Move {
    /// Whether it multiplies by a word with no rules, which for a power is one letter.
    pub(super) fn is_by_letter(&self) -> bool {
        !matches!(self, Self::Multiply(_, Multiplier::Word(by, _)) if by.grammar().rule_count() > 0)
    }

    pub(crate) fn inverse(self) -> Self {
        match self {
            Self::Multiply(moved, Multiplier::Letter(by)) => {
                Self::Multiply(moved, Multiplier::Letter(by.inverse()))
            }
            Self::Multiply(moved, Multiplier::Word(by, inverted)) => {
                Self::Multiply(moved, Multiplier::Word(by, !inverted))
            }
            Self::Permute(letters) => {
                let mut inverse = letters.clone();
                for (g, letter) in letters.into_iter().enumerate() {
                    inverse[letter.index()] = Symbol::new(g).inverse_if(letter.is_inverse());
                }
                Self::Permute(inverse)
            }
        }
    }

    /// The images of f∘`self`, where f has the `images`.
    fn before(&self, store: &mut Store, images: &Kept) -> Result<Kept> {
        let image = |arena: &Arena, letter: Symbol| {
            arena.load(images, letter.index()).inverse_if(letter.is_inverse())
        };
        let multiply = |arena: &mut Arena, moved: &[Symbol], by: Trace| {
            let mut all = arena.load_all(images);
            for d in moved {
                let longer = product(arena, by, all[d.index()].inverse_if(d.is_inverse()))?;
                all[d.index()] = longer.inverse_if(d.is_inverse());
            }
            Ok(arena.keep(&all))
        };
        match self {
            Self::Multiply(moved, Multiplier::Letter(by)) => {
                store.work(|arena| multiply(arena, moved, image(arena, *by)))
            }
            Self::Multiply(moved, Multiplier::Word(by, inverted)) => {
                apply(store, images, by, |arena, by| {
                    multiply(arena, moved, by[0].inverse_if(*inverted))
                })
            }
            Self::Permute(letters) => store.work(|arena| {
                let all: Vec<Trace> = letters.iter().map(|&letter| image(arena, letter)).collect();
                Ok(arena.keep(&all))
            }),
        }
    }
}

/// The reduced images under the `moves`, of which the first acts first.
pub(crate) fn product_of_moves(store: &mut Store, moves: &[Move]) -> Result<Kept> {
    let identity = store.work(|arena| Ok(arena.keep(&arena.generators())))?;
    moves.iter().rev().try_fold(identity, |images, next| next.before(store, &images))
}
