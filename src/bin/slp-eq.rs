//! See slp-eq(1).

use raag_slp::cli::{self, Allocator, tools::SlpEq};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpEq>()
}
