//! Starting the search for a train track again, from a conjugate of the map.
//!
//! How long the search takes depends much on where it starts. A conjugator that is a long word in a
//! subsurface can cost a pass for each of its letters, and most rotations of a product have none.
//! The passes over a short map can be dear, so all the tries also have a budget of work.

use super::context::Context;
use super::operand::Power;
use crate::aut::Program;
use crate::group::Topology;
use crate::morphism::rotation::Rotations;
use crate::trace::{Passes, Share, budget_for};
use crate::track::Automorphism;
use crate::{Document, Error, Remedy, Result};
use std::borrow::Cow;

/// The first try may take this many passes for each pair of generators, and [`FEWEST_PASSES`] besides.
const PASSES_PER_PAIR: u64 = 12;
const FEWEST_PASSES: u64 = 200;

/// The tries that are given up early. Each may take a quarter more passes than the one before.
const TRIES: u32 = 12;

/// A try with dear passes ends after one part in this many of the budget.
const PARTS_OF_BUDGET: u64 = 16;

impl Context {
    /// What `search` finds for some conjugate of the base of f, which is an automorphism. With it
    /// comes the p for which p^-1 f p is a power of that conjugate, and whose inverse is at hand.
    ///
    /// All the tries count towards one limit on passes, and draw on one budget. That allows for
    /// raising the conjugate to the `exponent`.
    pub(super) fn with_restarts<T>(
        &self,
        (power, exponent): (&Power, u64),
        surface: Option<Topology>,
        search: impl Fn(&mut Passes, Automorphism) -> Result<T>,
    ) -> Result<(T, Option<Program>)> {
        let (map, max_passes) = (power.base(), self.options().max_passes);
        let images = &self.document_of(&self.reduced_images(map)?)?;
        let rules = (images.grammar().rule_count() as u64).max(1).saturating_mul(exponent);
        let written = power.whole.program()?.map(|program| program.written_size());
        let budget = budget_for((self.group().rank(), rules), written, self.options());
        let braids = surface.filter(|surface| surface.is_braid());
        let program = map.program()?.filter(|program| program.has_inverse_at_hand());
        let rotations = program.as_ref().map(|f| Rotations::of(f, self.options())).transpose()?;
        let attempt = |images: &Document, front: Option<Program>, share: Share| {
            let map = Automorphism { images, is_braid: braids.is_some() };
            let found = self
                .operate(|store| search(&mut Passes::within(store, &budget, share.clone()), map));
            let found =
                found.map_err(|error| budget.explained(error, "the search for a train track"))?;
            Ok::<_, Error>((found, power.conjugator_times(front)))
        };
        let mut most = FEWEST_PASSES + PASSES_PER_PAIR * (self.group().rank() as u64).pow(2);
        let (mut taken, work) = (0, budget.limit());
        for (number, rotations) in (0..TRIES).zip(rotations.iter().cycle()) {
            if taken + most >= max_passes {
                break;
            }
            // The shares are 0, 1/2, 1/4, 3/4, 1/8 and so on.
            let share = f64::from(number.reverse_bits()) / 2f64.powi(32);
            let (front, conjugate) = match rotations.at(share) {
                None => (None, Cow::Borrowed(images)),
                Some([front, _]) if !self.is_class(&front, braids) => continue,
                Some([front, conjugate]) => {
                    (Some(front), Cow::Owned(self.document_of(&self.images_of(&conjugate)?)?))
                }
            };
            // Dear passes must leave work for other tries, but a search that takes few is not stuck.
            // Half the budget is kept for a map that is dear from every start.
            let early_end = (budget.spent() < work / 2)
                .then(|| (taken + most / 4, budget.spent() + work / PARTS_OF_BUDGET));
            match attempt(&conjugate, front, Share { passes: taken..taken + most, early_end }) {
                Err(error)
                    if error.remedy() == Some(Remedy::MaxPasses) && !budget.is_exceeded() => {}
                found => return found,
            }
            (taken, most) = (taken + most, most + most / 4);
        }
        attempt(images, None, Share { passes: taken..max_passes, early_end: None })
    }
}
