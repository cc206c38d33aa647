//! The methods of `Element`.

use crate::classes::{Element, Map};
use crate::errors::{LimitError, advised};
use crate::limits::Limit;
use crate::numbers::{Integer, exponent_of, items};
use crate::words::{self, foreign};
use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use raag_slp::{BigInt, BigUint, Remedy, Result, Rule, Symbol, TraceWord};
use std::ops::ControlFlow;

/// The most letters or syllables that are written out unless the caller allows more.
const DEFAULT_LIMIT: Limit = Limit(10_000_000);

/// The signed number, from 1, of a generator or a rule.
fn number(symbol: Symbol) -> i64 {
    (symbol.index() as i64 + 1) * if symbol.is_inverse() { -1 } else { 1 }
}

impl Element {
    #[inline]
    fn make(
        &self,
        py: Python<'_>,
        job: impl Fn(&raag_slp::Element) -> Result<raag_slp::Element> + Sync,
    ) -> PyResult<Self> {
        Ok(Self::new(self.group.bind(py), self.quick(py, job)?))
    }

    fn word(&self, word: &Bound<'_, PyAny>) -> PyResult<raag_slp::Element> {
        words::word(self.group.bind(word.py()), word)
    }

    fn check_letters(&self, py: Python<'_>, limit: u64) -> PyResult<()> {
        if self.quick(py, raag_slp::Element::length)? <= limit.min(u64::MAX - 1).into() {
            return Ok(());
        }
        let cause = format!("the word is past the limit of {limit} letters to expand");
        Err(LimitError::new_err(advised(cause, Some(Remedy::MaxSyllables))))
    }

    /// The word in another package. Those take memory for each letter, even of a power.
    fn to_foreign<'py>(
        slf: &Bound<'py, Self>,
        function: &str,
        group: Option<&Bound<'py, PyAny>>,
        Limit(limit): Limit,
    ) -> PyResult<Bound<'py, PyAny>> {
        slf.get().check_letters(slf.py(), limit)?;
        foreign(slf.py(), function)?.call1((slf, group, limit))
    }

    /// A question about the reduced word and another, as traces.
    fn with_trace<T: Send>(
        &self,
        other: &Bound<'_, PyAny>,
        job: impl FnOnce(&TraceWord, &TraceWord) -> Result<T> + Send,
    ) -> PyResult<T> {
        let pair = [self.value.clone(), self.word(other)?].map(TraceWord::from);
        self.group.get().slow(other.py(), || job(&pair[0], &pair[1]))
    }
}

#[pymethods]
impl Element {
    fn __mul__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.make(py, |w| w.times(&other.value))
    }

    fn __truediv__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.__mul__(py, &other.inverse(py)?)
    }

    fn __pow__(
        &self,
        py: Python<'_>,
        exponent: &Bound<'_, PyAny>,
        modulus: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let exponent = exponent_of(exponent, modulus)?;
        match i8::try_from(&exponent) {
            Ok(-1) => self.inverse(py),
            _ => self.make(py, |w| w.pow(exponent.clone())),
        }
    }

    fn __invert__(&self, py: Python<'_>) -> PyResult<Self> {
        self.inverse(py)
    }

    fn __richcmp__(&self, py: Python<'_>, other: &Self, comparison: CompareOp) -> PyResult<bool> {
        if !matches!(comparison, CompareOp::Eq | CompareOp::Ne) {
            return Ok(comparison.matches(self.quick(py, |w| w.shortlex_cmp(&other.value))?));
        }
        let is_equal = self.group.get().equals(other.group.get())
            && self.quick(py, |w| w.equals(&other.value))?;
        Ok(is_equal == matches!(comparison, CompareOp::Eq))
    }

    /// The inverse, in constant time.
    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        self.make(py, |w| Ok(w.inverse()))
    }

    /// Whether this is the empty word.
    fn is_identity(&self, py: Python<'_>) -> PyResult<bool> {
        self.quick(py, raag_slp::Element::is_identity)
    }

    /// The number of letters in the reduced word.
    #[getter]
    fn length(&self, py: Python<'_>) -> PyResult<Integer> {
        self.quick(py, raag_slp::Element::length).map(Integer::from)
    }

    /// How often each generator occurs in the reduced word, with either sign.
    fn letter_counts(&self, py: Python<'_>) -> PyResult<Vec<Integer>> {
        Ok(self
            .quick(py, raag_slp::Element::letter_counts)?
            .into_iter()
            .map(Integer::from)
            .collect())
    }

    /// The signed sum of each generator's exponents: the image in the abelianisation.
    fn exponent_sums(&self, py: Python<'_>) -> PyResult<Vec<Integer>> {
        Ok(self.quick(py, raag_slp::Element::exponent_sums)?.into_iter().map(Integer).collect())
    }

    /// The shortest d and the cyclically reduced c with self == d * c * d**-1, as (d, c).
    fn core(&self, py: Python<'_>) -> PyResult<(Self, Self)> {
        let (group, (d, c)) = (self.group.bind(py), self.quick(py, raag_slp::Element::core)?);
        Ok((Self::new(group, d), Self::new(group, c)))
    }

    /// The shortest v and the letter a with self == v * a * v**-1, as (v, a), or else None.
    fn cone(&self, py: Python<'_>) -> PyResult<Option<(Self, Self)>> {
        let is_cone = self.quick(py, raag_slp::Element::cone)?.is_yes();
        is_cone.then(|| self.core(py)).transpose()
    }

    /// An x with self == x * other * x**-1, or None if there is none.
    fn conjugator(&self, py: Python<'_>, other: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        let other = self.word(other)?;
        Ok(self
            .quick(py, |w| w.conjugator(&other))?
            .yes()
            .map(|x| Self::new(self.group.bind(py), x)))
    }

    /// Whether the two commute.
    fn commutes_with(&self, py: Python<'_>, other: &Bound<'_, PyAny>) -> PyResult<bool> {
        let other = self.word(other)?;
        self.quick(py, |w| w.commutes_with(&other))
    }

    /// The r and the greatest k with self == r**k, as (r, k). The identity gives itself and 0.
    fn root(&self, py: Python<'_>) -> PyResult<(Self, Integer)> {
        let (root, exponent) = self.quick(py, raag_slp::Element::root)?;
        Ok((Self::new(self.group.bind(py), root), exponent.into()))
    }

    /// Whether it is a member of some basis of its free group.
    fn is_primitive(&self, py: Python<'_>) -> PyResult<bool> {
        self.group.get().slow(py, || self.value.is_primitive())
    }

    /// An automorphism f of the free group with f(other) == self, or None if there is none.
    fn automorphism_from(&self, py: Python<'_>, other: &Bound<'_, PyAny>) -> PyResult<Option<Map>> {
        let other = self.word(other)?;
        let verdict = self.group.get().slow(py, || self.value.automorphism_from(&other))?;
        Ok(verdict.yes().map(|map| Map::new(self.group.bind(py), map)))
    }

    /// A least generating set of all that commutes with this element.
    fn centraliser(&self, py: Python<'_>) -> PyResult<Vec<Self>> {
        Ok(Self::all(self.group.bind(py), self.quick(py, raag_slp::Element::centraliser)?))
    }

    /// The longest word that both reduced words can begin with.
    fn common_prefix(&self, py: Python<'_>, other: &Bound<'_, PyAny>) -> PyResult<Self> {
        let prefix = self.with_trace(other, |u, v| u.common_prefix(v)?.0.reduced())?;
        Ok(Self::new(self.group.bind(py), prefix))
    }

    /// The shortest word that can begin with each of the two reduced words, or None.
    fn common_extension(&self, py: Python<'_>, other: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        let both =
            self.with_trace(other, |u, v| u.common_extension(v)?.map(|w| w.reduced()).transpose())?;
        Ok(both.map(|both| Self::new(self.group.bind(py), both)))
    }

    /// The words (before, after) round the first occurrence of the reduced `pattern`, or None.
    ///
    /// Then self == before * pattern * after, and nothing cancels there.
    fn find(&self, py: Python<'_>, pattern: &Bound<'_, PyAny>) -> PyResult<Option<(Self, Self)>> {
        let sides = self.with_trace(pattern, |text, pattern| {
            text.find(pattern)?
                .map(|[before, after]| Ok((before.reduced()?, after.reduced()?)))
                .transpose()
        })?;
        let group = self.group.bind(py);
        Ok(sides.map(|(before, after)| (Self::new(group, before), Self::new(group, after))))
    }

    /// The number of occurrences of the reduced `pattern`, which may overlap.
    fn count(&self, pattern: &Bound<'_, PyAny>) -> PyResult<Integer> {
        self.with_trace(pattern, TraceWord::count).map(Integer::from)
    }

    /// The first `limit` occurrences of the reduced `pattern`, or all if they are fewer.
    ///
    /// Each is given by the `letter_counts` of the shortest word that can stand before it.
    fn occurrences(&self, pattern: &Bound<'_, PyAny>, limit: Limit) -> PyResult<Vec<Vec<Integer>>> {
        let (limit, mut found) = (usize::try_from(limit.0).unwrap_or(usize::MAX), Vec::new());
        self.with_trace(pattern, |text, pattern| {
            text.for_each_occurrence(pattern, |counts| {
                if found.len() < limit {
                    found.push(counts.iter().cloned().map(Integer::from).collect());
                }
                if found.len() == limit {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })?;
            Ok(found)
        })
    }

    /// The element that `self.tietze()[start:stop]` spells, without expanding the word.
    ///
    /// Raises ValueError if the range does not lie within the word.
    #[pyo3(signature = (start, stop=None))]
    fn subword(&self, py: Python<'_>, start: Integer, stop: Option<Integer>) -> PyResult<Self> {
        let place = |Integer(place)| {
            BigUint::try_from(place)
                .map_err(|_| PyValueError::new_err("a place cannot be negative"))
        };
        let (start, stop) = (place(start)?, stop.map(place).transpose()?);
        self.make(py, |w| w.subword(&start, stop.as_ref()))
    }

    /// What is left when all generators but `kept` are deleted. They are names or elements.
    fn project(&self, kept: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (py, group) = (kept.py(), self.group.bind(kept.py()));
        let mut is_kept = vec![false; group.get().graph.rank()];
        let kept = foreign(py, "several")?.call1((kept,))?;
        for generator in items(&kept, |key| words::generator(group, key))? {
            is_kept[generator] = true;
        }
        let projected = self.document(py)?.projected(|generator| is_kept[generator]);
        self.make(py, |w| Ok(w.context().elements(&projected)?.remove(0)))
    }

    /// The shortlex spelling, as signed generator numbers from 1. Raises LimitError past `limit`.
    #[pyo3(signature = (*, limit=DEFAULT_LIMIT))]
    fn tietze<'py>(&self, py: Python<'py>, limit: Limit) -> PyResult<Bound<'py, PyList>> {
        self.check_letters(py, limit.0)?;
        let numbers = PyList::empty(py);
        for (generator, exponent) in self.quick(py, |w| w.shortlex(limit.0))? {
            let number = number(Symbol::new(generator).inverse_if(exponent < BigInt::ZERO));
            for _ in 0..u64::try_from(exponent.magnitude()).unwrap_or(u64::MAX) {
                numbers.append(number)?;
                py.check_signals()?;
            }
        }
        Ok(numbers)
    }

    /// The shortlex spelling, as pairs of a name and an exponent. Raises LimitError past `limit`.
    #[pyo3(signature = (*, limit=DEFAULT_LIMIT))]
    fn syllables<'py>(&self, py: Python<'py>, limit: Limit) -> PyResult<Bound<'py, PyList>> {
        let (names, powers) =
            (PyTuple::new(py, self.group.get().graph.names())?, PyList::empty(py));
        for (generator, exponent) in self.quick(py, |w| w.shortlex(limit.0))? {
            powers.append((names.get_item(generator)?, Integer(exponent)))?;
            py.check_signals()?;
        }
        Ok(powers)
    }

    /// The word in a free group of SymPy: in `group`, or else in that with the same names.
    #[pyo3(signature = (group=None, *, limit=DEFAULT_LIMIT))]
    fn to_sympy<'py>(
        slf: &Bound<'py, Self>,
        group: Option<&Bound<'py, PyAny>>,
        limit: Limit,
    ) -> PyResult<Bound<'py, PyAny>> {
        Self::to_foreign(slf, "to_sympy", group, limit)
    }

    /// The word in a FreeGroup or RightAngledArtinGroup of Sage: in `group`, or else in the free
    /// group with the same names.
    #[pyo3(signature = (group=None, *, limit=DEFAULT_LIMIT))]
    fn to_sage<'py>(
        slf: &Bound<'py, Self>,
        group: Option<&Bound<'py, PyAny>>,
        limit: Limit,
    ) -> PyResult<Bound<'py, PyAny>> {
        Self::to_foreign(slf, "to_sage", group, limit)
    }

    /// The value of the word where the generators have these `values`, a list or a dictionary.
    ///
    /// They may be anything with `*` and `**`, such as permutations or matrices. The word is not
    /// expanded: this takes one or two products for each of its rules. Unless `check` is false,
    /// ValueError is raised if two of its generators commute and their values do not.
    #[pyo3(signature = (values, *, check=true))]
    fn evaluate<'py>(
        slf: &Bound<'py, Self>,
        values: &Bound<'py, PyAny>,
        check: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        slf.py().import("raag_slp._evaluate")?.call_method1("evaluate", (slf, values, check))
    }

    /// The rules, and last the word, each as its factors and the exponent of their product. Signed
    /// numbers from 1 stand for the generators and then the rules.
    fn _rules<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        // A word that is spelled out would take a product for each letter.
        let document = self.quick(py, raag_slp::Element::rules)?;
        let word = Rule::Product(&document.words()[0].symbols);
        let rule = |rule| {
            py.check_signals()?;
            let (factors, exponent) = match &rule {
                Rule::Product(factors) => (*factors, Integer(1.into())),
                Rule::Power(base, times) => (std::slice::from_ref(base), (*times).clone().into()),
            };
            let factors = PyTuple::new(py, factors.iter().map(|&factor| number(factor)))?;
            (factors, exponent).into_bound_py_any(py)
        };
        document.grammar().rules().chain([word]).map(rule).collect()
    }
}
