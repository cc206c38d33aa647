//! See trace-match(1).

use raag_slp::cli::{self, Allocator, tools::TraceMatch};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<TraceMatch>()
}
