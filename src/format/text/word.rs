//! The syntax of a word.

use super::brackets::{self, Place};
use super::cursor::{BARS, Cursor, LONG_BAR, TIMES};
use super::exponent::Raised;
use super::lists::numbered_letters;
use super::scope::{Meaning, Scope};
use super::straight::{self, StraightLines};
use crate::quote::{abridged, starts_name};
use crate::{Result, Symbol};
use num_bigint::{BigUint, Sign};
use num_traits::One;

/// Names that mean something elsewhere, and that the generators of a large group can spell.
const FUNCTIONS: [&str; 13] = [
    "tv", "ltv", "pc", "inv", "sym", "inner", "comm", "Inverse", "Group", "Subgroup", "Product",
    "Id", "One",
];

/// From this many factors on, a product is read by [syllables](Step::Syllables), whose equal powers
/// share a rule. That saves time and room, but would cost a short product more than it saves.
const LONG_PRODUCT: usize = 64;

/// An operation on a stack of symbols.
pub(super) enum Step {
    Letter(Symbol),
    /// Pushes several. With n generators, the symbol k n + g is the generator g to the power k + 1.
    Syllables(Vec<Symbol>),
    /// Pushes the definition `number`, which is named at `offset`.
    Rule {
        number: usize,
        offset: usize,
    },
    /// Replaces this many symbols by their product.
    Product(usize),
    Invert,
    Power(BigUint),
    /// Replaces u and v by v^-1 u v, or on the left by v u v^-1.
    Conjugate {
        left: bool,
    },
    /// Replaces u and v by u^-1 v^-1 u v, or on the left by u v u^-1 v^-1.
    Commutator {
        left: bool,
    },
    /// Pushes the only result.
    Lines(Box<StraightLines>),
    Slice(Box<LetterRange>),
}

/// Letters `first` to `last`, as written at `offset`.
pub(super) struct LetterRange {
    pub(super) first: BigUint,
    pub(super) last: Option<BigUint>,
    pub(super) offset: usize,
}

/// Parses by recursive descent, which the limit on brackets keeps shallow.
///
/// Its methods return how many symbols their steps leave on the stack.
pub(super) struct WordParser<'a> {
    pub(super) scope: &'a Scope<'a>,
    pub(super) steps: &'a mut Vec<Step>,
}

impl WordParser<'_> {
    pub(super) fn product(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let mut count =
            if starts_numbered(cursor)? { self.numbered(cursor)? } else { self.factor(cursor)? };
        loop {
            match cursor.peek() {
                Some(c) if starts_factor(c) => {}
                Some('/') => {
                    count += self.divisor(cursor)?;
                    continue;
                }
                Some('\n') | None => return Ok(count),
                // Magma breaks long products after a star.
                Some('*') if cursor.eat("*") => cursor.skip_lines(),
                Some(_) if cursor.eat_any(TIMES) || { *cursor }.eat_any(BARS) => {}
                Some('-' | '−') if !cursor.rest().starts_with("->") => {
                    return Err(cursor.error(cursor.at, "an exponent needs `^`, as in a^-1"));
                }
                Some(_) => return Ok(count),
            }
            if count >= LONG_PRODUCT {
                count += self.syllables(cursor)?;
            }
            count += self.factor(cursor)?;
        }
    }

    /// Takes generators with small exponents, each of which a blank or a star and then a name follow.
    /// Nothing else can belong to such a factor, and a long word is nearly all of them.
    #[inline(never)]
    fn syllables(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let mut symbols = Vec::new();
        cursor.peek();
        while let Some((symbol, length)) = self.scope.syllable(cursor.rest()) {
            symbols.push(symbol);
            cursor.at += length;
            cursor.check_interruption()?;
        }
        let count = symbols.len();
        self.steps.extend((count > 0).then_some(Step::Syllables(symbols)));
        Ok(count)
    }

    /// A bracket of signed generator numbers, with its exponents.
    #[inline(never)]
    fn numbered(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let letters = numbered_letters(cursor, self.scope.group.rank())?;
        let count = letters.len();
        self.steps.extend([Step::Syllables(letters), Step::Product(count)]);
        self.raised(1, cursor)
    }

    /// `/v`, which inverts one factor.
    #[inline(never)]
    fn divisor(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let start = cursor.at;
        cursor.eat("/");
        cursor.skip_lines();
        let count = self.factor(cursor)?;
        if count > 1 || cursor.peek().is_some_and(starts_factor) || { *cursor }.eat_any(BARS) {
            let cause = "where this divisor ends is ambiguous: write u/(v w), or u/v*w";
            return Err(cursor.error(start, cause));
        }
        self.steps.extend((count == 1).then_some(Step::Invert));
        Ok(count)
    }

    /// A product as one symbol.
    fn operand(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let count = self.product(cursor)?;
        self.steps.extend((count != 1).then_some(Step::Product(count)));
        Ok(1)
    }

    /// An atom with its exponents and ranges. In `ab^2`, the exponent is the last letter's.
    fn factor(&mut self, cursor: &mut Cursor) -> Result<usize> {
        cursor.check_interruption()?;
        let count = self.atom(cursor)?;
        self.raised(count, cursor)
    }

    /// The exponents and ranges of an atom that left `count` symbols.
    #[inline]
    fn raised(&mut self, mut count: usize, cursor: &mut Cursor) -> Result<usize> {
        loop {
            let (exponent, start) = (cursor.exponent()?, cursor.at);
            if exponent.is_none() && !starts_range(*cursor) {
                return Ok(count);
            }
            if count == 0 {
                self.steps.push(Step::Product(0));
                count = 1;
            }
            match exponent {
                Some(Raised::Number(number)) => {
                    let (sign, times) = number.into_parts();
                    self.steps.extend((sign == Sign::Minus).then_some(Step::Invert));
                    self.steps.extend((!times.is_one()).then_some(Step::Power(times)));
                    cursor.refuse_second_exponent()?;
                }
                Some(Raised::Other) => self.conjugator(cursor)?,
                None if count > 1 => {
                    let cause = "a range after several letters is ambiguous: write (ab)[I:J]";
                    return Err(cursor.error(start, cause));
                }
                None => self.range(cursor)?,
            }
        }
    }

    fn conjugator(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (next, start) = (cursor.peek(), cursor.at);
        let count = match next {
            Some('{') => cursor.bracketed(&["}"], |cursor| self.operand(cursor))?,
            Some(c) if starts_name(c) || matches!(c, '(' | '[' | '"') => self.atom(cursor)?,
            _ => return Err(cursor.expected("an exponent")),
        };
        if count > 1 || starts_range(*cursor) {
            return Err(cursor.error(start, "where this exponent ends is ambiguous: add brackets"));
        }
        let left = cursor.source_text().options.left_conjugation;
        self.steps.extend((count == 1).then_some(Step::Conjugate { left }));
        cursor.refuse_second_exponent()
    }

    fn range(&mut self, cursor: &mut Cursor) -> Result<()> {
        let offset = cursor.at;
        let range = cursor.bracketed(&["]"], |cursor| {
            let first = cursor.natural()?.unwrap_or_else(One::one);
            cursor.expect(":")?;
            Ok(LetterRange { first, last: cursor.natural()?, offset })
        })?;
        self.steps.push(Step::Slice(Box::new(range)));
        Ok(())
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let (next, start) = (cursor.peek(), cursor.at);
        match next {
            Some(c) if starts_name(c) => self.named(cursor),
            Some('(') => cursor.bracketed(&[")"], |cursor| {
                self.operand(cursor)?;
                if cursor.peek() == Some(',') {
                    self.second_of_commutator(cursor, false)
                } else {
                    Ok(1)
                }
            }),
            Some('[') => {
                let left = cursor.source_text().options.left_conjugation;
                cursor.bracketed(&["]"], |cursor| self.commutator(cursor, left))
            }
            Some('"') => self.quoted(cursor),
            Some('\'') => cursor.in_quotes(|cursor| match cursor.peek() {
                Some('\'') => Ok(0),
                _ => self.operand(cursor),
            }),
            Some('0'..='9') => match cursor.take_while(|c| c.is_ascii_digit()) {
                "1" => Ok(0),
                digits => {
                    let digits = abridged(digits);
                    Err(cursor.error(start, format!("{digits} is not a word; is a `^` missing?")))
                }
            },
            Some('<') if cursor.eat("<identity") => {
                cursor.eat("...");
                cursor.expect(">").map(|()| 0)
            }
            Some('<') if cursor.rest().starts_with("<straight line program") => {
                Err(cursor.error(start, "this does not show the program's lines: use GAP's Print"))
            }
            _ => {
                let name = cursor.barred()?.ok_or_else(|| cursor.expected("a word"))?;
                let plain = || self.scope.meaning(&name.replace(['_', '{', '}'], ""));
                let meaning = self.scope.meaning(&name).or_else(plain);
                let count =
                    self.push([meaning.ok_or_else(|| cursor.error(start, LONG_BAR))?], start);
                self.steps.push(Step::Invert);
                Ok(count)
            }
        }
    }

    /// A generator in double quotes, or failing that a string of letters, as JSON gives one.
    #[inline(never)]
    fn quoted(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let (start, name) = (cursor.at, cursor.quoted()?);
        if let Some(g) = self.scope.group.generator(&name) {
            return Ok(self.push([Meaning::Letter(Symbol::new(g))], start));
        }
        let letters = self.scope.spelled(&name).or(self.scope.foreign(&name, cursor)?);
        let is_letter = |meaning: &Meaning| matches!(meaning, Meaning::Letter(_));
        let is_rule = matches!(self.scope.meaning(&name), Some(Meaning::Rule(_)));
        let letters = letters.filter(|letters| !is_rule && letters.iter().all(is_letter));
        let letters = letters.ok_or_else(|| cursor.error(start, self.scope.unknown(&name)))?;
        let count = self.push(letters, start);
        self.steps.push(Step::Product(count));
        Ok(1)
    }

    fn commutator(&mut self, cursor: &mut Cursor, left: bool) -> Result<usize> {
        self.operand(cursor)?;
        self.second_of_commutator(cursor, left)
    }

    fn second_of_commutator(&mut self, cursor: &mut Cursor, left: bool) -> Result<usize> {
        cursor.expect(",")?;
        self.operand(cursor)?;
        if cursor.peek() == Some(',') {
            let cause =
                "a commutator has two entries: nest it, or put each word of a list on a line";
            return Err(cursor.error(cursor.at, cause));
        }
        self.steps.push(Step::Commutator { left });
        Ok(1)
    }

    fn named(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let start = cursor.at;
        let name = cursor.bare_name().expect("the caller saw a name's first letter");
        if let Some(g) = self.dotted(name, start, cursor)? {
            return Ok(self.push([Meaning::Letter(Symbol::new(g))], start));
        }
        if let Some(meaning) = self.scope.meaning(name) {
            return Ok(self.push([meaning], start));
        }
        if name.len() >= LONG_PRODUCT
            && let Some(letters) = self.scope.letters_of(name)
        {
            self.steps.push(Step::Syllables(letters));
            return Ok(name.len());
        }
        let (called, letters) = (cursor.peek() == Some('('), self.scope.spelled(name));
        match (name, letters) {
            ("Comm", _) if called => {
                cursor.bracketed(&[")"], |cursor| self.commutator(cursor, false))
            }
            _ if called && straight::NAMES.contains(&name) => self.lines(start, cursor),
            (_, Some(_))
                if matches!(name, "id" | "identity") || called && FUNCTIONS.contains(&name) =>
            {
                let cause = format!(
                    "{name} is also a product of generators: put blanks between them; the identity \
                     is 1, and an inverse u^-1"
                );
                Err(cursor.error(start, cause))
            }
            ("Id" | "One", None) if called => cursor.bracketed(&[")"], |cursor| {
                cursor.bare_name().map(|_| 0).ok_or_else(|| cursor.expected("the group's name"))
            }),
            (_, Some(_)) if self.scope.group.sage_vertex(name).is_some() => {
                let vertex = &name[1..];
                let cause =
                    format!("{name} is ambiguous: write v {vertex}, or {vertex} for Sage's {name}");
                Err(cursor.error(start, cause))
            }
            (_, Some(letters)) => Ok(self.push(letters, start)),
            (_, None) => match self.scope.foreign(name, cursor)? {
                Some(letters) => Ok(self.push(letters, start)),
                None => Err(cursor.error(start, self.scope.unknown(name))),
            },
        }
    }

    /// The arguments of a `StraightLineProgram` that began at `start`.
    #[inline(never)]
    fn lines(&mut self, start: usize, cursor: &mut Cursor) -> Result<usize> {
        let lines = StraightLines::parse(cursor, self.scope.group.rank())?;
        if lines.results != 1 {
            let cause = format!("one word is wanted here, but this has {} results", lines.results);
            return Err(cursor.error(start, cause));
        }
        self.steps.push(Step::Lines(Box::new(lines)));
        Ok(1)
    }

    /// The generator that `name` and a `.N` at the cursor stand for, as in GAP's `f.2`.
    ///
    /// Only `.1` has another reading: a product with the empty word.
    fn dotted(&self, name: &str, start: usize, cursor: &mut Cursor) -> Result<Option<usize>> {
        let mut ahead = *cursor;
        let Some(digits) = ahead.dotted_number() else { return Ok(None) };
        let whole = ahead.since(start);
        let exact = self.scope.group.generator(whole);
        let is_word = self.scope.meaning(name).is_some() || self.scope.spelled(name).is_some();
        if exact.is_none() && is_word {
            let names_a_group = matches!(name, "f" | "F" | "g" | "G" | "h" | "H");
            if !names_a_group {
                return Ok(None);
            }
            if digits == "1" && !is_indexed_nearby(name, start, ahead) {
                let cause = format!(
                    "{whole} is ambiguous, since {name} is a word here: write the generator's name"
                );
                return Err(cursor.error(start, cause));
            }
        }
        *cursor = ahead;
        let rank = self.scope.group.rank();
        let cause = || format!("{} is not one of the {rank} generators", abridged(whole));
        exact.or(self.scope.position(digits)).map(Some).ok_or_else(|| cursor.error(start, cause()))
    }

    fn push(&mut self, meanings: impl IntoIterator<Item = Meaning>, offset: usize) -> usize {
        let before = self.steps.len();
        self.steps.extend(meanings.into_iter().map(|meaning| match meaning {
            Meaning::Letter(letter) => Step::Letter(letter),
            Meaning::Rule(number) => Step::Rule { number, offset },
        }));
        self.steps.len() - before
    }
}

/// Whether the text near `offset` has `name.2` or the like, which shows that `name` is a group.
fn is_indexed_nearby(name: &str, offset: usize, cursor: Cursor) -> bool {
    const REACH: usize = 400;
    let text = cursor.source_text().text.as_bytes();
    let near = &text[offset.saturating_sub(REACH)..text.len().min(offset + REACH)];
    near.windows(3).any(|three| matches!(three, [c, b'.', b'2'..=b'9'] if [*c] == name.as_bytes()))
}

#[inline]
fn starts_factor(c: char) -> bool {
    starts_name(c) || matches!(c, '0'..='9' | '(' | '[' | '"' | '<')
}

/// Whether a list of generator numbers comes next.
#[inline]
fn starts_numbered(cursor: &mut Cursor) -> Result<bool> {
    Ok(matches!(cursor.peek(), Some('[' | '('))
        && brackets::meaning(*cursor, Place::Word)? == brackets::Meaning::Numbers)
}

/// Whether `[I:` comes next, and not a commutator.
#[inline]
fn starts_range(mut cursor: Cursor) -> bool {
    cursor.eat("[") && {
        cursor.peek();
        cursor.take_while(|c| c.is_ascii_digit());
        cursor.eat(":")
    }
}
