//! The map that a question is about, in whichever form it comes.

use super::context::Context;
use super::map::Map;
use crate::aut::Program;
use crate::group::Topology;
use crate::morphism::substitution::Substitution;
use crate::morphism::written_power::WrittenPower;
use crate::trace::Kept;
use crate::{Options, Result};
use std::borrow::Cow;

/// A map that is a value already, or a program that need not be reduced to get a no.
#[derive(Clone, Copy)]
pub(crate) enum Operand<'a> {
    Program(&'a Program),
    Value(&'a Map),
}

impl<'a> Operand<'a> {
    /// The map as a product. A value has one if it remembers its factors, and can undo them.
    pub(super) fn program(self) -> Result<Option<Cow<'a, Program>>> {
        Ok(match self {
            Self::Program(program) => Some(Cow::Borrowed(program)),
            Self::Value(map) => map.undone()?.and_then(Program::inverse_at_hand).map(Cow::Owned),
        })
    }

    /// Its inverse as a product, if that takes no search.
    pub(super) fn inverse_at_hand(self) -> Result<Option<Program>> {
        match self {
            Self::Program(program) => Ok(program.clone().inverse_at_hand()),
            Self::Value(map) => map.undone(),
        }
    }

    /// Its images, which need not be reduced.
    pub(super) fn substitution(self, limits: &Options) -> Result<Cow<'a, Substitution>> {
        Ok(match self {
            Self::Program(program) => Cow::Owned(program.substitution(limits)?),
            Self::Value(map) => Cow::Borrowed(&**map.substitution()?),
        })
    }
}

/// A map f as h g^k h^-1, where g is its *base*. A map that is not written so is its own base.
pub(super) struct Power<'a> {
    pub(super) whole: Operand<'a>,
    pub(super) written: Option<WrittenPower>,
}

impl Power<'_> {
    pub(super) fn base(&self) -> Operand<'_> {
        self.written.as_ref().map_or(self.whole, |power| Operand::Program(&power.base))
    }

    pub(super) fn exponent(&self) -> u64 {
        self.written.as_ref().map_or(1, |power| power.exponent)
    }

    /// The product h p. `None` stands for the identity.
    pub(super) fn conjugator_times(&self, p: Option<Program>) -> Option<Program> {
        match (self.written.as_ref().and_then(|power| power.conjugator.as_ref()), p) {
            (Some(h), Some(p)) => Some(h.after(&p)),
            (h, p) => h.cloned().or(p),
        }
    }
}

impl Context {
    /// On a `surface`, both the conjugator and the base are classes.
    pub(super) fn as_power<'a>(
        &self,
        whole: Operand<'a>,
        surface: Option<Topology>,
    ) -> Result<Power<'a>> {
        let written = whole.program()?.map(|program| WrittenPower::of(&program, self.options()));
        let written = written.transpose()?.flatten().filter(|power| {
            power.conjugator.iter().chain([&power.base]).all(|part| self.is_class(part, surface))
        });
        Ok(Power { whole, written })
    }

    pub(super) fn reduced_images(&self, map: Operand) -> Result<Kept> {
        match map {
            Operand::Program(program) => self.images_of(program),
            Operand::Value(map) => map.kept(),
        }
    }

    /// A class of a `surface` may have been made of factors that are none.
    pub(super) fn is_class(&self, map: &Program, surface: Option<Topology>) -> bool {
        surface.is_none_or(|surface| map.check_on(surface, self.options()).is_ok())
    }
}
