//! aut-inverse.

use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::invocation::{Invocation, Reads};
use crate::cli::map_operands::Maps;
use clap::Args;

/// Write the inverse of each map, or say why it is no automorphism
#[derive(Args)]
#[command(override_usage = "aut-inverse [OPTIONS] [-a PROGRAM | [-f] FILE]...")]
pub struct AutInverse {
    #[command(flatten)]
    maps: Maps,
}

impl Tool for AutInverse {
    const NAME: &str = "aut-inverse";
    const EXAMPLE: &str = "aut-inverse -g path:4 -a '{a -> a c b, d -> b d}'";
    const READS: Reads = Reads::Maps;

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.maps.answer_each(invocation, self.maps.options(), |map, reply| {
            let inverse = map.into_action().inverse_or_reason()?;
            reply.map_if_yes(inverse)
        })
    }
}
