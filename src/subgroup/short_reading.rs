//! Following a reduced word along a few edges of a folded graph, one by one.

use super::graph::{Dart, Position, StallingsGraph, Vertex};
use super::reader::{GraphReader, SpelledPath, class_bit};
use super::syllables::{first_factor, only_factor};
use crate::element::reduce::product;
use crate::slp::spelled::{self, Spelled, inverse};
use crate::trace::{Arena, Infimum, Trace};
use crate::{Grammar, Result};
use smallvec::SmallVec;

/// The edges that a word crosses one by one before anything is noted. Most words stop sooner.
pub(super) const PLAIN_CROSSINGS: usize = 6;

/// All that one reading works with. `label` gives the label of an edge.
pub(super) struct GraphReading<'a, L> {
    pub(super) arena: &'a mut Arena,
    pub(super) reader: &'a mut GraphReader,
    pub(super) graph: &'a StallingsGraph,
    pub(super) label: L,
    /// The grammar of the graph's spellings.
    pub(super) grammar: &'a mut Grammar,
}

/// A few edges, followed one by one.
pub(super) struct ShortReading {
    pub(super) place: Position,
    /// The word is the label of the way so far, times this. On the way through a hub, its first
    /// syllable is not the word's own.
    pub(super) unread: Trace,
    /// Each dart with its label, which for the loop of a factor is the syllable that was read.
    pub(super) crossed: SmallVec<[(Dart, Trace); PLAIN_CROSSINGS]>,
    /// Whether the word is used up, or has left the graph.
    pub(super) is_over: bool,
}

impl<L: Fn(&Arena, usize) -> Trace> GraphReading<'_, L> {
    #[inline]
    pub(super) fn follow(
        &mut self,
        unread: Trace,
        place: Position,
        most_crossings: usize,
    ) -> Result<ShortReading> {
        let mut short = ShortReading { place, unread, crossed: SmallVec::new(), is_over: true };
        while !short.unread.is_empty() {
            let (dart, behind, ahead) = match short.place {
                Position::Within { dart, behind, ahead } => (dart, behind, ahead),
                Position::At(vertex) => {
                    let Some(dart) = self.exit(vertex, short.unread)? else { break };
                    (dart, Trace::EMPTY, self.label_of(dart))
                }
            };
            if short.crossed.len() == most_crossings {
                short.is_over = false;
                break;
            }
            let (free_product, mut label) = (&self.graph.product, self.label_of(dart));
            if dart.index() < free_product.factors().len() {
                self.reader.effort.count_read(self.arena)?;
                (label, short.unread) =
                    self.reader.syllables.split_first(self.arena, free_product, short.unread)?;
            } else {
                let Infimum { prefix, rests: [unread, ahead] } =
                    self.reader.compare(self.arena, free_product, [short.unread, ahead])?;
                short.unread = unread;
                // A last syllable in the same factor leads to the same hub, whatever it is.
                if only_factor(self.arena, free_product, ahead).is_some_and(|last| {
                    first_factor(self.arena, free_product, unread) == Some(last)
                }) {
                    short.unread = product(self.arena, ahead.inverse(), unread)?;
                } else if !ahead.is_empty() {
                    let behind = self.arena.concat(behind, prefix);
                    short.place = Position::Within { dart, behind, ahead };
                    break;
                }
            }
            short.place = Position::At(self.graph.target(dart));
            short.crossed.push((dart, label));
        }
        Ok(short)
    }

    /// The dart by which `word` leaves `vertex`.
    #[inline]
    fn exit(&mut self, vertex: Vertex, word: Trace) -> Result<Option<Dart>> {
        let (graph, letter) = (self.graph, self.arena.first_letter(word));
        if graph.product.factor_of(letter).is_none() {
            return Ok(graph.exit(vertex, letter));
        }
        let spokes = graph.exits_like(vertex, letter);
        // An edge of one syllable leads to its hub. If it has none yet, that is to be its target.
        if let [(_, only)] = *spokes
            && only_factor(self.arena, &graph.product, self.label_of(only)).is_some()
            && (!only.is_inverse() || graph.exits_like(graph.target(only), letter).len() > 1)
        {
            return Ok(Some(only));
        }
        for &(_, spoke) in spokes {
            let pair = [word, self.label_of(spoke)];
            if self.reader.begin_alike(self.arena, &graph.product, pair)? {
                return Ok(Some(spoke));
            }
        }
        Ok(graph.full_loop(vertex, letter))
    }

    #[inline]
    pub(super) fn label_of(&self, dart: Dart) -> Trace {
        (self.label)(self.arena, dart.index()).inverse_if(dart.is_inverse())
    }

    pub(super) fn joined(
        &mut self,
        paths: impl Iterator<Item = SpelledPath> + Clone,
    ) -> Result<SpelledPath> {
        Ok(SpelledPath {
            spelling: spelled::product(self.grammar, paths.clone().map(|path| path.spelling))?,
            crossings: paths.clone().fold(0, |sum, path| path.crossings.saturating_add(sum)),
            edges: paths.fold(0, |edges, path| edges | path.edges),
        })
    }

    #[inline]
    pub(super) fn path_of(&mut self, short: &ShortReading) -> Result<SpelledPath> {
        let (mut spellings, mut edges) = (SmallVec::<[Spelled; PLAIN_CROSSINGS]>::new(), 0);
        for &(dart, label) in &short.crossed {
            let spelling = self.graph.spelling(dart);
            spellings.push(spelling);
            if dart.index() < self.graph.product.factors().len() {
                let syllable = self.reader.syllables.spelling(self.arena, self.grammar, label)?;
                spellings.extend([syllable, inverse(spelling)]);
            }
            edges |= class_bit(dart);
        }
        let crossings = short.crossed.len() as u32;
        Ok(SpelledPath { spelling: spelled::product(self.grammar, spellings)?, edges, crossings })
    }
}
