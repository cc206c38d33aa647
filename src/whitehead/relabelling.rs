//! Renaming and inverting the generators of a cyclic word, in a way that does not depend on their names.

use super::graph::WhiteheadGraph;
use super::moves::Move;
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::{Document, Result, Symbol};
use num_bigint::BigUint;

/// Permutations of the letters, and a key. Let some permutation take another word to a conjugate of
/// this one. Then the two have one key, and the first permutation of the other gives a conjugate of
/// what one of these gives. `count` is called for each candidate.
pub(super) fn canonical(
    word: &Document,
    graph: &WhiteheadGraph<BigUint>,
    mut count: impl FnMut() -> Result<()>,
) -> Result<([u32; 2], Vec<Move>)> {
    let (rank, mut best) = (word.group().rank(), ([u32::MAX; 2], Vec::new()));
    for order in orders(graph, &mut count)? {
        let used = order.into_iter().map(|vertex| graph.direction(vertex));
        let unused = (0..rank).filter(|g| graph.generators.binary_search(g).is_err());
        let renaming = Move::Permute(used.chain(unused.map(Symbol::new)).collect()).inverse();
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
    Ok(best)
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
