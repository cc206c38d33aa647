//! aut-conj, and the classes of many maps.

use crate::desk::Desk;

#[test]
fn a_conjugator_is_a_saved_map_on_the_surface() {
    let desk = Desk::new();
    for (group, f, g) in [
        ("-g braid:5", "s1 S2 s3 S4^2", "S4^2 s3 S2 s1"),
        ("-g braid:40", "s1 s2 s4^3", "s38^3 s20 s21"),
        ("-g braid --outer", "s1 S2", "[2,-1,1,2,1,2,1,2]"),
        ("-g surface:1,3", "a1 s2^3", "b1 s2^3"),
        ("-g closed:1", "a1^2 B1", "A1 b1^2"),
        ("-g free:3 --outer", "{a -> b, b -> c, c -> ab}", "{a -> cb, b -> a, c -> b}"),
        ("-g free:1 --outer", "inv(a)", "inv(a)^3"),
    ] {
        desk.output(&format!("aut-apply --images {} -a '{f}' -o f", group.replace(" --outer", "")));
        desk.output(&format!("aut-conj {group} f -a '{g}' -o h"));
        desk.output(&format!("aut-eq {group} --map h=h -a 'h ({g}) h^-1' f"));
    }
    let spelled = "aut-conj -g braid:3 -a s1 -a s2 | aut-apply --crossings -f -";
    desk.output(&format!("h=$({spelled}); aut-eq -g braid:3 -a \"s1 $h\" -a \"$h s2\""));
}

#[test]
fn a_no_names_an_invariant_and_an_open_question_says_so() {
    let desk = Desk::new();
    for (script, code, cause) in [
        ("-g braid -a 's1^3 s2^-2 s1^2 S2' -a 's1^3 S2 s1^2 s2^-2'", 1, "cycles of splits differ"),
        ("-g braid:3 -a s1 -a 's1 Delta^2'", 1, "exponent sums differ"),
        ("-g free:2 -a 'tv(a,b)^2' -a 'tv(a,b)^3'", 1, "not conjugate in GL(2, Z)"),
        ("-g free:3 -a 'tv(a,b)^2' -a 'tv(a,b)^3'", 1, "scalar modulo different numbers"),
        ("-g free:3 -a 'pc(a,b)' -a 'pc(a,b)^2'", 3, "the question is open"),
        ("-g path:3 -a id -a id", 2, "free group"),
        ("-g closed:2 -a a1 -a b1", 2, "punctured:2 is answered"),
        ("-g free:2 -a '{a -> a^2}' -a id", 2, "not an automorphism"),
        ("-g braid:3 -a s1", 2, "expected two maps, found 1"),
        ("-g braid:3 -a s1 -a s1 -a s2", 2, "--classes sorts any number"),
    ] {
        desk.refuses(&format!("aut-conj {script}"), code, cause);
    }
}

#[test]
fn every_row_gets_the_number_of_its_first() {
    let rows = "p,[1,2,1]\nq,[2,1,2]\nr,?\ns,[1,1,2]\nt,[1]\nu,[2]\nv,[1,1,2,1,2,1,2]\n";
    let desk = Desk::new().with("table", rows);
    for (tool, numbers) in [
        ("aut-eq", "1 1 error 4 5 6 7"),
        ("aut-eq --outer", "1 1 error 4 5 6 5"),
        ("aut-conj", "1 1 error 1 5 5 7"),
        ("aut-conj --outer", "1 1 error 1 5 5 5"),
    ] {
        let lines =
            "pqrstuv".chars().zip(numbers.split(' ')).map(|(row, n)| format!("{row}\t{n}\n"));
        let script = format!("{tool} --classes -g braid --each-line --labels table");
        desk.run(&script).code(2).stdout(String::from_iter(lines));
    }
    let maps = "-a 'tv(a,b)' -a 'ltv(a,b)' -a 'tv(b,A)' -a 'tv(a,b)'";
    for (tool, numbers) in [
        ("aut-eq", "1\n2\n3\n1\n"),
        ("aut-eq --outer", "1\n1\n3\n1\n"),
        ("aut-conj", "1\n1\n1\n1\n"),
    ] {
        assert_eq!(desk.output(&format!("{tool} --classes -g free:2 {maps}")), numbers);
    }
    let mixed = "printf 'group braid:2\\nid\\ngroup free:2\\nid\\ngroup punctured:1\\nid\\ngroup free:2\\nid\\n'";
    assert_eq!(desk.output(&format!("{mixed} | aut-conj --classes")), "1\n2\n3\n2\n");
    assert_eq!(
        desk.output("aut-eq --classes -g path:3 -a 'tv(a,b)' -a 'ltv(a,b)' -a id"),
        "1\n1\n3\n"
    );
}
