//! Hashes of traces that do not depend on their grammars.

use super::arena::Arena;
use super::node_values::{Parts, by_node};
use super::tables::{Fingerprints, NodeMatrices};
use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Shape, Trace};
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The most dependent sets that a hash looks at. The letters of others count only by their number.
const DEPENDENT_SETS: usize = 16;

impl Arena {
    /// A hash on which equal traces agree, in any arena.
    pub(crate) fn fingerprint(&mut self, trace: Trace) -> Result<u64> {
        Ok(FxBuildHasher.hash_one(self.matrices(trace)?))
    }

    /// The trace's images under a few homomorphisms, which are the same in any arena. It costs a few
    /// multiplications for each node that has not been hashed before.
    pub(crate) fn matrices(&mut self, root: Trace) -> Result<NodeMatrices> {
        let (Fingerprints { representations: mut all, mut images }, group) =
            (std::mem::take(&mut self.fingerprints), self.group());
        if all.is_empty() {
            let mut sets = group.largest_dependent_sets(group.alphabet());
            sets.resize(sets.len().clamp(1, DEPENDENT_SETS), Alphabet::NONE);
            all.extend(sets.iter().map(|set| Representation::on_dependent_set(group, set)));
        }
        let read = |image: &Matrix, part: Trace| image.inverse_if(part.is_inverse());
        let of_run = |arena: &mut Self, trace: Trace| -> Result<Option<NodeMatrices>> {
            let images = match (!trace.is_empty()).then(|| arena.shape(Trace::at(trace.index()))) {
                None => all.iter().map(|_| Matrix::ONE).collect(),
                Some(Shape::Run(letter, times)) => {
                    let times = arena.exponent(times);
                    all.iter().map(|one| one.generators()[letter.index()].power(&times)).collect()
                }
                Some(_) => return Ok(None),
            };
            arena.nodes.admit(all.len()).map(|()| Some(images))
        };
        let of_parts = |arena: &mut Self, trace: Trace, parts: Parts<NodeMatrices>| {
            arena.nodes.admit(all.len())?;
            Ok(match (arena.shape(trace), parts) {
                (Shape::Pair(left, right), Parts::Pair(lefts, rights)) => {
                    let product = |(l, r)| read(&read(l, left).times(read(r, right)), trace);
                    lefts.iter().zip(rights).map(product).collect()
                }
                (Shape::Power(base, _), Parts::Power(images, times)) => {
                    let times = arena.exponent(times);
                    images.iter().map(|x| read(&read(x, base).power(&times), trace)).collect()
                }
                _ => unreachable!("the parts are those of the shape"),
            })
        };
        let found = images.value((self, root), by_node, of_run, of_parts);
        let found = found.map(|images| images.iter().map(|image| read(image, root)).collect());
        self.fingerprints = Fingerprints { representations: all, images };
        found
    }
}
