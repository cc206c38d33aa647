//! Conjugacy and roots of reduced words that are spelled out. Both come down to searching a string.

use super::pyramid::apex_beside;
use crate::element::verdict::{Reason, Verdict};
use crate::group::{Alphabet, GeneratorSet};
use crate::number::lyndon::root_length;
use crate::plain::{self, Cycle, StringSearch, inverse};
use crate::{Error, Group, Result, Symbol};
use num_integer::Integer;
use std::borrow::Cow;

/// An x with `u = x v x^-1`. The equation is checked.
pub(crate) fn conjugator(
    group: &Group,
    u: &[Symbol],
    v: &[Symbol],
) -> Result<Verdict<Vec<Symbol>>> {
    let [[u_outer, u_core], [v_outer, v_core]] = [u, v].map(|word| plain::core(group, word));
    if u_core.len() != v_core.len() {
        return Ok(Verdict::No(Reason::CoreLengths));
    }
    let mut excess = vec![[0; 2]; group.rank()];
    for (x, y) in u_core.iter().zip(&*v_core) {
        excess[x.index()][usize::from(x.is_inverse())] += 1;
        excess[y.index()][usize::from(y.is_inverse())] -= 1;
    }
    if excess.iter().any(|&counts| counts != [0; 2]) {
        return Ok(Verdict::No(Reason::CoreLetters));
    }
    let [u_parts, v_parts] = [&u_core, &v_core].map(|core| plain::factors(group, core));
    // A projection is far cheaper than a cycle, and points to the right letter unless it is periodic.
    for by_cycles in [false, true] {
        let mut x = u_outer.to_vec();
        for (u, v) in u_parts.iter().zip(&v_parts).filter(|(u, v)| u != v) {
            if push_rotation(group, [u, v], by_cycles, &mut x).is_none() {
                return Ok(Verdict::No(Reason::NoCommonShift));
            }
        }
        x = plain::reduced(group, x.into_iter().chain(inverse(&v_outer)));
        let moved = plain::reduced(group, inverse(&x).chain(u.iter().chain(&x).copied()));
        if plain::equal(group, &moved, v) {
            return Ok(Verdict::Yes(x));
        }
    }
    Err(Error::fault("the conjugator"))
}

/// Appends to `x` a word that may conjugate v to u, and surely does if it is found `by_cycles`. Where there
/// is none, nothing does. The two are cores with the same letters, over one connected set.
///
/// It marks the letters that the search by [pyramids](super::pyramid) does, and so finds the same word.
fn push_rotation(
    group: &Group,
    [u, v]: [&[Symbol]; 2],
    by_cycles: bool,
    x: &mut Vec<Symbol>,
) -> Option<()> {
    let alphabet = plain::alphabet(group, v);
    let dependent_set = group.largest_dependent_sets(alphabet)[0];
    let earliest = v.iter().find(|letter| dependent_set.contains(letter.index()))?;
    let apex = apex_beside(earliest.index(), dependent_set)?;
    let seen = if by_cycles { alphabet } else { dependent_set };
    let [u, v] = [u, v].map(|core| match by_cycles {
        true => Cycle::of(group, core, apex),
        false => Cycle { rotation: Vec::new(), letters: core.into() },
    });
    let [text, pattern] = [&u, &v].map(|core| match seen == alphabet {
        true => Cow::Borrowed(&*core.letters),
        false => plain::projection(&core.letters, &seen).into(),
    });
    let first_apex = |word: &[Symbol]| word.iter().position(|letter| letter.index() == apex);
    let mut search = StringSearch::new(&pattern);
    let round = text[text.len() - first_apex(&pattern)?..].iter().chain(&*text);
    let number = round.chain(&*text).position(|&x| search.ends_with(x))? + 1 - pattern.len();
    drop(search);
    let is_seen = |letter: &Symbol| usize::from(seen.contains(letter.index()));
    let mut counts = u.letters.iter().scan(0, |count, letter| {
        *count += is_seen(letter);
        Some(*count)
    });
    let marked = if seen == alphabet { number } else { counts.position(|count| count > number)? };
    x.extend(&u.rotation);
    push_lead(group, (&u.letters, alphabet), marked, x);
    let mut back = v.rotation.clone();
    push_lead(group, (&v.letters, alphabet), first_apex(&v.letters)?, &mut back);
    x.extend(inverse(&back));
    Some(())
}

/// Appends the letters of w w w... that need not follow the one at `marked`. The word is connected.
fn push_lead(
    group: &Group,
    (word, alphabet): (&[Symbol], Alphabet),
    marked: usize,
    to: &mut Vec<Symbol>,
) {
    to.extend(&word[..marked]);
    let mut open = alphabet & *group.link(word[marked].index());
    for &letter in word[marked..].iter().chain(word.iter().cycle()) {
        if open.contains(letter.index()) {
            to.push(letter);
        } else {
            open = open & *group.link(letter.index());
            if open.is_empty() {
                return;
            }
        }
    }
}

/// The r and the greatest k with `word` = r^k, or 1 and 0 for the identity. The equation is checked.
pub(crate) fn root(group: &Group, word: &[Symbol]) -> Result<(Vec<Symbol>, usize)> {
    let [outer, core] = plain::core(group, word);
    let counts = plain::counts(group, &core);
    let mut k = counts.iter().fold(0, |k: usize, count| k.gcd(count));
    for part in plain::factors(group, &core) {
        if k > 1 {
            let cycle = Cycle::of(group, &part, part[0].index());
            k = k.gcd(&(part.len() / root_length(&cycle.letters)));
        }
    }
    if k <= 1 {
        return Ok((word.to_vec(), k));
    }
    let [share, _] = plain::cut(&core, counts.iter().map(|count| count / k).collect());
    Error::fault_unless(plain::equal(group, &share.repeat(k), &core), "the root")?;
    Ok((outer.iter().copied().chain(share).chain(inverse(&outer)).collect(), k))
}
