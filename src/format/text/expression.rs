//! A parsed word, and how it becomes rules.
//!
//! A word may use rules that come later in the text, so it is first parsed to steps, and built
//! once those rules exist.

use super::cursor::Cursor;
use super::scope::Scope;
use super::source_text::SourceText;
use super::word::{Step, WordParser};
use crate::slp::Ruler;
use crate::{Grammar, Result, Symbol};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A word in postfix form. Its steps leave its factors on the stack.
#[derive(Default)]
pub(crate) struct Expression {
    steps: Vec<Step>,
}

impl Expression {
    /// Becomes the word at the cursor.
    pub(super) fn parse(&mut self, cursor: &mut Cursor, scope: &Scope) -> Result<()> {
        self.steps.clear();
        WordParser { scope, steps: &mut self.steps }.product(cursor).map(drop)
    }

    /// The number of each definition that it uses, and where it names it.
    pub(super) fn rules(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Rule { number, offset } => Some((number, offset)),
            _ => None,
        })
    }

    /// Replaces `stack` by the word's factors. `defined` has the symbol of each rule that it uses.
    pub(super) fn build(
        &mut self,
        source_text: &SourceText,
        grammar: &mut Grammar,
        ruler: &mut Ruler,
        defined: &[Option<Symbol>],
        stack: &mut Vec<Symbol>,
    ) -> Result<()> {
        stack.clear();
        let mut powers = FxHashMap::default();
        let pop = |stack: &mut Vec<Symbol>| stack.pop().expect("the parser pushed the operand");
        for step in self.steps.drain(..) {
            let symbol = match step {
                Step::Letter(letter) => letter,
                Step::Syllables(mut symbols) => {
                    let rank = grammar.rank();
                    for symbol in symbols.iter_mut().filter(|symbol| symbol.index() >= rank) {
                        let (times, generator) = (symbol.index() / rank + 1, symbol.index() % rank);
                        let letter = Symbol::new(generator).inverse_if(symbol.is_inverse());
                        *symbol = match powers.entry(*symbol) {
                            Entry::Occupied(known) => *known.get(),
                            Entry::Vacant(new) => *new.insert(grammar.power(letter, times.into())?),
                        };
                    }
                    // The longer of the two stays where it is.
                    if symbols.len() > stack.len() {
                        symbols.splice(..0, stack.drain(..));
                        *stack = symbols;
                    } else {
                        stack.append(&mut symbols);
                    }
                    continue;
                }
                Step::Rule { number, .. } => defined[number].expect("rules are built before use"),
                Step::Product(count) => {
                    let start = stack.len() - count;
                    grammar.product(stack.drain(start..).as_slice())?
                }
                Step::Invert => pop(stack).inverse(),
                Step::Power(exponent) => grammar.power(pop(stack), exponent)?,
                Step::Conjugate { left } => {
                    let (v, u) = (pop(stack).inverse_if(left), pop(stack));
                    grammar.product(&[v.inverse(), u, v])?
                }
                Step::Commutator { left } => {
                    let (v, u) = (pop(stack).inverse_if(left), pop(stack).inverse_if(left));
                    grammar.product(&[u.inverse(), v.inverse(), u, v])?
                }
                Step::Lines(lines) => lines.build(grammar)?[0],
                Step::Slice(range) => ruler
                    .slice(grammar, pop(stack), &range.first, range.last.as_ref())
                    .map_err(|error| source_text.locate(range.offset, error))?,
            };
            stack.push(symbol);
        }
        Ok(())
    }
}
