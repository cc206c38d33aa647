//! A braid as a list of crossings.

use super::mapping_class::MappingClass;
use crate::morphism::crossings::written_out;
use crate::surface::combing::Lengths;
use crate::surface::twist::Twist;
use crate::{Error, Result};

impl MappingClass {
    /// A spelling of the braid, as [`Surface::braid`](crate::Surface::braid) takes it. A product of
    /// at most `limit` crossings is given as it was written. Any other braid is spelled from its images,
    /// in time quadratic in the crossings. That spelling depends only on the braid.
    ///
    /// # Errors
    /// If it is no braid, or the spelling has more than `limit` crossings.
    pub fn crossings(&self, limit: u64) -> Result<Vec<i64>> {
        let (surface, context) = (self.surface().topology(), self.action().context());
        if !surface.is_braid() {
            return Err(Error::invalid(format!(
                "only braids have crossings, and not classes of {surface}"
            )));
        }
        let program = self.action().0.factorisation.program().filter(|f| f.moves() <= limit);
        let written =
            program.map(|f| written_out(&f, [limit; 2], context.options())).transpose()?;
        if let Some(crossings) = written.flatten() {
            let number = |s: Twist| (i64::from(s.index) + 1) * if s.inverted { -1 } else { 1 };
            return Ok(crossings.into_iter().map(number).collect());
        }
        let images = self.action().kept()?;
        let lengths = context.work(|arena| Lengths::of(arena, &arena.load_all(&images)))?;
        lengths.crossings(limit, context.options())
    }
}
