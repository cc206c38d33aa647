//! How each word is to be written: spelled out if it is short, with brackets and powers if that
//! is short, and otherwise by rules.

use super::powers::{PowerFinder, Powers};
use crate::format::numbering::Numbering;
use crate::{Grammar, Rule, Symbol, Word};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// The most letters of a word that is spelled out.
const SHORT_WORD: u8 = 100;
/// The most symbols, inner ones included, of the rules of a word that is written with brackets.
/// This also bounds the depth of recursion, and of the brackets.
const SHORT_EXPRESSION: u8 = 60;

pub(super) enum Phrase {
    Letters,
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
    spellings: Spellings,
}

impl<'a> Layout<'a> {
    /// No word of over `widest` factors gets [`Phrase::Brackets`].
    pub(in crate::format) fn of(grammar: &'a Grammar, words: &[Word], widest: usize) -> Self {
        let sizes = PrintedSizes::of(grammar);
        let mut finder = PowerFinder::new(grammar, &sizes.letters, words.len());
        let shapes = words.iter().map(|Word { symbols, .. }| {
            if total(&sizes.letters, symbols) <= SHORT_WORD {
                return Phrase::Letters;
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
        let having = |wanted: fn(&Phrase) -> bool| {
            let chosen = words.iter().zip(&shapes).filter(move |(_, shape)| wanted(shape));
            chosen.map(|(word, _)| &word.symbols[..])
        };
        let ruled = having(|shape| matches!(shape, Phrase::Rules)).flatten().copied();
        let numbering = Numbering::new(grammar, grammar.reachable(ruled));
        let short = having(|shape| matches!(shape, Phrase::Letters));
        let spellings = Spellings::new(grammar, sizes.letters, short);
        Self { grammar, shapes, numbering, spellings }
    }

    /// Every word by its own factors, which must be letters and their powers. A word's text then
    /// depends on nothing else in the document.
    pub(in crate::format) fn of_syllables(grammar: &'a Grammar, words: &[Word]) -> Self {
        Self {
            shapes: words.iter().map(|_| Phrase::Brackets).collect(),
            ..Self::of(grammar, &[], 0)
        }
    }

    /// The letters of a word that has [`Phrase::Letters`].
    pub(super) fn spell(&self, word: &Word) -> Vec<Symbol> {
        self.spellings.spell(&word.symbols)
    }

    /// For each symbol, its letters, counted up to 255.
    pub(super) fn lengths(&self) -> &[u8] {
        &self.spellings.lengths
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

/// The letters of the rules that short words use. Each is spelled once, from the bottom up, since
/// a short word can still have a deep or wide grammar.
struct Spellings {
    rank: usize,
    lengths: Vec<u8>,
    /// Where each rule's letters start in `letters`.
    starts: FxHashMap<u32, usize>,
    letters: Vec<Symbol>,
}

impl Spellings {
    fn new<'a>(
        grammar: &Grammar,
        lengths: Vec<u8>,
        words: impl Iterator<Item = &'a [Symbol]>,
    ) -> Self {
        let rank = grammar.rank();
        let needed = grammar.reachable(words.flatten().copied());
        let mut this = Self { rank, lengths, starts: FxHashMap::default(), letters: Vec::new() };
        for (index, rule) in (rank..).zip(grammar.rules()) {
            if !needed[index] || !(1..=SHORT_WORD).contains(&this.lengths[index]) {
                continue;
            }
            let letters = match rule {
                Rule::Product(factors) => this.spell(factors),
                Rule::Power(base, _) => this
                    .spell(&[base])
                    .repeat((this.lengths[index] / this.lengths[base.index()]).into()),
            };
            // A chain of rules that rename one another shares one spelling.
            if !this.letters.ends_with(&letters) {
                this.letters.extend_from_slice(&letters);
            }
            this.starts.insert(index as u32, this.letters.len() - letters.len());
        }
        this
    }

    fn spell(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let mut spelled = Vec::new();
        for &symbol in symbols {
            if symbol.index() < self.rank {
                spelled.push(symbol);
            } else if let Some(&start) = self.starts.get(&(symbol.index() as u32)) {
                let letters = &self.letters[start..][..self.lengths[symbol.index()].into()];
                if symbol.is_inverse() {
                    spelled.extend(letters.iter().rev().map(|letter| letter.inverse()));
                } else {
                    spelled.extend_from_slice(letters);
                }
            }
        }
        spelled
    }
}
