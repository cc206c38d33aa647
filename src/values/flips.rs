//! A class as a path of flips: from its expression if it has one, and else from its images.

use super::map::Map;
use super::map_powers::Power;
use crate::Result;
use crate::aut::Program;
use crate::flips::effort::Effort;
use crate::flips::path::{Path, Step};
use crate::group::Topology;
use crate::morphism::factor::{Compound, Factor, Move};
use crate::splitting::class::Class;
use crate::surface::model::Model;
use crate::surface::saved::path_of_images;
use num_bigint::BigUint;
use num_traits::One;
use std::sync::Arc;

/// Loops within loops take a call each, so a product of deeper definitions goes by its images.
const DEEPEST: usize = 64;

impl Power {
    /// The base, with the model of its surface. `None` for the disc with one puncture, which has no
    /// triangulation and no class but the trivial one.
    pub(super) fn flips(
        &self,
        surface: Topology,
        effort: &Effort,
    ) -> Result<Option<(Arc<Model>, Class)>> {
        if surface.rank() < 2 {
            return Ok(None);
        }
        let model = Model::of(surface)?;
        let class = model.class(self.base.path(&model, effort)?);
        Ok(Some((model, class)))
    }
}

impl Map {
    /// The flips of a class of the model's surface.
    pub(super) fn path(&self, model: &Model, effort: &Effort) -> Result<Path> {
        // Off the surface, the factors of a class need not be classes.
        let program = self.expression()?.filter(|f| f.surface() == Some(model.topology));
        let written = program.map(|program| self.path_of(program, model, effort)).transpose()?;
        written.flatten().map_or_else(|| self.path_of_images(model, effort), Ok)
    }

    pub(super) fn path_of_images(&self, model: &Model, effort: &Effort) -> Result<Path> {
        let images = self.kept()?;
        self.context().operate(|store| path_of_images(model, store, &images, effort))
    }

    /// Each definition and each power is one loop, so nothing is unrolled.
    fn path_of(&self, program: &Program, model: &Model, effort: &Effort) -> Result<Option<Path>> {
        let Some(root) = program.within_limit()? else { return Ok(Some(Path::default())) };
        effort.allow(program.moves().saturating_mul(model.surface.edges() as u64));
        let compounds = &program.compounds;
        // With its depth, or `None` for a factor that has no flips of its own.
        let step_of = |steps: &[Option<(Step, usize)>], factor| match factor {
            Factor::Move(Move::Twist(twist)) => {
                model.twist(twist, effort).map(|step| Some((step, 0)))
            }
            Factor::Move(_) => Ok(None),
            Factor::Compound { index, inverted } => Ok(steps[index as usize]
                .clone()
                .map(|(step, depth)| (step.inverse_if(inverted), depth))),
        };
        let mut steps = Vec::new();
        for (compound, met) in compounds.0.iter().zip(compounds.met_under(root)) {
            if met == [false; 2] {
                steps.push(None);
                continue;
            }
            let (mut path, mut depth) = (Path::default(), 0);
            for &factor in compound.factors().iter().rev() {
                let Some((step, below)) =
                    step_of(&steps, factor)?.filter(|(_, depth)| *depth < DEEPEST)
                else {
                    return Ok(None);
                };
                path.push_or_cancel(step);
                depth = depth.max(below + 1);
            }
            let mut rounds = BigUint::one();
            match compound {
                Compound::Product(_) | Compound::Inner(_) => {}
                Compound::Repeat(_, count) | Compound::Power(_, count) => rounds = count.clone(),
                Compound::Permutation(_) => return Ok(None),
                Compound::Map(_) | Compound::Twist(_) => {
                    let map =
                        self.context().written(Program::of(program.group(), compound.clone()));
                    path = map.path_of_images(model, effort)?;
                }
            }
            steps.push(Some((Step::power(path, rounds), depth)));
        }
        Ok(step_of(&steps, root)?.map(|(step, _)| Path(vec![step])))
    }
}
