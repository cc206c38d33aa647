//! sub-basis, sub-member and slp-dot --subgroup.

use crate::desk::Desk;

const EVEN: &str = "group free:2\naa\nbb\nab\nba\n";

#[test]
fn a_basis_has_the_rank_and_spans_the_subgroup() {
    let desk = Desk::new().with("even", EVEN);
    assert_eq!(desk.output("sub-basis --rank even; sub-basis --index even"), "3\n2\n");
    assert_eq!(desk.output("sub-basis even | slp-info --length"), "2\n2\n2\n");
    desk.output("sub-basis even | sub-member --decide --subgroup - even");
    desk.output("sub-basis even | sub-member --decide --subgroup even");
}

#[test]
fn degenerate_subgroups_work() {
    let desk = Desk::new();
    for (flags, rank, index) in [
        ("-g free:2 -e 1", 0, "infinite"),
        ("-g free:2 -e ab -e ab -e BA -e aA", 1, "infinite"),
        ("-g free:1 -e 'a^(10^30)' -e 'a^-(15^20)'", 1, "95367431640625"),
        ("-g free:1 -e 1", 0, "infinite"),
    ] {
        let script = format!("sub-basis --rank {flags}; sub-basis --index {flags}");
        assert_eq!(desk.output(&script), format!("{rank}\n{index}\n"), "{flags}");
    }
    assert_eq!(desk.output("echo 'group free:2' | sub-basis --rank"), "0\n");
    assert_eq!(desk.output("sub-member -g free:2 -s 1 -e aA --format text"), "group <y1>\n1\n");
}

#[test]
fn members_are_spelled_in_the_names_of_the_generators() {
    let desk = Desk::new().with("named", "group free:2\nu: a^2 b^2\nv: a^2 b\n");
    let spelled = |flags: &str| desk.output(&format!("sub-member --format text {flags}"));
    assert_eq!(spelled("--subgroup named -e 'w: a^2'"), "group <u, v>\nw: v u^-1 v\n");
    assert_eq!(spelled("--subgroup named -s 't: aba' -e ABA"), "group <t, u, v>\nt^-1\n");
    for (names, expected) in [
        ("-s 'u: a' -s b", "group <u, y2>\nu y2^-1\n"),
        ("-s 'y2: a' -s b", "group <y2, y2_>\ny2 y2_^-1\n"),
        ("-s 'u: a' -s 'u: b'", "group <u, y2>\nu y2^-1\n"),
    ] {
        assert_eq!(spelled(&format!("-g free:2 {names} -e aB")), expected);
    }
    let power = spelled("-g free:2 -s '(ab)^3' -e '(ab)^(3*10^30)'");
    assert_eq!(power, format!("group <y1>\ny1^1{}\n", "0".repeat(30)));
}

#[test]
fn a_stream_goes_on_after_a_no() {
    let desk =
        Desk::new().with("words", "group free:2\naa\ngroup free:2\naa\nx: a\ngroup free:2\nAA\n");
    desk.run("sub-member -s aa --format text words")
        .code(1)
        .stdout("group <y1>\ny1\ngroup <y1>\ny1^-1\n")
        .stderr(
            "sub-member: document 2: word \"x\": not a member: it ends away from the base of the \
             subgroup's graph\n",
        );
}

#[test]
fn many_generators_are_decided_but_not_spelled() {
    let words: String = (0..1100).map(|k| format!("a^{k} b a^-{k}\n")).collect();
    let desk = Desk::new().with("comb", format!("group free:2\n{words}"));
    assert_eq!(desk.output("sub-basis --rank comb"), "1100\n");
    desk.output("sub-member --decide --subgroup comb -e 'a^7 b A^2 B A^5'");
    desk.refuses("sub-member --subgroup comb -e a", 1, "not a member");
    desk.refuses("sub-member --subgroup comb -e b", 3, "spelled in at most 1024");
}

#[test]
fn refusals() {
    let desk = Desk::new().with("even", EVEN).with("twice", EVEN.repeat(2));
    let euclid = "-g free:1 -e 'a^(3^99)' -e 'a^(2^150)' --max-reads 9";
    for (script, code, cause) in [
        ("sub-basis -g path:3 -e a", 2, "free groups only, but a and b commute"),
        ("sub-member -g path:3 -s a -e a", 2, "free groups only"),
        ("slp-dot --subgroup -g abelian:2 -e a", 2, "free groups only"),
        ("sub-member --subgroup twice -e a", 2, "twice: a subgroup is one document"),
        ("sub-member --subgroup /dev/null -e a", 2, "the stream is empty"),
        ("sub-member --subgroup - < even", 2, "standard input cannot hold both"),
        ("sub-member -s a -e a", 2, "need a group"),
        ("sub-member -g free:2 -s z -e a", 2, "-s"),
        ("echo 'group free:3' | sub-member --subgroup even", 2, "3 generators, not 2"),
        (&format!("sub-basis {euclid}"), 3, "limit of 9 reads; --max-reads raises it"),
        (&format!("slp-dot --subgroup {euclid}"), 3, "--max-reads"),
        ("slp-dot --subgroup --max-drawn 3 even", 3, "limit of 3 edges"),
    ] {
        desk.refuses(script, code, cause);
    }
}

#[test]
fn a_picture_has_an_edge_for_each_path_that_does_not_branch() {
    let arrows = |words: &str| {
        Desk::new().output(&format!("slp-dot --subgroup -g free:3 {words} | grep -e '->'"))
    };
    assert_eq!(
        arrows("-e 'a b^9 c A' -e c"),
        "  0 -> 1 [label=\"a\"]\n  0 -> 0 [label=\"c\"]\n  1 -> 1 [label=\"b^9 c\"]\n"
    );
    assert!(arrows("-e 'b a^(10^100) c'").contains("(about 10^100 letters)"));
}

/// Its spellings are chains that lack some letters, and a copy of one for each turn is quadratic.
#[test]
fn the_inverse_of_a_power_stays_as_small_as_the_power() {
    let desk = Desk::new();
    let product = "(tv(f,d) ltv(e,f) tv(f,a) ltv(a,c^-1) ltv(f,c))";
    desk.output(&format!("aut-apply -g free:6 --images -a '{product}^500' | slp-reduce > f"));
    desk.output("aut-apply --images --map f=f -a 'f^-1' > inverse");
    desk.output(&format!("aut-apply -g free:6 --images -a '{product}^-500' | aut-eq - inverse"));
    let bytes = |file| desk.output(&format!("wc -c < {file}")).trim().parse::<usize>().unwrap();
    assert!(bytes("inverse") < 20 * bytes("f"), "{} against {}", bytes("inverse"), bytes("f"));
}
