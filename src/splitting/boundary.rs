//! Curves from tracks: those round a track that does not fill, and those that it spirals about.

use super::history::{Change, End, History};
use super::regions::faces;
use super::track::Track;
use crate::flips::coordinates::{Shears, Weights};
use crate::flips::effort::Effort;
use crate::flips::shorten::shorten;
use crate::flips::triangulation::Triangulation;
use crate::flips::words::Words;
use crate::plain::cyclically_reduced;
use crate::{Grammar, Result, Symbol};
use num_bigint::BigInt;
use num_traits::One;
use std::cmp::Reverse;

/// The faces of a track are spelled out only while they cross this many edges for each one there is.
const CROSSINGS_PER_EDGE: usize = 1 << 9;

/// A guess at the curves round the subsurface that the heavy part of the `weights` fills. Their
/// digits below the `noise` mean nothing, and those above the `level` may wander outside it.
///
/// The curves miss that part, so they are short in a triangulation that has followed it. A few
/// splits then join the cusps that lie between them and it.
pub(super) fn enclosing_curves(
    surface: &Triangulation,
    weights: Weights,
    [level, noise]: [u64; 2],
    effort: &Effort,
) -> Result<Vec<Shears>> {
    let (power, edges) = (|bits: u64| BigInt::one() << bits, surface.edges());
    let short = shorten(surface, weights, &power(level), effort)?;
    let (mut track, mut found) = (Track::dual(&short.surface, &short.weights), Vec::new());
    track.remove_light(&power(noise));
    for round in 0..level.ilog2() {
        (0..1 << round).for_each(|_| track.split_all(&power(noise)));
        effort.spend(edges << round)?;
        let mut grammar = Grammar::new(edges);
        let words =
            track.words(&mut grammar, Words((0..edges).map(|e| Some(Symbol::new(e))).collect()))?;
        let (mut room, mut curves) = (CROSSINGS_PER_EDGE * edges, Vec::new());
        for face in faces(&track) {
            let word = Vec::from_iter(face.ways.iter().filter_map(|&way| words.along(way)));
            let letters = grammar.letters(&word).take(room).inspect(|_| room -= 1);
            curves.push(cyclically_reduced(letters));
        }
        effort.spend(CROSSINGS_PER_EDGE * edges - room)?;
        if room == 0 {
            break;
        }
        found = curves;
    }
    let shears = |word: &Vec<Symbol>| {
        Weights::crossing(edges, word.iter().map(|edge| 2 * edge.index())).shears(&short.surface)
    };
    let mut curves = Vec::from_iter(found.iter().filter(|word| !word.is_empty()).map(shears));
    curves.retain(|curve| !curve.is_empty());
    curves.sort_unstable();
    curves.dedup();
    let back = short.path.inverse();
    curves.into_iter().map(|curve| back.carry(curve, effort)).collect()
}

/// The curves about which some closed `curves` spiral, those with the most laps first.
pub(super) fn spirals(
    surface: &Triangulation,
    curves: &Shears,
    effort: &Effort,
) -> Result<Vec<Shears>> {
    let Track { weights, history: History(changes), .. } =
        Track::of_components(surface, &curves.weights(surface), effort)?;
    let spiral = |(place, change): (usize, &Change)| match change {
        Change::Wind(spiral) => Some((Reverse(spiral.laps.clone()), place, spiral.cycle.clone())),
        Change::Pull { .. } => None,
    };
    let mut found = Vec::from_iter(changes.iter().enumerate().filter_map(spiral));
    found.sort_unstable();
    let core = |(_, place, cycle): (_, usize, Vec<End>)| {
        let mut core = Weights::crossing(weights.len(), cycle);
        History(changes[..place].to_vec()).fold(&mut core.0, effort)?;
        Ok(core.shears(surface))
    };
    found.into_iter().take(surface.edges()).map(core).collect()
}

/// One copy of each of the closed `curves`.
pub(super) fn without_copies(
    surface: &Triangulation,
    curves: &Shears,
    effort: &Effort,
) -> Result<Shears> {
    let track = Track::of_components(surface, &curves.weights(surface), effort)?;
    let mut weights = Weights::crossing(track.weights.len(), track.branches().map(|b| 2 * b));
    track.history.fold(&mut weights.0, effort)?;
    Ok(weights.shears(surface))
}
