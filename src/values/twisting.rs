//! How a class turns at the boundary.

use super::map_powers::Power;
use super::mapping_class::MappingClass;
use crate::morphism::crossings::exponent_sum;
use crate::splitting::decomposition::{FirstReturn, PieceOrbit};
use crate::surface::rotation::{TELLING_POWER, dehornoy_sign, whole_twist};
use crate::{Error, Result};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::cmp::Ordering;

impl MappingClass {
    /// The fractional Dehn twist coefficient, as a numerator and a denominator in lowest terms. It is
    /// 1 for the twist about the boundary, and k times as much for a k-th power.
    ///
    /// # Errors
    /// If the surface has no boundary, and as [`MappingClass::growth`].
    pub fn fractional_twist(&self) -> Result<(BigInt, u64)> {
        if !self.surface().topology().has_boundary() {
            return Err(Error::invalid(format!(
                "{} has no boundary to twist about",
                self.surface()
            )));
        }
        self.twist_given(None)
    }

    /// A fraction that conjugation keeps, and that the twist about the boundary changes. For a braid the
    /// sum of the exponents is such a number, and the cheaper.
    pub(super) fn boundary_twist(&self) -> Result<(BigInt, u64)> {
        if !self.surface().topology().is_braid() {
            return self.fractional_twist();
        } else if let Some(sum) = self.action().expression()?.and_then(|f| exponent_sum(f)) {
            return Ok((sum, 1));
        }
        // The image of a generator is conjugated by each strand that it passes under.
        let mut sum = BigInt::ZERO;
        for image in self.action().images()? {
            let (by, letter) = image.cone()?.yes().expect("it is a braid");
            let mut sums = by.exponent_sums()?;
            sums.swap_remove(letter.index());
            sum += sums.into_iter().sum::<BigInt>();
        }
        Ok((sum, 1))
    }

    /// The coefficient's denominator divides the order or the prongs of the piece at the boundary. The
    /// class may be `known` as a power modulo the twist about the boundary, with the orbits of its base.
    pub(super) fn twist_given(
        &self,
        known: Option<(&Power, &[PieceOrbit])>,
    ) -> Result<(BigInt, u64)> {
        let (surface, context) = (self.surface().topology(), self.action().context());
        if surface.rank() < 2 {
            return Ok((BigInt::ZERO, 1));
        }
        let power = self.action().as_power(self.modulo(false))?;
        let denominator = |orbits: &[PieceOrbit], exponent: &BigUint| {
            let of_orbit = |orbit: &PieceOrbit| match &orbit.first_return {
                FirstReturn::Periodic(order) => Some(*order).filter(|_| orbit.has_boundary),
                FirstReturn::PseudoAnosov(piece) => piece.boundary.map(|prongs| prongs as u64),
            };
            let parts = orbits.iter().find_map(of_orbit).expect("some piece has the boundary");
            parts / exponent.gcd(&parts.into()).to_u64().expect("it divides the parts")
        };
        let is_base = |other: &Power| other.base.compare_modulo(&power.base, self.modulo(true));
        let parts = match known {
            Some((whole, orbits)) if power.exponent.is_one() => {
                denominator(orbits, &whole.exponent)
            }
            Some((whole, orbits)) if is_base(whole)?.is_yes() => denominator(orbits, &One::one()),
            _ => {
                let base = power.base.free_automorphism(Some(surface))?;
                denominator(&base.decomposition(surface)?.1, &base.exponent)
            }
        };
        let images = power.base.pow(TELLING_POWER * parts)?.kept()?;
        let turns = context.work(|arena| whole_twist(arena, surface, arena.load(&images, 0)))?;
        let turns = turns * BigInt::from(power.exponent);
        let common = turns.gcd(&parts.into());
        Ok((turns / &common, parts / common.to_u64().expect("it divides the denominator")))
    }

    /// How the braid compares with the trivial one in Dehornoy's order. It is the greater if it has a
    /// spelling in which the crossing of lowest index is always positive.
    ///
    /// # Errors
    /// If it is no braid.
    pub fn dehornoy_sign(&self) -> Result<Ordering> {
        let (surface, context) = (self.surface().topology(), self.action().context());
        if !surface.is_braid() {
            return Err(Error::invalid(format!(
                "only braids have a sign, and not classes of {surface}"
            )));
        }
        // A power has the sign of its root.
        let power = self.action().as_power(self.modulo(false))?;
        let root = match power.conjugator.map(|h| context.written(h)) {
            _ if power.exponent.is_one() => self.action().clone(),
            Some(h) => h.compose(&power.base)?.compose(&h.inverse()?)?,
            None => power.base,
        };
        let images = root.kept()?;
        context.work(|arena| Ok(dehornoy_sign(arena, &arena.load_all(&images))))
    }
}
