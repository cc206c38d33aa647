//! The methods of `Map` and `MappingClass`, most of which are the same.

use crate::classes::{Element, Map, MappingClass, Subgroup};
use crate::errors::exception;
use crate::growth::Growth;
use crate::limits::Limit;
use crate::numbers::{Integer, exponent_of, items};
use crate::words;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use raag_slp::limits::DEFAULT_MAX_CROSSINGS;
use raag_slp::{BigUint, ErrorKind, Relation, Result};

/// The methods that both classes have. The field `home` holds the group or the surface.
macro_rules! methods {
    ($class:ident, $home:ident) => {
        impl $class {
            fn slow<T: Send>(
                &self,
                py: Python<'_>,
                job: impl FnOnce(&raag_slp::$class) -> Result<T> + Send,
            ) -> PyResult<T> {
                self.free().get().slow(py, || job(&self.value))
            }
        }

        #[pymethods]
        impl $class {
            fn __mul__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
                Ok(Self::new(self.$home.bind(py), self.quick(py, |f| f.compose(&other.value))?))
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
                Ok(Self::new(self.$home.bind(py), self.slow(py, |f| f.pow(exponent))?))
            }

            fn __invert__(&self, py: Python<'_>) -> PyResult<Self> {
                self.inverse(py)
            }

            fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
                Ok(self.$home.get().equals(other.$home.get())
                    && self.quick(py, |f| f.equals(&other.value))?)
            }

            /// The inverse.
            ///
            /// Raises ValueError with the cause if a map is no automorphism, and LimitError past the
            /// limit `max_reads`.
            fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
                Ok(Self::new(self.$home.bind(py), self.slow(py, raag_slp::$class::inverse)?))
            }

            /// How fast its powers stretch words.
            fn growth(&self, py: Python<'_>) -> PyResult<Growth> {
                self.slow(py, raag_slp::$class::growth).map(Growth)
            }

            /// Of a map, "periodic" in Out, "fully-irreducible" or "not-fully-irreducible". Of a class,
            /// "periodic", "pseudo-anosov" or "reducible", modulo the twist about the boundary.
            fn classify(&self, py: Python<'_>) -> PyResult<String> {
                self.slow(py, |f| Ok(f.classify()?.to_string()))
            }

            /// What `aut-type --details` prints, as a dict.
            fn details<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
                let object = self.slow(py, |f| Ok(f.details()?.to_json()))?;
                py.import("json")?.call_method1("loads", (object,))
            }

            /// For each of a list, the place of the first that is equal to it, or `conjugate` to it.
            ///
            /// `outer` is as for `outer_equals`. It takes about linear time. One that meets a limit has
            /// its LimitError in the place of a number.
            #[classmethod]
            #[pyo3(signature = (maps, *, conjugate=false, outer=false))]
            fn classes<'py>(
                _class: &Bound<'py, pyo3::types::PyType>,
                maps: &Bound<'py, PyAny>,
                conjugate: bool,
                outer: bool,
            ) -> PyResult<Vec<Bound<'py, PyAny>>> {
                let (py, all) = (maps.py(), items(maps, |item| Ok(item.cast::<Self>()?.clone()))?);
                let Some(first) = all.first().map(Bound::get) else { return Ok(Vec::new()) };
                if !all.iter().all(|other| first.$home.get().equals(other.get().$home.get())) {
                    return Err(PyValueError::new_err(concat!(
                        "they must all have one ",
                        stringify!($home)
                    )));
                }
                let values = Vec::from_iter(all.iter().map(|map| map.get().value.clone()));
                let relation = if conjugate { Relation::Conjugate } else { Relation::Equal };
                let firsts =
                    first.slow(py, |_| Ok(raag_slp::$class::classes(&values, relation, outer)))?;
                let entry = |first: Result<usize>| match first {
                    Ok(place) => place.into_bound_py_any(py),
                    Err(error) if error.kind() == ErrorKind::Limit => {
                        exception(&error).into_bound_py_any(py)
                    }
                    Err(error) => Err(exception(&error)),
                };
                firsts.into_iter().map(entry).collect()
            }

            /// Whether it is the identity.
            fn is_identity(&self, py: Python<'_>) -> PyResult<bool> {
                self.quick(py, raag_slp::$class::is_identity)
            }

            /// Whether two maps are equal in Out, or two classes modulo the twist about the boundary.
            fn outer_equals(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
                self.slow(py, |f| Ok(f.compare(&other.value, true)?.is_yes()))
            }

            /// The least positive power that is the identity, or None if the order is infinite.
            fn order(&self, py: Python<'_>) -> PyResult<Option<Integer>> {
                Ok(self.slow(py, raag_slp::$class::order)?.map(|n| BigUint::from(n).into()))
            }

            /// The same in the sense of `outer_equals`.
            fn outer_order(&self, py: Python<'_>) -> PyResult<Option<Integer>> {
                Ok(self.slow(py, raag_slp::$class::outer_order)?.map(|n| BigUint::from(n).into()))
            }
        }
    };
}

methods!(Map, group);
methods!(MappingClass, surface);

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
        let word = words::word(group, word)?;
        Element::new(group, self.quick(py, |f| f.apply(&word))?).into_bound_py_any(py)
    }

    /// The image of each generator, in order.
    #[getter]
    fn images<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, Element::all(self.group.bind(py), self.quick(py, raag_slp::Map::images)?))
    }

    /// The matrix on the abelianisation: a row of `Element.exponent_sums` for each image.
    fn exponent_sums(&self, py: Python<'_>) -> PyResult<Vec<Vec<Integer>>> {
        let rows = self.slow(py, raag_slp::Map::exponent_sums)?;
        Ok(rows.into_iter().map(|row| row.into_iter().map(Integer).collect()).collect())
    }

    /// What `aut-type --witness` writes: a basis of a proper free factor that a power keeps up to
    /// conjugacy. None unless `classify` gives "not-fully-irreducible".
    fn periodic_factor(&self, py: Python<'_>) -> PyResult<Option<Vec<Element>>> {
        let basis = self.slow(py, |f| Ok(f.classify()?.witness().map(<[_]>::to_vec)))?;
        Ok(basis.map(|basis| Element::all(self.group.bind(py), basis)))
    }

    /// The index list of a fully irreducible map, and whether it is atoroidal. None for any other map.
    fn indices(&self, py: Python<'_>) -> PyResult<Option<(Vec<usize>, bool)>> {
        self.slow(py, |f| Ok(f.indices()?.map(|found| (found.list, found.is_atoroidal))))
    }

    /// Whether it has an inverse. That costs as much as finding it.
    fn is_automorphism(&self, py: Python<'_>) -> PyResult<bool> {
        self.slow(py, raag_slp::Map::is_automorphism)
    }

    /// An h for which it equals h * other / h in Out of a free group, or None if there is none.
    ///
    /// Raises LimitError if that is left open, as it may be for maps that are not fully irreducible.
    fn conjugator(&self, py: Python<'_>, other: &Self) -> PyResult<Option<Self>> {
        let h = self.slow(py, |f| f.conjugator(&other.value))?.yes();
        Ok(h.map(|h| Self::new(self.group.bind(py), h)))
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

    /// An x with self(g) == x * other(g) * x**-1 for every g, or None if there is none.
    fn outer_conjugator(&self, py: Python<'_>, other: &Self) -> PyResult<Option<Element>> {
        let x = self.slow(py, |f| f.outer_conjugator(&other.value))?.yes();
        Ok(x.map(|x| Element::new(self.group.bind(py), x)))
    }
}

#[pymethods]
impl MappingClass {
    /// Its action on the free group. Without a boundary, equal classes can have unequal actions.
    #[getter]
    fn action(&self, py: Python<'_>) -> Map {
        Map::new(self.free().bind(py), self.value.action().clone())
    }

    /// What `aut-type --witness` writes: a word for each curve of the canonical reduction system.
    /// There are none unless the class is reducible.
    fn reduction_system(&self, py: Python<'_>) -> PyResult<Vec<Element>> {
        let curves = self.slow(py, |f| Ok(f.classify()?.witness().unwrap_or_default().to_vec()))?;
        Ok(Element::all(self.free().bind(py), curves))
    }

    /// An h for which it equals h * other / h, or None if there is none. With `outer` that is modulo the
    /// twist about the boundary.
    #[pyo3(signature = (other, *, outer=false))]
    fn conjugator(&self, py: Python<'_>, other: &Self, outer: bool) -> PyResult<Option<Self>> {
        let h = self.slow(py, |f| f.conjugator(&other.value, outer))?.yes();
        Ok(h.map(|h| Self::new(self.surface.bind(py), h)))
    }

    /// The fractional Dehn twist coefficient, as a Fraction, on a surface with a boundary.
    fn fractional_twist<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (turns, parts) = self.slow(py, raag_slp::MappingClass::fractional_twist)?;
        py.import("fractions")?.call_method1("Fraction", (Integer(turns), parts))
    }

    /// A braid's crossings, from 1 and signed, as SnapPy and Sage take them. A product of crossings
    /// is given as it was written. Raises LimitError past `limit`.
    #[pyo3(signature = (*, limit=Limit(DEFAULT_MAX_CROSSINGS)))]
    fn crossings(&self, py: Python<'_>, limit: Limit) -> PyResult<Vec<i64>> {
        self.slow(py, |braid| braid.crossings(limit.0))
    }

    /// The braid in Sage's BraidGroup. Raises LimitError past `limit` crossings.
    #[pyo3(signature = (*, limit=Limit(DEFAULT_MAX_CROSSINGS)))]
    fn to_sage<'py>(&self, py: Python<'py>, limit: Limit) -> PyResult<Bound<'py, PyAny>> {
        let crossings = self.crossings(py, limit)?;
        let groups = py.import("sage.groups.braid")?;
        groups.call_method1("BraidGroup", (self.value.surface().size(),))?.call1((crossings,))
    }

    /// -1, 0 or 1: how a braid compares with the trivial one in Dehornoy's order.
    fn dehornoy_sign(&self, py: Python<'_>) -> PyResult<i8> {
        Ok(self.slow(py, raag_slp::MappingClass::dehornoy_sign)? as i8)
    }

    /// Whether it is trivial modulo the twist about the boundary: for a braid, the full twist.
    fn is_outer_identity(&self, py: Python<'_>) -> PyResult<bool> {
        self.slow(py, raag_slp::MappingClass::is_outer_identity)
    }
}
