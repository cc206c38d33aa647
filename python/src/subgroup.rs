//! The class `Subgroup`.

use crate::element::Element;
use crate::errors::exception;
use crate::group::Group;
use crate::numbers::Integer;
use crate::reading::unpack;
use crate::sharing::KeptHash;
use crate::work::{self, Release};
use crate::writing::{Reduced, pickled, save, shown, whole};
use pyo3::basic::CompareOp;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyTuple, PyType};
use raag_slp::{Document, Result, Word};

/// A finitely generated subgroup of a free group. `Group.subgroup` makes one.
///
/// `w in H` is membership and `H <= K` is inclusion. `==` and `hash` go by the subgroup, not by its
/// generators.
#[pyclass(frozen, module = "raag_slp")]
pub struct Subgroup {
    pub value: raag_slp::Subgroup,
    /// The free group that it lies in.
    #[pyo3(get)]
    pub group: Py<Group>,
    spelling_group: PyOnceLock<Py<Group>>,
    hash: KeptHash,
}

impl Subgroup {
    pub fn new(group: &Bound<'_, Group>, value: raag_slp::Subgroup) -> Self {
        Self {
            value,
            group: group.clone().unbind(),
            spelling_group: PyOnceLock::new(),
            hash: KeptHash::default(),
        }
    }

    fn ask<T>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&raag_slp::Subgroup) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.group.get().quick(py, || job(&self.value))
    }

    /// The generators, under the names that they have in spellings, if there can be any.
    pub fn document(&self, py: Python<'_>) -> PyResult<Document> {
        self.ask(py, |subgroup| {
            let document = subgroup.context().document(subgroup.generators())?;
            let Ok(spelling) = subgroup.spelling_context() else { return Ok(document) };
            let named = document.words().iter().zip(spelling.group().names());
            let words = named.map(|(word, name)| Word { name: Some(name.clone()), ..word.clone() });
            let words = words.collect();
            document.with_words(words)
        })
    }
}

#[pymethods]
impl Subgroup {
    fn __contains__(&self, py: Python<'_>, word: &Bound<'_, PyAny>) -> PyResult<bool> {
        let word = Group::word(self.group.bind(py), word)?;
        self.ask(py, |subgroup| subgroup.contains(&word))
    }

    fn __richcmp__(&self, py: Python<'_>, other: &Self, comparison: CompareOp) -> PyResult<bool> {
        let (same_group, other) = (self.group.get().equals(other.group.get()), &other.value);
        self.ask(py, |own| {
            let equal = || Ok(same_group && own.equals(other)?);
            Ok(match comparison {
                CompareOp::Eq => equal()?,
                CompareOp::Ne => !equal()?,
                CompareOp::Le => own.is_subgroup_of(other)?,
                CompareOp::Ge => other.is_subgroup_of(own)?,
                CompareOp::Lt => own.is_subgroup_of(other)? && !equal()?,
                CompareOp::Gt => other.is_subgroup_of(own)? && !equal()?,
            })
        })
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        self.hash.or(|| self.ask(py, raag_slp::Subgroup::fingerprint))
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        whole(py, self.__repr__(py)?, || self.document(py))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        shown(self.group.bind(py), &self.value)
    }

    /// The generators that it was made from.
    #[getter]
    fn generators<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, Element::all(self.group.bind(py), self.value.generators().to_vec()))
    }

    /// The size of a free basis.
    #[getter]
    fn rank(&self) -> usize {
        self.value.rank()
    }

    /// The index in the whole group, or None if it is infinite.
    fn index(&self, py: Python<'_>) -> PyResult<Option<Integer>> {
        Ok(self.ask(py, raag_slp::Subgroup::index)?.map(Integer::from))
    }

    /// A free basis.
    fn basis(&self, py: Python<'_>) -> PyResult<Vec<Element>> {
        Ok(Element::all(self.group.bind(py), self.ask(py, raag_slp::Subgroup::basis)?))
    }

    /// The free group that `spell` answers in, with a generator for each of the subgroup's.
    #[getter]
    fn spelling_group(&self, py: Python<'_>) -> PyResult<&Py<Group>> {
        self.spelling_group.get_or_try_init(py, || {
            let context = self.value.spelling_context().map_err(|error| exception(&error))?;
            Py::new(py, Group::around(context, self.group.get().limits))
        })
    }

    /// A member as a word in the subgroup's generators, or None if it is no member.
    ///
    /// `H.spell(w).evaluate(H.generators) == w`.
    fn spell(&self, py: Python<'_>, word: &Bound<'_, PyAny>) -> PyResult<Option<Element>> {
        let (word, free) = (Group::word(self.group.bind(py), word)?, self.spelling_group(py)?);
        let both = self.group.get().place(free.get());
        let spelled = work::run(py, (Some(both), Release::AtOnce), || self.value.spell(&word))?;
        Ok(spelled.yes().map(|word| Element::new(free.bind(py), word)))
    }

    /// Write the generators to a file that the tools read. See `raag_slp.save`.
    #[pyo3(signature = (path, *, format="binary"))]
    fn save(slf: &Bound<'_, Self>, path: &Bound<'_, PyAny>, format: &str) -> PyResult<()> {
        save(slf, path, format)
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let (py, this) = (slf.py(), slf.get());
        pickled(slf, this.group.bind(py), &this.document(py)?, None)
    }

    #[classmethod]
    fn _unpickle(
        _class: &Bound<'_, PyType>,
        group: &Bound<'_, Group>,
        generators: &[u8],
    ) -> PyResult<Self> {
        let (py, this) = (group.py(), group.get());
        let generators = unpack(py, &this.graph, generators)?;
        Ok(Self::new(group, this.slow(py, || this.context.subgroup_of(&generators))?))
    }
}
