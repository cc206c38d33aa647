//! A quick no, from homomorphisms that are cheap to evaluate.
//!
//! Equal elements have equal images, and conjugate ones have conjugate images, so a difference is
//! a proof. Agreement proves nothing, and sends the question on to the exact method.

use crate::Group;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::matrix::Matrix;
use crate::slp::Representation;

/// The most homomorphisms tried. Each costs about a fiftieth of reducing the words.
const ATTEMPTS: usize = 3;

const TRACES_DIFFER: &str = "the traces of matrices modulo 2^31 - 1 differ";
const SUMS_DIFFER: &str = "the exponent sums of the generators differ";

/// One conjugation would keep the class of each member, and of each product of the first few.
pub(crate) fn tuples_differ(
    mut pairs: impl Iterator<Item = (Matrix, Matrix)>,
) -> Option<&'static str> {
    let mut products = (Matrix::ONE, Matrix::ONE);
    pairs.find_map(|(u, v)| {
        products = (products.0.times(u), products.1.times(v));
        classes_differ(u, v).or(classes_differ(products.0, products.1))
    })
}

fn classes_differ(u: Matrix, v: Matrix) -> Option<&'static str> {
    (u.sum() != v.sum())
        .then_some(SUMS_DIFFER)
        .or((u.trace() != v.trace()).then_some(TRACES_DIFFER))
}

/// A few homomorphisms to matrices, which between them see as many generators as they can.
pub(crate) fn representations(group: &Group) -> Vec<Representation> {
    let (mut uses, mut all) = (vec![0; group.rank()], Vec::new());
    while all.is_empty() || all.len() < ATTEMPTS && uses.contains(&0) {
        all.push(Representation::on_dependent_set(group, &least_used_set(group, &mut uses)));
    }
    all
}

/// Prefers the generators with the fewest `uses`, and adds to those.
fn least_used_set(group: &Group, uses: &mut [usize]) -> Alphabet {
    let mut order: Vec<usize> = (0..group.rank()).collect();
    order.sort_by_cached_key(|&a| (uses[a], group.link(a).len()));
    let mut dependent_set = Alphabet::NONE;
    for a in order {
        if !group.link(a).meets(dependent_set) {
            dependent_set.insert(a);
            uses[a] += 1;
        }
    }
    dependent_set
}
