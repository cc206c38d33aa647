//! The trace monoid on compressed words: letters commute as the graph says, and nothing cancels.

mod archive;
mod arena;
mod buckets;
mod collect;
mod convert;
mod graph;
mod guaranteed;
mod infimum;
mod lattice;
mod letters;
mod magnitude;
mod measure;
mod memo;
mod prefix;
mod runs;
mod split;

pub(crate) use arena::{Arena, Shape, Trace};
pub(crate) use graph::Graph;
pub(crate) use letters::{Letters, Wide, Widest};
