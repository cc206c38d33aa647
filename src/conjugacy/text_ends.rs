//! The two ends of a text, each held so that a comparison sees only as much of it as it needs.

use super::projection::ProjectedRules;
use crate::number::rough::RoughLength;
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};
use rustc_hash::FxHashMap;

/// The cells between two stops of a trail.
const STRIDE: usize = 16;

const END: u32 = u32::MAX;

/// A piece of the text or of its inverse, in a list of them all. A piece that is too long for some
/// rule is halved in place, once for all.
#[derive(Clone, Copy)]
struct Cell {
    piece: Symbol,
    /// The weight of the pieces before it.
    start: RoughLength,
    next: u32,
}

/// The text on one side of an alignment, read away from it: `near`, then the list from `far`.
///
/// `near` reaches about as far as the rule weighs. Were it all of the text, each comparison would walk
/// down from the top of the grammar.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TextEnd {
    near: Trace,
    far: u32,
}

impl TextEnd {
    /// The text, and its inverse.
    pub(super) const WHOLE: [Self; 2] =
        [Self { near: Trace::EMPTY, far: 0 }, Self { near: Trace::EMPTY, far: 1 }];
}

/// What the ends of one text share.
pub(super) struct TextEnds {
    cells: Vec<Cell>,
    /// For an end that was widened far, the stops on its way. A short rule can be half of very many
    /// long ones, and a walk along the list for each would be quadratic.
    trails: FxHashMap<TextEnd, Vec<TextEnd>>,
}

impl TextEnds {
    pub(super) fn of(text: Symbol) -> Self {
        let cell = |piece| Cell { piece, start: RoughLength::ZERO, next: END };
        Self { cells: [text, text.inverse()].map(cell).into(), trails: FxHashMap::default() }
    }

    /// Collects the arena, of whose recent nodes only the trails and the `sides` are still needed.
    pub(super) fn collect<'a>(
        &mut self,
        arena: &mut Arena,
        sides: impl Iterator<Item = &'a mut TextEnd>,
    ) {
        let mut trails = Vec::from_iter(self.trails.drain());
        let mut held = Vec::from_iter(sides.map(|side| &mut side.near));
        for (head, stops) in &mut trails {
            held.extend(stops.iter_mut().chain([head]).map(|stop| &mut stop.near));
        }
        arena.collect_aside(held);
        self.trails.extend(trails);
    }

    /// What is left of the side after `string`, if it begins with that.
    pub(super) fn past(
        &mut self,
        arena: &mut Arena,
        rules: &ProjectedRules,
        mut side: TextEnd,
        mut string: Trace,
        mut scale: RoughLength,
    ) -> Result<Option<TextEnd>> {
        loop {
            side = self.widened(arena, rules, side, scale);
            [string, side.near] = arena.infimum(string, side.near)?.rests;
            if string.is_empty() {
                return Ok(Some(side));
            }
            if !side.near.is_empty() || side.far == END {
                return Ok(None);
            }
            let reached = self.cells[side.far as usize].start;
            scale = reached.plus(reached);
        }
    }

    /// The same side, with `near` reaching as far as `scale` or further.
    pub(super) fn widened(
        &mut self,
        arena: &mut Arena,
        rules: &ProjectedRules,
        side: TextEnd,
        scale: RoughLength,
    ) -> TextEnd {
        let head = self.stride(arena, rules, side, scale);
        if !self.falls_short(head, scale) {
            return head;
        }
        let mut stops = self.trails.remove(&head).unwrap_or_default();
        let passed = stops.partition_point(|&stop| self.falls_short(stop, scale));
        let is_new_ground = passed == stops.len();
        let mut side = *stops[..passed].last().unwrap_or(&head);
        loop {
            side = self.stride(arena, rules, side, scale);
            if !self.falls_short(side, scale) {
                break;
            }
            if is_new_ground {
                stops.push(side);
            }
        }
        if !stops.is_empty() {
            self.trails.insert(head, stops);
        }
        side
    }

    fn falls_short(&self, side: TextEnd, scale: RoughLength) -> bool {
        self.cells.get(side.far as usize).is_some_and(|cell| cell.start < scale)
    }

    /// Widens the side towards `scale` by at most [`STRIDE`] cells.
    fn stride(
        &mut self,
        arena: &mut Arena,
        rules: &ProjectedRules,
        mut side: TextEnd,
        scale: RoughLength,
    ) -> TextEnd {
        let mut taken = 0;
        while taken < STRIDE && self.falls_short(side, scale) {
            let Cell { piece, start, next } = self.cells[side.far as usize];
            match rules.halves(piece) {
                Some([left, right]) if rules.weight(piece).dwarfs(scale) => {
                    let middle = start.plus(rules.weight(left));
                    self.cells[side.far as usize] =
                        Cell { piece: left, start, next: self.cells.len() as u32 };
                    self.cells.push(Cell { piece: right, start: middle, next });
                }
                _ => {
                    side =
                        TextEnd { near: arena.concat(side.near, rules.string(piece)), far: next };
                    taken += 1;
                }
            }
        }
        side
    }
}
