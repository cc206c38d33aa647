//! Inverses of maps that are known only by their images.

use crate::for_each_setting;
use crate::maps::{composed, forgotten, generators, keeps_relations, random_move, spelled};
use crate::reference::{Letters, Reference, inverse};
use fastrand::Rng;
use raag_slp::format::parse_group;
use raag_slp::{Context, ErrorKind, Group, Map, Options, Surface};
use std::sync::Arc;

/// One graph of each isomorphism class.
pub fn all_graphs(rank: usize) -> Vec<Reference> {
    let pairs: Vec<(usize, usize)> = (0..rank).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    let edges = |mask: usize| (0..pairs.len()).filter(move |bit| mask >> bit & 1 == 1);
    let (mut seen, mut graphs) = (vec![false; 1 << pairs.len()], Vec::new());
    for mask in 0..seen.len() {
        if !seen[mask] {
            let group = Group::with_rank(rank, edges(mask).map(|bit| pairs[bit])).unwrap();
            graphs.push(Reference(Arc::new(group)));
        }
        let mut copies = vec![mask];
        while let Some(copy) = copies.pop() {
            if !std::mem::replace(&mut seen[copy], true) {
                copies.extend((1..rank).map(|k| {
                    let swap = |v| if v == k || v == k - 1 { 2 * k - 1 - v } else { v };
                    let bit = |a: usize, b: usize| 1 << (a.max(b) * (a.max(b) - 1) / 2 + a.min(b));
                    edges(copy).map(|e| bit(swap(pairs[e].0), swap(pairs[e].1))).sum::<usize>()
                }));
            }
        }
    }
    graphs
}

/// The map that conjugates by `word` the generators that `a` reaches outside the star of `x`.
fn conjugating(group: &Reference, [a, x]: [i32; 2], word: &[i32]) -> Vec<Letters> {
    let (mut images, mut open) = (generators(group), vec![a]);
    while let Some(g) = open.pop() {
        if g != x && !group.commute(g, x) && images[g as usize - 1].len() == 1 {
            images[g as usize - 1] = [word, &[g], &inverse(word)].concat();
            open.extend((1..=group.0.rank() as i32).filter(|&h| group.commute(g, h)));
        }
    }
    images
}

pub fn random_automorphism(group: &Reference, rng: &mut Rng, moves: usize) -> Vec<Letters> {
    (0..moves).fold(generators(group), |f, _| {
        let [a, x] = [(); 2].map(|()| rng.i32(1..=group.0.rank() as i32));
        let next = match rng.u8(..3) {
            0 => conjugating(group, [a, x], &[x]),
            _ => random_move(group, rng).1,
        };
        composed(group, &f, &next)
    })
}

/// Endomorphisms of determinant 1. Each induces on some free group <a, x> a map that fixes x and
/// sends a to no word x^k a x^l, so it is not onto.
fn proper_endomorphisms(group: &Reference) -> Vec<Vec<Letters>> {
    let rank = group.0.rank() as i32;
    let pairs = (1..=rank).flat_map(|a| (1..=rank).map(move |x| (a, x)));
    let maps = pairs.filter(|&(a, x)| a != x && !group.commute(a, x)).flat_map(|(a, x)| {
        let mut images = generators(group);
        images[a as usize - 1] = vec![a, a, x, -a, -x];
        [images, conjugating(group, [a, x], &[a, x])]
    });
    maps.filter(|images| keeps_relations(group, images)).collect()
}

pub fn as_map(context: &Context, images: &[Letters]) -> Map {
    let entries = (1..).zip(images).map(|(g, w)| format!("{} -> {}", spelled(&[g]), spelled(w)));
    context.map(&format!("{{{}}}", Vec::from_iter(entries).join(", "))).unwrap()
}

fn assert_inverted(group: &Reference, context: &Context, images: &[Letters]) {
    let found = forgotten(&as_map(context, images)).inverse().unwrap();
    let found = group.traces(&found.document().unwrap());
    assert_eq!(composed(group, images, &found), generators(group), "{group:?} {images:?}");
}

#[test]
fn on_every_small_graph_automorphisms_are_inverted_and_other_maps_refused() {
    let (rng, mut refused) = (&mut Rng::with_seed(1), 0);
    let graphs: Vec<Reference> = (1..=6).flat_map(all_graphs).collect();
    assert_eq!(graphs.len(), 1 + 2 + 4 + 11 + 34 + 156);
    for group in graphs {
        let context = Context::new(group.0.clone());
        for moves in [3, 8, 14] {
            assert_inverted(&group, &context, &random_automorphism(&group, rng, moves));
        }
        for proper in rng.choose_multiple(proper_endomorphisms(&group), 4) {
            let [f, g] = [(); 2].map(|()| random_automorphism(&group, rng, 5));
            let map = as_map(&context, &composed(&group, &composed(&group, &f, &proper), &g));
            assert!(!map.is_automorphism().unwrap(), "{group:?} {map:?}");
            assert_eq!(map.inverse().unwrap_err().kind(), ErrorKind::Invalid);
            refused += 1;
        }
    }
    assert!(refused > 700, "{refused}");
}

#[test]
fn larger_graphs_are_inverted_on_every_path_of_the_engine() {
    for_each_setting(25, |rng, options| {
        let group = Reference::random(rng, 10);
        let context = Context::with_options(group.0.clone(), options.clone());
        assert_inverted(&group, &context, &random_automorphism(&group, rng, 14));
    });
}

#[test]
fn long_powers_pass_through_the_factors_of_a_free_product() {
    let context = Context::new(parse_group("<a,b,c,d,e | [a,b], [c,d]>", false).unwrap());
    let text = "tv(e,a)^N pc(c,a)^N tv(a,b)^N ltv(e,d)^-N (pc(a,c) pc(e,c) tv(e,b))^40 pc(b,c)^N";
    let moves = context.map(&text.replace('N', "(10^30)")).unwrap();
    assert!((&forgotten(&moves).inverse().unwrap() * &moves).unwrap().is_identity().unwrap());
}

/// The steps that inverting the map takes, once it is known only by its images.
fn steps_to_invert(group: &str, text: &str) -> u64 {
    let mut options = Options::default();
    options.max_reads = 1_000_000;
    let context = Context::with_options(parse_group(group, false).unwrap(), options);
    let moves = context.map(text).unwrap();
    let (map, before) = (forgotten(&moves), context.stats().steps);
    let inverse = map.inverse().unwrap();
    let steps = context.stats().steps - before;
    assert_eq!(inverse, moves.inverse().unwrap(), "{text}");
    steps
}

#[test]
fn the_turns_of_an_inner_power_do_not_hide_those_of_an_outer_one() {
    let commutator = "tv(e,c) (pc(e^-1,a) pc(b,c))^-N tv(e,c) (pc(e^-1,a) pc(b,c))^N tv(e,c)^-1";
    let nested = "(ltv(c,b) (inv(a) ltv(b,a) ltv(c,b^-1))^(N+7))^(10^1000)";
    for (group, text) in [("<a,b,c,d,e | [a,b], [c,d]>", commutator), ("free:3", nested)] {
        assert!(steps_to_invert(group, &text.replace('N', "(10^9)")) < 100_000, "{text}");
    }
}

/// A loop that waited for another spoke of its hub would take one turn off a long edge at a time.
#[test]
fn a_loop_is_attached_beside_the_other_spokes_of_its_hub() {
    let text = "((ltv(e,b^-1) pc(c^-1,a) pc(a,c))^-(10^9) (ltv(c,d) pc(e,c))^-(10^9))^-4";
    assert!(steps_to_invert("<a,b,c,d,e | [a,b], [c,d]>", text) < 1_000_000);
}

/// In each round some short edges are crossed many times, at the bottom of a deep grammar.
#[test]
fn the_steps_to_invert_a_power_grow_as_its_exponent_does() {
    for (group, product) in [
        ("free:3", "ltv(b,c) tv(b,a) tv(c,b)"),
        ("free:6", "tv(d,c) tv(b,f) ltv(d,b) tv(e,a^-1) ltv(d,c) ltv(f,d) tv(e,f)"),
        ("free:6", "tv(d,e^-1) ltv(d,a) tv(a,b^-1) tv(f,d^-1) tv(c,f^-1)"),
    ] {
        let [few, many] = [500, 2000].map(|n| steps_to_invert(group, &format!("({product})^{n}")));
        assert!(many < 10 * few, "{product}: {few}, {many}");
    }
}

#[test]
fn a_no_names_its_cause() {
    for (group, map, cause) in [
        ("path:4", "{a -> a^2}", "its determinant is 2"),
        ("<a,b,c | [a,b]>", "{c -> c c a C A}", "proper subgroup"),
        ("<a,b,c | [a,c], [b,c]>", "{a -> a a b A B}", "<a, b> has infinite index"),
    ] {
        let map = Context::new(parse_group(group, false).unwrap()).map(map).unwrap();
        let error = map.inverse().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

/// The number of factors doubles with each turn, and the images stay a few letters long.
#[test]
fn an_inverse_does_not_replay_a_history_that_is_longer_than_the_value() {
    let surface = Surface::parse("punctured:2").unwrap();
    let [first, second] = ["a1", "b1"].map(|name| surface.class(name).unwrap());
    let (mut a, mut b) = (first.clone(), second.clone());
    for _ in 0..90 {
        (a, b) = (a.compose(&b).unwrap().compose(&a.inverse().unwrap()).unwrap(), a);
    }
    assert!(a == first && b == second);
}
