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
}

/// A refusal, with a message for the user.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result` in a hot loop stays small.
#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind: ErrorKind::Invalid, message: message.into() }))
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind: ErrorKind::Limit, message: message.into() }))
    }

    /// Whether the input was bad or a limit was reached.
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
