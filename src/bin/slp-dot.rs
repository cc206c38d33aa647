//! See slp-dot(1).

use raag_slp::cli::{self, Allocator, tools::SlpDot};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpDot>()
}
