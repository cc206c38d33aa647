//! curve-intersect.

use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::Question;
use crate::cli::input::Names;
use crate::cli::invocation::{Invocation, Reads, Writes};
use crate::cli::reply::Home;
use crate::cli::stream::Answers;
use anyhow::{Context, bail};
use clap::Args;

/// Print how often two simple curves must meet: their intersection number
#[derive(Args)]
#[command(mut_arg("format", |format| format.help("Write json in place of lines").long_help(None)))]
pub struct CurveIntersect {
    #[command(flatten)]
    question: Question,
}

impl Tool for CurveIntersect {
    const NAME: &str = "curve-intersect";
    const EXAMPLE: &str = "curve-intersect -g punctured:1 -e 'x1^(10^30) y1' -e y1";
    const PRINTS_VALUES: bool = true;
    const READS: Reads = Reads::Spellings;
    const WRITES: Writes = Writes::Values;

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.question.input.answer_each(invocation, Answers::Compressed, |document, reply| {
            let Home::Surface(surface) = reply.home(self.question.options())? else {
                bail!("curves need a surface: name one with -g, such as braid:4 or punctured:2");
            };
            let names = Names::of(&document);
            names.expect(2..=2, "two words")?;
            let words = surface.context().elements(&document)?;
            drop(document);
            let curve =
                |place: usize| surface.curve(&words[place]).with_context(|| names.describe(place));
            reply.value(curve(0)?.intersection(&curve(1)?)?)
        })
    }
}
