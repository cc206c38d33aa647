//! Words listed under names, as maps are written: `a -> ab, b -> a`, in braces or not, and GAP's
//! `[ a, b ] -> [ a*b, a ]`.

use super::cursor::{ARROWS, Cursor};
use crate::{Result, Symbol};

/// One `name -> word`.
pub(crate) struct Image {
    pub(crate) name: String,
    /// Where the name is written.
    pub(crate) offset: usize,
    pub(crate) symbols: Vec<Symbol>,
}

/// Parses and builds the word at a cursor.
pub(crate) type ReadWord<'f> = &'f mut dyn FnMut(&mut Cursor) -> Result<Vec<Symbol>>;

/// Whether `name ->` comes next.
pub(crate) fn starts_bare(mut cursor: Cursor) -> bool {
    matches!(cursor.name(), Ok(Some(_))) && cursor.eat_any(ARROWS)
}

/// `name -> word`, and any more after commas. A line break may follow a comma.
pub(crate) fn bare(cursor: &mut Cursor, read_word: ReadWord) -> Result<Vec<Image>> {
    let mut images = Vec::new();
    loop {
        let mut image = named(cursor)?;
        if !cursor.eat_any(ARROWS) {
            return Err(cursor.expected("`->`"));
        }
        image.symbols = read_word(cursor)?;
        images.push(image);
        if !cursor.eat(",") {
            return Ok(images);
        }
        cursor.skip_lines();
    }
}

/// The map in braces or in GAP's two lists, if one comes next.
pub(crate) fn enclosed(cursor: &mut Cursor, read_word: ReadWord) -> Result<Option<Vec<Image>>> {
    match cursor.peek() {
        Some('{') => cursor.bracketed(&["}"], |cursor| bare(cursor, read_word)).map(Some),
        Some('[') if starts_two_lists(*cursor) => two_lists(cursor, read_word).map(Some),
        _ => Ok(None),
    }
}

/// Looks ahead without making an error, which would cost a pass over the text.
fn starts_two_lists(mut cursor: Cursor) -> bool {
    cursor.at += 1;
    cursor.take_while(|c| !matches!(c, '[' | ']' | '(' | '\0'));
    cursor.eat("]") && {
        cursor.skip_lines();
        cursor.eat_any(ARROWS)
    }
}

fn two_lists(cursor: &mut Cursor, read_word: ReadWord) -> Result<Vec<Image>> {
    let mut images = list(cursor, named)?;
    cursor.skip_lines();
    cursor.eat_any(ARROWS);
    cursor.skip_lines();
    let (start, words) = (cursor.at, list(cursor, read_word)?);
    if words.len() != images.len() {
        let cause = format!("there are {} generators but {} images", images.len(), words.len());
        return Err(cursor.error(start, cause));
    }
    images.iter_mut().zip(words).for_each(|(image, symbols)| image.symbols = symbols);
    Ok(images)
}

fn list<T>(cursor: &mut Cursor, mut item: impl FnMut(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
    if cursor.peek() != Some('[') {
        return Err(cursor.expected("`[`"));
    }
    cursor.bracketed(&["]"], |cursor| {
        let mut items = vec![item(cursor)?];
        while cursor.eat(",") {
            items.push(item(cursor)?);
        }
        Ok(items)
    })
}

fn named(cursor: &mut Cursor) -> Result<Image> {
    cursor.peek();
    let offset = cursor.at;
    let name = cursor.name()?.ok_or_else(|| cursor.expected("a generator"))?;
    Ok(Image { name: name.into_owned(), offset, symbols: Vec::new() })
}
