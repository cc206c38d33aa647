//! Finitely generated subgroups of free groups, by Stallings' folding on compressed labels. The
//! same folding tells whether words generate a free product of graph groups.
//!
//! docs/subgroups.md gives the method, and says what is proved of it.

mod circuit;
mod cycles;
mod folded;
mod folding;
mod free_product;
mod graph;
mod long_reading;
mod onto;
mod reader;
mod reading;
mod rose;
mod short_reading;
mod state;
mod syllables;
mod winding;

pub(crate) use circuit::Circuit;
pub(crate) use folded::Folded;
pub(crate) use free_product::FreeProduct;
pub(crate) use onto::{Shortfall, spell_generators};
