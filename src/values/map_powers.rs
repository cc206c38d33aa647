//! Inverses and powers of maps: from the factors that made a map, or from its images.

use super::context::Context;
use super::map::Map;
use crate::aut::Program;
use crate::morphism::inverse::{expect_inverse, inverse_images};
use crate::trace::Kept;
use crate::{ErrorKind, Result, Verdict};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

/// Undoing a move costs about as much as inverting the images does for each of this many rules.
const MOVES_PER_RULE: u64 = 2;

impl Map {
    /// Any power. It costs only the exponent's digits if a small power of the map is the identity,
    /// inner or a twist, and else as much as that many factors.
    ///
    /// # Errors
    /// Past [`MAX_MOVES`](crate::limits::MAX_MOVES), and as [`Map::inverse`] below zero.
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        let exponent = exponent.into();
        match exponent.to_i8() {
            Some(0) => Ok(self.context().identity_map()),
            Some(1) => Ok(self.clone()),
            _ if exponent.sign() == Sign::Minus => self.inverse()?.pow(-exponent),
            _ => {
                let images = self.power_images(&exponent)?;
                Ok(self.context().keep_map(images, self.factorisation().power(&exponent)))
            }
        }
    }

    /// The inverse, in any graph group. It costs about as much as ten reductions of the images,
    /// however the map was made. The map keeps the answer.
    ///
    /// # Errors
    /// [`ErrorKind::Invalid`], with the cause, if the map is no automorphism, and
    /// [`ErrorKind::Limit`] past [`Options::max_reads`](crate::Options::max_reads).
    pub fn inverse(&self) -> Result<Self> {
        expect_inverse(self.inverse_or_reason()?)
    }

    /// Whether the map has an inverse. It costs what [`Map::inverse`] does, whose error says why not.
    pub fn is_automorphism(&self) -> Result<bool> {
        Ok(self.inverse_or_reason()?.is_yes())
    }

    fn inverse_or_reason(&self) -> Result<Verdict<Self>> {
        let context = self.context();
        let images = match self.0.inverse.get() {
            Some(known) => Verdict::Yes(known),
            None => {
                let found = match self.undone()? {
                    Some(moves) => Verdict::Yes(context.images_of(&moves)?),
                    None => context.invert(&self.kept()?)?,
                };
                found.map(|found| self.0.inverse.get_or_init(|| found.into()))
            }
        };
        Ok(images.map(|images| {
            let inverse = context.keep_map(images.clone(), self.factorisation().inverse());
            inverse.0.inverse.get_or_init(|| self.0.images.clone());
            inverse
        }))
    }

    /// The inverses of the moves that made the map, unless its images are the cheaper way.
    pub(super) fn undone(&self) -> Result<Option<Program>> {
        let most = MOVES_PER_RULE * self.substitution()?.size();
        let is_short = self.factorisation().size().is_some_and(|size| size <= most);
        let factors = is_short.then(|| self.factors()).flatten();
        Ok(factors.filter(|factors| factors.moves() <= most).and_then(Program::inverse_at_hand))
    }

    /// Raises the factors that made the map if they are fewer than the rules of its images, and
    /// else the images. Either may meet a limit that the other does not.
    fn power_images(&self, exponent: &BigInt) -> Result<Kept> {
        let context = self.context();
        let raise = |base: Program| base.raised(exponent.clone(), context.options());
        let by_factors = || self.factors().map(raise);
        let by_images = || Some(self.as_program().and_then(raise));
        let rules = self.substitution()?.document.grammar().rule_count() as u64;
        let mut ways: [&dyn Fn() -> Option<Result<Program>>; 2] = [&by_images, &by_factors];
        if self.factorisation().size() <= Some(rules) {
            ways.reverse();
        }
        let mut outcomes = ways.into_iter().filter_map(|way| way());
        let program = match outcomes.next().expect("a map has images") {
            Err(error) if error.kind() == ErrorKind::Limit => outcomes.next().unwrap_or(Err(error)),
            outcome => outcome,
        };
        context.images_of(&program?)
    }
}

impl Context {
    fn invert(&self, images: &Kept) -> Result<Verdict<Kept>> {
        self.operate(|store| inverse_images(store, images))
    }

    /// The images under the inverse of a program's map, which need not become a value.
    pub(crate) fn inverse_of(
        &self,
        program: &Program,
    ) -> Result<Verdict<Vec<super::element::Element>>> {
        let images = match program.clone().inverse_at_hand() {
            Some(moves) => Verdict::Yes(self.images_of(&moves)?),
            None => self.invert(&self.images_of(program)?)?,
        };
        images.try_map(|images| self.elements_of(&images))
    }
}
