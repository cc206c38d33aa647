//! The singular rays of a fully irreducible map, and the return words along them.
//!
//! Return words along any ray give the leaves a spelling in which no letter's image ends another's. So
//! two leaves that join are told by one pair of letters at each level, and those pairs are periodic.

use super::feed::{Block, Feed, Letter, growing};
use super::folds::factorise;
use super::induction::{Ray, Steps};
use crate::flips::effort::Effort;
use crate::flips::words::Words;
use crate::number::lyndon::least_rotation;
use crate::slp::spelled::{Spelled, product};
use crate::{Document, Grammar, Result, Symbol};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// A train track with one stratum.
pub(crate) struct Track {
    pub(crate) images: Document,
    /// The vertices at the start and the end of each edge.
    pub(crate) ends: Vec<[usize; 2]>,
}

/// The leaves, in one direction if they have a direction, spelled in return words.
pub(crate) struct Leaves {
    blocks: Vec<Block>,
    steps: Steps,
}

/// The return words along one singular ray.
pub(crate) struct Returns<'a> {
    leaves: &'a Leaves,
    steps: Steps,
}

/// A ray for each cycle of some `states`. A level takes a state to the one above, and gives the letters
/// that come after that.
fn rays<'a, S: Copy + Eq + Hash>(
    feed: &Feed,
    states: impl Iterator<Item = S>,
    above: impl Fn(usize, S) -> (S, &'a [Letter]),
    effort: &Effort,
) -> Result<Vec<Ray>> {
    let (mut visits, mut rays) = (FxHashMap::default(), Vec::new());
    for (visit, mut state) in states.enumerate() {
        while *visits.entry(state).or_insert(usize::MAX) == usize::MAX {
            effort.spend(feed.levels.len())?;
            visits.insert(state, visit);
            state = (0..feed.levels.len()).rev().fold(state, |state, level| above(level, state).0);
        }
        let (first, mut periods) = (state, Vec::new());
        while visits[&first] == visit && (periods.is_empty() || state != first) {
            let mut period = vec![Vec::new(); feed.levels.len()];
            for (level, prefix) in period.iter_mut().enumerate().rev() {
                let (next, after) = above(level, state);
                (state, *prefix) = (next, after.to_vec());
            }
            periods.insert(0, period);
        }
        if !periods.is_empty() {
            let (least, root) = least_rotation(&periods);
            periods.rotate_left(least);
            rays.push(periods[..root].concat());
        }
    }
    rays.sort_unstable_by_key(|ray| (ray.iter().all(Vec::is_empty), ray.len()));
    let is_repeat = |k: usize| rays[..k].contains(&rays[k]);
    Ok((0..rays.len()).filter(|&k| !is_repeat(k)).map(|k| rays[k].clone()).collect())
}

impl Track {
    /// Its leaves, and if `both`, those in the other direction too where they are others.
    pub(crate) fn leaves(&self, both: bool, effort: &Effort) -> Result<Vec<Leaves>> {
        let folds = factorise(&self.images, &self.ends, effort)?;
        let growing = growing(&folds, effort)?;
        let seed = growing[folds.len() - 1].iter().position(|&grows| grows).expect("the map grows");
        let mut all = Vec::<Leaves>::new();
        for seed in
            [Symbol::new(seed), Symbol::new(seed).inverse()].into_iter().take(1 + usize::from(both))
        {
            let has_both = |leaves: &Leaves| {
                leaves.blocks.iter().any(|b| b[0] == leaves.blocks[0][0].inverse())
            };
            if all.iter().any(has_both) {
                break;
            }
            let (feed, blocks) = Feed::of_blocks((&folds, &growing), seed, effort)?;
            // Any ray will do, but the return words to a rare letter are long.
            let frequencies = feed.frequencies(effort)?;
            let commonest = |level: usize, letter: Letter| {
                let image = &feed.levels[level].images[letter as usize];
                let frequency = |place: &usize| frequencies[level][image[*place] as usize];
                let places = (0..image.len()).rev();
                let place = places.max_by(|x, y| frequency(x).total_cmp(&frequency(y)));
                let place = place.expect("no image is empty");
                (image[place], &image[place + 1..])
            };
            let ray = rays(&feed, [0].into_iter(), commonest, effort)?.remove(0);
            let shared =
                |u: &Block, v: &Block| u.iter().zip(v).take_while(|(x, y)| x == y).count() as u32;
            let depths =
                blocks.iter().map(|u| blocks.iter().map(|v| shared(u, v)).collect()).collect();
            all.push(Leaves { steps: Steps::along(&feed, &depths, &ray, effort)?, blocks });
        }
        Ok(all)
    }
}

impl Leaves {
    /// The return words along each singular ray. No leaf joins the first ray after its start.
    pub(crate) fn returns<'a>(
        &'a self,
        effort: &'a Effort,
    ) -> Result<impl Iterator<Item = Result<Returns<'a>>>> {
        let feed = &self.steps.cycle;
        let last_difference = |level: usize, pair: [Letter; 2]| {
            let [u, v] = pair.map(|letter| &feed.levels[level].images[letter as usize]);
            let shared = u.iter().rev().zip(v.iter().rev()).take_while(|(x, y)| x == y).count();
            let [x, y] = [u, v].map(|image| image[image.len() - shared - 1]);
            ([x.min(y), x.max(y)], &u[u.len() - shared..])
        };
        let letters = feed.levels[feed.levels.len() - 1].images.len() as Letter;
        let pairs = (0..letters).flat_map(|y| (0..y).map(move |x| [x, y]));
        let rays = rays(feed, pairs, last_difference, effort)?.into_iter();
        let steps = rays.map(move |ray| Steps::along(feed, &self.steps.depths, &ray, effort));
        Ok(steps.map(|steps| Ok(Returns { leaves: self, steps: steps? })))
    }
}

/// The words of the letters after some `steps`, given those before.
fn spell(
    grammar: &mut Grammar,
    (words, steps): (&[Spelled], &Steps),
    stage: usize,
) -> Result<Vec<Spelled>> {
    let first = Vec::from_iter(steps.first.iter().map(|&letter| words[letter as usize]));
    steps.up_to(stage).try_fold(first, |words, step| {
        step.images
            .iter()
            .map(|image| product(grammar, image.iter().map(|&x| words[x as usize])))
            .collect()
    })
}

impl Returns<'_> {
    /// The levels of the cycle that are stages, and then those of its later laps.
    pub(crate) fn stages(&self) -> impl Iterator<Item = usize> {
        (0..).flat_map(move |lap| {
            self.steps.stages.iter().map(move |stage| stage + lap * self.len())
        })
    }

    /// The levels of the cycle.
    pub(crate) fn len(&self) -> usize {
        self.steps.cycle.levels.len()
    }

    /// The power of the map that the cycle is.
    pub(crate) fn power(&self) -> usize {
        self.steps.cycle.power
    }

    /// The most return words of a stage.
    pub(crate) fn width(&self) -> usize {
        self.steps.cycle.levels.iter().map(|step| step.images.len()).max().unwrap_or(0)
    }

    /// The return words at a stage of the cycle, or of a later lap of it, given the words of the edges.
    pub(crate) fn words(
        &self,
        grammar: &mut Grammar,
        edges: &Words,
        stage: usize,
    ) -> Result<Vec<Spelled>> {
        let block = |block: &Block| {
            edges.of(grammar, block[..block.len() - 1].iter().map(|way| way.place()))
        };
        let blocks = self.leaves.blocks.iter().map(block).collect::<Result<Vec<_>>>()?;
        let letters = spell(grammar, (&blocks, &self.leaves.steps), 0)?;
        spell(grammar, (&letters, &self.steps), stage)
    }

    /// For each stage of the cycle, a hash of the matrix of the steps from there, for this `power` of the
    /// map. It is a multiple of the cycle's.
    pub(crate) fn hashes(&self, power: usize, effort: &Effort) -> Result<Vec<u64>> {
        type Matrix = Vec<Vec<u64>>;
        let (steps, size) =
            (&self.steps.cycle.levels, self.steps.cycle.levels[self.len() - 1].images.len());
        let add = |sums: &mut Vec<u64>, terms: &Vec<u64>, times: u64| {
            sums.iter_mut()
                .zip(terms)
                .for_each(|(sum, term)| *sum = sum.wrapping_add(term.wrapping_mul(times)));
        };
        // A fixed combination of the rows, with no pattern.
        let mixed = |rows: &Matrix| {
            let mut sums = vec![0; size];
            let weight =
                |k: u64| k.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_pow(3);
            rows.iter().zip(1..).for_each(|(row, k)| add(&mut sums, row, weight(k)));
            sums
        };
        let unit: Matrix =
            (0..size).map(|k| (0..size).map(|j| u64::from(j == k)).collect()).collect();
        // Going down, a row counts the first stage's letters in one of this stage.
        let (mut rows, mut fronts) = (unit.clone(), Vec::new());
        for step in steps {
            effort.spend(size * size)?;
            fronts.push(mixed(&rows));
            let sum = |image: &Vec<Letter>| {
                let mut sums = vec![0; size];
                image.iter().for_each(|&letter| add(&mut sums, &rows[letter as usize], 1));
                sums
            };
            rows = step.images.iter().map(sum).collect();
        }
        // Going up, a row counts one letter of this stage in each of the last.
        let (mut counts, mut hashes) = (unit, vec![0; steps.len()]);
        for _ in 1..power / self.power() {
            let mut more = vec![vec![0; size]; size];
            for (row, counts) in rows.iter().zip(&counts) {
                more.iter_mut().zip(row).for_each(|(sums, &times)| add(sums, counts, times));
            }
            counts = more;
        }
        for (stage, step) in steps.iter().enumerate().rev() {
            let mut above =
                vec![vec![0; size]; steps[(stage + steps.len() - 1) % steps.len()].images.len()];
            for (image, counts) in step.images.iter().zip(&counts) {
                image.iter().for_each(|&letter| add(&mut above[letter as usize], counts, 1));
            }
            counts = above;
            let products =
                mixed(&counts).into_iter().zip(&fronts[stage]).map(|(x, &y)| x.wrapping_mul(y));
            hashes[stage] = products.fold(0, u64::wrapping_add);
        }
        Ok(hashes)
    }
}
