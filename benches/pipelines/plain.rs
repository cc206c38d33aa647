//! The sections on inputs that are not compressed.

use crate::Bench;
use crate::baselines::Baseline;
use crate::graphs::Graph;
use crate::surfaces::{beside, run_peer, succeeds};
use crate::table::{self, code, figure, ratio, row, seconds};
use anyhow::{Result, bail, ensure};
use fastrand::Rng;
use raag_slp::{Group, Symbol};
use std::fs;
use std::process::Command;

/// It reads the letters as a string, which is its quickest way, and prints the nanoseconds that all took.
const GAP_SCRIPT: &str = r#"LoadPackage("fga", false);; F := FreeGroup(2);;
started := NanosecondsSinceEpoch();;
lines := SplitString(StringFile("words"), "\n");;
numbers := [];; numbers{List("abAB", IntChar)} := [1, 2, -1, -2];;
word := line -> AssocWordByLetterRep(FamilyObj(F.1), numbers{List(line, IntChar)});;
x := RepresentativeAction(F, word(lines[3]), word(lines[2]));;
if x = fail then QuitGap(1); fi;
Print(NanosecondsSinceEpoch() - started, "\n"); QuitGap(0);
"#;

/// A random reduced word, and a conjugate by a rotation and a hundred letters, in another spelling.
fn conjugates(group: &Group, length: usize, rng: &mut Rng) -> [Vec<Symbol>; 2] {
    let commute = |x: &Symbol, y: &Symbol| group.adjacent(x.index(), y.index());
    let mut random = |length: usize| {
        let mut word = Vec::new();
        while word.len() < length {
            let letter = Symbol::new(rng.usize(..group.rank())).inverse_if(rng.bool());
            if word.iter().rfind(|last| !commute(last, &letter)) != Some(&letter.inverse()) {
                word.push(letter);
            }
        }
        word
    };
    let (u, x) = (random(length), random(100));
    let (front, back) = u.split_at(rng.usize(..length));
    // GAP takes a list of letters to be freely reduced.
    let (mut v, undone) = (Vec::new(), x.iter().rev().map(|letter| letter.inverse()));
    for letter in [&x, back, front].concat().into_iter().chain(undone) {
        if v.pop_if(|last| *last == letter.inverse()).is_none() {
            v.push(letter);
        }
    }
    for _ in 0..length {
        let at = rng.usize(1..v.len());
        if commute(&v[at - 1], &v[at]) {
            v.swap(at - 1, at);
        }
    }
    [u, v]
}

fn write_words(bench: &Bench, graph: &Graph, length: usize) -> Result<()> {
    let mut text = format!("group {}\n", graph.name).into_bytes();
    for word in conjugates(&graph.group, length, &mut bench.rng()) {
        let first = |letter: &Symbol| if letter.is_inverse() { b'A' } else { b'a' };
        text.extend(word.iter().map(|letter| first(letter) + letter.index() as u8));
        text.push(b'\n');
    }
    Ok(fs::write(bench.runner.path("words"), text)?)
}

pub fn conjugacy(bench: &Bench) -> Result<()> {
    let (runner, in_c) = (&bench.runner, bench.runner.path("conjugate"));
    let mut compile = Command::new("cc");
    let has_c = succeeds(compile.arg("-O3").arg(beside("conjugate.c")).arg("-o").arg(&in_c));
    fs::write(runner.path("script.g"), GAP_SCRIPT)?;
    table::begin(
        "plain words",
        "`slp-conj` on two conjugate words of so many random letters each, written as abAB. Memory is \
         what it takes above a run on words of ten letters, for each letter of the two words. GAP's time \
         includes its reading, and not its start-up.",
        "graph | letters | time | bytes a letter | vs free | GAP | vs GAP | C | vs C",
    );
    let run = |graph: &Graph, length: usize| {
        write_words(bench, graph, length)?;
        match runner.best("slp-conj words", "result")? {
            Ok(cost) if cost.yes => Ok(cost),
            _ => bail!("slp-conj found no conjugator in {}", graph.name),
        }
    };
    let peer = |command: &dyn Fn() -> Command| {
        let cost = run_peer(bench, command)?;
        ensure!(cost.as_ref().is_none_or(|cost| cost.yes), "a peer found no conjugator");
        Ok(cost.map(|cost| cost.seconds))
    };
    // A size is a tenth of the letters, so that the usual greatest size admits them all.
    for length in bench.sizes(&[100, 10_000, 100_000, 1_000_000]).iter().map(|size| 10 * size) {
        let mut free = 0.0;
        for name in ["free:2", "path:4", "cycle:5"] {
            let graph = Graph::named(name)?;
            let (start_up, cost) = (run(&graph, 10)?, run(&graph, length)?);
            let (mut gap, mut c) = (None, None);
            if graph.is_free() {
                free = cost.seconds;
                let command = || {
                    let mut command = Command::new("gap");
                    command.args(["-q", "-b", "-A", "--quitonbreak", "-o", "6g", "script.g"]);
                    command
                };
                if Baseline::Gap.applies(&graph) && peer(&command)?.is_some() {
                    gap = Some(runner.read("peer")?.trim().parse::<f64>()? / 1e9);
                }
                let command = || {
                    let mut command = Command::new(&in_c);
                    command.arg("words");
                    command
                };
                c = if has_c { peer(&command)? } else { None };
            }
            let beside = |peer: Option<f64>| {
                peer.map_or("|".into(), |time| {
                    [seconds(time), ratio(cost.seconds, time)].join(" | ")
                })
            };
            let bytes = (cost.megabytes - start_up.megabytes).max(0.0) * 1e6 / (2 * length) as f64;
            let own = [seconds(cost.seconds), figure(bytes), ratio(cost.seconds, free)].join(" | ");
            row(&[&code(name), &length, &own, &beside(gap), &beside(c)]);
        }
    }
    Ok(())
}

pub fn everything(bench: &Bench) -> Result<()> {
    let Some(letters) = bench.sizes(&[100, 1_000_000]).pop() else { return Ok(()) };
    table::begin(
        "everything",
        &format!(
            "The processor time of each tool and each Python method, the worst ratio first. The inputs are \
             words of {letters} letters in `free:2`, a tenth as many questions about words of 20 letters, \
             and words of a tenth as many letters on a random graph. The peer is GAP where it has the \
             question, and else our own reading of the input."
        ),
        "input | question | time | peer | its time | ratio",
    );
    let mut script = Command::new("python3");
    script.arg(beside("time_everything.py")).arg(&bench.runner.bin_dir).arg(letters.to_string());
    script.args(&bench.settings.tool).current_dir(bench.runner.path(""));
    ensure!(script.status()?.success(), "the script failed");
    Ok(())
}
