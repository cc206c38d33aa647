//! The engine against plain algorithms on explicit words, and against known answers.
//!
//! `LAWS_SEED` and `LAWS_SCALE` in the environment change the random cases and multiply their number.

mod conjugate_classes;
mod conjugate_maps;
mod curves;
mod elements;
mod graph_growth;
mod growth;
mod histories;
mod indices;
mod inverses;
mod known;
mod large;
mod lattice;
mod laziness;
mod maps;
mod matching;
mod matching_powers;
mod orbits;
mod plain;
mod powers;
#[path = "../reference/mod.rs"]
mod reference;
mod restarts;
mod shortlex;
mod splitting;
mod steps;
mod subgroups;
mod surfaces;
mod tuples;
mod witness;

use crate::reference::engine::Engine;
use fastrand::Rng;
use raag_slp::{Group, Options};
use reference::{Letters, Reference};
use std::sync::Arc;

fn with_budget(budget: u64) -> Options {
    let mut options = Options::default();
    options.budget = budget;
    options
}

fn engine_with_budget(budget: u64) -> Engine {
    Engine::new(with_budget(budget))
}

/// No word is ever an array.
fn in_nodes() -> Options {
    let mut options = Options::default();
    options.tuning.plain_ratio = 0;
    options
}

/// Every word of the small cases is an array.
fn in_arrays() -> Options {
    let mut options = Options::default();
    (options.tuning.plain_ratio, options.tuning.least_plain) = (200, 0);
    options
}

/// In every other case, small powers are single nodes.
fn hurried(budget: u64, case: u64) -> Options {
    let mut options = in_nodes();
    options.budget = budget;
    options.tuning.squaring_bits = [1, options.tuning.squaring_bits][case as usize % 2];
    options
}

/// Thresholds so low that small cases reach the code for large ones: a collection after every
/// rule, a memo of four answers, early realignment, small powers as single nodes, the quick no on every document, and the centre
/// held apart in every product of maps.
fn strained(case: u64) -> Options {
    let mut options = in_nodes();
    let tuning = &mut options.tuning;
    (tuning.collection_period, tuning.memo_entries, tuning.long_comparison) = (0, 4, 3);
    (tuning.realign_steps, tuning.quick_no_rules, tuning.centre_apart_bits) = (2, 0, 0);
    tuning.rebalance_depth = [2, usize::MAX][case as usize / 12 % 2];
    tuning.squaring_bits = [1, 2, 1, 3, 8][case as usize % 5];
    tuning.least_width = [0, 1, 9, 17, 65, 257][case as usize % 6];
    options.budget = [options.budget, 5][case as usize / 6 % 2];
    options
}

/// Runs a case with each of so many seeds.
fn for_each_seed(cases: u64, law: impl Fn(&mut Rng)) {
    for_each_numbered(cases, |case, seed| try_case(seed, &law, format_args!("case {case} failed")));
}

fn for_each_numbered(cases: u64, run: impl Fn(u64, u64)) {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    for case in 0..cases * setting("LAWS_SCALE", 1) {
        run(case, setting("LAWS_SEED", 0) << 32 | case);
    }
}

fn try_case(seed: u64, law: impl Fn(&mut Rng), failure: std::fmt::Arguments) {
    let run = || law(&mut Rng::with_seed(seed));
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_ok(), "{failure}");
}

/// Runs `cases` seeded cases under each of four options: as shipped or [`in_arrays`] or [`in_nodes`], on
/// the guaranteed path alone, changing path every few steps, and [`strained`], at each width of a set
/// of letters in turn.
fn for_each_setting(cases: u64, law: impl Fn(&mut Rng, &Options)) {
    for_each_numbered(cases, |case, seed| {
        let usual = [Options::default, in_arrays, in_nodes][case as usize % 3]();
        for options in [usual, hurried(0, case), hurried(2, case), strained(case)] {
            try_case(
                seed,
                |rng| law(rng, &options),
                format_args!("case {case} failed with {options:?}"),
            );
        }
    });
}

/// [`for_each_setting`], with an engine.
fn for_each_case(cases: u64, law: impl Fn(&mut Rng, &mut Engine)) {
    for_each_setting(cases, |rng, options| law(rng, &mut Engine::new(options.clone())));
}

/// A word with repeats inside repeats, which is what strains the engine.
fn repetitive(group: &Reference, rng: &mut Rng, depth: u32) -> Letters {
    if depth == 0 {
        return group.random_word(rng, 3);
    }
    let unit = repetitive(group, rng, depth - 1);
    let mut word = unit.repeat(rng.usize(1..=4));
    word.extend(&unit[..rng.usize(..=unit.len())]);
    [group.random_word(rng, 1), word, group.random_word(rng, 2)].concat()
}

/// The group in which only neighbours on a path fail to commute.
fn dependence_path(rank: usize) -> Reference {
    let edges = (0..rank).flat_map(|a| (a + 2..rank).map(move |b| (a, b)));
    Reference(Arc::new(Group::with_rank(rank, edges).unwrap()))
}
