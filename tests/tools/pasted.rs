//! The flags for other notations, the warnings, and maps compared by slp-eq.

use crate::desk::Desk;

#[test]
fn a_warning_is_one_line_that_names_the_flag_unless_quiet() {
    let desk = Desk::new().with("two", "group free:3\n\n1 1 1\ngroup free:2\n[1,1]\n");
    desk.run("slp-cat -g free:3 -e '[ a*b, c ]' --expand").success().stdout("b^-1 a^-1 c^-1 a b c\n").stderr(
        "slp-cat: warning: -e:1: this bracket is read as a commutator; --lists reads it as a list\n",
    );
    desk.run("slp-eq two").success().stderr(
        "slp-eq: warning: two:3: each 1 is read as the empty word; --lists reads it as a list\n",
    );
    desk.output("slp-eq -q two");
    desk.refuses("slp-cat -g free:2 -e '(1, -2)'", 2, "--lists");
}

#[test]
fn the_flags_reach_words_files_and_programs() {
    let desk = Desk::new().with("list", "[ a*b, b ]\n1 -2\n");
    let apply = "aut-apply -g free:2 --lists --left-conjugation -a 'a -> a^b' -e '(1, 1)' list";
    let images = desk.output(&format!("{apply} | slp-reduce | slp-cat --expand"));
    assert_eq!(images, "b a a b^-1\nb a\nb\nb a b^-1 b^-1\n");
    desk.output("slp-eq -g free:3 --left-conjugation -e '[[a,b],c^b][[b,c],a^c][[c,a],b^a]'");
}

#[test]
fn several_maps_are_compared_generator_by_generator() {
    let desk = Desk::new();
    let compare = |maps: &str| {
        format!(
            "slp-eq -g free:2 {}",
            maps.split(' ').map(|map| format!("-e '{map}' ")).collect::<String>()
        )
    };
    for maps in [
        "a->ab,b->b a->ab,b->b",
        "a->ab,b->b b->b,a->abBb a->ab,b->b",
        "a->ab a->ab,b->b",
        "a->ab a->ab",
        // One map is words like any others.
        "a->b,b->b",
    ] {
        desk.output(&compare(maps));
    }
    for (maps, reason) in [
        ("a->ab,b->b a->ab,b->a", "the maps differ at b"),
        ("a->ab,b->b a->ab,b->b a->ba,b->b", "the maps differ at a"),
        ("a->ab a->ab,b->B", "the maps differ at b"),
        ("u:a v:b u:a v:b", "differ"),
    ] {
        desk.refuses(&compare(maps), 1, reason);
    }
    desk.refuses(&compare("a->a a->a,b->a"), 2, "take the names off");
    desk.output(&format!("{} --as string", compare("a->ab,b->b a->ab,b->b")));
    desk.refuses(&format!("{} --as trace", compare("a->ab,b->b a->ab,b->bBb")), 1, "differ at b");
    let save = "save() { aut-apply --images -g free:3 -a \"($1)^30\"; }";
    let saved = |f, g| format!("{save}; slp-eq <(save '{f}') <(save '{g}' | slp-reduce)");
    desk.output(&saved("tv(a,b) tv(b,a)", "{a -> ab, b -> bab}"));
    desk.refuses(&saved("tv(a,b) tv(b,a)", "tv(a,b) tv(b,a) tv(c,a)"), 1, "differ at c");
}

#[test]
fn a_map_without_an_inverse_is_a_no_or_bad_input_and_only_folding_gives_up() {
    let desk = Desk::new();
    desk.refuses("aut-apply --images -g free:2 -a '{a -> a^2}^-1'", 2, "not an automorphism");
    desk.refuses("aut-inverse -g path:4 -a '{a -> a^2}' > /dev/null", 1, "its determinant is 2");
    let (group, map) = ("-g '<a,b,c,d | [a,b]>'", "{a->DcBCd, b->DcACd, c->Bcb, d->DcaCb}");
    desk.output(&format!("aut-inverse {group} -a '{map}' -o g"));
    desk.output(&format!("aut-eq --trivial --map g=g -a '{map} g' -a '{map}^-1 g^-1'"));
    desk.refuses(&format!("aut-inverse {group} --max-reads 1 -a '{map}'"), 3, "--max-reads");
    let apply = format!("aut-apply --images {group} --max-reads 1 -a '{map}^-1'");
    desk.refuses(&apply, 3, "--max-reads");
}
