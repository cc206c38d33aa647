//! Several maps that make one question, for aut-eq and aut-conj.

use crate::aut::Program;
use crate::cli::failure::{self, Outcome};
use crate::cli::invocation::Invocation;
use crate::cli::job::Job;
use crate::cli::map_operands::Maps;
use crate::cli::maps::MapInput;
use crate::cli::reply::{Home, Reply, Value};
use crate::cli::stream::{Answers, Pause, answer_each};
use crate::{Map, MappingClass, Options, Relation};
use anyhow::{Context, bail};

/// All the maps, which make one question.
pub(super) fn comparison(maps: Vec<Program>) -> Job<Vec<Program>> {
    // A saved map may name only the free group of a surface.
    let on_surface = maps.iter().find(|map| map.surface().is_some());
    Job {
        size: maps.iter().map(Program::moves).fold(0, u64::saturating_add),
        label: maps.iter().find_map(|map| map.label.clone()),
        domain: on_surface.unwrap_or(&maps[0]).domain.clone(),
        line: maps[0].line.filter(|_| maps.len() == 1),
        value: maps,
    }
}

/// The values of maps that must all lie in one group.
pub(super) fn in_one_home(
    maps: Vec<Program>,
    options: Options,
    reply: &mut Reply<'_>,
) -> Outcome<Vec<Value>> {
    if let Some((map, number)) =
        maps.iter().zip(1..).find(|(map, _)| map.group() != maps[0].group())
    {
        let difference = map.group().difference_from(maps[0].group());
        bail!("the group of map {number} disagrees with the first: {difference}");
    }
    let home = reply.home(options)?;
    let load = |(map, number)| home.map(&map).with_context(|| format!("map {number}"));
    maps.into_iter().zip(1..).map(load).collect()
}

/// Puts the braids that have only the strands that they need on one number of strands: that which
/// some other map states, or else the greatest.
pub(super) fn widened(maps: Vec<Program>) -> Vec<Program> {
    let fixed = maps.iter().find(|map| !map.has_open_strands);
    let widest =
        fixed.or(maps.iter().max_by_key(|map| map.group().rank())).map(|map| map.domain.clone());
    maps.into_iter()
        .map(|map| widest.as_ref().and_then(|to| map.widened(to)).unwrap_or(map))
        .collect()
}

/// Prints, for each map, the number of the first that is related to it. Bad rows are counted too.
pub(super) fn answer_classes(
    (maps, options): (&'static Maps, Options),
    (relation, outer): (Relation, bool),
    invocation: &'static Invocation,
) -> Outcome {
    let all = |pause: &Pause| {
        let (mut programs, mut faults) = (Vec::new(), Vec::new());
        for map in maps.in_turn(invocation, pause, MapInput::read)? {
            match map {
                Err(fault) if failure::of_row(&fault).is_none() => return Err(fault),
                map => faults.push(map.map(|map| programs.push(map)).err()),
            }
        }
        let options = Options { progress: Some(invocation.progress.steps.clone()), ..options };
        let numbers =
            Vec::from_iter((1..).zip(&faults).filter(|(_, fault)| fault.is_none()).map(|(n, _)| n));
        let programs = widened(programs);
        let firsts = firsts(&programs, &options, (relation, outer));
        let job = move |(program, first): (Program, Outcome<usize>)| {
            Job::from(program).map(|_| first.map(|place| numbers[place]))
        };
        let mut jobs = programs.into_iter().zip(firsts).map(job);
        Ok(faults
            .into_iter()
            .filter_map(move |fault| fault.map(Err).or_else(|| jobs.next().map(Ok))))
    };
    answer_each(invocation, Answers::InTurn, all, |first: Outcome<usize>, reply| {
        reply.value(first?)
    })
}

/// For each program, the place of the first that is related to it.
fn firsts(
    programs: &[Program],
    options: &Options,
    (relation, outer): (Relation, bool),
) -> Vec<Outcome<usize>> {
    let (mut homes, mut firsts) = (Vec::new(), Vec::new());
    let (mut maps, mut classes) = ((Vec::new(), Vec::new()), (Vec::new(), Vec::new()));
    for (place, program) in programs.iter().enumerate() {
        let known = homes.iter().position(|(domain, _)| *domain == &program.domain);
        let known = known.map_or_else(
            || {
                homes.push((&program.domain, Home::of(&program.domain, options.clone())?));
                Outcome::Ok(homes.len() - 1)
            },
            Ok,
        );
        firsts.push(known.and_then(|home| homes[home].1.map(program)).map(|value| {
            match value {
                Value::Map(map) => maps.extend([(place, map)]),
                Value::Class(class) => classes.extend([(place, class)]),
            }
            place
        }));
    }
    let found = [
        (maps.0, Map::classes(&maps.1, relation, outer)),
        (classes.0, MappingClass::classes(&classes.1, relation, outer)),
    ];
    for (places, found) in found {
        for (&place, first) in places.iter().zip(found) {
            firsts[place] = first.map(|first| places[first]).map_err(Into::into);
        }
    }
    firsts
}
