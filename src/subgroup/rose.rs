//! Reading at a *rose*: a vertex at which every letter of a free group loops.
//!
//! No word leaves a rose, so nothing is compared. The spelling of a word is a substitution.

use super::graph::Vertex;
use super::short_reading::GraphReading;
use crate::slp::monoid::Speller;
use crate::slp::spelled::Spelled;
use crate::trace::{Arena, NodeValues, Trace};
use crate::{Result, Symbol};

impl<L: Fn(&Arena, usize) -> Trace> GraphReading<'_, L> {
    /// The spelling of `word` from `vertex`, if that is a rose and the word is not empty.
    #[inline]
    pub(super) fn read_in_rose(&mut self, word: Trace, vertex: Vertex) -> Result<Option<Spelled>> {
        let is_known = self.reader.rose.as_ref().is_some_and(|rose| rose.0 == vertex);
        if word.is_empty() || !is_known && !self.is_rose(vertex) {
            return Ok(None);
        }
        let Self { arena, reader, graph, grammar, .. } = self;
        reader.effort.count_read(arena)?;
        if !is_known {
            reader.rose = Some((vertex, NodeValues::default()));
        }
        let known = &mut reader.rose.as_mut().expect("it has just been set").1;
        let petal = |g| graph.exit(vertex, Symbol::new(g)).expect("it is a rose");
        let mut speller = Speller(grammar, |g| graph.spelling(petal(g)));
        arena.image_in((&mut speller, known), word).map(Some)
    }

    #[inline]
    fn is_rose(&self, vertex: Vertex) -> bool {
        let (graph, exits) = (self.graph, &self.graph.exits[vertex as usize]);
        let is_letter = |dart| self.arena.rough_length(self.label_of(dart)).exact() == Some(1);
        exits.len() == 2 * graph.product.letters
            && graph.product.is_free()
            && exits.iter().all(|&(_, dart)| graph.target(dart) == vertex && is_letter(dart))
    }
}
