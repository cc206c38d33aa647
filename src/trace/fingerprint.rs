//! Hashes of traces that do not depend on their grammars.

use super::measure::Metered;
use super::node_values::{NodeValues, Parts, by_node};
use crate::group::{Alphabet, GeneratorSet};
use crate::kernel::{Shape, Trace};
use crate::number::matrix::Matrix;
use crate::slp::Representation;
use crate::{Group, Result};
use smallvec::SmallVec;

/// The most dependent sets that a hash looks at. The letters of others count only by their number.
const DEPENDENT_SETS: usize = 16;

/// A node's image under each representation, read forwards.
pub(super) type NodeMatrices = SmallVec<[Matrix; 1]>;

#[derive(Default)]
pub(super) struct Fingerprints {
    representations: Vec<Representation>,
    images: NodeValues<NodeMatrices>,
}

impl Fingerprints {
    pub(super) fn len(&self) -> usize {
        self.images.len()
    }

    /// Forgets the nodes from this index on, and returns the room that they took.
    pub(super) fn truncate(&mut self, nodes: usize) -> usize {
        let before = self.len();
        self.images.retain(|index, _| (index as usize) < nodes);
        (before - self.len()) * self.representations.len()
    }

    /// Costs a few multiplications for each node that has not been hashed before.
    pub(super) fn of(
        &mut self,
        nodes: &mut Metered,
        group: &Group,
        root: Trace,
    ) -> Result<NodeMatrices> {
        if self.representations.is_empty() {
            let mut dependent_sets = group.dependent_sets(group.alphabet(), group.alphabet());
            dependent_sets.sort_by_key(|dependent_set| std::cmp::Reverse(dependent_set.len()));
            dependent_sets.resize(dependent_sets.len().clamp(1, DEPENDENT_SETS), Alphabet::NONE);
            self.representations = dependent_sets
                .iter()
                .map(|dependent_set| Representation::on_dependent_set(group, dependent_set))
                .collect();
        }
        let all = &self.representations;
        let of_run = |nodes: &mut Metered, trace: Trace| -> Result<Option<NodeMatrices>> {
            let images = match (!trace.is_empty())
                .then(|| nodes.kernel.shape(Trace::at(trace.index())))
            {
                None => all.iter().map(|_| Matrix::ONE).collect(),
                Some(Shape::Run(letter, times)) => {
                    let times = nodes.kernel.exponents().value(times);
                    all.iter().map(|one| one.generators()[letter.index()].power(&times)).collect()
                }
                Some(_) => return Ok(None),
            };
            nodes.admit(all.len())?;
            Ok(Some(images))
        };
        let of_parts = |nodes: &mut Metered, trace: Trace, parts: Parts<NodeMatrices>| {
            nodes.admit(all.len())?;
            let read = |image: &Matrix, part: Trace| image.inverse_if(part.is_inverse());
            let images: NodeMatrices = match (nodes.kernel.shape(trace), parts) {
                (Shape::Pair(left, right), Parts::Pair(lefts, rights)) => lefts
                    .iter()
                    .zip(rights)
                    .map(|(l, r)| read(l, left).times(read(r, right)))
                    .collect(),
                (Shape::Power(base, _), Parts::Power(images, times)) => {
                    let times = nodes.kernel.exponents().value(times);
                    images.iter().map(|image| read(image, base).power(&times)).collect()
                }
                _ => unreachable!("the parts are those of the shape"),
            };
            Ok(images.iter().map(|image| read(image, trace)).collect())
        };
        let images = self.images.value((nodes, root), by_node, of_run, of_parts)?;
        Ok(images.iter().map(|image| image.inverse_if(root.is_inverse())).collect())
    }
}
