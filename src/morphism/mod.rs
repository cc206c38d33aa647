//! Endomorphisms of a graph group.
//!
//! A map is held in one of three forms. A [`program`] is a product of factors, as the user wrote
//! it. A [`substitution`] is the images of the generators as a plain grammar, which [`compose`]
//! makes of a program. [`images`] holds those images reduced, in an arena.

pub(crate) mod compose;
pub(crate) mod crossings;
pub(crate) mod factor;
pub(crate) mod factorisation;
pub(crate) mod first_returns;
pub(crate) mod generators;
pub(crate) mod homology;
pub(crate) mod homomorphism;
pub(crate) mod images;
pub(crate) mod inverse;
pub(crate) mod irreducibility;
mod lazy_conjugation;
pub(crate) mod order;
mod powers;
pub(crate) mod program;
mod restriction;
pub(crate) mod rotation;
pub(crate) mod spectrum;
pub(crate) mod substitution;
mod symmetry;
pub(crate) mod triviality;
mod twist_powers;
mod unrolling;
mod walk;
pub(crate) mod written_power;
