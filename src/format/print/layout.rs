//! How each word is to be written: spelled out if it is short, with brackets and powers if that
//! is short, and otherwise by rules.

use super::powers::{PowerFinder, Powers};
use crate::format::numbering::Numbering;
use crate::{Document, Grammar, Rule, Symbol, Word};
use num_traits::ToPrimitive;

/// The most letters of a word that is spelled out.
const SHORT_WORD: u8 = 100;
/// The most symbols, inner ones included, of the rules of a word that is written with brackets.
/// This also bounds the depth of recursion, and of the brackets.
const SHORT_EXPRESSION: u8 = 60;

pub(super) enum Phrase {
    /// The letters of the short word with this number.
    Letters(usize),
    /// The powers that were found in it.
    Powers(Box<Powers>),
    /// Its own factors, with each rule replaced by its right-hand side.
    Brackets,
    /// Its own factors, by their names.
    Rules,
}

/// The shapes of some words, and the rules that those need.
pub(in crate::format) struct Layout<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) shapes: Vec<Phrase>,
    pub(super) numbering: Numbering<'a>,
    /// For each symbol, its letters, counted up to 255.
    pub(super) lengths: Vec<u8>,
    /// The short words, without the rules that add no letter: their own grammar may be deep or wide.
    short: Document,
}

impl<'a> Layout<'a> {
    /// No word of over `widest` factors gets [`Phrase::Brackets`].
    pub(in crate::format) fn of(document: &'a Document, words: &[Word], widest: usize) -> Self {
        let (grammar, mut short) = (document.grammar(), Vec::new());
        let sizes = PrintedSizes::of(grammar);
        let mut finder = PowerFinder::new(grammar, &sizes.letters, words.len());
        let shapes = words.iter().map(|word @ Word { symbols, .. }| {
            if total(&sizes.letters, symbols) <= SHORT_WORD {
                short.push(word);
                return Phrase::Letters(short.len() - 1);
            }
            let rules = symbols.iter().filter(|symbol| symbol.index() >= grammar.rank());
            let nodes = rules.fold(0u8, |sum, rule| sum.saturating_add(sizes.nodes[rule.index()]));
            let bracketed = nodes <= SHORT_EXPRESSION && symbols.len() <= widest;
            match finder.find(symbols) {
                Some(powers) if !bracketed || powers.syllables < syllables(grammar, symbols) => {
                    Phrase::Powers(Box::new(powers))
                }
                _ if bracketed => Phrase::Brackets,
                _ => Phrase::Rules,
            }
        });
        let shapes: Vec<_> = shapes.collect();
        let ruled = words.iter().zip(&shapes).filter(|(_, shape)| matches!(shape, Phrase::Rules));
        let used = grammar.reachable(ruled.flat_map(|(word, _)| word.symbols.iter().copied()));
        let (numbering, short) =
            (Numbering::new(grammar, used), document.project(&short, |_| true));
        Self { grammar, shapes, numbering, lengths: sizes.letters, short }
    }

    /// Every word by its own factors, which must be letters and their powers. A word's text then
    /// depends on nothing else in the document.
    pub(in crate::format) fn of_syllables(document: &'a Document) -> Self {
        let shapes = document.words().iter().map(|_| Phrase::Brackets).collect();
        Self { shapes, ..Self::of(document, &[], 0) }
    }

    /// The letters of the short word with this number.
    pub(super) fn spell(&self, number: usize) -> Vec<Symbol> {
        self.short.letters(&self.short.words()[number]).collect()
    }

    /// The rules to write, in order, each with its number from 1.
    pub(in crate::format) fn rules(&self) -> impl Iterator<Item = (usize, Rule<'a>)> {
        (1..).zip(self.numbering.rules())
    }
}

/// About how many powers of letters [`Phrase::Brackets`] would write.
fn syllables(grammar: &Grammar, symbols: &[Symbol]) -> usize {
    let runs = symbols.chunk_by(|a, b| a == b && a.index() < grammar.rank());
    runs.map(|run| match run[0].index() {
        letter if letter < grammar.rank() => 1,
        rule => syllables(grammar, grammar.parts(rule)),
    })
    .sum()
}

/// For each symbol, its letters and the nodes of its expression, both counted up to 255.
struct PrintedSizes {
    letters: Vec<u8>,
    nodes: Vec<u8>,
}

impl PrintedSizes {
    fn of(grammar: &Grammar) -> Self {
        let (mut letters, mut nodes) = (vec![1u8; grammar.rank()], vec![1u8; grammar.rank()]);
        for rule in grammar.rules() {
            let (length, below) = match rule {
                Rule::Product(factors) => (total(&letters, factors), total(&nodes, factors)),
                Rule::Power(base, exponent) => {
                    let times = exponent.to_u8().unwrap_or(u8::MAX);
                    // A huge exponent weighs more, so that it is not written many times over.
                    let weight = (exponent.bits() / 256).min(255) as u8;
                    let at = base.index();
                    (letters[at].saturating_mul(times), nodes[at].saturating_add(weight))
                }
            };
            letters.push(length);
            nodes.push(below.saturating_add(1));
        }
        Self { letters, nodes }
    }
}

fn total(sizes: &[u8], symbols: &[Symbol]) -> u8 {
    symbols.iter().fold(0, |sum, symbol| sum.saturating_add(sizes[symbol.index()]))
}
