//! aut-growth, aut-type and slp-minimise.

use crate::desk::Desk;

#[test]
fn known_stretch_factors_and_types() {
    let desk = Desk::new();
    for (map, factor, kind) in [
        ("-g free:3 -a '{a->ab, b->ac, c->a}'", "1.8392867552", "fully-irreducible"),
        ("-g free:3 -a '{a->ab, b->ac, c->a}^-1'", "1.3953369945", "fully-irreducible"),
        ("-g free:1 -a 'inv(a)'", "1", "periodic"),
        ("-g braid:1 -a id", "1", "periodic"),
        ("-g braid:4 -a 's1 s2 s3 s1 s2 s1'", "1", "periodic"),
        ("-g bordered:2 -a 'a1^1000000'", "1", "reducible"),
        ("-g punctured:2 --letters -a aabcD", "2.2966302629", "pseudo-anosov"),
        ("-g punctured:3 --letters -a aabcdeh", "1.5823471837", "pseudo-anosov"),
    ] {
        assert_eq!(desk.output(&format!("aut-growth --digits 11 {map}")).trim(), factor);
        assert_eq!(desk.output(&format!("aut-type {map}")).trim(), kind);
    }
    let braid = "[3,2,2,-1,2,2,-3,-2,3,2,5,6,7,-6,7,7,6,-7,-7,-7]";
    assert_eq!(desk.output(&format!("aut-type -g braid:8 -a '{braid}'")), "reducible\n");
}

#[test]
fn every_graph_group_has_stretch_factors_for_programs_and_saved_maps() {
    let desk = Desk::new();
    let map = "-g '<a,b,c,d | [a,b], [c,d]>' -a 'sym(a c, b d) tv(a,b) tv(b,a)'";
    for (flags, answer) in [
        ("", "1.61803398874989\n"),
        ("--log --digits 5", "0.48121\n"),
        ("--polynomial", "x^4 - 3*x^2 + 1\n"),
    ] {
        assert_eq!(desk.output(&format!("aut-growth {flags} {map}")), answer);
        assert_eq!(desk.output(&format!("aut-apply --images {map} | aut-growth {flags}")), answer);
    }
    desk.refuses(&format!("aut-growth --track {map}"), 2, "free groups only");
    desk.refuses("aut-growth -g abelian:2 -a '{a -> aa}'", 2, "not an automorphism");
}

#[test]
fn details_are_lines_or_one_object() {
    let desk = Desk::new();
    let object = desk.output("aut-type --details --format json -g braid:4 -a 's1 S2'");
    let object: serde_json::Value = serde_json::from_str(&object).unwrap();
    assert_eq!((&object["twist"], &object["sign"]), (&"0".into(), &1.into()));
    assert_eq!(object["pieces"][1]["punctures"], serde_json::json!([1, 1, 1, 1]));
    let lines = desk.output("aut-type --details -g braid:4 -a 's1 S2'");
    assert!(lines.contains("\npieces.2.stretch: 2.61803398874989\n"), "{lines}");
    let lines = desk.output("aut-type --details -g free:2 -a '{a -> b, b -> A}'");
    assert_eq!(lines, "type: periodic\nstretch: 1\norder: 4\n");
    let lines = desk.output("aut-type --details -g free:3 -a '{a -> ab, b -> ac, c -> a}'");
    assert!(lines.ends_with("\nindices: [2,2]\natoroidal: true\n"), "{lines}");
    assert!(desk.output("aut-type --details -g closed:1 -a 'a1 B1'").contains("punctures: []\n"));
}

#[test]
fn a_surface_with_punctures_is_kept_in_every_form() {
    let desk = Desk::new();
    for form in ["binary", "json", "text"] {
        let saved = format!("aut-inverse -g S_0_5 -a 's2 S3 s4' --format {form}");
        assert_eq!(desk.output(&format!("{saved} | aut-growth --digits 6")), "3.73205\n");
        assert!(desk.output(&format!("{saved} | slp-cat --format text")).contains("surface:0,5"));
    }
    assert_eq!(desk.output("aut-gens -g surface:1,2"), "a1\nb1\np2\ns1\ns2\n");
    desk.refuses("aut-type -g surface:0,2 -a id", 2, "at least three punctures");
    desk.refuses("aut-type -g surface:2,0 -a id", 2, "at least one puncture");
    desk.refuses("aut-type -g surface:2 -a id", 2, "the number of punctures");
    desk.refuses("aut-type -g S_1_2 --letters -a abd", 2, "a, b, c, x");
}

/// The limit leaves no room for the images. The stretch factor of s1 S2 is the square of the golden
/// ratio, and the trace of its k-th power is the Lucas number of 2k.
#[test]
fn powers_and_conjugates_are_answered_from_their_bases() {
    let desk = Desk::new();
    let ask = |tool: &str, map: &str| {
        desk.output(&format!("{tool} --max-nodes 10000 -g braid:3 -a '{map}'")).trim().to_string()
    };
    let power = "(s1 S2 S2)^100000 ((s1 S2)^1000)^-1000 (s1 S2 S2)^-100000";
    assert_eq!(ask("aut-growth --digits 20", power), "1.9076555371645547204e+417975");
    assert_eq!(ask("aut-growth --log", power), "962423.650119207");
    assert_eq!(ask("aut-type", power), "pseudo-anosov");
    assert_eq!(ask("aut-order --outer", power), "infinite");
    assert_eq!(ask("aut-growth --polynomial", "(s1 S2)^10"), "x^2 - 15127*x + 1");
    for (exponent, order) in [(1, "3"), (2, "3"), (9, "1")] {
        let map = format!("(s1 S2)^100000 (s1 s2)^{exponent} (s1 S2)^-100000");
        assert_eq!(ask("aut-order --outer", &map), order);
    }
    desk.refuses("aut-type -g free:2 -a '{a -> aa}^5'", 2, "base is not an automorphism");
}

#[test]
fn refusals_name_their_cause() {
    let desk = Desk::new();
    desk.refuses("aut-growth -g free:2 -a '{a -> aa}'", 2, "not an automorphism");
    desk.refuses("aut-type -g path:3 -a id", 2, "free groups only");
    desk.refuses("aut-type -g closed:2 -a a1", 2, "punctured:2");
    desk.refuses("aut-type --witness -g braid:3 -a 's1 S2'", 1, "pseudo-anosov");
    desk.refuses("aut-growth --max-passes 0 -g free:2 -a '{a -> abA, b -> ab}'", 3, "--max-passes");
    desk.refuses("aut-growth --digits 10001 -g braid:3 -a 's1 S2'", 3, "10000");
    desk.refuses("slp-minimise -g path:3 -e a", 2, "free groups only");
    desk.refuses("slp-minimise --same-orbit -g free:2 -e a", 2, "two words");
    desk.refuses("slp-minimise --primitive -g free:2 -e 1", 1, "trivial");
    desk.refuses(
        "slp-minimise --same-orbit --max-words 1 -g free:2 -e aabb -e abaB",
        3,
        "--max-words",
    );
    desk.refuses("slp-dot --track -g free:2 -e a", 2, "no train track");
}

#[test]
fn a_track_is_drawn_with_its_gates_from_any_form() {
    let desk = Desk::new();
    for form in ["binary", "json", "text"] {
        let command =
            format!("aut-growth --track --format {form} -g free:2 -a '{{a -> ab, b -> a}}'");
        let picture = desk.output(&format!("{command} | slp-dot --track"));
        assert_eq!(picture.matches("shape=point").count(), 3);
        assert!(picture.contains("e1 ↦ e1 e2"), "{picture}");
    }
}

#[test]
fn only_a_map_without_growth_has_the_stretch_factor_1() {
    let growth = |map| Desk::new().output(&format!("aut-growth --digits 1 -g free:3 -a '{map}'"));
    assert_eq!([growth("{a->b,b->c,c->ab}"), growth("tv(a,b)")], ["1.3\n", "1\n"]);
}
