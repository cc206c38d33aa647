//! The library's one error type.

use std::fmt;

/// The result of anything that can meet bad input or a limit.
pub type Result<T> = std::result::Result<T, Error>;

/// Why no answer was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or does not fit the question.
    Invalid,
    /// A stated limit was reached.
    Limit,
    /// [`Options::interrupted`](crate::Options::interrupted) said to stop.
    Interrupted,
    /// An answer failed the check that comes before it is given. That is a fault in this library,
    /// and not in the input.
    Fault,
}

/// A setting that would let the caller get past a refusal.
///
/// Messages name no flags or arguments. Each front end words the advice in its own terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Raise [`Options::max_nodes`](crate::Options::max_nodes).
    MaxNodes,
    /// Raise [`Options::max_work`](crate::Options::max_work).
    MaxWork,
    /// Raise [`Options::max_reads`](crate::Options::max_reads).
    MaxReads,
    /// Raise [`Options::max_passes`](crate::Options::max_passes).
    MaxPasses,
    /// Raise [`Options::max_words`](crate::Options::max_words).
    MaxWords,
    /// Set [`ReadOptions::with_lists`](crate::format::ReadOptions::with_lists).
    Lists,
    /// Set [`ProgramReader::left_first`](crate::aut::ProgramReader::left_first), or
    /// [`ReadOptions::with_right_first`](crate::format::ReadOptions::with_right_first).
    LeftFirst,
    /// Set [`ReadOptions::with_from_zero`](crate::format::ReadOptions::with_from_zero).
    FromZero,
    /// Set [`ProgramReader::each_line`](crate::aut::ProgramReader::each_line).
    EachLine,
    /// Set that, or [`ReadOptions::with_one_product`](crate::format::ReadOptions::with_one_product).
    EachLineOrOneProduct,
    /// Name the [`Columns`](crate::format::Columns) of a table.
    Column,
    /// Set [`ReadOptions::with_letters`](crate::format::ReadOptions::with_letters).
    Letters,
    /// Raise the limit that was given to [`Element::shortlex`](crate::Element::shortlex).
    MaxSyllables,
    /// Raise the limit that was given to [`MappingClass::crossings`](crate::MappingClass::crossings).
    MaxCrossings,
    /// Give a group to [`ReadOptions::with_group`](crate::format::ReadOptions::with_group).
    Group,
}

/// A refusal, with a message for the user.
///
/// The first line of the message is complete in itself. Any further lines show the input at fault.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result` in a hot loop stays small.
#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    remedy: Option<Remedy>,
    /// If only one row of a table is at fault, its label.
    row: Option<Option<String>>,
}

impl Error {
    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), remedy: None, row: None }))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "the work was interrupted")
    }

    /// The same refusal, as that of one row of a table.
    pub(crate) fn of_row(mut self, label: Option<String>) -> Self {
        self.0.row = (self.0.kind != ErrorKind::Interrupted).then_some(label);
        self
    }

    /// Whether only one row of a table is at fault. A reader goes on after such an error.
    pub fn is_of_row(&self) -> bool {
        self.0.row.is_some()
    }

    /// The label of that row.
    pub fn label(&self) -> Option<&str> {
        self.0.row.as_ref()?.as_deref()
    }

    /// The `answer` failed the check that comes before it is given.
    pub(crate) fn fault(answer: &str) -> Self {
        let message = format!(
            "{answer} failed its check, so no answer is given; that is a fault in raag-slp and not in the input"
        );
        Self::new(ErrorKind::Fault, message)
    }

    /// The same refusal, unless it finds bad input in an `answer` of our own.
    pub(crate) fn into_fault(self, answer: &str) -> Self {
        if self.kind() == ErrorKind::Invalid { Self::fault(answer) } else { self }
    }

    /// A [fault](Self::fault) unless the check of the `answer` `holds`.
    pub(crate) fn fault_unless(holds: bool, answer: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(Self::fault(answer)) }
    }

    /// The same refusal, with `place` (a file, a line) put before its message.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    /// The same refusal, with `text` put after its message.
    pub(crate) fn followed_by(mut self, text: &str) -> Self {
        self.0.message.push_str(text);
        self
    }

    /// The same refusal, with `advice` at the end of its first line.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        let message = &mut self.0.message;
        message.insert_str(message.find('\n').unwrap_or(message.len()), advice);
        self
    }

    /// The same refusal, with a setting that would get past it.
    pub(crate) fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedy = Some(remedy);
        self
    }

    /// The setting that would get past the refusal, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.0.remedy
    }

    /// Why no answer was given.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
