//! Which branches of a track are run over by the branches and cusps of one that is split from it.

use super::history::{Change, End, History};
use super::measures::closed_path;
use super::track::Track;
use std::mem::take;

/// For each branch, and then for each cusp, a set of the first track's branches. A cusp runs over
/// the branches that it has moved along.
pub(super) struct Cover {
    branches: usize,
    sets: Vec<Vec<u64>>,
}

impl Cover {
    /// Before any split of a compacted track.
    pub(super) fn new(track: &Track) -> Self {
        let branches = track.weights.len();
        let mut sets = vec![vec![0; branches.div_ceil(64)]; branches + track.cusp_count()];
        (0..branches).for_each(|branch| sets[branch][branch / 64] = 1 << (branch % 64));
        Self { branches, sets }
    }

    pub(super) fn follow(&mut self, splits: &History) {
        for change in &splits.0 {
            match change {
                &Change::Pull { end, over, cusp, .. } => {
                    self.pull(end as End, over as End, cusp as usize)
                }
                Change::Wind(spiral) => {
                    for feeder in &spiral.feeders {
                        spiral
                            .cycle
                            .iter()
                            .for_each(|&way| self.pull(feeder.end, way, feeder.cusp));
                    }
                }
            }
        }
    }

    fn pull(&mut self, end: End, over: End, cusp: usize) {
        let passed = take(&mut self.sets[over / 2]);
        for place in [end / 2, self.branches + cusp] {
            self.sets[place].iter_mut().zip(&passed).for_each(|(set, more)| *set |= more);
        }
        self.sets[over / 2] = passed;
    }

    /// Gives each branch, and then each cusp, the set of its image.
    pub(super) fn pull_back(&mut self, branches: &[End], cusps: &[usize]) {
        let images =
            branches.iter().map(|end| end / 2).chain(cusps.iter().map(|c| self.branches + c));
        self.sets = images.map(|image| take(&mut self.sets[image])).collect();
    }

    /// Whether every closed path runs over all of the first track, if it is a path of the last
    /// `track` and of diagonals between its cusps. One that takes a diagonal follows a cusp.
    pub(super) fn is_complete(&self, track: &Track) -> bool {
        let is_full = |set: &Vec<u64>| {
            set.iter().map(|x| x.count_ones() as usize).sum::<usize>() == self.branches
        };
        self.sets[self.branches..].iter().all(is_full)
            && closed_path(track, |branch| !is_full(&self.sets[branch])).is_none()
    }
}
