//! Sliding a direction along a path of any length.
//!
//! The image of a long edge may begin with those of more short edges than could be counted. It is
//! then read by halves, and where each half leads from each place is remembered.

use super::batch::Shorter;
use super::editor::Editor;
use super::finished_inverse::FinishedInverse;
use super::graph::Vertex;
use crate::element::reduce::{product, product_of};
use crate::trace::{Shape, Trace};
use crate::{Result, Symbol};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// A word that goes on after so many edges is read by halves.
const FEW_EDGES: usize = 2;

/// The last vertex that a reading has reached, and what it has read since.
type Place = (Vertex, Trace);

enum Task {
    Read(Trace),
    /// This word has been read from this place, and the last two paths are those of its halves.
    Remember(Trace, Place),
}

impl Editor<'_> {
    /// Slides the direction along the `shorter` edges, as far as its image begins with theirs.
    /// Gives the bits of the length of the path.
    pub(super) fn slide_far(
        &mut self,
        inverse: &mut FinishedInverse,
        direction: Symbol,
        shorter: &Shorter,
    ) -> Result<u64> {
        let mut place = (self.graph.origin(direction), Trace::EMPTY);
        let (mut tasks, mut paths) = (vec![Task::Read(self.image(direction))], Vec::new());
        let mut known = FxHashMap::<(Trace, Place), (Place, Trace)>::default();
        while let Some(task) = tasks.pop() {
            let path = match task {
                Task::Remember(word, start) => {
                    let halves = paths.split_off(paths.len() - 2);
                    let path = product_of(self.arena, &halves)?;
                    known.insert((word, start), (place, path));
                    self.arena.charge(2).map(|()| path)?
                }
                Task::Read(word) => {
                    let mut found = known.get(&(word, place)).copied();
                    let halves = self.halves(word)?;
                    if found.is_none() {
                        let most = if halves.is_some() { FEW_EDGES } else { usize::MAX };
                        let start = (place.0, self.arena.concat(place.1, word));
                        found = self.follow(inverse, start, (direction, shorter), most)?;
                    }
                    let Some((end, path)) = found else {
                        tasks.push(Task::Remember(word, place));
                        tasks.extend(halves.into_iter().flatten().rev().map(Task::Read));
                        continue;
                    };
                    place = end;
                    path
                }
            };
            paths.push(path);
        }
        self.slide_to(direction, (paths[0], place.1), place.0)?;
        Ok(self.arena.rough_length(paths[0]).bits())
    }

    /// `None` for one edge.
    pub(super) fn halves(&mut self, word: Trace) -> Result<Option<[Trace; 2]>> {
        let (base, times) = match self.arena.shape(word) {
            Shape::Pair(left, right) => return Ok(Some([left, right])),
            Shape::Power(base, times) => (base, times),
            Shape::Run(letter, times) => (Trace::letter(letter), times),
        };
        let times = self.arena.exponent(times).into_owned();
        let Some(bits) = (&times - 1u8).bits().checked_sub(1) else { return Ok(None) };
        let front = BigUint::from(1u8) << bits;
        Ok(Some([self.arena.power(base, &front)?, self.arena.power(base, &(times - front))?]))
    }

    /// Crosses the edges whose images the word begins with, unless those are more than `most`.
    fn follow(
        &mut self,
        inverse: &mut FinishedInverse,
        (mut vertex, mut word): Place,
        (own, shorter): (Symbol, &Shorter),
        most: usize,
    ) -> Result<Option<(Place, Trace)>> {
        let mut path = Trace::EMPTY;
        for _ in 0..=most {
            let Some((between, edge, rest)) =
                self.first_edge(inverse, (vertex, word), own, shorter)?
            else {
                return Ok(Some(((vertex, word), path)));
            };
            let step = self.arena.concat(between, Trace::letter(edge));
            (vertex, word, path) =
                (self.graph.terminus(edge), rest, product(self.arena, path, step)?);
        }
        Ok(None)
    }

    /// A path of finished edges and an edge, whose image is what the word begins with up to finished
    /// edges at its end, and the rest of the word.
    fn first_edge(
        &mut self,
        inverse: &mut FinishedInverse,
        (vertex, word): Place,
        own: Symbol,
        shorter: &Shorter,
    ) -> Result<Option<(Trace, Symbol, Trace)>> {
        let head = self.heads.of(self.arena, word)?;
        for &edge in shorter.beginning_with(head.letter).iter().filter(|d| d.index() != own.index())
        {
            if let Some(between) =
                self.way_to(inverse, (vertex, head.stretch), edge, &shorter.is_free)?
            {
                let way = self.image_of(between)?;
                let way = product(
                    self.arena,
                    way,
                    self.words[edge.index()].inverse_if(edge.is_inverse()),
                )?;
                let [rest, left] = self.arena.infimum(word, way)?.rests;
                if self.is_finished(left)? {
                    return Ok(Some((between, edge, self.arena.concat(left.inverse(), rest))));
                }
            }
        }
        Ok(None)
    }
}
