//! Graphs as lists of edges: one a line, or one bracketed list as Python and GAP print it.

use super::cursor::Cursor;
use super::free_groups::string;
use crate::group::{Vertices, check_rank};
use crate::quote::continues_name;
use crate::{Group, Result};
use rustc_hash::FxHashMap;

/// Whether the input says that its pairs are edges, or only shows them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stated {
    AsEdges,
    AsPairs,
}

/// The graph of the `[(0, 1), (1, 2)]` at the cursor.
pub(super) fn bracketed_list(cursor: &mut Cursor, mut stated: Stated) -> Result<Group> {
    let (start, mut list) = (cursor.at, EdgeList::default());
    cursor.bracketed(&["]"], |cursor| {
        while let (Some(closer), start) = (cursor.closer("(["), cursor.at) {
            let no_pair = |cursor: &Cursor| {
                let cause = "an edge has two ends: adjacency lists and matrices are not read";
                Err(cursor.error(start, cause))
            };
            cursor.bracketed(&[closer], |cursor| {
                if cursor.eat(closer) {
                    return no_pair(cursor);
                }
                let a = list.vertex(cursor)?;
                if cursor.eat(closer) {
                    return no_pair(cursor);
                }
                cursor.expect(",")?;
                let (second, b) = (cursor.at, list.vertex(cursor)?);
                if cursor.eat(",") {
                    match cursor.peek() {
                        Some('0'..='9') => return no_pair(cursor),
                        Some('N' | '{') => stated = Stated::AsEdges,
                        _ => {}
                    }
                    if !cursor.eat("None") {
                        skip_attributes(cursor)?;
                    }
                }
                list.join(a, b, second, cursor)
            })?;
            if !cursor.eat(",") {
                break;
            }
        }
        Ok(())
    })?;
    list.group(start, *cursor, stated)
}

/// Skips the `{...}` that networkx writes after an edge.
fn skip_attributes(cursor: &mut Cursor) -> Result<()> {
    if cursor.peek() != Some('{') {
        return Ok(());
    }
    cursor.take_while(|c| c != '}' && c != '\n');
    cursor.expect("}")
}

/// Vertices in the order in which they first appear, and edges between them.
#[derive(Default)]
pub(super) struct EdgeList {
    pub(super) names: Vec<String>,
    /// For each vertex, an offset in the text.
    first_mentions: Vec<usize>,
    numbers: FxHashMap<String, usize>,
    pub(super) edges: Vec<(usize, usize)>,
}

impl EdgeList {
    pub(super) fn line(&mut self, cursor: &mut Cursor) -> Result<()> {
        let a = self.vertex(cursor)?;
        if matches!(cursor.peek(), None | Some('\n')) {
            return Ok(());
        }
        cursor.eat_any(&[",", ";", "--"]);
        cursor.peek();
        let (second, b) = (cursor.at, self.vertex(cursor)?);
        self.join(a, b, second, cursor)?;
        skip_attributes(cursor)?;
        while cursor.eat_any(&[",", ";"]) {}
        if cursor.peek().is_some_and(|c| c == '"' || continues_name(c)) {
            return Err(cursor.error(cursor.at, "a line of an edge list has two vertices at most"));
        }
        cursor.end_statement()
    }

    fn join(&mut self, a: usize, b: usize, start: usize, cursor: &Cursor) -> Result<()> {
        if a == b {
            return Err(cursor.error(start, "an edge joins a vertex to itself"));
        }
        self.edges.push((a, b));
        Ok(())
    }

    fn vertex(&mut self, cursor: &mut Cursor) -> Result<usize> {
        let (next, start) = (cursor.peek(), cursor.at);
        let name = match string(cursor)? {
            Some(name) => name,
            None if next.is_some_and(continues_name) => match cursor.take_while(continues_name) {
                "NA" | "NaN" | "nan" | "None" | "NULL" | "null" => {
                    let cause = "is this a missing value? Mend the row, or quote the vertex's name";
                    return Err(cursor.error(start, cause));
                }
                name => name.to_owned(),
            },
            None => return Err(cursor.expected("a vertex")),
        };
        if let Some(&number) = self.numbers.get(&name) {
            return Ok(number);
        }
        check_rank(self.names.len() + 1)
            .map_err(|error| cursor.source_text().locate(start, error))?;
        self.numbers.insert(name.clone(), self.names.len());
        self.names.push(name);
        self.first_mentions.push(start);
        Ok(self.names.len() - 1)
    }

    /// Whether some edge has two ends that are mentioned nowhere else.
    pub(super) fn has_isolated_edge(&self) -> bool {
        let mut degrees = vec![0usize; self.names.len()];
        self.edges.iter().flat_map(|&(a, b)| [a, b]).for_each(|end| degrees[end] += 1);
        self.edges.iter().any(|&(a, b)| degrees[a] + degrees[b] == 2)
    }

    /// The graph of the list that begins at `start`.
    pub(super) fn group(&self, start: usize, cursor: Cursor, stated: Stated) -> Result<Group> {
        let rank = self.names.len();
        if rank == 0 {
            return Err(cursor.error(start, "an empty edge list has no vertices: use free:N"));
        }
        let numbers: Vec<usize> = self.names.iter().filter_map(|name| name.parse().ok()).collect();
        if numbers.is_empty() {
            let group = Group::new(self.names.clone(), self.edges.iter().copied())?;
            return Ok(group.with_vertices(Vertices::Named));
        }
        if numbers.len() < rank {
            let is_odd =
                |name: &String| name.parse::<usize>().is_ok() == (2 * numbers.len() < rank);
            let odd = self.names.iter().position(is_odd).map_or(start, |v| self.first_mentions[v]);
            return Err(cursor.error(odd, "some vertices are numbers and some are names"));
        }
        let least = usize::from(!numbers.contains(&0));
        if let Some(missing) = (least..least + rank).find(|v| !numbers.contains(v)) {
            let cause = format!(
                "vertex {missing} is never mentioned: if it has no edges, give it a line of its \
                 own in an edge file; if it does not exist, renumber the rest"
            );
            return Err(cursor.error(start, cause));
        }
        let ends = |&(a, b): &(usize, usize)| (numbers[a] - least, numbers[b] - least);
        let pairs: Vec<_> = self.edges.iter().map(ends).collect();
        let group = Group::with_rank(rank, pairs.iter().copied())?;
        if stated == Stated::AsPairs && lists_neighbours_of_another(&pairs, &group) {
            let cause = "these may be edges, or the adjacency lists of another graph: write `edges:` \
                         before a list of edges";
            return Err(cursor.error(start, cause));
        }
        Ok(group.with_vertices(Vertices::NumberedFrom(least)))
    }
}

/// Whether `pairs` could give each vertex's two neighbours, in a graph that is not `group`'s.
fn lists_neighbours_of_another(pairs: &[(usize, usize)], group: &Group) -> bool {
    let arcs = || pairs.iter().enumerate().flat_map(|(v, &(a, b))| [(v, a), (v, b)]);
    pairs.len() == group.rank()
        && arcs().all(|(v, w)| v != w && (pairs[w].0 == v || pairs[w].1 == v))
        && arcs().any(|(v, w)| !group.adjacent(v, w))
}
