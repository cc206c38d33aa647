//! From `-a`, `-f` and `--map` to a stream of maps.

use super::failure::Outcome;
use super::flags::Notation;
use super::input::{describe, is_standard_input, open};
use super::invocation::Invocation;
use super::origins::Origin;
use super::stream::Pause;
use crate::aut::{Program, ProgramReader};
use crate::format::program::{Bindings, Written};
use crate::format::{Columns, DocumentReader, ReadOptions};
use crate::group::Domain;
use anyhow::{Context, anyhow, bail, ensure};
use clap::Args;
use std::io::BufRead;
use std::iter::once;
use std::path::{Path, PathBuf};

pub(super) type Stream<T> = Box<dyn Iterator<Item = Outcome<T>>>;

#[derive(Args)]
pub(super) struct ProgramFlags {
    /// Multiply the lines into one map
    ///
    /// Without this, lines that nothing joins are refused, since they may be the rows of a table. A
    /// program with a group line needs it only if several of its lines are whole braids in brackets.
    #[arg(long, conflicts_with_all = ["each_line", "column"], hide_short_help = true, display_order = 9)]
    one_product: bool,

    /// Let programs use the map in FILE as NAME; repeatable
    ///
    /// FILE holds one saved map, or one program. It gives the group, if nothing else does.
    #[arg(long = "map", value_name = "NAME=FILE", value_parser = binding, display_order = 10)]
    #[arg(hide_short_help = true)]
    maps: Vec<(String, PathBuf)>,

    /// Let programs use the twist about the curve in FILE as NAME; repeatable
    ///
    /// FILE holds one document with one word, of any length. It gives the surface, if nothing else does.
    #[arg(long = "twist", value_name = "NAME=FILE", value_parser = binding, display_order = 10)]
    #[arg(hide_short_help = true)]
    twists: Vec<(String, PathBuf)>,

    /// Let the leftmost factor act first, as in GAP
    #[arg(long, display_order = 11)]
    pub(super) left_first: bool,

    /// Let the rightmost factor act first, even among GAP's maps
    ///
    /// That is the default order, but a product of maps in GAP's spelling needs one of the two flags.
    #[arg(long, conflicts_with = "left_first", hide_short_help = true, display_order = 11)]
    right_first: bool,

    /// Number crossings and twists from 0, as Sage does
    ///
    /// So does curver, whose twists have an underscore, as in a_0. Lists of numbers always count from 1, and so does Sage's latex().
    #[arg(long, hide_short_help = true, display_order = 12)]
    from_zero: bool,

    /// Read twists and crossings as single letters
    ///
    /// Twists are those of flipper and KnotInfo, with capitals for inverses, as in abcD; the genus is
    /// at most 5. Crossings are those of knot tables, where capitals are positive, as in AbAb.
    #[arg(long, hide_short_help = true, conflicts_with = "from_zero", display_order = 13)]
    letters: bool,
}

fn binding(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text.split_once('=').filter(|(name, path)| !name.is_empty() && !path.is_empty());
    parts.map(|(name, path)| (name.into(), path.into())).ok_or("expected NAME=FILE")
}

/// How to read maps, once those of `--map` have been read.
pub(super) struct MapInput {
    /// The group of a map that names none. A map that names another is refused.
    domain: Option<Domain>,
    options: Box<dyn Fn(&str) -> ReadOptions>,
    left_first: bool,
    columns: Option<Columns>,
    fewest_strands: bool,
    bindings: Bindings,
    pause: Pause,
}

impl ProgramFlags {
    /// Refuses to read standard input for two of these flags' files and the `others`.
    pub(super) fn check_paths<'a>(&'a self, others: impl IntoIterator<Item = &'a Path>) -> Outcome {
        let bound = self.maps.iter().chain(&self.twists);
        let paths = bound.map(|(_, path)| path.as_path()).chain(others);
        ensure!(
            paths.filter(|path| is_standard_input(path)).count() < 2,
            "standard input is named twice"
        );
        Ok(())
    }

    /// Whether any of them is given.
    pub(super) fn are_given(&self) -> bool {
        let Self { one_product, maps, twists, left_first, right_first, from_zero, letters } = self;
        maps.len() + twists.len() > 0
            || [one_product, left_first, right_first, from_zero, letters].contains(&&true)
    }

    pub(super) fn input(
        &self,
        domain: Option<Domain>,
        (notation, invocation): (&'static Notation, &'static Invocation),
        pause: &Pause,
    ) -> Outcome<MapInput> {
        let Self { from_zero, letters, left_first, right_first, one_product, .. } = *self;
        let options = move |source: &str| {
            notation
                .options(source, invocation)
                .with_from_zero(from_zero)
                .with_letters(letters)
                .with_one_product(one_product)
                .with_right_first(right_first)
        };
        let mut input = MapInput {
            domain,
            options: Box::new(options),
            left_first,
            columns: None,
            fewest_strands: notation.is_any_braid(),
            bindings: Bindings::default(),
            pause: pause.clone(),
        };
        let mut bindings = Bindings::default();
        for (name, path) in &self.maps {
            bindings.check_name(name).context("--map")?;
            let mut maps = input.read(&Origin::File(path.clone()))?;
            let map = maps.next().expect("an empty stream is a failure")?;
            if maps.next().transpose()?.is_some() {
                bail!("--map: {} holds more than one map", describe(path));
            }
            input.learn_group(&map);
            bindings.bind(name, map);
        }
        for (name, path) in &self.twists {
            bindings.check_name(name).context("--twist")?;
            let options = (input.options)(&describe(path)).with_domain(input.domain.clone());
            let reader = DocumentReader::new(open(path, pause)?, options);
            let Ok([curve]) = <[_; 1]>::try_from(reader.collect::<Result<Vec<_>, _>>()?) else {
                bail!("--twist: {} must hold one document", describe(path));
            };
            let twist = Program::twist(curve, describe(path))?;
            input.learn_group(&twist);
            bindings.bind(name, twist);
        }
        Ok(MapInput { bindings, columns: invocation.columns.clone(), ..input })
    }
}

impl MapInput {
    /// Takes the group of a map that has been read, unless as much is known already. A saved map
    /// may give only the free group of a surface, and each braid of `-g braid` has its own.
    pub(super) fn learn_group(&mut self, map: &Program) {
        let is_own = self.fewest_strands && (self.columns.is_some() || map.has_open_strands);
        if !is_own && (self.domain.is_none() || map.domain.surface().is_some()) {
            self.domain = Some(map.domain.clone());
        }
    }

    /// The maps, of which there is at least one.
    pub(super) fn read(&self, origin: &Origin) -> Outcome<Stream<Program>> {
        self.stream(origin, Iterator::next)
    }

    /// The same, where a document need not be a map, and is preferred to a program.
    pub(super) fn read_images(&self, origin: &Origin) -> Outcome<Stream<Written>> {
        let prefers_images = matches!(origin, Origin::File(_))
            && !self.fewest_strands
            && self.domain.as_ref().and_then(Domain::surface).is_none();
        self.stream(origin, move |reader| reader.next_written(prefers_images))
    }

    fn stream<T: 'static>(
        &self,
        origin: &Origin,
        next: impl Fn(&mut ProgramReader<Box<dyn BufRead>>) -> Option<crate::Result<T>> + 'static,
    ) -> Outcome<Stream<T>> {
        let (name, source): (_, Box<dyn BufRead>) = match origin {
            Origin::Typed(text) => ("-a".into(), Box::new(std::io::Cursor::new(text.clone()))),
            Origin::File(path) => (describe(path), Box::new(open(path, &self.pause)?)),
        };
        let options = (self.options)(&name).with_domain(self.domain.clone());
        let reader = ProgramReader::new(source, options)
            .left_first(self.left_first)
            .fewest_strands(self.fewest_strands)
            .unchecked()
            .with_saved_maps(matches!(origin, Origin::File(_)))
            .with_bindings(self.bindings.clone());
        let mut reader = self.columns.clone().into_iter().fold(reader, ProgramReader::table);
        let first = next(&mut reader)
            .ok_or_else(|| anyhow!("{name}: the stream is empty: it holds no program"))?;
        let others = std::iter::from_fn(move || next(&mut reader));
        Ok(Box::new(once(first).chain(others).map(|map| Ok(map?))))
    }
}
