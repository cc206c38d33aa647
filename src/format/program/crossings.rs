//! Braids as lists of signed numbers, which always count from 1.

use crate::format::text::brackets::{self, Meaning, Place};
use crate::format::text::cursor::{Cursor, MINUS, starts_number};
use crate::group::Topology;
use crate::quote::abridged;
use crate::surface::twist::{Family, Twist};
use crate::{Error, Result};

/// The number, saturating, that starts `text` in the digits from `zero` on, and the text after it.
pub(super) fn digits(text: &str, zero: char) -> Option<(usize, &str)> {
    let value = |c: char| (c as usize).checked_sub(zero as usize).filter(|&digit| digit < 10);
    let rest = text.trim_start_matches(|c| value(c).is_some());
    let digits = text[..text.len() - rest.len()].chars().filter_map(value);
    digits.reduce(|n, digit| n.saturating_mul(10).saturating_add(digit)).map(|n| (n, rest))
}

/// The text after what Magma or Sage may call the group: `$`, or a name with a capital.
pub(super) fn after_group_name(text: &str) -> Option<&str> {
    let named = text.strip_prefix(|c: char| c.is_ascii_uppercase());
    let named = named.map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric()));
    named.or(text.strip_prefix('$'))
}

/// The strands of the braid that is being read.
#[derive(Clone, Copy)]
pub(super) struct Strands {
    /// The disc whose crossings may be used.
    pub(super) disc: Topology,
    /// Whether the disc is only a bound, and the braid has the strands that it needs or states.
    pub(super) are_open: bool,
    /// What the braid has stated, and where.
    pub(super) stated: Option<(usize, usize)>,
}

impl Strands {
    /// Reads a number of strands.
    fn read(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.peek();
        let (start, count) = (cursor.at, cursor.count("a number")?);
        self.state(count, start, cursor)
    }

    /// Takes the number of strands that is written at `start`.
    pub(super) fn state(&mut self, count: usize, start: usize, cursor: &Cursor) -> Result<()> {
        let disc = self.disc;
        let fault = match self.stated {
            _ if !self.are_open && count != disc.size => format!("the group is {disc}"),
            _ if !(1..=disc.size).contains(&count) => format!("a braid has 1 to {}", disc.size),
            Some((other, _)) if other != count => format!("another factor has {other}"),
            _ => {
                self.stated = Some((count, start));
                return Ok(());
            }
        };
        Err(cursor.error(start, format!("this braid has {count} strands, but {fault}")))
    }
}

/// `1 -2 1` up to the end of its line or bracket, or over any number of `lines`.
pub(super) fn bare(
    cursor: &mut Cursor,
    Strands { disc: topology, are_open, .. }: Strands,
    lines: bool,
) -> Result<Option<Vec<Twist>>> {
    if !cursor.peek().is_some_and(starts_number) {
        return Ok(None);
    }
    let (start, mut row) = (cursor.at, Vec::new());
    loop {
        // A semicolon among other separators ends a row of a matrix, or a definition.
        let line = if lines { { *cursor }.take_line() } else { "" };
        let is_cell = |cell: &str| !cell.trim().contains([' ', ',', '\t']);
        let has_semicolons = line.contains(';') && line.split(';').all(is_cell);
        numbers(cursor, topology, if has_semicolons { ";" } else { "," }, &mut row)?;
        // The next line may begin with the comma.
        let goes_on = lines && skip_empty_rows(cursor);
        if goes_on {
            cursor.eat(",");
        }
        if !(goes_on && cursor.peek().is_some_and(starts_number)) {
            break;
        }
    }
    if cursor.since(start).trim().trim_end_matches(';') == "1" {
        return Err(lone_one(cursor, start));
    }
    let may_be_digits = |s: &Twist| s.index > 9 && !(s.index + 1).to_string().contains('0');
    if (are_open || row.len() == 1)
        && !cursor.since(start).contains(',')
        && row.iter().all(may_be_digits)
    {
        let cause = "is each digit a crossing, or the whole number? Write [1,2,1], or [121]";
        return Err(cursor.error(start, cause));
    }
    match cursor.peek() {
        None | Some('\n' | ';' | ')') => Ok(Some(row)),
        Some(',') => Err(cursor.error(cursor.at, "a cell among the crossings is empty")),
        _ => Err(among_factors(cursor, start)),
    }
}

/// Moves past the rest of the line and any further lines, as long as they have only empty cells.
/// Tells whether there was one.
pub(super) fn skip_empty_rows(cursor: &mut Cursor) -> bool {
    let start = cursor.at;
    loop {
        let mut ahead = *cursor;
        ahead.take_while(|c| matches!(c, ',' | ';' | ' ' | '\t'));
        match ahead.rest().chars().next() {
            Some('\n') => cursor.at = ahead.at + 1,
            None => {
                cursor.at = ahead.at;
                return false;
            }
            Some(_) => return cursor.at > start,
        }
    }
}

/// A list of crossings after the name of its group, braidlab's `braid` or KnotTheory's `BR`, or an
/// identity.
pub(super) fn named_list(cursor: &mut Cursor, strands: &mut Strands) -> Result<Option<Vec<Twist>>> {
    let (start, text) = (cursor.at, cursor.rest());
    if text.starts_with(starts_number) {
        let is_one = matches!(digits(text, '0'), Some((1, _)));
        return Err(if is_one { lone_one(cursor, start) } else { among_factors(cursor, start) });
    }
    if ["M[", "M{", "{M,", "[M,"].iter().any(|mark| text.starts_with(mark)) {
        let cause = "M is KnotInfo's mark for a braid of the knot's mirror image: take it out for \
                     that braid, and turn every sign for one of the knot";
        return Err(cursor.error(start, cause));
    }
    if text.starts_with("BR[") {
        cursor.at += 2;
        return with_strands(cursor, strands).map(Some);
    }
    let identity = text.strip_prefix("Id(").and_then(after_group_name);
    let identity = identity.and_then(|rest| rest.strip_prefix(')')).or(text.strip_prefix("< e >"));
    if let Some(rest) = identity {
        cursor.at += text.len() - rest.len();
        return Ok(Some(Vec::new()));
    }
    let braidlab = text.strip_prefix("braidlab.").unwrap_or(text).strip_prefix("braid");
    let Some(rest) = braidlab.or(after_group_name(text)) else { return Ok(None) };
    let mut ahead = *cursor;
    ahead.at += text.len() - rest.len();
    let is_call = rest.starts_with('(') && rest[1..].trim_start().starts_with(['[', '(']);
    if !(is_call && ahead.eat("(") || ahead.eat("!")) {
        return Ok(None);
    }
    let place = Place::Twists { is_braid: true, starts_statement: false };
    if brackets::meaning(ahead, place)? != Meaning::Numbers {
        return Ok(None);
    }
    let row = list(&mut ahead, strands.disc)?;
    if braidlab.is_some() && ahead.eat(",") {
        strands.read(&mut ahead)?;
    }
    Ok((!is_call || ahead.eat(")")).then_some(row).inspect(|_| *cursor = ahead))
}

/// The crossings in the bracket at the cursor, whose meaning is [`Meaning::Numbers`].
pub(super) fn list(cursor: &mut Cursor, topology: Topology) -> Result<Vec<Twist>> {
    let (opener, start, mut row) = (cursor.peek(), cursor.at, Vec::new());
    let closer = closer(cursor)?;
    cursor.bracketed(&[closer], |cursor| {
        numbers(cursor, topology, ",", &mut row)?;
        while cursor.peek() == opener {
            cursor.bracketed(&[closer], |cursor| numbers(cursor, topology, ",", &mut row))?;
            cursor.eat(",");
            numbers(cursor, topology, ",", &mut row)?;
        }
        Ok(())
    })?;
    let inside = cursor.since(start).strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    if inside.map(str::trim) == Some("1") { Err(lone_one(cursor, start)) } else { Ok(row) }
}

/// The crossings in the bracket at the cursor, whose meaning is [`Meaning::StrandsAndNumbers`].
pub(super) fn with_strands(cursor: &mut Cursor, strands: &mut Strands) -> Result<Vec<Twist>> {
    let closer = closer(cursor)?;
    cursor.bracketed(&[closer], |cursor| {
        strands.read(cursor)?;
        cursor.expect(",")?;
        list(cursor, strands.disc)
    })
}

fn closer(cursor: &mut Cursor) -> Result<&'static str> {
    cursor.closer("[({<").ok_or_else(|| cursor.expected("a list of crossings"))
}

/// Adds to `row` the numbers at the cursor, between blanks or the `separator`.
fn numbers(
    cursor: &mut Cursor,
    topology: Topology,
    separator: &str,
    row: &mut Vec<Twist>,
) -> Result<()> {
    while cursor.peek().is_some_and(starts_number) {
        let (start, text) = (cursor.at, cursor.rest());
        let unsigned = text.strip_prefix(MINUS).or(text.strip_prefix('+')).unwrap_or(text);
        let Some((number, mut rest)) = digits(unsigned, '0') else {
            return Err(cursor.expected("a number"));
        };
        // A data frame with an empty cell holds all its numbers as fractions.
        match rest.strip_prefix('.').and_then(|fraction| digits(fraction, '0')) {
            Some((0, after)) => rest = after,
            Some(_) => return Err(cursor.error(start, "a crossing is a whole number")),
            None => {}
        }
        cursor.at += text.len() - rest.len();
        if !(1..topology.size).contains(&number) {
            return Err(no_crossing(cursor, start, topology, number));
        }
        if rest.starts_with(starts_number) {
            return Err(cursor.expected("a comma or a blank"));
        }
        row.push(Twist::new(topology, Family::S, number - 1).inverse_if(text.starts_with(MINUS)));
        cursor.eat(separator);
    }
    Ok(())
}

#[cold]
fn no_crossing(cursor: &Cursor, start: usize, topology: Topology, number: usize) -> Error {
    let written = abridged(cursor.since(start));
    let cause = match topology.size - 1 {
        _ if number == 0 => "0 is no crossing: in a list they always count from 1".to_owned(),
        0 if written == "1" => format!("{topology} has no crossings; the identity is written id"),
        0 => format!("{written} is out of range: {topology} has no crossings"),
        most => format!("{written} is out of range: the crossings of {topology} go up to {most}"),
    };
    cursor.error(start, cause)
}

fn lone_one(cursor: &Cursor, start: usize) -> Error {
    cursor.error(start, "a lone 1 is ambiguous: write id for the identity, or [1] for the crossing")
}

fn among_factors(cursor: &Cursor, start: usize) -> Error {
    cursor.error(start, "beside other factors or a power, put the crossings in brackets: [1, -2]")
}
