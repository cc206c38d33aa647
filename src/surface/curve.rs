//! Simple closed curves as words, and the twists about them as maps of the free group.

use super::model::Model;
use crate::flips::coordinates::Weights;
use crate::flips::effort::Effort;
use crate::flips::words::Words;
use crate::slp::spelled::{inverse, product};
use crate::splitting::curve::SplitCurve;
use crate::{Document, Grammar, Group, Result, Symbol};
use num_bigint::BigInt;
use std::sync::Arc;

/// A simple closed curve that bounds no disc.
#[derive(Debug)]
pub(crate) struct SimpleCurve {
    model: Arc<Model>,
    split: SplitCurve,
}

impl SimpleCurve {
    /// The `weights` are those of one curve.
    pub(crate) fn new(model: Arc<Model>, weights: &Weights, effort: &Effort) -> Result<Self> {
        Ok(Self { split: SplitCurve::of(&model.surface, weights, effort)?, model })
    }

    /// A document of its word, which is cyclically reduced.
    pub(crate) fn word(&self, group: &Arc<Group>) -> Result<Document> {
        let mut grammar = Grammar::new(group.rank());
        let word = self.split.word(&mut grammar, self.model.letters())?;
        Document::unnamed(group, grammar, [[word]])
    }

    /// About the rules that a twist adds.
    pub(crate) fn size(&self) -> u64 {
        (4 * self.split.size() + 2 * self.model.surface.edges()) as u64
    }

    /// Replaces the `images` of a map f by those of f after this power of the twist.
    ///
    /// A generator starts beside the puncture of the first corner. It crosses each side by going
    /// to the puncture at its tail, round that, and out again. Only there does it meet the curve.
    pub(crate) fn twist(
        &self,
        (grammar, images): (&mut Grammar, &mut [Symbol]),
        exponent: BigInt,
    ) -> Result<()> {
        let Model { surface, .. } = &*self.model;
        let mut words = Words(images.iter().copied().map(Some).collect());
        words.0.resize(surface.edges(), None);
        // With no handles a twist turns as a crossing does, and that is the other way.
        let exponent = if surface.genus() == 0 { -exponent } else { exponent };
        let ties = self.split.ties(grammar, words.clone(), &exponent)?;
        let across =
            |side: usize| [inverse(ties[side]), words.along(side), ties[surface.next(side ^ 1)]];
        let mut ways = vec![ties[0]];
        for diagonal in images.len()..surface.edges() {
            let before = ways[ways.len() - 1];
            ways.push(product(grammar, [before].into_iter().chain(across(2 * diagonal)))?);
        }
        for (g, image) in images.iter_mut().enumerate() {
            let [out, back] = [2 * g, 2 * g + 1].map(|side| ways[self.model.places[side]]);
            let factors = [out].into_iter().chain(across(2 * g)).chain([inverse(back)]);
            *image = product(grammar, factors)?.map_or_else(|| grammar.product(&[]), Ok)?;
        }
        Ok(())
    }
}
