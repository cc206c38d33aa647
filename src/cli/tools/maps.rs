//! aut-eq, aut-order and out-inner: questions about maps.

use super::comparison::{answer_classes, comparison, in_one_home, widened};
use crate::aut::Program;
use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::invocation::{Invocation, Reads, Writes};
use crate::cli::job::Job;
use crate::cli::map_operands::Maps;
use crate::cli::maps::{MapInput, Stream};
use crate::cli::reply::{Reply, Value, ask};
use crate::cli::stream::{Answers, Pause, answer_each};
use crate::format::program::Written;
use crate::{Options, Relation, Verdict};
use anyhow::bail;
use clap::Args;
use std::iter::once;

/// Is a map the identity? Are several maps equal?
#[derive(Args)]
#[command(override_usage = "aut-eq [OPTIONS] [-a PROGRAM | [-f] FILE]...")]
#[command(mut_arg("format", |format| format.help("Write json in place of lines").long_help(None).hide_short_help(true)))]
#[command(mut_arg("max_nodes", |flag| flag.hide_short_help(true)))]
pub struct AutEq {
    /// Count inner automorphisms as trivial
    #[arg(long, display_order = 5)]
    outer: bool,
    /// Is every map the identity, each in its own group?
    ///
    /// A no names those that are not.
    #[arg(long, display_order = 6)]
    trivial: bool,
    /// For each map, print the number of the first equal one
    #[arg(long, conflicts_with = "trivial", display_order = 7)]
    classes: bool,
    #[command(flatten)]
    maps: Maps,
}

impl Tool for AutEq {
    const NAME: &str = "aut-eq";
    const EXAMPLE: &str = "aut-eq -g free:2 --outer -a 'tv(a,b)' -a 'ltv(a,b)'";
    const PRINTS_VALUES: bool = true;
    const READS: Reads = Reads::Maps;

    fn writes(&self) -> Writes {
        match (self.classes, self.trivial) {
            (true, _) => Writes::Values,
            (_, true) => Writes::Verdicts,
            _ => Writes::OneVerdict,
        }
    }

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        if self.classes {
            let maps = (&self.maps, self.maps.options());
            return answer_classes(maps, (Relation::Equal, self.outer), invocation);
        }
        let all = |pause: &Pause| -> Outcome<Stream<_>> {
            Ok(if self.trivial {
                let maps = self.maps.in_turn(invocation, pause, MapInput::read)?;
                Box::new(maps.map(|map| Ok(comparison(vec![map?]))))
            } else {
                Box::new(once(
                    self.maps.in_one_group(invocation, pause).map(widened).map(comparison),
                ))
            })
        };
        answer_each(invocation, Answers::Compressed, all, |maps, reply| self.compare(maps, reply))
    }
}

impl AutEq {
    /// Whether the only map is trivial, or else whether all the maps are equal.
    fn compare(&self, maps: Vec<Program>, reply: &mut Reply<'_>) -> Outcome {
        let options = Options { one_question: maps.len() < 3, ..self.maps.options() };
        let mut maps = in_one_home(maps, options, reply)?.into_iter();
        let first = maps.next().expect("an empty stream is a failure");
        if maps.len() == 0
            && let Verdict::No(why) = ask!(&first, |f| f.is_trivial(self.outer)?.map(drop))
        {
            return reply.no(format_args!("the map is not trivial: {why}"));
        }
        for (other, number) in maps.zip(2..) {
            let verdict = match (&first, other) {
                (Value::Class(f), Value::Class(g)) => f.compare(&g, self.outer)?,
                (Value::Map(f), Value::Map(g)) => f.compare(&g, self.outer)?.map(drop),
                _ => unreachable!("they have one home"),
            };
            if let Verdict::No(why) = verdict {
                return reply.no(format_args!("maps 1 and {number} differ: {why}"));
            }
        }
        Ok(())
    }
}

/// Print the order of each map, or the word infinite
#[derive(Args)]
#[command(override_usage = "aut-order [OPTIONS] [-a PROGRAM | [-f] FILE]...")]
#[command(mut_arg("format", |format| format.help("Write json in place of lines").long_help(None)))]
pub struct AutOrder {
    /// Count inner automorphisms as trivial
    #[arg(long, display_order = 5)]
    outer: bool,
    #[command(flatten)]
    maps: Maps,
}

impl Tool for AutOrder {
    const NAME: &str = "aut-order";
    const EXAMPLE: &str = "aut-order -g free:2 -a 'tv(a,b) tv(b,A) ltv(a,b)'";
    const PRINTS_VALUES: bool = true;
    const READS: Reads = Reads::Maps;
    const WRITES: Writes = Writes::Values;

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        self.maps.answer_each(invocation, self.maps.options(), |map, reply| {
            let order = ask!(map, |f| {
                if self.outer { f.outer_order() } else { f.order() }?.map(|order| order.to_string())
            });
            reply.value(order.as_deref().unwrap_or("infinite"))
        })
    }
}

/// Is a map inner? Find the shortest x with image(a) = x a x^-1 for every a
#[derive(Args)]
#[command(override_usage = "out-inner [OPTIONS] [-a PROGRAM | [-f] FILE]...")]
#[command(mut_arg("files", |files| files.long_help(IMAGES_SIDE_BY_SIDE)))]
pub struct OutInner {
    /// An image, put before those of any FILE; repeatable
    #[arg(short = 'e', value_name = "WORD", hide_short_help = true, display_order = 22)]
    #[arg(conflicts_with_all = ["program", "file", "each_line", "column", "maps"])]
    words: Vec<String>,
    #[command(flatten)]
    maps: Maps,
}

const IMAGES_SIDE_BY_SIDE: &str = "Programs or saved maps; - or no map at all is standard input. \
    Several files with no -a, -f or flag for programs are read side by side, as the images of one \
    map.";

impl Tool for OutInner {
    const NAME: &str = "out-inner";
    const EXAMPLE: &str = "out-inner -g free:3 -a 'pc(a,b) pc(a,c)'";
    const READS: Reads = Reads::Maps;

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        let each = |pause: &Pause| -> Outcome<Stream<Job<Written>>> {
            let Maps { origins, programs, notation, .. } = &self.maps;
            let files = origins
                .plain_files
                .as_ref()
                .filter(|_| !programs.are_given() && invocation.columns.is_none());
            let Some(files) = files.filter(|files| files.len() > 1 || !self.words.is_empty())
            else {
                let job = |map| match map? {
                    Written::Program(map) => Ok(Job::from(map).map(Written::Program)),
                    Written::Images(images) => Ok(Job::from(images).map(Written::Images)),
                };
                return Ok(Box::new(
                    self.maps.in_turn(invocation, pause, MapInput::read_images)?.map(job),
                ));
            };
            let group = notation.given(invocation)?;
            let documents = notation.documents((files, &self.words), group, invocation, pause)?;
            Ok(Box::new(documents.map(|images| Ok(images?.map(Written::Images)))))
        };
        answer_each(invocation, Answers::Compressed, each, |map, reply| {
            if let Some(surface) = reply.domain().surface().filter(|surface| surface.has_relator())
            {
                bail!(
                    "a class of {surface} can be trivial and not inner in the free group: ask aut-eq"
                );
            }
            let verdict = match map {
                Written::Program(map) => {
                    reply.map(map, self.maps.options())?.into_action().inner_conjugator()?
                }
                Written::Images(images) => {
                    let (places, context) =
                        (images.image_places()?, reply.context(self.maps.options()));
                    let words = context.words(images)?;
                    context.inner_conjugator(&Vec::from_iter(
                        places.iter().map(|&at| words[at].clone()),
                    ))?
                }
            };
            reply.witness(verdict)
        })
    }
}
