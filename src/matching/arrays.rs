//! Matching in a text that is spelled out, by the method of Liu, Wrathall and Zeger (1990).
//!
//! Counts of letters are those of a prefix before an occurrence exactly if, on each dependent set of a
//! cover, they are those of a prefix of the text's projection that the pattern's projection follows. So
//! each projection is read up to an occurrence, which may oblige others to read on, until all agree.

use crate::group::Alphabet;
use crate::plain::{self, StringSearch};
use crate::{Group, Symbol};

/// The text on one dependent set.
struct Projection {
    /// The letters, with each generator numbered within the set.
    letters: Vec<Symbol>,
    /// For each place, the end included, whether the pattern's projection follows.
    occurs: Vec<bool>,
    place: usize,
    /// Each generator of the set, and its letters before the place.
    counts: Vec<(usize, usize)>,
    /// The letters that are known to come before the occurrence, and are not before the place.
    owed: usize,
}

/// The occurrences of a pattern, each as the counts of the shortest prefix before it. The first is the
/// least. It is only for a connected pattern that all the others follow.
pub(crate) struct Occurrences {
    projections: Vec<Projection>,
    /// For each generator, the projections that have it, and its number in each.
    holders: Vec<Vec<(usize, usize)>>,
    before: Vec<usize>,
    /// The projections that may have to read on.
    pending: Vec<usize>,
    /// A generator of the pattern. A later occurrence has more of it before it.
    leader: Option<usize>,
}

impl Occurrences {
    pub(crate) fn new(group: &Group, pattern: &[Symbol], text: &[Symbol]) -> Self {
        let alphabet = plain::alphabet(group, pattern) | plain::alphabet(group, text);
        let sets: Vec<Alphabet> = group.dependent_sets(alphabet, alphabet);
        let mut holders = vec![Vec::new(); group.rank()];
        for (number, set) in sets.iter().enumerate() {
            set.generators().zip(0..).for_each(|(g, within)| holders[g].push((number, within)));
        }
        let [patterns, texts] = [pattern, text].map(|word| {
            let mut projections = vec![Vec::new(); sets.len()];
            for letter in word {
                for &(set, within) in &holders[letter.index()] {
                    projections[set].push(Symbol::new(within).inverse_if(letter.is_inverse()));
                }
            }
            projections
        });
        let projection = |((letters, pattern), set): ((Vec<_>, Vec<_>), &Alphabet)| {
            let mut occurs = vec![pattern.is_empty(); letters.len() + 1];
            if !pattern.is_empty() {
                let mut search = StringSearch::new(&pattern);
                let ends = letters.iter().zip(1..).filter(|(letter, _)| search.ends_with(**letter));
                ends.for_each(|(_, end)| occurs[end - pattern.len()] = true);
            }
            let counts = set.generators().map(|generator| (generator, 0)).collect();
            Projection { letters, occurs, place: 0, counts, owed: 0 }
        };
        Self {
            projections: texts.into_iter().zip(patterns).zip(&sets).map(projection).collect(),
            holders,
            before: vec![0; group.rank()],
            pending: (0..sets.len()).collect(),
            leader: pattern.first().map(|letter| letter.index()),
        }
    }

    /// The least occurrence within what is known.
    pub(crate) fn current(&mut self) -> Option<&[usize]> {
        while let Some(set) = self.pending.pop() {
            while let projection = &mut self.projections[set]
                && (projection.owed > 0 || !projection.occurs[projection.place])
            {
                let letter = projection.letters.get(projection.place)?;
                let (generator, count) = &mut projection.counts[letter.index()];
                (projection.place, *count) = (projection.place + 1, *count + 1);
                if *count <= self.before[*generator] {
                    projection.owed -= 1;
                } else {
                    let generator = *generator;
                    self.require(generator, Some(set));
                }
            }
        }
        Some(&self.before)
    }

    /// Rules out the current occurrence. The pattern must be connected, and so not empty.
    pub(crate) fn advance(&mut self) {
        self.require(self.leader.expect("the pattern is not empty"), None);
    }

    /// Notes that one more letter of the generator comes first, which one projection may have read.
    #[inline]
    fn require(&mut self, generator: usize, reader: Option<usize>) {
        self.before[generator] += 1;
        for &(set, _) in self.holders[generator].iter().filter(|(set, _)| Some(*set) != reader) {
            self.projections[set].owed += 1;
            if self.projections[set].owed == 1 {
                self.pending.push(set);
            }
        }
    }
}
