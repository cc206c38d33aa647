//! The inverse of a map of a free group.
//!
//! The map is onto exactly if its images fold to one loop for each generator. Each loop then spells
//! its generator in the images, and those words are the images under the inverse.

use super::{no_automorphism, reduced};
use crate::morphism::substitution::Substitution;
use crate::quote::abridged;
use crate::subgroup::Folded;
use crate::trace::Store;
use crate::{Document, Options, Result};
use num_traits::One;

/// The reduced inverse.
pub(super) fn inverse(map: &Substitution, limits: &Options) -> Result<Substitution> {
    reduced(&Substitution::of_document(spelled_generators(map, limits)?)?, limits)
}

fn spelled_generators(map: &Substitution, limits: &Options) -> Result<Document> {
    let group = map.document.group();
    let mut store = Store::new(group, limits);
    let images = map.reduced(&mut store)?;
    let folded = Folded::of(&mut store, &images)?;
    let reason = match (folded.rank(), store.work(|arena| folded.index(arena))?) {
        // The edges are numbered in the order of their letters.
        (_, Some(index)) if index.is_one() => return folded.spellings(group),
        (rank, _) if rank < group.rank() => {
            format!("its image has rank {rank}, not {}", group.rank())
        }
        (_, Some(index)) => format!("its image has index {}", abridged(&index.to_string())),
        (_, None) => "it is injective, but its image has infinite index".into(),
    };
    Err(no_automorphism(&reason))
}
