//! Elements of the group, held as reduced traces.

mod centre;
mod conjugacy;
mod inner;
mod reduce;
pub(crate) mod refute;
mod sums;

pub(crate) use reduce::Elements;
