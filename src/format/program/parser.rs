//! The syntax of a product of maps: its factors, powers and brackets.

use super::crossings;
use super::moves::{MOVES, MoveParser};
use super::twists::{DELTAS, TwistParser, needs_strands};
use crate::format::text::brackets::{self, Meaning, Place, SEVERAL_BRAIDS};
use crate::format::text::builder::Builder;
use crate::format::text::cursor::{BARS, Cursor, LONG_BAR, TIMES};
use crate::format::text::exponent::Raised;
use crate::format::text::images::{self, WrittenMap};
use crate::format::text::lists::entries;
use crate::morphism::factor::{Compound, Compounds, Factor, TwistFactor};
use crate::quote::{abridged, starts_name, suggestion};
use crate::{Error, Remedy, Result};
use rustc_hash::FxHashMap;

/// The sign of composition, in which the rightmost factor acts first.
const AFTER: &[&str] = &["∘", "\\circ"];

/// The named maps of a program or a table, and the compounds of all that has been read.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) compounds: Compounds,
    pub(super) values: FxHashMap<String, Option<Factor>>,
    /// Whether a map has been written as GAP prints it.
    pub(super) has_gap_map: bool,
}

/// Parses the products of one source text. Its methods give `None` for the identity.
pub(super) struct Parser<'a> {
    pub(super) moves: &'a mut MoveParser,
    /// On a surface, whose twists take the place of the moves.
    pub(super) twists: Option<TwistParser>,
    left_first: bool,
    pub(super) known: &'a mut Definitions,
    /// Where the latest definition's body, or the final product, starts.
    statement_start: usize,
    /// Where maps are first combined in a way that GAP reads from the left.
    gap_product: Option<usize>,
}

/// Where a product ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    /// At the end of its line, or at the bracket that closes it.
    Line,
    /// At the end of the program.
    Program,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        (moves, twists): (&'a mut MoveParser, Option<TwistParser>),
        known: &'a mut Definitions,
        left_first: bool,
    ) -> Self {
        Self { moves, twists, left_first, known, statement_start: 0, gap_product: None }
    }

    /// The body of a definition, or the final product.
    pub(super) fn statement(
        &mut self,
        cursor: &mut Cursor,
        extent: Extent,
    ) -> Result<Option<Factor>> {
        cursor.peek();
        self.statement_start = cursor.at;
        let value = self.body(cursor, extent)?;
        let has_order = self.left_first || cursor.source_text().options.right_first;
        if let (Some(offset), true, false) = (self.gap_product, self.known.has_gap_map, has_order) {
            let cause = "these maps are written as in GAP, where the leftmost acts first";
            return Err(cursor.error(offset, cause).with_remedy(Remedy::LeftFirst));
        }
        Ok(value)
    }

    /// A product, or a map without braces, whose lines are all one map.
    fn body(&mut self, cursor: &mut Cursor, extent: Extent) -> Result<Option<Factor>> {
        if let Some(twists) = &self.twists
            && let Some(row) =
                twists.bare_list(cursor, extent == Extent::Program, &mut self.known.compounds)?
        {
            return Ok(row);
        }
        if !images::starts_bare(*cursor) {
            return self.product(cursor, extent);
        }
        let map = self.map(cursor, |maps, cursor| {
            let mut all = maps.bare(cursor)?;
            while extent == Extent::Program
                && cursor.peek() == Some('\n')
                && cursor.next_statement()
            {
                all.extend(maps.bare(cursor)?);
            }
            Ok(Some(WrittenMap::Assignments(all)))
        })?;
        Ok(map.flatten())
    }

    /// The map that `read` finds at the cursor, if it finds one.
    fn map(
        &mut self,
        cursor: &mut Cursor,
        read: impl FnOnce(&mut Builder, &mut Cursor) -> Result<Option<WrittenMap>>,
    ) -> Result<Option<Option<Factor>>> {
        let is_open = self.twists.as_ref().is_some_and(|twists| twists.strands.are_open);
        let is_gaps =
            !matches!(cursor.peek(), Some('{' | '\'' | 'F')) && !images::starts_bare(*cursor);
        let (start, map) = (cursor.at, self.moves.map(cursor, read)?);
        if is_open && matches!(map, Some(Some(_))) {
            return Err(needs_strands(cursor, start, "a map that is given by its images"));
        }
        if let (Some(twists), Some(Some(Compound::Inner(_)))) = (&self.twists, &map) {
            return Err(cursor.error(start, twists.foreign("a conjugation")));
        }
        self.known.has_gap_map |= is_gaps && matches!(map, Some(Some(_)));
        Ok(map.map(|compound| compound.map(|compound| self.known.compounds.add(compound))))
    }

    fn product(&mut self, cursor: &mut Cursor, extent: Extent) -> Result<Option<Factor>> {
        if cursor.peek() == Some('^') {
            return self.map(cursor, |maps, cursor| maps.caret(cursor)).map(Option::flatten);
        }
        let (mut factors, mut divides) = (Vec::new(), false);
        loop {
            cursor.check_interruption()?;
            if let (Some(twists), false) = (&self.twists, divides) {
                twists.plain_row(cursor, extent == Extent::Program, &mut factors);
            }
            if let Some(factor) = self.factor(cursor)? {
                factors.push(factor.inverse_if(divides));
            }
            if extent == Extent::Program {
                cursor.skip_lines();
            }
            let (next, offset) = (cursor.peek(), cursor.at);
            match next {
                Some(c)
                    if starts_name(c)
                        || matches!(c, '(' | '[' | '{' | '0'..='9')
                        || c == '\\' && { *cursor }.eat_any(BARS)
                        || self
                            .twists
                            .as_ref()
                            .is_some_and(|twists| twists.starts_factor(cursor)) =>
                {
                    if divides {
                        let cause = "where the divisor ends is ambiguous: write f/(g h), or f/g*h";
                        return Err(cursor.error(offset, cause));
                    }
                    continue;
                }
                Some(_) if cursor.eat_any(AFTER) => {
                    if self.left_first {
                        let cause = "`∘` is ambiguous where the leftmost factor acts first";
                        return Err(cursor.error(offset, cause));
                    }
                }
                Some('*' | '/') => {
                    cursor.at += 1;
                    self.gap_product.get_or_insert(offset);
                }
                Some(_) if cursor.eat_any(TIMES) => {}
                _ => return Ok(self.in_written_order(factors)),
            }
            divides = next == Some('/');
            cursor.skip_lines();
        }
    }

    fn in_written_order(&mut self, mut factors: Vec<Factor>) -> Option<Factor> {
        if self.left_first {
            factors.reverse();
        }
        self.known.compounds.product(factors)
    }

    #[inline]
    fn factor(&mut self, cursor: &mut Cursor) -> Result<Option<Factor>> {
        cursor.peek();
        let base = match self.moves.known(cursor, &mut self.known.compounds) {
            None => self.atom(cursor)?,
            known => known,
        };
        match cursor.exponent()? {
            None => Ok(base),
            Some(Raised::Other) => self.conjugate(base, cursor),
            Some(Raised::Number(exponent)) => {
                cursor.refuse_second_exponent()?;
                Ok(base.and_then(|base| self.known.compounds.power(base, exponent)))
            }
        }
    }

    /// `f^g`, whose g comes next.
    #[inline(never)]
    fn conjugate(&mut self, f: Option<Factor>, cursor: &mut Cursor) -> Result<Option<Factor>> {
        let next = cursor.peek();
        self.gap_product.get_or_insert(cursor.at);
        let g = match next {
            Some('{') if !images::opens_bare(*cursor) => {
                cursor.bracketed(&["}"], |cursor| self.product(cursor, Extent::Line))?
            }
            Some(c) if starts_name(c) || matches!(c, '(' | '[' | '{') => self.atom(cursor)?,
            _ => return Err(cursor.expected("a whole number or a factor")),
        };
        cursor.refuse_second_exponent()?;
        let Some((f, g)) = f.zip(g) else { return Ok(f) };
        let g = g.inverse_if(cursor.source_text().options.left_conjugation);
        Ok(self.in_written_order(vec![g.inverse_if(true), f, g]))
    }

    #[inline(never)]
    fn atom(&mut self, cursor: &mut Cursor) -> Result<Option<Factor>> {
        let start = cursor.at;
        if let Some(twists) = &mut self.twists {
            let defined = &self.known.values;
            let is_defined = !defined.is_empty() && !twists.is_within_run(cursor) && { *cursor }
                .bare_name()
                .is_some_and(|name| defined.contains_key(name));
            if !is_defined && let Some(atom) = twists.atom(cursor, &mut self.known.compounds)? {
                return Ok(atom);
            }
            if cursor.peek() == Some('\'') && !images::opens_bare(*cursor) {
                return cursor.in_quotes(|cursor| self.product(cursor, Extent::Line));
            }
            if twists.topology.is_braid() && cursor.eat_any(&[DELTAS[0], DELTAS[3]]) {
                return self.named(cursor.since(start), start, cursor);
            }
        }
        if let Some(name) = cursor.bare_name() {
            return self.named(name, start, cursor);
        }
        if let Some(name) = cursor.barred()? {
            let defined =
                self.known.values.get(&name).ok_or_else(|| cursor.error(start, LONG_BAR))?;
            return Ok(defined.map(|factor| factor.inverse_if(true)));
        }
        let place = match &self.twists {
            Some(twists) => Place::Twists {
                is_braid: twists.topology.is_braid(),
                starts_statement: start == self.statement_start,
            },
            None => Place::Moves,
        };
        let meaning = brackets::meaning(*cursor, place)?;
        if matches!(meaning, Meaning::Commutator | Meaning::Product)
            && let Some(map) = self.map(cursor, |maps, cursor| maps.enclosed(cursor))?
        {
            return Ok(map);
        }
        self.bracket(cursor, meaning)
    }

    /// The bracket at the cursor, in its `meaning`, or else `1`.
    fn bracket(&mut self, cursor: &mut Cursor, meaning: Meaning) -> Result<Option<Factor>> {
        let compounds = &mut self.known.compounds;
        match (meaning, &mut self.twists, cursor.peek()) {
            (Meaning::List, ..) => Err(cursor.error(cursor.at, SEVERAL_BRAIDS)),
            (Meaning::Numbers, Some(twists), _) => {
                Ok(twists.product(crossings::list(cursor, twists.topology)?, compounds))
            }
            (Meaning::StrandsAndNumbers, Some(twists), _) => {
                let row = crossings::with_strands(cursor, &mut twists.strands)?;
                Ok(twists.product(row, compounds))
            }
            (Meaning::Product, ..) => {
                let factors = entries(cursor, |cursor| match cursor.peek() {
                    Some('"') => cursor.bracketed(&["\""], |at| self.product(at, Extent::Line)),
                    _ => self.product(cursor, Extent::Line),
                })?;
                Ok(self.in_written_order(factors.into_iter().flatten().collect()))
            }
            (.., Some('(')) => cursor.bracketed(&[")"], |cursor| self.body(cursor, Extent::Line)),
            (.., Some('[')) => {
                let left = cursor.source_text().options.left_conjugation;
                cursor.bracketed(&["]"], |cursor| self.commutator(cursor, left))
            }
            (.., Some('1')) if !cursor.rest()[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                cursor.expect("1").map(|()| None)
            }
            (_, Some(_), _) => Err(cursor.expected("a factor")),
            _ => Err(cursor.expected("a factor such as tv(a,b)")),
        }
    }

    fn commutator(&mut self, cursor: &mut Cursor, left: bool) -> Result<Option<Factor>> {
        let f = self.product(cursor, Extent::Line)?;
        cursor.expect(",")?;
        let g = self.product(cursor, Extent::Line)?;
        let pair = f.zip(g).map(|(f, g)| [f, g].map(|factor| factor.inverse_if(left)));
        let factors = pair.map(|[f, g]| vec![f.inverse_if(true), g.inverse_if(true), f, g]);
        Ok(self.in_written_order(factors.unwrap_or_default()))
    }

    fn named(&mut self, name: &str, start: usize, cursor: &mut Cursor) -> Result<Option<Factor>> {
        let is_call = cursor.rest().starts_with('(');
        // MATLAB's name for the inverse, where there is no move of that name.
        let name = if name == "inv" && is_call && self.twists.is_some() { "Inverse" } else { name };
        if MOVES.contains(&name) {
            if let Some(twists) = &self.twists {
                return Err(cursor.error(start, twists.foreign(name)));
            }
            return self.moves.call(name, start, cursor, &mut self.known.compounds).map(Some);
        }
        let mut whole = *cursor;
        whole.at = start;
        if whole.definition_head().is_some() {
            let cause = "definitions come before the product, each on a line of its own";
            return Err(cursor.error(start, cause));
        }
        let half_twist =
            self.twists.as_ref().filter(|t| t.topology.is_braid() && DELTAS.contains(&name));
        let is_defined = |name: &&str| self.known.values.contains_key(*name);
        let synonyms =
            std::iter::once(name).chain(DELTAS.into_iter().filter(|_| half_twist.is_some()));
        if let Some(name) = { synonyms }.find(is_defined) {
            return Ok(self.known.values[name]);
        }
        if let Some(twists) = half_twist {
            return twists.half_twist(cursor, start, &mut self.known.compounds);
        }
        match (name, cursor.peek()) {
            ("id", _) => Ok(None),
            ("twist", Some('(')) => self.twist(start, cursor).map(Some),
            ("Comm", Some('(')) => {
                self.gap_product.get_or_insert(start);
                cursor.bracketed(&[")"], |cursor| self.commutator(cursor, false))
            }
            ("Inverse" | "InverseGeneralMapping", Some('(')) => {
                let value = cursor.bracketed(&[")"], |cursor| self.body(cursor, Extent::Line))?;
                Ok(value.map(|factor| factor.inverse_if(true)))
            }
            // GAP's one way to compose from the right.
            ("CompositionMapping", Some('(')) => {
                let factors = entries(cursor, |cursor| self.product(cursor, Extent::Line))?;
                Ok(self.known.compounds.product(factors.into_iter().flatten().collect()))
            }
            _ => {
                *cursor = whole;
                let map = self.map(cursor, |maps, cursor| maps.enclosed(cursor))?;
                map.ok_or_else(|| self.unknown(name, whole))
            }
        }
    }

    /// `twist(w)`, which began at `start` and whose bracket comes next.
    fn twist(&mut self, start: usize, cursor: &mut Cursor) -> Result<Factor> {
        let surface = match &self.twists {
            Some(twists) if !twists.strands.are_open => twists.topology,
            Some(_) => return Err(needs_strands(cursor, start, "a twist about a curve")),
            None => {
                let cause = "a twist needs a surface, such as braid:4 or punctured:2";
                return Err(cursor.error(start, cause));
            }
        };
        let word = cursor.bracketed(&[")"], |cursor| self.moves.word(cursor))?;
        let place = cursor.source_text().place(start);
        Ok(self.known.compounds.add(TwistFactor::written(word, surface, place)))
    }

    /// Why `name`, at the cursor, is no factor.
    #[cold]
    fn unknown(&self, name: &str, cursor: Cursor) -> Error {
        if images::starts_bare(cursor) {
            return cursor.error(cursor.at, "in a product, put a map in braces");
        }
        if let Some(twists) = &self.twists {
            return twists.unknown(name, cursor.at, &cursor);
        }
        let mut known: Vec<&str> =
            self.known.values.keys().map(String::as_str).chain(MOVES).collect();
        known.sort_unstable();
        let (name, hint) = (abridged(name), suggestion(name, known));
        cursor.error(cursor.at, format!("{name} is neither a move nor defined above{hint}"))
    }
}
