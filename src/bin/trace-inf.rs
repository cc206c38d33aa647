//! See trace-inf(1).

use raag_slp::cli::{self, Allocator, tools::TraceInf};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<TraceInf>()
}
