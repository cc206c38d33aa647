//! Conjugacy in Out of a free group, against constructions, against matrices and against surfaces.

use crate::growth::random_class;
use fastrand::Rng;
use raag_slp::{Context, ErrorKind, Group, Map, MapType, Relation, Surface};

fn free(rank: usize) -> Context {
    Context::new(Group::with_rank(rank, []).unwrap().into())
}

fn random_moves(free: &Context, length: usize, rng: &mut Rng) -> Vec<String> {
    let names = free.group().names();
    let step = |_| {
        let moved = rng.usize(..names.len());
        let (moved, by) =
            (&names[moved], &names[(moved + rng.usize(1..names.len())) % names.len()]);
        match rng.u8(..8) {
            0 => format!("inv({moved}) "),
            1 => format!("sym({moved} {by}) "),
            kind => format!(
                "{}({moved},{by})^{} ",
                ["tv", "ltv"][kind as usize % 2],
                [1, -1][rng.usize(..2)]
            ),
        }
    };
    (0..length).map(step).collect()
}

/// A random conjugate, with no expression to show that.
fn hidden(map: &Map, length: usize, rng: &mut Rng) -> Map {
    let free = map.context();
    let h = free.map(&random_moves(free, length, rng).concat()).unwrap();
    let conjugate = h.compose(map).unwrap().compose(&h.inverse().unwrap()).unwrap();
    free.map_from_document(&conjugate.document().unwrap()).unwrap()
}

/// The verdict, once the conjugator of a yes has been checked again. `None` if it is left open.
#[track_caller]
fn are_conjugate(f: &Map, g: &Map) -> Option<bool> {
    match f.conjugator(g).map(|verdict| verdict.yes()) {
        Ok(Some(h)) => {
            let conjugate = h.compose(g).unwrap().compose(&h.inverse().unwrap()).unwrap();
            assert!(f.compare(&conjugate, true).unwrap().is_yes());
            Some(true)
        }
        Ok(None) => Some(false),
        Err(error) if error.kind() == ErrorKind::Limit => None,
        Err(error) => panic!("{f:?} {g:?}: {error}"),
    }
}

#[test]
fn hidden_conjugates_are_found() {
    let [mut irreducible, mut others, mut open] = [0; 3];
    for seed in 0..400 {
        let (free, rng) = (free(2 + seed % 4), &mut Rng::with_seed(seed as u64));
        let mut moves = random_moves(&free, rng.usize(1..[12, 25, 60][seed % 3]), rng);
        if seed % 7 == 0 {
            moves[0] = format!("({})^30 ", moves[0]);
        }
        let exponent = [1, 1, 1, 1, 2][seed % 5];
        let f = free.map(&format!("({})^{exponent}", moves.concat())).unwrap();
        let is_irreducible = matches!(f.classify().unwrap(), MapType::FullyIrreducible);
        if !is_irreducible && seed % 4 > 1 {
            continue;
        }
        let cut = rng.usize(..moves.len());
        moves.rotate_left(cut);
        let g = hidden(&free.map(&moves.concat().repeat(exponent)).unwrap(), 10, rng);
        let verdict = are_conjugate(&f, &g);
        assert!(
            verdict == Some(true) || verdict.is_none() && !is_irreducible && seed % 4 > 0,
            "{seed}: {verdict:?}"
        );
        *(if is_irreducible {
            &mut irreducible
        } else if verdict.is_some() {
            &mut others
        } else {
            &mut open
        }) += 1;
    }
    assert!(
        irreducible > 150 && others > 60 && open * 20 <= others,
        "{irreducible} {others} {open}"
    );
}

/// The action of a pseudo-Anosov class determines its surface. So two actions are conjugate exactly if
/// one class is conjugate to the other or to its mirror image. A word and its reverse stretch alike.
#[test]
fn actions_are_conjugate_as_classes_are_up_to_a_mirror() {
    let (surface, mut counts) = (Surface::parse("punctured:2").unwrap(), [0; 2]);
    let mirror = surface.context().map("{x1 -> y2, y1 -> x2, x2 -> y1, y2 -> x1}").unwrap();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let word = random_class(&surface, rng.usize(6..20), rng);
        let reverse = Vec::from_iter(word.split(' ').rev()).join(" ");
        let [f, g] = [word, reverse].map(|text| surface.class(&text).unwrap());
        if !matches!(f.classify().unwrap(), MapType::PseudoAnosov) {
            continue;
        }
        let mirrored = surface
            .class_from_map(&mirror.compose(g.action()).unwrap().compose(&mirror).unwrap())
            .unwrap();
        let expected = [&g, &mirrored].iter().any(|g| f.conjugator(g, false).unwrap().is_yes());
        assert_eq!(are_conjugate(f.action(), &hidden(g.action(), 5, rng)), Some(expected), "{f:?}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}

/// Every matrix with small entries. Those that a move conjugates must be in one class, and each yes is
/// checked. The finite orders have seven classes.
#[test]
fn rank_two_has_the_classes_of_its_matrices() {
    let free = free(2);
    let moves = ["tv(a,b)", "tv(a,B)", "sym(a b)", "inv(a)"].map(|text| free.map(text).unwrap());
    let (mut maps, mut places) = (vec![free.identity_map()], std::collections::HashMap::new());
    places.insert(maps[0].exponent_sums().unwrap(), 0);
    let mut next = 0;
    while let Some(map) = maps.get(next).cloned() {
        for product in moves.iter().map(|step| map.compose(step).unwrap()) {
            let matrix = product.exponent_sums().unwrap();
            if matrix.iter().flatten().all(|entry| entry.bits() <= 3)
                && !places.contains_key(&matrix)
            {
                places.insert(matrix, maps.len());
                maps.push(product);
            }
        }
        next += 1;
    }
    let firsts = Vec::from_iter(
        Map::classes(&maps, Relation::Conjugate, true).into_iter().map(Result::unwrap),
    );
    for (map, &first) in maps.iter().zip(&firsts) {
        assert_eq!(are_conjugate(map, &maps[first]), Some(true));
        for step in &moves {
            let conjugate = step.compose(map).unwrap().compose(&step.inverse().unwrap()).unwrap();
            let place = places.get(&conjugate.exponent_sums().unwrap());
            assert!(place.is_none_or(|&place| firsts[place] == first), "{map:?} {step:?}");
        }
    }
    let leaders = (0..maps.len()).filter(|&place| firsts[place] == place);
    assert_eq!(leaders.filter(|&place| maps[place].outer_order().unwrap().is_some()).count(), 7);
    let [f, g] =
        ["tv(a,b)^(10^30) tv(b,a)", "tv(b,A)^(10^30) tv(a,B)"].map(|text| free.map(text).unwrap());
    assert_eq!(are_conjugate(&f, &g), Some(true));
}
