//! See slp-reduce(1).

use raag_slp::cli::{self, Allocator, tools::SlpReduce};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpReduce>()
}
