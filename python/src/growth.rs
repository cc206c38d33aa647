//! The class `Growth`.

use crate::errors::LimitError;
use crate::numbers::Integer;
use crate::work::apart;
use crate::writing::{Reduced, bytes, unpack};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};
use raag_slp::BigInt;

/// How fast the powers of an automorphism of a graph group stretch conjugacy classes.
/// `Map.growth` and `MappingClass.growth` make one.
///
/// `==` and `hash` go by the exact stretch factor, not by the track or the polynomial.
#[pyclass(frozen, module = "raag_slp")]
pub struct Growth(pub raag_slp::Growth);

fn decimal(py: Python<'_>, digits: String) -> PyResult<Bound<'_, PyAny>> {
    let too_large =
        |_| LimitError::new_err("a Decimal cannot hold the stretch factor; ask for the entropy");
    py.import("decimal")?.call_method1("Decimal", (digits,)).map_err(too_large)
}

#[pymethods]
impl Growth {
    /// Whether the stretch factor is more than 1.
    fn is_exponential(&self) -> bool {
        self.0.is_exponential()
    }

    /// The stretch factor, or dilatation, as a Decimal with this many significant digits. It is
    /// off by less than one unit in the last place.
    #[pyo3(signature = (digits=15))]
    fn stretch_factor<'py>(&self, py: Python<'py>, digits: usize) -> PyResult<Bound<'py, PyAny>> {
        decimal(py, apart(py, || self.0.stretch_factor(digits))?)
    }

    /// The natural logarithm of the stretch factor, in the same way.
    #[pyo3(signature = (digits=15))]
    fn entropy<'py>(&self, py: Python<'py>, digits: usize) -> PyResult<Bound<'py, PyAny>> {
        decimal(py, apart(py, || self.0.entropy(digits))?)
    }

    /// The coefficients, from the constant one up, of a polynomial whose largest real root is the
    /// stretch factor. It is x - 1, or has no factor x and no cyclotomic factor. It need not be
    /// irreducible.
    fn polynomial(&self, py: Python<'_>) -> PyResult<Vec<Integer>> {
        Ok(apart(py, || self.0.polynomial())?.into_iter().map(Integer).collect())
    }

    /// In a free group, the train track that proves it, as `aut-growth --track` writes it.
    #[pyo3(signature = (*, format="text"))]
    fn track<'py>(&self, py: Python<'py>, format: &str) -> PyResult<Bound<'py, PyBytes>> {
        bytes(py, &apart(py, || self.0.track())?, format)
    }

    fn __eq__(slf: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<bool> {
        slf.py().import("raag_slp._growth")?.call_method1("are_equal", (slf, other))?.extract()
    }

    fn __hash__(slf: &Bound<'_, Self>) -> PyResult<u64> {
        slf.py().import("raag_slp._growth")?.call_method1("fingerprint", (slf,))?.extract()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let (matrices, exponent, track) = apart(py, || self.0.parts())?;
        let rows = |row: &Vec<BigInt>| Vec::from_iter(row.iter().cloned().map(Integer));
        let matrices = Vec::from_iter(matrices.iter().map(|m| Vec::from_iter(m.iter().map(rows))));
        let track = track.map(|track| bytes(py, track, "binary")).transpose()?;
        let parts = (matrices, Integer::from(exponent.clone()), track).into_pyobject(py)?;
        Ok((py.get_type::<Self>().getattr("_unpickle")?, parts))
    }

    #[classmethod]
    fn _unpickle(
        class: &Bound<'_, PyType>,
        matrices: Vec<Vec<Vec<Integer>>>,
        exponent: Integer,
        track: Option<&[u8]>,
    ) -> PyResult<Self> {
        let rows = |row: Vec<Integer>| row.into_iter().map(|entry| entry.0).collect();
        let matrices = matrices.into_iter().map(|m| m.into_iter().map(rows).collect()).collect();
        let track = track.map(|track| unpack(class.py(), None, track)).transpose()?;
        let limits = crate::limits::options(Default::default());
        let exponent = exponent.0.into_parts().1;
        apart(class.py(), || raag_slp::Growth::from_parts(matrices, exponent, track, limits))
            .map(Self)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("<Growth with stretch factor {}>", apart(py, || self.0.stretch_factor(15))?))
    }
}
