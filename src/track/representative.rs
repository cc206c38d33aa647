//! A map of a graph to itself that stands for an automorphism, and the pass that follows a change.

use super::editor::{Editor, Spellings};
use super::graph::{Graph, Level, TAIL};
use crate::conjugacy::pivot::Pivot;
use crate::element::reduce::{apply, product, product_of, reduce};
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Document, Group, MAX_GENERATORS, Options, Result, Symbol};
use std::sync::Arc;

/// The edges that there is room for beyond the [`needed_room`], so that the group seldom widens.
const SPARE_EDGES: usize = 20;

/// A step adds one edge. A batch keeps only new vertices of valence three or more, and those are
/// fewer than twice the rank.
fn needed_room(edges: usize, rank: usize) -> usize {
    (edges + 2 * rank + 4).min(MAX_GENERATORS)
}

/// What the search is given: an automorphism of a free group, or of a free product of graph groups.
#[derive(Clone, Copy)]
pub(crate) struct Automorphism<'a> {
    /// The image of each generator, in order.
    pub(crate) images: &'a Document,
    /// Whether it is a braid, which permutes the conjugacy classes of the generators.
    pub(crate) is_braid: bool,
    /// The number of the try. It changes the way that a slow search takes, and never the answer.
    pub(crate) seed: u64,
}

pub(super) struct Representative {
    pub(super) graph: Graph,
    pub(super) store: Store,
    /// The image of each edge. Then, for each generator, a loop that begins with the tail: the *marking*.
    pub(super) words: Kept,
    /// For each edge a word in the generators, such that each loop of the marking spells its own.
    pub(super) spelled: Vec<Option<Symbol>>,
}

impl Representative {
    /// The rose. The petals of a *vertex group* are finished, and stand at the end of an edge of their
    /// own. Such a group is a connected factor, whose petals commute as its generators do, or the
    /// loop round a puncture of a braid.
    pub(super) fn new(limits: &Options, map: Automorphism) -> Result<Self> {
        let group = map.images.group();
        let (rank, factors) = (group.rank(), group.free_factors(group.alphabet()));
        let is_vertex_group = |factor: &&Alphabet| map.is_braid || factor.len() > 1;
        let stems = factors.iter().filter(is_vertex_group).count();
        let room = needed_room(1 + stems + rank + SPARE_EDGES, rank);
        let (mut graph, mut spelled) = (Graph::new(room), vec![None; room]);
        let (tail, base) = (Symbol::new(TAIL), graph.terminus(Symbol::new(TAIL)));
        let mut petals = vec![(None, tail); rank];
        for factor in &factors {
            let stem = is_vertex_group(&factor).then(|| graph.add_edge(base)).transpose()?;
            let vertex = stem.map_or(base, |stem| graph.terminus(stem));
            for generator in factor.generators() {
                let petal = graph.add_edge(vertex)?;
                graph.set_origin(petal.inverse(), vertex);
                spelled[petal.index()] = Some(Symbol::new(generator));
                if stem.is_some() {
                    (graph.levels[petal.index()], graph.strata) = (Level::Finished(0), 1);
                }
                petals[generator] = (stem, petal);
            }
        }
        let commuting = group.edges().map(|(a, b)| (petals[a].1.index(), petals[b].1.index()));
        let mut store = Store::new(&Arc::new(Group::with_rank(room, commuting)?), limits);
        let around = |arena: &mut Arena, way: Option<Symbol>, word| {
            let way = way.map_or(Trace::EMPTY, Trace::letter);
            let front = arena.concat(way, word);
            arena.concat(front, way.inverse())
        };
        let loops = store.work(|arena| {
            let loops =
                petals.iter().map(|&(stem, petal)| around(arena, stem, Trace::letter(petal)));
            let loops = Vec::from_iter(loops);
            Ok(arena.keep(&loops))
        })?;
        let images = apply(&mut store, &loops, map.images, |arena, images| Ok(arena.keep(images)))?;
        let words = store.work(|arena| {
            let images = arena.load_all(&images);
            let mut words = vec![Trace::EMPTY; room];
            words[TAIL] = Trace::letter(tail);
            for factor in &factors {
                let (stem, _) = petals[factor.least().expect("a factor has a generator")];
                let mut way = Trace::EMPTY;
                if let Some(stem) = stem {
                    let mut own = Vec::from_iter(factor.generators().map(|g| images[g]));
                    own.sort_by_key(|&image| arena.rough_length(image));
                    way = Pivot::of(arena, &own)?.conjugator;
                    words[stem.index()] = way;
                }
                for g in factor.generators() {
                    words[petals[g].1.index()] =
                        product_of(arena, &[way.inverse(), images[g], way])?;
                }
            }
            for generator in 0..rank {
                let word = product(arena, Trace::letter(tail), arena.load(&loops, generator))?;
                words.push(product(arena, word, Trace::letter(tail.inverse()))?);
            }
            Ok(arena.keep(&words))
        })?;
        Ok(Self { graph, store, words, spelled })
    }

    /// The lowest stratum that is not made of connected factors. How fast those grow is found apart.
    pub(super) fn first_stratum(&self) -> u32 {
        u32::from(!self.store.group().is_free())
    }

    /// Lends `job` an editor, and gives the representative that it leaves if it changed any edge.
    /// That takes a pass. Other changes are made in place.
    pub(super) fn edit<T: Send>(
        &mut self,
        spellings: &mut Spellings,
        job: impl FnOnce(&mut Editor) -> Result<T> + Send,
    ) -> Result<(T, Option<Self>)> {
        let (mut graph, mut spelled) = (self.graph.clone(), self.spelled.clone());
        let (answer, change) = self.store.work(|arena| {
            let words = arena.load_all(&self.words);
            let mut editor = Editor::new(arena, (&mut graph, words), (spellings, &mut spelled));
            let answer = job(&mut editor)?;
            let (words, substitution) = editor.finish()?;
            let Some(substitution) = substitution else {
                self.words = arena.keep(&words);
                return Ok((answer, None));
            };
            Ok((answer, Some([arena.document(&substitution)?, arena.document(&words)?])))
        })?;
        let Some([substitution, words]) = change else {
            self.graph = graph;
            return Ok((answer, None));
        };
        self.store.options().count_pass()?;
        let (mut group, room) = (self.store.group().clone(), graph.levels.len());
        let (edges, rank) = (graph.edges().len(), self.words.len() - room);
        if room < needed_room(edges, rank) {
            group =
                Arc::new(Group::with_rank(needed_room(edges + SPARE_EDGES, rank), group.edges())?);
            graph.widen(group.rank());
            spelled.resize(group.rank(), None);
        }
        let mut store = Store::new(&group, self.store.options());
        let paths = reduce(&mut store, &substitution)?;
        let words = apply(&mut store, &paths, &words, |arena, words| {
            let unused = vec![Trace::EMPTY; group.rank() - room];
            Ok(arena.keep(&[&words[..room], &unused, &words[room..]].concat()))
        })?;
        Ok((answer, Some(Self { graph, store, words, spelled })))
    }

    /// Replaces the map by its power, on the same graph. The matrix of a stratum may then be
    /// reducible, so all edges are open again but the loops round the punctures of a braid.
    pub(super) fn raise(&mut self, exponent: u64, is_braid: bool) -> Result<()> {
        let (store, room) = (&mut self.store, self.graph.levels.len());
        let map = store.work(|arena| arena.document(&arena.load_all(&self.words)[..room]))?;
        for _ in 1..exponent {
            self.words = apply(store, &self.words, &map, |arena, images| {
                Ok(arena.keep(&[images, &arena.load_all(&self.words)[room..]].concat()))
            })?;
        }
        self.graph.reopen_from(is_braid.into());
        Ok(())
    }

    /// Lends `job` an editor that it only reads.
    pub(super) fn read<T: Send>(
        &mut self,
        spellings: &mut Spellings,
        job: impl FnOnce(&mut Editor) -> Result<T> + Send,
    ) -> Result<T> {
        let (mut graph, mut spelled) = (self.graph.clone(), self.spelled.clone());
        self.store.work(|arena| {
            let words = arena.load_all(&self.words);
            job(&mut Editor::new(arena, (&mut graph, words), (spellings, &mut spelled)))
        })
    }
}
