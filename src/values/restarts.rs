//! Starting the search for a train track again, from a conjugate of the map.
//!
//! How long the search takes depends much on where it starts. A conjugator that is a long word in a
//! subsurface can cost a pass for each of its letters, and most rotations of a product have none.
//! The passes over a short map can be dear, so all the tries also have a budget of work.

use super::context::Context;
use super::map_equality::Operand;
use crate::aut::Program;
use crate::group::Topology;
use crate::morphism::rotation::{Rotation, Rotations};
use crate::trace::{Passes, Share, budget_for};
use crate::track::Automorphism;
use crate::{Document, Error, Remedy, Result};

/// The first try may take this many passes for each pair of generators, and [`FEWEST_PASSES`] besides.
const PASSES_PER_PAIR: u64 = 12;
const FEWEST_PASSES: u64 = 200;

/// The tries that are given up early. Each may take a quarter more passes than the one before.
const TRIES: u32 = 12;

/// Raising a root's track costs its rules times the exponent. If that is past this many times the
/// rules of the power, as for a periodic map, the power is the better start.
const MOST_CANCELLATION: u64 = 16;

/// A try with dear passes ends after one part in this many of the budget.
const PARTS_OF_BUDGET: u64 = 16;

/// The reduced images of a [`Rotation`]'s conjugate and root.
#[derive(Default)]
struct Start {
    /// With the first factors p.
    conjugate: Option<(Program, Document)>,
    /// With the exponent.
    root: Option<(Document, u64)>,
}

impl Context {
    /// What `search` finds for the map f with these reduced `images`. Or else what it finds for
    /// p^-1 f p, and p, whose inverse is at hand. All the tries count towards one limit on passes,
    /// and draw on one budget.
    pub(super) fn with_restarts<T>(
        &self,
        (map, images): (Operand, &Document),
        surface: Option<Topology>,
        search: impl Fn(&mut Passes, Automorphism) -> Result<T>,
    ) -> Result<(T, Option<Program>)> {
        let (program, max_passes) = (map.program()?, self.options().max_passes);
        let written = program.as_ref().map(|program| program.written_size());
        let budget = budget_for(images, written, self.options());
        let program = program.filter(|program| program.has_inverse_at_hand());
        let rotations = program.as_ref().map(|f| Rotations::of(f, self.options())).transpose()?;
        let attempt = |start: Start, share: Share| {
            let images = start.conjugate.as_ref().map_or(images, |(_, images)| images);
            let rules = |images: &Document| images.grammar().rule_count() as u64;
            let root = start.root.as_ref().map(|(root, exponent)| (root, *exponent));
            let map = Automorphism {
                images,
                is_braid: surface.is_some_and(|surface| surface.is_braid()),
                root: root
                    .filter(|&(root, k)| rules(root) * k <= MOST_CANCELLATION * rules(images)),
            };
            let found = self
                .operate(|store| search(&mut Passes::within(store, &budget, share.clone()), map));
            let found =
                found.map_err(|error| budget.explained(error, "the search for a train track"))?;
            Ok::<_, Error>((found, start.conjugate.map(|(front, _)| front)))
        };
        let mut most = FEWEST_PASSES + PASSES_PER_PAIR * (self.group().rank() as u64).pow(2);
        let (mut taken, work) = (0, budget.limit());
        for (number, rotations) in (0..TRIES).zip(rotations.iter().cycle()) {
            if taken + most >= max_passes {
                break;
            }
            // The shares are 0, 1/2, 1/4, 3/4, 1/8 and so on.
            let share = f64::from(number.reverse_bits()) / 2f64.powi(32);
            let Some(start) = self.start(rotations.at(share), surface)? else { continue };
            // Dear passes must leave work for other tries, but a search that takes few is not stuck.
            // Half the budget is kept for a map that is dear from every start.
            let early_end = (budget.spent() < work / 2)
                .then(|| (taken + most / 4, budget.spent() + work / PARTS_OF_BUDGET));
            match attempt(start, Share { passes: taken..taken + most, early_end }) {
                Err(error)
                    if error.remedy() == Some(Remedy::MaxPasses) && !budget.is_exceeded() => {}
                found => return found,
            }
            (taken, most) = (taken + most, most + most / 4);
        }
        attempt(Start::default(), Share { passes: taken..max_passes, early_end: None })
    }

    /// A class may have been made of factors that are none. A root that is no class is left out, and
    /// there is no start from a braid that is conjugated by another map.
    fn start(&self, rotation: Rotation, surface: Option<Topology>) -> Result<Option<Start>> {
        let is_on = |surface: Option<Topology>, map: &Program| {
            surface.is_none_or(|surface| map.check_on(surface, self.options()).is_ok())
        };
        let reduced = |map: &Program| {
            let images = self.images_of(map)?;
            self.work(|arena| arena.document(&arena.load_all(&images)))
        };
        let mut start = Start::default();
        if let Some([front, conjugate]) = rotation.conjugate {
            if !is_on(surface.filter(|surface| surface.is_braid()), &front) {
                return Ok(None);
            }
            start.conjugate = Some((front, reduced(&conjugate)?));
        }
        if let Some((root, exponent)) = rotation.root.filter(|(root, _)| is_on(surface, root)) {
            start.root = Some((reduced(&root)?, exponent));
        }
        Ok(Some(start))
    }
}
