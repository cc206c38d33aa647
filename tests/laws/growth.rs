//! Stretch factors and types, against explicit words and known answers.

use crate::for_each_setting;
use crate::inverses::{as_map, random_automorphism};
use crate::maps::forgotten;
use crate::reference::{Letters, Reference, expand, generator, inverse};
use fastrand::Rng;
use raag_slp::format::parse_group;
use raag_slp::{
    BigInt, BigUint, Context, Document, Element, ErrorKind, Map, MapType, Options, Surface,
    SurfaceKind,
};

pub fn free(rank: usize) -> Context {
    Context::new(parse_group(&format!("free:{rank}"), false).unwrap())
}

pub fn entropy(map: &Map) -> f64 {
    map.growth().unwrap().entropy(15).unwrap().parse().unwrap()
}

/// The logarithm of the cyclic lengths of the images of the words of one or two letters.
pub fn size(map: &Map) -> f64 {
    let images = map.images().unwrap();
    let pairs = images
        .iter()
        .enumerate()
        .flat_map(|(k, u)| images[..k].iter().map(move |v| u.times(v).unwrap()));
    let lengths = pairs.chain(images.clone()).map(|word| word.core().unwrap().1.length().unwrap());
    logarithm(&lengths.sum())
}

/// From the track's own matrix, whose eigenvalue must dwarf all the others.
pub fn entropy_of_track(track: &Document) -> f64 {
    let rows = &track.letter_counts()[..track.group().rank()];
    let image = |column: &Vec<BigUint>| {
        Some(rows.iter().map(|row| row.iter().zip(column).map(|(a, x)| a * x).sum()).collect())
    };
    let columns = std::iter::successors(Some(vec![1u8.into(); rows.len()]), image);
    let sizes = Vec::from_iter(columns.take(5).map(|column| logarithm(&column.iter().sum())));
    sizes[4] - sizes[3]
}

fn logarithm(number: &BigUint) -> f64 {
    let digits = number.to_string();
    format!("0.{digits}").parse::<f64>().unwrap().ln() + digits.len() as f64 * 10f64.ln()
}

pub fn random_class(surface: &Surface, length: usize, rng: &mut Rng) -> String {
    let names = surface.generator_names();
    (0..length)
        .map(|_| format!("{}^{} ", names[rng.usize(..names.len())], [1, -1][rng.usize(..2)]))
        .collect()
}

/// Checks on explicit paths that no power up to the third cancels an edge of a stratum in the
/// image of one of its edges.
fn assert_no_cancellation(track: &Document) {
    let (words, edges) = (expand(track), track.group().rank());
    let group = Reference::new(edges, "");
    let image =
        |&x: &i32| if x > 0 { words[generator(x)].clone() } else { inverse(&words[generator(x)]) };
    let strata = track
        .words()
        .iter()
        .zip(&words)
        .filter(|(word, _)| word.name.as_ref().unwrap().starts_with("stratum"));
    for (_, stratum) in strata {
        let own = |path: &[i32]| path.iter().filter(|x| stratum.contains(&x.abs())).count();
        let mut path = vec![stratum[0]];
        for _ in 0..3 {
            let longer: Letters = path.iter().take(300).flat_map(image).collect();
            path = group.reduce(&longer);
            assert_eq!(own(&path), own(&longer));
        }
    }
}

/// Checks that the words are a basis of a proper free factor, and that a power keeps it up to conjugacy.
pub fn assert_witness(map: &Map, basis: &[Element]) {
    let context = map.context();
    assert!((1..context.group().rank()).contains(&basis.len()));
    // The least factor that holds this word is the whole of the given one.
    let square = |word: Element, next: &Element| word.times(&next.pow(2).unwrap()).unwrap();
    let filling = basis.iter().fold(context.identity(), square);
    let straighten =
        context.minimise(std::slice::from_ref(&filling)).unwrap().automorphism().unwrap();
    let used = |word: &Element| {
        let counts = straighten.apply(word).unwrap().core().unwrap().1.letter_counts().unwrap();
        let letters = context.generators().into_iter().zip(counts);
        Vec::from_iter(letters.filter(|(_, count)| count.bits() > 0).map(|(letter, _)| letter))
    };
    let (letters, (d, _)) = (used(&filling), straighten.apply(&filling).unwrap().core().unwrap());
    let inward = context.inner(&d.inverse()).unwrap().compose(&straighten).unwrap();
    let factor = inward.apply_to_subgroup(&context.subgroup(basis).unwrap()).unwrap();
    assert!(letters.len() == basis.len() && factor == context.subgroup(&letters).unwrap());
    let image = |word: &Element| Some(map.apply(word).unwrap().core().unwrap().1);
    let mut powers = std::iter::successors(image(&filling), image).take(30);
    assert!(powers.any(|word| used(&word) == letters), "{map:?} {basis:?}");
}

/// Checks that the map permutes the curves, up to conjugacy and inversion, and that they differ.
pub fn assert_permuted(map: &Map, curves: &[Element]) {
    for curve in curves {
        let image = map.apply(curve).unwrap();
        let is_image = |other: &&Element| {
            [&image, &image.inverse()].iter().any(|image| other.conjugator(image).unwrap().is_yes())
        };
        assert_eq!(curves.iter().filter(is_image).count(), 1, "{map:?} {curves:?}");
    }
}

#[test]
fn stretch_factors_agree_with_the_growth_of_words() {
    for_each_setting(12, |rng, options| {
        let group = Reference::new(rng.usize(2..=5), "");
        let moves = rng.usize(2..14);
        let images = random_automorphism(&group, rng, moves);
        let map = as_map(&Context::with_options(group.0.clone(), options.clone()), &images);
        assert_no_cancellation(&map.growth().unwrap().track().unwrap());
        let plain = as_map(&Context::new(group.0.clone()), &images);
        let estimate = (size(&plain.pow(120).unwrap()) - size(&plain.pow(60).unwrap())) / 60.0;
        assert!((entropy(&map) - estimate).abs() < 0.06, "{map:?}");
    });
}

#[test]
fn types_and_stretch_factors_are_those_of_conjugates_and_powers() {
    let mut witnesses = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let group = Reference::new(rng.usize(2..=4), "");
        let context = Context::new(group.0.clone());
        let [f, h] = [9, 9].map(|moves| as_map(&context, &random_automorphism(&group, rng, moves)));
        let other =
            forgotten(&(&(&h * &f.pow(-2).unwrap()).unwrap() * &h.inverse().unwrap()).unwrap());
        let kind = f.classify().unwrap();
        assert_eq!(kind.to_string(), other.classify().unwrap().to_string(), "{f:?}");
        assert!((entropy(&other.inverse().unwrap()) - 2.0 * entropy(&f)).abs() < 1e-12);
        if let Some(basis) = kind.witness() {
            assert_witness(&f, basis);
            witnesses += 1;
        }
    }
    assert!(witnesses > 30);
}

/// In the free group, a pseudo-Anosov class is fully irreducible exactly if there is one puncture.
#[test]
fn classes_of_surfaces_have_the_types_of_their_actions() {
    let mut pseudo_anosov = 0;
    for seed in 0..240 {
        let (rng, name) = (
            &mut Rng::with_seed(seed),
            ["braid:3", "braid:4", "braid:5", "punctured:2"][seed as usize % 4],
        );
        let surface = Surface::parse(name).unwrap();
        let class = surface.class(&random_class(&surface, rng.usize(1..16), rng)).unwrap();
        let (kind, action) = (class.classify().unwrap(), class.action());
        let free_kind = action.classify().unwrap();
        let expected = match kind {
            MapType::Periodic => "periodic",
            MapType::PseudoAnosov if name == "punctured:2" => "fully-irreducible",
            _ => "not-fully-irreducible",
        };
        assert_eq!(free_kind.to_string(), expected, "{class:?}");
        kind.witness().into_iter().for_each(|curves| assert_permuted(action, curves));
        free_kind.witness().into_iter().for_each(|basis| assert_witness(action, basis));
        let growth = class.growth().unwrap();
        assert_no_cancellation(&growth.track().unwrap());
        assert_eq!(growth.entropy(20).unwrap(), action.growth().unwrap().entropy(20).unwrap());
        assert_eq!(
            growth.entropy(20).unwrap(),
            class.inverse().unwrap().growth().unwrap().entropy(20).unwrap()
        );
        pseudo_anosov += usize::from(matches!(kind, MapType::PseudoAnosov));
    }
    assert!(pseudo_anosov > 40);
}

/// With no passes, a type can only come from matrices. With no primes, it comes from a train track.
#[test]
fn types_that_matrices_prove_are_those_of_train_tracks() {
    let [mut by_matrices, mut by_tracks] = [(); 2].map(|()| Options::default());
    (by_matrices.max_passes, by_tracks.tuning.primes_per_degree) = (0, 0);
    let (mut proved, mut proved_free) = (0, 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (kind, size) = match seed % 2 {
            0 => (SurfaceKind::Braid, rng.usize(3..=6)),
            _ => (SurfaceKind::Punctured, rng.usize(1..=2)),
        };
        let surfaces = [&by_matrices, &by_tracks]
            .map(|options| Surface::with_options(kind, size, options.clone()).unwrap());
        let text = random_class(&surfaces[0], rng.usize(1..30), rng);
        let [quick, slow] = surfaces.map(|surface| surface.class(&text).unwrap());
        if let Ok(kind) = quick.classify() {
            assert_eq!(kind.to_string(), slow.classify().unwrap().to_string(), "{text}");
            proved += usize::from(matches!(kind, MapType::PseudoAnosov));
        }
        if let Ok(kind) = quick.action().classify() {
            assert_eq!(kind.to_string(), slow.action().classify().unwrap().to_string(), "{text}");
            proved_free += usize::from(matches!(kind, MapType::FullyIrreducible));
        }
    }
    assert!(proved > 100 && proved_free > 40, "{proved}, {proved_free}");
}

/// Each has an irreducible characteristic polynomial, and a power that has none.
#[test]
fn factors_and_curves_that_are_permuted_are_not_missed() {
    for text in ["{a->c, b->d, c->ab, d->a}", "{a->c, b->d, c->e, d->f, e->ab, f->a}"] {
        let map = free(text.matches("->").count()).map(text).unwrap();
        assert_witness(&map, map.classify().unwrap().witness().unwrap());
    }
}

/// These act trivially on homology, so only the Nielsen paths can tell.
#[test]
fn pseudo_anosov_classes_of_the_torelli_group_are_fully_irreducible() {
    let surface = Surface::parse("punctured:2").unwrap();
    let class = surface.class("(a1 b1)^6 ((a1 b1)^-6)^(c1 B1 B2 c1 a1 a2 B1 B2 c1)").unwrap();
    assert!(matches!(class.classify().unwrap(), MapType::PseudoAnosov));
    assert!(matches!(class.action().classify().unwrap(), MapType::FullyIrreducible));
}

#[test]
fn digits_and_polynomials_are_the_known_ones() {
    let growth = free(2).map("{a -> ab, b -> a}").unwrap().growth().unwrap();
    assert_eq!(growth.stretch_factor(40).unwrap(), "1.618033988749894848204586834365638117720");
    assert_eq!(growth.entropy(30).unwrap(), "0.481211825059603447497758913424");
    assert_eq!(growth.stretch_factor(1).unwrap(), "2");
    assert_eq!(growth.polynomial().unwrap(), [-1, -1, 1].map(BigInt::from));
    let twist = free(3).map("tv(a,b)^(10^30) tv(b,c)").unwrap().growth().unwrap();
    assert_eq!([twist.stretch_factor(15).unwrap(), twist.entropy(15).unwrap()], ["1", "0"]);
    assert_eq!(twist.polynomial().unwrap(), [-1, 1].map(BigInt::from));
    // The lower stratum is the faster, and then the upper.
    for (text, polynomial) in [
        ("{a->aab, b->ab, c->cda, d->c}", [1, -3, 1]),
        ("{a->ab, b->a, c->cccdb, d->c}", [-1, -3, 1]),
    ] {
        let growth = free(4).map(text).unwrap().growth().unwrap();
        assert_eq!(growth.polynomial().unwrap(), polynomial.map(BigInt::from));
    }
}

#[test]
fn an_entry_may_dwarf_the_others_by_more_than_the_precision() {
    for zeros in [30, 100, 1000] {
        let map = free(2).map(&format!("{{a -> a^(10^{zeros}) b, b -> a}}")).unwrap();
        assert_eq!(map.growth().unwrap().stretch_factor(3).unwrap(), format!("1.00e+{zeros}"));
    }
}

#[test]
fn long_conjugators_and_powers_of_twists_take_few_passes() {
    let mut options = Options::default();
    options.max_passes = 400;
    let surface = Surface::with_options(SurfaceKind::Braid, 3, options).unwrap();
    let h = random_class(&surface, 2000, &mut Rng::with_seed(1)) + "s2^(10^30) s1^-(10^20)";
    let growth = surface.class(&format!("(s1^(10^30) S2)^({h})")).unwrap().growth().unwrap();
    let trace: BigInt = BigInt::from(10).pow(30) + 2;
    assert_eq!(growth.polynomial().unwrap(), [1.into(), -trace, 1.into()]);
    assert_eq!(growth.stretch_factor(3).unwrap(), "1.00e+30");
}

#[test]
fn what_has_no_train_track_is_refused() {
    let square = free(2).map("{a -> aab}").unwrap();
    assert!(square.growth().unwrap_err().to_string().contains("not an automorphism"));
    let path = Context::new(parse_group("path:3", false).unwrap()).identity_map();
    assert_eq!(path.classify().unwrap_err().kind(), ErrorKind::Invalid);
    assert!(Surface::parse("closed:2").unwrap().identity().growth().is_err());
    assert!(
        Surface::parse("closed:1")
            .unwrap()
            .class("a1 B1")
            .unwrap()
            .growth()
            .unwrap()
            .is_exponential()
    );
}

/// The track of a power is made from that of its root. Its saved images show no root.
#[test]
fn powers_as_written_agree_with_their_images() {
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let name = ["braid:4", "braid:6", "punctured:2"][seed as usize % 3];
        let surface = Surface::parse(name).unwrap();
        let [g, h] = [1..7, 1..3].map(|length| random_class(&surface, rng.usize(length), rng));
        let k = rng.usize(2..=4);
        let text = [format!("({g})^{k}"), format!("({h} {g} ({h})^-1)^-{k}")];
        let class = surface.class(&text[rng.usize(..2)]).unwrap();
        let (action, saved) = (class.action(), forgotten(class.action()));
        for growth in [class.growth().unwrap(), action.growth().unwrap()] {
            assert_no_cancellation(&growth.track().unwrap());
            let own: f64 = growth.entropy(15).unwrap().parse().unwrap();
            assert!((own - entropy(&saved)).abs() < 1e-12, "{class:?}");
            let factor = saved.growth().unwrap().stretch_factor(30).unwrap();
            assert_eq!(growth.stretch_factor(30).unwrap(), factor, "{class:?}");
        }
        let kinds = [action.classify(), saved.classify()].map(Result::unwrap);
        assert_eq!(kinds[0].to_string(), kinds[1].to_string(), "{class:?}");
        kinds.iter().filter_map(MapType::witness).for_each(|basis| assert_witness(action, basis));
        assert_permuted(action, class.classify().unwrap().witness().unwrap_or_default());
    }
}

/// The root exchanges two free factors, so its one stratum falls into two.
#[test]
fn a_power_has_strata_of_its_own() {
    let map = free(4).map("(tv(a,b) tv(b,a) sym(a c, b d))^2").unwrap();
    let growth = map.growth().unwrap();
    assert_eq!(growth.polynomial().unwrap(), [1, -3, 1].map(BigInt::from));
    let track = growth.track().unwrap();
    let names = track.words().iter().filter_map(|word| word.name.as_deref());
    assert_eq!(names.filter(|name| name.starts_with("stratum")).count(), 2);
}
