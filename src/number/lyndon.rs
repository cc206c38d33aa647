//! Cyclic words.

/// Where the least rotation of a word starts, and the least shift that keeps it (Duval's method).
pub(crate) fn least_rotation<T: Ord>(word: &[T]) -> (usize, usize) {
    let (length, mut start, mut found) = (word.len(), 0, (0, 0));
    while start < length {
        let (mut copy, mut end) = (start, start + 1);
        while end < 2 * length && word[copy % length] <= word[end % length] {
            copy = if word[copy % length] < word[end % length] { start } else { copy + 1 };
            end += 1;
        }
        found = (start, end - copy);
        while start <= copy {
            start += found.1;
        }
    }
    found
}

/// The length of the shortest word of which this is a power, by a comparison for each prime factor.
pub(crate) fn root_length<T: PartialEq>(word: &[T]) -> usize {
    let (mut root, mut rest, mut prime) = (word.len(), word.len(), 2);
    while rest > 1 {
        if prime * prime > rest {
            prime = rest;
        }
        while rest.is_multiple_of(prime) {
            if word[root / prime..root] == word[..root - root / prime] {
                root /= prime;
            }
            rest /= prime;
        }
        prime += 1;
    }
    root
}

#[cfg(test)]
mod tests {
    use super::{least_rotation, root_length};

    #[test]
    fn the_rotation_is_the_least_and_the_shift_keeps_the_word() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let word = Vec::from_iter((0..rng.usize(1..9)).map(|_| rng.u8(..3) / 2))
                .repeat(rng.usize(1..4));
            let rotated = |by: usize| [&word[by..], &word[..by]].concat();
            let least = (0..word.len()).min_by_key(|&by| rotated(by)).unwrap();
            let shift = (1..=word.len()).find(|&by| rotated(by) == word).unwrap();
            assert_eq!(least_rotation(&word), (least, shift), "{word:?}");
            assert_eq!(root_length(&word), shift, "{word:?}");
        }
    }
}
