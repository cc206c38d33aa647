//! The table of blocks, in which each has one name.

use super::seams::Seams;
use super::text::{Run, Text};
use crate::Symbol;
use crate::number::counts::Counts;
use crate::number::exponents::{Exponent, Exponents};
use hashbrown::HashTable;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// A symbol that stands for several.
struct Block {
    /// Where its runs start and end in [`Strings::runs`].
    runs: [u32; 2],
    /// The rounds that it took to make. Letters have level 0.
    level: u32,
}

/// The strings of one computation. After the empty string come the letters, then the blocks.
pub(crate) struct Strings {
    pub(super) first_block: u32,
    blocks: Vec<Block>,
    runs: Vec<Run>,
    index: HashTable<Text>,
    pub(super) exponents: Exponents,
    pub(super) seams: Seams,
    /// The lengths of the strings that were asked about, and of their parts.
    pub(super) lengths: FxHashMap<Text, BigUint>,
    /// The same for letter counts, which take a number for each generator and are seldom needed.
    pub(super) counts: FxHashMap<Text, Counts>,
    /// The room that those two take, in nodes.
    pub(super) measured: usize,
    pub(super) work: u64,
}

impl Strings {
    pub(crate) fn new(rank: usize) -> Self {
        Self {
            first_block: 2 * rank as u32 + 1,
            blocks: Vec::new(),
            runs: Vec::new(),
            index: HashTable::new(),
            exponents: Exponents::default(),
            seams: Seams::default(),
            lengths: FxHashMap::default(),
            counts: FxHashMap::default(),
            measured: 0,
            work: 0,
        }
    }

    /// The room that the strings take, in nodes.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.blocks.len() + self.seams.size() + self.exponents.size() + self.measured
    }

    /// The rounds of parsing done so far, and the room of the lengths and counts.
    pub(crate) fn work(&self) -> u64 {
        self.work + self.measured as u64
    }

    /// A power of one letter.
    pub(crate) fn run(&mut self, letter: Symbol, times: BigUint) -> Text {
        let text = Text(letter.place() as u32 + 1);
        match self.exponents.intern(times) {
            Exponent::ZERO => Text::EMPTY,
            times => self.block(&[Run { text, times }], 1),
        }
    }

    /// The string as a letter, if it is one. It must not be empty.
    pub(crate) fn letter(&self, text: Text) -> Option<Symbol> {
        (text.0 < self.first_block).then(|| Symbol::at(text.0 as usize - 1))
    }

    /// The strings that a block is made of, each with how often it is repeated.
    pub(crate) fn parts(&self, text: Text) -> Vec<(Text, BigUint)> {
        let part = |run: &Run| (run.text, self.exponents.value(run.times).into_owned());
        self.children(text).iter().map(part).collect()
    }

    /// The rounds of the string's parse.
    pub(crate) fn level(&self, text: Text) -> u32 {
        text.0.checked_sub(self.first_block).map_or(0, |block| self.blocks[block as usize].level)
    }

    /// The runs of a block; none for a letter.
    pub(super) fn children(&self, text: Text) -> &[Run] {
        children(&self.blocks, &self.runs, text.0.checked_sub(self.first_block))
    }

    /// The symbol for these runs, which a round made into one block at `level`.
    pub(super) fn block(&mut self, runs: &[Run], level: u32) -> Text {
        if let [Run { text, times: Exponent::ONE }] = runs {
            return *text;
        }
        let stored =
            |text: &Text| children(&self.blocks, &self.runs, Some(text.0 - self.first_block));
        let new = Text(self.first_block + self.blocks.len() as u32);
        let rehash = |text: &Text| FxBuildHasher.hash_one(stored(text));
        let text = *self
            .index
            .entry(FxBuildHasher.hash_one(runs), |text| stored(text) == runs, rehash)
            .or_insert(new)
            .get();
        if text == new {
            let end = u32::try_from(self.runs.len() + runs.len())
                .expect("the limit on the size bounds the runs");
            self.blocks.push(Block { runs: [self.runs.len() as u32, end], level });
            self.runs.extend_from_slice(runs);
        }
        text
    }
}

fn children<'a>(blocks: &[Block], runs: &'a [Run], block: Option<u32>) -> &'a [Run] {
    let [start, end] = block.map_or([0, 0], |block| blocks[block as usize].runs);
    &runs[start as usize..end as usize]
}
