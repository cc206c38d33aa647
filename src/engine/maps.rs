//! Equality and order of maps, straight from their programs.

use super::answer::Answer;
use super::question::Engine;
use super::question::Reading::Reduced;
use crate::aut::Program;
use crate::element::refute::representations;
use crate::group::Topology;
use crate::morphism::order::order;
use crate::morphism::substitution::Substitution;
use crate::morphism::triviality::{Triviality, triviality};
use crate::surface::sense::Sense;
use crate::surface::{boundary, detours};
use crate::trace::Store;
use crate::{Document, Error, Options, Result};
use num_bigint::BigUint;

/// Calls `question` with the sense in which a map counts as trivial, on a surface or on none.
fn in_sense<T>(
    topology: Option<Topology>,
    outer: bool,
    question: impl FnOnce(&dyn Triviality) -> T,
) -> T {
    match topology {
        Some(topology) => question(&Sense::new(topology, outer)),
        None => question(triviality(outer)),
    }
}

/// The braids on one number of strands, if some have only those that they need and it differs: the
/// number that one of them states, or else the greatest.
fn on_common_strands(maps: &[Program], limits: &Options) -> Result<Option<Vec<Program>>> {
    let fixed = maps.iter().find(|map| map.as_written.is_none());
    let Some(widest) = fixed.or(maps.iter().max_by_key(|map| map.group.rank())) else {
        return Ok(None);
    };
    if maps.iter().all(|map| map.as_written.is_none() || map.group == widest.group) {
        return Ok(None);
    }
    let widened = |map: &Program| match map.as_written_in(&widest.group) {
        Some(braid) => braid.prepared(limits, None, |_, error| error),
        None => Ok(map.clone()),
    };
    maps.iter().map(widened).collect::<Result<_>>().map(Some)
}

impl Engine {
    /// Whether the only map is trivial, or else whether all are equal: in Out if `outer`.
    pub(crate) fn equal_maps(&mut self, maps: &[Program], outer: bool) -> Result<Answer<()>> {
        let widened = on_common_strands(maps, &self.options)?;
        let maps = widened.as_deref().unwrap_or(maps);
        let (first, others) = maps.split_first().ok_or_else(|| Error::invalid("expected a map"))?;
        if let Some((other, number)) =
            others.iter().zip(2..).find(|(other, _)| other.group != first.group)
        {
            let difference = other.group.difference_from(&first.group);
            return Err(Error::invalid(format!(
                "the group of map {number} disagrees with the first: {difference}"
            )));
        }
        let topology = maps.iter().find_map(|map| map.group.topology);
        if let Some(topology) = topology {
            for (map, number) in maps.iter().zip(1..) {
                boundary::check_program(topology, map, &self.options)
                    .map_err(|error| error.at(format_args!("map {number}")))?;
            }
        }
        in_sense(topology, outer, |sense| self.equal_in(first, others, sense))
    }

    fn equal_in(
        &mut self,
        first: &Program,
        others: &[Program],
        sense: &dyn Triviality,
    ) -> Result<Answer<()>> {
        if others.is_empty() {
            let reason = self.difference(&detours::cut(first)?.images()?, sense)?;
            return Ok(reason.map_or(Answer::Yes(()), |why| {
                Answer::No(format!("the map is not trivial: {why}"))
            }));
        }
        for (other, number) in others.iter().zip(2..) {
            let quotient = || first.over(other).or_else(|| other.over(first));
            let reason = match sense.prefers_quotients().then(quotient).flatten() {
                Some(quotient) => self
                    .difference(&detours::cut(&quotient)?.images()?, sense)?
                    .map(|_| "their quotient is not trivial".into()),
                None => self.difference(&first.images()?.joined(&other.images()?)?, sense)?,
            };
            if let Some(why) = reason {
                return Ok(Answer::No(format!("maps 1 and {number} differ: {why}")));
            }
        }
        Ok(Answer::Yes(()))
    }

    /// Why the two maps whose images are the words differ, or the one map from the identity.
    fn difference(&mut self, images: &Document, sense: &dyn Triviality) -> Result<Option<String>> {
        let rank = images.group().rank();
        let is_one_map = images.words().len() == rank;
        for (representation, matrices) in representations(images, &self.options) {
            let others = if is_one_map { representation.generators() } else { &matrices[rank..] };
            let pairs: Vec<_> = matrices.iter().copied().zip(others.iter().copied()).collect();
            if let Some(reason) = sense.refute(&pairs) {
                return Ok(Some(reason.into()));
            }
        }
        let (verdict, _) = self.with_store(images, Reduced, |store, words| {
            if is_one_map {
                return sense.test(store, &words);
            }
            let (us, vs) = store.work(|arena| {
                let words = arena.load_all(&words);
                Ok((arena.keep(&words[..rank]), arena.keep(&words[rank..])))
            })?;
            sense.compare(store, [&us, &vs])
        })?;
        Ok(match verdict.into() {
            Answer::Yes(()) => None,
            Answer::No(reason) => Some(reason),
        })
    }

    /// The least positive power of the map that is trivial, if one is: in Out if `outer`.
    pub(crate) fn order(&mut self, map: &Program, outer: bool) -> Result<Option<BigUint>> {
        let mut store = Store::new(map.group(), &self.options);
        let images = Substitution::unreduced(detours::cut(map)?.images()?);
        let found = in_sense(map.group.topology, outer, |sense| order(&mut store, &images, sense));
        self.stats += store.stats();
        found
    }
}
