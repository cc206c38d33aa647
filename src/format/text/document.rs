//! The statements of a text document.

use super::brackets::{self, Meaning as Bracket, Place};
use super::builder::Builder;
use super::cursor::Cursor;
use super::definitions::{Definitions, skip_subgroup_name};
use super::images::{self, Assignment, WrittenMap};
use super::scope::{Meaning, Scope};
use super::straight::{self, StraightLines};
use super::{lists, subgroups};
use crate::group::Domain;
use crate::quote::abridged;
use crate::{Document, Remedy, Result, Symbol, Word};

/// The document whose statements, after any `group` line, start at the cursor.
pub(in crate::format) fn parse(mut cursor: Cursor, domain: &Domain) -> Result<Document> {
    let group = domain.group();
    let definitions = Definitions::collect(cursor, group)?;
    let mut scope = Scope::new(group);
    scope.is_of_document = true;
    scope.rules = Some(&definitions).filter(|definitions| definitions.len() > 0);
    let mut builder = Builder::with_rules(&scope, definitions.len());
    let (mut words, mut label, mut rules_passed) = (Vec::new(), None, 0);
    let mut last_statement = None;
    while cursor.next_statement() {
        let start = cursor.at;
        if !skip_subgroup_name(&mut cursor) && cursor.definition_head().is_some() {
            // A `name =` inside another statement is a syntax error there, so none was skipped.
            debug_assert_eq!(definitions.body(rules_passed), cursor.at);
            cursor.at = builder.define(rules_passed, cursor.source_text())?;
            rules_passed += 1;
        } else if cursor.keyword("label") {
            if scope.meaning("label").is_some() && { cursor }.peek() != Some('"') {
                return Err(cursor.error(start, "`label` is also a name here: quote the label"));
            }
            if label.replace(cursor.label()?).is_some() {
                return Err(cursor.error(start, "a second label: is a `group` line missing?"));
            }
        } else if cursor.keyword("group") {
            let error =
                cursor.error(start, "a `group` line cannot stand here: start a document with it");
            return Err(error.with_remedy(Remedy::Group));
        } else {
            cursor.refuse_prompt()?;
            last_statement = Some(cursor);
            builder.statement(&mut cursor, &mut words)?;
        }
        cursor.end_statement()?;
    }
    if words.is_empty() && rules_passed > 0 {
        let cause = "there are rules but no words: `=` defines a rule, and `:` names a word";
        return Err(cursor.error(definitions.body(rules_passed - 1) - 1, cause));
    }
    if let (Some(only), 1, true) =
        (last_statement, words.len(), cursor.source_text().options.subgroup)
    {
        brackets::refuse_pair(only)?;
    }
    Ok(Document::new(group.clone(), builder.grammar, words)?.in_domain(domain).with_label(label))
}

impl Builder<'_> {
    /// Adds the words of the statement at the cursor.
    fn statement(&mut self, cursor: &mut Cursor, words: &mut Vec<Word>) -> Result<()> {
        if images::starts_bare(*cursor) {
            let assignments = self.bare(cursor)?;
            return self.images(assignments, cursor, words);
        }
        let (scope, is_subgroup) = (self.scope, cursor.source_text().options.subgroup);
        if is_subgroup && subgroups::generators(cursor, scope, &mut |at| self.entry(at, words))?
            || self.several(cursor, words)?
        {
            return Ok(());
        }
        let mut ahead = *cursor;
        let name = ahead.name()?.filter(|_| ahead.eat(":")).map(String::from);
        if name.is_some() {
            if cursor.rest().starts_with("sage:") && !cursor.source_text().names_group() {
                let cause =
                    "is this a prompt? Paste only what Sage printed, or name a word \"sage\"";
                return Err(cursor.error(cursor.at, cause));
            }
            *cursor = ahead;
        }
        let symbols =
            match brackets::meaning(*cursor, Place::Statement { is_named: name.is_some() })? {
                Bracket::List => {
                    return lists::entries(cursor, |at| self.entry(at, words)).map(drop);
                }
                Bracket::Numbers => lists::numbered_letters(cursor, self.scope.group.rank()),
                _ => self.last_word(cursor),
            };
        words.push(Word { name, symbols: symbols? });
        Ok(())
    }

    /// A word that no other may follow.
    fn last_word(&mut self, cursor: &mut Cursor) -> Result<Vec<Symbol>> {
        let symbols = self.word(cursor)?;
        if cursor.peek() == Some(',') {
            return Err(cursor.error(cursor.at, "put each word on a line of its own"));
        }
        Ok(symbols)
    }

    /// Adds the words of one entry of a list.
    fn entry(&mut self, cursor: &mut Cursor, words: &mut Vec<Word>) -> Result<()> {
        if !self.several(cursor, words)? {
            words.push(Word { name: None, symbols: self.word(cursor)? });
        }
        Ok(())
    }

    /// Adds the images of a map or the results of a straight-line program, if one comes next.
    fn several(&mut self, cursor: &mut Cursor, words: &mut Vec<Word>) -> Result<bool> {
        let mut ahead = *cursor;
        if ahead.peek() == Some('S')
            && self.scope.call(&mut ahead).is_some_and(|name| straight::NAMES.contains(&name))
        {
            let lines = StraightLines::parse(&mut ahead, self.scope.group.rank())?;
            if lines.results == 1 {
                // It is a word, which may go on.
                return Ok(false);
            }
            *cursor = ahead;
            let results = lines.build(&mut self.grammar)?;
            words.extend(results.into_iter().map(|word| Word { name: None, symbols: vec![word] }));
            return Ok(true);
        }
        let map = match self.caret(cursor)? {
            None => self.enclosed(cursor)?,
            found => found,
        };
        let conjugator = match map {
            None => return Ok(false),
            Some(WrittenMap::Assignments(assignments)) => {
                return self.images(assignments, cursor, words).map(|()| true);
            }
            Some(WrittenMap::Conjugation(by)) => Some(by),
            Some(WrittenMap::Identity) => None,
        };
        words.extend(self.scope.group.names().iter().enumerate().map(|(g, name)| {
            let g = Symbol::new(g);
            let symbols = conjugator.map_or_else(|| vec![g], |by| vec![by.inverse(), g, by]);
            Word { name: Some(name.clone()), symbols }
        }));
        Ok(true)
    }

    /// Adds the word of each assignment, under its generator's own name. Any other name is just a
    /// name, and so is `x1` until Sage's names have been met in a word.
    fn images(&self, all: Vec<Assignment>, cursor: &Cursor, words: &mut Vec<Word>) -> Result<()> {
        let (scope, is_letter) = (self.scope, |m: &Meaning| matches!(m, Meaning::Letter(_)));
        for Assignment { name, offset, symbols } in all {
            let generator = match scope.generator_or_position(&name) {
                None if scope.has_met_sage.get() => scope.sage_generator(&name, cursor)?,
                found => found,
            };
            if generator.is_none() && scope.spelled(&name).is_some_and(|w| w.iter().all(is_letter))
            {
                let name = abridged(&name);
                let cause = format!(
                    "{name} is a word, and no generator: give the generators' images, or name a \
                     word by `{name}:`"
                );
                return Err(cursor.error(offset, cause));
            }
            let name = generator.map_or(name, |g| self.scope.group.names()[g].clone());
            words.push(Word { name: Some(name), symbols });
        }
        Ok(())
    }
}
