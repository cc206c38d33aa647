//! One question about one document.
//!
//! An [`Engine`] makes a context, calls the methods of the values, and writes their answer as a
//! document. It holds no mathematics.

mod engine;
mod equality;
mod questions;
mod traces;

pub use engine::{Answer, Engine};
pub use equality::Equality;
