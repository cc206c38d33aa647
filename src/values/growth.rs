//! What a map does: how fast it stretches, and its type.

use super::context::Context;
use super::element::Element;
use super::map::Map;
use super::map_equality::Operand;
use super::mapping_class::MappingClass;
use crate::group::Topology;
use crate::limits::MAX_DIGITS_OF_GROWTH;
use crate::morphism::inverse::inverse_images;
use crate::morphism::triviality::Triviality;
use crate::number::decimal::{bits_for, logarithm, significant};
use crate::number::perron::eigenvalue;
use crate::number::polynomial::{characteristic, product, without_roots_of_unity};
use crate::track::{periodic_factor, remarked, train_track};
use crate::{Document, Error, Options, Result, Verdict};
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use std::fmt;

/// The bits to which the eigenvalues of strata are told apart, for the polynomial.
const COMPARED_BITS: u64 = 128;

/// How fast the powers of an automorphism of a free group stretch conjugacy classes, with the train
/// track that proves it.
///
/// The *stretch factor* is the greatest limit of the n-th root of the cyclic length of f^n(w). For a
/// braid or a mapping class it is the dilatation. Its logarithm is the *entropy*.
///
/// ```
/// let growth = raag_slp::Surface::parse("braid:3")?.class("s1 s2^-1")?.growth()?;
/// assert_eq!(growth.stretch_factor(6)?, "2.61803");
/// assert_eq!(growth.entropy(10)?, "0.9624236501");
/// assert_eq!(growth.polynomial()?, [1, -3, 1].map(raag_slp::BigInt::from));
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Growth {
    track: Document,
    /// The transition matrices of the strata that grow exponentially.
    matrices: Vec<Vec<Vec<BigUint>>>,
    limits: Options,
}

impl Growth {
    /// Whether the stretch factor is more than 1.
    pub fn is_exponential(&self) -> bool {
        !self.matrices.is_empty()
    }

    /// The stretch factor to this many significant digits, or `1` if it is exactly that. It is off by
    /// less than one unit in the last place. A long number has an exponent, as in `1.25e+40`.
    ///
    /// # Errors
    /// If `digits` is 0, or past [`MAX_DIGITS_OF_GROWTH`].
    pub fn stretch_factor(&self, digits: usize) -> Result<String> {
        Ok(self
            .scaled(digits)?
            .map_or("1".into(), |(scaled, bits)| significant(&scaled, bits, digits)))
    }

    /// The natural logarithm of the stretch factor, in the same way, or `0` if it is exactly that.
    pub fn entropy(&self, digits: usize) -> Result<String> {
        let rounded = |(scaled, bits)| significant(&logarithm(&scaled, bits), bits, digits);
        Ok(self.scaled(digits)?.map_or("0".into(), rounded))
    }

    /// The coefficients, from the constant one up, of a monic polynomial whose largest real root is
    /// the stretch factor. It is x - 1, or has no factor x and no cyclotomic factor. It need not be
    /// irreducible.
    pub fn polynomial(&self) -> Result<Vec<BigInt>> {
        let (check, bounds) = (|| self.limits.check_interruption(), self.bounds(COMPARED_BITS)?);
        let Some(least) = bounds.iter().map(|[low, _]| low).max() else {
            return Ok(vec![-BigInt::one(), BigInt::one()]);
        };
        let mut factors = Vec::new();
        for (matrix, _) in self.matrices.iter().zip(&bounds).filter(|(_, [_, high])| high >= least)
        {
            let signed = |row: &Vec<BigUint>| Vec::from_iter(row.iter().cloned().map(BigInt::from));
            let factor = characteristic(&Vec::from_iter(matrix.iter().map(signed)), check)?;
            let factor = without_roots_of_unity(factor, check)?;
            if !factors.contains(&factor) {
                factors.push(factor);
            }
        }
        Ok(factors.iter().fold(vec![BigInt::one()], |all, factor| product(&all, factor)))
    }

    /// The graph, its marking and the images of its edges, as `formats/tracks.md` specifies.
    pub fn track(&self) -> &Document {
        &self.track
    }

    fn bounds(&self, bits: u64) -> Result<Vec<[BigUint; 2]>> {
        let check = || self.limits.check_interruption();
        self.matrices.iter().map(|matrix| eigenvalue(matrix, bits, check)).collect()
    }

    /// A close lower bound on the stretch factor times a power of two, and the exponent of that.
    fn scaled(&self, digits: usize) -> Result<Option<(BigUint, u64)>> {
        if digits == 0 {
            return Err(Error::invalid("a number has at least one digit"));
        }
        if digits > MAX_DIGITS_OF_GROWTH {
            return Err(Error::limit(format!(
                "{digits} digits are past the limit of {MAX_DIGITS_OF_GROWTH}"
            )));
        }
        let bits = bits_for(digits);
        Ok(self.bounds(bits)?.into_iter().map(|[low, _]| (low, bits)).max())
    }
}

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
    /// It is not periodic, and keeps some essential curves. A power keeps the proper free factor with
    /// this basis up to conjugacy, and that is more than the loop round a puncture.
    Reducible(Vec<Element>),
}

impl MapType {
    /// The basis of the free factor that shows a map to be reducible, or not fully irreducible.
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
    /// How fast its powers stretch words.
    ///
    /// # Errors
    /// If the group is not free or the map is no automorphism, and past
    /// [`Options::max_passes`](crate::Options::max_passes).
    pub fn growth(&self) -> Result<Growth> {
        self.context().growth_of(Operand::Value(self), None)
    }

    /// Whether it is periodic in Out, fully irreducible, or neither.
    ///
    /// # Errors
    /// As [`Map::growth`].
    pub fn classify(&self) -> Result<MapType> {
        self.context().type_of(Operand::Value(self), None)
    }
}

impl MappingClass {
    /// Its dilatation, which for a reducible class is the greatest of those of its pieces.
    ///
    /// # Errors
    /// On a closed surface of genus 2 or more, and past
    /// [`Options::max_passes`](crate::Options::max_passes).
    pub fn growth(&self) -> Result<Growth> {
        let (action, surface) = (self.action(), self.surface().0.topology);
        action.context().growth_of(Operand::Value(action), Some(surface))
    }

    /// Whether it is periodic, pseudo-Anosov or reducible, modulo the twist about the boundary.
    ///
    /// # Errors
    /// As [`MappingClass::growth`].
    pub fn classify(&self) -> Result<MapType> {
        let (action, surface) = (self.action(), self.surface().0.topology);
        action.context().type_of(Operand::Value(action), Some(surface))
    }
}

impl Context {
    /// The reduced images, once the map is known to have a train track.
    fn automorphism(&self, map: Operand, surface: Option<Topology>) -> Result<Document> {
        self.group().require_free("train tracks are found")?;
        if let Some(surface) = surface.filter(|surface| surface.has_relator()) {
            return Err(Error::invalid(format!(
                "the group of {surface} is not free, and a class may be of another type once a puncture is filled; punctured:{} is answered",
                surface.size
            )));
        }
        let (images, has_inverse) = match map {
            Operand::Program(program) => (self.images_of(program)?, program.has_inverse_at_hand()),
            Operand::Value(map) => {
                (map.kept()?, map.0.inverse.get().is_some() || map.undone()?.is_some())
            }
        };
        if !has_inverse
            && surface.is_none()
            && let Verdict::No(reason) = self.operate(|store| inverse_images(store, &images))?
        {
            return Err(Error::invalid(format!("the map is {reason}")));
        }
        self.work(|arena| arena.document(&arena.load_all(&images)))
    }

    pub(crate) fn growth_of(&self, map: Operand, surface: Option<Topology>) -> Result<Growth> {
        let images = &self.automorphism(map, surface)?;
        let ((mut track, strata), front) =
            self.with_restarts((map, images), surface, train_track)?;
        if let Some(front) = front {
            let back = front.inverse_at_hand().expect("the product's inverse is at hand");
            track = remarked(&track, &strata, &back.images_under(self.options())?, self.options())?;
        }
        let mut matrices = Vec::new();
        for stratum in strata {
            let images = track.clone().with_words(track.words()[stratum.clone()].to_vec())?;
            let check = || self.options().check_interruption();
            let matrix = images.checked_counts_of(&Vec::from_iter(stratum), check)?;
            let is_expanding =
                matrix.iter().any(|row| row.iter().sum::<BigUint>() > BigUint::one());
            matrices.extend(is_expanding.then_some(matrix));
        }
        Ok(Growth { track, matrices, limits: self.options().clone() })
    }

    pub(crate) fn type_of(&self, map: Operand, surface: Option<Topology>) -> Result<MapType> {
        let images = &self.automorphism(map, surface)?;
        if self.order_of(map, Triviality::new(surface, true))?.is_some() {
            return Ok(MapType::Periodic);
        }
        let (mut factor, front) = self.with_restarts((map, images), surface, |passes, map| {
            periodic_factor(passes, map, surface.is_some())
        })?;
        if let (Some(basis), Some(front)) = (&mut factor, front) {
            *basis = front.apply(basis)?;
        }
        Ok(match (factor.map(|basis| self.elements(&basis)).transpose()?, surface) {
            (None, None) => MapType::FullyIrreducible,
            (Some(basis), None) => MapType::NotFullyIrreducible(basis),
            (None, Some(_)) => MapType::PseudoAnosov,
            (Some(basis), Some(_)) => MapType::Reducible(basis),
        })
    }
}
