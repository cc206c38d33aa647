//! The walk over the shape of the graph, by which a map is inverted and its stretch factor is found.
//!
//! The graph is a join, or is not connected, or is covered by stars, which are joins. In each case
//! an automorphism keeps some smaller graph groups, and a question is answered on those first.
//!
//! A generator b *dominates* a if it commutes with all else that a commutes with. The *star* of a
//! maximal a is here its link and all that dominate it. Every isomorphism takes the group of such a
//! star to a conjugate of another (Charney and Vogtmann, 2009), and these stars cover the graph.

use super::restriction::{Attempt, Restriction};
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::Store;
use crate::{Group, Result};

/// A question, by what it does for each shape of the source of a map.
pub(super) trait Walk {
    /// Answers at sight if it can, and says whether it did.
    fn settle(&mut self, store: &mut Store, map: &mut Restriction) -> Result<bool>;

    fn direct_product(
        &mut self,
        store: &mut Store,
        map: &mut Restriction,
        factors: &[Alphabet],
    ) -> Attempt;

    fn free_product(
        &mut self,
        store: &mut Store,
        map: &mut Restriction,
        factors: &[Alphabet],
    ) -> Attempt;

    /// Each maximal generator comes with its star.
    fn stars(
        &mut self,
        store: &mut Store,
        map: &mut Restriction,
        stars: &[(usize, Alphabet)],
    ) -> Attempt;

    fn walk(&mut self, store: &mut Store, map: &mut Restriction) -> Attempt {
        if self.settle(store, map)? {
            return Ok(());
        }
        let group = store.group().clone();
        let direct = group.direct_factors(map.source);
        if direct.len() > 1 || map.source.len() == 1 && group.rank() > 1 {
            return self.direct_product(store, map, &direct);
        }
        match group.free_factors(map.source) {
            free if free.len() > 1 || map.source.len() == 1 => self.free_product(store, map, &free),
            _ => self.stars(store, map, &maximal_stars(&group, &map.source)),
        }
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
