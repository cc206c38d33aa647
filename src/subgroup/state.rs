//! The part of a folding that holds no traces.

use super::free_product::FreeProduct;
use super::graph::{Dart, StallingsGraph, Vertex};
use super::reader::Effort;
use crate::number::rough::RoughLength;
use crate::slp::spelled::{self, Spelled, inverse_if};
use crate::{Grammar, Result};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What outlasts a piece of work.
pub(super) struct FoldState {
    pub(super) graph: StallingsGraph,
    pub(super) grammar: Grammar,
    /// The edges that wait, the shortest first.
    pub(super) queue: BinaryHeap<Reverse<(RoughLength, usize)>>,
    /// For each vertex, the waiting darts that leave it; and for each such dart, its place there.
    pub(super) waiting: Vec<SmallVec<[Dart; 4]>>,
    pub(super) places: Vec<u32>,
    pub(super) unused_vertices: Vec<Vertex>,
    pub(super) unused_edges: Vec<usize>,
    pub(super) effort: Effort,
    /// Whether a loop has folded away, or into a factor. The generators then have a relation that
    /// their free product has not, or some product of them has fallen into a factor.
    pub(super) has_collapsed: bool,
}

impl FoldState {
    pub(super) fn new(product: FreeProduct, generators: usize) -> Self {
        Self {
            graph: StallingsGraph { exits: vec![SmallVec::new()], ..StallingsGraph::new(product) },
            grammar: Grammar::new(generators),
            queue: BinaryHeap::new(),
            waiting: vec![SmallVec::new()],
            places: Vec::new(),
            unused_vertices: Vec::new(),
            unused_edges: Vec::new(),
            effort: Effort::default(),
            has_collapsed: false,
        }
    }

    /// A graph with more loops in its factors would need subgroups of graph groups.
    pub(super) fn is_over(&self) -> bool {
        self.queue.is_empty() || self.has_collapsed && !self.graph.product.is_free()
    }

    pub(super) fn new_vertex(&mut self) -> Vertex {
        self.unused_vertices.pop().unwrap_or_else(|| {
            self.graph.exits.push(SmallVec::new());
            self.waiting.push(SmallVec::new());
            self.waiting.len() as Vertex - 1
        })
    }

    pub(super) fn degree(&self, vertex: Vertex) -> usize {
        self.graph.exits[vertex as usize].len() + self.waiting[vertex as usize].len()
    }

    pub(super) fn add_waiting(&mut self, dart: Dart) {
        let waiting = &mut self.waiting[self.graph.source(dart) as usize];
        self.places[dart.place()] = waiting.len() as u32;
        waiting.push(dart);
    }

    pub(super) fn remove_waiting(&mut self, dart: Dart) {
        let waiting = &mut self.waiting[self.graph.source(dart) as usize];
        let place = self.places[dart.place()];
        waiting.swap_remove(place as usize);
        if let Some(moved) = waiting.get(place as usize) {
            self.places[moved.place()] = place;
        }
    }

    /// Has `dart` leave `vertex`, from which `way` spells the way to its source so far.
    pub(super) fn move_source(&mut self, dart: Dart, vertex: Vertex, way: Spelled) -> Result<()> {
        let spelling = spelled::product(&mut self.grammar, [way, self.graph.spelling(dart)])?;
        self.graph.spellings[dart.index()] = inverse_if(spelling, dart.is_inverse());
        self.graph.sources[dart.place()] = vertex;
        Ok(())
    }
}
