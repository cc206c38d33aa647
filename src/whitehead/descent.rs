//! Shortening words until no Whitehead move does. They are then as short as any automorphism makes them.

use super::graph::{Flow, WhiteheadGraph};
use super::moves::Move;
use super::words::CyclicWords;
use crate::meter::Budget;
use crate::{Document, Options, Result, Symbol};
use num_traits::{NumAssignRef, Zero};

/// Words are shortened by batches once their length has this many more bits than the number of
/// turns that they could take. The length of a sample has half as many bits as theirs.
const BATCH_BITS: u32 = 16;

/// A move is *slow* if it takes off less than one part in this many times the generators.
const SLOW: u64 = 4;

/// Both ways to write one move, up to an inner automorphism: a letter, and the directions it multiplies.
pub(super) type Sides = [(Symbol, Vec<Symbol>); 2];

/// The budget for shortening the words of these documents, and for searching their orbits.
pub(crate) fn budget_for(documents: &[&Document], limits: &Options) -> Budget {
    let rules = documents
        .iter()
        .map(|words| words.grammar().rule_count().max(words.size() / 2) as u64)
        .sum();
    let size = (documents[0].group().rank(), rules, None);
    Budget::for_passes("Whitehead's algorithm", size, limits)
}

/// The least cores in the orbit of the document's words, and moves that lead there, the first first.
pub(crate) fn minimise(limits: &Options, words: &Document) -> Result<(CyclicWords, Vec<Move>)> {
    descend(limits, CyclicWords::of(limits, words, &[])?, false)
}

/// The first moves depend only on the fine structure of the words, which a subword shares. So a
/// sample is shortened first, and its moves are applied to the words in one pass.
///
/// A sample is left as soon as its moves are slow. The words themselves are left only when exact
/// counts show that no move shortens them.
fn descend(
    limits: &Options,
    mut words: CyclicWords,
    is_sample: bool,
) -> Result<(CyclicWords, Vec<Move>)> {
    // After a batch fails, `wait` single moves go by before the next is tried.
    let (mut moves, mut wait, mut pause) = (Vec::new(), 0, 1);
    let least_bits = u64::from(BATCH_BITS + 2 * (2 * words.document.group().rank()).max(1).ilog2());
    loop {
        if wait == 0 && words.length.bits() >= least_bits {
            let sample = words.sample(words.length.bits() / 2)?;
            let sample = CyclicWords::of(limits, &sample, &[])?;
            let (_, batch) = descend(limits, sample, true)?;
            if batch.len() > 1 {
                let next = CyclicWords::of(limits, &words.document, &batch)?;
                if words.length.dwarfs(next.length) {
                    moves.extend(batch);
                    (words, pause) = (next, 1);
                    continue;
                }
            }
            // The ends of a sample grow as its middle shrinks, and their moves are not the words'.
            if is_sample && !moves.is_empty() {
                return Ok((words, moves));
            }
            (wait, pause) = (pause, 2 * pause);
        }
        wait -= u64::from(wait > 0);
        let Some((next, step)) = single_move(limits, &mut words, is_sample)? else {
            return Ok((words, moves));
        };
        moves.push(step);
        words = next;
    }
}

/// Shorter words, and the move that gives them.
fn single_move(
    limits: &Options,
    words: &mut CyclicWords,
    is_sample: bool,
) -> Result<Option<(CyclicWords, Move)>> {
    let (graph, total) = words.rough_graph()?;
    let share = SLOW * graph.generators.len() as u64;
    // Each count is a little low, and a gain is a difference of two sums of counts.
    let error = (total >> 28).saturating_mul(words.roundings());
    let (sides, is_slow) = match best_move(limits, &graph)? {
        Some((gain, sides)) if gain > error => (sides, gain < total / share),
        _ if is_sample => return Ok(None),
        _ => match best_move(limits, &words.exact_graph()?)? {
            Some((_, sides)) => (sides, true),
            None => return Ok(None),
        },
    };
    let after = |words: &CyclicWords, step: Move| {
        // The passes over a sample are short, and bounded by its bits.
        if !is_sample {
            limits.count_pass()?;
        }
        let next = CyclicWords::of(limits, &words.document, std::slice::from_ref(&step))?;
        Ok::<_, crate::Error>((next, step))
    };
    let [(letter, moved), _] = sides.clone();
    let mut best = after(words, Move::by_letter(words.document.group(), letter, moved)?)?;
    for (side, by_power) in [(0, false), (1, false), (0, true)].into_iter().filter(|_| is_slow) {
        let (letter, moved) = &sides[side];
        if let Some(step) = words.extended((*letter, moved), by_power)? {
            let other = after(words, step)?;
            if other.0.is_shorter_than(&best.0)? {
                best = other;
            }
        }
    }
    let shift = words.length.bits() as i64 - 32;
    let [before, now] = [words.length, best.0.length].map(|length| length.shifted_down(shift));
    Ok((!is_sample || now < before - before / (SLOW * share)).then_some(best))
}

/// The greatest gain of any move, if it is positive, and the move.
fn best_move<N: Clone + Ord + NumAssignRef + Zero>(
    limits: &Options,
    graph: &WhiteheadGraph<N>,
) -> Result<Option<(N, Sides)>> {
    let mut bounds = Vec::from_iter((0..graph.generators.len()).map(|g| (graph.most_gain(g), g)));
    bounds.sort_by(|a, b| b.0.cmp(&a.0));
    let mut best: Option<Flow<N>> = None;
    for (bound, place) in bounds {
        limits.check_interruption()?;
        let gain = best.as_ref().map_or_else(N::zero, |best| best.gain.clone());
        if bound <= gain {
            break;
        }
        best = Some(graph.flow(place)).filter(|flow| flow.gain > gain).or(best);
    }
    Ok(best.map(|flow| (flow.gain.clone(), directions(graph, flow.least_sides()))))
}

/// The sides of a cut, from vertices to directions.
pub(super) fn directions<N: Clone + Ord + NumAssignRef + Zero>(
    graph: &WhiteheadGraph<N>,
    sides: [(usize, Vec<usize>); 2],
) -> Sides {
    let direction = |vertex| graph.direction(vertex);
    sides.map(|(own, others)| (direction(own), others.into_iter().map(direction).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::{parse_group, parse_words};

    /// The budget is that of one letter, and a primitive word of 100 rules takes far more.
    #[test]
    fn the_descent_has_a_budget_that_the_limit_on_passes_raises() {
        let group = parse_group("free:3", false).unwrap();
        let letter = parse_words(&["a"], &group).unwrap();
        let rules: String = (0..100).map(|i| format!("x{} = x{}^2 x{i}\n", i + 2, i + 1)).collect();
        let words = parse_words(&[&format!("x0 = a\nx1 = b\n{rules}x101")], &group).unwrap();
        let least = |max_passes| {
            let mut options = Options::default();
            (options.max_passes, options.tuning.least_budget) = (max_passes, 0);
            minimise(&options.within(&budget_for(&[&letter], &options)), &words).map(drop)
        };
        assert!(least(100_000).unwrap_err().to_string().contains("past its budget"));
        assert!(least(1_000_000_000).is_ok());
    }
}
