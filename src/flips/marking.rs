//! Loops that generate the group of a piece, read off a graph that is drawn in it.

use super::triangulation::Triangulation;
use super::words::Words;
use crate::slp::spelled::{Spelled, conjugate, inverse, product};
use crate::{Grammar, Result};

/// Closed paths at one point. Isomorphic graphs give loops that correspond.
pub(crate) struct Marking {
    loops: Vec<Spelled>,
    /// By puncture: once round it, with the puncture on the left. Only those that are asked for.
    ends: Vec<Spelled>,
}

impl Marking {
    /// One loop round each of the `punctures`, and then those that generate the group.
    pub(crate) fn with_ends(self, punctures: &[usize]) -> Vec<Spelled> {
        punctures.iter().map(|&puncture| self.ends[puncture]).chain(self.loops).collect()
    }

    /// That of the graph across the edges of a triangulation.
    pub(crate) fn across(
        grammar: &mut Grammar,
        surface: &Triangulation,
        words: &Words,
    ) -> Result<Self> {
        let edge = |side| ([side, side ^ 1].map(|side| surface.triangle(side)), words.along(side));
        let round = |(puncture, corners): (usize, Vec<usize>)| {
            let vertex = surface.triangle(corners[0]);
            Ok((puncture, vertex, inverse(words.of(grammar, corners)?)))
        };
        let rounds =
            surface.punctures().into_iter().enumerate().map(round).collect::<Result<_>>()?;
        Self::new(grammar, (0..surface.sides()).step_by(2).map(edge).collect(), rounds)
    }

    /// The connected graph has the `edges`, each with its two vertices and its word. Each of the
    /// `rounds` is a puncture, a vertex, and the word from there round the puncture.
    pub(crate) fn new(
        grammar: &mut Grammar,
        mut edges: Vec<([usize; 2], Spelled)>,
        rounds: Vec<(usize, usize, Spelled)>,
    ) -> Result<Self> {
        let (mut ways, mut loops) = (vec![None; 2 * edges.len() + 1], Vec::new());
        ways[0] = Some(None);
        while !edges.is_empty() {
            for ([from, to], word) in std::mem::take(&mut edges) {
                match (ways[from], ways[to]) {
                    (Some(there), Some(back)) => {
                        loops.push(product(grammar, [there, word, inverse(back)])?)
                    }
                    (Some(there), None) => ways[to] = Some(product(grammar, [there, word])?),
                    (None, Some(there)) => {
                        ways[from] = Some(product(grammar, [there, inverse(word)])?)
                    }
                    (None, None) => edges.push(([from, to], word)),
                }
            }
        }
        let mut ends = Vec::new();
        for (puncture, vertex, word) in rounds {
            ends.resize(ends.len().max(puncture + 1), None);
            ends[puncture] = conjugate(grammar, ways[vertex].flatten(), word)?;
        }
        Ok(Self { loops, ends })
    }
}
