//! See slp-cone(1).

use raag_slp::cli::{self, Allocator, tools::SlpCone};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpCone>()
}
