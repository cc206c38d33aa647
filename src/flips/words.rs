//! Words along the edges of a graph in the surface.

use super::effort::Effort;
use super::path::{Met, Path, Walk};
use crate::slp::spelled::{Spelled, inverse, inverse_if, product};
use crate::{Grammar, Result};
use num_traits::ToPrimitive;

/// What a flip counts for, since it adds rules that will be reduced.
const STEPS_PER_FLIP: usize = 32;

/// A word for each edge of a graph. Edge e is read along the *way* 2e, and backwards along 2e + 1.
#[derive(Clone)]
pub(crate) struct Words(pub(crate) Vec<Spelled>);

impl Words {
    pub(crate) fn along(&self, way: usize) -> Spelled {
        inverse_if(self.0[way / 2], way % 2 == 1)
    }

    pub(crate) fn set(&mut self, way: usize, word: Spelled) {
        self.0[way / 2] = inverse_if(word, way % 2 == 1);
    }

    pub(crate) fn prepend(
        &mut self,
        grammar: &mut Grammar,
        way: usize,
        front: Spelled,
    ) -> Result<()> {
        product(grammar, [front, self.along(way)]).map(|word| self.set(way, word))
    }

    /// The words across the edges of a triangulation at the end of some flips, given those at the start.
    pub(crate) fn along_path(
        mut self,
        grammar: &mut Grammar,
        path: &Path,
        effort: &Effort,
    ) -> Result<Self> {
        self.follow(grammar, path.walk(), effort).map(|()| self)
    }

    /// Each new triangle stands where an old one did, and its side from the other is led across.
    fn follow(&mut self, grammar: &mut Grammar, walk: Walk, effort: &Effort) -> Result<()> {
        for step in walk.steps() {
            effort.spend(STEPS_PER_FLIP)?;
            match step {
                Met::Flip(flip) => {
                    let ([old, new], [_, b, _, d]) = (flip.diagonals(), flip.sides());
                    let across = self.along(old);
                    self.prepend(grammar, d, across)?;
                    self.prepend(grammar, b, inverse(across))?;
                    self.set(new, across);
                }
                Met::Swap(one, other) => {
                    let words = [self.along(one), self.along(other)];
                    self.set(one, words[1]);
                    self.set(other, words[0]);
                }
                Met::Loop(base, rounds) => {
                    let rounds = rounds.to_usize().unwrap_or(usize::MAX).min(usize::MAX / 2);
                    effort.spend(rounds)?;
                    (0..rounds).try_for_each(|_| self.follow(grammar, base, effort))?;
                }
            }
        }
        Ok(())
    }

    /// The word along a path.
    pub(crate) fn of(
        &self,
        grammar: &mut Grammar,
        ways: impl IntoIterator<Item = usize>,
    ) -> Result<Spelled> {
        product(grammar, ways.into_iter().map(|way| self.along(way)))
    }
}
