//! The sections that compose automorphisms.

use crate::Bench;
use crate::baselines::Baseline;
use crate::graphs::Graph;
use crate::moves::{Kind, Moves};
use crate::process::Cost;
use crate::table::{self, COSTS, Series, code, megabytes, ratio, row, seconds};
use anyhow::{Result, ensure};
use std::fs::{self, File};
use std::io::{BufWriter, Write};

const SIZES: [usize; 5] = [100, 1000, 10_000, 100_000, 1_000_000];
/// How many of the worst cases a random section lists.
const WORST: usize = 5;
pub const COMPOSE: &str = "aut-apply --images -f program";

/// The tool that a kind of product is put to.
pub fn tool(kind: Kind) -> &'static str {
    if kind == Kind::Walk { "slp-reduce" } else { "out-inner" }
}

/// Writes the file `program`.
pub fn write_program(bench: &Bench, graph: &Graph, kind: Kind, size: usize) -> Result<()> {
    let path = bench.runner.path("program");
    let moves = Moves::of(graph);
    Ok(fs::write(path, moves.program(&moves.product(kind, size, &mut bench.rng())))?)
}

/// The most bits of a length in the file `result`, and what finding the lengths cost.
fn longest(bench: &Bench) -> Result<Result<(u64, Cost), &'static str>> {
    let run = bench.runner.once("slp-info --length result", "lengths")?;
    let lengths = bench.runner.read("lengths")?;
    let numbers = lengths.lines().filter_map(|line| line.parse::<raag_slp::BigUint>().ok());
    let bits = numbers.map(|length| length.bits()).max().unwrap_or(0);
    Ok(run.map(|cost| (bits, cost)))
}

pub fn scaling(bench: &Bench, graphs: &[Graph], kind: Kind) -> Result<()> {
    table::begin(
        kind.name(),
        &format!(
            "`{COMPOSE} | {}`. \"Rest\" is composing, reading and writing together. \"Lengths\" is \
             `slp-info --length` on the result, and \"bits\" the size of the greatest. The baselines \
             only reduce the composed images.",
            tool(kind)
        ),
        &format!("graph | moves | {COSTS} | engine | rest | lengths | bits | explicit | GAP"),
    );
    for graph in graphs {
        let mut series = Series::default();
        let mut baselines =
            Baseline::ALL.map(|baseline| baseline.applies(graph).then_some(baseline));
        for size in bench.sizes(&SIZES) {
            write_program(bench, graph, kind, size)?;
            let pipeline = |tool: &str| format!("{COMPOSE} | {tool}");
            let (costs, cost) = series.measure(&bench.runner, pipeline, tool(kind))?;
            let Some(cost) = cost else {
                row(&[&code(&graph.name), &size, &costs]);
                break;
            };
            ensure!(cost.yes, "{}: an inner automorphism was not found inner", graph.name);
            let lengths = longest(bench)?.map_or_else(
                |cap| format!("{cap} |"),
                |(bits, it)| {
                    format!("{}, {} | {bits}", seconds(it.seconds), megabytes(it.megabytes))
                },
            );
            let mut others = Vec::new();
            for baseline in &mut baselines {
                let time = baseline.map(|baseline| baseline.seconds(bench)).transpose()?;
                *baseline = baseline.filter(|_| matches!(time, Some(Some(_))));
                others.push(
                    time.map_or(String::new(), |time| time.map_or("gave up".into(), seconds)),
                );
            }
            let (engine, rest) = (seconds(cost.stat("work_seconds")), seconds(cost.overhead()));
            row(&[
                &code(&graph.name),
                &size,
                &costs,
                &engine,
                &rest,
                &lengths,
                &others.join(" | "),
            ]);
        }
    }
    Ok(())
}

/// One product or graph at growing sizes.
struct Sample {
    /// The cells that say what was run.
    title: String,
    graph: Graph,
    /// As far as the sizes finished.
    costs: Vec<Cost>,
    cap: Option<&'static str>,
}

impl Sample {
    fn run(
        bench: &Bench,
        (title, graph): (String, Graph),
        sizes: &[usize],
        mut prepare: impl FnMut(&Graph, usize) -> Result<()>,
        mut inspect: impl FnMut() -> Result<()>,
    ) -> Result<Self> {
        let mut sample = Self { title, graph, costs: Vec::new(), cap: None };
        for &size in sizes {
            prepare(&sample.graph, size)?;
            match bench.runner.once(&format!("{COMPOSE} | slp-reduce"), "result")? {
                Ok(cost) => sample.costs.push(cost),
                Err(cap) => return Ok(Self { cap: Some(cap), ..sample }),
            }
            inspect()?;
        }
        Ok(sample)
    }

    /// A figure at the last size, and at the one before. A sample that hit a cap is the worst.
    fn last_two(&self, figure: impl Fn(&Cost) -> f64) -> (f64, f64) {
        let mut figures = self.costs.iter().rev().map(figure);
        let last = figures.next().filter(|_| self.cap.is_none()).unwrap_or(f64::INFINITY);
        (last, figures.next().unwrap_or(1.0).max(f64::MIN_POSITIVE))
    }

    fn time(&self) -> f64 {
        self.last_two(|cost| cost.seconds).0
    }

    fn growth(&self, figure: impl Fn(&Cost) -> f64) -> f64 {
        let (last, before) = self.last_two(figure);
        last / before
    }

    fn print(&self) {
        let Some(cost) = self.costs.last().filter(|_| self.cap.is_none()) else {
            return row(&[&self.title, &self.cap.unwrap_or_default()]);
        };
        let growth = |figure: fn(&Cost) -> f64| ratio(self.growth(figure), 1.0);
        row(&[
            &self.title,
            &seconds(cost.seconds),
            &growth(|cost| cost.seconds),
            &megabytes(cost.megabytes),
            &cost.stat("steps"),
            &growth(|cost| cost.stat("steps")),
            &cost.stat("switches"),
        ]);
    }
}

/// Sorts `samples` with the worst first, and prints the first few.
fn print_worst(
    title: &str,
    about: &str,
    columns: &str,
    samples: &mut [Sample],
    badness: fn(&Sample) -> f64,
) {
    samples.sort_by(|a, b| badness(b).total_cmp(&badness(a)));
    let about = format!("{about} The worst of {}, and last the median.", samples.len());
    table::begin(
        title,
        &about,
        &format!("{columns} | time | growth | memory | steps | growth | switches"),
    );
    samples.iter().take(WORST).chain(samples.get(samples.len() / 2)).for_each(Sample::print);
}

/// A random graph with more than three times as many moves as generators.
fn rich_graph(rng: &mut fastrand::Rng) -> Result<Graph> {
    loop {
        let graph = Graph::random(rng)?;
        if Moves::of(&graph).count() > 3 * graph.group.rank() {
            return Ok(graph);
        }
    }
}

pub fn powers(bench: &Bench) -> Result<()> {
    let (mut rng, exponents) = (bench.rng(), bench.sizes(&[10, 100, 1000, 10_000]));
    let [.., before, last] = exponents[..] else { return Ok(()) };
    let (mut polynomial, mut exponential) = (Vec::new(), Vec::new());
    for number in 0..bench.settings.samples {
        let listed = number % 3 == 0 || !bench.settings.graphs.is_empty();
        let graph = if listed { rng.choice(&bench.graphs).cloned() } else { None };
        let graph = graph.map_or_else(|| rich_graph(&mut rng), Ok)?;
        let moves = Moves::of(&graph);
        let product = moves.spell(&moves.product(Kind::Walk, rng.usize(3..=8), &mut rng), ' ');
        let write = |graph: &Graph, exponent| {
            let program = format!("group {}\n({product})^{exponent}\n", graph.presentation());
            Ok(fs::write(bench.runner.path("program"), program)?)
        };
        let mut bits = Vec::new();
        let measure = || longest(bench).map(|run| bits.extend(run.map(|(bits, _)| bits)));
        let title = format!("{} | {}", code(&graph.name), code(product.trim_end()));
        let sample = Sample::run(bench, (title, graph), &exponents, write, measure)?;
        // Polynomial growth adds a few bits for each factor of ten; exponential multiplies them.
        let is_exponential = matches!(bits[..], [.., before, last] if last > 4 * before);
        if is_exponential { &mut exponential } else { &mut polynomial }.push(sample);
    }
    let about =
        format!("The images under the {last}th power, reduced; growth is from the {before}th.");
    for (lengths, samples) in [("polynomial", &mut polynomial), ("exponential", &mut exponential)] {
        let title = |order: &str| format!("powers with {lengths} lengths, by {order}");
        print_worst(&title("time"), &about, "graph | product", samples, Sample::time);
        let growth = |sample: &Sample| sample.growth(|cost| cost.seconds);
        print_worst(&title("growth"), &about, "graph | product", samples, growth);
    }
    Ok(())
}

pub fn survey(bench: &Bench) -> Result<()> {
    let large = bench.settings.max_size.min(10_000);
    let (mut rng, mut samples) = (bench.rng(), Vec::new());
    for _ in 0..bench.settings.samples {
        let graph = rich_graph(&mut rng)?;
        let title = format!("{} | {}", code(&graph.name), graph.group.rank());
        let write = |graph: &Graph, size| write_program(bench, graph, Kind::Walk, size);
        samples.push(Sample::run(bench, (title, graph), &[large / 10, large], write, || Ok(()))?);
    }
    let about = format!("`walk` with {large} moves; growth is from {}.", large / 10);
    print_worst("survey, by time", &about, "graph | rank", &mut samples, Sample::time);
    let mut worst: Vec<Graph> =
        samples.first().map(|sample| sample.graph.clone()).into_iter().collect();
    let growth = |sample: &Sample| sample.growth(|cost| cost.stat("steps"));
    print_worst("survey, by growth of steps", &about, "graph | rank", &mut samples, growth);
    worst.extend(samples.first().map(|sample| sample.graph.clone()));
    worst.dedup_by(|a, b| a.name == b.name);
    [Kind::Walk, Kind::Inner].into_iter().try_for_each(|kind| scaling(bench, &worst, kind))
}

pub fn stream(bench: &Bench) -> Result<()> {
    table::begin(
        "stream",
        "Programs of 50 moves, or their images. \"Cores\" is processor time over wall time.",
        &format!("graph | pipeline | documents | {COSTS} | cores | a document"),
    );
    for graph in &bench.graphs {
        let moves = Moves::of(graph);
        for whole in [true, false] {
            let mut series = Series::default();
            for count in bench.sizes(&[1000, 10_000, 100_000]) {
                let (mut rng, mut file) =
                    (bench.rng(), BufWriter::new(File::create(bench.runner.path("program"))?));
                for _ in 0..count {
                    file.write_all(
                        moves.program(&moves.product(Kind::Walk, 50, &mut rng)).as_bytes(),
                    )?;
                }
                file.flush()?;
                if !whole {
                    bench.runner.prepare(COMPOSE, "images")?;
                }
                let pipeline = |tool: &str| {
                    if whole { format!("{COMPOSE} | {tool}") } else { format!("{tool} images") }
                };
                let (costs, cost) = series.measure(&bench.runner, pipeline, "slp-reduce")?;
                let rates = cost.map_or(String::new(), |cost| {
                    let each = table::figure(1e6 * cost.seconds / count as f64);
                    format!("{:.2} | {each} µs", cost.cpu_seconds / cost.seconds)
                });
                let title = if whole { "compose, reduce" } else { "reduce" };
                row(&[&code(&graph.name), &title, &count, &costs, &rates]);
            }
        }
    }
    Ok(())
}
