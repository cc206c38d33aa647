//! The automorphisms that shorten words, and their products.

use crate::element::reduce::{apply, product};
use crate::trace::{Kept, Store};
use crate::{Document, Grammar, Group, Result, Symbol};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) enum Move {
    /// Each of the directions d goes to w d, for the document's one word w. That has none of their
    /// generators.
    Multiply(Vec<Symbol>, Box<Document>),
    /// Each generator goes to a letter.
    Permute(Vec<Symbol>),
}

impl Move {
    pub(super) fn by_letter(
        group: &Arc<Group>,
        letter: Symbol,
        moved: Vec<Symbol>,
    ) -> Result<Self> {
        Ok(Self::Multiply(
            moved,
            Document::unnamed(group, Grammar::new(group.rank()), [[letter]])?.into(),
        ))
    }

    /// Whether it multiplies by a word with no rules, which for a power is one letter.
    pub(super) fn is_by_letter(&self) -> bool {
        !matches!(self, Self::Multiply(_, by) if by.grammar().rule_count() > 0)
    }

    pub(crate) fn inverse(self) -> Self {
        match self {
            Self::Multiply(moved, by) => Self::Multiply(moved, by.inverted().into()),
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
        match self {
            Self::Multiply(moved, by) => apply(store, images, by, |arena, by| {
                let mut all = arena.load_all(images);
                for d in moved {
                    let longer = product(arena, by[0], all[d.index()].inverse_if(d.is_inverse()))?;
                    all[d.index()] = longer.inverse_if(d.is_inverse());
                }
                Ok(arena.keep(&all))
            }),
            Self::Permute(letters) => store.work(|arena| {
                let image = |d: &Symbol| arena.load(images, d.index()).inverse_if(d.is_inverse());
                Ok(arena.keep(&Vec::from_iter(letters.iter().map(image))))
            }),
        }
    }
}

/// The reduced images under the `moves`, of which the first acts first.
pub(crate) fn product_of_moves(store: &mut Store, moves: &[Move]) -> Result<Kept> {
    let identity = store.work(|arena| Ok(arena.keep(&arena.generators())))?;
    moves.iter().rev().try_fold(identity, |images, next| next.before(store, &images))
}
