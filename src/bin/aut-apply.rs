//! See aut-apply(1).

use raag_slp::cli::{self, Allocator, tools::AutApply};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<AutApply>()
}
