//! The proof that a class is pseudo-Anosov, from a guess at a track that it carries into itself.
//!
//! Splits and an isomorphism define a class g of their own. We prove that g is pseudo-Anosov, and
//! then that it is the given class f. Nothing here relies on how the track was found.

use super::axis::Drawing;
use super::class::Class;
use super::cover::Cover;
use super::dilatation::Dilatation;
use super::history::{End, History};
use super::measures::{Tree, closed_path};
use super::regions::Regions;
use super::track::Track;
use crate::Result;
use crate::flips::coordinates::{Shears, Weights};
use crate::flips::effort::Effort;
use crate::flips::flows::Flows;
use crate::flips::path::Path;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::mem::take;
use std::sync::Arc;

/// Beyond twice the bits by which the lightest branch is below the level.
const KEPT_BITS: u64 = 192;

/// The most images of a track that are split, in search of one like the one before.
const MOST_IMAGES: usize = 3;

/// What is known of a pseudo-Anosov class. The lists of prongs are sorted.
#[derive(Clone, Debug)]
pub(crate) struct PseudoAnosov {
    pub(crate) dilatation: Dilatation,
    pub(super) drawing: Arc<Drawing>,
    pub(crate) punctures: Vec<usize>,
    pub(crate) interior: Vec<usize>,
    pub(crate) boundary: Option<usize>,
    pub(crate) is_orientable: bool,
}

/// A track that fills, and that was split from the dual of the class's triangulation.
pub(super) struct Candidate<'a> {
    class: &'a Class,
    /// With its history.
    drawn: Track,
    /// The same, compacted, after these further splits.
    track: Track,
    deeper: History,
    regions: Regions,
    effort: &'a Effort<'a>,
}

impl<'a> Candidate<'a> {
    /// `None` if the track does not fill.
    pub(super) fn new(class: &'a Class, drawn: Track, effort: &'a Effort<'a>) -> Option<Self> {
        let regions = Regions::of(&drawn, class.surface.genus(), class.surface.punctures().len())?;
        Some(Self {
            class,
            track: drawn.compacted(),
            deeper: History::default(),
            drawn,
            regions,
            effort,
        })
    }

    /// Succeeds only if the class is pseudo-Anosov. It does succeed if the track was split down to
    /// `level` bits along weights near enough to the eigenvector, and a power of the splits up to
    /// `most_periods` mixes the branches.
    pub(super) fn prove(mut self, level: u64, most_periods: u64) -> Result<Option<PseudoAnosov>> {
        // Every digit is carried through all of the class, so few are kept.
        let least = self.track.weights.iter().map(BigInt::bits).min().unwrap_or(0).min(level);
        let excess = least.saturating_sub(2 * (level - least) + KEPT_BITS);
        self.track.weights.iter_mut().for_each(|weight| *weight >>= excess);
        let level = &(BigInt::one() << (level - excess));
        self.track.weights = Tree::new(&self.track).measure();
        if !self.track.weights.iter().all(Signed::is_positive) {
            return Ok(None);
        }
        // A shallow track may still show where it was split from. Its image is a period deeper.
        for _ in 0..MOST_IMAGES {
            let moved = self.class.image(self.curves(self.track.weights.clone())?, self.effort)?;
            let Some(mut image) = self.split_along(&moved, level)? else { break };
            if let Some(g) = self.matching(&image, &moved, most_periods)? {
                return Ok(Some(self.conclusion(g)));
            }
            self.deeper.0.append(&mut image.history.0);
            self.track = image;
        }
        Ok(None)
    }

    /// The class as an isomorphism to the `image`, which was split along the `moved` weights.
    fn matching(
        &self,
        image: &Track,
        moved: &Shears,
        most_periods: u64,
    ) -> Result<Option<Dilatation>> {
        let heaviest = self.track.branches().max_by_key(|&branch| &self.track.weights[branch]);
        for end in 0..2 * image.weights.len() {
            let Some(ends) = self.track.isomorphism(image, 2 * heaviest.unwrap_or(0), end) else {
                continue;
            };
            let has_puncture =
                |track: &Track, way| self.regions.has_puncture(track.region_left_of(way));
            if (0..ends.len()).any(|e| has_puncture(&self.track, e) != has_puncture(image, ends[e]))
            {
                continue;
            }
            let g = Dilatation {
                splits: image.history.clone(),
                images: ends.iter().step_by(2).copied().collect(),
                measure: self.track.weights.clone(),
            };
            if self.agrees_on_homology(&g)?
                && let Some(periods) = self.mixing_power(&g, (image, &ends), most_periods)?
                && self.curves(g.image(g.measure.clone(), self.effort)?)? == *moved
                && self.agrees_on_filling_curves(&g, periods)?
            {
                return Ok(Some(g));
            }
        }
        Ok(None)
    }

    /// The curves with these weights on the track.
    fn curves(&self, mut weights: Vec<BigInt>) -> Result<Shears> {
        self.deeper.fold(&mut weights, self.effort)?;
        let mut all = vec![BigInt::ZERO; self.drawn.weights.len()];
        self.drawn.branches().zip(weights).for_each(|(branch, weight)| all[branch] = weight);
        self.drawn.history.fold(&mut all, self.effort)?;
        all.truncate(self.class.surface.edges());
        Ok(Weights(all).shears(&self.class.surface))
    }

    /// The closed paths with these flows on the track.
    fn paths(&self, mut flows: Flows) -> Result<Flows> {
        self.deeper.fold_flows(&mut flows, self.effort)?;
        let mut all = Flows::zero(self.drawn.weights.len(), flows.0[0].len());
        self.drawn.branches().zip(flows.0).for_each(|(branch, row)| all.0[branch] = row);
        self.drawn.history.fold_flows(&mut all, self.effort)?;
        all.0.truncate(self.class.surface.edges());
        Ok(all)
    }

    /// The track split along some curves that it carries, with no tie, down to `level`.
    fn split_along(&self, curves: &Shears, level: &BigInt) -> Result<Option<Track>> {
        let (surface, effort) = (&self.class.surface, self.effort);
        let mut all = Track::dual(surface, &curves.weights(surface)).weights;
        self.drawn.history.unfold(&mut all, effort)?;
        let mut image = self.track.clone();
        image.weights = self.drawn.branches().map(|branch| take(&mut all[branch])).collect();
        self.deeper.unfold(&mut image.weights, effort)?;
        // Weights that the track does not carry are left on branches that it has lost.
        if !image.weights.iter().all(Signed::is_positive) || all.iter().any(|left| left.bits() > 0)
        {
            return Ok(None);
        }
        image.split_down_to(level, &BigInt::ZERO, effort)?;
        Ok(is_whole(&image).then_some(image))
    }

    /// A power of g under which every closed path runs over the whole track. If there is one, g
    /// stretches a measure that is positive on it, along which every cusp moves on for ever. That
    /// foliation has no saddle connection, so g is pseudo-Anosov.
    fn mixing_power(
        &self,
        g: &Dilatation,
        (image, ends): (&Track, &[End]),
        most: u64,
    ) -> Result<Option<u64>> {
        let (mut cover, mut cusps) = (Cover::new(&self.track), vec![0; self.track.cusp_count()]);
        for (end, &moved) in ends.iter().enumerate() {
            self.track
                .cusp(end)
                .zip(image.cusp(moved))
                .into_iter()
                .for_each(|(c, to)| cusps[c] = to);
        }
        for power in 1..=most {
            self.effort.spend(g.splits.0.len() + ends.len())?;
            cover.follow(&g.splits);
            cover.pull_back(&g.images, &cusps);
            if cover.is_complete(&self.track) {
                return Ok(Some(power));
            }
        }
        Ok(None)
    }

    /// If f and g agree on two sets of curves that fill together, g^-1 f has finite order. Curves
    /// that are [deep](Self::is_deep) fill with any that miss a branch (Masur and Minsky). They
    /// are known to agree on the track's own weights.
    fn agrees_on_filling_curves(&self, g: &Dilatation, mixing_power: u64) -> Result<bool> {
        let missing = |missed: usize| closed_path(&self.track, |branch| branch != missed);
        let Some(path) = self.track.branches().find_map(missing) else { return Ok(false) };
        let shallow = Weights::crossing(self.track.weights.len(), path).0;
        let mut tests = vec![shallow];
        if !self.is_deep(g.measure.clone())? {
            // These are positive on the track's image under the square of the mixing power.
            tests.push(
                (0..2 * mixing_power)
                    .try_fold(g.measure.clone(), |x, _| g.image(x, self.effort))?,
            );
        }
        for weights in tests {
            let image = self.curves(g.image(weights.clone(), self.effort)?)?;
            if self.class.image(self.curves(weights)?, self.effort)? != image {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether splits along these weights, with no tie, lead to a track whose closed paths run over
    /// all of this one, and from there to another such.
    fn is_deep(&self, weights: Vec<BigInt>) -> Result<bool> {
        let mut bits = weights.iter().map(BigInt::bits).max().unwrap_or(0);
        let mut track = self.track.clone();
        track.weights = weights;
        for _ in 0..2 {
            let (mut cover, mut drop) = (Cover::new(&track), 1);
            while !cover.is_complete(&track) {
                (bits, drop) = (bits.saturating_sub(drop), drop + 1);
                track.split_down_to(&((BigInt::one() << bits) - 1), &BigInt::ZERO, self.effort)?;
                if !is_whole(&track) {
                    return Ok(false);
                }
                cover.follow(&take(&mut track.history));
            }
        }
        Ok(true)
    }

    /// Given this, g^-1 f is trivial if it has finite order.
    fn agrees_on_homology(&self, g: &Dilatation) -> Result<bool> {
        let cycles = Tree::new(&self.track).cycles();
        let image = self.paths(g.image_of_flows(cycles.clone(), self.effort)?)?;
        Ok(self.paths(cycles)?.along(&self.class.path, self.effort)? == image)
    }

    fn conclusion(self, dilatation: Dilatation) -> PseudoAnosov {
        let Regions { punctured: mut punctures, others: mut interior } = self.regions;
        let (numbers, tails) = ((0..punctures.len()).collect(), self.class.surface.tails());
        let boundary = self.class.boundary.map(|corner| punctures.remove(tails[corner]));
        punctures.sort_unstable();
        interior.sort_unstable();
        let is_orientable = Tree::new(&self.track).is_orientable();
        let Self { drawn, deeper, track, .. } = self;
        let (way, surface) = (Path::default(), self.class.surface.clone());
        let drawing = Arc::new(Drawing { way, punctures: numbers, surface, drawn, deeper, track });
        PseudoAnosov { dilatation, drawing, punctures, interior, boundary, is_orientable }
    }
}

/// Whether a compacted track has lost no branch.
fn is_whole(track: &Track) -> bool {
    track.branches().count() == track.weights.len()
}
