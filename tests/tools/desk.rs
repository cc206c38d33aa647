//! A scratch folder with the tools on its PATH.

use assert_cmd::assert::Assert;
use std::fs::{self, File};
use std::io::Read;
use std::os::fd::FromRawFd;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::ptr::null_mut;
use std::time::Duration;
use tempfile::TempDir;

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn shell(&self, script: &str) -> Command {
        let tools = Path::new(env!("CARGO_BIN_EXE_slp-cat")).parent().unwrap();
        let mut shell = Command::new("bash");
        // Killing the shell alone would leave a runaway tool behind.
        let script = format!("ulimit -t {}\n{script}", PATIENCE.as_secs());
        shell.args(["-o", "pipefail", "-c", &script]).current_dir(self.0.path());
        shell.env("PATH", format!("{}:{}", tools.display(), std::env::var("PATH").unwrap()));
        shell
    }

    pub fn run(&self, script: &str) -> Assert {
        let mut command = assert_cmd::Command::from_std(self.shell(script));
        command.timeout(PATIENCE).assert().append_context("script", script.to_owned())
    }

    /// The output of a script that must succeed in silence.
    pub fn output(&self, script: &str) -> String {
        String::from_utf8(self.run(script).success().stderr("").get_output().stdout.clone())
            .unwrap()
    }

    /// Checks that a script writes nothing, exits with `code`, and starts its message with a line
    /// that has `cause`. Only a syntax error goes on, to show its place.
    #[track_caller]
    pub fn refuses(&self, script: &str, code: i32, cause: &str) {
        let assert = self.run(script).code(code).stdout("");
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        let first = message.lines().next().unwrap_or_default();
        assert!(first.contains(cause), "{script}\nsaid {message:?}, not {cause:?}");
        let has_caret = message.lines().last().is_some_and(|line| line.ends_with('^'));
        assert!(message.lines().count() == 1 || has_caret, "{script}\nsaid {message:?}");
    }

    /// What a script shows on a terminal, errors included. The terminal is dumb, so that a slow
    /// machine draws no progress bar.
    pub fn on_terminal(&self, script: &str) -> String {
        let (mut master, mut slave) = (0, 0);
        // SAFETY: on success both descriptors are open, and nothing else owns them.
        let (mut master, slave) = unsafe {
            assert_eq!(
                libc::openpty(&mut master, &mut slave, null_mut(), null_mut(), null_mut()),
                0
            );
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        // Other tests' children may inherit the terminal, so its closing does not mark the end.
        let mut shell = self.shell(&format!("trap 'printf \"\\4\"' EXIT\n{script}"));
        shell.env("TERM", "dumb").stdin(Stdio::null());
        let mut child = shell.stdout(slave.try_clone().unwrap()).stderr(slave).spawn().unwrap();
        let (mut shown, mut buffer) = (Vec::new(), [0; 4096]);
        while shown.pop_if(|byte| *byte == 4).is_none() {
            let count = master.read(&mut buffer).unwrap();
            shown.extend(&buffer[..count]);
        }
        child.wait().unwrap();
        String::from_utf8(shown).unwrap().replace("\r\n", "\n")
    }
}
