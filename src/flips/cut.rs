//! Cutting a surface along disjoint curves, and what a class that keeps them does to the pieces.
//!
//! The curves divide each triangle into strips and one middle part, which meets all three sides. A
//! strip that leaves a middle part runs on until it reaches another. So the middle parts are the
//! triangles of the pieces, and the strips say how they are glued. A flip of the surface is a flip
//! of a piece if no curve separates its two middle parts, and otherwise only moves them about.

use super::coordinates::{Shears, Weights};
use super::effort::Effort;
use super::path::{Coordinates, Met, Path, Step, Walk, remainder, swap_sides, until_return};
use super::shorten::{Shortened, shorten};
use super::triangulation::{Flip, Side, Triangulation};
use super::words::Words;
use crate::{Grammar, Result};
use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};
use std::cmp::Ordering;

/// For each side of the surface, the side of one piece that the middle part has there, if any.
type Places = Vec<Option<Side>>;

/// A surface, cut along some curves.
pub(crate) struct Cut<'a> {
    surface: &'a Triangulation,
    curves: &'a Shears,
    /// A triangulation that the curves cross few times.
    short: Shortened,
    /// From that to the given one.
    back: Path,
    /// For each side of the short one: where the strip from it ends, and the sides that it crosses.
    strips: Vec<(Side, Vec<Side>)>,
}

/// A connected part of a cut surface, with a puncture for each end.
pub(crate) struct Piece {
    pub(crate) surface: Triangulation,
    places: Places,
    /// The piece as the short triangulation has it, the flips to that, and its edges' strips.
    short: Triangulation,
    to_short: Path,
    strips: Vec<Side>,
}

impl<'a> Cut<'a> {
    /// The `curves` are closed, and no two are parallel. Many copies of one would keep flips from
    /// shortening the others.
    pub(crate) fn new(
        surface: &'a Triangulation,
        curves: &'a Shears,
        effort: &Effort,
    ) -> Result<Self> {
        let short = shorten(surface, curves.weights(surface), &BigInt::ZERO, effort)?;
        let (triangles, weights) = (&short.surface, &short.weights);
        let corners = Vec::from_iter((0..surface.sides()).map(|s| weights.corner(triangles, s)));
        let strip = |mut side: Side| {
            // The strands between the strip and the tail of the side that it crosses.
            let (mut offset, mut crossed) = (corners[side].clone(), Vec::new());
            loop {
                effort.spend(1)?;
                crossed.push(side);
                let (entry, rest) = (side ^ 1, &weights.0[side / 2] - &offset);
                match rest.cmp(&corners[entry]) {
                    Ordering::Equal => return Ok((entry, crossed)),
                    Ordering::Greater => side = triangles.next(entry),
                    Ordering::Less => {
                        side = triangles.previous(entry);
                        offset = &weights.0[side / 2] - rest;
                    }
                }
            }
        };
        let strips = (0..surface.sides()).map(strip).collect::<Result<_>>()?;
        Ok(Self { surface, curves, back: short.path.inverse(), short, strips })
    }

    pub(crate) fn pieces(&self, effort: &Effort) -> Result<Vec<Piece>> {
        let (mut is_seen, mut pieces) = (vec![false; self.surface.sides()], Vec::new());
        let curves = self.short.weights.shears(&self.short.surface);
        for first in 0..self.surface.sides() {
            let (mut places, mut strips, mut pending) = (Places::new(), Vec::new(), vec![first]);
            while let Some(side) = pending.pop() {
                if !is_seen[side] {
                    places.resize(self.surface.sides(), None);
                    for (end, side) in [side, self.strips[side].0].into_iter().enumerate() {
                        (is_seen[side], places[side]) = (true, Some(2 * strips.len() + end));
                        pending.push(self.short.surface.next(side));
                    }
                    strips.push(side);
                }
            }
            if !strips.is_empty() {
                let (short, mut path) =
                    (triangles_at(&self.short.surface, &places), Path::default());
                follow(self.back.walk(), &mut curves.clone(), &mut places, &mut path, effort)?;
                let surface = triangles_at(self.surface, &places);
                pieces.push(Piece { surface, places, short, to_short: path.inverse(), strips });
            }
        }
        Ok(pieces)
    }

    /// The first return of a `class` that keeps the curves, as a closed path of the piece. With it
    /// comes a side in each piece that is visited, this one last.
    pub(crate) fn first_return(
        &self,
        piece: &Piece,
        class: &Path,
        effort: &Effort,
    ) -> Result<(Path, Vec<Side>)> {
        let (mut places, mut path, mut visited) =
            (piece.places.clone(), Path::default(), Vec::new());
        while visited.last().is_none_or(|&side| !piece.holds(side)) {
            follow(class.walk(), &mut self.curves.clone(), &mut places, &mut path, effort)?;
            visited.extend(places.iter().position(Option::is_some));
        }
        let mut names = vec![0; piece.surface.sides()];
        for (now, first) in places.iter().zip(&piece.places) {
            now.zip(*first).into_iter().for_each(|(now, first)| names[now] = first);
        }
        path.rename(names);
        Ok((path, visited))
    }

    /// Closed curves of a piece, as curves of the surface.
    pub(crate) fn lift(&self, piece: &Piece, curves: Shears, effort: &Effort) -> Result<Shears> {
        let weights = piece.to_short.carry(curves, effort)?.weights(&piece.short);
        self.lift_short(piece, &weights, effort)
    }

    /// For each puncture of the piece, the curve along which it was cut there. That is empty for a
    /// puncture of the surface.
    pub(crate) fn boundary(&self, piece: &Piece, effort: &Effort) -> Result<Vec<Shears>> {
        let tails = piece.to_short.punctures_after(piece.surface.tails(), effort)?;
        let mut ends = piece.short.punctures();
        ends.sort_by_key(|corners| tails[corners[0]]);
        let curve = |corners| {
            self.lift_short(piece, &Weights::crossing(piece.short.edges(), corners), effort)
        };
        ends.into_iter().map(curve).collect()
    }

    /// The words across the edges of a piece, given those across the surface's.
    pub(crate) fn words(
        &self,
        piece: &Piece,
        (grammar, words): (&mut Grammar, Words),
        effort: &Effort,
    ) -> Result<Words> {
        let words = words.along_path(grammar, &self.short.path, effort)?;
        let strips = piece
            .strips
            .iter()
            .map(|&strip| words.of(grammar, self.strips[strip].1.iter().copied()));
        Words(strips.collect::<Result<_>>()?).along_path(grammar, &piece.to_short.inverse(), effort)
    }

    fn lift_short(&self, piece: &Piece, weights: &Weights, effort: &Effort) -> Result<Shears> {
        let mut lifted = Weights(vec![BigInt::ZERO; self.surface.edges()]);
        for (weight, &strip) in weights.0.iter().zip(&piece.strips) {
            self.strips[strip].1.iter().for_each(|side| lifted.0[side / 2] += weight);
        }
        let shears = lifted.shears(&self.short.surface);
        if shears.is_empty() { Ok(shears) } else { self.back.carry(shears, effort) }
    }

    /// A corner of the piece at the puncture that has this `corner`, if the piece holds it.
    pub(crate) fn corner_in(&self, piece: &Piece, corner: Side) -> Option<Side> {
        let counts = self.curves.corners(self.surface);
        piece.places[self.surface.corners_from(corner).find(|&side| counts[side].is_zero())?]
    }
}

impl Piece {
    /// Whether it has the middle part of this side's triangle.
    pub(crate) fn holds(&self, side: Side) -> bool {
        self.places[side].is_some()
    }

    /// A side that it holds.
    pub(crate) fn side(&self) -> Side {
        self.places.iter().position(Option::is_some).expect("a piece has a triangle")
    }
}

fn triangles_at(surface: &Triangulation, places: &Places) -> Triangulation {
    let triangle = |side: Side| {
        let [next, previous] = [surface.next(side), surface.previous(side)];
        (side < next.min(previous)).then_some([places[side]?, places[next]?, places[previous]?])
    };
    Triangulation::new(&Vec::from_iter((0..surface.sides()).filter_map(triangle)))
}

/// Carries the `curves` and the `places` along a walk, and adds the piece's flips to `path`.
fn follow(
    walk: Walk,
    curves: &mut Shears,
    places: &mut Places,
    path: &mut Path,
    effort: &Effort,
) -> Result<()> {
    for step in walk.steps() {
        effort.spend(1)?;
        match step {
            Met::Flip(flip) => {
                path.0.extend(flip_places(flip, curves.0[flip.edge()].sign(), places));
                curves.flip(flip);
            }
            Met::Swap(one, other) => {
                curves.0.swap(one / 2, other / 2);
                swap_sides(places, one, other);
            }
            Met::Loop(base, rounds) if rounds.is_one() => {
                follow(base, curves, places, path, effort)?
            }
            Met::Loop(base, rounds) => base.in_runs(curves, rounds, effort, |start, run| {
                // Every stride of a run permutes the places in the same way.
                let stride = |places: &mut Places, path: &mut Path| {
                    let curves = &mut start.clone();
                    (0..run.stride).try_for_each(|_| follow(base, curves, places, path, effort))
                };
                let mut flips = Path::default();
                let period =
                    until_return(places, &run.strides, |places| stride(places, &mut flips))?;
                let Some(period) = period else {
                    path.0.append(&mut flips.0);
                    return Ok(());
                };
                if !flips.0.is_empty() {
                    path.0.push(Step::power(flips, &run.strides / period));
                }
                (0..remainder(&run.strides, period)).try_for_each(|_| stride(places, path))
            })?,
        }
    }
    Ok(())
}

/// Moves the middle parts of two triangles, given the sign of the curves' shear between them.
fn flip_places(flip: Flip, shear: Sign, places: &mut Places) -> Option<Step> {
    let ([old, new], [a, b, c, d]) = (flip.diagonals(), flip.sides());
    let [at_old, at_reverse] = [places[old], places[old ^ 1]];
    let ([first, second], [up, down]) = match shear {
        Sign::Plus => ([c, a], [c, a]),
        Sign::Minus => ([d, b], [b, d]),
        Sign::NoSign => {
            (places[new], places[new ^ 1]) = (at_old, at_reverse);
            let sides = [places[a]?, places[b]?, places[c]?, places[d]?];
            return Some(Step::Flip(Flip::new([at_old?; 2], sides)));
        }
    };
    (places[new], places[new ^ 1]) = (places[up], places[down]);
    (places[first], places[second]) = (at_old, at_reverse);
    None
}
