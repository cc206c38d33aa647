//! A train track map as a product of short substitutions, by Stallings's folds.
//!
//! Each edge is labelled by its image. Two directions whose labels start alike are folded, and a vertex
//! that is left with two directions is removed, so the graphs stay small. No leaf ever cancels.

use crate::element::reduce::reduce;
use crate::flips::effort::Effort;
use crate::plain::inverse;
use crate::trace::{Arena, Store, Trace};
use crate::{Document, Result, Symbol};

/// A substitution is closed once its images have this many letters for each edge.
const LETTERS_PER_EDGE: usize = 2;

/// What a fold counts for, for each edge.
const STEPS_PER_EDGE: usize = 16;

/// The image of each edge. An edge that is absent, or that is removed, has the empty one.
pub(super) type Substitution = Vec<Vec<Symbol>>;

pub(super) fn substituted(images: &Substitution, path: &[Symbol]) -> Vec<Symbol> {
    let mut image = Vec::with_capacity(2 * path.len());
    for letter in path {
        match letter.is_inverse() {
            true => image.extend(inverse(&images[letter.index()])),
            false => image.extend(&images[letter.index()]),
        }
    }
    image
}

/// The vertices at the start and the end of each edge that is there.
#[derive(Clone)]
struct Graph {
    ends: Vec<Option<[usize; 2]>>,
    vertices: usize,
}

/// Letters, each with the path that takes its place.
type Moves = Vec<(Symbol, Vec<Symbol>)>;

impl Graph {
    fn start(&self, way: Symbol) -> usize {
        self.ends[way.index()].expect("the edge is there")[usize::from(way.is_inverse())]
    }

    fn directions(&self) -> impl Iterator<Item = Symbol> {
        let edges = (0..self.ends.len()).filter(|&edge| self.ends[edge].is_some()).map(Symbol::new);
        edges.flat_map(|edge| [edge, edge.inverse()])
    }

    /// Gives a way a new start and a new label.
    fn slide(&mut self, labels: &mut [Trace], way: Symbol, (start, label): (usize, Trace)) {
        self.ends[way.index()]
            .iter_mut()
            .for_each(|ends| ends[usize::from(way.is_inverse())] = start);
        labels[way.index()] = label.inverse_if(way.is_inverse());
    }

    /// Folds the turn with the longest label, which keeps the labels near one length.
    fn fold(&mut self, arena: &mut Arena, labels: &mut Vec<Trace>) -> Result<Option<Moves>> {
        let label =
            |labels: &[Trace], way: Symbol| labels[way.index()].inverse_if(way.is_inverse());
        let key = |way| {
            (
                self.start(way),
                arena.first_letter(label(labels, way)),
                arena.rough_length(label(labels, way)).bits(),
                way,
            )
        };
        let mut ways = Vec::from_iter(self.directions().map(key));
        ways.sort_unstable();
        let turns = ways.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1));
        let Some(&[(vertex, _, _, mut a), (.., mut b)]) = turns.max_by_key(|pair| pair[1].2) else {
            return Ok(None);
        };
        let common = arena.infimum(label(labels, a), label(labels, b))?;
        let ([mut rest, mut other_rest], mut moves) = (common.rests, Moves::new());
        if other_rest.is_empty() {
            (a, b, rest, other_rest) = (b, a, other_rest, rest);
        }
        if !rest.is_empty() {
            let edge = self.ends.iter().position(Option::is_none).unwrap_or(self.ends.len());
            self.ends.resize(self.ends.len().max(edge + 1), None);
            labels.resize(self.ends.len(), Trace::EMPTY);
            (self.ends[edge], labels[edge]) = (Some([vertex, self.vertices]), common.prefix);
            self.slide(labels, a, (self.vertices, rest));
            self.vertices += 1;
            if a == b.inverse() {
                other_rest = arena.infimum(rest.inverse(), common.prefix)?.rests[0];
            }
            moves.push((a, vec![Symbol::new(edge), a]));
            a = Symbol::new(edge);
        }
        let far = self.start(a.inverse());
        if other_rest.is_empty() {
            let merged = self.start(b.inverse());
            self.ends
                .iter_mut()
                .flatten()
                .flatten()
                .filter(|end| **end == merged)
                .for_each(|end| *end = far);
            (self.ends[b.index()], labels[b.index()]) = (None, Trace::EMPTY);
            moves.push((b, vec![a]));
        } else {
            self.slide(labels, b, (far, other_rest));
            moves.push((b, vec![a, b]));
        }
        if let pair @ [_, _] =
            &mut Vec::from_iter(self.directions().filter(|&way| self.start(way) == vertex))[..]
        {
            pair.sort_by_key(|&way| arena.rough_length(label(labels, way)).bits());
            let [short, long] = [pair[0], pair[1]];
            let whole = arena.concat(label(labels, short.inverse()), label(labels, long));
            self.slide(labels, long, (self.start(short.inverse()), whole));
            (self.ends[short.index()], labels[short.index()]) = (None, Trace::EMPTY);
            moves.push((short, Vec::new()));
        }
        Ok(Some(moves))
    }
}

/// Substitutions, of which the first acts first. Together they are the map with these `images`, but for
/// moving vertices along the leaves. The edges have these `ends`.
pub(super) fn factorise(
    images: &Document,
    ends: &[[usize; 2]],
    effort: &Effort,
) -> Result<Vec<Substitution>> {
    let mut store = Store::new(images.group(), effort.limits());
    let vertices = ends.iter().flatten().max().map_or(0, |last| last + 1);
    let mut graph = Graph { ends: ends.iter().copied().map(Some).collect(), vertices };
    let (mut labels, mut all) = (reduce(&mut store, images)?, Vec::new());
    let identity = |graph: &Graph| -> Substitution {
        let image =
            |(edge, ends): (usize, &Option<_>)| Vec::from_iter(ends.map(|_| Symbol::new(edge)));
        graph.ends.iter().enumerate().map(image).collect()
    };
    let mut open = identity(&graph);
    loop {
        effort.spend(STEPS_PER_EDGE * graph.ends.len())?;
        let folded = store.work(|arena| {
            let (mut graph, mut labels) = (graph.clone(), arena.load_all(&labels));
            Ok(graph.fold(arena, &mut labels)?.map(|moves| (graph, arena.keep(&labels), moves)))
        })?;
        let Some(folded) = folded else { break };
        (graph, labels) = (folded.0, folded.1);
        for (letter, path) in folded.2 {
            for image in open
                .iter_mut()
                .filter(|image| image.iter().any(|own| own.index() == letter.index()))
            {
                for own in std::mem::take(image) {
                    match own {
                        _ if own == letter => image.extend(&path),
                        _ if own == letter.inverse() => image.extend(inverse(&path)),
                        _ => image.push(own),
                    }
                }
            }
        }
        if open.iter().map(Vec::len).sum::<usize>() > LETTERS_PER_EDGE * open.len() {
            all.push(std::mem::replace(&mut open, identity(&graph)));
        }
    }
    let last = store.work(|arena| arena.document(&arena.load_all(&labels)))?;
    Ok([all, vec![open, last.words().iter().map(|word| last.letters(word).collect()).collect()]]
        .concat())
}
