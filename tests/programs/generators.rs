//! The Laurence-Servatius generators, symmetries and random programs.

use crate::explicit::presentation;
use crate::reference::{Reference, expand, generator};
use crate::{images, read_all};
use fastrand::Rng;
use raag_slp::Group;
use raag_slp::aut::Generators;
use raag_slp::format::parse_group;
use std::collections::BTreeSet;
use std::sync::Arc;

fn listed(group: &Arc<Group>) -> Vec<String> {
    Generators::new(group).unwrap().iter().map(|factor| factor.to_string()).collect()
}

/// The order of the group that the listed symmetries generate.
fn generated_order(group: &Reference) -> usize {
    let permutation = |text: &String| -> Vec<usize> {
        expand(&images(&presentation(group), text)).iter().map(|word| generator(word[0])).collect()
    };
    let listed = listed(&group.0);
    let symmetries: Vec<_> =
        listed.iter().filter(|g| g.starts_with("sym")).map(permutation).collect();
    let mut pending = vec![Vec::from_iter(0..group.0.rank())];
    let mut seen = BTreeSet::from_iter(pending.clone());
    while let Some(known) = pending.pop() {
        let products = symmetries.iter().map(|s| known.iter().map(|&g| s[g]).collect::<Vec<_>>());
        pending.extend(products.filter(|product| seen.insert(product.clone())));
    }
    seen.len()
}

/// The number of symmetries that start with `chosen`, by trying everything.
fn symmetry_count(group: &Group, chosen: &mut Vec<usize>) -> usize {
    let next = chosen.len();
    if next == group.rank() {
        return 1;
    }
    let mut count = 0;
    for v in 0..group.rank() {
        let fits =
            |(g, &w): (usize, &usize)| w != v && group.adjacent(g, next) == group.adjacent(w, v);
        if chosen.iter().enumerate().all(fits) {
            chosen.push(v);
            count += symmetry_count(group, chosen);
            chosen.pop();
        }
    }
    count
}

fn graph(rank: usize, adjacent: impl Fn(usize, usize) -> bool) -> Arc<Group> {
    let pairs = (0..rank).flat_map(|a| (0..a).map(move |b| (a, b)));
    Arc::new(Group::with_rank(rank, pairs.filter(|&(a, b)| adjacent(a, b))).unwrap())
}

/// Two strongly regular graphs on 16 vertices that refinement cannot tell apart.
fn rook_or_shrikhande(rook: bool, a: usize, b: usize) -> bool {
    let step = ((4 + a % 4 - b % 4) % 4, (4 + a / 4 % 4 - b / 4 % 4) % 4);
    if rook { step.0 == 0 || step.1 == 0 } else { matches!(step, (0 | 1, 0 | 1) | (0 | 3, 0 | 3)) }
}

#[test]
fn a_path_has_the_expected_generators() {
    let expected = "inv(a) inv(b) inv(c) tv(a,b) tv(a,c) tv(c,a) tv(c,b) pc(a,c) pc(c,a)";
    assert_eq!(
        listed(&parse_group("path:3", false).unwrap()).join(" "),
        format!("{expected} sym(a c)")
    );
}

#[test]
fn the_symmetries_generate_all_of_the_graphs() {
    for seed in 0..400 {
        let group = Reference::random(&mut Rng::with_seed(seed), 7);
        assert_eq!(generated_order(&group), symmetry_count(&group.0, &mut Vec::new()), "{seed}");
    }
    let petersen = parse_group("graph6:IheA@GUAo", false).unwrap();
    let [shrikhande, rook] = [false, true].map(|k| graph(16, |a, b| rook_or_shrikhande(k, a, b)));
    let triangle_and_square = graph(7, |a, b| a < 3 || (b >= 3 && (a + b) % 2 == 1));
    let orders =
        [petersen, shrikhande, rook, triangle_and_square].map(|g| generated_order(&Reference(g)));
    assert_eq!(orders, [120, 192, 1152, 48]);
}

#[test]
fn large_symmetric_graphs_finish() {
    let mixed = |a: usize, b: usize| a / 16 == b / 16 && rook_or_shrikhande(a % 32 < 16, a, b);
    for (group, orbits) in [
        (graph(1024, |a, b| (a ^ b).is_power_of_two()), 1),
        (graph(1024, |a, b| a ^ b == 1), 1),
        (graph(1024, |a, b| a == b + 1), 512),
        (graph(256, mixed), 2),
    ] {
        let mut orbit: Vec<usize> = (0..group.rank()).collect();
        let generators = Generators::new(&group).unwrap();
        let symmetries = generators.iter().rev().map(|g| g.to_string());
        for text in symmetries.take_while(|text| text.starts_with("sym")) {
            for cycle in text[4..text.len() - 1].split(", ") {
                let members = cycle.split(' ').map(|name| orbit[group.generator(name).unwrap()]);
                let joined: Vec<usize> = members.collect();
                orbit.iter_mut().filter(|o| joined.contains(o)).for_each(|o| *o = joined[0]);
            }
        }
        assert_eq!(BTreeSet::from_iter(orbit).len(), orbits);
    }
}

fn random_programs(group: &Arc<Group>, moves: u64, count: u64, seed: u64) -> String {
    let mut text = Vec::new();
    Generators::new(group).unwrap().write_random_programs(moves, count, seed, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn random_programs_read_back() {
    let odd =
        Arc::new(Group::new(["group", "x y", "tv"].map(String::from).into(), [(0, 1)]).unwrap());
    let random = (0..100).map(|seed| Reference::random(&mut Rng::with_seed(seed), 8).0);
    for (seed, group) in
        (0..).zip([graph(0, |_, _| true), odd.clone(), odd].into_iter().chain(random))
    {
        let programs = read_all(&random_programs(&group, 30 * seed % 41, 3, seed), false).unwrap();
        assert_eq!(programs.len(), 3);
        assert_eq!(*programs[2].group(), group);
    }
}

/// SplitMix64 from seed 0 starts e220..., 6e78..., 06c4..., f88b...: of 14 choices, 12, 6, 0, 13.
#[test]
fn a_seed_fixes_the_program_for_ever() {
    assert_eq!(
        random_programs(&parse_group("free:2", false).unwrap(), 2, 2, 0),
        "group <a, b>\nsym(a b)\ntv(b,a)\ngroup <a, b>\ninv(a)\nsym(a b)^-1\n"
    );
}
