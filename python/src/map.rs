//! The class `Map`.

use crate::element::Element;
use crate::group::Group;
use crate::numbers::{Integer, exponent_of};
use crate::reading::unpack;
use crate::sharing::KeptHash;
use crate::subgroup::Subgroup;
use crate::writing::{Reduced, pickled, save, shown, whole};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyType};
use raag_slp::Result;

/// An endomorphism of a graph group. `Group.map` makes one.
///
/// `f(w)` is the image of a word. In `f * g` the right factor acts first, and the cost is the size
/// of that factor, so a long product is best built as `f = f * g`. `f / g`, `f ** n`, `~f`, `==` and
/// `hash` are those of the monoid of endomorphisms.
#[pyclass(frozen, module = "raag_slp")]
pub struct Map {
    pub value: raag_slp::Map,
    /// The group that it acts on.
    #[pyo3(get)]
    pub group: Py<Group>,
    hash: KeptHash,
}

impl Map {
    pub fn new(group: &Bound<'_, Group>, value: raag_slp::Map) -> Self {
        Self { value, group: group.clone().unbind(), hash: KeptHash::default() }
    }

    fn quick<T>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&raag_slp::Map) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.group.get().quick(py, || job(&self.value))
    }

    fn slow<T>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&raag_slp::Map) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.group.get().slow(py, || job(&self.value))
    }
}

#[pymethods]
impl Map {
    /// The image of a word, or of a Subgroup.
    fn __call__<'py>(&self, word: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, group) = (word.py(), self.group.bind(word.py()));
        if let Ok(subgroup) = word.cast::<Subgroup>() {
            let subgroup = &subgroup.get().value;
            let image = self.slow(py, |f| f.apply_to_subgroup(subgroup))?;
            return Subgroup::new(group, image).into_bound_py_any(py);
        }
        let word = Group::word(group, word)?;
        Element::new(group, self.quick(py, |f| f.apply(&word))?).into_bound_py_any(py)
    }

    fn __mul__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        Ok(Self::new(self.group.bind(py), self.quick(py, |f| f.compose(&other.value))?))
    }

    fn __truediv__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.__mul__(py, &other.inverse(py)?)
    }

    fn __pow__(
        &self,
        py: Python<'_>,
        exponent: &Bound<'_, PyAny>,
        modulus: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let exponent = exponent_of(exponent, modulus)?;
        Ok(Self::new(self.group.bind(py), self.slow(py, |f| f.pow(exponent))?))
    }

    fn __invert__(&self, py: Python<'_>) -> PyResult<Self> {
        self.inverse(py)
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.group.get().equals(other.group.get())
            && self.quick(py, |f| f.equals(&other.value))?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        self.hash.or(|| self.quick(py, raag_slp::Map::fingerprint))
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        whole(py, self.__repr__(py)?, || self.slow(py, raag_slp::Map::document))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        shown(self.group.bind(py), &self.value)
    }

    /// The image of each generator, in order.
    #[getter]
    fn images<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, Element::all(self.group.bind(py), self.quick(py, |f| Ok(f.images()))?))
    }

    /// The matrix on the abelianisation: a row of `Element.exponent_sums` for each image.
    fn exponent_sums(&self, py: Python<'_>) -> PyResult<Vec<Vec<Integer>>> {
        let rows = self.slow(py, raag_slp::Map::exponent_sums)?;
        Ok(rows.into_iter().map(|row| row.into_iter().map(Integer).collect()).collect())
    }

    /// The inverse.
    ///
    /// Raises ValueError if the map is proved to be no automorphism, and LimitError if the search
    /// gives up. A product of moves needs no search.
    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self::new(self.group.bind(py), self.slow(py, raag_slp::Map::inverse)?))
    }

    /// Whether it fixes everything.
    fn is_identity(&self, py: Python<'_>) -> PyResult<bool> {
        self.quick(py, |f| Ok(f.is_identity()))
    }

    /// Whether it is the identity in Out.
    fn is_inner(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.inner_conjugator(py)?.is_some())
    }

    /// The shortest x for which it takes each g to x * g * x**-1, or None if it is not inner.
    fn inner_conjugator(&self, py: Python<'_>) -> PyResult<Option<Element>> {
        let x = self.quick(py, raag_slp::Map::inner_conjugator)?.yes();
        Ok(x.map(|x| Element::new(self.group.bind(py), x)))
    }

    /// Whether the two are equal in Out.
    fn outer_equals(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.outer_conjugator(py, other)?.is_some())
    }

    /// An x with self(g) == x * other(g) * x**-1 for every g, or None if there is none.
    fn outer_conjugator(&self, py: Python<'_>, other: &Self) -> PyResult<Option<Element>> {
        let x = self.slow(py, |f| f.outer_conjugator(&other.value))?.yes();
        Ok(x.map(|x| Element::new(self.group.bind(py), x)))
    }

    /// The least positive power that is the identity, or None if the order is infinite.
    fn order(&self, py: Python<'_>) -> PyResult<Option<Integer>> {
        Ok(self.slow(py, raag_slp::Map::order)?.map(Integer::from))
    }

    /// The least positive power that is inner, or None if there is none.
    fn outer_order(&self, py: Python<'_>) -> PyResult<Option<Integer>> {
        Ok(self.slow(py, raag_slp::Map::outer_order)?.map(Integer::from))
    }

    /// Write the images to a file that the tools read as a saved map. See `raag_slp.save`.
    #[pyo3(signature = (path, *, format="binary"))]
    fn save(slf: &Bound<'_, Self>, path: &Bound<'_, PyAny>, format: &str) -> PyResult<()> {
        save(slf, path, format)
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let (py, this) = (slf.py(), slf.get());
        let (images, factors) = this.slow(py, |f| Ok((f.document()?, f.packed_factors())))?;
        pickled(slf, this.group.bind(py), &images, Some(&factors))
    }

    #[classmethod]
    pub fn _unpickle(
        _class: &Bound<'_, PyType>,
        group: &Bound<'_, Group>,
        images: &[u8],
        factors: &[u8],
    ) -> PyResult<Self> {
        let (py, this) = (group.py(), group.get());
        let images = unpack(py, &this.graph, images)?;
        Ok(Self::new(group, this.slow(py, || this.context.unpack_map(&images, factors))?))
    }
}
