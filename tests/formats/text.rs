//! Words and rules in text.

use crate::reference::{expand, letters};
use crate::{as_text, assert_says, read_all, read_one};
use raag_slp::format::{parse_group, parse_words};
use raag_slp::limits::{MAX_DIGITS, MAX_NESTING};
use raag_slp::{BigUint, ErrorKind};
use std::fmt::Write;

/// A long product has a reader of its own, which a factor in brackets never meets.
#[test]
fn a_long_product_means_what_its_factors_do() {
    let (rng, mut refused) = (&mut fastrand::Rng::with_seed(1), 0);
    let tails = "|||||^-1|^-1|^2|^-13|^1|^0|^100|^02| ^2|**2|^-|^(2)|⁻¹|^b |.1|[1:1]|^2^2|'|^2.5";
    let tails = Vec::from_iter(tails.split('|'));
    for case in 0..600 {
        let (group, names) = [
            ("free:3", "a b c A B C ab f2 R"),
            ("<a, b, x1, x_2, Ab>", "a b x1 x_2 Ab R"),
            ("free:26", "a b Z A e R"),
        ][case % 3];
        let (group, names) = (parse_group(group, false).unwrap(), Vec::from_iter(names.split(' ')));
        let odd = if case % 2 == 0 { tails.len() - 6 } else { tails.len() };
        let factors = Vec::from_iter((0..90).map(|place| {
            let tail = tails[rng.usize(..if place == 80 { odd } else { 17 })];
            [names[rng.usize(..names.len())], tail].concat()
        }));
        let read = |before: &str, after: &str, rng: &mut fastrand::Rng| {
            let factors = factors.iter().map(|factor| {
                [before, factor, after, [" ", " ", "*", " * "][rng.usize(..4)]].concat()
            });
            let text = format!("R = a b\n{}a", String::from_iter(factors));
            parse_words(&[text], &group).ok().map(|document| expand(&document))
        };
        let (long, apart) = (read("", "", rng), read("(", ")", rng));
        assert_eq!(long, apart, "{factors:?}");
        refused += usize::from(long.is_none());
    }
    assert!((10..300).contains(&refused), "{refused}");
    let name = String::from_iter((0..500).map(|_| char::from(b"abcABC"[rng.usize(..6)])));
    let group = parse_group("free:3", false).unwrap();
    let read = |text: String| parse_words(&[text], &group).map(|document| expand(&document));
    assert_eq!(read(format!("{name}a^3")).unwrap(), [letters(&format!("{name}aaa"))]);
    assert_eq!(read(format!("A = b\n{name}")).unwrap(), [letters(&name.replace('A', "b"))]);
    assert_says(&read(format!("{name}d{name}")).unwrap_err(), "unknown generator d");
}

#[test]
fn words_mean_what_the_grammar_says() {
    for (text, expected) in [
        ("ab^2 c^-2", "abbCC"),
        ("(ab)^-2", "BABA"),
        ("a^2b^+1c^0", "aab"),
        ("a ^ - 1 b ** (2)", "Abb"),
        ("a^(bc) a^{B}", "CBabcbaB"),
        ("a^[b,c]", "CBcbaBCbc"),
        ("a[b,c]", "aBCbc"),
        ("1 a.1.b 1^5 (1)^a", "abAa"),
        ("(abc)^3[2:7]^-1", "ACBACB"),
        ("(abc)[:2] (abc)[3:] (abc)[2:1]", "abc"),
        ("(a\n  b # comment\n\n c)", "abc"),
        ("a *\n  b", "ab"),
        ("a^1\\\n0*\\\r\nb", "aaaaaaaaaab"),
        ("f.1*f.6*F.2^-1", "afB"),
        ("ab = c\nab aB", "caB"),
        ("X = Y Y\nY = Z^-1\nZ := ab;\naXb", "aBABAb"),
        ("group = a\nlabel = b\ngroup * label", "ab"),
        ("\"a\"b", "ab"),
    ] {
        assert_eq!(
            expand(&read_one(format!("group free:6\n{text}"))),
            [letters(expected)],
            "{text}"
        );
    }
}

#[test]
fn bad_text_is_refused_with_the_line_and_the_cause() {
    for (text, cause) in [
        ("a\n\nd", "in:4: unknown generator d; the generators are a, b, c"),
        ("abdA", "unknown generator d in abdA"),
        ("Twist = a\nTwsit", "did you mean Twist?"),
        ("a \\\n b \\\n d", "in:4:"),
        ("X = Y\nY = a Z\nZ = X", "in:4: the rules are cyclic: Z uses X"),
        ("X = X", "X uses itself"),
        ("X = a\nX = b", "in:3: X is already defined, on line 2"),
        ("a = b", "a is a generator"),
        ("u = a b", "in:2: there are rules but no words"),
        ("u: a\nu", "unknown generator u"),
        ("u:", "expected a word"),
        ("a 2", "2 is not a word"),
        ("a^1 000", "000 is not a word"),
        ("a^1,000", "a line of its own"),
        ("a^1e6", "unknown generator e6"),
        ("a^-b", "expected a number"),
        ("a^", "expected an exponent"),
        ("a⁺", "expected"),
        ("a b.\nc", "expected a word"),
        ("a *", "expected a word"),
        ("a * * b", "expected a word"),
        ("a b)", "found `)`"),
        ("(a b\nc", "in:2: this `(` is never closed"),
        ("(a b\nX = c", "in:2:"),
        ("a[1:2]", "past the end"),
        ("a[0:1]", "counted from 1"),
        ("F.4", "not one of the 3 generators"),
        ("v0", "unknown generator v0"),
        ("a\u{200b}b", "invisible character U+200B"),
        ("a\u{2028}b", "invisible character U+2028"),
        ("\"a", "not closed"),
        ("label x\nlabel y", "a second label"),
        ("a \\", "none follows"),
    ] {
        assert_says(&read_all(format!("group free:3\n{text}")).expect_err(text), cause);
    }
    assert_says(&read_all("[\n {\"format\": 1}]").unwrap_err(), "a JSON array");
    assert_says(&read_all("a b").unwrap_err(), "no group is given");
    assert_says(&read_all("group <label, b>\nlabel b").unwrap_err(), "also a name");
    assert_says(&read_all("group <x1, x2>\nx_1").unwrap_err(), "did you mean x1?");
}

#[test]
fn a_syntax_error_shows_its_place_in_a_window_of_the_line() {
    let error = read_all("group free:2\na⁻¹\t% b\x1b[2J").unwrap_err().to_string();
    assert_eq!(
        error,
        "in:2: expected the end of the line, found `%`\n  a⁻¹ % b\u{fffd}[2J\n      ^"
    );
    let long =
        read_all(format!("group free:2\n{0}% {0}", "a b ".repeat(9999))).unwrap_err().to_string();
    let [_, line, caret] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert!(line.len() < 90 && line.find('%') == caret.find('^'));
}

#[test]
fn arguments_share_rules_but_never_run_together() {
    let group = parse_group("free:2", false).unwrap();
    assert_eq!(
        expand(&parse_words(&["X^2", "X = ab # c", "B"], &group).unwrap()),
        ["abab", "B"].map(letters)
    );
    for second in ["", " # nothing", "group free:2"] {
        assert_says(&parse_words(&["a", second], &group).unwrap_err(), "words:2:");
    }
    for halves in [["(a", "b)"], ["a *", "b"], ["a \\", "b"], ["a -> b,", "b -> a"]] {
        assert!(parse_words(&halves, &group).is_err());
    }
}

#[test]
fn a_deep_chain_of_rules_needs_no_stack() {
    const DEPTH: u32 = 500_000;
    let mut text = String::from("group free:2\nR0\n");
    (0..DEPTH).for_each(|k| writeln!(text, "R{k} = a R{}", k + 1).unwrap());
    let document = read_one(format!("{text}R{DEPTH} = 1"));
    assert_eq!(read_one(as_text(&document)).lengths(), [BigUint::from(DEPTH)]);
    assert_says(&read_all(format!("{text}R{DEPTH} = R0")).unwrap_err(), "cyclic");
}

#[test]
fn a_short_word_with_a_vast_grammar_is_spelled_out() {
    let doubling: String = (0..200).map(|k| format!("E{} = E{k} E{k}\n", k + 1)).collect();
    let text = format!("group free:2\nE0 = 1\n{doubling}a E200^99999999999999999999 (b^999)^0 b");
    assert_eq!(as_text(&read_one(text)), "group <a, b>\na b\n");
}

#[test]
fn nesting_and_digits_have_limits() {
    let nested =
        |depth: usize| format!("group free:1\n{}a{}", "(a^".repeat(depth), ")".repeat(depth));
    assert!(read_all(nested(MAX_NESTING)).is_ok());
    let digits = format!("group free:1\na^{}", "1".repeat(MAX_DIGITS + 1));
    for text in [nested(MAX_NESTING + 1), nested(1_000_000), digits] {
        assert_eq!(read_all(text).unwrap_err().kind(), ErrorKind::Limit);
    }
}
