//! aut-apply: programs, paired with the words that they act on.

use crate::Document;
use crate::aut::Program;
use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::{Folding, Input, Limit};
use crate::cli::input::is_standard_input;
use crate::cli::invocation::{Invocation, Reads, Writes};
use crate::cli::job::Job;
use crate::cli::maps::{ProgramFlags, Stream};
use crate::cli::origins::Origin;
use crate::cli::reply::Home;
use crate::cli::stream::{Answers, Pause, answer_each};
use crate::format::parse_words_with;
use crate::group::Domain;
use crate::limits::DEFAULT_MAX_CROSSINGS;
use anyhow::bail;
use clap::{Args, ValueHint};
use std::iter::once;
use std::path::PathBuf;
use std::sync::Arc;

/// Apply a product of automorphisms to each word, without reducing
#[derive(Args)]
#[command(override_usage = "aut-apply [OPTIONS] (-a PROGRAM | -f FILE) (--images | [FILE]...)")]
#[command(mut_arg("complement", |flag| flag.hide_short_help(true)))]
#[command(mut_arg("labels", |flag| flag.hide_short_help(true)))]
#[command(mut_arg("max_nodes", |flag| flag.hide_short_help(true)))]
#[command(mut_arg("max_reads", |flag| flag.hide_short_help(true)))]
pub struct AutApply {
    /// The program, such as 'tv(a,b) pc(c,a)^-1'
    #[arg(short = 'a', long, required_unless_present = "file", conflicts_with = "file")]
    program: Option<String>,
    /// Read programs or saved maps from FILE, or from -
    ///
    /// Each group line starts another program. A saved map is a document with one word for each
    /// generator, as --images writes. One program acts on every document, and every
    /// program acts on one document. Several programs and several documents are paired in order.
    #[arg(short, long, value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Read no words; write the generators' images
    ///
    /// They are named after the generators, as out-inner expects.
    #[arg(long, conflicts_with_all = ["words", "files"])]
    images: bool,
    /// Read no words; write a braid as a list such as [1,-2]
    ///
    /// The list reads back as the same braid under the same flags. A product of crossings is written
    /// as it stands, and any other braid is spelled from its images.
    #[arg(long, conflicts_with_all = ["images", "words", "files"])]
    crossings: bool,
    /// Refuse to write more than N crossings for a braid
    ///
    /// Reaching the limit is exit code 3.
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_CROSSINGS, requires = "crossings")]
    #[arg(hide_short_help = true, display_order = 42)]
    max_crossings: u64,
    #[command(flatten)]
    programs: ProgramFlags,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    folding: Folding,
    #[command(flatten)]
    limit: Limit,
}

/// A program, and its words unless they are the generators.
type Application = Job<(Arc<Program>, Option<Arc<Document>>)>;

fn application(program: Arc<Program>, words: Option<Arc<Document>>) -> Application {
    Job {
        size: words.as_ref().map_or(0, |words| words.grammar().rule_count() as u64),
        label: words.as_deref().and_then(Document::label).or(program.label()).map(String::from),
        domain: program.domain.clone(),
        line: program.line,
        value: (program, words),
    }
}

impl Tool for AutApply {
    const NAME: &str = "aut-apply";
    const EXAMPLE: &str = "aut-apply -g free:2 -a '(tv(a,b) tv(b,a))^2' -e 'a b^-1' | slp-reduce";
    const PRINTS_VALUES: bool = true;
    const READS: Reads = Reads::Maps;

    fn writes(&self) -> Writes {
        if self.crossings { Writes::Values } else { Writes::Documents }
    }

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        let jobs = |pause: &Pause| self.applications(invocation, pause);
        answer_each(invocation, Answers::Compressed, jobs, |(program, words), reply| {
            let options = self.folding.limiting(self.limit.options());
            if self.crossings {
                let Home::Surface(surface) = reply.home(options)? else {
                    bail!("only braids have crossings: give the group as braid:N");
                };
                let braid = surface.class_from_program(&program)?;
                let mut crossings = braid.crossings(self.max_crossings)?;
                if self.programs.left_first {
                    crossings.reverse();
                }
                return reply.value(serde_json::to_string(&crossings)?);
            }
            program.check(&options)?;
            let images = words.map_or_else(|| program.images(), |words| program.apply(&words))?;
            drop(program);
            reply.document(&images)
        })
    }
}

impl AutApply {
    fn applications(
        &'static self,
        invocation: &'static Invocation,
        pause: &Pause,
    ) -> Outcome<Stream<Application>> {
        let (group, paths) = (self.input.notation.given(invocation)?, self.input.paths());
        self.programs.check_paths(self.file.as_deref())?;
        let reads_words = !self.images && !self.crossings;
        if !reads_words || paths.is_empty() {
            let options = self.input.notation.options("-e", invocation);
            return Ok(Box::new(self.programs(group, invocation, pause)?.map(move |program| {
                let (program, texts) = (program?, &self.input.words);
                let words = reads_words.then(|| parse_words_with(texts, program.group(), &options));
                Ok(application(program, words.transpose()?.map(Arc::new)))
            })));
        }
        if self.file.as_deref().is_some_and(is_standard_input)
            && paths.iter().any(|path| is_standard_input(path))
        {
            bail!(
                "standard input cannot hold both the program and the words: add --images, -e or a FILE"
            );
        }
        self.programs.check_paths(paths.iter().map(PathBuf::as_path))?;
        // A program need not name its group, so the words come first.
        let mut documents = self.input.documents(group, invocation, pause)?;
        let first = documents.next().expect("an empty stream is a failure")?;
        let programs = self.programs(Some(first.domain.clone()), invocation, pause)?;
        let documents = once(Ok(first)).chain(documents).map(|words| Ok(Arc::new(words?.value)));
        let (mut programs, mut documents) =
            (Broadcast::new(programs), Broadcast::new(Box::new(documents)));
        Ok(Box::new(std::iter::from_fn(move || pair(&mut programs, &mut documents).transpose())))
    }

    /// The programs, of which there is at least one.
    fn programs(
        &'static self,
        group: Option<Domain>,
        invocation: &'static Invocation,
        pause: &Pause,
    ) -> Outcome<Stream<Arc<Program>>> {
        let origin = match &self.file {
            Some(path) => Origin::File(path.clone()),
            None => Origin::Typed(self.program.clone().unwrap_or_default()),
        };
        let notation = (&self.input.notation, invocation);
        let input = self.programs.input(group, notation, pause)?;
        Ok(Box::new(input.read(&origin)?.map(|program| program.map(Arc::new))))
    }
}

/// A stream whose first item stands for all the later ones, if it is the only one.
struct Broadcast<T> {
    items: std::iter::Fuse<Stream<Arc<T>>>,
    only: Option<Arc<T>>,
    started: bool,
}

impl<T> Broadcast<T> {
    fn new(items: Stream<Arc<T>>) -> Self {
        Self { items: items.fuse(), only: None, started: false }
    }

    fn next(&mut self) -> Outcome<Option<Arc<T>>> {
        let item = self.items.next();
        if let Some(item) = &item {
            self.only = item.as_ref().ok().filter(|_| !self.started).cloned();
            self.started = true;
        }
        item.transpose()
    }
}

fn pair(
    programs: &mut Broadcast<Program>,
    documents: &mut Broadcast<Document>,
) -> Outcome<Option<Application>> {
    // A bad row still takes its partner.
    let (program, words) = (programs.next(), documents.next());
    let (program, words) = match (program?, words?) {
        (None, None) => return Ok(None),
        (program, words) => (program.or(programs.only.clone()), words.or(documents.only.clone())),
    };
    match program {
        Some(program) if words.is_some() => Ok(Some(application(program, words))),
        _ => bail!(
            "several programs and several documents are paired in order, but their numbers differ"
        ),
    }
}
