//! Where elements come from, and the documents that they go to.

use super::context::Context;
use super::element::{Element, Word, traces};
use super::written::Written;
use crate::format::parse_words;
use crate::trace::{Arena, Kept, Trace};
use crate::{Document, Error, Grammar, Result, Symbol, plain};
use std::borrow::Cow;
use std::sync::Arc;

/// Making elements.
impl Context {
    /// The empty word.
    pub fn identity(&self) -> Element {
        self.at_hand(|_| Trace::EMPTY)
    }

    /// The generators, in order.
    pub fn generators(&self) -> Vec<Element> {
        let generator = |g| self.at_hand(|_| Trace::letter(Symbol::new(g)));
        (0..self.group().rank()).map(generator).collect()
    }

    /// The element that `text` spells, in any notation of the text form.
    ///
    /// # Errors
    /// If the text is malformed, or has more than one word.
    pub fn element(&self, text: &str) -> Result<Element> {
        match <[Element; 1]>::try_from(self.elements(&parse_words(&[text], self.group())?)?) {
            Ok([element]) => Ok(element),
            Err(words) => Err(Error::invalid(format!("expected one word, found {}", words.len()))),
        }
    }

    /// Each word of a document of this group, reduced.
    pub fn elements(&self, document: &Document) -> Result<Vec<Element>> {
        match self.if_plain(Cow::Borrowed(document), true)? {
            Ok(elements) => Ok(elements),
            Err(_) => self.elements_of(&self.reduce(document)?),
        }
    }

    /// The words of a plain document as arrays, reduced if letters `cancel`. Any other is given back.
    pub(super) fn if_plain<'a>(
        &self,
        document: Cow<'a, Document>,
        cancel: bool,
    ) -> Result<std::result::Result<Vec<Element>, Cow<'a, Document>>> {
        self.check_group(document.group())?;
        let count = document.words().len();
        Ok(Written::if_plain(document, cancel, self.options())?.map(|all| self.handles(all, count)))
    }

    fn handles(&self, words: Written, count: usize) -> Vec<Element> {
        let words = Arc::new(words);
        let word = |place| Word::Written(words.clone(), place, false);
        (0..count).map(|place| Element { context: self.clone(), word: word(place) }).collect()
    }

    /// The element of a reduced array.
    pub(super) fn of_array(&self, letters: impl Into<Vec<Symbol>>) -> Element {
        let word = Word::Written(Arc::new(Written::of_arrays(vec![letters.into()])), 0, false);
        Element { context: self.clone(), word }
    }

    /// The letters of the words, if one of them is an array and the others are short beside it.
    /// Where the question `reads_all` the rules anyway, it is enough that they are plain.
    pub(super) fn arrays<'a, const N: usize>(
        &self,
        words: [&'a Element; N],
        reads_all: bool,
    ) -> Result<Option<[Cow<'a, [Symbol]>; N]>> {
        let held = words.map(Element::held_letters);
        if !reads_all && held.iter().all(Option::is_none) {
            return Ok(None);
        }
        words.iter().try_for_each(|word| self.check_group(word.context.group()))?;
        let (mut arrays, others) = (Vec::new(), held.iter().flatten().map(|a| a.len()).sum());
        for word in words {
            let spelled = || word.work(|arena, trace| Ok(arena.spelled([trace], others)));
            arrays.push(match word.array() {
                Some(array) => array,
                None if word.is_pending() => return Ok(None),
                None => match spelled()? {
                    Some([letters]) => letters.into(),
                    None => return Ok(None),
                },
            });
        }
        plain::check(arrays.iter().map(|array| array.len()).sum(), self.options())?;
        Ok(arrays.try_into().ok())
    }

    /// The same, but the words of a large document are reduced only once something needs that, and
    /// the limits apply then. Most that are unequal, or not conjugate, are told so with no reduction.
    pub fn words(&self, document: Document) -> Result<Vec<Element>> {
        let document = match self.if_plain(Cow::Owned(document), true)? {
            Ok(elements) => return Ok(elements),
            Err(document) => document.into_owned(),
        };
        if document.grammar().rule_count() < self.options().tuning.quick_no_rules {
            return self.elements_of(&self.reduce(&document)?);
        }
        let count = document.words().len();
        Ok(self.handles(Written::of_rules(document), count))
    }

    pub(super) fn elements_of(&self, words: &Kept) -> Result<Vec<Element>> {
        self.work(|arena| Ok(self.keep_all(arena, &arena.load_all(words))))
    }

    /// The traces of elements, from any context of the group.
    pub(super) fn kept(&self, elements: &[Element]) -> Result<Kept> {
        let elements = self.adopt_all(elements)?;
        self.work(|arena| Ok(arena.keep(&traces(arena, &elements))))
    }

    /// [`Context::into_document`], for the handles of traces.
    pub(super) fn into_document_of(self, mut elements: Vec<Element>) -> Result<Document> {
        if let Some(document) = self.spelled_document(&elements)? {
            return Ok(document);
        }
        elements = self.adopt_all(&elements)?;
        let words = self.operate(|store| {
            // A collection would copy the recent memos, which are about to be dropped.
            store.postpone_collection();
            store.work(|arena| Ok(arena.keep(&traces(arena, &elements))))
        })?;
        drop(elements);
        self.into_kept_document(&words)
    }

    /// A document with one word for each element, and no names. Takes time linear in its rules.
    pub fn document(&self, elements: &[Element]) -> Result<Document> {
        if let Some(document) = self.spelled_document(elements)? {
            return Ok(document);
        }
        let elements = self.adopt_all(elements)?;
        self.work(|arena| arena.document(&traces(arena, &elements)))
    }

    /// A document with no rules, if there are words and all of them are arrays.
    pub(super) fn spelled_document(&self, elements: &[Element]) -> Result<Option<Document>> {
        if elements.is_empty() || elements.iter().any(|word| word.held_letters().is_none()) {
            return Ok(None);
        }
        elements.iter().try_for_each(|word| self.check_group(word.context.group()))?;
        let arrays = elements.iter().filter_map(Element::array).map(Cow::into_owned);
        Document::unnamed(self.group(), Grammar::new(self.group().rank()), arrays).map(Some)
    }

    /// The element of a reduced trace.
    #[inline]
    pub(super) fn keep(&self, arena: &mut Arena, trace: Trace) -> Element {
        Element { context: self.clone(), word: Word::Reduced(arena.keep(&[trace])) }
    }

    pub(super) fn keep_all(&self, arena: &mut Arena, traces: &[Trace]) -> Vec<Element> {
        traces.iter().map(|&trace| self.keep(arena, trace)).collect()
    }

    /// An element that needs no new node, and so meets no limit.
    pub(super) fn at_hand(&self, trace: impl Fn(&Arena) -> Trace + Sync) -> Element {
        self.work(|arena| Ok(self.keep(arena, trace(arena)))).expect("nothing is checked")
    }

    /// The same element, reduced and in this context.
    #[inline]
    pub(super) fn adopt<'a>(&self, element: &'a Element) -> Result<Cow<'a, Element>> {
        if self.is(&element.context) {
            return element.reduce().map(|()| Cow::Borrowed(element));
        }
        self.check_group(element.context.group())?;
        Ok(Cow::Owned(self.elements_of(&self.reduce(&element.document()?)?)?.remove(0)))
    }

    pub(super) fn adopt_all(&self, elements: &[Element]) -> Result<Vec<Element>> {
        elements.iter().map(|element| self.adopt(element).map(Cow::into_owned)).collect()
    }
}
