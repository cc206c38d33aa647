//! The Whitehead graph of cyclic words, and its minimum cuts.
//!
//! It has a vertex for each direction, and an edge for each turn that the words take. Let a set A of
//! directions hold a and not a^-1. The move that sends each other d in A to a d changes the length
//! by the number of edges that leave A, less the number at a. So the best A is a minimum cut.

use crate::Symbol;
use crate::number::partition::Partition;
use num_traits::{NumAssignRef, Zero};
use std::collections::VecDeque;

pub(super) struct WhiteheadGraph<N> {
    /// The generators that occur. Vertex 2k is the k-th, and 2k + 1 its inverse.
    pub(super) generators: Vec<usize>,
    pub(super) edges: Vec<Vec<N>>,
}

/// A greatest flow from a generator to its inverse.
pub(super) struct Flow<N> {
    /// By how much the best move shortens the words.
    pub(super) gain: N,
    source: usize,
    /// Where more could flow.
    is_open: Vec<Vec<bool>>,
}

impl<N: Clone + Ord + NumAssignRef + Zero> WhiteheadGraph<N> {
    pub(super) fn new(turns: Vec<([Symbol; 2], N)>) -> Self {
        let mut generators =
            Vec::from_iter(turns.iter().flat_map(|turn| turn.0.map(Symbol::index)));
        generators.sort_unstable();
        generators.dedup();
        let size = 2 * generators.len();
        let mut edges = vec![vec![N::zero(); size]; size];
        for (directions, count) in turns {
            let place = |d: Symbol| generators.partition_point(|&g| g < d.index());
            let [d, e] = directions.map(|d| 2 * place(d) + usize::from(d.is_inverse()));
            edges[d][e] += &count;
            edges[e][d] += &count;
        }
        Self { generators, edges }
    }

    pub(super) fn direction(&self, vertex: usize) -> Symbol {
        Symbol::new(self.generators[vertex / 2]).inverse_if(vertex % 2 == 1)
    }

    fn degree(&self, vertex: usize) -> N {
        self.edges[vertex].iter().fold(N::zero(), |mut sum, count| {
            sum += count;
            sum
        })
    }

    /// The place of the generator that has more letters than all the others and the commonest of
    /// them together, if there is one. No minimum cut for another generator then parts its directions.
    pub(super) fn dominant(&self) -> Option<usize> {
        let mut counts =
            Vec::from_iter((0..self.generators.len()).map(|g| (self.degree(2 * g), g)));
        counts.sort();
        let ((most, place), (mut others, _)) = (counts.pop()?, counts.last()?.clone());
        counts.iter().for_each(|(count, _)| others += count);
        (most > others).then_some(place)
    }

    /// The directions of each component, once those of the generator at this place are taken out.
    pub(super) fn components_without(&self, place: usize) -> Vec<Vec<Symbol>> {
        let vertices = (0..self.edges.len()).filter(|vertex| vertex / 2 != place);
        let (mut parts, mut all) =
            (Partition::new(self.edges.len()), vec![vec![]; self.edges.len()]);
        for d in vertices.clone() {
            let neighbours = vertices.clone().filter(|&e| !self.edges[d][e].is_zero());
            neighbours.for_each(|e| _ = parts.union([d, e]));
        }
        vertices.for_each(|vertex| all[parts.find(vertex)].push(self.direction(vertex)));
        all.retain(|part| !part.is_empty());
        all
    }

    /// A bound on the gain for the generator at this place, from the flow along paths of one or
    /// two edges.
    pub(super) fn most_gain(&self, place: usize) -> N {
        let [from, to] = [&self.edges[2 * place], &self.edges[2 * place + 1]];
        let mut bound = self.degree(2 * place);
        bound -= &from[2 * place + 1];
        from.iter().zip(to).for_each(|(one, other)| bound -= one.min(other));
        bound
    }

    /// By shortest augmenting paths, for the generator at this place. Each search serves every path
    /// of its tree.
    pub(super) fn flow(&self, place: usize) -> Flow<N> {
        let (source, sink, size) = (2 * place, 2 * place + 1, self.edges.len());
        let (mut room, mut gain) = (self.edges.clone(), self.degree(source));
        while !gain.is_zero() {
            let (mut parents, mut queue) = (vec![None; size], VecDeque::from([source]));
            (parents[source], parents[sink]) = (Some(source), Some(sink));
            let before = gain.clone();
            while let Some(from) = queue.pop_front() {
                for to in 0..size {
                    if parents[to].is_none() && !room[from][to].is_zero() {
                        parents[to] = Some(from);
                        queue.push_back(to);
                    }
                }
                let back = |&(tail, _): &(usize, usize)| {
                    Some((parents[tail]?, tail)).filter(|_| tail != source)
                };
                let path = std::iter::successors(Some((from, sink)), back);
                let amount = path.clone().map(|(from, to)| &room[from][to]).min().cloned();
                let Some(amount) = amount.filter(|amount| !amount.is_zero()) else { continue };
                for (from, to) in path {
                    room[from][to] -= &amount;
                    room[to][from] += &amount;
                }
                gain -= &amount;
            }
            if gain == before {
                break;
            }
        }
        let is_open = room.iter().map(|row| row.iter().map(|room| !room.is_zero()).collect());
        Flow { gain, source, is_open: is_open.collect() }
    }
}

/// For each vertex, whether it is on the generator's side of a cut, where that is settled.
type Sides = Vec<Option<bool>>;

impl<N> Flow<N> {
    /// Puts a vertex on one side, with all that a minimum cut must then have there.
    fn settle(&self, sides: &mut Sides, vertex: usize, side: bool) {
        let mut pending = vec![vertex];
        while let Some(next) = pending.pop() {
            if sides[next].is_none() {
                sides[next] = Some(side);
                let follows = |&other: &usize| {
                    if side { self.is_open[next][other] } else { self.is_open[other][next] }
                };
                pending.extend((0..sides.len()).filter(follows));
            }
        }
    }

    fn forced(&self) -> Sides {
        let mut sides = vec![None; self.is_open.len()];
        self.settle(&mut sides, self.source, true);
        self.settle(&mut sides, self.source + 1, false);
        sides
    }

    /// The generator with the least side of a minimum cut that holds it, and its inverse with the
    /// least that holds that. Neither is listed in its own side.
    pub(super) fn least_sides(&self) -> [(usize, Vec<usize>); 2] {
        let sides = self.forced();
        [true, false].map(|side| self.side(&sides, side))
    }

    fn side(&self, sides: &Sides, side: bool) -> (usize, Vec<usize>) {
        let own = self.source + usize::from(!side);
        (own, (0..sides.len()).filter(|&v| v != own && sides[v] == Some(side)).collect())
    }

    /// Both sides of every minimum cut.
    pub(super) fn cuts(&self) -> impl Iterator<Item = [(usize, Vec<usize>); 2]> {
        let mut pending = vec![self.forced()];
        std::iter::from_fn(move || {
            let mut sides = pending.pop()?;
            while let Some(open) = sides.iter().position(Option::is_none) {
                let mut other = sides.clone();
                self.settle(&mut other, open, true);
                pending.push(other);
                self.settle(&mut sides, open, false);
            }
            Some([true, false].map(|side| self.side(&sides, side)))
        })
    }
}
