//! The ways to write a map by its images: `a -> ab, b -> a`, in braces or not, and all that GAP
//! prints.

use super::brackets::starts_two_lists;
use super::builder::Builder;
use super::cursor::{ARROWS, Cursor};
use super::lists::entries;
use crate::morphism::inverse::inverse_document;
use crate::morphism::substitution::Substitution;
use crate::{Document, Error, ErrorKind, Options, Result, Symbol};

/// One `name -> word`.
pub(crate) struct Assignment {
    pub(crate) name: String,
    /// Where the name is written.
    pub(crate) offset: usize,
    pub(crate) symbols: Vec<Symbol>,
}

/// A map as the text gives it.
pub(crate) enum WrittenMap {
    Assignments(Vec<Assignment>),
    /// g -> w^-1 g w, which is GAP's side.
    Conjugation(Symbol),
    Identity,
}

/// Whether `name ->` comes next.
pub(crate) fn starts_bare(mut cursor: Cursor) -> bool {
    matches!(cursor.name(), Ok(Some(_))) && cursor.eat_any(ARROWS)
}

/// Whether the brace or quote at the cursor opens `name ->`.
pub(crate) fn opens_bare(mut cursor: Cursor) -> bool {
    cursor.at += 1;
    cursor.skip_lines();
    starts_bare(cursor)
}

/// The left side of GAP's two lists.
enum Sources {
    Names(Vec<Assignment>),
    /// The k-th word is the k-th generator's image.
    Words(Document),
}

/// Parsing maps. A method that gives `None` has found none, and has not moved the cursor on.
impl Builder<'_> {
    /// `name -> word`, and any more after commas. A line break may follow a comma.
    pub(crate) fn bare(&mut self, cursor: &mut Cursor) -> Result<Vec<Assignment>> {
        let mut assignments = Vec::new();
        loop {
            let mut assignment = named(cursor)?;
            if !cursor.eat_any(ARROWS) {
                return Err(cursor.expected("`->`"));
            }
            assignment.symbols = self.word(cursor)?;
            assignments.push(assignment);
            if !cursor.eat(",") {
                return Ok(assignments);
            }
            cursor.skip_lines();
        }
    }

    /// GAP's `^w`, which runs to the end of the word.
    pub(crate) fn caret(&mut self, cursor: &mut Cursor) -> Result<Option<WrittenMap>> {
        cursor.eat("^").then(|| self.conjugation(cursor)).transpose()
    }

    /// A map whose end is marked: one in braces or quotes, two lists, or a call of GAP's.
    pub(crate) fn enclosed(&mut self, cursor: &mut Cursor) -> Result<Option<WrittenMap>> {
        let assignments = match cursor.peek() {
            Some('{') => cursor.bracketed(&["}"], |cursor| self.bare(cursor))?,
            Some('\'') if opens_bare(*cursor) => cursor.in_quotes(|cursor| self.bare(cursor))?,
            Some('[') if starts_two_lists(*cursor) => self.two_lists(cursor, ARROWS)?,
            Some('C' | 'F' | 'G' | 'I') => return self.call(cursor),
            _ => return Ok(None),
        };
        Ok(Some(WrittenMap::Assignments(assignments)))
    }

    fn call(&mut self, cursor: &mut Cursor) -> Result<Option<WrittenMap>> {
        let mut ahead = *cursor;
        let Some(name) = self.scope.call(&mut ahead) else { return Ok(None) };
        let rest: fn(&mut Self, &mut Cursor) -> Result<WrittenMap> =
            match name.strip_suffix("NC").unwrap_or(name) {
                "IdentityMapping" => |_, _| Ok(WrittenMap::Identity),
                "InnerAutomorphism" | "ConjugatorAutomorphism" => |parser, cursor| {
                    cursor.expect(",")?;
                    parser.conjugation(cursor)
                },
                // GAP prints an inverse as the second until it knows more about it.
                "GroupHomomorphismByImages" | "GroupGeneralMappingByImages" => Self::by_images,
                "FreeGroupAutomorphism" => {
                    *cursor = ahead;
                    return cursor.bracketed(&[")"], |cursor| self.quoted(cursor)).map(Some);
                }
                _ => return Ok(None),
            };
        *cursor = ahead;
        cursor.bracketed(&[")"], |cursor| {
            self.domain(cursor)?;
            rest(self, cursor).map(Some)
        })
    }

    /// The arguments of train_track's `FreeGroupAutomorphism`: the images in quotes, and perhaps a group.
    fn quoted(&mut self, cursor: &mut Cursor) -> Result<WrittenMap> {
        let assignments = match cursor.peek() {
            Some('\'') => cursor.in_quotes(|cursor| self.bare(cursor))?,
            Some('"') => cursor.bracketed(&["\""], |cursor| self.bare(cursor))?,
            _ => return Err(cursor.expected("images in quotes")),
        };
        cursor.eat(",").then(|| self.domain(cursor)).transpose()?;
        Ok(WrittenMap::Assignments(assignments))
    }

    fn conjugation(&mut self, cursor: &mut Cursor) -> Result<WrittenMap> {
        let factors = self.word(cursor)?;
        self.grammar.single(&factors).map(WrittenMap::Conjugation)
    }

    /// What follows the domain: the range, which GAP lets one leave out, and the two lists.
    fn by_images(&mut self, cursor: &mut Cursor) -> Result<WrittenMap> {
        cursor.expect(",")?;
        if cursor.peek() != Some('[') && !cursor.rest().starts_with(ALL_GENERATORS) {
            self.domain(cursor)?;
            cursor.expect(",")?;
        }
        self.two_lists(cursor, &[","]).map(WrittenMap::Assignments)
    }

    /// A group as GAP names or prints it. Its generators must be words here.
    fn domain(&mut self, cursor: &mut Cursor) -> Result<()> {
        let mut generators = |cursor: &mut Cursor| entries(cursor, |c| self.word(c));
        if cursor.peek() == Some('<') {
            return cursor.bracketed(&[">"], |cursor| {
                cursor.take_while(|c| c.is_ascii_alphanumeric() || c.is_whitespace());
                (cursor.peek() == Some('[')).then(|| generators(cursor)).transpose().map(drop)
            });
        }
        let name = cursor.name()?.ok_or_else(|| cursor.expected("a group"))?;
        if name == "Group" && cursor.peek() == Some('(') {
            let mut ahead = *cursor;
            ahead.at += 1;
            ahead.skip_lines();
            match ahead.peek() {
                Some('[') => cursor.bracketed(&[")"], generators)?,
                _ => generators(cursor)?,
            };
        }
        Ok(())
    }

    fn two_lists(&mut self, cursor: &mut Cursor, between: &[&str]) -> Result<Vec<Assignment>> {
        cursor.peek();
        let (offset, sources) = (cursor.at, self.sources(cursor)?);
        cursor.skip_lines();
        if !cursor.eat_any(between) {
            return Err(cursor.expected(&format!("`{}` and the list of images", between[0])));
        }
        cursor.skip_lines();
        let (start, words) = (cursor.at, entries(cursor, |cursor| self.word(cursor))?);
        let count = match &sources {
            Sources::Names(names) => names.len(),
            Sources::Words(_) => self.scope.group.rank(),
        };
        if words.len() != count {
            let cause = format!("there are {count} generators but {} images", words.len());
            return Err(cursor.error(start, cause));
        }
        match sources {
            Sources::Names(names) => {
                let assign = |(name, symbols)| Assignment { symbols, ..name };
                Ok(names.into_iter().zip(words).map(assign).collect())
            }
            Sources::Words(basis) => {
                let images = self.through_inverse(&basis, &words, cursor);
                let images = images.map_err(|error| cursor.source_text().locate(offset, error))?;
                Ok(self.each_generator(offset, |g| vec![images[g]]))
            }
        }
    }

    fn sources(&mut self, cursor: &mut Cursor) -> Result<Sources> {
        let start = cursor.at;
        if cursor.eat(ALL_GENERATORS) {
            entries(cursor, |cursor| self.domain(cursor))?;
            return Ok(Sources::Names(self.each_generator(start, |_| Vec::new())));
        }
        let mut ahead = *cursor;
        ahead.eat("[");
        loop {
            ahead.skip_lines();
            if !ahead.name()?.is_some_and(|name| self.scope.takes_name(&name)) {
                break;
            }
            ahead.skip_lines();
            match ahead.peek() {
                Some(',') => ahead.at += 1,
                Some(']') => return entries(cursor, named).map(Sources::Names),
                _ => break,
            }
        }
        let mut apart = Builder::new(self.scope);
        let words = entries(cursor, |cursor| apart.word(cursor))?;
        if words.len() != self.scope.group.rank() {
            let (count, rank) = (words.len(), self.scope.group.rank());
            let cause = format!("the left list must be generators or {rank} words, not {count}");
            return Err(cursor.error(start, cause));
        }
        Document::unnamed(self.scope.group, apart.grammar, words).map(Sources::Words)
    }

    /// The generators' images under the map that sends the words of `basis` to `targets`.
    fn through_inverse(
        &mut self,
        basis: &Document,
        targets: &[Vec<Symbol>],
        cursor: &Cursor,
    ) -> Result<Vec<Symbol>> {
        let limits =
            Options { interrupted: cursor.source_text().options.interrupted, ..Options::default() };
        let inverse = inverse_document(basis, &limits).map_err(|error| match error.kind() {
            ErrorKind::Invalid => Error::invalid(
                "the left list is not the generators' images, in order, under an automorphism",
            ),
            _ => error.at("the left list has to be inverted"),
        })?;
        let grammar = &mut self.grammar;
        let mut images =
            targets.iter().map(|word| grammar.single(word)).collect::<Result<Vec<_>>>()?;
        Substitution::of_document(inverse)?.spell(grammar, &mut images).map(|()| images)
    }

    fn each_generator(
        &self,
        offset: usize,
        image: impl Fn(usize) -> Vec<Symbol>,
    ) -> Vec<Assignment> {
        let names = self.scope.group.names().iter().cloned().enumerate();
        names.map(|(g, name)| Assignment { name, offset, symbols: image(g) }).collect()
    }
}

const ALL_GENERATORS: &str = "GeneratorsOfGroup";

fn named(cursor: &mut Cursor) -> Result<Assignment> {
    cursor.peek();
    let offset = cursor.at;
    let name = cursor.name()?.ok_or_else(|| cursor.expected("a generator"))?;
    Ok(Assignment { name: name.into_owned(), offset, symbols: Vec::new() })
}
