//! Cutting reduced words of a free product between their syllables, and spelling a syllable.

use super::free_product::FreeProduct;
use crate::group::GeneratorSet;
use crate::slp::monoid::Speller;
use crate::slp::spelled::Spelled;
use crate::trace::{Arena, Infimum, NodeValues, Parts, Shape, Trace, by_trace};
use crate::{Grammar, Result, Symbol};
use rustc_hash::FxHashMap;

/// What is known of the nodes so far. It holds traces, so it lives for one piece of work.
#[derive(Default)]
pub(super) struct Syllables {
    /// Each answer of [`Syllables::split_first`]. Giving the same nodes again keeps memos useful.
    splits: FxHashMap<Trace, (Trace, Trace)>,
    spellings: NodeValues<Option<Symbol>>,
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
                Shape::Power(base, times) if !is_inside(arena, base) => {
                    let others = arena.power(base, &(&*arena.exponent(times) - 1u8))?;
                    above.push((node, Trace::EMPTY, others));
                    node = base;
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

    /// The same word, in which no syllable runs from one copy of a power into the next, unless the
    /// whole power is one syllable. A power (s r)^n that begins with the syllable s becomes
    /// s (r s)^(n-1) r. Otherwise its copies could only be taken off one by one.
    pub(super) fn with_whole_copies(
        &mut self,
        arena: &mut Arena,
        product: &FreeProduct,
        word: Trace,
    ) -> Result<Trace> {
        let at_sight = |arena: &mut Arena, node| {
            let stays = !arena.has_power(node) || only_factor(arena, product, node).is_some();
            Ok(stays.then_some(node))
        };
        let of_parts = |arena: &mut Arena, _, parts: Parts<Trace>| match parts {
            Parts::Pair(&left, &right) => arena.product(left, right),
            Parts::Power(&base, times) => {
                let times = arena.exponent(times).into_owned();
                if !meet_in_factor(arena, product, [base; 2]) {
                    return arena.power(base, &times);
                }
                let (first, rest) = self.split_first(arena, product, base)?;
                let copy = arena.concat(rest, first);
                let copies = arena.power(copy, &(times - 1u8))?;
                let front = arena.concat(first, copies);
                arena.product(front, rest)
            }
        };
        NodeValues::default().value((arena, word), by_trace, at_sight, of_parts).copied()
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
    ) -> Result<Spelled> {
        let mut speller = Speller(grammar, |generator| Some(Symbol::new(generator)));
        arena.image_in((&mut speller, &mut self.spellings), syllable)
    }
}
