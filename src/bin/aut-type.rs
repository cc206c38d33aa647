//! See aut-type(1).

use raag_slp::cli::{self, Allocator, tools::AutType};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() {
    cli::main::<AutType>()
}
