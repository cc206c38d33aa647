//! Products from a Python loop, beside the same loop in Rust, SymPy and Sage.

use crate::Bench;
use crate::graphs::Graph;
use crate::surfaces::{beside, run_peer, succeeds};
use crate::table::{self, code, figure, ratio, row, seconds};
use anyhow::{Context as _, Result, ensure};
use raag_slp::{BigUint, Context, Element};
use serde_json::json;
use std::fs;
use std::hint::black_box;
use std::process::Command;

/// Each word is a power of one with this many random letters.
const LETTERS: usize = 10;

/// The exponents, as powers of ten. SymPy and Sage spell words out, so they skip the last.
const DIGITS: [u32; 3] = [0, 2, 30];

/// Words for which `time_products.py` takes the product of every pair.
struct Pool {
    elements: Vec<Element>,
    /// The letters in the products of the first word with the first ten, as a check.
    letters: BigUint,
}

impl Pool {
    /// Writes the file `pool` too.
    fn new(bench: &Bench, graph: &Graph, count: usize, digits: u32) -> Result<Self> {
        let (context, mut rng) = (Context::new(graph.group.clone()), bench.rng());
        let (generators, rank) = (context.generators(), graph.group.rank() as isize);
        let mut letter = || rng.isize(1..=rank) * if rng.bool() { 1 } else { -1 };
        let bases: Vec<[isize; LETTERS]> =
            (0..count).map(|_| std::array::from_fn(|_| letter())).collect();
        let element = |base: &[isize; LETTERS]| {
            let word = base.iter().try_fold(context.identity(), |word, letter| {
                word.times(&generators[letter.unsigned_abs() - 1].pow(letter.signum())?)
            });
            word?.pow(10u128.pow(digits))
        };
        let elements = bases.iter().map(element).collect::<Result<Vec<_>, _>>()?;
        let lengths = elements.iter().take(10).map(|v| elements[0].times(v)?.length());
        let letters = lengths.sum::<Result<_, _>>()?;
        let edges: Vec<_> = graph.group.edges().collect();
        let pool = json!({ "rank": rank, "commuting": edges, "bases": bases, "digits": digits });
        fs::write(bench.runner.path("pool"), pool.to_string())?;
        Ok(Self { elements, letters })
    }

    /// The microseconds of processor time for each product.
    fn in_rust(&self) -> Result<f64> {
        let start = processor_seconds();
        for u in &self.elements {
            for v in &self.elements {
                black_box(u.times(v)?);
            }
        }
        Ok((processor_seconds() - start) * 1e6 / self.elements.len().pow(2) as f64)
    }

    /// The same for a Python package, and the products that it got through. `None` past a cap.
    fn in_python(&self, bench: &Bench, package: &str) -> Result<Option<(f64, usize)>> {
        let command = || {
            let mut command = Command::new("python3");
            command.arg(beside("time_products.py")).args([package, "pool"]);
            command
        };
        let Some(cost) = run_peer(bench, command)? else { return Ok(None) };
        ensure!(cost.yes, "{package} failed: {}", bench.runner.read("stderr0")?);
        let printed = bench.runner.read("peer")?;
        let mut fields = printed.split_whitespace();
        let mut field = || fields.next().context("a figure is missing");
        let (seconds, products): (f64, usize) = (field()?.parse()?, field()?.parse()?);
        ensure!(field()? == self.letters.to_string(), "{package} gave other products");
        Ok(Some((seconds * 1e6 / products as f64, products)))
    }
}

fn processor_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live local.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

pub fn products(bench: &Bench) -> Result<()> {
    let has = |module| succeeds(Command::new("python3").args(["-c", &format!("import {module}")]));
    let (has_package, has_sympy) = (has("raag_slp"), has("sympy"));
    let has_sage = has("sage.groups");
    table::begin(
        "products from Python",
        &format!(
            "Processor time for each product, in a loop over all pairs of words. Each word is a \
             power of {LETTERS} random letters. A Python loop is stopped after 5 s, and the \
             products that it got through are then in brackets. A cell is empty if python3 lacks \
             the package, or that cannot hold the group or the words."
        ),
        "graph | exponent | products | Rust | Python | over Rust | SymPy | Sage",
    );
    let microseconds = |time: f64| format!("{} µs", figure(time));
    let Some(&products) = bench.sizes(&[100, 1_000_000]).last() else { return Ok(()) };
    for (graph, digits) in bench.graphs.iter().flat_map(|graph| DIGITS.map(|d| (graph, d))) {
        let pool = Pool::new(bench, graph, products.isqrt(), digits)?;
        let rust = pool.in_rust()?;
        let run = |package, can: bool| can.then(|| pool.in_python(bench, package)).transpose();
        let (is_free, is_short) = (graph.group.edges().next().is_none(), digits < DIGITS[2]);
        let python = run("raag_slp", has_package)?;
        let sympy = run("sympy", has_sympy && is_free && is_short)?;
        let sage = run("sage", has_sage && is_short)?;
        let [own, sympy, sage] = [python, sympy, sage].map(|run| match run {
            None => String::new(),
            Some(None) => "cap".into(),
            Some(Some((time, done))) if done == products => microseconds(time),
            Some(Some((time, done))) => format!("{} ({done})", microseconds(time)),
        });
        let over = python.flatten().map(|(time, _)| format!("{:.2} µs", time - rust));
        row(&[
            &code(&graph.name),
            &if digits == 0 { "1".into() } else { format!("10^{digits}") },
            &products,
            &microseconds(rust),
            &own,
            &over.unwrap_or_default(),
            &sympy,
            &sage,
        ]);
    }
    if has_package { hurwitz(bench) } else { Ok(()) }
}

fn hurwitz(bench: &Bench) -> Result<()> {
    table::begin(
        "Hurwitz moves from Python",
        "Random moves on the 30 twists of (a1 b1 c1 b2 a2)^6 in `punctured:2`, in processor time, \
         against the same with each result rebuilt from its images.",
        "moves | seed | time | rebuilt | ratio",
    );
    for (moves, seed) in bench.sizes(&[20, 200]).into_iter().flat_map(|n| [0, 1, 2].map(|k| (n, k)))
    {
        let seed = bench.settings.seed + seed;
        let command = || {
            let mut command = Command::new("python3");
            command.arg(beside("time_hurwitz.py")).args([moves.to_string(), seed.to_string()]);
            command
        };
        let Some(cost) = run_peer(bench, command)? else { continue };
        ensure!(cost.yes, "the moves failed: {}", bench.runner.read("stderr0")?);
        let printed = bench.runner.read("peer")?;
        let (own, rebuilt) = printed.trim().split_once(' ').context("a figure is missing")?;
        let (own, rebuilt) = (own.parse()?, rebuilt.parse()?);
        row(&[&moves, &seed, &seconds(own), &seconds(rebuilt), &ratio(own, rebuilt)]);
    }
    Ok(())
}
