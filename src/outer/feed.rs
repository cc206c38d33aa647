//! The leaves of a lamination, as an endless and periodic row of short substitutions.

use super::folds::{Substitution, substituted};
use crate::flips::effort::Effort;
use crate::{Result, Symbol};
use rustc_hash::FxHashMap;

pub(super) type Letter = u32;

/// A substitution from the letters of one level to words of the level above. No image is empty.
#[derive(Clone, PartialEq)]
pub(super) struct Level {
    pub(super) images: Vec<Vec<Letter>>,
    /// For each letter: a number for how it starts, and that of every letter which may follow it. If this
    /// is empty, all are 0. Far enough down, letters that start alike have images that start alike.
    pub(super) joints: Vec<[usize; 2]>,
}

/// One period of the levels, from the top down. Below the last, the first comes again.
pub(super) struct Feed {
    pub(super) levels: Vec<Level>,
    /// The power of the map that a period is.
    pub(super) power: usize,
}

/// A path from an edge whose images grow to the next such edge. As a letter, it leaves the last out.
pub(super) type Block = Vec<Symbol>;

/// For each substitution, whether the images of each edge that it writes grow without bound.
pub(super) fn growing(folds: &[Substitution], effort: &Effort) -> Result<Vec<Vec<bool>>> {
    let sums = |images: &Substitution, lengths: &[u64]| {
        let sum = |image: &Vec<Symbol>| {
            image.iter().fold(0u64, |sum, way| sum.saturating_add(lengths[way.index()]))
        };
        Vec::from_iter(images.iter().map(sum))
    };
    let (mut lengths, mut seen) = (vec![1; folds[0].len()], Vec::new());
    while !seen.contains(&lengths) {
        effort.spend(folds.len() * lengths.len() + seen.len())?;
        let next =
            folds.iter().rev().fold(lengths.clone(), |lengths, images| sums(images, &lengths));
        seen.push(std::mem::replace(&mut lengths, next));
    }
    let (mut counts, mut all) =
        (Vec::from_iter(lengths.iter().map(|&length| u64::from(length == u64::MAX))), Vec::new());
    for images in folds.iter().rev() {
        all.push(counts.iter().map(|&count| count > 0).collect());
        counts = sums(images, &counts);
    }
    all.reverse();
    Ok(all)
}

impl Feed {
    /// The blocks of the leaves that run over the images of a growing edge, `seed`. With them come the
    /// letters of the top level.
    pub(super) fn of_blocks(
        (folds, growing): (&[Substitution], &[Vec<bool>]),
        seed: Symbol,
        effort: &Effort,
    ) -> Result<(Self, Vec<Block>)> {
        let (mut blocks, mut passes) = (vec![vec![seed]], Vec::<(Vec<Block>, Vec<Level>)>::new());
        loop {
            // A map that reverses the leaves brings them back only with its square.
            if let Some(first) =
                passes.iter().rposition(|(start, _)| *start == blocks && blocks[0].len() > 1)
            {
                let power = passes.len() - first;
                let levels = passes.drain(first..).flat_map(|(_, levels)| levels).rev().collect();
                return Ok((Self { levels, power }, blocks));
            }
            let (start, mut levels) = (blocks.clone(), Vec::new());
            for (images, growing) in folds.iter().zip(growing) {
                effort.spend(16 * blocks.len())?;
                levels.push(Level::of_blocks(&mut blocks, images, growing));
            }
            passes.drain(..passes.len().saturating_sub(1));
            passes.push((start, levels));
        }
    }

    /// For each level, about what share of a leaf each letter of the level above makes. This is power
    /// iteration, with a period for each letter, since a rare one may come from a row of others.
    pub(super) fn frequencies(&self, effort: &Effort) -> Result<Vec<Vec<f64>>> {
        let count = self.levels.len();
        let letters = |level: usize| self.levels[(level + count - 1) % count].images.len();
        let mut all = Vec::from_iter((0..count).map(|level| vec![1.0; letters(level)]));
        for level in (0..count).rev().cycle().take(count * letters(0)) {
            effort.spend(letters(level))?;
            let mut sums = vec![0.0; letters(level)];
            for (image, share) in self.levels[level].images.iter().zip(&all[(level + 1) % count]) {
                image.iter().for_each(|&letter| sums[letter as usize] += share);
            }
            let total: f64 = sums.iter().sum();
            all[level] = sums.iter().map(|sum| sum / total).collect();
        }
        Ok(all)
    }
}

impl Level {
    /// Replaces the `blocks` by those of their images, in sorted order. One edge alone stands for itself
    /// until its image has a block.
    fn of_blocks(blocks: &mut Vec<Block>, images: &Substitution, growing: &[bool]) -> Self {
        let grows = |way: &Symbol| growing[way.index()];
        let paths = Vec::from_iter(blocks.iter().map(|block| {
            let (mut path, last) =
                (substituted(images, block), substituted(images, &block[block.len() - 1..]));
            let after = last.len() - last.iter().position(grows).expect("it grows") - 1;
            path.truncate(path.len() - if block.len() > 1 { after } else { 0 });
            path
        }));
        let parts = Vec::from_iter(paths.iter().map(|path| {
            let places = Vec::from_iter((0..path.len()).filter(|&place| grows(&path[place])));
            let last = usize::from(places.len() > 1);
            Vec::from_iter(places.windows(1 + last).map(|ends| &path[ends[0]..=ends[last]]))
        }));
        let mut sorted = Vec::from_iter(parts.iter().flatten().copied());
        sorted.sort_unstable();
        sorted.dedup();
        let numbers = FxHashMap::from_iter(sorted.iter().copied().zip(0..));
        let joints =
            blocks.iter().map(|block| [block[0].place(), block[block.len() - 1].place()]).collect();
        let images =
            parts.iter().map(|parts| parts.iter().map(|part| numbers[part]).collect()).collect();
        *blocks = sorted.into_iter().map(<[_]>::to_vec).collect();
        Self { images, joints }
    }
}
