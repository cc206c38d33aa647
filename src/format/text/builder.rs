//! Building words, and each rule after those that it uses.

use super::cursor::Cursor;
use super::definitions::Definitions;
use super::expression::Expression;
use super::scope::Scope;
use super::source_text::SourceText;
use crate::quote::abridged;
use crate::slp::Ruler;
use crate::{Document, Grammar, Result, Symbol};

/// The rules of the words that have been read in one scope.
pub(crate) struct Builder<'a> {
    pub(super) scope: &'a Scope<'a>,
    pub(crate) grammar: Grammar,
    ruler: Ruler,
    /// The symbol of each definition that is built, and where its text ends.
    defined: Vec<Option<Symbol>>,
    ends: Vec<usize>,
    /// Whether a definition is waiting for those that it uses.
    waiting: Vec<bool>,
    /// Scratch space, kept to save allocations.
    scratch: (Expression, Vec<Symbol>, Vec<usize>),
}

impl<'a> Builder<'a> {
    /// One for words that may use no rules.
    pub(crate) fn new(scope: &'a Scope<'a>) -> Self {
        Self::with_rules(scope, 0)
    }

    /// One for the `count` definitions of the scope.
    pub(super) fn with_rules(scope: &'a Scope<'a>, count: usize) -> Self {
        let (defined, ends, waiting) = (vec![None; count], vec![0; count], vec![false; count]);
        let (grammar, (ruler, scratch)) = (Grammar::new(scope.group.rank()), Default::default());
        Self { scope, grammar, ruler, defined, ends, waiting, scratch }
    }

    /// A document of the word at the cursor.
    pub(crate) fn document(scope: &'a Scope<'a>, cursor: &mut Cursor) -> Result<Document> {
        let mut builder = Self::new(scope);
        let word = builder.word(cursor)?;
        Document::unnamed(scope.group, builder.grammar, [word])
    }

    /// Parses and builds the word at the cursor.
    pub(crate) fn word(&mut self, cursor: &mut Cursor) -> Result<Vec<Symbol>> {
        let (text, mut expression, mut symbols) =
            (cursor.source_text(), Expression::default(), Vec::new());
        expression.parse(cursor, self.scope)?;
        for (number, offset) in expression.rules() {
            if number >= self.defined.len() {
                return Err(cursor.error(offset, "a rule cannot be used here"));
            }
            self.define(number, text)?;
        }
        expression.build(text, &mut self.grammar, &mut self.ruler, &self.defined, &mut symbols)?;
        Ok(symbols)
    }

    /// Builds the definition `root` if that is still to do, and returns where its text ends.
    ///
    /// This is a depth-first search on a stack of its own, as chains of rules can be millions
    /// long. A definition that has to wait is parsed again, so at most twice.
    pub(super) fn define(&mut self, root: usize, text: &SourceText) -> Result<usize> {
        let definitions = self.scope.rules.expect("the scope has this definition");
        let (expression, factors, stack) = &mut self.scratch;
        stack.push(root);
        while let Some(&number) = stack.last() {
            if self.defined[number].is_some() {
                stack.pop();
                continue;
            }
            let mut cursor = Cursor::new(text, definitions.body(number));
            expression.parse(&mut cursor, self.scope)?;
            self.waiting[number] = true;
            for (used, offset) in expression.rules().rev() {
                if self.waiting[used] {
                    return Err(cursor.error(offset, describe_cycle(definitions, number, used)));
                }
                stack.extend(self.defined[used].is_none().then_some(used));
            }
            if stack.last() == Some(&number) {
                expression.build(
                    text,
                    &mut self.grammar,
                    &mut self.ruler,
                    &self.defined,
                    factors,
                )?;
                self.defined[number] = Some(self.grammar.single(factors)?);
                (self.ends[number], self.waiting[number]) = (cursor.at, false);
            }
        }
        Ok(self.ends[root])
    }
}

fn describe_cycle(definitions: &Definitions, user: usize, used: usize) -> String {
    let [name, other] = [user, used].map(|number| abridged(definitions.name(number)));
    if user == used {
        format!("the rules are cyclic: {name} uses itself")
    } else {
        format!("the rules are cyclic: {name} uses {other}, which needs {name}")
    }
}
