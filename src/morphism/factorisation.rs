//! How a map was made, so that it can be undone factor by factor on any graph.

use super::factor::{Compound, Compounds, Factor};
use super::program::Program;
use crate::Group;
use crate::group::Domain;
use crate::limits::MAX_REMEMBERED_FACTORS;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Programs, combined by products, powers and inverses. Factorisations share their parts, belong to no
/// arena, and hold no images but those that were given.
#[derive(Clone, Default)]
pub(crate) struct Factorisation {
    /// `None` if it is forgotten.
    stage: Option<Arc<Stage>>,
    inverted: bool,
}

struct Stage {
    /// The factors in it, each as often as it is used: a bound on its memory.
    size: u64,
    method: Method,
}

enum Method {
    Program(Box<Program>),
    Product([Factorisation; 2]),
    Power(Factorisation, Box<BigInt>),
}

impl Factorisation {
    pub(crate) fn of(program: Program) -> Self {
        let size = |compound: &Compound| match compound {
            Compound::Product(factors) => factors.len() as u64,
            leaf => leaf.own_size(program.group()),
        };
        let size = 1 + program.compounds.0.iter().map(size).sum::<u64>();
        let stage = Stage { size, method: Method::Program(Box::new(program)) };
        Self { stage: Some(Arc::new(stage)), inverted: false }
    }

    /// The number of its factors, unless it is forgotten.
    #[inline]
    pub(crate) fn size(&self) -> Option<u64> {
        self.stage.as_ref().map(|stage| stage.size)
    }

    #[inline]
    fn capped(size: Option<u64>, method: impl FnOnce() -> Method) -> Self {
        let size = size.filter(|&size| size <= MAX_REMEMBERED_FACTORS);
        Self { stage: size.map(|size| Arc::new(Stage { size, method: method() })), inverted: false }
    }

    /// `other` acts first.
    #[inline]
    pub(crate) fn after(&self, other: &Self) -> Self {
        let size = self.size().zip(other.size()).map(|(left, right)| left + right);
        Self::capped(size, || Method::Product([self.clone(), other.clone()]))
    }

    pub(crate) fn power(&self, exponent: &BigInt) -> Self {
        let size = self.size().map(|size| size + 1 + exponent.bits() / 512);
        Self::capped(size, || Method::Power(self.clone(), Box::new(exponent.clone())))
    }

    pub(crate) fn inverse(&self) -> Self {
        Self { stage: self.stage.clone(), inverted: !self.inverted }
    }

    /// The factorisation as one program, which is not yet prepared. Takes time linear in its stages.
    pub(crate) fn program(&self, group: &Arc<Group>) -> Option<Program> {
        enum Assembly<'a> {
            Open(&'a Factorisation),
            /// The factors from this place on are those of the factorisation's parts.
            Close(&'a Factorisation, usize),
        }
        self.stage.as_ref()?;
        let (mut compounds, mut factors) = (Compounds::default(), Vec::new());
        let mut shared: FxHashMap<*const Stage, Option<Factor>> = FxHashMap::default();
        let mut tasks = vec![Assembly::Open(self)];
        while let Some(task) = tasks.pop() {
            let (Assembly::Open(factorisation) | Assembly::Close(factorisation, _)) = task;
            let stage = factorisation
                .stage
                .as_ref()
                .expect("a factorisation is forgotten with any part of it");
            let key = Arc::as_ptr(stage);
            let factor = match (task, &stage.method) {
                (Assembly::Open(_), _) if shared.contains_key(&key) => shared[&key],
                (_, Method::Program(program)) => {
                    program.root.map(|root| compounds.append(&program.compounds, root))
                }
                (Assembly::Open(_), Method::Product([left, right])) => {
                    // A product that nothing else holds is spliced into the one round it.
                    if Arc::strong_count(stage) > 1 || factorisation.inverted {
                        tasks.push(Assembly::Close(factorisation, factors.len()));
                    }
                    tasks.extend([Assembly::Open(right), Assembly::Open(left)]);
                    continue;
                }
                (Assembly::Open(_), Method::Power(base, _)) => {
                    tasks.extend([
                        Assembly::Close(factorisation, factors.len()),
                        Assembly::Open(base),
                    ]);
                    continue;
                }
                (Assembly::Close(_, start), Method::Product(_)) => {
                    compounds.product(factors.split_off(start))
                }
                (Assembly::Close(_, start), Method::Power(_, exponent)) => compounds
                    .product(factors.split_off(start))
                    .and_then(|base| compounds.power(base, (**exponent).clone())),
            };
            shared.insert(key, factor);
            factors.extend(factor.map(|factor| factor.inverse_if(factorisation.inverted)));
        }
        let root = compounds.product(factors);
        Some(Program { compounds, root, ..Program::identity(Domain::Group(group.clone())) })
    }
}

/// A factorisation can be deeper than any call stack.
impl Drop for Stage {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release_parts(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release_parts(&mut orphans);
        }
    }
}

impl Stage {
    /// Lets go of its parts, and adds to `orphans` those that nothing else holds.
    fn release_parts(&mut self, orphans: &mut Vec<Self>) {
        let parts = match &mut self.method {
            Method::Program(_) => return,
            Method::Product(parts) => parts.as_mut_slice(),
            Method::Power(base, _) => std::slice::from_mut(base),
        };
        orphans.extend(parts.iter_mut().filter_map(|part| Arc::into_inner(part.stage.take()?)));
    }
}
