//! The statements of a program: its definitions, its label and its product.

use super::bindings::Bindings;
use super::crossings::skip_empty_rows;
use super::moves::MOVES;
use super::parser::{Extent, Parser};
use crate::format::spreadsheet::is_empty_row;
use crate::format::text::cursor::Cursor;
use crate::format::text::images;
use crate::group::Domain;
use crate::morphism::factor::Factor;
use crate::quote::{abridged, continues_name};
use crate::{Error, Remedy, Result};

impl Parser<'_> {
    /// Defines the maps from outside.
    pub(super) fn bind(&mut self, bindings: &Bindings) -> Result<()> {
        for (name, map) in &bindings.0 {
            let place = || format!("the map named {}", abridged(name));
            let mut map = map.clone();
            if let Some(twists) = &self.twists {
                if twists.reserves(name) {
                    return Err(Error::invalid("that name is taken by a generator").at(place()));
                }
                if let Some(widened) =
                    map.as_written_in(&Domain::Surface(twists.topology, self.moves.group.clone()))
                {
                    map = widened.into();
                }
                map.check_on(twists.topology, &self.moves.limits)
                    .map_err(|error| error.at(place()))?;
            }
            let known = &mut *self.known;
            let start = known.compounds.0.len();
            let root = map.root.map(|root| known.compounds.append(&map.compounds, root));
            known.values.insert(name.clone(), root);
            known.unused.insert(name.clone(), start..known.compounds.0.len());
        }
        Ok(())
    }

    /// Reads the definitions and returns the label, leaving the cursor at the product.
    pub(super) fn preamble(&mut self, cursor: &mut Cursor) -> Result<Option<String>> {
        let (mut label, mut last_definition, bound) = (None, None, self.known.values.len());
        loop {
            skip_empty_rows(cursor);
            if !cursor.next_statement() {
                let identity = if self.twists.is_some() { "id" } else { "1" };
                let cause =
                    format!("the program has no product; the identity is written {identity}");
                return Err(cursor.error(cursor.at, cause));
            }
            cursor.refuse_prompt()?;
            let (start, indent) = (cursor.at, indent_at(cursor));
            if let Some(name) = cursor.definition_head() {
                self.define(name, start, cursor)?;
                last_definition = indent.map(|indent| (name, indent));
            } else if label.is_none() && cursor.keyword("label") {
                label = Some(cursor.label()?);
                cursor.end_statement()?;
            } else if last_definition
                .is_some_and(|(name, above)| indent > Some(above) && !line_mentions(*cursor, name))
            {
                let cause = "does this indented line continue the definition above? If so, put the \
                             definition in brackets; if it starts the product, do not indent it";
                return Err(cursor.error(start, cause));
            } else if self.known.values.len() > bound && images::starts_bare(*cursor) {
                return Err(cursor.error(start, "after a definition, put a map in braces"));
            } else {
                return Ok(label);
            }
        }
    }

    /// The definition of `name`, which began at `start` and whose body comes next.
    pub(super) fn define(&mut self, name: &str, start: usize, cursor: &mut Cursor) -> Result<()> {
        let is_twist = self.twists.as_ref().is_some_and(|twists| twists.reserves(name));
        if is_twist || MOVES.contains(&name) || self.known.values.contains_key(name) {
            return Err(cursor.error(start, format!("{} is already defined", abridged(name))));
        }
        let value = self.statement(cursor, Extent::Line)?;
        self.known.values.insert(name.into(), value);
        // A semicolon lets a whole program stand on one line.
        if cursor.eat(";;") || cursor.eat(";") { Ok(()) } else { cursor.end_statement() }
    }

    /// The product that makes up the rest of the source text.
    pub(super) fn last_product(&mut self, cursor: &mut Cursor) -> Result<Option<Factor>> {
        let root = self.statement(cursor, Extent::Program)?;
        cursor.end_statement()?;
        if cursor.next_statement() {
            let error = cursor.expected("the end of the program, which has one product");
            return Err(error.with_remedy(Remedy::EachLine));
        }
        Ok(root)
    }
}

/// Warns if the product at the cursor has several lines, and nothing shows that one continues
/// another. They may be the rows of a table.
pub(super) fn doubt_lines(product: Cursor) {
    const JOINING: [char; 8] = ['*', '/', '.', '·', '⋅', '∘', '^', '∗'];
    let (text, source_text) = (product.rest().trim_end(), product.source_text());
    let lines = || text.lines().map(str::trim).filter(|line| !is_empty_row(line));
    let is_continued = |line: &str| {
        let opened = line.matches(['(', '[', '{', '<']).count();
        line.starts_with(JOINING)
            || line.ends_with(JOINING)
            || ["\\cdot", "\\circ", "->"]
                .iter()
                .any(|&op| line.starts_with(op) || line.ends_with(op))
            || opened > line.matches([')', ']', '}', '>']).count() - line.matches("->").count()
    };
    // Rows of a table end in commas too, but then the longest does not.
    let ends_in_comma = |line: &str| line.ends_with(',') && !line.ends_with(",,");
    if lines().nth(1).is_some()
        && !source_text.has_joins_after(product.at)
        && !images::starts_bare(product)
        && !lines().any(is_continued)
        && !lines().rev().skip(1).all(ends_in_comma)
    {
        let cause = "these lines are multiplied into one map";
        source_text.warn(product.at, cause, Some(Remedy::EachLine));
    }
}

fn line_mentions(mut cursor: Cursor, name: &str) -> bool {
    cursor.take_line().split(|c| !continues_name(c)).any(|token| token == name)
}

/// The number of blanks before the cursor, if it is at the start of its line.
fn indent_at(cursor: &Cursor) -> Option<usize> {
    let before = cursor.since(0);
    let trimmed = before.trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    (trimmed.is_empty() || trimmed.ends_with('\n')).then(|| before[trimmed.len()..].chars().count())
}
