//! Values as text and bytes.

use crate::classes::{Curve, Element, Group, Map, MappingClass, Subgroup};
use crate::errors::{LimitError, only};
use crate::numbers::items;
use crate::work::apart;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};
use raag_slp::format::{
    DocumentReader, Format, Language, ReadOptions, write_document, write_statements,
};
use raag_slp::{Document, InPlace};
use std::fmt::{Display, Write};
use std::io;
use std::os::fd::IntoRawFd;
use std::path::PathBuf;
use std::sync::Arc;

/// What `__reduce__` returns: a function, and the arguments from which it makes the value.
pub type Reduced<'py> = (Bound<'py, PyAny>, Bound<'py, PyTuple>);

/// The library's short line for a value of `group`.
pub fn shown(group: &Bound<'_, Group>, value: &(impl Display + Sync)) -> PyResult<String> {
    let mut line = String::new();
    let written = group.get().slow(group.py(), || Ok(write!(line, "{value}")))?;
    written.map(|()| line).map_err(|_| LimitError::new_err("the value is too large to show"))
}

/// Text that reads back: the short `line` if that leaves nothing out, and else the statements of
/// the document, without its group.
pub fn whole(
    py: Python<'_>,
    line: String,
    document: impl FnOnce() -> PyResult<Document>,
) -> PyResult<String> {
    if !line.contains("...") {
        return Ok(line);
    }
    let text = bytes(py, &document()?, "text")?;
    let text = String::from_utf8_lossy(text.as_bytes());
    Ok(text.split_once('\n').map_or("", |(_, statements)| statements.trim_end()).into())
}

pub fn bytes<'py>(
    py: Python<'py>,
    document: &Document,
    format: &str,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut out = Vec::new();
    let written = apart(py, || {
        Ok(Some(match format {
            "binary" => write_document(document, Format::Binary, &mut out),
            "json" => write_document(document, Format::Json, &mut out),
            "text" => write_document(document, Format::Text, &mut out),
            "gap" => write_statements(document, Language::Gap, &mut out),
            "python" => write_statements(document, Language::Python, &mut out),
            _ => return Ok(None),
        }))
    })?;
    let unknown = || PyValueError::new_err("the format is binary, json, text, gap or python");
    written.ok_or_else(unknown)??;
    Ok(PyBytes::new(py, &out))
}

/// The document of a value, or of several elements, in one of the tools' formats.
#[pyfunction]
pub fn write<'py>(value: &Bound<'py, PyAny>, format: &str) -> PyResult<Bound<'py, PyBytes>> {
    let py = value.py();
    let document = if let Ok(map) = value.cast::<Map>() {
        map.get().document(py)?
    } else if let Ok(class) = value.cast::<MappingClass>() {
        class.get().document(py)?
    } else if let Ok(curve) = value.cast::<Curve>() {
        curve.get().document(py)?
    } else if let Ok(subgroup) = value.cast::<Subgroup>() {
        subgroup.get().document(py)?
    } else {
        let elements = match value.cast::<Element>() {
            Ok(element) => vec![element.clone()],
            Err(_) => items(value, |item| Ok(item.cast::<Element>()?.clone()))?,
        };
        let no_group = || PyValueError::new_err("an empty list has no group to write");
        let group = elements.first().ok_or_else(no_group)?.get().group.get();
        let words: Vec<_> = elements.iter().map(|element| element.get().value.clone()).collect();
        group.slow(py, || group.context.document(&words))?
    };
    bytes(py, &document, format)
}

/// Gives a regular file the `data`, as the tools' -o does. For anything else it returns the
/// arguments of `open`, since only Python can run its signal handlers while a write blocks.
#[pyfunction]
pub fn replace_file<'py>(
    py: Python<'py>,
    path: PathBuf,
    data: &[u8],
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let left = py.detach(|| raag_slp::replace_file(&path, data)).map_err(|error| {
        // A failure to make the scratch file keeps only its kind.
        let number = error.raw_os_error().or_else(|| {
            (1..128).rfind(|&number| {
                number != libc::EPERM && io::Error::from_raw_os_error(number).kind() == error.kind()
            })
        });
        PyOSError::new_err((number, error.to_string(), path.clone().into_os_string()))
    })?;
    let arguments = |place| match place {
        // This mode leaves a descriptor at its position, and truncates nothing.
        InPlace::Open(file) => (file.into_raw_fd(), "wb").into_bound_py_any(py),
        InPlace::Unopened => (path.as_os_str(), "ab").into_bound_py_any(py),
    };
    left.map(arguments).transpose()
}

/// The one document of a pickle.
pub fn unpack(
    py: Python<'_>,
    group: Option<&Arc<raag_slp::Group>>,
    bytes: &[u8],
) -> PyResult<Document> {
    let options = ReadOptions::new("pickle").with_group(group.cloned());
    let bytes = crate::input::stream(bytes)?;
    let read = || DocumentReader::new(bytes, options).collect();
    only(apart(py, read)?, "document")
}
