//! The matrices whose greatest spectral radius is the stretch factor, in any graph group.

use super::document::{Strata, document};
use super::graph::Level;
use super::representative::Automorphism;
use super::search::Search;
use crate::morphism::first_returns::{Leaf, leaves};
use crate::number::spectrum::{Expanding, Rows, signed};
use crate::{Document, Options, Result};

pub(crate) struct Stretching {
    /// Each is for a power of the map, and comes with the exponent of that.
    pub(crate) matrices: Vec<(Expanding, u64)>,
    /// That of the whole map, if it was needed.
    pub(crate) track: Option<(Document, Strata)>,
}

pub(crate) fn stretching(limits: &Options, map: Automorphism) -> Result<Stretching> {
    let (mut matrices, mut track) = (Vec::new(), None);
    for (leaf, period) in leaves(map.images, limits)? {
        let found = match leaf {
            Leaf::Centre(matrix) => vec![matrix],
            Leaf::FreeProduct(images) => {
                let map = Automorphism { images: &images, ..map };
                Search::finished(limits, map, 1)?.matrices()?
            }
            Leaf::Whole => {
                let mut search = Search::finished(limits, map, 1)?;
                let found = search.matrices()?;
                track = Some(document(search, map.images.group().rank())?);
                found
            }
        };
        for matrix in &found {
            let blocks = Expanding::blocks(matrix, |words| limits.count_arithmetic(words))?;
            matrices.extend(blocks.into_iter().map(|block| (block, period)));
        }
    }
    Ok(Stretching { matrices, track })
}

impl Search<'_> {
    /// The transition matrix of each stratum but that of the vertex groups.
    fn matrices(&mut self) -> Result<Vec<Rows>> {
        let first = self.track.first_stratum();
        self.read(|editor| {
            let mut matrices = Vec::new();
            for stratum in first..editor.graph.strata {
                let edges = editor.graph.at_level(Level::Finished(stratum));
                let images = editor.arena.document(&editor.images(&edges))?;
                let check = |words| editor.arena.options().count_arithmetic(words);
                matrices.push(signed(&images.checked_counts_of(&edges, check)?));
            }
            Ok(matrices)
        })
    }
}
