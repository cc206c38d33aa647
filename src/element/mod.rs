//! Elements of the group, held as reduced traces. Every trace that goes in or comes out is reduced.

pub(crate) mod canonical;
mod census;
pub(crate) mod centraliser;
pub(crate) mod conjugacy;
mod flanks;
pub(crate) mod inner;
mod orbit;
mod pivot;
mod primitive;
mod pyramid;
pub(crate) mod reduce;
pub(crate) mod refute;
pub(crate) mod root;
mod shifts;
pub(crate) mod shortlex;
mod sightings;
pub(crate) mod tuples;
pub(crate) mod verdict;
mod weighed;
