//! Seeded products of elementary automorphisms.

use crate::graphs::Graph;
use fastrand::Rng;
use raag_slp::Symbol;
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Uniformly random moves.
    Walk,
    /// Random moves and then their inverse, respelled, with inner automorphisms mixed in.
    Inner,
}

impl Kind {
    pub fn name(self) -> &'static str {
        if self == Self::Walk { "walk" } else { "inner" }
    }
}

/// A generator that moves, or that names the component that moves, and the letter it moves by.
#[derive(Clone, Copy)]
pub enum Move {
    Invert(usize),
    Right(usize, Symbol),
    Left(usize, Symbol),
    Conjugate(usize, Symbol),
}

impl Move {
    fn inverse(self) -> Self {
        match self {
            Self::Invert(_) => self,
            Self::Right(a, by) => Self::Right(a, by.inverse()),
            Self::Left(a, by) => Self::Left(a, by.inverse()),
            Self::Conjugate(a, by) => Self::Conjugate(a, by.inverse()),
        }
    }
}

/// The elementary moves of one graph.
pub struct Moves<'a> {
    graph: &'a Graph,
    all: Vec<Move>,
    /// For each generator, the components that it can conjugate.
    parts: Vec<Vec<Vec<usize>>>,
}

impl<'a> Moves<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        let generators = 0..graph.group.rank();
        let parts: Vec<_> = generators.clone().map(|g| graph.parts_away_from(g)).collect();
        let mut all: Vec<Move> = generators.clone().map(Move::Invert).collect();
        for by in generators.clone().flat_map(|b| [Symbol::new(b), Symbol::new(b).inverse()]) {
            let movable = generators.clone().filter(|&a| graph.dominated(a, by.index()));
            all.extend(movable.flat_map(|a| [Move::Right(a, by), Move::Left(a, by)]));
            // Conjugating the only component is inner, and a lone vertex is two transvections.
            if let several @ [_, _, ..] = &parts[by.index()][..] {
                let large = several.iter().filter(|part| part.len() > 1);
                all.extend(large.map(|part| Move::Conjugate(part[0], by)));
            }
        }
        // A graph such as a long cycle has no outer moves but inversions, so inner ones make it grow.
        if all.len() == generators.len() {
            for (b, parts) in parts.iter().enumerate() {
                let letters = [Symbol::new(b), Symbol::new(b).inverse()];
                all.extend(
                    parts.iter().flat_map(|part| letters.map(|by| Move::Conjugate(part[0], by))),
                );
            }
        }
        Self { graph, all, parts }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// A product of `size` moves, or of a few more.
    pub fn product(&self, kind: Kind, size: usize, rng: &mut Rng) -> Vec<Move> {
        let (mut product, mut undoing) = (Vec::new(), Vec::new());
        while product.len() + undoing.len() < size {
            let next = self.all[rng.usize(..self.all.len())];
            product.push(next);
            if kind == Kind::Inner {
                undoing.extend(self.respelled(next, rng));
            }
        }
        product.extend(undoing.into_iter().rev().map(Move::inverse));
        product
    }

    /// A rotation of a product, between `size` random moves and their inverse in another spelling.
    pub fn hidden(&self, product: &[Move], size: usize, rng: &mut Rng) -> Vec<Move> {
        let (there, (front, back)) =
            (self.product(Kind::Walk, size, rng), product.split_at(rng.usize(..product.len())));
        let undoing = Vec::from_iter(there.iter().flat_map(|&next| self.respelled(next, rng)));
        [&there, back, front]
            .concat()
            .into_iter()
            .chain(undoing.into_iter().rev().map(Move::inverse))
            .collect()
    }

    /// Moves whose product is `original` times an inner automorphism.
    pub fn respelled(&self, original: Move, rng: &mut Rng) -> Vec<Move> {
        let rank = self.graph.group.rank();
        let mut moves = vec![original];
        if let (Move::Right(a, c), 0) = (original, rng.u8(..5)) {
            let between =
                |&b: &usize| self.graph.dominated(a, b) && self.graph.dominated(b, c.index());
            if let Some(b) = rng.choice((0..rank).filter(between).collect::<Vec<_>>()) {
                let (first, second) = (Move::Right(a, Symbol::new(b)), Move::Right(b, c));
                moves = vec![first.inverse(), second, first, second.inverse()];
            }
        }
        if rng.u8(..5) == 0 {
            let by = Symbol::new(rng.usize(..rank));
            let by = if rng.bool() { by } else { by.inverse() };
            moves.extend(self.parts[by.index()].iter().map(|part| Move::Conjugate(part[0], by)));
        }
        moves
    }

    /// The product as aut-apply reads it, with `separator` after each move.
    pub fn spell(&self, moves: &[Move], separator: char) -> String {
        let names = self.graph.group.names();
        let letter =
            |by: Symbol| names[by.index()].clone() + if by.is_inverse() { "^-1" } else { "" };
        moves.iter().fold(String::new(), |mut text, next| {
            match *next {
                Move::Invert(a) => write!(text, "inv({})", names[a]),
                Move::Right(a, by) => write!(text, "tv({},{})", names[a], letter(by)),
                Move::Left(a, by) => write!(text, "ltv({},{})", names[a], letter(by)),
                Move::Conjugate(a, by) => write!(text, "pc({},{})", letter(by), names[a]),
            }
            .expect("writing to a string cannot fail");
            text.push(separator);
            text
        })
    }

    pub fn program(&self, moves: &[Move]) -> String {
        format!("group {}\n{}", self.graph.presentation(), self.spell(moves, '\n'))
    }
}
