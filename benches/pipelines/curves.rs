//! Intersection numbers, beside curver, and the crossings of saved braids.

use crate::Bench;
use crate::families::{braid, random_braid};
use crate::surfaces::{beside, run_peer, succeeds};
use crate::table::{self, megabytes, ratio, row, seconds};
use anyhow::{Result, ensure};
use fastrand::Rng;
use std::fs;
use std::process::Command;

const SIZES: [usize; 4] = [100, 1000, 10_000, 100_000];

/// Random twists about all the curves a, b and c, a line each.
pub fn random_twists(genus: usize, length: usize, rng: &mut Rng) -> Vec<String> {
    let family = |(letter, count)| (1..=count).map(move |i| format!("{letter}{i}"));
    let names =
        Vec::from_iter([('a', genus), ('b', genus), ('c', genus - 1)].into_iter().flat_map(family));
    let twist = |_| format!("{}{}\n", names[rng.usize(..names.len())], ["", "^-1"][rng.usize(..2)]);
    (0..length).map(twist).collect()
}

pub fn curves(bench: &Bench) -> Result<()> {
    intersections(bench)?;
    crossings(bench)
}

fn intersections(bench: &Bench) -> Result<()> {
    let has_curver = succeeds(Command::new("python3").args(["-c", "import curver"]));
    table::begin(
        "intersection numbers",
        "Two curves are moved by random twists, and `curve-intersect` is asked. Both times include \
         the moving. curver's leaves out its start-up, and is blank if it fails or is missing.",
        "surface | twists on each | time | memory | curver | curver vs us",
    );
    for genus in [2, 5] {
        let mut curver_goes_on = has_curver;
        for size in bench.sizes(&SIZES) {
            let rng = &mut bench.rng();
            for name in ["u", "v"] {
                let twists = random_twists(genus, size, rng).concat();
                fs::write(
                    bench.runner.path(name),
                    format!("group punctured:{genus}\n{twists}id\n"),
                )?;
            }
            let surface = format!("punctured:{genus}");
            let runs = [
                bench.runner.best("aut-apply -f u -e x1", "first")?,
                bench.runner.best("aut-apply -f v -e y1 | curve-intersect first -", "result")?,
            ];
            let [Ok(first), Ok(second)] = runs else {
                row(&[&surface, &size, &"past a cap | | |"]);
                break;
            };
            let command = || {
                let mut command = Command::new("python3");
                command.arg("-B").arg(beside("time_intersection.py")).args(["u", "v"]);
                command
            };
            // curver fails once its weights are too large for a float.
            curver_goes_on = curver_goes_on && run_peer(bench, command)?.is_some_and(|run| run.yes);
            let (ours, mut cells) = (first.seconds + second.seconds, " | ".to_owned());
            if curver_goes_on {
                let printed = bench.runner.read("peer")?;
                let (time, number) = printed.split_once(' ').unwrap_or_default();
                ensure!(number == bench.runner.read("result")?, "curver gave another number");
                cells = format!("{} | {}", seconds(time.parse()?), ratio(time.parse()?, ours));
            }
            row(&[&surface, &size, &seconds(ours), &megabytes(second.megabytes), &cells]);
        }
    }
    Ok(())
}

fn crossings(bench: &Bench) -> Result<()> {
    table::begin(
        "crossings",
        "`aut-apply --crossings` on the saved map of a random braid.",
        "strands | crossings given | time | memory | crossings written | written vs given",
    );
    for strands in [4, 6, 20, 100] {
        for size in bench.sizes(&SIZES) {
            let word = random_braid(strands, size, &mut bench.rng());
            fs::write(bench.runner.path("program"), braid(strands, &word))?;
            bench.runner.prepare("aut-apply --images -f program | slp-reduce", "saved")?;
            let Ok(cost) = bench.runner.best("aut-apply --crossings -f saved", "result")? else {
                row(&[&strands, &size, &"past a cap | | |"]);
                break;
            };
            let found: Vec<i32> = serde_json::from_str(&bench.runner.read("result")?)?;
            let same = bench.runner.once("aut-eq program result", "verdict")?;
            ensure!(same.is_ok_and(|same| same.yes), "the crossings spell another braid");
            let (time, memory) = (seconds(cost.seconds), megabytes(cost.megabytes));
            row(&[
                &strands,
                &size,
                &time,
                &memory,
                &found.len(),
                &ratio(found.len() as f64, size as f64),
            ]);
        }
    }
    Ok(())
}
