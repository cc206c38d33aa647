//! Braids and mapping classes as values, against Dynnikov's coordinates and known orders.

use fastrand::Rng;
use raag_slp::{BigInt, MappingClass, Options, Surface, SurfaceKind};
use std::collections::HashSet;

const WITH_HANDLES: [SurfaceKind; 3] =
    [SurfaceKind::Closed, SurfaceKind::Punctured, SurfaceKind::Bordered];

/// A complete invariant of a braid, which does not go through the free group.
fn dynnikov(strands: usize, braid: &[i64]) -> Vec<(i128, i128)> {
    let mut pairs = vec![(0, 1); strands];
    for &crossing in braid {
        let (i, sign) = (crossing.unsigned_abs() as usize, i128::from(crossing.signum()));
        let [(a, b), (c, d)] = [pairs[i - 1], pairs[i]].map(|(x, y): (i128, i128)| (sign * x, y));
        let z = a - b.min(0) - c + d.max(0);
        pairs[i - 1] = (sign * (a + b.max(0)).max(c + b), d - z.max(0));
        pairs[i] = (sign * (c + d.min(0)).min(a + d), b + z.max(0));
    }
    pairs
}

fn any_braid(rng: &mut Rng, strands: usize, length: usize) -> Vec<i64> {
    (0..length).map(|_| rng.i64(1..strands as i64) * [1, -1][rng.usize(..2)]).collect()
}

fn any_class(rng: &mut Rng, surface: &Surface, length: usize) -> MappingClass {
    let names = surface.generator_names();
    let factor = |_| format!("{}{} ", names[rng.usize(..names.len())], ["", "^-1"][rng.usize(..2)]);
    surface.class(&(0..length).map(factor).collect::<String>()).unwrap()
}

fn conjugate(by: &MappingClass, class: &MappingClass) -> MappingClass {
    by.compose(class).unwrap().compose(&by.inverse().unwrap()).unwrap()
}

/// a1 b1 c1 b2 ... bG aG, each of which meets the next once.
fn chain(genus: usize) -> Vec<String> {
    let mut chain = vec!["a1".to_owned()];
    chain.extend((1..=genus).flat_map(|k| [format!("b{k}"), format!("c{k}")]));
    chain[2 * genus] = format!("a{genus}");
    chain
}

#[test]
fn braids_are_equal_exactly_if_their_coordinates_are() {
    let rng = &mut Rng::with_seed(1);
    for strands in 2..=6 {
        let disc = Surface::new(SurfaceKind::Braid, strands).unwrap();
        let (mut classes, mut coordinates) = (HashSet::new(), HashSet::new());
        for case in 0..1500 {
            let braid = any_braid(rng, strands, case % 7);
            let is_new = coordinates.insert(dynnikov(strands, &braid));
            assert_eq!(classes.insert(disc.braid(&braid).unwrap()), is_new, "{braid:?}");
        }
    }
}

#[test]
fn a_long_word_is_the_product_of_its_crossings() {
    let rng = &mut Rng::with_seed(2);
    for strands in (2..=12).chain([70]) {
        let disc = Surface::new(SurfaceKind::Braid, strands).unwrap();
        let braid = any_braid(rng, strands, 1500);
        let times = |product: MappingClass, &crossing| {
            (&product * &disc.braid(&[crossing]).unwrap()).unwrap()
        };
        assert_eq!(disc.braid(&braid).unwrap(), braid.iter().fold(disc.identity(), times));
    }
}

#[test]
fn periodic_braids_have_an_order_modulo_the_full_twist() {
    let rng = &mut Rng::with_seed(3);
    for strands in 3..=9 {
        let disc = Surface::new(SurfaceKind::Braid, strands).unwrap();
        let row: Vec<i64> = (1..strands as i64).collect();
        let by = any_class(rng, &disc, 40);
        for (braid, order) in [
            (row.clone(), Some(strands as u64)),
            ([&[1], &row[..]].concat(), Some(strands as u64 - 1)),
            (vec![1, 1], None),
            (vec![1, -2], None),
        ] {
            let class = conjugate(&by, &disc.braid(&braid).unwrap());
            assert_eq!((class.order().unwrap(), class.outer_order().unwrap()), (None, order));
        }
        let full_twist = disc.braid(&row).unwrap().pow(strands).unwrap();
        let boundary = disc.boundary_word().unwrap();
        assert_eq!(*full_twist.action(), disc.context().inner(&boundary).unwrap());
        let twisted = (&by * &full_twist).unwrap();
        assert!(twisted != by && twisted.outer_equals(&by).unwrap());
    }
}

/// The orders, closed, punctured and bordered, are from Farb and Margalit's primer and curver.
#[test]
fn known_classes_keep_their_orders_in_disguise() {
    let rng = &mut Rng::with_seed(4);
    for genus in 2..=4 {
        let (mut names, g) = (chain(genus), genus as u64);
        let (odd, even) = (names.join(" "), names[..2 * genus].join(" "));
        names.reverse();
        let (involution, symmetric) =
            (format!("({odd} {})", names.join(" ")), u64::from(genus == 2));
        for (text, orders) in [
            ("a1 b1 a1 (b1 a1 b1)^-1".to_owned(), [1, 1, 1]),
            ("(a1 b1 c1)^4 (a2 d2)^-1".to_owned(), [1, 1, 1]),
            (even.clone(), [4 * g + 2, 4 * g + 2, 0]),
            (format!("a1 {even}"), [4 * g, 4 * g, 0]),
            (odd.clone(), [2 * g + 2, 2 * g + 2, 0]),
            (involution.clone(), [2, 2, 0]),
            (format!("[{involution}, a1]"), [1, 0, 0]),
            (format!("[{involution}, a2]"), [symmetric; 3]),
            (format!("a{genus} d{genus}^-1"), [1, 0, 0]),
            (format!("a{genus} d{genus}^-1 {even}"), [4 * g + 2, u64::MAX, 0]),
            ("(a1 b1)^6".to_owned(), [0, 0, 0]),
            ("a1 b1^-1".to_owned(), [0, 0, 0]),
        ] {
            for (kind, order) in
                WITH_HANDLES.into_iter().zip(orders).filter(|row| row.1 != u64::MAX)
            {
                let surface = Surface::new(kind, genus).unwrap();
                let by = any_class(rng, &surface, 30);
                let class = conjugate(&by, &surface.class(&text).unwrap());
                assert_eq!(class.order().unwrap().unwrap_or(0), order, "{surface}: {text}");
                assert_eq!(class.is_identity().unwrap(), order == 1, "{surface}: {text}");
                let both = HashSet::from([(&class * &by).unwrap(), by]);
                assert_eq!(both.len() == 1, order == 1, "{surface}: {text}");
            }
        }
    }
}

#[test]
fn a_torus_has_the_group_of_matrices() {
    let rng = &mut Rng::with_seed(5);
    for kind in [SurfaceKind::Closed, SurfaceKind::Punctured] {
        let torus = Surface::new(kind, 1).unwrap();
        let (mut classes, mut matrices) = (HashSet::new(), HashSet::new());
        for case in 0..1000 {
            let (mut text, [mut p, mut q, mut r, mut s]) = ("id".to_owned(), [1, 0, 0, 1]);
            for factor in any_braid(rng, 3, case % 13) {
                let sign = factor.signum();
                text += &format!(" {}^{sign}", ["a1", "b1"][factor.unsigned_abs() as usize - 1]);
                [p, q, r, s] = match factor.abs() {
                    1 => [p, q + sign * p, r, s + sign * r],
                    _ => [p - sign * q, q, r - sign * s, s],
                };
            }
            let order = match p + s {
                _ if q == 0 && r == 0 => Some(if p == 1 { 1 } else { 2 }),
                trace @ -1..=1 => Some([3, 4, 6][(trace + 1) as usize]),
                _ => None,
            };
            let class = torus.class(&text).unwrap();
            assert_eq!(class.order().unwrap(), order, "{text}");
            assert_eq!(classes.insert(class), matrices.insert([p, q, r, s]), "{text}");
        }
    }
}

#[test]
fn hashes_tell_apart_twists_that_homology_misses() {
    let surface = Surface::parse("closed:3").unwrap();
    let power = |k| surface.class(&format!("(a1 b1)^{}", 6 * k)).unwrap().fingerprint().unwrap();
    assert_eq!((0..20).map(power).collect::<HashSet<_>>().len(), 20);
}

#[test]
fn a_power_of_a_twist_takes_any_exponent() {
    let vast = BigInt::from(10).pow(40);
    for name in ["braid:4", "bordered:2", "punctured:2", "closed:2"] {
        let surface = Surface::parse(name).unwrap();
        for twist in surface.generators().unwrap() {
            let (power, next) = (twist.pow(vast.clone()).unwrap(), twist.pow(&vast + 1).unwrap());
            assert!(power != next && (&power * &twist).unwrap() == next, "{twist:?}");
        }
    }
}

#[test]
fn a_power_of_a_periodic_class_takes_any_exponent() {
    let (rng, vast) = (&mut Rng::with_seed(8), BigInt::from(10).pow(40) * 6);
    for (name, text) in [
        ("braid:6", "s1 s2 s3 s4 s5"),
        ("bordered:2", "a1 b1 c1 b2"),
        ("punctured:2", "a1 b1 c1 b2"),
        ("closed:2", "(a2 D2)^b2 (a2 D2)^(c1 b2 b2) a1 b1 c1 b2"),
    ] {
        let surface = Surface::parse(name).unwrap();
        let class = conjugate(&any_class(rng, &surface, 20), &surface.class(text).unwrap());
        assert!(class.pow(&vast + 1).unwrap().outer_equals(&class).unwrap(), "{name}");
        assert!(class.pow(-&vast - 1).unwrap().outer_equals(&class.inverse().unwrap()).unwrap());
        assert!(!class.pow(&vast + 2).unwrap().outer_equals(&class).unwrap(), "{name}");
    }
}

#[test]
fn a_class_comes_back_from_its_document_and_its_line() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Surface, MappingClass)>();
    let rng = &mut Rng::with_seed(6);
    for name in ["braid:5", "bordered:2", "punctured:2", "closed:3"] {
        let (surface, again) = (Surface::parse(name).unwrap(), Surface::parse(name).unwrap());
        let class = any_class(rng, &surface, 12);
        assert_eq!(again.class_from_document(&class.document().unwrap()).unwrap(), class);
        let power = any_class(rng, &surface, 3).pow(-2).unwrap();
        assert_eq!(again.class(&power.to_string()).unwrap(), power);
        assert!(any_class(rng, &surface, 300).to_string().len() < 400);
        let stranger = surface.context().map("inv(x1)").unwrap();
        assert!(surface.class_from_map(&stranger).is_err());
    }
    let [closed, punctured] = ["closed:2", "punctured:2"].map(|name| Surface::parse(name).unwrap());
    assert!(closed.identity() != punctured.identity());
    assert!(closed.identity().compose(&punctured.identity()).is_err());
    assert_eq!(
        format!("{:?}", closed.class("a1^-3 B2").unwrap()),
        "MappingClass(closed:2, a1^-3 b2^-1)"
    );
    assert!(Surface::parse("free:2").is_err() && closed.braid(&[1]).is_err());
}

/// The images hold huge powers of several rotations of one word, which never line up.
#[test]
fn a_huge_power_of_a_root_of_a_twist_is_repeated_in_little_room() {
    let mut options = Options::default();
    options.max_nodes = 2_000_000;
    for k in [60, 1000] {
        let surface = Surface::with_options(SurfaceKind::Punctured, 2, options.clone()).unwrap();
        let repeated = surface.class(&format!("((A1 C1 B2)^(10^30) a1 A1)^{k}")).unwrap();
        let power = surface.class(&format!("(A1 C1 B2)^({k}*10^30)")).unwrap();
        assert!(repeated.equals(&power).unwrap());
    }
}
