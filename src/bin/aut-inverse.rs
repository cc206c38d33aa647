//! See aut-inverse(1).

use raag_slp::cli::{self, Allocator, tools::AutInverse};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<AutInverse>()
}
