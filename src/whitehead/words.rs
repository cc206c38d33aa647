//! Cyclic words in a store of their own, and what a move does to them.

use super::graph::WhiteheadGraph;
use super::moves::{Move, product_of_moves};
use crate::element::reduce::{Core, apply, core, product};
use crate::element::turns::{Count, Heads, Turn, turns};
use crate::group::{Alphabet, GeneratorSet};
use crate::number::rough::RoughLength;
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Document, Options, Result, Symbol};
use num_bigint::BigUint;

/// The bits of the total length, once counts are scaled to machine words.
const SCALED_BITS: i64 = 56;

/// Cyclically reduced words.
pub(crate) struct CyclicWords {
    pub(super) store: Store,
    pub(super) cores: Kept,
    pub(crate) document: Document,
    pub(super) length: RoughLength,
}

impl CyclicWords {
    /// The cores of the document's words, after the `moves`.
    pub(crate) fn of(limits: &Options, words: &Document, moves: &[Move]) -> Result<Self> {
        let mut store = Store::new(words.group(), limits);
        let images = product_of_moves(&mut store, moves)?;
        let (cores, document, length) = apply(&mut store, &images, words, |arena, words| {
            let cores = words.iter().map(|&word| Ok(core(arena, word)?.core));
            let cores = cores.collect::<Result<Vec<_>>>()?;
            let lengths = cores.iter().map(|&word| arena.rough_length(word));
            let length = lengths.fold(RoughLength::ZERO, RoughLength::plus);
            Ok((arena.keep(&cores), arena.document(&cores)?, length))
        })?;
        Ok(Self { store, cores, document, length })
    }

    /// A bound on the roundings behind a rough length or count.
    pub(super) fn roundings(&self) -> u64 {
        4 * (self.document.grammar().symbol_count() + self.cores.len()) as u64
    }

    pub(super) fn exact_length(&self) -> Result<BigUint> {
        let check = |words| self.store.options().count_arithmetic(words);
        Ok(self.document.checked_lengths(check)?.into_iter().sum())
    }

    pub(super) fn is_shorter_than(&self, other: &Self) -> Result<bool> {
        let roundings = self.roundings().max(other.roundings());
        Ok(self.length.is_surely_below(other.length, roundings)
            || !other.length.is_surely_below(self.length, roundings)
                && self.exact_length()? < other.exact_length()?)
    }

    fn turns<N: Count + Send>(&mut self) -> Result<Vec<([Symbol; 2], N)>> {
        self.store.work(|arena| {
            let words = arena.load_all(&self.cores);
            let all = turns::<N>(arena, &mut Heads::new(Alphabet::NONE), (&words, true))?;
            Ok(all.into_iter().map(|turn| (turn.directions, turn.count)).collect())
        })
    }

    pub(super) fn exact_graph(&mut self) -> Result<WhiteheadGraph<BigUint>> {
        self.turns().map(WhiteheadGraph::new)
    }

    /// The graph with rough counts, all scaled alike, and the total length on that scale.
    pub(super) fn rough_graph(&mut self) -> Result<(WhiteheadGraph<u64>, u64)> {
        let shift = self.length.bits() as i64 - SCALED_BITS;
        let scaled = |(turn, count): (_, RoughLength)| (turn, count.shifted_down(shift));
        let graph = WhiteheadGraph::new(self.turns()?.into_iter().map(scaled).collect());
        Ok((graph, self.length.shifted_down(shift)))
    }

    /// A subword whose length has at most this many bits: a node of the longest word.
    pub(super) fn sample(&mut self, bits: u64) -> Result<Document> {
        self.store.work(|arena| {
            let longest = |arena: &Arena, words: &[Trace]| {
                words.iter().copied().max_by_key(|&word| arena.rough_length(word))
            };
            let mut node = longest(arena, &arena.load_all(&self.cores)).unwrap_or(Trace::EMPTY);
            while arena.rough_length(node).bits() > bits
                && let Some(part) = longest(arena, &Vec::from_iter(arena.shape(node).parts()))
            {
                node = part;
            }
            // What is still too long is a run, which shows nothing.
            arena.document(&[node][..usize::from(arena.rough_length(node).bits() <= bits)])
        })
    }

    /// The move of the directions `moved` by the greatest power of `letter` that takes no syllable
    /// past zero. `None` if the letter takes nothing off any syllable.
    pub(super) fn slide(&mut self, letter: Symbol, moved: &[Symbol]) -> Result<Option<Move>> {
        self.store.work(|arena| {
            let (words, mut least) = (arena.load_all(&self.cores), None);
            let mut heads = Heads::new(Alphabet::single(letter.index()));
            for Turn { directions, stretches: [s, t], .. } in
                turns::<RoughLength>(arena, &mut heads, (&words, true))?
            {
                let [first, second] = directions.map(|d| moved.contains(&d));
                let power = product(arena, s.inverse(), t)?.inverse_if(second);
                if first != second && !power.is_empty() && arena.first_letter(power) == letter {
                    least = Some(arena.infimum(least.unwrap_or(power), power)?.prefix);
                }
            }
            let by = least.map(|power| arena.document(&[power])).transpose()?;
            Ok(by.map(|by| Move::Multiply(moved.to_vec(), by.into())))
        })
    }

    /// The move of the directions `moved` by `letter`, taken as far as it goes: by a longer word over
    /// the generators that stay, or if `by_power` by a power of the letter. `None` if it goes no further.
    ///
    /// Each turn from a moved direction to another has a stretch of such generators, and the
    /// multiplier cancels as much of that as they have in common. So the best multiplier is a median:
    /// the longest word that begins half of the stretches. It is sought along the commonest one.
    ///
    /// A stretch s between two moved directions is conjugated. That costs nothing along its axis, so
    /// it counts as the two ends s s s ... and s^-1 s^-1 s^-1 ..., each longer than any other stretch.
    pub(super) fn extended(
        &mut self,
        (letter, moved): (Symbol, &[Symbol]),
        by_power: bool,
    ) -> Result<Option<Move>> {
        let passive = match by_power {
            true => Alphabet::single(letter.index()),
            false => !Alphabet::of(moved.iter().map(|d| d.index())),
        };
        self.store.work(|arena| {
            let words = arena.load_all(&self.cores);
            let (mut stretches, mut enclosed) = (Vec::new(), Vec::new());
            for Turn { directions, stretches: [s, t], count, .. } in
                turns::<RoughLength>(arena, &mut Heads::new(passive), (&words, true))?
            {
                let [first, second] = directions.map(|d| moved.contains(&d));
                if first != second {
                    stretches.push((product(arena, s.inverse(), t)?.inverse_if(second), count));
                } else if first && !by_power {
                    enclosed.push((product(arena, s.inverse(), t)?, count));
                }
            }
            let bits = |arena: &Arena, word: Trace| arena.rough_length(word).bits();
            let most = stretches.iter().chain(&enclosed).map(|turn| bits(arena, turn.0)).max();
            for (word, count) in enclosed.into_iter().filter(|turn| !turn.0.is_empty()) {
                let Core { conjugator, core } = core(arena, word)?;
                let copies =
                    BigUint::from(4u8) << most.unwrap_or(0).saturating_sub(bits(arena, core));
                let axis = arena.power(core, &copies)?;
                stretches.extend(
                    [axis, axis.inverse()].map(|end| (arena.concat(conjugator, end), count)),
                );
            }
            let total =
                stretches.iter().fold(RoughLength::ZERO, |sum, stretch| sum.plus(stretch.1));
            stretches.retain(|&(word, _)| !word.is_empty() && arena.first_letter(word) == letter);
            let commonest =
                stretches.iter().max_by_key(|&&(word, count)| (count, arena.rough_length(word)));
            let Some(&(guide, _)) = commonest else { return Ok(None) };
            for (word, _) in &mut stretches {
                *word = arena.infimum(guide, *word)?.prefix;
            }
            stretches.sort_by_key(|&(word, _)| std::cmp::Reverse(arena.rough_length(word)));
            let mut sum = RoughLength::ZERO;
            let median = stretches.into_iter().find(|&(_, count)| {
                sum = sum.plus(count);
                sum.plus(sum) >= total
            });
            let Some((by, _)) = median.filter(|&(by, _)| by != Trace::letter(letter)) else {
                return Ok(None);
            };
            Ok(Some(Move::Multiply(moved.to_vec(), arena.document(&[by])?.into())))
        })
    }
}
