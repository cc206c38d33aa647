//! Equality and order of maps, modulo those that count as trivial.

use super::context::Context;
use super::element::Element;
use super::map::Map;
use super::operand::{Operand, Power};
use super::words::Words;
use crate::morphism::crossings::is_trivial_braid;
use crate::morphism::order::order;
use crate::morphism::rotation::shorter_conjugate;
use crate::morphism::substitution::Substitution;
use crate::morphism::triviality::Triviality;
use crate::number::matrix::Matrix;
use crate::trace::Store;
use crate::{Reason, Result, Verdict};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

impl Map {
    /// Whether the two are the same map.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.compare(other, Triviality::new(None, false))?.is_yes())
    }

    /// The shortest x for which this map is g -> x g x^-1.
    pub fn inner_conjugator(&self) -> Result<Verdict<Element>> {
        self.context().test_map(Operand::Value(self), Triviality::new(None, true))
    }

    /// An x with `self`(g) = x `other`(g) x^-1 for every g: equality in Out. The maps need not be
    /// automorphisms. It is quickest if one of them is a product of moves.
    pub fn outer_conjugator(&self, other: &Self) -> Result<Verdict<Element>> {
        self.compare(other, Triviality::new(None, true))
    }

    /// The least positive power that is the identity. `None` if no power is, as for a map that is
    /// no automorphism.
    ///
    /// The only candidate is the order of the map's matrix on the abelianisation. Most maps have
    /// none, and cost a pass over their rules for every eight generators.
    pub fn order(&self) -> Result<Option<BigUint>> {
        self.context().order_of(Operand::Value(self), Triviality::new(None, false))
    }

    /// As [`Map::order`], the least positive power that is inner.
    pub fn outer_order(&self) -> Result<Option<BigUint>> {
        self.context().order_of(Operand::Value(self), Triviality::new(None, true))
    }

    pub(super) fn compare(&self, other: &Self, modulo: Triviality) -> Result<Verdict<Element>> {
        let other = self.context().adopt_map(other)?;
        self.context().compare_maps([Operand::Value(self), Operand::Value(&other)], modulo)
    }
}

/// In each of these, values must be of this context. A yes holds an x with f = inner(x) g, where g
/// is the second map or the identity. On a surface x means nothing.
impl Context {
    /// A value's images are at hand, so only a program is asked for the base of its power.
    pub(crate) fn order_of(&self, map: Operand, modulo: Triviality) -> Result<Option<BigUint>> {
        let power = match map {
            Operand::Program(_) => self.as_power(map, modulo.surface)?,
            Operand::Value(_) => Power { whole: map, written: None },
        };
        let (base, exponent) = (power.base(), power.exponent());
        let order = self.order_with((base, &*base.substitution(self.options())?), modulo)?;
        Ok(order.map(|order| &order / order.gcd(&exponent.into())))
    }

    /// The order of the map with these `images`.
    pub(super) fn order_with(
        &self,
        (map, images): (Operand, &Substitution),
        modulo: Triviality,
    ) -> Result<Option<BigUint>> {
        let shorter = |store: &mut Store| match map.program()? {
            Some(program) => shorter_conjugate(store, &program),
            None => Ok(None),
        };
        self.operate(|store| order(store, images, shorter, modulo))
    }

    /// Whether the map is trivial.
    pub(crate) fn test_map(&self, map: Operand, modulo: Triviality) -> Result<Verdict<Element>> {
        match map {
            Operand::Value(map) => self.test_images(&Words::Reduced(map.kept()?), modulo),
            Operand::Program(program) => {
                let on_disc = modulo
                    .surface
                    .map(|_| is_trivial_braid(program, modulo.is_outer, self.options()));
                match on_disc.transpose()?.flatten() {
                    Some(true) => Ok(Verdict::Yes(self.identity())),
                    Some(false) => Ok(Verdict::No(Reason::CurveMoved)),
                    None => {
                        let images = program.images_under(self.options())?;
                        self.test_images(&Words::Written(&images), modulo)
                    }
                }
            }
        }
    }

    /// The same, for the images of the generators in order. They need not make a homomorphism.
    pub(crate) fn test_images(
        &self,
        images: &Words,
        modulo: Triviality,
    ) -> Result<Verdict<Element>> {
        if let Words::Written(_) = images
            && let Some(reason) = self.maps_differ(images, modulo)?
        {
            return Ok(Verdict::No(reason));
        }
        let images = self.reduced(images)?;
        let verdict = self.operate(|store| modulo.test(store, &images))?;
        verdict.try_map(|x| Ok(self.elements_of(&x)?.remove(0)))
    }

    /// Whether the two maps differ by a trivial one.
    ///
    /// In Out it is far cheaper to test f g^-1 than to conjugate one tuple of images to the other.
    /// On a surface it is also cheaper than to reduce two programs. A closed surface has no other way.
    pub(crate) fn compare_maps(
        &self,
        [f, g]: [Operand; 2],
        modulo: Triviality,
    ) -> Result<Verdict<Element>> {
        let written;
        let both = match [f, g] {
            [Operand::Value(f), Operand::Value(g)] => Words::Reduced(f.images_beside(g)?),
            _ => {
                if let Some(verdict) = self.test_quotient([f, g], modulo)? {
                    return Ok(verdict);
                }
                let [f, g] = [f, g].map(|map| match map {
                    Operand::Program(program) => program.images_under(self.options()),
                    Operand::Value(map) => map.document(),
                });
                written = f?.joined(&g?)?;
                Words::Written(&written)
            }
        };
        let is_worth_a_pass = modulo.is_outer || matches!(both, Words::Written(_));
        if is_worth_a_pass && let Some(reason) = self.maps_differ(&both, modulo)? {
            return Ok(Verdict::No(reason));
        }
        let (rank, reduced) = (self.group().rank(), self.reduced(&both)?);
        if modulo.is_outer
            && matches!(both, Words::Reduced(_))
            && let Some(verdict) = self.test_quotient([f, g], modulo)?
        {
            return Ok(verdict);
        }
        if modulo.is_outer {
            return self.conjugator_of(&Words::Reduced(reduced), true);
        }
        let pairs: Vec<_> = (0..rank).map(|g| [g, rank + g]).collect();
        Ok(match self.unequal_traces(&reduced, &pairs)? {
            Some(g) => Verdict::No(Reason::ImagesDiffer(self.group().names()[g].clone())),
            None => Verdict::Yes(self.identity()),
        })
    }

    /// Tests f g^-1 or g f^-1, where that is the better way and one of the inverses is at hand.
    fn test_quotient(
        &self,
        [f, g]: [Operand; 2],
        modulo: Triviality,
    ) -> Result<Option<Verdict<Element>>> {
        if !modulo.is_outer && modulo.surface.is_none() {
            return Ok(None);
        }
        let ready = match g.inverse_at_hand()? {
            Some(inverse) => Some((f, inverse, false)),
            None => f.inverse_at_hand()?.map(|inverse| (g, inverse, true)),
        };
        let (left, inverse, is_swapped) = match (ready, g) {
            (Some(ready), _) => ready,
            _ if !modulo.is_on_closed_surface() => return Ok(None),
            (_, Operand::Program(g)) => {
                (f, g.clone().raised(BigInt::from(-1), self.options())?, false)
            }
            (_, Operand::Value(g)) => (f, g.inverse()?.as_program()?, false),
        };
        let verdict = match left {
            Operand::Program(left) => {
                self.test_map(Operand::Program(&left.after(&inverse)), modulo)?
            }
            Operand::Value(left) => {
                let (inverse, images) = (inverse.substitution(self.options())?, left.kept()?);
                let quotient = self.operate(|store| inverse.before(store, &images))?;
                self.test_images(&Words::Reduced(quotient), modulo)?
            }
        };
        Ok(Some(match verdict {
            Verdict::Yes(x) => Verdict::Yes(if is_swapped { x.inverse() } else { x }),
            Verdict::No(_) if modulo.surface.is_some() => Verdict::No(Reason::QuotientNotTrivial),
            Verdict::No(_) => Verdict::No(Reason::QuotientNotInner),
        }))
    }

    /// The quick no, for the images under two maps, or under one against the identity.
    fn maps_differ(&self, images: &Words, modulo: Triviality) -> Result<Option<Reason>> {
        let refute = |generators: &[Matrix], images: &[Matrix]| {
            let others = Some(&images[generators.len()..]).filter(|others| !others.is_empty());
            let pairs = images.iter().copied().zip(others.unwrap_or(generators).iter().copied());
            modulo.refute(&pairs.collect::<Vec<_>>())
        };
        let how = self.quick_no((images, || modulo.representations(self.group())), refute)?;
        Ok(how.map(|how| Reason::Matrices(how.into())))
    }
}
