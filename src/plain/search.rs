//! Knuth, Morris and Pratt's search for a string.

use crate::Symbol;

/// A pattern that is not empty, and how much of it the letters so far end with.
pub(crate) struct StringSearch<'a> {
    pattern: &'a [Symbol],
    /// For each prefix that is not empty, the length of the longest other prefix that ends it.
    borders: Vec<u32>,
    matched: usize,
}

impl<'a> StringSearch<'a> {
    pub(crate) fn new(pattern: &'a [Symbol]) -> Self {
        let mut search = Self { pattern, borders: Vec::with_capacity(pattern.len()), matched: 0 };
        search.borders.push(0);
        for &letter in &pattern[1..] {
            search.ends_with(letter);
            search.borders.push(search.matched as u32);
        }
        Self { matched: 0, ..search }
    }

    /// Reads the next letter of the text, and tells whether an occurrence ends with it.
    #[inline]
    pub(crate) fn ends_with(&mut self, letter: Symbol) -> bool {
        while self.matched > 0 && self.pattern.get(self.matched) != Some(&letter) {
            self.matched = self.borders[self.matched - 1] as usize;
        }
        self.matched += usize::from(self.pattern[self.matched] == letter);
        self.matched == self.pattern.len()
    }
}
