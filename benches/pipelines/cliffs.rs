//! The section that looks for short inputs on which a tool takes long.

use crate::Bench;
use crate::families::{FAMILIES, Family};
use crate::graphs::Graph;
use crate::moves::{Kind, Moves};
use crate::process::Caps;
use crate::table::{self, code, megabytes, row, seconds};
use anyhow::{Context, Result};
use fastrand::Rng;
use std::fs;
use std::time::Instant;

/// A run past these is a cliff.
const CAPS: Caps = Caps { seconds: 10, gibibytes: 2 };

const DEPTH: u32 = 3;
const MOST_CHARACTERS: usize = 120;
const EXPONENTS: [u64; 7] = [2, 3, 7, 20, 100, 1000, 10_000];
/// Such a power of a map has a closed form, or is refused.
const HUGE_EXPONENTS: [&str; 6] = ["10^9+7", "10^9", "10^30", "2^200+1", "3^500", "10^1000"];
/// Any other power of a map is unrolled, and costs what a product of that length does. The other
/// sections time the longer products.
const MOST_FACTORS: u64 = 40_000;

const FREE: &[&str] = &["free:2", "free:3", "free:4"];
const GRAPHS: &[&str] = &["free:2", "free:3", "path:4", "cycle:5", "z2*z2*z", "tree"];
const GRAPHS_AND_FREE: &[&str] =
    &["free:2", "free:3", "free:4", "abelian:4", "path:4", "z2*z2*z", "f2xf2*z"];
const BRAIDS: &[&str] = &["braid:3", "braid:4", "braid:6"];
const PUNCTURED: &[&str] =
    &["punctured:1", "punctured:2", "bordered:2", "surface:0,5", "surface:1,3"];
const SURFACES: &[&str] = &["punctured:1", "punctured:2", "bordered:2", "closed:2", "closed:3"];

/// What the file `input` holds.
#[derive(Clone, Copy)]
enum Input {
    Words(usize),
    /// A word, and an expression that has it inside.
    Nested,
    /// A word, and a conjugate of it or of another.
    Conjugates,
    /// A word, where the file `subgroup` has the parts that it is made of.
    Member,
    Map,
}

const QUESTIONS: [(&str, Input, &[&str]); 22] = [
    ("slp-reduce input", Input::Words(1), GRAPHS),
    ("slp-eq input", Input::Conjugates, GRAPHS),
    ("slp-conj input", Input::Conjugates, GRAPHS),
    ("slp-root input", Input::Words(1), GRAPHS),
    ("slp-centraliser input", Input::Words(2), GRAPHS),
    ("slp-uniq --conjugacy input", Input::Conjugates, GRAPHS),
    ("trace-inf input", Input::Words(2), GRAPHS),
    ("trace-match --count input", Input::Nested, GRAPHS),
    ("slp-minimise input", Input::Words(1), FREE),
    ("slp-minimise --same-orbit input", Input::Conjugates, FREE),
    ("sub-basis input", Input::Words(3), FREE),
    ("sub-member --subgroup subgroup input", Input::Member, FREE),
    ("aut-order --outer input", Input::Map, GRAPHS),
    ("aut-order --outer input", Input::Map, BRAIDS),
    ("aut-order input", Input::Map, SURFACES),
    ("aut-apply --images -f input | aut-inverse", Input::Map, GRAPHS),
    ("aut-growth input", Input::Map, GRAPHS_AND_FREE),
    ("aut-growth input", Input::Map, BRAIDS),
    ("aut-growth input", Input::Map, PUNCTURED),
    ("aut-type input", Input::Map, FREE),
    ("aut-type input", Input::Map, BRAIDS),
    ("aut-type input", Input::Map, PUNCTURED),
];

/// An expression, and its atoms once its powers are unrolled. A huge power counts as its base.
#[derive(Clone)]
struct Part {
    text: String,
    factors: u64,
}

/// Draws expressions that share their parts, as those of one question do.
struct Expressions<'a> {
    rng: Rng,
    atoms: &'a [String],
    parts: Vec<Part>,
    most_factors: u64,
}

impl Expressions<'_> {
    fn short(&mut self) -> String {
        loop {
            let (before, Part { text, factors }) = (self.parts.len(), self.draw(DEPTH));
            if text.len() <= MOST_CHARACTERS && factors <= self.most_factors {
                return text;
            }
            self.parts.truncate(before);
        }
    }

    fn draw(&mut self, depth: u32) -> Part {
        if !self.parts.is_empty() && self.rng.u8(..5) == 0 {
            return self.parts[self.rng.usize(..self.parts.len())].clone();
        }
        let shape = if depth == 0 { 0 } else { self.rng.u8(u8::from(depth == DEPTH)..8) };
        let (text, factors) = match shape {
            0 => {
                let atom = |_| self.atoms[self.rng.usize(..self.atoms.len())].as_str();
                let (atoms, count) = (Vec::from_iter((0..3).map(atom)), self.rng.usize(1..=3));
                (atoms[..count].join(" "), count as u64)
            }
            1..=3 => {
                let Part { text, factors } = self.draw(depth - 1);
                let sign = ["", "-"][self.rng.usize(..2)];
                let choice = self.rng.usize(..HUGE_EXPONENTS.len() + EXPONENTS.len());
                match choice.checked_sub(HUGE_EXPONENTS.len()).map(|place| EXPONENTS[place]) {
                    Some(times) => {
                        (format!("({text})^{sign}{times}"), factors.saturating_mul(times))
                    }
                    None => (format!("({text})^{sign}({})", HUGE_EXPONENTS[choice]), factors),
                }
            }
            _ => {
                let [x, y] = [(); 2].map(|()| self.draw(depth - 1));
                let (both, outer) = (x.factors.saturating_add(y.factors), x.factors);
                match (shape, x.text, y.text) {
                    (4 | 5, x, y) => (format!("{x} {y}"), both),
                    (6, x, y) => (format!("{x} {y} ({x})^-1"), both.saturating_add(outer)),
                    (_, x, y) => (format!("{x} {y} ({x})^-1 ({y})^-1"), both.saturating_mul(2)),
                }
            }
        };
        self.parts.push(Part { text: text.clone(), factors });
        Part { text, factors }
    }
}

/// The line that names the group, and the letters or factors that expressions are made of.
fn setting(name: &str, input: Input) -> Result<(String, Vec<String>)> {
    let mut atoms = match name.split_once(':') {
        Some(("braid" | "punctured" | "bordered" | "closed" | "surface", _)) => {
            raag_slp::Surface::parse(name)?.generator_names()
        }
        _ => {
            let graph = Graph::named(name)?;
            let (moves, mut atoms) = (Moves::of(&graph), graph.group.names().to_vec());
            if let Input::Map = input {
                let product = moves.product(Kind::Walk, 200, &mut Rng::with_seed(1));
                atoms = moves.spell(&product, ' ').split_whitespace().map(String::from).collect();
            } else {
                atoms.extend(atoms.clone().iter().map(|name| name.to_uppercase()));
            }
            let name = if name.contains(':') { name.into() } else { graph.presentation() };
            return Ok((format!("group {name}"), atoms));
        }
    };
    atoms.extend(atoms.clone().iter().map(|name| name.to_uppercase()));
    Ok((format!("group {name}"), atoms))
}

/// Writes the files of one question, and gives their lines.
fn write_question(
    bench: &Bench,
    input: Input,
    (group, atoms): &(String, Vec<String>),
    rng: Rng,
) -> Result<String> {
    let most_factors = if let Input::Map = input { MOST_FACTORS } else { u64::MAX };
    let mut draw = Expressions { rng, atoms, parts: Vec::new(), most_factors };
    let (first, mut subgroup) = (draw.short(), String::new());
    let lines = match input {
        Input::Map => vec![first],
        Input::Words(count) => {
            [first].into_iter().chain((1..count).map(|_| draw.short())).collect()
        }
        Input::Nested => vec![draw.parts[draw.rng.usize(..draw.parts.len())].text.clone(), first],
        Input::Conjugates => {
            let (by, other) =
                (draw.short(), if draw.rng.bool() { first.clone() } else { draw.short() });
            vec![first, format!("{by} {other} ({by})^-1")]
        }
        Input::Member => {
            subgroup = Vec::from_iter(draw.parts.iter().take(3).map(|part| &*part.text)).join("\n");
            fs::write(bench.runner.path("subgroup"), format!("{group}\n{subgroup}\n"))?;
            subgroup += "\nhas\n";
            vec![first]
        }
    };
    let lines = lines.join("\n");
    fs::write(bench.runner.path("input"), format!("{group}\n{lines}\n"))?;
    Ok(format!("{group}\n{subgroup}{lines}").replace('\n', "; "))
}

pub fn cliffs(bench: &Bench) -> Result<()> {
    let count = bench.settings.expressions.min(bench.settings.max_size);
    let caps = Caps { seconds: CAPS.seconds.min(bench.runner.caps.seconds), ..CAPS };
    table::begin(
        "short inputs",
        &format!(
            "{count} seeded questions of each kind. An expression has at most {MOST_CHARACTERS} \
             characters: nested powers, conjugates and commutators, with exponents up to 10^1000. A \
             map has at most {MOST_FACTORS} factors once the powers up to 10^4 are unrolled. A \
             cliff is a run past {} s or {} GiB; each is also written to standard error.",
            caps.seconds, caps.gibibytes
        ),
        "tool | groups | answered | refused | cliffs | most memory | slowest | its input",
    );
    let is_chosen =
        |tool: &str| bench.settings.tool.as_ref().is_none_or(|name| tool.contains(name));
    for (pipeline, input, groups) in QUESTIONS.into_iter().filter(|question| is_chosen(question.0))
    {
        let settings =
            groups.iter().map(|name| setting(name, input)).collect::<Result<Vec<_>>>()?;
        let (mut rng, [mut answered, mut refused, mut cliffs]) = (bench.rng(), [0; 3]);
        let (mut slowest, mut memory) = ((0.0, String::new()), 0.0);
        for setting in settings.iter().cycle().take(count) {
            let (text, start) =
                (write_question(bench, input, setting, rng.fork())?, Instant::now());
            match bench
                .runner
                .once_within(pipeline, "result", caps)
                .with_context(|| text.clone())?
            {
                Ok(cost) => (answered, memory) = (answered + 1, cost.megabytes.max(memory)),
                Err("limit") => refused += 1,
                Err(cap) => {
                    eprintln!("{cap}: {pipeline}: {text}");
                    cliffs += 1;
                }
            }
            if start.elapsed().as_secs_f64() > slowest.0 {
                slowest = (start.elapsed().as_secs_f64(), text);
            }
        }
        let tool = code(
            &pipeline.replace(" input", "").replace(" -f", "").replace(" --subgroup subgroup", ""),
        );
        let (memory, time) = (megabytes(memory), seconds(slowest.0));
        row(&[
            &tool,
            &groups.join(", "),
            &answered,
            &refused,
            &cliffs,
            &memory,
            &time,
            &code(&slowest.1),
        ]);
    }
    free_families(bench, count, is_chosen)?;
    if is_chosen("aut-type --details") { families(bench, count, caps) } else { Ok(()) }
}

/// A signed cycle of 5 to 20 generators, times one to five moves. The eigenvalue is near 1, or the
/// edges of a track have lengths of very different sizes.
fn signed_cycle(rng: &mut Rng) -> String {
    let rank = rng.u8(5..=20);
    let image = |g: u8| format!("{} -> {}", letter(g), signed((g + 1) % rank, rng));
    let mut text =
        format!("group free:{rank}\n{{{}}}", Vec::from_iter((0..rank).map(image)).join(", "));
    for _ in 0..rng.usize(1..=5) {
        let [x, y] = distinct(rank, rng);
        text += &match rng.usize(..5) {
            0 => format!(" pc({},{})", signed(x, rng), letter(y)),
            k => format!(" {}({},{})", ["tv", "ltv"][k % 2], letter(x), signed(y, rng)),
        };
    }
    text
}

/// Two to twelve powers of Magnus's generators of IA_n, for n from 3 to 6. Half of the exponents
/// are 1 or -1, and the others have up to six digits.
fn magnus_product(rng: &mut Rng) -> String {
    let rank = rng.u8(3..=6);
    let mut text = format!("group free:{rank}\n");
    for _ in 0..rng.usize(2..=12) {
        let [x, y, z] = distinct(rank, rng);
        text += &match rng.bool() {
            true => format!("pc({},{})", signed(x, rng), letter(y)),
            false => format!("{{{0} -> {0} [{1},{2}]}}", letter(x), signed(y, rng), signed(z, rng)),
        };
        let times = if rng.bool() { 1.0 } else { 10f64.powf(6.0 * rng.f64()).round() };
        text += &format!("^{}{times} ", ["", "-"][rng.usize(..2)]);
    }
    text
}

fn letter(generator: u8) -> char {
    char::from(b'a' + generator)
}

fn signed(generator: u8, rng: &mut Rng) -> char {
    if rng.bool() { letter(generator) } else { letter(generator).to_ascii_uppercase() }
}

fn distinct<const N: usize>(rank: u8, rng: &mut Rng) -> [u8; N] {
    let mut all = Vec::from_iter(0..rank);
    rng.shuffle(&mut all);
    std::array::from_fn(|place| all[place])
}

fn free_families(bench: &Bench, count: usize, is_chosen: impl Fn(&str) -> bool) -> Result<()> {
    let caps = Caps { seconds: 2, ..CAPS };
    table::begin(
        "families of maps of free groups",
        &format!("{count} seeded members of each. A cliff is a run past {} s.", caps.seconds),
        "tool | family | answered | refused, or cliffs | slowest",
    );
    let families: [(&str, Family); 2] = [("signed cycles", signed_cycle), ("IA_n", magnus_product)];
    for (name, family) in families {
        // The suffix lets `--tool 'free families'` choose these alone.
        for tool in ["aut-growth", "aut-type"] {
            if is_chosen(&format!("{tool} on free families")) {
                let cells = members(bench, &format!("{tool} input"), (family, count), caps)?;
                row(&[&code(tool), &name, &cells]);
            }
        }
    }
    Ok(())
}

/// The cells for the members that are answered, the others, and the slowest answer.
fn members(
    bench: &Bench,
    pipeline: &str,
    (family, count): (Family, usize),
    caps: Caps,
) -> Result<String> {
    let (mut rng, mut times) = (bench.rng(), Vec::new());
    for _ in 0..count {
        let program = family(&mut rng);
        fs::write(bench.runner.path("input"), &program)?;
        match bench.runner.once_within(pipeline, "result", caps)? {
            Ok(cost) => times.push(cost.cpu_seconds),
            Err(cap) => eprintln!("{cap}: {pipeline}: {program}"),
        }
    }
    let slowest = seconds(times.iter().copied().fold(0.0, f64::max));
    Ok(format!("{} | {} | {slowest}", times.len(), count - times.len()))
}

fn families(bench: &Bench, count: usize, caps: Caps) -> Result<()> {
    let count = count.div_ceil(10);
    table::begin(
        "families of classes",
        &format!(
            "`aut-type --details` on {count} seeded members of each. Failures go to standard error."
        ),
        "family | answered | refused, or cliffs | slowest",
    );
    for (name, family) in FAMILIES {
        row(&[&name, &members(bench, "aut-type --details input", (family, count), caps)?]);
    }
    Ok(())
}
