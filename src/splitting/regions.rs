//! The regions into which a track divides its surface.

use super::history::End;
use super::track::Track;
use crate::number::permutation::cycles;

/// One boundary circle of a region.
pub(super) struct Face {
    /// The ways along it, with the region on their left.
    pub(super) ways: Vec<End>,
    pub(super) cusps: usize,
}

pub(super) fn faces(track: &Track) -> Vec<Face> {
    let next = |way| track.next_on_face(way, |_| true);
    let has_cusp = |&&way: &&End| track.switch(way ^ 1).is_some_and(|[_, left, _]| way ^ 1 == left);
    let face = |ways: Vec<End>| Face { cusps: ways.iter().filter(has_cusp).count(), ways };
    let ways = track.branches().flat_map(|branch| [2 * branch, 2 * branch + 1]);
    cycles(2 * track.weights.len(), ways, next).into_iter().map(face).collect()
}

/// The cusps of the regions of a track that fills.
pub(super) struct Regions {
    /// By puncture.
    pub(super) punctured: Vec<usize>,
    pub(super) others: Vec<usize>,
}

impl Regions {
    /// `None` unless the track *fills*: each region is a disc with three cusps or more, or a disc
    /// with one puncture and a cusp.
    ///
    /// If no region has two faces, the Euler characteristic says whether any has a handle.
    pub(super) fn of(track: &Track, genus: usize, punctures: usize) -> Option<Self> {
        let number = |face: &Face| (track.region_left_of(face.ways[0]), face.cusps);
        let mut regions = Vec::from_iter(faces(track).iter().map(number));
        regions.sort_unstable();
        let switches: usize = regions.iter().map(|(_, cusps)| cusps).sum();
        // A region has the least number of its parts, so that of a puncture if it has one.
        let fills = !regions.is_empty()
            && (0..punctures).all(|puncture| track.region(puncture) == puncture)
            && regions.windows(2).all(|pair| pair[0].0 != pair[1].0)
            && regions
                .iter()
                .all(|&(region, cusps)| cusps >= if region < punctures { 1 } else { 3 })
            && switches + regions.len() + 2 * genus == 2 + track.branches().count();
        let mut punctured = Vec::from_iter(regions.iter().map(|&(_, cusps)| cusps));
        fills.then(|| Self { others: punctured.split_off(punctures), punctured })
    }

    pub(super) fn has_puncture(&self, region: usize) -> bool {
        region < self.punctured.len()
    }
}
