//! Words in the trace monoid, where neighbours commute as the graph says and nothing cancels.

use super::context::Context;
use super::element::Element;
use crate::element::reduce::as_traces;
use crate::matching::{Matcher, Occurrences, PiecePattern};
use crate::trace::{Arena, Store, Trace};
use crate::{CutOccurrences, Document, Error, Result, Symbol, plain};
use num_bigint::BigUint;
use std::borrow::Cow;
use std::ops::ControlFlow;

/// A trace: a word up to swaps of neighbours that commute. It need not be reduced.
///
/// It is a handle into a [`Context`], and what [`Element`] says of other contexts and of errors
/// holds here too. An element converts to its reduced trace in constant time.
///
/// ```
/// use raag_slp::{Context, Group, TraceWord};
///
/// let path = Context::new(Group::with_rank(3, [(0, 1), (1, 2)])?.into());
/// let text = TraceWord::from(path.element("(a c)^1000 b")?);
/// assert_eq!(text.count(&path.element("c a")?.into())?, 999u32.into());
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TraceWord(
    /// Only its handle is used, since its methods take the trace to be reduced.
    Element,
);

impl From<Element> for TraceWord {
    fn from(element: Element) -> Self {
        Self(element)
    }
}

/// Making traces.
impl Context {
    /// Each word of a document of this group, with nothing cancelled.
    pub fn traces(&self, document: &Document) -> Result<Vec<TraceWord>> {
        let words = match self.if_plain(Cow::Borrowed(document), false)? {
            Ok(words) => words,
            Err(_) => self.elements_of(&self.operate(|store| as_traces(store, document))?)?,
        };
        Ok(words.into_iter().map(TraceWord).collect())
    }

    /// A document of these elements or traces, with no names, as the context's last act. If nothing
    /// else holds the context, long exponents are moved into the document and not copied.
    pub fn into_document(self, words: Vec<impl Into<TraceWord>>) -> Result<Document> {
        let own = |word: TraceWord| Ok(self.adopt_trace(word)?.0);
        let words = words.into_iter().map(Into::into).map(own).collect::<Result<_>>()?;
        self.into_document_of(words)
    }

    fn adopt_trace(&self, word: TraceWord) -> Result<TraceWord> {
        if self.is(word.context()) {
            Ok(word)
        } else {
            Ok(self.traces(&word.document()?)?.remove(0))
        }
    }
}

impl TraceWord {
    /// The context that it lives in.
    pub fn context(&self) -> &Context {
        self.0.context()
    }

    /// A document with this one word. Takes time linear in its rules.
    pub fn document(&self) -> Result<Document> {
        self.0.document()
    }

    /// The element that it spells.
    pub fn reduced(&self) -> Result<Element> {
        Ok(self.context().elements(&self.document()?)?.remove(0))
    }

    /// Whether the two are the same trace.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.0.is_same_trace(&self.context().adopt_trace(other.clone())?.0)
    }

    fn with<T: Send>(
        &self,
        other: &Self,
        job: impl Fn(&mut Arena, Trace, Trace) -> Result<T> + Sync,
    ) -> Result<T> {
        self.0.with(&self.context().adopt_trace(other.clone())?.0, job)
    }

    fn keep(&self, arena: &mut Arena, trace: Trace) -> Self {
        Self(self.context().keep(arena, trace))
    }

    fn of_array(&self, letters: Vec<Symbol>) -> Self {
        Self(self.context().of_array(letters))
    }

    /// If both words are plain, and the pattern is connected: its occurrences in this text.
    fn plain_occurrences(&self, pattern: &Self) -> Result<Option<Occurrences>> {
        let group = self.context().group();
        let words = self.context().arrays([&self.0, &pattern.0], true)?;
        let words = words.filter(|[_, pattern]| plain::factors(group, pattern).len() == 1);
        Ok(words.map(|[text, pattern]| Occurrences::new(group, &pattern, &text)))
    }

    /// The infimum, which is the longest trace that both begin with, and what is left of each.
    pub fn common_prefix(&self, other: &Self) -> Result<(Self, [Self; 2])> {
        if let Some([u, v]) = self.context().arrays([&self.0, &other.0], false)? {
            let common = plain::common_counts(self.context().group(), u.iter().copied(), &v);
            let [[prefix, u], [_, v]] = [u, v].map(|word| plain::cut(&word, common.clone()));
            return Ok((self.of_array(prefix), [u, v].map(|rest| self.of_array(rest))));
        }
        self.with(other, |arena, u, v| {
            let common = arena.infimum(u, v)?;
            Ok((self.keep(arena, common.prefix), common.rests.map(|rest| self.keep(arena, rest))))
        })
    }

    /// The supremum, which is the shortest trace that begins with each of the two, if any does.
    pub fn common_extension(&self, other: &Self) -> Result<Option<Self>> {
        if let Some([u, v]) = self.context().arrays([&self.0, &other.0], false)? {
            return Ok(plain::supremum(self.context().group(), &u, &v).map(|w| self.of_array(w)));
        }
        self.with(other, |arena, u, v| Ok(arena.supremum(u, v)?.map(|both| self.keep(arena, both))))
    }

    /// The traces `before` and `after`, with `self` = before pattern after and `before` shortest.
    pub fn find(&self, pattern: &Self) -> Result<Option<[Self; 2]>> {
        let group = self.context().group();
        if let Some([text, pattern]) = self.context().arrays([&self.0, &pattern.0], true)? {
            return Ok(Occurrences::new(group, &pattern, &text).current().map(|before| {
                let [before, rest] = plain::cut(&text, before.to_vec());
                let [_, after] = plain::cut(&rest, plain::counts(group, &pattern));
                [before, after].map(|side| self.of_array(side))
            }));
        }
        self.with(pattern, |arena, text, pattern| {
            let sides = Matcher::new(arena, pattern, text)?.around_first()?;
            Ok(sides.map(|sides| sides.map(|side| self.keep(arena, side))))
        })
    }

    /// The number of occurrences of `pattern`. Two differ if they take different letters of the
    /// text, so the empty pattern occurs once.
    pub fn count(&self, pattern: &Self) -> Result<BigUint> {
        if let Some(mut occurrences) = self.plain_occurrences(pattern)? {
            let next = || occurrences.current().is_some().then(|| occurrences.advance());
            return Ok(std::iter::from_fn(next).count().into());
        }
        self.with(pattern, |arena, text, pattern| Matcher::new(arena, pattern, text)?.count())
    }

    /// Shows `visit` each occurrence of `pattern`, the least first, until it breaks. An occurrence
    /// is given by the letters of each generator in the shortest prefix before it.
    ///
    /// The search works on a copy of the two words, so `visit` may use their context.
    pub fn for_each_occurrence(
        &self,
        pattern: &Self,
        mut visit: impl FnMut(&[BigUint]) -> ControlFlow<()>,
    ) -> Result<()> {
        if let Some(mut occurrences) = self.plain_occurrences(pattern)? {
            while let Some(before) = occurrences.current()
                && visit(&Vec::from_iter(before.iter().map(|&count| count.into()))).is_continue()
            {
                self.context().options().check_interruption()?;
                occurrences.advance();
            }
            return Ok(());
        }
        let pair = self.with(pattern, |arena, text, pattern| arena.document(&[pattern, text]))?;
        let (limits, rank) = (self.context().options(), pair.group().rank());
        let mut store = Store::new(pair.group(), limits);
        let words = as_traces(&mut store, &pair)?;
        let (outcome, work) = store.last_work(|arena| {
            let words = arena.load_all(&words);
            let mut matcher = Matcher::new(arena, words[0], words[1])?;
            while let Some(before) = matcher.next()? {
                limits.check_interruption()?;
                if visit(&Vec::from_iter((0..rank).map(|g| before.get(g).clone()))).is_break() {
                    break;
                }
            }
            Ok(())
        });
        self.context().operate(|store| {
            store.count_steps(work.steps);
            Ok(())
        })?;
        outcome
    }

    /// The occurrences of a connected `pattern` in `self` `right` that have letters in both. For a
    /// rule X = Y Z, these are the occurrences at its cut.
    ///
    /// # Errors
    /// Also if the pattern is empty, or its generators fall into parts that commute.
    pub fn occurrences_at_cut(&self, right: &Self, pattern: &Self) -> Result<CutOccurrences> {
        let pattern = self.context().adopt_trace(pattern.clone())?;
        let pattern = self.context().adopt(&pattern.0)?;
        self.with(right, |arena, left, right| {
            let pattern = pattern.trace(arena);
            if arena.factors(pattern).len() != 1 {
                return Err(Error::invalid(
                    "only a connected pattern's occurrences at a cut form progressions",
                ));
            }
            let text_alphabet = arena.alphabet(left) | arena.alphabet(right);
            PiecePattern::new(arena, pattern, text_alphabet)?.at_cut(arena, left, right)
        })
    }
}
