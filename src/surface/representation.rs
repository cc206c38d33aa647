//! A homomorphism from the fundamental group of a surface to small matrices.

use crate::group::{Domain, SurfaceKind, Topology};
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::surface::twist::{Family, Twist, Twister};
use crate::{Document, Grammar, Result, Symbol};

/// How often every twist is used to stir a closed surface's representation.
const STIRRINGS: usize = 8;

/// A closed surface's relator holds if every y is central. That alone would be blind to twists
/// about many short curves, so a fixed pseudo-Anosov class moves the blind spots far away.
pub(crate) fn representation(topology: Topology) -> Result<Representation> {
    let is_closed = topology.kind == SurfaceKind::Closed;
    let matrix = |g: usize| Matrix::arbitrary(g as u64 + 1, is_closed && g % 2 == 1);
    let mut plain = Representation::new((0..topology.rank()).map(matrix).collect());
    if !is_closed {
        return Ok(plain);
    }
    let mut grammar = Grammar::new(topology.rank());
    let mut images: Vec<Symbol> = (0..topology.rank()).map(Symbol::new).collect();
    for twist in (0..STIRRINGS).flat_map(|_| Twist::generators(topology)) {
        let twist = twist.inverse_if(twist.family == Family::B);
        Twister::default().step((&mut grammar, &mut images), twist, None)?;
    }
    let group = Domain::of_surface(topology)?.group().clone();
    let images = Document::unnamed(&group, grammar, images.into_iter().map(Some))?;
    plain.evaluate(&images).map(Representation::new)
}
