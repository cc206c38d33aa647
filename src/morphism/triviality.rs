//! Which maps count as trivial. Equality and order are asked modulo those.

use super::substitution::moved;
use crate::conjugacy::inner::inner_conjugator;
use crate::element::quick_no::{self, tuples_differ};
use crate::element::verdict::{Reason, Verdict};
use crate::group::Topology;
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::surface::closed;
use crate::surface::representation::representation;
use crate::trace::{Kept, Store, Trace};
use crate::{Group, Result};

/// A normal subgroup of the automorphisms: the identity alone, the inner ones, or those that are
/// inner in the group of a closed surface.
///
/// Each acts trivially on the abelianisation, and the quotient has no torsion that does so too.
/// [`order`](super::order::order) relies on that.
#[derive(Clone, Copy)]
pub(crate) struct Triviality {
    /// If there is one, the maps must be its mapping classes.
    pub(crate) surface: Option<Topology>,
    /// Whether inner automorphisms are trivial.
    pub(crate) is_outer: bool,
}

impl Triviality {
    /// That of Aut or the mapping class group. With `outer`, that of Out, or of the mapping class
    /// group modulo the twist about the boundary.
    pub(crate) fn new(surface: Option<Topology>, outer: bool) -> Self {
        Self { surface, is_outer: outer || surface.is_some_and(|surface| !surface.has_boundary()) }
    }

    pub(crate) fn is_on_closed_surface(self) -> bool {
        self.surface.is_some_and(Topology::has_relator)
    }

    /// Whether the map with these reduced images is trivial. A yes holds the shortest x for which
    /// the map is conjugation by x, or the empty word if it is trivial only on a closed surface.
    pub(crate) fn test(self, store: &mut Store, images: &Kept) -> Result<Verdict<Kept>> {
        let verdict = store.work(|arena| {
            let first_moved = moved(arena, images).next();
            let verdict = match first_moved {
                None => Verdict::Yes(Trace::EMPTY),
                Some(_) if self.is_outer => inner_conjugator(arena, &arena.load_all(images))?,
                Some((g, _)) => Verdict::No(Reason::Moved(arena.group().names()[g].clone())),
            };
            Ok(verdict.map(|x| arena.keep(&[x])))
        })?;
        if verdict.is_yes() || !self.is_on_closed_surface() {
            return Ok(verdict);
        }
        let images = store.work(|arena| arena.document(&arena.load_all(images)))?;
        let (is_trivial, work) = closed::is_trivial(&images, store.options())?;
        store.count_steps(work.steps);
        let empty = store.work(|arena| Ok(arena.keep(&[Trace::EMPTY])))?;
        Ok(if is_trivial { Verdict::Yes(empty) } else { Verdict::No(Reason::CurveMoved) })
    }

    /// Homomorphisms to matrices, for [`Triviality::refute`]. On a closed surface they must
    /// respect its relator.
    pub(crate) fn representations(self, group: &Group) -> Result<Vec<Representation>> {
        match self.surface.filter(|surface| surface.has_relator()) {
            Some(surface) => Ok(vec![representation(surface)?]),
            None => Ok(quick_no::representations(group)),
        }
    }

    /// Why two maps cannot differ by a trivial one. Each pair is the images of a generator under
    /// the two, and then under one of the representations. Some generators may be left out.
    pub(crate) fn refute(self, pairs: &[(Matrix, Matrix)]) -> Option<&'static str> {
        if self.is_outer {
            return tuples_differ(pairs.iter().copied());
        }
        pairs.iter().any(|(u, v)| u != v).then_some("matrices modulo 2^31 - 1 differ")
    }

    /// A bound on finite orders, on a surface. With a boundary there is no torsion.
    pub(crate) fn greatest_order(self) -> Option<u64> {
        self.surface.map(|surface| if self.is_outer { surface.greatest_period() } else { 1 })
    }
}
