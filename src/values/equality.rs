//! Whether words are equal, and the quick no.

use super::context::Context;
use super::element::Element;
use crate::element::quick_no::representations;
use crate::meter::Meter;
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::strings::{FreeMonoid, Strings};
use crate::trace::Kept;
use crate::{Document, Result, plain};
use std::hash::Hash;
use std::sync::Arc;

/// A number for each of the items, on which equal ones agree. That of `zero` is 0.
fn numbered<T: Eq + Hash>(zero: T, items: impl IntoIterator<Item = T>) -> Vec<usize> {
    let mut numbers = rustc_hash::FxHashMap::from_iter([(zero, 0)]);
    let number = |item| {
        let next = numbers.len();
        *numbers.entry(item).or_insert(next)
    };
    items.into_iter().map(number).collect()
}

impl Context {
    /// The place of a pair of unequal elements, if there is one. All the pairs get the quick no
    /// before any is reduced.
    pub fn unequal_pair(&self, pairs: &[[Element; 2]]) -> Result<Option<usize>> {
        let words = pairs.as_flattened();
        let refute =
            |_: &[Matrix], images: &[Matrix]| images.chunks(2).position(|uv| uv[0] != uv[1]);
        if words.iter().any(Element::is_pending)
            && let Some(place) =
                self.quick_no(words, || Ok(representations(self.group())), refute)?
        {
            return Ok(Some(place));
        }
        if words.iter().any(|word| word.held_letters().is_some()) {
            for (place, [u, v]) in pairs.iter().enumerate() {
                self.check_group(u.context().group())?;
                if !u.is_same_trace(v)? {
                    return Ok(Some(place));
                }
            }
            return Ok(None);
        }
        let [us, vs] = [0, 1]
            .map(|side| self.kept(&Vec::from_iter(pairs.iter().map(|pair| pair[side].clone()))));
        self.first_difference([&us?, &vs?])
    }

    /// A number for each word of a document, on which two agree exactly if they are the same string.
    /// That of the empty string is 0.
    pub fn number_strings(&self, document: &Document) -> Result<Vec<usize>> {
        let (rules, words) = (document.grammar(), document.words());
        if plain::is_plain(document, self.options()) {
            return Ok(numbered(
                [][..].into(),
                words.iter().map(|word| rules.spelled(&word.symbols)),
            ));
        }
        let (strings, meter) = (Strings::new(rules.rank()), Meter::new(self.options()));
        Ok(numbered(FreeMonoid::ONE, FreeMonoid { strings, meter }.evaluate(document)?))
    }

    /// The first place at which two lists of traces differ.
    pub(super) fn first_difference(&self, [us, vs]: [&Kept; 2]) -> Result<Option<usize>> {
        self.work(|arena| {
            for place in 0..us.len() {
                if !arena.equal(arena.load(us, place), arena.load(vs, place))? {
                    return Ok(Some(place));
                }
            }
            Ok(None)
        })
    }

    /// The first difference that `refute` sees in the images of the generators and of the words
    /// under one of the `representations`. Words with few rules are left to the exact method,
    /// which is quick there and gives the better reason.
    ///
    /// Each representation costs a pass over the rules. So reduced words are worth trying only before
    /// work that reads all their rules anyway.
    pub(super) fn quick_no<T>(
        &self,
        words: &[Element],
        representations: impl FnOnce() -> Result<Vec<Representation>>,
        refute: impl Fn(&[Matrix], &[Matrix]) -> Option<T>,
    ) -> Result<Option<T>> {
        words.iter().try_for_each(|word| self.check_group(word.context().group()))?;
        let (mut documents, mut reduced, mut places) = (Vec::new(), Vec::new(), Vec::new());
        // Each word's document, its place there, and whether it is inverted. The reduced words are
        // those of the last document.
        for word in words {
            places.push(match word.as_written() {
                Some((document, place, inverted)) => {
                    let known = documents.iter().position(|other| Arc::ptr_eq(other, &document));
                    documents.extend(known.is_none().then_some(document));
                    (known.or(Some(documents.len() - 1)), place, inverted)
                }
                None => (None, (reduced.len(), reduced.push(word.clone())).0, false),
            });
        }
        let fewest = self.options().tuning.quick_no_rules;
        let is_short = |word: &Element| {
            word.rough_length().is_ok_and(|n| n.exact().is_some_and(|n| (n as usize) < fewest))
        };
        if documents.is_empty() && reduced.iter().all(is_short) {
            return Ok(None);
        }
        documents.push(Arc::new(self.document(&reduced)?));
        if documents.iter().all(|document| document.grammar().rule_count() < fewest) {
            return Ok(None);
        }
        for mut representation in representations()? {
            let values = documents.iter().map(|document| representation.evaluate(document));
            let values = values.collect::<Result<Vec<_>>>()?;
            let image = |&(document, place, inverted): &(Option<usize>, usize, bool)| {
                values[document.unwrap_or(values.len() - 1)][place].inverse_if(inverted)
            };
            if let Some(difference) =
                refute(representation.generators(), &Vec::from_iter(places.iter().map(image)))
            {
                return Ok(Some(difference));
            }
        }
        Ok(None)
    }
}
