//! The search for a train track where it is slow: its restarts, and its budget.

use crate::growth::{assert_witness, entropy, entropy_of_track, free, size};
use crate::maps::forgotten;
use raag_slp::format::parse_group;
use raag_slp::{Context, Document, ErrorKind, MapType, Options, Remedy, Surface, SurfaceKind};

/// From these products as they are written, the search takes millions of passes.
#[test]
fn a_slow_search_starts_again_from_a_rotation() {
    let mut options = Options::default();
    options.max_passes = 3000;
    let surface = Surface::with_options(SurfaceKind::Bordered, 2, options).unwrap();
    let (x, y) = ("(c1 A1 B2)^20", "(c1 b1 b1 a1)");
    let [short, long] = [
        format!("{y} {x} {y}^-1 ({x})^-1"),
        format!("{x} {y} {x} {y}^-1 ({x})^-2 a1 b1 a1 B1 A1 B1"),
    ]
    .map(|text| surface.class(&text).unwrap());
    let growth = long.growth().unwrap();
    assert_eq!(
        growth.stretch_factor(15).unwrap(),
        short.growth().unwrap().stretch_factor(15).unwrap()
    );

    // The marking m and the map F of the graph satisfy m(f(x)) = base F(m(x)) base^-1.
    let (track, action) = (&growth.track().unwrap(), long.action());
    let (paths, edges) = (Context::new(track.group().clone()), track.group().rank());
    let words = paths.elements(track).unwrap();
    let (map, loops) = (paths.map_from_images(&words[..edges]).unwrap(), &words[edges..edges + 4]);
    let marking = paths.map_from_images(&[loops, &paths.generators()[4..]].concat()).unwrap();
    let images = action.document().unwrap();
    let mut grammar = raag_slp::Grammar::new(edges);
    let shifted = |symbol: &raag_slp::Symbol| match symbol.index() {
        ..4 => *symbol,
        index => raag_slp::Symbol::new(index + edges - 4).inverse_if(symbol.is_inverse()),
    };
    for rule in images.grammar().rules() {
        match rule {
            raag_slp::Rule::Product(parts) => {
                grammar.product(&Vec::from_iter(parts.iter().map(shifted)))
            }
            raag_slp::Rule::Power(base, times) => grammar.power(shifted(&base), times.clone()),
        }
        .unwrap();
    }
    let word = |word: &raag_slp::Word| raag_slp::Word {
        name: None,
        symbols: word.symbols.iter().map(shifted).collect(),
    };
    let images =
        Document::new(track.group().clone(), grammar, images.words().iter().map(word).collect());
    let base = &words[edges + 4];
    for (image, own) in paths.elements(&images.unwrap()).unwrap().iter().zip(loops) {
        let moved = base.times(&map.apply(own).unwrap()).unwrap().times(&base.inverse()).unwrap();
        assert_eq!(marking.apply(image).unwrap(), moved);
    }
    assert!(matches!(long.classify().unwrap(), MapType::PseudoAnosov));
}

/// The witness is found for a rotation, and has to be moved back. A limit of 300 passes leaves no room
/// for a second try, which shows that the first one fails.
#[test]
fn a_witness_from_a_rotation_is_one_for_the_map() {
    for (h, g) in [
        ("ltv(b,A) tv(b,c)", "tv(a,b) ltv(b,A) tv(a,b)"),
        ("tv(c,B) ltv(b,C) ltv(c,a) tv(b,C)", "tv(a,b) tv(b,a) ltv(a,b)"),
    ] {
        let map = |max_passes| {
            let mut options = Options::default();
            options.max_passes = max_passes;
            let context = Context::with_options(parse_group("free:3", false).unwrap(), options);
            let one = "tv(a,b) inv(b) tv(a,b) inv(b)";
            context.map(&format!("({h})^100 {g} tv(c,a) ({h})^-50 {one} ({h})^-50")).unwrap()
        };
        assert_eq!(map(300).classify().unwrap_err().remedy(), Some(Remedy::MaxPasses));
        let map = map(3000);
        assert_witness(&map, map.classify().unwrap().witness().unwrap());
    }
}

/// Comparisons in these go through powers of words whose periods are out of line. They fit in the
/// budget only if they soon leave the fast path.
#[test]
fn short_products_of_huge_twists_are_answered() {
    let surface = Surface::parse("bordered:2").unwrap();
    let root = surface.class("(a1 C1 a2)^(10^9+7) (a2 b1 b2)^-3").unwrap();
    let power = forgotten(root.pow(7).unwrap().action());
    assert!((entropy(&power) - 7.0 * entropy(root.action())).abs() < 1e-10);

    let surface = Surface::parse("punctured:2").unwrap();
    let class = surface.class("A1 c1 B2 a2 b1 a2 b1^-(10^1000) c1^(10^1000) b1").unwrap();
    for growth in [class.growth(), class.action().growth()] {
        assert_eq!(growth.unwrap().stretch_factor(3).unwrap(), "1.00e+2000");
    }
}

/// Comparing the images of the power in the group would take gigabytes of letter counts.
#[test]
fn the_track_of_a_power_is_checked_in_little_room() {
    let mut options = Options::default();
    options.max_nodes = 4_000_000;
    let surface = Surface::with_options(SurfaceKind::Punctured, 2, options).unwrap();
    let root = "(a2 C1 b2)^20 c1^(10^300) (a2 C1 b2)^-20 c1^-(10^300)";
    let [one, twenty] = [1, 20].map(|k| surface.class(&format!("({root})^{k}")).unwrap());
    let expected = 20.0 * entropy(one.action());
    let found = entropy_of_track(&twenty.growth().unwrap().track().unwrap());
    assert!(expected > 1000.0 && (found / expected - 1.0).abs() < 1e-9, "{found}, {expected}");
}

/// As it is written, this map has Nielsen paths whose legs have a billion edges.
#[test]
fn a_witness_is_found_from_nielsen_paths_of_any_length() {
    let text = "(ltv(c,b) ltv(b,A) ltv(a,b))^(10^9) (ltv(c,b) tv(b,C) ltv(c,B))^-(10^9+7)";
    let kind = free(3).map(text).unwrap().classify().unwrap();
    assert!(matches!(kind, MapType::NotFullyIrreducible(_)));
}

#[test]
fn dear_passes_are_refused_at_a_budget_that_the_limit_on_passes_raises() {
    let growth = |max_passes| {
        let mut options = Options::default();
        (options.max_passes, options.tuning.least_budget) = (max_passes, 0);
        let surface = Surface::with_options(SurfaceKind::Punctured, 2, options).unwrap();
        surface.class("A1 c1 B2 a2 b1 a2 b1^-(10^30) c1^(10^30) b1").unwrap().action().growth()
    };
    let refusal = growth(100_000).unwrap_err();
    assert_eq!((refusal.kind(), refusal.remedy()), (ErrorKind::Limit, Some(Remedy::MaxPasses)));
    assert!(refusal.to_string().contains("budget"), "{refusal}");
    assert_eq!(growth(10_000_000).unwrap().stretch_factor(3).unwrap(), "1.00e+60");
}

/// Folded one edge at a time, each of these lowers its eigenvalue in thousands of tiny steps. The
/// stretch factors of the signed cycles are the ratios of the lengths of their high powers.
#[test]
fn long_slides_and_equal_weights_take_few_passes() {
    let mut options = Options::default();
    options.max_passes = 5000;
    for (rank, text, factor) in [
        (10, "{a->B,b->Ac,c->d,d->ECa,e->F,f->JG,g->h,h->i,i->j,j->A}", "1.44842931452515"),
        (
            19,
            "{a->B,b->C,c->d,d->E,e->f,f->G,g->HFE,h->Oi,i->j,j->K,k->l,l->M,m->N,n->o,o->SP,p->Q,\
             q->r,r->s,s->a}",
            "1.36305130682009",
        ),
        (9, "{a->B,b->C,c->D,d->E,e->f,f->G,g->h,h->i,i->A} pc(G,h) ltv(e,G)", "1.98360994083267"),
    ] {
        let group = parse_group(&format!("free:{rank}"), false).unwrap();
        let map = forgotten(&Context::with_options(group, options.clone()).map(text).unwrap());
        assert_eq!(map.growth().unwrap().stretch_factor(15).unwrap(), factor);
    }
}

#[test]
fn products_of_powers_of_magnus_generators_are_answered() {
    for (rank, text) in [
        (3, "pc(a,b)^70 {c->c[B,A]}^70 pc(c,a) pc(a,b) {a->a[b,C]}^70"),
        (4, "pc(b,a) pc(A,c)^100 {a->a[c,D]} pc(A,b)^100 pc(D,c)^100 {b->b[c,D]}^100"),
    ] {
        let map = free(rank).map(text).unwrap();
        let estimate = (size(&map.pow(12).unwrap()) - size(&map.pow(8).unwrap())) / 4.0;
        assert!((entropy(&map) - estimate).abs() < 1e-6, "{text}");
        let kind = map.classify().unwrap();
        assert_eq!(kind.to_string(), map.inverse().unwrap().classify().unwrap().to_string());
        kind.witness().into_iter().for_each(|basis| assert_witness(&map, basis));
    }
}

/// These act trivially on homology, so the type needs the Nielsen paths, whose legs are long.
#[test]
fn products_with_long_legs_have_the_type_of_their_inverses() {
    for (rank, text) in [
        (
            6,
            "{d->d[A,B]}^25309 pc(b,d) {d->d[A,E]}^84 {f->f[e,C]}^890697 pc(D,c) {a->a[f,B]} \
             {c->c[d,e]}^-142959 pc(F,a)^50643 {b->b[c,D]}^110718 {e->e[f,C]}^406062 \
             pc(f,d)^-51",
        ),
        (
            5,
            "pc(d,a)^6 {a->a[d,E]}^-1 {d->d[c,E]}^168 pc(c,e)^-584756 {b->b[d,a]}^-482 \
             {a->a[E,D]}^-1 {c->c[b,a]}^-144 {e->e[B,c]}^-1",
        ),
        (
            5,
            "pc(E,c)^18361 pc(A,b) pc(e,c)^-57 {c->c[B,D]}^43 {d->d[A,b]}^-1897 pc(e,b)^-1 \
             {e->e[d,a]}^-1 pc(c,b)^-1 {b->b[A,d]}^1584 {b->b[d,A]}^24 {b->b[a,E]} \
             {a->a[e,c]}^-163",
        ),
    ] {
        let map = free(rank).map(text).unwrap();
        let kind = map.classify().unwrap();
        assert_eq!(kind.to_string(), map.inverse().unwrap().classify().unwrap().to_string());
        kind.witness().into_iter().for_each(|basis| assert_witness(&map, basis));
    }
}

/// By single folds, each of these takes thousands of passes that each barely lower the eigenvalue.
#[test]
fn a_slow_search_is_stirred() {
    for (rank, text) in [
        (10, "{a->B,b->C,c->d,d->e,e->F,f->G,g->H,h->i,i->j,j->a} pc(b,c) tv(f,G)"),
        (11, "{a->b,b->C,c->d,d->e,e->F,f->G,g->H,h->I,i->J,j->k,k->a} tv(d,e) pc(I,j)"),
        (
            15,
            "{a->B,b->c,c->D,d->e,e->f,f->G,g->H,h->I,i->j,j->K,k->l,l->M,m->N,n->O,o->A} \
             ltv(l,k) tv(l,d) tv(l,k) ltv(e,g) pc(J,o)",
        ),
        (
            20,
            "{a->b,b->C,c->d,d->e,e->F,f->g,g->h,h->i,i->j,j->K,k->L,l->m,m->n,n->O,o->P,p->q,q->R,r->S,s->t,t->A} \
             ltv(j,R) pc(s,t)",
        ),
    ] {
        let map = free(rank).map(text).unwrap();
        let estimate = (size(&map.pow(160).unwrap()) - size(&map.pow(120).unwrap())) / 40.0;
        assert!((entropy(&map) - estimate).abs() < 1e-7, "{text}: {estimate}");
    }
}

#[test]
fn a_generator_that_stays_is_a_witness_at_any_rank() {
    let map = free(1024).map("tv(x1,x2) tv(x2,x1)").unwrap();
    let kind = map.classify().unwrap();
    assert_eq!(kind.witness().unwrap(), &map.context().generators()[2..3]);
}

/// The search takes few steps here. Its time goes into counting the edges of the images.
#[test]
fn the_budget_sees_arithmetic_on_long_numbers() {
    let mut options = Options::default();
    options.tuning.least_budget = 0;
    let context = Context::with_options(parse_group("free:2", false).unwrap(), options);
    let map =
        context.map("{a -> a b^(2^400000)} {b -> b a^(2^400000)} {a -> a b^(2^400000)}").unwrap();
    let refusal = forgotten(&map).growth().unwrap_err();
    assert!(refusal.to_string().contains("budget"), "{refusal}");
    assert!(context.stats().steps < 1 << 10, "{:?}", context.stats());
}
