//! What the classes hold, and how they run the library. Their methods are in a file each.

use crate::limits::{self, Given};
use crate::lock::Claim;
use crate::sharing::{Homes, hash_of};
use crate::work::{self, Place, apart};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use raag_slp::{Context, Result, Topology};
use std::sync::{Arc, OnceLock};

/// A graph group: named generators, and the pairs of them that commute.
///
/// `source` is one of these:
///
/// - text, as the tools' -g takes it: "free:3", "path:4", "<a,b,c | [a,b]>";
/// - a networkx or Sage graph, whose edges join the generators that commute, or with
///   `complement=True` those that do not;
/// - a free group of SymPy or Sage, or a RightAngledArtinGroup;
/// - a list of names, with the pairs of names that are `commuting`.
///
/// The limits are those of the tools' flags, and count all values of the group together. Groups
/// with the same names, in order, and the same pairs are equal, and their values can be mixed.
#[pyclass(frozen, weakref, module = "raag_slp")]
pub struct Group {
    /// Equal to the context's group, but it knows its own spellings of the generators.
    pub graph: Arc<raag_slp::Group>,
    pub context: Arc<Context>,
    pub limits: Given,
    /// A hash of the graph, under which it is locked.
    pub key: u64,
}

fn key_of(graph: &raag_slp::Group) -> u64 {
    hash_of((graph.names(), graph.edges().collect::<Vec<_>>()))
}

impl Group {
    /// The group in the context that its equals with the same limits use.
    pub fn shared(py: Python<'_>, graph: Arc<raag_slp::Group>, limits: Given) -> PyResult<Self> {
        static CONTEXTS: Homes<Context> = Homes::new();
        let key = key_of(&graph);
        let context = CONTEXTS.get(
            (py, hash_of((key, limits))),
            |context| *context.group() == graph,
            || PyResult::Ok(Context::with_options(graph.clone(), limits::options(limits))),
        )?;
        Ok(Self { graph, context, limits, key })
    }

    /// The group of a context that the library has made.
    pub fn around(context: &Context, limits: Given) -> Self {
        let graph = context.group().clone();
        Self { key: key_of(&graph), graph, context: Arc::new(context.clone()), limits }
    }

    /// The place of work that uses this group and `other`.
    #[inline]
    pub fn place(&self, other: &Self) -> Place<'_> {
        Place { claim: Claim::Groups([self.key, other.key]), context: &self.context }
    }

    /// Work in this group that lets go of the GIL only if it turns out long.
    #[inline]
    pub fn quick<T: Send>(
        &self,
        py: Python<'_>,
        job: impl Fn() -> Result<T> + Sync,
    ) -> PyResult<T> {
        work::quick(py, self.place(self), job)
    }

    /// Work in this group without the GIL.
    pub fn slow<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce() -> Result<T> + Send,
    ) -> PyResult<T> {
        work::slow(py, Some(self.place(self)), job)
    }

    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        self.key == other.key
            && (Arc::ptr_eq(&self.context, &other.context) || self.graph == other.graph)
    }
}

/// An element of a graph group: a reduced word of any length, which stays compressed.
///
/// `u * v`, `u / v`, `u ** n`, `~u`, `==` and `hash` are those of the group, and `<` is the
/// shortlex order. `str` gives text that reads back. A method that takes a word takes anything that
/// the group can be called with.
#[pyclass(frozen, module = "raag_slp")]
pub struct Element {
    pub value: raag_slp::Element,
    /// The group that it belongs to.
    #[pyo3(get)]
    pub group: Py<Group>,
    pub hash: OnceLock<u64>,
}

/// An endomorphism of a graph group. `Group.map` makes one.
///
/// `f(w)` is the image of a word. In `f * g` the right factor acts first, and the cost is the size
/// of that factor, so a long product is best built as `f = f * g`. `f / g`, `f ** n`, `~f`, `==` and
/// `hash` are those of the monoid of endomorphisms. A map works out its images only when they are
/// needed, so the order, type and growth of `h * g**k / h` are known for any k.
#[pyclass(frozen, module = "raag_slp")]
pub struct Map {
    pub value: raag_slp::Map,
    /// The group that it acts on.
    #[pyo3(get)]
    pub group: Py<Group>,
    pub hash: OnceLock<u64>,
}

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
    pub spelling_group: PyOnceLock<Py<Group>>,
    pub hash: OnceLock<u64>,
}

/// A braid or a mapping class. Calling a `Surface` makes one.
///
/// `f * g`, `f / g`, `f ** n`, `~f`, `==` and `hash` are those of the braid group or the mapping
/// class group. In a product the right factor acts first, and the cost is as for a `Map`.
#[pyclass(frozen, module = "raag_slp")]
pub struct MappingClass {
    pub value: raag_slp::MappingClass,
    /// The surface that it lives on.
    #[pyo3(get)]
    pub surface: Py<Surface>,
    pub hash: OnceLock<u64>,
}

/// A simple closed curve on a surface, with no direction. `Surface.curve` makes one.
///
/// `==` and `hash` go by its word, up to conjugacy and inversion. `f(c)` is its image under a class.
#[pyclass(frozen, module = "raag_slp")]
pub struct Curve {
    pub value: raag_slp::Curve,
    /// The surface that it lies on.
    #[pyo3(get)]
    pub surface: Py<Surface>,
    pub hash: OnceLock<u64>,
}

/// A braid group, or the mapping class group of a surface.
///
/// `source` is "braid:N" for N strands, or "bordered:G", "punctured:G" or "closed:G" for genus G
/// with one boundary circle, one puncture or neither. "surface:G,P" has P punctures. The limits are as for a `Group`.
#[pyclass(frozen, weakref, module = "raag_slp")]
pub struct Surface {
    pub value: Arc<raag_slp::Surface>,
    /// The free group that its classes act on.
    #[pyo3(get)]
    pub group: Py<Group>,
}

impl Surface {
    pub fn equals(&self, other: &Self) -> bool {
        self.value == other.value
    }

    /// The surface in the context that its equals with the same limits use.
    pub fn shared(py: Python<'_>, topology: Topology, limits: Given) -> PyResult<Self> {
        static SURFACES: Homes<raag_slp::Surface> = Homes::new();
        let value = SURFACES.get(
            (py, hash_of((topology, limits))),
            |surface| surface.topology() == topology,
            || {
                let options = limits::options(limits);
                apart(py, || raag_slp::Surface::of(topology, options))
            },
        )?;
        Ok(Self { group: Py::new(py, Group::around(value.context(), limits))?, value })
    }
}
