//! slp-minimise: Whitehead's algorithm.

use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::{Passes, Question};
use crate::cli::input::Names;
use crate::cli::invocation::{Invocation, Writes};
use crate::cli::stream::Answers;
use crate::{Options, Reason, Verdict};
use clap::Args;

/// Make the words of a free group as short as any automorphism can
#[derive(Args)]
#[command(mut_arg("complement", |flag| flag.hide_short_help(true)))]
#[command(mut_arg("left_conjugation", |flag| flag.hide_short_help(true)))]
#[command(mut_arg("stats", |flag| flag.hide_short_help(true)))]
pub struct SlpMinimise {
    /// Write that automorphism instead, as a saved map
    #[arg(long, conflicts_with_all = ["primitive", "same_orbit"])]
    automorphism: bool,
    /// Are they conjugate to distinct members of a basis?
    ///
    /// That is asked of all the words together, and nothing is written. With --each-line it is asked
    /// of each, and each gets yes or no.
    #[arg(long, conflicts_with = "same_orbit")]
    primitive: bool,
    /// For words u and v, write a map f with f(v) = u
    ///
    /// It is an automorphism, as a saved map. The answer is no if there is none.
    #[arg(long)]
    same_orbit: bool,
    /// Give up --same-orbit past N words
    ///
    /// These are the words of least length that it has met. Reaching the limit is exit code 3.
    #[arg(long, value_name = "N", default_value_t = Options::default().max_words)]
    #[arg(display_order = 43)]
    max_words: u64,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    passes: Passes,
}

impl Tool for SlpMinimise {
    const NAME: &str = "slp-minimise";
    const EXAMPLE: &str = "slp-minimise -g free:2 -e '(a^1000000000000 b)^2 a^2'";
    const PRINTS_VALUES: bool = true;

    fn writes(&self) -> Writes {
        if self.primitive { Writes::Verdicts } else { Writes::Documents }
    }

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.question.input.answer_each(invocation, Answers::Compressed, move |words, reply| {
            let options = Options { max_words: self.max_words, ..self.question.options() };
            let (names, context) =
                (Names::of(&words), reply.context(self.passes.limiting(options)));
            let words = context.elements(&words)?;
            if self.same_orbit {
                names.expect(2..=2, "two words")?;
                return reply.map_if_yes(words[0].automorphism_from(&words[1])?);
            }
            if self.primitive {
                return match context.are_primitive(&words)? {
                    Verdict::Yes(_) => Ok(()),
                    Verdict::No(why @ Reason::NotInOneBasis(_)) => {
                        reply.no(format!("{why}; --each-line asks of each word alone"))
                    }
                    Verdict::No(why) => reply.no(why),
                };
            }
            let least = context.minimise(&words)?;
            match self.automorphism {
                true => reply.images(least.automorphism()?),
                false => reply.elements(least.words().to_vec(), names.0),
            }
        })
    }
}
