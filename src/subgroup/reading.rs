//! Reading a compressed word along a folded graph, as far as the graph goes.
//!
//! Each edge entered costs one infimum. A word may cross more edges than could ever be counted,
//! and two things keep up with it. A node that crosses several edges is read by halves, and where
//! it leads from each place is remembered. A word that keeps going round a closed path has all its
//! laps taken off at once.

use super::graph::{Dart, Position, Vertex};
use super::long_reading::{LongReading, ReadTask};
use super::reader::{Advance, Arrival, ReadKey, SpelledPath};
use super::short_reading::{GraphReading, PLAIN_CROSSINGS, ShortReading};
use super::syllables::meet_in_factor;
use super::winding::LapCheck;
use crate::Result;
use crate::slp::spelled::{Spelled, inverse};
use crate::trace::{Arena, Shape, Trace};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// After [`PLAIN_CROSSINGS`], the edges that a word crosses one by one, watching for a closed path,
/// before it is halved.
const WATCHED_CROSSINGS: usize = 8;

/// Words whose lengths have more bits are watched, since a few laps at the front of one may lie at
/// the bottom of a deep grammar. On shorter ones the memo is quick.
const WATCHED_BITS: u64 = 20;

/// A node that goes on after crossing this many edges is read by halves. One syllable never does.
const NODE_CROSSINGS: usize = 2;

/// Where a word stopped, what was left of it, and the spelling of the edges that it crossed.
pub(super) struct Stop {
    pub(super) place: Position,
    pub(super) unread: Trace,
    pub(super) spelling: Spelled,
}

/// What a short reading from `place` has read to the end of its first edge.
fn first_label(short: &ShortReading, place: Position) -> Trace {
    match place {
        Position::At(_) => short.crossed[0].1,
        Position::Within { ahead, .. } => ahead,
    }
}

impl<L: Fn(&Arena, usize) -> Trace> GraphReading<'_, L> {
    /// Reads the reduced `word` from `start`.
    pub(super) fn read(mut self, word: Trace, start: Vertex) -> Result<Stop> {
        if let Some(spelling) = self.read_in_rose(word, start)? {
            return Ok(Stop { place: Position::At(start), unread: Trace::EMPTY, spelling });
        }
        let short = self.follow(word, Position::At(start), PLAIN_CROSSINGS)?;
        let path = self.path_of(&short)?;
        if short.is_over {
            return Ok(Stop { place: short.place, unread: short.unread, spelling: path.spelling });
        }
        self.travel(LongReading {
            place: short.place,
            last: None,
            tasks: vec![ReadTask::Step(short.unread, WATCHED_CROSSINGS)],
            paths: vec![path],
            trail: Vec::new(),
            visits: FxHashMap::default(),
            powers_opened: FxHashMap::default(),
        })
    }

    fn travel(&mut self, mut reading: LongReading) -> Result<Stop> {
        let (mut unread, mut halved_from) = (Trace::EMPTY, None);
        while let Some(task) = reading.tasks.pop() {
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
                    unread = self.step(&mut reading, word, 0)?;
                }
                ReadTask::Read(node) | ReadTask::Step(node, 0) => {
                    halved_from.get_or_insert(effort.reads);
                    unread = self.read_node(&mut reading, node)?;
                }
                ReadTask::Step(word, more) => unread = self.step(&mut reading, word, more - 1)?,
                ReadTask::Remember { key, first_path, .. } => {
                    self.remember(&mut reading, key, first_path, unread)?;
                }
            }
        }
        let SpelledPath { spelling, crossings, .. } = self.joined(reading.paths.iter().copied())?;
        let effort = &mut self.reader.effort;
        let halving = halved_from.map_or(0, |reads| effort.reads - reads);
        effort.spare_crossings += halving.saturating_sub(4 * u64::from(crossings));
        Ok(Stop { place: reading.place, unread, spelling })
    }

    /// Notes where a node has led. What is `unread` of it has left the graph.
    fn remember(
        &mut self,
        reading: &mut LongReading,
        key: ReadKey,
        first_path: usize,
        unread: Trace,
    ) -> Result<()> {
        let path = self.joined(reading.paths[first_path..].iter().copied())?;
        reading.paths.truncate(first_path);
        reading.paths.push(path);
        let (vertex, rest) = match reading.place {
            Position::At(vertex) => (vertex, unread),
            Position::Within { dart, behind, .. } => {
                (self.graph.source(dart), self.arena.concat(behind, unread))
            }
        };
        let arrival = Arrival { place: reading.place, last: reading.last, path };
        self.reader.remember(key, Advance { arrival, vertex, rest, is_whole: unread.is_empty() });
        // Grammars use their nodes both ways, and the way back then shares its spelling.
        if let Some((node, start)) = key.at_vertex().filter(|_| rest.is_empty()) {
            let first = self.graph.exit(start, self.arena.first_letter(node));
            let path = SpelledPath { spelling: inverse(path.spelling), ..path };
            let arrival =
                Arrival { place: Position::At(start), last: first.map(Dart::inverse), path };
            let back = Advance { arrival, vertex: start, rest, is_whole: true };
            self.reader.remember(ReadKey::new(node.inverse(), reading.place), back);
        }
        self.arena.charge(6)
    }

    /// Returns what is left of `node` if it leaves the graph, as do `step` and `take`.
    fn read_node(&mut self, reading: &mut LongReading, node: Trace) -> Result<Trace> {
        let key = ReadKey::new(node, reading.place);
        if let Some(Advance { arrival, vertex, rest, is_whole }) = self.reader.recall(key) {
            self.reader.effort.count_read(self.arena)?;
            if is_whole {
                self.arrive(reading, node, arrival, false)?;
            } else {
                let place = Position::At(vertex);
                self.arrive(reading, node, Arrival { place, ..arrival }, false)?;
                reading.trail.push((rest.inverse(), SpelledPath::default()));
                reading.tasks.push(ReadTask::Read(rest));
            }
            return Ok(Trace::EMPTY);
        }
        let short = self.follow(node, reading.place, NODE_CROSSINGS)?;
        if short.is_over {
            return self.take(reading, node, &short);
        }
        if let Shape::Power(base, _) = self.arena.shape(node) {
            // The copies since the last look at this power may have been a closed path.
            reading.tasks.push(ReadTask::Read(node));
            if self.visit(reading, LapCheck::BeforePower(base))? {
                return Ok(Trace::EMPTY);
            }
            reading.tasks.pop();
        }
        let (first_path, began) = (reading.paths.len(), self.reader.effort.reads);
        reading.tasks.push(ReadTask::Remember { key, first_path, began });
        let [edge_bits, node_bits] =
            [first_label(&short, reading.place), node].map(|t| self.arena.rough_length(t).bits());
        match self.arena.shape(node) {
            // Halves would be read from inside that edge, where the memo cannot serve a later round.
            Shape::Pair(..) if edge_bits + 1 >= node_bits => {
                return self.step(reading, node, 0);
            }
            Shape::Pair(left, right) => {
                let Self { arena, reader, graph, .. } = self;
                let pieces = reader.syllables.pieces(arena, &graph.product, [left, right])?;
                let pieces = pieces.into_iter().rev().filter(|piece| !piece.is_empty());
                reading.tasks.extend(pieces.map(ReadTask::Read));
            }
            Shape::Power(base, _) if meet_in_factor(self.arena, &self.graph.product, [base; 2]) => {
                let Self { arena, reader, graph, .. } = self;
                let rotated = reader.syllables.with_whole_copies(arena, &graph.product, node)?;
                reading.tasks.push(ReadTask::Read(rotated));
            }
            // Ever more copies, so that it takes no longer than halving would.
            Shape::Power(base, times) => {
                let times = self.arena.exponent(times).into_owned();
                let opened = reading.powers_opened.entry(base).or_default();
                let copies = BigUint::from(1u8) << (*opened).min(times.bits() - 2);
                *opened += 1;
                for times in [times - &copies, copies] {
                    reading.tasks.push(ReadTask::Read(self.arena.power(base, &times)?));
                }
            }
            Shape::Run(letter, _) => match self.arena.rough_length(node).exact() {
                // A short run may go a long way through a large graph, as others have before it.
                Some(times) if times < self.graph.exits.len() as u32 => {
                    let front = times.next_power_of_two() / 2;
                    let halves = [times - front, front].map(|n| self.arena.run(letter, n.into()));
                    reading.tasks.extend(halves.map(ReadTask::Read));
                }
                // A long one that stays in the graph goes round a closed path, which is soon noticed.
                _ => reading.tasks.push(ReadTask::Step(node, usize::MAX)),
            },
        }
        Ok(Trace::EMPTY)
    }

    /// Crosses one edge.
    fn step(&mut self, reading: &mut LongReading, word: Trace, more: usize) -> Result<Trace> {
        let short = self.follow(word, reading.place, 1)?;
        if short.is_over {
            return self.take(reading, word, &short);
        }
        let label = first_label(&short, reading.place);
        reading.tasks.push(ReadTask::Step(short.unread, more));
        let is_watched = matches!(self.arena.shape(word), Shape::Run(..))
            || self.arena.rough_length(word).bits() > WATCHED_BITS;
        let arrival = self.arrival(&short)?;
        self.arrive(reading, label, arrival, is_watched)?;
        Ok(Trace::EMPTY)
    }

    fn arrival(&mut self, short: &ShortReading) -> Result<Arrival> {
        let last = short.crossed.last().map(|&(dart, _)| dart);
        Ok(Arrival { place: short.place, last, path: self.path_of(short)? })
    }

    /// Goes along a short reading that is over.
    fn take(
        &mut self,
        reading: &mut LongReading,
        word: Trace,
        short: &ShortReading,
    ) -> Result<Trace> {
        let arrival = self.arrival(short)?;
        if short.unread.is_empty() {
            self.arrive(reading, word, arrival, false)?;
        } else {
            (reading.place, reading.last) = (short.place, arrival.last.or(reading.last));
            reading.paths.push(arrival.path);
        }
        Ok(short.unread)
    }

    /// Goes along a stretch with this `label`. It ends in a visit if the step `is_watched`, or if it
    /// stops inside another edge.
    fn arrive(
        &mut self,
        reading: &mut LongReading,
        label: Trace,
        Arrival { place, last, path }: Arrival,
        is_watched: bool,
    ) -> Result<()> {
        let stays_in_dart = last.is_none() && matches!(reading.place, Position::Within { .. });
        (reading.place, reading.last) = (place, last.or(reading.last));
        reading.paths.push(path);
        reading.trail.push((label, path));
        self.arena.charge(1)?;
        let check = match place {
            Position::At(_) if is_watched && last.is_some() => LapCheck::AfterEdge,
            Position::Within { .. } if !stays_in_dart => LapCheck::InsideEdge,
            _ => return Ok(()),
        };
        self.visit(reading, check).map(drop)
    }
}
