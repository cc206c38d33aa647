//! Simple closed curves.

use super::element::Element;
use super::mapping_class::MappingClass;
use super::surface::Surface;
use crate::aut::Program;
use crate::flips::coordinates::Weights;
use crate::flips::crossing::intersection;
use crate::flips::effort::Effort;
use crate::flips::path::Coordinates;
use crate::morphism::factor::TwistFactor;
use crate::surface::curve::SimpleCurve;
use crate::surface::model::Model;
use crate::surface::simplicity::weights_of_word;
use crate::{Document, Error, Result};
use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

/// A simple closed curve on a surface, with no direction, up to isotopy. It may go round one puncture
/// or the boundary.
///
/// It is held as the numbers of times that it crosses some arcs, so its length costs only digits.
/// `==` and `Hash` go by its word, up to conjugacy and inversion.
///
/// ```
/// let torus = raag_slp::Surface::parse("punctured:1")?;
/// let [a, b] = ["x1", "y1"].map(|word| torus.curve(&torus.context().element(word)?));
/// let (a, b) = (a?, b?);
/// assert_eq!(a.twist()?, torus.class("a1")?);
/// let wound = a.twist()?.pow(10u64.pow(18))?.apply_to_curve(&b)?;
/// assert_eq!(wound.intersection(&b)?, 10u64.pow(18).into());
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone)]
pub struct Curve {
    surface: Surface,
    model: Arc<Model>,
    weights: Arc<Weights>,
}

impl Surface {
    /// The curve of a word in the surface's free group.
    ///
    /// # Errors
    /// If the word is trivial or crosses itself, and on a closed surface of genus 2 or more.
    pub fn curve(&self, word: &Element) -> Result<Curve> {
        let (context, topology) = (self.context(), self.topology());
        if topology.has_relator() {
            return Err(Error::invalid(format!(
                "curves may meet less often once a puncture is filled, so those of {topology} are not answered; those of punctured:{} are",
                topology.size
            )));
        }
        let word = context.kept(std::slice::from_ref(word))?;
        let weights = context.operate(|store| weights_of_word(topology, store, &word))?;
        Curve::of_weights(self, weights)
    }

    /// The curve of each word of a document.
    ///
    /// # Errors
    /// As [`Surface::curve`], or if the document names another surface.
    pub fn curves(&self, document: &Document) -> Result<Vec<Curve>> {
        document.domain.surface().map_or(Ok(()), |named| self.check_topology(named))?;
        self.context().elements(document)?.iter().map(|word| self.curve(word)).collect()
    }
}

impl Curve {
    pub(super) fn of_weights(surface: &Surface, weights: Weights) -> Result<Self> {
        let model = Model::of(surface.topology())?;
        Ok(Self { surface: surface.clone(), model, weights: weights.into() })
    }

    /// The surface that it lies on.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    fn effort(&self) -> Effort<'_> {
        Effort::unlimited(self.surface.context().options())
    }

    fn split(&self) -> Result<SimpleCurve> {
        SimpleCurve::new(self.model.clone(), &self.weights, &self.effort())
    }

    /// A document of [`Curve::word`], which names the surface.
    pub fn document(&self) -> Result<Document> {
        Ok(self.split()?.word(self.surface.context().group())?.in_domain(&self.surface.0.domain))
    }

    /// Its word, cyclically reduced. Equal curves give the same one.
    pub fn word(&self) -> Result<Element> {
        Ok(self.surface.context().elements(&self.document()?)?.remove(0))
    }

    /// The Dehn twist about it, which turns as the surface's generators do. Its powers cost only
    /// their digits.
    pub fn twist(&self) -> Result<MappingClass> {
        let twist = Program::of(self.surface.context().group(), TwistFactor::about(self.split()?));
        self.surface.class_from_program(&Program { domain: self.surface.0.domain.clone(), ..twist })
    }

    /// The geometric intersection number: the fewest points in which the two can meet.
    pub fn intersection(&self, other: &Self) -> Result<BigUint> {
        self.surface.check_topology(other.surface.topology())?;
        let (surface, mut pair) = (&self.model.surface, [&*self.weights, &*other.weights]);
        pair.sort_by_key(|weights| weights.bits());
        let found =
            intersection(surface, pair[0].clone(), pair[1].shears(surface), &self.effort())?;
        Ok(found.into_parts().1)
    }

    /// Whether it cuts the surface in two. It does if it crosses each loop of a handle an even number
    /// of times.
    pub fn is_separating(&self) -> bool {
        !self.weights.0[..2 * self.surface.topology().genus()].iter().any(|weight| weight.bit(0))
    }

    /// Whether the two are the same curve.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.surface.check_topology(other.surface.topology())?;
        Ok(self.weights == other.weights)
    }

    /// A hash on which equal curves agree. Equal hashes prove nothing.
    pub fn fingerprint(&self) -> Result<u64> {
        Ok(FxBuildHasher.hash_one(&self.weights.0))
    }
}

impl MappingClass {
    /// The image of a curve. It costs a few additions for each factor of the class.
    pub fn apply_to_curve(&self, curve: &Curve) -> Result<Curve> {
        self.surface().check_topology(curve.surface.topology())?;
        let (surface, effort) =
            (&curve.model.surface, Effort::new(self.action().context().options()));
        let (path, shears) =
            (self.action().path(&curve.model, &effort)?, curve.weights.shears(surface));
        // Shears are the quicker, but do not see a curve round a puncture.
        let weights = match shears.is_empty() {
            true => path.carry(Weights::clone(&curve.weights), &effort)?,
            false => path.carry(shears, &effort)?.weights(surface),
        };
        Ok(Curve { weights: weights.into(), ..curve.clone() })
    }
}

equality_by_value!(Curve, |curve| &curve.surface);

/// One short line: its word.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.word().map_err(|_| fmt::Error)?.fmt(f)
    }
}

debug_by_display!(Curve, surface);
