//! A place in a source text, and the tokens that documents and programs share.

use super::source_text::{BARRIER, SourceText, has_keyword, is_space};
use crate::format::decimal;
use crate::limits::MAX_NESTING;
use crate::quote::{continues_name, is_printable, starts_name};
use crate::{Error, Result};
use num_bigint::BigUint;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::borrow::Cow;

pub(crate) const ARROWS: &[&str] = &[
    "->",
    "↦",
    "→",
    "|->",
    "⟼",
    "|-->",
    "-->",
    "⟶",
    "\\mapsto",
    "\\longmapsto",
    "\\to",
    "\\rightarrow",
];
/// TeX's marks for the inverse of one generator.
pub(crate) const BARS: &[&str] = &["\\bar", "\\overline"];
/// The refusal of a bar over anything else. Over a braid it may be the closure, or the mirror image.
pub(crate) const LONG_BAR: &str = "a bar stands over one generator: write (u v)^-1, or u^-1 v^-1";
pub(crate) const MINUS: [char; 3] = ['-', '−', '–'];

pub(crate) fn starts_number(c: char) -> bool {
    c.is_ascii_digit() || c == '+' || MINUS.contains(&c)
}

/// What may stand between two factors. `**` is a power, and is tried first.
pub(crate) const TIMES: &[&str] = &["*", ".", "·", "⋅", "∙", "∗", "\\cdot"];

/// The commands of TeX that change only how a formula looks.
const TEX_BLANKS: &str = r"\, \; \: \! \( \) \[ \] \left \right \big \bigl \bigr \Big \Bigl \Bigr";

/// The command at the start of `text`. It takes in all the letters after it: `\cdots` is no `\cdot`.
fn tex_command(text: &str) -> &str {
    let letters = text[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    text.get(..=letters.max(1)).unwrap_or(text)
}

/// Copy it to look ahead, and assign the copy back to accept what it read.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    source_text: &'a SourceText,
    /// The offset in the source text's text.
    pub(crate) at: usize,
    /// The number of open brackets. Within one, a line break is a blank.
    depth: usize,
    /// Whether it is in Python's quotes, where a prime ends the quotation and is no part of a name.
    in_quotes: bool,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(source_text: &'a SourceText, at: usize) -> Self {
        Self { source_text, at, depth: 0, in_quotes: false }
    }

    pub(crate) fn source_text(&self) -> &'a SourceText {
        self.source_text
    }

    /// Refuses to go on once the caller has interrupted, which is asked every so many bytes.
    #[inline]
    pub(crate) fn check_interruption(&self) -> Result<()> {
        const PERIOD: usize = 1 << 16;
        if let Some(interrupted) = self.source_text.options.interrupted
            && self.at.abs_diff(self.source_text.watched.get()) >= PERIOD
        {
            if interrupted() {
                return Err(Error::interrupted());
            }
            self.source_text.watched.set(self.at);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        &self.source_text.text[self.at..]
    }

    /// The text from `start` up to the cursor.
    pub(crate) fn since(&self, start: usize) -> &'a str {
        &self.source_text.text[start..self.at]
    }

    /// The rest of the line, without blanks at its ends.
    pub(crate) fn take_line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n' && c != BARRIER).trim_matches(is_space)
    }

    #[inline]
    pub(crate) fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Skips blanks, and returns the character after them without taking it.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Option<char> {
        match self.source_text.text.as_bytes().get(self.at) {
            Some(&byte) if byte.is_ascii_graphic() && !matches!(byte, b'\\' | b'$') => {
                Some(byte.into())
            }
            Some(b'\n') if self.depth == 0 => Some('\n'),
            _ => self.peek_past_blanks(),
        }
    }

    fn peek_past_blanks(&mut self) -> Option<char> {
        loop {
            match self.rest().chars().next()? {
                c if is_space(c) || (c == '\n' && self.depth > 0) => self.at += c.len_utf8(),
                // Magma's `$.1` and `$![1]` name the group. Any other dollar is TeX's.
                '$' if !self.rest()[1..].starts_with(['.', '!']) => self.at += 1,
                '\\' => match tex_command(self.rest()) {
                    blank if blank == "\\ " || TEX_BLANKS.split(' ').any(|b| b == blank) => {
                        self.at += blank.len();
                    }
                    _ => return Some('\\'),
                },
                c => return Some(c),
            }
        }
    }

    /// Skips blanks and line breaks, where the statement is known to go on.
    #[inline]
    pub(crate) fn skip_lines(&mut self) {
        while self.peek() == Some('\n') {
            self.at += 1;
        }
    }

    /// Moves to the start of the next statement. False if there is none.
    pub(crate) fn next_statement(&mut self) -> bool {
        self.take_while(|c| c == '\n' || c == BARRIER || is_space(c));
        !self.rest().is_empty()
    }

    /// Requires the end of the line. GAP's and Magma's semicolons may come first.
    pub(crate) fn end_statement(&mut self) -> Result<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Takes any semicolons, and tells whether the line ends there.
    pub(crate) fn at_end(&mut self) -> bool {
        while self.eat(";") {}
        matches!(self.peek(), None | Some('\n' | BARRIER))
    }

    /// Refuses a line of a pasted session: it is the question, and only the answer is wanted.
    pub(crate) fn refuse_prompt(&self) -> Result<()> {
        if ["gap>", "brk>", ">>>"].iter().any(|prompt| self.rest().starts_with(prompt)) {
            let cause = "this line starts with a prompt: paste only what the system printed";
            return Err(self.error(self.at, cause));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn eat(&mut self, token: &str) -> bool {
        self.peek();
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    #[inline]
    pub(crate) fn eat_any(&mut self, tokens: &[&str]) -> bool {
        let Some(next) = self.peek() else { return false };
        if next == '\\' {
            let command = tex_command(self.rest());
            return tokens.contains(&command) && self.eat(command);
        }
        tokens.iter().any(|token| token.starts_with(next) && self.eat(token))
    }

    pub(crate) fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Takes `keyword` if the statement starts with it.
    pub(crate) fn keyword(&mut self, keyword: &str) -> bool {
        self.rest().starts_with(keyword)
            && has_keyword(self.rest().as_bytes(), keyword)
            && self.eat(keyword)
    }

    /// The bracket that would close the next character, if that is one of these `openers`.
    pub(crate) fn closer(&mut self, openers: &str) -> Option<&'static str> {
        let at = "[({<".find(self.peek().filter(|&next| openers.contains(next))?)?;
        Some(&"])}>"[at..=at])
    }

    /// Parses `inside` between the opening bracket at the cursor and one of `closers`.
    pub(crate) fn bracketed<T>(
        &mut self,
        closers: &[&str],
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let opened = self.open()?;
        let value = inside(self)?;
        self.close(opened, closers).map(|()| value)
    }

    /// Passes an opening bracket, and returns it with its place.
    fn open(&mut self) -> Result<(char, usize)> {
        let opener = self.peek().expect("the caller saw the bracket");
        let start = self.at;
        if self.depth >= MAX_NESTING {
            let cause = format!("brackets nest deeper than the limit of {MAX_NESTING}");
            return Err(self.source_text.locate(start, Error::limit(cause)));
        }
        self.at += opener.len_utf8();
        self.depth += 1;
        Ok((opener, start))
    }

    fn close(&mut self, (opener, start): (char, usize), closers: &[&str]) -> Result<()> {
        if !self.eat_any(closers) {
            let next = self.peek();
            let ran_on = self.since(start).contains('\n') && matches!(next, Some('=' | ':'));
            return Err(if ran_on || matches!(next, None | Some(BARRIER)) {
                self.error(start, format!("this `{opener}` is never closed"))
            } else {
                self.expected(&format!("`{}`", closers[0]))
            });
        }
        self.depth -= 1;
        Ok(())
    }

    /// Parses `inside` between the single quote at the cursor and the next.
    pub(crate) fn in_quotes<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.in_quotes, true);
        let value = self.bracketed(&["'"], inside);
        self.in_quotes = outer;
        value
    }

    /// A name without quotes.
    #[inline]
    pub(crate) fn bare_name(&mut self) -> Option<&'a str> {
        let primes = !self.in_quotes;
        let continues = |c| continues_name(c) && (primes || c != '\'');
        self.peek().filter(|&c| starts_name(c))?;
        // A name such as abAB may be millions of letters long, and is looked at several times.
        let is_letters = |block: &&[u8; 32]| {
            block[1].is_ascii_alphabetic()
                && block.iter().fold(true, |all, b| all & b.is_ascii_alphabetic())
        };
        let (start, blocks) = (self.at, self.rest().as_bytes().as_chunks().0);
        self.at += 32 * blocks.iter().take_while(is_letters).count();
        self.take_while(continues);
        Some(self.since(start))
    }

    /// The name under TeX's `\bar` or `\overline`, with any subscript after it.
    pub(crate) fn barred(&mut self) -> Result<Option<String>> {
        if !self.eat_any(BARS) {
            return Ok(None);
        }
        let under = match self.peek() {
            Some('{') => self.bracketed(&["}"], |cursor| {
                let mut depth = 0;
                Ok(cursor.take_while(|c| {
                    depth += i32::from(c == '{') - i32::from(c == '}');
                    depth >= 0 && c != '\n'
                }))
            })?,
            Some('\\') => {
                Some(tex_command(self.rest())).filter(|&name| self.eat(name)).unwrap_or("")
            }
            _ => self.take_while(continues_name),
        };
        let start = self.at;
        if self.rest().starts_with("_{") {
            self.take_while(|c| c != '}' && c != '\n');
            self.expect("}")?;
        } else if self.rest().starts_with('_') {
            self.take_while(|c| c == '_' || c.is_ascii_digit());
        }
        Ok(Some([under.trim(), self.since(start)].concat()))
    }

    /// The digits of a `.N` right at the cursor, as in GAP's `f.1`.
    #[inline]
    pub(crate) fn dotted_number(&mut self) -> Option<&'a str> {
        let digit_follows =
            self.rest().strip_prefix('.')?.starts_with(|c: char| c.is_ascii_digit());
        digit_follows.then(|| {
            self.at += 1;
            self.take_while(|c| c.is_ascii_digit())
        })
    }

    /// A name where no product can stand: bare, with a dotted number, or quoted.
    pub(crate) fn name(&mut self) -> Result<Option<Cow<'a, str>>> {
        if self.peek() == Some('"') {
            return self.quoted().map(|name| Some(name.into()));
        }
        let start = self.at;
        Ok(self.bare_name().map(|_| {
            self.dotted_number();
            self.since(start).into()
        }))
    }

    /// The name in `name =` or `name :=`, if the statement starts so.
    #[inline]
    pub(crate) fn definition_head(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let name = ahead.bare_name().filter(|_| ahead.eat("=") || ahead.eat(":="))?;
        *self = ahead;
        Some(name)
    }

    /// The JSON string at the cursor.
    pub(crate) fn quoted(&mut self) -> Result<String> {
        let mut json = serde_json::Deserializer::from_str(self.rest());
        let parsed = <&RawValue>::deserialize(&mut json)
            .and_then(|raw| Ok((raw.get().len(), serde_json::from_str(raw.get())?)));
        let Ok((length, string)) = parsed else {
            return Err(self.error(self.at, "this quotation is not closed, or has a bad escape"));
        };
        self.at += length;
        Ok(string)
    }

    /// The text of the `label` statement whose keyword was just taken.
    pub(crate) fn label(&mut self) -> Result<String> {
        self.take_while(is_space);
        if self.rest().starts_with('"') {
            self.quoted()
        } else {
            Ok(self.take_line().replace(|c| c != '\t' && is_space(c), " "))
        }
    }

    /// A number without a sign.
    pub(crate) fn natural(&mut self) -> Result<Option<BigUint>> {
        self.peek();
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Ok(None);
        }
        if self.dotted_number().is_some() {
            return Err(self.error(start, "only whole numbers are allowed, in plain digits"));
        }
        decimal::parse(digits).map(Some).map_err(|error| self.source_text.locate(start, error))
    }

    /// A number of things, which saturates. A message calls it `what`.
    pub(crate) fn count(&mut self, what: &str) -> Result<usize> {
        Ok(self.natural()?.ok_or_else(|| self.expected(what))?.try_into().unwrap_or(usize::MAX))
    }

    #[cold]
    pub(crate) fn error(&self, offset: usize, cause: impl Into<String>) -> Error {
        self.source_text.locate(offset, Error::invalid(cause))
    }

    /// The error for finding the next token in the place of `wanted`.
    #[cold]
    pub(crate) fn expected(&mut self, wanted: &str) -> Error {
        let found = match self.peek() {
            None | Some('\n' | BARRIER) => "the end of the line".to_owned(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) if is_printable(c) => format!("`{c}` (U+{:04X})", u32::from(c)),
            Some(c) => format!("the invisible character U+{:04X}", u32::from(c)),
        };
        self.error(self.at, format!("expected {wanted}, found {found}"))
    }
}
