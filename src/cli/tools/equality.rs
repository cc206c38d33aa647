//! slp-eq: words against each other, or words that are named as images, generator by generator.

use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::Question;
use crate::cli::input::Names;
use crate::cli::invocation::{Invocation, Reads, Writes};
use crate::cli::reply::{Home, Reply};
use crate::cli::stream::Answers;
use crate::quote::Name;
use crate::{Document, Symbol, Word};
use anyhow::ensure;
use clap::{Args, ValueEnum};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum EqualAs {
    Group,
    Trace,
    String,
}

/// Is the one word trivial, or are all the words equal? The exit code says
#[derive(Args)]
pub struct SlpEq {
    /// Compare as group (the default), trace or string
    ///
    /// Traces are equal if swaps of commuting neighbours turn one into the other; nothing cancels.
    /// Strings are equal letter for letter.
    #[arg(long = "as", value_name = "KIND", hide_possible_values = true)]
    #[arg(default_value = "group", hide_default_value = true)]
    kind: EqualAs,
    #[command(flatten)]
    question: Question,
}

impl Tool for SlpEq {
    const NAME: &str = "slp-eq";
    const EXAMPLE: &str =
        "slp-eq -g free:2 -e '(a b)^1000000 a' -e 'a (b a)^1000000' && echo equal";
    const HAS_FORMATS: bool = false;
    const PRINTS_VALUES: bool = true;
    const READS: Reads = Reads::Spellings;
    const WRITES: Writes = Writes::Verdicts;

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.question.input.answer_each(invocation, Answers::Compressed, |document, reply| {
            let names = Names::of(&document);
            names.expect(1.., "one word or more")?;
            if let Some(images) = places_by_generator(&document) {
                return self.compare_maps(document, images, reply);
            }
            let (count, first) = (names.0.len(), names.describe(0));
            let pairs = Vec::from_iter((1..count.max(2)).map(|other| [0, other]));
            match (self.unequal_pair(document, vec![Vec::new()], &pairs, reply)?, count, self.kind)
            {
                (None, ..) => Ok(()),
                (_, 1, EqualAs::Group) => reply.no(format!("{first} is not trivial")),
                (_, 1, _) => reply.no(format!("{first} is not empty")),
                (Some(pair), ..) => {
                    reply.no(format!("{first} and {} differ", names.describe(pair + 1)))
                }
            }
        })
    }
}

impl SlpEq {
    /// The number of a pair of places at which the words, and some `more` after them, are unequal.
    fn unequal_pair(
        &self,
        document: Document,
        more: Vec<Vec<Symbol>>,
        pairs: &[[usize; 2]],
        reply: &mut Reply<'_>,
    ) -> Outcome<Option<usize>> {
        let more = more.into_iter().map(|symbols| Word { name: None, symbols });
        let words = document.words().iter().cloned().chain(more).collect();
        let mut document = document.with_words(words)?;
        if self.kind == EqualAs::Group {
            document = document.embedded()?;
            reply.domain = Some(document.domain.clone());
        }
        reply.close();
        let context = reply.context(self.question.options());
        Ok(match self.kind {
            EqualAs::Group => {
                let words = context.words(document)?;
                context.unequal_pair(&Vec::from_iter(
                    pairs.iter().map(|pair| pair.map(|at| words[at].clone())),
                ))?
            }
            EqualAs::Trace => {
                let words = context.traces(&document)?;
                let are_equal = pairs.iter().map(|&[u, v]| words[u].equals(&words[v]));
                are_equal.collect::<Result<Vec<_>, _>>()?.iter().position(|&is_equal| !is_equal)
            }
            EqualAs::String => {
                let numbers = context.number_strings(&document)?;
                pairs.iter().position(|&[u, v]| numbers[u] != numbers[v])
            }
        })
    }

    fn compare_maps(
        &self,
        document: Document,
        (mut images, maps): (Vec<Vec<usize>>, usize),
        reply: &mut Reply<'_>,
    ) -> Outcome {
        let (group, given) = (document.group().clone(), document.words().len());
        // Without a boundary, equal classes can have unequal images.
        if self.kind == EqualAs::Group
            && document.domain.surface().is_some_and(|surface| !surface.has_boundary())
            && let Home::Surface(surface) = reply.home(self.question.options())?
        {
            let class = |own: &[Word]| {
                surface.class_from_document(&document.clone().with_words(own.to_vec())?)
            };
            let classes =
                document.words().chunks(group.rank()).map(class).collect::<Result<Vec<_>, _>>()?;
            for (other, number) in classes.iter().zip(1..).skip(1) {
                if !classes[0].equals(other)? {
                    return reply.no(format!("classes 1 and {number} differ"));
                }
            }
            return Ok(());
        }
        // A generator that some map leaves out is one of its own images.
        let mut more = Vec::new();
        for (g, places) in images.iter_mut().enumerate().filter(|(_, places)| places.len() < maps) {
            places.push(given + more.len());
            more.push(vec![Symbol::new(g)]);
        }
        let with_generator = images
            .iter()
            .enumerate()
            .flat_map(|(g, places)| places.windows(2).map(move |pair| (g, [pair[0], pair[1]])));
        let (generators, pairs): (Vec<usize>, Vec<[usize; 2]>) = with_generator.unzip();
        let plain = (!more.is_empty()).then(|| document.clone());
        let Some(pair) = self.unequal_pair(document, more, &pairs, reply)? else { return Ok(()) };
        // Only a generator that is left out can make equal words into unequal maps.
        if let Some(plain) = plain.filter(|_| pairs[pair][1] >= given) {
            let pairs = Vec::from_iter((1..given).map(|other| [0, other]));
            ensure!(
                self.unequal_pair(plain, Vec::new(), &pairs, reply)?.is_some(),
                "the words are equal, but their names make them maps that differ: give each map an \
                 image for every generator, or take the names off"
            );
        }
        reply.no(format!("the maps differ at {}", Name(&group.names()[generators[pair]])))
    }
}

/// The places of each generator's images, and the number of maps, if the words
/// are several maps. They are if all are named after generators, and a name comes again, which
/// starts the next map.
fn places_by_generator(document: &Document) -> Option<(Vec<Vec<usize>>, usize)> {
    let group = document.group();
    let (mut images, mut starts) = (vec![Vec::new(); group.rank()], vec![0]);
    for (place, word) in document.words().iter().enumerate() {
        let own = &mut images[group.generator(word.name.as_ref()?)?];
        starts.extend((own.last() >= starts.last()).then_some(place));
        own.push(place);
    }
    (starts.len() > 1).then_some((images, starts.len()))
}
