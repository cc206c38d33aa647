//! A quick search for a conjugator of two braids, by Garside's normal form. It finds most, and proves
//! no no. docs/conjugacy.md has the method.

mod normal_form;
pub(crate) mod search;
mod simple;

pub(crate) use simple::MOST_STRANDS;
