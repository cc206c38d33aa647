//! Dividing a row of a table into a name and a map.
//!
//! A reader of CSV cannot do this. The separator is not known, and a map that is not quoted has
//! commas of its own: in brackets, between images, or between crossings.

use crate::format::text::cursor::ARROWS;
use crate::format::text::source_text::is_space;
use std::borrow::Cow;

/// What headings call the column of names, and that of maps, in lower case.
const NAME_TITLES: &str = "name names label id index key no number knot link manifold row";
const MAP_TITLES: &str = "braid braids word words map maps monodromy notation automorphism \
    automorphisms twists crossings program moves class mapping tietze";

/// Why a row cannot be divided, and the offset at which that shows.
pub(super) type Fault = (usize, &'static str);

/// A row, without its quotes.
#[derive(Debug, PartialEq)]
pub(super) enum Row<'a> {
    /// Titles. If there are several, the first is that of the names, and this separator follows it.
    Heading(Option<char>),
    /// One cell, and the separator of any empty ones after it.
    Single(Cow<'a, str>, Option<char>),
    /// Cells of one number each, and their separator. The first may be a name.
    Numbers(Vec<Cow<'a, str>>, char),
    /// A name, its separator and a map. The name may be empty.
    Named(Cow<'a, str>, char, Cow<'a, str>),
}

/// Divides a row that is not empty. `usual` is the separator that a heading has shown.
pub(super) fn divide(text: &str, usual: Option<char>) -> Result<Row<'_>, Fault> {
    let marks = separators(text)?;
    let Some(separator) = choose(text, &marks, usual) else {
        return Ok(single(unquoted(text), None));
    };
    let mut cuts: Vec<usize> = marks.iter().filter(|m| m.1 == separator).map(|m| m.0).collect();
    cuts.truncate(if separator == ':' { 1 } else { usize::MAX });
    let starts = std::iter::once(0).chain(cuts.iter().map(|cut| cut + 1));
    let ends = cuts.iter().copied().chain([text.len()]);
    let mut cells: Vec<_> = starts.zip(ends).map(|(from, to)| unquoted(&text[from..to])).collect();
    while cells.len() > 1 && cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    if cells.len() == 1 {
        return Ok(single(cells.remove(0), Some(separator)));
    }
    let has_title = |cell: &str, titles| words(cell).any(|word| is_among(word, titles));
    if (cells[0].is_empty() || has_title(&cells[0], NAME_TITLES))
        && cells[1..].iter().any(|cell| has_title(cell, MAP_TITLES) && is_prose(cell))
        && is_prose(&cells[0])
    {
        return Ok(Row::Heading(Some(separator)));
    }
    if separator != ':' && cells.iter().all(|cell| is_number(cell)) {
        return Ok(Row::Numbers(cells, separator));
    }
    let name = cells.remove(0);
    let map = match cells.iter().position(|cell| !is_number(cell)) {
        None if cells.len() > 1 => cells.join(",").into(),
        Some(_) if cells.len() > 1 => {
            let cause = "a row has a name and one map, but here is a further cell, or an empty one \
                         among crossings: keep those two columns, and quote a name that has the \
                         separator in it";
            return Err((cuts[1], cause));
        }
        _ => cells.remove(0),
    };
    Ok(Row::Named(name, separator, map))
}

fn single(cell: Cow<'_, str>, separator: Option<char>) -> Row<'_> {
    let is_heading = is_prose(&cell)
        && words(&cell).count() > 0
        && words(&cell).all(|w| is_among(w, MAP_TITLES));
    if is_heading { Row::Heading(None) } else { Row::Single(cell, separator) }
}

/// The separator after the first cell. A name may hold the other kinds, so one that stands alone
/// in the row is preferred, unless it may be the last of a list of numbers.
fn choose(text: &str, marks: &[(usize, char)], usual: Option<char>) -> Option<char> {
    let &(first_at, first) = marks.first()?;
    let of_kind = |kind| marks.iter().filter(move |mark| mark.1 == kind).map(|mark| mark.0);
    let stands_alone = |&kind: &char| {
        let tail = |at: usize| text[at + 1..].trim_matches(is_space);
        let is_before_map = |at| !tail(at).is_empty() && !is_number(tail(at));
        of_kind(kind).count() == 1 && of_kind(kind).all(is_before_map)
    };
    let is_typed_name = text[first_at..].starts_with(": ");
    let usual = usual.filter(|&usual| of_kind(usual).next().is_some());
    let alone = || ['\t', ';', ','].into_iter().find(stands_alone).filter(|_| !is_typed_name);
    usual.or_else(alone).or(Some(first))
}

/// The separators outside brackets and quotes. After an arrow there are none, but for those that
/// end the row: a comma there is between images.
fn separators(text: &str) -> Result<Vec<(usize, char)>, Fault> {
    let (mut marks, mut depth, mut quote) = (Vec::new(), 0usize, None);
    let filled = text.trim_end_matches(|c| matches!(c, ',' | ';') || is_space(c)).len();
    let (mut last, mut in_images) = (' ', false);
    for (at, c) in text.char_indices() {
        match c {
            '"' => quote = if quote.is_some() { None } else { Some(at) },
            _ if quote.is_some() => {}
            '(' | '[' | '{' | '<' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '>' if last != '-' => depth = depth.saturating_sub(1),
            _ if depth > 0 || in_images && at < filled => {}
            // These are TeX's blanks, a definition, and a blank after another separator.
            ',' | ';' | ':' if last == '\\' => {}
            ':' if text[at..].starts_with(":=") => {}
            '\t' if matches!(last, ',' | ';' | ':') => {}
            ',' | ';' | ':' | '\t' => marks.push((at, c)),
            _ if c.is_ascii_alphanumeric() => {}
            _ => in_images = in_images || ARROWS.iter().any(|arrow| text[at..].starts_with(arrow)),
        }
        last = c;
    }
    quote.map_or(Ok(marks), |at| Err((at, "this quotation is not closed on its line")))
}

/// A cell without its blanks, and without the quotes of CSV.
fn unquoted(cell: &str) -> Cow<'_, str> {
    let cell = cell.trim_matches(is_space);
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) if !inside.contains('"') => inside.trim_matches(is_space).into(),
        Some(inside) if !inside.replace("\"\"", "").contains('"') => {
            inside.replace("\"\"", "\"").into()
        }
        _ => cell.into(),
    }
}

/// Whether the cell is one signed number, perhaps with a fraction.
pub(super) fn is_number(cell: &str) -> bool {
    let digits = cell.strip_prefix(['-', '+', '−', '–']).unwrap_or(cell);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Whether the cell has only letters and the marks between words.
pub(super) fn is_prose(cell: &str) -> bool {
    cell.chars().all(|c| c.is_alphabetic() || is_space(c) || "_-.'".contains(c))
}

fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

fn is_among(word: &str, titles: &str) -> bool {
    titles.split(' ').any(|title| title.eq_ignore_ascii_case(word))
}
