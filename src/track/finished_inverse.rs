//! The inverse of the map on the finished subgraph, whose components it permutes.

use super::cycles::{Cycles, labelled};
use super::editor::Editor;
use super::graph::Vertex;
use super::representative::Representative;
use crate::Result;
use crate::element::reduce::product_of;
use crate::morphism::homomorphism::Homomorphism;
use crate::morphism::inverse::{expect_inverse, inverse_images};
use crate::trace::{Kept, Trace};

/// For each finished edge outside a spanning forest, the loop that goes to its own up to paths in the
/// forest. The other edges have the empty word. Then, for each vertex, its path in the forest.
pub(super) fn finished_inverse(track: &mut Representative) -> Result<[Kept; 2]> {
    let (graph, finished) = (&track.graph, track.graph.finished());
    // With the forest contracted, the map is an automorphism of the free group on the other edges.
    let [images, loops, paths] = track.store.work(|arena| {
        let Cycles { paths, bases, .. } =
            Cycles::of(arena, graph.room(), &labelled(graph, &finished))?;
        let (mut images, mut loops) = (arena.generators(), vec![Trace::EMPTY; graph.levels.len()]);
        let (mut contracted, basis) = (loops.clone(), bases.concat());
        basis.iter().for_each(|&(place, _)| contracted[finished[place]] = images[finished[place]]);
        let mut contraction = Homomorphism::new(contracted);
        let mut map = vec![Trace::EMPTY; loops.len()];
        for &edge in &finished {
            map[edge] = contraction.of(arena, arena.load(&track.words, edge))?;
        }
        let mut map = Homomorphism::new(map);
        for (place, word) in basis {
            (images[finished[place]], loops[finished[place]]) = (map.of(arena, word)?, word);
        }
        Ok([images, loops, paths].map(|words| arena.keep(&words)))
    })?;
    let inverse = expect_inverse(inverse_images(&mut track.store, &images)?)?;
    track.store.work(|arena| {
        let (mut lift, mut preimages) =
            (Homomorphism::new(arena.load_all(&loops)), arena.load_all(&loops));
        for (edge, word) in preimages.iter_mut().enumerate().filter(|(_, word)| !word.is_empty()) {
            *word = lift.of(arena, arena.load(&inverse, edge))?;
        }
        Ok([arena.keep(&preimages), paths])
    })
}

pub(super) struct FinishedInverse {
    preimages: Homomorphism,
    paths: Vec<Trace>,
}

impl FinishedInverse {
    pub(super) fn load(editor: &Editor, [preimages, paths]: &[Kept; 2]) -> Self {
        let preimages = Homomorphism::new(editor.arena.load_all(preimages));
        Self { preimages, paths: editor.arena.load_all(paths) }
    }

    /// The path between two vertices of one component that has this image.
    pub(super) fn preimage(
        &mut self,
        editor: &mut Editor,
        ends: [Vertex; 2],
        image: Trace,
    ) -> Result<Trace> {
        let [from, to] = ends.map(|end| self.paths[end]);
        let closed = [editor.image_of(from)?, image, editor.image_of(to)?.inverse()];
        let closed = product_of(editor.arena, &closed)?;
        let closed = self.preimages.of(editor.arena, closed)?;
        product_of(editor.arena, &[from.inverse(), closed, to])
    }
}
