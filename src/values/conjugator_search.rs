//! A bounded search for a conjugator in Out of a free group.
//!
//! Each map is conjugated by Nielsen's moves, the shortest result first, until the two sides meet.

use super::map::Map;
use crate::aut::Program;
use crate::element::reduce::{core, product};
use crate::group::Domain;
use crate::morphism::factor::{Compound, Factor, Move};
use crate::morphism::triviality::Triviality;
use crate::{Group, Result, Symbol};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// The rules that the search may compose, at the default limit on passes.
const RULES_ALLOWED: u64 = 1 << 23;

/// What a conjugate counts for besides its rules, for each pair of generators.
const RULES_PER_PAIR: u64 = 8;

/// The conjugates of one map that have been met.
#[derive(Default)]
struct Side {
    /// Each but the first, as an earlier one and a move.
    origins: Vec<[usize; 2]>,
    places: FxHashMap<u64, usize>,
    /// Those whose neighbours are yet to be tried, by size.
    open: BinaryHeap<Reverse<(BigUint, usize)>>,
    maps: Vec<Option<Map>>,
}

impl Map {
    /// The cyclic lengths of the images of the words of one or two letters. They bound a map in Out.
    fn outer_size(&self) -> Result<BigUint> {
        let images = self.kept()?;
        self.context().work(|arena| {
            let (images, mut size) = (arena.load_all(&images), BigUint::ZERO);
            for (place, &u) in images.iter().enumerate() {
                for v in images[..place].iter().flat_map(|&v| [v, v.inverse()]).chain([u]) {
                    let word = product(arena, u, v).and_then(|word| core(arena, word))?.core;
                    size += arena.length(word)?;
                }
            }
            Ok(size)
        })
    }

    /// An h for which `self` and h `other` h^-1 are equal in Out, if the search finds one. It is checked.
    pub(super) fn search_conjugator(&self, other: &Self) -> Result<Option<Self>> {
        let (context, modulo) = (self.context(), Triviality::new(None, true));
        let (rank, mut moves) = (context.group().rank() as u64, Vec::new());
        for step in nielsen_moves(context.group()) {
            let step = context.written(step);
            let pair = [step.inverse()?, step];
            pair.iter().try_for_each(|step| step.kept().map(drop))?;
            moves.push(pair);
        }
        let (mut sides, mut left) =
            ([Side::default(), Side::default()], context.options().raised(RULES_ALLOWED));
        let mut pending = vec![(0, self.clone(), [0; 2]), (1, other.clone(), [0; 2])];
        loop {
            while let Some((which, map, origin)) = pending.pop() {
                let (key, side) =
                    (map.kept().and_then(|_| map.equality_key(modulo))?, &mut sides[which]);
                if *side.places.entry(key).or_insert(side.maps.len()) < side.maps.len() {
                    continue;
                }
                side.open.push(Reverse((map.outer_size()?, side.maps.len())));
                side.origins.push(origin);
                side.maps.push(Some(map));
                if let [Some(&own), Some(&others)] =
                    sides.each_ref().map(|side| side.places.get(&key))
                {
                    let way = |side: &Side, mut place: usize| {
                        let mut steps = Vec::new();
                        while place > 0 {
                            steps.push(&moves[side.origins[place][1]]);
                            place = side.origins[place][0];
                        }
                        steps
                    };
                    let there = way(&sides[0], own).into_iter().rev().map(|pair| &pair[1]);
                    let mut steps =
                        there.chain(way(&sides[1], others).into_iter().map(|pair| &pair[0]));
                    let h = steps.try_fold(context.identity_map(), |h, step| h.compose(step))?;
                    if self.is_conjugated(&h, other)? {
                        return Ok(Some(h));
                    }
                }
            }
            // The side that is further from its least goes on, and else the one that has met fewer.
            let rank_of = |which: usize| {
                let side = &sides[which];
                side.open.peek().map(|next| (next.0.0.bits(), Reverse(side.maps.len()), which))
            };
            let Some((.., which)) = rank_of(0).max(rank_of(1)) else { return Ok(None) };
            let Reverse((_, place)) = sides[which].open.pop().expect("it has just been seen");
            let map = sides[which].maps[place].take().expect("it is open");
            let cost =
                (map.substitution()?.size() + RULES_PER_PAIR * rank * rank) * moves.len() as u64;
            let Some(less) = left.checked_sub(cost) else { return Ok(None) };
            left = less;
            for (number, [back, step]) in moves.iter().enumerate() {
                pending.push((which, back.compose(&map)?.compose(step)?, [place, number]));
            }
        }
    }
}

/// The transvections on both sides, the inversions, and the swaps of neighbours.
fn nielsen_moves(group: &Arc<Group>) -> Vec<Program> {
    let (rank, mut moves) = (group.rank(), Vec::new());
    let program = |step| Program {
        root: Some(Factor::Move(step)),
        ..Program::identity(Domain::Group(group.clone()))
    };
    for (g, moved) in (0..rank).zip(0..) {
        for by in
            (0..rank).filter(|&other| other != g).map(Symbol::new).flat_map(|by| [by, by.inverse()])
        {
            moves.extend([Move::Right { moved, by }, Move::Left { moved, by }].map(program));
        }
        moves.push(program(Move::Invert { moved }));
        moves.extend(
            (g > 0).then(|| Program::of(group, Compound::Permutation([vec![g - 1, g]].into()))),
        );
    }
    moves
}
