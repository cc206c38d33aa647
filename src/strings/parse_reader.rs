//! Reading a parse from one end.

use super::blocks::Strings;
use super::text::{ParsedRun, Run, Text};
use crate::number::exponents::Exponent;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forwards,
    Backwards,
}

/// What is left to read of a string, with the nearest run on top.
pub(super) struct ParseReader {
    pub(super) stack: Vec<ParsedRun>,
    direction: Direction,
    /// How many entries at the bottom have been left alone since this was last set.
    pub(super) untouched: usize,
}

impl ParseReader {
    pub(super) fn new(text: Text, direction: Direction) -> Self {
        Self::on_stack(Vec::new(), text, direction)
    }

    /// Reuses the room of an earlier reading.
    pub(super) fn on_stack(mut stack: Vec<ParsedRun>, text: Text, direction: Direction) -> Self {
        stack.clear();
        if text != Text::EMPTY {
            stack.push(ParsedRun { run: Run { text, times: Exponent::ONE }, round: u32::MAX });
        }
        Self { stack, direction, untouched: 0 }
    }

    pub(super) fn top(&self) -> Option<Run> {
        self.stack.last().map(|entry| entry.run)
    }

    /// Passes over `times` copies of the top run's string, at most all of them.
    #[inline]
    pub(super) fn skip(&mut self, strings: &mut Strings, times: Exponent) {
        let place = self.stack.len() - 1;
        self.untouched = self.untouched.min(place);
        let run = &mut self.stack[place].run;
        if run.times == times {
            self.stack.pop();
        } else {
            run.times = strings.exponents.difference(run.times, times);
        }
    }

    /// Replaces the nearest copy of the top run's string, a block, by its runs.
    #[inline]
    pub(super) fn open(&mut self, strings: &mut Strings) {
        let text = self.top().expect("there is a block to open").text;
        self.skip(strings, Exponent::ONE);
        let round = strings.level(text) - 1;
        let entries = strings.children(text).iter().map(|&run| ParsedRun { run, round });
        match self.direction {
            Direction::Forwards => self.stack.extend(entries.rev()),
            Direction::Backwards => self.stack.extend(entries),
        }
    }

    /// Gives the nearest copy of the top run's string an entry of its own.
    pub(super) fn isolate(&mut self, strings: &mut Strings) {
        let mut entry = *self.stack.last().expect("there is a run to isolate from");
        self.skip(strings, Exponent::ONE);
        entry.run.times = Exponent::ONE;
        self.stack.push(entry);
    }

    /// The string that [`ParseReader::open`] would bring to the top, if the top is a block.
    pub(super) fn nearest_child(&self, strings: &Strings) -> Option<Text> {
        let children = strings.children(self.top()?.text);
        let nearest =
            if self.direction == Direction::Forwards { children.first() } else { children.last() };
        nearest.map(|run| run.text)
    }

    /// Moves the rest of the nearest block of this round to `taken`, nearest first.
    ///
    /// Rounds must be taken in order from 0. Afterwards what is left starts at a cut of that round.
    pub(super) fn take_block(&mut self, strings: &mut Strings, round: u32, taken: &mut Vec<Run>) {
        while self.top().is_some_and(|run| strings.level(run.text) > round) {
            self.open(strings);
        }
        if let Some(&ParsedRun { run, round: joins }) = self.stack.last()
            && joins > round
        {
            // It stays alone in this round.
            self.skip(strings, Exponent::ONE);
            taken.push(Run { times: Exponent::ONE, ..run });
            return;
        }
        while let Some(entry) = self.stack.pop_if(|entry| entry.round == round) {
            taken.push(entry.run);
        }
        self.untouched = self.untouched.min(self.stack.len());
    }
}
