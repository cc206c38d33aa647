//! The inner loops: nodes of traces, the fast path of the infimum, and collection.
//!
//! Only this layer is generic over the size of a node. All else sees a [`Kernel`].

mod alphabets;
mod archive;
mod buckets;
mod collect;
mod compare;
mod concat;
mod handle;
mod machine;
mod memo;
mod nodes;
mod outline;
mod powers;
mod sparse;
mod split;

pub(crate) use handle::{Infimum, Shape, Trace};
pub(crate) use machine::{Kernel, kernel_for};
