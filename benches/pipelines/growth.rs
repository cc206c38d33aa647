//! The section on stretch factors and types, beside flipper and Sage.

use crate::Bench;
use crate::automorphisms::COMPOSE;
use crate::families::{braid, point_push, random_braid};
use crate::graphs::Graph;
use crate::moves::{Kind, Moves};
use crate::peers::{self, PATIENCE, Script};
use crate::process::Caps;
use crate::table::{self, Spread, code, figure, row, seconds, spread};
use anyhow::Result;
use fastrand::Rng;
use serde_json::{Value, json};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub fn growth(bench: &Bench) -> Result<()> {
    graph_groups(bench)?;
    disguises(bench)?;
    surfaces(bench)?;
    wide_braids(bench)?;
    if bench.settings.max_size > 10_000 { knotinfo(bench) } else { Ok(()) }
}

fn patience(bench: &Bench) -> u32 {
    PATIENCE.min(bench.runner.caps.seconds)
}

/// The processor seconds of a pipeline, which are infinite past a cap.
fn time(bench: &Bench, pipeline: &str) -> Result<f64> {
    let caps = Caps { seconds: patience(bench), ..bench.runner.caps };
    let run = bench.runner.once_within(pipeline, "result", caps)?;
    Ok(run.map_or(f64::INFINITY, |cost| cost.cpu_seconds))
}

fn graph_groups(bench: &Bench) -> Result<()> {
    table::begin(
        "stretch factors in graph groups",
        "`aut-growth` on the program of `walk`, against composing and reducing it. Each pair of \
         cells is the median and the worst over the seeds, in processor time.",
        "graph | moves | time | | vs reduce |",
    );
    for graph in &bench.graphs {
        for size in bench.sizes(&[100, 1000, 10_000, 100_000]) {
            let (moves, mut times, mut ratios) = (Moves::of(graph), Vec::new(), Vec::new());
            for mut rng in bench.seeds() {
                let program = moves.program(&moves.product(Kind::Walk, size, &mut rng));
                fs::write(bench.runner.path("program"), program)?;
                times.push(time(bench, "aut-growth program")?);
                ratios.push(
                    times[times.len() - 1] / time(bench, &format!("{COMPOSE} | slp-reduce"))?,
                );
            }
            let ratios = Spread::new(ratios).cells(|ratio| format!("×{}", figure(ratio)));
            row(&[&code(&graph.name), &size, &spread(times), &ratios]);
        }
    }
    Ok(())
}

fn disguises(bench: &Bench) -> Result<()> {
    table::begin(
        "conjugators and twists",
        "`aut-growth` in `f3`, where f is a walk, h one of 1,000 moves, and t is `tv(a,b)^(10^30)`.",
        "map | moves of f | time |",
    );
    let graph = Graph::named("f3")?;
    let moves = Moves::of(&graph);
    for size in bench.sizes(&[100, 1000, 10_000]) {
        for map in ["f", "h f h^-1", "t f t^-1", "f t"] {
            let once = |mut rng: Rng| {
                let [f, h] = [size, 1000]
                    .map(|size| moves.spell(&moves.product(Kind::Walk, size, &mut rng), ' '));
                let text = format!("group free:3\nf = {f}\nh = {h}\nt = tv(a,b)^(10^30)\n{map}\n");
                fs::write(bench.runner.path("program"), text)?;
                time(bench, "aut-growth program")
            };
            let times = bench.seeds().map(once).collect::<Result<_>>()?;
            row(&[&code(map), &size, &spread(times)]);
        }
    }
    Ok(())
}

/// The seconds that a peer takes for each question. There are none if it is not installed.
fn peer(bench: &Bench, name: &str, questions: &[Value], patience: u32) -> Result<Vec<f64>> {
    let script = Script { environment: name, file: "ask.py" };
    let answers: Vec<(f64, Option<String>, Value)> =
        script.ask(bench, name, questions, patience)?;
    Ok(answers.into_iter().map(|(time, kind, _)| kind.map_or(f64::INFINITY, |_| time)).collect())
}

fn surfaces(bench: &Bench) -> Result<()> {
    table::begin(
        "types on surfaces",
        "`aut-type` and `aut-growth` on random words. flipper finds the type and the dilatation, and \
         Sage the type. They are taken from the environments that `.ci/run` makes, without their \
         start-up, until they are stopped. They get one seed beyond 100 twists or 1,000 crossings, \
         and the tools beyond 100,000.",
        "surface | factors | aut-type | | aut-growth | | peer | time |",
    );
    for (group, name, most) in [("punctured:2", "flipper", 100), ("braid:6", "sage", 1000)] {
        let mut peer_goes_on = bench.settings.max_size > 100;
        for size in bench.sizes(&[30, 100, 300, 1000, 3000, 10_000, 100_000, 1_000_000]) {
            let (mut times, mut questions) = ([Vec::new(), Vec::new()], Vec::new());
            for mut rng in bench.seeds().take(if size > 100_000 { 1 } else { usize::MAX }) {
                let (flag, word) = if name == "flipper" {
                    let letters = (0..size).map(|_| char::from(b"abcdefABCDEF"[rng.usize(..12)]));
                    (" --letters", json!([2, letters.collect::<String>()]))
                } else {
                    let crossings =
                        (0..size).map(|_| rng.i32(1..6) * if rng.bool() { 1 } else { -1 });
                    ("", json!([6, crossings.collect::<Vec<_>>()]))
                };
                let text = word[1].as_str().map_or_else(|| word[1].to_string(), String::from);
                fs::write(bench.runner.path("program"), format!("group {group}\n{text}\n"))?;
                for (times, tool) in times.iter_mut().zip(["aut-type", "aut-growth"]) {
                    times.push(time(bench, &format!("{tool}{flag} program"))?);
                }
                questions.push(word);
            }
            questions.truncate(if size > most { 1 } else { usize::MAX });
            let theirs = peer_goes_on.then(|| peer(bench, name, &questions, patience(bench)));
            let theirs = theirs.transpose()?.unwrap_or_default();
            peer_goes_on = theirs.iter().any(|time| time.is_finite());
            let [kind, factor] = times.map(spread);
            row(&[&code(group), &size, &kind, &factor, &name, &spread(theirs)]);
        }
    }
    Ok(())
}

fn wide_braids(bench: &Bench) -> Result<()> {
    const STRANDS: i32 = 30;
    table::begin(
        "entropy on 30 strands",
        "`aut-growth`, against an estimate in Python by six turns of Dynnikov's coordinates, without \
         its start-up. A point push takes about 31 crossings for each loop.",
        "braid | crossings | aut-growth | | estimate |",
    );
    let script =
        PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("benches/pipelines/time_estimate.py");
    for (is_push, size) in [false, true].into_iter().flat_map(|is_push| {
        bench.sizes(&[100, 10_000]).into_iter().map(move |size| (is_push, size))
    }) {
        let (mut own, mut theirs) = (Vec::new(), Vec::new());
        for mut rng in bench.seeds() {
            let crossings = match is_push {
                true => point_push(STRANDS, size / 31, &mut rng),
                false => random_braid(STRANDS, size, &mut rng),
            };
            fs::write(bench.runner.path("program"), braid(STRANDS, &crossings))?;
            own.push(time(bench, "aut-growth --log program")?);
            let printed =
                Command::new("python3").arg(&script).arg(bench.runner.path("program")).output();
            let printed = printed.ok().and_then(|output| String::from_utf8(output.stdout).ok());
            theirs.extend(printed.and_then(|line| line.split(' ').next()?.parse::<f64>().ok()));
        }
        let name = if is_push { "point push" } else { "random" };
        row(&[&name, &size, &spread(own), &spread(theirs)]);
    }
    Ok(())
}

fn knotinfo(bench: &Bench) -> Result<()> {
    /// Sage stalls on some reducible braids. Each such counts for this many seconds.
    const SECONDS_EACH: u32 = 1;
    let Some(braids) = peers::knotinfo()? else { return Ok(()) };
    let questions = Vec::from_iter(braids.iter().map(|braid| json!(braid)));
    table::begin(
        "types of KnotInfo's braids",
        &format!("Processor time for all of them. Sage is stopped after {SECONDS_EACH} s on each."),
        "braids | aut-type | aut-growth | Sage | stopped",
    );
    let rows = String::from_iter(questions.iter().map(|question| format!("{}\n", question[1])));
    fs::write(bench.runner.path("program"), rows)?;
    let own = time(bench, "aut-type -g braid --each-line program")?;
    let factors = time(bench, "aut-growth -g braid --each-line program")?;
    let theirs = peer(bench, "sage", &questions, SECONDS_EACH)?;
    let total = theirs.iter().map(|time| time.min(SECONDS_EACH.into())).sum();
    let stopped = theirs.iter().filter(|time| time.is_infinite()).count();
    row(&[&questions.len(), &seconds(own), &seconds(factors), &seconds(total), &stopped]);
    Ok(())
}
