//! Cores, conjugacy, roots and centralisers.

use super::context::Context;
use super::element::Element;
use crate::conjugacy::arrays;
use crate::conjugacy::centraliser::centraliser;
use crate::conjugacy::pair::conjugator;
use crate::conjugacy::root::root;
use crate::conjugacy::simultaneous::tuple_conjugator;
use crate::element::quick_no::{representations, tuples_differ};
use crate::element::reduce::core;
use crate::number::matrix::Matrix;
use crate::trace::Kept;
use crate::{Error, Reason, Result, Symbol, Verdict, plain};
use num_bigint::BigUint;

impl Element {
    /// The shortest d and the cyclically reduced c with `self` = d c d^-1, in that order.
    pub fn core(&self) -> Result<(Self, Self)> {
        let context = self.context();
        if let Some([word]) = context.arrays([self], false)? {
            return Ok(plain::core(context.group(), &word)
                .map(|part| context.of_array(part))
                .into());
        }
        self.work(|arena, word| {
            let parts = core(arena, word)?;
            Ok((context.keep(arena, parts.conjugator), context.keep(arena, parts.core)))
        })
    }

    /// The shortest v and the letter a with `self` = v a v^-1, in that order.
    pub fn cone(&self) -> Result<Verdict<(Self, Symbol)>> {
        let (conjugator, core) = self.core()?;
        let is_letter = core.rough_length()?.exact() == Some(1);
        Ok(match is_letter.then(|| core.letters()).transpose()?.and_then(|mut all| all.next()) {
            Some(letter) => Verdict::Yes((conjugator, letter)),
            None => Verdict::No(Reason::NotConjugateToLetter),
        })
    }

    /// An x with `self` = x `other` x^-1. The equation is checked before it is given.
    pub fn conjugator(&self, other: &Self) -> Result<Verdict<Self>> {
        let context = self.context();
        match context.arrays([self, other], false)? {
            Some([u, v]) => {
                Ok(arrays::conjugator(context.group(), &u, &v)?.map(|x| context.of_array(x)))
            }
            None => context.conjugator_of(&[self.clone(), other.clone()], false),
        }
    }

    /// Whether the two commute.
    pub fn commutes_with(&self, other: &Self) -> Result<bool> {
        self.times(other)?.is_same_trace(&other.times(self)?)
    }

    /// The r and the greatest k with `self` = r^k. The identity gives itself and 0. The equation is
    /// checked before it is given.
    ///
    /// ```
    /// # use raag_slp::{Context, Group};
    /// let free = Context::new(Group::with_rank(2, [])?.into());
    /// let (root, exponent) = free.element("a (ba)^999 b")?.root()?;
    /// assert_eq!((root, exponent), (free.element("ab")?, 1000u32.into()));
    /// # Ok::<(), raag_slp::Error>(())
    /// ```
    pub fn root(&self) -> Result<(Self, BigUint)> {
        if let Some([word]) = self.context().arrays([self], false)? {
            let (root, exponent) = arrays::root(self.context().group(), &word)?;
            return Ok((self.context().of_array(root), exponent.into()));
        }
        self.work(|arena, word| {
            let (root, exponent) = root(arena, word)?;
            Ok((self.context().keep(arena, root), exponent))
        })
    }

    /// A least generating set of all that commutes with this element.
    ///
    /// For `self` = d c d^-1 as in [`Element::core`], it is d r d^-1 for the root r of each connected
    /// part of c, then d s d^-1 for each generator s outside c that commutes with all of c.
    pub fn centraliser(&self) -> Result<Vec<Self>> {
        self.context().centraliser(std::slice::from_ref(self))
    }
}

/// Questions about several elements at once.
impl Context {
    /// A least generating set of all that commutes with each of the elements. It is empty if only
    /// the identity does. Each member is checked before it is given.
    pub fn centraliser(&self, elements: &[Element]) -> Result<Vec<Element>> {
        let words = self.kept(elements)?;
        self.work(|arena| {
            centraliser(arena, &arena.load_all(&words)).map(|all| self.keep_all(arena, &all))
        })
    }

    /// One x with `us[i]` = x `vs[i]` x^-1 for every i. Each equation is checked before it is given.
    ///
    /// # Errors
    /// If the tuples have different lengths.
    pub fn tuple_conjugator(&self, us: &[Element], vs: &[Element]) -> Result<Verdict<Element>> {
        if us.len() != vs.len() {
            let (us, vs) = (us.len(), vs.len());
            return Err(Error::invalid(format!(
                "expected two tuples of one length, found lengths {us} and {vs}"
            )));
        }
        self.conjugator_of(&[us, vs].concat(), true)
    }

    /// An x that conjugates the second half of the words to the first. Unless they are taken
    /// `as_tuples`, there are two words.
    fn conjugator_of(&self, words: &[Element], as_tuples: bool) -> Result<Verdict<Element>> {
        let refute = |_: &[Matrix], images: &[Matrix]| {
            let (us, vs) = images.split_at(images.len() / 2);
            tuples_differ(us.iter().copied().zip(vs.iter().copied()))
        };
        if let Some(how) = self.quick_no(words, || Ok(representations(self.group())), refute)? {
            let adverb = if as_tuples { "simultaneously " } else { "" };
            return Ok(Verdict::No(Reason::Matrices(format!("not {adverb}conjugate: {how}"))));
        }
        let (us, vs) = words.split_at(words.len() / 2);
        self.reduced_conjugator([&self.kept(us)?, &self.kept(vs)?], as_tuples)
    }

    /// The same, once the quick no has failed.
    pub(super) fn reduced_conjugator(
        &self,
        tuples: [&Kept; 2],
        as_tuples: bool,
    ) -> Result<Verdict<Element>> {
        self.work(|arena| {
            let [us, vs] = &tuples.map(|words| arena.load_all(words));
            let verdict = match as_tuples {
                true => tuple_conjugator(arena, us, vs)?,
                false => conjugator(arena, us[0], vs[0])?,
            };
            Ok(verdict.map(|x| self.keep(arena, x)))
        })
    }
}
