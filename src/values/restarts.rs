//! Starting the search for a train track again, from a conjugate of the map.
//!
//! How long the search takes depends much on where it starts. A conjugator that holds a power of a
//! twist can cost a pass for each lap, and most rotations of a product have none. Each try also has its
//! own seed, since a product of few factors has few rotations.
//! The passes over a short map can be dear, so all the tries also have a budget of work.

use super::context::Context;
use super::map_powers::Power;
use crate::aut::Program;
use crate::group::Topology;
use crate::meter::Budget;
use crate::morphism::rotation::Rotations;
use crate::track::Automorphism;
use crate::{Document, Error, Options, Remedy, Result};
use std::borrow::Cow;

/// The first try may take this many passes for each pair of generators, and [`FEWEST_PASSES`] besides.
const PASSES_PER_PAIR: u64 = 12;
const FEWEST_PASSES: u64 = 200;

/// The tries that are given up early. Each may take a quarter more passes than the one before.
const TRIES: u32 = 12;

/// A try with dear passes ends after one part in this many of the budget.
const PARTS_OF_BUDGET: u64 = 8;

impl Context {
    /// What `search` finds for some conjugate of the base of f, which is an automorphism. With it
    /// comes the p for which p^-1 f p is a power of that conjugate.
    ///
    /// All the tries count towards one limit on passes, and draw on one budget. That allows for
    /// raising the conjugate to the `exponent`.
    pub(super) fn with_restarts<T>(
        &self,
        (power, exponent): (&Power, u64),
        surface: Option<Topology>,
        search: impl Fn(&Options, Automorphism) -> Result<T>,
    ) -> Result<(T, Option<Program>)> {
        let images = &self.document_of(&power.base.kept()?)?;
        let rules = (images.grammar().rule_count() as u64).max(1).saturating_mul(exponent);
        let written = power.whole.as_ref().map(|program| program.written_size());
        let size = (self.group().rank(), rules, written);
        let budget = Budget::for_passes("the search for a train track", size, self.options());
        let braids = surface.filter(|surface| surface.is_braid());
        let rotations =
            power.factors.as_ref().map(|f| Rotations::of(f, self.options())).transpose()?;
        let attempt = |images: &Document, front: Option<Program>, budget: &Budget, seed: u32| {
            let map = Automorphism { images, is_braid: braids.is_some(), seed: seed.into() };
            let found = self.operate(|store| store.search(budget, |limits| search(limits, map)))?;
            Ok::<_, Error>((found, power.conjugator_times(front)))
        };
        let mut most = FEWEST_PASSES + PASSES_PER_PAIR * (self.group().rank() as u64).pow(2);
        for (number, rotations) in (0..TRIES).zip(rotations.iter().cycle()) {
            let Some(part) = budget.part(most, PARTS_OF_BUDGET, rules) else { break };
            // The shares are 0, 1/2, 1/4, 3/4, 1/8 and so on.
            let share = f64::from(number.reverse_bits()) / 2f64.powi(32);
            let (front, conjugate) = match rotations.at(share) {
                None => (None, Cow::Borrowed(images)),
                Some([front, _]) if !front.is_class(braids, self.options()) => continue,
                Some([front, conjugate]) => {
                    (Some(front), Cow::Owned(self.document_of(&self.written(conjugate).kept()?)?))
                }
            };
            match attempt(&conjugate, front, &part, number) {
                Err(error) if error.remedy() == Some(Remedy::MaxPasses) => most += most / 4,
                found => return found,
            }
        }
        attempt(images, None, &budget, TRIES)
    }
}
