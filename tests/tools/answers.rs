//! Answers that are known from outside this project. Capitals are inverses.

use crate::desk::Desk;

/// The running example of Haubold, Lohrey and Mathissen.
const PAPER: &str = "-g '<a,b,c,d,e | [a,c],[a,d],[a,e],[b,d],[d,e]>'";
const PENTAGON: &str = "-g '<a,b,c,d,e | [a,c],[a,d],[b,d],[b,e],[c,e]>'";

/// Checks that `script` writes exactly these traces.
fn writes_traces(script: &str, traces: &[&str]) {
    let desk = Desk::new();
    desk.output(&format!("{script} > answer"));
    assert_eq!(desk.output("slp-info --length answer").lines().count(), traces.len());
    for (place, trace) in (1..).zip(traces) {
        desk.output(&format!("slp-cat --word {place} answer | slp-eq --as trace -e {trace} -"));
    }
}

#[test]
fn the_papers_infimum_and_supremum() {
    let words = format!("{PAPER} -e aeadbacdd -e eaabdcaeb");
    writes_traces(&format!("trace-inf --rests {words}"), &["aeadbac", "dd", "eb"]);
    writes_traces(&format!("trace-sup {words}"), &["aeadbacddeb"]);
}

#[test]
fn the_papers_reduction_and_core() {
    let word = format!("{PAPER} -e CDAbAcabdCDABdca");
    writes_traces(&format!("slp-reduce {word}"), &["CDAbcbdCABca"]);
    writes_traces(&format!("slp-core {word}"), &["DcbdCA"]);
    writes_traces(&format!("slp-core --conjugator {word}"), &["CAb"]);
}

#[test]
fn a_supremum_of_cones_does_not_make_a_map_inner() {
    Desk::new().refuses("out-inner -g free:3 -e a -e b -e acA", 1, "document 1");
}

#[test]
fn words_from_sage() {
    Desk::new().output(&format!("slp-eq {PENTAGON} -e AeEbD -e ADb"));
    writes_traces(&format!("slp-reduce {PENTAGON} -e EcbeBCCCC"), &["CCC"]);
    writes_traces("slp-reduce --complement -g cycle:5 -e EcbeBCCCC", &["CCC"]);
}

#[test]
fn a_quarter_turn_has_order_four() {
    let turn = "aut-apply --images -g free:3 -a '(tv(a,b) tv(b,A) ltv(a,b))^";
    writes_traces(&format!("{turn}4' | slp-reduce"), &["a", "b", "c"]);
    Desk::new().refuses(&format!("{turn}2' | out-inner"), 1, "document 1");
}

#[test]
fn the_order_of_factors_can_be_turned_round() {
    let apply = "aut-apply -g free:3 -a 'tv(b,c) tv(a,b)' -e a";
    writes_traces(apply, &["abc"]);
    writes_traces(&format!("{apply} --left-first"), &["ab"]);
}

#[test]
fn a_cone_can_be_held_to_one_letter() {
    let cone = "slp-cone -g free:3 -e bcACB";
    writes_traces(cone, &["bc"]);
    writes_traces(&format!("{cone} --letter a^-1"), &["bc"]);
    Desk::new().refuses(&format!("{cone} --letter a"), 1, "not conjugate to a");
    Desk::new().refuses(&format!("{cone} --letter ab"), 2, "--letter: ab is not a generator");
}

#[test]
fn the_three_equalities_differ() {
    let desk = Desk::new();
    for (other, codes) in
        [("ab", [0, 0, 0]), ("ba", [0, 0, 1]), ("abaA", [0, 1, 1]), ("a", [1, 1, 1])]
    {
        for (sense, code) in ["group", "trace", "string"].into_iter().zip(codes) {
            desk.run(&format!("slp-eq -g abelian:2 --as {sense} -e ab -e {other}"))
                .code(code)
                .stdout("");
        }
    }
}

#[test]
fn a_long_product_times_its_inverse_hides_a_conjugator() {
    let desk = Desk::new();
    let moves =
        desk.output("aut-gens -g path:5 --random 2000 --seed 7 | grep -v ^group | tr '\\n' ' '");
    let desk = desk
        .with("phi", format!("group path:5\n{moves}"))
        .with("twisted", format!("group path:5\nphi = {moves}\nphi pc(c,a) pc(c,e) phi^-1"));
    desk.output(
        "aut-apply --images -f twisted | out-inner > x && aut-apply -f phi -e c | slp-eq - x",
    );
}

#[test]
fn random_programs_follow_their_seed() {
    let desk = Desk::new();
    let draw =
        |seed| desk.output(&format!("aut-gens -g cycle:5 --random 30 --count 3 --seed {seed}"));
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
    assert_eq!(draw(1).lines().count(), 3 * 31);
}
