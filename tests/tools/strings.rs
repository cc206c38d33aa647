//! slp-cat, slp-cut and slp-info.

use crate::desk::Desk;

fn desk() -> Desk {
    Desk::new()
        .with("words", "group free:3\nlabel demo\nX = a B\nunused = X X\nu: X^2 c\nv: 1\nC a\n")
}

#[test]
fn words_are_selected_then_inverted_then_joined() {
    let cat = |flags| desk().output(&format!("slp-cat --expand {flags} words"));
    assert_eq!(cat(""), "a b^-1 a b^-1 c\n1\nc^-1 a\n");
    assert_eq!(cat("--word 3 --word v"), "c^-1 a\n1\n");
    assert_eq!(cat("--word 3 --word u --invert --concat"), "a^-1 c c^-1 b a^-1 b a^-1\n");
}

#[test]
fn empty_rules_cost_nothing_to_expand() {
    let script =
        "slp-cat -g free:2 -e 'E = 1' -e 'a (E^99999999999999999999 E)^99999999999 b' --expand";
    assert_eq!(Desk::new().output(script), "a b\n");
}

#[test]
fn ranges_have_any_size_and_open_ends() {
    let zeros = "0".repeat(40);
    let cut = |flags: &str| {
        Desk::new()
            .output(&format!("slp-cut -g free:3 -e '(abc)^1{zeros}' {flags} | slp-cat --expand"))
    };
    assert_eq!(cut("--range :2"), "a b\n");
    assert_eq!(cut("--range 5:4"), "1\n");
    assert_eq!(cut(&format!("--range 2{}:", "9".repeat(40))), "b c\n");
    assert_eq!(cut(&format!("--range 1{zeros}:1{}4 --keep a,c", &zeros[1..])), "a c a\n");
}

#[test]
fn figures_are_exact_in_each_form() {
    let desk = desk();
    assert_eq!(desk.output("slp-info --length words"), "5\n0\n2\n");
    let table = desk.output("slp-info words");
    let rows = "word  length  a  b  c\nu          5  2  2  1\nv          0  0  0  0\n3          2  1  0  1\n";
    assert_eq!(table, format!("# demo: rules 2, size 7, depth 2\n{rows}"));
    let json: serde_json::Value = desk.output("slp-info --format json words").parse().unwrap();
    let first = serde_json::json!({"name": "u", "length": "5", "counts": ["2", "2", "1"]});
    assert_eq!(
        (&json["label"], &json["rules"], &json["words"][0]),
        (&"demo".into(), &2.into(), &first)
    );
}
