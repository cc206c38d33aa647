//! The trace monoid on compressed words: letters commute as the graph says, and nothing cancels.
//!
//! A [`Store`] owns an [`Arena`], and lends it out for one piece of work at a time. Within that
//! work a trace is a [`Trace`]. What is to outlast it becomes a [`Kept`].

mod arena;
mod fingerprint;
mod guaranteed;
mod kept;
mod listing;
mod measure;
mod node_values;
mod powers;
mod prefix;
mod spelling;
mod store;
mod switching;
mod tables;
mod upkeep;

pub(crate) use crate::kernel::{Infimum, Shape, Trace};
pub(crate) use arena::Arena;
pub(crate) use kept::Kept;
pub(crate) use node_values::{Parts, by_node, by_trace};
pub(crate) use store::Store;
pub(crate) use tables::NodeValues;
