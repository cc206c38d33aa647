//! Ideal triangulations, curves as integers on their edges, and mapping classes as paths of flips.
//! docs/splitting.md has the definitions.

pub(crate) mod coordinates;
pub(crate) mod crossing;
pub(crate) mod cut;
pub(crate) mod effort;
pub(crate) mod flows;
pub(crate) mod marking;
pub(crate) mod path;
pub(crate) mod shorten;
pub(crate) mod triangulation;
pub(crate) mod words;
