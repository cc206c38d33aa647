//! Elements of the group, held as reduced traces. Every trace that goes in or comes out is reduced.

pub(crate) mod quick_no;
pub(crate) mod reduce;
pub(crate) mod shortlex;
pub(crate) mod turns;
pub(crate) mod verdict;
