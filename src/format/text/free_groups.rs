//! Free groups as GAP, Sage and SymPy make them and print them.

use super::cursor::Cursor;
use crate::group::check_rank;
use crate::{Group, Result};
use num_traits::ToPrimitive;

/// The free group at the cursor, if it is spelled in one of these ways.
pub(super) fn read(cursor: &mut Cursor) -> Result<Option<Group>> {
    let (start, source_text) = (cursor.at, cursor.source_text());
    let mut ahead = *cursor;
    ahead.definition_head();
    let generators = if ahead.eat_any(&["FreeGroup", "free_group"]) && ahead.peek() == Some('(') {
        *cursor = ahead;
        cursor.bracketed(&[")"], arguments)?
    } else if cursor.eat("Free Group on generators") {
        PrintedBasis::Named(listed(cursor)?)
    } else if cursor.rest().starts_with("<free group ") {
        cursor.bracketed(&[">"], description)?
    } else if cursor.eat_any(&["<fp group ", "Group("]) {
        let cause = "this does not show the group's relations: write them, as in <a, b | [a,b]>";
        return Err(cursor.error(start, cause));
    } else {
        return Ok(None);
    };
    let group = match generators {
        PrintedBasis::Counted(rank) => Group::with_rank(rank, []),
        PrintedBasis::Named(names) => Group::new(names, []),
    };
    group.map(Some).map_err(|error| source_text.locate(start, error))
}

enum PrintedBasis {
    Counted(usize),
    Named(Vec<String>),
}

/// What is between the brackets of `<free group ...>`.
fn description(cursor: &mut Cursor) -> Result<PrintedBasis> {
    cursor.expect("free group")?;
    if cursor.eat("on the generators") {
        return listed(cursor).map(PrintedBasis::Named);
    }
    if cursor.eat("of rank zero") {
        return Ok(PrintedBasis::Counted(0));
    }
    cursor.eat_any(&["with", "of rank"]);
    let rank = rank(cursor)?.ok_or_else(|| cursor.expected("`on the generators`"))?;
    cursor.eat("generators");
    Ok(PrintedBasis::Counted(rank))
}

/// Names in brackets of any kind.
fn listed(cursor: &mut Cursor) -> Result<Vec<String>> {
    let closer = cursor.closer("[({").ok_or_else(|| cursor.expected("a list of generators"))?;
    cursor.bracketed(&[closer], generator_names)
}

/// Names with commas between them.
pub(super) fn generator_names(cursor: &mut Cursor) -> Result<Vec<String>> {
    let (start, mut names) = (cursor.at, Vec::new());
    while let Some(name) = cursor.name()? {
        names.push(name.into_owned());
        check_rank(names.len()).map_err(|error| cursor.source_text().locate(start, error))?;
        if !cursor.eat(",") {
            break;
        }
    }
    Ok(names)
}

fn rank(cursor: &mut Cursor) -> Result<Option<usize>> {
    let start = cursor.at;
    let rank = cursor.natural()?.map(|rank| rank.to_usize().unwrap_or(usize::MAX));
    check_rank(rank.unwrap_or(0)).map_err(|error| cursor.source_text().locate(start, error))?;
    Ok(rank)
}

/// Those of `FreeGroup`: a rank, names, or a rank and then its names or their stem.
fn arguments(cursor: &mut Cursor) -> Result<PrintedBasis> {
    let (start, rank) = (cursor.at, rank(cursor)?);
    if let Some(rank) = rank
        && !cursor.eat(",")
    {
        return Ok(PrintedBasis::Counted(rank));
    }
    // GAP has no strings in single quotes. It numbers from 1, and Sage from 0.
    let first = usize::from(cursor.peek() != Some('\''));
    let names = if cursor.peek() == Some('[') {
        cursor.bracketed(&["]"], strings)
    } else {
        strings(cursor)
    }?;
    Ok(PrintedBasis::Named(match (rank, &names[..]) {
        (None, _) => names,
        // Sage adds no numbers where there is a letter for each generator.
        (Some(rank), [letters]) if first == 0 && letters.chars().count() == rank => {
            letters.chars().map(String::from).collect()
        }
        (Some(rank), [stem]) => (first..first + rank).map(|k| format!("{stem}{k}")).collect(),
        (Some(rank), _) if rank == names.len() => names,
        (Some(rank), _) => {
            return Err(cursor.error(start, format!("{} names for rank {rank}", names.len())));
        }
    }))
}

/// The names in one string or more, each of which may hold several.
fn strings(cursor: &mut Cursor) -> Result<Vec<String>> {
    let mut names = Vec::new();
    loop {
        let string =
            string(cursor)?.ok_or_else(|| cursor.expected("a rank, or names in quotes"))?;
        names.extend(string.split([',', ' ']).filter(|name| !name.is_empty()).map(String::from));
        if !cursor.eat(",") {
            return Ok(names);
        }
    }
}

/// The string at the cursor, in double quotes or in Python's single ones.
pub(super) fn string(cursor: &mut Cursor) -> Result<Option<String>> {
    if cursor.peek() == Some('"') {
        return cursor.quoted().map(Some);
    }
    if !cursor.eat("'") {
        return Ok(None);
    }
    let text = cursor.take_while(|c| !matches!(c, '\'' | '\\' | '\n'));
    cursor.expect("'").map(|()| Some(text.to_owned()))
}
