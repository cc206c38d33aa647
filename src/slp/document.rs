//! What the tools pass to each other.

use super::{Grammar, Symbol};
use crate::group::{Domain, Topology};
use crate::{Error, Group, Result};
use std::sync::Arc;

/// A string of generators and rules, with an optional name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// What the user calls it.
    pub name: Option<String>,
    /// Its factors, from left to right.
    pub symbols: Vec<Symbol>,
}

/// A group, rules over its generators, words that share those rules, and an optional label.
///
/// It may name a surface, whose loops the generators then are. Its words are loops on that surface,
/// or the images of the generators under a braid or a mapping class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    pub(crate) domain: Domain,
    pub(super) grammar: Grammar,
    pub(super) words: Vec<Word>,
    pub(super) label: Option<String>,
}

impl Document {
    /// A document with no label.
    ///
    /// # Errors
    /// If the grammar's rank is not the group's, or a word uses a symbol that is not defined.
    pub fn new(group: Arc<Group>, grammar: Grammar, words: Vec<Word>) -> Result<Self> {
        if grammar.rank() != group.rank() {
            let (rules, generators) = (grammar.rank(), group.rank());
            return Err(Error::invalid(format!(
                "the rules are over {rules} generators, the group has {generators}"
            )));
        }
        words.iter().try_for_each(|word| grammar.check_defined(&word.symbols))?;
        Ok(Self { domain: Domain::Group(group), grammar, words, label: None })
    }

    /// [`Document::new`], for words with no names.
    pub(crate) fn unnamed(
        group: &Arc<Group>,
        grammar: Grammar,
        words: impl IntoIterator<Item: IntoIterator<Item = Symbol>>,
    ) -> Result<Self> {
        let words =
            words.into_iter().map(|word| Word { name: None, symbols: Vec::from_iter(word) });
        Self::new(group.clone(), grammar, words.collect())
    }

    /// The same words in `domain`, which has the same group.
    pub(crate) fn in_domain(self, domain: &Domain) -> Self {
        debug_assert_eq!(domain.group(), self.group());
        Self { domain: domain.clone(), ..self }
    }

    /// The same words in the free group, with no surface.
    #[must_use]
    pub fn without_surface(self) -> Self {
        Self { domain: Domain::Group(self.group().clone()), ..self }
    }

    /// The kind and size of its surface, if it names one.
    pub fn surface(&self) -> Option<Topology> {
        self.domain.surface()
    }

    /// The same document under another label.
    #[must_use]
    pub fn with_label(self, label: Option<String>) -> Self {
        Self { label, ..self }
    }

    /// The group that the words lie in.
    pub fn group(&self) -> &Arc<Group> {
        self.domain.group()
    }

    /// The rules that the words share.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The words, in order.
    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// The label, which every tool passes on.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// For each generator, the place of its image, if the words are those of a map. They are
    /// matched to generators by name, or by position if none has a name.
    ///
    /// # Errors
    /// Unless there is one word for each generator.
    pub fn image_places(&self) -> Result<Vec<usize>> {
        let (rank, count) = (self.group().rank(), self.words.len());
        if count != rank {
            return Err(Error::invalid(format!(
                "expected one word for each of the {rank} generators, found {count}"
            )));
        }
        if self.words.iter().all(|word| word.name.is_none()) {
            return Ok((0..rank).collect());
        }
        let place = |name: &String| {
            let missing = || {
                Error::invalid(format!(
                    "no word is named after the generator {name}; name all the images or none"
                ))
            };
            self.words.iter().position(|word| word.name.as_ref() == Some(name)).ok_or_else(missing)
        };
        self.group().names().iter().map(place).collect()
    }

    /// For each symbol's index, whether some word passes through it.
    pub(crate) fn used_symbols(&self) -> Vec<bool> {
        self.grammar.reachable(self.words.iter().flat_map(|word| word.symbols.iter().copied()))
    }

    /// For each symbol's index, that of the last rule that the words need and that uses it:
    /// `u32::MAX` if a word uses it, and 0 if nothing does.
    pub(crate) fn last_users(&self) -> Vec<u32> {
        let mut last_users = vec![0; self.grammar.symbol_count()];
        self.words
            .iter()
            .flat_map(|word| &word.symbols)
            .for_each(|symbol| last_users[symbol.index()] = u32::MAX);
        for index in (self.grammar.rank()..last_users.len()).rev() {
            if last_users[index] != 0 {
                for part in self.grammar.parts(index) {
                    last_users[part.index()] = last_users[part.index()].max(index as u32);
                }
            }
        }
        last_users
    }
}
