//! The section on patterns that fall into commuting pieces.

use crate::Bench;
use crate::graphs::Graph;
use crate::moves::{Kind, Moves};
use crate::questions::save_image;
use crate::table::{self, code, megabytes, ratio, row, seconds};
use crate::words;
use anyhow::Result;
use raag_slp::{Grammar, Group, Symbol};

const BITS: usize = 300;

/// Extends `chosen` to `count` generators that commute with each other.
fn commuting(group: &Group, chosen: Vec<usize>, count: usize) -> Option<Vec<usize>> {
    if chosen.len() == count {
        return Some(chosen);
    }
    let fits = |&g: &usize| chosen.iter().all(|&other| group.adjacent(g, other));
    (0..group.rank())
        .filter(fits)
        .find_map(|g| commuting(group, [&chosen[..], &[g]].concat(), count))
}

/// Patterns of two and three pieces, each with its number of pieces. A piece has one letter or two.
fn patterns(group: &Group) -> Vec<(usize, Vec<usize>)> {
    let firsts = [2, 3].into_iter().filter_map(|count| commuting(group, Vec::new(), count));
    let both = firsts.flat_map(|firsts| {
        let mut long = firsts.clone();
        for &first in &firsts {
            let fits = |&g: &usize| long.iter().all(|&h| group.adjacent(g, h) == (h != first));
            long.push((0..group.rank()).rev().find(fits).unwrap_or(first));
        }
        [(firsts.len(), firsts.clone()), (firsts.len(), long)]
    });
    both.collect()
}

fn letters(generators: &[usize]) -> Vec<Symbol> {
    generators.iter().map(|&g| Symbol::new(g)).collect()
}

fn name(graph: &Graph, generators: &[usize]) -> String {
    code(&Vec::from_iter(generators.iter().map(|&g| &graph.group.names()[g][..])).join(" "))
}

/// The seconds and the cell for each of finding and counting the pattern in the file `text`.
fn measure(bench: &Bench, graph: &Graph, pattern: &[usize]) -> Result<[(f64, String); 2]> {
    let grammar = Grammar::new(graph.group.rank());
    words::save(graph, grammar, vec![letters(pattern)], &bench.runner.path("pattern"))?;
    let run = |flag| -> Result<_> {
        Ok(match bench.runner.best(&format!("trace-match{flag} pattern text"), "result")? {
            Ok(cost) => {
                (cost.seconds, format!("{}, {}", seconds(cost.seconds), megabytes(cost.megabytes)))
            }
            Err(cap) => (f64::INFINITY, cap.into()),
        })
    };
    Ok([run("")?, run(" --count")?])
}

/// Writes the file `text`, and gives the seconds that reducing it took.
fn reduced_image(bench: &Bench, graph: &Graph, size: usize) -> Result<f64> {
    let mut rng = bench.rng();
    let product = Moves::of(graph).product(Kind::Walk, size, &mut rng);
    save_image(bench, graph, &product, words::period(graph, &mut rng), "image")?;
    Ok(bench.runner.best("slp-reduce image", "text")?.map_or(0.0, |cost| cost.seconds))
}

pub fn pieces(bench: &Bench) -> Result<()> {
    table::begin(
        "patterns in pieces",
        &format!(
            "`trace-match`, against a connected pattern of the same length in the same text. That is \
             a reduced image, or a power of the pattern times a short word, with {BITS} bits."
        ),
        "graph | pattern | pieces | text | find | vs connected | count | vs connected",
    );
    for graph in &bench.graphs {
        let (group, rank) = (&graph.group, graph.group.rank());
        let other = (1..rank).find(|&g| !group.adjacent(0, g)).unwrap_or(0);
        for size in bench.sizes(&[100, 10_000, 100_000]).into_iter().map(Some).chain([None]) {
            for (place, (count, pattern)) in patterns(group).into_iter().enumerate() {
                match size {
                    Some(size) if place == 0 => _ = reduced_image(bench, graph, size)?,
                    Some(_) => {}
                    None => {
                        let (mut rng, mut grammar) = (bench.rng(), Grammar::new(rank));
                        let period = [letters(&pattern), words::period(graph, &mut rng)].concat();
                        let text = words::power(
                            &mut grammar,
                            &period,
                            &words::exponent(BITS, &mut rng),
                            2,
                        )?;
                        words::save(graph, grammar, vec![vec![text]], &bench.runner.path("text"))?;
                    }
                }
                let connected = Vec::from_iter([0, other].into_iter().cycle().take(pattern.len()));
                let (own, base) =
                    (measure(bench, graph, &pattern)?, measure(bench, graph, &connected)?);
                let [find, tally] = [0, 1]
                    .map(|job| format!("{} | {}", own[job].1, ratio(own[job].0, base[job].0)));
                let text = size.map_or("periodic".into(), |size| format!("{size} moves"));
                row(&[&code(&graph.name), &name(graph, &pattern), &count, &text, &find, &tally]);
            }
        }
    }
    bench
        .graphs
        .iter()
        .filter(|graph| graph.name == "thick-pentagon")
        .try_for_each(|graph| spread(bench, graph))
}

/// Each letter of this pattern commutes with long stretches of the text.
fn spread(bench: &Bench, graph: &Graph) -> Result<()> {
    let pattern = [0, 4, 8, 2, 6];
    let about = format!("{} in a reduced image in `{}`.", name(graph, &pattern), graph.name);
    table::begin(
        "a connected pattern with long gaps",
        &about,
        "moves | find | vs reduce | count | vs reduce",
    );
    for size in bench.sizes(&[100, 10_000, 100_000, 1_000_000]) {
        let base = reduced_image(bench, graph, size)?;
        let cells = measure(bench, graph, &pattern)?
            .map(|(time, cell)| format!("{cell} | {}", ratio(time, base)));
        row(&[&size, &cells[0], &cells[1]]);
    }
    Ok(())
}
