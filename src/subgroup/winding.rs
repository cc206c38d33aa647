//! Noticing that a reading goes round a closed path, and taking all its laps off at once.

use super::cycles::{Circling, Laps};
use super::graph::Position;
use super::long_reading::{LongReading, ReadTask, Visits};
use super::reader::SpelledPath;
use super::short_reading::GraphReading;
use super::syllables::{meet_in_factor, only_factor};
use crate::Result;
use crate::element::reduce::{product, product_of};
use crate::trace::{Arena, Shape, Trace};

/// Where a reading asks whether it is going round a closed path.
#[derive(Clone, Copy)]
pub(super) enum LapCheck {
    /// It has crossed an edge.
    AfterEdge,
    /// It has stopped inside another edge.
    InsideEdge,
    /// A power of this base comes next.
    BeforePower(Trace),
}

impl<L: Fn(&Arena, usize) -> Trace> GraphReading<'_, L> {
    /// The way since the last visit to the same dart may be tried as a closed path. That is done
    /// when the visits have doubled, so failures cost little. Returns whether laps were taken off.
    pub(super) fn visit(&mut self, reading: &mut LongReading, check: LapCheck) -> Result<bool> {
        let base = if let LapCheck::BeforePower(base) = check { base } else { Trace::EMPTY };
        let (spot, behind, vertex) = match (reading.place, reading.last) {
            (Position::At(vertex), Some(dart)) if self.graph.target(dart) == vertex => {
                ((dart, false, base), Trace::EMPTY, vertex)
            }
            (Position::At(_), _) => return Ok(false),
            (Position::Within { dart, behind, .. }, _) => {
                ((dart, true, base), behind, self.graph.source(dart))
            }
        };
        let visits = reading.visits.entry(spot).or_default();
        visits.count += 1;
        let mark = visits.count.is_power_of_two().then_some((reading.trail.len(), behind));
        let Some((since, behind_then)) = std::mem::replace(&mut visits.mark, mark) else {
            return Ok(false);
        };
        let wound_at = visits.wound_at;
        let way = self.label_of_trail(&reading.trail[since..])?;
        let label = product_of(self.arena, &[behind_then, way, behind.inverse()])?;
        if label.is_empty() {
            // It has not come round yet, so the next visit is tried.
            reading.visits.entry(spot).or_default().mark = Some((reading.trail.len(), behind));
            return Ok(false);
        }
        if let Some(laps) = self.wind(&mut reading.tasks, [label, behind], check, wound_at)? {
            let lap = self.joined(reading.trail[since..].iter().map(|stretch| stretch.1))?;
            let spelling =
                lap.spelling.map(|lap| self.grammar.power(lap, laps.count)).transpose()?;
            let path = SpelledPath { spelling, crossings: u32::MAX, ..lap };
            reading.trail.extend([(behind.inverse(), SpelledPath::default()), (laps.whole, path)]);
            reading.paths.push(path);
            reading.place = Position::At(vertex);
            let wound_at = self.reader.effort.reads;
            reading.visits.insert(spot, Visits { wound_at, ..Visits::default() });
            return Ok(true);
        }
        Ok(false)
    }

    fn label_of_trail(&mut self, trail: &[(Trace, SpelledPath)]) -> Result<Trace> {
        if trail.len() < 2 {
            return Ok(trail.first().map_or(Trace::EMPTY, |only| only.0));
        }
        let (left, right) = trail.split_at(trail.len() / 2);
        let (left, right) = (self.label_of_trail(left)?, self.label_of_trail(right)?);
        product(self.arena, left, right)
    }

    /// Takes the laps round `label` off the front of `behind` and the tasks, if there are several.
    ///
    /// A node that ends among those laps is not remembered. Those that began before `wound_at`
    /// hold other laps too, and so are worth remembering: the laps stop at their end. The laps of
    /// a power stop with it, or they would open each copy in an outer power before that is visited.
    fn wind(
        &mut self,
        tasks: &mut Vec<ReadTask>,
        [label, behind]: [Trace; 2],
        check: LapCheck,
        wound_at: u64,
    ) -> Result<Option<Laps>> {
        // At a hub the laps begin and end in one factor, and the word repeats a rotation of them.
        let Self { arena, reader, graph, .. } = self;
        let (mut lead, mut period) = (Trace::EMPTY, label);
        if meet_in_factor(arena, &graph.product, [label; 2]) {
            if only_factor(arena, &graph.product, label).is_some() {
                return Ok(None);
            }
            (lead, period) = reader.syllables.split_first(arena, &graph.product, label)?;
            period = product(arena, period, lead)?;
        }
        let is_beyond = |task: &ReadTask| match (task, check) {
            (ReadTask::Remember { began, .. }, _) => {
                matches!(check, LapCheck::AfterEdge) || *began <= wound_at
            }
            (&ReadTask::Read(word) | &ReadTask::Step(word, _), LapCheck::BeforePower(base)) => {
                word.is_empty() || !matches!(arena.shape(word), Shape::Power(own, _) if own == base)
            }
            _ => false,
        };
        let beyond = tasks.iter().rposition(is_beyond).map_or(0, |place| place + 1);
        let mut circling = Circling::round(arena, &mut reader.effort, [lead, period]);
        let (mut rest, mut kept) = (circling.follow(behind)?, tasks.len());
        for place in (beyond..tasks.len()).rev() {
            if rest.is_empty()
                && let ReadTask::Read(word) | ReadTask::Step(word, _) = tasks[place]
            {
                (rest, kept) = (circling.follow(word)?, place);
            }
        }
        let mut laps = circling.laps()?;
        if laps.count.bits() < 2 {
            return Ok(None);
        }
        tasks.truncate(kept);
        if graph.product.is_free() {
            tasks.extend([rest, laps.partial].map(ReadTask::Read));
        } else {
            // The comparisons may have stopped inside a syllable.
            let unread = arena.concat(laps.partial, rest);
            tasks.push(ReadTask::Read(product(arena, lead, unread)?));
            laps.whole = product_of(arena, &[lead, laps.whole, lead.inverse()])?;
        }
        Ok(Some(laps))
    }
}
