//! Writing the generators of the automorphism group, and random products of them.

use crate::format::text::write_head;
use crate::morphism::factor::Move;
use crate::morphism::generators::Generators;
use std::fmt;
use std::io::{self, Write};

impl Generators {
    /// Each generator, displayed as a factor of a program.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = impl fmt::Display> {
        (0..self.count()).map(|place| Spelled { generators: self, place, inverted: false })
    }

    /// Writes `count` programs of `moves` moves, each with its `group` line and a move a line.
    ///
    /// Every move is a generator or its inverse, chosen uniformly. The bytes depend only on the
    /// group and the arguments. `out` should be buffered.
    ///
    /// # Errors
    /// Those of `out`, unchanged.
    pub fn write_random_programs(
        &self,
        moves: u64,
        count: u64,
        seed: u64,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut random = SplitMix64(seed);
        let moves = if self.count() == 0 { 0 } else { moves };
        for _ in 0..count {
            write_head(&self.domain, self.label.as_deref(), out)?;
            if moves == 0 {
                writeln!(out, "{}", if self.domain.surface().is_some() { "id" } else { "1" })?;
            }
            for _ in 0..moves {
                let choice = random.below(2 * self.count());
                let (place, inverted) = (choice / 2, choice % 2 == 1);
                writeln!(out, "{}", Spelled { generators: self, place, inverted })?;
            }
        }
        Ok(())
    }
}

struct Spelled<'a> {
    generators: &'a Generators,
    place: usize,
    inverted: bool,
}

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Generators { domain, names, moves, symmetries, from_zero, .. } = self.generators;
        let sign = if self.inverted { "^-1" } else { "" };
        let name = |moved: u16| &names[usize::from(moved)];
        match moves.get(self.place) {
            Some(&Move::Twist(twist)) => {
                f.write_str(&twist.inverse_if(self.inverted).numbered_from(u16::from(!from_zero)))
            }
            Some(&Move::Invert { moved }) => write!(f, "inv({})", name(moved)),
            Some(&Move::Right { moved, by }) => {
                write!(f, "tv({},{}{sign})", name(moved), names[by.index()])
            }
            Some(&Move::Left { moved, by }) => {
                write!(f, "ltv({},{}{sign})", name(moved), names[by.index()])
            }
            Some(&Move::Conjugate { component, by }) => {
                let least = domain.group().components(by.index())[usize::from(component)][0];
                write!(f, "pc({}{sign},{})", names[by.index()], names[least])
            }
            None => {
                let mut separator = "sym(";
                for cycle in &symmetries[self.place - moves.len()] {
                    for &g in cycle {
                        write!(f, "{}{}", std::mem::replace(&mut separator, " "), names[g])?;
                    }
                    separator = ", ";
                }
                write!(f, "){sign}")
            }
        }
    }
}

/// The SplitMix64 generator. It is written out because a published seed must give the same
/// program for ever, which a crate's next version need not.
struct SplitMix64(u64);

impl SplitMix64 {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// Uniform to within `bound` parts in 2^64.
    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next()) * bound as u128) >> 64) as usize
    }
}
