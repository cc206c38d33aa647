//! The engine against plain algorithms on explicit words, and against known answers.
//!
//! `LAWS_SEED` and `LAWS_SCALE` in the environment change the random cases and multiply their number.

mod elements;
mod known;
mod large;
mod lattice;
mod matching;
#[path = "../reference/mod.rs"]
mod reference;
mod witness;

use fastrand::Rng;
use raag_slp::{Engine, Group, Options};
use reference::{Letters, Reference};
use std::sync::Arc;

fn engine_with_budget(budget: u64) -> Engine {
    let mut options = Options::default();
    options.budget = budget;
    Engine::new(options)
}

/// Runs `cases` seeded cases on each of three engines: as shipped, on the guaranteed path alone,
/// and changing path every few steps.
fn for_each_case(cases: u64, law: impl Fn(&mut Rng, &mut Engine)) {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    for case in 0..cases * setting("LAWS_SCALE", 1) {
        for budget in [Options::default().budget, 0, 2] {
            let seed = setting("LAWS_SEED", 0) << 32 | case;
            let run = || law(&mut Rng::with_seed(seed), &mut engine_with_budget(budget));
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(run));
            assert!(outcome.is_ok(), "case {case} failed with a budget of {budget}");
        }
    }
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
