//! Normal forms, exponent sums and distinct words.

use crate::desk::Desk;

#[test]
fn the_words_of_four_letters_in_a_path_are_1169_elements() {
    let desk = Desk::new();
    desk.output("printf '%s\\n' {a,b,c,d,A,B,C,D}{a,b,c,d,A,B,C,D}{a,b,c,d,A,B,C,D}{a,b,c,d,A,B,C,D} > words");
    let count = |pipeline: &str| desk.output(&format!("{pipeline} | wc -l")).trim().to_owned();
    assert_eq!(count("slp-uniq -g path:4 words | slp-info --length"), "1169");
    let spelled = "slp-reduce --shortlex --format text -g path:4 words";
    assert_eq!(count(&format!("{spelled} | tail -n +2 | sort -u")), "1169");
}

#[test]
fn repeats_are_dropped_across_documents_of_one_group() {
    let stream =
        "group free:2\nab\ngroup abelian:2\nab\nba\ngroup free:2\nabBb\ngroup free:2\nu: ba\n";
    let desk = Desk::new().with("stream", stream);
    let first = "group <a, b>\na b\ngroup <a, b | [a,b]>\na b\n";
    assert_eq!(
        desk.output("slp-uniq --format text stream"),
        format!("{first}group <a, b>\nu: b a\n")
    );
    assert_eq!(desk.output("slp-uniq --format text --conjugacy stream"), first);
}

#[test]
fn shortlex_has_a_limit_that_names_the_other_tool() {
    let desk = Desk::new();
    desk.refuses("slp-reduce --shortlex -g free:2 -e '(ab)^(10^30)'", 3, "slp-uniq");
    let spelled =
        desk.output("slp-reduce --shortlex --format text -g abelian:2 -e '(bA)^1000000000000'");
    assert_eq!(spelled, "group <a, b | [a,b]>\na^-1000000000000 b^1000000000000\n");
}

#[test]
fn the_sums_of_a_saved_map_are_its_matrix() {
    let sums = "aut-apply -g free:2 --images -a '{a -> ab, b -> a}^10 inv(b)' | slp-info --sums";
    assert_eq!(Desk::new().output(sums), "89 55\n-55 -34\n");
}
