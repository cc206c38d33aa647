//! Counting the occurrences of a pattern in several pieces, node by node.
//!
//! A *placing* gives some of the pieces an occurrence each, with no letter of one before a letter
//! of another. To the rest of the text it matters only by which pieces it has, and by the generators
//! that can still pass it on each side. A node's *table* counts its placings by those.
//! docs/matching.md has the proofs.

use super::copies::{lag, sum_of_rising};
use super::piece::Piece;
use crate::group::ones;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::exponents::size_in_nodes;
use crate::slp::monoid::depth_first;
use crate::trace::{Arena, Shape, Trace};
use crate::{Error, Remedy, Result};
use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Bit i stands for piece i.
pub(super) type PieceSet = u64;

/// The set of all the pieces.
pub(super) fn all(pieces: &[Piece]) -> Result<PieceSet> {
    match (PieceSet::BITS as usize).checked_sub(pieces.len()) {
        Some(spare) => Ok(PieceSet::MAX >> spare),
        None => Err(too_many(pieces)),
    }
}

fn too_many(pieces: &[Piece]) -> Error {
    Error::limit(format!(
        "the pattern falls into {} pieces that commute, in a text that does not, and the ways to \
         place them are past the limit",
        pieces.len()
    ))
    .with_remedy(Remedy::MaxWork)
}

/// The generators that commute with all that lies at or before a placing, or at or after it.
struct Link {
    generators: Alphabet,
    /// Those that commute with all of these.
    opposite: Alphabet,
    /// The pieces that are over `generators`.
    pieces: PieceSet,
}

/// A *case* is one move of a piece in a listing. This many pairs of entries take no longer.
const PAIRS_PER_CASE: u64 = 128;

/// The number of the link that no piece can pass.
const CLOSED: u32 = 0;

/// Placings that lack some of the wanted pieces, and are alike.
#[derive(Clone)]
struct Entry {
    placed: PieceSet,
    /// The numbers of the links before and after them.
    links: [u32; 2],
    count: Rc<BigUint>,
}

#[derive(Default)]
pub(super) struct Table {
    entries: Vec<Entry>,
    /// The placings of all the wanted pieces that lie in no single half or copy.
    pub(super) own: BigUint,
    /// Whether there is a placing of them all anywhere in the node.
    pub(super) occurs: bool,
}

impl Table {
    /// Where the entry is, or else where it belongs.
    fn place(&self, placed: PieceSet, links: [u32; 2]) -> std::result::Result<usize, usize> {
        self.entries.binary_search_by_key(&(placed, links), |entry| (entry.placed, entry.links))
    }
}

/// The tables so far, each by its node and the pieces that are wanted there.
pub(super) struct Tables {
    tables: FxHashMap<(Trace, PieceSet), Rc<Table>>,
    totals: FxHashMap<(Trace, PieceSet), BigUint>,
    links: Vec<Link>,
    link_numbers: FxHashMap<Alphabet, u32>,
    empty: Rc<Table>,
}

impl Tables {
    pub(super) fn new() -> Self {
        let closed = Link { generators: Alphabet::NONE, opposite: !Alphabet::NONE, pieces: 0 };
        let (tables, totals, link_numbers, empty) = Default::default();
        Self { tables, totals, links: vec![closed], link_numbers, empty }
    }

    pub(super) fn with<'a>(
        &'a mut self,
        arena: &'a mut Arena,
        pieces: &'a mut [Piece],
    ) -> Counter<'a> {
        Counter { arena, pieces, known: self }
    }
}

/// Fills in tables.
pub(super) struct Counter<'a> {
    pub(super) arena: &'a mut Arena,
    pub(super) pieces: &'a mut [Piece],
    known: &'a mut Tables,
}

impl Counter<'_> {
    pub(super) fn table(&mut self, root: Trace, wanted: PieceSet) -> Result<Rc<Table>> {
        depth_first(root, |node| self.fill(node, wanted))?;
        Ok(self.known.tables[&(root, wanted)].clone())
    }

    /// Makes the node's table, or names a part whose table is needed first.
    fn fill(&mut self, node: Trace, wanted: PieceSet) -> Result<Option<Trace>> {
        if self.known.tables.contains_key(&(node, wanted)) {
            return Ok(None);
        }
        let mut present = 0;
        for piece in ones(wanted) {
            present |= PieceSet::from(self.pieces[piece].may_occur_in(self.arena, node)?) << piece;
        }
        let is_missing = |part: Trace| !self.known.tables.contains_key(&(part, wanted));
        let table = match (present != 0).then(|| self.arena.shape(node)) {
            None => self.known.empty.clone(),
            Some(Shape::Run(..)) => {
                let (piece, mut table) = (present.trailing_zeros() as usize, Table::default());
                let count = self.pieces[piece].own_count(self.arena, node)?;
                let link = self.link(self.arena.link(node))?;
                self.add(&mut table, wanted, (present, [link; 2]), Rc::new(count));
                Rc::new(table)
            }
            Some(shape) if shape.parts().any(is_missing) => {
                return Ok(shape.parts().find(|&part| is_missing(part)));
            }
            Some(Shape::Pair(left, right)) => {
                Rc::new(self.join([left, right], [wanted, present], &mut 0)?)
            }
            Some(Shape::Power(base, times)) => {
                let times = self.arena.exponent(times).into_owned();
                Rc::new(self.of_power(node, (base, &times), [wanted, present])?)
            }
        };
        let is_new = |entry: &&Entry| Rc::strong_count(&entry.count) == 1;
        let digits = table.entries.iter().filter(is_new).map(|entry| size_in_nodes(&entry.count));
        let size = 3 + table.entries.len() + size_in_nodes(&table.own) + digits.sum::<usize>();
        self.known.tables.insert((node, wanted), table);
        self.arena.charge(size).map(|()| None)
    }

    /// The table of a power, in which at most the pieces `present` occur.
    fn of_power(
        &mut self,
        power: Trace,
        (base, times): (Trace, &BigUint),
        [wanted, present]: [PieceSet; 2],
    ) -> Result<Table> {
        let (copy, piece) = (self.table(base, wanted)?, present.trailing_zeros() as usize);
        let mut table = Table { occurs: copy.occurs, ..Table::default() };
        // A piece with all the generators is alone here, as in a run. Only it can hold a whole copy.
        if self.pieces[piece].pattern.alphabet == self.arena.alphabet(base) {
            let in_copies: BigUint = copy.entries.iter().map(|entry| &*entry.count * times).sum();
            let count = self.pieces[piece].own_count(self.arena, power)? + in_copies;
            let link = self.link(self.arena.link(base))?;
            self.add(&mut table, wanted, (present, [link; 2]), Rc::new(count));
            return Ok(table);
        }
        let span = BigUint::from(2 * lag(self.arena, base));
        table.own = sum_of_rising((BigUint::one(), &(times - 1u8)), |copies| {
            let following = self.arena.by_squaring(base, copies.min(&span))?;
            Ok(self.join([base, following], [wanted, present], &mut 0)?.own)
        })?;
        table.occurs |= !table.own.is_zero();
        // From twice the span on, no placing is near both ends, and each copy adds the same ones.
        let copies = times.min(&(span * 2u8)).clone();
        let short = self.arena.by_squaring(base, &copies)?;
        let longer = self.arena.product(short, base)?;
        let (short, longer) = (self.table(short, wanted)?, self.table(longer, wanted)?);
        table.entries = short.entries.clone();
        for Entry { placed, links, count } in &longer.entries {
            let gain = match short.place(*placed, *links) {
                Ok(place) => &**count - &*short.entries[place].count,
                Err(_) => (**count).clone(),
            };
            self.add(&mut table, wanted, (*placed, *links), Rc::new(gain * (times - &copies)));
        }
        Ok(table)
    }

    /// The number of placings of all the `wanted` pieces. Keeps that of every node below the root.
    fn total(&mut self, root: Trace, wanted: PieceSet) -> Result<BigUint> {
        self.table(root, wanted)?;
        let Tables { tables, totals, .. } = &mut *self.known;
        let occurs = |node: Trace| tables[&(node, wanted)].occurs;
        depth_first(root, |node| {
            if !occurs(node) || totals.contains_key(&(node, wanted)) {
                return Ok(None);
            }
            let mut total = tables[&(node, wanted)].own.clone();
            let shape = self.arena.shape(node);
            for part in shape.parts().filter(|&part| occurs(part)) {
                let Some(known) = totals.get(&(part, wanted)) else { return Ok(Some(part)) };
                match shape {
                    Shape::Power(_, times) => total += known * &*self.arena.exponent(times),
                    _ => total += known,
                }
            }
            self.arena.charge(size_in_nodes(&total))?;
            totals.insert((node, wanted), total);
            Ok::<_, Error>(None)
        })?;
        Ok(totals.get(&(root, wanted)).cloned().unwrap_or_default())
    }

    /// The table of the product of the `halves`, where only the pieces in `crossing` may have
    /// letters in both. `work` counts the pairs of entries that are tried.
    fn join(
        &mut self,
        halves @ [left, right]: [Trace; 2],
        [wanted, crossing]: [PieceSet; 2],
        work: &mut u64,
    ) -> Result<Table> {
        let (first, second) = (self.table(left, wanted)?, self.table(right, wanted)?);
        let mut table = Table { occurs: first.occurs || second.occurs, ..Table::default() };
        let sizes = [&first, &second].map(|table| 1 + table.entries.len() as u64);
        *work += sizes[0] * sizes[1];
        if work.div_ceil(PAIRS_PER_CASE) > self.arena.options().max_work {
            return Err(too_many(self.pieces));
        }
        let mut backwards = Vec::with_capacity(second.entries.len());
        for Entry { placed, links: [before, after], count } in &second.entries {
            let before = self.carry(*before, left.inverse())?;
            self.add(&mut table, wanted, (*placed, [before, *after]), count.clone());
            backwards.push(before);
        }
        for one in &first.entries {
            let after = self.carry(one.links[1], right)?;
            self.add(&mut table, wanted, (one.placed, [one.links[0], after]), one.count.clone());
            for (other, &before) in second.entries.iter().zip(&backwards) {
                let [up, down] = [one.links[1], other.links[0]].map(|link| self.get(link));
                if other.placed & (one.placed | !up.pieces) == 0
                    && down.opposite.within(up.generators)
                {
                    let links =
                        [self.meet(one.links[0], before)?, self.meet(other.links[1], after)?];
                    let count = times(&one.count, &other.count);
                    self.add(&mut table, wanted, (one.placed | other.placed, links), count);
                }
            }
        }
        // A placing is counted with the first of its pieces that crosses the cut.
        for piece in ones(crossing) {
            let later = crossing & (!1 << piece);
            self.add_crossings(&mut table, (piece, halves), [wanted, later], work)?;
        }
        Ok(table)
    }

    /// Adds the placings in which `piece` crosses the cut, and besides it only those in `later`.
    fn add_crossings(
        &mut self,
        table: &mut Table,
        (piece, halves): (usize, [Trace; 2]),
        [wanted, later]: [PieceSet; 2],
        work: &mut u64,
    ) -> Result<()> {
        let others = wanted & !(1 << piece);
        let generators = ones(others).map(|other| self.pieces[other].pattern.alphabet);
        let generators = generators.fold(Alphabet::NONE, |all, alphabet| all | alphabet);
        for found in self.pieces[piece].crossings(self.arena, halves, generators)? {
            let links = [self.link(found.links[0])?, self.link(found.links[1])?];
            let weight = Rc::new(found.count);
            self.add(table, wanted, (1 << piece, links), weight.clone());
            if found.beside.iter().all(|&half| !self.arena.alphabet(half).meets(generators)) {
                continue;
            }
            let inner = self.join(found.beside, [others, later], work)?;
            for Entry { placed, links: [before, after], count } in &inner.entries {
                let links = [self.meet(links[0], *before)?, self.meet(links[1], *after)?];
                self.add(table, wanted, (placed | 1 << piece, links), times(count, &weight));
            }
            if inner.occurs {
                let [left, right] = found.beside.map(|half| self.total(half, others));
                table.own += (inner.own + left? + right?) * &*weight;
                table.occurs = true;
            }
        }
        Ok(())
    }

    /// Adds placings to a table, unless some missing piece can stand on neither side of them.
    fn add(
        &self,
        table: &mut Table,
        wanted: PieceSet,
        (placed, links): (PieceSet, [u32; 2]),
        count: Rc<BigUint>,
    ) {
        let missing = wanted & !placed;
        let admitted = links.map(|link| self.get(link).pieces & missing);
        if count.is_zero() || admitted[0] | admitted[1] != missing {
            return;
        }
        if missing == 0 {
            table.own += &*count;
            table.occurs = true;
            return;
        }
        let links = [0, 1].map(|side| if admitted[side] == 0 { CLOSED } else { links[side] });
        match table.place(placed, links) {
            Ok(place) => *Rc::make_mut(&mut table.entries[place].count) += &*count,
            Err(place) => table.entries.insert(place, Entry { placed, links, count }),
        }
    }

    /// What becomes of the link after a placing when `stretch` follows. Each letter that cannot
    /// pass lies after the placing too.
    fn carry(&mut self, link: u32, stretch: Trace) -> Result<u32> {
        if link == CLOSED {
            return Ok(CLOSED);
        }
        let generators = self.get(link).generators;
        let (_, held) = self.arena.split_with_memo(stretch, generators)?;
        self.link(generators & self.arena.link(held))
    }

    fn meet(&mut self, one: u32, other: u32) -> Result<u32> {
        match (one, other) {
            (CLOSED, _) | (_, CLOSED) => Ok(CLOSED),
            _ if one == other => Ok(one),
            _ => self.link(self.get(one).generators & self.get(other).generators),
        }
    }

    fn get(&self, link: u32) -> &Link {
        &self.known.links[link as usize]
    }

    /// The number of the link with these generators.
    fn link(&mut self, generators: Alphabet) -> Result<u32> {
        if let Some(&number) = self.known.link_numbers.get(&generators) {
            return Ok(number);
        }
        let passes = |&piece: &usize| self.pieces[piece].pattern.alphabet.within(generators);
        let pieces: PieceSet = (0..self.pieces.len()).filter(passes).map(|piece| 1 << piece).sum();
        let group = self.arena.group();
        let opposite =
            generators.generators().fold(group.alphabet(), |set, g| set & *group.link(g));
        let number = if pieces == 0 { CLOSED } else { self.known.links.len() as u32 };
        self.known.links.extend((pieces != 0).then_some(Link { generators, opposite, pieces }));
        self.known.link_numbers.insert(generators, number);
        self.arena.charge(size_of::<Link>() / 16).map(|()| number)
    }
}

fn times(one: &Rc<BigUint>, other: &Rc<BigUint>) -> Rc<BigUint> {
    match (one.is_one(), other.is_one()) {
        (true, _) => other.clone(),
        (_, true) => one.clone(),
        _ => Rc::new(&**one * &**other),
    }
}
