//! Occurrences in a connected text.
//!
//! Occurrences of the pattern's pieces make one of the pattern exactly if no piece has a letter in
//! the prefix before another. Tables count those, and find the least. A listing first tries to reach
//! the next one by moving single pieces, which makes no nodes, and asks the tables if it is far.

use super::piece::Piece;
use super::tables::{self, PieceSet, Tables};
use super::tally::tally;
use super::walk::Walk;
use crate::group::GeneratorSet;
use crate::number::counts::Counts;
use crate::trace::{Arena, Trace};
use crate::{Remedy, Result};
use num_bigint::BigUint;

/// Tables grow exponentially with the pieces. With more than these, a pattern that is found soon or
/// seldom occurs is cheaper to list, so that is tried first.
const FEW_PIECES: usize = 6;

/// The budget over this, 32 by default, is the moves that are tried for each set of pieces.
const BUDGET_PER_MOVE: u64 = 128;

pub(super) struct Part {
    text: Trace,
    pieces: Vec<Piece>,
    tables: Tables,
    /// For each piece, its place in the current occurrence.
    places: Vec<Place>,
}

/// An occurrence of a piece.
struct Place {
    walk: Walk,
    /// The counts of the shortest prefix before it.
    before: Counts,
}

impl Part {
    pub(super) fn new(arena: &mut Arena, pieces: &[Trace], text: Trace) -> Result<Self> {
        let alphabet = arena.alphabet(text);
        let pieces = pieces.iter().map(|&piece| Piece::new(arena, piece, alphabet));
        let pieces = pieces.collect::<Result<_>>()?;
        Ok(Self { text, pieces, tables: Tables::new(), places: Vec::new() })
    }

    pub(super) fn has_several_pieces(&self) -> bool {
        self.pieces.len() > 1
    }

    /// Goes to the least occurrence, and returns the counts of the shortest prefix before it.
    pub(super) fn first(&mut self, arena: &mut Arena) -> Result<Option<Counts>> {
        self.places.clear();
        Ok(self.fit(arena, 0)?.then(|| self.before()))
    }

    /// What precedes the least occurrence, as short as can be, and what follows it.
    pub(super) fn around_first(&mut self, arena: &mut Arena) -> Result<Option<[Trace; 2]>> {
        if self.pieces.len() <= FEW_PIECES {
            let all = tables::all(&self.pieces)?;
            return self.tables.with(arena, &mut self.pieces).least(self.text, all);
        }
        let Some(start) = self.first(arena)? else { return Ok(None) };
        let end =
            self.pieces.iter().fold(start.clone(), |end, piece| end.plus(&piece.pattern.counts));
        Ok(Some([arena.cut(self.text, &start)?.0, arena.cut(self.text, &end)?.1]))
    }

    /// Goes to the next occurrence, in the lexicographic order of the pieces' places.
    pub(super) fn next(&mut self, arena: &mut Arena) -> Result<Option<Counts>> {
        for moved in (0..self.pieces.len()).rev() {
            self.places.truncate(moved + 1);
            if self.advance(arena, moved, &Counts::default())? && self.fit(arena, moved)? {
                return Ok(Some(self.before()));
            }
        }
        Ok(None)
    }

    pub(super) fn count(&mut self, arena: &mut Arena) -> Result<BigUint> {
        if let [only] = &mut self.pieces[..] {
            return only.count(arena, self.text);
        }
        if self.pieces.len() <= FEW_PIECES {
            return self.count_by_tables(arena);
        }
        // Tables are made for each node, so on a short grammar they are soon the cheaper way.
        let (most, nodes) = (self.most_moves(arena), arena.listing(&[self.text]).len() as u64);
        let first = most.min(most.saturating_mul(nodes) / arena.options().budget.max(1));
        if let Some(count) = self.count_by_listing(arena, first)? {
            return Ok(count);
        }
        self.count_by_tables(arena).or_else(|error| match error.remedy() {
            Some(Remedy::MaxWork) if first < most => {
                self.count_by_listing(arena, most)?.ok_or(error)
            }
            _ => Err(error),
        })
    }

    /// The number of occurrences, if it is below `most`.
    fn count_by_listing(&mut self, arena: &mut Arena, most: u64) -> Result<Option<BigUint>> {
        for count in 0..most {
            if (if count == 0 { self.first(arena)? } else { self.next(arena)? }).is_none() {
                return Ok(Some(count.into()));
            }
        }
        Ok(None)
    }

    fn count_by_tables(&mut self, arena: &mut Arena) -> Result<BigUint> {
        let all = tables::all(&self.pieces)?;
        tally(arena, self.text, |arena, node| {
            let table = self.tables.with(arena, &mut self.pieces).table(node, all)?;
            Ok(table.occurs.then(|| table.own.clone()))
        })
    }

    /// The moves of single pieces that cost about as much as asking the tables.
    fn most_moves(&self, arena: &Arena) -> u64 {
        let sets = 2u64.saturating_pow(self.pieces.len() as u32);
        let per_set = arena.options().budget / BUDGET_PER_MOVE;
        per_set.saturating_mul(sets).min(arena.options().max_work)
    }

    /// Places the missing pieces, and moves all but the first `fixed` to the least fit. A later place
    /// asks more of the others, so moving each as far as the others demand passes over no fit.
    fn fit(&mut self, arena: &mut Arena, fixed: usize) -> Result<bool> {
        let (mut moves, mut demanded) = (0, self.before());
        loop {
            let lags = |&i: &usize| {
                let Some(place) = self.places.get(i) else { return true };
                let mut generators = self.pieces[i].pattern.alphabet.generators();
                generators.any(|g| place.before.get(g) < demanded.get(g))
            };
            let Some(lagging) = (0..self.pieces.len()).find(lags) else { return Ok(true) };
            if lagging < fixed {
                return Ok(false);
            }
            if moves == self.most_moves(arena) && self.has_several_pieces() {
                let Some(start) = self.start_of_fit(arena, fixed, &demanded)? else {
                    return Ok(false);
                };
                demanded = start;
            }
            moves += 1;
            if lagging == self.places.len() {
                self.places.push(Place { walk: Walk::new(self.text), before: Counts::default() });
            }
            let bounds = demanded.restricted(|g| self.pieces[lagging].pattern.alphabet.has(g));
            if !self.advance(arena, lagging, &bounds)? {
                return Ok(false);
            }
            demanded.raise_to(&self.places[lagging].before);
        }
    }

    /// The counts of the prefix before the least fit that lies beyond the prefix `passed`.
    fn start_of_fit(
        &mut self,
        arena: &mut Arena,
        fixed: usize,
        passed: &Counts,
    ) -> Result<Option<Counts>> {
        let text = arena.measure(self.text)?;
        let mut bounds = arena.counts(text).clone();
        for piece in &self.pieces[..fixed] {
            piece.pattern.alphabet.generators().for_each(|g| bounds.set(g, passed.get(g).clone()));
        }
        let (room, _) = arena.cut(self.text, &bounds)?;
        let (_, room) = arena.cut(room, passed)?;
        let wanted = tables::all(&self.pieces)? & PieceSet::MAX << fixed;
        let least = self.tables.with(arena, &mut self.pieces).least(room, wanted)?;
        let before = least.map(|[before, _]| arena.measure(before)).transpose()?;
        Ok(before.map(|before| passed.plus(arena.counts(before))))
    }

    /// Moves a piece to its next occurrence that is at least `bounds`.
    fn advance(&mut self, arena: &mut Arena, index: usize, bounds: &Counts) -> Result<bool> {
        let (place, piece) = (&mut self.places[index], &mut self.pieces[index]);
        let Some(vector) = place.walk.next(arena, piece, bounds)? else { return Ok(false) };
        let complete = arena.alphabet(self.text).within(piece.pattern.reach);
        place.before = if complete { vector } else { arena.shortest_prefix(self.text, &vector)? };
        Ok(true)
    }

    fn before(&self) -> Counts {
        let mut before = Counts::default();
        self.places.iter().for_each(|place| before.raise_to(&place.before));
        before
    }
}
