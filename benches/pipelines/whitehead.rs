//! The section on least forms, beside Whitehead's algorithm on explicit words.

use crate::Bench;
use crate::moves::{Kind, Moves};
use crate::questions::save_image;
use crate::subgroups::costs;
use crate::table::{self, code, ratio, row, seconds};
use anyhow::{Result, ensure};
use raag_slp::format::{DocumentReader, ReadOptions};
use raag_slp::{Context, Symbol};
use std::time::Instant;

/// The explicit algorithm is not tried on more letters.
const MOST_LETTERS: u64 = 200_000_000;

pub fn least_forms(bench: &Bench) -> Result<()> {
    table::begin(
        "least forms",
        "`slp-minimise` on the reduced image of the product of the generators' squares under `walk`, \
         against the `slp-reduce` that made it. The explicit algorithm counts the turns of an array of \
         letters, and tries every move on those counts.",
        "graph | moves | reduce | minimise | memory | ratio | explicit",
    );
    for graph in bench.graphs.iter().filter(|graph| graph.is_free() && graph.group.rank() <= 8) {
        let (moves, rank) = (Moves::of(graph), graph.group.rank());
        for size in bench.sizes(&[50, 100, 125, 150, 1000, 10_000, 100_000]) {
            let squares = (0..2 * rank).map(|k| Symbol::new(k / 2)).collect();
            save_image(
                bench,
                graph,
                &moves.product(Kind::Walk, size, &mut bench.rng()),
                squares,
                "image",
            )?;
            let Ok(reducing) = bench.runner.best("slp-reduce image", "word")? else { break };
            let (base, run) =
                (reducing.cpu_seconds, bench.runner.best("slp-minimise word", "result")?);
            if run.is_ok() {
                bench.runner.prepare("slp-info --length result", "lengths")?;
                ensure!(
                    bench.runner.read("lengths")?.trim() == (2 * rank).to_string(),
                    "a wrong length"
                );
            }
            let against = run.as_ref().map_or(String::new(), |cost| ratio(cost.cpu_seconds, base));
            row(&[
                &code(&graph.name),
                &size,
                &seconds(base),
                &costs(&run),
                &against,
                &explicit(bench, rank)?,
            ]);
        }
    }
    Ok(())
}

/// The cell for the word in the file `word`. Letter 2g is generator g, and 2g + 1 its inverse.
fn explicit(bench: &Bench, rank: usize) -> Result<String> {
    let bytes = std::fs::read(bench.runner.path("word"))?;
    let documents =
        DocumentReader::new(&bytes[..], ReadOptions::default()).collect::<Result<Vec<_>, _>>()?;
    if documents[0].lengths()[0] > MOST_LETTERS.into() {
        return Ok("too long".into());
    }
    let letters =
        Context::new(documents[0].group().clone()).elements(&documents[0])?[0].letters()?;
    let mut word =
        cyclically_reduced(letters.map(|x| 2 * x.index() as u8 + u8::from(x.is_inverse())));
    let start = Instant::now();
    while let Some((by, set)) = best_move(&word, 2 * rank) {
        let has = |x: u8| x / 2 != by / 2 && set >> x & 1 == 1;
        let image = |&x: &u8| [has(x).then_some(by), Some(x), has(x ^ 1).then_some(by ^ 1)];
        word = cyclically_reduced(word.iter().flat_map(image).flatten());
    }
    ensure!(word.len() == 2 * rank, "the explicit algorithm found a wrong length");
    Ok(seconds(start.elapsed().as_secs_f64()))
}

fn cyclically_reduced(letters: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut word = Vec::new();
    for x in letters {
        if word.pop_if(|last| *last == x ^ 1).is_none() {
            word.push(x);
        }
    }
    let stem = word.iter().zip(word.iter().rev()).take_while(|(x, y)| **x == **y ^ 1).count();
    word[stem..word.len() - stem].to_vec()
}

/// The letter and the set of directions whose move shortens the word most, if any does.
fn best_move(word: &[u8], size: usize) -> Option<(u8, u32)> {
    let mut turns = vec![vec![0i64; size]; size];
    for (&x, &y) in word.iter().zip(word.iter().cycle().skip(1)) {
        turns[usize::from(x ^ 1)][usize::from(y)] += 1;
    }
    let cut = |set: u32| {
        let pairs = (0..size).flat_map(|d| (0..size).map(move |e| (d, e)));
        pairs
            .filter(|&(d, e)| (set >> d ^ set >> e) & 1 == 1)
            .map(|(d, e)| turns[d][e])
            .sum::<i64>()
    };
    let cuts: Vec<i64> = (0..1u32 << size).map(cut).collect();
    let moves = (0..size as u8).flat_map(|by| (0..1u32 << size).map(move |set| (by, set)));
    let gain = |&(by, set): &(u8, u32)| cuts[1 << by] - cuts[set as usize];
    let moves = moves.filter(|&(by, set)| set >> by & 1 == 1 && set >> (by ^ 1) & 1 == 0);
    moves.max_by_key(gain).filter(|best| gain(best) > 0)
}
