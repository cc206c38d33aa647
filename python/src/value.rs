//! The methods that every kind of value has: its hash, its text, its file and its pickle.

use crate::classes::{Curve, Element, Group, Map, MappingClass, Subgroup, Surface};
use crate::errors::only;
use crate::writing::{Reduced, bytes, shown, unpack, whole};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyType};
use raag_slp::Result;

/// The field `home` holds a value's group or surface, and `in_group` leads from there to the group.
/// `saved` makes the value of a document again. A further `cache` starts empty.
macro_rules! value {
    ($class:ident $({ $cache:ident })?, $home:ident: $Home:ident $(.$in_group:ident)?, |$this:ident, $words:ident| $saved:expr) => {
        impl $class {
            #[inline]
            pub fn new(home: &Bound<'_, $Home>, value: raag_slp::$class) -> Self {
                let ($home, hash) = (home.clone().unbind(), Default::default());
                Self { value, $home, hash, $($cache: PyOnceLock::new())? }
            }

            pub fn free(&self) -> &Py<Group> {
                &self.$home $(.get().$in_group)?
            }

            /// Work on the value that lets go of the GIL only if it turns out long.
            #[inline]
            pub fn quick<T: Send>(
                &self,
                py: Python<'_>,
                job: impl Fn(&raag_slp::$class) -> Result<T> + Sync,
            ) -> PyResult<T> {
                self.free().get().quick(py, || job(&self.value))
            }

            pub fn document(&self, py: Python<'_>) -> PyResult<raag_slp::Document> {
                self.quick(py, raag_slp::$class::document)
            }
        }

        #[pymethods]
        impl $class {
            // To compute it takes nodes, and a key of a set must still be found when the group has none
            // to spare. So it is kept.
            fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
                let new = || self.quick(py, raag_slp::$class::fingerprint);
                let hash = self.hash.get().copied().map_or_else(new, Ok)?;
                Ok(*self.hash.get_or_init(|| hash))
            }

            fn __str__(&self, py: Python<'_>) -> PyResult<String> {
                whole(py, self.__repr__(py)?, || self.document(py))
            }

            fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
                shown(self.free().bind(py), &self.value)
            }

            /// Write it to a file that the tools read. See `raag_slp.save`.
            #[pyo3(signature = (path, *, format="binary"))]
            fn save(slf: &Bound<'_, Self>, path: &Bound<'_, PyAny>, format: &str) -> PyResult<()> {
                let keywords = [("format", format)].into_py_dict(slf.py())?;
                slf.py().import("raag_slp")?.call_method("save", (slf, path), Some(&keywords)).map(drop)
            }

            fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
                let arguments = (&self.$home, bytes(py, &self.document(py)?, "binary")?);
                Ok((py.get_type::<Self>().getattr("_unpickle")?, arguments.into_pyobject(py)?))
            }

            /// Older pickles of maps also hold the factors that they were made from. The words are enough.
            #[classmethod]
            #[pyo3(signature = (home, words, _factors=None))]
            fn _unpickle(
                _class: &Bound<'_, PyType>,
                home: &Bound<'_, $Home>,
                words: &[u8],
                _factors: Option<&[u8]>,
            ) -> PyResult<Self> {
                let (py, $this) = (home.py(), home.get());
                let group = $this $(.$in_group.get())?;
                let $words = &unpack(py, Some(&group.graph), words)?;
                Ok(Self::new(home, only(group.quick(py, || $saved)?.into(), "word")?))
            }
        }
    };
}

value!(Element, group: Group, |group, word| group.context.elements(word));
value!(Subgroup { spelling_group }, group: Group, |group, words| group.context.subgroup_of(words).map(|h| [h]));
value!(Map, group: Group, |group, images| group.context.map_from_document(images).map(|f| [f]));
value!(Curve, surface: Surface.group, |on, word| on.value.curves(word));
value!(MappingClass, surface: Surface.group, |on, images| on.value.class_from_document(images).map(|f| [f]));

impl Element {
    pub fn all(group: &Bound<'_, Group>, values: Vec<raag_slp::Element>) -> Vec<Self> {
        values.into_iter().map(|value| Self::new(group, value)).collect()
    }
}
