//! Words that have no nodes until a question needs them.

use crate::plain::{self, is_plain};
use crate::trace::Kept;
use crate::{Document, Options, Result, Rule, Symbol};
use std::borrow::Cow;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The words of a document, which get their nodes together.
pub(super) struct Written {
    /// The rules from which the nodes are to come. Without them, they come from the arrays.
    document: Mutex<Option<Arc<Document>>>,
    /// Whether those rules are to be read in the group, and not as traces.
    pub(super) cancels: bool,
    /// The letters of each word, if the words are plain.
    pub(super) arrays: Option<Vec<Vec<Symbol>>>,
    pub(super) traces: OnceLock<Kept>,
    /// The products of arrays that have used these words, or have led to them.
    pub(super) products: AtomicUsize,
}

impl Written {
    pub(super) fn of_rules(document: Document) -> Self {
        Self { document: Some(Arc::new(document)).into(), arrays: None, ..Self::of_arrays(vec![]) }
    }

    pub(super) fn of_arrays(arrays: Vec<Vec<Symbol>>) -> Self {
        let (document, traces, products) = Default::default();
        Self { document, cancels: true, arrays: Some(arrays), traces, products }
    }

    /// The words as arrays, reduced if letters `cancel`. A document that is not plain is given back.
    pub(super) fn if_plain<'a>(
        document: Cow<'a, Document>,
        cancels: bool,
        options: &Options,
    ) -> Result<std::result::Result<Self, Cow<'a, Document>>> {
        if !is_plain(&document, options) {
            return Ok(Err(document));
        }
        plain::check(document.size(), options)?;
        let group = document.group().clone();
        let array = |letters: Cow<[Symbol]>| {
            plain::check(letters.len(), options)?;
            if !cancels {
                return Ok(letters.into_owned());
            }
            let word = plain::reduced(&group, letters.iter().copied());
            drop(letters);
            // Parts that commute are kept apart, as they are in nodes.
            let parts = (!group.is_free()).then(|| plain::factors(&group, &word));
            Ok(parts.filter(|parts| parts.len() > 1).map(|parts| parts.concat()).unwrap_or(word))
        };
        // Words that share a rule share its nodes, which their arrays would not tell.
        let is_shared = document.grammar().rules().any(|rule| matches!(rule, Rule::Product(_)));
        let (arrays, document) = match document {
            Cow::Owned(document) if !is_shared => {
                let (grammar, words) = document.into_parts();
                let arrays = words.into_iter().map(|word| array(grammar.spelled(word.symbols)));
                (arrays.collect::<Result<_>>()?, None)
            }
            document => {
                let words = document.words().iter();
                let arrays = words.map(|word| array(document.grammar().spelled(&word.symbols)));
                (arrays.collect::<Result<_>>()?, is_shared.then(|| Arc::new(document.into_owned())))
            }
        };
        Ok(Ok(Self { document: document.into(), cancels, ..Self::of_arrays(arrays) }))
    }

    /// The rules, if the words are yet to get their nodes from them.
    #[inline]
    pub(super) fn document(&self) -> Option<Arc<Document>> {
        self.document.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn set_traces(&self, traces: Kept) {
        self.traces.get_or_init(|| traces);
        self.document.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}
