//! Running a pipeline under caps, and measuring it.

use crate::Settings;
use anyhow::{Context, Result, bail};
use std::collections::HashMap;
use std::fs::{self, File};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;
use tempfile::TempDir;

/// Runs longer than this are not repeated.
const SHORT_SECONDS: f64 = 2.0;

/// The cost of a pipeline that finished.
pub struct Cost {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
    /// Whether the last process said yes.
    pub yes: bool,
    /// What `--stats` said, for each process.
    stats: Vec<HashMap<String, f64>>,
}

impl Cost {
    /// A figure of the last process.
    pub fn stat(&self, key: &str) -> f64 {
        self.stats.last().and_then(|stats| stats.get(key)).copied().unwrap_or(0.0)
    }

    /// The time of all the processes, less their waiting and the last one's work.
    pub fn overhead(&self) -> f64 {
        let times = self.stats.iter().flatten().filter(|(key, _)| key.ends_with("_seconds"));
        times.map(|(_, seconds)| seconds).sum::<f64>() - self.stat("work_seconds")
    }
}

/// A cost, or the cap that stopped the pipeline.
pub type Run = Result<Cost, &'static str>;

#[derive(Clone, Copy)]
pub struct Caps {
    pub seconds: u32,
    pub gibibytes: u64,
}

/// Runs tools in a scratch folder.
pub struct Runner {
    folder: TempDir,
    pub bin_dir: PathBuf,
    repeats: usize,
    pub caps: Caps,
}

impl Runner {
    pub fn new(bin_dir: &Path, settings: &Settings) -> Result<Self> {
        let bin_dir = bin_dir.canonicalize().with_context(|| bin_dir.display().to_string())?;
        let caps = Caps { seconds: settings.time_cap, gibibytes: settings.memory_cap };
        Ok(Self { folder: TempDir::new()?, bin_dir, repeats: settings.repeats, caps })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> Result<String> {
        Ok(fs::read_to_string(self.path(name))?)
    }

    /// Runs `tool args | tool args ...` into the file `output`. No argument has a space.
    pub fn once(&self, pipeline: &str, output: &str) -> Result<Run> {
        self.once_within(pipeline, output, self.caps)
    }

    pub fn once_within(&self, pipeline: &str, output: &str, caps: Caps) -> Result<Run> {
        let stage = |stage: &str| {
            let mut words = stage.split_whitespace();
            let mut command = Command::new(self.bin_dir.join(words.next().unwrap_or_default()));
            command.args(words).args(["-q", "--stats"]);
            command
        };
        let stages = pipeline.split(" | ").map(stage).collect();
        self.commands(stages, output, caps).with_context(|| pipeline.to_string())
    }

    /// As [`Runner::once`], but the fastest of several runs.
    pub fn best(&self, pipeline: &str, output: &str) -> Result<Run> {
        self.fastest(|| self.once(pipeline, output))
    }

    pub fn fastest(&self, run: impl Fn() -> Result<Run>) -> Result<Run> {
        let mut best = run()?;
        for _ in 1..self.repeats {
            let Some(seconds) = best.as_ref().ok().map(|cost| cost.seconds) else { break };
            if seconds < SHORT_SECONDS {
                let again = run()?;
                if !again.as_ref().is_ok_and(|cost| cost.seconds >= seconds) {
                    best = again;
                }
            }
        }
        Ok(best)
    }

    /// Makes an input for a later run.
    pub fn prepare(&self, pipeline: &str, output: &str) -> Result<()> {
        self.once(pipeline, output)?.map(drop).or_else(|cap| bail!("{pipeline}: {cap}"))
    }

    pub fn commands(&self, stages: Vec<Command>, output: &str, caps: Caps) -> Result<Run> {
        // A child's peak memory starts from its parent's size.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: this only returns free memory to the system.
        unsafe {
            libc::malloc_trim(0)
        };
        let mut sinks: Vec<Stdio> = stages.iter().skip(1).map(|_| Stdio::piped()).collect();
        sinks.push(File::create(self.path(output))?.into());
        let (started, mut children) = (Instant::now(), Vec::<Child>::new());
        for (mut command, sink) in stages.into_iter().zip(sinks) {
            let source = children.last_mut().and_then(|child| child.stdout.take());
            command.stdin(source.map_or(Stdio::null(), Stdio::from)).stdout(sink);
            command.stderr(File::create(self.path(&format!("stderr{}", children.len())))?);
            children.push(capped(&mut command, caps).current_dir(self.folder.path()).spawn()?);
        }
        let ends = children.iter().map(reap).collect::<Result<Vec<_>>>()?;
        let seconds = started.elapsed().as_secs_f64();
        let mut cost =
            Cost { seconds, cpu_seconds: 0.0, megabytes: 0.0, yes: true, stats: Vec::new() };
        for (place, (status, usage)) in ends.into_iter().enumerate() {
            let errors = self.read(&format!("stderr{place}"))?;
            match (status.code(), status.signal()) {
                (Some(code @ (0 | 1)), _) => cost.yes = code == 0,
                (_, Some(libc::SIGALRM)) => return Ok(Err("time cap")),
                (_, Some(libc::SIGPIPE)) => {}
                (Some(3), _) if errors.contains("memory") => return Ok(Err("memory cap")),
                (Some(3), _) => return Ok(Err("limit")),
                _ => bail!("{status}: {errors}"),
            }
            let unit = if cfg!(target_os = "macos") { 1e6 } else { 1e6 / 1024.0 };
            cost.megabytes = cost.megabytes.max(usage.ru_maxrss as f64 / unit);
            for time in [usage.ru_utime, usage.ru_stime] {
                cost.cpu_seconds += time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
            }
            let pairs = errors.split_whitespace().filter_map(|pair| pair.split_once('='));
            cost.stats.push(pairs.filter_map(|(k, v)| Some((k.into(), v.parse().ok()?))).collect());
        }
        Ok(Ok(cost))
    }
}

fn capped(command: &mut Command, caps: Caps) -> &mut Command {
    let bytes = caps.gibibytes << 30;
    // SAFETY: both calls are safe between fork and exec, and both settings survive the exec.
    unsafe {
        command.pre_exec(move || {
            libc::alarm(caps.seconds);
            libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes });
            Ok(())
        })
    }
}

/// Waits for `child`. The standard library does not give its use of resources.
fn reap(child: &Child) -> Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
    let mut usage = unsafe { std::mem::zeroed() };
    if unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        bail!(std::io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}
