//! The section on inverting saved maps, beside GAP's package FGA.

use crate::Bench;
use crate::automorphisms::{COMPOSE, write_program};
use crate::graphs::Graph;
use crate::moves::{Kind, Moves};
use crate::process::Run;
use crate::subgroups::{FOLD, Fga, caps, costs};
use crate::table::{self, code, ratio, row, seconds};
use anyhow::Result;
use std::fs;

/// The first few are for FGA, which needs the words written out.
const MOVES: [usize; 7] = [50, 75, 100, 1000, 10_000, 100_000, 1_000_000];
const INVERT: &str = "aut-inverse f";
/// How many of the slowest powers are listed.
const WORST: usize = 5;
const FGA_INVERSE: &str = "Length(List(gens, g -> AsWordLetterRepInGenerators(g, H)))";

pub fn inverses(bench: &Bench) -> Result<()> {
    let mut graphs = bench.graphs.clone();
    if bench.settings.graphs.is_empty() {
        graphs.extend([Graph::named("cycle:200")?, Graph::tree(200, &mut bench.rng())?]);
    }
    walks(bench, &graphs)?;
    let free: Vec<&Graph> = graphs.iter().filter(|graph| graph.is_free()).collect();
    if free.is_empty() { Ok(()) } else { powers(bench, &free) }
}

fn walks(bench: &Bench, graphs: &[Graph]) -> Result<()> {
    table::begin(
        "inverses",
        &format!(
            "`{INVERT}` on the reduced images of `walk`, against the `slp-reduce` that made them. \
             FGA spells the generators in those images. Times in this section are processor time."
        ),
        "graph | moves | reduce | invert | memory | ratio | FGA",
    );
    for graph in graphs {
        let mut fga = Fga::new(bench, graph);
        for size in bench.sizes(&MOVES) {
            write_program(bench, graph, Kind::Walk, size)?;
            bench.runner.prepare(COMPOSE, "images")?;
            let Ok(reducing) = bench.runner.best("slp-reduce images", "f")? else { break };
            let (base, run) = (reducing.cpu_seconds, bench.runner.best(INVERT, "result")?);
            let against = run.as_ref().map_or(String::new(), |cost| ratio(cost.cpu_seconds, base));
            let other = fga.cell(FGA_INVERSE, &graph.group.rank().to_string())?;
            row(&[&code(&graph.name), &size, &seconds(base), &costs(&run), &against, &other]);
            if run.is_err() {
                break;
            }
        }
    }
    Ok(())
}

fn powers(bench: &Bench, graphs: &[&Graph]) -> Result<()> {
    let Some(&exponent) = bench.sizes(&[100, 1000, 10_000]).last() else { return Ok(()) };
    let (mut rng, mut samples, mut folded) = (bench.rng(), Vec::new(), 0);
    let time_of = |run: &Run| run.as_ref().map_or(f64::INFINITY, |cost| cost.cpu_seconds);
    for graph in graphs.iter().cycle().take(bench.settings.samples) {
        let moves = Moves::of(graph);
        let product = moves.spell(&moves.product(Kind::Walk, rng.usize(3..=8), &mut rng), ' ');
        let program = format!("group {}\n({product})^{exponent}\n", graph.presentation());
        fs::write(bench.runner.path("program"), program)?;
        bench.runner.prepare(&format!("{COMPOSE} | slp-reduce"), "f")?;
        let run = bench.runner.once_within(INVERT, "result", caps(bench))?;
        folded +=
            usize::from(time_of(&bench.runner.once_within(FOLD, "result", caps(bench))?) <= 10.0);
        let cells = [code(&graph.name), code(product.trim_end()), costs(&run)];
        samples.push((time_of(&run), cells.join(" | ")));
    }
    samples.sort_by(|a, b| b.0.total_cmp(&a.0));
    let within = |limit: f64| samples.iter().filter(|sample| sample.0 <= limit).count();
    let about = format!(
        "The reduced images under the {exponent}th power of {} random products of 3 to 8 moves, \
         inverted: {} within 1 s and {} within 10 s. Folding alone: {folded} within 10 s. The worst, \
         and last the median.",
        samples.len(),
        within(1.0),
        within(10.0)
    );
    table::begin("inverses of powers", &about, "graph | product | time | memory");
    let shown = samples.iter().take(WORST).chain(samples.get(samples.len() / 2));
    shown.for_each(|sample| row(&[&sample.1]));
    Ok(())
}
