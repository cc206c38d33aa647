//! See slp-info(1).

use raag_slp::cli::{self, Allocator, tools::SlpInfo};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpInfo>()
}
