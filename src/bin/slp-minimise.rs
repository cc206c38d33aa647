//! See slp-minimise(1).

use raag_slp::cli::{self, Allocator, tools::SlpMinimise};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpMinimise>()
}
