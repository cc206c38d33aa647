//! Cutting short detours out of a long braid word, before any of it reaches the free group.
//!
//! A detour is a subword that is the trivial braid. Where a word goes back along a path close to
//! the one it came by, as when a braid is compared with a rewritten copy, the detours nest, and
//! each is short once those inside it are gone. A hash of every prefix proposes them, and
//! Dynnikov's coordinates confirm them. So the hash can change only the time taken.

use crate::Result;
use crate::morphism::factor::{Compound, Compounds, Factor, Move};
use crate::morphism::program::Program;
use crate::morphism::unrolling::unroll;
use crate::surface::twist::Twist;
use num_traits::ToPrimitive;
use std::borrow::Cow;

/// Shorter programs are left as they are.
const FEWEST_MOVES: u64 = 64;
/// A crossing's power is written out up to this exponent. Sage prints `s1*s1` as one.
const MOST_REPEATS: u8 = 16;
const LONGEST_DETOUR: usize = 256;

/// Few of the prefixes within reach share a bucket, and the buckets stay in the cache.
const BUCKET_BITS: u32 = 12;

/// Burau's parameter t, which is odd, and its inverse modulo 2^64.
const T: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xf1de_83e1_9937_733d];
const _: () = assert!(T[0].wrapping_mul(T[1]) == 1);

/// The same map: as a shorter product if it is a braid and that saves an eighth. Takes time linear
/// in its moves.
pub(crate) fn cut(program: &Program) -> Result<Cow<'_, Program>> {
    let (disc, moves) = (program.domain.surface().filter(|t| t.is_braid()), program.moves());
    let (Some(disc), Some(root), FEWEST_MOVES..) = (disc, program.root, moves) else {
        return Ok(Cow::Borrowed(program));
    };
    let mut path = Shortcut::new(disc.size, moves as usize);
    unroll(root, &program.compounds, |factor| {
        let (factor, times) = written_out(factor, &program.compounds);
        (0..times).for_each(|_| path.push(factor));
        Ok(())
    })?;
    if path.word.len() as u64 > moves - moves / 8 {
        return Ok(Cow::Borrowed(program));
    }
    let mut shorter = Program::identity(program.domain.clone());
    if path.floor > 0 {
        shorter.compounds = program.compounds.clone();
    }
    shorter.root = shorter.compounds.product(path.word);
    Ok(Cow::Owned(shorter))
}

/// A small power of a crossing as that crossing and its exponent, and any other factor once.
#[inline]
fn written_out(factor: Factor, compounds: &Compounds) -> (Factor, u8) {
    if let Factor::Compound { index, inverted } = factor
        && let Compound::Power(base @ Factor::Move(_), times) = &compounds.0[index as usize]
        && let Some(times @ ..=MOST_REPEATS) = times.to_u8()
    {
        return (base.inverse_if(inverted), times);
    }
    (factor, 1)
}

#[inline]
fn crossing(factor: Factor) -> Option<Twist> {
    if let Factor::Move(Move::Twist(crossing)) = factor { Some(crossing) } else { None }
}

/// A word from which detours are cut as it grows.
struct Shortcut {
    word: Vec<Factor>,
    /// No detour starts before this place, as it would hold a factor that is no crossing.
    floor: usize,
    /// One vector under Burau's representation of the latest prefix, modulo 2^64.
    vector: Vec<u64>,
    /// What that vector's entries are multiplied by in the hash.
    weights: Vec<u64>,
    hash: u64,
    /// For each length, the hash of that prefix, and what its bucket held before.
    marks: Vec<(u32, u32)>,
    /// One more than the length of the latest prefix in each bucket, or 0.
    buckets: Vec<u32>,
    /// Dynnikov's coordinates of the trivial braid, between two uses.
    pairs: Vec<(i64, i64)>,
    /// How much more work may be spent on detours that turn out to be none.
    patience: usize,
}

impl Shortcut {
    fn new(strands: usize, length: usize) -> Self {
        let arbitrary =
            |seed: usize| (seed as u64).wrapping_mul(T[0]).rotate_left(29).wrapping_mul(T[1]) | 1;
        let mut path = Self {
            word: Vec::new(),
            floor: 0,
            vector: (0..strands).map(|strand| arbitrary(strand + 1)).collect(),
            weights: (0..strands).map(|strand| arbitrary(!strand)).collect(),
            hash: 0,
            marks: Vec::new(),
            buckets: vec![0; 1 << BUCKET_BITS],
            pairs: vec![(0, 1); strands],
            patience: length,
        };
        path.mark();
        path
    }

    #[inline]
    fn push(&mut self, factor: Factor) {
        self.word.push(factor);
        match crossing(factor) {
            Some(crossing) => self.follow(crossing),
            None => self.floor = self.word.len(),
        }
        match self.detour() {
            Some(start) => self.go_back(start),
            None => self.mark(),
        }
    }

    #[inline]
    fn follow(&mut self, crossing: Twist) {
        let (left, inverted) = (usize::from(crossing.index), usize::from(crossing.inverted));
        let (over, under) = (left + inverted, left + 1 - inverted);
        let (a, b) = (self.vector[over], self.vector[under]);
        let gap = b.wrapping_sub(a);
        let shift = gap.wrapping_mul(T[inverted]);
        (self.vector[over], self.vector[under]) = (a.wrapping_add(shift), a);
        self.hash = (self.hash.wrapping_add(shift.wrapping_mul(self.weights[over])))
            .wrapping_sub(gap.wrapping_mul(self.weights[under]));
    }

    /// The top of the hash, which every bit of the vector bears on.
    #[inline]
    fn key(&self) -> u32 {
        (self.hash >> 32) as u32
    }

    #[inline]
    fn bucket(&mut self, key: u32) -> &mut u32 {
        &mut self.buckets[(key >> (32 - BUCKET_BITS)) as usize]
    }

    /// Records the latest prefix.
    #[inline]
    fn mark(&mut self) {
        let (key, entry) = (self.key(), self.marks.len() as u32 + 1);
        let before = std::mem::replace(self.bucket(key), entry);
        self.marks.push((key, before));
    }

    /// Where a detour that ends the word starts.
    #[inline]
    fn detour(&mut self) -> Option<usize> {
        let (key, length) = (self.key(), self.word.len());
        let least = self.floor.max(length.saturating_sub(LONGEST_DETOUR));
        let mut entry = *self.bucket(key) as usize;
        while entry > least && self.marks[entry - 1].0 != key {
            entry = self.marks[entry - 1].1 as usize;
        }
        if entry <= least || self.patience == 0 {
            return None;
        }
        if self.is_trivial_from(entry - 1) {
            return Some(entry - 1);
        }
        self.patience = self.patience.saturating_sub(length - entry + self.pairs.len());
        self.pairs.fill((0, 1));
        None
    }

    /// Cuts off a detour. The vector is as it was at its start.
    #[inline]
    fn go_back(&mut self, length: usize) {
        for longer in (length + 1..self.marks.len()).rev() {
            let (key, before) = self.marks[longer];
            *self.bucket(key) = before;
        }
        self.marks.truncate(length + 1);
        self.word.truncate(length);
    }

    /// Only the trivial braid brings back every pair (Dynnikov). If the numbers outgrow a machine
    /// word, the answer is no.
    fn is_trivial_from(&mut self, start: usize) -> bool {
        let crossings = || self.word[start..].iter().filter_map(|&factor| crossing(factor));
        for crossing in crossings() {
            let (left, sign) =
                (usize::from(crossing.index), if crossing.inverted { -1 } else { 1 });
            let [(a, b), (c, d)] =
                [left, left + 1].map(|at| (sign * self.pairs[at].0, self.pairs[at].1));
            if (a.abs() | b.abs() | c.abs() | d.abs()) >> 58 != 0 {
                return false;
            }
            let z = (a - b.min(0) - c + d.max(0)).max(0);
            self.pairs[left] = (sign * (a + b.max(0)).max(c + b), d - z);
            self.pairs[left + 1] = (sign * (c + d.min(0)).min(a + d), b + z);
        }
        crossings().all(|crossing| self.pairs[crossing.index.into()..][..2] == [(0, 1); 2])
    }
}
