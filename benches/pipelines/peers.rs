//! Asks other packages through the scripts of `tests/peers`, in the environments that `.ci/run` makes.

use crate::Bench;
use anyhow::Result;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// The seconds after which a run is stopped, where a section sets the tools beside a peer.
pub const PATIENCE: u32 = 60;

/// A script, and the environment that it runs in.
pub struct Script<'a> {
    pub environment: &'a str,
    pub file: &'a str,
}

impl Script<'_> {
    /// The answers of `package`, which is stopped after `patience` seconds on each question. There
    /// are none if it is not installed.
    pub fn ask<T: DeserializeOwned>(
        &self,
        bench: &Bench,
        package: &str,
        questions: &[Value],
        patience: u32,
    ) -> Result<Vec<T>> {
        let path = bench.runner.path("questions");
        fs::write(&path, String::from_iter(questions.iter().map(|q| format!("{q}\n"))))?;
        let mut command = self.command();
        command.args([package, &patience.to_string()]).stdin(File::open(path)?);
        Ok(printed(&mut command)?.unwrap_or_default())
    }

    fn command(&self) -> Command {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let mut command =
            Command::new(root.join(format!("target/{}/bin/python", self.environment)));
        command.arg("-B").arg(root.join("tests/peers").join(self.file));
        command
    }
}

/// A number of strands, and crossings.
type Braid = (i32, Vec<i32>);

/// KnotInfo's braids, if the table is installed.
pub fn knotinfo() -> Result<Option<Vec<Braid>>> {
    printed(Script { environment: "peers", file: "ask.py" }.command().arg("knotinfo"))
}

/// The lines of JSON that a command prints, if it starts.
fn printed<T: DeserializeOwned>(command: &mut Command) -> Result<Option<Vec<T>>> {
    let Ok(output) = command.output() else { return Ok(None) };
    let text = String::from_utf8(output.stdout)?;
    Ok(Some(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?))
}
