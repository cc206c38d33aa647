//! Occurrences of patterns.

use crate::reference::engine::Engine;
use crate::reference::{Letters, Reference};
use crate::{dependence_path, for_each_case, repetitive};
use fastrand::Rng;
use raag_slp::format::{parse_group, parse_words};
use raag_slp::{BigUint, Context, Document, ErrorKind, Options, Progression};
use std::collections::BTreeSet;
use std::ops::ControlFlow;

pub fn listed(engine: &mut Engine, document: &Document) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    let collect = |counts: &[BigUint]| {
        found.push(counts.iter().map(|count| count.try_into().unwrap()).collect());
        ControlFlow::Continue(())
    };
    engine.list_occurrences(document, collect).unwrap();
    found
}

fn check(group: &Reference, rng: &mut Rng, engine: &mut Engine, pattern: &[i32], text: &[i32]) {
    check_document(group, engine, [pattern, text], &group.scrambled(rng, &[pattern, text]));
}

/// Counts, lists and finds in a document of the two words. Gives the number of occurrences.
pub fn check_document(
    group: &Reference,
    engine: &mut Engine,
    [pattern, text]: [&[i32]; 2],
    document: &Document,
) -> usize {
    let expected = group.occurrences(pattern, text);
    assert_eq!(engine.count_occurrences(document).unwrap(), expected.len().into());
    let mut found = listed(engine, document);
    assert_eq!(found.first(), expected.first());
    found.sort();
    assert_eq!(found, expected);
    let place = engine.first_occurrence(document).unwrap().yes().map(|place| group.traces(&place));
    assert_eq!(place.as_ref().map(|place| group.counts(&place[0])).as_ref(), expected.first());
    if let Some(place) = place {
        assert_eq!(group.normal(&[&place[0], pattern, &place[1]].concat()), group.normal(text));
    }
    expected.len()
}

/// A stretch of the text, often without some generators: then it matches in projections, and
/// whether it occurs hangs on the letters left out.
fn pattern_from(group: &Reference, rng: &mut Rng, text: &[i32]) -> Letters {
    let (start, longest) = (rng.usize(..=text.len()), if rng.bool() { 6 } else { 40 });
    let stretch = &text[start..text.len().min(start + rng.usize(1..=longest))];
    let dropped = group.random_word(rng, 3);
    stretch.iter().copied().filter(|letter| !dropped.contains(letter)).collect()
}

#[test]
fn random_patterns_agree_with_the_reference() {
    for_each_case(500, |rng, engine| {
        let group = Reference::random(rng, 6);
        let text = [repetitive(&group, rng, 1), group.random_word(rng, 6)].concat();
        let pattern = pattern_from(&group, rng, &text);
        check(&group, rng, engine, &pattern, &text);
    });
}

#[test]
fn periodic_strings_agree_with_a_sliding_window() {
    for_each_case(150, |rng, engine| {
        let group = Reference::new(rng.usize(1..=3), "");
        let text = repetitive(&group, rng, 5);
        let start = rng.usize(..=text.len());
        let pattern = &text[start..rng.usize(start..=text.len())];
        if !pattern.is_empty() {
            let places = (0..=text.len() - pattern.len())
                .filter(|&place| text[place..].starts_with(pattern));
            let expected: Vec<_> = places.map(|place| group.counts(&text[..place])).collect();
            let document = group.scrambled(rng, &[pattern, &text]);
            assert_eq!(listed(engine, &document), expected);
            assert_eq!(engine.count_occurrences(&document).unwrap(), expected.len().into());
        }
    });
}

/// The pattern is periodic over some generators, and the others turn up here and there in the
/// text, where they can form chains from one letter of the pattern to another.
#[test]
fn patterns_among_outside_letters_agree_with_the_reference() {
    for_each_case(700, |rng, engine| {
        let rank = rng.usize(4..=7);
        let cycle = (0..rank)
            .flat_map(|a| (a + 2..rank).map(move |b| (a, b)))
            .filter(|&edge| edge != (0, rank - 1));
        let cycle = Reference(raag_slp::Group::with_rank(rank, cycle).unwrap().into());
        let group = if rng.bool() { cycle } else { dependence_path(rank) };
        let inside = rng.i32(1..=rank as i32 - 2);
        let mut unit: Letters =
            (1..=inside).chain((0..rng.u8(..2)).map(|_| rng.i32(1..=inside))).collect();
        rng.shuffle(&mut unit);
        let mut text = unit.repeat(rng.usize(2..12));
        let start = rng.usize(..unit.len());
        let pattern = text[start..rng.usize(start..=text.len())].to_vec();
        for _ in 0..rng.u8(..4) {
            let mut chain: Letters = (inside + 1..=rank as i32).collect();
            if rng.bool() {
                chain.reverse();
            }
            let place = rng.usize(..=text.len());
            text.splice(place..place, chain);
        }
        check(&group, rng, engine, &pattern, &text);
    });
}

/// Between the letters of a pattern lie long stretches over a few generators, which the count
/// shortens.
#[test]
fn short_patterns_are_counted_across_long_stretches() {
    let occurrences = std::cell::Cell::new(0);
    for_each_case(120, |rng, engine| {
        let group = Reference::random(rng, 7);
        let rank = group.0.rank();
        let mut pattern = group.random_word(rng, 1);
        for letter in group.random_word(rng, 8) {
            if pattern.len() < 3 && pattern.iter().any(|&x| !group.commute(x, letter)) {
                pattern.push(letter);
            }
        }
        let (mut text, longest) = (Letters::new(), if rng.bool() { 4 } else { 90 });
        for &letter in pattern.iter().cycle().take(if longest == 4 { 6 } else { 12 }) {
            let few: Letters = (0..rng.usize(1..=3)).map(|_| rng.i32(1..=rank as i32)).collect();
            text.extend((0..rng.usize(..=longest)).map(|_| few[rng.usize(..few.len())]));
            text.push(letter);
        }
        if longest == 4 {
            return check(&group, rng, engine, &pattern, &text);
        }
        let expected = group.count_connected(&pattern, &text);
        let document = group.scrambled(rng, &[&pattern, &text]);
        assert_eq!(engine.count_occurrences(&document).unwrap(), expected.into());
        assert_eq!(listed(engine, &document).len(), expected);
        occurrences.set(occurrences.get() + expected);
    });
    assert!(occurrences.get() > 1000);
}

/// The generators depend on each other round a cycle, so a stretch lies between a and b only if it
/// has the other generators in the order of the long way round.
#[test]
fn short_patterns_tell_apart_stretches_of_the_same_letters() {
    for_each_case(20, |rng, engine| {
        let (rank, edges) = [(4, "ac bd"), (5, "ac ad bd be ce")][rng.usize(..2)];
        let (group, mut text) = (Reference::new(rank, edges), Letters::new());
        for _ in 0..60 {
            text.push(1);
            text.extend((0..rng.usize(..8)).map(|_| rng.i32(3..=rank as i32)));
            text.push(2);
        }
        let count = engine.count_occurrences(&group.scrambled(rng, &[&[1, 2], &text])).unwrap();
        assert_eq!(count, group.count_connected(&[1, 2], &text).into());
    });
}

#[test]
fn patterns_in_pieces_agree_with_the_reference() {
    for_each_case(300, |rng, engine| {
        let group = dependence_path(rng.usize(3..=6));
        let text: Letters =
            (0..rng.usize(8..24)).map(|_| rng.i32(1..=group.0.rank() as i32)).collect();
        let pattern: Letters = [1, 3, 5, 6, 1]
            .into_iter()
            .filter(|&a| a as usize <= group.0.rank() && rng.u8(..4) > 0)
            .collect();
        check(&group, rng, engine, &pattern, &text);
    });
}

/// Each piece has two generators, and a path of one or two others leads to the next piece. The text
/// is mostly copies of the pieces, so that they often fit and often cross one cut together.
#[test]
fn long_pieces_that_are_tied_by_paths_agree_with_the_reference() {
    let fits = std::cell::Cell::new(0);
    for_each_case(150, |rng, engine| {
        let (count, stride) = (rng.i32(2..=4), rng.i32(3..=4));
        let rank = (count - 1) * stride + 2;
        let piece = |k: i32| (0..rng.usize(2..=3)).map(|_| k * stride + rng.i32(1..=2)).collect();
        let (group, pieces) =
            (dependence_path(rank as usize), Vec::<Letters>::from_iter((0..count).map(piece)));
        let mut text: Letters = (1..=rank).collect();
        rng.shuffle(&mut text);
        for _ in 0..rng.usize(1..=2) {
            for piece in &pieces {
                let at = rng.usize(text.len().saturating_sub(3)..=text.len());
                text.splice(at..at, piece.repeat(rng.usize(1..=if count > 2 { 1 } else { 3 })));
                text.extend((0..rng.usize(..2)).map(|_| rng.i32(1..=rank)));
            }
        }
        let pattern = pieces.concat();
        let expected = group.fits(&pieces, &text);
        let document = group.scrambled(rng, &[&pattern, &text]);
        assert_eq!(engine.count_occurrences(&document).unwrap(), expected.len().into());
        let mut found = listed(engine, &document);
        found.sort();
        assert_eq!(found, expected);
        let first = engine.first_occurrence(&document).unwrap().yes();
        assert_eq!(
            first.map(|place| group.counts(&group.traces(&place)[0])).as_ref(),
            expected.first()
        );
        fits.set(fits.get() + expected.len());
    });
    assert!(fits.get() > 400, "{}", fits.get());
}

#[test]
fn pieces_are_counted_and_found_in_a_long_text() {
    let group = parse_group("<a,b,c | [a,b]>", false).unwrap();
    let words = parse_words(&["a b", "(a b c)^1000000000", "(a c b c)^1000000000 b a"], &group);
    let traces = Context::new(group).traces(&words.unwrap()).unwrap();
    let [pattern, text, late] = traces.try_into().unwrap();
    assert_eq!(text.count(&pattern).unwrap(), 1_000_000_000u32.into());
    let [before, _] = late.find(&pattern).unwrap().unwrap();
    assert_eq!(before.reduced().unwrap().length().unwrap(), 4_000_000_000u32.into());
    let mut places = Vec::new();
    let note = |counts: &[BigUint]| {
        places.push(counts.to_vec());
        ControlFlow::Continue(())
    };
    late.for_each_occurrence(&pattern, note).unwrap();
    assert_eq!(places, [[1u32, 1, 2].map(|times| BigUint::from(times * 1_000_000_000))]);
}

#[test]
fn only_very_many_pieces_meet_the_limit() {
    let (group, rng) = (dependence_path(41), &mut Rng::with_seed(1));
    let [odd, even]: [Letters; 2] = [1, 2].map(|first| (first..=41).step_by(2).collect());
    let count = |rng: &mut Rng, pattern: &[i32], text: Letters| {
        let mut options = Options::default();
        options.max_work = 2000;
        Engine::new(options).count_occurrences(&group.scrambled(rng, &[pattern, &text]))
    };
    assert_eq!(count(rng, &odd, [&odd[..], &even].concat()).unwrap(), 1u8.into());
    let doubled = [&odd[..], &odd, &even].concat();
    assert_eq!(count(rng, &odd[..3], doubled.clone()).unwrap(), 8u8.into());
    assert_eq!(count(rng, &odd, doubled).unwrap_err().kind(), ErrorKind::Limit);
}

pub fn vectors(progression: &Progression) -> BTreeSet<Vec<(usize, BigUint)>> {
    let vector = |k: u32| {
        progression
            .coordinates()
            .map(|(generator, first, step)| (generator, first + step * k))
            .collect()
    };
    (0..progression.count().try_into().unwrap()).map(vector).collect()
}

#[test]
fn amalgamation_agrees_with_trying_every_pair() {
    for_each_case(1500, |rng, _| {
        let mut random = |generators: &[usize]| loop {
            let count = rng.u8(1..9).into();
            let coordinates = generators
                .iter()
                .map(|&generator| (generator, rng.u8(..5).into(), rng.u8(..4).into()));
            if let Ok(progression) = Progression::new(coordinates, count) {
                return progression;
            }
        };
        let (left, one_shared, two_shared) =
            (random(&[0, 1, 2]), random(&[2, 3]), random(&[1, 2, 3]));
        for right in [one_shared, two_shared] {
            let mut expected = BTreeSet::new();
            for a in vectors(&left) {
                let joined = vectors(&right)
                    .into_iter()
                    .map(|b| a.iter().cloned().chain(b).collect::<BTreeSet<_>>());
                expected.extend(joined.filter(|vector| vector.len() == 4).map(Vec::from_iter));
            }
            match left.amalgamate(&right) {
                Ok(found) => assert_eq!(found.as_ref().map(vectors).unwrap_or_default(), expected),
                Err(_) => assert_eq!(BigUint::from(expected.len()), left.count() * right.count()),
            }
        }
    });
}

#[test]
fn eight_pieces_are_counted_within_the_usual_limit() {
    let context = raag_slp::Context::new(dependence_path(16).0);
    let [pattern, text] = ["acegikmo", "(acegikmo bdfhjlnp acegikmo)^1000"]
        .map(|word| raag_slp::TraceWord::from(context.element(word).unwrap()));
    // Between two copies each of the eight letters has two places, and at each end it has one.
    assert_eq!(text.count(&pattern).unwrap(), (999 * 256 + 2u32).into());
}
