//! The rotation between two cores, from exact counts. This is polynomial on every input.
//!
//! Cyclically reduced words are conjugate exactly if one is a rotation of the other: u x = x v for
//! a prefix x of u u u.... On each dependent set that is a rotation of strings, so the counts of x lie in
//! one progression for each dependent set, and what remains is to amalgamate those.

use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::counts::Counts;
use crate::number::progression::Progression;
use crate::trace::{Arena, Trace};
use num_bigint::BigUint;
use num_traits::One;

/// Up to this many shifts in a turn are tried one by one.
const FEW_SHIFTS: u32 = 6;

/// A prefix x of u u u... with u x = x v, for connected u and v.
pub(super) fn rotation(arena: &mut Arena, u: Trace, v: Trace) -> Result<Option<Trace>> {
    let measured = [arena.measure(u)?, arena.measure(v)?];
    let turn = arena.counts(measured[0]).clone();
    if turn != *arena.counts(measured[1]) {
        return Ok(None);
    }
    let cores = Cores { u, v, alphabet: arena.alphabet(u), turn };
    for shift in cores.candidates(arena)? {
        let turns = arena.power(u, &cores.turns_needed())?;
        let (x, _) = arena.cut(turns, &shift)?;
        let (left, right) = (arena.concat(u, x), arena.concat(x, v));
        if arena.equal(left, right)? {
            return Ok(Some(x));
        }
    }
    Ok(None)
}

/// Two connected cores, with the generators and the counts that both have.
struct Cores {
    u: Trace,
    v: Trace,
    alphabet: Alphabet,
    turn: Counts,
}

impl Cores {
    /// A few vectors, among which are the counts of some x if there is any.
    ///
    /// Projections are the dear part, and the work ends as soon as they leave few shifts in a turn.
    /// The signs of the rarest generator alone usually do.
    fn candidates(&self, arena: &mut Arena) -> Result<Vec<Counts>> {
        let turn = &self.turn;
        let (rarest, _) = turn.iter().min_by_key(|&(_, count)| count).expect("a part is not empty");
        let Some(mut common) = self.shifts(arena, Alphabet::single(rarest))? else {
            return Ok(Vec::new());
        };
        let dependent_sets = arena.group().linked_dependent_sets(self.alphabet, self.alphabet);
        for (place, dependent_set) in dependent_sets.into_iter().enumerate() {
            let (generator, first, step) =
                common.coordinates().next().expect("a dependent set is not empty");
            if step * FEW_SHIFTS >= *turn.get(generator) {
                let counts = (0..FEW_SHIFTS).map(|k| first % step + step * k);
                let counts = counts.take_while(|count| count < turn.get(generator));
                return counts.map(|count| self.extended(arena, generator, count)).collect();
            }
            let shifts = match self.shifts(arena, dependent_set)? {
                Some(shifts) if place > 0 => common.amalgamate(&shifts)?,
                shifts => shifts,
            };
            let Some(shifts) = shifts else { return Ok(Vec::new()) };
            common = shifts;
        }
        Ok(vec![common.first])
    }

    /// The least counts that x can have, if it has `count` letters of `generator` and some whole turns.
    ///
    /// In u u u... = x v v v..., the first a after x is v's first a. So if b depends on a, x has
    /// as many b's as precede that letter, less those that precede it in v.
    fn extended(&self, arena: &mut Arena, generator: usize, count: BigUint) -> Result<Counts> {
        let Self { alphabet, ref turn, .. } = *self;
        // Starting in the middle leaves room for a turn in either direction at each step.
        let margin = self.turns_needed();
        let turns = arena.power(self.u, &(&margin * 2u8))?;
        let mut shift = Counts::single(generator, count + turn.get(generator) * margin);
        let (mut known, mut pending) = (Alphabet::single(generator), vec![generator]);
        while let Some(a) = pending.pop().filter(|_| known != alphabet) {
            let in_turns = arena.shortest_prefix(turns, &Counts::single(a, shift.get(a) + 1u8))?;
            let in_v = arena.shortest_prefix(self.v, &Counts::single(a, BigUint::one()))?;
            let neighbours = alphabet & !*arena.group().link(a) & !known;
            neighbours.generators().for_each(|b| shift.set(b, in_turns.get(b) - in_v.get(b)));
            pending.extend(neighbours.generators());
            known = known | neighbours;
        }
        let whole_turns =
            turn.iter().map(|(b, count)| shift.get(b) / count).min().unwrap_or_default();
        shift.subtract(&turn.times(&whole_turns));
        Ok(shift)
    }

    /// The rotations that take u's projection to v's: one offset, plus multiples of its primitive root.
    fn shifts(&self, arena: &mut Arena, dependent_set: Alphabet) -> Result<Option<Progression>> {
        let (u, v) = (arena.project(self.u, dependent_set)?, arena.project(self.v, dependent_set)?);
        arena.count_string(u)?;
        let strings = arena.strings();
        let (length, twice, pattern) =
            (strings.length(u).clone(), strings.concat(u, u), strings.pattern(v));
        let (offset, root) = match strings.crossings(&pattern, twice, &length) {
            None if u == v => (BigUint::ZERO, length.clone()),
            None => return Ok(None),
            Some(found) if u == v => (BigUint::ZERO, found.first),
            Some(found) if found.count.is_one() => (found.first, length.clone()),
            Some(found) => (found.first, found.step),
        };
        let (first, step) = (strings.prefix_counts(u, &offset), strings.prefix_counts(u, &root));
        let count = self.turns_needed() * (length / root);
        Ok(Some(Progression::of_counts(dependent_set.generators().collect(), first, step, count)))
    }

    /// The least shift falls short of a whole turn in some generator, or a turn could be taken off.
    /// Each step along a path of dependence adds at most one turn.
    fn turns_needed(&self) -> BigUint {
        (self.alphabet.len() + 1).into()
    }
}
