//! Canonical spellings: those that always take the least letter that can come next.

use super::queues::{LAP, Queues};
use crate::group::{Alphabet, GeneratorSet};
use crate::{Group, Symbol};
use std::borrow::Cow;

/// Shows `visit` the number of each letter of the word in the least order, until it says false.
///
/// With an `apex` the word is read round and round, and that generator is taken only when no other can be.
fn in_least_order<S: GeneratorSet>(
    group: &Group,
    word: &[Symbol],
    apex: Option<usize>,
    mut visit: impl FnMut(usize) -> bool,
) {
    let (mut queues, dependence) = (Queues::of(group.rank(), word), group.dependence());
    let (end, early) = apex.map_or((LAP, !S::NONE), |apex| (u64::MAX, !S::single(apex)));
    // For each generator, those that it depends on and that have earlier heads.
    let (mut waits, mut ready) = (vec![0; group.rank()], S::NONE);
    for (generator, &head) in queues.heads.iter().enumerate().filter(|(_, head)| **head < end) {
        let others = dependence[generator].others.iter();
        waits[generator] = others.filter(|&&other| queues.heads[other] < head).count();
        ready = ready.with_if(generator, waits[generator] == 0);
    }
    while let Some(generator) = (ready & early).least().or(apex)
        && visit(queues.take(generator))
    {
        let (head, mut passed) = (queues.heads[generator], 0);
        for &other in &dependence[generator].others {
            let is_passed = queues.heads[other] < head;
            waits[other] -= usize::from(is_passed);
            passed += usize::from(is_passed);
            ready =
                ready.with_if(other, is_passed & (waits[other] == 0) & (queues.heads[other] < end));
        }
        waits[generator] = passed;
        ready = (ready & !S::single(generator)).with_if(generator, (passed == 0) & (head < end));
    }
}

fn least_order(
    group: &Group,
    word: &[Symbol],
    apex: Option<usize>,
    visit: impl FnMut(usize) -> bool,
) {
    match group.rank() <= u64::CAPACITY {
        true => in_least_order::<u64>(group, word, apex, visit),
        false => in_least_order::<Alphabet>(group, word, apex, visit),
    }
}

/// Shows `visit` the number of each letter, in the order of the shortlex spelling.
pub(crate) fn shortlex_places(group: &Group, word: &[Symbol], mut visit: impl FnMut(usize)) {
    if group.is_free() {
        return (0..word.len()).for_each(visit);
    }
    least_order(group, word, None, |number| {
        visit(number);
        true
    });
}

/// The shortlex spelling of a reduced word.
pub(crate) fn shortlex<'a>(group: &Group, word: &'a [Symbol]) -> Cow<'a, [Symbol]> {
    if group.is_free() {
        return word.into();
    }
    let mut spelling = Vec::with_capacity(word.len());
    shortlex_places(group, word, |number| spelling.push(word[number]));
    spelling.into()
}

/// A rotation of a connected core, spelled so that conjugate cores give rotations of one string, and a
/// k-th power gives a k-th power of a string.
///
/// It is the pyramid of a letter of the apex (Crisp, Godelle and Wiest, 2009). What is taken between two
/// letters of the apex is all that must follow the one and need not follow the other, and so it is the
/// same in every rotation. In a free group, any rotation serves.
pub(crate) struct Cycle<'a> {
    /// The x with core x = x letters.
    pub(crate) rotation: Vec<Symbol>,
    pub(crate) letters: Cow<'a, [Symbol]>,
}

impl<'a> Cycle<'a> {
    /// The `apex` is a generator of the core.
    pub(crate) fn of(group: &Group, core: &'a [Symbol], apex: usize) -> Self {
        if group.is_free() {
            return Self { rotation: Vec::new(), letters: core.into() };
        }
        let (mut rotation, mut letters) = (Vec::new(), Vec::with_capacity(core.len()));
        least_order(group, core, Some(apex), |number| {
            let is_before = letters.is_empty() && core[number].index() != apex;
            if is_before { &mut rotation } else { &mut letters }.push(core[number]);
            letters.len() < core.len()
        });
        Self { rotation, letters: letters.into() }
    }
}
