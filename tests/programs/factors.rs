//! Known answers, spellings and streams.

use crate::reference::{expand, letters};
use crate::{assert_images, images, program, read_all};
use raag_slp::aut::{Program, ProgramReader};
use raag_slp::format::{ReadOptions, parse_group, parse_words};
use raag_slp::{BigUint, Rule, Symbol};
use std::fmt::Write;
use std::sync::Arc;

#[test]
fn the_rightmost_factor_acts_first_unless_told_otherwise() {
    let text = "group free:3\ntv(a,b) tv(b,c)";
    let images_of_a = [false, true].map(|left_first| {
        expand(&read_all(text, left_first).unwrap()[0].images().unwrap()).remove(0)
    });
    assert_eq!(images_of_a, [letters("ab"), letters("abc")]);
}

#[test]
fn gerstens_relation_holds() {
    assert_images("free:3", "(tv(a,b) tv(b,A) ltv(a,b))^4", &["a", "b", "c"]);
}

#[test]
fn maps_are_read_as_other_systems_write_them() {
    for text in [
        "{a -> a b, b -> a^-1}",
        "a->ab,b->A",
        "a->a*b,b->a^-1",
        "a->ab,\nb->A",
        "a -> ab\n\nb -> A\n",
        "a ↦ ab, b ↦ a⁻¹",
        "phi = {a->ab, b->A}\n    phi\n    1",
        "[ a, b, c ] -> [ a*b, a^-1, c ]",
        "[ f1, f2 ] ->\n  [ f1*f2,\n    f1^-1 ];",
        "{ F.1 -> F.1 * F.2, F.2 -> F.1^-1 }",
        "phi := a->ab, b->A; phi ∘ id",
        "IdentityMapping( F ) * (a->ab, b->A)^{1}",
    ] {
        assert_images("free:3", text, &["ab", "A", "c"]);
    }
}

#[test]
fn a_power_of_one_move_costs_its_digits() {
    let n = format!("1{}1", "0".repeat(499));
    let power = |word: &str| word.replace('N', &n);
    for (step, expected) in [
        ("tv(a,b)^N", ["a b^N", "b", "c"]),
        ("ltv(a,B)^-N", ["b^N a", "b", "c"]),
        ("(pc(b,c)^2)^N", ["a", "b", "b^N b^N c b^-N b^-N"]),
        ("inv(b)^N", ["a", "B", "c"]),
        ("sym(a b c)^N", ["c", "a", "b"]),
        ("f = inner(ab)\nf^-N", ["a^((ab)^N)", "b^((ab)^N)", "c^((ab)^N)"]),
        ("(1 id)^N (tv(a,b) tv(b,a))^0", ["a", "b", "c"]),
    ] {
        assert!(images("free:3", &power(step)).grammar().rule_count() < 8, "{step}");
        let expected = expected.map(power);
        assert_images("free:3", &power(step), &expected.each_ref().map(String::as_str));
    }
}

#[test]
fn each_moved_generator_gets_one_rule() {
    let document = images("<a,b,c | [b,c]>", "tv(a,b) inv(a) pc(a,c)");
    let [a, b, c, ab] = [0, 1, 2, 3].map(Symbol::new);
    let rules: Vec<Rule> = document.grammar().rules().collect();
    let expected: [&[Symbol]; 3] = [&[a, b], &[ab.inverse(), b, ab], &[ab.inverse(), c, ab]];
    assert_eq!(rules, expected.map(Rule::Product));
}

#[test]
fn definitions_nest_to_any_depth() {
    let mut text = String::from("f0 = tv(a,b)\n");
    (0..200_000).for_each(|k| writeln!(text, "f{} = f{k} tv(a,b)", k + 1).unwrap());
    text += "f200000^-1";
    assert_eq!(images("free:2", &text).lengths()[0], BigUint::from(200_002u32));
}

#[test]
fn each_group_line_starts_a_program() {
    let text = "inv(a)\ngroup free:2\nlabel second\ntv(a,b)\n tv(a,b)\n# end\ngroup <a,b>\n1";
    let options = ReadOptions::default().with_group(Some(parse_group("free:2", false).unwrap()));
    let programs: Vec<Program> =
        ProgramReader::new(text.as_bytes(), options).map(Result::unwrap).collect();
    let images: Vec<_> = programs.iter().map(|program| program.images().unwrap()).collect();
    let first_words: Vec<_> = images.iter().map(|document| expand(document).remove(0)).collect();
    assert_eq!(first_words, [letters("A"), letters("abb"), letters("a")]);
    assert_eq!(images[1].label(), Some("second"));
    assert!(Arc::ptr_eq(programs[0].group(), programs[2].group()));
    std::thread::spawn(move || drop(programs)).join().unwrap();
}

#[test]
fn a_move_valid_in_one_group_is_checked_again_in_the_next() {
    assert!(read_all("group free:3\ntv(a,b)\ngroup <a,b,c | [a,c]>\ntv(a,b)", false).is_err());
}

#[test]
fn applying_keeps_names_and_the_label() {
    let words = parse_words(&["label kept", "u: a^2", "B"], &parse_group("free:2", false).unwrap());
    let words = words.unwrap();
    let image = program("free:2", "label other\ntv(a,b)").unwrap().apply(&words).unwrap();
    assert_eq!(expand(&image), [letters("abab"), letters("B")]);
    assert_eq!((image.label(), image.words()[0].name.as_deref()), (Some("kept"), Some("u")));
    let error = program("abelian:2", "tv(a,b)").unwrap().apply(&words).unwrap_err();
    assert!(error.to_string().contains("a and b do not commute"));
}
