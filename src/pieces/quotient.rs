//! The quotient of a piece by a periodic class, as a presentation with one relator.
//!
//! The class permutes the sides of its polygons freely. Each orbit of sides is a vertex of a graph, with
//! an edge to the next side of the polygon and one to the reverse side. The faces of that graph are the
//! orbits of polygons, of edges and of punctures.

use super::cells::Cells;
use super::orbifold::{Cone, Lift, Orbifold};
use crate::flips::effort::Effort;
use crate::flips::triangulation::Side;
use crate::flips::words::Words;
use crate::number::permutation::cycles;
use crate::splitting::class::Class;
use crate::{Grammar, Result};
use num_integer::Integer;

/// A periodic class, by its polygons.
pub(super) struct Quotient {
    cells: Cells,
    order: usize,
    /// Each orbit of sides, in the order of the powers. A side's place there is its *sheet*.
    orbits: Vec<Vec<Side>>,
    /// By side: its orbit and its sheet, and the puncture at its tail, as the class numbers those.
    places: Vec<[usize; 2]>,
    punctures: Vec<usize>,
    faces: Vec<Face>,
}

/// Orbit k has the edges 2k, to the next side, and 2k + 1, to the reverse one. A face round a
/// puncture goes along its edges, and any other face goes against them.
struct Face {
    edges: Vec<usize>,
    is_puncture: bool,
    /// The sheet that it reaches from sheet 0, when it goes along them.
    voltage: usize,
}

impl Quotient {
    pub(super) fn of(class: &Class, order: usize, effort: &Effort) -> Result<Self> {
        let cells = Cells::of(class, order, effort)?;
        let punctures = cells.way.punctures_after(class.surface.tails(), effort)?;
        let (sides, image) = (punctures.len(), |side: Side| cells.images[side]);
        let permuted = (0..sides).filter(|&side| image(side).is_some());
        let orbits = cycles(sides, permuted, |side| image(side).expect("it is permuted"));
        let mut places = vec![[0; 2]; sides];
        for (number, orbit) in orbits.iter().enumerate() {
            orbit.iter().zip(0..).for_each(|(&side, sheet)| places[side] = [number, sheet]);
        }
        let mut quotient = Self { cells, order, orbits, places, punctures, faces: Vec::new() };
        for kinds in [&[1, 0][..], &[0], &[1]] {
            let mut is_seen = vec![false; quotient.orbits.len()];
            while let Some(mut orbit) = is_seen.iter().position(|&is_seen| !is_seen) {
                let mut face =
                    Face { edges: Vec::new(), is_puncture: kinds.len() == 2, voltage: 0 };
                while !std::mem::replace(&mut is_seen[orbit], true) {
                    for kind in kinds {
                        face.edges.push(2 * orbit + kind);
                        let [next, sheet] = quotient.target(2 * orbit + kind);
                        (orbit, face.voltage) = (next, (face.voltage + sheet) % order);
                    }
                }
                quotient.faces.push(face);
            }
        }
        Ok(quotient)
    }

    /// Where an edge leads from sheet 0.
    fn target(&self, edge: usize) -> [usize; 2] {
        let side = self.orbits[edge / 2][0];
        self.places[if edge % 2 == 1 { side ^ 1 } else { self.cells.next(side) }]
    }

    /// The punctures over a face, from that of sheet 0 on.
    fn fibre(&self, face: &Face) -> Vec<usize> {
        let sides = &self.orbits[face.edges[0] / 2][..face.voltage.gcd(&self.order)];
        sides.iter().map(|&side| self.punctures[side]).collect()
    }

    /// The voltages of the branch points that are no punctures, in order.
    pub(super) fn branch_points(&self) -> Vec<usize> {
        let branched = self.faces.iter().filter(|face| !face.is_puncture && face.voltage > 0);
        let mut voltages = Vec::from_iter(branched.map(|face| face.voltage));
        voltages.sort_unstable();
        voltages
    }

    /// As [`Frames::punctures`](crate::splitting::frames::Frames::punctures). If the face is taken
    /// backwards `turn` times, it leads to the sheet of the first return.
    pub(super) fn punctures(&self) -> Vec<(usize, [usize; 2])> {
        let mut found = vec![(0, [0, 1]); self.cells.surface.punctures().len()];
        for face in self.faces.iter().filter(|face| face.is_puncture) {
            let fibre = self.fibre(face);
            let parts = self.order / fibre.len();
            let turn = (0..parts)
                .find(|turn| (turn * face.voltage + fibre.len()).is_multiple_of(self.order));
            for (&puncture, &image) in fibre.iter().zip(fibre.iter().cycle().skip(1)) {
                found[puncture] =
                    (image, [turn.expect("the voltage generates the stabiliser"), parts]);
            }
        }
        found
    }

    /// The orbifold, given the words across the class's triangulation. Its first cones are the orbits
    /// of the `chosen` punctures, and the others follow by their kinds and voltages.
    pub(super) fn orbifold<'a>(
        &self,
        chosen: &[usize],
        (grammar, words): (&'a mut Grammar, Words),
        effort: &Effort,
    ) -> Result<Orbifold<'a>> {
        let words = words.along_path(grammar, &self.cells.way, effort)?;
        let mut lifts = Vec::new();
        for edge in 0..2 * self.orbits.len() {
            let word = |&side: &Side| match edge % 2 {
                1 => Ok(words.along(side)),
                _ => words.of(
                    grammar,
                    self.cells.after(side).filter(|&s| self.cells.images[s].is_none()),
                ),
            };
            let words = self.orbits[edge / 2].iter().map(word).collect::<Result<_>>()?;
            lifts.push(Lift { voltage: self.target(edge)[1], words });
        }
        let mut orbifold = Orbifold::new(grammar, self.order);
        let (mut so_far, mut letters, mut cones) = (orbifold.one(), Vec::new(), Vec::new());
        for token in self.relator() {
            effort.spend(self.order)?;
            match token {
                Token::Edge(edge, inverted) => {
                    let lift = if inverted { lifts[edge].inverse() } else { lifts[edge].clone() };
                    so_far = orbifold.product(&[&so_far, &lift])?;
                    letters.push((edge, lift));
                }
                Token::Face(face) if face.is_puncture || face.voltage > 0 => {
                    let round =
                        orbifold.product(&Vec::from_iter(face.edges.iter().map(|&e| &lifts[e])))?;
                    let lift = if face.is_puncture { round.inverse() } else { round };
                    let fibre = if face.is_puncture { self.fibre(face) } else { Vec::new() };
                    let place = chosen.iter().position(|puncture| fibre.contains(puncture));
                    let key = (place.unwrap_or(chosen.len()), face.is_puncture, face.voltage);
                    let mut cone = Cone::new(lift, fibre, place.map(|place| chosen[place]));
                    cone.conjugate(&mut orbifold, &so_far)?;
                    cones.push((key, cone));
                }
                Token::Face(_) => {}
            }
        }
        orbifold.arrange(cones, letters, effort).map(|()| orbifold)
    }

    /// The faces, glued along a tree. Each edge that is left occurs once in each direction, and each
    /// face once, as the inverse of the way round it.
    fn relator(&self) -> Vec<Token<'_>> {
        let tokens = |face: &'_ Face| {
            let edges = face.edges.iter().map(|&edge| (edge, !face.is_puncture));
            if face.is_puncture { Vec::from_iter(edges) } else { edges.rev().collect() }
        };
        let mut homes = vec![[(0, 0); 2]; 2 * self.orbits.len()];
        for (number, face) in self.faces.iter().enumerate() {
            for (place, (edge, inverted)) in tokens(face).into_iter().enumerate() {
                homes[edge][usize::from(inverted)] = (number, place);
            }
        }
        let whole = |number: usize| {
            let edges = tokens(&self.faces[number])
                .into_iter()
                .map(|(e, inverted)| Token::Edge(e, inverted));
            Vec::from_iter(edges.chain([Token::Face(&self.faces[number])]))
        };
        let (mut is_glued, mut pending, mut relator) =
            (vec![false; self.faces.len()], whole(0), Vec::new());
        is_glued[0] = true;
        while let Some(token) = pending.pop() {
            if let Token::Edge(edge, inverted) = token
                && let (number, place) = homes[edge][usize::from(!inverted)]
                && !std::mem::replace(&mut is_glued[number], true)
            {
                let mut rest = whole(number);
                rest.rotate_left(place);
                pending.extend(&rest[1..]);
            } else {
                relator.push(token);
            }
        }
        relator.reverse();
        relator
    }
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// With whether it is inverted.
    Edge(usize, bool),
    Face(&'a Face),
}
