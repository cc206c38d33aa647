//! The occurrences of a string across a given point of another.

use super::blocks::Strings;
use super::parse_reader::{Direction, ParseReader};
use super::text::{Run, Text};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{CheckedSub, One, Zero};

/// A string that is not empty, prepared for searching.
///
/// Away from its ends a pattern is parsed alike wherever it stands. The *anchor* is the longest
/// run on the edge of that safe part: every occurrence shows it in the text's parse.
pub(crate) struct Pattern {
    pub(crate) text: Text,
    length: BigUint,
    anchor: Span,
    /// How far the anchor's period goes on in the pattern.
    periodic: [BigUint; 2],
}

/// The letters `start..end`, which are copies of `unit`.
struct Span {
    unit: Text,
    start: BigUint,
    end: BigUint,
}

/// The positions `first + k step` for k below `count`, which is positive.
pub(crate) struct Positions {
    pub(crate) first: BigUint,
    pub(crate) step: BigUint,
    pub(crate) count: BigUint,
}

impl Strings {
    /// Peels the outermost block off each end, round by round. One of the runs that come off is at
    /// least the pattern's length over their number, so few places in a text can hold it.
    pub(crate) fn pattern(&mut self, text: Text) -> Pattern {
        let length = self.length(text).clone();
        let (mut front, mut back) = (
            ParseReader::new(text, Direction::Forwards),
            ParseReader::new(text, Direction::Backwards),
        );
        let (mut low, mut high) = (BigUint::ZERO, length.clone());
        let mut anchor = Span { unit: text, start: BigUint::ZERO, end: BigUint::ZERO };
        let mut round = 0;
        while low < high {
            let (safe_start, safe_end) = (low.clone(), high.clone());
            let (mut from_front, mut from_back) = (Vec::new(), Vec::new());
            front.take_block(self, round, &mut from_front);
            back.take_block(self, round, &mut from_back);
            let mut offer = |unit, start: &BigUint, end: &BigUint| {
                let (start, end) = (start.max(&safe_start), end.min(&safe_end));
                if end + &anchor.start > start + &anchor.end {
                    anchor = Span { unit, start: start.clone(), end: end.clone() };
                }
            };
            for run in from_front {
                let end = &low + self.run_length(run);
                offer(run.text, &low, &end);
                low = end;
            }
            for run in from_back {
                let start = &high - self.run_length(run);
                offer(run.text, &start, &high);
                high = start;
            }
            round += 1;
        }
        let periodic = self.periodic_stretch(text, &anchor);
        Pattern { text, length, anchor, periodic }
    }

    fn run_length(&self, run: Run) -> BigUint {
        &self.lengths[&run.text] * &*self.exponents.value(run.times)
    }

    /// The start and end of the longest stretch around `span` that has its unit's length as a period.
    fn periodic_stretch(&mut self, text: Text, span: &Span) -> [BigUint; 2] {
        let period = self.length(span.unit).clone();
        let before = self.agreement(
            (text, &span.start),
            (text, &(&span.start + &period)),
            Direction::Backwards,
        );
        let after =
            self.agreement((text, &span.end), (text, &(&span.end - &period)), Direction::Forwards);
        [&span.start - before, &span.end + after]
    }

    /// The positions at which the pattern has letters on both sides of the point `cut` of `text`.
    /// Occurrences through one point are evenly spaced.
    pub(crate) fn crossings(
        &mut self,
        pattern: &Pattern,
        text: Text,
        cut: &BigUint,
    ) -> Option<Positions> {
        let lowest = (cut + 1u8).checked_sub(&pattern.length).unwrap_or_default();
        let highest =
            cut.checked_sub(&BigUint::one())?.min(self.length(text).checked_sub(&pattern.length)?);
        let (mut ends, mut count) = (Vec::new(), BigUint::ZERO);
        for span in self.anchor_runs(pattern, text, &lowest, &highest) {
            if let Some(found) = self.positions_on(pattern, text, &span, &lowest, &highest) {
                ends.push(&found.first + &found.step * (&found.count - 1u8));
                ends.push(found.first);
                count += found.count;
            }
        }
        let (first, last) = (ends.iter().min()?, ends.iter().max()?);
        let step = if count.is_one() { BigUint::ZERO } else { (last - first) / (&count - 1u8) };
        Some(Positions { first: first.clone(), step, count })
    }

    /// The runs of the text's parse that could hold the anchor of an occurrence in `lowest..=highest`.
    fn anchor_runs(
        &mut self,
        pattern: &Pattern,
        text: Text,
        lowest: &BigUint,
        highest: &BigUint,
    ) -> Vec<Span> {
        let anchor = &pattern.anchor;
        let (needed, anchor_level) = (&anchor.end - &anchor.start, self.level(anchor.unit));
        // A stretch that holds such an anchor starts by the first of these and ends by the second or later.
        let (latest_start, earliest_end) = (highest + &anchor.start, lowest + &anchor.end);
        let whole = Span { unit: text, start: BigUint::ZERO, end: self.length(text).clone() };
        let (mut pending, mut found) = (vec![whole], Vec::new());
        while let Some(span) = pending.pop() {
            let unit_length = &self.lengths[&span.unit];
            if span.start > latest_start
                || span.end < earliest_end
                || span.end < &span.start + &needed
            {
                continue;
            }
            if span.unit == anchor.unit {
                found.push(span);
            } else if self.level(span.unit) > anchor_level && *unit_length >= needed {
                let too_early = earliest_end.checked_sub(&(&span.start + 1u8)).unwrap_or_default()
                    / unit_length;
                let mut start = &span.start + too_early * unit_length;
                while start < span.end && start <= latest_start {
                    for &run in self.children(span.unit) {
                        let end = &start + self.run_length(run);
                        pending.push(Span {
                            unit: run.text,
                            start: std::mem::replace(&mut start, end.clone()),
                            end,
                        });
                    }
                }
            }
        }
        found
    }

    /// The occurrences in `lowest..=highest` whose anchor lies on whole units of `span`.
    fn positions_on(
        &mut self,
        pattern: &Pattern,
        text: Text,
        span: &Span,
        lowest: &BigUint,
        highest: &BigUint,
    ) -> Option<Positions> {
        let Pattern { anchor, periodic: [from, to], length, .. } = pattern;
        let period = self.length(anchor.unit).clone();
        let mut low = span.start.checked_sub(&anchor.start).unwrap_or_default().max(lowest.clone());
        let mut high = span.end.checked_sub(&anchor.end)?.min(highest.clone());
        let wholly_periodic = from.is_zero() && to == length;
        let several = &low + &period <= high;
        if several {
            // The period breaks in the text where it does in the pattern, and nowhere else under it.
            let [start, end] = self.periodic_stretch(text, span);
            let (flush_left, flush_right) = (start.checked_sub(from), end.checked_sub(to)?);
            if !from.is_zero() {
                high = high.min(flush_left.clone()?);
            }
            if to != length {
                low = low.max(flush_right.clone());
            }
            (low, high) = (low.max(flush_left.unwrap_or_default()), high.min(flush_right));
        }
        let first = &span.start + (&low + &anchor.start - &span.start).next_multiple_of(&period)
            - &anchor.start;
        let count = high.checked_sub(&first)? / &period + 1u8;
        (several && wholly_periodic || self.occurs_at(pattern.text, text, &first))
            .then_some(Positions { first, step: period, count })
    }
}
