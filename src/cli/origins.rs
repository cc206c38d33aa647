//! The arguments that give maps.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};
use std::path::PathBuf;

/// Where maps are written.
pub(super) enum Origin {
    Typed(String),
    File(PathBuf),
}

/// Each `-a`, `-f` and FILE in the order of the command line, which a derived parser would lose.
pub(super) struct Origins {
    pub(super) all: Vec<Origin>,
    /// Each FILE, if there is no `-a` or `-f`.
    pub(super) plain_files: Option<Vec<PathBuf>>,
}

impl Args for Origins {
    fn augment_args(command: Command) -> Command {
        let repeated = |id: &'static str, value: &'static str| {
            Arg::new(id).value_name(value).action(ArgAction::Append).display_order(0)
        };
        let path = |id| {
            repeated(id, "FILE")
                .value_parser(value_parser!(PathBuf))
                .value_hint(ValueHint::FilePath)
        };
        command.args([
            repeated("program", "PROGRAM")
                .short('a')
                .long("program")
                .help("A map, such as 'tv(a,b) inv(a)'; repeatable"),
            path("file").short('f').long("file").help("The same as FILE").hide_short_help(true),
            path("files").help("Programs or saved maps; - or no map at all is standard input"),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Origins {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let texts = matches.get_many("program").into_iter().flatten().cloned().map(Origin::Typed);
        let mut origins: Vec<(usize, Origin)> = places("program").zip(texts).collect();
        for id in ["file", "files"] {
            origins.extend(
                places(id)
                    .zip(matches.get_many(id).into_iter().flatten().cloned().map(Origin::File)),
            );
        }
        if origins.is_empty() {
            origins.push((0, Origin::File("-".into())));
        }
        origins.sort_by_key(|&(place, _)| place);
        let is_plain = !matches.contains_id("program") && !matches.contains_id("file");
        let files = || matches.get_many("files").into_iter().flatten().cloned().collect();
        let all = origins.into_iter().map(|(_, origin)| origin).collect();
        Ok(Self { all, plain_files: is_plain.then(files) })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|origins| *self = origins)
    }
}
