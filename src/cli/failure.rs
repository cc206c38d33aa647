//! Why a tool stops without an answer: its message, and its exit code.

use crate::{Error, ErrorKind, Remedy};
use std::io;

/// The exit code when the answer for some document is no.
pub(super) const NO: i32 = 1;
/// The exit code for bad usage or input.
pub(super) const INVALID: i32 = 2;
/// The exit code when a stated limit is reached.
pub(super) const LIMIT: i32 = 3;
/// The exit code when an answer fails its own check.
const FAULT: i32 = 4;

/// The result of a step of a tool. A failure's context is the place where it happened, and an
/// [`Error`] of the kind [`ErrorKind::Limit`] is the only way to the exit code [`LIMIT`].
pub type Outcome<T = ()> = anyhow::Result<T>;

pub(super) fn exit_code(failure: &anyhow::Error) -> i32 {
    match failure.downcast_ref().map(Error::kind) {
        Some(ErrorKind::Limit) => LIMIT,
        Some(ErrorKind::Fault) => FAULT,
        _ => INVALID,
    }
}

/// The error, if it is that of one row of a table.
pub(super) fn of_row(failure: &anyhow::Error) -> Option<&Error> {
    failure.downcast_ref().filter(|error: &&Error| error.is_of_row())
}

/// The places and then the cause, with any remedy in terms of flags.
pub(super) fn message(failure: &anyhow::Error) -> String {
    let mut message = format!("{failure:#}");
    if let Some(remedy) = failure.downcast_ref().and_then(Error::remedy) {
        let first_line_end = message.find('\n').unwrap_or(message.len());
        message.insert_str(first_line_end, advice(remedy));
    }
    if failure.is::<io::Error>() {
        message.truncate(message.rfind(" (os error").unwrap_or(message.len()));
    }
    message
}

/// What continues the first line of a message.
fn advice(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::MaxNodes => "; --max-nodes raises it",
        Remedy::MaxWork => "; --max-work raises it",
        Remedy::MaxReads => "; --max-reads raises it",
        Remedy::MaxPasses => "; --max-passes raises it",
        Remedy::MaxWords => "; --max-words raises it",
        Remedy::Lists => "; --lists reads it as a list",
        Remedy::LeftFirst => "; --left-first gives GAP's order, and --right-first the other",
        Remedy::FromZero => "; --from-zero counts from 0",
        Remedy::EachLine => "; --each-line reads a map from each line",
        Remedy::EachLineOrOneProduct => {
            "; --one-product multiplies them, and --each-line reads each"
        }
        Remedy::Column => {
            "; --column names the map's, and --column 2- takes all from the second on"
        }
        Remedy::Letters => "; --letters reads the letters of flipper and of knot tables",
        Remedy::MaxSyllables => {
            "; --max-syllables raises it, and slp-uniq drops repeated words at any length"
        }
        Remedy::MaxCrossings => "; --max-crossings raises it",
        Remedy::Group => ", or use -g",
    }
}
