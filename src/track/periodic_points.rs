//! The periodic points at which the compressed legs of a Nielsen path end.

use super::editor::Editor;
use super::graph::Vertex;
use crate::trace::{Arena, NodeValues, Parts, Shape, Trace, by_node};
use crate::{Result, Symbol};
use num_bigint::BigUint;

/// A point that a power of the map fixes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Point {
    Vertex(Vertex),
    /// Over one period: its edge, and the place in that edge's image of the edge that it goes to.
    Inside(Vec<(usize, BigUint)>),
}

/// The end of a leg.
pub(super) struct End {
    pub(super) point: Point,
    /// The fewest whole edges of the leg that reach it.
    pub(super) edges: Trace,
    /// The path to it, or to the start of the edge that it is inside.
    pub(super) path: Trace,
}

/// An edge of a leg, with a place in its image.
struct Place {
    before: Trace,
    edge: Symbol,
    offset: BigUint,
}

/// The lengths of paths and of their images.
struct Lengths {
    of_images: Vec<BigUint>,
    known: NodeValues<[BigUint; 2]>,
}

impl Lengths {
    fn of(&mut self, arena: &mut Arena, path: Trace) -> Result<[BigUint; 2]> {
        let at_sight = |arena: &mut Arena, node: Trace| {
            Ok(match (!node.is_empty()).then(|| arena.shape(node)) {
                None => Some([BigUint::ZERO; 2]),
                Some(Shape::Run(edge, times)) => {
                    let times = arena.exponent(times).into_owned();
                    Some([times.clone(), times * &self.of_images[edge.index()]])
                }
                Some(_) => None,
            })
        };
        let of_parts = |arena: &mut Arena, _, parts: Parts<[BigUint; 2]>| {
            let both = [0, 1].map(|k| match parts {
                Parts::Pair(left, right) => &left[k] + &right[k],
                Parts::Power(base, times) => &base[k] * &*arena.exponent(times),
            });
            arena.charge(2 + both[1].bits() as usize / 128).map(|()| both)
        };
        self.known.value((arena, path), by_node, at_sight, of_parts).cloned()
    }
}

impl Editor<'_> {
    /// The image of each of the `legs` is a path that cancels, and then begins with the next leg. So
    /// it is with the last and the first. Each leg comes with the path that cancels in its image.
    ///
    /// Each edge of a leg lies in the image of one edge of the leg before. Going back round the cycle
    /// from the first edge settles on the edges that hold the periodic points.
    pub(super) fn ends(&mut self, legs: &[[Trace; 2]]) -> Result<Vec<End>> {
        let room = self.graph.levels.len();
        let words = self.words[..room].iter().copied().chain(legs.iter().map(|pair| pair[1]));
        let document = self.arena.document(&Vec::from_iter(words))?;
        let mut of_images =
            document.checked_lengths(|words| self.arena.options().count_arithmetic(words))?;
        let cancelled = of_images.split_off(room);
        let mut lengths = Lengths { of_images, known: NodeValues::default() };
        let (mut passed, mut places) = (BigUint::ZERO, Vec::new());
        loop {
            let before = passed.clone();
            for (&[leg, _], cancelled) in legs.iter().zip(&cancelled).rev() {
                let place = self.preimage(&mut lengths, leg, cancelled + passed)?;
                [passed, _] = lengths.of(self.arena, place.before)?;
                places.push(place);
            }
            if passed == before {
                break;
            }
            places.clear();
        }
        places.reverse();
        let following =
            |place: &Place| &lengths.of_images[place.edge.index()] - 1u8 - &place.offset;
        let is_vertex = places.iter().all(|place| following(place).bits() == 0);
        let forwards = |place: &Place| {
            let is_inverse = place.edge.is_inverse();
            (place.edge.index(), if is_inverse { following(place) } else { place.offset.clone() })
        };
        let mut itinerary = Vec::from_iter(places.iter().map(forwards));
        let is_period = |&p: &usize| itinerary.chunks(p).all(|chunk| *chunk == itinerary[..p]);
        let period = (1..=itinerary.len()).find(is_period).expect("the whole is a period");
        let mut ends = Vec::new();
        for Place { before, edge, .. } in places {
            let edges = self.arena.product(before, Trace::letter(edge))?;
            let path = if is_vertex || edge.is_inverse() { edges } else { before };
            let point = match is_vertex {
                true => Point::Vertex(self.graph.terminus(edge)),
                false => Point::Inside(itinerary[..period].to_vec()),
            };
            ends.push(End { point, edges, path });
            itinerary.rotate_left(1);
        }
        Ok(ends)
    }

    /// Where the edge at this `offset` in the image of a legal path comes from.
    fn preimage(
        &mut self,
        lengths: &mut Lengths,
        mut path: Trace,
        mut offset: BigUint,
    ) -> Result<Place> {
        let mut before = Trace::EMPTY;
        while let Some([left, right]) = self.halves(path)? {
            let [_, length] = lengths.of(self.arena, left)?;
            if offset < length {
                path = left;
            } else {
                (before, path, offset) =
                    (self.arena.product(before, left)?, right, offset - length);
            }
        }
        Ok(Place { before, edge: self.arena.first_letter(path), offset })
    }
}
