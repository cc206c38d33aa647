//! See aut-growth(1).

use raag_slp::cli::{self, Allocator, tools::AutGrowth};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<AutGrowth>()
}
