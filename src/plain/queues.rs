//! The letters of a word, in a queue for each generator.

use crate::Symbol;

/// A *place* in the endless word w w w... is its number in w, and this much for each w before it.
pub(super) const LAP: u64 = 1 << 31;

/// A letter can come next exactly if it heads its queue, and precedes the head of each generator that
/// it depends on. The queues go on past the word, into further copies of it.
pub(super) struct Queues {
    /// For each generator, the place of its first letter that is not yet taken, or `u64::MAX`.
    pub(super) heads: Vec<u64>,
    /// For each letter, the way to the next of its generator.
    gaps: Vec<u32>,
}

impl Queues {
    pub(super) fn of(rank: usize, word: &[Symbol]) -> Self {
        let (mut heads, mut lasts) = (vec![u64::MAX; rank], Vec::new());
        let mut gaps = vec![0; word.len()];
        for (place, (letter, gap)) in word.iter().zip(&mut gaps).enumerate().rev() {
            match std::mem::replace(&mut heads[letter.index()], place as u64) {
                u64::MAX => lasts.push(place),
                next => *gap = (next - place as u64) as u32,
            }
        }
        for place in lasts {
            gaps[place] = (LAP + heads[word[place].index()] - place as u64) as u32;
        }
        Self { heads, gaps }
    }

    /// Takes the head of a queue, and gives its number in the word.
    #[inline]
    pub(super) fn take(&mut self, generator: usize) -> usize {
        let number = (self.heads[generator] % LAP) as usize;
        self.heads[generator] += u64::from(self.gaps[number]);
        number
    }
}
