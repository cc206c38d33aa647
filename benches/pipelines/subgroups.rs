//! The section on folding, beside GAP's package FGA.

use crate::Bench;
use crate::baselines::Baseline;
use crate::graphs::Graph;
use crate::process::{Caps, Run};
use crate::table::{self, code, megabytes, row, seconds};
use crate::words;
use anyhow::{Result, ensure};
use fastrand::Rng;
use std::fs;
use std::process::Command;

pub const FOLD: &str = "sub-basis --rank f";
/// The seconds after which FGA is stopped, as is folding where it can be quadratic.
const PATIENCE: u32 = 30;
/// FGA is not tried on more letters.
const HOPELESS_LETTERS: u64 = 100_000_000;

/// What FGA is asked of the subgroup H, in the group with the generators `gens`.
const FGA_RANK: &str = "Rank(H)";

pub fn subgroups(bench: &Bench) -> Result<()> {
    explicit(bench)?;
    periodic(bench)
}

/// FGA on ever larger inputs, until it gives up. Its cells are empty if GAP is not installed.
pub struct Fga<'a> {
    bench: &'a Bench,
    graph: &'a Graph,
    is_running: bool,
}

impl<'a> Fga<'a> {
    pub fn new(bench: &'a Bench, graph: &'a Graph) -> Self {
        Self { bench, graph, is_running: graph.is_free() && Baseline::Gap.applies(graph) }
    }

    /// The time to find `question` for the words of the file `f`, without making those words.
    pub fn cell(&mut self, question: &str, answer: &str) -> Result<String> {
        if !std::mem::take(&mut self.is_running) {
            return Ok(String::new());
        }
        let runner = &self.bench.runner;
        runner.prepare("slp-info --length f", "lengths")?;
        let letters = |line: &str| line.parse().unwrap_or(u64::MAX);
        if runner.read("lengths")?.lines().map(letters).fold(0, u64::saturating_add)
            > HOPELESS_LETTERS
        {
            return Ok("too long".into());
        }
        runner.prepare("slp-cat --format gap f", "words.g")?;
        let script = format!(
            "LoadPackage(\"fga\", false);; F := FreeGroup({:?});; gens := GeneratorsOfGroup(F);;\n\
             for g in gens do BindGlobal(String(g), g); od; Read(\"words.g\");\n\
             started := NanosecondsSinceEpoch();; H := SubgroupNC(F, words);; answer := {question};;\n\
             Print(answer, \" \", NanosecondsSinceEpoch() - started, \"\\n\"); QuitGap(0);\n",
            self.graph.group.names()
        );
        fs::write(runner.path("script.g"), script)?;
        let mut gap = Command::new("gap");
        gap.args(["-q", "-b", "-A", "--quitonbreak", "-K", "4g", "-o", "4g", "script.g"]);
        // GAP does not end tidily when its memory runs out.
        if !matches!(runner.commands(vec![gap], "baseline", caps(self.bench)), Ok(Ok(cost)) if cost.yes)
        {
            return Ok("gave up".into());
        }
        let printed = runner.read("baseline")?;
        let (found, nanoseconds) = printed.trim().split_once(' ').unwrap_or_default();
        ensure!(found == answer, "FGA printed {printed:?}, and the answer is {answer}");
        self.is_running = true;
        Ok(seconds(nanoseconds.parse::<f64>()? / 1e9))
    }
}

pub fn caps(bench: &Bench) -> Caps {
    Caps { seconds: PATIENCE.min(bench.runner.caps.seconds), ..bench.runner.caps }
}

/// The cells for time and memory.
pub fn costs(run: &Run) -> String {
    match run {
        Ok(cost) => format!("{} | {}", seconds(cost.cpu_seconds), megabytes(cost.megabytes)),
        Err(cap) => format!("{cap} |"),
    }
}

/// Writes the file `f`, folds it, checks the rank, and gives the cells of a row.
fn fold(bench: &Bench, fga: &mut Fga, words: &[String], rank: usize) -> Result<String> {
    let text = format!("group {}\n{}\n", fga.graph.presentation(), words.join("\n"));
    fs::write(bench.runner.path("f"), text)?;
    let once = || bench.runner.once_within(FOLD, "result", caps(bench));
    let run = bench.runner.fastest(once)?;
    let (found, rank) = (bench.runner.read("result")?, rank.to_string());
    ensure!(run.is_err() || found.trim() == rank, "the rank is {rank}, not {found}");
    Ok(format!("{} | {}", costs(&run), fga.cell(FGA_RANK, &rank)?))
}

/// A random reduced word in a, b and c.
fn random_word(length: usize, rng: &mut Rng) -> String {
    const LETTERS: [&str; 6] = ["a ", "b ", "c ", "a^-1 ", "b^-1 ", "c^-1 "];
    let next = |last: &mut usize, _| {
        *last = (*last + 3 + rng.usize(1..6)) % 6;
        Some(LETTERS[*last])
    };
    (0..length).scan(0, next).collect()
}

fn explicit(bench: &Bench) -> Result<()> {
    table::begin(
        "explicit generators",
        "`sub-basis --rank` on n random words of n letters in `f3`, as text. They are a basis. With \
         the three letters added, every word is read to its end.",
        "words | n | time | memory | FGA",
    );
    let graph = Graph::named("f3")?;
    for (title, letters) in [("random", &[][..]), ("with the letters", &["a", "b", "c"])] {
        let (mut fga, mut rng) = (Fga::new(bench, &graph), bench.rng());
        for size in bench.sizes(&[100, 300, 1000]) {
            let mut words: Vec<String> = (0..size).map(|_| random_word(size, &mut rng)).collect();
            words.extend(letters.iter().map(|letter| letter.to_string()));
            let rank = if letters.is_empty() { size } else { letters.len() };
            row(&[&title, &size, &fold(bench, &mut fga, &words, rank)?]);
        }
    }
    Ok(())
}

/// Generators with two random exponents N and M, and their rank.
const PERIODIC: [(&str, usize); 4] = [
    ("a^N, a^M", 1),
    ("(a b)^N, (a b)^M", 1),
    ("(a b)^N, a (b a)^M b c, c", 2),
    ("a, b, (a b a c)^N, (a b a c)^M", 3),
];

fn periodic(bench: &Bench) -> Result<()> {
    table::begin(
        "periodic generators",
        "`sub-basis --rank`, where N and M are random.",
        "generators | bits of N and M | time | memory | FGA",
    );
    let graph = Graph::named("f3")?;
    for (generators, rank) in PERIODIC {
        let (mut fga, mut rng) = (Fga::new(bench, &graph), bench.rng());
        for bits in bench.sizes(&[10, 16, 100, 1000]) {
            let [n, m] = [bits; 2].map(|bits| words::exponent(bits, &mut rng));
            let text = generators.replace('N', &n.to_string()).replace('M', &m.to_string());
            let words: Vec<String> = text.split(", ").map(String::from).collect();
            row(&[&code(generators), &bits, &fold(bench, &mut fga, &words, rank)?]);
        }
    }
    Ok(())
}
