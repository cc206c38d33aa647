//! The public values: cheap handles into a shared, long-lived context.
//!
//! Every question is a method here, which the tools and Python both call.
//! A method loads its operands into the arena, calls the layers below, and keeps the result.

/// `==` and `Hash` for a value with the methods `equals` and `fingerprint`. Values whose homes
/// differ are unequal.
macro_rules! equality_by_value {
    ($type:ty, |$value:ident| $home:expr) => {
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                let [own, others] = [self, other].map(|$value| $home);
                own == others
                    && self
                        .equals(other)
                        .unwrap_or_else(|error| panic!("no answer to `==`: {error}"))
            }
        }

        impl Eq for $type {}

        impl std::hash::Hash for $type {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_u64(
                    self.fingerprint().unwrap_or_else(|error| panic!("no hash: {error}")),
                );
            }
        }
    };
}

/// `&a * &b`, by a method that can fail.
macro_rules! product_by {
    ($type:ty, $method:ident) => {
        impl std::ops::Mul for &$type {
            type Output = crate::Result<$type>;

            fn mul(self, other: Self) -> Self::Output {
                self.$method(other)
            }
        }
    };
}

/// `Debug` as the name of the type, and in brackets its home, if it shows one, and its `Display`.
macro_rules! debug_by_display {
    ($type:ident $(, $home:ident)?) => {
        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}(", stringify!($type))?;
                $(write!(f, "{}, ", self.$home)?;)?
                write!(f, "{self})")
            }
        }
    };
}

mod class_conjugacy;
mod classes;
mod conjugacy;
mod conjugator_search;
mod context;
mod crossings;
mod curve;
mod decomposition;
mod details;
mod distinct;
mod element;
mod element_sources;
mod equality;
mod flips;
mod growth;
mod map;
mod map_conjugacy;
mod map_equality;
mod map_powers;
mod map_type;
mod mapping_class;
mod orbits;
mod outer_conjugacy;
mod restarts;
mod shortlex;
mod subgroup;
mod surface;
mod trace_word;
mod twisting;
mod written;

pub use classes::Relation;
pub use context::Context;
pub use curve::Curve;
pub use decomposition::{Decomposition, FirstReturn, Piece, Prongs};
pub use details::Details;
pub use distinct::Distinct;
pub use element::Element;
pub use growth::Growth;
pub use map::Map;
pub use map_type::{Indices, MapType};
pub use mapping_class::MappingClass;
pub use orbits::LeastWords;
pub use subgroup::Subgroup;
pub use surface::Surface;
pub use trace_word::TraceWord;
