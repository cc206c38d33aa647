//! Subgraphs whose loops the map keeps, though it does not keep their edges.
//!
//! Folds bring such a subgraph out only in the limit. They wind other edges round it again and again,
//! and each lap lowers the eigenvalue a little. Moving the images of its vertices takes one step.

use super::cycles::Cycles;
use super::editor::Editor;
use crate::Result;
use crate::conjugacy::pivot::Pivot;
use crate::element::reduce::product;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::partition::Partition;
use crate::trace::Trace;

impl Editor<'_> {
    /// Looks for a proper subgraph that holds the images of its own loops up to homotopy, and makes the
    /// map keep it. Each try starts from one cycle, the shortest first. Returns whether one was found.
    pub(super) fn bring_out_kept_loops(&mut self) -> Result<bool> {
        let mut active = self.graph.active();
        active.sort_by_key(|&edge| self.arena.rough_length(self.words[edge]));
        let all = self.finished | Alphabet::of(active.iter().copied());
        let (mut trees, mut forest) = (Partition::new(self.graph.room() + 1), self.finished);
        // A path between finished edges counts as a cycle.
        for (vertex, _) in self.graph.free_vertices().iter().enumerate().filter(|pair| !pair.1) {
            trees.union([self.graph.room(), vertex]);
        }
        let mut failed: Vec<Alphabet> = vec![all];
        for edge in active {
            if trees.union(self.graph.ends(edge)) {
                forest.insert(edge);
                continue;
            }
            let cycle = self.without_trees(forest | Alphabet::single(edge));
            let mut edges = cycle;
            while !failed.iter().any(|&known| known.within(edges)) {
                let (crossed, ways) = self.images_of_loops(edges)?;
                if crossed.within(edges) {
                    return self.move_images(&ways, edges).map(|()| true);
                }
                edges = edges | crossed;
            }
            failed.push(cycle);
        }
        Ok(false)
    }

    /// The edges, less those that hang from the others by a free vertex.
    fn without_trees(&self, mut edges: Alphabet) -> Alphabet {
        let is_free = self.graph.free_vertices();
        loop {
            let stars = self.graph.stars(&Vec::from_iter(edges.generators()));
            let leaves =
                stars.iter().zip(&is_free).filter(|(star, free)| **free && star.len() == 1);
            match Alphabet::of(leaves.map(|(star, _)| star[0].index())) {
                Alphabet::NONE => return edges,
                hanging => edges = edges & !hanging,
            }
        }
    }

    /// The least set of edges that holds the images of the loops of each component, once those are
    /// conjugated together. And for each vertex of the `edges`, a path from its image to that set.
    fn images_of_loops(&mut self, edges: Alphabet) -> Result<(Alphabet, Vec<Trace>)> {
        let labelled = |edge: usize| (self.graph.ends(edge), self.words[edge]);
        let labelled = Vec::from_iter(edges.generators().map(labelled));
        let Cycles { mut paths, bases, components } =
            Cycles::of(self.arena, self.graph.room(), &labelled)?;
        let mut crossed = Alphabet::NONE;
        for (basis, vertices) in bases.iter().zip(components) {
            let mut loops = Vec::from_iter(basis.iter().map(|&(_, word)| word));
            loops.sort_by_key(|&word| self.arena.rough_length(word));
            let pivot = Pivot::of(self.arena, &loops)?;
            crossed = crossed | pivot.alphabet(self.arena);
            for vertex in vertices {
                paths[vertex] = product(self.arena, paths[vertex].inverse(), pivot.conjugator)?;
            }
        }
        Ok((crossed, paths))
    }

    /// Moves the image of each vertex along its way, as far as the rest of that lies in the `edges`.
    /// A vertex on a finished edge has its image there already, so it stays.
    fn move_images(&mut self, ways: &[Trace], edges: Alphabet) -> Result<()> {
        let mut shorter = Vec::new();
        for way in ways {
            shorter.push(self.arena.split(way.inverse(), edges)?.1);
        }
        for edge in self.graph.edges() {
            let [from, to] = self.graph.ends(edge).map(|vertex| shorter[vertex]);
            let image = product(self.arena, from, self.words[edge])?;
            self.words[edge] = product(self.arena, image, to.inverse())?;
        }
        Ok(())
    }
}
