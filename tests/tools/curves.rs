//! Twists about any curve, intersection numbers, and lists of crossings.

use crate::desk::Desk;

#[test]
fn a_twist_is_a_factor_like_any_other() {
    let desk = Desk::new();
    for (group, twist, same) in [
        ("braid:4", "twist(x3^-1 X2)^-2", "s2^-4"),
        ("braid:4", "f = twist(x1*x2*x3*x4); f s1", "s1 Delta^2"),
        ("closed:2", "twist(x1 y1 X1 Y1)^(10^30)", "(a2 b2)^(6*10^30)"),
        ("punctured:1", "twist(x1^(10^40) y1)", "a1^(10^40) b1 a1^-(10^40)"),
        ("surface:1,2", "twist(z2)", "id"),
        ("braid:3", "twist = s1; twist (s2)", "s1 s2"),
    ] {
        desk.output(&format!("aut-eq -g {group} -a '{twist}' -a '{same}'"));
    }
    desk.output("aut-eq --letters -g punctured:2 -a 'twist(y1) b' -a ab");
    desk.output("aut-eq --letters -g braid:3 -a 'twist(x1 x2) B' -a AAB");
    let thurston = "aut-growth -g punctured:1 -a 'twist(x1) twist(x1 y1^3)^-1' --polynomial";
    assert_eq!(desk.output(thurston), "x^2 - 11*x + 1\n");
}

#[test]
fn what_is_no_curve_is_refused_where_it_stands() {
    let desk = Desk::new().with("f.aut", "group bordered:1\na1\ntwist(x1^2 y1^2)\n");
    let desk = desk.with("two", "group braid:3\nx1 x2\nx2 x3\n");
    for (script, cause) in [
        (
            "aut-order f.aut",
            "f.aut:3: the word is no simple curve of bordered:1: it crosses itself",
        ),
        ("aut-apply --images -g braid:3 -a 'twist(x1 X1)'", "-a:1: the word is no simple curve"),
        ("aut-eq -g braid:3 -a 'twist((x1 x2)^(10^30))'", "it crosses itself"),
        ("aut-eq -g closed:2 -a 'twist(x1^2)'", "of punctured:2, where those of closed:2"),
        ("aut-eq -g braid:1 -a 'twist(x1)'", "braid:1 has no curves"),
        ("aut-eq -g braid -a 'twist(x1 x2)'", "depends on the number of strands"),
        ("aut-eq -g free:2 -a 'twist(a)'", "a twist needs a surface"),
        ("aut-eq --twist T=two -a T", "two: expected one curve, found 2 words"),
        ("aut-eq -g braid:4 --twist T=two -a T", "braid:3"),
        ("curve-intersect -g free:2 -e a -e b", "curves need a surface"),
        ("curve-intersect -g closed:2 -e x1 -e y1", "those of punctured:2 are"),
        ("curve-intersect -g braid:3 -e x1", "expected two words, found 1"),
        ("curve-intersect -g braid:3 -e x1 -e 1", "word 2: the word is no simple curve"),
        ("aut-apply --crossings -g bordered:1 -a a1", "only braids have crossings"),
        ("aut-apply --crossings -g free:2 -a 'tv(a,b)'", "only braids have crossings"),
    ] {
        desk.refuses(script, 2, cause);
    }
}

#[test]
fn curves_come_down_a_pipe() {
    let desk = Desk::new();
    let moved = "aut-apply -g braid:3 -a 's2^(2*10^30)' -e 'x1 x2' | curve-intersect -e 'x1 x2' -";
    assert_eq!(desk.output(moved), format!("4{}\n", "0".repeat(30)));
    assert_eq!(desk.output("curve-intersect -g closed:1 -e 'x1^5 y1' -e y1"), "5\n");
    assert_eq!(
        desk.output("aut-type --witness -g braid:4 -a s2 | curve-intersect -e 'x1 x2' -"),
        "2\n"
    );
}

#[test]
fn crossings_read_back_under_the_same_flags() {
    let desk = Desk::new();
    for (script, crossings) in [
        ("aut-apply --crossings -g braid -a '(s1 S2^2)^2'", "[1,-2,-2,1,-2,-2]\n"),
        ("aut-apply --crossings -g braid:3 -a id", "[]\n"),
        ("aut-apply --crossings -g braid:1 -a id", "[]\n"),
        ("aut-apply --crossings -g braid:3 --left-first -a '[1,2]'", "[1,2]\n"),
        ("aut-apply --crossings -g braid:3 --from-zero -a 's0*s1^-1'", "[1,-2]\n"),
        ("aut-apply --crossings -g braid:3 -a 'twist(x2 x3)^-1'", "[-2,-2]\n"),
        ("aut-apply --crossings -g braid:3 -a 's1^(10^30) s2 S2 S1^(10^30) s2'", "[2]\n"),
        (
            "echo 'k,\"[1,1]\"' | aut-apply --crossings -g braid --each-line --labels -f -",
            "k\t[1,1]\n",
        ),
    ] {
        assert_eq!(desk.output(script), crossings, "{script}");
    }
    let saved = desk.output("aut-inverse -g braid:3 -a 's1 S2' | aut-apply --crossings -f -");
    desk.output(&format!("aut-eq -g braid:3 -a '{saved}' -a 's2 S1'"));
    for power in ["s1^4", "s1^(10^30)", "(s1 S2)^1000"] {
        let script = format!("aut-apply --crossings --max-crossings 3 -g braid:3 -a '{power}'");
        desk.refuses(&script, 3, "past the limit of 3 crossings; --max-crossings raises it");
    }
}
