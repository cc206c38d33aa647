//! Arrays and nodes give the same elements.

use crate::reference::{Letters, Reference, inverse, symbol};
use crate::{dependence_path, for_each_seed, in_arrays, in_nodes, repetitive, with_budget};
use fastrand::Rng;
use raag_slp::format::parse_words;
use raag_slp::{
    BigUint, Context, Distinct, Document, Element, Grammar, Group, Options, Symbol, TraceWord,
    Verdict, Word,
};
use std::fmt::Debug;
use std::ops::ControlFlow;

/// A small graph, or one that needs wide sets and has letters of one class.
fn graph(rng: &mut Rng) -> Reference {
    match rng.u8(..8) {
        0 => {
            let (rank, share) = (rng.usize(33..80), [0.05, 0.5, 0.95][rng.usize(..3)]);
            let pairs = (0..rank).flat_map(|a| (0..a).map(move |b| (a, b)));
            Reference(Group::with_rank(rank, pairs.filter(|_| rng.f64() < share)).unwrap().into())
        }
        1 | 2 => dependence_path(rng.usize(3..9)),
        _ => Reference::random(rng, 7),
    }
}

/// The same trace, with many neighbours swapped.
fn respelled(group: &Reference, rng: &mut Rng, mut word: Letters) -> Letters {
    for _ in 0..4 * word.len().saturating_sub(1) {
        let at = rng.usize(1..word.len());
        if group.commute(word[at - 1], word[at]) {
            word.swap(at - 1, at);
        }
    }
    word
}

fn word(group: &Reference, rng: &mut Rng) -> Letters {
    if rng.bool() { repetitive(group, rng, 2) } else { group.random_word(rng, 80) }
}

fn flat(group: &Reference, words: &[Letters]) -> Document {
    let word = |w: &Letters| Word { name: None, symbols: w.iter().copied().map(symbol).collect() };
    let words = words.iter().map(word).collect();
    Document::new(group.0.clone(), Grammar::new(group.0.rank()), words).unwrap()
}

/// The answer to a question on arrays, on nodes, and on nodes that are spelled out for it.
fn alike<T: PartialEq + Debug>(words: &Document, ask: impl Fn(&Context, &Document) -> T) -> T {
    let mut late = in_arrays();
    late.tuning.least_plain = usize::MAX;
    let [arrays, nodes, late] = [in_arrays(), in_nodes(), late]
        .map(|options| ask(&Context::with_options(words.group().clone(), options), words));
    assert_eq!(arrays, nodes);
    assert_eq!(arrays, late);
    arrays
}

#[test]
fn elements_are_the_same_either_way() {
    for_each_seed(1500, |rng| {
        let group = graph(rng);
        let (x, power) = (word(&group, rng), word(&group, rng).repeat(rng.usize(1..5)));
        let u = respelled(&group, rng, [&x[..], &power, &inverse(&x)].concat());
        let v = [respelled(&group, rng, u.clone()), group.random_word(rng, 1)].concat();
        let words = [u, v];
        let document = if rng.bool() {
            flat(&group, &words)
        } else {
            group.scrambled(rng, &[&words[0], &words[1]])
        };
        let (is_inverted, start) = (rng.bool(), BigUint::from(rng.u8(..9)));
        _ = alike(&document, |context, document| {
            let spell = |word: &Element| group.traces(&word.document().unwrap());
            let all = context.words(document.clone()).unwrap();
            let [u, v] =
                [0, 1].map(|at| if is_inverted { all[at].inverse() } else { all[at].clone() });
            let ((d, c), (root, k)) = (u.core().unwrap(), u.root().unwrap());
            (
                [&u, &d, &c, &root, &root.times(&v).unwrap()].map(spell),
                [-3, 2, 5].map(|k| spell(&u.pow(k).unwrap())),
                (
                    u.shortlex_cmp(&v).unwrap(),
                    u.letter_counts().unwrap(),
                    u.exponent_sums().unwrap(),
                ),
                (k, u.length().unwrap(), u.shortlex(u64::MAX).unwrap(), u.fingerprint().unwrap()),
                (u.equals(&v).unwrap(), u.is_identity().unwrap(), u.commutes_with(&v).unwrap()),
                u.cone().unwrap().map(|(cone, letter)| (spell(&cone), letter)),
                u.subword(&start, None).ok().as_ref().map(spell),
                Vec::from_iter(u.centraliser().unwrap().iter().map(spell)),
            )
        });
    });
}

#[test]
fn conjugators_are_the_same_either_way() {
    let counts = std::cell::Cell::new([0; 2]);
    for_each_seed(2000, |rng| {
        let group = graph(rng);
        let u = match rng.u8(..4) {
            0 => group.random_word(rng, 6).repeat(rng.usize(1..80)),
            _ => word(&group, rng).repeat(rng.usize(1..4)),
        };
        let mut v = u.clone();
        if rng.u8(..3) == 0 && v.len() > 1 {
            v.swap(rng.usize(..u.len()), rng.usize(..u.len()));
        }
        for _ in 0..3 {
            v = respelled(&group, rng, v);
            v.rotate_left(rng.usize(..=u.len()));
        }
        let x = group.random_word(rng, 6);
        let document = flat(&group, &[u, [&x[..], &v, &inverse(&x)].concat()]);
        let verdict = alike(&document, |context, document| {
            let words = context.elements(document).unwrap();
            let verdict = words[0].conjugator(&words[1]).unwrap();
            let mut classes = Distinct::conjugacy_classes(context);
            let are_new = [0, 1].map(|at| classes.insert(&words[at]).unwrap());
            assert_eq!(are_new, [true, !verdict.is_yes()]);
            verdict.map(|x| group.traces(&x.document().unwrap()))
        });
        let by_counts = Context::with_options(group.0.clone(), with_budget(0));
        let words = by_counts.elements(&document).unwrap();
        let counted = words[0].conjugator(&words[1]).unwrap();
        assert_eq!(counted.map(|x| group.traces(&x.document().unwrap())), verdict);
        let mut seen = counts.get();
        seen[usize::from(matches!(verdict, Verdict::Yes(_)))] += 1;
        counts.set(seen);
    });
    assert!(counts.get().iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn traces_are_the_same_either_way() {
    let found = std::cell::Cell::new(0);
    for_each_seed(2000, |rng| {
        let group = graph(rng);
        let text = word(&group, rng);
        let text = if text.len() > 60 { text[..60].to_vec() } else { text };
        let start = rng.usize(..=text.len()) * rng.usize(..2);
        let piece = &text[start..rng.usize(start..=text.len().min(start + 12))];
        let pattern =
            [piece.to_vec(), group.random_word(rng, 2)[..].repeat(rng.usize(..2))].concat();
        let document = flat(&group, &[respelled(&group, rng, text), pattern]);
        let (_, count, ..) = alike(&document, |context, document| {
            let spell = |word: TraceWord| group.traces(&word.document().unwrap());
            let words = context.traces(document).unwrap();
            let (text, pattern, mut all) = (&words[0], &words[1], Vec::new());
            let listed = text.for_each_occurrence(pattern, |counts| {
                all.push(counts.to_vec());
                if all.len() < 50 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            let (prefix, rests) = text.common_prefix(pattern).unwrap();
            (
                text.find(pattern).unwrap().map(|sides| sides.map(spell)),
                text.count(pattern).unwrap(),
                listed.map(|()| all).unwrap(),
                (
                    spell(prefix),
                    rests.map(spell),
                    text.common_extension(pattern).unwrap().map(spell),
                ),
                text.equals(pattern).unwrap(),
            )
        });
        found.set(found.get() + usize::from(count > 1u8.into()));
    });
    assert!(found.get() > 200, "{found:?}");
}

#[test]
fn a_long_plain_word_makes_no_nodes_and_a_compressed_one_is_not_spelled() {
    let (group, mut rng) = (dependence_path(5), Rng::with_seed(1));
    let u = Letters::from_iter((0..20_000).map(|_| rng.i32(1..=5)));
    let v = respelled(&group, &mut rng, [&u[7000..], &u[..7000]].concat());
    let context = Context::with_options(group.0.clone(), Options::default());
    let (before, words) = (context.stats(), context.words(flat(&group, &[u, v])).unwrap());
    let x = words[0].conjugator(&words[1]).unwrap().yes().unwrap();
    assert_eq!(words[0].root().unwrap().1, 1u8.into());
    assert!(!words[0].equals(&words[1]).unwrap() && !x.core().unwrap().1.is_identity().unwrap());
    assert_eq!(context.stats(), before);
    let powers = parse_words(&["(a b)^1000000 c ".repeat(300)], &group.0).unwrap();
    let written = context.document(&context.elements(&powers).unwrap()).unwrap();
    assert!(written.grammar().rule_count() < 100 && written.words()[0].symbols.len() == 1);
}

#[test]
fn maps_with_plain_images_are_compared_with_no_nodes() {
    let (group, mut rng) = (dependence_path(5), Rng::with_seed(2));
    let u = Letters::from_iter((0..5_000).map(|_| rng.i32(1..=5)));
    let words = flat(&group, &[respelled(&group, &mut rng, u.clone()), u[1..].to_vec(), u]);
    let answers = alike(&words, |context, words| {
        let words = context.words(words.clone()).unwrap();
        let before = context.stats();
        let [f, g, h] = [0, 1, 2].map(|k| context.inner(&words[k]).unwrap());
        let lengths = Vec::from_iter(g.images().unwrap().iter().map(|x| x.length().unwrap()));
        let verdicts = [f.equals(&h), f.equals(&g), h.is_identity()].map(Result::unwrap);
        let is_plain = context.options().tuning.least_plain == 0;
        assert!(!is_plain || context.stats() == before);
        (lengths, verdicts)
    });
    assert_eq!(answers.1, [true, false, false]);
}

/// Nodes take a search of their own in such a graph.
#[test]
fn products_agree_where_each_generator_depends_on_few() {
    for_each_seed(30, |rng| {
        let rank = rng.usize(20..70);
        let pairs = (0..rank).flat_map(|a| (0..a).map(move |b| (a, b)));
        let edges = pairs.filter(|_| rng.usize(..rank) >= 3);
        let group = Reference(Group::with_rank(rank, edges).unwrap().into());
        let mut grammar = Grammar::new(rank);
        let mut images = Vec::from_iter((0..rank).map(Symbol::new));
        for _ in 0..7 * rank {
            let [moved, by] = [(); 2].map(|()| rng.usize(..rank));
            let mut rule = [images[moved], images[by].inverse_if(rng.bool())];
            rng.shuffle(&mut rule);
            images[moved] = grammar.product(&rule).unwrap();
        }
        let word = vec![Word { name: None, symbols: images }];
        let document = Document::new(group.0.clone(), grammar, word).unwrap();
        alike(&document, |context, document| {
            let word = context.elements(document).unwrap().remove(0);
            let (conjugator, core) = word.core().unwrap();
            [word, conjugator, core].map(|word| word.shortlex(u64::MAX).unwrap())
        });
    });
}
