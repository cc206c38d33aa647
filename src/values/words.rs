//! The words that a question is about, and the quick no.

use super::context::Context;
use super::element::Element;
use crate::element::quick_no::representations;
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::trace::Kept;
use crate::{Document, Result};
use std::borrow::Cow;

/// Words as they were written, or as elements. Written words are reduced only if the quick no has
/// not settled the question, which is how it saves most.
pub(crate) enum Words<'a> {
    Written(&'a Document),
    Reduced(Kept),
}

impl Context {
    pub(super) fn words(&self, elements: &[Element]) -> Result<Words<'static>> {
        self.kept(elements).map(Words::Reduced)
    }

    pub(super) fn reduced(&self, words: &Words) -> Result<Kept> {
        match words {
            Words::Written(document) => self.reduce(document),
            Words::Reduced(words) => Ok(words.clone()),
        }
    }

    /// The first difference that `refute` sees in the images of the generators and of the words
    /// under one of the `representations`. Words with few rules are left to the exact method,
    /// which is quick there and gives the better reason.
    ///
    /// Each representation costs a pass over the rules. So elements are worth trying only before
    /// work that reads all their rules anyway.
    pub(super) fn quick_no<T>(
        &self,
        (words, representations): (&Words, impl FnOnce() -> Result<Vec<Representation>>),
        refute: impl Fn(&[Matrix], &[Matrix]) -> Option<T>,
    ) -> Result<Option<T>> {
        let fewest = self.options().tuning.quick_no_rules;
        let document = match words {
            Words::Written(document) => Some(Cow::Borrowed(*document)),
            Words::Reduced(words) => self.work(|arena| {
                let words = arena.load_all(words);
                let is_short =
                    |&w: &_| arena.rough_length(w).exact().is_some_and(|n| (n as usize) < fewest);
                (!words.iter().all(is_short))
                    .then(|| arena.document(&words).map(Cow::Owned))
                    .transpose()
            })?,
        };
        let Some(document) = document.filter(|words| words.grammar().rule_count() >= fewest) else {
            return Ok(None);
        };
        for mut representation in representations()? {
            let images = representation.evaluate(&document)?;
            if let Some(difference) = refute(representation.generators(), &images) {
                return Ok(Some(difference));
            }
        }
        Ok(None)
    }

    pub(super) fn representations(&self) -> Result<Vec<Representation>> {
        Ok(representations(self.group()))
    }

    /// The number of a pair of places at which the words are unequal, if there is one. The place
    /// past the last word stands for the identity.
    pub(crate) fn unequal_pair(
        &self,
        words: &Words,
        pairs: &[[usize; 2]],
    ) -> Result<Option<usize>> {
        let refute = |_: &[Matrix], images: &[Matrix]| {
            let image = |place: usize| images.get(place).unwrap_or(&Matrix::ONE);
            pairs.iter().position(|&[u, v]| image(u) != image(v))
        };
        if let Words::Written(_) = words
            && let Some(pair) = self.quick_no((words, || self.representations()), refute)?
        {
            return Ok(Some(pair));
        }
        self.unequal_traces(&self.reduced(words)?, pairs)
    }

    /// [`Context::unequal_pair`] for traces, which need not be reduced.
    pub(super) fn unequal_traces(
        &self,
        words: &Kept,
        pairs: &[[usize; 2]],
    ) -> Result<Option<usize>> {
        self.work(|arena| {
            for (number, pair) in pairs.iter().enumerate() {
                let [u, v] = pair.map(|place| match place < words.len() {
                    true => arena.load(words, place),
                    false => crate::trace::Trace::EMPTY,
                });
                if !arena.equal(u, v)? {
                    return Ok(Some(number));
                }
            }
            Ok(None)
        })
    }
}
