//! The shared home of values.

use crate::element::reduce::reduce;
use crate::meter::{Options, Stats};
use crate::trace::{Arena, Kept, Store};
use crate::{Document, Error, Group, Result};
use std::fmt;
use std::sync::OnceLock;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A group, and the memory in which its elements and maps live.
///
/// Values in one context share their rules and what has been learnt about them, so the product of
/// two costs a few steps however long they are. A context is a handle, like its values: clones
/// share it, and it lasts as long as any of them. Threads may share one too, and then take turns.
///
/// An error, even at a limit, leaves the context and all its values as they were. The memory of
/// dropped values is reused, and is given back as the work goes on.
#[derive(Clone)]
pub struct Context(Arc<Shared>);

struct Shared {
    group: Arc<Group>,
    options: Options,
    store: Mutex<Store>,
}

impl Context {
    /// A context with the default limits.
    pub fn new(group: Arc<Group>) -> Self {
        Self::with_options(group, Options::default())
    }

    /// A context with these limits. The limit on nodes is on all its values together. Words that are
    /// held letter by letter count only while they are read, at eight letters a node.
    pub fn with_options(group: Arc<Group>, options: Options) -> Self {
        let store = Mutex::new(Store::new(&group, &options));
        Self(Arc::new(Shared { group, options, store }))
    }

    /// A document of these words. If nothing else holds the context, long exponents are moved into
    /// it and not copied.
    pub(super) fn into_kept_document(self, words: &Kept) -> Result<Document> {
        match Arc::try_unwrap(self.0) {
            Ok(shared) => shared
                .store
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner)
                .into_document(words),
            Err(shared) => Self(shared).document_of(words),
        }
    }

    /// The group that its values belong to.
    pub fn group(&self) -> &Arc<Group> {
        &self.0.group
    }

    /// Its limits.
    pub fn options(&self) -> &Options {
        &self.0.options
    }

    /// The work done so far, and the nodes held now.
    pub fn stats(&self) -> Stats {
        self.store().stats()
    }

    /// Gives back at once all the memory that no value needs. Takes time linear in the rest.
    pub fn shrink(&self) {
        self.store().shrink();
    }

    /// Nodes never change, so not even a panic leaves them unsound.
    fn store(&self) -> MutexGuard<'_, Store> {
        self.0.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// One operation of several pieces of work. It may be run again, to get under the limit.
    #[inline]
    pub(super) fn operate<T>(
        &self,
        mut operation: impl FnMut(&mut Store) -> Result<T>,
    ) -> Result<T> {
        if self.options().one_question {
            operation(&mut self.store())
        } else {
            self.store().operate(operation)
        }
    }

    /// The reduced words of a document of this group.
    pub(super) fn reduce(&self, document: &Document) -> Result<Kept> {
        self.check_group(document.group())?;
        self.operate(|store| {
            let words = reduce(store, document)?;
            // The one question may need what the last product has measured.
            if self.options().one_question {
                store.postpone_collection();
            }
            Ok(words)
        })
    }

    /// A document of these words, with no names.
    pub(super) fn document_of(&self, words: &Kept) -> Result<Document> {
        self.work(|arena| arena.document(&arena.load_all(words)))
    }

    /// [`Context::operate`] for one piece of work.
    #[inline]
    pub(super) fn work<T: Send>(&self, job: impl Fn(&mut Arena) -> Result<T> + Sync) -> Result<T> {
        self.operate(|store| store.work(&job))
    }

    /// Whether the two share their memory.
    #[inline]
    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Refuses what comes from another group.
    pub(super) fn check_group(&self, other: &Arc<Group>) -> Result<()> {
        if other == self.group() {
            return Ok(());
        }
        let difference = other.difference_from(self.group());
        Err(Error::invalid(format!("one value belongs to another group: {difference}")))
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Context({})", self.group())
    }
}

/// Two threads may both make the value. They then go on with the same one.
pub(super) fn get_or_try<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
