//! The greatest common prefix of two traces.

use super::{Arena, Letters, Shape, Trace};
use crate::Result;
use rustc_hash::FxHashMap;

/// `u = prefix rests[0]` and `v = prefix rests[1]`, with the prefix as long as can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Infimum {
    pub(crate) prefix: Trace,
    pub(crate) rests: [Trace; 2],
}

pub(super) type InfimumMemo = FxHashMap<(Trace, Trace), Infimum>;

impl Infimum {
    fn swapped_if(self, swap: bool) -> Self {
        if swap {
            Self { prefix: self.prefix, rests: [self.rests[1], self.rests[0]] }
        } else {
            self
        }
    }
}

impl<L: Letters> Arena<L> {
    /// The greatest common prefix of `u` and `v`, and what is left of each.
    pub(crate) fn infimum(&mut self, u: Trace, v: Trace) -> Result<Infimum> {
        self.meter.check(self.nodes.len())?;
        Ok(self.inf(u, v))
    }

    fn inf(&mut self, u: Trace, v: Trace) -> Infimum {
        if !self.first(u).meets(self.first(v)) {
            return Infimum { prefix: Trace::EMPTY, rests: [u, v] };
        }
        if u == v {
            return Infimum { prefix: u, rests: [Trace::EMPTY; 2] };
        }
        let swap = match (self.shape(u), self.shape(v)) {
            (Shape::Run(letter, i), Shape::Run(_, j)) => {
                let swap = self.exponents.compare(i, j).is_lt();
                let excess = if swap {
                    self.exponents.difference(j, i)
                } else {
                    self.exponents.difference(i, j)
                };
                let rests = [self.run(letter, excess), Trace::EMPTY];
                return Infimum { prefix: if swap { u } else { v }, rests }.swapped_if(swap);
            }
            (Shape::Run(..), _) => true,
            (_, Shape::Run(..)) => false,
            (Shape::Pair(_, u2), Shape::Pair(_, v2))
                if self.magnitude(u).ties_with(self.magnitude(v)) =>
            {
                (self.magnitude(v2), v) < (self.magnitude(u2), u)
            }
            _ => self.magnitude(u) < self.magnitude(v),
        };
        let (u, v) = if swap { (v, u) } else { (u, v) };
        stacker::maybe_grow(1 << 18, 1 << 24, || self.open(u, v)).swapped_if(swap)
    }

    fn open(&mut self, u: Trace, v: Trace) -> Infimum {
        if let Some(&known) = self.infima.get(&(u, v)) {
            return known;
        }
        self.meter.stats.steps += 1;
        let Shape::Pair(u1, u2) = self.shape(u) else { unreachable!("a run is never opened") };
        let Infimum { prefix: p1, rests: [r1, v1] } = self.inf(u1, v);
        let (p2, rests) = if !(self.first(v1) & self.first(u2)).meets(self.link(r1)) {
            (Trace::EMPTY, [self.concat(r1, u2), v1])
        } else {
            let (va, vb) = self.split(v1, self.link(r1));
            let Infimum { prefix: p2, rests: [r2, v2] } = self.inf(u2, va);
            (p2, [self.concat(r1, r2), self.concat(v2, vb)])
        };
        let prefix = match rests {
            [_, Trace::EMPTY] => v,
            [Trace::EMPTY, _] => u,
            _ => self.concat(p1, p2),
        };
        self.infima.insert((u, v), Infimum { prefix, rests });
        Infimum { prefix, rests }
    }
}
