//! What a tool says about one document.

use super::failure::Outcome;
use super::flags::Form;
use super::invocation::Invocation;
use super::tally::Tally;
use crate::aut::Program;
use crate::format::{Format, Language, write_document, write_statements};
use crate::group::Domain;
use crate::{Context, Document, Element, Map, MappingClass, Options, Surface, TraceWord, Verdict};
use std::fmt::Display;
use std::io::{self, Write};
use std::time::Instant;

/// Where maps lie.
pub(super) enum Home {
    Group(Context),
    Surface(Surface),
}

/// What a program stands for.
pub(super) enum Value {
    Map(Map),
    Class(MappingClass),
}

/// Puts a question that maps and classes both have to a [`Value`].
macro_rules! ask {
    ($value:expr, |$map:ident| $question:expr) => {
        match $value {
            $crate::cli::reply::Value::Map($map) => $question,
            $crate::cli::reply::Value::Class($map) => $question,
        }
    };
}
pub(super) use ask;

impl Home {
    pub(super) fn of(domain: &Domain, options: Options) -> Outcome<Self> {
        Ok(match domain {
            Domain::Group(group) => Self::Group(Context::with_options(group.clone(), options)),
            Domain::Surface(on, _) => Self::Surface(Surface::of(*on, options)?),
        })
    }

    pub(super) fn map(&self, program: &Program) -> Outcome<Value> {
        Ok(match self {
            Self::Group(context) => Value::Map(context.map_from_program(program)?),
            Self::Surface(surface) => Value::Class(surface.class_from_program(program)?),
        })
    }
}

impl Value {
    /// The map, or the action of the class.
    pub(super) fn into_action(self) -> Map {
        match self {
            Self::Map(map) => map,
            Self::Class(class) => class.action().clone(),
        }
    }
}

/// Takes the answer for one document. Plain text is written to it directly.
pub(super) struct Reply<'a> {
    pub(super) invocation: &'a Invocation,
    pub(super) out: &'a mut dyn Write,
    pub(super) tally: &'a mut Tally,
    pub(super) label: Option<&'a str>,
    /// That of the question.
    pub(super) domain: Option<Domain>,
    /// The context of the question, whose work is yet to be counted.
    pub(super) context: Option<Context>,
    /// Why the answer is no, if it is.
    pub(super) refusal: Option<String>,
}

impl Reply<'_> {
    /// The options, with the counter that the progress bar shows.
    pub(super) fn watched(&self, options: Options) -> Options {
        Options { progress: Some(self.invocation.progress.steps.clone()), ..options }
    }

    /// Counts what `work` does in `context`.
    pub(super) fn counting<T>(
        &mut self,
        context: &Context,
        work: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        let (before, outcome, after) = (context.stats(), work(), context.stats());
        self.tally.engine.steps += after.steps - before.steps;
        self.tally.engine.switches += after.switches - before.switches;
        self.tally.engine.nodes += after.nodes.saturating_sub(before.nodes);
        outcome
    }

    /// The group or the surface of the question.
    pub(super) fn domain(&self) -> &Domain {
        self.domain.as_ref().expect("only a row that has failed has no group")
    }

    /// A context of the question's group, for this question alone.
    pub(super) fn context(&mut self, options: Options) -> Context {
        let group = self.domain().group().clone();
        let context =
            Context::with_options(group, Options { one_question: true, ..self.watched(options) });
        self.context.insert(context).clone()
    }

    /// Where the question's maps lie: on its surface, if it has one.
    pub(super) fn home(&mut self, options: Options) -> Outcome<Home> {
        let home = Home::of(self.domain(), self.watched(options))?;
        self.context = Some(match &home {
            Home::Group(context) => context.clone(),
            Home::Surface(surface) => surface.context().clone(),
        });
        Ok(home)
    }

    /// The one map of the question.
    pub(super) fn map(&mut self, program: Program, options: Options) -> Outcome<Value> {
        self.home(Options { one_question: true, ..options })?.map(&program)
    }

    /// Counts the work of the question's context, and gives that up.
    pub(super) fn close(&mut self) -> Option<Context> {
        self.context.take().inspect(|context| self.tally.engine += context.stats())
    }

    /// Writes words of the question's context as its answer. They take the `names`, as far as those go.
    pub(super) fn elements(
        &mut self,
        words: Vec<impl Into<TraceWord>>,
        names: impl IntoIterator<Item = Option<String>>,
    ) -> Outcome {
        let words = self.close().expect("the words have a context").into_document(words)?;
        self.words(words.with_names(names).with_label(self.label.map(String::from)))
    }

    /// Writes the images of a map as the answer.
    pub(super) fn images(&mut self, map: Map) -> Outcome {
        let (images, names) = (map.images()?, map.context().group().names().to_vec());
        drop(map);
        self.elements(images, names.into_iter().map(Some))
    }

    /// Writes words of the question's group, on its surface.
    pub(super) fn words(&mut self, words: Document) -> Outcome {
        self.document(&words.in_domain(self.domain()))
    }

    pub(super) fn document(&mut self, document: &Document) -> Outcome {
        let started = Instant::now();
        let out = &mut self.out;
        match self.invocation.format {
            Form::Binary => write_document(document, Format::Binary, out),
            Form::Json => write_document(document, Format::Json, out),
            Form::Text => write_document(document, Format::Text, out),
            Form::Gap => write_statements(document, Language::Gap, out),
            Form::Python => write_statements(document, Language::Python, out),
        }?;
        self.tally.writing += started.elapsed();
        self.tally.rules_written += document.grammar().rule_count();
        Ok(())
    }

    /// Writes the map of a yes, or notes the reason for a no.
    pub(super) fn map_if_yes(&mut self, verdict: Verdict<Map>) -> Outcome {
        match verdict {
            Verdict::Yes(map) => self.images(map),
            Verdict::No(reason) => self.no(reason),
        }
    }

    /// The same, for a word.
    pub(super) fn witness(&mut self, verdict: Verdict<Element>) -> Outcome {
        match verdict {
            Verdict::Yes(witness) => self.elements(vec![witness], None),
            Verdict::No(reason) => self.no(reason),
        }
    }

    pub(super) fn no(&mut self, reason: impl Display) -> Outcome {
        self.refusal = Some(reason.to_string());
        Ok(())
    }
}

impl Write for Reply<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
