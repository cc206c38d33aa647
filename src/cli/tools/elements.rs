//! The tools that work in the group.

use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::{Form, Question};
use crate::cli::input::{Names, generator};
use crate::cli::invocation::{Invocation, Reads};
use crate::cli::stream::Answers;
use crate::format::parse_words;
use crate::format::text::write_syllables;
use crate::{BigInt, Context, Document, Element, Error, Grammar, Group, Remedy, Symbol, Word};
use clap::Args;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// Reduce each word in the group
#[derive(Args)]
pub struct SlpReduce {
    /// Write the least reduced spelling, with a < a^-1 < b
    ///
    /// Equal elements then give the same text. This spells out every syllable, which is a power of
    /// one generator; slp-uniq compares words of any length.
    #[arg(long)]
    shortlex: bool,
    /// Refuse more syllables
    ///
    /// The limit is on all the words of a document together. Reaching it is exit code 3.
    #[arg(long, value_name = "N", default_value_t = 10_000_000, display_order = 41)]
    max_syllables: u64,
    #[command(flatten)]
    question: Question,
}

impl Tool for SlpReduce {
    const NAME: &str = "slp-reduce";
    const EXAMPLE: &str = "slp-reduce -g '<a,b,c | [a,b]>' -e 'a b^1000000000000 a^-1 c'";

    fn reads(&self) -> Reads {
        if self.shortlex { Reads::Words } else { Reads::Spellings }
    }

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        if !self.shortlex {
            return self.question.input.answer_each(
                invocation,
                Answers::Compressed,
                |written, reply| {
                    let (names, words) = (
                        Names::of(&written),
                        reply.context(self.question.options()).elements(&written)?,
                    );
                    drop(written);
                    reply.elements(words, names.0)
                },
            );
        }
        self.question.input.answer_each(invocation, Answers::InTurn, move |document, reply| {
            let context = reply.context(self.question.options());
            let spelled = self.spelled(&context, &document)?.in_domain(&document.domain);
            match invocation.format {
                Form::Text => Ok(write_syllables(&spelled, reply)?),
                _ => reply.document(&spelled),
            }
        })
    }
}

impl SlpReduce {
    /// The words as products of their syllables.
    fn spelled(&self, context: &Context, document: &Document) -> Outcome<Document> {
        let (mut grammar, mut words) = (Grammar::new(document.group().rank()), Vec::new());
        let (mut room, mut powers) = (self.max_syllables, FxHashMap::default());
        for (element, word) in context.elements(document)?.iter().zip(document.words()) {
            let syllables = element.shortlex(room).map_err(|error| match error.remedy() {
                Some(remedy @ Remedy::MaxSyllables) => {
                    let limit = self.max_syllables;
                    let cause = format!("the words are past the limit of {limit} syllables");
                    Error::limit(cause).with_remedy(remedy)
                }
                _ => error,
            })?;
            room -= syllables.len() as u64;
            let power = |(generator, exponent): (usize, BigInt)| {
                let letter = Symbol::new(generator).inverse_if(exponent.is_negative());
                let times = exponent.into_parts().1;
                if times.is_one() {
                    return Ok(letter);
                }
                match powers.entry((letter, times)) {
                    Entry::Occupied(known) => Ok(*known.get()),
                    Entry::Vacant(new) => {
                        grammar.power(letter, new.key().1.clone()).map(|rule| *new.insert(rule))
                    }
                }
            };
            let symbols = syllables.into_iter().map(power).collect::<Result<_, _>>()?;
            words.push(Word { name: word.name.clone(), symbols });
        }
        let spelled = Document::new(document.group().clone(), grammar, words)?;
        Ok(spelled.with_label(document.label().map(String::from)))
    }
}

/// Write each word's cyclically reduced core: the c with w = d c d^-1
#[derive(Args)]
pub struct SlpCore {
    /// Write the shortest such d instead
    #[arg(long)]
    conjugator: bool,
    #[command(flatten)]
    question: Question,
}

impl Tool for SlpCore {
    const NAME: &str = "slp-core";
    const EXAMPLE: &str = "slp-core -g free:3 -e '(a b)^1000 c (a b)^-999'";

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.question.answer_each(invocation, |words, names, reply| {
            let part =
                |word: Element| word.core().map(|(d, c)| if self.conjugator { d } else { c });
            reply.elements(words.into_iter().map(part).collect::<Result<_, _>>()?, names.0)
        })
    }
}

/// For each word w, find the shortest v with w = v a v^-1 for a letter a
#[derive(Args)]
pub struct SlpCone {
    /// Accept only this letter, such as a or a^-1
    #[arg(long, value_name = "A")]
    letter: Option<String>,
    #[command(flatten)]
    question: Question,
}

impl Tool for SlpCone {
    const NAME: &str = "slp-cone";
    const EXAMPLE: &str = "slp-cone -g path:3 --letter a -e 'b c^1000 a c^-1000 b^-1'";

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.question.answer_each(invocation, |mut words, names, reply| {
            let group = reply.domain().group();
            let letter = self.letter.as_ref().map(|text| letter(group, text)).transpose()?;
            let wanted = letter.map_or("a letter".into(), |a| {
                format!("{}{}", group.names()[a.index()], if a.is_inverse() { "^-1" } else { "" })
            });
            for (place, word) in words.iter_mut().enumerate() {
                match word.cone()?.yes().filter(|cone| letter.is_none_or(|a| a == cone.1)) {
                    Some((cone, _)) => *word = cone,
                    None => {
                        return reply
                            .no(format!("{} is not conjugate to {wanted}", names.describe(place)));
                    }
                }
            }
            reply.elements(words, names.0)
        })
    }
}

/// A generator's name, or any spelling of a word of one letter.
fn letter(group: &Arc<Group>, text: &str) -> Outcome<Symbol> {
    let word = parse_words(&[text], group).ok().filter(|word| word.short_length() == Some(1));
    let word = word.map(|word| word.projected(|_| true).concatenated());
    match word {
        Some(word) if group.generator(text).is_none() => Ok(word.words()[0].symbols[0]),
        _ => generator(group, "--letter", text).map(Symbol::new),
    }
}

/// Are two words u and v conjugate? Find an x with u = x v x^-1
#[derive(Args)]
pub struct SlpConj {
    /// Find one x for u1 ... uk and then v1 ... vk
    #[arg(long)]
    tuples: bool,
    #[command(flatten)]
    question: Question,
}

impl Tool for SlpConj {
    const NAME: &str = "slp-conj";
    const EXAMPLE: &str = "slp-conj -g path:4 -e 'a c^1000000 d' -e 'd c^1000000 a'";

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.question.answer_each(invocation, |words, names, reply| {
            let half = words.len().div_ceil(2).max(1);
            let verdict = if self.tuples {
                names.expect(
                    2 * half..=2 * half,
                    "two tuples of one length, so 2, 4, 6 ... words",
                )?;
                words[0].context().tuple_conjugator(&words[..half], &words[half..])?
            } else {
                names.expect(2..=2, "two words")?;
                words[0].conjugator(&words[1])?
            };
            drop(words);
            reply.witness(verdict)
        })
    }
}
