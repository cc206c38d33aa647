//! See out-inner(1).

use raag_slp::cli::{self, Allocator, tools::OutInner};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<OutInner>()
}
