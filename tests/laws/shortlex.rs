//! The shortlex spelling and order, exponent sums, and sets of distinct elements.

use crate::reference::{Letters, Reference, generator};
use crate::{for_each_setting, repetitive};
use fastrand::Rng;
use raag_slp::{BigInt, Context, Distinct, Element};

fn rank_of(letter: i32) -> (usize, bool) {
    (generator(letter), letter < 0)
}

/// Takes again and again the least letter that can come first.
fn least_spelling(group: &Reference, word: &[i32]) -> Letters {
    let (mut rest, mut spelling) = (group.reduce(word), Letters::new());
    while !rest.is_empty() {
        let can_lead = |&at: &usize| rest[..at].iter().all(|&x| group.commute(x, rest[at]));
        let first = (0..rest.len()).filter(can_lead).min_by_key(|&at| rank_of(rest[at]));
        spelling.push(rest.remove(first.unwrap()));
    }
    spelling
}

fn spelled(element: &Element) -> Letters {
    let letters = |(generator, exponent): (usize, BigInt)| {
        let exponent = i32::try_from(exponent).unwrap();
        vec![(generator as i32 + 1) * exponent.signum(); exponent.unsigned_abs() as usize]
    };
    element.shortlex(u64::MAX).unwrap().into_iter().flat_map(letters).collect()
}

fn elements(
    context: &Context,
    group: &Reference,
    rng: &mut Rng,
    words: &[Letters],
) -> Vec<Element> {
    let words: Vec<&[i32]> = words.iter().map(Vec::as_slice).collect();
    context.elements(&group.scrambled(rng, &words)).unwrap()
}

#[test]
fn spelling_order_subwords_and_sums_are_those_of_the_least_word() {
    for_each_setting(60, |rng, options| {
        let most_generators = [5, 5, 70][rng.usize(..3)];
        let group = Reference::random(rng, most_generators);
        let context = Context::with_options(group.0.clone(), options.clone());
        let u = repetitive(&group, rng, 2);
        let mut v = u.clone();
        let tail = rng.usize(..=v.len());
        rng.shuffle(&mut v[tail..]);
        let least = [&u, &v].map(|word| least_spelling(&group, word));
        let values = elements(&context, &group, rng, &[u.clone(), v]);
        assert_eq!([spelled(&values[0]), spelled(&values[1])], least);
        let key =
            |word: &Letters| (word.len(), word.iter().map(|&x| rank_of(x)).collect::<Vec<_>>());
        assert_eq!(
            values[0].shortlex_cmp(&values[1]).unwrap(),
            key(&least[0]).cmp(&key(&least[1]))
        );
        let end = rng.usize(..=least[0].len());
        let start = rng.usize(..=end);
        let subword = values[0].subword(&start.into(), Some(&end.into())).unwrap();
        assert_eq!(spelled(&subword), least[0][start..end]);
        let sum =
            |g| u.iter().filter(|&&x| generator(x) == g).map(|x| x.signum()).sum::<i32>().into();
        let sums: Vec<BigInt> = (0..group.0.rank()).map(sum).collect();
        assert_eq!(values[0].exponent_sums().unwrap(), sums);
    });
}

#[test]
fn a_word_is_new_unless_it_agrees_with_an_earlier_one() {
    for_each_setting(30, |rng, options| {
        let group = Reference::random(rng, 5);
        let context = Context::with_options(group.0.clone(), options.clone());
        let mut word = group.random_word(rng, 6);
        let mut shuffled = |_| {
            rng.shuffle(&mut word);
            group.conjugated(&group.random_word(rng, 1), &word)
        };
        let words: Vec<Letters> = (0..12).map(&mut shuffled).collect();
        // Roots are unique, so powers agree exactly where the words do.
        let exponent = [1u64, 9, 40, 1 << 40][rng.usize(..4)];
        let mut seen = [Distinct::elements(&context), Distinct::conjugacy_classes(&context)];
        for (at, element) in elements(&context, &group, rng, &words).iter().enumerate() {
            let (power, word, earlier) = (element.pow(exponent).unwrap(), &words[at], &words[..at]);
            let is_equal =
                |other: &Letters| least_spelling(&group, other) == least_spelling(&group, word);
            let is_conjugate = |other: &Letters| group.are_conjugate(other, word);
            assert_eq!(seen[0].insert(&power).unwrap(), !earlier.iter().any(is_equal));
            assert_eq!(seen[1].insert(&power).unwrap(), !earlier.iter().any(is_conjugate));
        }
    });
}
