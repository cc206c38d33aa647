//! aut-gens: generators of the automorphism group, and random products of them.

use crate::Options;
use crate::aut::Generators;
use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::Input;
use crate::cli::invocation::{Invocation, Reads, Writes};
use crate::cli::stream::Answers;
use crate::format::text::write_head;
use clap::Args;
use std::io::Write;

/// List generators of the automorphism group, or write random programs
#[derive(Args)]
#[command(mut_arg("words", |words| words.hide(true)))]
pub struct AutGens {
    /// Write programs of N random moves
    ///
    /// Each move is one of the listed generators or its inverse, chosen uniformly.
    #[arg(long, value_name = "N")]
    random: Option<u64>,
    /// The same seed gives the same programs
    #[arg(long, value_name = "S", default_value_t = 1, requires = "random")]
    seed: u64,
    /// How many programs to write
    #[arg(long, value_name = "K", default_value_t = 1, requires = "random")]
    count: u64,
    /// Number crossings and twists from 0, as Sage does
    #[arg(long)]
    from_zero: bool,
    #[command(flatten)]
    input: Input,
}

impl Tool for AutGens {
    const NAME: &str = "aut-gens";
    const EXAMPLE: &str = "aut-gens -g path:4 --random 100 | aut-apply --images -f - | slp-reduce";
    const HAS_FORMATS: bool = false;
    const READS: Reads = Reads::Groups;
    const WRITES: Writes = Writes::Source;

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.input.answer_each_group(invocation, Answers::Unbounded, |document, out| {
            let generators = Generators::of(document.domain.clone(), &Options::default())?;
            let label = document.label().map(String::from);
            let generators = Generators { from_zero: self.from_zero, label, ..generators };
            if let Some(moves) = self.random {
                return Ok(generators.write_random_programs(moves, self.count, self.seed, out)?);
            }
            if !self.input.is_bare_group() {
                write_head(&document.domain, document.label(), out)?;
            }
            Ok(generators.iter().try_for_each(|generator| writeln!(out, "{generator}"))?)
        })
    }
}
