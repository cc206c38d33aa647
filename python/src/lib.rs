//! The extension module of the Python package. It converts arguments, answers and errors, and
//! leaves all the mathematics to the library.
//!
//! The doc comments of classes and methods are Python's docstrings. `_native.pyi` has
//! their types.

mod classes;
mod curve;
mod element;
mod errors;
mod group;
mod growth;
mod input;
mod limits;
mod lock;
mod map;
mod memory;
mod notation;
mod numbers;
mod reading;
mod sharing;
mod subgroup;
mod surface;

mod value;
mod words;
mod work;
mod writing;

/// The compiled part of raag_slp. Import its classes from that package.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        classes::{Curve, Element, Group, Map, MappingClass, Subgroup, Surface},
        errors::{FaultError, LimitError},
        growth::Growth,
        reading::read,
        writing::{replace_file, write},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))?;
        crate::lock::guard_forks(module)
    }
}
