//! Words as arrays of letters. Where a word is not much longer than its grammar, these answer in
//! linear time, and far sooner than nodes do.

mod order;
mod queues;
mod search;
mod words;

pub(crate) use order::{Cycle, shortlex, shortlex_places};
pub(crate) use search::StringSearch;
pub(crate) use words::{
    alphabet, common_counts, core, counts, cut, equal, factors, inverse, reduced, supremum,
};

use crate::slp::MAX_GRAMMAR_SIZE;
use crate::{Document, Options, Symbol};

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

/// Whether the document's words are to be held as arrays.
pub(crate) fn is_plain(document: &Document, options: &Options) -> bool {
    let symbols = document.size();
    symbols >= options.tuning.least_plain
        && document.is_spelled_within(most_letters(symbols, options))
}
