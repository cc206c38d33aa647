//! Whether a compressed word is a simple curve.
//!
//! Only one system of disjoint curves crosses the edges as often as the word does. The word is simple
//! exactly if one strand of that system follows all of it, which each rule tells for its own part.

use super::model::Model;
use super::saved::tally_of;
use crate::element::reduce::core;
use crate::flips::coordinates::Weights;
use crate::flips::crossing::Passage;
use crate::flips::effort::Effort;
use crate::group::Topology;
use crate::slp::monoid::Monoid;
use crate::trace::{Kept, Store};
use crate::{Error, Result, Symbol};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

/// The weights of the one reduced `word`, unless it is no simple curve.
pub(crate) fn weights_of_word(
    surface: Topology,
    store: &mut Store,
    word: &Kept,
) -> Result<Weights> {
    if surface.rank() < 2 {
        return Err(Error::invalid(format!("{surface} has no curves")));
    }
    let refusal = |cause: &str| {
        let on = match surface.has_relator() {
            true => format!("punctured:{}, where those of {surface} are drawn", surface.size),
            false => surface.to_string(),
        };
        Error::invalid(format!("the word is no simple curve of {on}: {cause}"))
    };
    let model = &*Model::of(surface)?;
    let (curves, cyclic) = store.work(|arena| {
        let cyclic = core(arena, arena.load(word, 0))?.core;
        Ok((
            tally_of(model, arena, &[cyclic], &[BigInt::one()])?.weights(),
            arena.document(&[cyclic])?,
        ))
    })?;
    let effort = Effort::unlimited(store.options());
    let mut strands = Strands { model, curves: &curves, joints: FxHashMap::default(), effort };
    let whole = strands.evaluate(&cyclic)?.remove(0).ok_or_else(|| refusal("it is trivial"))?;
    let is_simple = strands.joined(whole.clone(), whole.ends[0]).is_one_curve();
    if is_simple { Ok(curves) } else { Err(refusal("it crosses itself")) }
}

/// The way from a word's first letter to its last.
#[derive(Clone)]
struct Stretch {
    ends: [Symbol; 2],
    passage: Passage,
}

struct Strands<'a> {
    model: &'a Model,
    curves: &'a Weights,
    /// The ways from one letter to the next.
    joints: FxHashMap<[Symbol; 2], Passage>,
    effort: Effort<'a>,
}

impl Strands<'_> {
    /// The stretch, and on through the polygon to the `next` letter.
    fn joined(&mut self, Stretch { ends: [_, last], passage }: Stretch, next: Symbol) -> Passage {
        let Self { model, curves, joints, .. } = self;
        passage.then(joints.entry([last, next]).or_insert_with(|| {
            let (mut side, mut joint) = (last.place(), Passage::across(curves, last.place()));
            for exit in model.diagonals(side ^ 1, next.place()).chain([next.place()]) {
                joint = joint.then(&Passage::turn(&model.surface, curves, [side, exit]));
                side = exit;
            }
            joint
        }))
    }
}

/// Nothing cancels in the words. The empty one has no stretch.
impl Monoid for Strands<'_> {
    type Value = Option<Stretch>;
    const ONE: Self::Value = None;

    fn generator(&mut self, generator: usize) -> Self::Value {
        let passage = Passage::across(self.curves, 2 * generator);
        Some(Stretch { ends: [Symbol::new(generator); 2], passage })
    }

    fn inverse(stretch: Self::Value) -> Self::Value {
        let Stretch { ends: [first, last], passage } = stretch?;
        Some(Stretch { ends: [last.inverse(), first.inverse()], passage: passage.reversed() })
    }

    fn product(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value> {
        self.effort.spend(2)?;
        Ok(match (left, right) {
            (Some(left), Some(right)) => Some(Stretch {
                ends: [left.ends[0], right.ends[1]],
                passage: self.joined(left, right.ends[0]).then(&right.passage),
            }),
            (left, right) => left.or(right),
        })
    }

    fn power(&mut self, base: Self::Value, exponent: &BigUint) -> Result<Self::Value> {
        let Some(base) = base.filter(|_| !exponent.is_zero()) else { return Ok(None) };
        let rounds = self.joined(base.clone(), base.ends[0]).repeated(&(exponent - 1u8).into());
        Ok(Some(Stretch { passage: rounds.then(&base.passage), ..base }))
    }
}
