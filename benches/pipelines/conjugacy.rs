//! Conjugacy of braids, mapping classes and outer automorphisms, beside Sage and flipper.

use crate::Bench;
use crate::families::{braid, random_braid};
use crate::graphs::Graph;
use crate::moves::{Kind, Moves};
use crate::peers::{self, PATIENCE, Script};
use crate::surfaces::{inverse, respelled};
use crate::table::{self, Spread, ratio, row, seconds, spread};
use anyhow::{Result, ensure};
use fastrand::Rng;
use serde_json::{Value, json};
use std::fs;

pub fn conjugacy(bench: &Bench) -> Result<()> {
    pairs(bench)?;
    wide_braids(bench)?;
    shares(bench)?;
    if bench.settings.max_size > 10_000 { knotinfo(bench) } else { Ok(()) }
}

/// h, a rotation of the word, and the inverse of h in another spelling.
fn hidden(strands: i32, word: &[i32], length: usize, rng: &mut Rng) -> Vec<i32> {
    let (h, (front, back)) =
        (random_braid(strands, length, rng), word.split_at(rng.usize(..word.len())));
    [&h, back, front, &inverse(&respelled(strands, &h, rng))].concat()
}

/// The time of `aut-conj` on two programs that are conjugate.
fn time(bench: &Bench, programs: [String; 2], flags: &str) -> Result<f64> {
    fs::write(bench.runner.path("program"), programs.concat())?;
    let Ok(cost) = bench.runner.best(&format!("aut-conj{flags} program"), "result")? else {
        return Ok(f64::INFINITY);
    };
    ensure!(cost.yes, "a wrong answer");
    Ok(cost.seconds)
}

/// The times of a Python package on some pairs. There are none if it is not installed.
fn peer(bench: &Bench, [environment, name]: [&str; 2], questions: &[Value]) -> Result<Vec<f64>> {
    let script = Script { environment, file: "ask_conjugate.py" };
    let time = |(time, verdict): (f64, Option<bool>)| {
        ensure!(verdict != Some(false), "{name} gave another answer");
        Ok(verdict.map_or(f64::INFINITY, |_| time))
    };
    script.ask(bench, name, questions, PATIENCE)?.into_iter().map(time).collect()
}

/// A word in a chain of twists, in flipper's letters.
fn letters(word: &[i32]) -> String {
    let letter = |&i: &i32| {
        char::from(if i > 0 { b"fabcd" } else { b"FABCD" }[i.unsigned_abs() as usize - 1])
    };
    word.iter().map(letter).collect()
}

fn pairs(bench: &Bench) -> Result<()> {
    table::begin(
        "conjugators",
        "`aut-conj` on a random word, and a rotation of it under a random conjugator as long, whose \
         inverse is respelled. Each pair of cells is a median and a worst. The packages are taken from \
         the environments that `.ci/run` makes, without their start-up.",
        "group | factors | aut-conj | | from Python | | peer | | peer vs us",
    );
    for (group, size) in
        [("braid:6", &[20, 100, 1000, 10_000, 100_000][..]), ("punctured:2", &[30, 1000, 10_000])]
            .into_iter()
            .flat_map(|(group, sizes)| {
                bench.sizes(sizes).into_iter().map(move |size| (group, size))
            })
    {
        let (is_braid, mut times, mut questions) = (group == "braid:6", Vec::new(), Vec::new());
        for mut rng in bench.seeds() {
            let f = random_braid(6, size, &mut rng);
            let pair = [hidden(6, &f, size, &mut rng), f];
            let words = pair.each_ref().map(|word| letters(word));
            questions.push(if is_braid {
                json!([6, pair[0], pair[1]])
            } else {
                json!([2, words[0], words[1]])
            });
            times.push(match is_braid {
                true => time(bench, pair.map(|word| braid(6, &word)), "")?,
                false => {
                    time(bench, words.map(|word| format!("group {group}\n{word}\n")), " --letters")?
                }
            });
        }
        let (name, most) = if is_braid { ("sage", 1000) } else { ("flipper", 30) };
        let ask = |wanted: bool, peer_name| {
            if wanted { peer(bench, peer_name, &questions) } else { Ok(Vec::new()) }
        };
        let own = ask(is_braid, ["peers", "raag_slp"])?;
        let theirs = ask(size <= most && bench.settings.max_size > 100, [name; 2])?;
        let spreads = [times, own, theirs].map(Spread::new);
        let [tool, own, theirs] = spreads.each_ref().map(Spread::median);
        let versus = theirs.zip(own.or(tool)).map(|(theirs, ours)| ratio(theirs, ours));
        let cells = spreads.map(|spread| spread.cells(seconds)).join(" | ");
        row(&[&group, &size, &cells, &versus.unwrap_or_default()]);
    }
    for group in ["free:3", "free:6"] {
        let graph = Graph::named(group)?;
        let moves = Moves::of(&graph);
        for size in bench.sizes(&[1000, 10_000]) {
            let each = |mut rng: Rng| {
                let f = moves.product(Kind::Walk, size, &mut rng);
                time(
                    bench,
                    [moves.program(&moves.hidden(&f, size, &mut rng)), moves.program(&f)],
                    "",
                )
            };
            row(&[
                &group,
                &size,
                &spread(bench.seeds().map(each).collect::<Result<_>>()?),
                &" | | | | ",
            ]);
        }
    }
    Ok(())
}

fn wide_braids(bench: &Bench) -> Result<()> {
    table::begin(
        "wide braids",
        "`aut-conj` on 50 strands, under a conjugator as above.",
        "braid | conjugator | median | worst",
    );
    type Shape = fn(&mut Rng) -> Vec<i32>;
    let shapes: [(&str, Shape); 3] = [
        ("periodic", |rng| {
            Vec::from_iter(rng.bool().then_some(1).into_iter().chain(1..50))
                .repeat(rng.usize(1..50))
        }),
        ("60 random crossings", |rng| random_braid(50, 60, rng)),
        ("tubes that rotate", |rng| {
            let turn = Vec::from_iter((1..25).flat_map(|i| [2 * i, 2 * i - 1, 2 * i + 1, 2 * i]));
            let inside = random_braid(26, 10, rng).into_iter().map(|i| 2 * i - i.signum());
            turn.repeat(rng.usize(1..25)).into_iter().chain(inside).collect()
        }),
    ];
    for ((name, shape), size) in shapes
        .into_iter()
        .flat_map(|shape| bench.sizes(&[1000]).into_iter().map(move |n| (shape, n)))
    {
        let each = |mut rng: Rng| {
            let f = shape(&mut rng);
            time(bench, [hidden(50, &f, size, &mut rng), f].map(|word| braid(50, &word)), "")
        };
        row(&[&name, &size, &spread(bench.seeds().map(each).collect::<Result<_>>()?)]);
    }
    Ok(())
}

fn shares(bench: &Bench) -> Result<()> {
    let count = bench.settings.expressions.min(bench.settings.max_size) / 10;
    table::begin(
        "reducible and periodic maps",
        "Words of up to 12 random factors that have such a type, each beside a saved conjugate under 20 \
         random factors.",
        "group | pairs | decided | time for all",
    );
    for group in ["punctured:2", "punctured:3", "free:3"] {
        let (mut rng, mut decided, mut all, mut done) = (bench.rng(), 0, 0.0, 0);
        let random = |length: usize, seed: u32| {
            bench.runner.prepare(
                &format!("aut-gens -g {group} --random {length} --seed {seed}"),
                "drawn",
            )?;
            bench.runner.read("drawn")
        };
        while done < count {
            fs::write(bench.runner.path("h"), random(20, rng.u32(..))?)?;
            fs::write(bench.runner.path("f"), random(rng.usize(1..=12), rng.u32(..))?)?;
            bench.runner.prepare("aut-type f", "kind")?;
            if matches!(bench.runner.read("kind")?.trim(), "pseudo-anosov" | "fully-irreducible") {
                continue;
            }
            bench
                .runner
                .prepare("aut-apply --images --map h=h --map f=f -a h*f/h | slp-reduce", "g")?;
            let started = std::time::Instant::now();
            let cost = bench.runner.once("aut-conj f g", "result")?;
            ensure!(cost.as_ref().map_or(true, |cost| cost.yes), "a wrong answer");
            (decided, all, done) = (
                decided + usize::from(cost.is_ok()),
                all + started.elapsed().as_secs_f64(),
                done + 1,
            );
        }
        row(&[&group, &count, &decided, &seconds(all)]);
    }
    Ok(())
}

fn knotinfo(bench: &Bench) -> Result<()> {
    let Some(braids) = peers::knotinfo()? else { return Ok(()) };
    table::begin(
        "classes of KnotInfo's braids",
        "`aut-conj --classes`, on the braids alone, and with a conjugate of each after them.",
        "rows | classes | time",
    );
    let (rng, mut rows) =
        (&mut bench.rng(), String::from_iter(braids.iter().map(|(_, word)| format!("{word:?}\n"))));
    let copies = String::from_iter(
        braids.iter().map(|(strands, word)| format!("{:?}\n", hidden(*strands, word, 10, rng))),
    );
    for more in [String::new(), copies] {
        rows += &more;
        fs::write(bench.runner.path("program"), &rows)?;
        let cost =
            bench.runner.best("aut-conj --classes -g braid --each-line program", "result")?;
        let firsts = bench
            .runner
            .read("result")?
            .lines()
            .zip(1..)
            .filter(|(first, row)| *first == row.to_string())
            .count();
        row(&[
            &rows.lines().count(),
            &firsts,
            &cost.map_or_else(String::from, |cost| seconds(cost.seconds)),
        ]);
    }
    Ok(())
}
