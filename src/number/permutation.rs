//! Permutations of the first few natural numbers.

/// The cycles through the `starts`, each from the first of those that it has. No number is as great
/// as `len`.
pub(crate) fn cycles(
    len: usize,
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> usize,
) -> Vec<Vec<usize>> {
    let (mut is_seen, mut cycles) = (vec![false; len], Vec::new());
    for mut number in starts {
        let mut cycle = Vec::new();
        while !std::mem::replace(&mut is_seen[number], true) {
            cycle.push(number);
            number = next(number);
        }
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    cycles
}
