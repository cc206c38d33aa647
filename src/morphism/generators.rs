//! The Laurence-Servatius generators of the automorphism group.

use super::factor::{Compound, Factor, Move};
use super::program::Program;
use super::symmetry;
use crate::group::Domain;
use crate::number::permutation::cycles;
use crate::quote::Name;
use crate::surface::twist::Twist;
use crate::{Group, Options, Result, Symbol};
use std::sync::Arc;

/// Automorphisms that generate the automorphism group of a graph group.
///
/// They are, in this order: each inversion, each right transvection `tv(a,b)`, each partial
/// conjugation `pc(x,c)`, inner ones included, and symmetries that generate those of the graph.
/// For the group of a program on a surface, they are its crossings or its twists a, b and c.
#[derive(Debug)]
pub struct Generators {
    pub(crate) domain: Domain,
    pub(crate) names: Vec<String>,
    pub(crate) moves: Vec<Move>,
    /// The cycles of each symmetry.
    pub(crate) symmetries: Vec<Vec<Vec<usize>>>,
    /// Whether crossings and twists are numbered from 0.
    pub(crate) from_zero: bool,
    /// That of each random program.
    pub(crate) label: Option<String>,
}

impl Generators {
    /// Those of `group`. Takes time cubic in the rank, and a search for the symmetries.
    ///
    /// # Errors
    /// If that search passes [`MAX_SYMMETRY_WORK`](crate::limits::MAX_SYMMETRY_WORK).
    pub fn new(group: &Arc<Group>) -> Result<Self> {
        Self::with_limits(group, &Options::default())
    }

    /// The same, with a search that [`Options::interrupted`] can stop.
    pub fn with_limits(group: &Arc<Group>, limits: &Options) -> Result<Self> {
        Self::of(Domain::Group(group.clone()), limits)
    }

    /// On a surface they are its crossings or twists.
    pub(crate) fn of(domain: Domain, limits: &Options) -> Result<Self> {
        let group = &domain.group().clone();
        if let Some(topology) = domain.surface() {
            let moves = Twist::generators(topology).map(Move::Twist).collect();
            let (names, symmetries) = (Vec::new(), Vec::new());
            return Ok(Self { domain, names, moves, symmetries, from_zero: false, label: None });
        }
        let rank = group.rank();
        let mut moves: Vec<Move> = (0..rank as u16).map(|moved| Move::Invert { moved }).collect();
        for a in 0..rank {
            let dominating = (0..rank).filter(|&b| a != b && group.obstacle(a, b).is_none());
            moves.extend(dominating.map(|b| Move::Right { moved: a as u16, by: Symbol::new(b) }));
        }
        for by in (0..rank).map(Symbol::new) {
            let components = 0..group.components(by.index()).len() as u16;
            moves.extend(components.map(|component| Move::Conjugate { component, by }));
        }
        let moving = |to: Vec<usize>| cycles(rank, (0..rank).filter(|&v| to[v] != v), |v| to[v]);
        let symmetries = symmetry::generators(group, limits)?.into_iter().map(moving).collect();
        let names = group.names().iter().map(|name| Name(name).to_string()).collect();
        Ok(Self { domain, names, moves, symmetries, from_zero: false, label: None })
    }

    /// Each generator as a program, in the order of [`Generators::iter`].
    pub fn programs(&self) -> impl Iterator<Item = Program> {
        let of_move = |&step| Program {
            root: Some(Factor::Move(step)),
            ..Program::identity(self.domain.clone())
        };
        let of_cycles = |cycles: &Vec<_>| {
            Program::of(self.domain.group(), Compound::Permutation(cycles[..].into()))
        };
        self.moves.iter().map(of_move).chain(self.symmetries.iter().map(of_cycles))
    }

    pub(crate) fn count(&self) -> usize {
        self.moves.len() + self.symmetries.len()
    }
}
