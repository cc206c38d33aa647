//! Elements, and their arithmetic.

use super::context::Context;
use super::written::Written;
use crate::element::reduce::{as_traces, power, product};
use crate::format::one_line;
use crate::number::rough::RoughLength;
use crate::trace::{Arena, Kept, Trace};
use crate::{Document, Result, Symbol, plain};
use num_bigint::{BigInt, BigUint};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The products that an array takes part in before it gets nodes. They serve a conjugate or a
/// commutator, and cannot make a word much longer than what was read.
const MOST_PRODUCTS: usize = 4;

/// An element of a graph group, as a reduced word of any length.
///
/// It is an immutable handle into a [`Context`], and a clone costs two counters. An operand from
/// another context of the same group is first copied, in time linear in its rules.
///
/// A method that returns a `Result` fails with [`ErrorKind::Invalid`](crate::ErrorKind) on an
/// operand from another group, and with [`ErrorKind::Limit`](crate::ErrorKind) past a limit of the
/// context. For a fixed graph each takes time polynomial in the number of rules.
///
/// `==` and `Hash` go by the element, not by its spelling. They cannot report a limit, and panic
/// there; [`Element::equals`] and [`Element::fingerprint`] return the error.
#[derive(Clone)]
pub struct Element {
    pub(super) context: Context,
    pub(super) word: Word,
}

#[derive(Clone)]
pub(super) enum Word {
    Reduced(Kept),
    /// The word at a place in a document, or if the flag is set its inverse.
    Written(Arc<Written>, usize, bool),
}

/// The traces of elements of the arena's context.
pub(super) fn traces(arena: &Arena, elements: &[Element]) -> Vec<Trace> {
    elements.iter().map(|element| element.trace(arena)).collect()
}

impl Element {
    /// The context that it lives in.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The element must have been reduced, and the arena must be that of its context.
    #[inline]
    pub(super) fn trace(&self, arena: &Arena) -> Trace {
        match &self.word {
            Word::Reduced(trace) => arena.load(trace, 0),
            &Word::Written(ref words, place, inverted) => arena
                .load(words.traces.get().expect("it has been reduced"), place)
                .inverse_if(inverted),
        }
    }

    /// If it is not yet reduced: its document, its place there, and whether it is inverted.
    #[inline]
    pub(super) fn as_written(&self) -> Option<(Arc<Document>, usize, bool)> {
        let Word::Written(words, place, inverted) = &self.word else { return None };
        Some((words.document().filter(|_| words.arrays.is_none())?, *place, *inverted))
    }

    /// If it is an array, its letters or those of its inverse.
    #[inline]
    pub(super) fn held_letters(&self) -> Option<&[Symbol]> {
        let Word::Written(words, place, _) = &self.word else { return None };
        Some(&words.arrays.as_ref()?[*place])
    }

    /// Its letters, if it is an array.
    #[inline]
    pub(super) fn array(&self) -> Option<Cow<'_, [Symbol]>> {
        let letters = self.held_letters()?;
        let is_inverted = matches!(self.word, Word::Written(_, _, true));
        Some(if is_inverted { plain::inverse(letters).collect() } else { letters.into() })
    }

    #[inline]
    pub(super) fn is_pending(&self) -> bool {
        self.as_written().is_some()
    }

    /// Gives it its nodes.
    #[inline]
    pub(super) fn reduce(&self) -> Result<()> {
        let (context, Word::Written(words, ..)) = (&self.context, &self.word) else {
            return Ok(());
        };
        // Another thread gives up the rules only after it has set the traces.
        words.set_traces(match (words.document(), words.traces.get()) {
            (_, Some(_)) => return Ok(()),
            (Some(document), _) if words.cancels => context.reduce(&document)?,
            (Some(document), _) => context.operate(|store| as_traces(store, &document))?,
            (None, _) => context.work(|arena| {
                let traces = words.arrays.iter().flatten().map(|array| arena.of_letters(array));
                let traces = traces.collect::<Result<Vec<_>>>()?;
                Ok(arena.keep(&traces))
            })?,
        });
        Ok(())
    }

    /// One piece of work on its trace.
    #[inline]
    pub(super) fn work<T: Send>(
        &self,
        job: impl Fn(&mut Arena, Trace) -> Result<T> + Sync,
    ) -> Result<T> {
        self.reduce()?;
        self.context.work(|arena| job(arena, self.trace(arena)))
    }

    /// One piece of work on the traces of this element and another.
    #[inline]
    pub(super) fn with<T: Send>(
        &self,
        other: &Self,
        job: impl Fn(&mut Arena, Trace, Trace) -> Result<T> + Sync,
    ) -> Result<T> {
        let other = self.context.adopt(other)?;
        self.work(|arena, own| job(arena, own, other.trace(arena)))
    }

    /// This element, then `other`. So is `&self * &other`.
    pub fn times(&self, other: &Self) -> Result<Self> {
        if (self.products().is_some() || other.products().is_some())
            && let Some(product) = self.times_as_arrays(other)?
        {
            return Ok(product);
        }
        self.with(other, |arena, u, v| product(arena, u, v).map(|w| self.context.keep(arena, w)))
    }

    /// If it is an array with no nodes yet, its count of products.
    #[inline]
    fn products(&self) -> Option<&AtomicUsize> {
        let Word::Written(words, ..) = &self.word else { return None };
        (words.arrays.is_some() && words.traces.get().is_none()).then_some(&words.products)
    }

    /// A product of arrays copies them, and one of nodes takes a few steps once the nodes are made. So
    /// an array takes part in a few products, counting those that led to it, and then gets its nodes.
    fn times_as_arrays(&self, other: &Self) -> Result<Option<Self>> {
        let counts = [self, other].map(Self::products);
        let count = counts.iter().flatten().map(|count| count.load(Relaxed) + 1).max();
        let Some(count @ ..=MOST_PRODUCTS) = count else { return Ok(None) };
        Ok(self.context.arrays([self, other], false)?.map(|[u, v]| {
            let letters = plain::reduced(self.context.group(), u.iter().chain(&*v).copied());
            let product = self.context.of_array(letters);
            let all = counts.into_iter().chain([product.products()]).flatten();
            all.for_each(|own| own.store(count, Relaxed));
            product
        }))
    }

    /// The inverse, in constant time.
    #[must_use]
    pub fn inverse(&self) -> Self {
        match &self.word {
            Word::Reduced(_) => self.context.at_hand(|arena| self.trace(arena).inverse()),
            Word::Written(words, place, inverted) => Self {
                context: self.context.clone(),
                word: Word::Written(words.clone(), *place, !inverted),
            },
        }
    }

    /// Any power, with at most two new rules for each bit of the exponent and part of the core.
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        let exponent = exponent.into();
        if self.products().is_some()
            && let Ok(times @ 1..=MOST_PRODUCTS) = usize::try_from(exponent.magnitude())
        {
            let base = if exponent < BigInt::ZERO { self.inverse() } else { self.clone() };
            return (1..times).try_fold(base.clone(), |power, _| power.times(&base));
        }
        self.work(|arena, word| power(arena, word, &exponent).map(|w| self.context.keep(arena, w)))
    }

    /// Whether this is the identity. Once it is reduced, that takes constant time.
    pub fn is_identity(&self) -> Result<bool> {
        match self.held_letters() {
            Some(letters) => Ok(letters.is_empty()),
            None => self.equals(&self.context.identity()),
        }
    }

    /// Whether the two are the same element.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        if self.is_pending() || other.is_pending() {
            return Ok(self.context.unequal_pair(&[[self.clone(), other.clone()]])?.is_none());
        }
        self.is_same_trace(other)
    }

    pub(super) fn is_same_trace(&self, other: &Self) -> Result<bool> {
        match self.context.arrays([self, other], false)? {
            Some([u, v]) => Ok(plain::equal(self.context.group(), &u, &v)),
            None => self.with(other, |arena, u, v| arena.equal(u, v)),
        }
    }

    /// A hash on which equal elements agree, in any context of the group. Equal hashes prove
    /// nothing. Costs a few multiplications for each rule that has not been hashed before.
    pub fn fingerprint(&self) -> Result<u64> {
        self.work(|arena, word| arena.fingerprint(word))
    }

    /// The number of letters in the reduced word. Below 2^32 this takes constant time, and else a
    /// long addition for each rule.
    pub fn length(&self) -> Result<BigUint> {
        match self.held_letters() {
            Some(letters) => Ok(letters.len().into()),
            None => self.work(|arena, word| arena.length(word)),
        }
    }

    pub(crate) fn rough_length(&self) -> Result<RoughLength> {
        match self.held_letters() {
            Some(letters) => Ok(RoughLength::of(&letters.len().into())),
            None => self.work(|arena, word| Ok(arena.rough_length(word))),
        }
    }

    /// How often each generator occurs in the reduced word, with either sign.
    pub fn letter_counts(&self) -> Result<Vec<BigUint>> {
        let check = |words| self.context.options().count_arithmetic(words);
        let generators = Vec::from_iter(0..self.context.group().rank());
        Ok(self.document()?.checked_counts_of(&generators, check)?.remove(0))
    }

    /// The sum of the exponents of each generator: the element's image in the abelianisation.
    pub fn exponent_sums(&self) -> Result<Vec<BigInt>> {
        let check = || self.context.options().check_interruption();
        Ok(self.document()?.checked_exponent_sums(check)?.remove(0))
    }

    /// The letters of one reduced spelling, lazily, from left to right.
    pub fn letters(&self) -> Result<impl Iterator<Item = Symbol> + Send + Sync + use<>> {
        Ok(self.document()?.into_letters(0))
    }

    /// A document with this one word. Takes time linear in its rules.
    pub fn document(&self) -> Result<Document> {
        match self.context.spelled_document(std::slice::from_ref(self))? {
            Some(document) => Ok(document),
            None => self.rules(),
        }
    }

    /// [`Element::document`], with rules of two symbols even for a word that was given letter by letter.
    /// Equal rules are shared, and a long product is a balanced tree.
    pub fn rules(&self) -> Result<Document> {
        self.work(|arena, word| arena.document(&[word]))
    }
}

product_by!(Element, times);
equality_by_value!(Element, |element| element.context.group());

/// One short line: the word with its powers, or else its two ends round `...`.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let document = self.document().map_err(|_| fmt::Error)?;
        f.pad(&one_line(&document, &document.words()[0]))
    }
}

debug_by_display!(Element);
