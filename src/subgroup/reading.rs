//! Reading a compressed word along a folded graph, as far as the graph goes.
//!
//! Each edge entered costs one infimum. A word may cross more edges than could ever be counted,
//! and two things keep up with it. A node that crosses several edges is read by halves, and where
//! it leads from each place is remembered. A word that keeps going round a closed path has all its
//! turns taken off at once.

use super::cycles::{Circling, Turns};
use super::graph::{Dart, Position, Vertex};
use super::reader::{Advance, Arrival, Leg, ReadKey};
use super::spelling::Spelling;
use super::stride::{GraphReading, PLAIN_CROSSINGS, Stride};
use super::syllables::{meet_in_factor, only_factor};
use crate::Result;
use crate::element::reduce::{product, product_of};
use crate::trace::{Arena, Shape, Trace};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// After [`PLAIN_CROSSINGS`], the edges that a word crosses one by one, watching for a closed path,
/// before it is halved.
const WATCHED_CROSSINGS: usize = 8;

/// Words whose lengths have more bits are watched, since a few turns at the front of one may lie at
/// the bottom of a deep grammar. On shorter ones the memo is quick, unless they have proved periodic.
const WATCHED_BITS: u64 = 20;

/// A node that goes on after crossing this many edges is read by halves. One syllable never does.
const NODE_CROSSINGS: usize = 2;

/// A node crosses its first edge without being halved, if that takes up about half of it and its
/// length has more bits than this.
const SHORT_LABEL_BITS: u64 = 4;

/// After this many reads by halves, the part of an edge that a word has covered is taken from the
/// edge's own label. Pieced together from the word, it is a long chain that no memo has seen.
const LONG_HALVING: u64 = 64;

/// A node that is halved this often from inside one dart shows that the memo is not keeping up.
const RESTLESS_OPENINGS: u8 = 3;

/// Where a word stopped, what was left of it, and the spelling of the edges that it crossed.
pub(super) struct Stop {
    pub(super) place: Position,
    pub(super) unread: Trace,
    pub(super) spelling: Spelling,
}

enum ReadTask {
    Read(Trace),
    /// Reads a word edge by edge, for this many more crossings.
    Step(Trace, usize),
    /// A node has been read. Its paths are those from `first_path` on.
    Remember {
        key: ReadKey,
        first_path: usize,
        began: u64,
    },
}

/// The state of a reading that has crossed too many edges to go on one by one.
struct Journey {
    place: Position,
    /// The last dart crossed.
    last: Option<Dart>,
    /// What is left to do, the next thing last.
    tasks: Vec<ReadTask>,
    /// The way so far, in stretches that are joined as nodes are finished.
    paths: Vec<Leg>,
    /// The way so far, in stretches that are never joined, each with its label.
    trail: Vec<(Trace, Leg)>,
    /// For each dart, the stops inside it and those just after it.
    visits: FxHashMap<(Dart, bool), Visits>,
    /// How often each node has been halved from inside each dart.
    openings: FxHashMap<(Trace, Dart), u8>,
    /// How often the first turns have been taken off a power.
    powers_opened: u64,
    /// Whether one has reached [`RESTLESS_OPENINGS`] since turns were last taken off. Until then
    /// closed paths are left to the memo, which serves the next word too.
    is_restless: bool,
}

#[derive(Default)]
struct Visits {
    /// Their number since turns were last taken off here, and the count of reads at that time.
    count: u64,
    wound_at: u64,
    /// The length of the trail at the last one, and how much of the dart lay behind, if the way
    /// from there to the next is to be tried as a closed path.
    mark: Option<(usize, Trace)>,
}

/// What a stride from `place` has read to the end of its first edge.
fn first_label(stride: &Stride, place: Position) -> Trace {
    match place {
        Position::At(_) => stride.crossed[0].1,
        Position::Within { ahead, .. } => ahead,
    }
}

impl<L: Fn(&Arena, usize) -> Trace> GraphReading<'_, L> {
    /// Reads the reduced `word` from `start`.
    pub(super) fn read(mut self, word: Trace, start: Vertex) -> Result<Stop> {
        if let Some(spelling) = self.read_in_rose(word, start)? {
            return Ok(Stop { place: Position::At(start), unread: Trace::EMPTY, spelling });
        }
        let stride = self.stride(word, Position::At(start), PLAIN_CROSSINGS)?;
        let path = self.path_of(&stride)?;
        if stride.is_over {
            return Ok(Stop {
                place: stride.place,
                unread: stride.unread,
                spelling: path.spelling,
            });
        }
        self.travel(Journey {
            place: stride.place,
            last: None,
            tasks: vec![ReadTask::Step(stride.unread, WATCHED_CROSSINGS)],
            paths: vec![path],
            trail: Vec::new(),
            visits: FxHashMap::default(),
            openings: FxHashMap::default(),
            powers_opened: 0,
            is_restless: false,
        })
    }

    fn joined(&mut self, paths: impl Iterator<Item = Leg> + Clone) -> Result<Leg> {
        Ok(Leg {
            spelling: Spelling::product(self.grammar, paths.clone().map(|path| path.spelling))?,
            crossings: paths.clone().fold(0, |sum, path| path.crossings.saturating_add(sum)),
            edges: paths.fold(0, |edges, path| edges | path.edges),
        })
    }

    fn travel(&mut self, mut journey: Journey) -> Result<Stop> {
        let (mut unread, mut halved_from) = (Trace::EMPTY, None);
        while let Some(task) = journey.tasks.pop() {
            let effort = &mut self.reader.effort;
            match task {
                ReadTask::Read(word) | ReadTask::Step(word, _) if !unread.is_empty() => {
                    unread = self.arena.concat(unread, word);
                }
                ReadTask::Read(Trace::EMPTY) => {}
                // Halving costs the depth of the grammar, however few edges are left to cross. So
                // what that has wasted is spent on crossing the edges of later words one by one.
                ReadTask::Step(word, 0) if effort.spare_crossings > 0 => {
                    effort.spare_crossings -= 1;
                    unread = self.step(&mut journey, word, 0)?;
                }
                ReadTask::Read(node) | ReadTask::Step(node, 0) => {
                    halved_from.get_or_insert(effort.reads);
                    unread = self.read_node(&mut journey, node)?;
                }
                ReadTask::Step(word, more) => unread = self.step(&mut journey, word, more - 1)?,
                ReadTask::Remember { key, first_path, .. } => {
                    self.remember(&mut journey, key, first_path, unread)?;
                }
            }
        }
        let Leg { spelling, crossings, .. } = self.joined(journey.paths.iter().copied())?;
        let effort = &mut self.reader.effort;
        let halving = halved_from.map_or(0, |reads| effort.reads - reads);
        effort.spare_crossings += halving.saturating_sub(4 * u64::from(crossings));
        if halving >= LONG_HALVING
            && let Position::Within { dart, behind, ahead } = &mut journey.place
        {
            let label = self.label_of(*dart);
            *behind = product(self.arena, label, ahead.inverse())?;
        }
        Ok(Stop { place: journey.place, unread, spelling })
    }

    /// Notes where a node has led. What is `unread` of it has left the graph.
    fn remember(
        &mut self,
        journey: &mut Journey,
        key: ReadKey,
        first_path: usize,
        unread: Trace,
    ) -> Result<()> {
        let path = self.joined(journey.paths[first_path..].iter().copied())?;
        journey.paths.truncate(first_path);
        journey.paths.push(path);
        let (vertex, rest) = match journey.place {
            Position::At(vertex) => (vertex, unread),
            Position::Within { dart, behind, .. } => {
                (self.graph.source(dart), self.arena.concat(behind, unread))
            }
        };
        let arrival = Arrival { place: journey.place, last: journey.last, path };
        self.reader.remember(key, Advance { arrival, vertex, rest, is_whole: unread.is_empty() });
        // Grammars use their nodes both ways, and the way back then shares its spelling.
        if let Some((node, start)) = key.at_vertex().filter(|_| rest.is_empty()) {
            let first = self.graph.exit(start, self.arena.first_letter(node));
            let path = Leg { spelling: path.spelling.inverse(), ..path };
            let arrival =
                Arrival { place: Position::At(start), last: first.map(Dart::reversed), path };
            let back = Advance { arrival, vertex: start, rest, is_whole: true };
            self.reader.remember(ReadKey::new(node.inverse(), journey.place), back);
        }
        self.arena.charge(6)
    }

    /// Returns what is left of `node` if it leaves the graph, as do `step` and `take`.
    fn read_node(&mut self, journey: &mut Journey, node: Trace) -> Result<Trace> {
        let key = ReadKey::new(node, journey.place);
        if let Some(Advance { arrival, vertex, rest, is_whole }) = self.reader.recall(key) {
            self.reader.effort.count_read(self.arena)?;
            if is_whole {
                self.arrive(journey, node, arrival, false)?;
            } else {
                let place = Position::At(vertex);
                self.arrive(journey, node, Arrival { place, ..arrival }, false)?;
                journey.trail.push((rest.inverse(), Leg::default()));
                journey.tasks.push(ReadTask::Read(rest));
            }
            return Ok(Trace::EMPTY);
        }
        let stride = self.stride(node, journey.place, NODE_CROSSINGS)?;
        if stride.is_over {
            return self.take(journey, node, &stride);
        }
        if let Shape::Power(..) = self.arena.shape(node) {
            // The turns since the last look at this power may have been a closed path.
            journey.tasks.push(ReadTask::Read(node));
            let (place, last, path) = (journey.place, journey.last, Leg::default());
            let was_restless = std::mem::replace(&mut journey.is_restless, true);
            let has_wound =
                self.arrive(journey, Trace::EMPTY, Arrival { place, last, path }, true)?;
            journey.is_restless = was_restless;
            if has_wound {
                return Ok(Trace::EMPTY);
            }
            journey.tasks.pop();
        }
        let (first_path, began) = (journey.paths.len(), self.reader.effort.reads);
        journey.tasks.push(ReadTask::Remember { key, first_path, began });
        let [edge_bits, node_bits] =
            [first_label(&stride, journey.place), node].map(|t| self.arena.rough_length(t).bits());
        match self.arena.shape(node) {
            // Halves would be read from inside that edge, where the memo cannot serve a later round.
            Shape::Pair(..) if edge_bits > SHORT_LABEL_BITS && edge_bits + 1 >= node_bits => {
                return self.step(journey, node, 0);
            }
            Shape::Pair(left, right) => {
                let Self { arena, reader, graph, .. } = self;
                let pieces = reader.syllables.pieces(arena, &graph.product, [left, right])?;
                let pieces = pieces.into_iter().rev().filter(|piece| !piece.is_empty());
                journey.tasks.extend(pieces.map(ReadTask::Read));
            }
            Shape::Power(base, _) if meet_in_factor(self.arena, &self.graph.product, [base; 2]) => {
                let Self { arena, reader, graph, .. } = self;
                let rotated = reader.syllables.with_whole_turns(arena, &graph.product, node)?;
                journey.tasks.push(ReadTask::Read(rotated));
            }
            // Ever more turns, so that it takes no longer than halving would.
            Shape::Power(base, times) => {
                let times = self.arena.exponent(times).into_owned();
                let turns = BigUint::from(1u8) << journey.powers_opened.min(times.bits() - 2);
                journey.powers_opened += 1;
                for times in [times - &turns, turns] {
                    journey.tasks.push(ReadTask::Read(self.arena.power(base, &times)?));
                }
            }
            Shape::Run(letter, _) => match self.arena.rough_length(node).exact() {
                // A short run may go a long way through a large graph, as others have before it.
                Some(times) if times < self.graph.exits.len() as u32 => {
                    let front = times.next_power_of_two() / 2;
                    let halves = [times - front, front].map(|n| self.arena.run(letter, n.into()));
                    journey.tasks.extend(halves.map(ReadTask::Read));
                }
                // A long one that stays in the graph goes round a closed path, which is soon noticed.
                _ => journey.tasks.push(ReadTask::Step(node, usize::MAX)),
            },
        }
        if let Position::Within { dart, .. } = journey.place {
            let openings = journey.openings.entry((node, dart)).or_default();
            *openings = openings.saturating_add(1);
            journey.is_restless |= *openings >= RESTLESS_OPENINGS;
        }
        Ok(Trace::EMPTY)
    }

    /// Crosses one edge.
    fn step(&mut self, journey: &mut Journey, word: Trace, more: usize) -> Result<Trace> {
        let stride = self.stride(word, journey.place, 1)?;
        if stride.is_over {
            return self.take(journey, word, &stride);
        }
        let label = first_label(&stride, journey.place);
        journey.tasks.push(ReadTask::Step(stride.unread, more));
        let is_watched = matches!(self.arena.shape(word), Shape::Run(..))
            || self.arena.rough_length(word).bits() > WATCHED_BITS
            || self.reader.effort.is_periodic(self.arena);
        let arrival = self.arrival(&stride)?;
        self.arrive(journey, label, arrival, is_watched)?;
        Ok(Trace::EMPTY)
    }

    fn arrival(&mut self, stride: &Stride) -> Result<Arrival> {
        let last = stride.crossed.last().map(|&(dart, _)| dart);
        Ok(Arrival { place: stride.place, last, path: self.path_of(stride)? })
    }

    /// Goes along a stride that is over.
    fn take(&mut self, journey: &mut Journey, word: Trace, stride: &Stride) -> Result<Trace> {
        let arrival = self.arrival(stride)?;
        if stride.unread.is_empty() {
            self.arrive(journey, word, arrival, false)?;
        } else {
            (journey.place, journey.last) = (stride.place, arrival.last.or(journey.last));
            journey.paths.push(arrival.path);
        }
        Ok(stride.unread)
    }

    /// Goes along a stretch with this `label`. If the step `is_watched` or the journey is restless,
    /// the way since the last visit to the same dart may be tried as a closed path. That is done
    /// when the visits have doubled, so failures cost little. Returns whether turns were taken off.
    fn arrive(
        &mut self,
        journey: &mut Journey,
        label: Trace,
        Arrival { place, last, path }: Arrival,
        is_watched: bool,
    ) -> Result<bool> {
        let stays_in_dart = last.is_none() && matches!(journey.place, Position::Within { .. });
        (journey.place, journey.last) = (place, last.or(journey.last));
        journey.paths.push(path);
        journey.trail.push((label, path));
        self.arena.charge(1)?;
        let (spot, behind, vertex) = match (place, last) {
            (Position::At(vertex), Some(dart))
                if is_watched && self.graph.target(dart) == vertex =>
            {
                ((dart, false), Trace::EMPTY, vertex)
            }
            (Position::Within { dart, behind, .. }, _) if journey.is_restless && !stays_in_dart => {
                ((dart, true), behind, self.graph.source(dart))
            }
            _ => return Ok(false),
        };
        let visits = journey.visits.entry(spot).or_default();
        visits.count += 1;
        let mark = visits.count.is_power_of_two().then_some((journey.trail.len(), behind));
        let Some((since, behind_then)) = std::mem::replace(&mut visits.mark, mark) else {
            return Ok(false);
        };
        // A look at a power has no label. The nodes that are open above it hold most of its turns.
        let wound_at = if is_watched && !label.is_empty() { u64::MAX } else { visits.wound_at };
        let way = self.label_of_trail(&journey.trail[since..])?;
        let label = product_of(self.arena, &[behind_then, way, behind.inverse()])?;
        if label.is_empty() {
            // It has not come round yet, so the next visit is tried.
            journey.visits.entry(spot).or_default().mark = Some((journey.trail.len(), behind));
            return Ok(false);
        }
        if let Some(turns) = self.wind(&mut journey.tasks, label, behind, wound_at)? {
            let turn = self.joined(journey.trail[since..].iter().map(|stretch| stretch.1))?;
            let spelling = turn.spelling.power(self.grammar, turns.count.into())?;
            let path = Leg { spelling, crossings: u32::MAX, ..turn };
            journey.trail.extend([(behind.inverse(), Leg::default()), (turns.whole, path)]);
            journey.paths.push(path);
            journey.place = Position::At(vertex);
            journey.is_restless &= is_watched;
            let wound_at = self.reader.effort.reads;
            journey.visits.insert(spot, Visits { wound_at, ..Visits::default() });
            return Ok(true);
        }
        Ok(false)
    }

    fn label_of_trail(&mut self, trail: &[(Trace, Leg)]) -> Result<Trace> {
        if let [only] = trail {
            return Ok(only.0);
        }
        let (left, right) = trail.split_at(trail.len() / 2);
        let (left, right) = (self.label_of_trail(left)?, self.label_of_trail(right)?);
        product(self.arena, left, right)
    }

    /// Takes the turns round `label` off the front of `behind` and the tasks, if there are several.
    ///
    /// A node that ends among those turns is not remembered. Those that began before `wound_at`
    /// hold other turns too, and so are worth remembering: the turns stop at their end.
    fn wind(
        &mut self,
        tasks: &mut Vec<ReadTask>,
        label: Trace,
        behind: Trace,
        wound_at: u64,
    ) -> Result<Option<Turns>> {
        // At a hub the turns begin and end in one factor, and the word repeats a rotation of them.
        let Self { arena, reader, graph, .. } = self;
        let (mut lead, mut period) = (Trace::EMPTY, label);
        if meet_in_factor(arena, &graph.product, [label; 2]) {
            if only_factor(arena, &graph.product, label).is_some() {
                return Ok(None);
            }
            (lead, period) = reader.syllables.split_first(arena, &graph.product, label)?;
            period = product(arena, period, lead)?;
        }
        let mut circling = Circling::round(arena, &mut reader.effort, [lead, period]);
        let (mut rest, mut kept) = (circling.follow(behind)?, tasks.len());
        for (place, task) in tasks.iter().enumerate().rev() {
            match *task {
                _ if !rest.is_empty() => break,
                ReadTask::Read(word) | ReadTask::Step(word, _) => {
                    (rest, kept) = (circling.follow(word)?, place);
                }
                ReadTask::Remember { began, .. } if began <= wound_at => break,
                ReadTask::Remember { .. } => {}
            }
        }
        let mut turns = circling.turns()?;
        if turns.count.bits() < 2 {
            return Ok(None);
        }
        tasks.truncate(kept);
        if graph.product.is_free() {
            tasks.extend([rest, turns.partial].map(ReadTask::Read));
        } else {
            // The comparisons may have stopped inside a syllable.
            let unread = arena.concat(turns.partial, rest);
            tasks.push(ReadTask::Read(product(arena, lead, unread)?));
            turns.whole = product_of(arena, &[lead, turns.whole, lead.inverse()])?;
        }
        Ok(Some(turns))
    }
}
