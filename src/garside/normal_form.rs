//! Garside's left normal form, with products at both ends. Each changes only the factors near its end,
//! unless the braid is special.

use super::simple::Simple;
use std::collections::VecDeque;

/// Δ or 1, and then simple factors, none of which can take a crossing from the next. Even powers of Δ
/// are central, and are dropped.
#[derive(Clone)]
pub(super) struct NormalForm {
    pub(super) strands: usize,
    pub(super) has_delta: bool,
    /// Whether the factors are held as their conjugates by Δ, so that one can pass them all at once.
    is_flipped: bool,
    factors: VecDeque<Simple>,
    /// The pairs of factors that it has looked at.
    pub(super) work: u64,
}

impl NormalForm {
    pub(super) fn one(strands: usize) -> Self {
        Self { strands, has_delta: false, is_flipped: false, factors: VecDeque::new(), work: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.factors.len()
    }

    pub(super) fn factors(&self) -> impl DoubleEndedIterator<Item = Simple> {
        self.factors.iter().map(|factor| factor.flipped_if(self.is_flipped))
    }

    /// Multiplies by Δ on the right.
    fn push_delta(&mut self) {
        (self.has_delta, self.is_flipped) = (!self.has_delta, !self.is_flipped);
    }

    pub(super) fn push_back(&mut self, factor: Simple) {
        let (mut right, mut place) = (factor.flipped_if(self.is_flipped), self.len());
        self.factors.push_back(right);
        while place > 0 && right.lengths()[1] > 0 {
            self.work += 1;
            if !self.factors[place - 1].draw_from(&mut right, |_| ()) {
                break;
            }
            self.factors[place] = right;
            place -= 1;
            right = self.factors[place];
        }
        if right.lengths()[1] == 0 {
            self.factors.remove(place);
            self.factors.range_mut(place..).for_each(|later| *later = later.flipped_if(true));
            self.push_delta();
        }
        while self.factors.back().is_some_and(|last| last.lengths()[0] == 0) {
            self.factors.pop_back();
        }
    }

    /// The inverse of a simple braid is its complement and then that of Δ.
    pub(super) fn push_back_inverse(&mut self, factor: Simple) {
        self.push_back(factor.complement());
        self.push_delta();
    }

    fn push_front(&mut self, factor: Simple) {
        let (mut left, mut place) = (factor.flipped_if(self.is_flipped != self.has_delta), 0);
        while left.lengths()[0] > 0 && place < self.len() {
            self.work += 1;
            if !left.draw_from(&mut self.factors[place], |_| ()) {
                break;
            }
            std::mem::swap(&mut left, &mut self.factors[place]);
            place += 1;
        }
        if left.lengths()[0] > 0 {
            self.factors.insert(place, left);
        }
        if self.factors.front().is_some_and(|first| first.lengths()[1] == 0) {
            self.factors.pop_front();
            self.has_delta = !self.has_delta;
        }
    }

    /// Becomes s^-1 x s.
    pub(super) fn conjugate(&mut self, by: Simple) {
        self.has_delta = !self.has_delta;
        self.push_front(by.complement());
        self.push_back(by);
    }

    /// Gebhardt and González-Meneses' cyclic sliding: the last factor takes what it can from the first.
    /// Returns the conjugator, or `None` if the braid is *rigid*, so that nothing moves.
    pub(super) fn slide(&mut self) -> Option<Simple> {
        let mut first = self.factors().next()?.flipped_if(self.has_delta);
        let moved = self.factors().next_back()?.drawn_from(&mut first);
        if moved.lengths()[0] == 0 {
            return None;
        }
        self.factors.pop_front();
        self.push_front(first);
        self.push_back(moved);
        Some(moved)
    }

    pub(super) fn equals(&self, other: &Self) -> bool {
        (self.has_delta, self.len()) == (other.has_delta, other.len())
            && self.factors().eq(other.factors())
    }

    /// A spelling, up to a power of the full twist. A long factor is Δ less its complement.
    pub(super) fn spelled(&self) -> Vec<i64> {
        let (mut crossings, mut has_delta) = (Vec::new(), self.has_delta);
        for factor in self.factors() {
            let [own, lacking] = factor.lengths();
            has_delta ^= lacking < own;
            match lacking < own {
                true => crossings.extend(
                    factor.complement().flipped_if(has_delta).spelled().iter().rev().map(|i| -i),
                ),
                false => crossings.extend(factor.flipped_if(has_delta).spelled()),
            }
        }
        crossings.extend(
            has_delta
                .then(|| Simple::one(self.strands).complement().spelled())
                .into_iter()
                .flatten(),
        );
        crossings
    }
}
