//! A mapping class as a closed path of flips.

use crate::Result;
use crate::flips::coordinates::{Shears, Weights};
use crate::flips::effort::Effort;
use crate::flips::flows::Flows;
use crate::flips::path::{Coordinates, Path};
use crate::flips::shorten::{path_of_class, shorten};
use crate::flips::triangulation::{Side, Triangulation};
use num_bigint::BigInt;
use num_traits::One;

/// A mapping class of a connected surface with punctures.
#[derive(Clone)]
pub(crate) struct Class {
    pub(crate) surface: Triangulation,
    pub(crate) path: Path,
    /// A corner at the puncture that stands for the boundary circle, if there is one.
    pub(crate) boundary: Option<Side>,
}

impl Class {
    pub(crate) fn image<C: Coordinates>(&self, x: C, effort: &Effort) -> Result<C> {
        self.path.carry(x, effort)
    }

    /// Whether another closed path is the same class.
    pub(crate) fn equals(&self, other: &Path, effort: &Effort) -> Result<bool> {
        let (edges, curve) =
            (Shears::of_edges(self.surface.edges()), Flows::of_zigzag(&self.surface));
        let images = |path: &Path| {
            Ok((path.carry(edges.clone(), effort)?, curve.clone().along(path, effort)?))
        };
        Ok(images(&self.path)? == images(other)?)
    }

    /// The order, given the least `power` that keeps every edge.
    pub(super) fn order_given(&self, power: u64, effort: &Effort) -> Result<u64> {
        if (self.surface.edges(), self.surface.genus()) != (3, 1) {
            return Ok(power);
        }
        let curve = Flows::of_zigzag(&self.surface);
        let image =
            (0..power).try_fold(curve.clone(), |flows, _| flows.along(&self.path, effort))?;
        Ok(if image == curve { power } else { 2 * power })
    }

    /// The order, if it is finite. That is at most 4G + 2 if it is more than the punctures.
    pub(super) fn order(&self, effort: &Effort) -> Result<Option<u64>> {
        let greatest = (4 * self.surface.genus() + 2).max(self.surface.punctures().len());
        let edges = Shears::of_edges(self.surface.edges());
        let mut image = edges.clone();
        for power in 1..=greatest as u64 {
            image = self.image(image, effort)?;
            if image == edges {
                return self.order_given(power, effort).map(Some);
            }
        }
        Ok(None)
    }

    /// The same class, on the `surface` at the end of a `way`.
    pub(crate) fn moved(
        &self,
        way: &Path,
        surface: Triangulation,
        effort: &Effort,
    ) -> Result<Self> {
        let path = Path([&way.inverse().0, &self.path.0, &way.0].map(Vec::as_slice).concat());
        let tails = self.surface.tails();
        let (puncture, tails) =
            (self.boundary.map(|corner| tails[corner]), way.punctures_after(tails, effort)?);
        Ok(Self { surface, path, boundary: tails.iter().position(|&tail| Some(tail) == puncture) })
    }

    /// Takes a path with no detours, and returns the image of the edges.
    pub(crate) fn respell(&mut self, effort: &Effort) -> Result<Weights> {
        let arcs = self.image(Weights::of_edges(self.surface.edges()), effort)?;
        self.respell_by(arcs.clone(), effort).map(|()| arcs)
    }

    fn respell_by(&mut self, arcs: Weights, effort: &Effort) -> Result<()> {
        let flows = Flows::of_zigzag(&self.surface);
        let flows = [flows.clone(), flows.along(&self.path, effort)?];
        path_of_class(&self.surface, arcs, flows, effort).map(|path| self.path = path)
    }

    /// The same class on a triangulation that it moves less, by a path with no detours, and the
    /// flips to that triangulation.
    ///
    /// If the class is h g h^-1 for a long h, the flips from a triangulation to its image pass
    /// close to its image under h when half the digits are gone.
    pub(crate) fn straightened(&self, effort: &Effort) -> Result<(Self, Path)> {
        let (mut class, mut way) = (self.clone(), Path::default());
        let mut arcs = class.respell(effort)?;
        loop {
            let (bits, half) = (arcs.bits(), BigInt::one() << (arcs.bits() / 2));
            let middle = shorten(&class.surface, arcs, &half, effort)?;
            let mut nearer = class.moved(&middle.path, middle.surface, effort)?;
            arcs = nearer.image(Weights::of_edges(self.surface.edges()), effort)?;
            if 8 * arcs.bits() >= 7 * bits {
                return Ok((class, way));
            }
            nearer.respell_by(arcs.clone(), effort)?;
            way.0.extend(middle.path.0);
            class = nearer;
        }
    }
}
