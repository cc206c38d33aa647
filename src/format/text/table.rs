//! Words as the cells of a table.

use super::cursor::Cursor;
use super::document;
use super::source_text::SourceText;
use crate::format::options::Groups;
use crate::format::table::Language;
use crate::group::Domain;
use crate::{Document, Result};

/// What the rows of a table of words are read with.
#[derive(Default)]
pub(in crate::format) struct Words {
    pub(in crate::format) groups: Groups,
    /// That of the last `group` line.
    domain: Option<Domain>,
    /// The rules since then, and their lines.
    rules: Vec<(usize, String)>,
}

impl Language for Words {
    type Value = Document;

    fn values(&mut self, text: &SourceText) -> Result<Vec<Document>> {
        let given = || self.groups.read(&mut Cursor::new(text, text.text.len()));
        let domain = self.domain.clone().map_or_else(given, Ok)?;
        // Each rule keeps its line, for messages.
        let (mut whole, first) =
            (String::new(), self.rules.first().map_or(text.line_at(0), |r| r.0));
        let mut reached = first;
        for (line, part) in self.rules.iter().chain([&(text.line_at(0), text.text.clone())]) {
            whole.extend(std::iter::repeat_n("\n", line.saturating_sub(reached)).chain([&**part]));
            reached = line + part.matches('\n').count();
        }
        let whole = SourceText::of_text(&text.options, first, whole);
        Ok(vec![document::parse(Cursor::new(&whole, 0), &domain)?])
    }

    fn statement(&mut self, text: &SourceText) -> Result<Vec<Document>> {
        if text.names_group() {
            self.domain = Some(self.groups.read(&mut Cursor::new(text, 0))?);
            self.rules.clear();
        } else {
            self.rules.push((text.line_at(0), text.text.clone()));
        }
        Ok(Vec::new())
    }
}
