//! Exact computation in graph groups (right-angled Artin groups) on words compressed as
//! straight-line programs.
//!
//! A [`Context`] holds a group and the memory of its values. An [`Element`] or a [`Map`] is an
//! immutable handle into it: cheap to clone, hashable, and exact at any length.
//!
//! ```
//! use raag_slp::{BigInt, Context, Verdict, format::parse_group};
//!
//! // Neighbours on the path a - b - c - d commute.
//! let group = Context::new(parse_group("path:4", false)?);
//! let (a, b, d) = (group.element("a")?, group.element("b")?, group.element("d")?);
//! assert_eq!((&a * &b)?, (&b * &a)?);
//! let w = group.element("a c")?.pow(BigInt::from(10).pow(30))?;
//! assert_eq!(w.length()?.to_string(), "2000000000000000000000000000000");
//!
//! // A yes comes with a witness, and a no with a reason.
//! match d.times(&w)?.times(&d.inverse())?.conjugator(&w)? {
//!     Verdict::Yes(x) => assert_eq!(group.inner(&x)?.apply(&w)?, group.inner(&d)?.apply(&w)?),
//!     Verdict::No(reason) => panic!("{reason}"),
//! }
//!
//! // Maps are made from moves or from images. In f * g, g acts first.
//! let free = Context::new(parse_group("free:2", false)?);
//! let f = free.map("{a -> ab, b -> a}")?.pow(1000)?;
//! let x = free.element("a b^-1")?;
//! assert_eq!(f.inverse()?.apply(&f.apply(&x)?)?, x);
//! let turn = (&free.map("sym(a b)")? * &free.map("inv(a)")?)?;
//! assert_eq!((turn.order()?, f.order()?), (Some(4u8.into()), None));
//!
//! // A document is what the tools read and write.
//! assert_eq!(free.map_from_document(&f.document()?)?, f);
//! # Ok::<(), raag_slp::Error>(())
//! ```
//!
//! Values of two groups do not mix, and work stops at the limits of the context's [`Options`]. Both
//! are errors, which leave every value as it was.
//!
//! | to | use |
//! |---|---|
//! | work in subgroups of free groups | [`Subgroup`] |
//! | work with braids and mapping classes | [`Surface`], [`MappingClass`], [`Curve`] |
//! | find stretch factors and types | [`Map::growth`], [`Map::classify`] |
//! | shorten words by automorphisms | [`Context::minimise`] |
//! | read and write a [`Document`]: a [`Group`], a [`Grammar`] and words | [`mod@format`] |
//! | match patterns, or find common prefixes | [`TraceWord`] |
//! | read streams of programs, or list the generators of Aut | [`aut`] |

// A few private helpers serve only the tools. The default build finds what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod conjugacy;
mod element;
mod error;
#[cfg(feature = "file")]
mod file;
mod flips;
pub mod format;
mod garside;
mod group;
mod kernel;
pub mod limits;
mod matching;
mod meter;
mod morphism;
mod number;
mod outer;
mod pieces;
mod plain;
mod quote;
mod slp;
mod splitting;
mod strings;
mod subgroup;
mod surface;
mod trace;
mod track;
mod values;
mod whitehead;

pub mod aut {
    //! Automorphisms as programs: products of elementary moves, which `formats/` specifies.
    //!
    //! ```
    //! use raag_slp::aut::ProgramReader;
    //! use raag_slp::format::ReadOptions;
    //!
    //! let text = "group free:2\n(tv(a,b) tv(b,a))^10";
    //! let program = ProgramReader::new(text.as_bytes(), ReadOptions::default()).next().unwrap()?;
    //! assert_eq!(program.images()?.lengths(), [10946u32.into(), 17711u32.into()]);
    //! # Ok::<(), raag_slp::Error>(())
    //! ```

    pub use crate::format::program::ProgramReader;
    pub use crate::morphism::generators::Generators;
    pub use crate::morphism::program::Program;
}

pub use element::verdict::{Reason, Verdict};
pub use error::{Error, ErrorKind, Remedy, Result};
#[cfg(feature = "file")]
pub use file::{InPlace, OutputFile, replace_file};
pub use group::{Group, MAX_GENERATORS, SurfaceKind, Topology};
pub use matching::CutOccurrences;
pub use meter::{Options, Stats};
pub use num_bigint::{BigInt, BigUint};
pub use number::progression::Progression;
pub use slp::{Document, Grammar, Rule, Symbol, Word};
pub use values::{
    Context, Curve, Decomposition, Details, Distinct, Element, FirstReturn, Growth, Indices,
    LeastWords, Map, MapType, MappingClass, Piece, Prongs, Relation, Subgroup, Surface, TraceWord,
};
