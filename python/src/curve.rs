//! The methods of `Curve`, and those that make and move one.

use crate::classes::{Curve, Element, MappingClass, Surface};
use crate::numbers::Integer;
use crate::words;
use pyo3::prelude::*;

#[pymethods]
impl Surface {
    /// The curve of a word in `group`. Raises ValueError if the word is trivial or crosses itself.
    fn curve(slf: &Bound<'_, Self>, word: &Bound<'_, PyAny>) -> PyResult<Curve> {
        let (py, Self { value, group }) = (slf.py(), slf.get());
        let word = words::word(group.bind(py), word)?;
        Ok(Curve::new(slf, group.get().quick(py, || value.curve(&word))?))
    }
}

#[pymethods]
impl MappingClass {
    /// The image of a Curve.
    fn __call__(&self, py: Python<'_>, curve: &Curve) -> PyResult<Curve> {
        Ok(Curve::new(self.surface.bind(py), self.quick(py, |f| f.apply_to_curve(&curve.value))?))
    }
}

#[pymethods]
impl Curve {
    /// Its word, cyclically reduced. Equal curves have the same one.
    #[getter]
    fn word(&self, py: Python<'_>) -> PyResult<Element> {
        Ok(Element::new(self.free().bind(py), self.quick(py, raag_slp::Curve::word)?))
    }

    /// The Dehn twist about it. Its powers cost only their digits.
    fn twist(&self, py: Python<'_>) -> PyResult<MappingClass> {
        Ok(MappingClass::new(self.surface.bind(py), self.quick(py, raag_slp::Curve::twist)?))
    }

    /// The geometric intersection number: the fewest points in which the two can meet.
    fn intersection(&self, py: Python<'_>, other: &Self) -> PyResult<Integer> {
        self.quick(py, |curve| curve.intersection(&other.value)).map(Integer::from)
    }

    /// Whether it cuts the surface in two.
    fn is_separating(&self) -> bool {
        self.value.is_separating()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.value == other.value
    }
}
