//! Documents made from others by operations on strings. Nothing here commutes or cancels.

use super::monoid::descendants;
use super::spelled::{Spelled, inverse_if};
use super::{Document, Grammar, Rule, Ruler, Symbol, Word};
use crate::{Error, Result};
use num_bigint::BigUint;
use num_traits::Zero;

impl Document {
    /// The same rules and label, with other words.
    ///
    /// # Errors
    /// If a word uses a symbol that is not defined.
    pub fn with_words(self, words: Vec<Word>) -> Result<Self> {
        words.iter().try_for_each(|word| self.grammar.check_defined(&word.symbols))?;
        Ok(Self { words, ..self })
    }

    /// The rules and the words, without a copy.
    pub(crate) fn into_parts(self) -> (Grammar, Vec<Word>) {
        (self.grammar, self.words)
    }

    /// The same, with the first words called by these `names`.
    #[must_use]
    pub fn with_names(mut self, names: impl IntoIterator<Item = Option<String>>) -> Self {
        self.words.iter_mut().zip(names).for_each(|(word, name)| word.name = name);
        self
    }

    /// This document's words and then `other`'s, under the first label and the surface that either has.
    /// The rules with which both begin are kept once, so work on them is done once.
    ///
    /// # Errors
    /// If the groups or the surfaces differ, or the rules do not fit in one grammar.
    pub fn joined(mut self, other: &Self) -> Result<Self> {
        if self.group() != other.group() {
            return Err(Error::invalid(if self.group().names() == other.group().names() {
                "the groups disagree on which generators commute"
            } else {
                "the groups disagree on the generators or their order"
            }));
        }
        self.domain = self.domain.agreeing_with(other.domain.clone())?;
        let alike = self.grammar.rules().zip(other.grammar.rules()).take_while(|(a, b)| a == b);
        let shared = alike.count();
        let (kept, shift) = (self.grammar.rank() + shared, self.grammar.rule_count() - shared);
        let moved = |symbol: Symbol| match symbol.index() {
            index if index < kept => symbol,
            index => Symbol::new(index + shift).inverse_if(symbol.is_inverse()),
        };
        let mut body = Vec::new();
        for rule in other.grammar.rules().skip(shared) {
            self.grammar.copy(rule, moved, &mut body)?;
        }
        self.words.extend(other.words.iter().map(|word| copy_word(word, moved)));
        self.label = self.label.or_else(|| other.label.clone());
        Ok(self)
    }

    /// The same words from the rules that they use, with the shorter rules first.
    ///
    /// Rules that were written down depth first lie far from those that they will meet in a product. In
    /// the order of length, the memo still knows their parts when they do. No exponent may be 0.
    pub(crate) fn sorted_by_length(&self) -> Result<Self> {
        let (rank, used, mut lengths) = (self.grammar.rank(), self.used_symbols(), Vec::new());
        self.grammar.extend_rough_lengths(&mut lengths);
        let mut order = Vec::from_iter((rank..used.len()).filter(|&index| used[index]));
        order.sort_by_key(|&index| lengths[index]);
        let mut places = Vec::from_iter(0..used.len());
        order.iter().zip(rank..).for_each(|(&index, place)| places[index] = place);
        self.with_rules(&order, |index| places[index], &self.words)
    }

    /// The word at `place` alone, in time for the rules that it uses and not for the others.
    pub(crate) fn word_alone(&self, place: usize) -> Result<Self> {
        let (word, rank) = (&self.words[place..=place], self.grammar.rank());
        let rules = |symbols| <[Symbol]>::iter(symbols).map(|s| s.index()).filter(|&at| at >= rank);
        let used = descendants(rules(&word[0].symbols), |index| rules(self.grammar.parts(index)));
        let mut used = Vec::from_iter(used.map(|(index, _)| index));
        used.reverse();
        self.with_rules(&used, |old| used.binary_search(&old).map_or(old, |at| rank + at), word)
    }

    /// Some `words`, with only the `rules` that have these indices. Each symbol has a new `place`.
    fn with_rules(
        &self,
        rules: &[usize],
        place: impl Fn(usize) -> usize,
        words: &[Word],
    ) -> Result<Self> {
        let moved = |old: Symbol| Symbol::new(place(old.index())).inverse_if(old.is_inverse());
        let (mut grammar, mut body) = (Grammar::new(self.grammar.rank()), Vec::new());
        for rule in rules.iter().filter_map(|&index| self.grammar.rule(index)) {
            grammar.copy(rule, moved, &mut body)?;
        }
        let words = words.iter().map(|word| copy_word(word, moved)).collect();
        Ok(Self { domain: self.domain.clone(), grammar, words, label: self.label.clone() })
    }

    /// The words, with each generator replaced by the word at its place in `images`, in that group.
    pub(crate) fn substituted(&self, mut images: Self) -> Result<Self> {
        let table = images.words.iter().map(|word| images.grammar.single(&word.symbols));
        let table = table.collect::<Result<_>>()?;
        let table = images.grammar.substitute(&self.grammar, table)?;
        let words = self.words.iter().map(|word| copy_word(word, |old| old.through(&table)));
        Ok(Self { words: words.collect(), label: self.label.clone(), ..images })
    }

    /// Each word backwards, with its letters inverted.
    #[must_use]
    pub fn inverted(mut self) -> Self {
        for word in &mut self.words {
            word.symbols.reverse();
            word.symbols.iter_mut().for_each(|symbol| *symbol = symbol.inverse());
        }
        self
    }

    /// One word with no name: all the words, one after another.
    #[must_use]
    pub fn concatenated(self) -> Self {
        let symbols = self.words.into_iter().flat_map(|word| word.symbols).collect();
        Self { words: vec![Word { name: None, symbols }], ..self }
    }

    /// The letters `first` to `last` of each word, counted from 1, or to its end if `last` is
    /// `None`. Adds a few rules for each level of the grammar.
    ///
    /// # Errors
    /// If the range does not lie within every word, or the grammar is full.
    pub fn sliced(mut self, first: &BigUint, last: Option<&BigUint>) -> Result<Self> {
        let mut ruler = Ruler::default();
        for word in &mut self.words {
            let whole = self.grammar.product(&word.symbols)?;
            word.symbols = vec![ruler.slice(&mut self.grammar, whole, first, last)?];
        }
        Ok(self)
    }

    /// Each word without the letters of the generators that `keep` rejects, in linear time.
    ///
    /// Every rule of the result is used, and spells more letters than each of its parts.
    #[must_use]
    pub fn projected(&self, keep: impl Fn(usize) -> bool) -> Self {
        self.project(&Vec::from_iter(&self.words), keep)
    }

    /// [`Document::projected`], for some of its words.
    pub(crate) fn project(&self, words: &[&Word], keep: impl Fn(usize) -> bool) -> Self {
        let (grammar, words) = project(&self.grammar, words, keep);
        Self { domain: self.domain.clone(), grammar, words, label: self.label.clone() }
    }
}

fn copy_word(word: &Word, moved: impl Fn(Symbol) -> Symbol) -> Word {
    Word { name: word.name.clone(), symbols: word.symbols.iter().copied().map(moved).collect() }
}

/// The rules and words of [`Document::projected`].
fn project(
    source: &Grammar,
    words: &[&Word],
    keep: impl Fn(usize) -> bool,
) -> (Grammar, Vec<Word>) {
    const FITS: &str = "a projection is no larger than its source";
    let mut used = vec![false; source.symbol_count()];
    words.iter().flat_map(|word| &word.symbols).for_each(|root| used[root.index()] = true);
    for index in (0..used.len()).rev() {
        let vanishes = matches!(source.rule(index), Some(Rule::Power(_, k)) if k.is_zero());
        if used[index] && !vanishes {
            source.parts(index).iter().for_each(|part| used[part.index()] = true);
        }
    }
    let mut grammar = Grammar::new(source.rank());
    used.truncate(used.iter().rposition(|&used| used).map_or(0, |last| last + 1));
    let mut images: Vec<Spelled> = Vec::with_capacity(used.len());
    let image = |images: &[Spelled], old: Symbol| inverse_if(images[old.index()], old.is_inverse());
    let mut body = Vec::new();
    for (index, used) in used.into_iter().enumerate() {
        images.push(match source.rule(index) {
            _ if !used => None,
            None => keep(index).then(|| Symbol::new(index)),
            Some(Rule::Product(factors)) => {
                body.clear();
                body.extend(factors.iter().filter_map(|&factor| image(&images, factor)));
                (!body.is_empty()).then(|| grammar.single(&body).expect(FITS))
            }
            Some(Rule::Power(_, exponent)) if exponent.is_zero() => None,
            Some(Rule::Power(base, exponent)) => {
                image(&images, base).map(|base| grammar.raised(base, exponent.clone()).expect(FITS))
            }
        });
    }
    let words = words.iter().map(|word| Word {
        name: word.name.clone(),
        symbols: word.symbols.iter().filter_map(|&symbol| image(&images, symbol)).collect(),
    });
    (grammar, words.collect())
}
