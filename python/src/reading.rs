//! Values from the tools' documents and programs.

use crate::classes::{Curve, Element, Group, Map, MappingClass, Subgroup, Surface};
use crate::errors::{LimitError, exception, only};
use crate::input::stream;
use crate::limits::Given;
use crate::notation::Notation;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use raag_slp::aut::{Program, ProgramReader};
use raag_slp::format::{Column, Columns, DocumentReader, ReadOptions};
use raag_slp::{Document, SurfaceKind};
use std::sync::Arc;

/// The bytes that a word takes on its way to being an element, besides its nodes.
const ROOM_FOR_A_WORD: usize = 256;

/// The group or surface that the caller has given, or else that of the last document.
struct Homes<'py> {
    py: Python<'py>,
    group: Option<Bound<'py, Group>>,
    surface: Option<Bound<'py, Surface>>,
    limits: Given,
    /// Whether the caller has given a `Group`, and so asks for words of that.
    has_group: bool,
}

impl<'py> Homes<'py> {
    fn given(py: Python<'py>, home: Option<&Bound<'py, PyAny>>) -> PyResult<Self> {
        let surface = home.and_then(|home| home.cast::<Surface>().ok()).cloned();
        let group = match (&surface, home) {
            (Some(surface), _) => Some(surface.get().group.bind(py).clone()),
            (None, Some(home)) => Some(home.cast::<Group>()?.clone()),
            (None, None) => None,
        };
        let limits = group.as_ref().map_or([None; 5], |group| group.get().limits);
        Ok(Self { py, has_group: group.is_some() && surface.is_none(), group, surface, limits })
    }

    fn group(&mut self, graph: &Arc<raag_slp::Group>) -> PyResult<Bound<'py, Group>> {
        if let Some(group) = self.group.as_ref().filter(|group| group.get().graph == *graph) {
            return Ok(group.clone());
        }
        let group = Bound::new(self.py, Group::shared(self.py, graph.clone(), self.limits)?)?;
        Ok(self.group.insert(group).clone())
    }

    fn of_document(&mut self, document: &Document, kind: &str) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        let surface = document.surface().map(|named| Surface::shared(py, named, self.limits));
        let surface = surface.map(|surface| Bound::new(py, surface?)).transpose()?;
        let group = match surface.as_ref().filter(|_| !self.has_group) {
            Some(surface) => surface.get().group.bind(py).clone(),
            None => self.group(document.group())?,
        };
        let (this, words) = (group.get(), document.words());
        crate::memory::require(words.len() * ROOM_FOR_A_WORD)?;
        let is_named = |name: &String| words.iter().any(|word| word.name.as_ref() == Some(name));
        let names = this.graph.names();
        let is_map = !words.is_empty() && words.len() == names.len() && names.iter().all(is_named);
        let elements = || this.slow(py, || this.context.words(document.clone()));
        let is_closed = document.surface().is_some_and(|on| on.kind() == SurfaceKind::Closed);
        match kind {
            "Group" => group.into_bound_py_any(py),
            "" if is_map && surface.is_some() => {
                let surface = surface.expect("it was just seen");
                let (home, value) = (surface.get().group.get(), &surface.get().value);
                MappingClass::new(&surface, home.slow(py, || value.class_from_document(document))?)
                    .into_bound_py_any(py)
            }
            "Curve" => {
                let unnamed =
                    || PyValueError::new_err("the word names no surface; pass one as group=");
                let surface = self.surface.clone().or(surface).ok_or_else(unnamed)?;
                let (home, value) = (surface.get().group.get(), &surface.get().value);
                Curve::new(&surface, only(home.slow(py, || value.curves(document))?, "word")?)
                    .into_bound_py_any(py)
            }
            _ if is_closed && !self.has_group => Err(PyValueError::new_err(
                "the words are on a closed surface, whose group is not free; for words of the free \
                 group, pass that as group=",
            )),
            "" if is_map => {
                Map::new(&group, this.slow(py, || this.context.map_from_document(document))?)
                    .into_bound_py_any(py)
            }
            "Subgroup" => {
                Subgroup::new(&group, this.slow(py, || this.context.subgroup_of(document))?)
                    .into_bound_py_any(py)
            }
            _ if kind == "Element" || (kind.is_empty() && words.len() == 1) => {
                Element::new(&group, only(elements()?, "word")?).into_bound_py_any(py)
            }
            _ => Element::all(&group, elements()?).into_bound_py_any(py),
        }
    }

    fn of_program(&mut self, program: &Program, kind: &str) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        let surface = match (&self.surface, program.surface()) {
            (Some(given), _) => Some(given.clone()),
            (None, Some(named)) => Some(Bound::new(py, Surface::shared(py, named, self.limits)?)?),
            (None, None) if kind == "MappingClass" => {
                return Err(PyValueError::new_err("the map names no surface; pass one as group="));
            }
            (None, None) => None,
        };
        let Some(surface) = surface else {
            let group = self.group(program.group())?;
            let this = group.get();
            let map = this.slow(py, || this.context.map_from_program(program))?;
            return Map::new(&group, map).into_bound_py_any(py);
        };
        let this = surface.get();
        let class = this.group.get().slow(py, || this.value.class_from_program(program))?;
        match kind {
            "Map" => Map::new(this.group.bind(py), class.action().clone()).into_bound_py_any(py),
            _ => MappingClass::new(&surface, class).into_bound_py_any(py),
        }
    }
}

/// A label and a value for each document or program of `data`. `kind` is the name of their class,
/// or empty. With a `table`'s columns of maps, labels and groups, a bad row's value is its exception.
#[pyfunction]
pub fn read<'py>(
    py: Python<'py>,
    data: &[u8],
    source: &str,
    kind: &str,
    home: Option<&Bound<'py, PyAny>>,
    notation: Notation,
    table: Option<[Option<String>; 3]>,
) -> PyResult<Vec<(Option<String>, Bound<'py, PyAny>)>> {
    let any_braids = home.is_some_and(|home| home.extract::<&str>().is_ok_and(|g| g == "braid"));
    let mut homes = Homes::given(py, home.filter(|_| !any_braids))?;
    let graph = homes.group.as_ref().map(|group| group.get().graph.clone());
    let surface = homes.surface.as_ref().map(|surface| surface.get().value.clone());
    let placed = |options: ReadOptions| match &surface {
        Some(surface) => options.with_surface(surface),
        None => options.with_group(graph.clone()),
    };
    let wants_maps = matches!(kind, "Map" | "MappingClass")
        || homes.surface.is_some() && kind != "Curve"
        || any_braids
        || table.is_some();
    if wants_maps && !matches!(kind, "" | "Map" | "MappingClass") {
        return Err(PyTypeError::new_err("words lie in a Group, not in a Surface"));
    }
    let mut as_words = None;
    if !wants_maps {
        let data = stream(data)?;
        let documents = notation.read(py, source, |options| {
            DocumentReader::new(data, placed(options).with_subgroup(kind == "Subgroup")).collect()
        });
        match documents {
            Err(error) if kind.is_empty() && error.is_instance_of::<PyValueError>(py) => {
                as_words = Some(error);
            }
            documents => {
                let documents: Vec<Document> = documents?;
                let value = |document| {
                    py.check_signals()?;
                    Ok((None, homes.of_document(document, kind)?))
                };
                return documents.iter().map(value).collect();
            }
        }
    }
    let data = stream(data)?;
    let columns = table.as_ref().map(|given| {
        let [map, label, group] = given.each_ref().map(|name| name.as_deref().map(Column::from));
        Columns { map, label, group }
    });
    let programs: PyResult<Vec<_>> = notation.read(py, source, |options| {
        let reader = ProgramReader::new(data, placed(options)).fewest_strands(any_braids);
        let reader = reader.left_first(notation.left_first).unchecked().with_saved_maps(true);
        let rows = columns.into_iter().fold(reader, ProgramReader::table);
        rows.map(|row| match row {
            Err(error) if !(error.is_of_row() && table.is_some()) => Err(error),
            row => Ok(row),
        })
        .collect()
    });
    let programs = programs.map_err(|as_map| match as_words {
        Some(as_words) if as_map.is_instance_of::<PyValueError>(py) => {
            match [as_words, as_map].map(|error| error.value(py).to_string()) {
                [as_words, as_map] if as_words == as_map => PyValueError::new_err(as_words),
                [as_words, as_map] => {
                    PyValueError::new_err(format!("{as_words}\nNor is it a map: {as_map}"))
                }
            }
        }
        _ => as_map,
    })?;
    let value = |row: &raag_slp::Result<Program>| {
        py.check_signals()?;
        let label =
            row.as_ref().map_or_else(|error| error.label(), Program::label).map(String::from);
        let is_refusal = |error: &PyErr| {
            error.is_instance_of::<PyValueError>(py) || error.is_instance_of::<LimitError>(py)
        };
        match row.as_ref().map_err(exception).and_then(|program| homes.of_program(program, kind)) {
            Err(error) if table.is_some() && is_refusal(&error) => {
                Ok((label, error.into_bound_py_any(py)?))
            }
            value => Ok((label, value?)),
        }
    };
    programs.iter().map(value).collect()
}
