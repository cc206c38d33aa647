//! Folding, one edge at a time.
//!
//! Some edges are *attached*, and form a folded graph. The others *wait* between their vertices.
//! Together they always carry the subgroup, with this invariant: there is a word t(v) for each
//! vertex, empty at the base, such that an edge from u to v spells t(u) label t(v)^-1 in the
//! generators. So a closed path at the base spells its own label.

use super::free_product::FreeProduct;
use super::graph::{BASE, Dart, Position, StallingsGraph, Vertex};
use super::reader::GraphReader;
use super::reading::Stop;
use super::short_reading::GraphReading;
use super::state::FoldState;
use super::syllables::{Syllables, meet_in_factor, only_factor};
use crate::element::reduce::product;
use crate::group::GeneratorSet;
use crate::number::rough::RoughLength;
use crate::slp::spelled::{self, Spelled, inverse};
use crate::trace::{Arena, Infimum, Kept, Store, Trace};
use crate::{Grammar, Result, Symbol};
use smallvec::SmallVec;
use std::cmp::Reverse;

/// A collection costs the reader its memo, so it waits for this many times the longest reading.
const READINGS_PER_COLLECTION: u64 = 8;

/// A folded graph with the labels of its edges and the grammar of their spellings. Some numbers of
/// vertices and edges may be unused.
pub(super) type Folding = (StallingsGraph, Kept, Grammar);

/// Folds the subgroup that the reduced `words` give: first a g for each factor B of `product`,
/// which stands for all of g B g^-1, and then single generators.
///
/// The spellings are in `rank` letters. Those of the generators are `numbers`, and a letter b of a
/// factor spells g b g^-1. Where there are factors, it stops with `None` once it is plain that the
/// subgroup is not the whole group, freely generated in this way.
pub(super) fn fold(
    store: &mut Store,
    product: FreeProduct,
    words: &Kept,
    (rank, numbers): (usize, impl Iterator<Item = usize> + Send),
) -> Result<Option<Folding>> {
    let factors = product.factors().len();
    let mut state = FoldState::new(product, rank);
    let mut labels = store.work(|arena| {
        let mut words = arena.load_all(words);
        let mut syllables = Syllables::default();
        for word in words.iter_mut().filter(|_| factors > 0) {
            *word = syllables.with_whole_copies(arena, &state.graph.product, *word)?;
        }
        let mut folding = Folder::resume(arena, &mut state, Vec::new());
        let mut starts = Vec::new();
        for &conjugator in &words[..factors] {
            let full = if conjugator.is_empty() { BASE } else { folding.state.new_vertex() };
            folding.new_edge([full; 2], Trace::EMPTY, None);
            starts.push((full, None));
        }
        starts.extend(numbers.map(|number| (BASE, Some(Symbol::new(number)))));
        for (label, (end, spelling)) in words.into_iter().zip(starts) {
            if label.is_empty() {
                folding.state.has_collapsed |= spelling.is_some();
            } else {
                let edge = folding.new_edge([BASE, end], label, spelling);
                folding.enqueue(edge);
            }
        }
        Ok(folding.pause())
    })?;
    while !state.is_over() {
        labels = store.work(|arena| {
            let labels = arena.load_all(&labels);
            let mut folding = Folder::resume(arena, &mut state, labels);
            folding.run()?;
            Ok(folding.pause())
        })?;
    }
    Ok((factors == 0 || !state.has_collapsed).then_some((state.graph, labels, state.grammar)))
}

fn darts(edge: usize) -> [Dart; 2] {
    [Dart::new(edge), Dart::new(edge).inverse()]
}

/// One piece of the work.
struct Folder<'a> {
    arena: &'a mut Arena,
    state: &'a mut FoldState,
    labels: Vec<Trace>,
    reader: GraphReader,
}

impl<'a> Folder<'a> {
    fn resume(arena: &'a mut Arena, state: &'a mut FoldState, labels: Vec<Trace>) -> Self {
        Self { reader: GraphReader::new(state.effort), arena, state, labels }
    }

    fn pause(self) -> Kept {
        self.state.effort = self.reader.effort;
        self.arena.keep(&self.labels)
    }

    /// Inserts edges until none waits, or it is time for a collection.
    fn run(&mut self) -> Result<()> {
        let (mut charged, mut longest) = (0, 0);
        while !self.state.is_over()
            && let Some(Reverse((_, edge))) = self.state.queue.pop()
        {
            let before = self.reader.work();
            self.insert(edge)?;
            let size = self.state.grammar.rule_count() / 2 + 2 * self.labels.len();
            self.arena.charge(size - std::mem::replace(&mut charged, size))?;
            let reads = self.reader.work();
            longest = longest.max(reads.saturating_sub(before));
            let memo_has_paid = self.reader.is_blank()
                || reads - self.state.effort.reads >= READINGS_PER_COLLECTION * longest;
            if self.arena.collection_is_due() && memo_has_paid {
                break;
            }
        }
        Ok(())
    }

    /// Reads a waiting edge into the graph from both its ends. What is left of it becomes an edge;
    /// if nothing is, the two readings have met, and their ends become one vertex.
    fn insert(&mut self, edge: usize) -> Result<()> {
        let dart = self.direction(edge)?;
        let ends = [self.state.graph.source(dart), self.state.graph.target(dart)];
        let front = self.read(self.label(dart), ends[0])?;
        let from = self.vertex_at(front.place);
        let back = self.read(front.unread.inverse(), ends[1])?;
        let to = self.vertex_at(back.place);
        let factors = [inverse(front.spelling), self.state.graph.spelling(dart), back.spelling];
        let spelling = spelled::product(&mut self.state.grammar, factors)?;
        darts(edge).into_iter().for_each(|dart| self.state.remove_waiting(dart));
        self.discard(edge);
        let label = back.unread.inverse();
        match label {
            Trace::EMPTY if from == to => self.state.has_collapsed = true,
            Trace::EMPTY => self.merge([from, to], spelling)?,
            _ if from == to => self.add_loop(from, label, spelling)?,
            _ if self.is_syllable(label) => self.join_hubs([from, to], label, spelling)?,
            _ => self.add([from, to], label, spelling),
        }
        [ends[0], ends[1], from, to].into_iter().try_for_each(|vertex| self.tidy(vertex))
    }

    /// A label c w c^-1 becomes an edge c to a loop w.
    fn add_loop(&mut self, mut vertex: Vertex, mut label: Trace, spelling: Spelled) -> Result<()> {
        let Infimum { prefix, rests: [rest, _] } = self.stem(label)?;
        if !prefix.is_empty() {
            let neck = self.state.new_vertex();
            self.add([vertex, neck], prefix, None);
            (vertex, label) = (neck, product(self.arena, rest, prefix)?);
        }
        self.state.has_collapsed |= self.is_syllable(label);
        self.add([vertex; 2], label, spelling);
        Ok(())
    }

    /// Adds an edge that is one syllable of a factor. If both its ends have spokes there, those of
    /// one end are inserted again straight after it, and so move to the other.
    fn join_hubs(&mut self, ends: [Vertex; 2], label: Trace, spelling: Spelled) -> Result<()> {
        let (letter, edge) = (self.arena.first_letter(label), self.new_edge(ends, label, spelling));
        let spokes = ends.map(|end| self.state.graph.exits_like(end, letter));
        let fewer = spokes.into_iter().min_by_key(|spokes| spokes.len()).unwrap_or_default();
        let mut moving: Vec<usize> = fewer.iter().map(|&(_, spoke)| spoke.index()).collect();
        if moving.is_empty() {
            self.attach(edge);
            return Ok(());
        }
        moving.sort_unstable();
        moving.dedup();
        moving.iter().for_each(|&spoke| self.detach(spoke));
        moving.insert(0, edge);
        moving.iter().flat_map(|&edge| darts(edge)).for_each(|dart| self.state.add_waiting(dart));
        moving.into_iter().try_for_each(|edge| match self.state.has_collapsed {
            true => Ok(()),
            false => self.insert(edge),
        })
    }

    /// A short loop that is read along a long edge takes one lap off it. If a shorter rival at its
    /// other end keeps it waiting, that would go on lap by lap, so that end is read first.
    fn direction(&mut self, edge: usize) -> Result<Dart> {
        let [along, back] = darts(edge);
        let rivals = self.rivals(along)?;
        if rivals.is_empty() || self.is_outranked(edge, &rivals) {
            return Ok(along);
        }
        let rivals = self.rivals(back)?;
        Ok(if self.is_outranked(edge, &rivals) { back } else { along })
    }

    /// The attached edges that cannot leave the same vertex beside `dart`. Two spokes can, if
    /// their first syllables differ and neither ends there.
    #[inline]
    fn rivals(&mut self, dart: Dart) -> Result<SmallVec<[usize; 4]>> {
        let (graph, label) = (&self.state.graph, self.label(dart));
        let (letter, mut rivals) = (self.arena.first_letter(label), SmallVec::new());
        for &(_, other) in graph.exits_like(graph.source(dart), letter) {
            let pair = [label, self.label(other)];
            if graph.product.factor_of(letter).is_none()
                || pair.iter().any(|&label| self.is_syllable(label))
                || self.reader.begin_alike(self.arena, &graph.product, pair)?
            {
                rivals.push(other.index());
            }
        }
        Ok(rivals)
    }

    fn is_outranked(&self, edge: usize, rivals: &[usize]) -> bool {
        rivals.iter().any(|&rival| self.length(rival) <= self.length(edge))
    }

    fn is_syllable(&self, label: Trace) -> bool {
        only_factor(self.arena, &self.state.graph.product, label).is_some()
    }

    fn length(&self, edge: usize) -> RoughLength {
        self.arena.rough_length(self.labels[edge])
    }

    fn read(&mut self, word: Trace, start: Vertex) -> Result<Stop> {
        let Self { arena, state, labels, reader } = self;
        let label = |_: &Arena, edge: usize| labels[edge];
        GraphReading { arena, reader, graph: &state.graph, label, grammar: &mut state.grammar }
            .read(word, start)
    }

    fn label(&self, dart: Dart) -> Trace {
        self.labels[dart.index()].inverse_if(dart.is_inverse())
    }

    /// Whether a loop with this label would leave its vertex twice by one syllable, or is one.
    fn doubles_back(&mut self, label: Trace) -> Result<bool> {
        Ok(match meet_in_factor(self.arena, &self.state.graph.product, [label; 2]) {
            true => self.is_syllable(label) || !self.stem(label)?.prefix.is_empty(),
            false => self.arena.first_letter(label) == self.arena.first_letter(label.inverse()),
        })
    }

    /// The syllables that a label has in common with its inverse.
    fn stem(&mut self, label: Trace) -> Result<Infimum> {
        let common = self.arena.infimum(label, label.inverse())?;
        self.reader.syllables.whole(self.arena, &self.state.graph.product, common)
    }

    /// Divides an edge if it must. The part behind spells nothing, as no reading has counted it.
    fn vertex_at(&mut self, place: Position) -> Vertex {
        match place {
            Position::At(vertex) => vertex,
            Position::Within { dart, behind, ahead } => {
                let (middle, graph) = (self.state.new_vertex(), &self.state.graph);
                let (from, to, spelling) =
                    (graph.source(dart), graph.target(dart), graph.spelling(dart));
                self.detach(dart.index());
                self.discard(dart.index());
                self.add([from, middle], behind, None);
                self.add([middle, to], ahead, spelling);
                middle
            }
        }
    }

    /// Makes two vertices one. `way` spells an empty edge from the first to the second.
    fn merge(&mut self, [from, to]: [Vertex; 2], way: Spelled) -> Result<()> {
        let first_stays =
            from == BASE || to != BASE && self.state.degree(from) >= self.state.degree(to);
        let (kept, gone, way) =
            if first_stays { (from, to, way) } else { (to, from, inverse(way)) };
        let mut moved = SmallVec::<[usize; 4]>::new();
        while let Some(&(_, dart)) = self.state.graph.exits[gone as usize].last() {
            self.detach(dart.index());
            moved.push(dart.index());
        }
        for dart in std::mem::take(&mut self.state.waiting[gone as usize]) {
            self.state.move_source(dart, kept, way)?;
            self.state.add_waiting(dart);
        }
        for dart in moved.iter().flat_map(|&edge| darts(edge)) {
            if self.state.graph.source(dart) == gone {
                self.state.move_source(dart, kept, way)?;
            }
        }
        for factor in Vec::from_iter(self.state.graph.full_factors(gone)) {
            self.move_full_loop(factor, kept, way)?;
        }
        self.state.unused_vertices.push(gone);
        moved.into_iter().try_for_each(|edge| self.settle(edge))
    }

    /// Makes `vertex` the full one of `factor`, so that its spokes there wait again.
    fn move_full_loop(&mut self, factor: usize, vertex: Vertex, way: Spelled) -> Result<()> {
        self.state.move_source(Dart::new(factor), vertex, way)?;
        self.state.graph.sources[Dart::new(factor).inverse().place()] = vertex;
        self.reader.forget(factor);
        let generator = self.state.graph.product.factors()[factor].least();
        let letter = Symbol::new(generator.expect("a factor has generators"));
        while let Some(spoke) = self.state.graph.exit(vertex, letter) {
            self.detach(spoke.index());
            self.enqueue(spoke.index());
        }
        Ok(())
    }

    /// Attaches a loose edge. Of two rivals, the longer waits.
    fn settle(&mut self, edge: usize) -> Result<()> {
        let graph = &self.state.graph;
        let [from, to] = darts(edge).map(|dart| graph.source(dart));
        let is_at_full_loop = darts(edge).into_iter().any(|dart| {
            graph.full_loop(graph.source(dart), self.arena.first_letter(self.label(dart))).is_some()
        });
        let mut rivals = SmallVec::<[usize; 4]>::new();
        for dart in darts(edge).into_iter().filter(|_| !is_at_full_loop) {
            rivals.extend(self.rivals(dart)?);
        }
        if is_at_full_loop
            || self.is_outranked(edge, &rivals)
            || from == to && self.doubles_back(self.labels[edge])?
        {
            self.enqueue(edge);
            return Ok(());
        }
        rivals.sort_unstable();
        rivals.dedup();
        for rival in rivals {
            self.detach(rival);
            self.enqueue(rival);
        }
        self.attach(edge);
        Ok(())
    }

    /// Takes away a vertex of degree one or two, unless it is the base, is full, or has a waiting edge.
    fn tidy(&mut self, mut vertex: Vertex) -> Result<()> {
        while vertex != BASE
            && self.state.waiting[vertex as usize].is_empty()
            && self.state.graph.full_factors(vertex).next().is_none()
        {
            match self.state.graph.exits[vertex as usize][..] {
                [(_, hair)] => {
                    self.state.unused_vertices.push(vertex);
                    vertex = self.state.graph.target(hair);
                    self.detach(hair.index());
                    self.discard(hair.index());
                }
                [(kind, back), (other_kind, on)] => {
                    let graph = &self.state.graph;
                    let ends = [graph.target(back), graph.target(on)];
                    let factors = [inverse(graph.spelling(back)), graph.spelling(on)];
                    let spelling = spelled::product(&mut self.state.grammar, factors)?;
                    let (left, right) = (self.label(back).inverse(), self.label(on));
                    let label = match kind == other_kind {
                        true => product(self.arena, left, right)?,
                        false => self.arena.concat(left, right),
                    };
                    for edge in [back.index(), on.index()] {
                        self.detach(edge);
                        self.discard(edge);
                    }
                    self.state.unused_vertices.push(vertex);
                    self.add(ends, label, spelling);
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// A loose edge: one that is neither attached nor waiting.
    fn new_edge(&mut self, ends: [Vertex; 2], label: Trace, spelling: Spelled) -> usize {
        let state = &mut *self.state;
        let edge = state.unused_edges.pop().unwrap_or_else(|| {
            state.graph.sources.extend([BASE; 2]);
            state.graph.spellings.push(None);
            state.places.extend([0; 2]);
            self.labels.push(Trace::EMPTY);
            self.labels.len() - 1
        });
        state.graph.sources[2 * edge..][..2].copy_from_slice(&ends);
        (self.labels[edge], state.graph.spellings[edge]) = (label, spelling);
        edge
    }

    fn add(&mut self, ends: [Vertex; 2], label: Trace, spelling: Spelled) {
        let edge = self.new_edge(ends, label, spelling);
        self.attach(edge);
    }

    fn attach(&mut self, edge: usize) {
        for dart in darts(edge) {
            let letter = self.arena.first_letter(self.label(dart));
            self.state.graph.add_exit(dart, letter);
        }
    }

    fn detach(&mut self, edge: usize) {
        darts(edge).into_iter().for_each(|dart| self.state.graph.remove_exit(dart));
        self.reader.forget(edge);
    }

    fn enqueue(&mut self, edge: usize) {
        darts(edge).into_iter().for_each(|dart| self.state.add_waiting(dart));
        self.state.queue.push(Reverse((self.length(edge), edge)));
    }

    fn discard(&mut self, edge: usize) {
        self.labels[edge] = Trace::EMPTY;
        self.state.unused_edges.push(edge);
    }
}
