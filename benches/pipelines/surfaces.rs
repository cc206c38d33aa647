//! Braids and mapping classes, beside Dynnikov's coordinates and curver.

use crate::Bench;
use crate::families::random_braid;
use crate::process::{Caps, Cost};
use crate::table::{self, megabytes, ratio, row, seconds};
use anyhow::{Result, ensure};
use fastrand::Rng;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const SIZES: [usize; 5] = [100, 1000, 10_000, 100_000, 1_000_000];
/// A peer that takes longer is not given the next size.
const PEER_SECONDS: u32 = 60;

/// Crossings, or the places of twists in a chain: from 1, and negative for an inverse.
type Braid = Vec<i32>;

pub fn inverse(braid: &[i32]) -> Braid {
    braid.iter().rev().map(|crossing| -crossing).collect()
}

/// The same braid, rewritten by both kinds of relation. It is about twice as long.
pub fn respelled(strands: i32, braid: &[i32], rng: &mut Rng) -> Braid {
    let mut out = Vec::new();
    for &crossing in braid {
        let (i, j) = (crossing.abs(), crossing.abs() + if rng.bool() { 1 } else { -1 });
        if (1..strands).contains(&j) && rng.u8(..4) == 0 {
            out.extend([-j, -i, j * crossing.signum(), i, j]);
        } else {
            out.push(crossing);
        }
    }
    for _ in 0..2 * out.len() {
        let k = rng.usize(1..out.len());
        if (out[k - 1].abs() - out[k].abs()).abs() > 1 {
            out.swap(k - 1, k);
        }
    }
    out
}

/// f `middle` f^-1 in about `length` factors, with f spelled in another way on the way back.
fn disguised(strands: i32, middle: &[i32], length: usize, rng: &mut Rng) -> Braid {
    let there = random_braid(strands, (length / 3).max(2), rng);
    let back = inverse(&respelled(strands, &there, rng));
    [&there, middle, &back].concat()
}

fn write_program(bench: &Bench, group: &str, word: &[i32], names: &[String]) -> Result<()> {
    let mut text = format!("group {group}\n");
    for &factor in word {
        text += &names[factor.unsigned_abs() as usize - 1];
        text += if factor < 0 { "^-1\n" } else { "\n" };
    }
    Ok(fs::write(bench.runner.path("program"), text + "id\n")?)
}

/// The cells for time, growth, memory and steps, and the cost unless a cap was reached.
fn measure(bench: &Bench, tool: &str, previous: &mut f64) -> Result<(String, Option<Cost>)> {
    Ok(match bench.runner.best(&format!("{tool} -f program"), "result")? {
        Err(cap) => (format!("{cap} | | |"), None),
        Ok(cost) => {
            let growth = ratio(cost.seconds, std::mem::replace(previous, cost.seconds));
            let (time, memory) = (seconds(cost.seconds), megabytes(cost.megabytes));
            (format!("{time} | {growth} | {memory} | {}", cost.stat("steps")), Some(cost))
        }
    })
}

pub fn beside(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "benches", "pipelines", name].iter().collect()
}

pub fn succeeds(command: &mut Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}

/// The fastest of a few runs of a peer into the file `peer`, or `None` past a cap.
pub fn run_peer(bench: &Bench, command: impl Fn() -> Command) -> Result<Option<Cost>> {
    let caps = Caps { seconds: bench.runner.caps.seconds.min(PEER_SECONDS), ..bench.runner.caps };
    let run = || bench.runner.commands(vec![command()], "peer", caps);
    Ok(bench.runner.fastest(run)?.ok())
}

pub fn braids(bench: &Bench) -> Result<()> {
    let dynnikov = bench.runner.path("dynnikov");
    let mut compile = Command::new("cc");
    compile.arg("-O3").arg(beside("dynnikov.c")).args(["-lgmp", "-o"]).arg(&dynnikov);
    let has_baseline = succeeds(&mut compile);
    let remark =
        if has_baseline { "" } else { " The baseline needs GMP's headers, and is skipped." };
    table::begin(
        "braids",
        &format!(
            "`aut-eq` beside Dynnikov's coordinates in C. The braid f is random, f' is f rewritten by \
             relations, and T is the full twist. So the first braid is trivial, and no local rule \
             shortens it. The second has four crossings more, which keep its permutation.{remark}"
        ),
        "braid | strands | crossings | time | growth | memory | steps | Dynnikov | vs Dynnikov",
    );
    for (is_trivial, strands) in
        [true, false].into_iter().flat_map(|t| [4, 20, 100].map(|n| (t, n)))
    {
        let shape = if is_trivial { "f T f'^-1 T^-1" } else { "f T s1^2 f'^-1 T^-1 s2^-2" };
        let full_twist = (1..strands).collect::<Braid>().repeat(strands as usize);
        let [middle, end]: [&[i32]; 2] = if is_trivial { [&[]; 2] } else { [&[1, 1], &[-2, -2]] };
        let names: Vec<String> = (1..strands).map(|i| format!("s{i}")).collect();
        let mut previous = 0.0;
        for size in bench.sizes(&[&SIZES[..], &[10_000_000]].concat()) {
            let mut braid =
                disguised(strands, &[&full_twist, middle].concat(), size, &mut bench.rng());
            braid.extend([&inverse(&full_twist), end].concat());
            write_program(bench, &format!("braid:{strands}"), &braid, &names)?;
            let (cells, cost) = measure(bench, "aut-eq", &mut previous)?;
            let command = || {
                let mut command = Command::new(&dynnikov);
                command.arg("program");
                command
            };
            let peer = if has_baseline { run_peer(bench, command)? } else { None };
            ensure!(cost.iter().chain(&peer).all(|cost| cost.yes == is_trivial), "a wrong answer");
            let theirs = peer.map(|peer| peer.seconds);
            let versus = cost.zip(theirs).map(|(cost, theirs)| ratio(cost.seconds, theirs));
            let theirs = theirs.map(seconds).unwrap_or_default();
            row(&[&shape, &strands, &braid.len(), &cells, &theirs, &versus.unwrap_or_default()]);
        }
    }
    Ok(())
}

pub fn mapping_classes(bench: &Bench) -> Result<()> {
    let has_curver = succeeds(Command::new("python3").args(["-c", "import curver"]));
    let remark = if has_curver { "" } else { " python3 has no curver, so it is skipped." };
    table::begin(
        "mapping classes",
        &format!(
            "`aut-eq` on a disguised identity, and `aut-order` on a disguised class of order \
             4G + 2. On a closed surface the identity holds aG dG^-1, which is trivial only there. \
             curver's time leaves out its start-up, and ends at {PEER_SECONDS} s.{remark}"
        ),
        "surface | tool | twists | time | growth | memory | steps | curver",
    );
    let surfaces =
        [("bordered", 2), ("punctured", 2), ("closed", 2), ("punctured", 5), ("closed", 5)];
    for (kind, genus) in surfaces {
        let (group, mut chain) = (format!("{kind}:{genus}"), vec!["a1".to_owned()]);
        chain.extend((1..=genus).flat_map(|k| [format!("b{k}"), format!("c{k}")]));
        chain[2 * genus as usize] = format!("a{genus}");
        let order =
            if kind == "bordered" { "infinite".into() } else { (4 * genus + 2).to_string() };
        chain.push(format!("d{genus}"));
        let trivial =
            if kind == "closed" { vec![2 * genus + 1, -2 * genus - 2] } else { Vec::new() };
        for (tool, middle) in [("aut-eq", trivial), ("aut-order", (1..=2 * genus).collect())] {
            let (mut previous, mut curver_goes_on) = (0.0, has_curver && kind == "punctured");
            let is_right = |answer: &str| tool == "aut-eq" || answer.trim() == order;
            for size in bench.sizes(&SIZES) {
                let word = disguised(2 * genus + 2, &middle, size, &mut bench.rng());
                write_program(bench, &group, &word, &chain)?;
                let (cells, cost) = measure(bench, tool, &mut previous)?;
                let answer = bench.runner.read("result")?;
                ensure!(cost.is_none_or(|cost| cost.yes && is_right(&answer)), "a wrong answer");
                let theirs = if curver_goes_on { curver(bench, tool, is_right)? } else { None };
                curver_goes_on = theirs.is_some();
                row(&[
                    &group,
                    &tool,
                    &word.len(),
                    &cells,
                    &theirs.map(seconds).unwrap_or_default(),
                ]);
            }
        }
    }
    Ok(())
}

/// The seconds that curver takes over the file `program`, or `None` past a cap.
fn curver(bench: &Bench, tool: &str, is_right: impl Fn(&str) -> bool) -> Result<Option<f64>> {
    let command = || {
        let mut command = Command::new("python3");
        command.arg(beside("time_curver.py")).args([tool, "program"]);
        command
    };
    let Some(cost) = run_peer(bench, command)? else { return Ok(None) };
    let printed = bench.runner.read("peer")?;
    let (time, answer) = printed.split_once(' ').unwrap_or_default();
    ensure!(cost.yes && is_right(answer), "curver gave another answer, or failed");
    Ok(Some(time.parse()?))
}
