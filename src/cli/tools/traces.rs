//! The tools that work in the trace monoid, where nothing cancels.

use crate::Answer;
use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::Question;
use crate::cli::session::Session;
use clap::Args;

/// Write the greatest common prefix of two traces or more
#[derive(Args)]
pub struct TraceInf {
    /// Then write what is left of each word
    #[arg(long)]
    rests: bool,
    #[command(flatten)]
    question: Question,
}

impl Tool for TraceInf {
    const NAME: &str = "trace-inf";
    const EXAMPLE: &str = "trace-inf --rests -g path:3 -e 'a b^1000 c' -e 'b^600 a^2'";

    fn run(&'static self, session: &'static Session) -> Outcome {
        self.question.answer_each(session, |engine, words| {
            Ok(Answer::Yes(engine.infimum(words, self.rests)?))
        })
    }
}

/// Write the least trace that has each of two words or more as a prefix
#[derive(Args)]
pub struct TraceSup {
    #[command(flatten)]
    question: Question,
}

impl Tool for TraceSup {
    const NAME: &str = "trace-sup";
    const EXAMPLE: &str = "trace-sup -g path:3 -e 'a c' -e 'b^1000 a'";

    fn run(&'static self, session: &'static Session) -> Outcome {
        self.question.answer_each(session, |engine, words| Ok(engine.supremum(words)?))
    }
}
