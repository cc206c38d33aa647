//! Numbers that depend only on a class up to inner automorphisms of the surface's group.
//!
//! A difference in them proves that two classes differ. Agreement proves nothing.

use crate::group::{Domain, SurfaceKind, Topology};
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::surface::twist::{Family, Twist, Twister};
use crate::{Document, Grammar, Result, Symbol, Word};

/// How often every twist is used to stir a closed surface's representation.
const STIRRINGS: usize = 8;

/// A homomorphism from the surface's fundamental group to small matrices.
pub(crate) struct Invariants(Vec<Matrix>);

impl Invariants {
    /// A closed surface's relator holds if every y is central. That alone would be blind to twists
    /// about many short curves, so a fixed pseudo-Anosov class moves the blind spots far away.
    pub(crate) fn new(topology: Topology) -> Result<Self> {
        let is_closed = topology.kind == SurfaceKind::Closed;
        let matrix = |g: usize| Matrix::arbitrary(g as u64 + 1, is_closed && g % 2 == 1);
        let plain = Self((0..topology.rank()).map(matrix).collect());
        if !is_closed {
            return Ok(plain);
        }
        let mut grammar = Grammar::new(topology.rank());
        let mut images: Vec<Symbol> = (0..topology.rank()).map(Symbol::new).collect();
        for twist in (0..STIRRINGS).flat_map(|_| Twist::generators(topology)) {
            let twist = twist.inverse_if(twist.family == Family::B);
            Twister::default().step((&mut grammar, &mut images), twist, None)?;
        }
        let words = images.into_iter().map(|image| Word { name: None, symbols: vec![image] });
        let group = Domain::of_surface(topology)?.group().clone();
        plain.after(&Document::new(group, grammar, words.collect())?)
    }

    pub(crate) fn representation(self) -> Representation {
        Representation::new(self.0)
    }

    /// Those of the class with these images, in order, which need not be reduced.
    pub(crate) fn after(&self, images: &Document) -> Result<Self> {
        Representation::new(self.0.clone()).evaluate(images).map(Self)
    }

    /// The class of each generator's matrix, and of each product of the first few.
    pub(crate) fn numbers(&self) -> Vec<[u32; 3]> {
        let products = self.0.iter().scan(Matrix::ONE, |product, &matrix| {
            *product = product.times(matrix);
            Some([matrix.sum(), matrix.trace(), product.trace()])
        });
        products.collect()
    }
}
