//! Going through the occurrences of a connected pattern in order.

use super::piece::Piece;
use super::shape::{Shape, shape};
use crate::Result;
use crate::group::GeneratorSet;
use crate::number::counts::Counts;
use crate::number::progression::Progression;
use crate::trace::{Arena, Trace};
use num_bigint::BigUint;

/// A place in the order of occurrences. It only moves forwards.
pub(super) struct Walk {
    /// What is still to be searched, the nearest last.
    pending: Vec<Task>,
    /// The counts of all before the next node.
    offset: Counts,
    /// How often the walk has met an occurrence, or passed over a stretch that may have one.
    encounters: u64,
}

enum Task {
    Enter(Trace),
    /// The node's own occurrences, once its left half is done.
    Own(Trace),
    /// The end of the node, with the count of those at its start.
    Leave(Trace, u64),
    /// Occurrences, by their vectors in the whole text, from this index on.
    Emit(Box<(Progression, BigUint)>),
}

impl Walk {
    pub(super) fn new(text: Trace) -> Self {
        Self { pending: vec![Task::Enter(text)], offset: Counts::default(), encounters: 0 }
    }

    /// Moves past the next occurrence whose vector is at least `bounds`, and returns that vector.
    /// The bounds are on the pattern's own generators.
    pub(super) fn next(
        &mut self,
        arena: &mut Arena,
        piece: &mut Piece,
        bounds: &Counts,
    ) -> Result<Option<Counts>> {
        while let Some(task) = self.pending.pop() {
            match task {
                Task::Enter(node) => self.enter(arena, piece, node, bounds)?,
                Task::Own(node) => self.schedule_own(arena, piece, node)?,
                Task::Leave(node, encounters) if encounters == self.encounters => {
                    _ = piece.barren.insert(node)
                }
                Task::Leave(..) => {}
                Task::Emit(mut place) => {
                    let (progression, index) = &mut *place;
                    *index = progression.terms_below(bounds).max(std::mem::take(index));
                    if *index < progression.count {
                        let vector = progression.term(index);
                        *index += 1u8;
                        self.pending.push(Task::Emit(place));
                        return Ok(Some(vector));
                    }
                }
            }
        }
        Ok(None)
    }

    fn enter(
        &mut self,
        arena: &mut Arena,
        piece: &mut Piece,
        node: Trace,
        bounds: &Counts,
    ) -> Result<()> {
        let barren = piece.barren.contains(&node) || !piece.may_occur_in(arena, node)?;
        let lacking = bounds.beyond(&self.offset);
        if barren || lacking != Counts::default() {
            let measured = arena.measure(node)?;
            if barren || !lacking.within(arena.counts(measured)) {
                self.encounters += u64::from(!barren);
                self.offset.add(arena.counts(measured));
                return Ok(());
            }
        }
        self.pending.push(Task::Leave(node, self.encounters));
        match shape(arena, node) {
            Shape::Pair(left, right) => {
                self.pending.extend([Task::Enter(right), Task::Own(node), Task::Enter(left)])
            }
            Shape::Run(..) => self.pending.push(Task::Own(node)),
        }
        Ok(())
    }

    fn schedule_own(&mut self, arena: &mut Arena, piece: &mut Piece, node: Trace) -> Result<()> {
        let own = piece.own(arena, node)?;
        if !own.progressions.is_empty() {
            self.encounters += 1;
            let mut origin = self.offset.clone();
            let window = arena.measure(own.window[0])?;
            origin.subtract(arena.counts(window));
            let origin = origin.restricted(|generator| piece.pattern.reach.has(generator));
            for progression in own.progressions.iter().rev() {
                let mut moved = progression.clone();
                moved.first.add(&origin);
                self.pending.push(Task::Emit(Box::new((moved, BigUint::ZERO))));
            }
        }
        if let Shape::Run(..) = shape(arena, node) {
            let run = arena.measure(node)?;
            self.offset.add(arena.counts(run));
        }
        Ok(())
    }
}
