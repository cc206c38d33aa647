//! Writes completions for bash, zsh and fish into the folder that its argument names. It is an
//! example to Cargo so that `cargo install` leaves it out.

use clap_complete::{Shell, generate_to};
use std::io;

fn main() -> io::Result<()> {
    let folder = std::env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?;
    std::fs::create_dir_all(&folder)?;
    for mut command in raag_slp::cli::tools::commands() {
        let name = command.get_name().to_owned();
        for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
            generate_to(shell, &mut command, &name, &folder)?;
        }
    }
    Ok(())
}
