//! One question of a stream.

use crate::Document;
use crate::aut::Program;
use crate::group::Domain;

/// What a tool answers: a document, a program, or several of them.
pub(super) struct Job<T> {
    pub(super) value: T,
    /// Its number of pairs of symbols, or of moves once it is unrolled.
    pub(super) size: u64,
    pub(super) label: Option<String>,
    pub(super) domain: Domain,
    /// The line of its row, if it comes from a table.
    pub(super) line: Option<usize>,
}

impl<T> Job<T> {
    pub(super) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Job<U> {
        let Self { value, size, label, domain, line } = self;
        Job { value: convert(value), size, label, domain, line }
    }
}

impl From<Document> for Job<Document> {
    fn from(value: Document) -> Self {
        let (size, label) = (value.size() as u64 / 2, value.label().map(String::from));
        Self { size, label, domain: value.domain.clone(), line: None, value }
    }
}

impl From<Program> for Job<Program> {
    fn from(value: Program) -> Self {
        let (size, label) = (value.moves(), value.label.clone());
        Self { size, label, domain: value.domain.clone(), line: value.line, value }
    }
}
