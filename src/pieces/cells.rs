//! Polygons that a periodic class permutes.
//!
//! The class keeps some hyperbolic metric with a horocycle at each puncture, and so keeps that metric's
//! Delaunay polygons (Epstein and Penner). Rounded numbers seek the metric, and the polygons are then
//! checked exactly.

use crate::Result;
use crate::flips::coordinates::Weights;
use crate::flips::effort::Effort;
use crate::flips::path::{Coordinates, Path, Step, swap_sides};
use crate::flips::triangulation::{Flip, Side, Triangulation};
use crate::number::permutation::cycles;
use crate::splitting::class::Class;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// The unit of a logarithm.
const UNIT: f64 = (1u64 << 40) as f64;

/// An edge is flipped only if it is too long by this many parts of a unit, so rounding undoes no flip.
const MARGIN: u32 = 1 << 10;

/// The logarithms of Penner's lambda lengths.
#[derive(Clone)]
struct Metric(Vec<BigInt>);

/// The logarithm of a sum, from those of its terms.
fn sum(a: BigInt, b: BigInt) -> BigInt {
    let gap = (&a - &b).abs().to_f64().unwrap_or(f64::INFINITY) / UNIT;
    a.max(b) + ((-gap).exp().ln_1p() * UNIT) as u64
}

impl Coordinates for Metric {
    fn numbers(&self) -> &[BigInt] {
        &self.0
    }

    fn numbers_mut(&mut self) -> &mut [BigInt] {
        &mut self.0
    }

    /// By Ptolemy's relation.
    fn flip(&mut self, flip: Flip) -> u32 {
        let [a, b, c, d] = flip.sides().map(|side| &self.0[side / 2]);
        let (first, second) = (a + c, b + d);
        let case = u32::from(first > second);
        self.0[flip.edge()] = sum(first, second) - &self.0[flip.edge()];
        case
    }
}

impl Metric {
    fn is_too_long(&self, flip: Flip) -> bool {
        let [a, b, c, d] = flip.sides().map(|side| &self.0[side / 2]);
        let others = sum(sum(a - b, b - a), sum(c - d, d - c));
        others + MARGIN < &self.0[flip.edge()] * 2 + sum(-(a + b), -(c + d))
    }

    /// Flips to its Delaunay triangulation.
    fn flip_down(&mut self, surface: &mut Triangulation, effort: &Effort) -> Result<Path> {
        let (mut path, mut pending) = (Path::default(), Vec::from_iter(0..surface.edges()));
        while let Some(edge) = pending.pop() {
            effort.spend(32)?;
            if let Some(flip) = surface.flip_of(edge).filter(|&flip| self.is_too_long(flip)) {
                self.flip(flip);
                surface.flip(flip);
                path.0.push(Step::Flip(flip));
                pending.extend(flip.sides().map(|side| side / 2));
            }
        }
        Ok(path)
    }
}

/// A triangulation, some of whose edges the class permutes. Those cut the surface into polygons.
pub(super) struct Cells {
    /// From the class's own triangulation.
    pub(super) way: Path,
    pub(super) surface: Triangulation,
    /// The image of each side that is permuted.
    pub(super) images: Vec<Option<Side>>,
}

impl Cells {
    /// The length of an arc is a convex function of the logarithms. So taking the mean of a metric's
    /// images lowers the total length of an orbit of arcs, until the class keeps the metric.
    pub(super) fn of(class: &Class, order: usize, effort: &Effort) -> Result<Self> {
        let (mut class, mut way) = class.straightened(effort)?;
        let mut metric = Metric(vec![BigInt::ZERO; class.surface.edges()]);
        loop {
            let arcs = class.respell(effort)?;
            let mut cells =
                Self { way, images: permuted(&class.path, &arcs), surface: class.surface.clone() };
            if cells.are_polygons() {
                return Ok(cells);
            }
            let (mut image, spent) = (metric.clone(), effort.spent());
            for _ in 1..order {
                image = class.image(image, effort)?;
                metric.0.iter_mut().zip(&image.0).for_each(|(all, one)| *all += one);
            }
            effort.spend(16 * (effort.spent() - spent) as usize)?;
            metric.0.iter_mut().for_each(|all| *all /= order);
            let flips = metric.flip_down(&mut cells.surface, effort)?;
            class = class.moved(&flips, cells.surface, effort)?;
            way = cells.way;
            way.0.extend(flips.0);
        }
    }

    /// The sides that are crossed on the way from a permuted side to the next of its polygon, which
    /// comes last.
    pub(super) fn after(&self, side: Side) -> impl Iterator<Item = Side> {
        let onward =
            |&side: &Side| self.images[side].is_none().then(|| self.surface.next(side ^ 1));
        std::iter::successors(Some(self.surface.next(side)), onward)
    }

    pub(super) fn next(&self, side: Side) -> Side {
        self.after(side).last().expect("a side has a next")
    }

    /// A region that is no disc has more boundary circles than its Euler characteristic.
    fn are_polygons(&self) -> bool {
        let sides = self.surface.sides();
        let kept = (0..sides).filter(|&side| self.images[side].is_some());
        let circles = cycles(sides, kept.clone(), |side| self.next(side));
        circles.len() + self.surface.edges() == sides / 3 + kept.count() / 2
    }
}

/// The image of each side whose whole orbit is among the sides. The `arcs` are the image of
/// [`Weights::of_edges`], and the `path` flips no edge that is among them.
fn permuted(path: &Path, arcs: &Weights) -> Vec<Option<Side>> {
    let mut origins = Vec::from_iter(0..2 * arcs.0.len());
    for step in &path.0 {
        if let &Step::Swap(one, other) = step {
            swap_sides(&mut origins, one.into(), other.into());
        }
    }
    let mut images = vec![None; origins.len()];
    let sides = (0..origins.len()).filter(|side| arcs.0[side / 2].is_negative());
    sides.for_each(|side| images[origins[side]] = Some(side));
    // An orbit that leaves the sides is a row, which is struck out from its end.
    for end in 0..origins.len() {
        let mut side = end;
        while images[side].is_none() && images[origins[side]] == Some(side) {
            side = origins[side];
            images[side] = None;
        }
    }
    images
}
