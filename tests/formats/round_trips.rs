//! Random documents come back from every form.

use crate::reference::expand;
use crate::{FORMATS, read_one, written};
use fastrand::Rng;
use raag_slp::format::Format;
use raag_slp::{BigUint, Document, Grammar, Group, Symbol, Word};
use std::sync::Arc;

/// Pieces that mean something to one reader or another.
const PIECES: &[&str] = &[
    "a",
    "b",
    "A",
    "ab",
    "X",
    "X1",
    "X_1",
    "1",
    "f",
    ".1",
    "v0",
    "group",
    "label",
    "Comm",
    "Id",
    " ",
    "\u{a0}",
    "\n",
    "\r",
    "\0",
    "\x1b",
    "\u{9b}",
    "\u{202e}",
    "\u{feff}",
    "\"",
    "\\",
    "#",
    "=",
    ":",
    "->",
    "{",
    ";",
    "^",
    "²",
    "é",
    "e\u{301}",
    "ͅ",
    "𝔞",
    "\u{e0001}",
    "graph6:",
    "'",
];

fn any_string(rng: &mut Rng) -> String {
    (0..[0, 1, 1, 1, 2, 3][rng.usize(..6)]).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

/// With `huge`, exponents have up to 300 bytes; without, every word can be expanded.
pub fn any_document(rng: &mut Rng, huge: bool) -> Document {
    let mut names: Vec<String> = (0..rng.usize(..6)).map(|_| any_string(rng)).collect();
    names.sort();
    names.dedup();
    rng.shuffle(&mut names);
    let rank = names.len();
    let pairs = (0..rank).flat_map(|a| (0..a).map(move |b| (a, b)));
    let group = Group::new(names, pairs.filter(|_| rng.bool())).unwrap();
    let symbols = |rng: &mut Rng, defined: usize, most: usize| -> Vec<Symbol> {
        let count = if defined == 0 { 0 } else { rng.usize(..=most) };
        let symbol = |_| {
            let symbol = Symbol::new(rng.usize(..defined).max(rng.usize(..defined)));
            if rng.bool() { symbol.inverse() } else { symbol }
        };
        (0..count).map(symbol).collect()
    };
    let mut grammar = Grammar::new(rank);
    for _ in 0..rng.usize(..if huge { 400 } else { 24 }) {
        let factors = symbols(rng, grammar.symbol_count(), 5);
        let bytes: Vec<u8> = (0..rng.usize(..300)).map(|_| rng.u8(..)).collect();
        let exponent = if huge { BigUint::from_bytes_le(&bytes) } else { rng.u8(..6).into() };
        match factors[..] {
            [base, ..] if rng.u8(..4) == 0 => grammar.power(base, exponent).unwrap(),
            _ => grammar.product(&factors).unwrap(),
        };
    }
    let words = (0..rng.usize(..4)).map(|_| Word {
        name: rng.bool().then(|| any_string(rng)),
        symbols: symbols(rng, grammar.symbol_count(), 4),
    });
    let words = words.collect();
    Document::new(Arc::new(group), grammar, words)
        .unwrap()
        .with_label(rng.bool().then(|| any_string(rng)))
}

#[track_caller]
pub fn assert_same_outline(back: &Document, document: &Document) {
    assert_eq!((back.group(), back.label()), (document.group(), document.label()));
    assert!(back.words().iter().map(|w| &w.name).eq(document.words().iter().map(|w| &w.name)));
}

#[test]
fn names_labels_and_letters_survive_every_form() {
    for seed in 0..4000 {
        let document = any_document(&mut Rng::with_seed(seed), false);
        for format in FORMATS {
            let back = read_one(written(&document, format));
            assert_same_outline(&back, &document);
            assert_eq!(expand(&back), expand(&document), "seed {seed}, {format:?}");
        }
    }
}

#[test]
fn huge_exponents_survive_every_form() {
    for seed in 0..100 {
        let document = any_document(&mut Rng::with_seed(seed), true);
        let [binary, json, text] = FORMATS.map(|format| read_one(written(&document, format)));
        assert_eq!(binary, json);
        assert_eq!(binary.letter_counts(), document.letter_counts());
        assert_eq!(text.letter_counts(), document.letter_counts());
    }
}

#[test]
fn no_control_character_is_written_as_text_or_json() {
    for seed in 0..500 {
        let document = any_document(&mut Rng::with_seed(seed), false);
        for format in [Format::Json, Format::Text] {
            let text = String::from_utf8(written(&document, format)).unwrap();
            assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'));
        }
    }
}

#[test]
fn unused_rules_are_left_out() {
    let document = read_one("group free:2\nX = a b\nUnused = X X b\nY = X^7 a\nY");
    assert_eq!(document.grammar().rule_count(), 4);
    for format in [Format::Binary, Format::Json] {
        assert_eq!(read_one(written(&document, format)).grammar().rule_count(), 3);
    }
}
