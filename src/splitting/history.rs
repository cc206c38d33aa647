//! How the branches of a track run over those of the track that it was split from.

use crate::flips::effort::Effort;
use crate::flips::flows::Flows;
use crate::flips::words::Words;
use crate::{Grammar, Result};
use num_bigint::BigInt;
use std::mem::take;

/// Branch b has the ends 2b and 2b + 1. An end also names the way along its branch that starts there.
pub(super) type End = usize;

#[derive(Clone, Debug)]
pub(super) enum Change {
    /// An end is pulled back along the way `over`, which led to it. The cusp beside it goes too.
    Pull {
        end: u32,
        over: u32,
        cusp: u32,
        /// Whether it ran along the left of that way.
        is_left: bool,
    },
    Wind(Box<Spiral>),
}

/// Some ends are pulled backwards round a closed path, many times.
#[derive(Clone, Debug)]
pub(super) struct Spiral {
    pub(super) cycle: Vec<End>,
    pub(super) feeders: Vec<Feeder>,
    pub(super) laps: BigInt,
    pub(super) is_fed_from_left: bool,
}

/// An end that runs into a spiral just before this `place` on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Feeder {
    pub(super) end: End,
    pub(super) cusp: usize,
    pub(super) place: usize,
}

impl Spiral {
    pub(super) fn inflow(&self, weights: &[BigInt]) -> BigInt {
        self.feeders.iter().map(|feeder| &weights[feeder.end / 2]).sum()
    }
}

impl Change {
    /// What a split counts for, since it takes memory as well as time.
    pub(super) const STEPS: usize = 8;

    /// Takes the words along the branches from before it to after it, or the other way.
    pub(super) fn spell(
        &self,
        grammar: &mut Grammar,
        words: &mut Words,
        backwards: bool,
    ) -> Result<()> {
        match self {
            &Self::Pull { end, over, .. } => {
                words.prepend(grammar, end as End, words.along(over as End ^ End::from(backwards)))
            }
            Self::Wind(spiral) => spiral.feeders.iter().try_for_each(|feeder| {
                let (before, after) = spiral.cycle.split_at(feeder.place);
                let round = words.of(grammar, after.iter().chain(before).copied())?;
                let laps = spiral.laps.magnitude().clone();
                let wound = round.map(|round| grammar.power(round.inverse_if(!backwards), laps));
                words.prepend(grammar, feeder.end, wound.transpose()?)
            }),
        }
    }

    /// Takes weights from after it to before it, or the other way.
    pub(super) fn weigh(&self, weights: &mut [BigInt], backwards: bool) {
        match self {
            &Self::Pull { end, over, .. } => {
                let [end, over] = [end as usize / 2, over as usize / 2];
                let old = take(&mut weights[over]);
                weights[over] = if backwards { old + &weights[end] } else { old - &weights[end] };
            }
            Self::Wind(spiral) => {
                let wound = spiral.inflow(weights) * &spiral.laps;
                let wound = if backwards { wound } else { -wound };
                spiral.cycle.iter().for_each(|end| weights[end / 2] += &wound);
            }
        }
    }
}

/// A branch that left a track, with what gives it a word again.
#[derive(Clone, Debug)]
pub(super) struct Removal {
    /// The changes that came before.
    pub(super) time: usize,
    /// The ways round a region with no puncture, from one along that branch.
    pub(super) face: Vec<End>,
}

/// Changes to a track, in order.
#[derive(Clone, Debug, Default)]
pub(super) struct History(pub(super) Vec<Change>);

impl History {
    /// Takes the `words` from the last track to the first. A branch that is gone and is not among the
    /// `removals` closes no loop, so it needs no word.
    pub(super) fn unspell(
        &self,
        removals: &[Removal],
        grammar: &mut Grammar,
        words: &mut Words,
    ) -> Result<()> {
        let mut removals = removals.iter().rev().peekable();
        for time in (0..=self.0.len()).rev() {
            self.0.get(time).map_or(Ok(()), |change| change.spell(grammar, words, true))?;
            while let Some(Removal { face, .. }) = removals.next_if(|last| last.time == time) {
                let rest = words.of(grammar, face[1..].iter().copied())?;
                words.set(face[0] ^ 1, rest);
            }
        }
        Ok(())
    }

    /// The weights on the first track, given those on the last.
    pub(super) fn fold(&self, weights: &mut [BigInt], effort: &Effort) -> Result<()> {
        for change in self.0.iter().rev() {
            effort.spend(1)?;
            change.weigh(weights, true);
        }
        Ok(())
    }

    /// The weights on the last track, given those on the first, if it carries them.
    pub(super) fn unfold(&self, weights: &mut [BigInt], effort: &Effort) -> Result<()> {
        self.0.iter().try_for_each(|change| effort.spend(1).map(|()| change.weigh(weights, false)))
    }

    /// As [`History::fold`], for flows.
    pub(super) fn fold_flows(&self, flows: &mut Flows, effort: &Effort) -> Result<()> {
        for change in self.0.iter().rev() {
            effort.spend(1)?;
            match change {
                &Change::Pull { end, over, .. } => flows.add(over as usize, end as usize, 1),
                Change::Wind(spiral) => {
                    let laps = u8::from(spiral.laps.bit(0)) + 2 * u8::from(spiral.laps.bit(1));
                    for feeder in &spiral.feeders {
                        spiral.cycle.iter().for_each(|way| flows.add(way ^ 1, feeder.end, laps));
                    }
                }
            }
        }
        Ok(())
    }
}
