//! See slp-core(1).

use raag_slp::cli::{self, Allocator, tools::SlpCore};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpCore>()
}
