//! Whitehead's algorithm, against a search on explicit words.

use crate::inverses::{as_map, random_automorphism};
use crate::maps::{applied, generators, random_move, spelled};
use crate::reference::{Letters, Reference, inverse};
use crate::{for_each_seed, for_each_setting};
use fastrand::Rng;
use raag_slp::format::parse_group;
use raag_slp::{BigUint, Context, ErrorKind, Options};
use std::collections::BTreeSet;

/// Every Whitehead move, and generators of the permutations of the letters.
fn all_moves(group: &Reference) -> Vec<Vec<Letters>> {
    let (rank, mut moves) = (group.0.rank(), Vec::new());
    for by in (1..=rank as i32).flat_map(|a| [a, -a]) {
        for sides in 0..1usize << (2 * rank) {
            let image = |g: i32| {
                let has =
                    |side: i32| usize::from(g != by.abs() && sides >> (2 * g - 2 + side) & 1 == 1);
                [vec![by; has(0)], vec![g], vec![-by; has(1)]].concat()
            };
            moves.push((1..=rank as i32).map(image).collect());
        }
        let mut images = generators(group);
        images.swap(0, by.unsigned_abs() as usize - 1);
        images[0][0] *= by.signum();
        moves.push(images);
    }
    Vec::from_iter(BTreeSet::from_iter(moves))
}

fn cyclic(group: &Reference, word: &[i32]) -> Letters {
    let core = group.core(word).1;
    (0..core.len()).map(|k| [&core[k..], &core[..k]].concat()).min().unwrap_or_default()
}

/// The shortest cyclic words that moves reach without ever lengthening.
fn least_words(group: &Reference, word: &[i32]) -> BTreeSet<Letters> {
    let (moves, mut pending) = (all_moves(group), vec![cyclic(group, word)]);
    let mut found = BTreeSet::from([pending[0].clone()]);
    while let Some(word) = pending.pop() {
        for next in moves.iter().map(|images| cyclic(group, &applied(group, images, &word))) {
            if next.len() < word.len() {
                return least_words(group, &next);
            }
            pending
                .extend((next.len() == word.len() && found.insert(next.clone())).then_some(next));
        }
    }
    found
}

#[test]
fn least_lengths_and_orbits_agree_with_an_explicit_search() {
    let answers = std::cell::Cell::new([0, 0]);
    for_each_setting(25, |rng, options| {
        let group = Reference::new(rng.usize(1..=3).max(rng.usize(1..=2)), "");
        let context = Context::with_options(group.0.clone(), options.clone());
        let u =
            (0..4).map(|_| group.reduce(&group.random_word(rng, 9))).max_by_key(Vec::len).unwrap();
        let (orbit, element) =
            (least_words(&group, &u), |word: &[i32]| context.element(&spelled(word)).unwrap());
        let least = context.minimise(&[element(&u)]).unwrap();
        let found = cyclic(&group, &group.traces(&least.words()[0].document().unwrap())[0]);
        assert!(orbit.contains(&found));
        assert_eq!(element(&u).is_primitive().unwrap(), found.len() == 1);

        // A rearrangement of a least word passes the cheap tests more often than not.
        let mut v = rng.choice(&orbit).unwrap().clone();
        match rng.u8(..3) {
            0 => rng.shuffle(&mut v),
            1 => v = inverse(&v),
            _ => {}
        }
        let expected = orbit.contains(least_words(&group, &v).first().unwrap());
        let v = element(&applied(&group, &random_automorphism(&group, rng, 5), &v));
        let map = element(&u).automorphism_from(&v).unwrap().yes();
        assert_eq!(map.is_some(), expected);
        assert!(map.is_none_or(
            |map| map.apply(&v).unwrap() == element(&u) && map.is_automorphism().unwrap()
        ));
        let mut counts = answers.get();
        counts[usize::from(expected)] += 1;
        answers.set(counts);
    });
    assert!(answers.get().iter().all(|&count| count >= 8), "{:?}", answers.get());
}

/// The search passes over most words of these orbits, so a wrong no would show here.
#[test]
fn orbits_with_a_dominant_generator_agree_with_an_explicit_search() {
    let answers = std::cell::Cell::new([0, 0]);
    for_each_seed(40, |rng| {
        let group = Reference::new([2, 2, 3][rng.usize(..3)], "");
        let context = Context::new(group.0.clone());
        let element = |word: &[i32]| context.element(&spelled(word)).unwrap();
        let mut syllables = Vec::from_iter(
            (0..rng.usize(2..=if group.0.rank() == 2 { 5 } else { 3 })).map(|place| {
                let other = rng.i32(2..=group.0.rank() as i32) * [1, 1, -1][rng.usize(..3)];
                let times = if place == 0 { rng.usize(6..10) } else { rng.usize(..3) };
                (other, vec![[1, -1][rng.usize(..2)]; times])
            }),
        );
        let word = |syllables: &[(i32, Letters)]| {
            Letters::from_iter(syllables.iter().flat_map(|(b, power)| [&[*b], &power[..]].concat()))
        };
        let orbit = least_words(&group, &word(&syllables));
        for _ in 0..6 {
            let [i, j] = [(); 2].map(|()| rng.usize(..syllables.len()));
            match rng.u8(..3) {
                0 => syllables.swap(i, j),
                1 => syllables[i].1 = inverse(&syllables[i].1),
                _ => {}
            }
            let others = least_words(&group, &word(&syllables));
            let [u, v] = [&orbit, &others].map(|all| element(rng.choice(all).unwrap()));
            assert_eq!(u.automorphism_from(&v).unwrap().is_yes(), orbit == others, "{u} and {v}");
            let mut counts = answers.get();
            counts[usize::from(orbit == others)] += 1;
            answers.set(counts);
        }
    });
    assert!(answers.get().iter().all(|&count| count >= 40), "{:?}", answers.get());
}

#[test]
fn the_search_slides_a_power_at_once_and_lists_no_renamings() {
    let same_orbit = |group: &str, words: [&str; 2], most: u64| {
        let mut options = Options::default();
        options.max_words = most;
        let context = Context::with_options(parse_group(group, false).unwrap(), options);
        let [u, v] = words.map(|word| context.element(&word.replace('N', "(10^30)")).unwrap());
        u.automorphism_from(&v).unwrap().is_yes()
    };
    assert!(!same_orbit("free:2", ["a^N b a B a b b", "a^N b A B a b b"], 100));
    assert!(same_orbit("free:2", ["a^N b a B a b b", "a^(N-77) b a B a b a^-77 b"], 100));
    assert!(same_orbit("free:8", ["aabbccddeeffgghh", "aabb[c,d][e,f][g,h]"], 50_000));
    assert!(same_orbit("free:6", ["(aabbccddeeff)^N", "(aabb[c,d][e,f])^N"], 20_000));
}

#[test]
fn long_images_of_tuples_come_back_to_their_least_length() {
    let (group, rng) = (Reference::new(4, ""), &mut Rng::with_seed(1));
    let context = Context::new(group.0.clone());
    let walk: Vec<String> = (0..1500).map(|_| random_move(&group, rng).0).collect();
    let map = context.map(&walk.join(" ")).unwrap();
    for (words, length) in
        [(&["aabbcc"][..], 6u8), (&["[a,b]", "c", "c", "1"], 6), (&["a", "bab", "dc"], 5)]
    {
        let words = Vec::from_iter(
            words.iter().map(|word| map.apply(&context.element(word).unwrap()).unwrap()),
        );
        let least = context.minimise(&words).unwrap();
        assert_eq!(
            least.words().iter().map(|word| word.length().unwrap()).sum::<raag_slp::BigUint>(),
            length.into()
        );
        assert!(least.automorphism().unwrap().is_automorphism().unwrap());
    }
    let basis = as_map(&context, &random_automorphism(&group, rng, 12)).images().unwrap();
    assert!(context.are_primitive(&basis).unwrap().is_yes());
    assert!(!context.are_primitive(&[basis[0].clone(), basis[0].inverse()]).unwrap().is_yes());
}

#[test]
fn a_move_is_taken_as_far_as_it_goes() {
    let mut options = Options::default();
    options.max_passes = 60;
    let context = Context::with_options(parse_group("free:4", false).unwrap(), options);
    let element = |text: &str| context.element(&text.replace('N', "(10^30)")).unwrap();
    let thue_morse = context.map("{a -> ab, b -> ba}^200").unwrap().apply(&element("a")).unwrap();
    for word in
        [element("a^N b"), element("(a b)^N c (a B)^N"), element("c").times(&thue_morse).unwrap()]
    {
        assert!(word.is_primitive().unwrap());
    }
    let least = context.minimise(&[element("[a,b]^N c c [a,b]^-N aabb")]).unwrap();
    assert_eq!(least.words()[0].length().unwrap(), 6u8.into());
    // The multiplier takes turns off one power, and only rotates the other.
    let least = context.minimise(&[element("a [b,c]^N A c a [b,c]^N B")]).unwrap();
    assert!(least.words()[0].length().unwrap() < BigUint::from(10u8).pow(30) * 4u8 + 10u8);
    let [u, v] = ["a^N b a^N b c c", "b b a^(2*N) c c"].map(element);
    assert!(!u.automorphism_from(&v).unwrap().is_yes());
}

#[test]
fn the_descent_and_the_search_each_have_a_limit() {
    let limited = |passes, words| {
        let mut options = Options::default();
        (options.max_passes, options.max_words) = (passes, words);
        let context = Context::with_options(parse_group("free:3", false).unwrap(), options);
        let [u, v] = ["aabbcc", "(abc)^2 aaBA"].map(|word| context.element(word).unwrap());
        context
            .element("[a,b] cc")
            .unwrap()
            .automorphism_from(&u)
            .and(v.is_primitive())
            .map_err(|error| error.kind())
    };
    assert_eq!([limited(0, 1000), limited(1000, 2)], [Err(ErrorKind::Limit); 2]);
    assert!(limited(1000, 1000).is_ok());
}
