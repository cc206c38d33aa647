//! The generators of nodes whose outline does not have them.

use super::handle::{Shape, Trace};
use super::nodes::Nodes;
use super::outline::Outline;
use crate::group::Alphabet;

/// A row of words for each node, filled in the order of age as far as has been asked. Products in
/// a free group never ask, and so pay nothing for its rank.
pub(super) struct Alphabets {
    width: usize,
    rows: Vec<u64>,
}

impl Alphabets {
    pub(super) fn new(rank: usize) -> Self {
        Self { width: rank.div_ceil(64).max(1), rows: Vec::new() }
    }

    /// The room that the rows take, in nodes.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.rows.len() / 4
    }

    /// Forgets the nodes from this index on.
    pub(super) fn truncate(&mut self, nodes: usize) {
        self.rows.truncate(nodes * self.width);
    }

    pub(super) fn of(&mut self, nodes: &Nodes<impl Outline>, trace: Trace) -> Alphabet {
        let width = self.width;
        while self.rows.len() <= trace.index() * width {
            let (node, start) = (Trace::at(self.rows.len() / width), self.rows.len());
            self.rows.resize(start + width, 0);
            match (!node.is_empty()).then(|| nodes.shape(node)) {
                None => {}
                Some(Shape::Run(letter, _)) => {
                    self.rows[start + letter.index() / 64] = 1 << (letter.index() % 64)
                }
                Some(shape) => shape.parts().for_each(|part| {
                    (0..width)
                        .for_each(|k| self.rows[start + k] |= self.rows[part.index() * width + k])
                }),
            }
        }
        Alphabet::from_words(&self.rows[trace.index() * width..][..width])
    }
}
