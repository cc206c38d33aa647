//! Conjugacy of two elements.

use super::primitive_root::primitive_root;
use super::pyramid::{self, Finding};
use super::residues::Residues;
use super::{arrays, by_counts};
use crate::element::reduce::{core, product, product_of};
use crate::element::verdict::{Reason, Verdict};
use crate::slp::monoid::Monoid;
use crate::trace::{Arena, Shape, Trace};
use crate::{Error, Result};

/// An x with `u = x v x^-1`. The equation is checked.
pub(crate) fn conjugator(arena: &mut Arena, u: Trace, v: Trace) -> Result<Verdict<Trace>> {
    if let Some([u, v]) = arena.spelled([u, v], 0) {
        return arrays::conjugator(arena.group(), &u, &v)?.try_map(|x| arena.of_letters(&x));
    }
    let (u_parts, v_parts) = (core(arena, u)?, core(arena, v)?);
    let (u_core, v_core) = (u_parts.core, v_parts.core);
    let residues = Residues.evaluate(&arena.document(&[u_core, v_core])?)?;
    let ([u_length, u_letters, _], [v_length, v_letters, _]) = (residues[0], residues[1]);
    if u_length != v_length {
        return Ok(Verdict::No(Reason::CoreLengths));
    }
    if u_letters != v_letters || arena.alphabet(u_core) != arena.alphabet(v_core) {
        return Ok(Verdict::No(Reason::CoreLetters));
    }
    let mut factors = vec![u_parts.conjugator];
    for (u_factor, v_factor) in arena.factors(u_core).into_iter().zip(arena.factors(v_core)) {
        let Some(rotation) = rotation(arena, u_factor, v_factor)? else {
            return Ok(Verdict::No(Reason::NoCommonShift));
        };
        factors.push(rotation);
    }
    factors.push(v_parts.conjugator.inverse());
    let conjugator = product_of(arena, &factors)?;
    Error::fault_unless(conjugates(arena, conjugator, u, v)?, "the conjugator")?;
    Ok(Verdict::Yes(conjugator))
}

/// Whether `u = x v x^-1`.
pub(crate) fn conjugates(arena: &mut Arena, x: Trace, u: Trace, v: Trace) -> Result<bool> {
    let (left, right) = (product(arena, u, x)?, product(arena, x, v)?);
    arena.equal(left, right)
}

/// An x with u x = x v, for cores over one connected set of generators.
fn rotation(arena: &mut Arena, u: Trace, v: Trace) -> Result<Option<Trace>> {
    if u == v || matches!(arena.shape(u), Shape::Run(..)) {
        return Ok((u == v).then_some(Trace::EMPTY));
    }
    let x = match pyramid::rotation(arena, u, v)? {
        Finding::Found((x, true)) => return Ok(Some(x)),
        Finding::Found((x, false)) => Some(x),
        Finding::Absent => None,
        Finding::Unknown => by_counts::rotation(arena, u, v)?,
    };
    // Words that could be spelled out get the answer that their arrays would.
    let Some(x) = x.filter(|_| arena.rough_length(u).exact().is_some()) else { return Ok(x) };
    let (root, _) = primitive_root(arena, u)?;
    pyramid::first_rotation(arena, [u, v, x, root]).map(Some)
}
