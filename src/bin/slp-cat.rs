//! See slp-cat(1).

use raag_slp::cli::{self, Allocator, tools::SlpCat};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpCat>()
}
