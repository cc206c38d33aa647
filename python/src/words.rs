//! Python's objects as words.

use crate::classes::{Element, Group};
use crate::errors::only;
use crate::notation::Notation;
use crate::numbers::{Integer, items};
use crate::work::apart;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};
use raag_slp::format::parse_words_with;
use raag_slp::{BigInt, Document, Grammar, Symbol, Word};

/// A function of the module that knows the objects of other packages.
pub fn foreign<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("raag_slp._foreign")?.getattr(name)
}

/// The element that `word` stands for. The library refuses one of another group when it is used.
pub fn word(group: &Bound<'_, Group>, word: &Bound<'_, PyAny>) -> PyResult<raag_slp::Element> {
    match word.cast::<Element>() {
        Ok(element) => Ok(element.get().value.clone()),
        Err(_) => word_in(group, word, Notation::default()),
    }
}

/// [`word`] for each of an iterable.
pub fn words(group: &Bound<'_, Group>, all: &Bound<'_, PyAny>) -> PyResult<Vec<raag_slp::Element>> {
    items(&foreign(group.py(), "several")?.call1((all,))?, |one| word(group, one))
}

/// [`words`], where their order matters.
pub fn ordered(
    group: &Bound<'_, Group>,
    all: &Bound<'_, PyAny>,
) -> PyResult<Vec<raag_slp::Element>> {
    words(group, &foreign(group.py(), "in_order")?.call1((all,))?)
}

/// The element, in the group's own context, that `word` stands for in this `notation`.
pub fn word_in(
    group: &Bound<'_, Group>,
    word: &Bound<'_, PyAny>,
    notation: Notation,
) -> PyResult<raag_slp::Element> {
    let (py, this) = (group.py(), group.get());
    let (graph, mut grammar) = (&this.graph, Grammar::new(this.graph.rank()));
    let document = |grammar, symbols| {
        Document::new(graph.clone(), grammar, vec![Word { name: None, symbols }])
    };
    let document = if let Ok(element) = word.cast::<Element>() {
        let value = &element.get().value;
        return this.quick(py, || this.context.identity().times(value));
    } else if let Ok(text) = word.cast::<PyString>() {
        let text = text.to_str()?;
        crate::input::admit(text.as_bytes())?;
        notation.read(py, "word", |options| parse_words_with(&[text], graph, &options))?
    } else if word.is_exact_instance_of::<PyList>() || word.is_exact_instance_of::<PyTuple>() {
        // SymPy's words are tuples too.
        let letters = items(word, |number| letter(graph, number))?;
        document(grammar, letters).map_err(|error| crate::errors::exception(&error))?
    } else {
        let powers = items(&foreign(py, "syllables_of")?.call1((group, word))?, |power| {
            let (number, Integer(exponent)) = power.extract()?;
            Ok((
                letter(graph, &number)?.inverse_if(exponent < BigInt::ZERO),
                exponent.into_parts().1,
            ))
        })?;
        apart(py, || {
            let symbols = powers.into_iter().map(|(base, times)| grammar.power(base, times));
            let symbols = symbols.collect::<raag_slp::Result<_>>()?;
            document(grammar, symbols)
        })?
    };
    only(this.quick(py, || this.context.words(document.clone()))?, "word")
}

/// The place of a generator that is given by its name or as a word.
pub fn generator(group: &Bound<'_, Group>, key: &Bound<'_, PyAny>) -> PyResult<usize> {
    if let Some(place) =
        key.extract::<&str>().ok().and_then(|name| group.get().graph.generator(name))
    {
        return Ok(place);
    }
    let word = word_in(group, key, Notation::default())?;
    match group.get().quick(group.py(), || Ok(word.letters()?.take(2).collect::<Vec<_>>()))?[..] {
        [letter] if !letter.is_inverse() => Ok(letter.index()),
        _ => Err(PyValueError::new_err(format!(
            "{} is no generator",
            crate::writing::shown(group, &word)?
        ))),
    }
}

/// The letter with this signed number, from 1.
#[inline]
fn letter(group: &raag_slp::Group, number: &Bound<'_, PyAny>) -> PyResult<Symbol> {
    let is_letter = |value: &isize| (1..=group.rank()).contains(&value.unsigned_abs());
    if let Some(value) = number.extract().ok().filter(is_letter) {
        return Ok(Symbol::new(value.unsigned_abs() - 1).inverse_if(value < 0));
    }
    no_letter(group, number)
}

#[cold]
fn no_letter(group: &raag_slp::Group, number: &Bound<'_, PyAny>) -> PyResult<Symbol> {
    let Integer(value) = number.extract()?;
    Err(PyValueError::new_err(format!(
        "there is no generator {}: they count from 1 to {}",
        if value.bits() > 64 { "so large".into() } else { value.to_string() },
        group.rank()
    )))
}
