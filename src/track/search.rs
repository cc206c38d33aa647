//! Bestvina and Handel's algorithm, one stratum after another.
//!
//! No move raises the eigenvalue of the active edges. A fold is as long as it can be, which is quick
//! but may go round in circles. So when the shape of the map recurs, the paper's careful sequence of
//! folds is made, to lower the eigenvalue. It can be lowered only finitely often. docs/growth.md has
//! the proof that every search ends.

use super::batch::{Batch, MANY_LAPS_BITS};
use super::editor::{Editor, Spellings};
use super::finished_inverse::{FinishedInverse, finished_inverse};
use super::graph::{Level, Vertex, directions};
use super::legality::{Preference, Turn};
use super::representative::{Automorphism, Representative};
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::Trace;
use crate::{Grammar, Options, Result, Symbol};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

/// The folds before the first batch is tried.
const FIRST_PATIENCE: u64 = 6;

/// Folding one illegal turn may bring back another like it, for almost no gain, while a turn that
/// would gain much waits. No one preference avoids that, so each has its time. Each try
/// begins with another.
const PREFERENCES: [Preference; 3] =
    [Preference::Commonest, Preference::Deepest, Preference::Shallowest];
const FOLDS_PER_PREFERENCE: u64 = 64;

/// A search that has made this many folds is slow. Every second try is *stirred* from then on. That
/// ends most slow searches sooner, but makes a few far slower.
const FOLDS_BEFORE_STIRRING: u64 = 48;

/// What the search has come to.
pub(super) enum Event {
    /// The map keeps a smaller subgraph that is no forest. Its open edges are now the active ones.
    Reduction,
    /// The active edges are irreducible, and their images take only legal turns.
    Legal,
}

/// How the work on the active edges has gone.
#[derive(Default)]
struct Progress {
    /// Hashes of the graph and its turns. A collision only brings on the careful folds sooner.
    seen: FxHashSet<u64>,
    /// A vertex of valence two whose turn is illegal, and the depth that its last fold had.
    marked: Option<(Vertex, usize)>,
    /// Whether the last fold was on the way to a turn that is taken, and not of that turn.
    is_under_way: bool,
    /// The folds since the last batch, and how many there are to be before the next.
    folds: u64,
    patience: u64,
    /// Whether unwinding has been tried since the last fold.
    has_tried: bool,
    all_folds: u64,
    /// How many of those had been made at the last stir.
    stirred_at: u64,
    seed: u64,
    /// How often weights were ordered by a vector that is only close to the eigenvector.
    guesses: u64,
}

enum Step {
    Changed,
    BatchIsDue,
    StirIsDue,
    /// The next fold is of this direction, which is long enough to hold a power of a twist.
    MayUnwind(Symbol),
    Event(Event),
}

pub(super) struct Search<'a> {
    pub(super) limits: &'a Options,
    pub(super) track: Representative,
    pub(super) spellings: Spellings,
    seed: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(limits: &'a Options, map: Automorphism) -> Result<Self> {
        let spellings = Spellings(Grammar::new(map.images.group().rank()));
        Ok(Self { track: Representative::new(limits, map)?, limits, spellings, seed: map.seed })
    }

    pub(super) fn read<T: Send>(
        &mut self,
        job: impl FnOnce(&mut Editor) -> Result<T> + Send,
    ) -> Result<T> {
        self.track.read(&mut self.spellings, job)
    }

    /// Finishes every stratum.
    pub(super) fn run(&mut self) -> Result<()> {
        while self.track.graph.depth > 0 {
            if let Event::Legal = self.next_event()? {
                let graph = &mut self.track.graph;
                graph
                    .active()
                    .into_iter()
                    .for_each(|edge| graph.levels[edge] = Level::Finished(graph.strata));
                (graph.strata, graph.depth) = (graph.strata + 1, graph.depth - 1);
            }
        }
        Ok(())
    }

    pub(super) fn next_event(&mut self) -> Result<Event> {
        let mut progress =
            Progress { patience: FIRST_PATIENCE, seed: self.seed, ..Progress::default() };
        loop {
            match self.change(|editor| progress.step(editor))? {
                Step::Changed => {}
                Step::BatchIsDue => self.try_batches(&mut progress)?,
                Step::StirIsDue => self.stir(progress.all_folds)?,
                Step::MayUnwind(lead) => self.try_unwinding(lead)?,
                Step::Event(event) => return Ok(event),
            }
        }
    }

    /// [`Editor::bring_out_kept_loops`]. The next event is then a reduction.
    pub(super) fn bring_out_kept_loops(&mut self) -> Result<bool> {
        self.change(|editor| editor.bring_out_kept_loops())
    }

    fn change<T: Send>(&mut self, job: impl FnOnce(&mut Editor) -> Result<T> + Send) -> Result<T> {
        let (answer, next) = self.track.edit(&mut self.spellings, job)?;
        if let Some(next) = next {
            self.track = next;
        }
        Ok(answer)
    }

    fn batch(
        &mut self,
        lead: Option<Symbol>,
        size: u64,
    ) -> Result<(Batch, Option<Representative>)> {
        let inverse = finished_inverse(&mut self.track)?;
        let fold = |editor: &mut Editor| {
            editor.fold_many(&mut FinishedInverse::load(editor, &inverse), lead, size)
        };
        if lead.is_some() && self.read(fold)? != Batch::Unwound {
            return Ok((Batch::Partial, None));
        }
        self.track.edit(&mut self.spellings, fold)
    }

    /// Folds the direction on and on, if that unwinds a twist. The search would do so lap by lap.
    fn try_unwinding(&mut self, lead: Symbol) -> Result<()> {
        let size = 16 + 6 * self.track.graph.active().len() as u64;
        if let (Batch::Unwound, Some(next)) = self.batch(Some(lead), size)? {
            self.track = next;
        }
        Ok(())
    }

    /// Keeps a batch whatever it gains. Single folds can repeat one round that moves a long edge
    /// past one tiny edge, while a batch folds the tiny edges too. Its size is a hash, so
    /// that the batches do not fall into a round of their own.
    fn stir(&mut self, folds: u64) -> Result<()> {
        let most = 3 * self.track.graph.active().len() as u64;
        if let (_, Some(next)) =
            self.batch(None, 1 + (FxBuildHasher.hash_one((self.seed, folds, most)) >> 20) % most)?
        {
            self.track = next;
        }
        Ok(())
    }

    /// Tries batches of folds, and longer ones while they lower the eigenvalue by much. Where the search
    /// is slow, one that has made a long slide is kept whatever it gains.
    fn try_batches(&mut self, progress: &mut Progress) -> Result<()> {
        let least = progress.patience + 2 * self.track.graph.active().len() as u64;
        let (mut size, [mut now, _]) = (least, self.read(|editor| editor.eigenvalue_bits())?);
        (progress.folds, progress.patience) = (0, 2 * progress.patience);
        let mut may_unwind = progress.patience > 2 * FIRST_PATIENCE;
        while size >= least {
            let (batch, Some(mut next)) = self.batch(None, size)? else { break };
            let [low, high] = next.read(&mut self.spellings, |editor| editor.eigenvalue_bits())?;
            if high < now {
                size *= if batch == Batch::Partial { 4 } else { 1 };
                (self.track, now, progress.patience) = (next, low, FIRST_PATIENCE);
                progress.seen.clear();
            } else if batch == Batch::Unwound && std::mem::take(&mut may_unwind) {
                self.track = next;
            } else {
                size /= 8;
            }
        }
        Ok(())
    }
}

impl Progress {
    /// Makes the next move, and all others that need no pass in between.
    fn step(&mut self, editor: &mut Editor) -> Result<Step> {
        editor.prune()?;
        if editor.is_changed() {
            self.marked = None;
            return Ok(Step::Changed);
        }
        if editor.tighten()? {
            self.marked = None;
        }
        let active = editor.graph.active();
        if let Some(step) = reduce(editor, &active)? {
            return Ok(step);
        }
        if self.fold_towards_mark(editor, active.len())? {
            return Ok(Step::Changed);
        }
        let preference = PREFERENCES
            [(self.seed + self.all_folds / FOLDS_PER_PREFERENCE) as usize % PREFERENCES.len()];
        let Some((foldable, node)) = editor.illegal(&active, preference)? else {
            return Ok(Step::Event(Event::Legal));
        };
        if !self.is_under_way {
            editor.remove_bends(&mut self.guesses)?;
            if editor.is_changed() {
                return Ok(Step::Changed);
            }
            let is_due = self.folds >= self.patience;
            if (is_due || self.all_folds == 0) && editor.bring_out_kept_loops()? {
                return Ok(Step::Changed);
            }
            if is_due {
                return Ok(Step::BatchIsDue);
            }
            let next_stir = FOLDS_BEFORE_STIRRING.max(self.stirred_at + FIRST_PATIENCE);
            if self.seed % 2 == 1 && self.all_folds >= next_stir {
                self.stirred_at = self.all_folds;
                return Ok(Step::StirIsDue);
            }
        }
        let bits = |edge: usize| editor.arena.rough_length(editor.words[edge]).bits();
        let [d, e] = foldable.turn.directions;
        let lead = if bits(d.index()) > bits(e.index()) { d } else { e };
        let is_long = active.iter().any(|&edge| bits(edge) + MANY_LAPS_BITS <= bits(lead.index()));
        if is_long
            && self.all_folds >= FIRST_PATIENCE
            && !std::mem::replace(&mut self.has_tried, true)
        {
            return Ok(Step::MayUnwind(lead));
        }
        (self.has_tried, self.all_folds) = (false, self.all_folds + 1);
        let firsts =
            active.iter().flat_map(|&edge| directions(edge)).map(|d| Ok(editor.head(d)?.letter));
        let shape = (firsts.collect::<Result<Vec<_>>>()?, &*editor.graph, foldable.turn.directions);
        self.folds += 1;
        if self.seen.insert(FxBuildHasher.hash_one(shape)) {
            editor.fold(foldable.turn, None)?;
            editor.prune()?;
            self.is_under_way = foldable.depth > 0
                && editor.graph.free_stars().iter().filter(|star| star.len() == 2).count()
                    <= active.len() / 2;
        } else {
            (self.marked, self.is_under_way) = (Some((editor.divide_at(node)?, usize::MAX)), false);
        }
        Ok(Step::Changed)
    }

    /// Makes the next of the careful folds, if there is one. Each brings the turn at the marked vertex
    /// one step nearer to being degenerate, and then tightening lowers the eigenvalue. A fold does
    /// anything else to that turn only if an active edge has cancelled, which lowers it too.
    fn fold_towards_mark(&mut self, editor: &mut Editor, edges: usize) -> Result<bool> {
        let Some((vertex, before)) = self.marked.take() else { return Ok(false) };
        let [d, e] = editor.graph.stars(&editor.graph.active())[vertex][..] else {
            return Ok(false);
        };
        let foldable =
            editor.foldable(Turn { directions: [d, e], between: Trace::EMPTY }, edges)?;
        let Some(foldable) = foldable.filter(|foldable| foldable.depth < before) else {
            return Ok(false);
        };
        let has_folded = editor.fold(foldable.turn, Some(vertex))?;
        self.marked = Some((vertex, if has_folded { foldable.depth } else { before }));
        Ok(true)
    }
}

/// Contracts the forests that the map keeps, or else makes a least subgraph that it keeps active.
/// `None` if the active edges are irreducible.
fn reduce(editor: &mut Editor, active: &[usize]) -> Result<Option<Step>> {
    let all = Alphabet::of(active.iter().copied());
    let crossed =
        |&edge: &usize| editor.arena.alphabet(editor.words[edge]) & all | Alphabet::single(edge);
    let mut reach: Vec<Alphabet> = active.iter().map(crossed).collect();
    for (middle, &edge) in active.iter().enumerate() {
        let onwards = reach[middle];
        reach.iter_mut().filter(|set| set.contains(edge)).for_each(|set| *set = *set | onwards);
    }
    reach.retain(|&set| set != all);
    let grown = |forest: Alphabet, &set: &Alphabet| {
        if editor.graph.is_forest(forest | set) { forest | set } else { forest }
    };
    let forest = reach.iter().fold(Alphabet::NONE, grown);
    for edge in forest.generators() {
        editor.contract(editor.graph.contractible(edge).expect("it is in a forest"))?;
    }
    let Some(least) = reach.into_iter().min_by_key(Alphabet::len) else { return Ok(None) };
    if !forest.is_empty() {
        return Ok(Some(Step::Changed));
    }
    editor.graph.depth += 1;
    least.generators().for_each(|edge| editor.graph.levels[edge] = Level::Open(editor.graph.depth));
    Ok(Some(Step::Event(Event::Reduction)))
}
