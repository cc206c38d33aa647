//! The folded graph of a subgroup, and what it tells.

use super::circuit::Circuit;
use super::folding::fold;
use super::free_product::FreeProduct;
use super::graph::{BASE, Dart, Position, StallingsGraph, Vertex};
use super::reader::{Effort, GraphReader};
use super::short_reading::GraphReading;
use crate::number::rough::RoughLength;
use crate::slp::spelled::Spelled;
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Document, Grammar, Group, Reason, Result, Symbol, Verdict};
use num_bigint::BigUint;
use rustc_hash::FxHasher;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A subgroup's Stallings graph, with each path through vertices of degree two as one edge.
///
/// Vertices and edges are numbered as a breadth-first search from the base meets them, trying
/// letters in order, and edges point the way that it takes them. So all but the spellings depends
/// on the subgroup alone.
pub(crate) struct Folded {
    /// Each edge spells its own number, so a reading gives its path.
    graph: StallingsGraph,
    labels: Kept,
    /// What each edge spells in the subgroup's generators, unreduced.
    grammar: Grammar,
    spellings: Vec<Spelled>,
}

impl Folded {
    /// Folds the reduced `generators`. Fails if the group is not free.
    pub(crate) fn of(store: &mut Store, generators: &Kept) -> Result<Self> {
        store.group().require_free("subgroups are folded")?;
        let spelled = (generators.len(), 0..generators.len());
        let folding = fold(store, FreeProduct::free(store.group().rank()), generators, spelled)?;
        let (old, old_labels, grammar) = folding.expect("a free group folds to the end");
        let (mut graph, mut darts) = (StallingsGraph::new(old.product.clone()), Vec::new());
        let (mut order, mut numbers) = (vec![BASE], vec![None; old.exits.len()]);
        let mut renamed = vec![None; old.sources.len()];
        numbers[BASE as usize] = Some(BASE);
        while let Some(&vertex) = order.get(graph.exits.len()) {
            let mut exits = SmallVec::new();
            for &(letter, dart) in &old.exits[vertex as usize] {
                if renamed[dart.place()].is_none() {
                    let target = *numbers[old.target(dart) as usize].get_or_insert_with(|| {
                        order.push(old.target(dart));
                        order.len() as Vertex - 1
                    });
                    renamed[dart.place()] = Some(Dart::new(darts.len()));
                    renamed[dart.inverse().place()] = Some(Dart::new(darts.len()).inverse());
                    graph.sources.extend([graph.exits.len() as Vertex, target]);
                    graph.spellings.push(Some(Symbol::new(darts.len())));
                    darts.push(dart);
                }
                exits.extend(renamed[dart.place()].map(|dart| (letter, dart)));
            }
            graph.exits.push(exits);
        }
        let labels = store.work(|arena| {
            let label =
                |dart: &Dart| arena.load(&old_labels, dart.index()).inverse_if(dart.is_inverse());
            let labels: Vec<Trace> = darts.iter().map(label).collect();
            Ok(arena.keep(&labels))
        })?;
        let spellings = darts.iter().map(|&dart| old.spelling(dart)).collect();
        Ok(Self { graph, labels, grammar, spellings })
    }

    /// The source and the target of each edge.
    pub(crate) fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.graph.sources.chunks(2).map(|ends| [ends[0] as usize, ends[1] as usize])
    }

    /// The label of each edge.
    pub(crate) fn labels(&self) -> &Kept {
        &self.labels
    }

    pub(crate) fn rank(&self) -> usize {
        self.graph.rank()
    }

    /// The index, if it is finite.
    pub(crate) fn index(&self, arena: &mut Arena) -> Result<Option<BigUint>> {
        let labels = arena.load_all(&self.labels);
        self.graph.index(arena, &labels, arena.group().rank())
    }

    /// A free basis: a word for each edge outside a tree of shortest paths. Nothing cancels.
    pub(crate) fn basis(&self, arena: &mut Arena) -> Result<Vec<Trace>> {
        let mut paths = vec![None; self.graph.exits.len()];
        let mut in_tree = vec![false; self.labels.len()];
        let mut frontier =
            BinaryHeap::from([Reverse((RoughLength::ZERO, None::<Dart>, Trace::EMPTY))]);
        while let Some(Reverse((_, arrival, path))) = frontier.pop() {
            let vertex = arrival.map_or(BASE, |dart| self.graph.target(dart)) as usize;
            if paths[vertex].is_some() {
                continue;
            }
            paths[vertex] = Some(path);
            arrival.into_iter().for_each(|dart| in_tree[dart.index()] = true);
            for &(_, dart) in &self.graph.exits[vertex] {
                if paths[self.graph.target(dart) as usize].is_none() {
                    let label = arena.load(&self.labels, dart.index());
                    let path = arena.product(path, label.inverse_if(dart.is_inverse()))?;
                    frontier.push(Reverse((arena.rough_length(path), Some(dart), path)));
                }
            }
        }
        let outside = self.edges().enumerate().filter(|&(edge, _)| !in_tree[edge]);
        let word = |(edge, ends): (usize, [usize; 2])| {
            let [out, back] = ends.map(|vertex| paths[vertex].expect("the graph is connected"));
            let front = arena.product(out, arena.load(&self.labels, edge))?;
            arena.product(front, back.inverse())
        };
        outside.map(word).collect()
    }

    /// The closed path at the base that the reduced `word` labels, if it is a member.
    pub(crate) fn circuit(&self, arena: &mut Arena, word: Trace) -> Result<Verdict<Circuit>> {
        let (mut grammar, reader) =
            (Grammar::new(self.labels.len()), &mut GraphReader::new(Effort::default()));
        let label = |arena: &Arena, edge| arena.load(&self.labels, edge);
        let stop = GraphReading { arena, reader, graph: &self.graph, label, grammar: &mut grammar }
            .read(word, BASE)?;
        Ok(match stop.place {
            _ if !stop.unread.is_empty() => Verdict::No(Reason::LeavesGraph),
            Position::At(BASE) => Verdict::Yes(Circuit { grammar, path: stop.spelling }),
            _ => Verdict::No(Reason::EndsElsewhere),
        })
    }

    /// What each edge spells, unreduced. `group` is free on the subgroup's generators.
    pub(crate) fn spellings(&self, group: &Arc<Group>) -> Result<Document> {
        Document::unnamed(group, self.grammar.clone(), self.spellings.clone())?.sorted_by_length()
    }

    /// Whether the graphs differ at most in their labels. Equal subgroups have equal labels too.
    pub(crate) fn has_shape_of(&self, other: &Self) -> bool {
        self.graph.sources == other.graph.sources
    }

    /// A hash on which equal subgroups agree.
    pub(crate) fn fingerprint(&self, arena: &mut Arena) -> Result<u64> {
        let mut hasher = FxHasher::default();
        self.graph.sources.hash(&mut hasher);
        for label in arena.load_all(&self.labels) {
            hasher.write_u64(arena.fingerprint(label)?);
        }
        Ok(hasher.finish())
    }
}
