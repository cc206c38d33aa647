//! The operations on compressed strings, against the same operations on explicit ones.

use super::*;
use crate::Group;
use fastrand::Rng;
use num_bigint::BigUint;
use std::sync::Arc;

const RANK: usize = 3;

fn document(grammar: Grammar, words: Vec<Vec<Symbol>>) -> Document {
    let words = words.into_iter().map(|symbols| Word { name: None, symbols }).collect();
    Document::new(Arc::new(Group::with_rank(RANK, []).unwrap()), grammar, words).unwrap()
}

/// Rules over the `reach` latest symbols, with an occasional older one.
fn random_document(rng: &mut Rng, rules: usize, reach: usize) -> Document {
    let mut grammar = Grammar::new(RANK);
    let symbols = |rng: &mut Rng, defined: usize, count: usize| -> Vec<Symbol> {
        let mut one = || {
            let oldest = if rng.u8(..20) == 0 { 0 } else { defined.saturating_sub(reach) };
            Symbol::new(rng.usize(oldest..defined)).inverse_if(rng.bool())
        };
        (0..count).map(|_| one()).collect()
    };
    for defined in RANK..RANK + rules {
        let count = [0, 1, 2, 2, 2, 2, 2, 3, 3, 3][rng.usize(..10)];
        match symbols(rng, defined, count)[..] {
            [base] if rng.u8(..4) > 0 => grammar.power(base, rng.u32(..5).into()),
            ref factors => grammar.product(factors),
        }
        .unwrap();
    }
    let words = (1..4).map(|count| symbols(rng, RANK + rules, count)).collect();
    document(grammar, words)
}

fn spelled(document: &Document) -> Vec<Vec<Symbol>> {
    fn spell(grammar: &Grammar, symbol: Symbol) -> Vec<Symbol> {
        let letters = match grammar.rule(symbol.index()) {
            None => return vec![symbol],
            Some(Rule::Product(body)) => body.iter().flat_map(|&s| spell(grammar, s)).collect(),
            Some(Rule::Power(base, k)) => spell(grammar, base).repeat(k.try_into().unwrap()),
        };
        if symbol.is_inverse() { inverse(&letters) } else { letters }
    }
    let word = |w: &Word| w.symbols.iter().flat_map(|&s| spell(document.grammar(), s)).collect();
    document.words().iter().map(word).collect()
}

fn inverse(letters: &[Symbol]) -> Vec<Symbol> {
    letters.iter().rev().map(|letter| letter.inverse()).collect()
}

/// Letter counts with a number held for every rule.
fn plain_counts(document: &Document) -> Vec<Vec<BigUint>> {
    let unit = |g| (0..RANK).map(|h| u32::from(g == h).into()).collect();
    let mut counts: Vec<Vec<BigUint>> = (0..RANK).map(unit).collect();
    let sum = |counts: &[Vec<BigUint>], factors: &[Symbol]| -> Vec<BigUint> {
        (0..RANK).map(|g| factors.iter().map(|f| &counts[f.index()][g]).sum()).collect()
    };
    for rule in document.grammar().rules() {
        counts.push(match rule {
            Rule::Product(factors) => sum(&counts, factors),
            Rule::Power(base, k) => counts[base.index()].iter().map(|count| count * k).collect(),
        });
    }
    document.words().iter().map(|word| sum(&counts, &word.symbols)).collect()
}

#[test]
fn edits_agree_with_explicit_strings() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let (first, second) = (random_document(&mut rng, 9, 5), random_document(&mut rng, 5, 5));
        let words = spelled(&first);
        for (word, letters) in first.words().iter().zip(&words) {
            assert_eq!(first.letters(word).collect::<Vec<_>>(), *letters);
        }
        let each = |f: fn(&[Symbol]) -> Vec<Symbol>| words.iter().map(|w| f(w)).collect::<Vec<_>>();
        assert_eq!(spelled(&first.clone().inverted()), each(inverse));
        assert_eq!(
            spelled(&first.projected(|g| g != 1)),
            each(|word| word.iter().copied().filter(|letter| letter.index() != 1).collect())
        );
        assert_eq!(spelled(&first.clone().concatenated()), [words.concat()]);
        assert_eq!(spelled(&first.joined(&second).unwrap()), [words, spelled(&second)].concat());
    }
}

#[test]
fn slices_agree_with_explicit_strings() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..3000 {
        let whole = random_document(&mut rng, 9, 5).concatenated();
        let letters = &spelled(&whole)[0];
        let (first, last) = (rng.usize(..letters.len() + 3), rng.usize(..letters.len() + 2));
        let last = (rng.u8(..4) > 0).then_some(last);
        let cut = whole.sliced(&first.into(), last.map(BigUint::from).as_ref());
        let range = first.checked_sub(1).map(|start| start..last.unwrap_or(letters.len()));
        let expected = range.and_then(|range| letters.get(range));
        assert_eq!(cut.ok().map(|cut| spelled(&cut).remove(0)).as_deref(), expected);
    }
}

#[test]
fn long_counts_agree_with_plain_sums() {
    let mut rng = Rng::with_seed(3);
    for (rules, reach) in [(0, 1), (30, 4), (3000, 6), (30_000, 8), (30_000, 100)] {
        let document = random_document(&mut rng, rules, reach);
        let counts = plain_counts(&document);
        let lengths: Vec<BigUint> = counts.iter().map(|row| row.iter().sum()).collect();
        assert_eq!(document.letter_counts(), counts);
        assert_eq!(document.lengths(), lengths);
    }
}

#[test]
fn the_two_sides_of_a_far_cut_add_up() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..10 {
        let whole = random_document(&mut rng, 2000, 8).concatenated();
        let cut = &whole.lengths()[0] * rng.u32(..1000) / 1000u32;
        let before = whole.clone().sliced(&1u32.into(), Some(&cut)).unwrap();
        let after = whole.clone().sliced(&(&cut + 1u32), None).unwrap();
        assert_eq!(before.lengths(), [cut]);
        let rejoined = before.joined(&after).unwrap().concatenated();
        assert_eq!(plain_counts(&rejoined), plain_counts(&whole));
    }
}

#[test]
fn a_deep_grammar_needs_no_stack() {
    const DEPTH: usize = 1_000_000;
    let (mut grammar, mut top) = (Grammar::new(RANK), Symbol::new(0));
    for _ in 0..DEPTH {
        top = grammar.product(&[top, Symbol::new(1)]).unwrap();
    }
    let deep = document(grammar, vec![vec![top]]);
    assert_eq!(deep.lengths(), [BigUint::from(DEPTH + 1)]);
    assert_eq!(deep.letters(&deep.words()[0]).count(), DEPTH + 1);
    assert_eq!(spelled(&deep.projected(|g| g == 0)), [[Symbol::new(0)]]);
    assert_eq!(deep.sliced(&2u32.into(), None).unwrap().lengths(), [BigUint::from(DEPTH)]);
}
