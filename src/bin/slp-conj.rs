//! See slp-conj(1).

use raag_slp::cli::{self, Allocator, tools::SlpConj};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<SlpConj>()
}
