//! The periodic Nielsen paths of a primitive train track with no finished edges.
//!
//! An indivisible one is two legal *legs* that leave an illegal turn. The map takes a pair of legs to
//! their images less the common prefix. A pair that comes back longer holds such a path, and every
//! conjugacy class that a power of the map keeps is a loop of these paths.
//!
//! The legs are made of [return words](super::return_words) to the longest edge. What cancels is no
//! longer than the whole graph, so it has few of those. docs/growth.md has the proof.

use super::cycles::Edge;
use super::editor::Editor;
use super::graph::directions;
use super::periodic_points::{End, Point};
use super::return_words::Branch;
use crate::element::reduce::product;
use crate::morphism::homomorphism::Homomorphism;
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

type Legs = [Trace; 2];

/// A graph with a vertex for each end of an indivisible periodic Nielsen path, and an edge for each path.
#[derive(Default)]
pub(super) struct NielsenGraph {
    pub(super) points: Vec<Point>,
    /// An end inside an edge is pushed to its start.
    pub(super) edges: Vec<Edge>,
    /// For each path, the directions in which it leaves its two ends.
    pub(super) germs: Vec<[Symbol; 2]>,
}

impl NielsenGraph {
    fn add(&mut self, arena: &mut Arena, ends: &[End; 2]) -> Result<()> {
        let points = ends.each_ref().map(|end| {
            self.points.iter().position(|point| *point == end.point).unwrap_or_else(|| {
                self.points.push(end.point.clone());
                self.points.len() - 1
            })
        });
        self.edges.push((points, product(arena, ends[0].path.inverse(), ends[1].path)?));
        self.germs.push(ends.each_ref().map(|end| arena.first_letter(end.edges.inverse())));
        Ok(())
    }
}

/// What the powers of the map do to a pair of legs.
enum Fate {
    /// The turn between them becomes legal, or they come to hold a path that is known.
    NothingNew,
    /// This leg cancels whole, so it must be longer to tell.
    TooShort(usize),
    /// Each pair goes to one that begins with the next, once the path beside it has cancelled. The
    /// first follows the last.
    Cycle(Vec<(Legs, Trace)>),
}

/// The state of the search for the paths.
struct Hunt {
    map: Homomorphism,
    /// For each direction, its image under a high power. Those with one image make a gate.
    gates: FxHashMap<Symbol, Symbol>,
    /// The fewest whole edges that hold each path found, both ways round.
    known: Vec<Legs>,
}

/// The place of the first of the `fronts` that the legs begin with.
fn front_of(arena: &mut Arena, legs: Legs, fronts: &[Legs]) -> Result<Option<usize>> {
    let turn = |arena: &Arena, legs: Legs| legs.map(|leg| arena.first_letter(leg));
    for (place, &front) in fronts.iter().enumerate() {
        if turn(arena, front) == turn(arena, legs)
            && arena.infimum(front[0], legs[0])?.rests[0].is_empty()
            && arena.infimum(front[1], legs[1])?.rests[0].is_empty()
        {
            return Ok(Some(place));
        }
    }
    Ok(None)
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

    pub(super) fn nielsen_graph(&mut self) -> Result<NielsenGraph> {
        let marker = self.longest_edge()?;
        let (states, map) = (self.return_words(marker)?.0, Homomorphism::new(self.words.clone()));
        let mut hunt = Hunt { map, gates: self.far_images(), known: Vec::new() };
        let (mut pending, mut found) = (VecDeque::new(), NielsenGraph::default());
        // Two leaves part where the legs begin, and some path of each orbit has legs whose images begin alike.
        let first =
            |b: Branch| self.arena.first_letter(self.image(self.arena.first_letter(b.path)));
        for branches in &states {
            for (place, &one) in branches.iter().enumerate() {
                let alike = branches[..place].iter().filter(|&&other| first(other) == first(one));
                pending.extend(alike.map(|&other| [one, other]));
            }
        }
        while let Some(legs) = pending.pop_front() {
            match self.fate(legs.map(|leg| leg.path), &mut hunt)? {
                Fate::NothingNew => {}
                Fate::TooShort(side) => {
                    for &next in &states[legs[side].state] {
                        let (mut longer, path) =
                            (legs, self.arena.product(legs[side].path, next.path)?);
                        longer[side] = Branch { path, ..next };
                        pending.push_back(longer);
                    }
                }
                Fate::Cycle(cycle) => {
                    let side =
                        |k: usize| Vec::from_iter(cycle.iter().map(|(legs, c)| [legs[k], *c]));
                    for (one, other) in self.ends(&side(0))?.into_iter().zip(self.ends(&side(1))?) {
                        hunt.known.extend([[one.edges, other.edges], [other.edges, one.edges]]);
                        found.add(self.arena, &[one, other])?;
                    }
                }
            }
        }
        Ok(found)
    }

    /// Follows only the first return words of each image, and more of them if that loses what is needed.
    fn fate(&mut self, start: Legs, hunt: &mut Hunt) -> Result<Fate> {
        let mut most = 2;
        'again: loop {
            let (mut orbit, mut cancelled, mut is_cut) = (vec![start], Vec::new(), [false; 2]);
            loop {
                let [one, other] = orbit[orbit.len() - 1];
                let images = [hunt.map.of(self.arena, one)?, hunt.map.of(self.arena, other)?];
                let common = self.arena.infimum(images[0], images[1])?;
                let mut next = common.rests;
                match next.iter().position(|rest| rest.is_empty()) {
                    Some(side) if !is_cut[side] => return Ok(Fate::TooShort(side)),
                    Some(_) => {
                        most *= 2;
                        continue 'again;
                    }
                    None => cancelled.push(common.prefix),
                }
                let [d, e] = next.map(|leg| hunt.gates[&self.arena.first_letter(leg)]);
                if d != e || front_of(self.arena, next, &hunt.known)?.is_some() {
                    return Ok(Fate::NothingNew);
                }
                for (leg, is_cut) in next.iter_mut().zip(&mut is_cut) {
                    let rest;
                    [*leg, rest] = self.first_steps(*leg, most)?;
                    *is_cut |= !rest.is_empty();
                }
                if let Some(place) = front_of(self.arena, next, &orbit)? {
                    return Ok(Fate::Cycle(orbit.into_iter().zip(cancelled).skip(place).collect()));
                }
                orbit.push(next);
            }
        }
    }

    /// [`Editor::first_step`], taken so many `times`.
    fn first_steps(&mut self, word: Trace, times: usize) -> Result<[Trace; 2]> {
        (0..times).try_fold([Trace::EMPTY, word], |[front, rest], _| {
            let [step, rest] = self.first_step(rest)?;
            Ok([self.arena.product(front, step)?, rest])
        })
    }
}
