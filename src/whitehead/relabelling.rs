//! Renaming and inverting the generators of a cyclic word, in a way that does not depend on their names.

use super::graph::WhiteheadGraph;
use super::moves::Move;
use super::words::CyclicWords;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::{Document, Result, Symbol};
use num_bigint::BigUint;

/// The most letters of a word that is spelled out to be renamed. That may take the square of so many steps.
const SHORT: u32 = 1 << 12;

/// What words that differ only by a renaming and a rotation have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// The least spelling of all, which tells the word from every other.
    Spelling(Vec<Symbol>),
    Hash([u32; 2]),
}

impl Key {
    /// For a spelling, the lengths of the shortest arcs that hold each generator's letters, in all.
    pub(super) fn spread(&self) -> usize {
        let Self::Spelling(word) = self else { return 0 };
        // For each generator, its latest place and its longest gap. They first occur in order.
        let mut seen: Vec<(usize, usize)> = Vec::new();
        for (place, letter) in word.iter().chain(word).enumerate() {
            match seen.get_mut(letter.index()) {
                Some((latest, gap)) => (*latest, *gap) = (place, (place - *latest).max(*gap)),
                None => seen.push((place, 0)),
            }
        }
        seen.iter().map(|(_, gap)| word.len() - gap).sum()
    }
}

/// Permutations of the letters, and a key. Let some permutation take another word to a conjugate of
/// this one. Then the two have one key, and the first permutation of the other gives a conjugate of
/// what one of these gives. `count` is called for each candidate.
pub(super) fn canonical(
    word: &mut CyclicWords,
    count: impl FnMut() -> Result<()>,
) -> Result<(Key, Vec<Move>)> {
    if word.length.exact().is_none_or(|length| length > SHORT) {
        let graph = word.exact_graph()?;
        return by_counts(&word.document, &graph, count);
    }
    let letters = Vec::from_iter(word.document.letters(&word.document.words()[0]));
    let (rank, (spelling, start)) = (word.document.group().rank(), least_spelling(&letters));
    let mut order = Vec::new();
    for (&letter, new) in letters[start..].iter().chain(&letters).zip(&spelling) {
        order.extend((new.index() == order.len()).then_some(letter));
    }
    Ok((Key::Spelling(spelling), vec![renaming(rank, order)]))
}

/// The least spelling of a cyclic word under any renaming, and the letter at which it starts. Once
/// that letter is chosen, the least names come in the order in which the generators first occur.
fn least_spelling(word: &[Symbol]) -> (Vec<Symbol>, usize) {
    let mut names = vec![None; word.iter().max().map_or(0, |last| last.index() + 1)];
    let (mut least, mut spelling) = ((Vec::new(), 0), Vec::new());
    // A run is least from its first letter on.
    for start in (0..word.len()).filter(|&at| at == 0 || word[at - 1] != word[at]) {
        names.fill(None);
        spelling.clear();
        let (mut named, mut is_less) = (0, least.0.is_empty());
        for (place, &letter) in word[start..].iter().chain(&word[..start]).enumerate() {
            let name = names[letter.index()].get_or_insert_with(|| {
                named += 1;
                Symbol::new(named - 1).inverse_if(letter.is_inverse())
            });
            spelling.push(name.inverse_if(letter.is_inverse()));
            if !is_less && spelling[place] > least.0[place] {
                break;
            }
            is_less = is_less || spelling[place] < least.0[place];
        }
        if is_less {
            least = (spelling.clone(), start);
        }
    }
    least
}

/// The permutation that takes these letters to the first generators.
fn renaming(rank: usize, mut letters: Vec<Symbol>) -> Move {
    let used = Alphabet::of(letters.iter().map(|letter| letter.index()));
    letters.extend((0..rank).filter(|&g| !used.contains(g)).map(Symbol::new));
    Move::Permute(letters).inverse()
}

/// [`canonical`] for a long word. Its counts leave few orders, unless its graph is very symmetric.
fn by_counts(
    word: &Document,
    graph: &WhiteheadGraph<BigUint>,
    mut count: impl FnMut() -> Result<()>,
) -> Result<(Key, Vec<Move>)> {
    let (rank, mut best) = (word.group().rank(), ([u32::MAX; 2], Vec::new()));
    for order in orders(graph, &mut count)? {
        let renaming = renaming(rank, order.into_iter().map(|d| graph.direction(d)).collect());
        let Move::Permute(letters) = &renaming else { unreachable!("it is a permutation") };
        let matrix = |letter: &Symbol| {
            Matrix::arbitrary(letter.index() as u64 + 1, false).inverse_if(letter.is_inverse())
        };
        let image = Representation::new(letters.iter().map(matrix).collect()).evaluate(word)?[0];
        let key = [image.trace(), image.sum()];
        if key < best.0 {
            best = (key, Vec::new());
        }
        best.1.extend((key == best.0).then_some(renaming));
    }
    Ok((Key::Hash(best.0), best.1))
}

/// The lists of one direction for each generator in which the graph's counts read greatest.
fn orders(
    graph: &WhiteheadGraph<BigUint>,
    count: &mut impl FnMut() -> Result<()>,
) -> Result<Vec<Vec<usize>>> {
    let size = graph.edges.len();
    let profile = |vertex: usize| {
        let mut counts = Vec::from_iter(&graph.edges[vertex]);
        counts.sort_unstable();
        counts
    };
    let profiles: Vec<_> = (0..size).map(profile).collect();
    let mut orders = vec![Vec::<usize>::new()];
    for _ in 0..size / 2 {
        let (mut greatest, mut longer) = (None, Vec::new());
        for order in &orders {
            for next in (0..size).filter(|next| order.iter().all(|known| known / 2 != next / 2)) {
                let pairs = order
                    .iter()
                    .flat_map(|&known| [0, 1, 2, 3].map(|k| (known ^ k & 1, next ^ k >> 1)));
                let counts: Vec<&BigUint> = pairs.map(|(d, e)| &graph.edges[d][e]).collect();
                let reading = Some((
                    counts,
                    &graph.edges[next][next ^ 1],
                    &profiles[next],
                    &profiles[next ^ 1],
                ));
                if reading > greatest {
                    (greatest, longer) = (reading.clone(), Vec::new());
                }
                longer.extend((reading == greatest).then(|| [&order[..], &[next]].concat()));
            }
            // Only a very symmetric graph has more orders than this.
            if longer.len() > 4 * size {
                count()?;
            }
        }
        orders = longer;
    }
    Ok(orders)
}
