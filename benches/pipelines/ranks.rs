//! The section on groups with many generators.

use crate::Bench;
use crate::graphs::Graph;
use crate::subgroups::caps;
use crate::table::{self, code, figure, megabytes, ratio, row, seconds};
use crate::words;
use anyhow::{Result, bail, ensure};
use fastrand::Rng;
use raag_slp::{Grammar, Group, Symbol};
use std::fs;

pub fn ranks(bench: &Bench) -> Result<()> {
    free_groups(bench)?;
    paths(bench)?;
    growth(bench)
}

/// The share of the pairs of generators that commute.
fn density(kind: &str, rank: usize) -> f64 {
    match kind {
        "sparse" => 4.0 / rank as f64,
        "dense" => 1.0 - 4.0 / rank as f64,
        _ => 0.5,
    }
}

fn growth(bench: &Bench) -> Result<()> {
    let Some(rules) = bench.sizes(&[100, 10_000]).pop() else { return Ok(()) };
    table::begin(
        "growth with the rank",
        &format!(
            "Random graphs in which a generator commutes with about four others, with half, or with \
             all but four. The words u, v and x are products of the last of {rules} random rules, \
             which are like the moves of a free group. Conjugacy is of u v and x v u x^-1, tuples are \
             u, v and their conjugates by x, and the inner map is that of x."
        ),
        "graph | rank | reduce | growth | conjugacy | tuples | inner",
    );
    let ranks = if rules > 100 { &[16, 32, 64, 128, 256, 512][..] } else { &[16] };
    for kind in ["sparse", "half", "dense"] {
        let mut previous = 0.0;
        for &rank in ranks {
            let (mut rng, share) = (bench.rng(), density(kind, rank));
            let pairs = (0..rank).flat_map(|a| (0..a).map(move |b| (a, b)));
            let group = Group::with_rank(rank, pairs.filter(|_| rng.f64() < share))?;
            let graph = Graph { name: kind.into(), group: group.into() };
            let time = |tool: &str, words: &dyn Fn([Symbol; 3]) -> Vec<Vec<Symbol>>| {
                let (mut grammar, mut rng) = (Grammar::new(rank), bench.rng());
                let images = walk(&mut grammar, rank, rules, &mut rng)?;
                let third =
                    |k| grammar.product(&Vec::from_iter(images.iter().copied().skip(k).step_by(3)));
                let [u, v, x] = [0, 1, 2].map(third);
                words::save(&graph, grammar, words([u?, v?, x?]), &bench.runner.path("words"))?;
                let run =
                    bench.runner.once_within(&format!("{tool} words"), "result", caps(bench))?;
                ensure!(run.as_ref().is_ok_and(|cost| cost.yes) || run.is_err(), "{tool} said no");
                Ok(run.map(|cost| cost.seconds))
            };
            let by = |x: Symbol, word: &[Symbol]| [&[x], word, &[x.inverse()]].concat();
            let product = |[u, v, x]: [Symbol; 3]| vec![vec![u, v, x]];
            let runs = [
                time("slp-reduce", &product)?,
                time("slp-conj", &|[u, v, x]| vec![vec![u, v], by(x, &[v, u])])?,
                time("slp-conj --tuples", &|[u, v, x]| {
                    vec![vec![u], vec![v], by(x, &[u]), by(x, &[v])]
                })?,
                time("out-inner", &|[.., x]| {
                    (0..rank).map(|g| by(x, &[Symbol::new(g)])).collect()
                })?,
            ];
            let now = runs[0].unwrap_or(0.0);
            let cells = runs.map(|run| run.map_or_else(String::from, seconds));
            row(&[&kind, &rank, &cells[0], &ratio(now, previous), &cells[1..].join(" | ")]);
            previous = now;
        }
    }
    Ok(())
}

/// The images under `size` random transvections of a free group.
fn walk(grammar: &mut Grammar, rank: usize, size: usize, rng: &mut Rng) -> Result<Vec<Symbol>> {
    let mut images = Vec::from_iter((0..rank).map(Symbol::new));
    for _ in 0..size {
        let moved = rng.usize(..rank);
        let by = images[(moved + rng.usize(1..rank)) % rank];
        let mut rule = [images[moved], if rng.bool() { by } else { by.inverse() }];
        rng.shuffle(&mut rule);
        images[moved] = grammar.product(&rule)?;
    }
    Ok(images)
}

fn free_groups(bench: &Bench) -> Result<()> {
    table::begin(
        "ranks",
        "`slp-reduce` on the images under random transvections of a free group. Each cost is for one \
         step, and then against that at rank 12.",
        "rank | moves | steps | time | | memory |",
    );
    if let Some(size) = bench.sizes(&[100, 1_000_000]).pop() {
        let mut least = None;
        for rank in [12, 200, 1000] {
            let (graph, mut rng) = (Graph::named(&format!("free:{rank}"))?, bench.rng());
            let mut grammar = Grammar::new(rank);
            let images = walk(&mut grammar, rank, size, &mut rng)?;
            let images = images.into_iter().map(|image| vec![image]).collect();
            words::save(&graph, grammar, images, &bench.runner.path("words"))?;
            let Ok(cost) = bench.runner.best("slp-reduce words", "result")? else {
                bail!("rank {rank}: a cap")
            };
            let steps = cost.stat("steps").max(1.0);
            let (time, bytes) =
                (cost.stat("work_seconds") * 1e9 / steps, cost.megabytes * 1e6 / steps);
            let (least_time, least_bytes) = *least.get_or_insert((time, bytes));
            let [time_cell, bytes_cell] =
                [format!("{} ns", figure(time)), format!("{} B", figure(bytes))];
            row(&[
                &rank,
                &size,
                &steps,
                &time_cell,
                &ratio(time, least_time),
                &bytes_cell,
                &ratio(bytes, least_bytes),
            ]);
        }
    }
    Ok(())
}

fn paths(bench: &Bench) -> Result<()> {
    table::begin(
        "long paths",
        "A walk from `aut-gens --random`, composed and reduced; and `trace-match` of all the generators in \
         order, planted in a text of random rules.",
        "graph | job | size | time | memory | steps",
    );
    let report = |graph: &str, job: &str, size: usize, pipeline: &str| -> Result<()> {
        let cells = bench.runner.best(pipeline, "result")?.map_or_else(String::from, |cost| {
            format!(
                "{} | {} | {}",
                seconds(cost.seconds),
                megabytes(cost.megabytes),
                cost.stat("steps")
            )
        });
        row(&[&code(graph), &job, &size, &cells]);
        Ok(())
    };
    if let Some(size) = bench.sizes(&[100, 100_000]).pop() {
        for name in ["path:50", "path:200"] {
            let (mut program, graph) = (Vec::new(), Graph::named(name)?);
            raag_slp::aut::Generators::new(&graph.group)?.write_random_programs(
                size as u64,
                1,
                bench.settings.seed,
                &mut program,
            )?;
            fs::write(bench.runner.path("program"), program)?;
            report(name, "walk", size, "aut-apply --images -f program | slp-reduce")?;
        }
        let (graph, mut rng, mut grammar) =
            (Graph::named("path:1024")?, bench.rng(), Grammar::new(1024));
        for _ in 0..size {
            // Recent rules are preferred, so that the text is long and uses most of them.
            let mut earlier = || Symbol::new(grammar.symbol_count() - 1 - rng.usize(..1024));
            let rule = [earlier(), earlier()];
            grammar.product(&rule)?;
        }
        let pattern: Vec<Symbol> = (0..1024).map(Symbol::new).collect();
        let last: Vec<Symbol> =
            (grammar.symbol_count() - 1024..grammar.symbol_count()).map(Symbol::new).collect();
        let text = [&last[..], &pattern, &last].concat();
        words::save(&graph, grammar, vec![pattern, text], &bench.runner.path("words"))?;
        report("path:1024", "find", size, "trace-match words")?;
        report("path:1024", "count", size, "trace-match --count words")?;
    }
    Ok(())
}
