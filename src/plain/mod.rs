//! Words as arrays of letters. Where a word is not much longer than its grammar, these answer in
//! linear time, and far sooner than nodes do.

mod order;
mod queues;
mod search;
mod words;

pub(crate) use order::{Cycle, shortlex, shortlex_places};
pub(crate) use search::StringSearch;
pub(crate) use words::{
    alphabet, common_counts, core, counts, cut, cyclically_reduced, equal, factors, inverse,
    projection, reduced, supremum,
};

use crate::meter::REPORT_PERIOD;
use crate::slp::MAX_GRAMMAR_SIZE;
use crate::{Document, Options, Result, Symbol};

/// So many letters take the room of a node.
const LETTERS_PER_NODE: usize = 32 / size_of::<Symbol>();

/// The most letters that words may have, if they are to be spelled out of so many `symbols`.
/// Every choice between arrays and nodes comes down to this.
pub(crate) fn most_letters(symbols: usize, options: &Options) -> u64 {
    // With no budget, the guaranteed path is to do everything.
    let ratio = if options.budget == 0 { 0 } else { options.tuning.plain_ratio };
    let room = options.max_nodes.saturating_mul(LETTERS_PER_NODE).min(MAX_GRAMMAR_SIZE / 2);
    symbols.saturating_mul(ratio).min(room) as u64
}

/// Whether the document's words are to be held as arrays. A short one is only if no later product
/// could use its nodes, and its powers are too small to be missed in the answer.
pub(crate) fn is_plain(document: &Document, options: &Options) -> bool {
    let symbols = document.size();
    let most = most_letters(symbols, options);
    if symbols >= options.tuning.least_plain {
        document.is_spelled_within(most)
    } else {
        options.one_question && document.is_spelled_within(most.min(2 * symbols as u64))
    }
}

/// Asks whether the caller has interrupted, before work on so many letters, unless that is soon done.
pub(crate) fn check(letters: usize, options: &Options) -> Result<()> {
    if letters < LETTERS_PER_NODE * REPORT_PERIOD { Ok(()) } else { options.check_interruption() }
}
