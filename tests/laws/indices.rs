//! The index lists of fully irreducible maps.

use crate::growth::{free, random_class};
use crate::inverses::{as_map, random_automorphism};
use crate::maps::forgotten;
use crate::reference::Reference;
use fastrand::Rng;
use raag_slp::{Context, FirstReturn, Surface};

/// A point with k prongs has the index k - 2, and the puncture has as much as its prongs.
#[test]
fn the_prongs_of_a_pseudo_anosov_class_are_the_indices_of_its_action() {
    let mut lists = std::collections::BTreeSet::new();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let surface = Surface::parse(&format!("punctured:{}", 1 + seed % 3)).unwrap();
        let class = surface.class(&random_class(&surface, rng.usize(8..40), rng)).unwrap();
        let (found, indices) = (class.decomposition().unwrap(), class.action().indices().unwrap());
        match &found.pieces[0].first_return {
            FirstReturn::PseudoAnosov(_, prongs) if found.curves.is_empty() => {
                let inside = prongs.interior.iter().map(|&k| k - 2);
                let mut expected = Vec::from_iter(inside.chain([prongs.punctures[0]]));
                expected.sort_unstable();
                let indices = indices.unwrap();
                assert_eq!((&indices.list, indices.is_atoroidal), (&expected, false), "{class:?}");
                lists.insert(expected);
            }
            _ => assert_eq!(indices, None, "{class:?}"),
        }
    }
    assert!(lists.len() >= 8, "{lists:?}");
}

#[test]
fn conjugates_and_powers_have_the_same_indices() {
    let mut lists = std::collections::BTreeSet::new();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let group = Reference::new(rng.usize(3..=5), "");
        let context = Context::new(group.0.clone());
        let [f, h] =
            [22, 9].map(|moves| as_map(&context, &random_automorphism(&group, rng, moves)));
        let power = (&h * &f.pow(rng.u8(1..=3)).unwrap()).unwrap();
        let (other, own) =
            (forgotten(&(&power * &h.inverse().unwrap()).unwrap()), f.indices().unwrap());
        assert_eq!(other.indices().unwrap(), own, "{f:?}");
        if let Some(own) = own {
            // A periodic class is periodic under the inverse too.
            assert_eq!(
                f.inverse().unwrap().indices().unwrap().unwrap().is_atoroidal,
                own.is_atoroidal
            );
            lists.insert(own.list);
        }
    }
    assert!(lists.len() >= 8, "{lists:?}");
}

#[test]
fn a_map_with_a_periodic_class_is_not_atoroidal() {
    let tribonacci = free(3).map("{a -> ab, b -> ac, c -> a}").unwrap().indices().unwrap().unwrap();
    assert_eq!((tribonacci.list, tribonacci.is_atoroidal), (vec![2, 2], true));
    let fibonacci = free(2).map("{a -> ab, b -> a}").unwrap().indices().unwrap().unwrap();
    assert_eq!((fibonacci.list, fibonacci.is_atoroidal), (vec![2], false));
}

/// On the first track of each, a leg that has to be followed has too many edges to spell out.
#[test]
fn nielsen_paths_stay_compressed() {
    for (rank, text) in [
        (
            4,
            "pc(B,d)^60723 {c->c[a,d]}^-1 {c->c[a,d]}^-8299 pc(b,a)^99 {d->d[c,B]} \
             {b->b[c,D]}^29979 {b->b[d,c]}^-19 {a->a[c,b]}^-1",
        ),
        (4, "{b->b[A,c]} pc(A,d)^41 {c->c[a,B]} {d->d[A,b]}^-1661 {a->a[B,d]}^187 pc(d,c)"),
        (
            4,
            "{d->d[B,C]} {b->b[c,d]}^494 pc(D,a)^-97461 {a->a[C,D]}^-37 {b->b[c,a]}^108493 \
             {c->c[b,A]}^-128 pc(c,d)^816 pc(A,c)^109093",
        ),
        (
            14,
            "{a->b,b->c,c->d,d->e,e->f,f->g,g->h,h->i,i->j,j->K,k->L,l->m,m->N,n->A} tv(k,I) \
             tv(k,J)",
        ),
        (
            9,
            "{a->B,b->C,c->D,d->e,e->F,f->G,g->H,h->i,i->A} ltv(g,i) ltv(h,d) tv(h,E) pc(F,g) \
             ltv(h,i)",
        ),
    ] {
        let map = free(rank).map(text).unwrap();
        let [own, square] = [1, 2].map(|k| forgotten(&map.pow(k).unwrap()).indices().unwrap());
        assert!(own.is_some() && own == square, "{text}: {own:?}, {square:?}");
    }
}
