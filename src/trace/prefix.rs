//! Prefixes given by their letter counts, or by their generators.

use super::measure::{Measures, Metered};
use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Shape, Trace};
use crate::number::counts::Counts;
use num_bigint::BigUint;

/// The longest prefix whose counts are within `bounds`, and the rest.
///
/// Both keep the shape of the trace's grammar: they are no deeper than it, and share its nodes.
pub(super) fn cut(
    nodes: &mut Metered,
    measures: &mut Measures,
    trace: Trace,
    bounds: &Counts,
) -> Result<(Trace, Trace)> {
    walk(nodes, measures, trace, (generators_of(bounds), Some(&mut bounds.clone())), true)
}

/// The longest prefix over `generators`, and the rest. Nothing is counted.
pub(super) fn split(
    nodes: &mut Metered,
    measures: &mut Measures,
    trace: Trace,
    generators: Alphabet,
) -> Result<(Trace, Trace)> {
    walk(nodes, measures, trace, (generators, None), true)
}

/// What the longest prefix whose counts are within `bounds` leaves unused of them.
pub(super) fn unused(
    nodes: &mut Metered,
    measures: &mut Measures,
    trace: Trace,
    mut bounds: Counts,
) -> Result<Counts> {
    walk(nodes, measures, trace, (generators_of(&bounds), Some(&mut bounds)), false)?;
    Ok(bounds)
}

fn generators_of(counts: &Counts) -> Alphabet {
    Alphabet::of(counts.iter().map(|(generator, _)| generator))
}

/// Takes letters of the `open` generators from left to right, and takes them off `unused`. A
/// generator stops at its bound, or behind a letter that was left and that it depends on.
///
/// A connected node is opened only if a generator stops inside it, so the walk follows at most
/// one path for each generator. It gives what is taken and what is left, if it `builds` those.
fn walk(
    nodes: &mut Metered,
    measures: &mut Measures,
    trace: Trace,
    (mut open, mut unused): (Alphabet, Option<&mut Counts>),
    builds: bool,
) -> Result<(Trace, Trace)> {
    let (mut pending, mut sides) = (vec![Some(trace)], Vec::<[Trace; 2]>::new());
    while let Some(task) = pending.pop() {
        nodes.check()?;
        let Some(trace) = task else {
            if builds && let [.., left, right] = &mut sides[..] {
                *left = [0, 1].map(|side| nodes.kernel.concat(left[side], right[side]));
            }
            sides.pop();
            continue;
        };
        if !nodes.kernel.first(trace).meets(open) {
            open = open & nodes.kernel.link(trace);
            sides.push([Trace::EMPTY, trace]);
            continue;
        }
        let mut fits = nodes.kernel.alphabet(trace).within(open);
        if fits && let Some(unused) = &mut unused {
            let measured = measures.measure(nodes, trace)?;
            fits = measures.counts(measured).within(unused);
            if fits {
                unused.subtract(measures.counts(measured));
                open = open & generators_of(unused);
            }
        }
        match nodes.kernel.shape(trace) {
            _ if fits => sides.push([trace, Trace::EMPTY]),
            Shape::Pair(left, right) => pending.extend([None, Some(right), Some(left)]),
            // The copies that fit go first. Some generator stops in each copy that does not.
            Shape::Power(base, times) => {
                let mut copies = BigUint::from(1u8);
                if let Some(unused) = &unused
                    && nodes.kernel.alphabet(base).within(open)
                {
                    let measured = measures.measure(nodes, base)?;
                    let fitting = measures.counts(measured).iter().map(|(g, n)| unused.get(g) / n);
                    copies = copies.max(fitting.min().expect("a base is not empty"));
                }
                let copies = nodes.kernel.exponents_mut().intern(copies);
                let others = nodes.kernel.exponents_mut().difference(times, copies);
                let [left, right] = [copies, others].map(|times| nodes.kernel.power(base, times));
                pending.extend([None, Some(right), Some(left)]);
            }
            Shape::Run(letter, times) => {
                let unused = unused.as_mut().expect("only a bound stops inside an open run");
                let taken = unused.get(letter.index()).clone();
                let left = &*nodes.kernel.exponents().value(times) - &taken;
                unused.set(letter.index(), BigUint::ZERO);
                open = open & nodes.kernel.link(trace);
                let run = |times| {
                    let times = nodes.kernel.exponents_mut().intern(times);
                    nodes.kernel.run(letter, times)
                };
                sides.push(if builds { [taken, left].map(run) } else { [Trace::EMPTY; 2] });
            }
        }
    }
    Ok(sides[0].into())
}
