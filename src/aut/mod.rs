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

mod compose;
mod factor;
mod generators;
mod graph;
mod inverse;
mod map;
mod moves;
mod parser;
mod program;
mod reader;
mod symmetry;

pub use generators::Generators;
pub use program::Program;
pub use reader::ProgramReader;
