//! One curve, as a track that is split down to it. That gives its word, and its Dehn twist.
//!
//! A twist splices a lap of the curve into a path wherever that crosses it. So it is known by the
//! *tie* of each way of a track: the product of the laps along the way's strands, from left to right.
//! The last track has one strand, and undoing a split multiplies two ties.

use super::history::{Change, End, Spiral};
use super::track::Track;
use crate::flips::coordinates::Weights;
use crate::flips::effort::Effort;
use crate::flips::triangulation::{Side, Triangulation};
use crate::flips::words::Words;
use crate::slp::spelled::{Spelled, conjugate, inverse, product};
use crate::{Error, Grammar, Result, Symbol};
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// The splits from the dual of a triangulation to one closed branch.
#[derive(Debug)]
pub(crate) struct SplitCurve {
    track: Track,
    way: End,
    edges: usize,
}

impl SplitCurve {
    /// The `weights` must be those of one curve, taken once.
    pub(crate) fn of(surface: &Triangulation, weights: &Weights, effort: &Effort) -> Result<Self> {
        let track = Track::of_components(surface, weights, effort)?;
        match Vec::from_iter(track.branches())[..] {
            [only] if track.weights[only].is_one() => {
                Ok(Self { track, way: 2 * only, edges: surface.edges() })
            }
            _ => Err(Error::fault("the curve")),
        }
    }

    /// About the rules of its word.
    pub(crate) fn size(&self) -> usize {
        self.track.history.0.len()
    }

    /// Its word, given those across the edges.
    pub(crate) fn word(&self, grammar: &mut Grammar, edges: Words) -> Result<Symbol> {
        Ok(self.track.words(grammar, edges)?.along(self.way).expect("a curve is not trivial"))
    }

    /// For each corner, what this power of the twist splices into a path from the puncture there to
    /// the middle of the triangle.
    pub(crate) fn ties(
        &self,
        grammar: &mut Grammar,
        mut words: Words,
        exponent: &BigInt,
    ) -> Result<Vec<Spelled>> {
        words.0.resize(self.track.weights.len(), None);
        let mut passed = Vec::new();
        for change in &self.track.history.0 {
            match change {
                &Change::Pull { over, .. } => passed.push(words.along(over as End)),
                Change::Wind(spiral) => passed.extend(spiral.cycle.iter().map(|&w| words.along(w))),
            }
            change.spell(grammar, &mut words, false)?;
        }
        let mut ties = Ties { of: vec![None; 2 * words.0.len()], grammar };
        let lap = power(ties.grammar, words.along(self.way), exponent)?;
        (ties.of[self.way], ties.of[self.way ^ 1]) = (lap, inverse(lap));
        for change in self.track.history.0.iter().rev() {
            match change {
                &Change::Pull { end, over, is_left, .. } => {
                    ties.undo_pull([end as End, over as End], is_left, passed.pop().flatten())?;
                }
                Change::Wind(spiral) => {
                    ties.undo_wind(spiral, &passed.split_off(passed.len() - spiral.cycle.len()))?;
                }
            }
        }
        Ok((0..2 * self.edges).map(|corner: Side| ties.of[2 * (self.edges + corner)]).collect())
    }
}

fn power(grammar: &mut Grammar, base: Spelled, exponent: &BigInt) -> Result<Spelled> {
    let base = base.map(|base| base.inverse_if(exponent.is_negative()));
    base.map(|base| grammar.raised(base, exponent.magnitude().clone())).transpose()
}

struct Ties<'a> {
    grammar: &'a mut Grammar,
    /// By way, as a loop at the way's start.
    of: Vec<Spelled>,
}

impl Ties<'_> {
    /// Lays more strands beside those of a way. Their tie is given at its start and at its end.
    fn widen(&mut self, way: End, is_left: bool, [near, far]: [Spelled; 2]) -> Result<()> {
        for (way, is_left, added) in [(way, is_left, near), (way ^ 1, !is_left, inverse(far))] {
            let factors = if is_left { [added, self.of[way]] } else { [self.of[way], added] };
            self.of[way] = product(self.grammar, factors)?;
        }
        Ok(())
    }

    fn undo_pull(&mut self, [end, over]: [End; 2], is_left: bool, word: Spelled) -> Result<()> {
        let pulled = self.of[end];
        self.of[end] = conjugate(self.grammar, inverse(word), pulled)?;
        self.widen(over, is_left, [pulled, self.of[end]])
    }

    /// On the side that is fed, each way of the cycle gains the feeders' strands once for each lap,
    /// the latest first. With B for one lap of them and R for the way round, the ties
    /// R^-m B R^m multiply to (B R^-1)^laps R^laps.
    fn undo_wind(&mut self, spiral: &Spiral, words: &[Spelled]) -> Result<()> {
        let Spiral { cycle, feeders, laps, is_fed_from_left } = spiral;
        let path = |grammar: &mut Grammar, from: usize, length: usize| {
            product(grammar, words.iter().copied().cycle().skip(from).take(length))
        };
        for feeder in feeders {
            let round = path(self.grammar, feeder.place, cycle.len())?;
            let wound = power(self.grammar, round, laps)?;
            self.of[feeder.end] = conjugate(self.grammar, wound, self.of[feeder.end])?;
        }
        for (place, &way) in cycle.iter().enumerate() {
            let age = |from: usize| (place + cycle.len() - from % cycle.len()) % cycle.len();
            let (mut latest, mut lap) = (feeders.clone(), Vec::new());
            latest.sort_by_key(|feeder| age(feeder.place));
            for feeder in latest {
                let since = path(self.grammar, feeder.place, age(feeder.place))?;
                lap.push(conjugate(self.grammar, inverse(since), inverse(self.of[feeder.end]))?);
            }
            // From the right, the same holds for the inverses.
            let mirrored = |word: Spelled| if *is_fed_from_left { word } else { inverse(word) };
            let round = path(self.grammar, place, cycle.len())?;
            let step =
                product(self.grammar, lap.into_iter().map(mirrored).chain([inverse(round)]))?;
            let powers = [power(self.grammar, step, laps)?, power(self.grammar, round, laps)?];
            let near = mirrored(product(self.grammar, powers)?);
            let far = conjugate(self.grammar, inverse(words[place]), near)?;
            self.widen(way, *is_fed_from_left, [near, far])?;
        }
        Ok(())
    }
}
