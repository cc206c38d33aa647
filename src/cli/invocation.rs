//! One run of a tool: its output, its messages and its exit.

use super::failure::{self, NO, Outcome, advice};
use super::flags::{Form, Reporting};
use super::output::Output;
use super::progress::Progress;
use super::tally::Tally;
use crate::format::Warning;
use crate::quote::printable;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard};

const BUFFER_BYTES: usize = 1 << 16;

/// The kinds of input.
#[derive(Clone, Copy, PartialEq)]
pub enum Reads {
    /// Documents.
    Words,
    /// Documents whose words generate a subgroup.
    Subgroups,
    /// Programs and saved maps, also on surfaces.
    Maps,
    /// Groups and surfaces, whose words do not matter.
    Groups,
}

/// What all the threads of a tool share.
pub struct Invocation {
    tool: &'static str,
    pub(super) reads: Reads,
    flags: Reporting,
    pub(super) format: Form,
    pub(super) progress: Arc<Progress>,
    transcript: Mutex<Transcript>,
}

/// All that has been answered so far.
pub(super) struct Transcript {
    pub(super) out: BufWriter<Output>,
    pub(super) tally: Tally,
    any_no: bool,
}

impl Invocation {
    pub(super) fn open(tool: &'static str, reads: Reads, flags: Reporting) -> Outcome<Self> {
        let progress = Arc::new(Progress::default());
        let output = Output::open(flags.output.as_deref(), &progress)?;
        let default = if output.is_terminal() { Form::Text } else { Form::Binary };
        let format = flags.format.unwrap_or(default);
        if !flags.quiet && io::stderr().is_terminal() {
            progress.watch(tool);
        }
        let out = BufWriter::with_capacity(BUFFER_BYTES, output);
        let transcript = Mutex::new(Transcript { out, tally: Tally::default(), any_no: false });
        Ok(Self { tool, reads, flags, format, progress, transcript })
    }

    pub(super) fn prints_labels(&self) -> bool {
        self.flags.labels
    }

    pub(super) fn transcript(&self) -> MutexGuard<'_, Transcript> {
        self.transcript.lock().unwrap()
    }

    /// Records a no, and gives its reason after the answers that came before it.
    pub(super) fn refuse(&self, transcript: &mut Transcript, reason: &str) -> io::Result<()> {
        transcript.any_no = true;
        if !self.flags.quiet {
            transcript.out.flush()?;
            self.progress.clear();
            complain(self.tool, reason);
        }
        Ok(())
    }

    /// Passes on a reader's doubt.
    pub(super) fn warn(&self, warning: &Warning) {
        self.caution(format_args!("{warning}{}", warning.remedy().map_or("", advice)));
    }

    /// Gives a warning, unless `-q` forbids.
    pub(super) fn caution(&self, message: impl Display) {
        if !self.flags.quiet {
            self.progress.clear();
            complain(self.tool, &format!("warning: {message}"));
        }
    }

    /// Ends the process, from any thread. Nothing is dropped: the system frees it all faster.
    pub(super) fn finish(&self, outcome: Outcome) -> ! {
        let mut transcript = self.transcript();
        let flushed = transcript.out.flush();
        let outcome =
            outcome.and_then(|()| Ok(flushed.and_then(|()| transcript.out.get_mut().commit())?));
        self.progress.clear();
        if let Err(failure) = &outcome {
            complain(self.tool, &failure::message(failure));
        }
        if self.flags.stats {
            complain(self.tool, &transcript.tally.to_string());
        }
        let code = if transcript.any_no { NO } else { 0 };
        std::process::exit(outcome.map_or_else(|failure| failure::exit_code(&failure), |()| code))
    }
}

/// Writes a message in one piece, so that those of a pipeline's tools do not mix.
pub(super) fn complain(tool: &str, message: &str) {
    let lines: Vec<String> = message.lines().map(printable).collect();
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(format!("{tool}: {}\n", lines.join("\n")).as_bytes());
}
