//! What the names in a word stand for.

use super::cursor::Cursor;
use super::definitions::Definitions;
use crate::quote::{Name, abridged, starts_name, suggestion};
use crate::{Group, Result, Symbol};
use std::cell::{Cell, OnceCell};
use std::sync::Arc;

/// The generators and rules that a word may use.
pub(crate) struct Scope<'a> {
    pub(crate) group: &'a Arc<Group>,
    pub(super) rules: Option<&'a Definitions<'a>>,
    /// Whether any name may stand before an arrow, as the name of a word.
    pub(super) is_of_document: bool,
    /// The generator that each of a to z is, if all generators are such letters.
    letters: Option<[Option<u8>; 26]>,
    bytes: OnceCell<Box<[Option<Symbol>; 256]>>,
    style: OnceCell<NamingStyle>,
    /// Whether one of Sage's x0, x1... has been read.
    pub(super) has_met_sage: Cell<bool>,
}

/// What the generators' names leave free to mean something else.
struct NamingStyle {
    /// No name starts with a capital.
    is_lower_case: bool,
    /// No name goes on after its number.
    ends_at_numbers: bool,
}

/// A name's meaning.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Letter(Symbol),
    /// The definition with this number.
    Rule(usize),
}

impl<'a> Scope<'a> {
    pub(crate) fn new(group: &'a Arc<Group>) -> Self {
        let mut names = group.names().iter().enumerate();
        let letters = names.try_fold([None; 26], |mut letters, (g, name)| {
            let &[letter @ b'a'..=b'z'] = name.as_bytes() else { return None };
            letters[usize::from(letter - b'a')] = Some(g as u8);
            Some(letters)
        });
        let (is_of_document, bytes, style, has_met_sage) = Default::default();
        Self { group, rules: None, is_of_document, letters, bytes, style, has_met_sage }
    }

    /// The meaning of `name` as a whole.
    #[inline]
    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        if let Some(number) = self.rules.and_then(|rules| rules.find(name)) {
            return Some(Meaning::Rule(number));
        }
        if let (Some(letters), &[byte]) = (&self.letters, name.as_bytes())
            && byte.is_ascii_alphabetic()
        {
            let g = letters[usize::from(byte.to_ascii_lowercase() - b'a')]?;
            return Some(Meaning::Letter(Symbol::new(g.into()).inverse_if(byte < b'a')));
        }
        self.generator(name).map(|g| Meaning::Letter(Symbol::new(g)))
    }

    /// The meanings of the letters of `name`, where it is a product such as `abAB`.
    pub(super) fn spelled(&self, name: &str) -> Option<Vec<Meaning>> {
        self.letters.filter(|_| name.is_ascii())?;
        (0..name.len()).map(|at| self.meaning(&name[at..=at])).collect()
    }

    /// [`Scope::spelled`], where each is a letter of the group.
    pub(super) fn letters_of(&self, name: &str) -> Option<Vec<Symbol>> {
        let table = self.bytes();
        let is_letter = |byte: u8| table[usize::from(byte)].is_some();
        self.letters.filter(|_| name.bytes().all(is_letter))?;
        Some(name.bytes().map(|byte| table[usize::from(byte)].unwrap_or(Symbol::new(0))).collect())
    }

    /// The letter that each byte means as a name.
    fn bytes(&self) -> &[Option<Symbol>; 256] {
        self.bytes.get_or_init(|| {
            Box::new(std::array::from_fn(|byte| {
                let name = [byte as u8];
                self.letter(
                    str::from_utf8(&name).ok().filter(|name| name.starts_with(starts_name))?,
                )
            }))
        })
    }

    fn letter(&self, name: &str) -> Option<Symbol> {
        if let Meaning::Letter(letter) = self.meaning(name)? { Some(letter) } else { None }
    }

    /// If `text` begins with a generator or a small power of one, and then a blank or a star and an
    /// ASCII letter: its symbol in a [`Step::Syllables`](super::word::Step), and the bytes before that letter.
    #[inline]
    pub(super) fn syllable(&self, text: &str) -> Option<(Symbol, usize)> {
        let bytes = text.as_bytes();
        bytes.first().filter(|first| first.is_ascii_alphabetic())?;
        let length =
            bytes.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
        let letter = match length {
            1 => self.bytes()[usize::from(bytes[0])]?,
            _ => self.letter(&text[..length])?,
        };
        let (is_negative, rest) = match &bytes[length..] {
            [b' ' | b'*', next, ..] if next.is_ascii_alphabetic() => {
                return Some((letter, length + 1));
            }
            [b'^', b'-', rest @ ..] => (true, rest),
            [b'^', rest @ ..] => (false, rest),
            _ => return None,
        };
        let (times, rest) = match rest {
            [one @ b'1'..=b'9', b' ' | b'*', rest @ ..] => (one - b'0', rest),
            [ten @ b'1'..=b'9', one @ b'0'..=b'9', b' ' | b'*', rest @ ..] => {
                (10 * (ten - b'0') + (one - b'0'), rest)
            }
            _ => return None,
        };
        rest.first().filter(|next| next.is_ascii_alphabetic())?;
        let symbol = Symbol::new(usize::from(times - 1) * self.group.rank() + letter.index());
        Some((symbol.inverse_if(letter.is_inverse() != is_negative), bytes.len() - rest.len()))
    }

    /// The letters of a `name` that has no other meaning: `S_1` for the inverse of `s_1`, SnapPy's
    /// `x1X2x27`, or Sage's `x0`. The cursor is at its end.
    pub(super) fn foreign(&self, name: &str, cursor: &Cursor) -> Result<Option<Vec<Meaning>>> {
        if let Some(g) = self.sage_generator(name, cursor)? {
            return Ok(Some(vec![Meaning::Letter(Symbol::new(g))]));
        }
        let style = self.style.get_or_init(|| {
            let mut names = self.group.names().iter();
            NamingStyle {
                is_lower_case: !names.clone().any(|name| name.starts_with(char::is_uppercase)),
                ends_at_numbers: names.all(|name| numbered_parts(name).nth(1).is_none()),
            }
        });
        let letter = |part: &str| {
            let inverted = || self.decapitalised(part).filter(|_| style.is_lower_case);
            let letter = self.group.generator(part).map(Symbol::new);
            let letter = letter.or_else(|| Some(Symbol::new(inverted()?).inverse()));
            letter.filter(|_| !self.looks_like_rule(part)).map(Meaning::Letter)
        };
        Ok(match style.ends_at_numbers {
            true => numbered_parts(name).map(letter).collect(),
            false => letter(name).map(|letter| vec![letter]),
        })
    }

    /// The generator that is `name` with its first letter, or all of it, in lower case.
    fn decapitalised(&self, name: &str) -> Option<usize> {
        let mut rest = name.chars();
        let first = rest.next().filter(|first| first.is_uppercase())?;
        let is_all_capitals = !name.contains(char::is_lowercase);
        let lowered = first.to_lowercase().chain(rest).collect::<String>();
        let all_lowered = || self.group.generator(&name.to_lowercase()).filter(|_| is_all_capitals);
        self.group.generator(&lowered).or_else(all_lowered)
    }

    /// Beside the rules X1 and X2, X3 is a rule that has gone missing, and not the inverse of x3.
    fn looks_like_rule(&self, name: &str) -> bool {
        self.rules.is_some_and(|rules| rules.has_like(name))
    }

    /// The generator that Sage calls `name`, where the user named none. It counts from x0, and
    /// people from x1, so a text without x0 is refused.
    pub(crate) fn sage_generator(&self, name: &str, cursor: &Cursor) -> Result<Option<usize>> {
        let digits = name.strip_prefix('x').filter(|_| self.letters.is_some());
        let number = digits
            .and_then(|digits| digits.parse().ok().filter(|g: &usize| g.to_string() == digits));
        let is_sages = |&g: &usize| {
            g < self.group.rank() && self.has_default_names() && !self.looks_like_rule(name)
        };
        let Some(g) = number.filter(is_sages) else { return Ok(None) };
        self.has_met_sage.set(true);
        if g > 0 && !cursor.source_text().has_x0() {
            let [ours, sages] = [g - 1, g].map(|g| &self.group.names()[g]);
            let cause = format!(
                "{name} is {ours} counted from x1, and {sages} counted from x0 as in Sage: write that \
                 letter, or name the generators as in <x0, x1>"
            );
            return Err(cursor.error(cursor.at, cause));
        }
        Ok(Some(g))
    }

    /// Takes the name at the cursor if a `(` follows and it is no generator or rule.
    pub(super) fn call<'c>(&self, cursor: &mut Cursor<'c>) -> Option<&'c str> {
        let mut ahead = *cursor;
        let name = ahead.bare_name()?;
        (ahead.peek() == Some('(') && self.meaning(name).is_none()).then(|| {
            *cursor = ahead;
            name
        })
    }

    /// The generator called `name`. Where the user named none, GAP's f1, f2... are read too, and
    /// for a graph so are Sage's v0 or va, unless they spell a product.
    pub(crate) fn generator(&self, name: &str) -> Option<usize> {
        self.group.generator(name).or_else(|| {
            if let Some(g) = self.group.sage_vertex(name) {
                return self.spelled(name).is_none().then_some(g);
            }
            let digits = name.strip_prefix('f')?;
            let number = digits.parse::<usize>().ok().filter(|n| n.to_string() == digits)?;
            number.checked_sub(1).filter(|&g| g < self.group.rank() && self.has_default_names())
        })
    }

    /// As [`Scope::generator`], but also `F.2` for the second generator.
    pub(crate) fn generator_or_position(&self, name: &str) -> Option<usize> {
        self.generator(name).or_else(|| self.position(name.split_once('.')?.1))
    }

    /// Whether `name` can stand before an arrow as a name, and so is not read as a word.
    pub(super) fn takes_name(&self, name: &str) -> bool {
        // Sage's x0, x1... may be only some of the generators, which a list of words may not.
        let is_sages = name.strip_prefix('x').is_some_and(|number| number.parse::<u8>().is_ok());
        self.is_of_document || is_sages || self.generator_or_position(name).is_some()
    }

    /// The generator at the place `digits`, counted from 1.
    pub(super) fn position(&self, digits: &str) -> Option<usize> {
        digits.parse::<usize>().ok()?.checked_sub(1).filter(|&g| g < self.group.rank())
    }

    fn has_default_names(&self) -> bool {
        let is_default = |(g, name): (usize, &String)| match self.group.rank() {
            ..=26 => name.as_bytes() == [b'a' + g as u8],
            _ => name.strip_prefix('x').is_some_and(|number| number.parse() == Ok(g + 1)),
        };
        self.group.names().iter().enumerate().all(is_default)
    }

    /// Why `name` means nothing, with what the user may have meant.
    pub(crate) fn unknown(&self, name: &str) -> String {
        let generators = self.group.names().iter().map(String::as_str);
        let rules = self.rules.into_iter().flat_map(Definitions::names);
        let stray = |at: &usize| self.meaning(&name[*at..=*at]).is_none();
        let all_letters = name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
        let longer = generators.chain(rules).filter(|known| !all_letters || known.len() > 1);
        let mut hint = suggestion(name, longer);
        if hint.is_empty() {
            let names: Vec<_> = self.group.names().iter().map(|n| Name(n).to_string()).collect();
            hint = format!("; the generators are {}", abridged(&names.join(", ")));
            if all_letters
                && self.letters.is_some()
                && let Some(at) = (0..name.len()).find(stray)
            {
                let (letter, name) = (&name[at..=at], abridged(name));
                return format!("unknown generator {letter} in {name}{hint}");
            }
        }
        let kind = if self.rules.is_some() { "generator or rule" } else { "generator" };
        format!("unknown {kind} {}{hint}", abridged(&Name(name).to_string()))
    }
}

/// `name`, cut after each number in it.
fn numbered_parts(mut name: &str) -> impl Iterator<Item = &str> {
    let is_digit = |c: char| matches!(c, '0'..='9' | '₀'..='₉');
    std::iter::from_fn(move || {
        let number = name.find(is_digit).unwrap_or(name.len());
        let end = name[number..].find(char::is_alphabetic).map_or(name.len(), |at| number + at);
        let part;
        (part, name) = name.split_at(end);
        Some(part).filter(|part| !part.is_empty())
    })
}
