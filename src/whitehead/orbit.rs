//! Whether an automorphism takes one word to another.
//!
//! Two words of least length lie in one orbit exactly if permutations, and Whitehead moves that keep
//! the length, lead from one to the other (Whitehead, 1936). The search starts from both.

use super::descent::{directions, minimise};
use super::moves::Move;
use super::relabelling::{Key, canonical};
use super::words::CyclicWords;
use crate::conjugacy::pair::conjugator;
use crate::conjugacy::root::root;
use crate::element::reduce::reduce;
use crate::{Document, Error, Options, Reason, Remedy, Result, Verdict};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Moves that take the word of `from` to a conjugate of that of `to`, the first first.
pub(crate) fn same_orbit(
    limits: &Options,
    [from, to]: [&Document; 2],
) -> Result<Verdict<Vec<Move>>> {
    let no = |cause: &str| Ok(Verdict::No(Reason::OrbitsDiffer(cause.into())));
    let ((mut one, down), (mut other, up)) = (minimise(limits, from)?, minimise(limits, to)?);
    if one.exact_length()? != other.exact_length()? {
        return no("their least lengths differ");
    }
    let ((own, one), (others, other)) = (invariants(&mut one)?, invariants(&mut other)?);
    if let Some(((cause, _), _)) = own.into_iter().zip(others).find(|(a, b)| a != b) {
        return no(cause);
    }
    let mut search = Search {
        limits,
        found: Vec::new(),
        by_key: FxHashMap::default(),
        open: Default::default(),
        tried: 0,
    };
    let Some([first, second]) = search.run([one, other])? else {
        return no("no moves among the words of least length lead from one to the other");
    };
    let back = up.into_iter().chain(second).rev().map(Move::inverse);
    Ok(Verdict::Yes(down.into_iter().chain(first).chain(back).collect()))
}

/// Numbers on which the least words of an orbit agree, each with what a difference in it shows. And
/// the word's root, which is least too: roots are unique, so an automorphism need only match those.
fn invariants(word: &mut CyclicWords) -> Result<([(&'static str, BigUint); 3], CyclicWords)> {
    let check = || word.store.options().check_interruption();
    let sums = word.document.checked_exponent_sums(check)?.remove(0);
    let divisor = sums.iter().fold(BigInt::ZERO, |divisor, sum| divisor.gcd(sum));
    let (rank, exponent, root) = word.store.work(|arena| {
        let (root, exponent) = root(arena, arena.load(&word.cores, 0))?;
        Ok((arena.alphabet(root).len(), exponent, arena.document(&[root])?))
    })?;
    let numbers = [
        ("their exponent sums have different greatest common divisors", divisor.into_parts().1),
        ("the least free factors that hold them have different ranks", rank.into()),
        ("they are powers of different degrees", exponent),
    ];
    Ok((numbers, CyclicWords::of(word.store.options(), &root, &[])?))
}

/// A word of least length, with its generators in a canonical order.
struct Found {
    word: Document,
    /// Which of the two words it comes from.
    side: usize,
    parent: Option<usize>,
    /// What leads to it from its parent, or from the word that it comes from.
    moves: Vec<Move>,
    is_open: bool,
}

struct Search<'a> {
    limits: &'a Options,
    found: Vec<Found>,
    by_key: FxHashMap<Key, Vec<usize>>,
    /// For each side, the words whose neighbours are yet to be tried: by age, and by their spread. The
    /// oldest find a word that is near. The least spread draws both sides to the same few words.
    open: [[BTreeSet<(usize, usize)>; 2]; 2],
    tried: u64,
}

/// If a generator is dominant: a slide by it that could go either way, and that ends one of its syllables.
/// A word with no such slide is a *corner*. docs/whitehead.md shows that the corners are enough.
fn towards_corner(word: &mut CyclicWords) -> Result<Option<Move>> {
    let graph = word.exact_graph()?;
    let Some(place) = graph.dominant() else { return Ok(None) };
    let (letter, parts) = (graph.direction(2 * place), graph.components_without(place));
    parts.iter().find_map(|moved| word.slide(letter, moved).transpose()).transpose()
}

/// Moves from each of the two words to one cyclic word.
type Meeting = Option<[Vec<Move>; 2]>;

impl Search<'_> {
    fn run(&mut self, starts: [CyclicWords; 2]) -> Result<Meeting> {
        for (side, start) in starts.into_iter().enumerate() {
            if let Some(meeting) = self.visit(start, (side, None), Vec::new())? {
                return Ok(Some(meeting));
            }
        }
        // A side that runs out has listed its whole orbit.
        for (side, order) in [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().cycle() {
            let mut places = std::iter::from_fn(|| self.open[side][order].pop_first());
            let Some((_, place)) = places.find(|&(_, place)| self.found[place].is_open) else {
                break;
            };
            self.found[place].is_open = false;
            if let Some(meeting) = self.try_neighbours(place)? {
                return Ok(Some(meeting));
            }
        }
        Ok(None)
    }

    fn try_neighbours(&mut self, place: usize) -> Result<Meeting> {
        let mut word = CyclicWords::of(self.limits, &self.found[place].word, &[])?;
        let graph = word.exact_graph()?;
        let dominant = graph.dominant();
        for generator in 0..graph.generators.len() {
            let flow = graph.flow(generator);
            for [(letter, moved), (_, others)] in flow.cuts().map(|cut| directions(&graph, cut)) {
                // With an empty side, the move is the identity or inner.
                if moved.is_empty() || others.is_empty() {
                    continue;
                }
                // The far end of a line of such words is a shortcut, where the sides can meet. On
                // the lines of a dominant generator, nothing else need be seen.
                let far = word.slide(letter, &moved)?;
                let near = Move::by_letter(word.document.group(), letter, moved)?;
                let is_long = |far: &Move| !far.is_by_letter();
                let steps = match dominant == Some(generator) {
                    true => [far, None],
                    false => [Some(near), far.filter(is_long)],
                };
                for step in steps.into_iter().flatten() {
                    let moves = vec![step];
                    let next = CyclicWords::of(self.limits, &word.document, &moves)?;
                    if !word.is_shorter_than(&next)?
                        && let Some(meeting) =
                            self.visit(next, (self.found[place].side, Some(place)), moves)?
                    {
                        return Ok(Some(meeting));
                    }
                }
            }
        }
        Ok(None)
    }

    fn count(&mut self) -> Result<()> {
        let limit = self.limits.max_words;
        self.tried += 1;
        if self.tried > limit {
            let cause = format!(
                "the search among the words of least length is past its limit of {limit} words"
            );
            return Err(Error::limit(cause).with_remedy(Remedy::MaxWords));
        }
        self.limits.count_arithmetic(0)
    }

    /// Notes a word that the `moves` lead to, unless it is known.
    fn visit(
        &mut self,
        mut word: CyclicWords,
        (side, parent): (usize, Option<usize>),
        mut moves: Vec<Move>,
    ) -> Result<Meeting> {
        self.count()?;
        while let Some(step) = towards_corner(&mut word)? {
            word = CyclicWords::of(self.limits, &word.document, std::slice::from_ref(&step))?;
            moves.push(step);
        }
        let (key, renamings) = canonical(&mut word, || self.count())?;
        let (known, mut first) = (self.by_key.get(&key).cloned().unwrap_or_default(), None);
        let is_exact = matches!(key, Key::Spelling(_));
        if is_exact && known.iter().any(|&place| self.found[place].side == side) {
            return Ok(None);
        }
        for renaming in renamings.into_iter().take(if known.is_empty() { 1 } else { usize::MAX }) {
            let mut renamed =
                CyclicWords::of(self.limits, &word.document, std::slice::from_ref(&renaming))?;
            let moves = [&moves[..], &[renaming]].concat();
            for &place in &known {
                let other = reduce(&mut renamed.store, &self.found[place].word)?;
                let verdict = renamed.store.work(|arena| {
                    Ok(conjugator(arena, arena.load(&renamed.cores, 0), arena.load(&other, 0))?
                        .is_yes())
                })?;
                if verdict && self.found[place].side == side {
                    return Ok(None);
                } else if verdict {
                    let mut meeting =
                        [[self.way_to(parent), moves].concat(), self.way_to(Some(place))];
                    meeting.rotate_left(side);
                    return Ok(Some(meeting));
                }
            }
            let found = Found { word: renamed.document, side, parent, moves, is_open: true };
            first = first.or(Some(found));
        }
        let place = self.found.len();
        self.open[side][0].insert((0, place));
        self.open[side][1].insert((key.spread(), place));
        self.by_key.entry(key).or_default().push(place);
        self.found.push(first.expect("some order of the generators reads greatest"));
        Ok(None)
    }

    fn way_to(&self, place: Option<usize>) -> Vec<Move> {
        let way = Vec::from_iter(std::iter::successors(place, |&place| self.found[place].parent));
        way.into_iter().rev().flat_map(|place| self.found[place].moves.clone()).collect()
    }
}
