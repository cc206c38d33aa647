//! The graph that defines a group, and sets of its generators.

mod dependence;
mod domain;
mod graph;
mod sets;
mod topology;

pub(crate) use domain::Domain;
pub use graph::Group;
pub(crate) use graph::{Vertices, check_rank};
pub use sets::MAX_GENERATORS;
pub(crate) use sets::{Alphabet, GeneratorSet, Wide, ones};
pub use topology::{SurfaceKind, Topology};
