//! Whether a power of an automorphism keeps a proper free factor, up to conjugacy.

use super::cycles::{Cycles, Edge, labelled};
use super::editor::Editor;
use super::representative::Automorphism;
use super::search::{Event, Search};
use crate::element::reduce::{product, reduce};
use crate::group::{Alphabet, GeneratorSet};
use crate::morphism::homology::Homology;
use crate::morphism::substitution::Substitution;
use crate::trace::{Store, Trace};
use crate::whitehead::{Move, minimise, product_of_moves};
use crate::{Document, Error, Group, Options, Result};
use std::collections::VecDeque;
use std::sync::Arc;

/// A basis of such a factor, for a map of infinite order in Out.
pub(crate) fn periodic_factor(limits: &Options, map: Automorphism) -> Result<Option<Document>> {
    let group = map.images.group();
    let mut search = Search::new(limits, map)?;
    let mut event = search.next_event()?;
    if matches!(event, Event::Legal) && search.bring_out_kept_loops()? {
        event = search.next_event()?;
    }
    search.check_representative(map.images, 1)?;
    let factor = search.read(|editor| {
        let kept = match event {
            Event::Reduction => Some(editor.graph.active()),
            Event::Legal => editor.cyclic_class()?,
        };
        let subgraph = match kept {
            Some(edges) => Some(labelled(editor.graph, &[edges, editor.graph.finished()].concat())),
            None => editor.divided_graph()?,
        };
        subgraph.map(|edges| editor.largest_factor(group, &edges)).transpose()
    })?;
    // To keep a primitive class, a power must fix a vector of the abelianisation.
    let images = Substitution::of_document(map.images.clone())?;
    if factor.is_some()
        || images.moved.len() == group.rank()
            && !Homology::of(&images, limits)?.may_have_root_of_unity(limits)?
    {
        return Ok(factor);
    }
    // The lamination fills. So a factor that is kept has only periodic classes, and primitive ones.
    let classes = search.read(|editor| editor.periodic_subgroups(group))?;
    drop(search);
    factor_of_a_periodic_class(limits, classes)
}

impl Editor<'_> {
    /// Edges that a power of the map keeps, if the irreducible transition matrix is not primitive.
    fn cyclic_class(&mut self) -> Result<Option<Vec<usize>>> {
        let active = self.graph.active();
        let all = Alphabet::of(active.iter().copied());
        Error::fault_unless(!self.taken(&active)?.is_empty(), "the map's order")?;
        let (mut distances, mut pending) =
            (vec![None; self.graph.room()], VecDeque::from([(active[0], 0usize)]));
        let mut period = 0;
        while let Some((edge, distance)) = pending.pop_front() {
            if let Some(known) = distances[edge] {
                period = num_integer::gcd(period, distance - known);
            } else {
                distances[edge] = Some(distance);
                let crossed = self.arena.alphabet(self.words[edge]) & all;
                pending.extend(crossed.generators().map(|next| (next, distance + 1)));
            }
        }
        let is_in_class =
            |&edge: &usize| distances[edge].is_some_and(|distance| distance % period == 0);
        Ok((period > 1).then(|| active.into_iter().filter(is_in_class).collect()))
    }

    /// A basis of the component of greatest rank.
    fn largest_factor(&mut self, group: &Arc<Group>, edges: &[Edge]) -> Result<Document> {
        let bases = Cycles::of(self.arena, 2 * self.graph.room(), edges)?.bases;
        let basis = bases.into_iter().max_by_key(Vec::len);
        let basis = basis.filter(|basis| (1..group.rank()).contains(&basis.len()));
        let basis = basis.ok_or_else(|| Error::fault("the free factor"))?;
        self.spell(group, &Vec::from_iter(basis.into_iter().map(|pair| pair.1)))
    }

    /// Generators of some subgroups, such that the periodic conjugacy classes are those of their members.
    fn periodic_subgroups(&mut self, group: &Arc<Group>) -> Result<Vec<Document>> {
        let (paths, mut subgroups) = (self.nielsen_graph()?, Vec::new());
        for basis in Cycles::of(self.arena, paths.points.len(), &paths.edges)?.bases {
            let mut generators: Vec<Trace> = Vec::new();
            for (_, word) in basis.into_iter().filter(|(_, word)| !word.is_empty()) {
                // What commutes with the first has the same root, and so the same least free factor.
                let first = generators.first().copied().unwrap_or(word);
                let [one, other] =
                    [product(self.arena, first, word)?, product(self.arena, word, first)?];
                if generators.is_empty() || !self.arena.equal(one, other)? {
                    generators.push(word);
                }
            }
            subgroups.extend(
                (!generators.is_empty()).then(|| self.spell(group, &generators)).transpose()?,
            );
        }
        Ok(subgroups)
    }
}

/// The least free factor that holds a periodic class is periodic too. This finds a proper one.
///
/// A cyclic subgroup needs one try. If any is not cyclic then the map is not fully irreducible
/// (Bestvina and Handel, theorem 4.1), so ever longer products are tried until one is found.
fn factor_of_a_periodic_class(
    limits: &Options,
    subgroups: Vec<Document>,
) -> Result<Option<Document>> {
    let singles = |(place, subgroup): (usize, &Document)| {
        Vec::from_iter(subgroup.words().iter().map(|word| (place, word.clone())))
    };
    let mut pending = VecDeque::from_iter(subgroups.iter().enumerate().flat_map(singles));
    while let Some((place, word)) = pending.pop_front() {
        limits.count_pass()?;
        let (subgroup, group) = (&subgroups[place], subgroups[place].group());
        let (least, moves) = minimise(limits, &subgroup.clone().with_words(vec![word.clone()])?)?;
        let back = Vec::from_iter(moves.into_iter().rev().map(Move::inverse));
        let mut store = Store::new(group, limits);
        let least = reduce(&mut store, &least.document)?;
        let images = product_of_moves(&mut store, &back)?;
        let factor = store.work(|arena| {
            let used = arena.alphabet(arena.load(&least, 0));
            let basis = Vec::from_iter(used.generators().map(|g| arena.load(&images, g)));
            (1..group.rank()).contains(&basis.len()).then(|| arena.document(&basis)).transpose()
        })?;
        if factor.is_some() {
            return Ok(factor);
        }
        for next in subgroup.words().iter().filter(|_| subgroup.words().len() > 1) {
            for invert in [false, true] {
                let mut longer = word.clone();
                longer.symbols.extend(next.symbols.iter().map(|symbol| symbol.inverse_if(invert)));
                pending.push_back((place, longer));
            }
        }
    }
    Ok(None)
}
