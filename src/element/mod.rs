//! Elements of the group, held as reduced traces.

mod inner;
mod reduce;

pub(crate) use reduce::Elements;
