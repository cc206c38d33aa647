//! Spelling a word out, a letter at a time.

use super::{Document, Grammar, Rule, Symbol, Word};
use std::borrow::{Borrow, Cow};

/// The letters of a word, from left to right.
pub(crate) struct Letters<G> {
    grammar: G,
    /// Symbols still to spell, the next one last, each with its number of repetitions. No caller
    /// lives to see 2^64 of them, so greater exponents are cut down to that.
    pending: Vec<(Symbol, u64)>,
}

impl Grammar {
    /// The letters of the product of these symbols, lazily.
    pub(crate) fn letters(&self, symbols: &[Symbol]) -> Letters<&Self> {
        Letters {
            grammar: self,
            pending: symbols.iter().rev().map(|&symbol| (symbol, 1)).collect(),
        }
    }

    /// The letters of the product of these symbols, which must be plain. If they are letters already, they are not copied.
    pub(crate) fn spelled<'a>(&self, symbols: impl Into<Cow<'a, [Symbol]>>) -> Cow<'a, [Symbol]> {
        let symbols = symbols.into();
        if self.rule_count() == 0 || symbols.iter().all(|symbol| symbol.index() < self.rank()) {
            return symbols;
        }
        // Factors that are still to be spelled, each with whether it is read as its inverse.
        let (mut letters, mut pending) =
            (Vec::with_capacity(symbols.len()), vec![(&*symbols, false)]);
        while let Some((mut factors, inverted)) = pending.pop() {
            while let Some(symbol) =
                if inverted { factors.split_off_last() } else { factors.split_off_first() }
            {
                let symbol = symbol.inverse_if(inverted);
                let times = match self.rule(symbol.index()) {
                    None => {
                        letters.push(symbol);
                        continue;
                    }
                    Some(Rule::Product(_)) => 1,
                    Some(Rule::Power(_, times)) => times.try_into().expect("the word is plain"),
                };
                match self.parts(symbol.index()) {
                    &[base] if base.index() < self.rank() => {
                        letters.resize(letters.len() + times, base.inverse_if(symbol.is_inverse()));
                    }
                    parts => {
                        pending.push((factors, inverted));
                        pending.extend(std::iter::repeat_n((parts, symbol.is_inverse()), times));
                        break;
                    }
                }
            }
        }
        letters.into()
    }
}

impl Document {
    /// The symbols of its rules and its words.
    pub(crate) fn size(&self) -> usize {
        self.grammar.len() + self.words.iter().map(|word| word.symbols.len()).sum::<usize>()
    }

    /// The letters of `word`, lazily. After [`Document::projected`] no rule is empty or a mere
    /// alias, and a letter then costs constant amortised time.
    pub(crate) fn letters(&self, word: &Word) -> Letters<&Grammar> {
        self.grammar().letters(&word.symbols)
    }

    /// [`Document::letters`] of the word at this place, which take the rules along.
    pub(crate) fn into_letters(self, place: usize) -> Letters<Grammar> {
        Letters { pending: self.letters(&self.words[place]).pending, grammar: self.grammar }
    }
}

impl<G: Borrow<Grammar>> Iterator for Letters<G> {
    type Item = Symbol;

    fn next(&mut self) -> Option<Symbol> {
        loop {
            let (symbol, times) = self.pending.pop()?;
            match times {
                0 => continue,
                1 => {}
                _ => self.pending.push((symbol, times - 1)),
            }
            match self.grammar.borrow().rule(symbol.index()) {
                None => return Some(symbol),
                Some(Rule::Product(factors)) if symbol.is_inverse() => {
                    self.pending.extend(factors.iter().map(|factor| (factor.inverse(), 1)));
                }
                Some(Rule::Product(factors)) => {
                    self.pending.extend(factors.iter().rev().map(|&factor| (factor, 1)));
                }
                Some(Rule::Power(base, exponent)) => {
                    let times = exponent.try_into().unwrap_or(u64::MAX);
                    self.pending.push((base.inverse_if(symbol.is_inverse()), times));
                }
            }
        }
    }
}
