//! Graphs in which no two edges leave a vertex by the same syllable.
//!
//! In a free product, the edges that leave a vertex within one factor are its *spokes* there, and
//! a vertex with two is a *hub*. An edge that is one syllable never joins two hubs of its factor.
//! Each factor has one *full* vertex, at which all of it loops and which has no spokes in it. That
//! loop is the edge with the factor's number, and it spells a conjugator.
//!
//! The labels are traces, which die at a collection, so whoever owns a graph keeps them apart.

use super::free_product::FreeProduct;
use crate::slp::spelled::{Spelled, inverse_if};
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};
use num_bigint::BigUint;
use smallvec::SmallVec;

pub(super) type Vertex = u32;

/// The vertex whose closed paths spell the subgroup.
pub(super) const BASE: Vertex = 0;

/// An edge, taken in one of its two directions. The edges are the generators of which paths are words.
pub(super) type Dart = Symbol;

/// A point of a graph.
#[derive(Clone, Copy)]
pub(super) enum Position {
    At(Vertex),
    /// The dart's label is `behind` then `ahead`, and neither is empty.
    Within {
        dart: Dart,
        behind: Trace,
        ahead: Trace,
    },
}

pub(super) struct StallingsGraph {
    pub(super) product: FreeProduct,
    /// For each vertex, the darts that leave it, in the order of the kinds of their first letters.
    pub(super) exits: Vec<SmallVec<[(Symbol, Dart); 4]>>,
    /// For each dart, the vertex that it leaves.
    pub(super) sources: Vec<Vertex>,
    /// For each edge, what crossing it adds to the spelling of a path.
    pub(super) spellings: Vec<Spelled>,
}

impl StallingsGraph {
    /// A graph with no vertices.
    pub(super) fn new(product: FreeProduct) -> Self {
        Self { product, exits: Vec::new(), sources: Vec::new(), spellings: Vec::new() }
    }

    #[inline]
    pub(super) fn source(&self, dart: Dart) -> Vertex {
        self.sources[dart.place()]
    }

    #[inline]
    pub(super) fn target(&self, dart: Dart) -> Vertex {
        self.source(dart.inverse())
    }

    #[inline]
    pub(super) fn spelling(&self, dart: Dart) -> Spelled {
        inverse_if(self.spellings[dart.index()], dart.is_inverse())
    }

    /// A dart that leaves `vertex` by a letter of the same kind as `letter`.
    #[inline]
    pub(super) fn exit(&self, vertex: Vertex, letter: Symbol) -> Option<Dart> {
        let (exits, kind) = (&self.exits[vertex as usize], self.product.kind(letter));
        exits.binary_search_by_key(&kind, |exit| exit.0).ok().map(|place| exits[place].1)
    }

    /// All such darts. There are several only at a hub.
    #[inline]
    pub(super) fn exits_like(&self, vertex: Vertex, letter: Symbol) -> &[(Symbol, Dart)] {
        let (exits, kind) = (&self.exits[vertex as usize], self.product.kind(letter));
        let later = &exits[exits.partition_point(|exit| exit.0 < kind)..];
        &later[..later.iter().take_while(|exit| exit.0 == kind).count()]
    }

    /// The loop of all of `letter`'s factor, if it lies at `vertex`.
    #[inline]
    pub(super) fn full_loop(&self, vertex: Vertex, letter: Symbol) -> Option<Dart> {
        self.product.factor_of(letter).map(Dart::new).filter(|&dart| self.source(dart) == vertex)
    }

    /// The factors that loop at `vertex`.
    pub(super) fn full_factors(&self, vertex: Vertex) -> impl Iterator<Item = usize> {
        (0..self.product.factors().len()).filter(move |&factor| self.sources[2 * factor] == vertex)
    }

    /// No other dart may leave the same vertex by the syllable that `letter` begins.
    pub(super) fn add_exit(&mut self, dart: Dart, letter: Symbol) {
        let (kind, exits) =
            (self.product.kind(letter), &mut self.exits[self.sources[dart.place()] as usize]);
        let place = exits.partition_point(|exit| exit.0 < kind);
        debug_assert!(exits.get(place).is_none_or(|exit| exit.0 != letter), "the graph is folded");
        exits.insert(place, (kind, dart));
    }

    /// The rank of the subgroup, in a free group.
    pub(super) fn rank(&self) -> usize {
        self.exits.iter().map(|exits| exits.len()).sum::<usize>() / 2 + 1 - self.used().count()
    }

    fn used(&self) -> impl Iterator<Item = &[(Symbol, Dart)]> {
        let is_used = |&(vertex, exits): &(_, &[_])| vertex == BASE || !exits.is_empty();
        (0..).zip(self.exits.iter().map(|exits| &exits[..])).filter(is_used).map(|used| used.1)
    }

    /// The index in a free group of this `rank`, if it is finite: then every letter leaves every
    /// point. Two leave a point inside an edge, so only in rank one can a label be longer.
    pub(super) fn index(
        &self,
        arena: &mut Arena,
        labels: &[Trace],
        rank: usize,
    ) -> Result<Option<BigUint>> {
        if self.used().any(|exits| exits.len() < 2 * rank) {
            return Ok(None);
        }
        if rank == 1 {
            return arena.length(labels[self.exits[BASE as usize][0].1.index()]).map(Some);
        }
        let is_letter =
            |exit: &(_, Dart)| arena.rough_length(labels[exit.1.index()]).exact() == Some(1);
        Ok(self.used().flatten().all(is_letter).then(|| self.used().count().into()))
    }

    pub(super) fn remove_exit(&mut self, dart: Dart) {
        let exits = &mut self.exits[self.sources[dart.place()] as usize];
        exits.remove(exits.iter().position(|exit| exit.1 == dart).expect("the dart is an exit"));
    }
}
