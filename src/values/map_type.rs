//! Whether a map is periodic, reducible or neither.

use super::element::Element;
use super::map::Map;
use super::mapping_class::MappingClass;
use crate::Options;
use crate::aut::Program;
use crate::group::Topology;
use crate::morphism::inverse::inverse_document;
use crate::morphism::irreducibility::is_plainly_irreducible;
use crate::morphism::triviality::Triviality;
use crate::track::{Automorphism, Singularities, periodic_factor, singularities};
use crate::{Document, Result};
use std::cell::Cell;
use std::fmt;

/// The type of an automorphism of a free group, or the Nielsen-Thurston type of a mapping class. It
/// displays as `aut-type` prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum MapType {
    /// A power is inner. On a surface, a power is trivial modulo the twist about the boundary.
    Periodic,
    /// No power keeps a proper free factor up to conjugacy.
    FullyIrreducible,
    /// It is not periodic, and a power keeps the proper free factor with this basis up to conjugacy.
    NotFullyIrreducible(Vec<Element>),
    /// No power keeps an essential curve.
    PseudoAnosov,
    /// It is not periodic, and keeps some essential curves. These are its
    /// [canonical reduction system](crate::Decomposition::curves).
    Reducible(Vec<Element>),
}

/// The singularities of the attracting lamination of a fully irreducible map.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Indices {
    /// The positive indices, in ascending order. An index is the number of attracting rays of a class
    /// of periodic points, less 2, and plus 2 if a closed Nielsen path passes through them.
    pub list: Vec<usize>,
    /// Whether no conjugacy class but the trivial one is periodic.
    pub is_atoroidal: bool,
}

impl MapType {
    /// The curves that show a class to be reducible, or the basis of the free factor that shows a
    /// map not to be fully irreducible.
    pub fn witness(&self) -> Option<&[Element]> {
        match self {
            Self::NotFullyIrreducible(basis) | Self::Reducible(basis) => Some(basis),
            _ => None,
        }
    }
}

impl fmt::Display for MapType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Periodic => "periodic",
            Self::FullyIrreducible => "fully-irreducible",
            Self::NotFullyIrreducible(_) => "not-fully-irreducible",
            Self::PseudoAnosov => "pseudo-anosov",
            Self::Reducible(_) => "reducible",
        })
    }
}

impl Map {
    /// Whether it is periodic in Out, fully irreducible, or neither.
    ///
    /// # Errors
    /// If the group is not free, and as [`Map::growth`].
    pub fn classify(&self) -> Result<MapType> {
        self.type_on(None)
    }

    /// The index list of a fully irreducible map, and whether it is atoroidal. `None` for any other.
    ///
    /// ```
    /// let free = raag_slp::Context::new(raag_slp::format::parse_group("free:3", false)?);
    /// let found = free.map("{a -> ab, b -> ac, c -> a}")?.indices()?.expect("it is fully irreducible");
    /// assert_eq!((found.list, found.is_atoroidal), (vec![2, 2], true));
    /// # Ok::<(), raag_slp::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Map::classify`].
    pub fn indices(&self) -> Result<Option<Indices>> {
        matches!(self.classify()?, MapType::FullyIrreducible)
            .then(|| self.own_indices())
            .transpose()
    }

    /// For a map that is known to be fully irreducible. A positive power has the indices of its base.
    pub(super) fn own_indices(&self) -> Result<Indices> {
        let power = self.free_automorphism(None)?;
        let (found, _) = self.context().with_restarts((&power, 1), None, singularities)?;
        let Singularities { indices: list, is_atoroidal } = found;
        Ok(Indices { list, is_atoroidal })
    }
}

impl MappingClass {
    /// Whether it is periodic, pseudo-Anosov or reducible, modulo the twist about the boundary.
    ///
    /// # Errors
    /// As [`MappingClass::growth`].
    pub fn classify(&self) -> Result<MapType> {
        self.action().type_on(Some(self.surface().0.topology))
    }
}

impl Map {
    /// A power has the type of its base, and keeps the factors and curves that the base keeps.
    fn type_on(&self, surface: Option<Topology>) -> Result<MapType> {
        let (context, power) = (self.context(), self.free_automorphism(surface)?);
        let images = power.base.spelled()?;
        if power.base.order_by(&images, Triviality::new(surface, true))?.is_some() {
            return Ok(MapType::Periodic);
        }
        // Several punctures give homology a part that is only permuted, which defeats the matrices.
        let is_braid = surface.is_some_and(|surface| surface.is_braid());
        let is_irreducible = surface.is_none_or(|surface| surface.punctures == 1)
            && is_plainly_irreducible(&images, is_braid, context.options())?;
        let fixed = (0..context.group().rank()).find(|g| images.moved.binary_search(g).is_err());
        drop(images);
        if let Some(surface) = surface {
            let curves =
                if is_irreducible { Vec::new() } else { power.decomposition(surface)?.0.curves };
            return Ok(if curves.is_empty() {
                MapType::PseudoAnosov
            } else {
                MapType::Reducible(curves)
            });
        } else if is_irreducible {
            return Ok(MapType::FullyIrreducible);
        } else if let Some(fixed) = fixed {
            let basis = context.generators()[fixed].document()?;
            return self.kept_factor(basis, power.conjugator_times(None));
        }
        // The inverse keeps the same factors, and is often the easier. So the tries take turns.
        let is_inverted = Cell::new(false);
        let search =
            |limits: &Options, map: Automorphism| match is_inverted.replace(!is_inverted.get()) {
                false => periodic_factor(limits, map),
                true => {
                    let images = &inverse_document(map.images, limits)?;
                    periodic_factor(limits, Automorphism { images, ..map })
                }
            };
        let (Some(basis), front) = context.with_restarts((&power, 1), None, search)? else {
            return Ok(MapType::FullyIrreducible);
        };
        self.kept_factor(basis, front)
    }

    /// The type of a map f, where a power of p^-1 f p keeps the factor with this basis.
    fn kept_factor(&self, mut basis: Document, p: Option<Program>) -> Result<MapType> {
        if let Some(p) = p {
            basis = p.apply(&basis)?;
        }
        self.context().words(basis).map(MapType::NotFullyIrreducible)
    }
}
