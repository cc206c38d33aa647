//! The limits that the user sets.

use crate::numbers::Integer;
use crate::work::interrupted;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use raag_slp::{BigInt, Options};

/// An argument that is a limit. One that is too large to be reached is no error.
pub struct Limit(pub u64);

impl FromPyObject<'_, '_> for Limit {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match object.extract()? {
            Integer(limit) if limit >= BigInt::ZERO => {
                Ok(Self(limit.try_into().unwrap_or(u64::MAX)))
            }
            _ => Err(PyValueError::new_err("a limit cannot be negative")),
        }
    }
}

/// The arguments `max_nodes`, `max_work`, `max_reads`, `max_passes` and `max_words`, where the user
/// has set them.
pub type Given = [Option<u64>; 5];

pub fn given(arguments: [Option<Limit>; 5]) -> Given {
    arguments.map(|limit| limit.map(|Limit(limit)| limit))
}

/// Older pickles hold only the first three.
pub fn unpickled(limits: &[Option<u64>]) -> Given {
    std::array::from_fn(|place| limits.get(place).copied().flatten())
}

pub fn options([nodes, work, reads, passes, words]: Given) -> Options {
    let mut options = Options::default();
    options.max_nodes = nodes.map_or(options.max_nodes, |n| n.try_into().unwrap_or(usize::MAX));
    options.max_work = work.unwrap_or(options.max_work);
    options.max_reads = reads.unwrap_or(options.max_reads);
    options.max_passes = passes.unwrap_or(options.max_passes);
    options.max_words = words.unwrap_or(options.max_words);
    options.interrupted = Some(interrupted);
    options
}
