//! The library's errors, in Python's terms.

use pyo3::exceptions::{PyException, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use raag_slp::{Error, ErrorKind, Remedy};

pyo3::create_exception!(
    raag_slp,
    LimitError,
    PyException,
    "A stated limit was reached, so there is no answer. Every value is still usable."
);

pyo3::create_exception!(
    raag_slp,
    FaultError,
    PyRuntimeError,
    "An answer failed its own check. That is a fault in raag-slp, and not in the input."
);

pub fn exception(error: &Error) -> PyErr {
    let message = advised(error.to_string(), error.remedy());
    match error.kind() {
        ErrorKind::Limit => LimitError::new_err(message),
        ErrorKind::Fault => FaultError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn out_of_memory() -> PyErr {
    LimitError::new_err("out of memory; `ulimit -v` shows the cap, if one is set")
}

/// The message, with any remedy in terms of arguments at the end of its first line.
pub fn advised(mut message: String, remedy: Option<Remedy>) -> String {
    let advice = match remedy {
        Some(Remedy::MaxNodes) => "; the group's max_nodes= raises it",
        Some(Remedy::MaxWork) => "; the group's max_work= raises it",
        Some(Remedy::MaxReads) => "; the group's max_reads= raises it",
        Some(Remedy::MaxPasses) => "; the group's max_passes= raises it",
        Some(Remedy::MaxWords) => "; the group's max_words= raises it",
        Some(Remedy::Lists) => "; lists=True reads it as a list",
        Some(Remedy::LeftFirst) => {
            "; left_first=True gives GAP's order, and right_first=True the other"
        }
        Some(Remedy::EachLineOrOneProduct) => {
            "; one_product=True multiplies them, and load_table reads each"
        }
        Some(Remedy::Column) => {
            "; column= names the map's, and \"2-\" takes all from the second on"
        }
        Some(Remedy::FromZero) => "; from_zero=True counts from 0",
        Some(Remedy::EachLine) => "; load_table reads each as a map",
        Some(Remedy::Letters) => "; letters=True reads the letters of flipper and of knot tables",
        Some(Remedy::MaxSyllables | Remedy::MaxCrossings) => "; limit= raises it",
        Some(Remedy::Group) => ", or pass group=",
        _ => "",
    };
    message.insert_str(message.find('\n').unwrap_or(message.len()), advice);
    message
}

/// The only item, where the caller asked for one `what`.
pub fn only<T>(items: Vec<T>, what: &str) -> PyResult<T> {
    match <[T; 1]>::try_from(items) {
        Ok([item]) => Ok(item),
        Err(all) => Err(PyValueError::new_err(format!("expected one {what}, found {}", all.len()))),
    }
}
