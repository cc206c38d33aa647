//! Words that are written down as rules, and reduced only once they are needed.

use super::{Grammar, Symbol};
use crate::Result;
use smallvec::SmallVec;

/// A symbol of some grammar, or `None` for the empty word.
pub(crate) type Spelled = Option<Symbol>;

pub(crate) fn inverse(word: Spelled) -> Spelled {
    inverse_if(word, true)
}

pub(crate) fn inverse_if(word: Spelled, invert: bool) -> Spelled {
    word.map(|symbol| symbol.inverse_if(invert))
}

/// A factor cancels its inverse beside it. It takes a rule only if two are then left.
pub(crate) fn product(
    grammar: &mut Grammar,
    factors: impl IntoIterator<Item = Spelled>,
) -> Result<Spelled> {
    let mut symbols = SmallVec::<[Symbol; 8]>::new();
    for symbol in factors.into_iter().flatten() {
        if symbols.last() == Some(&symbol.inverse()) {
            symbols.pop();
        } else {
            symbols.push(symbol);
        }
    }
    (!symbols.is_empty()).then(|| grammar.single(&symbols)).transpose()
}

/// `by` `word` `by`^-1
pub(crate) fn conjugate(grammar: &mut Grammar, by: Spelled, word: Spelled) -> Result<Spelled> {
    product(grammar, [by, word, inverse(by)])
}
