//! The ways to give a group: a presentation, a family, or a graph.

use super::builder::Builder;
use super::cursor::Cursor;
use super::edges::{self, Stated};
use super::scope::Scope;
use super::{edge_file, free_groups};
use crate::format::graph6;
use crate::format::options::Groups;
use crate::group::{Domain, SurfaceKind, Topology, Vertices, check_rank};
use crate::quote::{abridged, suggestion};
use crate::{Error, Group, Remedy, Result};
use std::sync::Arc;

const FAMILIES: [&str; 7] = ["free", "abelian", "path", "cycle", "graph6", "sparse6", "edges"];

/// A group as the input gave it.
pub(in crate::format) enum Given {
    /// With its commuting pairs stated as such.
    Stated(Group),
    /// As a graph, which `--complement` turns round.
    Graph(Group),
    Surface(Topology),
}

impl Given {
    pub(in crate::format) fn admit(self, groups: &mut Groups) -> Result<Domain> {
        match self {
            Self::Stated(group) => groups.admit_stated(group, None),
            Self::Graph(graph) if groups.complement => {
                let non_edges = pairs(graph.rank()).filter(|&(a, b)| !graph.adjacent(a, b));
                let group = Group::new(graph.names().to_vec(), non_edges)?;
                groups.admit(group.with_vertices(graph.vertices))
            }
            Self::Graph(graph) => groups.admit(graph),
            Self::Surface(surface) => groups.admit_surface(surface),
        }
    }
}

impl Groups {
    /// The group of the source text that starts at the cursor: its own, or else the one given.
    pub(crate) fn read(&mut self, cursor: &mut Cursor) -> Result<Domain> {
        cursor.next_statement();
        if !cursor.keyword("group") {
            // After a bare colon, `group` is the name of a word.
            let cause = if cursor.rest().starts_with("group :") {
                "no group is given: write sparse6 as in `group sparse6::EaYbN`"
            } else {
                "no group is given: start with a line such as `group free:3`"
            };
            let missing = || cursor.error(cursor.at, cause).with_remedy(Remedy::Group);
            return self.given().cloned().ok_or_else(missing);
        }
        if let Some((spec, group)) = &self.last_line
            && cursor.rest().strip_prefix(spec).is_some_and(|rest| rest.starts_with('\n'))
        {
            cursor.at += spec.len();
            return Ok(group.clone());
        }
        let start = cursor.at;
        let group = statement(cursor, self)?;
        self.last_line = Some((cursor.since(start).to_owned(), group.clone()));
        Ok(group)
    }
}

/// The group at the cursor, which must end its line.
pub(super) fn statement(cursor: &mut Cursor, groups: &mut Groups) -> Result<Domain> {
    cursor.peek();
    let (start, given) = (cursor.at, group(cursor)?);
    cursor.end_statement()?;
    given.admit(groups).map_err(|error| cursor.source_text().locate(start, error))
}

fn group(cursor: &mut Cursor) -> Result<Given> {
    cursor.eat("Finitely presented group");
    let (next, start, source_text) = (cursor.peek(), cursor.at, cursor.source_text());
    if let Some(free) = free_groups::read(cursor)? {
        return Ok(Given::Stated(free));
    }
    let mut ahead = *cursor;
    if let Some(family) = ahead.bare_name().filter(|_| ahead.eat(":")) {
        *cursor = ahead;
        return member_of(family, start, cursor);
    }
    // flipper's name for a surface with punctures.
    let mut ahead = *cursor;
    if let Some((genus, punctures)) =
        ahead.bare_name().and_then(|name| name.strip_prefix("S_")?.split_once('_'))
        && let (Ok(genus), Ok(punctures)) = (genus.parse(), punctures.parse::<usize>())
    {
        *cursor = ahead;
        let surface = Topology::punctured(genus, punctures);
        return surface.map(Given::Surface).map_err(|error| source_text.locate(start, error));
    }
    if matches!(next, Some('<' | '⟨' | '〈')) {
        return presentation(cursor).map(Given::Stated);
    }
    let mut ahead = *cursor;
    let line = ahead.take_line();
    match graph6::decode(line.as_bytes()) {
        Ok(graph) => {
            *cursor = ahead;
            Ok(Given::Graph(graph))
        }
        Err(_) if next == Some('[') => {
            edges::bracketed_list(cursor, Stated::AsPairs).map(Given::Graph)
        }
        Err(error) if graph6::is_marked(line.as_bytes()) => Err(source_text.locate(start, error)),
        Err(error) if graph6::resembles(line.as_bytes()) => {
            Err(cursor.error(start, format!("expected a group such as free:3, and {error}")))
        }
        Err(_) => Err(cursor.error(
            start,
            "expected a group: <a, b | [a,b]>, free:N, abelian:N, path:N, cycle:N, graph6:STRING \
             or edges:FILE",
        )),
    }
}

/// The group whose `family:` has just been read, from `start`.
fn member_of(family: &str, start: usize, cursor: &mut Cursor) -> Result<Given> {
    let source_text = cursor.source_text();
    let located = |error| source_text.locate(start, error);
    match family {
        "graph6" => {
            graph6::decode(cursor.take_line().as_bytes()).map_err(located).map(Given::Graph)
        }
        "sparse6" => {
            let code = cursor.take_line();
            let colon = if graph6::is_marked(code.as_bytes()) { "" } else { ":" };
            graph6::decode(format!("{colon}{code}").as_bytes()).map_err(located).map(Given::Graph)
        }
        "edges" => match cursor.peek() {
            Some('[') => edges::bracketed_list(cursor, Stated::AsEdges),
            Some('"') => edge_file::read(&cursor.quoted()?),
            _ => edge_file::read(cursor.take_line()),
        }
        .map(Given::Graph),
        "surface" => {
            let (genus, what) = (cursor.count("the genus")?, "a comma and the number of punctures");
            let punctures =
                if cursor.eat(",") { cursor.count(what) } else { Err(cursor.expected(what)) };
            Topology::punctured(genus, punctures?).map(Given::Surface).map_err(located)
        }
        _ if FAMILIES.contains(&family) => {
            standard(family, cursor.count("the number of generators")?).map_err(located)
        }
        _ => {
            if let Some(kind) = SurfaceKind::named(family) {
                let topology = Topology::new(kind, cursor.count("a number")?);
                return topology.map(Given::Surface).map_err(located);
            }
            let known = FAMILIES
                .into_iter()
                .chain(SurfaceKind::ALL.map(SurfaceKind::name))
                .chain(["surface"]);
            let (family, hint) = (abridged(family), suggestion(family, known));
            Err(cursor.error(start, format!("unknown kind of group `{family}`{hint}")))
        }
    }
}

fn standard(family: &str, rank: usize) -> Result<Given> {
    check_rank(rank)?;
    let path = (1..rank).map(|v| (v - 1, v));
    let graph = match family {
        "free" => return Group::with_rank(rank, []).map(Given::Stated),
        "abelian" => return Group::with_rank(rank, pairs(rank)).map(Given::Stated),
        "path" => Group::with_rank(rank, path)?,
        _ if rank < 3 => return Err(Error::invalid("a cycle has at least 3 vertices")),
        _ => Group::with_rank(rank, path.chain([(rank - 1, 0)]))?,
    };
    Ok(Given::Graph(graph.with_vertices(Vertices::NumberedFrom(0))))
}

fn pairs(rank: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rank).flat_map(|b| (0..b).map(move |a| (a, b)))
}

fn presentation(cursor: &mut Cursor) -> Result<Group> {
    let (start, source_text) = (cursor.at, cursor.source_text());
    let located = |error| source_text.locate(start, error);
    cursor.bracketed(&[">", "⟩", "〉"], |cursor| {
        let free =
            Arc::new(Group::new(free_groups::generator_names(cursor)?, []).map_err(located)?);
        let (scope, mut edges) = (Scope::new(&free), Vec::new());
        if cursor.eat_any(&["|", "∣", ":", ";"]) {
            while !matches!(cursor.peek(), None | Some('>' | '⟩' | '〉')) {
                relation(cursor, &scope, &mut edges)?;
                if !cursor.eat(",") {
                    break;
                }
            }
        }
        Group::new(free.names().to_vec(), edges)
    })
}

/// Adds the pairs that a relator, `u = v`, or `u = v = ... = 1` makes commute.
fn relation(cursor: &mut Cursor, scope: &Scope, edges: &mut Vec<(usize, usize)>) -> Result<()> {
    let (start, mut sides) = (cursor.at, Vec::new());
    while sides.is_empty() || cursor.eat("=") {
        let side = Builder::document(scope, cursor)?;
        // One letter more than a commutator has is enough to refuse it.
        sides.push(Vec::from_iter(side.projected(|_| true).into_letters(0).take(5)));
    }
    let last = if sides.len() > 1 { sides.pop().unwrap_or_default() } else { Vec::new() };
    for mut side in sides {
        side.extend(last.iter().rev().map(|letter| letter.inverse()));
        match side[..] {
            [x, y, z, w] if (z, w) == (x.inverse(), y.inverse()) && x.index() != y.index() => {
                edges.push((x.index(), y.index()));
            }
            _ => {
                let relator = abridged(cursor.since(start).trim_end());
                let cause = format!("the relator {relator} is not a commutator of two generators");
                return Err(cursor.error(start, cause));
            }
        }
    }
    Ok(())
}
