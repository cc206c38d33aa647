//! Curves, their twists and their intersection numbers, and the crossings of saved braids.

use crate::growth::random_class;
use fastrand::Rng;
use raag_slp::{BigInt, BigUint, Curve, ErrorKind, MappingClass, Remedy, Surface};

fn curve(surface: &Surface, word: &str) -> Curve {
    surface.curve(&surface.context().element(word).unwrap()).unwrap()
}

/// A random class, some of whose factors have powers that make spirals.
fn mover(surface: &Surface, rng: &mut Rng) -> MappingClass {
    let power = |rng: &mut Rng| {
        let exponent = [1, 1, 1, 2, 9, 40][rng.usize(..6)];
        let factors = if exponent > 1 { 1 } else { rng.usize(1..6) };
        format!("({})^{exponent}", random_class(surface, factors, rng))
    };
    surface.class(&Vec::from_iter((0..rng.usize(1..7)).map(|_| power(rng))).join(" ")).unwrap()
}

/// The curves of some words under one random class, and that class.
fn moved<const N: usize>(
    surface: &Surface,
    words: [&str; N],
    rng: &mut Rng,
) -> ([Curve; N], MappingClass) {
    let h = mover(surface, rng);
    let image = |word| {
        let image = h.action().apply(&surface.context().element(word).unwrap()).unwrap();
        let by_words = surface.curve(&image).unwrap();
        assert_eq!(h.apply_to_curve(&curve(surface, word)).unwrap(), by_words, "{h:?} {word}");
        by_words
    };
    (words.map(image), h)
}

fn product(curves: &[&Curve]) -> MappingClass {
    let identity = curves[0].surface().identity();
    curves.iter().fold(identity, |all, curve| all.compose(&curve.twist().unwrap()).unwrap())
}

/// Surfaces, each with the word of a curve and the twist about it.
const TWISTS: [[&str; 3]; 14] = [
    ["braid:3", "x1 x2", "s1^2"],
    ["braid:6", "x2 x3 x4", "(s2 s3)^3"],
    ["braid:4", "x1 x2 x3 x4", "Delta^2"],
    ["braid:4", "x2", "id"],
    ["bordered:1", "x1", "a1"],
    ["bordered:1", "x1 y1 X1 Y1", "(a1 b1)^6"],
    ["bordered:2", "x1 y1 X1 Y1", "(a1 b1)^6"],
    ["bordered:3", "y2 X2 Y2 x3", "c2"],
    ["punctured:1", "y1", "b1"],
    ["punctured:3", "x1 y1 X1 Y1 x2", "d2"],
    ["surface:0,4", "x1 x2", "s1^2"],
    ["surface:0,6", "x1 x2 x3 x4", "s5^2"],
    ["surface:1,3", "z2 z3", "s2^2"],
    ["surface:2,2", "y2 X2 Y2 z2", "p2"],
];

#[test]
fn the_twist_about_an_image_is_the_conjugate_twist() {
    for seed in 0..420 {
        let ([name, word, twist], rng) =
            (TWISTS[seed % TWISTS.len()], &mut Rng::with_seed(seed as u64));
        let surface = Surface::parse(name).unwrap();
        let ([image], h) = moved(&surface, [word], rng);
        let exponent = BigInt::from([1, -1, 2, -7, 10i128.pow(30)][seed % 5]);
        let standard = surface.class(&format!("({twist})^{exponent}")).unwrap();
        let conjugate = h.compose(&standard).unwrap().compose(&h.inverse().unwrap()).unwrap();
        assert_eq!(image.twist().unwrap().pow(exponent).unwrap(), conjugate, "{h:?} {word}");
        assert_eq!(surface.curve(&image.word().unwrap().inverse()).unwrap(), image);
        assert_eq!(image.is_separating(), curve(&surface, word).is_separating());
    }
}

#[test]
fn twists_about_moved_curves_have_the_relations() {
    let [disc, handles] = ["braid:5", "bordered:2"].map(|name| Surface::parse(name).unwrap());
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let lantern = ["x1 x2 x3 x4", "x1 x2", "x1 x2 x3", "x1 x2 x3 x4 X3", "x3 x4"];
        let ([outer, inner, x, y, z], _) = moved(&disc, lantern, rng);
        assert_eq!(product(&[&outer, &inner]), product(&[&x, &y, &z]));
        assert_ne!(product(&[&outer, &inner]), product(&[&y, &x, &z]));
        let chain = ["x1", "y1", "y1 X1 Y1 x2", "x2", "x1 y1 X1 Y1 x2", "x1 y1 X1 Y1"];
        let ([a, b, c, front, back, neck], _) = moved(&handles, chain, rng);
        assert_eq!(product(&[&a, &b, &a]), product(&[&b, &a, &b]));
        assert_eq!(product(&[&a, &c]), product(&[&c, &a]));
        assert_eq!(product(&[&a, &b]).pow(6).unwrap(), product(&[&neck]));
        assert_eq!(product(&[&a, &b, &c]).pow(4).unwrap(), product(&[&front, &back]));
        assert!(neck.is_separating() && ![a, b, c, front, back].iter().any(Curve::is_separating));
    }
}

#[test]
fn a_twist_meets_a_curve_as_the_square_of_their_intersection() {
    let mut meeting = 0;
    for seed in 0..420 {
        let ([name, word, _], rng) =
            (TWISTS[seed % TWISTS.len()], &mut Rng::with_seed(seed as u64));
        let surface = Surface::parse(name).unwrap();
        let [([a], h), ([b], _)] = [0, 1].map(|_| moved(&surface, [word], rng));
        let (times, k) =
            (a.intersection(&b).unwrap(), BigInt::from([1, -3, 10i128.pow(25)][seed % 3]));
        let wound = a.twist().unwrap().pow(k.clone()).unwrap().apply_to_curve(&b).unwrap();
        assert_eq!(wound.intersection(&b).unwrap(), k.magnitude() * &times * &times, "{a:?} {b:?}");
        assert_eq!(wound.intersection(&a).unwrap(), times);
        let [back, standard] = [&b, &a].map(|c| h.inverse().unwrap().apply_to_curve(c).unwrap());
        assert_eq!(standard.intersection(&back).unwrap(), times);
        assert_eq!(a.intersection(&a).unwrap(), BigUint::ZERO);
        meeting += usize::from(times > BigUint::ZERO);
    }
    assert!(meeting > 150, "{meeting}");
}

#[test]
fn on_a_torus_the_intersection_is_a_determinant() {
    let torus = Surface::parse("punctured:1").unwrap();
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let [([a], _), ([b], _)] = [0, 1].map(|_| moved(&torus, ["x1"], rng));
        let [u, v] = [&a, &b].map(|curve| curve.word().unwrap().exponent_sums().unwrap());
        assert_eq!(a.intersection(&b).unwrap(), (&u[0] * &v[1] - &u[1] * &v[0]).into_parts().1);
    }
}

/// On a torus with one puncture, the simple curves are the primitive words and the boundary.
#[test]
fn a_word_is_a_curve_exactly_if_it_is_simple() {
    let (torus, mut counts) = (Surface::parse("punctured:1").unwrap(), [0; 2]);
    let boundary = torus.boundary_word().unwrap();
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let letters = &["x1", "y1", "X1", "Y1"][..[2, 4][seed as usize % 2]];
        let text =
            Vec::from_iter((0..rng.usize(1..14)).map(|_| letters[rng.usize(..letters.len())]));
        let word = torus.context().element(&text.join(" ")).unwrap();
        let is_simple = word.is_primitive().unwrap()
            || [boundary.inverse(), boundary.clone()]
                .iter()
                .any(|b| word.conjugator(b).unwrap().is_yes());
        let found = torus.curve(&word).map(drop).map_err(|error| error.kind());
        assert_eq!(found, if is_simple { Ok(()) } else { Err(ErrorKind::Invalid) }, "{word}");
        counts[usize::from(is_simple)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[test]
fn crossings_read_back_as_the_same_braid() {
    let [mut given, mut found] = [0; 2];
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let strands = [2, 3, 4, 6, 11, 30][seed as usize % 6];
        let disc = Surface::parse(&format!("braid:{strands}")).unwrap();
        let word = Vec::from_iter(
            (0..rng.usize(..400)).map(|_| rng.i64(1..strands) * [1, -1][rng.usize(..2)]),
        );
        let braid = disc.braid(&word).unwrap();
        assert_eq!(braid.crossings(400).unwrap(), word);
        let saved = disc.class_from_document(&braid.document().unwrap()).unwrap();
        let crossings = saved.crossings(10_000).unwrap();
        assert_eq!(disc.braid(&crossings).unwrap(), braid);
        if let Some(fewer) = (crossings.len() as u64).checked_sub(1) {
            assert_eq!(saved.crossings(fewer).unwrap_err().remedy(), Some(Remedy::MaxCrossings));
        }
        (given, found) = (given + word.len(), found + crossings.len());
    }
    println!("{found} crossings spell random braids of {given}");
    assert!(found < given, "{found} for {given}");
}
