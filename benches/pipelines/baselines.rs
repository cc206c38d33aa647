//! What the same reductions cost without compression. A baseline's lengths must be the tools'.

use crate::Bench;
use crate::automorphisms::{COMPOSE, tool, write_program};
use crate::graphs::Graph;
use crate::moves::Kind;
use crate::process::Caps;
use crate::table::{self, code, ratio, row, seconds};
use anyhow::{Context, Result, ensure};
use raag_slp::format::{DocumentReader, ReadOptions};
use raag_slp::{Document, Group, Rule, Symbol};
use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;
use std::process::Command;

/// A few more moves double a baseline's cost, so generous caps would buy almost nothing.
const CAPS: Caps = Caps { seconds: 10, gibibytes: 8 };
/// Lengths with more bits fit no memory, and are not tried.
const HOPELESS_BITS: u64 = 36;

#[derive(Clone, Copy, PartialEq)]
pub enum Baseline {
    /// A reduced array of letters for each rule.
    Explicit,
    /// The words of GAP's `FreeGroup`. Its core has no normal form for other graph groups.
    Gap,
}

impl Baseline {
    pub const ALL: [Self; 2] = [Self::Explicit, Self::Gap];

    pub fn applies(self, graph: &Graph) -> bool {
        let installed = || {
            let path = std::env::var_os("PATH").unwrap_or_default();
            std::env::split_paths(&path).any(|folder| folder.join("gap").is_file())
        };
        self == Self::Explicit || (graph.group.edges().next().is_none() && installed())
    }

    /// The time to reduce the images under the file `program`, or `None` past a cap. GAP's does
    /// not include its start-up.
    pub fn seconds(self, bench: &Bench) -> Result<Option<f64>> {
        let runner = &bench.runner;
        runner.prepare(COMPOSE, "images")?;
        runner.prepare("slp-reduce images | slp-info --length", "expected")?;
        let expected = runner.read("expected")?;
        if expected.lines().any(|line| !line.parse().is_ok_and(|n: u64| n < 1 << HOPELESS_BITS)) {
            return Ok(None);
        }
        let mut command;
        if self == Self::Gap {
            write_gap_script(&read(&runner.path("images"))?, &runner.path("script.g"))?;
            command = Command::new("gap");
            command.args(["-q", "-b", "-A", "--quitonbreak", "-K", "6g", "-o", "6g", "script.g"]);
        } else {
            command = Command::new(std::env::current_exe()?);
            command.args(["--explicit", "images"]);
        }
        let caps = Caps { seconds: CAPS.seconds.min(runner.caps.seconds), ..CAPS };
        // Neither ends tidily when its memory runs out.
        let Ok(Ok(cost)) = runner.commands(vec![command], "baseline", caps) else {
            return Ok(None);
        };
        if !cost.yes {
            return Ok(None);
        }
        let printed = runner.read("baseline")?;
        let rest = printed.strip_prefix(&expected).context("a baseline found other lengths")?;
        Ok(Some(rest.trim().parse().map_or(cost.seconds, |nanoseconds: f64| nanoseconds / 1e9)))
    }
}

pub fn furthest(bench: &Bench) -> Result<()> {
    table::begin(
        "baselines",
        &format!(
            "The most moves, in steps of a quarter, that each finishes in {} s and {} GiB. The tools' \
             time is the whole pipeline's, with process start-up.",
            CAPS.seconds, CAPS.gibibytes
        ),
        "graph | kind | baseline | moves | its time | the tools' time | ratio",
    );
    let sizes: Vec<usize> = std::iter::successors(Some(64), |n| Some(n + n / 4)).take(45).collect();
    for (graph, kind) in bench.graphs.iter().flat_map(|g| [(g, Kind::Walk), (g, Kind::Inner)]) {
        for baseline in Baseline::ALL.into_iter().filter(|baseline| baseline.applies(graph)) {
            let mut reached = None;
            for size in bench.sizes(&sizes) {
                write_program(bench, graph, kind, size)?;
                let Some(time) = baseline.seconds(bench)? else { break };
                reached = Some((size, time));
            }
            let Some((size, time)) = reached else { continue };
            write_program(bench, graph, kind, size)?;
            let ours = bench.runner.best(&format!("{COMPOSE} | {}", tool(kind)), "result")?;
            let ours = ours.map_or(f64::INFINITY, |cost| cost.seconds);
            let name = if baseline == Baseline::Gap { "GAP" } else { "explicit" };
            let times = [seconds(time), seconds(ours), ratio(time, ours)].join(" | ");
            row(&[&code(&graph.name), &kind.name(), &name, &size, &times]);
        }
    }
    Ok(())
}

fn read(path: &Path) -> Result<Document> {
    let mut reader = DocumentReader::new(BufReader::new(File::open(path)?), ReadOptions::default());
    Ok(reader.next().context("no document")??)
}

/// A product to form, and the symbols that are not needed after it.
struct Step {
    factors: Vec<Symbol>,
    dead: Vec<usize>,
}

/// The rules and then the words, with powers written out.
fn steps(document: &Document) -> Result<Vec<Step>> {
    let rules = document.grammar().rules().map(|rule| match rule {
        Rule::Product(factors) => Ok(factors.to_vec()),
        Rule::Power(base, exponent) => Ok(vec![base; exponent.try_into()?]),
    });
    let products = rules.chain(document.words().iter().map(|word| Ok(word.symbols.clone())));
    let step = |factors| Step { factors, dead: Vec::new() };
    let mut steps = products.map(|factors| factors.map(step)).collect::<Result<Vec<_>>>()?;
    let mut needed = vec![false; document.grammar().symbol_count()];
    for Step { factors, dead } in steps.iter_mut().rev() {
        let indices = factors.iter().map(|factor| factor.index());
        dead.extend(indices.filter(|&index| !std::mem::replace(&mut needed[index], true)));
    }
    Ok(steps)
}

fn write_gap_script(document: &Document, path: &Path) -> Result<()> {
    let (mut script, rank) = (BufWriter::new(File::create(path)?), document.group().rank());
    writeln!(script, "F := FreeGroup({rank});; w := ShallowCopy(GeneratorsOfGroup(F));;")?;
    writeln!(script, "started := NanosecondsSinceEpoch();;")?;
    for (index, Step { factors, dead }) in (rank..).zip(steps(document)?) {
        let factor =
            |f: &Symbol| format!("w[{}]{}", f.index() + 1, if f.is_inverse() { "^-1" } else { "" });
        let product = factors.iter().map(factor).reduce(|left, right| left + "*" + &right);
        writeln!(script, "w[{}] := {};;", index + 1, product.unwrap_or("One(F)".into()))?;
        dead.iter().try_for_each(|index| writeln!(script, "Unbind(w[{}]);;", index + 1))?;
        if index >= document.grammar().symbol_count() {
            writeln!(script, "Print(Length(w[{}]), \"\\n\");", index + 1)?;
        }
    }
    writeln!(script, "Print(NanosecondsSinceEpoch() - started, \"\\n\"); QuitGap(0);")?;
    Ok(script.flush()?)
}

pub fn reduce_explicitly(path: &Path) -> Result<()> {
    let document = read(path)?;
    let group = document.group();
    ensure!(group.rank() < 128, "a letter is one byte");
    let mut words: Vec<Vec<i8>> = (1..=group.rank()).map(|g| vec![g as i8]).collect();
    for Step { factors, dead } in steps(&document)? {
        let mut product = Pile::new(group);
        for factor in factors {
            let letters = words[factor.index()].iter();
            if factor.is_inverse() {
                letters.rev().for_each(|&letter| product.push(-letter));
            } else {
                letters.for_each(|&letter| product.push(letter));
            }
        }
        product.letters.retain(|&letter| letter != 0);
        words.push(product.letters);
        dead.into_iter().for_each(|index| words[index] = Vec::new());
    }
    words[document.grammar().symbol_count()..].iter().for_each(|word| println!("{}", word.len()));
    Ok(())
}

/// A reduced word that grows at its right end, in constant time a letter for a fixed graph.
struct Pile<'a> {
    group: &'a Group,
    /// Signed generator numbers from 1, and 0 where a letter has cancelled.
    letters: Vec<i8>,
    /// Where each generator occurs.
    places: Vec<Vec<u32>>,
}

impl<'a> Pile<'a> {
    fn new(group: &'a Group) -> Self {
        Self { group, letters: Vec::new(), places: vec![Vec::new(); group.rank()] }
    }

    fn push(&mut self, letter: i8) {
        let g = usize::from(letter.unsigned_abs()) - 1;
        if let Some(&last) = self.places[g].last()
            && self.letters[last as usize] == -letter
            && (self.places.iter().enumerate())
                .all(|(h, places)| places.last() <= Some(&last) || self.group.adjacent(g, h))
        {
            self.letters[last as usize] = 0;
            self.places[g].pop();
        } else {
            self.places[g]
                .push(self.letters.len().try_into().expect("a word has under 2^32 letters"));
            self.letters.push(letter);
        }
    }
}
