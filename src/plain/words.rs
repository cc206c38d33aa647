//! Reduction, prefixes and cores. A letter costs at most a step for each generator that it depends on.

use super::queues::{LAP, Queues};
use crate::group::{Alphabet, GeneratorSet};
use crate::{Group, Symbol};
use std::borrow::Cow;

/// The letters of the inverse.
pub(crate) fn inverse(word: &[Symbol]) -> impl ExactSizeIterator<Item = Symbol> + Clone {
    word.iter().rev().map(|letter| letter.inverse())
}

/// How often each generator occurs, with either sign.
pub(crate) fn counts(group: &Group, word: &[Symbol]) -> Vec<usize> {
    let mut counts = vec![0; group.rank()];
    word.iter().for_each(|letter| counts[letter.index()] += 1);
    counts
}

/// The generators that occur.
pub(crate) fn alphabet(group: &Group, word: &[Symbol]) -> Alphabet {
    let (mut alphabet, mut missing) = (Alphabet::NONE, group.rank());
    for letter in word {
        if !alphabet.contains(letter.index()) {
            alphabet.insert(letter.index());
            missing -= 1;
            if missing == 0 {
                break;
            }
        }
    }
    alphabet
}

/// The letters of some generators.
pub(crate) fn projection(word: &[Symbol], generators: &Alphabet) -> Vec<Symbol> {
    // A branch would be mispredicted at every other letter.
    let (mut letters, mut end) = (word.to_vec(), 0);
    for &letter in word {
        letters[end] = letter;
        end += usize::from(generators.contains(letter.index()));
    }
    letters.truncate(end);
    letters
}

/// The word's connected parts, which commute, in the order of their least generators.
pub(crate) fn factors<'a>(group: &Group, word: &'a [Symbol]) -> Vec<Cow<'a, [Symbol]>> {
    let parts = group.direct_factors(alphabet(group, word));
    if parts.len() == 1 {
        return vec![word.into()];
    }
    let (mut numbers, mut factors) = (vec![0; group.rank()], vec![Vec::new(); parts.len()]);
    for (number, part) in parts.into_iter().enumerate() {
        part.generators().for_each(|generator| numbers[generator] = number);
    }
    word.iter().for_each(|&letter| factors[numbers[letter.index()]].push(letter));
    factors.into_iter().map(Cow::Owned).collect()
}

fn freely_reduced(letters: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    let mut word = Vec::with_capacity(letters.size_hint().0);
    letters.for_each(|letter| match word.last() {
        Some(&last) if last == letter.inverse() => _ = word.pop(),
        _ => word.push(letter),
    });
    word
}

/// The letters that do not cancel, in their order.
///
/// A letter cancels the last of its generator, if that is its inverse and no letter that depends on
/// it has come since. This is the piling of Crisp, Godelle and Wiest, with places in the stead of beads.
pub(crate) fn reduced(group: &Group, letters: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    if group.is_free() {
        return freely_reduced(letters);
    }
    let mut word = Vec::with_capacity(letters.size_hint().0);
    // Places count from 1. Each letter knows the one below it on the pile of its generator.
    let (mut tops, mut below) = (vec![0u32; group.rank()], Vec::with_capacity(word.capacity()));
    let (gone, dependence) = (Symbol::new(group.rank()), group.dependence());
    // This holds at least the classes of the letters that can come last, so most need no test.
    let mut may_end = 0;
    letters.for_each(|letter| {
        let (generator, top) = (letter.index(), tops[letter.index()] as usize);
        let dependent = &dependence[generator];
        let is_uncovered = || dependent.others.iter().all(|&other| (tops[other] as usize) < top);
        if may_end & letter.inverse().class() != 0
            && word.get(top.wrapping_sub(1)) == Some(&letter.inverse())
            && (top == word.len() || is_uncovered())
        {
            (tops[generator], word[top - 1], may_end) = (below[top - 1], gone, u64::MAX);
            while word.pop_if(|last| *last == gone).is_some() {
                below.pop();
            }
        } else {
            word.push(letter);
            below.push(std::mem::replace(&mut tops[generator], word.len() as u32));
            may_end = may_end & dependent.commuting_classes | letter.class();
        }
    });
    word.retain(|&letter| letter != gone);
    word
}

/// The counts of the greatest common prefix of two traces.
pub(crate) fn common_counts(
    group: &Group,
    u: impl Iterator<Item = Symbol> + Clone,
    v: &[Symbol],
) -> Vec<usize> {
    let alike = u.clone().zip(v).take_while(|(x, y)| x == *y).count();
    let (mut counts, v) = (counts(group, &v[..alike]), &v[alike..]);
    if group.is_free() || v.is_empty() {
        return counts;
    }
    let (mut queues, dependence) = (Queues::of(group.rank(), v), group.dependence());
    // The generators that commute with all that has been left of u.
    let mut open = group.alphabet();
    for letter in u.skip(alike) {
        let (generator, head) = (letter.index(), queues.heads[letter.index()]);
        let is_first =
            || dependence[generator].others.iter().all(|&other| queues.heads[other] > head);
        if open.contains(generator) && head < LAP && v[head as usize] == letter && is_first() {
            queues.take(generator);
            counts[generator] += 1;
        } else {
            open = open & *group.link(generator);
            if open.is_empty() {
                break;
            }
        }
    }
    counts
}

/// Whether the two are the same trace.
pub(crate) fn equal(group: &Group, u: &[Symbol], v: &[Symbol]) -> bool {
    let common = || common_counts(group, u.iter().copied(), v).into_iter().sum::<usize>();
    u == v || u.len() == v.len() && !group.is_free() && common() == u.len()
}

/// The prefix with these counts, and the rest.
pub(crate) fn cut(word: &[Symbol], mut counts: Vec<usize>) -> [Vec<Symbol>; 2] {
    let (length, mut letters) = (counts.iter().sum(), word.iter());
    let (mut prefix, mut rest) = (Vec::with_capacity(length), Vec::new());
    while prefix.len() < length {
        let &letter = letters.next().expect("the word has these counts");
        match &mut counts[letter.index()] {
            0 => rest.push(letter),
            count => {
                *count -= 1;
                prefix.push(letter);
            }
        }
    }
    rest.extend(letters);
    [prefix, rest]
}

/// The least trace with both as prefixes. It exists if their rests commute.
pub(crate) fn supremum(group: &Group, u: &[Symbol], v: &[Symbol]) -> Option<Vec<Symbol>> {
    let common = common_counts(group, u.iter().copied(), v);
    let [[_, u_rest], [_, v_rest]] = [u, v].map(|word| cut(word, common.clone()));
    let moved = alphabet(group, &v_rest);
    let commutes = alphabet(group, &u_rest).generators().all(|g| moved.within(*group.link(g)));
    commutes.then(|| [u, &v_rest].concat())
}

/// The letters that some spelling begins with.
fn firsts(group: &Group, mut letters: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    let (mut open, mut firsts) = (group.alphabet(), Vec::new());
    while !open.is_empty()
        && let Some(letter) = letters.next()
    {
        firsts.extend(open.contains(letter.index()).then_some(letter));
        open = open & *group.link(letter.index());
    }
    firsts
}

/// The longest string d for which a reduced string is d c d^-1, and that c.
fn without_ends(word: &[Symbol]) -> [&[Symbol]; 2] {
    let ends = inverse(word).zip(word).take_while(|(x, y)| x == *y).count();
    [&word[..ends], &word[ends..word.len() - ends]]
}

/// The cyclic reduction of a word of a free group.
pub(crate) fn cyclically_reduced(letters: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    without_ends(&freely_reduced(letters))[1].to_vec()
}

/// The d and the c with `word` = d c d^-1, for a reduced word. The d is its infimum with its inverse.
pub(crate) fn core<'a>(group: &Group, word: &'a [Symbol]) -> [Cow<'a, [Symbol]>; 2] {
    let [outer, inner] = without_ends(word);
    let [firsts, others] = match group.is_free() {
        true => Default::default(),
        false => [firsts(group, inner.iter().copied()), firsts(group, inverse(inner))],
    };
    if !firsts.iter().any(|letter| others.contains(letter)) {
        return [outer.into(), inner.into()];
    }
    let more = common_counts(group, inverse(inner), inner);
    let [front, mut core] = cut(inner, more.clone());
    let (mut more, mut kept) = (more, Vec::new());
    for _ in 0..front.len() {
        while let Some(letter) = core.pop_if(|letter| more[letter.index()] == 0) {
            kept.push(letter);
        }
        more[core.pop().expect("the word ends with the inverse of its front").index()] -= 1;
    }
    core.extend(kept.iter().rev());
    [[outer, &front].concat().into(), core.into()]
}
