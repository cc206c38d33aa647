//! Runs whole pipelines of the tools as processes, and prints Markdown tables of what they cost.

mod automorphisms;
mod baselines;
mod cliffs;
mod conjugacy;
mod curves;
mod distinct;
mod families;
mod graphs;
mod growth;
mod inverses;
mod moves;
mod peers;
mod pieces;
mod plain;
mod process;
mod python;
mod questions;
mod ranks;
mod subgroups;
mod surfaces;
mod table;
mod tuples;
mod values;
mod whitehead;
mod words;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use graphs::Graph;
use process::Runner;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// Compose random moves and reduce the images
    Walk,
    /// Compose a disguised inner automorphism and find its conjugator
    Inner,
    /// Explicit words and GAP, at the largest size that each finishes
    Baselines,
    /// Conjugacy of words that are simply long, beside GAP and C
    Plain,
    /// Every tool and Python method on long words, short questions and a large graph, beside GAP
    Everything,
    /// Powers of short random products
    Powers,
    /// Periodic words whose rules do not line up
    Periodic,
    /// Conjugate words, and others with equal letter counts
    Conjugacy,
    /// Simultaneous conjugacy, roots and centralisers, against one conjugacy
    Tuples,
    /// The library's values: moves one at a time, and short-lived products
    Values,
    /// Products from a Python loop, beside the library, SymPy and Sage
    Python,
    /// `slp-uniq` on a stream of short words, against `slp-reduce`
    Distinct,
    /// Compose saved maps, and find their order
    Saved,
    /// Invert saved maps, beside FGA
    Inverses,
    /// Fold subgroups of free groups, beside FGA
    Subgroups,
    /// Stretch factors and types, beside flipper and Sage
    Growth,
    /// Least forms, beside explicit words
    Whitehead,
    /// Find and count patterns
    Matching,
    /// Patterns in commuting pieces, against connected ones
    Pieces,
    /// Free groups of high rank, long paths, and growth with the rank
    Ranks,
    /// Growth on random graphs with many automorphisms
    Survey,
    /// Many programs of 50 moves
    Stream,
    /// Disguised trivial braids, beside Dynnikov's coordinates
    Braids,
    /// Equality and order of mapping classes, beside curver
    Surfaces,
    /// Intersection numbers, beside curver, and the crossings of saved braids
    Curves,
    /// Conjugacy of braids, mapping classes and outer automorphisms, beside Sage and flipper
    Conjugates,
    /// The room that the tools take
    Size,
    /// The slowest of many short inputs with huge exponents, for each kind of question
    Cliffs,
}

/// Time whole pipelines of the tools. Example: make bench ARGS='walk --graph f3 --max-size 10000'
#[derive(Parser)]
struct Settings {
    /// The sections to run; all if none is named
    sections: Vec<Section>,
    /// One of the eight standard graphs, or any group as -g takes it; repeatable
    #[arg(long = "graph")]
    graphs: Vec<String>,
    /// Skip sizes (moves, rules, bits, exponents, documents) below this
    #[arg(long, default_value_t = 0)]
    min_size: usize,
    /// Skip sizes above this
    #[arg(long, default_value_t = 1_000_000)]
    max_size: usize,
    /// The number of random products in `powers` and `inverses`, and of random graphs in `survey`
    #[arg(long, default_value_t = 300)]
    samples: usize,
    /// The number of inputs for each kind of question in `cliffs`
    #[arg(long, default_value_t = 10_000)]
    expressions: usize,
    /// In `cliffs` and `everything`, only the questions whose command has this text
    #[arg(long)]
    tool: Option<String>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Report the fastest of this many runs, where one takes under two seconds
    #[arg(long, default_value_t = 3)]
    repeats: usize,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 300)]
    time_cap: u32,
    /// GiB of address space for each process
    #[arg(long, default_value_t = 16)]
    memory_cap: u64,
    /// Where the tools are, to measure another build
    #[arg(long)]
    bin_dir: Option<PathBuf>,
    /// Be the baseline: reduce this document's words explicitly, and print their lengths
    #[arg(long, hide = true)]
    explicit: Option<PathBuf>,
    /// Use the library's values on the file `program`
    #[arg(long, hide = true)]
    as_user: Option<String>,
    /// Passed by `cargo bench`, and not by `cargo test --all-targets`
    #[arg(long, hide = true)]
    bench: bool,
}

/// What every section works with.
struct Bench {
    settings: Settings,
    graphs: Vec<Graph>,
    runner: Runner,
}

impl Bench {
    /// Those of `sizes` that the flags admit.
    fn sizes(&self, sizes: &[usize]) -> Vec<usize> {
        let admitted = self.settings.min_size..=self.settings.max_size;
        sizes.iter().copied().filter(|size| admitted.contains(size)).collect()
    }

    fn rng(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.settings.seed)
    }

    /// A generator for each of the runs whose median and worst a row shows.
    fn seeds(&self) -> impl Iterator<Item = fastrand::Rng> {
        const SEEDS: u64 = 9;
        let count = SEEDS.min(self.settings.samples as u64);
        (0..count).map(|seed| fastrand::Rng::with_seed(self.settings.seed + seed))
    }
}

fn size(bench: &Bench) -> Result<()> {
    let file = |tool: clap::Command| bench.runner.bin_dir.join(tool.get_name()).metadata();
    let files = raag_slp::cli::tools::commands().into_iter().map(file);
    let bytes = files.map(|file| Ok(file?.len() as f64 / 1e6)).collect::<Result<Vec<_>>>()?;
    table::begin("size", "The files of the tools.", "tools | together | the median | the largest");
    let (count, sum) = (bytes.len(), table::megabytes(bytes.iter().sum()));
    table::row(&[&count, &sum, &table::Spread::new(bytes).cells(table::megabytes)]);
    Ok(())
}

fn main() -> Result<()> {
    let settings = Settings::parse();
    if let Some(document) = &settings.explicit {
        return baselines::reduce_explicitly(document);
    }
    if let Some(job) = &settings.as_user {
        return values::act(job);
    }
    if !settings.bench {
        return Ok(());
    }
    let graphs = match &settings.graphs[..] {
        [] => graphs::standard()?,
        names => names.iter().map(|name| Graph::named(name)).collect::<Result<_>>()?,
    };
    let built = Path::new(env!("CARGO_BIN_EXE_slp-cat")).with_file_name("");
    let runner = Runner::new(settings.bin_dir.as_deref().unwrap_or(&built), &settings)?;
    let bench = Bench { settings, graphs, runner };
    println!(
        "Time is the wall clock of the whole pipeline, and memory the peak of its largest process. \
         Growth is against the row above. \"vs cat\" divides by the time with slp-cat as the last tool."
    );
    let chosen = &bench.settings.sections;
    for section in
        Section::value_variants().iter().filter(|s| chosen.is_empty() || chosen.contains(s))
    {
        match section {
            Section::Walk => automorphisms::scaling(&bench, &bench.graphs, moves::Kind::Walk),
            Section::Inner => automorphisms::scaling(&bench, &bench.graphs, moves::Kind::Inner),
            Section::Baselines => baselines::furthest(&bench),
            Section::Plain => plain::conjugacy(&bench),
            Section::Everything => plain::everything(&bench),
            Section::Powers => automorphisms::powers(&bench),
            Section::Periodic => questions::periodic(&bench),
            Section::Conjugacy => questions::conjugacy(&bench),
            Section::Tuples => tuples::tuples(&bench),
            Section::Values => values::values(&bench),
            Section::Python => python::products(&bench),
            Section::Distinct => distinct::distinct(&bench),
            Section::Saved => values::saved_maps(&bench),
            Section::Inverses => inverses::inverses(&bench),
            Section::Subgroups => subgroups::subgroups(&bench),
            Section::Growth => growth::growth(&bench),
            Section::Whitehead => whitehead::least_forms(&bench),
            Section::Matching => questions::matching(&bench),
            Section::Pieces => pieces::pieces(&bench),
            Section::Ranks => ranks::ranks(&bench),
            Section::Survey => automorphisms::survey(&bench),
            Section::Stream => automorphisms::stream(&bench),
            Section::Braids => surfaces::braids(&bench),
            Section::Surfaces => surfaces::mapping_classes(&bench),
            Section::Curves => curves::curves(&bench),
            Section::Conjugates => conjugacy::conjugacy(&bench),
            Section::Size => size(&bench),
            Section::Cliffs => cliffs::cliffs(&bench),
        }?;
    }
    Ok(())
}
