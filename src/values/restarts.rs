//! Starting the search for a train track again, from a conjugate of the map.
//!
//! How long the search takes depends much on where it starts. A conjugator that is a long word in a
//! subsurface can cost a pass for each of its letters, and most rotations of a product have none.

use super::context::Context;
use super::map_equality::Operand;
use crate::aut::Program;
use crate::group::Topology;
use crate::morphism::rotation::Rotations;
use crate::trace::Passes;
use crate::track::Automorphism;
use crate::{Document, Remedy, Result};
use std::ops::Range;

/// The first try may take this many passes for each pair of generators, and [`FEWEST_PASSES`] besides.
const PASSES_PER_PAIR: u64 = 12;
const FEWEST_PASSES: u64 = 200;

/// The tries that are given up early. Each may take a quarter more passes than the one before.
const TRIES: u32 = 12;

impl Context {
    /// What `search` finds for the map f with these reduced `images`. Or else what it finds for
    /// p^-1 f p, and p, whose inverse is at hand. All the tries count towards one limit on passes.
    pub(super) fn with_restarts<T>(
        &self,
        (map, images): (Operand, &Document),
        surface: Option<Topology>,
        search: impl Fn(&mut Passes, Automorphism) -> Result<T>,
    ) -> Result<(T, Option<Program>)> {
        let disc = surface.filter(|surface| surface.is_braid());
        let program = map.program()?.filter(|program| program.has_inverse_at_hand());
        let rotations = program.as_ref().map(|f| Rotations::of(f, self.options())).transpose()?;
        let mut most = FEWEST_PASSES + PASSES_PER_PAIR * (self.group().rank() as u64).pow(2);
        let mut taken = 0;
        let attempt = |images: &Document, passes: Range<u64>| {
            let map = Automorphism { images, is_braid: disc.is_some() };
            self.operate(|store| search(&mut Passes::within(store, passes.clone()), map))
        };
        for (number, rotations) in (0..TRIES).zip(rotations.iter().cycle()) {
            if taken + most >= self.options().max_passes {
                break;
            }
            // The shares are 0, 1/2, 1/4, 3/4, 1/8 and so on.
            let share = f64::from(number.reverse_bits()) / 2f64.powi(32);
            let conjugate = self.rotated(rotations, share)?;
            // A braid may have been made of factors that are no braids.
            if let (Some((front, _)), Some(disc)) = (&conjugate, disc)
                && front.check_on(disc, self.options()).is_err()
            {
                continue;
            }
            let images = conjugate.as_ref().map_or(images, |(_, images)| images);
            match attempt(images, taken..taken + most) {
                Err(error) if error.remedy() == Some(Remedy::MaxPasses) => {}
                found => return Ok((found?, conjugate.map(|(front, _)| front))),
            }
            (taken, most) = (taken + most, most + most / 4);
        }
        Ok((attempt(images, taken..self.options().max_passes)?, None))
    }

    /// The first factors p of a product f, and the reduced images of p^-1 f p.
    fn rotated(&self, rotations: &Rotations, share: f64) -> Result<Option<(Program, Document)>> {
        let Some([front, rotated]) = rotations.at(share) else {
            return Ok(None);
        };
        let images = self.images_of(&rotated)?;
        Ok(Some((front, self.work(|arena| arena.document(&arena.load_all(&images)))?)))
    }
}
