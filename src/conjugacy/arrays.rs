//! Conjugacy and roots of reduced words that are spelled out. Both come down to searching a string.

use super::pyramid::{apex_beside, largest_dependent_sets};
use crate::element::verdict::{Reason, Verdict};
use crate::plain::{self, Cycle, StringSearch, inverse};
use crate::{Error, Group, Result, Symbol};
use num_integer::Integer;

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
    let mut factors = vec![u_outer.into_owned()];
    for (u, v) in plain::factors(group, &u_core).iter().zip(plain::factors(group, &v_core)) {
        let Some(rotation) = rotation(group, u, &v) else {
            return Ok(Verdict::No(Reason::NoCommonShift));
        };
        factors.push(rotation);
    }
    let x = plain::reduced(group, factors.into_iter().flatten().chain(inverse(&v_outer)));
    let moved = plain::reduced(group, inverse(&x).chain(u.iter().chain(&x).copied()));
    Error::fault_unless(plain::equal(group, &moved, v), "the conjugator")?;
    Ok(Verdict::Yes(x))
}

/// A reduced x with u x = x v, for cores with the same letters over one connected set of generators.
///
/// It marks the letter that the search by [pyramids](super::pyramid) does, and so finds the same x.
fn rotation(group: &Group, u: &[Symbol], v: &[Symbol]) -> Option<Vec<Symbol>> {
    if u == v {
        return Some(Vec::new());
    }
    let dependent_set = largest_dependent_sets(group, plain::alphabet(group, v))[0];
    let earliest = v.iter().find(|letter| dependent_set.contains(letter.index()))?;
    let apex = apex_beside(earliest.index(), dependent_set)?;
    let [u, v] = [u, v].map(|core| Cycle::of(group, core, apex));
    let lead = &v.letters[..v.letters.iter().position(|letter| letter.index() == apex)?];
    let before = &u.letters[u.letters.len() - lead.len()..];
    let mut text = before.iter().chain(&*u.letters).chain(&*u.letters);
    let mut search = StringSearch::new(&v.letters);
    let marked = text.position(|&letter| search.ends_with(letter))? + 1 - v.letters.len();
    drop(search);
    let front = u.rotation.iter().chain(&u.letters[..marked]).copied();
    Some(plain::reduced(group, front.chain(inverse(lead)).chain(inverse(&v.rotation))))
}

/// The r and the greatest k with `word` = r^k, or 1 and 0 for the identity. The equation is checked.
pub(crate) fn root(group: &Group, word: &[Symbol]) -> Result<(Vec<Symbol>, usize)> {
    let [outer, core] = plain::core(group, word);
    let counts = plain::counts(group, &core);
    let mut k = counts.iter().fold(0, |k: usize, count| k.gcd(count));
    for part in plain::factors(group, &core) {
        if k > 1 {
            let cycle = Cycle::of(group, &part, part[0].index());
            k = k.gcd(&(part.len() / StringSearch::new(&cycle.letters).root_length()));
        }
    }
    if k <= 1 {
        return Ok((word.to_vec(), k));
    }
    let [share, _] = plain::cut(&core, counts.iter().map(|count| count / k).collect());
    Error::fault_unless(plain::equal(group, &share.repeat(k), &core), "the root")?;
    Ok((outer.iter().copied().chain(share).chain(inverse(&outer)).collect(), k))
}
