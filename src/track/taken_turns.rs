//! The local Whitehead graphs of a train track: which directions are joined by turns that the powers
//! of the map take. The only finished edges here are loops round punctures.
//!
//! At a puncture with the loop x, the directions are x^n d for all n. A class of them is kept by
//! the powers of x that some number divides, its *period*, which is 0 if none does.

use super::cycles::Edge;
use super::editor::Editor;
use super::graph::directions;
use super::legality::Turn;
use crate::element::reduce::{power, product, product_of};
use crate::trace::{Arena, Shape, Trace};
use crate::{Result, Symbol};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

fn place(direction: Symbol) -> usize {
    2 * direction.index() + usize::from(direction.is_inverse())
}

/// The exponent of a power of one loop.
fn winding(arena: &Arena, path: Trace) -> BigInt {
    match (!path.is_empty()).then(|| arena.shape(path)) {
        Some(Shape::Run(letter, times)) => {
            BigInt::from(arena.exponent(times).into_owned())
                * if letter.is_inverse() { -1 } else { 1 }
        }
        _ => BigInt::ZERO,
    }
}

impl Editor<'_> {
    /// `None` if all the local Whitehead graphs are connected. Otherwise the graph with each vertex
    /// divided into its classes. The map keeps its fundamental groups, which are proper free factors.
    pub(super) fn divided_graph(&mut self) -> Result<Option<Vec<Edge>>> {
        let (active, size) = (self.graph.active(), 2 * self.graph.room());
        // For each direction d: its class c, and an n for which x^n d is joined to c.
        let (mut classes, mut offsets) = (Vec::from_iter(0..size), vec![BigInt::ZERO; size]);
        let (mut periods, mut pending) = (offsets.clone(), Vec::new());
        for turn in self.taken(&active)? {
            let between = product(self.arena, turn.stretches[0].inverse(), turn.stretches[1])?;
            pending.push(Turn { directions: turn.directions, between });
        }
        // The image of a turn that follows from others follows from their images.
        while let Some(turn) = pending.pop() {
            let [d, e] = turn.directions.map(place);
            let gap = &offsets[d] + winding(self.arena, turn.between) - &offsets[e];
            let (kept, joined) = (classes[d], classes[e]);
            let period = periods[kept].gcd(if kept == joined { &gap } else { &periods[joined] });
            if kept == joined && period == periods[kept] {
                continue;
            }
            periods[kept] = period;
            for other in (0..size).filter(|_| kept != joined) {
                if classes[other] == joined {
                    (classes[other], offsets[other]) = (kept, &offsets[other] + &gap);
                }
            }
            pending.extend(self.next_turn(turn)?);
        }

        let punctures = self.graph.stars(&self.graph.finished());
        let (mut edges, mut is_connected) = (Vec::new(), true);
        for (star, around) in self.graph.stars(&active).iter().zip(&punctures) {
            for &direction in star {
                let class = classes[place(direction)];
                is_connected &= class == classes[place(star[0])]
                    && (around.is_empty() || periods[class].is_one());
                if class == place(direction) && !periods[class].is_zero() {
                    edges.push(([class; 2], Trace::letter(around[0])));
                }
            }
        }
        for edge in active {
            let mut lead = |d: Symbol| match punctures[self.graph.origin(d)].first() {
                Some(&around) => power(self.arena, Trace::letter(around), &offsets[place(d)]),
                None => Ok(Trace::EMPTY),
            };
            let [along, back] = directions(edge);
            let parts = [lead(along)?, Trace::letter(along), lead(back)?.inverse()];
            edges.push(([along, back].map(|d| classes[place(d)]), product_of(self.arena, &parts)?));
        }
        Ok((!is_connected).then_some(edges))
    }
}
