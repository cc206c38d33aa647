//! Explicit words, on their way in and out.

use crate::limits::Limit;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use raag_slp::{BigInt, Document, Grammar, Group, Symbol, Word};
use std::sync::Arc;

/// The most letters or syllables that are written out unless the caller allows more.
pub const DEFAULT_LIMIT: Limit = Limit(10_000_000);

/// The signed number, from 1, of a generator or a rule.
pub fn number(symbol: Symbol) -> i64 {
    let number = symbol.index() as i64 + 1;
    if symbol.is_inverse() { -number } else { number }
}

/// The letter with this signed number.
pub fn letter(group: &Group, number: &Bound<'_, PyAny>) -> PyResult<Symbol> {
    let crate::numbers::Integer(value) = number.extract()?;
    match usize::try_from(value.magnitude()) {
        Ok(place @ 1..) if place <= group.rank() => {
            let symbol = Symbol::new(place - 1);
            Ok(if value < BigInt::ZERO { symbol.inverse() } else { symbol })
        }
        _ => Err(PyValueError::new_err(format!(
            "there is no generator {}: they count from 1 to {}",
            if value.bits() > 64 { "so large".into() } else { value.to_string() },
            group.rank()
        ))),
    }
}

/// A document with the one word of these `symbols`.
pub fn document(
    group: &Arc<Group>,
    grammar: Grammar,
    symbols: Vec<Symbol>,
) -> raag_slp::Result<Document> {
    Document::new(group.clone(), grammar, vec![Word { name: None, symbols }])
}

/// A document with the product of these powers.
pub fn of_powers(group: &Arc<Group>, powers: Vec<(Symbol, BigInt)>) -> raag_slp::Result<Document> {
    let mut grammar = Grammar::new(group.rank());
    let power = |(letter, exponent): (Symbol, BigInt)| {
        let base = if exponent < BigInt::ZERO { letter.inverse() } else { letter };
        grammar.power(base, exponent.into_parts().1)
    };
    let symbols = powers.into_iter().map(power).collect::<raag_slp::Result<_>>()?;
    document(group, grammar, symbols)
}
