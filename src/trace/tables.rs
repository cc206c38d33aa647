//! What an arena holds beside its nodes, and the limit that they all share.

use crate::group::Alphabet;
use crate::kernel::{Kernel, Trace};
use crate::meter::Meter;
use crate::number::counts::Counts;
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::strings::{Sizes, Strings, Text};
use crate::{Error, Result};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::hash::Hash;

/// The nodes, and the limit that they share with every table.
pub(super) struct Metered {
    pub(super) kernel: Box<dyn Kernel>,
    pub(super) meter: Meter,
    pub(super) strings: Strings,
    /// The room that all other tables take, in nodes.
    pub(super) tables: usize,
    /// The steps of the kernels that this one has replaced.
    pub(super) earlier_steps: u64,
    /// The visits to nodes in projecting.
    pub(super) visits: u64,
    /// The [work](Self::work) past which projecting fails.
    pub(super) work_limit: u64,
}

impl Metered {
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.kernel.size() + self.strings.size() + self.tables
    }

    /// Refuses to go on once the size is past the limit.
    #[inline]
    pub(super) fn check(&mut self) -> Result<()> {
        self.meter.check(self.size(), || self.earlier_steps + self.kernel.steps())
    }

    /// Brings the budget of the search up to date, if the work is part of one.
    #[inline]
    pub(super) fn spend(&mut self) {
        if self.meter.options().search.is_some() {
            self.meter.report(self.size(), self.earlier_steps + self.kernel.steps());
        }
    }

    /// The work on projections so far. The room of their long numbers is part of it.
    pub(super) fn work(&self) -> u64 {
        self.visits + self.strings.work()
    }

    pub(super) fn measure_string(&mut self, text: Text, sizes: Sizes) -> Result<()> {
        let others = self.size() - self.strings.size();
        let steps = self.earlier_steps + self.kernel.steps();
        self.strings.measure_within((text, sizes), |strings| {
            within(self.visits + strings.work(), self.work_limit)?;
            self.meter.check(others + strings.size(), || steps)
        })
    }

    /// Makes room for a table's new entry, which must then be stored.
    pub(super) fn admit(&mut self, size: usize) -> Result<()> {
        self.check()?;
        self.tables += size;
        Ok(())
    }
}

pub(super) fn within(work: u64, limit: u64) -> Result<()> {
    if work <= limit { Ok(()) } else { Err(Error::limit("projecting is past what is paid for")) }
}

/// The values so far, each under the key of its trace.
pub(crate) struct NodeValues<V, K = u32> {
    pub(super) values: FxHashMap<K, V>,
}

impl<V, K> Default for NodeValues<V, K> {
    fn default() -> Self {
        Self { values: FxHashMap::default() }
    }
}

impl<V, K: Copy + Eq + Hash> NodeValues<V, K> {
    pub(crate) fn get(&self, key: K) -> Option<&V> {
        self.values.get(&key)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(K, &V) -> bool) {
        self.values.retain(|&key, value| keep(key, value));
    }
}

#[derive(Default)]
pub(super) struct Measures {
    pub(super) counts: NodeValues<Counts>,
    /// By trace, and by the number of those generators of the dependent set that the trace has.
    pub(super) projections: NodeValues<Text, (Trace, u32)>,
    pub(super) dependent_sets: FxHashMap<Alphabet, u32>,
    /// For some strings, the trace that has the shape of their parse.
    pub(super) parses: FxHashMap<Text, Trace>,
}

impl Measures {
    pub(super) fn len(&self) -> usize {
        self.counts.len() + self.projections.len() + self.parses.len()
    }

    /// Forgets the nodes from this index on, and returns the room that they took.
    pub(super) fn truncate(&mut self, nodes: usize) -> usize {
        let (mut freed, entries) = (0, self.projections.len() + self.parses.len());
        self.counts.retain(|index, counts| {
            freed += if index as usize >= nodes { counts.size() } else { 0 };
            (index as usize) < nodes
        });
        self.projections.retain(|(trace, _), _| trace.index() < nodes);
        self.parses.retain(|_, trace| trace.index() < nodes);
        freed + entries - self.projections.len() - self.parses.len()
    }
}

/// A node's image under each representation, read forwards.
pub(crate) type NodeMatrices = SmallVec<[Matrix; 1]>;

#[derive(Default)]
pub(super) struct Fingerprints {
    pub(super) representations: Vec<Representation>,
    pub(super) images: NodeValues<NodeMatrices>,
}

impl Fingerprints {
    pub(super) fn len(&self) -> usize {
        self.images.len()
    }

    /// Forgets the nodes from this index on, and returns the room that they took.
    pub(super) fn truncate(&mut self, nodes: usize) -> usize {
        let before = self.len();
        self.images.retain(|index, _| (index as usize) < nodes);
        (before - self.len()) * self.representations.len()
    }
}
