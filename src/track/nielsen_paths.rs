//! The periodic Nielsen paths of an expanding, irreducible train track with no finished edges.
//!
//! An indivisible one is two legal *legs* that leave an illegal turn. The map takes a pair of legs to
//! their images less the common prefix. A pair that comes back longer holds such a path, and every
//! conjugacy class that a power of the map keeps is a loop of these paths.

use super::cycles::Edge;
use super::editor::Editor;
use super::graph::{Vertex, directions};
use crate::element::reduce::product_of;
use crate::trace::{Shape, Trace};
use crate::{Result, Symbol};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

type Legs = [Vec<Symbol>; 2];

/// A point that a power of the map fixes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Point {
    Vertex(Vertex),
    /// Over one period: its edge, and the place in that edge's image of the edge that it goes to.
    Inside(Vec<(usize, BigUint)>),
}

/// A graph with a vertex for each end of an indivisible periodic Nielsen path, and an edge for each path.
#[derive(Default)]
pub(super) struct NielsenGraph {
    pub(super) points: Vec<Point>,
    /// An end inside an edge is pushed to its start.
    pub(super) edges: Vec<Edge>,
    /// For each path, the directions in which it leaves its two ends.
    pub(super) germs: Vec<[Symbol; 2]>,
}

/// What the powers of the map do to a pair of legs.
enum Fate {
    /// The turn between them becomes legal, or they come to hold a path that is known.
    NothingNew,
    /// This leg cancels whole, so it must be longer to tell.
    TooShort(usize),
    /// Each of these goes to a pair that begins with the next, and the last to the first.
    Cycle(Vec<Legs>),
    /// The steps are used up.
    Unknown,
}

/// The state of the search for the paths.
struct Hunt {
    /// For each direction, its image under a high power. Those with one image make a gate.
    gates: FxHashMap<Symbol, Symbol>,
    /// The fewest whole edges that hold each path found, both ways round, by their first directions.
    known: FxHashMap<[Symbol; 2], Vec<Legs>>,
    /// Each of them follows a few edges of two legs.
    steps_left: u64,
}

fn begins_with(legs: &Legs, front: &Legs) -> bool {
    legs[0].starts_with(&front[0]) && legs[1].starts_with(&front[1])
}

impl Hunt {
    fn is_illegal(&self, [d, e]: [Symbol; 2]) -> bool {
        self.gates[&d] == self.gates[&e]
    }

    fn holds_known_path(&self, legs: &Legs) -> bool {
        let known = self.known.get(&[legs[0][0], legs[1][0]]);
        known.is_some_and(|paths| paths.iter().any(|path| begins_with(legs, path)))
    }

    fn learn(&mut self, [one, other]: Legs) {
        for legs in [[one.clone(), other.clone()], [other, one]] {
            self.known.entry([legs[0][0], legs[1][0]]).or_default().push(legs);
        }
    }
}

/// The end of a leg.
struct End {
    point: Point,
    /// The edges of the leg that it needs, and the path to it.
    edges: Vec<Symbol>,
    path: Trace,
}

impl Editor<'_> {
    /// Each active direction, with its image under a power so high that the image is periodic.
    pub(super) fn far_images(&self) -> FxHashMap<Symbol, Symbol> {
        let all = self.graph.active().into_iter().flat_map(directions);
        let mut images =
            FxHashMap::from_iter(all.map(|d| (d, self.arena.first_letter(self.image(d)))));
        for _ in 0..=images.len().ilog2() {
            images = images.iter().map(|(&d, image)| (d, images[image])).collect();
        }
        images
    }

    /// `None` if that takes more than this many `steps`.
    pub(super) fn nielsen_graph(&mut self, steps: u64) -> Result<Option<NielsenGraph>> {
        let mut hunt =
            Hunt { gates: self.far_images(), known: FxHashMap::default(), steps_left: steps };
        let (stars, mut pending) = (self.graph.stars(&self.graph.active()), VecDeque::new());
        // Some path of each orbit has legs whose images begin alike.
        let first = |d: Symbol| self.arena.first_letter(self.image(d));
        for star in &stars {
            for (place, &d) in star.iter().enumerate() {
                let alike = star[..place].iter().filter(|&&e| first(e) == first(d));
                pending.extend(alike.map(|&e| [vec![d], vec![e]]));
            }
        }
        let (mut numbers, mut found) = (FxHashMap::default(), NielsenGraph::default());
        while let Some(legs) = pending.pop_front() {
            match self.fate(&legs, &mut hunt)? {
                Fate::Unknown => return Ok(None),
                Fate::NothingNew => {}
                Fate::TooShort(side) => {
                    let back = legs[side][legs[side].len() - 1].inverse();
                    for &next in &stars[self.graph.origin(back)] {
                        if !hunt.is_illegal([back, next]) {
                            pending.push_back(legs.clone());
                            pending.back_mut().expect("it was just pushed")[side].push(next);
                        }
                    }
                }
                Fate::Cycle(cycle) => {
                    for ends in self.ends(&cycle, 0)?.into_iter().zip(self.ends(&cycle, 1)?) {
                        let ends = <[End; 2]>::from(ends);
                        let path = product_of(self.arena, &[ends[0].path.inverse(), ends[1].path])?;
                        let points = ends.each_ref().map(|end| {
                            *numbers.entry(end.point.clone()).or_insert_with(|| {
                                found.points.push(end.point.clone());
                                found.points.len() - 1
                            })
                        });
                        found.edges.push((points, path));
                        found.germs.push(
                            ends.each_ref().map(|end| end.edges[end.edges.len() - 1].inverse()),
                        );
                        hunt.learn(ends.map(|end| end.edges));
                    }
                }
            }
        }
        Ok(Some(found))
    }

    /// The images of legal paths are legal, so nothing cancels within them.
    fn image_of_leg(&mut self, leg: &[Symbol]) -> Result<Trace> {
        leg.iter()
            .try_fold(Trace::EMPTY, |image, &edge| self.arena.product(image, self.image(edge)))
    }

    /// Follows only the first edges of each image, and more of them if that loses what is needed.
    fn fate(&mut self, start: &Legs, hunt: &mut Hunt) -> Result<Fate> {
        let mut most = 2 * start[0].len().max(start[1].len());
        let (mut orbit, mut is_cut) = (vec![start.clone()], [false; 2]);
        loop {
            let Some(left) = hunt.steps_left.checked_sub(1 + most as u64 / 16) else {
                return Ok(Fate::Unknown);
            };
            hunt.steps_left = left;
            let last = &orbit[orbit.len() - 1];
            let images = [self.image_of_leg(&last[0])?, self.image_of_leg(&last[1])?];
            let rests = self.arena.infimum(images[0], images[1])?.rests;
            match rests.iter().position(|rest| rest.is_empty()) {
                Some(side) if !is_cut[side] => return Ok(Fate::TooShort(side)),
                Some(_) => (orbit, is_cut, most) = (vec![start.clone()], [false; 2], 2 * most),
                None => {
                    let mut next = rests.map(|rest| self.first_edges(rest, most + 1));
                    for (leg, is_cut) in next.iter_mut().zip(&mut is_cut) {
                        *is_cut |= leg.len() > most;
                        leg.truncate(most);
                    }
                    if !hunt.is_illegal([next[0][0], next[1][0]]) || hunt.holds_known_path(&next) {
                        return Ok(Fate::NothingNew);
                    }
                    if let Some(place) = orbit.iter().position(|legs| begins_with(&next, legs)) {
                        return Ok(Fate::Cycle(orbit.split_off(place)));
                    }
                    orbit.push(next);
                }
            }
        }
    }

    fn first_edges(&self, word: Trace, most: usize) -> Vec<Symbol> {
        let (mut edges, mut pending) = (Vec::new(), vec![word]);
        while edges.len() < most
            && let Some(next) = pending.pop()
        {
            match self.arena.shape(next) {
                Shape::Pair(left, right) => pending.extend([right, left]),
                Shape::Power(base, times) => {
                    let times = usize::try_from(&*self.arena.exponent(times)).unwrap_or(most);
                    pending.extend(std::iter::repeat_n(base, times.min(most)));
                }
                Shape::Run(letter, times) => {
                    let times = usize::try_from(&*self.arena.exponent(times)).unwrap_or(most);
                    edges.extend(std::iter::repeat_n(letter, times.min(most - edges.len())));
                }
            }
        }
        edges
    }

    /// For one side of each pair in a cycle: the periodic point at which the leg ends.
    ///
    /// Each edge of a leg lies in the image of one edge of the leg before. Going back round the cycle
    /// from the first edge settles on the edges that hold the periodic points.
    fn ends(&mut self, cycle: &[Legs], side: usize) -> Result<Vec<End>> {
        let mut words = self.words[..self.graph.levels.len()].to_vec();
        for legs in cycle {
            let images = [self.image_of_leg(&legs[0])?, self.image_of_leg(&legs[1])?];
            words.push(self.arena.infimum(images[0], images[1])?.prefix);
        }
        let document = self.arena.document(&words)?;
        let mut lengths =
            document.checked_lengths(|words| self.arena.options().count_arithmetic(words))?;
        let cancelled = lengths.split_off(words.len() - cycle.len());
        // For each pair: the place of an edge in its leg, and a place in that edge's image.
        let mut places = vec![(0, BigUint::ZERO); cycle.len()];
        loop {
            let before = places.clone();
            for (k, legs) in cycle.iter().enumerate().rev() {
                let (mut edge, mut letter) = (0, &cancelled[k] + places[(k + 1) % cycle.len()].0);
                while letter >= lengths[legs[side][edge].index()] {
                    letter -= &lengths[legs[side][edge].index()];
                    edge += 1;
                }
                places[k] = (edge, letter);
            }
            if places == before {
                break;
            }
        }
        let steps = Vec::from_iter(cycle.iter().zip(&places).map(|(legs, (edge, letter))| {
            let last = legs[side][*edge];
            (last, letter.clone(), &lengths[last.index()] - 1u8 - letter)
        }));
        let is_vertex = steps.iter().all(|(.., following)| following.bits() == 0);
        let forwards = |(last, before, after): &(Symbol, BigUint, BigUint)| {
            (last.index(), if last.is_inverse() { after } else { before }.clone())
        };
        let mut itinerary = Vec::from_iter(steps.iter().map(forwards));
        let is_period = |&p: &usize| itinerary.chunks(p).all(|chunk| *chunk == itinerary[..p]);
        let period = (1..=itinerary.len()).find(is_period).expect("the whole is a period");
        let mut ends = Vec::new();
        for (legs, (edge, _)) in cycle.iter().zip(places) {
            let last = legs[side][edge];
            let whole = edge + usize::from(is_vertex || last.is_inverse());
            let path = Vec::from_iter(legs[side][..whole].iter().map(|&edge| Trace::letter(edge)));
            let point = match is_vertex {
                true => Point::Vertex(self.graph.terminus(last)),
                false => Point::Inside(itinerary[..period].to_vec()),
            };
            let (edges, path) = (legs[side][..=edge].to_vec(), product_of(self.arena, &path)?);
            ends.push(End { point, edges, path });
            itinerary.rotate_left(1);
        }
        Ok(ends)
    }
}
