//! slp-dot.

use crate::desk::Desk;

fn edges(script: &str) -> Vec<String> {
    let dot = Desk::new().output(script);
    let edges = dot.lines().filter(|line| line.contains(" -> ") || line.contains(" -- "));
    let mut edges: Vec<String> = edges.map(|line| line.replace(' ', "")).collect();
    edges.sort();
    edges
}

#[test]
fn the_graph_joins_what_commutes() {
    assert_eq!(edges("slp-dot -g path:3"), ["0--1", "1--2"]);
    assert_eq!(edges("slp-dot --graph -g path:3 --complement"), ["0--2"]);
}

#[test]
fn a_trace_shows_only_the_arrows_that_no_others_imply() {
    assert_eq!(edges("slp-dot --trace -g path:3 -e abcAb"), ["0->2", "1->4", "2->3"]);
    assert_eq!(edges("slp-dot --trace -g free:3 -e abca"), ["0->1", "1->2", "2->3"]);
}

#[test]
fn a_grammar_points_from_each_rule_to_its_parts() {
    let script = "slp-dot --grammar -g free:3 -e 'X = a b a' -e 'X c'";
    assert_eq!(edges(script), ["3->0", "3->1", "4->2", "4->3"]);
}

#[test]
fn a_label_cannot_leave_its_quotes() {
    let json =
        r#"{"format":"raag-slp","version":1,"label":"\"] x &lt; \\N","generators":[],"words":[]}"#;
    let dot = Desk::new().with("odd", json).output("slp-dot odd");
    assert!(dot.contains(r#"label="\"] x &amp;lt; \\N""#), "{dot}");
}
