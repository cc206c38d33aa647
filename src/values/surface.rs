//! Surfaces, the home of braids and mapping classes.

use super::context::Context;
use super::element::Element;
use crate::aut::Generators;
use crate::format::ReadOptions;
use crate::format::text::parse_domain;
use crate::group::{Domain, SurfaceKind, Topology};
use crate::slp::Representation;
use crate::surface::twist::{Twist, boundary_word};
use crate::{Document, Error, Grammar, Options, Result};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// A punctured disc or sphere, or a surface with handles, and the memory in which its classes live.
///
/// It is a handle, like a [`Context`]. `==` and `Hash` go by its [`Topology`], and it displays as
/// a program names it.
///
/// ```
/// use raag_slp::Surface;
///
/// let disc = Surface::parse("braid:3")?;
/// assert_eq!(disc.class("s1 s2 s1")?, disc.braid(&[2, 1, 2])?);
/// assert_eq!(disc.class("s1 s2")?.order()?, None);
/// assert_eq!(disc.class("s1 s2")?.outer_order()?, Some(3));
/// assert_eq!(Surface::parse("closed:2")?.class("a1 b1 c1 b2")?.order()?, Some(10));
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone)]
pub struct Surface(pub(super) Arc<Shared>);

pub(super) struct Shared {
    pub(super) topology: Topology,
    pub(super) domain: Domain,
    context: Context,
    /// Found once a class has been hashed.
    pub(super) matrices: OnceLock<Representation>,
}

impl Surface {
    /// The disc with `size` strands, or a surface of genus `size`, with the default limits.
    ///
    /// # Errors
    /// If `size` is 0, or the free group would have more than
    /// [`MAX_GENERATORS`](crate::MAX_GENERATORS).
    pub fn new(kind: SurfaceKind, size: usize) -> Result<Self> {
        Self::with_options(kind, size, Options::default())
    }

    /// The same, with the limits of [`Context::with_options`].
    pub fn with_options(kind: SurfaceKind, size: usize, options: Options) -> Result<Self> {
        Self::of(Topology::new(kind, size)?, options)
    }

    /// Any surface, such as the one that a document names, with those limits.
    ///
    /// # Errors
    /// As [`Surface::new`].
    pub fn of(topology: Topology, options: Options) -> Result<Self> {
        let domain = Domain::of_surface(topology)?;
        let context = Context::with_options(domain.group().clone(), options);
        Ok(Self(Arc::new(Shared { topology, domain, context, matrices: OnceLock::new() })))
    }

    /// `braid:N`, `bordered:G`, `punctured:G`, `surface:G,P` or `closed:G`, with the default limits.
    ///
    /// # Errors
    /// If the text is none of these, or as [`Surface::new`].
    pub fn parse(text: &str) -> Result<Self> {
        match parse_domain(text, &ReadOptions::new("surface"))?.surface() {
            Some(topology) => Self::of(topology, Options::default()),
            None => Err(Error::invalid(
                "expected braid:N, bordered:G, punctured:G, surface:G,P or closed:G",
            )),
        }
    }

    /// Which surface it is.
    pub fn topology(&self) -> Topology {
        self.0.topology
    }

    /// Its family.
    pub fn kind(&self) -> SurfaceKind {
        self.0.topology.kind
    }

    /// The number of strands, or the genus.
    pub fn size(&self) -> usize {
        self.0.topology.size
    }

    /// The free group that its classes act on: x1 ... xN, or x1, y1 ... xG, yG and z2 ... zP.
    pub fn context(&self) -> &Context {
        &self.0.context
    }

    /// s1 ... s(N-1), or a1 ... aG, b1 ... bG, c1 ... c(G-1), and with several punctures p2 ... pP
    /// and s1 ... sP.
    pub fn generator_names(&self) -> Vec<String> {
        Twist::generators(self.0.topology).map(|twist| twist.to_string()).collect()
    }

    /// The loop round the boundary: x1 ... xN, or the product of the xi yi xi^-1 yi^-1 and then
    /// of the zi. Without a boundary it goes round the puncture that has no generator.
    pub fn boundary_word(&self) -> Result<Element> {
        let (group, word) = (self.context().group(), boundary_word(self.0.topology));
        let document = Document::unnamed(group, Grammar::new(group.rank()), [word])?;
        Ok(self.context().elements(&document)?.remove(0))
    }

    /// Refuses what belongs to another surface.
    pub(super) fn check_topology(&self, other: Topology) -> Result<()> {
        if other == self.0.topology {
            return Ok(());
        }
        Err(Error::invalid(format!("one value belongs to {other}, not to {self}")))
    }
}

impl ReadOptions {
    /// The surface of input that names none. Input that names another surface, or a group that is
    /// not its free group, is refused.
    #[must_use]
    pub fn with_surface(self, surface: &Surface) -> Self {
        self.with_domain(Some(surface.0.domain.clone()))
    }
}

impl Generators {
    /// The crossings or the twists of a surface.
    pub fn of_surface(surface: &Surface) -> Result<Self> {
        Self::of(surface.0.domain.clone(), surface.context().options())
    }
}

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        self.0.topology == other.0.topology
    }
}

impl Eq for Surface {}

impl Hash for Surface {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.topology.hash(state);
    }
}

impl fmt::Display for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.topology.to_string())
    }
}

debug_by_display!(Surface);
