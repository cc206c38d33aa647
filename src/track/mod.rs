//! Train tracks for automorphisms of free groups and free products, by Bestvina and Handel's
//! algorithm on compressed paths. docs/growth.md has the method and the proofs.

mod batch;
mod check;
mod classify;
mod cycles;
mod document;
mod editor;
mod finished_inverse;
mod fold;
mod graph;
mod indices;
mod kept_loops;
mod legality;
mod long_slide;
mod nielsen_paths;
mod periodic_points;
mod representative;
mod return_words;
mod search;
mod stretch;
mod taken_turns;
mod weights;

pub(crate) use classify::periodic_factor;
pub(crate) use document::{train_track, with_marking_moved};
pub(crate) use indices::{Singularities, singularities};
pub(crate) use representative::Automorphism;
pub(crate) use stretch::stretching;
