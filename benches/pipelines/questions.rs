//! The sections on periodic words, conjugacy and patterns.

use crate::Bench;
use crate::graphs::Graph;
use crate::moves::{Kind, Move, Moves};
use crate::table::{self, COSTS, Series, code, row};
use crate::words;
use anyhow::{Result, ensure};
use raag_slp::{Grammar, Symbol};
use std::fs;

const SIZES: [usize; 3] = [100, 1000, 10_000];
const MOVES: [usize; 5] = [100, 1000, 10_000, 100_000, 1_000_000];

/// The columns of [`series`].
fn costs() -> String {
    COSTS.replace("vs cat", "vs reduce")
}

/// Prints the rows of one job on one graph. `prepare` writes the files `input` for a size, and
/// `check` is told whether the answer, which is in the file `result`, was yes.
fn series(
    bench: &Bench,
    (graph, case, sizes): (&Graph, &str, &[usize]),
    (tool, input): (&str, &str),
    prepare: impl Fn(usize) -> Result<()>,
    check: impl Fn(bool) -> Result<bool>,
) -> Result<()> {
    let mut series = Series::against_reduction();
    for size in bench.sizes(sizes) {
        prepare(size)?;
        let pipeline = |tool: &str| match tool {
            // The text is reduced already, so the yardstick is what that took.
            "slp-reduce" if input.ends_with("text") => "slp-reduce image".into(),
            _ => format!("{tool} {input}"),
        };
        let (costs, cost) = series.measure(&bench.runner, pipeline, tool)?;
        row(&[&code(&graph.name), &case, &size, &costs]);
        let Some(cost) = cost else { break };
        ensure!(check(cost.yes)?, "{}, {case}, {size}: {tool} gave another answer", graph.name);
    }
    Ok(())
}

pub fn periodic(bench: &Bench) -> Result<()> {
    table::begin(
        "periodic",
        "`slp-reduce` on (a w)^(n+2) a (w a)^-n a^-1, with one power built by halves and one by thirds.",
        &format!("graph | job | bits of n | {}", costs()),
    );
    for graph in &bench.graphs {
        let prepare = |bits| {
            let (mut rng, mut grammar) = (bench.rng(), Grammar::new(graph.group.rank()));
            let (mut period, n) = (words::period(graph, &mut rng), words::exponent(bits, &mut rng));
            let (first, halves) = (period[0], words::power(&mut grammar, &period, &(&n + 2u8), 2)?);
            period.rotate_left(1);
            let thirds = words::power(&mut grammar, &period, &n, 3)?;
            let word = vec![halves, first, thirds.inverse(), first.inverse()];
            words::save(graph, grammar, vec![word], &bench.runner.path("words"))
        };
        let two_periods = |_| {
            bench.runner.prepare("slp-info --length result", "lengths")?;
            Ok(bench.runner.read("lengths")?.trim() == (2 * graph.group.rank()).to_string())
        };
        let rows = (graph, "reduce", &[100, 300, 1000, 3000][..]);
        series(bench, rows, ("slp-reduce", "words"), prepare, two_periods)?;
    }
    Ok(())
}

/// Writes to the file `output` the image of `word` under `product`.
pub fn save_image(
    bench: &Bench,
    graph: &Graph,
    product: &[Move],
    word: Vec<Symbol>,
    output: &str,
) -> Result<()> {
    fs::write(bench.runner.path("program"), Moves::of(graph).program(product))?;
    words::save(graph, Grammar::new(graph.group.rank()), vec![word], &bench.runner.path("short"))?;
    bench.runner.prepare("aut-apply -f program short", output)
}

pub fn conjugacy(bench: &Bench) -> Result<()> {
    table::begin(
        "conjugacy",
        "`slp-conj` on a short word under two products that differ by an inner automorphism. For a \
         no, the second image is read backwards, which keeps its core's count of every letter, and the \
         quick no is turned off.",
        &format!("graph | answer | moves | {}", costs()),
    );
    for (graph, yes) in bench.graphs.iter().flat_map(|graph| [(graph, true), (graph, false)]) {
        let prepare = |size| {
            let (mut rng, moves) = (bench.rng(), Moves::of(graph));
            let mut short =
                [words::period(graph, &mut rng), words::period(graph, &mut rng)].concat();
            let product = moves.product(Kind::Walk, size, &mut rng);
            save_image(bench, graph, &product, short.clone(), "u")?;
            let mut other: Vec<Move> = Vec::new();
            if !yes {
                // Inverting the word and then every generator reverses it.
                short = short.iter().rev().map(|letter| letter.inverse()).collect();
                other.extend((0..graph.group.rank()).map(Move::Invert));
            }
            other.extend(product.iter().flat_map(|&next| moves.respelled(next, &mut rng)));
            save_image(bench, graph, &other, short, "v")
        };
        let rows = (graph, if yes { "yes" } else { "no" }, &MOVES[..]);
        series(
            bench,
            rows,
            (if yes { "slp-conj" } else { "slp-conj --no-matrices" }, "u v"),
            prepare,
            |answer| Ok(answer == yes),
        )?;
    }
    Ok(())
}

pub fn matching(bench: &Bench) -> Result<()> {
    table::begin(
        "matching",
        "`trace-match`. \"Shifted\": the text is the square of a cyclic shift of the pattern, and the \
         size is the rules of each. \"Periodic\": two powers of one word, by halves and by thirds, and \
         the size is the exponents' bits. \"Short\": two letters in a reduced image, the size is \
         the moves, and the last column is against reducing that image.",
        &format!("graph | job | size | {}", costs()),
    );
    for graph in &bench.graphs {
        let (rank, path) = (graph.group.rank(), bench.runner.path("words"));
        let shifted = |rules| {
            let mut grammar = Grammar::new(rank);
            let [text, pattern] = words::shifted_pair(&mut grammar, rules, &mut bench.rng())?;
            words::save(graph, grammar, vec![pattern, text.repeat(2)], &path)
        };
        let periodic = |bits| {
            let (mut rng, mut grammar) = (bench.rng(), Grammar::new(rank));
            let (period, short) = (words::period(graph, &mut rng), words::exponent(bits, &mut rng));
            let long = &short + words::exponent(bits, &mut rng);
            let pattern = words::power(&mut grammar, &period, &short, 3)?;
            let text = words::power(&mut grammar, &period, &long, 2)?;
            words::save(graph, grammar, vec![vec![pattern], vec![text]], &path)
        };
        let short = |size| {
            let mut rng = bench.rng();
            let product = Moves::of(graph).product(Kind::Walk, size, &mut rng);
            save_image(bench, graph, &product, words::period(graph, &mut rng), "image")?;
            bench.runner.prepare("slp-reduce image", "text")?;
            let dependent = (1..rank).find(|&g| !graph.group.adjacent(0, g)).unwrap_or(0);
            let pattern = vec![Symbol::new(0), Symbol::new(dependent)];
            words::save(graph, Grammar::new(rank), vec![pattern], &path)
        };
        for (job, tool) in [("find", "trace-match"), ("count", "trace-match --count")] {
            let case = |name: &str| format!("{name}, {job}");
            series(bench, (graph, &case("shifted"), &SIZES), (tool, "words"), shifted, Ok)?;
            series(bench, (graph, &case("periodic"), &[30, 300]), (tool, "words"), periodic, Ok)?;
            series(bench, (graph, &case("short"), &MOVES), (tool, "words text"), short, |_| {
                Ok(true)
            })?;
        }
    }
    Ok(())
}
