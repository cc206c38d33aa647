//! Cutting reduced words of a free product between their syllables, and spelling a syllable.

use super::free_product::FreeProduct;
use super::spelling::Spelling;
use crate::group::GeneratorSet;
use crate::trace::{Arena, Infimum, NodeValues, Parts, Shape, Trace, by_node};
use crate::{Grammar, Result};
use rustc_hash::FxHashMap;

/// What is known of the nodes so far. It holds traces, so it lives for one piece of work.
#[derive(Default)]
pub(super) struct Syllables {
    /// Each answer of [`Syllables::split_first`]. Giving the same nodes again keeps memos useful.
    splits: FxHashMap<Trace, (Trace, Trace)>,
    spellings: NodeValues<Spelling>,
}

/// The factor in which a word begins.
#[inline]
pub(super) fn first_factor(arena: &Arena, product: &FreeProduct, word: Trace) -> Option<usize> {
    if product.is_free() || word.is_empty() {
        return None;
    }
    product.factor_of(arena.first_letter(word))
}

/// The factor of which the word is one syllable.
#[inline]
pub(super) fn only_factor(arena: &Arena, product: &FreeProduct, word: Trace) -> Option<usize> {
    first_factor(arena, product, word)
        .filter(|&factor| arena.alphabet(word).within(product.factors()[factor]))
}

/// Whether `left` ends in the factor in which `right` begins.
#[inline]
pub(super) fn meet_in_factor(
    arena: &Arena,
    product: &FreeProduct,
    [left, right]: [Trace; 2],
) -> bool {
    first_factor(arena, product, right)
        .is_some_and(|factor| first_factor(arena, product, left.inverse()) == Some(factor))
}

impl Syllables {
    /// The number of nodes that it knows something about.
    pub(super) fn len(&self) -> usize {
        self.splits.len() + self.spellings.len()
    }

    /// The first syllable of a word that begins in a factor, and the rest.
    pub(super) fn split_first(
        &mut self,
        arena: &mut Arena,
        product: &FreeProduct,
        word: Trace,
    ) -> Result<(Trace, Trace)> {
        let factor = first_factor(arena, product, word).expect("the word begins in a factor");
        let is_inside =
            |arena: &Arena, node| arena.alphabet(node).within(product.factors()[factor]);
        // The pairs above the end of the syllable, each with what it adds to the two sides.
        let (mut above, mut node) = (Vec::new(), word);
        let (mut first, mut rest) = loop {
            if first_factor(arena, product, node) != Some(factor) {
                break (Trace::EMPTY, node);
            } else if let Some(&known) = self.splits.get(&node) {
                break known;
            }
            match arena.shape(node) {
                Shape::Pair(left, right) if !is_inside(arena, left) => {
                    above.push((node, Trace::EMPTY, right));
                    node = left;
                }
                Shape::Pair(left, right) if !is_inside(arena, right) => {
                    above.push((node, left, Trace::EMPTY));
                    node = right;
                }
                _ => break (node, Trace::EMPTY),
            }
        };
        for (node, before, after) in above.into_iter().rev() {
            (first, rest) = (arena.concat(before, first), arena.concat(rest, after));
            self.splits.insert(node, (first, rest));
            arena.charge(1)?;
        }
        Ok((first, rest))
    }

    /// The same word as `left` then `right`, in pieces that divide no syllable. Some may be empty.
    pub(super) fn pieces(
        &mut self,
        arena: &mut Arena,
        product: &FreeProduct,
        [left, right]: [Trace; 2],
    ) -> Result<[Trace; 3]> {
        if !meet_in_factor(arena, product, [left, right]) {
            return Ok([left, right, Trace::EMPTY]);
        }
        let (last, before) = self.split_first(arena, product, left.inverse())?;
        let (first, after) = self.split_first(arena, product, right)?;
        Ok([before.inverse(), arena.concat(last.inverse(), first), after])
    }

    /// Shortens a common prefix to the syllables that both words have whole.
    #[inline]
    pub(super) fn whole(
        &mut self,
        arena: &mut Arena,
        product: &FreeProduct,
        common @ Infimum { prefix, rests }: Infimum,
    ) -> Result<Infimum> {
        if !rests.iter().any(|&rest| meet_in_factor(arena, product, [prefix, rest])) {
            return Ok(common);
        }
        let (last, before) = self.split_first(arena, product, prefix.inverse())?;
        let rests = rests.map(|rest| arena.concat(last.inverse(), rest));
        Ok(Infimum { prefix: before.inverse(), rests })
    }

    /// The syllable as it stands, as a symbol of `grammar`. Each node is written down once.
    pub(super) fn spelling(
        &mut self,
        arena: &mut Arena,
        grammar: &mut Grammar,
        syllable: Trace,
    ) -> Result<Spelling> {
        let grammar = std::cell::RefCell::new(grammar);
        let of_run = |arena: &mut Arena, node: Trace| {
            let Shape::Run(letter, times) = arena.shape(node) else { return Ok(None) };
            let letter = Spelling(Some(letter.inverse_if(node.is_inverse())));
            letter
                .power(&mut grammar.borrow_mut(), arena.exponent(times).into_owned().into())
                .map(Some)
        };
        // Values are those of the nodes read forwards.
        let of_pair = |arena: &mut Arena, node: Trace, parts: Parts<Spelling>| {
            let [left, right] = parts.halves();
            let Shape::Pair(l, r) = arena.shape(node) else { unreachable!("it has halves") };
            let halves = [left.inverse_if(l.is_inverse()), right.inverse_if(r.is_inverse())];
            let [left, right] = halves;
            let forwards =
                if node.is_inverse() { [right.inverse(), left.inverse()] } else { halves };
            arena.charge(1).and_then(|()| Spelling::product(&mut grammar.borrow_mut(), forwards))
        };
        let forwards = self.spellings.value((arena, syllable), by_node, of_run, of_pair)?;
        Ok(forwards.inverse_if(syllable.is_inverse()))
    }
}
