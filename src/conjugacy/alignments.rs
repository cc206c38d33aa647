//! The places at which one string can lie over the first letter of another, read round and round.
//!
//! An *alignment* of a rule is a letter of it such that the rule's letters from there on begin the
//! text, and those before it end the text. An alignment of a pair is one of a half, beside which the
//! other half fits. So one pass over the rules finds them all, with a comparison for each. Unless
//! the text is periodic there, a rule has few. No position is ever a number.

use super::projection::{ProjectedRules, WayDown};
use super::text_ends::{TextEnd, TextEnds};
use crate::group::Alphabet;
use crate::trace::{Arena, Trace};
use crate::{Group, Options, Result, Symbol};
use std::sync::Arc;

/// The most alignments kept for a rule. Of more, the first and the last are kept.
const MOST: usize = 32;

/// A rule with more alignments than this is periodic, and so perhaps is the whole text. Then this
/// many are offered as guesses.
const PERIODIC: usize = 8;

/// The search is given up after this many steps for each symbol, and [`FEWEST_STEPS`] besides. It
/// usually takes under ten; more means that it is comparing periodic words out of line.
const STEPS_PER_SYMBOL: u64 = 48;
const FEWEST_STEPS: u64 = 4096;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Alignment {
    /// What follows the rule, and the inverse of what precedes it.
    sides: [TextEnd; 2],
    /// The alignment in a half that this one extends, or [`NONE`], and whether it is the right half.
    within: (u32, bool),
}

/// The search for the alignments of a word.
pub(super) struct AlignmentSearch {
    /// Of a free group. It is dropped with the search.
    arena: Arena,
    rules: ProjectedRules,
    word: Symbol,
    /// By [`Symbol::place`], whether the symbol is met on the way down from the word.
    is_used: Vec<bool>,
    text_ends: TextEnds,
    found: Vec<Alignment>,
    /// By [`Symbol::place`], where the symbol's alignments begin, as far as the search has come.
    ends: Vec<u32>,
    /// No guess is made from a rule whose weight has fewer bits.
    next_guess: u64,
    complete: bool,
}

/// Letters of the word, from left to right.
pub(super) enum Candidates {
    /// The first alignments of a periodic rule. If the text is a high power, some are the word's too,
    /// and trying them spares the comparisons of long periodic strings.
    Guesses(Vec<WayDown>),
    /// The word's alignments, and whether none was left out. The search is over.
    Last(Vec<WayDown>, bool),
}

/// The search often takes thousands of steps over one rule, and reads their answers only for the next
/// few rules. An archive would keep them and all their nodes, so a longer ring holds them instead.
fn with_long_ring(options: &Options) -> Options {
    let mut options = options.clone();
    // The arena that absorbs the work draws on the budget for it.
    options.search = None;
    let tuning = &mut options.tuning;
    tuning.long_comparison = tuning.long_comparison.saturating_mul(256);
    tuning.memo_entries = tuning.memo_entries.saturating_mul(16);
    options
}

impl AlignmentSearch {
    /// For the projections of a word and a text, both unrolled. That of the text ends in another
    /// letter than it begins with.
    pub(super) fn new(source: &Arena, words: [Trace; 2], dependent_set: Alphabet) -> Result<Self> {
        let free = Arc::new(Group::with_rank(source.group().rank(), [])?);
        let mut arena = source.aside(&free, &with_long_ring(source.options()));
        let (rules, [word, text]) =
            ProjectedRules::new(&mut arena, (source, words), dependent_set)?;
        let (is_used, text_ends) = (rules.used_by(word), TextEnds::of(text));
        let (found, ends) = (Vec::new(), vec![0]);
        Ok(Self {
            arena,
            rules,
            word,
            is_used,
            text_ends,
            found,
            ends,
            next_guess: 0,
            complete: true,
        })
    }

    /// Gives back the search's room, and counts its work as that of `source`.
    pub(super) fn end(self, source: &mut Arena) {
        source.absorb(self.arena);
    }

    /// Goes on through the rules. It stops to guess only when the weights' bits have doubled.
    pub(super) fn next(&mut self) -> Result<Candidates> {
        let allowance = STEPS_PER_SYMBOL * self.rules.symbol_count() as u64 + FEWEST_STEPS;
        for at in self.ends.len() - 1..self.is_used.len() {
            if self.arena.stats().steps > allowance {
                return Ok(Candidates::Last(Vec::new(), false));
            }
            let symbol = Symbol::at(at);
            if self.is_used[at] {
                self.look_for(symbol)?;
            }
            self.ends.push(self.found.len() as u32);
            let bits = self.rules.weight(symbol).bits();
            if self.range(symbol).len() > PERIODIC && bits >= self.next_guess {
                self.next_guess = 2 * bits;
                let to_rule = self.rules.way_to_first(self.word, symbol);
                let guess = |alignment| [&to_rule[..], &self.path(alignment)].concat();
                return Ok(Candidates::Guesses(
                    self.range(symbol).take(PERIODIC).map(guess).collect(),
                ));
            }
        }
        let paths = self.range(self.word).map(|alignment| self.path(alignment));
        Ok(Candidates::Last(paths.collect(), self.complete))
    }

    fn range(&self, symbol: Symbol) -> std::ops::Range<u32> {
        self.ends[symbol.place()]..self.ends[symbol.place() + 1]
    }

    fn look_for(&mut self, symbol: Symbol) -> Result<()> {
        let (start, scale) = (self.found.len(), self.rules.weight(symbol));
        let Some(halves) = self.rules.halves(symbol) else {
            // The text's first letter begins a run, so only a run's first letter can lie over it.
            let ([after, before], run) = (TextEnd::WHOLE, self.rules.string(symbol));
            if let Some(after) =
                self.text_ends.past(&mut self.arena, &self.rules, after, run, scale)?
            {
                self.found.push(Alignment { sides: [after, before], within: (NONE, false) });
            }
            return Ok(());
        };
        for side in [0, 1] {
            let other = self.rules.string(halves[1 - side]).inverse_if(side == 1);
            for inner in self.range(halves[side]) {
                let mut sides = self.found[inner as usize].sides;
                if let Some(beyond) =
                    self.text_ends.past(&mut self.arena, &self.rules, sides[side], other, scale)?
                {
                    sides[side] = beyond;
                    sides[1 - side] = self.text_ends.widened(
                        &mut self.arena,
                        &self.rules,
                        sides[1 - side],
                        scale,
                    );
                    self.found.push(Alignment { sides, within: (inner, side == 1) });
                }
            }
        }
        if self.found.len() - start > MOST {
            self.found.drain(start + MOST / 2..self.found.len() - MOST / 2);
            self.complete = false;
        }
        self.arena.charge(self.found.len() - start)
    }

    fn path(&self, alignment: u32) -> WayDown {
        let within =
            |alignment: u32| Some(self.found[alignment as usize].within).filter(|to| to.0 != NONE);
        std::iter::successors(within(alignment), |&(inner, _)| within(inner))
            .map(|to| to.1)
            .collect()
    }
}
