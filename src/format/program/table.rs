//! Tables of maps: a row on each line, with definitions and `group` lines between them.

use super::bindings::Bindings;
use super::cells::{self, Row};
use super::parser::{Definitions, Extent};
use super::setting::{Parsed, Setting};
use super::twists::needs_strands;
use crate::format::ReadOptions;
use crate::format::input::ByteStream;
use crate::format::spreadsheet::{is_empty_row, refuse_failed_cell};
use crate::format::text::brackets::{self, Meaning, Place};
use crate::format::text::cursor::Cursor;
use crate::format::text::lists::{entries, separated};
use crate::format::text::source_text::{SourceText, has_keyword, keeps_backslash, without_comment};
use crate::morphism::program::Program;
use crate::{Error, ErrorKind, Result};
use std::collections::VecDeque;
use std::io::Read;

/// What the lines so far mean for the next.
#[derive(Default)]
pub(super) struct Table {
    /// The programs that have been read and not yet taken. A row can have several.
    pub(super) ready: VecDeque<Program>,
    /// `None` until a group has been entered.
    known: Option<Definitions>,
    /// That of the last `label` line, for rows without a name.
    label: Option<String>,
    /// The separator in the heading, if that has a column of names.
    heading: Option<char>,
    /// The separator of the last row with a name, and whether the name was a number.
    named: Option<(char, bool)>,
    /// The line of the last row of numbers that were all read as crossings, and their separator.
    crossings: Option<(usize, char)>,
    has_unnamed_rows: bool,
}

/// What a row is read with.
pub(super) struct Reading<'a> {
    pub(super) setting: &'a mut Setting,
    pub(super) options: &'a ReadOptions,
    pub(super) bindings: &'a Bindings,
}

impl Table {
    /// Reads the current line, and any that continue it.
    pub(super) fn read(
        &mut self,
        input: &mut ByteStream<impl Read>,
        with: &mut Reading,
    ) -> Result<()> {
        let line = input.line;
        let bytes =
            gather(input).map_err(|e| e.at(format_args!("{}:{line}", with.options.source)))?;
        let row = SourceText::of_text(with.options, line, bytes)?;
        if is_empty_row(&row.text) {
            return Ok(());
        }
        if is_statement(row.text.as_bytes()) {
            let text = row.text.trim_end_matches([',', ';', '\t', ' ']);
            return self.statements((text, line), None, with);
        }
        let fault = |(offset, cause)| row.locate(offset, Error::invalid(cause));
        let cells = cells::divide(&row.text, self.heading).map_err(fault)?;
        let is_defined =
            self.known.as_ref().is_some_and(|k| k.values.contains_key(row.text.trim()));
        let is_first = self.named.is_none() && !self.has_unnamed_rows;
        let outcome = match cells {
            Row::Heading(None) if is_defined => self.statements((&row.text, line), None, with),
            Row::Heading(separator) => {
                self.heading = separator;
                Ok(())
            }
            Row::Single(cell, separator) => self.single(&cell, separator, &row, with),
            Row::Numbers(cells, separator) => {
                let has_names =
                    self.heading == Some(separator) || self.named == Some((separator, true));
                if !has_names {
                    self.crossings = Some((line, separator));
                }
                let (name, crossings) = cells.split_at(usize::from(has_names));
                let map = crossings.join(",") + ",";
                self.statements((&map, line), name.first().map(|name| &**name), with)
            }
            Row::Named(name, separator, map) => self.named(&name, separator, &map, &row, with),
        };
        outcome.map_err(|error| match is_first && error.kind() == ErrorKind::Invalid {
            true if !row.text.contains(|c: char| c.is_ascii_digit() || "([{".contains(c)) => {
                error.with_advice("; if this row is a heading, remove it or start it with #")
            }
            _ => error,
        })
    }

    /// One cell, which before empty ones may be a name whose map is missing.
    fn single(
        &mut self,
        cell: &str,
        separator: Option<char>,
        row: &SourceText,
        with: &mut Reading,
    ) -> Result<()> {
        let line = row.line_at(0);
        let has_names = |separator| {
            separator == ':'
                || self.heading == Some(separator)
                || self.named.is_some_and(|(usual, _)| usual == separator)
        };
        let is_name = !self.has_unnamed_rows
            && cell.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c));
        let is_missing = separator.is_some_and(has_names)
            || separator.is_some() && is_name && !self.is_map(cell, with)?;
        if is_missing && !is_statement(cell.as_bytes()) {
            row.warn(0, "this row has a name and no map, and all such rows are skipped", None);
            return Ok(());
        }
        // Among rows of crossings, 1 is one too.
        let is_crossing = cell == "1" && (self.crossings.is_some() || separator == Some(','));
        self.statements((if is_crossing { "1," } else { cell }, line), None, with)
    }

    fn named(
        &mut self,
        name: &str,
        separator: char,
        map: &str,
        row: &SourceText,
        with: &mut Reading,
    ) -> Result<()> {
        let is_number = cells::is_number(name);
        let crossings = self.crossings;
        match crossings {
            Some((line, earlier)) if is_number && earlier == separator => {
                let cause = format!(
                    "this row starts with a name, but the first number of line {line} was read as \
                     a crossing: give the table a heading such as name{}braid",
                    separator.escape_debug()
                );
                return Err(row.locate(0, Error::invalid(cause)));
            }
            _ if is_number || name.is_empty() || separator == ':' || self.heading.is_some() => {}
            _ if self.is_map(name, with)? => {
                row.warn(
                    0,
                    "the first cell is read as the row's name, though it is a map too",
                    None,
                );
            }
            _ => {}
        }
        if !name.is_empty() {
            self.named = Some((separator, is_number));
        }
        self.statements((map, row.line_at(0)), Some(name).filter(|name| !name.is_empty()), with)
    }

    /// Whether `cell` can be read as a product.
    fn is_map(&mut self, cell: &str, with: &mut Reading) -> Result<bool> {
        let silent = ReadOptions { warnings: Default::default(), ..with.options.clone() };
        let source_text = SourceText::of_text(&silent, 1, cell.into())?;
        let Ok(known) = self.definitions(&mut Cursor::new(&source_text, 0), with) else {
            return Ok(false);
        };
        let defined = known.compounds.0.len();
        let mut parser = with.setting.parser(known, &silent)?;
        let is_map = parser.last_product(&mut Cursor::new(&source_text, 0)).is_ok();
        known.compounds.0.truncate(defined);
        Ok(is_map)
    }

    /// The definitions so far. A `group` line at the cursor starts them afresh.
    fn definitions(&mut self, cursor: &mut Cursor, with: &mut Reading) -> Result<&mut Definitions> {
        cursor.next_statement();
        if self.known.is_none() || { *cursor }.keyword("group") {
            with.setting.enter(cursor)?;
            let mut known = Definitions::default();
            with.setting.parser(&mut known, with.options)?.bind(with.bindings)?;
            (self.known, self.label) = (Some(known), None);
        }
        Ok(self.known.get_or_insert_default())
    }

    /// A `group` or `label` line, or definitions, or a map, which may follow definitions.
    fn statements(
        &mut self,
        (text, line): (&str, usize),
        name: Option<&str>,
        with: &mut Reading,
    ) -> Result<()> {
        let source_text =
            SourceText::of_text(with.options, line, without_comment(text.as_bytes()).into())?;
        let mut cursor = Cursor::new(&source_text, 0);
        if name.is_some() && has_keyword(text.as_bytes(), "group") {
            return Err(cursor.error(0, "a `group` line has no name before it"));
        }
        self.definitions(&mut cursor, with)?;
        if name.is_none() && cursor.keyword("label") {
            self.label = Some(cursor.label()?);
            return cursor.end_statement();
        }
        let is_open = with.setting.is_open();
        let known = self.known.get_or_insert_default();
        let mut parser = with.setting.parser(known, with.options)?;
        while cursor.next_statement()
            && let (start, Some(name)) = (cursor.at, cursor.definition_head())
        {
            parser.define(name, start, &mut cursor)?;
            if is_open && parser.twists.as_ref().is_some_and(|t| t.strands.stated.is_some()) {
                return Err(needs_strands(&cursor, start, "a definition that states its strands"));
            }
        }
        if name.is_none() && !cursor.next_statement() {
            return Ok(());
        }
        cursor.refuse_prompt()?;
        let (start, defined) = (cursor, parser.known.compounds.0.len());
        let is_braid = parser.twists.as_ref().is_some_and(|twists| twists.topology.is_braid());
        let place = Place::Twists { is_braid, starts_statement: true };
        let roots = if is_braid && brackets::reading(cursor, place)?.meaning == Meaning::List {
            let braids = braids(&mut cursor, |cursor| parser.statement(cursor, Extent::Line))?;
            cursor.end_statement().map(|()| braids)?
        } else {
            vec![parser.last_product(&mut cursor)?]
        };
        let strands = parser.twists.and_then(|twists| twists.strands.stated);
        for root in roots {
            let (compounds, root) = root.map(|root| known.compounds.under(root)).unzip();
            let mut compounds = compounds.unwrap_or_default();
            // A defined map was written in another source text.
            compounds.place_maps(0..compounds.0.len(), start.at);
            let label = name.map(String::from).or(self.label.clone());
            let program =
                with.setting.program(Parsed { start, compounds, root, strands }, label)?;
            self.ready.push_back(Program { line: Some(line), ..program });
        }
        known.compounds.0.truncate(defined);
        self.has_unnamed_rows |= name.is_none();
        Ok(())
    }
}

/// The entries of a list of whole braids, in square brackets or in braces.
fn braids<'a, T>(
    cursor: &mut Cursor<'a>,
    braid: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    match cursor.peek() {
        Some('{') => cursor.bracketed(&["}"], |cursor| separated(cursor, &["}"], braid)),
        _ => entries(cursor, braid),
    }
}

/// Whether the line is a `group` line, a `label` line or a definition, and so has no cells.
fn is_statement(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    let is_in_name =
        |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'' | 0x80..);
    let name = line.iter().take_while(|byte| is_in_name(byte)).count();
    let after = line[name..].trim_ascii_start();
    has_keyword(line, "group")
        // A heading may call its first column so.
        || has_keyword(line, "label") && line.get(name) == Some(&b' ')
        || name > 0 && !line[0].is_ascii_digit() && (after.starts_with(b"=") || after.starts_with(b":="))
}

/// The current line without its comment, and the lines that continue it. A row goes on only after
/// a backslash, so that a missing bracket is a fault of its own row.
fn gather(input: &mut ByteStream<impl Read>) -> Result<Vec<u8>> {
    let (mut text, mut depth) = (Vec::new(), 0isize);
    loop {
        let length = input.line_length()?;
        let line = &input.available()[..length];
        refuse_failed_cell(line)?;
        let is_row = !is_statement(if text.is_empty() { line } else { &text });
        let line = if is_row { without_row_comment(line) } else { without_comment(line) };
        let is_literal = keeps_backslash(line);
        let joined = line.trim_ascii_end().strip_suffix(b"\\").filter(|_| !is_literal);
        text.extend_from_slice(joined.unwrap_or(line));
        let count = |brackets: &[u8]| line.iter().filter(|byte| brackets.contains(byte)).count();
        depth += count(b"([{") as isize - count(b")]}") as isize;
        let is_unfinished = depth > 0 || line.trim_ascii_end().ends_with(b"*");
        let (is_joined, runs_on) = (joined.is_some(), !is_row && !is_literal && is_unfinished);
        input.finish_line(length)?;
        match (is_joined || runs_on).then(|| input.peek(0)).transpose()?.flatten() {
            None if is_joined => {
                return Err(Error::invalid("the line ends in \\, but none follows"));
            }
            None => return Ok(text),
            Some(_) => text.extend((!is_joined).then_some(b'\n')),
        }
    }
}

/// In a row a comment starts only after a blank, since names such as `3_1#4_1` have the sign too.
fn without_row_comment(line: &[u8]) -> &[u8] {
    let mut is_quoted = false;
    let comment = (0..line.len()).find(|&at| {
        is_quoted ^= line[at] == b'"';
        !is_quoted && line[at] == b'#' && (at == 0 || line[at - 1].is_ascii_whitespace())
    });
    &line[..comment.unwrap_or(line.len())]
}
