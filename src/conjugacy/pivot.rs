//! One product of some words that stands for them all. docs/tuples.md has the proofs.

use crate::Result;
use crate::element::reduce::{Core, core, power, product, product_of};
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::{Arena, Trace};

/// A product d c d^-1 of the words, whose core c has the greatest alphabet of any. So d^-1 v d is
/// over that alphabet for each of the words v.
pub(crate) struct Pivot {
    /// The factors, each as the place of a word and its exponent. At most one for each generator.
    factorisation: Vec<(usize, i32)>,
    value: Trace,
    pub(crate) conjugator: Trace,
    pub(super) core: Trace,
}

impl Pivot {
    /// One pass is enough: once the pivot W v^m covers v it covers W, and so all that W covered.
    pub(crate) fn of(arena: &mut Arena, words: &[Trace]) -> Result<Self> {
        let empty = Trace::EMPTY;
        let mut pivot =
            Self { factorisation: Vec::new(), value: empty, conjugator: empty, core: empty };
        for (place, &word) in words.iter().enumerate() {
            while !pivot.covers(arena, word)? {
                pivot.widen(arena, place, word)?;
            }
        }
        Ok(pivot)
    }

    /// The same product of other words.
    pub(super) fn in_words(&self, arena: &mut Arena, words: &[Trace]) -> Result<Trace> {
        self.factorisation.iter().try_fold(Trace::EMPTY, |left, &(place, exponent)| {
            times_power(arena, left, words[place], exponent)
        })
    }

    pub(crate) fn alphabet(&self, arena: &Arena) -> Alphabet {
        arena.alphabet(self.core)
    }

    /// d^-1 `word` d.
    pub(super) fn inward(&self, arena: &mut Arena, word: Trace) -> Result<Trace> {
        product_of(arena, &[self.conjugator.inverse(), word, self.conjugator])
    }

    /// d `word` d^-1.
    pub(super) fn outward(&self, arena: &mut Arena, word: Trace) -> Result<Trace> {
        product_of(arena, &[self.conjugator, word, self.conjugator.inverse()])
    }

    /// Whether d^-1 `word` d is over the core's alphabet.
    fn covers(&self, arena: &mut Arena, word: Trace) -> Result<bool> {
        let alphabet = self.alphabet(arena);
        if word == self.value
            || (arena.alphabet(word) | arena.alphabet(self.conjugator)).within(alphabet)
        {
            return Ok(true);
        }
        let inward = self.inward(arena, word)?;
        Ok(arena.alphabet(inward).within(alphabet))
    }

    /// Multiplies by a power of a word that is not covered, so that the core gains a generator and
    /// loses none. Each generator rules out at most two exponents.
    fn widen(&mut self, arena: &mut Arena, place: usize, word: Trace) -> Result<()> {
        let (before, rank) = (self.alphabet(arena), arena.group().rank() as i32);
        for exponent in (1..=rank + 1).flat_map(|m| [m, -m]) {
            let value = times_power(arena, self.value, word, exponent)?;
            let Core { conjugator, core } = core(arena, value)?;
            let after = arena.alphabet(core);
            if before.within(after) && before != after {
                self.factorisation.push((place, exponent));
                (self.value, self.conjugator, self.core) = (value, conjugator, core);
                return Ok(());
            }
        }
        unreachable!("there are more exponents than the generators can rule out")
    }
}

fn times_power(arena: &mut Arena, left: Trace, word: Trace, exponent: i32) -> Result<Trace> {
    let right = match exponent {
        1 | -1 => word.inverse_if(exponent < 0),
        _ => power(arena, word, &exponent.into())?,
    };
    product(arena, left, right)
}
