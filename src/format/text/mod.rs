//! The text form, and the parts of it that automorphism programs share.

pub(crate) mod brackets;
pub(crate) mod builder;
pub(crate) mod cursor;
mod definitions;
pub(super) mod document;
mod edge_file;
mod edges;
pub(crate) mod exponent;
mod expression;
mod free_groups;
pub(crate) mod groups;
pub(crate) mod images;
pub(crate) mod lists;
pub(crate) mod scope;
pub(crate) mod source_text;
mod straight;
mod subgroups;
pub(super) mod table;
mod word;
mod write;

pub(super) use write::write;
pub(crate) use write::write_head;
#[cfg(feature = "cli")]
pub(crate) use write::write_syllables;

use super::options::{Groups, ReadOptions};
use crate::group::Domain;
use crate::{Document, Error, Group, Result};
use cursor::Cursor;
use source_text::{SourceText, without_comment};
use std::sync::Arc;

/// The group that `spec` describes, as on a `group` line. `edges:FILE` reads a file.
///
/// With `complement`, the edges of a graph join the generators that do not commute.
///
/// ```
/// let square = raag_slp::format::parse_group("cycle:4", false)?;
/// assert!(square.adjacent(3, 0) && !square.adjacent(0, 2));
/// # Ok::<(), raag_slp::Error>(())
/// ```
///
/// # Errors
/// If `spec` is no graph group, or `complement` is set and it is no graph.
pub fn parse_group(spec: &str, complement: bool) -> Result<Arc<Group>> {
    parse_group_with(spec, &ReadOptions::new("group").with_complement(complement))
}

/// As [`parse_group`], with the name for messages and the complement of `options`.
///
/// # Errors
/// The same, or if `options` has another group.
pub fn parse_group_with(spec: &str, options: &ReadOptions) -> Result<Arc<Group>> {
    match parse_domain(spec, options)? {
        Domain::Group(group) => Ok(group),
        Domain::Surface(surface, _) => {
            Err(Error::invalid(format!("{surface} is a surface, and no graph group")))
        }
    }
}

/// [`parse_group_with`], which may give a surface.
pub(crate) fn parse_domain(spec: &str, options: &ReadOptions) -> Result<Domain> {
    let mut groups = Groups::new(options);
    // These are taken as they are: a `\` or `#` in them is no continuation or comment.
    if let Some(path) =
        spec.strip_prefix("edges:").filter(|rest| !rest.starts_with(['[', '"', ' ']))
    {
        return groups::Given::Graph(edge_file::read(path)?).admit(&mut groups);
    }
    if let Ok(graph) = super::graph6::decode(spec.as_bytes()) {
        return groups::Given::Graph(graph).admit(&mut groups);
    }
    let source_text = SourceText::of_parts(options, [spec.as_bytes()])?;
    let mut cursor = Cursor::new(&source_text, 0);
    cursor.next_statement();
    cursor.keyword("group");
    let group = groups::statement(&mut cursor, &mut groups)?;
    if cursor.next_statement() { Err(cursor.expected("the end of the group")) } else { Ok(group) }
}

/// The document in `group` whose statements are `lines`.
///
/// Each is a word, a named word or a rule, and all of them share the rules.
///
/// # Errors
/// If a line is empty or malformed.
pub fn parse_words(lines: &[impl AsRef<str>], group: &Arc<Group>) -> Result<Document> {
    parse_words_with(lines, group, &ReadOptions::new("words"))
}

/// As [`parse_words`], with the name for messages, the notation and the surface of `options`.
///
/// # Errors
/// The same.
pub fn parse_words_with(
    lines: &[impl AsRef<str>],
    group: &Arc<Group>,
    options: &ReadOptions,
) -> Result<Document> {
    let is_blank =
        |line: &str| String::from_utf8_lossy(without_comment(line.as_bytes())).trim().is_empty();
    let parts = lines.iter().map(AsRef::as_ref);
    if let Some(place) = parts.clone().position(|part| part.lines().all(is_blank)) {
        let error = Error::invalid("no word; the empty word is 1");
        return Err(error.at(format_args!("{}:{}", options.source, place + 1)));
    }
    let source_text = SourceText::of_parts(options, parts.map(str::as_bytes))?;
    let on_surface = options.domain.clone().filter(|given| given.group() == group);
    let domain = on_surface.unwrap_or_else(|| Domain::Group(group.clone()));
    document::parse(Cursor::new(&source_text, 0), &domain)
}
