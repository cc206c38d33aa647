//! Conjugacy of braids and mapping classes, against constructions and against plain searches.

use crate::growth::random_class;
use fastrand::Rng;
use raag_slp::{MappingClass, Relation, Surface};

/// A random conjugate, with no expression to show that.
fn hidden(class: &MappingClass, length: usize, rng: &mut Rng) -> MappingClass {
    let surface = class.surface();
    let h = surface.class(&random_class(surface, length, rng)).unwrap();
    let conjugate = h.compose(class).unwrap().compose(&h.inverse().unwrap()).unwrap();
    surface.class_from_document(&conjugate.document().unwrap()).unwrap()
}

/// The verdict, once the conjugator of a yes has been checked again.
#[track_caller]
fn are_conjugate(f: &MappingClass, g: &MappingClass, outer: bool) -> bool {
    let verdict = f.conjugator(g, outer).unwrap_or_else(|error| panic!("{f:?} {g:?}: {error}"));
    let Some(h) = verdict.yes() else { return false };
    let h = f.surface().class_from_document(&h.document().unwrap()).unwrap();
    assert!(f.compose(&h).unwrap().compare(&h.compose(g).unwrap(), outer).unwrap().is_yes());
    true
}

#[track_caller]
fn assert_found(surface: &str, text: &str, rng: &mut Rng) {
    let class = Surface::parse(surface).unwrap().class(text).unwrap();
    let [f, g] = [rng.usize(1..6), rng.usize(1..40)].map(|length| hidden(&class, length, rng));
    let found = f.conjugator(&g, false).map(|verdict| verdict.map(drop));
    assert!(found.as_ref().is_ok_and(|found| found.is_yes()), "{surface} {text}: {found:?}");
    assert!(are_conjugate(&g, &f, true), "{surface} {text}");
}

#[test]
fn hidden_conjugates_are_found() {
    let surfaces = [
        "braid:2",
        "braid:3",
        "braid:4",
        "braid:6",
        "braid:9",
        "braid:33",
        "bordered:1",
        "bordered:2",
        "closed:1",
        "punctured:2",
        "punctured:3",
        "surface:0,3",
        "surface:0,4",
        "surface:0,7",
        "surface:1,2",
        "surface:1,4",
        "surface:2,2",
    ];
    for seed in 0..640 {
        let (name, rng) = (surfaces[seed % surfaces.len()], &mut Rng::with_seed(seed as u64));
        let surface = Surface::parse(name).unwrap();
        let power = |rng: &mut Rng| {
            let (length, exponent) = (rng.usize(1..8), [1, 1, 1, 2, 3][rng.usize(..5)]);
            let spiral = [1, 1, 1, 70][rng.usize(..4)];
            format!(
                "({})^{exponent} ({})^{spiral} ",
                random_class(&surface, length, rng),
                random_class(&surface, 1, rng)
            )
        };
        let text = String::from_iter((0..[1, 1, 3][seed % 3]).map(|_| power(rng)));
        assert_found(name, &format!("({text})^{}", [1, 1, 1, 1, 3][seed % 5]), rng);
    }
}

#[test]
fn periodic_classes_are_found_and_their_powers_are_told_apart() {
    let rng = &mut Rng::with_seed(1);
    for (name, root, order) in [
        ("braid:7", "s1 s2 s3 s4 s5 s6", 7),
        ("braid:9", "s1 s1 s2 s3 s4 s5 s6 s7 s8", 8),
        ("braid:12", "s1 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11", 12),
        ("surface:0,8", "s1 s1 s2 s3 s4 s5 s6", 6),
        ("punctured:1", "a1 b1", 6),
        ("punctured:1", "a1 b1 a1", 4),
        ("punctured:2", "a1 b1 c1 b2", 10),
        ("bordered:2", "a1 a1 b1 c1 b2", 8),
        ("punctured:3", "a1 a1 b1 c1 b2 c2 b3", 12),
        ("bordered:4", "a1 b1 c1 b2 c2 b3 c3 b4", 18),
    ] {
        let root_class = Surface::parse(name).unwrap().class(root).unwrap();
        assert_eq!(root_class.outer_order().unwrap(), Some(order), "{name} {root}");
        let powers =
            Vec::from_iter((0..order).map(|k| hidden(&root_class.pow(k).unwrap(), 20, rng)));
        for (k, power) in powers.iter().enumerate() {
            assert_found(name, &format!("({root})^{k}"), rng);
            // A sphere may be turned over, and else the turn at the boundary tells the power.
            let is_flipped = |j: usize| name == "surface:0,8" && j + k == order as usize;
            for (j, other) in powers[..k].iter().enumerate() {
                assert_eq!(
                    are_conjugate(power, other, true),
                    is_flipped(j),
                    "{name} {root} {k} {j}"
                );
            }
        }
    }
}

/// The crossings that cross two neighbouring tubes, whose strands start after `start`.
fn crossed(widths: [i64; 2], start: i64, sign: i64) -> Vec<i64> {
    let [left, right] = if sign > 0 { widths } else { [widths[1], widths[0]] };
    let block = (0..right).flat_map(|row| (0..left).map(move |k| start + left + row - k));
    if sign > 0 { block.collect() } else { block.rev().map(|i| -i).collect() }
}

/// A braid of equal tubes, with such braids inside some of them.
fn cable(tubes: &[i64], start: i64, rng: &mut Rng) -> Vec<i64> {
    let Some((&count, inner)) = tubes.split_first() else { return Vec::new() };
    let width: i64 = inner.iter().product();
    let outer: Vec<i64> = match rng.u8(..3) {
        0 => (0..rng.usize(..5)).map(|_| rng.i64(1..count) * [1, -1][rng.usize(..2)]).collect(),
        kind => Vec::from_iter((kind == 1).then_some(1).into_iter().chain(1..count))
            .repeat(rng.usize(..5)),
    };
    let tube = |i: &i64| crossed([width; 2], start + (i.abs() - 1) * width, i.signum());
    let mut crossings = Vec::from_iter(outer.iter().flat_map(tube));
    for tube in 0..count {
        crossings.extend(if rng.bool() {
            cable(inner, start + tube * width, rng)
        } else {
            Vec::new()
        });
    }
    crossings
}

#[test]
fn cables_are_found() {
    let shapes: [&[i64]; 7] = [&[2, 2], &[3, 2], &[2, 3], &[4, 3], &[5, 2], &[2, 2, 2], &[3, 2, 3]];
    for seed in 0..210 {
        let (tubes, rng) = (shapes[seed % shapes.len()], &mut Rng::with_seed(seed as u64));
        let (strands, crossings) = (tubes.iter().product::<i64>(), cable(tubes, 0, rng));
        let text =
            String::from_iter(crossings.iter().map(|i| format!("s{}^{} ", i.abs(), i.signum())))
                + "id";
        assert_found(&format!("braid:{strands}"), &text, rng);
        assert_found(&format!("surface:0,{strands}"), &text, rng);
        // The same word in a chain of twists lifts it to a double cover, whose pieces form cycles.
        if strands <= 10 {
            let (genus, name) = (strands / 2, |i: i64| match i {
                1 => "a1".to_owned(),
                _ => format!("{}{}", ["b", "c"][i as usize % 2], i / 2),
            });
            let text = String::from_iter(
                crossings.iter().map(|i| format!("{}^{} ", name(i.abs()), i.signum())),
            );
            assert_found(&format!("punctured:{genus}"), &(text + "id"), rng);
        }
    }
}

/// All the words of some length, in classes that a plain search has joined. A short conjugator that it
/// finds must be found, so a wrong no shows. Each yes is checked.
#[test]
fn classes_hold_all_the_conjugates_that_a_search_finds() {
    for (name, length, least) in
        [("braid:4", 4, 30), ("punctured:2", 3, 20), ("surface:1,2", 3, 20)]
    {
        let surface = Surface::parse(name).unwrap();
        let mut letters = surface.generators().unwrap();
        letters.extend(letters.clone().iter().map(|letter| letter.inverse().unwrap()));
        let mut words = vec![surface.identity()];
        for _ in 0..length {
            let longer = words
                .iter()
                .flat_map(|word| letters.iter().map(|letter| word.compose(letter).unwrap()));
            let longer = Vec::from_iter(longer);
            let firsts = MappingClass::classes(&longer, Relation::Equal, false);
            let is_first = |(place, word): (usize, &MappingClass)| {
                let first = *firsts[place].as_ref().unwrap();
                assert_eq!(*word, longer[first]);
                (first == place).then(|| word.clone())
            };
            words = longer.iter().enumerate().filter_map(is_first).collect();
        }
        let places = std::collections::HashMap::<_, _>::from_iter(words.iter().cloned().zip(0..));
        assert_eq!(places.len(), words.len());
        let firsts = Vec::from_iter(
            MappingClass::classes(&words, Relation::Conjugate, false)
                .into_iter()
                .map(Result::unwrap),
        );
        let mut joined = 0;
        for (word, &first) in words.iter().zip(&firsts) {
            for letter in &letters {
                let conjugate =
                    letter.compose(word).unwrap().compose(&letter.inverse().unwrap()).unwrap();
                let Some(&place) = places.get(&conjugate) else { continue };
                assert_eq!(firsts[place], first, "{word:?} {conjugate:?}");
                joined += usize::from(conjugate != *word);
            }
        }
        let count = firsts.iter().enumerate().filter(|&(place, &first)| place == first).count();
        assert!(
            joined > words.len() && count >= least,
            "{name}: {count} classes of {}",
            words.len()
        );
    }
}

#[test]
fn a_no_names_what_differs() {
    for (name, f, g, reason) in [
        ("braid:3", "s1", "s1 s2", "permutations"),
        ("braid:3", "s1", "S1", "exponent sums"),
        ("braid:3", "(s1 S2)^(10^30)", "(s1 S2)^4", "Burau"),
        ("braid:3", "s1^3 s2^-2 s1^2 S2", "s1^3 S2 s1^2 s2^-2", "cycles of splits"),
        ("punctured:1", "a1", "a1 b1", "homology"),
        ("punctured:2", "a1", "id", "types"),
        ("punctured:2", "a1", "(a1 b1)^6", "pieces differ"),
        ("punctured:2", "a1^(10^30) a2", "a1^(10^30) A2", "twists about the curves"),
        ("punctured:1", "a1 b1", "B1 A1", "turns"),
        ("bordered:1", "a1 B1", "a1 B1 (a1 b1)^6", "twists about the boundary"),
        ("punctured:3", "a1 c1^2 c2^2 a3^2", "a1^2 c1 c2^2 a3^2", ""),
    ] {
        let [f, g] = [f, g].map(|text| Surface::parse(name).unwrap().class(text).unwrap());
        let verdict = f.conjugator(&g, false).unwrap();
        match verdict {
            raag_slp::Verdict::No(found) => {
                assert!(found.to_string().contains(reason), "{f:?}: {found}")
            }
            raag_slp::Verdict::Yes(_) => assert_eq!(reason, "", "{f:?}"),
        }
    }
}

/// Garside's form is not tried on so many strands. Venzke's braid loses many branches of its track
/// while that is split.
#[test]
fn a_wide_pseudo_anosov_piece_costs_what_its_splits_do() {
    let (disc, rng) = (Surface::parse("braid:41").unwrap(), &mut Rng::with_seed(4));
    let venzke = Vec::from_iter((1..41).rev().chain((1..41).rev()).chain([-1, -2]));
    let random = Vec::from_iter((0..600).map(|_| rng.i64(1..41) * [1, -1][rng.usize(..2)]));
    for crossings in [venzke, random] {
        let f = disc.braid(&crossings).unwrap();
        let g = hidden(&f, 200, rng);
        let before = disc.context().stats().steps;
        assert!(f.conjugator(&g, false).unwrap().is_yes());
        let steps = disc.context().stats().steps - before;
        assert!(steps < 200_000, "{steps}");
        assert!(are_conjugate(&g, &f, false));
    }
}

#[test]
fn huge_exponents_cost_their_digits() {
    for (name, f, g) in [
        ("braid:3", "s1^(10^30) S2", "S2 s1^(10^30)"),
        ("braid:4", "s1^(10^30) s3^-7", "s3^(10^30) s1^-7"),
        ("braid:4", "s2 s1 s3 s2 s1^(10^30)", "s2 s1 s3 s2 s1^(2*10^30) S3^(10^30)"),
        ("braid:4", "(s1 S2 s3)^(10^30)", "s2 (s3 s1 S2)^(10^30) S2"),
        ("punctured:2", "a1^(10^20) B1 c1^(10^25) B2^3", "c1^(10^25) B2^3 a1^(10^20) B1"),
    ] {
        let [f, g] = [f, g].map(|text| Surface::parse(name).unwrap().class(text).unwrap());
        assert!(f.conjugator(&g, false).unwrap().is_yes(), "{f:?}");
    }
}
