//! Tables of maps, and pasted text that has more than one reading.

use crate::desk::Desk;

const ORDERS: &str = "aut-order --outer -g braid --each-line --labels";

#[track_caller]
fn warns(desk: &Desk, script: &str, output: &str, warning: &str) {
    let assert = desk.run(script).success().stdout(output.to_owned());
    let message = String::from_utf8_lossy(&assert.get_output().stderr);
    assert!(message.contains("warning") && message.contains(warning), "{script}: {message}");
}

#[test]
fn lines_are_multiplied_with_a_warning_or_are_rows() {
    let desk = Desk::new();
    warns(&desk, "printf 's1\\nS1\\n' | aut-eq -g braid:3", "", "--each-line");
    desk.run("printf 's1\\nS1\\n' | aut-eq -g braid:3 --each-line").code(1);
    desk.output("printf '1,2,1\\n2,1,2\\n' | aut-eq -g braid:3 --each-line");
    desk.output("printf '1,2,1\\n2,1,2\\n' | aut-eq -g braid --each-line");
    desk.output("printf 'group braid:3\\ns1\\nS1\\n' | aut-eq");
    desk.output("printf 's1 *\\nS1\\n' | aut-eq -g braid:3");
    desk.output("printf '[ a, b ] -> \\n[ a, b ]\\n' | aut-eq -g free:2");
    let orders = desk.output("aut-gens -g path:3 | aut-order -g path:3 --each-line");
    assert_eq!(orders.lines().count(), 10);
    let defined = "printf 'f = s1 s2\\nu: f\\nv: f^3\\n'";
    assert_eq!(desk.output(&format!("{defined} | {ORDERS}")), "u\t3\nv\t1\n");
}

/// The fuzzer found this: a keyword, and then a sign that is not ASCII at the end of the line.
#[test]
fn a_row_that_only_starts_like_a_label_is_refused() {
    let script = "printf 'label⟨\\n' | aut-order -g braid:4 --each-line";
    Desk::new().run(script).code(2).stdout("");
}

#[test]
fn a_table_is_read_however_it_was_saved() {
    let rows = [("3_1", "[1,1,1]"), ("4_1", "[1,-2,1,-2]"), ("3_1#3_1", "[[1,2],[1,2,1]]")];
    let expected = "3_1\t2\n4_1\tinfinite\n3_1#3_1\t3\n3_1#3_1\t2\n";
    for separator in [",", ";", "\t", ": "] {
        for (heading, quote, end) in [(true, "\"", "\r\n"), (false, "", "\n"), (true, "", "\r")] {
            let mut text =
                if heading { format!("Name{separator}Braid Notation{end}") } else { "".into() };
            for (name, braid) in rows {
                text += &format!(
                    "{quote}{name}{quote}{separator}{quote}{braid}{quote}{end}{end},,{end}"
                );
            }
            let marked = format!("\u{feff}{text}");
            let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [text.as_bytes(), marked.as_bytes(), &wide] {
                let desk = Desk::new().with("table", bytes);
                assert_eq!(desk.output(&format!("{ORDERS} table")), expected, "{text:?}");
            }
        }
    }
}

#[test]
fn rows_of_numbers_are_crossings() {
    let desk = Desk::new().with("rows", "1;-2;1\n,,\n1.0,-2.0,1.0\n1\t-2\t1\n1,-2,1,,\n");
    desk.output("aut-eq -g braid:3 --each-line rows -a 's1 S2 s1'");
    let stated = "printf 'a\\t{4, {1, 2}}\\nb\\t{1, 2}\\n'";
    assert_eq!(desk.output(&format!("{stated} | {ORDERS}")), "a\tinfinite\nb\t3\n");
}

#[test]
fn a_bad_row_keeps_the_answers_before_it() {
    for (row, cause) in [("b,[1,x]", "table:2"), ("b,[1,2", "table:2"), ("b,[1],7", "further cell")]
    {
        let desk = Desk::new().with("table", format!("a,[1,2]\n{row}\nc,[1]\n"));
        let assert = desk.run(&format!("{ORDERS} table")).code(2).stdout("a\t3\n");
        assert!(String::from_utf8_lossy(&assert.get_output().stderr).contains(cause), "{row}");
    }
    let desk = Desk::new().with("table", "name,braid\n0_1,\n3_1,1,1,1\n");
    warns(&desk, &format!("{ORDERS} table"), "3_1\t2\n", "table:2");
}

#[test]
fn trivial_names_the_maps_that_are_not() {
    let desk = Desk::new().with("table", "u: 1,-1\nv: 1,2\nw: 3,-3\nx: 1,1\n");
    let assert = desk.run("aut-eq --trivial -g braid --each-line table").code(1);
    let message = String::from_utf8_lossy(&assert.get_output().stderr);
    let named = ["u", "v", "w", "x"].map(|name| message.contains(&format!("({name})")));
    assert_eq!(named, [false, true, false, true], "{message}");
    desk.output("aut-eq --trivial -a $'group free:2\\ninv(a)^2' -a $'group braid:3\\ns1 S1'");
}

#[test]
fn pasted_braids_and_twists_mean_what_their_sources_do() {
    let desk = Desk::new();
    for (flags, pasted, meaning) in [
        ("--from-zero -g braid:4", "['s_0', 's_2']", "s0 s2"),
        ("--from-zero -g punctured:2", "[ 'a_0', 'a_1' ]", "a0 a1"),
        ("--from-zero -g punctured:2", "['a_0','B_0','a_1']", "a0 B0 a1"),
        ("--lists -g punctured:1", "[a1,b1]", "a1 b1"),
        ("-g punctured:1", "[a1,b1]", "A1 B1 a1 b1"),
        ("-g braid:3", "[2,[1,2,-1],2]", "s2 s1 s2 S1 s2"),
        ("-g braid:3", "{2,2,{-1,2,1}}", "s2 s2 S1 s2 s1"),
        ("-g braid:3", "braid([2 1 2])", "s2 s1 s2"),
        ("-g braid:3", "f = s1 s2\ninv(f)", "S2 S1"),
        ("-g braid:4", "\\Delta Δ^-1 Delta", "s1 s2 s3 s1 s2 s1"),
        ("-g braid:3", "Delta = s1\nDelta", "s1"),
        ("-g braid:3", "s1 \\, s2^-", "s1 S2"),
    ] {
        let desk = Desk::new().with("pasted", pasted);
        desk.output(&format!("aut-eq {flags} pasted -a '{meaning}'"));
    }
    desk.output(
        "aut-eq -g bordered:2 -a 'b1 c1 b2 A2 d2 a1' <(aut-apply -g bordered:2 --letters --images -a abcDef)",
    );
    for (arguments, cause) in [
        ("--from-zero -g braid:5 -a 's_0.s_1^3'", "ambiguous"),
        ("-g braid:4 -a '<3,1>'", "band generator"),
        ("-g braid:3 -a '[[1,2],[2,1]]'", "several braids"),
        ("-g punctured:2 -a a0", "Twister"),
        ("-g punctured:2 -a abcD", "--letters"),
        ("-g punctured:6 --letters -a ab", "genus 1 to 5"),
    ] {
        desk.refuses(&format!("aut-eq {arguments}"), 2, cause);
    }
    warns(&desk, "aut-eq --from-zero -g braid:3 -a '\\sigma_{1}' -a s1", "", "latex()");
    let images = "aut-apply -g closed:2 --images -a '(a1 b1)^6 (a2 b2)^-6'";
    warns(&desk, &format!("{images} | aut-order -g closed:2"), "1\n", "-g closed:2");
}

#[test]
fn pasted_subgroups_are_their_generators() {
    let desk = Desk::new();
    for pasted in ["Group([ a^3, b ])", "sub<F | a^3, b>", "<a^3, b>", "{a^3, b}", "⟨a^3, b⟩"] {
        assert_eq!(desk.output(&format!("sub-basis -g free:2 --rank -e '{pasted}'")), "2\n");
        desk.output(&format!("sub-member -g free:2 --decide -s '{pasted}' -e 'b a^6'"));
    }
    for pair in ["(a^4, b^7)", "[a^2, b^3]"] {
        let rank = format!("sub-basis -g free:2 --rank -e '{pair}'");
        warns(&desk, &rank, "1\n", "--lists");
        assert_eq!(desk.output(&format!("{rank} --lists")), "2\n");
    }
}

#[test]
fn out_inner_takes_maps() {
    let conjugator = Desk::new().output("out-inner -g free:2 -a 'inner(a)' --format text");
    assert_eq!(conjugator, "group <a, b>\na\n");
}
