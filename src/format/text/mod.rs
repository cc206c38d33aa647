//! The text form.

mod write;

pub(super) use write::write;

use crate::{Document, Error, Group, Result};
use std::sync::Arc;

/// The group that `spec` describes.
pub fn parse_group(_spec: &str, _complement: bool) -> Result<Arc<Group>> {
    Err(Error::invalid("text cannot be read yet"))
}

/// The document whose lines are `lines`, such as the arguments of `-e`.
pub fn parse_words(_lines: &[impl AsRef<str>], _group: &Arc<Group>) -> Result<Document> {
    Err(Error::invalid("text cannot be read yet"))
}
