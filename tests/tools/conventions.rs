//! What the manual says of all tools, tried on every tool.

use crate::desk::Desk;

const PAIR: &str = "group free:2\nlabel L\nab\nab\n";
const TWIST: &str = "group free:2\nlabel L\ntv(a,b)\n";
const CURVES: &str = "group punctured:1\nlabel L\nx1\ny1\n";
const MAP: &str = "group free:2\nlabel L\ninner(a)\n";

/// What a command writes.
#[derive(Clone, Copy, PartialEq)]
enum Writes {
    Documents,
    /// Numbers, or words of English.
    Values,
    /// Text of another kind, with the label in it.
    Other,
    Nothing,
}
use Writes::{Documents, Nothing, Other, Values};

/// Each tool, once for each kind of answer that it has.
const COMMANDS: &[(&str, &str, Writes)] = &[
    ("aut-apply --images -f -", MAP, Documents),
    ("aut-conj --classes", MAP, Values),
    ("aut-eq --classes", MAP, Values),
    ("aut-eq --outer", MAP, Nothing),
    ("aut-gens --random 3", PAIR, Other),
    ("aut-growth", MAP, Values),
    ("aut-growth --polynomial", MAP, Values),
    ("aut-growth --track", MAP, Documents),
    ("aut-inverse", MAP, Documents),
    ("aut-order", MAP, Values),
    ("aut-type", MAP, Values),
    ("aut-type --witness", TWIST, Documents),
    ("curve-intersect", CURVES, Values),
    ("out-inner", MAP, Documents),
    ("slp-cat", PAIR, Documents),
    ("slp-centraliser", PAIR, Documents),
    ("slp-cone", "group free:2\nlabel L\nabA\n", Documents),
    ("slp-conj", PAIR, Documents),
    ("slp-core", PAIR, Documents),
    ("slp-cut --keep a", PAIR, Documents),
    ("slp-dot --graph", PAIR, Other),
    ("slp-eq", PAIR, Nothing),
    ("slp-info --length", PAIR, Values),
    ("slp-info --sums", PAIR, Values),
    ("slp-minimise", PAIR, Documents),
    ("slp-minimise --automorphism", PAIR, Documents),
    ("slp-minimise --same-orbit", PAIR, Documents),
    ("slp-reduce", PAIR, Documents),
    ("slp-reduce --shortlex", PAIR, Documents),
    ("slp-root", PAIR, Documents),
    ("slp-root --exponent", PAIR, Values),
    ("slp-uniq", PAIR, Documents),
    ("sub-basis", PAIR, Documents),
    ("sub-basis --rank", PAIR, Values),
    ("sub-basis --index", PAIR, Values),
    ("sub-member -s ab", PAIR, Documents),
    ("trace-inf", PAIR, Documents),
    ("trace-match", PAIR, Documents),
    ("trace-match --count", PAIR, Values),
    ("trace-sup", PAIR, Documents),
];

#[test]
fn every_tool_is_tried() {
    for tool in raag_slp::cli::tools::commands() {
        let is_its = |row: &(&str, _, _)| row.0.split(' ').next() == Some(tool.get_name());
        assert!(COMMANDS.iter().any(is_its), "{} is not in the table", tool.get_name());
    }
}

#[test]
fn every_tool_keeps_labels_and_writes_json() {
    for &(command, input, writes) in COMMANDS {
        let desk = Desk::new().with("in", input);
        let output = |flags: &str| desk.output(&format!("{command} {flags} < in"));
        let (plain, json) = (output("--format text"), output("--format json"));
        assert_eq!(plain.is_empty(), writes == Nothing, "{command}");
        match writes {
            Documents => assert!(plain.contains("\nlabel L\n"), "{command}: {plain}"),
            Values => {
                let labelled: String = plain.lines().map(|line| format!("L\t{line}\n")).collect();
                assert_eq!(output("--labels"), labelled, "{command}");
            }
            Other => assert!(plain.contains('L'), "{command}: {plain}"),
            Nothing => assert_eq!(output("--labels"), ""),
        }
        for line in json.lines().filter(|_| writes != Other) {
            let object: serde_json::Value = serde_json::from_str(line).expect(command);
            assert_eq!(object["label"], "L", "{command}");
            assert_eq!(object.get("answer").is_some(), writes == Values, "{command}");
        }
    }
}

#[test]
fn every_tool_writes_a_file_whole_or_not_at_all() {
    for &(command, input, _) in COMMANDS {
        let desk = Desk::new().with("in", input).with("bad", format!("{input}group (\n"));
        let expected = desk.output(&format!("{command} --format text < in"));
        assert_eq!(desk.output(&format!("{command} --format text -o out < in; cat out")), expected);
        desk.run(&format!("echo old > out; {command} -o out < bad")).code(2).stdout("");
        assert_eq!(desk.output("cat out"), "old\n", "{command}");
    }
}

#[test]
fn every_tool_refuses_what_has_two_meanings_even_when_quiet() {
    for &(command, input, _) in COMMANDS {
        let doubtful = match input {
            MAP | TWIST => "group free:2\n[ [ a ] -> [ a^-1 ], [ b ] -> [ b^-1 ] ]\n",
            _ => "group free:2\n[ a*b, a*b ]\n[ a, b ]\n",
        };
        Desk::new().with("in", doubtful).refuses(&format!("{command} -q < in"), 2, "Comm(");
    }
}

#[test]
fn every_tool_keeps_the_surface() {
    for &(command, input, _) in COMMANDS.iter().filter(|row| row.2 == Documents) {
        let input = match input {
            MAP => "(a1 b1)^6",
            TWIST => "a1",
            PAIR => "x1 y1\nx1 y1",
            _ => "x1 y1 X1",
        };
        let desk = Desk::new().with("in", format!("group bordered:1\n{input}\n"));
        let text = desk.output(&format!(
            "{} --format text < in",
            command.replace(" ab", " x1y1").replace("keep a", "keep x1")
        ));
        // Those two write words in other generators.
        let is_elsewhere = command.contains("--track") || command.starts_with("sub-member");
        assert_eq!(text.starts_with("group bordered:1\n"), !is_elsewhere, "{command}: {text}");
    }
}

#[test]
fn every_tool_goes_on_after_a_bad_row() {
    for &(command, input, writes) in COMMANDS {
        let (flags, row) = match input {
            _ if command.starts_with("aut-eq --outer") => ("--trivial", "inner(a)"),
            MAP => ("", "inner(a)"),
            TWIST => ("", "tv(a,b)"),
            PAIR => ("--lists", "[ab, ab]"),
            CURVES => ("--lists", "[x1, y1]"),
            _ => ("", "abA"),
        };
        let last = if command == "slp-uniq" { "b" } else { row };
        let desk = Desk::new().with("in", format!("u\t{row}\nv\t?\nw\t{last}\n"));
        let group = if input == CURVES { "punctured:1" } else { "free:2" };
        let script = format!("{command} {flags} -g {group} --each-line --format json < in");
        let output = desk.run(&script).code(2).get_output().clone();
        let [text, message] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert!(message.contains("standard input:2: "), "{command}: {message}");
        if writes == Other {
            assert!(
                text.split_once("\n# error: ").is_some_and(|(_, rest)| rest.contains('w')),
                "{text}"
            );
            continue;
        }
        let objects = text.lines().map(|line| serde_json::from_str(line).expect(command));
        let outline = |o: serde_json::Value| (o["label"].to_string(), o.get("error").is_some());
        let mut rows = Vec::from_iter(objects.map(outline));
        rows.dedup();
        let expected = [("\"u\"", false), ("\"v\"", true), ("\"w\"", false)];
        assert_eq!(rows, expected.map(|(label, is_bad)| (label.into(), is_bad)), "{command}");
    }
}

#[test]
fn a_label_is_never_a_formula_or_a_second_cell() {
    let desk = Desk::new().with("in", "group free:1\nlabel \"=1+1\\tx\"\na\n");
    assert_eq!(desk.output("slp-info --length --labels in"), "'=1+1\\tx\t1\n");
    let signed =
        "printf '+A1,a\\n-A1,a\\n-1,a\\n' | slp-info -g free:1 --column 2 --length --labels";
    assert_eq!(desk.output(signed), "'+A1\t1\n'-A1\t1\n-1\t1\n");
}
