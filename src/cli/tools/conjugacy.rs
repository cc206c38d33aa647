//! aut-conj: whether two maps are conjugate.

use super::comparison::{answer_classes, comparison, in_one_home, widened};
use crate::Relation;
use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::Passes;
use crate::cli::invocation::{Invocation, Reads, Writes};
use crate::cli::map_operands::Maps;
use crate::cli::reply::Value;
use crate::cli::stream::{Answers, Pause, answer_each};
use anyhow::bail;
use clap::Args;
use std::iter::once;

/// Are two maps conjugate? Find an h with f = h g h^-1
#[derive(Args)]
#[command(override_usage = "aut-conj [OPTIONS] [-a PROGRAM | [-f] FILE]...")]
#[command(mut_arg("max_nodes", |flag| flag.hide_short_help(true)))]
#[command(mut_arg("complement", |flag| flag.hide_short_help(true)))]
pub struct AutConj {
    /// Work modulo the twist about the boundary
    ///
    /// For braids that is the full twist. Maps of a free group are always compared in Out.
    #[arg(long, display_order = 5)]
    outer: bool,
    /// Print the number of the first map conjugate to each
    #[arg(long, display_order = 6)]
    classes: bool,
    #[command(flatten)]
    maps: Maps,
    #[command(flatten)]
    passes: Passes,
}

impl Tool for AutConj {
    const NAME: &str = "aut-conj";
    const EXAMPLE: &str = "aut-conj -g braid:4 -a 's1 S2 s3^2' -a 's1^2 S2 s3'";
    const PRINTS_VALUES: bool = true;
    const READS: Reads = Reads::Maps;

    fn writes(&self) -> Writes {
        if self.classes { Writes::Values } else { Writes::OneDocument }
    }

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        let options = self.passes.limiting(self.maps.options());
        if self.classes {
            return answer_classes(
                (&self.maps, options),
                (Relation::Conjugate, self.outer),
                invocation,
            );
        }
        let both = |pause: &Pause| {
            Ok(once(self.maps.in_one_group(invocation, pause).map(widened).map(comparison)))
        };
        answer_each(invocation, Answers::Compressed, both, move |maps, reply| {
            let verdict = match &in_one_home(maps, options.clone(), reply)?[..] {
                [Value::Map(f), Value::Map(g)] => f.conjugator(g)?,
                [Value::Class(f), Value::Class(g)] => {
                    f.conjugator(g, self.outer)?.map(|h| h.action().clone())
                }
                maps => {
                    bail!("expected two maps, found {}; --classes sorts any number", maps.len())
                }
            };
            reply.map_if_yes(verdict)
        })
    }
}
