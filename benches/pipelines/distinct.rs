//! The section on dropping repeated words.

use crate::Bench;
use crate::table::{self, code, ratio, row, seconds};
use crate::words;
use anyhow::Result;
use raag_slp::{Grammar, Symbol};

const LETTERS: usize = 12;

pub fn distinct(bench: &Bench) -> Result<()> {
    table::begin(
        "distinct words",
        &format!(
            "`slp-uniq` on words of {LETTERS} letters, against `slp-reduce`. Shuffled words are \
             rearrangements of one positive word, so they share their letter counts."
        ),
        "graph | words | how many | reduce | distinct | up to conjugacy",
    );
    for (graph, kind) in bench.graphs.iter().flat_map(|g| [(g, "random"), (g, "shuffled")]) {
        let (rank, mut rng) = (graph.group.rank(), bench.rng());
        for size in bench.sizes(&[100, 100_000, 1_000_000]) {
            let mut word = || {
                let mut letters = Vec::from_iter((0..LETTERS).map(|k| Symbol::new(k % rank)));
                rng.shuffle(&mut letters);
                if kind == "random" {
                    letters.fill_with(|| {
                        let letter = Symbol::new(rng.usize(..rank));
                        if rng.bool() { letter } else { letter.inverse() }
                    });
                }
                letters
            };
            let all = (0..size).map(|_| word()).collect();
            words::save(graph, Grammar::new(rank), all, &bench.runner.path("words"))?;
            let Ok(base) = bench.runner.best("slp-reduce words", "result")? else { break };
            let cell = |tool| -> Result<String> {
                let run = bench.runner.best(tool, "result")?;
                Ok(run.map_or_else(String::from, |cost| ratio(cost.seconds, base.seconds)))
            };
            let [equal, conjugate] = ["slp-uniq words", "slp-uniq --conjugacy words"].map(cell);
            row(&[&code(&graph.name), &kind, &size, &seconds(base.seconds), &equal?, &conjugate?]);
        }
    }
    Ok(())
}
