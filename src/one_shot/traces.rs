//! Questions in the trace monoid: common prefixes, and patterns.

use super::engine::{Answer, Engine, describe, expect_words, names};
use crate::{CutOccurrences, Document, Result, TraceWord};
use num_bigint::BigUint;
use std::ops::ControlFlow;

const PATTERN_AND_TEXT: &str = "two words, a pattern and a text";

impl Engine {
    /// The greatest common prefix of two words or more, as traces. With `rests`, what is left of
    /// each word follows it, under that word's name.
    pub fn infimum(&mut self, document: &Document, rests: bool) -> Result<Document> {
        expect_words(document, 2.., "two words or more")?;
        self.compute(document, std::iter::once(None).chain(names(document)), |context| {
            let words = context.traces(document)?;
            let prefix = words[1..].iter().try_fold(words[0].clone(), |prefix, word| {
                prefix.common_prefix(word).map(|common| common.0)
            })?;
            let rest = |word: &TraceWord| word.common_prefix(&prefix).map(|(_, [rest, _])| rest);
            let all =
                std::iter::once(Ok(prefix.clone())).chain(words.iter().filter(|_| rests).map(rest));
            all.map(|word| word.map(TraceWord::into_handle)).collect()
        })
    }

    /// The least trace that has each of two words or more as a prefix.
    pub fn supremum(&mut self, document: &Document) -> Result<Answer<Document>> {
        expect_words(document, 2.., "two words or more")?;
        self.ask_for_words((document.group(), document.label()), None, |context| {
            let words = context.traces(document)?;
            let mut supremum = words[0].clone();
            for (place, word) in words.iter().enumerate().skip(1) {
                let Some(longer) = supremum.common_extension(word)? else {
                    let word = describe(document, place);
                    return Ok(Answer::No(format!(
                        "no trace begins both with {word} and with those before it"
                    )));
                };
                supremum = longer;
            }
            Ok(Answer::Yes(vec![supremum.into_handle()]))
        })
    }

    /// [`TraceWord::find`] for a pattern and a text: the words `before` and `after`.
    pub fn first_occurrence(&mut self, document: &Document) -> Result<Answer<Document>> {
        expect_words(document, 2..=2, PATTERN_AND_TEXT)?;
        self.ask_for_words(
            (document.group(), document.label()),
            ["before", "after"].map(|name| Some(name.into())),
            |context| {
                let words = context.traces(document)?;
                Ok(match words[1].find(&words[0])? {
                    Some(sides) => Answer::Yes(sides.map(TraceWord::into_handle).into()),
                    None => Answer::No("the pattern does not occur in the text".into()),
                })
            },
        )
    }

    /// [`TraceWord::count`] for a pattern and a text.
    pub fn count_occurrences(&mut self, document: &Document) -> Result<BigUint> {
        expect_words(document, 2..=2, PATTERN_AND_TEXT)?;
        self.ask(document.group(), |context| {
            context.traces(document).and_then(|words| words[1].count(&words[0]))
        })
    }

    /// [`TraceWord::for_each_occurrence`] for a pattern and a text.
    pub fn list_occurrences(
        &mut self,
        document: &Document,
        visit: impl FnMut(&[BigUint]) -> ControlFlow<()>,
    ) -> Result<()> {
        expect_words(document, 2..=2, PATTERN_AND_TEXT)?;
        let (outcome, work) = TraceWord::list_occurrences(document, &self.options, visit);
        self.stats += work;
        outcome
    }

    /// [`TraceWord::occurrences_at_cut`] for three words: a connected pattern, and the two sides.
    pub fn occurrences_at_cut(&mut self, document: &Document) -> Result<CutOccurrences> {
        expect_words(document, 3..=3, "three words: a pattern, and the two sides of a cut")?;
        self.ask(document.group(), |context| {
            let words = context.traces(document)?;
            words[1].occurrences_at_cut(&words[2], &words[0])
        })
    }
}
