//! One run of a tool: its output, its messages and its exit.

use super::failure::{self, NO, Outcome};
use super::flags::{Form, Reporting};
use super::output::Output;
use super::progress::Progress;
use super::tally::Tally;
use crate::format::Columns;
use crate::quote::printable;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard};

const BUFFER_BYTES: usize = 1 << 16;

/// The kinds of input.
#[derive(Clone, Copy, PartialEq)]
pub enum Reads {
    /// Documents, whose words are elements of a graph group. That of a closed surface is none.
    Words,
    /// Documents, on any surface.
    Spellings,
    /// Documents whose words generate a subgroup.
    Subgroups,
    /// Programs and saved maps, also on surfaces.
    Maps,
    /// Groups and surfaces, whose words do not matter.
    Groups,
}

/// The kinds of output.
#[derive(Clone, Copy, PartialEq)]
pub enum Writes {
    /// Documents.
    Documents,
    /// Numbers or words of English, a line each.
    Values,
    /// Nothing but its exit code, or in a table `yes` or `no` for each row.
    Verdicts,
    /// Nothing but its exit code, for all the input together.
    OneVerdict,
    /// One document, for all the input together.
    OneDocument,
    /// Programs or pictures, in which `#` starts a comment.
    Source,
}

impl Writes {
    /// Whether each document or row has an answer of its own.
    pub(super) fn is_for_each(self) -> bool {
        !matches!(self, Self::OneVerdict | Self::OneDocument)
    }
}

/// What all the threads of a tool share.
pub struct Invocation {
    tool: &'static str,
    pub(super) reads: Reads,
    pub(super) writes: Writes,
    /// Set if the input is a table.
    pub(super) columns: Option<Columns>,
    flags: Reporting,
    pub(super) format: Form,
    pub(super) progress: Arc<Progress>,
    transcript: Mutex<Transcript>,
}

/// All that has been answered so far.
pub(super) struct Transcript {
    pub(super) out: BufWriter<Output>,
    pub(super) tally: Tally,
    /// The greatest exit code that an answer has called for.
    code: i32,
}

/// A no or the fault of a row, which ends nothing.
pub(super) struct Remark {
    pub(super) code: i32,
    pub(super) message: String,
}

impl Invocation {
    pub(super) fn open(
        tool: &'static str,
        (reads, writes): (Reads, Writes),
        flags: Reporting,
        columns: Option<Columns>,
    ) -> Outcome<Self> {
        let progress = Arc::new(Progress::default());
        let output = Output::open(flags.output.as_deref(), &progress)?;
        let default = if output.is_terminal() { Form::Text } else { Form::Binary };
        let format = flags.format.unwrap_or(default);
        if !flags.quiet && io::stderr().is_terminal() {
            progress.watch(tool);
        }
        let out = BufWriter::with_capacity(BUFFER_BYTES, output);
        let transcript = Mutex::new(Transcript { out, tally: Tally::default(), code: 0 });
        Ok(Self { tool, reads, writes, columns, flags, format, progress, transcript })
    }

    /// Whether each job is a row, which gets an answer whatever becomes of the others.
    pub(super) fn answers_rows(&self) -> bool {
        self.columns.is_some() && self.writes.is_for_each()
    }

    /// The number of threads that answer.
    pub(super) fn jobs(&self) -> usize {
        self.flags.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    pub(super) fn prints_labels(&self) -> bool {
        self.flags.labels
    }

    pub(super) fn transcript(&self) -> MutexGuard<'_, Transcript> {
        self.transcript.lock().unwrap()
    }

    /// Records a remark, and shows it after the answers that came before it.
    pub(super) fn remark(&self, transcript: &mut Transcript, remark: &Remark) -> io::Result<()> {
        transcript.code = transcript.code.max(remark.code);
        if !self.flags.quiet || remark.code > NO {
            transcript.out.flush()?;
            self.progress.clear();
            complain(self.tool, &remark.message);
        }
        Ok(())
    }

    /// Ends the process, from any thread. Nothing is dropped: the system frees it all faster.
    pub(super) fn finish(&self, outcome: Outcome) -> ! {
        let mut transcript = self.transcript();
        let (flushed, code) = (transcript.out.flush(), transcript.code);
        // What stands for a no, or for a bad row, must not take the place of the question.
        let is_spared = code > 0 && transcript.out.get_ref().replaces_input();
        let commit = |()| if is_spared { Ok(()) } else { transcript.out.get_mut().commit() };
        let outcome = outcome.and_then(|()| Ok(flushed.and_then(commit)?));
        if is_spared && !self.flags.quiet {
            complain(self.tool, "the file of -o was also read, so it is left as it was");
        }
        self.progress.clear();
        if let Err(failure) = &outcome {
            complain(self.tool, &failure::message(failure));
        }
        if self.flags.stats {
            complain(self.tool, &transcript.tally.to_string());
        }
        std::process::exit(outcome.map_or_else(|failure| failure::exit_code(&failure), |()| code))
    }
}

/// Writes a message in one piece, so that those of a pipeline's tools do not mix.
pub(super) fn complain(tool: &str, message: &str) {
    let lines: Vec<String> = message.lines().map(printable).collect();
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(format!("{tool}: {}\n", lines.join("\n")).as_bytes());
}
