//! See slp-uniq(1).

use raag_slp::cli::{self, Allocator, tools::SlpUniq};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpUniq>()
}
