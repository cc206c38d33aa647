//! Reading text as the tools do, with their warnings.

use crate::errors::{NotationWarning, advised};
use crate::work::{apart, interrupted};
use pyo3::prelude::*;
use raag_slp::aut::{Program, ProgramReader};
use raag_slp::format::ReadOptions;
use raag_slp::{Group, Options};
use std::sync::{Arc, mpsc};

/// The tools' flags of these names.
#[derive(Clone, Copy, Default, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Notation {
    pub complement: bool,
    pub lists: bool,
    pub left_conjugation: bool,
    pub left_first: bool,
    pub from_zero: bool,
    pub letters: bool,
    pub each_line: bool,
}

impl Notation {
    /// Runs a reader of the input that messages call `source`. Its warnings are issued afterwards,
    /// on behalf of the Python frame `depth` calls up.
    pub fn read<T: Send>(
        self,
        py: Python<'_>,
        (source, depth): (&str, usize),
        reader: impl FnOnce(ReadOptions) -> raag_slp::Result<T> + Send,
    ) -> PyResult<T> {
        let (sender, warnings) = mpsc::channel();
        let options = ReadOptions::new(source)
            .with_complement(self.complement)
            .with_lists(self.lists)
            .with_left_conjugation(self.left_conjugation)
            .with_from_zero(self.from_zero)
            .with_letters(self.letters)
            .with_interruption(interrupted)
            .with_warnings(move |warning| drop(sender.send(warning)));
        let value = apart(py, || reader(options))?;
        for warning in warnings.try_iter() {
            let message = advised(warning.to_string(), warning.remedy());
            let category = py.get_type::<NotationWarning>();
            py.import("warnings")?.call_method1("warn", (message, category, depth))?;
        }
        Ok(value)
    }

    /// The one program of `text`, which messages call `what`.
    pub fn program(
        self,
        py: Python<'_>,
        (text, what): (&str, &str),
        (group, limits): (&Arc<Group>, &Options),
    ) -> PyResult<Program> {
        let text = crate::input::stream(text.as_bytes())?;
        let programs = self.read(py, (what, 1), |options| {
            ProgramReader::new(text, options.with_group(Some(group.clone())))
                .left_first(self.left_first)
                .with_limits(limits.clone())
                .with_saved_maps(true)
                .collect()
        })?;
        crate::errors::only(programs, what)
    }
}
