//! The first occurrence of a connected pattern, as a path. Only the window around it is counted.

use super::piece::{Own, Piece};
use super::shape::{Shape, shape};
use crate::Result;
use crate::trace::{Arena, Trace};

/// A pair on the way down, and whether the search has gone on to its right half.
struct Ancestor {
    node: Trace,
    halves: [Trace; 2],
    in_right: bool,
}

/// The shortest `before` with text = before piece after, and `after`.
pub(super) fn locate(
    arena: &mut Arena,
    piece: &mut Piece,
    text: Trace,
) -> Result<Option<[Trace; 2]>> {
    let (mut path, mut next) = (Vec::<Ancestor>::new(), Some(text));
    let (node, own) = loop {
        let node = match next.take() {
            Some(node) if piece.barren.contains(&node) || !piece.may_occur_in(arena, node)? => {
                continue;
            }
            Some(node) => match shape(arena, node) {
                Shape::Run(..) => node,
                Shape::Pair(left, right) => {
                    path.push(Ancestor { node, halves: [left, right], in_right: false });
                    next = Some(left);
                    continue;
                }
            },
            None => match path.pop() {
                None => return Ok(None),
                Some(Ancestor { node, in_right: false, .. }) => node,
                Some(Ancestor { node, .. }) => {
                    piece.barren.insert(node);
                    continue;
                }
            },
        };
        let own = piece.own(arena, node)?;
        if !own.progressions.is_empty() {
            break (node, own);
        }
        if let Shape::Pair(left, right) = shape(arena, node) {
            path.push(Ancestor { node, halves: [left, right], in_right: true });
            next = Some(right);
        }
    };
    let [mut before, mut after] = around(arena, piece.pattern.trace, node, &own)?;
    for Ancestor { halves: [left, right], in_right, .. } in path.into_iter().rev() {
        if in_right {
            before = arena.product(left, before)?;
        } else {
            after = arena.product(after, right)?;
        }
    }
    let (passing, needed) = arena.split(before.inverse(), arena.link(piece.pattern.trace))?;
    Ok(Some([needed.inverse(), arena.concat(passing.inverse(), after)]))
}

/// What stands on each side of the first of the node's own occurrences.
fn around(arena: &mut Arena, pattern: Trace, node: Trace, own: &Own) -> Result<[Trace; 2]> {
    let (left, right) = match shape(arena, node) {
        Shape::Pair(left, right) => (left, right),
        Shape::Run(..) => return Ok([Trace::EMPTY, arena.infimum(node, pattern)?.rests[0]]),
    };
    let window = arena.concat(own.window[0], own.window[1]);
    let start = arena.shortest_prefix(window, &own.progressions[0].first)?;
    let (front, rest) = arena.cut(window, &start)?;
    let length = arena.measure(pattern)?;
    let (_, back) = arena.cut(rest, &arena.counts(length).clone())?;
    let far_left = arena.infimum(left.inverse(), own.window[0].inverse())?.rests[0].inverse();
    let far_right = arena.infimum(right, own.window[1])?.rests[0];
    Ok([arena.concat(far_left, front), arena.concat(back, far_right)])
}
