//! Giving values to traces, each worked out once from those of its parts.

use super::arena::Arena;
use super::tables::NodeValues;
use crate::kernel::{Shape, Trace};
use crate::number::exponents::Exponent;
use crate::slp::monoid::Monoid;
use crate::slp::monoid::depth_first;
use std::hash::Hash;

/// The values of what a trace is made of.
pub(crate) enum Parts<'a, V> {
    Pair(&'a V, &'a V),
    Power(&'a V, Exponent),
}

/// The key for values that a trace shares with its inverse.
pub(crate) fn by_node(_: &mut Arena, trace: Trace) -> u32 {
    trace.index() as u32
}

/// The key for values that tell a trace from its inverse.
pub(crate) fn by_trace(_: &mut Arena, trace: Trace) -> u32 {
    trace.bits()
}

impl<V, K: Copy + Eq + Hash> NodeValues<V, K> {
    /// The value of `root`.
    ///
    /// `at_sight` gives the value of a trace that need not be opened, and so always that of a run
    /// or of the empty trace. `of_parts` gives it from the values of the parts. An error
    /// loses none of the values so far.
    pub(crate) fn value<E>(
        &mut self,
        (arena, root): (&mut Arena, Trace),
        mut key: impl FnMut(&mut Arena, Trace) -> K,
        mut at_sight: impl FnMut(&mut Arena, Trace) -> Result<Option<V>, E>,
        mut of_parts: impl FnMut(&mut Arena, Trace, Parts<V>) -> Result<V, E>,
    ) -> Result<&V, E> {
        depth_first(root, |trace| {
            let own = key(arena, trace);
            if self.values.contains_key(&own) {
                return Ok(None);
            }
            let value = match at_sight(arena, trace)? {
                Some(value) => value,
                None => {
                    let shape = arena.shape(trace);
                    let mut known = |part| self.values.get(&key(arena, part)).ok_or(part);
                    let parts = match shape {
                        Shape::Pair(l, r) => known(l).and_then(|l| Ok(Parts::Pair(l, known(r)?))),
                        Shape::Power(base, times) => known(base).map(|v| Parts::Power(v, times)),
                        Shape::Run(..) => unreachable!("a run has its value at sight"),
                    };
                    match parts {
                        Ok(parts) => of_parts(arena, trace, parts)?,
                        Err(missing) => return Ok(Some(missing)),
                    }
                }
            };
            self.values.insert(own, value);
            Ok(None)
        })?;
        Ok(&self.values[&key(arena, root)])
    }
}

impl Arena {
    /// The image of a word in a monoid. Each node that is not yet `known` takes one operation there.
    pub(crate) fn image_in<M: Monoid<Value: Copy>>(
        &mut self,
        (monoid, known): (&mut M, &mut NodeValues<M::Value>),
        word: Trace,
    ) -> crate::Result<M::Value> {
        // What is known of a node is the image of its forward reading.
        let read = |value, trace: Trace| if trace.is_inverse() { M::inverse(value) } else { value };
        depth_first(word, |node| {
            let node = Trace::at(node.index());
            let of = |part: Trace| known.get(part.index() as u32).map(|&value| read(value, part));
            if of(node).is_some() {
                return Ok(None);
            }
            let value = match (!node.is_empty()).then(|| self.shape(node)) {
                None => M::ONE,
                Some(Shape::Run(letter, times)) => {
                    let base = monoid.generator(letter.index());
                    monoid.power(base, &self.exponent(times))?
                }
                Some(Shape::Power(base, times)) => match of(base) {
                    Some(base) => monoid.power(base, &self.exponent(times))?,
                    None => return Ok(Some(base)),
                },
                Some(Shape::Pair(left, right)) => match (of(left), of(right)) {
                    (Some(left), Some(right)) => monoid.product(left, right)?,
                    (known, _) => return Ok(Some(if known.is_some() { right } else { left })),
                },
            };
            known.values.insert(node.index() as u32, value);
            self.charge(1).map(|()| None)
        })?;
        Ok(read(*known.get(word.index() as u32).expect("it has just been found"), word))
    }
}
