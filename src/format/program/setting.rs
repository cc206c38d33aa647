//! The group in which programs are read, and what turns a parsed product into a program.

use super::letters;
use super::moves::MoveParser;
use super::parser::{Definitions, Parser};
use super::twists::TwistParser;
use crate::format::text::cursor::Cursor;
use crate::format::{ReadOptions, options::Groups};
use crate::group::{Domain, SurfaceKind, Topology};
use crate::morphism::factor::{Compound, Compounds, Factor, Move};
use crate::morphism::program::Program;
use crate::{Error, MAX_GENERATORS, Result};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What lasts from one program of a stream to the next.
#[derive(Default)]
pub(super) struct Setting {
    pub(super) groups: Groups,
    pub(super) left_first: bool,
    /// Whether input that names no group is braids, each on the strands that it needs.
    pub(super) fewest_strands: bool,
    /// For the current group. Consecutive programs share the work of checking their moves.
    moves: Option<(Domain, MoveParser)>,
    /// Whether that group only bounds the strands.
    is_open: bool,
    /// The braid groups so far, by their strands.
    discs: FxHashMap<usize, Domain>,
}

/// A product that has been parsed.
pub(super) struct Parsed<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) compounds: Compounds,
    pub(super) root: Option<Factor>,
    /// The number of strands that it states, and where.
    pub(super) strands: Option<(usize, usize)>,
}

impl Setting {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self { groups: Groups::new(options), ..Self::default() }
    }

    /// Takes the group of the `group` line at the cursor, or else the one that was given.
    pub(super) fn enter(&mut self, cursor: &mut Cursor) -> Result<Domain> {
        cursor.next_statement();
        let (start, mut ahead) = (cursor.at, *cursor);
        let has_line = ahead.keyword("group");
        let says_braid = has_line && ahead.bare_name() == Some("braid") && ahead.at_end();
        let given = self.groups.given().cloned();
        self.is_open = given.is_none() && (says_braid || self.fewest_strands && !has_line);
        if says_braid {
            *cursor = ahead;
        }
        let mut domain = match given {
            _ if self.is_open => self.disc(MAX_GENERATORS)?,
            Some(given) if says_braid => given,
            _ => self.groups.read(cursor)?,
        };
        let located = |error| cursor.source_text().locate(start, error);
        if self.fewest_strands || says_braid {
            domain = self.as_disc(&domain).map_err(located)?;
        }
        if cursor.source_text().options.letters {
            letters::twists(domain.surface()).map_err(located)?;
        }
        let same = self.moves.take().filter(|(last, _)| Arc::ptr_eq(last.group(), domain.group()));
        let new = || MoveParser::new(domain.group().clone());
        self.moves = Some((domain.clone(), same.map_or_else(new, |(_, moves)| moves)));
        Ok(domain)
    }

    /// Whether the braids that are being read have the strands that they need.
    pub(super) fn is_open(&self) -> bool {
        self.is_open
    }

    /// A parser in the group that was last entered.
    pub(super) fn parser<'a>(
        &'a mut self,
        known: &'a mut Definitions,
        options: &ReadOptions,
    ) -> Result<Parser<'a>> {
        let (domain, moves) = self.moves.as_mut().expect("a group has been entered");
        let twists = |surface| TwistParser::new(surface, options, self.left_first, self.is_open);
        let twists = domain.surface().map(twists).transpose()?;
        Ok(Parser::new((moves, twists), known, self.left_first))
    }

    /// The program of a product in the group that was last entered.
    pub(super) fn program(&mut self, parsed: Parsed, label: Option<String>) -> Result<Program> {
        let Parsed { start, compounds, root, strands } = parsed;
        let mut domain = self.moves.as_ref().expect("a group has been entered").0.clone();
        if self.is_open {
            let needed = strands_needed(&compounds, root);
            domain = self.disc(strands.map_or(needed, |(stated, _)| stated))?;
            if let Some((stated, offset)) = strands.filter(|&(stated, _)| stated < needed) {
                let cause = format!("this braid has {stated} strands, but needs {needed}");
                return Err(start.error(offset, cause));
            }
        }
        let has_open_strands = self.is_open && strands.is_none();
        Ok(Program { label, compounds, root, has_open_strands, ..Program::identity(domain) })
    }

    /// Where a binary or JSON document in this group is a map.
    pub(super) fn of_saved(&mut self, domain: Domain) -> Result<Domain> {
        if self.fewest_strands { self.as_disc(&domain) } else { Ok(domain) }
    }

    /// The braid group that acts on the group of `domain`.
    fn as_disc(&mut self, domain: &Domain) -> Result<Domain> {
        let disc = self.disc(domain.group().rank().max(1))?;
        let difference = match domain.surface() {
            Some(other) if !other.is_braid() => format!("it is {other}"),
            _ if domain.group() != disc.group() => domain.group().difference_from(disc.group()),
            _ => return Ok(disc),
        };
        Err(Error::invalid(format!("the group here is not that of a braid: {difference}")))
    }

    fn disc(&mut self, strands: usize) -> Result<Domain> {
        if let Some(disc) = self.discs.get(&strands) {
            return Ok(disc.clone());
        }
        let disc = Domain::of_surface(Topology::new(SurfaceKind::Braid, strands)?)?;
        Ok(self.discs.entry(strands).or_insert(disc).clone())
    }
}

/// The fewest strands that have all the crossings of `root`.
fn strands_needed(compounds: &Compounds, root: Option<Factor>) -> usize {
    let Some((used, root)) = root.map(|root| compounds.under(root)) else { return 1 };
    let strands = |factor: &Factor| match factor {
        Factor::Move(Move::Twist(crossing)) => usize::from(crossing.index) + 2,
        _ => 1,
    };
    used.0.iter().flat_map(Compound::factors).chain([&root]).map(strands).max().unwrap_or(1)
}
