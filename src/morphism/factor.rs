//! The factors of a program, as a graph in which nothing is unrolled.

use super::substitution::Substitution;
use crate::element::reduce::reduce;
use crate::flips::effort::Effort;
use crate::group::Topology;
use crate::slp::monoid::descendants;
use crate::surface::curve::SimpleCurve;
use crate::surface::model::Model;
use crate::surface::simplicity::weights_of_word;
use crate::surface::twist::Twist;
use crate::trace::Store;
use crate::{Document, Grammar, Group, Result, Symbol};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, ToPrimitive};
use smallvec::{SmallVec, smallvec};
use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

/// A move that needs no storage of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// `moved -> moved by`
    Right { moved: u16, by: Symbol },
    /// `moved -> by moved`
    Left { moved: u16, by: Symbol },
    /// `g -> by g by^-1` on one of the [`Group::components`] of `by`.
    Conjugate { component: u16, by: Symbol },
    /// `moved -> moved^-1`
    Invert { moved: u16 },
    /// A crossing or a Dehn twist, in the free group of a surface.
    Twist(Twist),
}

impl Move {
    #[inline]
    pub(crate) fn inverse_if(mut self, invert: bool) -> Self {
        match &mut self {
            Self::Right { by, .. } | Self::Left { by, .. } | Self::Conjugate { by, .. } => {
                *by = by.inverse_if(invert);
            }
            Self::Twist(twist) => *twist = twist.inverse_if(invert),
            Self::Invert { .. } => {}
        }
        self
    }
}

/// A move, or a compound or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    Move(Move),
    Compound { index: u32, inverted: bool },
}

impl Factor {
    #[inline]
    pub(crate) fn inverse_if(self, invert: bool) -> Self {
        match self {
            Self::Move(step) => Self::Move(step.inverse_if(invert)),
            Self::Compound { index, inverted } => {
                Self::Compound { index, inverted: inverted != invert }
            }
        }
    }

    /// That of its compound.
    pub(super) fn index(&self) -> Option<usize> {
        if let Self::Compound { index, .. } = *self { Some(index as usize) } else { None }
    }

    fn renumbered(mut self, new: impl Fn(u32) -> u32) -> Self {
        if let Self::Compound { index, .. } = &mut self {
            *index = new(*index);
        }
        self
    }
}

/// A factor that refers only to earlier compounds.
///
/// A product has two factors or more and a count is 2 or more, so unrolling takes time linear in
/// the moves that come out. The identity is no factor at all.
#[derive(Clone, Debug)]
pub(crate) enum Compound {
    /// The last factor acts first.
    Product(Vec<Factor>),
    /// A power that has to be unrolled.
    Repeat(Factor, BigUint),
    /// A power of a single move or twist, a permutation, an inner automorphism or another such power.
    Power(Factor, BigUint),
    /// Disjoint cycles.
    Permutation(Arc<[Vec<usize>]>),
    Inner(Box<(Grammar, Symbol)>),
    Map(Arc<MapFactor>),
    Twist(Arc<TwistFactor>),
}

impl Compound {
    /// Conjugation by the first word of a document.
    pub(crate) fn inner(by: Document) -> Result<Self> {
        let (mut grammar, words) = by.into_parts();
        let word = grammar.single(&words[0].symbols)?;
        Ok(Self::Inner(Box::new((grammar, word))))
    }

    /// The factors that it refers to.
    pub(crate) fn factors(&self) -> &[Factor] {
        match self {
            Self::Product(factors) => factors,
            Self::Repeat(base, _) | Self::Power(base, _) => std::slice::from_ref(base),
            _ => &[],
        }
    }

    fn with_factors(&self, convert: impl Fn(&Factor) -> Factor) -> Self {
        match self {
            Self::Product(factors) => Self::Product(factors.iter().map(convert).collect()),
            Self::Repeat(base, count) => Self::Repeat(convert(base), count.clone()),
            Self::Power(base, times) => Self::Power(convert(base), times.clone()),
            leaf => leaf.clone(),
        }
    }

    /// The memory that one use of it takes besides that of its factors, in moves.
    pub(super) fn own_size(&self, group: &Group) -> u64 {
        match self {
            Self::Product(_) | Self::Repeat(..) => 0,
            Self::Power(_, exponent) => 3 + exponent.bits() / 64,
            Self::Permutation(cycles) => cycles.iter().map(|cycle| cycle.len() as u64).sum(),
            Self::Inner(word) => word.0.size() + group.rank() as u64,
            Self::Map(map) => map.size().max(1),
            Self::Twist(twist) => twist.curve.get().map_or(1, SimpleCurve::size),
        }
    }
}

/// A map in a program. What is learnt of it serves every program that it stands in.
#[derive(Debug)]
pub(crate) struct MapFactor {
    pub(crate) forward: Arc<Substitution>,
    /// Found once a program needs it.
    pub(crate) inverse: OnceLock<Substitution>,
    /// Where a user wrote it, for messages. A map without a place needs no check.
    pub(crate) place: Option<String>,
    /// Set once it is known to be a homomorphism, and a class of this surface if there is one.
    pub(crate) checked_on: OnceLock<Option<Topology>>,
}

impl MapFactor {
    pub(crate) fn compound(forward: Arc<Substitution>, place: Option<String>) -> Compound {
        Compound::Map(Arc::new(Self {
            forward,
            inverse: OnceLock::new(),
            place,
            checked_on: OnceLock::new(),
        }))
    }

    pub(crate) fn images(&self, inverted: bool) -> &Substitution {
        if inverted {
            self.inverse.get().expect("a check finds each inverse that is used")
        } else {
            &self.forward
        }
    }

    /// How many moves it counts for.
    fn size(&self) -> u64 {
        let copying_the_table = self.forward.document.group().rank() as u64 / 64;
        self.forward.size().max(self.inverse.get().map_or(0, Substitution::size))
            + copying_the_table
    }
}

/// The Dehn twist about any curve, in a program.
#[derive(Debug)]
pub(crate) struct TwistFactor {
    /// The word that a user wrote, on its surface, and where.
    written: Option<(Document, Topology, String)>,
    /// Set once the word is known to be simple.
    pub(super) curve: OnceLock<SimpleCurve>,
}

impl TwistFactor {
    pub(crate) fn about(curve: SimpleCurve) -> Compound {
        Compound::Twist(Arc::new(Self { written: None, curve: curve.into() }))
    }

    /// The document's one word is yet to be checked.
    pub(crate) fn written(word: Document, surface: Topology, place: String) -> Compound {
        let written = Some((word, surface, place));
        Compound::Twist(Arc::new(Self { written, curve: OnceLock::new() }))
    }

    pub(super) fn check(&self, store: &mut Store) -> Result<()> {
        if let (Some((word, surface, place)), None) = (&self.written, self.curve.get()) {
            let weights = reduce(store, word).and_then(|w| weights_of_word(*surface, store, &w));
            let (weights, effort) =
                (weights.map_err(|e| e.at(place))?, Effort::unlimited(store.options()));
            let curve = SimpleCurve::new(Model::of(*surface)?, &weights, &effort)?;
            self.curve.get_or_init(|| curve);
        }
        Ok(())
    }
}

/// The compounds of one program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Compounds(pub(crate) Vec<Compound>);

impl Compounds {
    pub(crate) fn add(&mut self, compound: Compound) -> Factor {
        let index = u32::try_from(self.0.len()).expect("2^32 compounds do not fit in memory");
        self.0.push(compound);
        Factor::Compound { index, inverted: false }
    }

    /// Copies the compounds of another program, and gives its `root` in the copy.
    pub(crate) fn append(&mut self, other: &Self, root: Factor) -> Factor {
        let shift = self.0.len() as u32;
        let shifted = |factor: &Factor| factor.renumbered(|index| index + shift);
        for compound in &other.0 {
            self.add(compound.with_factors(shifted));
        }
        shifted(&root)
    }

    /// The compounds that `root` is made of, and its factor among them. Takes time for those alone.
    pub(crate) fn under(&self, root: Factor) -> (Self, Factor) {
        let parts = |index: usize| self.0[index].factors().iter().filter_map(Factor::index);
        let met = descendants(root.index().into_iter(), parts);
        let mut met = Vec::from_iter(met.map(|(index, _)| index as u32));
        met.reverse();
        let renumbered = |f: &Factor| f.renumbered(|old| met.partition_point(|&i| i < old) as u32);
        let copies = met.iter().map(|&index| self.0[index as usize].with_factors(renumbered));
        (Self(copies.collect()), renumbered(&root))
    }

    pub(crate) fn product(&mut self, factors: Vec<Factor>) -> Option<Factor> {
        match factors[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(self.add(Compound::Product(factors))),
        }
    }

    pub(crate) fn power(&mut self, base: Factor, exponent: BigInt) -> Option<Factor> {
        let (sign, times) = exponent.into_parts();
        let base = base.inverse_if(sign == Sign::Minus);
        match sign {
            Sign::NoSign => None,
            _ if times.is_one() => Some(base),
            _ if self.unrolls(base) => Some(self.add(Compound::Repeat(base, times))),
            _ => Some(self.add(Compound::Power(base, times))),
        }
    }

    /// The factor's compound, and whether it is inverted.
    pub(super) fn get(&self, factor: Factor) -> Option<(&Compound, bool)> {
        let Factor::Compound { index, inverted } = factor else { return None };
        Some((&self.0[index as usize], inverted))
    }

    /// Whether the factor's powers are repeats.
    pub(super) fn unrolls(&self, factor: Factor) -> bool {
        use Compound::{Map, Product, Repeat};
        matches!(self.get(factor), Some((Product(_) | Repeat(..) | Map(_), _)))
    }

    /// The index and the factors of a product.
    pub(super) fn opened(
        &self,
        factor: Factor,
    ) -> Option<(u32, impl DoubleEndedIterator<Item = Factor>)> {
        let Factor::Compound { index, inverted } = factor else { return None };
        let Compound::Product(factors) = &self.0[index as usize] else { return None };
        let nth = move |n: usize| factors[if inverted { factors.len() - 1 - n } else { n }];
        Some((index, (0..factors.len()).map(move |n| nth(n).inverse_if(inverted))))
    }

    /// Whether one factor is written as the inverse of the other.
    pub(super) fn cancel(&self, left: Factor, right: Factor) -> bool {
        use Compound::{Permutation, Power, Product, Repeat};
        let mut pending: SmallVec<[_; 4]> = smallvec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            match (self.get(left), self.get(right)) {
                _ if left == right.inverse_if(true) => {}
                (Some((Repeat(f, m) | Power(f, m), i)), Some((Repeat(g, n) | Power(g, n), j)))
                    if m == n =>
                {
                    pending.push((f.inverse_if(i), g.inverse_if(j)));
                }
                (Some((Product(f), _)), Some((Product(g), _))) if f.len() == g.len() => {
                    let [f, g] = [left, right].map(|f| self.opened(f).expect("it is a product").1);
                    pending.extend(f.zip(g.rev()));
                }
                (Some((Permutation(f), i)), Some((Permutation(g), j))) if f == g && i != j => {}
                _ => return false,
            }
        }
        true
    }

    /// The factors of h, and f, where `base` is written as h f h^-1.
    pub(super) fn conjugated(&mut self, base: Factor) -> (Vec<Factor>, Option<Factor>) {
        let (mut front, mut rest) = (Vec::new(), VecDeque::from([base]));
        while let (Some(&first), Some(&last)) = (rest.front(), rest.back()) {
            if rest.len() > 1 && self.cancel(first, last) {
                front.extend(rest.pop_front());
                rest.pop_back();
                continue;
            }
            // The later product may hold the earlier, so it is opened first.
            match (self.opened(first), self.opened(last)) {
                (Some((index, factors)), other)
                    if other.as_ref().is_none_or(|other| other.0 <= index) =>
                {
                    rest.pop_front();
                    factors.rev().for_each(|factor| rest.push_front(factor));
                }
                (_, Some((_, factors))) => {
                    rest.pop_back();
                    rest.extend(factors);
                }
                _ => break,
            }
        }
        let middle = if front.is_empty() { Some(base) } else { self.product(rest.into()) };
        (front, middle)
    }

    /// Whether each map that `root` inverts has its inverse.
    pub(super) fn has_inverses(&self, root: Factor) -> bool {
        let lacks = |compound: &Compound| matches!(compound, Compound::Map(map) if map.inverse.get().is_none());
        !self
            .met_under(root)
            .into_iter()
            .zip(&self.0)
            .any(|([_, inverted], compound)| inverted && lacks(compound))
    }

    /// For each compound, whether unrolling `root` meets it, and whether it meets its inverse.
    pub(crate) fn met_under(&self, root: Factor) -> Vec<[bool; 2]> {
        let mut met = vec![[false; 2]; self.0.len()];
        let meet = |met: &mut [[bool; 2]], factor: Factor| {
            if let Factor::Compound { index, inverted } = factor {
                met[index as usize][usize::from(inverted)] = true;
            }
        };
        meet(&mut met, root);
        for (index, compound) in self.0.iter().enumerate().rev() {
            let factors = compound.factors();
            for invert in [false, true] {
                if met[index][usize::from(invert)] {
                    factors.iter().for_each(|factor| meet(&mut met, factor.inverse_if(invert)));
                }
            }
        }
        met
    }

    /// The moves of `root` once it is unrolled, saturating. A move that adds several rules, or a
    /// long exponent, counts for the memory that it takes. The `sizes` of the first few compounds may be
    /// known, and the rest are added.
    pub(super) fn measure(&self, sizes: &mut Vec<u64>, root: Factor, group: &Group) -> u64 {
        let size_of = |sizes: &[u64], factor: Factor| match factor {
            Factor::Move(Move::Conjugate { component, by }) => {
                group.components(by.index())[usize::from(component)].len() as u64
            }
            Factor::Move(Move::Twist(twist)) => twist.size(),
            Factor::Move(_) => 1,
            Factor::Compound { index, .. } => sizes[index as usize],
        };
        for compound in &self.0[sizes.len()..] {
            sizes.push(match compound {
                Compound::Product(factors) => {
                    factors.iter().fold(0u64, |sum, &f| sum.saturating_add(size_of(sizes, f)))
                }
                Compound::Repeat(base, count) => {
                    size_of(sizes, *base).saturating_mul(count.to_u64().unwrap_or(u64::MAX))
                }
                Compound::Power(base, _) => size_of(sizes, *base) + compound.own_size(group),
                leaf => leaf.own_size(group),
            });
        }
        size_of(sizes, root)
    }
}
