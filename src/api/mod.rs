//! Elements and maps as values: cheap handles into a shared, long-lived context.

mod context;
mod distinct;
mod element;
mod map;
mod mapping_class;
mod outer;
mod questions;
mod shortlex;
mod subgroup;
mod surface;
mod tuples;

pub use context::Context;
pub use distinct::Distinct;
pub use element::Element;
pub use map::Map;
pub use mapping_class::MappingClass;
pub use subgroup::Subgroup;
pub use surface::Surface;
