//! Stretch factors in graph groups that are not free.

use crate::for_each_setting;
use crate::growth::{entropy, size};
use crate::inverses::{all_graphs, as_map, random_automorphism};
use crate::maps::forgotten;
use crate::reference::Reference;
use fastrand::Rng;
use raag_slp::format::parse_group;
use raag_slp::{BigInt, Context, ErrorKind, Growth, Map};

fn growth(group: &str, map: &str) -> Growth {
    Context::new(parse_group(group, false).unwrap()).map(map).unwrap().growth().unwrap()
}

/// Polynomial growth of degree d adds about d ln(2) / 100 to the estimate.
fn assert_agrees_with_lengths(map: &Map, found: f64) {
    let estimate = (size(&map.pow(200).unwrap()) - size(&map.pow(100).unwrap())) / 100.0;
    assert!((found - estimate).abs() < 0.045, "{:?} {map:?}: {found}, {estimate}", map.context());
}

/// Checks by Newton's step from the stretch factor that the polynomial has a root close by.
fn assert_is_root(growth: &Growth) {
    let scale = BigInt::from(10).pow(60);
    let digits = growth.stretch_factor(80).unwrap();
    let (whole, fraction) = digits.split_once('.').unwrap();
    let x: BigInt = format!("{whole}{}", &fraction[..60]).parse().unwrap();
    let (mut value, mut slope, mut unit) = (BigInt::ZERO, BigInt::ZERO, BigInt::from(1));
    for coefficient in growth.polynomial().unwrap().iter().rev() {
        slope = slope * &x + &value;
        value = value * &x + coefficient * &unit;
        unit *= &scale;
    }
    assert!(value.magnitude() < &(slope.magnitude() * 2u8), "{growth:?}");
}

#[test]
fn on_every_small_graph_the_value_is_that_of_lengths_conjugates_and_powers() {
    let (rng, mut exponential) = (&mut Rng::with_seed(1), 0);
    for group in (1..=6).flat_map(all_graphs) {
        for moves in [6, 16, 30] {
            let context = Context::new(group.0.clone());
            let [f, h] = [moves, 8].map(|n| as_map(&context, &random_automorphism(&group, rng, n)));
            let (found, own) = (f.growth().unwrap(), entropy(&f));
            assert_agrees_with_lengths(&f, own);
            let conjugate = forgotten(&(&(&h * &f).unwrap() * &h.inverse().unwrap()).unwrap());
            assert_eq!(
                conjugate.growth().unwrap().entropy(30).unwrap(),
                found.entropy(30).unwrap()
            );
            let k = rng.u8(2..=4);
            let power = entropy(&forgotten(&f.pow(k).unwrap()));
            assert!((power - f64::from(k) * own).abs() < 1e-12, "{group:?} {f:?}");
            if found.is_exponential() {
                assert_is_root(&found);
                assert_is_root(&f.pow(k).unwrap().growth().unwrap());
                exponential += 1;
            }
        }
    }
    assert!(exponential > 150, "{exponential}");
}

#[test]
fn larger_graphs_grow_alike_on_every_path_of_the_engine() {
    for_each_setting(15, |rng, options| {
        let group = Reference::random(rng, 9);
        let images = random_automorphism(&group, rng, 25);
        let found =
            entropy(&as_map(&Context::with_options(group.0.clone(), options.clone()), &images));
        assert_agrees_with_lengths(&as_map(&Context::new(group.0.clone()), &images), found);
    });
}

/// The greatest eigenvalues are a positive one, a negative one, a complex pair, and two of each sign.
#[test]
fn a_centre_grows_by_its_spectral_radius() {
    for (rank, map, factor, polynomial) in [
        (2, "{a->ab, b->a}", "1.61803398874989484820458683437", &[-1, -1, 1][..]),
        (3, "{a->B, b->C, c->AB}", "1.32471795724474602596090885448", &[-1, -1, 0, 1]),
        (3, "{a->cA, b->a, c->b}", "1.15096392525775803568060121846", &[-1, 0, -1, 0, 0, 0, 1]),
        (4, "{a->c, b->d, c->Ab, d->a}", "1.27201964951406896425242246174", &[-1, 0, -1, 0, 1]),
    ] {
        let growth = growth(&format!("abelian:{rank}"), map);
        assert_eq!(growth.stretch_factor(30).unwrap(), factor);
        assert_eq!(
            growth.polynomial().unwrap(),
            Vec::from_iter(polynomial.iter().map(|&c| BigInt::from(c)))
        );
    }
    assert!(!growth("abelian:3", "{a->b, b->Ab, c->c a^1000}").is_exponential());
    // The greatest eigenvalue is a double root here, and has a Jordan block.
    let double = growth("abelian:4", "tv(a,c) {a->Ab, b->a, c->Cda, d->c} tv(a,C)");
    assert_eq!(double.stretch_factor(30).unwrap(), "1.61803398874989484820458683437");
}

#[test]
fn parts_that_are_permuted_give_roots() {
    for group in ["<a,b,c,d | [a,b], [c,d]>", "<a,b,c,d | [a,c], [a,d], [b,c], [b,d]>"] {
        let growth = growth(group, "{a->c, b->d, c->ab, d->a}");
        assert_eq!(growth.stretch_factor(15).unwrap(), "1.27201964951407");
        assert_eq!(growth.polynomial().unwrap(), [-1, 0, -1, 0, 1].map(BigInt::from));
        assert_eq!(growth.track().unwrap_err().kind(), ErrorKind::Invalid);
    }
}

/// The map acts on the three factors as the braid s1 S2 does on three generators.
#[test]
fn a_free_product_grows_outside_its_factors() {
    let group = "<a,b,c,d,e,f | [a,b], [c,d], [e,f]>";
    let map = "{a->acA, b->adA, c->a, d->b} {c->e, d->f, e->Ece, f->Ede}";
    assert_eq!(growth(group, map).polynomial().unwrap(), [1, -3, 1].map(BigInt::from));
}

#[test]
fn generators_that_stay_take_no_edges() {
    assert!(!growth("free:1024", "id").is_exponential());
    let all = String::from_iter((3..=1024).map(|g| format!(" x{g}")));
    let golden = growth("free:1024", &format!("{{x1 -> x1 x2{all}, x2 -> x1}}"));
    assert_eq!(golden.polynomial().unwrap(), [-1, -1, 1].map(BigInt::from));
}
