//! Giving values to traces, each worked out once from those of its parts.

use super::arena::Arena;
use crate::kernel::{Shape, Trace};
use crate::number::exponents::Exponent;
use crate::slp::monoid::depth_first;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The values of what a trace is made of.
pub(crate) enum Parts<'a, V> {
    Pair(&'a V, &'a V),
    Power(&'a V, Exponent),
}

/// The values so far, each under the key of its trace.
pub(crate) struct NodeValues<V, K = u32> {
    values: FxHashMap<K, V>,
}

impl<V, K> Default for NodeValues<V, K> {
    fn default() -> Self {
        Self { values: FxHashMap::default() }
    }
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

    pub(crate) fn get(&self, key: K) -> Option<&V> {
        self.values.get(&key)
    }

    pub(super) fn insert(&mut self, key: K, value: V) {
        self.values.insert(key, value);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(K, &V) -> bool) {
        self.values.retain(|&key, value| keep(key, value));
    }
}
