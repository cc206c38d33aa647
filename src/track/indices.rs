//! The index list of a fully irreducible map, from the periodic points of a train track.
//!
//! Periodic points that Nielsen paths join form a *class*. Each periodic direction at one of them
//! starts an attracting ray, and the two ends of an indivisible path start the same one. The *index*
//! of a class is its rays, less 2, plus twice the rank of its closed paths. That rank is at most 1.

use super::cycles::Cycles;
use super::editor::Editor;
use super::periodic_points::Point;
use super::representative::Automorphism;
use super::search::{Event, Search};
use crate::number::partition::Partition;
use crate::{Error, Options, Result};
use rustc_hash::FxHashMap;

pub(crate) struct Singularities {
    /// Those that are positive, in ascending order.
    pub(crate) indices: Vec<usize>,
    pub(crate) is_atoroidal: bool,
}

/// The map must be fully irreducible.
pub(crate) fn singularities(limits: &Options, map: Automorphism) -> Result<Singularities> {
    let mut search = Search::new(limits, map)?;
    Error::fault_unless(matches!(search.next_event()?, Event::Legal), "the train track")?;
    search.check_representative(map.images, 1)?;
    let found = search.read(|editor| editor.singularities())?;
    // The bound is that of Gaboriau, Jaeger, Levitt and Lustig. A surface's class attains it.
    let (sum, most) = (found.indices.iter().sum::<usize>(), 2 * map.images.group().rank() - 2);
    let is_plausible = 0 < sum && sum <= most && (found.is_atoroidal || sum == most);
    Error::fault_unless(is_plausible, "the index list").map(|()| found)
}

impl Editor<'_> {
    fn singularities(&mut self) -> Result<Singularities> {
        let paths = self.nielsen_graph()?;
        let mut periodic = vec![Vec::new(); self.graph.room()];
        for direction in self.far_images().into_values() {
            let own = &mut periodic[self.graph.origin(direction)];
            own.extend((!own.contains(&direction)).then_some(direction));
        }
        let mut joined = vec![0; paths.points.len()];
        let rays = Vec::from_iter(paths.points.iter().map(|point| match point {
            Point::Vertex(vertex) => std::mem::take(&mut periodic[*vertex]).len(),
            Point::Inside(_) => 2,
        }));
        let (mut germs, mut same) = (FxHashMap::default(), Partition::new(2 * paths.edges.len()));
        for (&(ends, _), directions) in paths.edges.iter().zip(&paths.germs) {
            let numbers = [0, 1].map(|side| {
                let next = germs.len();
                *germs.entry((ends[side], directions[side])).or_insert(next)
            });
            joined[ends[0]] += usize::from(same.union(numbers));
        }
        let classes = Cycles::of(self.arena, paths.points.len(), &paths.edges)?;
        let (mut counts, mut is_atoroidal) = (Vec::from_iter(periodic.iter().map(Vec::len)), true);
        for (points, basis) in classes.components.iter().zip(&classes.bases) {
            let is_closed = basis.iter().any(|(_, word)| !word.is_empty());
            is_atoroidal &= !is_closed;
            let sum = |counts: &[usize]| points.iter().map(|&point| counts[point]).sum::<usize>();
            counts.push(sum(&rays) - sum(&joined) + 2 * usize::from(is_closed));
        }
        let mut indices = Vec::from_iter(counts.iter().filter(|&&n| n > 2).map(|n| n - 2));
        indices.sort_unstable();
        Ok(Singularities { indices, is_atoroidal })
    }
}
