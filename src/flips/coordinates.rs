//! Two ways to give curves and arcs by an integer for each edge.

use super::path::Coordinates;
use super::triangulation::{Flip, Side, Triangulation};
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};
use std::mem::take;

/// Thurston's shear coordinates: how often the curves cross an edge's quadrilateral from a to c,
/// less how often from b to d. They do not see loops round a puncture, and a flip is two additions.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Shears(pub(crate) Vec<BigInt>);

impl Shears {
    pub(crate) fn empty(edges: usize) -> Self {
        Self(vec![BigInt::ZERO; edges])
    }

    /// Edge e, taken e + 1 times, as arcs that spiral into the punctures. A class that keeps these
    /// keeps every edge, so it is trivial, or the involution of a torus with one puncture.
    pub(crate) fn of_edges(edges: usize) -> Self {
        Self((1..=edges).map(BigInt::from).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(Zero::is_zero)
    }

    pub(crate) fn sum<'a>(edges: usize, all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::empty(edges);
        all.into_iter().for_each(|curves| sum.add(curves));
        sum
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, x)| *sum += x);
    }

    /// Whether no arc ends at a puncture.
    pub(crate) fn is_closed(&self, surface: &Triangulation) -> bool {
        let spiral = |corners: &Vec<Side>| corners.iter().map(|s| &self.0[s / 2]).sum::<BigInt>();
        surface.punctures().iter().all(|corners| spiral(corners).is_zero())
    }

    /// How often the curves cut off each corner. With arcs, it is off by at most their number.
    pub(crate) fn corners(&self, surface: &Triangulation) -> Vec<BigInt> {
        let mut counts = vec![BigInt::ZERO; surface.sides()];
        for corners in surface.punctures() {
            for pair in corners.windows(2) {
                counts[pair[1]] = &counts[pair[0]] + &self.0[pair[0] / 2];
            }
            let least = corners.iter().map(|&corner| &counts[corner]).min().cloned();
            let least = least.expect("a puncture has a corner");
            corners.iter().for_each(|&corner| counts[corner] -= &least);
        }
        counts
    }

    /// Exact for closed curves, and off by at most the number of arcs.
    pub(crate) fn weights(&self, surface: &Triangulation) -> Weights {
        let corners = self.corners(surface);
        let weight = |edge: usize| &corners[2 * edge] + &corners[surface.next(2 * edge)];
        Weights((0..surface.edges()).map(weight).collect())
    }
}

impl Coordinates for Shears {
    fn numbers(&self) -> &[BigInt] {
        &self.0
    }

    fn numbers_mut(&mut self) -> &mut [BigInt] {
        &mut self.0
    }

    #[inline]
    fn flip(&mut self, flip: Flip) -> u32 {
        let (shear, [a, b, c, d]) = (take(&mut self.0[flip.edge()]), flip.sides());
        let sign = shear.sign();
        for side in if sign == Sign::Plus { [a, c] } else { [b, d] } {
            self.0[side / 2] += &shear;
        }
        self.0[flip.edge()] = -shear;
        sign as u32
    }
}

/// How often disjoint curves and arcs cross each edge. An edge that is k of the arcs has -k.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Weights(pub(crate) Vec<BigInt>);

impl Weights {
    /// The arcs of [`Shears::of_edges`].
    pub(crate) fn of_edges(edges: usize) -> Self {
        Self((1..=edges).map(|count| -BigInt::from(count)).collect())
    }

    /// The closed curve that crosses these sides.
    pub(crate) fn crossing(edges: usize, sides: impl IntoIterator<Item = Side>) -> Self {
        let mut weights = vec![BigInt::ZERO; edges];
        sides.into_iter().for_each(|side| weights[side / 2] += 1);
        Self(weights)
    }

    /// How often closed curves cut off this corner.
    pub(crate) fn corner(&self, surface: &Triangulation, side: Side) -> BigInt {
        let weight = |side: Side| &self.0[side / 2];
        (weight(side) + weight(surface.previous(side)) - weight(surface.next(side))) >> 1
    }

    /// Closed curves whose weights have about this many `bits`, and are nearly in proportion to these.
    pub(crate) fn leading(&self, surface: &Triangulation, bits: u64) -> Self {
        let excess = self.bits().saturating_sub(bits) + 1;
        let mut even = Self(self.0.iter().map(|weight| weight >> excess << 1u8).collect());
        // Loops round all the punctures make up for what is missing at any corner.
        let least = (0..surface.sides()).map(|side| even.corner(surface, side)).min();
        let missing = least.unwrap_or_default().min(BigInt::ZERO) * 2;
        even.0.iter_mut().for_each(|weight| *weight -= &missing);
        even
    }

    /// For closed curves.
    pub(crate) fn shears(&self, surface: &Triangulation) -> Shears {
        let shear =
            |side| self.corner(surface, surface.next(side ^ 1)) - self.corner(surface, side);
        Shears((0..surface.sides()).step_by(2).map(shear).collect())
    }

    /// The weight of the new diagonal, and the case.
    ///
    /// The strands that cross the old diagonal lie in a row. In each triangle, those that end at
    /// the far vertex are an interval of that row. The strands between the two intervals cross the
    /// new diagonal, and those in both are copies of it.
    pub(super) fn flipped(&self, flip: Flip) -> (BigInt, u32) {
        let (zero, mut case) = (BigInt::ZERO, 0);
        let mut note = |holds: bool| {
            case = 2 * case + u32::from(holds);
            holds
        };
        let [old, _] = flip.diagonals();
        let mut crossings = |side: Side| {
            let weight = &self.0[side / 2];
            if note(weight.is_positive()) { weight } else { &zero }
        };
        let (e, [a, b, c, d]) = (crossings(old), flip.sides().map(crossings));
        // The strands that cross only the new diagonal, where the interval starts, and its length.
        let mut triangle = |near: &BigInt, far: &BigInt| {
            let surplus = near + far - e;
            if note(surplus.is_negative()) {
                return (BigInt::ZERO, near.clone(), -surplus);
            }
            let lead = near - far;
            match (note(lead.magnitude() > e.magnitude()), note(lead.is_negative())) {
                (true, true) => (far - e, BigInt::ZERO, BigInt::ZERO),
                (true, false) => (near - e, e.clone(), BigInt::ZERO),
                _ => (surplus >> 1u8, (lead + e) >> 1u8, BigInt::ZERO),
            }
        };
        let ((missing, start, length), (others, other_start, other_length)) =
            (triangle(a, b), triangle(d, c));
        let (end, other_end) = (length + &start, other_length + &other_start);
        let last_start = if note(start > other_start) { start } else { other_start };
        let first_end = if note(end < other_end) { end } else { other_end };
        let mut new = missing + others + last_start - first_end;
        if e.is_zero() {
            new -= &self.0[old / 2];
        }
        (new, case)
    }
}

impl Coordinates for Weights {
    fn numbers(&self) -> &[BigInt] {
        &self.0
    }

    fn numbers_mut(&mut self) -> &mut [BigInt] {
        &mut self.0
    }

    fn flip(&mut self, flip: Flip) -> u32 {
        let (weight, case) = self.flipped(flip);
        self.0[flip.edge()] = weight;
        case
    }
}
