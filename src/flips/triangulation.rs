//! Ideal triangulations and their flips.

use crate::number::permutation::cycles;

/// An edge with a direction, as a side of the triangle on its left. Edge e has the sides 2e and
/// 2e + 1. A side also names the *corner* of its triangle at its tail.
pub(crate) type Side = usize;

/// One diagonal of a quadrilateral gives way to the other.
///
/// The triangles (`old`, a, b) and (`old` reversed, c, d) become (`new`, d, a) and (`new` reversed,
/// b, c), each listed anticlockwise. The new diagonal has the number of the old one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flip {
    old: u16,
    new: u16,
    sides: [u16; 4],
}

impl Flip {
    pub(crate) fn new([old, new]: [Side; 2], sides: [Side; 4]) -> Self {
        let narrow = |side: Side| u16::try_from(side).expect("the rank is limited");
        Self { old: narrow(old), new: narrow(new), sides: sides.map(narrow) }
    }

    /// The old one and the new.
    #[inline]
    pub(crate) fn diagonals(self) -> [Side; 2] {
        [self.old.into(), self.new.into()]
    }

    /// a, b, c and d.
    #[inline]
    pub(crate) fn sides(self) -> [Side; 4] {
        self.sides.map(Side::from)
    }

    #[inline]
    pub(crate) fn edge(self) -> usize {
        usize::from(self.old) / 2
    }

    pub(crate) fn inverse(self) -> Self {
        let [a, b, c, d] = self.sides;
        Self { old: self.new, new: self.old ^ 1, sides: [d, a, b, c] }
    }
}

/// Triangles with their vertices at the punctures, which cover an oriented surface.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Triangulation {
    /// The next side of the same triangle, anticlockwise.
    next: Vec<Side>,
}

impl Triangulation {
    /// Each side is in one of the `triangles`.
    pub(crate) fn new(triangles: &[[Side; 3]]) -> Self {
        let mut triangulation = Self { next: vec![0; 3 * triangles.len()] };
        triangles.iter().for_each(|&triangle| triangulation.join(triangle));
        triangulation
    }

    fn join(&mut self, [a, b, c]: [Side; 3]) {
        (self.next[a], self.next[b], self.next[c]) = (b, c, a);
    }

    pub(crate) fn sides(&self) -> usize {
        self.next.len()
    }

    pub(crate) fn edges(&self) -> usize {
        self.next.len() / 2
    }

    pub(crate) fn next(&self, side: Side) -> Side {
        self.next[side]
    }

    /// The least side of the same triangle.
    pub(crate) fn triangle(&self, side: Side) -> Side {
        side.min(self.next(side)).min(self.previous(side))
    }

    pub(crate) fn previous(&self, side: Side) -> Side {
        self.next[self.next[side]]
    }

    /// The corners at one puncture, from this one on. Each is reached by crossing the one before.
    pub(crate) fn corners_from(&self, first: Side) -> impl Iterator<Item = Side> {
        let after = move |&side: &Side| Some(self.next[side ^ 1]).filter(|&side| side != first);
        std::iter::successors(Some(first), after)
    }

    /// The corners at each puncture.
    pub(crate) fn punctures(&self) -> Vec<Vec<Side>> {
        cycles(self.sides(), 0..self.sides(), |side| self.next[side ^ 1])
    }

    /// For each side, the place among the punctures of the one at its tail.
    pub(crate) fn tails(&self) -> Vec<usize> {
        let mut tails = vec![0; self.sides()];
        for (puncture, corners) in self.punctures().into_iter().enumerate() {
            corners.into_iter().for_each(|corner| tails[corner] = puncture);
        }
        tails
    }

    /// That of a connected surface.
    pub(crate) fn genus(&self) -> usize {
        (2 + self.edges() / 3 - self.punctures().len()) / 2
    }

    /// `None` for an edge that has the same triangle on both sides.
    pub(crate) fn flip_of(&self, edge: usize) -> Option<Flip> {
        let [up, down] = [2 * edge, 2 * edge + 1];
        let sides = [self.next(up), self.previous(up), self.next(down), self.previous(down)];
        (!sides.contains(&down)).then(|| Flip::new([up, up], sides))
    }

    pub(crate) fn flip(&mut self, flip: Flip) {
        let ([_, new], [a, b, c, d]) = (flip.diagonals(), flip.sides());
        self.join([new, d, a]);
        self.join([new ^ 1, b, c]);
    }

    /// The image of each side under the isomorphism to `other` that takes side 0 to `image`, if
    /// there is one. Both surfaces are connected.
    pub(crate) fn isomorphism(&self, other: &Self, image: Side) -> Option<Vec<Side>> {
        let (mut images, mut pending) = (vec![None; self.sides()], vec![(0, image)]);
        while let Some((side, image)) = pending.pop() {
            match images[side].replace(image) {
                None => {
                    pending.extend([(side ^ 1, image ^ 1), (self.next(side), other.next(image))])
                }
                Some(known) if known == image => {}
                Some(_) => return None,
            }
        }
        images.into_iter().collect()
    }
}
