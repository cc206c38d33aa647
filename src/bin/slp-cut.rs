//! See slp-cut(1).

use raag_slp::cli::{self, Allocator, tools::SlpCut};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpCut>()
}
