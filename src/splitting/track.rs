//! Train tracks on a surface, with weights, and their splits.

use super::history::{Change, End, Feeder, History, Removal, Spiral};
use crate::flips::coordinates::Weights;
use crate::flips::effort::Effort;
use crate::flips::path::Coordinates;
use crate::flips::triangulation::Triangulation;
use crate::flips::words::Words;
use crate::{Grammar, Result};
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashSet;
use std::iter::successors;

/// The laps of a spiral that are left to single splits.
const LAST_LAPS: u8 = 3;

/// The large end, and then the left and the right small end, as seen on arriving by the large one.
pub(super) type Switch = [End; 3];

/// A graph in a surface, with a tangent at each vertex. A branch with no switch is a closed curve.
#[derive(Clone, Debug)]
pub(super) struct Track {
    pub(super) weights: Vec<BigInt>,
    pub(super) history: History,
    pub(super) removals: Vec<Removal>,
    /// Whether each branch is still there.
    is_present: Vec<bool>,
    /// By the number of the cusp between their small ends. Some may be gone.
    switches: Vec<Switch>,
    /// By end.
    cusps: Vec<Option<usize>>,
    /// By end: a region on the left of the way from there. The punctures have the first numbers.
    left: Vec<usize>,
    /// A forest, whose trees are the regions that have become one.
    joined: Vec<usize>,
}

impl Track {
    /// The track with a branch across each edge, numbered as the edge is, and one in each corner.
    pub(super) fn dual(surface: &Triangulation, weights: &Weights) -> Self {
        let (edges, sides, punctures) = (surface.edges(), surface.sides(), surface.punctures());
        let corner = |side| 2 * (edges + side);
        let switch = |side| [side, corner(side), corner(surface.next(side)) + 1];
        let switches = Vec::from_iter((0..sides).map(switch));
        let (mut cusps, mut left) = (vec![None; 3 * sides], vec![0; 3 * sides]);
        for (puncture, corners) in punctures.iter().enumerate() {
            for &side in corners {
                let middle = surface.triangle(side);
                switches[side].iter().for_each(|&end| cusps[end] = Some(side));
                (left[side ^ 1], left[corner(side)]) = (puncture, puncture);
                left[corner(side) + 1] = punctures.len() + middle;
            }
        }
        let corners = (0..sides).map(|side| weights.corner(surface, side));
        Self {
            weights: weights.0.iter().cloned().chain(corners).collect(),
            history: History::default(),
            removals: Vec::new(),
            is_present: vec![true; edges + sides],
            joined: (0..punctures.len() + sides).collect(),
            switches,
            cusps,
            left,
        }
    }

    /// The track that has a branch for each of some closed curves, and no switch.
    pub(super) fn of_components(
        surface: &Triangulation,
        weights: &Weights,
        effort: &Effort,
    ) -> Result<Self> {
        effort.allow(weights.bits().saturating_mul(256 * surface.edges() as u64));
        let mut track = Self::dual(surface, weights);
        track.remove_light(&BigInt::ZERO);
        track.split_down_to(&BigInt::ZERO, &BigInt::ZERO, effort).map(|()| track)
    }

    /// The words along its branches, given those across the edges of the triangulation.
    pub(super) fn words(&self, grammar: &mut Grammar, mut words: Words) -> Result<Words> {
        words.0.resize(self.weights.len(), None);
        self.history.0.iter().try_for_each(|change| change.spell(grammar, &mut words, false))?;
        Ok(words)
    }

    pub(super) fn branches(&self) -> impl Iterator<Item = usize> {
        (0..self.is_present.len()).filter(|&branch| self.is_present[branch])
    }

    /// That of the switch which has this end. A closed curve has none.
    pub(super) fn cusp(&self, end: End) -> Option<usize> {
        self.cusps[end]
    }

    /// More than the number of any cusp.
    pub(super) fn cusp_count(&self) -> usize {
        self.switches.len()
    }

    pub(super) fn switch(&self, end: End) -> Option<Switch> {
        self.cusps[end].map(|cusp| self.switches[cusp])
    }

    pub(super) fn switch_at(&self, cusp: usize) -> Switch {
        self.switches[cusp]
    }

    pub(super) fn is_large(&self, end: End) -> bool {
        self.switch(end).is_some_and(|[large, ..]| large == end)
    }

    /// One number for all the parts of a region.
    pub(super) fn region(&self, mut part: usize) -> usize {
        while self.joined[part] != part {
            part = self.joined[part];
        }
        part
    }

    pub(super) fn region_left_of(&self, way: End) -> usize {
        self.region(self.left[way])
    }

    /// The next way round the region on the left of this one, along the branches that are there.
    pub(super) fn next_on_face(&self, way: End, is_there: impl Fn(usize) -> bool) -> End {
        let Some(switch) = self.switch(way ^ 1) else { return way };
        let mut later = switch.into_iter().cycle().skip_while(|&end| end != way ^ 1).skip(1);
        later.find(|end| is_there(end / 2)).expect("the way's own branch is there")
    }

    /// A copy with no history, and with no gaps among the numbers of its branches and cusps. It
    /// has no closed curve.
    pub(super) fn compacted(&self) -> Self {
        let (kept, mut numbers) = (Vec::from_iter(self.branches()), vec![0; self.weights.len()]);
        kept.iter().enumerate().for_each(|(number, &branch)| numbers[branch] = number);
        let ends = || kept.iter().flat_map(|branch| [2 * branch, 2 * branch + 1]);
        let mut copy = Self {
            weights: kept.iter().map(|&branch| self.weights[branch].clone()).collect(),
            history: History::default(),
            removals: Vec::new(),
            is_present: vec![true; kept.len()],
            switches: Vec::new(),
            cusps: vec![None; 2 * kept.len()],
            left: ends().map(|end| self.region_left_of(end)).collect(),
            joined: self.joined.clone(),
        };
        for switch in ends().filter(|&end| self.is_large(end)).filter_map(|end| self.switch(end)) {
            copy.switches.push([0; 3]);
            copy.join(copy.switches.len() - 1, switch.map(|end| 2 * numbers[end / 2] + end % 2));
        }
        copy
    }

    fn join(&mut self, cusp: usize, switch: Switch) {
        self.switches[cusp] = switch;
        switch.into_iter().for_each(|end| self.cusps[end] = Some(cusp));
    }

    /// Removes the branches that weigh at most `noise`.
    pub(super) fn remove_light(&mut self, noise: &BigInt) {
        self.remove(self.branches().filter(|&branch| self.weights[branch] <= *noise).collect());
    }

    /// Removes some branches, and those that then lead nowhere, and smooths the switches they leave.
    fn remove(&mut self, mut pending: Vec<usize>) {
        // A branch with one region on both sides stays on that region's face, so faces stay whole.
        let (mut touched, mut bridges) = (Vec::new(), FxHashSet::default());
        while let Some(branch) = pending.pop() {
            if !self.is_present[branch] {
                continue;
            }
            let [one, other] = [0, 1].map(|end| self.region_left_of(2 * branch + end));
            if one == other {
                bridges.insert(branch);
            } else {
                // Where the track fills in the end, the later region has no puncture.
                let is_there = |branch| self.is_present[branch] || bridges.contains(&branch);
                let first = 2 * branch + End::from(other > one);
                let next = |&way: &End| Some(self.next_on_face(way, is_there));
                let face = successors(Some(first), |way| next(way).filter(|&way| way != first));
                let face = face.collect();
                self.removals.push(Removal { time: self.history.0.len(), face });
            }
            (self.is_present[branch], self.joined[one.max(other)]) = (false, one.min(other));
            for end in [2 * branch, 2 * branch + 1] {
                let Some([large, left, right]) = self.switch(end) else { continue };
                touched.extend(self.cusps[end]);
                if end == large {
                    pending.extend([left / 2, right / 2]);
                } else if !self.is_present[left / 2] && !self.is_present[right / 2] {
                    pending.push(large / 2);
                }
            }
        }
        touched.sort_unstable();
        touched.dedup();
        for cusp in touched {
            let [large, left, right] = self.switches[cusp];
            [large, left, right].into_iter().for_each(|end| self.cusps[end] = None);
            let small = if self.is_present[left / 2] { left } else { right };
            if self.is_present[large / 2] && small != large ^ 1 {
                let far = self.cusps[small ^ 1].take().expect("only a closed curve has no switch");
                let switch =
                    self.switches[far].map(|end| if end == small ^ 1 { large } else { end });
                self.join(far, switch);
                self.is_present[small / 2] = false;
                self.pull(large, small ^ 1, far, true);
            }
        }
    }

    fn pull(&mut self, end: End, over: End, cusp: usize, is_left: bool) {
        let [end, over, cusp] = [end, over, cusp].map(|number| number as u32);
        self.history.0.push(Change::Pull { end, over, cusp, is_left });
    }

    /// Splits branches that are large at both ends, until none is heavier than `level`. The result
    /// does not depend on the order. Weights within `noise` of each other count as equal.
    pub(super) fn split_down_to(
        &mut self,
        level: &BigInt,
        noise: &BigInt,
        effort: &Effort,
    ) -> Result<()> {
        let mut pending = Vec::from_iter(self.branches());
        effort.spend(pending.len())?;
        while let Some(branch) = pending.pop() {
            if self.is_splittable(branch) && self.weights[branch] > *level {
                effort.spend(Change::STEPS)?;
                if let Some(spiral) = self.spiral_from(2 * branch, level) {
                    let change = Change::Wind(Box::new(spiral));
                    change.weigh(&mut self.weights, false);
                    self.history.0.push(change);
                }
                pending.extend(self.split(branch, noise));
            }
        }
        Ok(())
    }

    /// Splits every branch that is now large at both ends, once.
    pub(super) fn split_all(&mut self, noise: &BigInt) {
        for branch in Vec::from_iter(self.branches().filter(|&branch| self.is_splittable(branch))) {
            if self.is_splittable(branch) {
                self.split(branch, noise);
            }
        }
    }

    fn is_splittable(&self, branch: usize) -> bool {
        self.is_large(2 * branch) && self.is_large(2 * branch + 1)
    }

    /// Moves the cusps at the ends of a branch past each other, or joins them if they meet. Returns
    /// the two branches that may have become large.
    fn split(&mut self, branch: usize, noise: &BigInt) -> [usize; 2] {
        let [near, far] = [0, 1].map(|end| self.switch(2 * branch + end).expect("it is large"));
        let mut gap = std::mem::take(&mut self.weights[branch]);
        gap.clone_from(&self.weights[near[1] / 2]);
        gap -= &self.weights[far[2] / 2];
        let heavier = self.split_to(branch, !gap.is_positive());
        self.weights[branch] = if gap.is_positive() { gap } else { -gap };
        if self.weights[branch] <= *noise {
            self.remove(vec![branch]);
        }
        heavier
    }

    /// The same with no regard to weights. The ends on the left or on the right are pulled back.
    pub(super) fn split_to(&mut self, branch: usize, is_left: bool) -> [usize; 2] {
        let [p, q] = [2 * branch, 2 * branch + 1];
        let [near, far] = [p, q].map(|end| self.cusps[end].expect("a large end has a switch"));
        // The ends a and d lie on one side of the branch, and b and c on the other.
        let ([_, a, b], [_, c, d]) = (self.switches[near], self.switches[far]);
        let [between_near, between_far] = [self.left[b], self.left[d]];
        if is_left {
            self.join(near, [d, a, q]);
            self.join(far, [b, c, p]);
            (self.left[p], self.left[q]) = (between_far, between_near);
            self.pull(a, q, near, true);
            self.pull(c, p, far, true);
            [d / 2, b / 2]
        } else {
            self.join(far, [a, p, d]);
            self.join(near, [c, q, b]);
            (self.left[p], self.left[q]) = (between_near, between_far);
            self.pull(d, p, far, false);
            self.pull(b, q, near, false);
            [a / 2, c / 2]
        }
    }

    /// The closed path that the heavier branches make from `first`, if it is fed from one side and
    /// drained on the other. A twist about it then takes the track to one that splits lead to, and
    /// only lowers the path's weights. It has all but the last few of the laps that leave those above
    /// `level`, so that single splits then bring each of its cusps together with every other.
    fn spiral_from(&self, first: End, level: &BigInt) -> Option<Spiral> {
        let bits = |end: End| self.weights[end / 2].bits();
        let (mut cycle, mut feeders, mut fed_from_left) = (Vec::new(), Vec::new(), None);
        let mut way = first;
        while way != first || cycle.is_empty() {
            let (arrival, [large, left, right]) = (way ^ 1, self.switch(way ^ 1)?);
            let is_left = if arrival == large { bits(left) > bits(right) } else { arrival == left };
            let (small, aside) = if is_left { (left, right) } else { (right, left) };
            // Either way, a branch that joins on the traveller's left or leaves on the right is
            // the switch's right one.
            if bits(aside) + 3 > bits(first)
                || *fed_from_left.get_or_insert(is_left) != is_left
                || cycle.len() == self.weights.len()
            {
                return None;
            }
            cycle.push(way);
            if arrival != large {
                feeders.push(Feeder { end: aside, cusp: self.cusps[aside]?, place: cycle.len() });
            }
            way = if arrival == large { small } else { large };
        }
        let mut spiral =
            Spiral { cycle, feeders, laps: BigInt::ZERO, is_fed_from_left: fed_from_left? };
        let mut branches = Vec::from_iter(spiral.cycle.iter().map(|way| way / 2));
        branches.extend(spiral.feeders.iter().map(|feeder| feeder.end / 2));
        branches.sort_unstable();
        let least = spiral.cycle.iter().map(|way| &self.weights[way / 2]).min()?;
        spiral.laps = (least - level).checked_div(&spiral.inflow(&self.weights))? - LAST_LAPS;
        let is_on_cycle = |branch| spiral.cycle.iter().any(|way| way / 2 == branch);
        let is_simple = branches.windows(2).all(|pair| pair[0] != pair[1] || !is_on_cycle(pair[0]));
        (is_simple && spiral.laps.is_positive()).then_some(spiral)
    }

    /// The image of each end under the isomorphism to `other` that takes `end` to `image`, if there
    /// is one that keeps the weights. Both are compacted and connected.
    pub(super) fn isomorphism(&self, other: &Self, end: End, image: End) -> Option<Vec<End>> {
        let (mut images, mut pending) = (vec![None; self.cusps.len()], vec![(end, image)]);
        while let Some((end, image)) = pending.pop() {
            match images[end].replace(image) {
                None if self.weights[end / 2] == other.weights[image / 2] => {
                    pending.push((end ^ 1, image ^ 1));
                    pending.extend(self.switch(end)?.into_iter().zip(other.switch(image)?));
                }
                Some(known) if known == image => {}
                _ => return None,
            }
        }
        images.into_iter().collect()
    }
}
