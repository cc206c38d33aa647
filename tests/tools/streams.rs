//! Many documents, and several inputs.

use crate::desk::{Desk, PATIENCE};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;

/// Document k has the label k and the word a^k b a^-k, with one more b if 7 divides k.
fn cones(count: usize) -> String {
    let word = |k| format!("a^{k} b^{} a^-{k}", if k % 7 == 0 { 2 } else { 1 });
    (1..=count).map(|k| format!("group free:2\nlabel {k}\n{}\n", word(k))).collect()
}

#[test]
fn answers_and_refusals_keep_their_order() {
    let desk = Desk::new().with("cones", cones(3000));
    let expected = (1..=3000).map(|k| match k {
        1 => "group <a, b>\nlabel 1\na\n".into(),
        k if k % 7 == 0 => {
            format!("slp-cone: document {k} ({k}): word 1 is not conjugate to a letter\n")
        }
        k => format!("group <a, b>\nlabel {k}\na^{k}\n"),
    });
    desk.run("slp-cone --format text cones 2>&1").code(1).stdout(expected.collect::<String>());
}

#[test]
fn all_before_a_failure_is_answered_and_nothing_after() {
    let lengths: String =
        (1..=500).map(|k| format!("{}\n", 2 * k + 1 + usize::from(k % 7 == 0))).collect();
    // The first fails in the reader, and the second in a worker.
    for bad in ["group free:2\nz\n", "group free:2\n"] {
        let desk = Desk::new().with("stream", cones(500) + bad + &cones(500));
        desk.output("slp-cat --word 1 stream > copy 2> /dev/null; test $? = 2");
        assert_eq!(desk.output("slp-info --length copy"), lengths);
    }
}

#[test]
fn a_document_is_answered_before_the_next_arrives() {
    let desk = Desk::new();
    let mut shell = desk.shell("aut-apply -a 'tv(a,b)' | slp-reduce | slp-info --length");
    let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    for k in 1..20 {
        let word = vec!["1"; k].join(",");
        let head = r#"{"format":"raag-slp","version":1,"generators":["a","b"]"#;
        writeln!(input, r#"{head},"words":[{{"word":[{word}]}}]}}"#).unwrap();
        assert_eq!(lines.recv_timeout(PATIENCE).unwrap(), (2 * k).to_string());
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn forms_can_be_mixed_and_converted() {
    let desk =
        Desk::new().with("text", "group path:3\nlabel demo\nX = a C\nu: (X^1000 b)[3:1200] X^-2\n");
    desk.output("slp-cat text > binary; slp-cat --format json text > json");
    let spelled = desk.output("slp-cat --expand text");
    let script =
        "cat binary json text | slp-cat --format text | slp-cat --format json | slp-cat --expand";
    assert_eq!(desk.output(script), spelled.repeat(3));
}

#[test]
fn files_are_pasted_after_the_typed_words() {
    let desk = Desk::new()
        .with("left", "group free:2\nX = ab\nX^2\ngroup free:3\nc\n")
        .with("right", "group free:2\nY = bb\nY^-1\ngroup free:3\nC\n");
    let pasted = desk.output("slp-cat --expand left - -e '(ba)^2' < right");
    assert_eq!(pasted, "b a b a\na b a b\nb^-1 b^-1\nb a b a\nc\nc^-1\n");
}

#[test]
fn programs_and_documents_are_paired() {
    let programs =
        |moves: &[&str]| moves.iter().map(|m| format!("group free:2\n{m}\n")).collect::<String>();
    let desk = Desk::new()
        .with("one", programs(&["tv(a,b)"]))
        .with("two", programs(&["tv(a,b)", "inv(a)"]))
        .with("three", programs(&["tv(a,b)", "inv(a)", "inv(b)"]))
        .with("word", "group free:2\na\n")
        .with("words", "group free:2\na\ngroup free:2\naa\n");
    let images = |flags| desk.output(&format!("aut-apply {flags} | slp-cat --expand"));
    assert_eq!(images("-f one words"), "a b\na b a b\n");
    assert_eq!(images("-f three word"), "a b\na^-1\na\n");
    assert_eq!(images("-f three -e a"), "a b\na^-1\na\n");
    assert_eq!(images("-f two words"), "a b\na^-1 a^-1\n");
    desk.refuses("aut-apply -f three words -o unused", 2, "numbers differ");
}
