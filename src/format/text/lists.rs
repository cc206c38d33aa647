//! Parsing lists. Whether a bracket is one is decided in [`super::brackets`].

use super::cursor::{Cursor, starts_number};
use super::source_text::is_space;
use crate::quote::abridged;
use crate::{Result, Symbol};

/// The entries, separated by commas, of the round or square bracket at the cursor.
pub(crate) fn entries<'a, T>(
    cursor: &mut Cursor<'a>,
    entry: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let Some(closer) = cursor.closer("[(") else { return Err(cursor.expected("`[`")) };
    cursor.bracketed(&[closer], |cursor| separated(cursor, &["]", ")"], entry))
}

/// The entries, separated by commas, up to one of `closers`, which is not taken.
pub(crate) fn separated<'a, T>(
    cursor: &mut Cursor<'a>,
    closers: &[&str],
    mut entry: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut entries = Vec::new();
    while !{ *cursor }.eat_any(closers) {
        entries.push(entry(cursor)?);
        if !cursor.eat(",") {
            break;
        }
    }
    Ok(entries)
}

pub(super) fn is_numeric(c: char) -> bool {
    starts_number(c) || c == ',' || is_space(c)
}

/// What stands in the bracket at the cursor, if that is nothing but numbers.
pub(super) fn numbers_in_bracket(mut cursor: Cursor<'_>) -> Option<&str> {
    let closer = cursor.closer("[(")?;
    cursor.at += 1;
    let inside = cursor.take_while(|c| is_numeric(c) || c == '\n');
    cursor.eat(closer).then(|| inside.trim())
}

/// The rest of the statement, if it is nothing but numbers.
pub(super) fn numbers_in_line(mut cursor: Cursor<'_>) -> Option<&str> {
    let line = cursor.take_while(is_numeric).trim();
    (!line.is_empty() && cursor.at_end()).then_some(line)
}

/// The letters that signed generator numbers stand for, in a bracket or to the end of the line.
pub(super) fn numbered_letters(cursor: &mut Cursor, rank: usize) -> Result<Vec<Symbol>> {
    let letters = |cursor: &mut Cursor| {
        let mut letters = Vec::new();
        while cursor.peek().is_some_and(is_numeric) {
            let (start, number) = (cursor.at, cursor.integer()?);
            let place = usize::try_from(number.magnitude()).ok();
            let Some(place) = place.filter(|place| (1..=rank).contains(place)) else {
                let number = abridged(cursor.since(start));
                let cause = format!("{number} is no letter: the generators are 1 to {rank}");
                return Err(cursor.error(start, cause));
            };
            letters.push(Symbol::new(place - 1).inverse_if(number < 0.into()));
            if cursor.rest().starts_with(['-', '−', '–', '+']) {
                return Err(cursor.expected("a comma or a blank"));
            }
            cursor.eat(",");
        }
        Ok(letters)
    };
    match cursor.closer("[(") {
        Some(closer) => cursor.bracketed(&[closer], letters),
        None => letters(cursor),
    }
}
