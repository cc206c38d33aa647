//! The homotopy equivalences that every move is made of.
//!
//! An editor changes the graph, and gives each edge its image. The images stay words in the *old*
//! edges. What each old edge has become is noted, and substituted into all of them at the end.

use super::graph::{Graph, Level, Vertex, directions};
use crate::element::reduce::{product, repeated};
use crate::element::turns::{Head, Heads};
use crate::group::{Alphabet, GeneratorSet};
use crate::morphism::homomorphism::Homomorphism;
use crate::slp::monoid::{Monoid, Speller};
use crate::trace::{Arena, Trace};
use crate::{Document, Grammar, Group, Result, Symbol, Word};
use num_bigint::BigUint;
use std::sync::Arc;

/// Rules over the generators, for the words that edges spell. They are only ever added to.
pub(super) struct Spellings(pub(super) Grammar);

/// A part of a path in the new graph.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Edge(Symbol),
    /// A path of finished edges, which no move changes.
    Finished(Trace),
}

/// What an edge was before a move, in the edges after it.
enum Change {
    /// The direction was a power of this path, and then itself.
    Slid(Symbol, Vec<Part>, BigUint),
    /// The same, for one path that is written in the edges after the move.
    SlidFar(Symbol, Trace),
    Removed(usize),
}

pub(super) struct Editor<'a> {
    pub(super) arena: &'a mut Arena,
    pub(super) graph: &'a mut Graph,
    /// The image of each edge, and then the loops of the marking.
    pub(super) words: Vec<Trace>,
    /// The finished edges are passive.
    pub(super) heads: Heads,
    pub(super) finished: Alphabet,
    /// The map, for paths of finished edges.
    on_finished: Homomorphism,
    spellings: &'a mut Spellings,
    spelled: &'a mut [Option<Symbol>],
    changes: Vec<Change>,
    /// For each vertex, whether a vertex of the old graph has gone to it.
    pub(super) is_old: Vec<bool>,
}

impl<'a> Editor<'a> {
    pub(super) fn new(
        arena: &'a mut Arena,
        (graph, words): (&'a mut Graph, Vec<Trace>),
        (spellings, spelled): (&'a mut Spellings, &'a mut [Option<Symbol>]),
    ) -> Self {
        let (finished, on_finished) = (graph.finished_set(), Homomorphism::new(words.clone()));
        let (heads, changes) = (Heads::new(finished), Vec::new());
        let is_old = vec![true; graph.room()];
        Self {
            arena,
            graph,
            words,
            heads,
            finished,
            on_finished,
            spellings,
            spelled,
            changes,
            is_old,
        }
    }

    /// From now on these edges, which the map keeps, count as the finished ones. It is for reading.
    pub(super) fn relative_to(&mut self, edges: &[usize]) {
        self.finished = Alphabet::of(edges.iter().copied());
        self.heads = Heads::new(self.finished);
    }

    pub(super) fn image(&self, direction: Symbol) -> Trace {
        self.words[direction.index()].inverse_if(direction.is_inverse())
    }

    pub(super) fn images(&self, edges: &[usize]) -> Vec<Trace> {
        edges.iter().map(|&edge| self.words[edge]).collect()
    }

    fn set_image(&mut self, direction: Symbol, image: Trace) {
        self.words[direction.index()] = image.inverse_if(direction.is_inverse());
    }

    /// The image of a path of finished edges.
    pub(super) fn image_of(&mut self, path: Trace) -> Result<Trace> {
        self.on_finished.of(self.arena, path)
    }

    /// How the image of the direction begins.
    pub(super) fn head(&mut self, direction: Symbol) -> Result<Head> {
        let image = self.image(direction);
        self.heads.of(self.arena, image)
    }

    /// Whether the word has only finished edges.
    pub(super) fn is_finished(&mut self, word: Trace) -> Result<bool> {
        Ok(self.heads.of(self.arena, word)?.letter.is_none())
    }

    /// The shortest prefix that has an edge that is not finished, and the rest.
    pub(super) fn first_step(&mut self, word: Trace) -> Result<[Trace; 2]> {
        let Head { stretch, letter } = self.heads.of(self.arena, word)?;
        let prefix = self.arena.concat(stretch, letter.map_or(Trace::EMPTY, Trace::letter));
        Ok([prefix, product(self.arena, prefix.inverse(), word)?])
    }

    pub(super) fn is_changed(&self) -> bool {
        !self.changes.is_empty()
    }

    /// The elements of the `group` that some closed paths stand for, up to one conjugation if they
    /// are at one vertex.
    pub(super) fn spell(&mut self, group: &Arc<Group>, paths: &[Trace]) -> Result<Document> {
        let mut grammar = self.spellings.0.clone();
        let symbols = Speller(&mut grammar, |edge| self.spelled[edge])
            .evaluate(&self.arena.document(paths)?)?;
        let word = |symbol| Word { name: None, symbols: Vec::from_iter(symbol) };
        Document::new(group.clone(), grammar, symbols.into_iter().map(word).collect())
    }

    /// Moves the start of a direction to `end`, `times` along a path that does not cross its edge.
    pub(super) fn slide(
        &mut self,
        direction: Symbol,
        (path, times): (Vec<Part>, BigUint),
        end: Vertex,
    ) -> Result<()> {
        let (mut image, mut spelling) = (Trace::EMPTY, None);
        for &part in &path {
            let (more, spelled) = match part {
                Part::Edge(d) => {
                    (self.image(d), self.spelled[d.index()].map(|s| s.inverse_if(d.is_inverse())))
                }
                Part::Finished(Trace::EMPTY) => continue,
                Part::Finished(path) => {
                    let document = self.arena.document(&[path])?;
                    (
                        self.image_of(path)?,
                        Speller(&mut self.spellings.0, |edge| self.spelled[edge])
                            .evaluate(&document)?[0],
                    )
                }
            };
            image = product(self.arena, image, more)?;
            spelling = Speller(&mut self.spellings.0, |_| None).product(spelling, spelled)?;
        }
        let (image, own) = (repeated(self.arena, image.inverse(), &times)?, self.image(direction));
        let shorter = product(self.arena, image, own)?;
        self.set_image(direction, shorter);

        let spelling = Speller(&mut self.spellings.0, |_| None).power(spelling, &times)?;
        self.changes.push(Change::Slid(direction, path, times));
        self.move_start(direction, spelling, end)
    }

    /// [`Editor::slide`] along a compressed path, where the new `image` is known.
    pub(super) fn slide_to(
        &mut self,
        direction: Symbol,
        (path, image): (Trace, Trace),
        end: Vertex,
    ) -> Result<()> {
        let document = self.arena.document(&[path])?;
        let spelling =
            Speller(&mut self.spellings.0, |edge| self.spelled[edge]).evaluate(&document)?[0];
        self.set_image(direction, image);
        self.changes.push(Change::SlidFar(direction, path));
        self.move_start(direction, spelling, end)
    }

    /// The start of the direction goes to `end`, by a path with this `spelling`.
    fn move_start(
        &mut self,
        direction: Symbol,
        spelling: Option<Symbol>,
        end: Vertex,
    ) -> Result<()> {
        let oriented = |symbol: Symbol| symbol.inverse_if(direction.is_inverse());
        let (own, mut speller) =
            (&mut self.spelled[direction.index()], Speller(&mut self.spellings.0, |_| None));
        *own = speller.product(spelling.map(Symbol::inverse), own.map(oriented))?.map(oriented);
        self.graph.set_origin(direction, end);
        Ok(())
    }

    pub(super) fn slide_along(&mut self, direction: Symbol, edge: Symbol) -> Result<()> {
        self.slide(direction, (vec![Part::Edge(edge)], 1u8.into()), self.graph.terminus(edge))
    }

    /// Makes `prefix` the image of a new edge that the `directions` begin with. With one direction this
    /// subdivides its edge, and with two it folds them. Returns the new vertex.
    pub(super) fn split_off(&mut self, directions: &[Symbol], prefix: Trace) -> Result<Vertex> {
        let edge = self.graph.add_edge(self.graph.origin(directions[0]))?;
        (self.words[edge.index()], self.spelled[edge.index()]) = (prefix, None);
        self.is_old[self.graph.terminus(edge)] = false;
        directions.iter().try_for_each(|&direction| self.slide_along(direction, edge))?;
        Ok(self.graph.terminus(edge))
    }

    /// Shrinks an edge that is no loop, so that the free vertex at its start moves to its end.
    pub(super) fn contract(&mut self, edge: Symbol) -> Result<()> {
        self.is_old[self.graph.terminus(edge)] |= self.is_old[self.graph.origin(edge)];
        for other in self.directions_at(self.graph.origin(edge)) {
            if other != edge {
                self.slide_along(other, edge)?;
            }
        }
        (self.graph.levels[edge.index()], self.words[edge.index()]) = (Level::Unused, Trace::EMPTY);
        self.changes.push(Change::Removed(edge.index()));
        Ok(())
    }

    fn directions_at(&self, vertex: Vertex) -> Vec<Symbol> {
        let all = self.graph.edges().into_iter().flat_map(directions);
        all.filter(|&direction| self.graph.origin(direction) == vertex).collect()
    }

    /// Contracts each active edge that ends in a free vertex of valence one.
    pub(super) fn prune(&mut self) -> Result<()> {
        while let Some(star) = self.graph.free_stars().into_iter().find(|star| star.len() == 1) {
            self.contract(star[0])?;
        }
        Ok(())
    }

    /// Moves the image of each free vertex along what the images of its active directions share.
    /// Returns whether that took any active edge off them.
    pub(super) fn tighten(&mut self) -> Result<bool> {
        let mut has_gained = false;
        for star in self.graph.free_stars() {
            // Some of the directions often share a long path, which is dear to find.
            let heads = star.iter().map(|&d| self.head(d).map(|head| head.letter));
            if heads.collect::<Result<Vec<_>>>()?.windows(2).any(|pair| pair[0] != pair[1]) {
                continue;
            }
            let mut common = self.image(star[0]);
            for &direction in &star[1..] {
                common = self.arena.infimum(common, self.image(direction))?.prefix;
            }
            if self.is_finished(common)? {
                continue;
            }
            has_gained = true;
            for direction in self.directions_at(self.graph.origin(star[0])) {
                let image = self.image(direction);
                let shorter = product(self.arena, common.inverse(), image)?;
                self.set_image(direction, shorter);
            }
        }
        Ok(has_gained)
    }

    /// The words, and if any edge has changed, each old edge as a path in the new graph.
    pub(super) fn finish(self) -> Result<(Vec<Trace>, Option<Vec<Trace>>)> {
        if self.changes.is_empty() {
            return Ok((self.words, None));
        }
        let mut paths = self.arena.generators();
        for change in self.changes.into_iter().rev() {
            let of = |paths: &[Trace], d: Symbol| paths[d.index()].inverse_if(d.is_inverse());
            let (direction, way) = match change {
                Change::Removed(edge) => {
                    paths[edge] = Trace::EMPTY;
                    continue;
                }
                Change::Slid(direction, parts, times) => {
                    let way = parts.into_iter().try_fold(Trace::EMPTY, |way, part| match part {
                        Part::Edge(edge) => product(self.arena, way, of(&paths, edge)),
                        Part::Finished(path) => product(self.arena, way, path),
                    })?;
                    (direction, repeated(self.arena, way, &times)?)
                }
                Change::SlidFar(direction, path) => {
                    (direction, Homomorphism::new(paths.clone()).of(self.arena, path)?)
                }
            };
            let whole = product(self.arena, way, of(&paths, direction))?;
            paths[direction.index()] = whole.inverse_if(direction.is_inverse());
        }
        Ok((self.words, Some(paths)))
    }
}
