//! See trace-sup(1).

use raag_slp::cli::{self, Allocator, tools::TraceSup};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<TraceSup>()
}
