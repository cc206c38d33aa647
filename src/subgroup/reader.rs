//! What lasts from one reading to the next: the count of the work, and where nodes have led.

use super::free_product::FreeProduct;
use super::graph::{Dart, Position, Vertex};
use super::syllables::Syllables;
use crate::group::ones;
use crate::slp::spelled::Spelled;
use crate::trace::{Arena, Infimum, NodeValues, Trace};
use crate::{Error, Remedy, Result, Symbol};
use rustc_hash::FxHashMap;

/// Edges are told apart by their numbers modulo this, where one changes under the memo.
const EDGE_CLASSES: usize = u64::BITS as usize;

/// The work of one folding, or of one test of membership.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    pub(super) reads: u64,
    /// The reads that halving has wasted, less the crossings that have been made in its place since.
    pub(super) spare_crossings: u64,
}

impl Effort {
    #[inline]
    pub(super) fn count_read(&mut self, arena: &Arena) -> Result<()> {
        self.reads += 1;
        let limit = arena.options().max_reads;
        if self.reads > limit {
            let cause = format!("folding is past its limit of {limit} reads");
            return Err(Error::limit(cause).with_remedy(Remedy::MaxReads));
        }
        Ok(())
    }

    /// One read.
    #[inline]
    pub(super) fn compare(&mut self, arena: &mut Arena, u: Trace, v: Trace) -> Result<Infimum> {
        self.count_read(arena)?;
        arena.infimum(u, v)
    }
}

/// A node, and the place that it is read from: a vertex, or a dart and what lies ahead on it.
/// These are handles, so equal keys are the same question.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ReadKey(Trace, u32, Trace);

impl ReadKey {
    pub(super) fn new(node: Trace, place: Position) -> Self {
        match place {
            Position::At(vertex) => Self(node, vertex, Trace::EMPTY),
            Position::Within { dart, ahead, .. } => Self(node, dart.place() as u32, ahead),
        }
    }

    /// The node and its place, if that is a vertex.
    pub(super) fn at_vertex(self) -> Option<(Trace, Vertex)> {
        self.2.is_empty().then_some((self.0, self.1))
    }
}

/// A stretch of a reading: its spelling, and a bit for the class of each edge that it crossed.
#[derive(Clone, Copy, Default)]
pub(super) struct SpelledPath {
    pub(super) spelling: Spelled,
    pub(super) edges: u64,
    /// How many it crossed, saturating.
    pub(super) crossings: u32,
}

pub(super) fn class_bit(dart: Dart) -> u64 {
    1 << (dart.index() % EDGE_CLASSES)
}

/// Where a word led, and the last dart that it crossed, if any.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub(super) place: Position,
    pub(super) last: Option<Dart>,
    pub(super) path: SpelledPath,
}

/// How far a node got.
#[derive(Clone, Copy)]
pub(super) struct Advance {
    pub(super) arrival: Arrival,
    /// The last vertex on its way, and the part of it from there on.
    pub(super) vertex: Vertex,
    pub(super) rest: Trace,
    /// Whether it stayed in the graph, so that all of it arrived.
    pub(super) is_whole: bool,
}

/// Lives for one piece of work, as it holds traces.
pub(super) struct GraphReader {
    pub(super) effort: Effort,
    pub(super) syllables: Syllables,
    /// A rose, and the spellings of the nodes that have been read there.
    pub(super) rose: Option<(Vertex, NodeValues<Option<Symbol>>)>,
    /// Each answer, and the count of reads when it was found.
    memo: FxHashMap<ReadKey, (Advance, u64)>,
    /// For each class of edges, the count of reads when one of them last changed.
    changed: [u64; EDGE_CLASSES],
}

impl GraphReader {
    pub(super) fn new(effort: Effort) -> Self {
        let (syllables, memo) = Default::default();
        Self { effort, syllables, rose: None, memo, changed: [0; EDGE_CLASSES] }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.memo.is_empty() && self.work() == self.effort.reads
    }

    /// The work so far, of which a collection would have some done again.
    pub(super) fn work(&self) -> u64 {
        let in_rose = self.rose.as_ref().map_or(0, |rose| rose.1.len());
        self.effort.reads + (self.syllables.len() + in_rose) as u64
    }

    /// One read: the whole syllables with which both `u` and `v` begin.
    #[inline]
    pub(super) fn compare(
        &mut self,
        arena: &mut Arena,
        product: &FreeProduct,
        [u, v]: [Trace; 2],
    ) -> Result<Infimum> {
        let common = self.effort.compare(arena, u, v)?;
        self.syllables.whole(arena, product, common)
    }

    /// One read: whether the two begin with the same syllable.
    pub(super) fn begin_alike(
        &mut self,
        arena: &mut Arena,
        product: &FreeProduct,
        pair: [Trace; 2],
    ) -> Result<bool> {
        Ok(!self.compare(arena, product, pair)?.prefix.is_empty())
    }

    pub(super) fn remember(&mut self, key: ReadKey, advance: Advance) {
        self.memo.insert(key, (advance, self.effort.reads));
    }

    /// Voids what is known of paths that touch `edge`.
    pub(super) fn forget(&mut self, edge: usize) {
        self.changed[edge % EDGE_CLASSES] = self.effort.reads;
        self.rose = None;
    }

    /// If only the edge that a node ended in has changed, its way to the last vertex still holds.
    /// That is the usual case: short edges stay, while a long one is worn down round by round.
    pub(super) fn recall(&self, key: ReadKey) -> Option<Advance> {
        let &(mut advance, time) = self.memo.get(&key)?;
        let holds = |class: usize| self.changed[class] < time;
        if let Position::Within { dart, .. } = advance.arrival.place {
            advance.is_whole &= holds(dart.index() % EDGE_CLASSES);
        }
        ones(advance.arrival.path.edges).all(holds).then_some(advance)
    }
}
