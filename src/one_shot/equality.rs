//! Whether the words of a document are equal.

use super::engine::{Answer, Engine, describe, expect_words};
use crate::meter::Meter;
use crate::slp::monoid::Monoid;
use crate::strings::{FreeMonoid, Strings};
use crate::values::Words;
use crate::{Document, Result};

/// When two words count as equal, from the coarsest to the finest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    /// As elements of the group.
    Group,
    /// Up to swapping neighbours that commute.
    Trace,
    /// Letter for letter.
    String,
}

impl Engine {
    /// Whether the only word is trivial, or else whether all the words are equal.
    pub fn equal(&mut self, document: &Document, equality: Equality) -> Result<Answer<()>> {
        expect_words(document, 1.., "one word or more")?;
        let (count, first) = (document.words().len(), describe(document, 0));
        let pairs: Vec<_> = (1..count.max(2)).map(|other| [0, other]).collect();
        Ok(match (self.unequal_pair(document, &pairs, equality)?, count, equality) {
            (None, ..) => Answer::Yes(()),
            (_, 1, Equality::Group) => Answer::No(format!("{first} is not trivial")),
            (_, 1, _) => Answer::No(format!("{first} is not empty")),
            (Some(pair), ..) => {
                Answer::No(format!("{first} and {} differ", describe(document, pair + 1)))
            }
        })
    }

    /// The number of a pair of places at which the words are unequal, if there is one. The place
    /// past the last word stands for the empty word.
    pub(crate) fn unequal_pair(
        &mut self,
        words: &Document,
        pairs: &[[usize; 2]],
        equality: Equality,
    ) -> Result<Option<usize>> {
        let group = words.group();
        match equality {
            Equality::Group => {
                self.ask(group, |context| context.unequal_pair(&Words::Written(words), pairs))
            }
            Equality::Trace => self.ask(group, |context| context.unequal_as_traces(words, pairs)),
            Equality::String => {
                let mut monoid = FreeMonoid {
                    strings: Strings::new(group.rank()),
                    meter: Meter::new(&self.options),
                };
                let strings = monoid.evaluate(words);
                self.stats.nodes += monoid.strings.size() as u64;
                let strings = [strings?, vec![FreeMonoid::ONE]].concat();
                Ok(pairs.iter().position(|&[u, v]| strings[u] != strings[v]))
            }
        }
    }
}
