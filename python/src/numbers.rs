//! Integers of any size. They cross as bytes, which takes linear time and has no limit on digits.

use crate::errors::out_of_memory;
use crate::memory;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt};
use raag_slp::{BigInt, BigUint};

/// Anything with `__index__`, such as the integers of Python, Sage, SymPy and NumPy.
pub struct Integer(pub BigInt);

fn signed(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    let keywords = PyDict::new(py);
    keywords.set_item(intern!(py, "signed"), true).map(|()| keywords)
}

impl FromPyObject<'_, '_> for Integer {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let py = object.py();
        match object.extract::<i64>() {
            Ok(small) => return Ok(Self(small.into())),
            Err(error) if error.is_instance_of::<PyOverflowError>(py) => {}
            Err(error) => return Err(error),
        }
        let int = object.call_method0(intern!(py, "__index__"))?;
        let bits: usize = int.call_method0(intern!(py, "bit_length"))?.extract()?;
        // A byte for each bit leaves room for the engine's copies of the number.
        memory::require(bits)?;
        let bytes = int.call_method("to_bytes", (bits / 8 + 1, "little"), Some(&signed(py)?))?;
        Ok(Self(BigInt::from_signed_bytes_le(bytes.cast::<PyBytes>()?.as_bytes())))
    }
}

impl<'py> IntoPyObject<'py> for Integer {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Ok(small) = i64::try_from(&self.0) {
            return Ok(PyInt::new(py, small).into_any());
        }
        let bytes = PyBytes::new(py, &self.0.to_signed_bytes_le());
        py.get_type::<PyInt>().call_method("from_bytes", (bytes, "little"), Some(&signed(py)?))
    }
}

impl From<BigUint> for Integer {
    fn from(number: BigUint) -> Self {
        Self(number.into())
    }
}

/// The arguments of `__pow__`. PyO3 would turn any failure to convert them into a TypeError.
pub fn exponent_of(
    exponent: &Bound<'_, PyAny>,
    modulus: Option<&Bound<'_, PyAny>>,
) -> PyResult<BigInt> {
    match modulus {
        Some(_) => Err(PyTypeError::new_err("a power in a group takes no modulus")),
        None => exponent.extract().map(|Integer(exponent)| exponent),
    }
}

/// The items of any iterable.
pub fn items<'py, T>(
    iterable: &Bound<'py, PyAny>,
    convert: impl Fn(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let (start, mut all) = (memory::held(), Vec::new());
    for item in iterable.try_iter()? {
        if memory::is_exhausted(start) {
            return Err(out_of_memory());
        }
        // Asking costs more than a letter does. A long item, or Python's own code, asks by itself.
        if all.len() % 256 == 255 {
            iterable.py().check_signals()?;
        }
        all.push(convert(&item?)?);
    }
    Ok(all)
}
