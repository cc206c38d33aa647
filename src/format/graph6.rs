//! nauty's graph6 encoding: six bits a character, first the order and then the upper triangle.

use crate::group::check_rank;
use crate::{Error, Group, Result};

/// What may come before the first graph of a file.
pub(super) const HEADER: &str = ">>graph6<<";

/// The group of the graph that `code` encodes, after an optional [`HEADER`].
///
/// Length and padding are checked strictly, which is what tells a graph from a word.
pub(super) fn decode(code: &[u8]) -> Result<Group> {
    let code = code.strip_prefix(HEADER.as_bytes()).unwrap_or(code);
    let invalid = |cause: &str| Error::invalid(format!("this is not graph6: {cause}"));
    if matches!(code.first(), Some(b':' | b';' | b'&')) {
        return Err(invalid("convert sparse6 or digraph6 with nauty's `copyg -g`"));
    }
    if !code.iter().all(|byte| (63..=126).contains(byte)) {
        return Err(invalid("it has a character outside the range ? to ~"));
    }
    let (order, bits) = match code {
        [126, 126, rest @ ..] => rest.split_at_checked(6),
        [126, rest @ ..] => rest.split_at_checked(3),
        _ => code.split_at_checked(1),
    }
    .ok_or_else(|| invalid("it is too short"))?;
    let order = order.iter().fold(0usize, |n, byte| n.saturating_mul(64) | usize::from(byte - 63));
    check_rank(order)?;
    let pair_count = order * order.saturating_sub(1) / 2;
    if bits.len() != pair_count.div_ceil(6) {
        let wanted = code.len() - bits.len() + pair_count.div_ceil(6);
        return Err(invalid(&format!("{order} vertices need {wanted} characters")));
    }
    let bit = |k: usize| (bits[k / 6] - 63) >> (5 - k % 6) & 1 == 1;
    if (pair_count..6 * bits.len()).any(bit) {
        return Err(invalid("its last character has stray bits"));
    }
    let pairs = (0..order).flat_map(|b| (0..b).map(move |a| (a, b)));
    let mut group =
        Group::with_rank(order, pairs.enumerate().filter_map(|(k, pair)| bit(k).then_some(pair)))?;
    group.vertices_from_zero = true;
    Ok(group)
}
