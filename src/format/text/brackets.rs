//! What a bracket means: a commutator, a list, or a product.
//!
//! `[u, v]` is a commutator in a paper, two words in GAP's output, and a product of two twists in
//! SnapPy. Every parser asks [`meaning`] which it is, so a new notation has one place to go, beside
//! the others that it could be taken for. `docs/notation.md` has the same rules as a table.

use super::cursor::{ARROWS, Cursor, MINUS};
use super::lists::{is_numeric, numbers_in_bracket, numbers_in_line};
use super::source_text::{BARRIER, is_space};
use crate::{Remedy, Result};

/// Where a bracket stands.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// At the start of a word that is a statement of a document.
    Statement { is_named: bool },
    /// At the start of any other word.
    Word,
    /// Among the moves of a program.
    Moves,
    /// Among the Dehn twists or the crossings of a program.
    Twists { is_braid: bool, starts_statement: bool },
}

/// What a bracket stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// What it is in a paper: a commutator of two entries, or in round brackets its one entry.
    Commutator,
    /// Several words or braids, one for each entry.
    List,
    /// The product of its entries.
    Product,
    /// The product of the generators or crossings that its signed numbers stand for. An inner list
    /// is a stretch of that product.
    Numbers,
    /// LinkInfo's `{3, {1, -2}}` or Sage's `(3, [1, -2])`: a number of strands, and then the crossings.
    StrandsAndNumbers,
}

/// How to read the bracket at the cursor. In a statement, a bare line of numbers counts as one.
///
/// Where there is no bracket, the meaning is [`Meaning::Commutator`]: the ordinary syntax. A bracket
/// that may well have been meant in two ways is refused.
pub(crate) fn meaning(mut start: Cursor, place: Place) -> Result<Meaning> {
    let (opener, lists) = (start.peek(), start.source_text().options.lists);
    match place {
        Place::Statement { is_named } if lists => statement_under_lists(start, is_named),
        Place::Statement { is_named } => statement(start, is_named),
        // Within a word, `(1)` is the empty word.
        Place::Word
            if lists
                && numbers_in_bracket(start).is_some_and(|n| n != "1" || opener == Some('[')) =>
        {
            Ok(Meaning::Numbers)
        }
        Place::Moves if opener == Some('[') && !starts_two_lists(start) => {
            let has_gap_map = start.rest()[1..].starts_with([' ', '\n'])
                && Span::at(start).is_some_and(|span| span.inside.contains("->"));
            let cause = "this may be a list of maps, or their commutator: give each map by itself, \
                         or write Comm(f,g)";
            let may_be_list = lists || starts_quoted(start) || has_gap_map;
            if may_be_list { Err(start.error(start.at, cause)) } else { Ok(Meaning::Commutator) }
        }
        Place::Twists { is_braid, starts_statement } => {
            match is_braid.then(|| Entries::of_numbers(start)).flatten() {
                Some(entries) => crossings(start, &entries),
                None if matches!(opener, Some('[' | '(')) => twists(start, starts_statement),
                None => Ok(Meaning::Commutator),
            }
        }
        _ => Ok(Meaning::Commutator),
    }
}

/// Refuses the statement at the cursor if it is a bare pair. As the only generator of a subgroup,
/// that is how Sage and GAP print two.
pub(super) fn refuse_pair(start: Cursor) -> Result<()> {
    let is_pair = Span::whole(start).is_some_and(|span| span.commas == 1);
    if is_pair && !start.source_text().options.lists {
        may_be_list(start, PAIR).map(drop)
    } else {
        Ok(())
    }
}

const PAIR: &str = "this may be a list, or a commutator: for that write Comm(u,v)";

fn may_be_list(start: Cursor, cause: &str) -> Result<Meaning> {
    Err(start.error(start.at, cause).with_remedy(Remedy::Lists))
}

fn statement_under_lists(start: Cursor, is_named: bool) -> Result<Meaning> {
    Ok(match numbers_in_line(start) {
        // `u: 1` is how the empty word is written.
        Some(line) if is_named && !line.contains([' ', ',']) => Meaning::Commutator,
        Some("1") => {
            let cause =
                "a lone 1 is ambiguous: write [1] for the generator, or [] for the empty word";
            return Err(start.error(start.at, cause));
        }
        Some(_) => Meaning::Numbers,
        None if Span::whole(start).is_none() => Meaning::Commutator,
        None if numbers_in_bracket(start).is_some() => Meaning::Numbers,
        None if is_named => Meaning::Commutator,
        None => Meaning::List,
    })
}

fn statement(start: Cursor, is_named: bool) -> Result<Meaning> {
    if !start.rest().starts_with(|c| matches!(c, '[' | '(' | '0'..='9' | '-' | '−' | '–')) {
        return Ok(Meaning::Commutator);
    }
    let (mut ahead, is_square) = (start, start.rest().starts_with('['));
    let numbers = ahead.take_while(|c| is_numeric(c) || matches!(c, '[' | ']' | '(' | ')'));
    if ahead.at_end() && numbers.trim_matches(|c| matches!(c, '(' | ')') || is_space(c)) != "1" {
        return may_be_list(start, "these numbers are no word; the empty word is one 1");
    }
    match Span::whole(start) {
        Some(span) if span.commas > 1 || span.commas == 0 && is_square => {
            may_be_list(start, "a commutator has two entries: nest it, or put each word on a line")
        }
        Some(span) if span.commas == 1 && !is_named && (!is_square || span.looks_printed()) => {
            may_be_list(start, PAIR)
        }
        _ => Ok(Meaning::Commutator),
    }
}

/// A round or square bracket of named twists. Quotes show a list of curver's, and no commutator.
fn twists(start: Cursor, starts_statement: bool) -> Result<Meaning> {
    let (lists, is_square) = (start.source_text().options.lists, start.rest().starts_with('['));
    let span = (is_square || lists || starts_quoted(start)).then(|| Span::at(start)).flatten();
    if span.is_none() && is_square {
        return Err(start.error(start.at, "this `[` is never closed"));
    }
    let Some(span) = span.filter(|_| !starts_two_lists(start)) else {
        return Ok(Meaning::Commutator);
    };
    match span.commas {
        0 if !is_square => Ok(Meaning::Commutator),
        _ if starts_quoted(start) || span.inside.trim().is_empty() => Ok(Meaning::Product),
        1 if is_square && lists && !(starts_statement && span.ends_statement) => {
            let cause = "beside other factors or a power, a pair may be a product or a commutator: \
                         write (f g), or Comm(f,g)";
            Err(start.error(start.at, cause))
        }
        _ if lists => Ok(Meaning::Product),
        // Tables of knots write powers within a list of crossings.
        1 if span.inside.contains(char::is_alphabetic) => Ok(Meaning::Commutator),
        1 => may_be_list(start, PAIR),
        _ => may_be_list(start, "a commutator has two entries"),
    }
}

/// A bracket of nothing but numbers, and lists of them, in a braid group.
fn crossings(start: Cursor, entries: &Entries) -> Result<Meaning> {
    let Entries { numbers, lists, starts_with_number, has_commas } = entries;
    let opener = start.rest().as_bytes()[0];
    let refuse = |cause| Err(start.error(start.at, cause));
    match (&numbers[..], &lists[..]) {
        (&[r, t], []) if opener == b'<' && *has_commas && (r < 0) == (t < 0) => refuse(
            "this may be a band generator of Magma: write out its crossings, or [r, t] for these two",
        ),
        (&[_], [_]) if opener == b'(' && *starts_with_number => Ok(Meaning::StrandsAndNumbers),
        (_, [_, ..]) if opener == b'(' => Ok(Meaning::Commutator),
        (_, []) | ([], [_]) => Ok(Meaning::Numbers),
        (&[strands], [list]) if *starts_with_number => {
            let has_room = list.iter().all(|crossing| crossing.saturating_abs() < strands);
            match (opener == b'{' && !is_band(list), has_room) {
                (true, _) => Ok(Meaning::StrandsAndNumbers),
                (false, false) => Ok(Meaning::Numbers),
                (false, true) => refuse(
                    "the first number may count the strands, or be a crossing: write BR[N, {...}], \
                     or drop the inner brackets",
                ),
            }
        }
        ([], _) if !lists.iter().all(|list| is_band(list)) => Ok(Meaning::List),
        ([], [_, _]) => refuse(SEVERAL_BRAIDS),
        _ => Ok(Meaning::Numbers),
    }
}

/// The refusal of a [`Meaning::List`] where one braid is wanted.
pub(crate) const SEVERAL_BRAIDS: &str = "a list of lists is ambiguous: for several braids give one \
    at a time, for a product of bands drop the inner brackets, and for a commutator write Comm(f,g)";

/// Whether the crossings are w s w^-1, with w not empty.
fn is_band(list: &[i64]) -> bool {
    let mut ends = list.iter().zip(list.iter().rev()).take(list.len() / 2);
    list.len() > 1 && list.len() % 2 == 1 && ends.all(|(&first, &last)| first == -last)
}

/// The entries of a bracket of numbers. They serve only to tell its meaning: the parser reads them
/// again, and finds any fault.
struct Entries {
    /// Those outside the inner lists, up to three of them.
    numbers: Vec<i64>,
    lists: Vec<Vec<i64>>,
    starts_with_number: bool,
    has_commas: bool,
}

impl Entries {
    fn of_numbers(mut start: Cursor) -> Option<Self> {
        let (closer, opener, text) = (start.closer("[({<")?, start.peek()?, start.rest());
        let stretch = |text: &str| {
            text.find(|c| !(is_numeric(c) || matches!(c, '\n' | '.'))).unwrap_or(text.len())
        };
        let (mut numbers, mut lists, mut rest) = (Vec::new(), Vec::new(), &text[1..]);
        let starts_with_number = values(&rest[..stretch(rest)]).next().is_some();
        loop {
            let (outer, after) = rest.split_at(stretch(rest));
            numbers.extend(values(outer).take(3 - numbers.len()));
            if after.starts_with(closer) {
                return Some(Self {
                    numbers,
                    lists,
                    starts_with_number,
                    has_commas: outer.contains(','),
                });
            }
            // Round brackets within round ones are a product, as anywhere.
            let (opener, closer) = if opener == '(' { ('[', "]") } else { (opener, closer) };
            let inner = after.strip_prefix(opener).filter(|_| opener != '<')?;
            lists.push(values(&inner[..stretch(inner)]).collect());
            rest = inner[stretch(inner)..].strip_prefix(closer)?;
        }
    }
}

fn values(text: &str) -> impl Iterator<Item = i64> {
    let tokens = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|t| !t.is_empty());
    tokens.map(|token| {
        let digits = token.trim_start_matches(MINUS);
        let magnitude: i64 = digits.split('.').next().and_then(|d| d.parse().ok()).unwrap_or(0);
        if digits.len() < token.len() { -magnitude } else { magnitude }
    })
}

/// Looks ahead without making an error, which would cost a pass over the text.
pub(super) fn starts_two_lists(mut cursor: Cursor) -> bool {
    cursor.at += 1;
    cursor.take_while(|c| !matches!(c, '[' | ']' | BARRIER));
    cursor.eat("]") && {
        cursor.skip_lines();
        cursor.eat_any(ARROWS)
    }
}

fn starts_quoted(bracket: Cursor) -> bool {
    bracket.rest()[1..].trim_start().starts_with(['\'', '"'])
}

/// A round or square bracket, up to the one that closes it.
#[derive(Clone, Copy)]
struct Span<'a> {
    inside: &'a str,
    /// Those outside any inner bracket.
    commas: usize,
    ends_statement: bool,
}

impl<'a> Span<'a> {
    fn at(mut cursor: Cursor<'a>) -> Option<Self> {
        cursor.peek().filter(|opener| matches!(opener, '[' | '('))?;
        let (text, mut depth, mut commas) = (cursor.rest(), 0, 0);
        let (mut quoted, mut escaped) = (false, false);
        for (at, byte) in text.bytes().enumerate() {
            match byte {
                _ if byte == BARRIER as u8 => break,
                _ if escaped => escaped = false,
                b'\\' => escaped = quoted || text[at + 1..].starts_with(','),
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth == 1 => {
                    cursor.at += at + 1;
                    let ends_statement = cursor.peek() == Some(';') || cursor.at_end();
                    return Some(Self { inside: &text[1..at], commas, ends_statement });
                }
                b')' | b']' | b'}' => depth -= 1,
                b',' if depth == 1 => commas += 1,
                _ => {}
            }
        }
        None
    }

    /// The bracket at the cursor, if it makes up the rest of its statement.
    fn whole(cursor: Cursor<'a>) -> Option<Self> {
        Self::at(cursor).filter(|span| span.ends_statement)
    }

    /// Whether it has the marks of a printed list: GAP's blanks inside the brackets, the stars of
    /// a computer's products, or quotes. People who type a commutator seldom use them.
    fn looks_printed(self) -> bool {
        let is_padded = self.inside.starts_with([' ', '\n']) && self.inside.ends_with([' ', '\n']);
        is_padded || self.inside.contains('*') || self.inside.trim_start().starts_with(['\'', '"'])
    }
}
