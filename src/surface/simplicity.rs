//! Whether a compressed word is a simple curve.
//!
//! Only one system of disjoint curves crosses the edges as often as the word does. The word is simple
//! exactly if one strand of that system follows all of it, which each rule tells for its own part.

use super::model::{Model, side_of};
use super::saved::tally_of;
use crate::element::reduce::core;
use crate::flips::coordinates::Weights;
use crate::flips::crossing::Passage;
use crate::flips::effort::Effort;
use crate::group::Topology;
use crate::slp::Registers;
use crate::trace::{Kept, Store};
use crate::{Document, Error, Result, Rule, Symbol};
use num_bigint::BigInt;
use num_traits::One;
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
    let cyclic = store.work(|arena| {
        let cyclic = core(arena, arena.load(word, 0))?.core;
        if cyclic.is_empty() { Err(refusal("it is trivial")) } else { arena.document(&[cyclic]) }
    })?;
    let (model, effort) = (Model::of(surface)?, Effort::unlimited(store.options()));
    let curves = tally_of(&model, &cyclic, &[BigInt::one()], &effort)?.0.weights();
    let mut strands = Strands { model: &model, curves: &curves, joints: FxHashMap::default() };
    let is_simple = strands.along(&cyclic, &effort)?.is_one_curve();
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
}

impl Strands<'_> {
    /// The stretch, and on through the polygon to the `next` letter.
    fn joined(&mut self, Stretch { ends: [_, last], passage }: Stretch, next: Symbol) -> Passage {
        let Self { model, curves, joints } = self;
        passage.then(joints.entry([last, next]).or_insert_with(|| {
            let (mut side, mut joint) = (side_of(last), Passage::across(curves, side_of(last)));
            for exit in model.diagonals(side ^ 1, side_of(next)).chain([side_of(next)]) {
                joint = joint.then(&Passage::turn(&model.surface, curves, [side, exit]));
                side = exit;
            }
            joint
        }))
    }

    fn product(&mut self, parts: impl Iterator<Item = Stretch>) -> Stretch {
        let join = |left: Stretch, right: Stretch| Stretch {
            ends: [left.ends[0], right.ends[1]],
            passage: self.joined(left, right.ends[0]).then(&right.passage),
        };
        parts.reduce(join).expect("no rule of a reduced word is empty")
    }

    /// The way round the document's one word, which is cyclically reduced.
    fn along(&mut self, word: &Document, effort: &Effort) -> Result<Passage> {
        let (grammar, registers) = (word.grammar(), Registers::of(word));
        let mut values = vec![None; registers.count()];
        let value = |values: &[Option<Stretch>], symbol: Symbol| {
            let own = values[registers.holding(symbol)].as_ref().expect("a part comes first");
            let ends = [own.ends[1].inverse(), own.ends[0].inverse()];
            if symbol.is_inverse() {
                Stretch { ends, passage: own.passage.reversed() }
            } else {
                own.clone()
            }
        };
        for index in 0..grammar.symbol_count() {
            let Some(register) = registers.get(index) else { continue };
            effort.spend(grammar.parts(index).len())?;
            values[register] = Some(match grammar.rule(index) {
                None => Stretch {
                    ends: [Symbol::new(index); 2],
                    passage: Passage::across(self.curves, 2 * index),
                },
                Some(Rule::Product(parts)) => {
                    self.product(parts.iter().map(|&s| value(&values, s)))
                }
                Some(Rule::Power(base, exponent)) if exponent.is_one() => value(&values, base),
                Some(Rule::Power(base, exponent)) => {
                    let Stretch { ends, passage } = value(&values, base);
                    let round = self.joined(Stretch { ends, passage: passage.clone() }, ends[0]);
                    Stretch {
                        ends,
                        passage: round.repeated(&(exponent - 1u8).into()).then(&passage),
                    }
                }
            });
        }
        let whole = self.product(word.words()[0].symbols.iter().map(|&s| value(&values, s)));
        let first = whole.ends[0];
        Ok(self.joined(whole, first))
    }
}
