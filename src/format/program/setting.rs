//! The group in which programs are read, and what turns a parsed product into a program.

use super::letters;
use super::moves::MoveParser;
use super::parser::{Definitions, Parser};
use super::twists::TwistParser;
use crate::format::text::cursor::Cursor;
use crate::format::text::groups::GroupLines;
use crate::format::{ReadOptions, options::Groups};
use crate::group::{SurfaceKind, Topology};
use crate::morphism::factor::{Compound, Compounds, Factor, Move};
use crate::morphism::program::Program;
use crate::surface::sense::Sense;
use crate::{Document, Error, Group, MAX_GENERATORS, Options, Result};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What lasts from one program of a stream to the next.
pub(super) struct Setting {
    pub(super) group_lines: GroupLines,
    pub(super) left_first: bool,
    pub(super) limits: Options,
    /// Whether input that names no group is braids, each on the strands that it needs.
    pub(super) fewest_strands: bool,
    /// For the current group. Consecutive programs share the work of checking their moves.
    moves: Option<MoveParser>,
    /// Whether that group only bounds the strands.
    is_open: bool,
    /// The braid groups so far, by their strands.
    discs: FxHashMap<usize, Arc<Group>>,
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
        Self {
            group_lines: GroupLines::new(Groups::new(options)),
            left_first: false,
            limits: Options::default(),
            fewest_strands: false,
            moves: None,
            is_open: false,
            discs: FxHashMap::default(),
        }
    }

    /// Takes the group of the `group` line at the cursor, or else the one that was given.
    pub(super) fn enter(&mut self, cursor: &mut Cursor) -> Result<Arc<Group>> {
        cursor.next_statement();
        let (start, mut ahead) = (cursor.at, *cursor);
        let has_line = ahead.keyword("group");
        let says_braid = has_line && ahead.bare_name() == Some("braid") && ahead.at_end();
        let given = self.group_lines.groups.given().cloned();
        self.is_open = given.is_none() && (says_braid || self.fewest_strands && !has_line);
        if says_braid {
            *cursor = ahead;
        }
        let mut group = match given {
            _ if self.is_open => self.disc(MAX_GENERATORS)?,
            Some(given) if says_braid => given,
            _ => self.group_lines.read(cursor)?,
        };
        let located = |error| cursor.passage().locate(start, error);
        if self.fewest_strands || says_braid {
            group = self.as_disc(&group).map_err(located)?;
        }
        if cursor.passage().options.letters {
            letters::twists(group.topology).map_err(located)?;
        }
        self.moves.take_if(|moves| !Arc::ptr_eq(&moves.group, &group));
        self.moves.get_or_insert_with(|| MoveParser::new(group.clone(), self.limits.clone()));
        Ok(group)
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
        let moves = self.moves.as_mut().expect("a group has been entered");
        let twists = |surface| TwistParser::new(surface, options, self.left_first, self.is_open);
        let twists = moves.group.topology.map(twists).transpose()?;
        Ok(Parser::new((moves, twists), known, self.left_first))
    }

    /// The program of a product in the group that was last entered.
    pub(super) fn program(&mut self, parsed: Parsed, label: Option<String>) -> Result<Program> {
        let Parsed { start, compounds, root, strands } = parsed;
        let mut group = self.moves.as_ref().expect("a group has been entered").group.clone();
        let mut as_written = None;
        if self.is_open {
            let needed = strands_needed(&compounds, root);
            group = self.disc(strands.map_or(needed, |(stated, _)| stated))?;
            match strands {
                Some((stated, offset)) if stated < needed => {
                    let cause = format!("this braid has {stated} strands, but needs {needed}");
                    return Err(start.error(offset, cause));
                }
                Some(_) => {}
                None => as_written = Some(Arc::new((compounds.clone(), root))),
            }
        }
        let program = Program { label, compounds, root, as_written, ..Program::identity(&group) };
        let sense = group.topology.and_then(Sense::for_powers);
        program.prepared(&self.limits, sense.as_ref().map(|sense| sense as _), |offset, error| {
            start.passage().locate(offset.unwrap_or(start.at), error)
        })
    }

    /// A saved map, in the braid group of its rank if the input is braids.
    pub(super) fn placed(&mut self, saved: Document) -> Result<Document> {
        if !self.fewest_strands {
            return Ok(saved);
        }
        let disc = self.as_disc(saved.group())?;
        let placed = Document::new(disc, saved.grammar().clone(), saved.words().to_vec())?;
        Ok(placed.with_label(saved.label().map(String::from)))
    }

    /// The braid group that acts on `group`.
    fn as_disc(&mut self, group: &Arc<Group>) -> Result<Arc<Group>> {
        let disc = self.disc(group.rank().max(1))?;
        let difference = match group.topology {
            Some(other) if !other.is_braid() => format!("it is {other}"),
            _ if *group != disc => group.difference_from(&disc),
            _ => return Ok(disc),
        };
        Err(Error::invalid(format!("the group here is not that of a braid: {difference}")))
    }

    fn disc(&mut self, strands: usize) -> Result<Arc<Group>> {
        if let Some(disc) = self.discs.get(&strands) {
            return Ok(disc.clone());
        }
        let disc = Group::of_surface(Topology::new(SurfaceKind::Braid, strands)?)?;
        Ok(self.discs.entry(strands).or_insert(disc.into()).clone())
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
