//! Braids and mapping classes: how they act on a free group, which maps of that group they are,
//! and when they are trivial. docs/surfaces.md has the formulas and the proofs.

pub(crate) mod boundary;
pub(crate) mod closed;
pub(crate) mod combing;
mod coordinates;
pub(crate) mod curve;
pub(crate) mod dynnikov;
pub(crate) mod model;
pub(crate) mod representation;
pub(crate) mod rotation;
pub(crate) mod saved;
pub(crate) mod simplicity;
pub(crate) mod twist;
