//! Finding that a long word is a short product of powers of short words, whatever its rules.
//!
//! The word is read from the left. A window on the next letters suggests a period, and the rules
//! are then compared with that period without being expanded. Every letter is checked, so what is
//! found is exact. A word with no such form is given up after a few hundred letters at most.

use super::unfolding::{Spent, Unfolding};
use crate::{Grammar, Symbol};
use num_bigint::BigUint;
use num_integer::Integer;

/// The bounds on the room of a search: the most letters in a period, and the most syllables
/// (powers of one letter) in all. Between them it follows the word's share of the document, so that
/// a search costs about as much as the text that it could save.
const MIN_ROOM: usize = 16;
const MAX_ROOM: usize = 100;
/// A power of several letters is worth its brackets from this length on.
const MIN_POWER: usize = 12;
/// So at least this many letters at its start occur again one period later.
const GRAM: usize = MIN_POWER / 2;

/// Words with their exponents, which are positive.
#[derive(Default)]
pub(super) struct Powers {
    letters: Vec<Symbol>,
    /// Where each word ends in `letters`.
    factors: Vec<(usize, BigUint)>,
    pub(super) syllables: usize,
}

impl Powers {
    pub(super) fn iter(&self) -> impl Iterator<Item = (&[Symbol], &BigUint)> {
        let mut start = 0;
        self.factors.iter().map(move |(end, times)| {
            (&self.letters[std::mem::replace(&mut start, *end)..*end], times)
        })
    }

    fn push(&mut self, period: &[Symbol], times: BigUint) {
        // A huge exponent weighs more, so that it is not written many times over.
        self.syllables += period.chunk_by(|a, b| a == b).count() + times.bits() as usize / 256;
        self.letters.extend_from_slice(period);
        self.factors.push((self.letters.len(), times));
    }
}

/// Searches the words of one grammar, in time and memory linear in it.
pub(super) struct PowerFinder<'a> {
    rest: Unfolding<'a>,
    window: Window,
    /// The steps that may still go to searches that find nothing.
    patience: u64,
    /// The symbols of the rules, for each word.
    shared_symbols: usize,
}

impl<'a> PowerFinder<'a> {
    /// `lengths` is zero just for the symbols that spell nothing.
    pub(super) fn new(grammar: &'a Grammar, lengths: &'a [u8], words: usize) -> Self {
        let rules = grammar.rule_count() as u64;
        let rest = Unfolding::new(grammar, lengths, (1 << 22) + 8 * rules);
        // Later rules could add no more room.
        let first = (grammar.rank()..grammar.symbol_count()).take(2 * MAX_ROOM * words);
        let shared_symbols =
            first.map(|rule| grammar.parts(rule).len()).sum::<usize>() / words.max(1);
        Self { rest, window: Window::default(), patience: (1 << 16) + rules / 4, shared_symbols }
    }

    pub(super) fn find(&mut self, word: &'a [Symbol]) -> Option<Powers> {
        let share = (8 * MAX_ROOM + word.len()) as u64;
        self.rest.allowance += share;
        self.patience = self.patience.checked_sub(1)? + share;
        let before = self.rest.allowance;
        let found = self.search(word).ok().flatten();
        if found.is_none() {
            self.patience = self.patience.saturating_sub(before - self.rest.allowance);
        }
        found
    }

    fn search(&mut self, word: &'a [Symbol]) -> Result<Option<Powers>, Spent> {
        let (window, mut powers) = (&mut self.window, Powers::default());
        let room = (self.shared_symbols / 3 + word.len() / 8).clamp(MIN_ROOM, MAX_ROOM);
        let width = 2 * room;
        self.rest.start(word, false);
        window.clear();
        while powers.syllables <= room {
            while window.ahead().len() < width
                && let Some(letter) = self.rest.next_letter()?
            {
                window.push(letter);
            }
            if window.ahead().is_empty() {
                return Ok(Some(powers));
            }
            let (period, reach) = window.best_period();
            if reach < width {
                powers.push(&window.ahead()[..period], (reach / period).into());
                window.start += reach - reach % period;
                continue;
            }
            let letters = window.ahead()[..period].to_vec();
            let length = self.rest.skip(&letters, width % period)? + width;
            let (times, over) = length.div_rem(&period.into());
            powers.push(&letters, times);
            window.clear();
            let over = usize::try_from(over).expect("it is a remainder");
            letters[..over].iter().for_each(|&letter| window.push(letter));
        }
        Ok(None)
    }
}

/// Letters that have been read, of which those from `start` on are not yet in a power.
#[derive(Default)]
struct Window {
    letters: Vec<Symbol>,
    start: usize,
    /// For each letter, a hash of the [`GRAM`] letters that end with it. It only saves comparisons.
    grams: Vec<u8>,
    /// The last letters, ten bits each.
    recent: u64,
}

impl Window {
    fn ahead(&self) -> &[Symbol] {
        &self.letters[self.start..]
    }

    fn clear(&mut self) {
        self.letters.clear();
        self.grams.clear();
        self.start = 0;
    }

    #[inline]
    fn push(&mut self, letter: Symbol) {
        let code = letter.place() as u64 % 1024;
        self.recent = (self.recent << 10 | code) % (1 << (10 * GRAM));
        self.grams.push((self.recent.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8);
        self.letters.push(letter);
    }

    /// The shortest of the periods that reach farthest, and how many letters it reaches.
    fn best_period(&self) -> (usize, usize) {
        let ahead = self.ahead();
        let reach = |period: usize| {
            period + ahead.iter().zip(&ahead[period..]).take_while(|(a, b)| a == b).count()
        };
        let mut best = (1, reach(1));
        if ahead.len() < MIN_POWER {
            return best;
        }
        let grams = &self.grams[self.start + GRAM - 1..];
        for period in memchr::memchr_iter(grams[0], &grams[1..=ahead.len() / 2]).map(|at| at + 1) {
            if best.1 == ahead.len() {
                break;
            }
            let reach = reach(period);
            if reach > best.1 && reach - reach % period >= MIN_POWER.max(2 * period) {
                best = (period, reach);
            }
        }
        best
    }
}
