//! The pieces of a mapping class, and their singularities.

use super::element::Element;
use super::growth::Growth;
use super::map_powers::Power;
use super::mapping_class::MappingClass;
use crate::flips::effort::Effort;
use crate::group::{SurfaceKind, Topology};
use crate::splitting::curve::SplitCurve;
use crate::splitting::decomposition::{self as found, PieceOrbit, decompose};
use crate::{Document, Grammar, Result};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The Nielsen-Thurston decomposition of a mapping class, modulo the twist about the boundary.
///
/// ```
/// use raag_slp::{FirstReturn, Surface};
///
/// let found = Surface::parse("braid:4")?.class("s1 s2^-1")?.decomposition()?;
/// assert_eq!(found.curves.len(), 1);
/// let [pants, disc] = &found.pieces[..] else { unreachable!() };
/// assert!(matches!(pants.first_return, FirstReturn::Periodic(1)) && pants.has_boundary);
/// let FirstReturn::PseudoAnosov(growth, prongs) = &disc.first_return else { unreachable!() };
/// assert_eq!(growth.stretch_factor(4)?, "2.618");
/// assert_eq!(prongs.punctures, [1, 1, 1, 1]);
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// The canonical reduction system: the fewest disjoint curves that the class permutes, such that
    /// a power is trivial or pseudo-Anosov between them. Each is a cyclically reduced word.
    pub curves: Vec<Element>,
    /// One for each orbit of the pieces between the curves, by genus, ends and period. With no curves
    /// it is the whole surface.
    pub pieces: Vec<Piece>,
}

/// A piece of a surface that is cut along a canonical reduction system, and its images.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// Its genus.
    pub genus: usize,
    /// Its punctures and boundary circles, those of the cuts included.
    pub ends: usize,
    /// The least power of the class that takes it to itself.
    pub period: u64,
    /// Whether it has the boundary circle of the whole surface.
    pub has_boundary: bool,
    /// What that power does to it, with each end taken as a puncture.
    pub first_return: FirstReturn,
}

/// A class of one piece.
#[derive(Clone, Debug)]
pub enum FirstReturn {
    /// With its order.
    Periodic(u64),
    /// With its dilatation and its singularities.
    PseudoAnosov(Box<Growth>, Prongs),
}

/// The singularities of a pseudo-Anosov class's foliations, each by the number of its prongs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prongs {
    /// At the punctures and the cuts, in ascending order.
    pub punctures: Vec<usize>,
    /// At the other singularities, in ascending order.
    pub interior: Vec<usize>,
    /// At the boundary circle of the whole surface, if the piece has it.
    pub boundary: Option<usize>,
    /// Whether the foliations are orientable.
    pub is_orientable: bool,
}

impl MappingClass {
    /// Its canonical curves, and what it does to the pieces between them.
    ///
    /// # Errors
    /// As [`MappingClass::growth`].
    pub fn decomposition(&self) -> Result<Decomposition> {
        let surface = self.surface().topology();
        self.action().free_automorphism(Some(surface))?.decomposition(surface).map(|found| found.0)
    }
}

impl Power {
    /// A power has the curves of its base, and a conjugate their images. With the answer come the orbits
    /// of the base.
    pub(super) fn decomposition(
        &self,
        surface: Topology,
    ) -> Result<(Decomposition, Vec<PieceOrbit>)> {
        let context = self.base.context();
        let effort = Effort::new(context.options());
        let Some((model, class)) = self.flips(surface, &effort)? else {
            let first_return = FirstReturn::Periodic(1);
            let disc = Piece { genus: 0, ends: 2, period: 1, has_boundary: true, first_return };
            return Ok((Decomposition { curves: Vec::new(), pieces: vec![disc] }, Vec::new()));
        };
        let found = decompose(&class, &effort)?;
        let (mut grammar, mut words) = (Grammar::new(surface.rank()), Vec::new());
        for curve in &found.curves {
            let curve = SplitCurve::of(&model.surface, &curve.weights(&model.surface), &effort)?;
            words.push([curve.word(&mut grammar, model.letters())?]);
        }
        let mut words = Document::unnamed(context.group(), grammar, words)?;
        if let Some(conjugator) = self.conjugator.as_ref().filter(|_| !found.curves.is_empty()) {
            words = conjugator.apply(&words)?;
        }
        let curves = context.words(words)?.into_iter().map(|word| Ok(word.core()?.1));
        let mut pieces =
            Vec::from_iter(found.orbits.iter().cloned().flat_map(|o| self.pieces(o, surface)));
        pieces.sort_by_key(|piece| (piece.genus, piece.ends, piece.period));
        Ok((Decomposition { curves: curves.collect::<Result<_>>()?, pieces }, found.orbits))
    }

    /// The orbits into which one orbit of the base falls.
    fn pieces(&self, orbit: PieceOrbit, surface: Topology) -> Vec<Piece> {
        let common = |x: &BigUint, y: u64| x.gcd(&y.into()).to_u64().expect("it divides y");
        let PieceOrbit { genus, ends, period, has_boundary, first_return } = orbit;
        let orbits = common(&self.exponent, period);
        let returns = &self.exponent / orbits;
        // A closed torus has the classes of a punctured one, whose puncture is no singularity.
        let filled = usize::from(surface.kind == SurfaceKind::Closed);
        let first_return = match first_return {
            found::FirstReturn::Periodic(order) => {
                FirstReturn::Periodic(order / common(&returns, order))
            }
            found::FirstReturn::PseudoAnosov(mut piece) => {
                let limits = self.base.context().options();
                let growth = Growth::of_pieces(vec![(piece.dilatation, 1)], returns, limits);
                let prongs = Prongs {
                    punctures: piece.punctures.split_off(filled),
                    interior: piece.interior,
                    boundary: piece.boundary,
                    is_orientable: piece.is_orientable,
                };
                FirstReturn::PseudoAnosov(Box::new(growth), prongs)
            }
        };
        let piece = Piece {
            genus,
            ends: ends - filled,
            period: period / orbits,
            has_boundary,
            first_return,
        };
        vec![piece; orbits as usize]
    }
}
