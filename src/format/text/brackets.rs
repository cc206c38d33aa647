//! What a bracket means: a commutator, a list, or a product.
//!
//! `[u, v]` is a commutator in a paper, two words in GAP's output, and a product of two twists in
//! SnapPy. Every parser asks [`reading`] which it is, so a new notation has one place to go, beside
//! the others that it could be taken for. `docs/notation.md` has the same rules as a table.

use super::cursor::Cursor;
use super::lists::{is_numeric, numbers_in_bracket, numbers_in_line};
use super::source_text::BARRIER;
use crate::{Error, ErrorKind, Remedy, Result};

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
    /// LinkInfo's `{3, {1, -2}}`: a number of strands, and then the crossings.
    StrandsAndNumbers,
}

/// The meaning of a bracket, and what the user should hear about it.
pub(crate) struct Reading<'a> {
    pub(crate) meaning: Meaning,
    start: Cursor<'a>,
    /// Another meaning is likely enough for this warning.
    doubt: Option<(&'static str, Option<Remedy>)>,
    /// Whether the setting for lists would make sense of it, should it fail to parse.
    may_be_list: bool,
}

impl Reading<'_> {
    /// Passes on the `outcome` of parsing the bracket in its meaning, with the warning or a remedy.
    pub(crate) fn conclude<T>(&self, outcome: Result<T>) -> Result<T> {
        if let (Ok(_), Some((cause, remedy))) = (&outcome, self.doubt) {
            self.start.source_text().warn(self.start.at, cause, remedy);
        }
        outcome.map_err(|error| if self.may_be_list { with_remedy(error) } else { error })
    }

    fn meaning(self, meaning: Meaning) -> Self {
        Self { meaning, ..self }
    }

    fn doubting(self, is_doubtful: bool, cause: &'static str, remedy: Option<Remedy>) -> Self {
        Self { doubt: self.doubt.or(is_doubtful.then_some((cause, remedy))), ..self }
    }
}

/// How to read the bracket at the cursor. In a statement, a bare line of numbers counts as one.
///
/// Where there is no bracket, the meaning is [`Meaning::Commutator`]: the ordinary syntax.
pub(crate) fn reading(mut start: Cursor, place: Place) -> Result<Reading> {
    let opener = start.peek();
    let plain = Reading { meaning: Meaning::Commutator, start, doubt: None, may_be_list: false };
    let lists = start.source_text().options.lists;
    match place {
        Place::Statement { is_named } if lists => Ok(statement_under_lists(plain, is_named)),
        Place::Statement { .. } => statement(plain),
        // Within a word, `(1)` is the empty word.
        Place::Word
            if lists
                && numbers_in_bracket(start).is_some_and(|n| n != "1" || opener == Some('[')) =>
        {
            Ok(plain.meaning(Meaning::Numbers))
        }
        Place::Moves if opener == Some('[') => {
            let has_gap_map = start.rest()[1..].starts_with([' ', '\n'])
                && Span::at(start).is_some_and(|span| span.inside.contains("->"));
            let cause = "this bracket is read as a commutator, not as a list of maps";
            Ok(plain.doubting(lists || starts_quoted(start) || has_gap_map, cause, None))
        }
        Place::Twists { is_braid, starts_statement } => {
            match is_braid.then(|| Entries::of_numbers(start)).flatten() {
                Some(entries) => crossings(plain, &entries),
                None if matches!(opener, Some('[' | '(')) => Ok(twists(plain, starts_statement)),
                None => Ok(plain),
            }
        }
        _ => Ok(plain),
    }
}

/// Warns of a subgroup whose only generator is the statement at the cursor, if that is a bare pair.
/// Sage and GAP print two generators so.
pub(super) fn doubt_only_generator(start: Cursor) {
    let source_text = start.source_text();
    if !source_text.options.lists && Span::whole(start).is_some_and(|span| span.commas == 1) {
        source_text.warn(start.at, READ_AS_COMMUTATOR, Some(Remedy::Lists));
    }
}

const READ_AS_COMMUTATOR: &str = "this bracket is read as a commutator";

fn statement_under_lists(plain: Reading, is_named: bool) -> Reading {
    let start = plain.start;
    match numbers_in_line(start) {
        // `u: 1` is how the empty word is written.
        Some(line) if is_named && !line.contains([' ', ',']) => plain,
        Some(line) => {
            let cause = "a lone 1 is read as the first generator; the empty word is []";
            plain.meaning(Meaning::Numbers).doubting(line == "1", cause, None)
        }
        None if Span::whole(start).is_none() => plain,
        None if numbers_in_bracket(start).is_some() => plain.meaning(Meaning::Numbers),
        None if is_named => plain,
        None => plain.meaning(Meaning::List),
    }
}

fn statement(plain: Reading) -> Result<Reading> {
    let start = plain.start;
    if !start.rest().starts_with(|c| matches!(c, '[' | '(' | '0'..='9' | '-' | '−' | '–')) {
        return Ok(plain);
    }
    let mut ahead = start;
    let numbers = ahead.take_while(|c| is_numeric(c) || matches!(c, '[' | ']' | '(' | ')'));
    let numbers = if ahead.at_end() { numbers } else { "" };
    let span = Span::whole(start);
    if span.is_some_and(|span| span.commas > 0 && span.inside.trim_start().starts_with('\'')) {
        return Err(with_remedy(start.error(start.at, "a commutator's entries are not quoted")));
    }
    let looks_printed = span.is_some_and(Span::looks_printed);
    let is_no_pair =
        |span: Span| span.commas > 1 || span.commas == 0 && start.rest().starts_with('[');
    let may_be_list = !numbers.is_empty() || looks_printed || span.is_some_and(is_no_pair);
    let has_ones = numbers.matches('1').count() > 1;
    Ok(Reading { may_be_list, ..plain }
        .doubting(has_ones, "each 1 is read as the empty word", Some(Remedy::Lists))
        .doubting(looks_printed, READ_AS_COMMUTATOR, Some(Remedy::Lists)))
}

/// A round or square bracket of named twists. Quotes show a list of curver's, and no commutator.
fn twists(plain: Reading, starts_statement: bool) -> Reading {
    let (start, lists) = (plain.start, plain.start.source_text().options.lists);
    let is_square = start.rest().starts_with('[');
    if !(is_square || lists || starts_quoted(start)) {
        return plain;
    }
    let Some(span) = Span::at(start) else { return plain };
    let is_whole = starts_statement && span.ends_statement;
    match span.commas {
        0 if !is_square => plain,
        _ if starts_quoted(start) || span.inside.trim().is_empty() => {
            plain.meaning(Meaning::Product)
        }
        1 if is_square && lists && !is_whole => {
            let cause = "a pair beside other factors or a power is read as a commutator; a list \
                         makes up a whole statement";
            plain.doubting(true, cause, None)
        }
        _ if lists => plain.meaning(Meaning::Product),
        1 => plain,
        _ => Reading { may_be_list: true, ..plain },
    }
}

/// A bracket of nothing but numbers, and lists of them, in a braid group.
fn crossings<'a>(plain: Reading<'a>, entries: &Entries) -> Result<Reading<'a>> {
    let (start, Entries { numbers, lists, starts_with_number, has_commas }) =
        (plain.start, entries);
    let opener = start.rest().as_bytes()[0];
    let refuse = |cause| Err(start.error(start.at, cause));
    match (&numbers[..], &lists[..]) {
        (&[r, t], []) if opener == b'<' && *has_commas && (r < 0) == (t < 0) => refuse(
            "this may be a band generator of Magma: write out its crossings, or [r, t] for these two",
        ),
        (_, []) | ([], [_]) => Ok(plain.meaning(Meaning::Numbers)),
        (&[strands], [list]) if *starts_with_number => {
            let has_room = list.iter().all(|crossing| crossing.saturating_abs() < strands);
            let is_band = is_band(list);
            if opener == b'{' && (has_room || !is_band) {
                let cause = "the first number is read as that of the strands, and not as a \
                             crossing before a band";
                Ok(plain.meaning(Meaning::StrandsAndNumbers).doubting(is_band, cause, None))
            } else if has_room && !is_band {
                refuse("the first number may count the strands: if so write {N, {...}}")
            } else {
                let cause =
                    "the first number is read as a crossing, and not as that of the strands";
                Ok(plain.meaning(Meaning::Numbers).doubting(has_room, cause, None))
            }
        }
        ([], _) if !lists.iter().all(|list| is_band(list)) => Ok(plain.meaning(Meaning::List)),
        ([], [_, _]) => refuse(SEVERAL_BRAIDS),
        _ => Ok(plain.meaning(Meaning::Numbers)),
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
    fn of_numbers(start: Cursor) -> Option<Self> {
        let text = start.rest();
        let (opener, closer) = match text.chars().next()? {
            '[' => ('[', ']'),
            '(' => ('(', ')'),
            '{' => ('{', '}'),
            '<' => ('<', '>'),
            _ => return None,
        };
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
            let inner = after.strip_prefix(opener).filter(|_| matches!(opener, '[' | '{'))?;
            lists.push(values(&inner[..stretch(inner)]).collect());
            rest = inner[stretch(inner)..].strip_prefix(closer)?;
        }
    }
}

fn values(text: &str) -> impl Iterator<Item = i64> {
    let tokens = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|t| !t.is_empty());
    tokens.map(|token| {
        let digits = token.trim_start_matches(['-', '−', '–']);
        let magnitude: i64 = digits.split('.').next().and_then(|d| d.parse().ok()).unwrap_or(0);
        if digits.len() < token.len() { -magnitude } else { magnitude }
    })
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
        self.commas > 0
            && (is_padded || self.inside.contains('*') || self.inside.starts_with(['\'', '"']))
    }
}

fn with_remedy(error: Error) -> Error {
    if error.kind() == ErrorKind::Invalid { error.with_remedy(Remedy::Lists) } else { error }
}
