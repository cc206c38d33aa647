//! The walk over the shape of the graph, by which a map is inverted and its stretch factor is found.
//!
//! The graph is a join, or is not connected, or is covered by stars, which are joins. In each case
//! an automorphism keeps some smaller graph groups, and a question is answered on those first.
//!
//! A generator b *dominates* a if it commutes with all else that a commutes with. The *star* of a
//! maximal a is here its link and all that dominate it. Every isomorphism takes the group of such a
//! star to a conjugate of another (Charney and Vogtmann, 2009), and these stars cover the graph.

use crate::Group;
use crate::group::{Alphabet, GeneratorSet};

/// The smaller graphs to which the walk goes on.
pub(super) enum Shape {
    /// The direct factors.
    Join(Vec<Alphabet>),
    /// The free factors.
    FreeProduct(Vec<Alphabet>),
    /// Each maximal generator, with its star.
    Stars(Vec<(usize, Alphabet)>),
}

/// The shape of the graph on a `set` of generators.
pub(super) fn shape(group: &Group, set: Alphabet) -> Shape {
    let direct = group.direct_factors(set);
    if direct.len() > 1 || set.len() == 1 && group.rank() > 1 {
        return Shape::Join(direct);
    }
    match group.free_factors(set) {
        free if free.len() > 1 || set.len() == 1 => Shape::FreeProduct(free),
        _ => Shape::Stars(maximal_stars(group, &set)),
    }
}

/// Each maximal generator of the connected `set`, with its star there.
fn maximal_stars(group: &Group, set: &Alphabet) -> Vec<(usize, Alphabet)> {
    let mut above = vec![Alphabet::NONE; group.rank()];
    for a in set.generators() {
        above[a] =
            (*group.link(a) & *set).generators().fold(*set, |common, b| common & group.star(b));
    }
    let is_maximal = |&a: &usize| above[a].generators().all(|b| above[b].contains(a));
    set.generators().filter(is_maximal).map(|a| (a, *group.link(a) & *set | above[a])).collect()
}
