//! Whether some words and conjugates of the factors generate a free product, and how.

use super::folding::fold;
use super::free_product::FreeProduct;
use super::graph::{BASE, Dart};
use crate::trace::{Kept, Store};
use crate::{Document, Result, Symbol};
use num_bigint::BigUint;

/// How a subgroup falls short of the whole group. Only in a free group is it measured.
pub(crate) enum Shortfall {
    Rank(usize),
    /// It has full rank, and this index if that is finite.
    Index(Option<BigUint>),
    Unmeasured,
}

/// Folds the `words`, which are a conjugator g for each factor of `product` and then one word for
/// each of the `letters` outside the factors.
///
/// If they generate the group, the answer has a word for each factor, and then one for each letter.
/// Read each of the `letters` in them as its word, and each letter b of a factor as g b g^-1. Then
/// the word of a letter is that letter, and the word c of a factor has c (g b g^-1) c^-1 = b.
pub(crate) fn spell_generators(
    store: &mut Store,
    (product, letters): (FreeProduct, &[usize]),
    words: &Kept,
) -> Result<std::result::Result<Document, Shortfall>> {
    let (group, factors) = (store.group().clone(), product.factors().len());
    let spelled = (group.rank(), letters.iter().copied());
    let Some((graph, labels, grammar)) = fold(store, product, words, spelled)? else {
        return Ok(Err(Shortfall::Unmeasured));
    };
    // The graph of the whole group is one vertex, at which each factor and each letter loops.
    let loops = store.work(|arena| {
        let labels = arena.load_all(&labels);
        let is_loop = |dart: &Dart| {
            graph.target(*dart) == BASE
                && (dart.index() < factors
                    || arena.rough_length(labels[dart.index()]).exact() == Some(1))
        };
        let darts = (0..factors).map(|factor| Some(Dart::new(factor)));
        let darts = darts.chain(letters.iter().map(|&g| graph.exit(BASE, Symbol::new(g))));
        Ok(match darts.map(|dart| dart.filter(is_loop)).collect::<Option<Vec<Dart>>>() {
            Some(loops) => Ok(loops),
            None if factors > 0 => Err(Shortfall::Unmeasured),
            None if graph.rank() < letters.len() => Err(Shortfall::Rank(graph.rank())),
            None => Err(Shortfall::Index(graph.index(arena, &labels, letters.len())?)),
        })
    })?;
    match loops {
        Ok(loops) => {
            let words = loops.into_iter().map(|dart| graph.spelling(dart));
            Document::unnamed(&group, grammar, words)?.sorted_by_length().map(Ok)
        }
        Err(shortfall) => Ok(Err(shortfall)),
    }
}
