//! The splits of a pseudo-Anosov class's track, for ever in both directions.
//!
//! A cusp lasts through every split, so it names a prong of a singularity. Its *chain* is the splits
//! that it takes part in, each to the left or to the right. Splits with no common cusp commute.

use super::history::{Change, End, History};
use super::track::Track;
use crate::flips::effort::Effort;
use crate::flips::path::Path;
use crate::flips::triangulation::Triangulation;
use crate::flips::words::Words;
use crate::number::lyndon::least_rotation;
use crate::{Error, Grammar, Result};
use num_bigint::BigInt;
use num_traits::One;
use smallvec::SmallVec;

/// Where a class's track t lies in the surface.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    /// From the class's triangulation to the one whose dual was split, and for each puncture of
    /// that one, its number in the first.
    pub(super) way: Path,
    pub(super) punctures: Vec<usize>,
    pub(super) surface: Triangulation,
    pub(super) drawn: Track,
    /// These take the compacted copy of the drawn track to t.
    pub(super) deeper: History,
    pub(super) track: Track,
}

impl Drawing {
    /// The words along t, given those across the class's triangulation.
    pub(super) fn words(
        &self,
        grammar: &mut Grammar,
        words: Words,
        effort: &Effort,
    ) -> Result<Words> {
        let words = words.along_path(grammar, &self.way, effort)?;
        let all = self.drawn.words(grammar, words)?;
        let mut words = Words(self.drawn.branches().map(|branch| all.0[branch]).collect());
        self.deeper.0.iter().try_for_each(|change| change.spell(grammar, &mut words, false))?;
        Ok(words)
    }

    /// The other way. The words round each region of t with no puncture must be trivial.
    pub(super) fn words_back(
        &self,
        grammar: &mut Grammar,
        mut words: Words,
        effort: &Effort,
    ) -> Result<Words> {
        let (Self { surface, drawn, .. }, edges) = (self, self.surface.edges());
        self.deeper.unspell(&[], grammar, &mut words)?;
        let mut all = Words(vec![None; drawn.weights.len()]);
        drawn.branches().zip(words.0).for_each(|(branch, word)| all.0[branch] = word);
        drawn.history.unspell(&drawn.removals, grammar, &mut all)?;
        // A corner's branch leads from its side's switch to that of the side before. Each triangle
        // shrinks to the switch of its least side.
        for side in (0..surface.sides()).filter(|&side| surface.triangle(side) == side) {
            let [next, previous] = [surface.next(side), surface.previous(side)];
            all.prepend(grammar, previous, all.along(2 * (edges + side)))?;
            all.prepend(grammar, next, all.along(2 * (edges + next) + 1))?;
        }
        all.0.truncate(edges);
        all.along_path(grammar, &self.way.inverse(), effort)
    }
}

/// A split, as the first of its two pulls, or many laps of a spiral.
#[derive(Clone)]
pub(super) struct Event {
    change: Change,
    pub(super) cusps: SmallVec<[u32; 4]>,
}

impl Event {
    /// Does it to a track, whose ends have these `names`.
    pub(super) fn happen(&self, track: &mut Track, names: &[End]) {
        match &self.change {
            &Change::Pull { over, is_left, .. } => {
                track.split_to(names[over as End] / 2, is_left);
            }
            Change::Wind(spiral) => {
                let mut spiral = spiral.clone();
                spiral.cycle.iter_mut().for_each(|way| *way = names[*way]);
                spiral.feeders.iter_mut().for_each(|feeder| feeder.end = names[feeder.end]);
                track.history.0.push(Change::Wind(spiral));
            }
        }
    }

    pub(super) fn is_wind(&self) -> bool {
        matches!(self.change, Change::Wind(_))
    }

    /// The side of its splits, and how many a cusp takes part in. In each lap of a spiral, every
    /// feeder's cusp passes every other.
    fn splits_of(&self, cusp: usize) -> (bool, BigInt) {
        match &self.change {
            &Change::Pull { is_left, .. } => (is_left, BigInt::one()),
            Change::Wind(spiral) => {
                let is_feeder = spiral.feeders.iter().any(|feeder| feeder.cusp == cusp);
                let feeders = spiral.feeders.len();
                let passed = if is_feeder { spiral.cycle.len() - feeders } else { feeders };
                (!spiral.is_fed_from_left, &spiral.laps * passed)
            }
        }
    }
}

/// The chain of a cusp, for as many periods as the class takes to bring it back. The cusps of one
/// orbit have rotations of it.
pub(super) struct Chain {
    /// Each link is a cusp and an event of the first period, and stands for its image in a later one.
    pub(super) links: Vec<[u32; 2]>,
    /// The last link of each *run* of splits to one side, ascending.
    pub(super) run_ends: Vec<usize>,
    /// The run at which the least rotation starts, that rotation's root, and its exponent.
    pub(super) least: usize,
    pub(super) root: Vec<(bool, BigInt)>,
    pub(super) repeats: usize,
}

/// One period of the splits, from t to its image.
pub(super) struct Axis {
    /// It has no weights.
    pub(super) track: Track,
    pub(super) events: Vec<Event>,
    /// The images of t's ends and cusps under the class.
    pub(super) ends: Vec<End>,
    pub(super) cusps: Vec<usize>,
    pub(super) chains: Vec<Chain>,
    /// By cusp: its chain, and the range of its own links there.
    places: Vec<(usize, std::ops::Range<usize>)>,
}

impl Axis {
    /// The `splits` take the `track` to a copy, in which its even ends have these `images`.
    pub(super) fn new(track: &Track, splits: &History, images: &[End]) -> Result<Self> {
        let mut track = track.clone();
        track.weights.fill(BigInt::ZERO);
        let (mut image, mut changes, mut events) = (track.clone(), splits.0.iter(), Vec::new());
        let same = Vec::from_iter(0..2 * images.len());
        let mut links = vec![Vec::new(); track.cusp_count()];
        while let Some(change) = changes.next() {
            let ways = match change {
                &Change::Pull { over, .. } => {
                    // A split is two pulls.
                    changes.next();
                    &[over as End, over as End ^ 1][..]
                }
                Change::Wind(spiral) => &spiral.cycle,
            };
            let cusps = SmallVec::from_iter(
                ways.iter().filter_map(|&way| image.cusp(way)).map(|c| c as u32),
            );
            cusps.iter().for_each(|&cusp| links[cusp as usize].push([cusp, events.len() as u32]));
            events.push(Event { change: change.clone(), cusps });
            events[events.len() - 1].happen(&mut image, &same);
            image.history.0.clear();
        }
        let ends = Vec::from_iter(images.iter().flat_map(|&end| [end, end ^ 1]));
        let (mut cusps, mut before) = (vec![0; links.len()], vec![0; links.len()]);
        for (end, &moved) in ends.iter().enumerate() {
            let [cusp, moved] =
                [track.cusp(end), image.cusp(moved)].map(|c| c.expect("it has no closed curve"));
            (cusps[cusp], before[moved]) = (moved, cusp);
        }
        let (mut places, mut chains) = (vec![None; links.len()], Vec::new());
        for mut cusp in 0..links.len() {
            let mut chain = Vec::new();
            while places[cusp].is_none() {
                places[cusp] = Some((chains.len(), chain.len()..chain.len() + links[cusp].len()));
                chain.append(&mut links[cusp]);
                cusp = before[cusp];
            }
            if !chain.is_empty() {
                chains.push(Chain::new(chain, &events)?);
            }
        }
        Ok(Self {
            track,
            events,
            ends,
            cusps,
            chains,
            places: places.into_iter().flatten().collect(),
        })
    }

    /// Where a cusp is on its chain after an event: the chain, the run, counted within the least
    /// rotation's root, and the splits that are left of that run.
    pub(super) fn place_after(&self, cusp: usize, event: usize) -> (usize, usize, BigInt) {
        let (chain, own) = self.places[cusp].clone();
        let Chain { links, run_ends, least, root, .. } = &self.chains[chain];
        let mut at = own.start + links[own].partition_point(|link| (link[1] as usize) < event);
        let (run, mut left) =
            (run_ends.partition_point(|&end| end < at) % run_ends.len(), BigInt::ZERO);
        while at != run_ends[run] {
            at = (at + 1) % links.len();
            left += self.events[links[at][1] as usize].splits_of(links[at][0] as usize).1;
        }
        (chain, (run + run_ends.len() - least) % root.len(), left)
    }
}

impl Chain {
    fn new(links: Vec<[u32; 2]>, events: &[Event]) -> Result<Self> {
        let (mut runs, mut run_ends) = (Vec::<(bool, BigInt)>::new(), Vec::new());
        for (place, &[cusp, event]) in links.iter().enumerate() {
            let (is_left, count) = events[event as usize].splits_of(cusp as usize);
            match runs.last_mut().zip(run_ends.last_mut()).filter(|(run, _)| run.0 == is_left) {
                Some((run, end)) => (run.1, *end) = (&run.1 + count, place),
                None => {
                    runs.push((is_left, count));
                    run_ends.push(place);
                }
            }
        }
        // A cusp that passed others on one side only would spiral for ever.
        Error::fault_unless(runs.len() > 1, "the cycle of splits")?;
        if runs.len() % 2 == 1 {
            let (last, _) = runs.pop().zip(run_ends.pop()).expect("there are several");
            runs[0].1 += last.1;
        }
        let (least, period) = least_rotation(&runs);
        let repeats = runs.len() / period;
        runs.rotate_left(least);
        runs.truncate(period);
        Ok(Self { links, run_ends, least, root: runs, repeats })
    }
}
