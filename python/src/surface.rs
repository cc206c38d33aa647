//! The methods of `Surface`.

use crate::classes::{Element, Map, MappingClass, Surface};
use crate::errors::exception;
use crate::limits::{self, Given, Limit};
use crate::notation::Notation;
use crate::numbers::{Integer, items};
use crate::sharing::hash_of;
use crate::words::foreign;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple, PyType};

impl Surface {
    fn parse(py: Python<'_>, text: &str, limits: Given) -> PyResult<Self> {
        let named = raag_slp::Surface::parse(text).map_err(|error| exception(&error))?;
        Self::shared(py, named.topology(), limits)
    }
}

#[pymethods]
impl Surface {
    #[new]
    #[pyo3(signature = (source, *, max_nodes=None, max_work=None, max_reads=None, max_passes=None, max_words=None))]
    fn new(
        py: Python<'_>,
        source: &str,
        max_nodes: Option<Limit>,
        max_work: Option<Limit>,
        max_reads: Option<Limit>,
        max_passes: Option<Limit>,
        max_words: Option<Limit>,
    ) -> PyResult<Self> {
        Self::parse(
            py,
            source,
            limits::given([max_nodes, max_work, max_reads, max_passes, max_words]),
        )
    }

    /// "braid", "bordered", "punctured" or "closed".
    #[getter]
    fn kind(&self) -> &'static str {
        self.value.kind().name()
    }

    /// The number of strands, or the genus.
    #[getter]
    fn size(&self) -> usize {
        self.value.size()
    }

    /// The number of punctures. A braid has one for each strand.
    #[getter]
    fn punctures(&self) -> usize {
        self.value.topology().punctures()
    }

    /// The crossings s1, s2..., or the twists a1... b1... c1... p2... s1..., in the order of `names`.
    #[getter]
    fn generators<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let this = slf.get();
        let classes = this.group.get().slow(slf.py(), || this.value.generators())?;
        PyTuple::new(slf.py(), classes.into_iter().map(|class| MappingClass::new(slf, class)))
    }

    /// The generators' names.
    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.value.generator_names())
    }

    /// The trivial class.
    #[getter]
    fn identity(slf: &Bound<'_, Self>) -> PyResult<MappingClass> {
        let this = slf.get();
        Ok(MappingClass::new(slf, this.group.get().quick(slf.py(), || Ok(this.value.identity()))?))
    }

    /// The loop round the boundary, in the free group.
    #[getter]
    fn boundary_word(&self, py: Python<'_>) -> PyResult<Element> {
        let word = self.group.get().quick(py, || self.value.boundary_word())?;
        Ok(Element::new(self.group.bind(py), word))
    }

    /// The braid or mapping class that `source` stands for.
    ///
    /// It is a program such as "s1 s2^-1" or "a1 B2", a list of signed crossings from 1, a braid of
    /// Sage, or the Map by which the class acts. The keywords are the tools' flags of those names.
    #[pyo3(signature = (source, *, left_first=false, right_first=false, left_conjugation=false, from_zero=false, lists=false, letters=false, one_product=false))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn __call__(
        slf: &Bound<'_, Self>,
        source: &Bound<'_, PyAny>,
        left_first: bool,
        right_first: bool,
        left_conjugation: bool,
        from_zero: bool,
        lists: bool,
        letters: bool,
        one_product: bool,
    ) -> PyResult<MappingClass> {
        let (py, surface, group) = (slf.py(), &slf.get().value, slf.get().group.get());
        let class = if let Ok(text) = source.cast::<PyString>() {
            let notation = Notation {
                left_first,
                left_conjugation,
                from_zero,
                lists,
                letters,
                right_first,
                one_product,
                complement: false,
            };
            let text = (text.to_str()?, "class");
            let program = notation.program(py, text, |read| read.with_surface(surface))?;
            group.slow(py, || surface.class_from_program(&program))?
        } else if let Ok(map) = source.cast::<Map>() {
            let map = &map.get().value;
            group.slow(py, || surface.class_from_map(map))?
        } else if let Ok(class) = source.cast::<MappingClass>() {
            let class = &class.get().value;
            group.slow(py, || surface.identity().compose(class))?
        } else {
            let mut crossings =
                items(&foreign(py, "crossings_of")?.call1((slf, source))?, |item| {
                    i64::try_from(item.extract::<Integer>()?.0)
                        .map_err(|_| PyValueError::new_err("there is no crossing so large"))
                })?;
            if left_first {
                crossings.reverse();
            }
            group.slow(py, || surface.braid(&crossings))?
        };
        Ok(MappingClass::new(slf, class))
    }

    fn __contains__(&self, value: &Bound<'_, PyAny>) -> bool {
        value.cast::<MappingClass>().is_ok_and(|class| *class.get().value.surface() == *self.value)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.equals(other)
    }

    fn __hash__(&self) -> u64 {
        hash_of(&self.value)
    }

    fn __repr__(&self) -> String {
        format!("Surface('{}')", self.value)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String, Given))> {
        let state = (self.value.to_string(), self.group.get().limits);
        Ok((py.get_type::<Self>().getattr("_unpickle")?, state))
    }

    #[classmethod]
    fn _unpickle(
        class: &Bound<'_, PyType>,
        name: &str,
        limits: Vec<Option<u64>>,
    ) -> PyResult<Self> {
        Self::parse(class.py(), name, limits::unpickled(&limits))
    }
}
