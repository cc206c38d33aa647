//! Finding the node of a run or a power.

use super::handle::Trace;
use crate::number::exponents::Exponent;
use rustc_hash::FxHashMap;

/// The nodes of runs and powers, by what they repeat and how often.
///
/// Exponents that are used together have handles close together, so each stretch of handles has
/// its own table, which stays in the cache while it is in use.
#[derive(Default)]
pub(super) struct Runs {
    tables: FxHashMap<u32, FxHashMap<(u32, Exponent), Trace>>,
}

fn stretch(exponent: Exponent) -> u32 {
    exponent.0 >> 10
}

impl Runs {
    pub(super) fn get(&self, run: (u32, Exponent)) -> Option<Trace> {
        self.tables.get(&stretch(run.1))?.get(&run).copied()
    }

    pub(super) fn insert(&mut self, run: (u32, Exponent), node: Trace) {
        self.tables.entry(stretch(run.1)).or_default().insert(run, node);
    }

    pub(super) fn remove(&mut self, run: (u32, Exponent)) {
        self.tables.entry(stretch(run.1)).or_default().remove(&run);
    }
}
