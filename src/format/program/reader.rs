//! A stream of programs.

use super::bindings::Bindings;
use super::parser::Definitions;
use super::saved;
use super::setting::{Parsed, Setting};
use super::statements::refuse_loose_lines;
use super::table::Maps;
use crate::format::input::ByteStream;
use crate::format::table::{Columns, Row, Table};
use crate::format::text::cursor::Cursor;
use crate::format::text::document;
use crate::format::text::source_text::{SourceText, Start, next_start};
use crate::format::{ReadOptions, binary, json};
use crate::morphism::program::Program;
use crate::{Document, Error, Options, Result};
use std::io::BufRead;

/// A map as the input gives it.
pub(crate) enum Written {
    Program(Program),
    /// A document, which is not yet known to be a map.
    Images(Document),
}

/// Reads programs one at a time. Each `group` line starts another.
///
/// Consecutive programs over one group share the work of checking their moves. The first error
/// ends the stream, unless it is [that of a row](Error::is_of_row). Empty input gives no programs and no error.
pub struct ProgramReader<R> {
    input: ByteStream<R>,
    options: ReadOptions,
    setting: Setting,
    takes_saved_maps: bool,
    /// Those under which each program is checked, if it is.
    limits: Option<Options>,
    bindings: Bindings,
    /// Set if each line is a program, with the definitions so far.
    table: Option<(Table<Program>, Option<Definitions>)>,
    failed: bool,
}

impl<R: BufRead> ProgramReader<R> {
    /// A reader of `input`, in whose products the rightmost factor acts first.
    pub fn new(input: R, options: ReadOptions) -> Self {
        Self {
            input: ByteStream::new(input),
            setting: Setting::new(&options),
            options,
            takes_saved_maps: false,
            limits: Some(Options::default()),
            bindings: Bindings::default(),
            table: None,
            failed: false,
        }
    }

    /// Whether the leftmost factor of a product acts first instead, as in GAP.
    #[must_use]
    pub fn left_first(mut self, left_first: bool) -> Self {
        self.setting.left_first = left_first;
        self
    }

    /// Whether the input is a table: each line is a program of its own, perhaps after a name that
    /// becomes its label. Definitions hold for the lines below them.
    ///
    /// ```
    /// use raag_slp::aut::ProgramReader;
    /// use raag_slp::format::ReadOptions;
    ///
    /// let table = "name,braid\n3_1,\"[1,1,1]\"\n4_1,\"[1,-2,1,-2]\"\n";
    /// let reader = ProgramReader::new(table.as_bytes(), ReadOptions::default());
    /// let rows = reader.each_line(true).fewest_strands(true).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!((rows[1].label(), rows[1].group().rank()), (Some("4_1"), 3));
    /// # Ok::<(), raag_slp::Error>(())
    /// ```
    #[must_use]
    pub fn each_line(self, each_line: bool) -> Self {
        if each_line { self.table(Columns::default()) } else { Self { table: None, ..self } }
    }

    /// Reads a table whose maps, labels and groups are in these columns.
    #[must_use]
    pub fn table(self, columns: Columns) -> Self {
        Self { table: Some((Table::new(columns), None)), ..self }
    }

    /// Whether the programs are braids, each on the fewest strands that it needs, or on those that
    /// it states. A group that is given, or named in the input, fixes their number.
    #[must_use]
    pub fn fewest_strands(mut self, fewest_strands: bool) -> Self {
        self.setting.fewest_strands = fewest_strands;
        self
    }

    /// The limits under which maps given by images are checked and inverted.
    #[must_use]
    pub fn with_limits(self, limits: Options) -> Self {
        Self { limits: Some(limits), ..self }
    }

    /// Leaves [`Program::check`] to whatever takes the programs. A [`Context`](crate::Context) then
    /// does that work once, on its own thread and under its own limits.
    #[must_use]
    pub fn unchecked(self) -> Self {
        Self { limits: None, ..self }
    }

    /// The only program, unchecked, where the caller asked for one `what`.
    pub(crate) fn only(self, what: &str) -> Result<Program> {
        let all = <[Program; 1]>::try_from(self.unchecked().collect::<Result<Vec<_>>>()?);
        all.map(|[only]| only)
            .map_err(|all| Error::invalid(format!("expected one {what}, found {}", all.len())))
    }

    /// Whether a saved map may stand for a program: a document in any form, with one word for each
    /// generator. Text that can be read as a program still is.
    #[must_use]
    pub fn with_saved_maps(self, takes_saved_maps: bool) -> Self {
        Self { takes_saved_maps, ..self }
    }

    /// Maps that every program may use. Their group must be that of the options.
    pub(crate) fn with_bindings(self, bindings: Bindings) -> Self {
        Self { bindings, ..self }
    }

    /// The next map. With `prefers_images`, text that has a word for each generator is a document.
    pub(crate) fn next_written(&mut self, prefers_images: bool) -> Option<Result<Written>> {
        let next = (!self.failed).then(|| self.read(prefers_images))?.and_then(|next| {
            if let (Some(Written::Program(program)), Some(limits)) = (&next, &self.limits) {
                let row = self.table.as_ref().map(|_| program.label.clone());
                program
                    .check(limits)
                    .map_err(|error| row.into_iter().fold(error, Error::of_row))?;
            }
            Ok(next)
        });
        self.failed = next.as_ref().is_err_and(|error| !error.is_of_row());
        next.transpose()
    }

    fn read(&mut self, prefers_images: bool) -> Result<Option<Written>> {
        let Self { input, options, setting, bindings, table, .. } = self;
        let source = &options.source;
        if let Some((table, known)) = table
            && let Some(row) =
                table.next((input, options), &mut Maps { setting, bindings, known })?
        {
            let Row { line, label, value } = row;
            return Ok(Some(Written::Program(Program { label, line: Some(line), ..value? })));
        }
        let groups = &mut setting.groups;
        let saved = match next_start(input).map_err(|error| error.at(source))? {
            Start::End => return Ok(None),
            Start::Text => return self.text(prefers_images).map(Some),
            _ if !self.takes_saved_maps => {
                let error = Error::invalid("expected an automorphism program, found a document");
                return Err(error.at(source));
            }
            Start::Binary => binary::read(input, groups).map_err(|error| error.at(source))?,
            Start::Json => json::read(input, groups, source)?,
        };
        if prefers_images {
            return Ok(Some(Written::Images(saved)));
        }
        let domain = setting.of_saved(saved.domain.clone()).map_err(|error| error.at(source))?;
        Ok(Some(Written::Program(Program::saved(saved, &domain, source.clone())?)))
    }

    fn text(&mut self, prefers_images: bool) -> Result<Written> {
        let source_text = SourceText::next(&self.options, &mut self.input)?;
        let mut cursor = Cursor::new(&source_text, 0);
        let domain = self.setting.enter(&mut cursor)?;
        let group = domain.group();
        let start = cursor;
        let may_be_images = prefers_images && domain.surface().is_none();
        let images = match may_be_images.then(|| document::parse(start, &domain)) {
            Some(Ok(images)) if images.words().len() == group.rank() => {
                return Ok(Written::Images(images));
            }
            other => other,
        };
        let may_be_saved = self.takes_saved_maps && !self.setting.is_open();
        match (self.program(cursor), images) {
            (Err(_), Some(Ok(images))) => Ok(Written::Images(images)),
            (Err(_), Some(Err(error))) if !saved::has_move(start) => Err(error),
            (Err(cause), _) if may_be_saved => {
                saved::instead_of_program(start, &domain, cause).map(Written::Program)
            }
            (Ok(program), _) if may_be_saved && program.root.is_none() => {
                saved::refuse_ones(start, group.rank()).map(|()| Written::Program(program))
            }
            (outcome, _) => outcome.map(Written::Program),
        }
    }

    /// The program whose statements, after any `group` line, start at the cursor.
    fn program(&mut self, mut cursor: Cursor) -> Result<Program> {
        let mut known = Definitions::default();
        let mut parser = self.setting.parser(&mut known, &self.options)?;
        parser.bind(&self.bindings)?;
        let label = parser.preamble(&mut cursor)?;
        let start = cursor;
        let root = parser.last_product(&mut cursor)?;
        refuse_loose_lines(start, parser.twists.as_ref().is_some_and(|t| t.topology.is_braid()))?;
        let strands = parser.twists.and_then(|twists| twists.strands.stated);
        self.setting.program(Parsed { start, compounds: known.compounds, root, strands }, label)
    }
}

impl<R: BufRead> Iterator for ProgramReader<R> {
    type Item = Result<Program>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_written(false)?.map(|written| match written {
            Written::Program(program) => program,
            Written::Images(_) => unreachable!("documents were not asked for"),
        }))
    }
}
