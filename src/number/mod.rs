//! Numbers of any size: exponents, letter counts, and progressions of those.

pub(crate) mod counts;
pub(crate) mod decimal;
pub(crate) mod exponents;
pub(crate) mod extension;
mod float;
pub(crate) mod matrix;
pub(crate) mod perron;
pub(crate) mod polynomial;
pub(crate) mod progression;
pub(crate) mod residues;
pub(crate) mod rough;
pub(crate) mod squaring;
pub(crate) mod unimodular;
