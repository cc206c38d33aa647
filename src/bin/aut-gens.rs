//! See aut-gens(1).

use raag_slp::cli::{self, Allocator, tools::AutGens};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<AutGens>()
}
