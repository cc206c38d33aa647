//! The graph of a representative. Each edge is a generator of a group, so a path is a word. No two
//! edges commute there, but for some of the loops of a vertex group.
//!
//! A *direction* is an edge or its inverse, seen from the vertex that it leaves.

use crate::group::{Alphabet, GeneratorSet};
use crate::number::partition::Partition;
use crate::{Error, MAX_GENERATORS, Result, Symbol};

pub(super) type Vertex = usize;

/// The edge from a vertex of its own to the base. It is never folded, and its image keeps the
/// conjugator that would be lost when the base moves.
pub(super) const TAIL: usize = 0;

/// Strata are finished from the bottom up. The open edges of greatest depth are *active*. Together
/// with the finished ones they form a subgraph that the map keeps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Level {
    Unused,
    Open(u32),
    /// In the stratum with this number.
    Finished(u32),
}

#[derive(Clone, Hash)]
pub(super) struct Graph {
    ends: Vec<[Vertex; 2]>,
    pub(super) levels: Vec<Level>,
    pub(super) depth: u32,
    pub(super) strata: u32,
}

pub(super) fn directions(edge: usize) -> [Symbol; 2] {
    [Symbol::new(edge), Symbol::new(edge).inverse()]
}

impl Graph {
    /// The tail alone, with room for this many edges. The base is vertex 1.
    pub(super) fn new(room: usize) -> Self {
        let mut graph = Self {
            ends: vec![[0, 1]; room],
            levels: vec![Level::Unused; room],
            depth: 1,
            strata: 0,
        };
        graph.levels[TAIL] = Level::Open(0);
        graph
    }

    /// Makes room for this many edges.
    pub(super) fn widen(&mut self, room: usize) {
        self.ends.resize(room, [0, 1]);
        self.levels.resize(room, Level::Unused);
    }

    /// No edge and no vertex has so high a number.
    pub(super) fn room(&self) -> usize {
        self.levels.len() + 1
    }

    pub(super) fn ends(&self, edge: usize) -> [Vertex; 2] {
        self.ends[edge]
    }

    pub(super) fn origin(&self, direction: Symbol) -> Vertex {
        self.ends[direction.index()][usize::from(direction.is_inverse())]
    }

    pub(super) fn terminus(&self, direction: Symbol) -> Vertex {
        self.origin(direction.inverse())
    }

    pub(super) fn set_origin(&mut self, direction: Symbol, vertex: Vertex) {
        self.ends[direction.index()][usize::from(direction.is_inverse())] = vertex;
    }

    fn those(&self, is_wanted: impl Fn(Level) -> bool) -> Vec<usize> {
        (0..self.levels.len()).filter(|&edge| is_wanted(self.levels[edge])).collect()
    }

    pub(super) fn edges(&self) -> Vec<usize> {
        self.those(|level| level != Level::Unused)
    }

    pub(super) fn at_level(&self, wanted: Level) -> Vec<usize> {
        self.those(|level| level == wanted)
    }

    pub(super) fn active(&self) -> Vec<usize> {
        self.at_level(Level::Open(self.depth))
    }

    pub(super) fn is_active(&self, edge: usize) -> bool {
        self.levels[edge] == Level::Open(self.depth)
    }

    pub(super) fn finished(&self) -> Vec<usize> {
        self.finished_below(self.strata)
    }

    pub(super) fn finished_below(&self, stratum: u32) -> Vec<usize> {
        self.those(|level| matches!(level, Level::Finished(own) if own < stratum))
    }

    /// Makes this stratum and all above it active again, once every stratum is finished.
    pub(super) fn reopen_from(&mut self, stratum: u32) {
        for edge in self.those(|level| matches!(level, Level::Finished(own) if own >= stratum)) {
            self.levels[edge] = Level::Open(1);
        }
        (self.strata, self.depth) = (stratum, 1);
    }

    /// For each vertex, the directions of these edges that leave it.
    pub(super) fn stars(&self, edges: &[usize]) -> Vec<Vec<Symbol>> {
        let mut stars = vec![Vec::new(); self.room()];
        edges.iter().flat_map(|&edge| directions(edge)).for_each(|d| stars[self.origin(d)].push(d));
        stars
    }

    /// For each vertex, whether it is *free*: on no finished edge.
    pub(super) fn free_vertices(&self) -> Vec<bool> {
        let mut is_free = vec![true; self.room()];
        self.finished()
            .into_iter()
            .flat_map(|edge| self.ends[edge])
            .for_each(|v| is_free[v] = false);
        is_free
    }

    /// The active directions at each free vertex that has any.
    pub(super) fn free_stars(&self) -> Vec<Vec<Symbol>> {
        let stars = self.stars(&self.active()).into_iter().zip(self.free_vertices());
        stars.filter(|(star, is_free)| *is_free && !star.is_empty()).map(|(star, _)| star).collect()
    }

    /// An active edge from `origin` to a new vertex.
    pub(super) fn add_edge(&mut self, origin: Vertex) -> Result<Symbol> {
        let Some(edge) = self.levels.iter().position(|&level| level == Level::Unused) else {
            let limit = self.levels.len().min(MAX_GENERATORS);
            return Err(Error::limit(format!(
                "the train track is past the limit of {limit} edges"
            )));
        };
        let mut is_taken = vec![false; self.room()];
        self.edges().into_iter().flat_map(|edge| self.ends[edge]).for_each(|v| is_taken[v] = true);
        let vertex = is_taken.iter().position(|&is_taken| !is_taken);
        self.ends[edge] = [origin, vertex.expect("a connected graph has few vertices")];
        self.levels[edge] = Level::Open(self.depth);
        Ok(Symbol::new(edge))
    }

    /// Whether the edges have no cycle, and no path between two vertices that are not free.
    pub(super) fn is_forest(&self, edges: Alphabet) -> bool {
        let (root, mut trees) = (self.room(), Partition::new(self.room() + 1));
        self.finished().into_iter().flat_map(|edge| self.ends[edge]).for_each(|vertex| {
            trees.union([root, vertex]);
        });
        edges.generators().all(|edge| trees.union(self.ends[edge]))
    }

    /// A direction of the edge that leaves a free vertex for another vertex.
    pub(super) fn contractible(&self, edge: usize) -> Option<Symbol> {
        let is_free = self.free_vertices();
        directions(edge)
            .into_iter()
            .find(|&d| is_free[self.origin(d)] && self.origin(d) != self.terminus(d))
    }

    pub(super) fn finished_set(&self) -> Alphabet {
        Alphabet::of(self.finished())
    }
}
