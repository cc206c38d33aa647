//! Composing automorphisms, by a few rules for each move.

use super::factor::{Compound, Compounds, Factor, Move};
use super::lazy_conjugation::LazyConjugation;
use super::substitution::Substitution;
use super::unrolling::unroll;
use crate::surface::twist::Twister;
use crate::{Document, Grammar, Group, Options, Result, Symbol, Word};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};
use std::sync::Arc;

/// One factor can add many rules. These are the most between two looks for an interruption.
const CHECK_PERIOD: usize = 1 << 16;

/// Fewer generators than this are conjugated one by one.
const FEWEST_LAZY: usize = 12;

/// Up to this many rules, the images are spelled just as substitution gives them.
const FEWEST_GATHERED: usize = 1 << 16;

/// An endomorphism f, as the symbol of each generator's image.
///
/// Each method replaces f by f∘m for some m. Since (f∘m)(g) is m(g) spelled in f's images, a
/// product is composed from left to right, and no rule is ever rewritten.
pub(super) struct Composer<'a> {
    group: &'a Arc<Group>,
    grammar: Grammar,
    images: Vec<Symbol>,
    /// During a row of crossings, it holds some of the images in another form.
    twister: Twister,
    /// Once many generators have been conjugated together, it holds the rest of their images.
    lazy: Option<LazyConjugation>,
    /// The x of an inner automorphism that is still to follow, where f is g -> x f'(g) x^-1.
    inner: Option<Symbol>,
    next_check: usize,
}

impl<'a> Composer<'a> {
    /// The identity.
    pub(super) fn new(group: &'a Arc<Group>) -> Self {
        let rank = group.rank();
        let images = (0..rank).map(Symbol::new).collect();
        let (grammar, twister) = (Grammar::new(rank), Twister::default());
        Self { group, grammar, images, twister, lazy: None, inner: None, next_check: CHECK_PERIOD }
    }

    pub(super) fn factor(
        &mut self,
        root: Factor,
        compounds: &Compounds,
        limits: &Options,
    ) -> Result<()> {
        unroll(root, compounds, limits, |factor| self.unrolled(factor, compounds, limits))?;
        self.finish()
    }

    /// Makes `images` the true images, which after a [`Composer::unrolled`] they may not be.
    pub(super) fn finish(&mut self) -> Result<()> {
        self.settle()?;
        self.inner.take().map_or(Ok(()), |by| self.conjugate(0..self.group.rank(), by))
    }

    /// A factor that is no product or repeat.
    #[inline]
    pub(super) fn unrolled(
        &mut self,
        factor: Factor,
        compounds: &Compounds,
        limits: &Options,
    ) -> Result<()> {
        match factor {
            Factor::Move(step) => self.step(step, None),
            Factor::Compound { index, inverted } => {
                if self.grammar.rule_count() >= self.next_check {
                    self.next_check = self.grammar.rule_count() + CHECK_PERIOD;
                    limits.check_interruption()?;
                }
                match &compounds.0[index as usize] {
                    Compound::Map(map) => self.map(map.images(inverted)),
                    _ => self.closed_power(factor, compounds),
                }
            }
        }
    }

    /// Makes `images` the true images, but for the inner automorphism.
    fn settle(&mut self) -> Result<()> {
        self.untwist()?;
        self.apply_lazy()
    }

    #[inline]
    fn untwist(&mut self) -> Result<()> {
        self.twister.settle((&mut self.grammar, &mut self.images))
    }

    #[inline]
    fn apply_lazy(&mut self) -> Result<()> {
        let record = (&mut self.grammar, &mut self.images[..]);
        self.lazy.as_mut().map_or(Ok(()), |lazy| lazy.settle(record))
    }

    /// The true image of a letter, outside a row of crossings.
    #[inline]
    fn image(&mut self, letter: Symbol) -> Result<Symbol> {
        if let Some(lazy) = &mut self.lazy {
            lazy.expose((&mut self.grammar, &mut self.images), letter.index())?;
        }
        Ok(letter.through(&self.images))
    }

    /// A factor whose powers have a closed form.
    fn closed_power(&mut self, mut factor: Factor, compounds: &Compounds) -> Result<()> {
        let mut times = BigUint::one();
        loop {
            let (compound, inverted) = match factor {
                Factor::Move(step) => return self.step(step, Some(times)),
                Factor::Compound { index, inverted } => (&compounds.0[index as usize], inverted),
            };
            match compound {
                Compound::Power(base, exponent) => {
                    factor = base.inverse_if(inverted);
                    times *= exponent;
                }
                Compound::Permutation(cycles) => {
                    self.settle()?;
                    cycles.iter().for_each(|cycle| self.rotate(cycle, &times, inverted));
                    return Ok(());
                }
                Compound::Inner(word) => {
                    self.settle()?;
                    let image =
                        word.1.through(&self.grammar.substitute(&word.0, self.images.clone())?);
                    let by = self.raised(image.inverse_if(inverted), Some(times))?;
                    return self.conjugate(0..self.group.rank(), by);
                }
                Compound::Twist(twist) => {
                    self.settle()?;
                    let curve = twist.curve.get().expect("a check finds each curve");
                    let exponent = BigInt::from(times) * if inverted { -1 } else { 1 };
                    return curve.twist((&mut self.grammar, &mut self.images), exponent);
                }
                _ => unreachable!("other compounds are repeated, not raised"),
            }
        }
    }

    /// A move, or its power.
    #[inline]
    pub(super) fn step(&mut self, step: Move, times: Option<BigUint>) -> Result<()> {
        match step {
            Move::Twist(_) => self.apply_lazy()?,
            _ => self.untwist()?,
        }
        match step {
            Move::Twist(twist) => {
                self.twister.step((&mut self.grammar, &mut self.images), twist, times)?;
            }
            Move::Right { moved, by } | Move::Left { moved, by } => {
                let (by, image) = (self.image(by)?, self.image(Symbol::new(moved.into()))?);
                let by = self.raised(by, times)?;
                let rule = if let Move::Right { .. } = step { [image, by] } else { [by, image] };
                self.images[usize::from(moved)] = self.grammar.product(&rule)?;
            }
            Move::Conjugate { component, by: letter } => {
                let by = self.image(letter)?;
                let by = self.raised(by, times)?;
                self.conjugate_partially((letter.index(), component), by)?;
            }
            // Conjugation commutes with inversion, so it may go on waiting.
            Move::Invert { moved } => {
                let image = &mut self.images[usize::from(moved)];
                *image = image.inverse_if(times.is_none_or(|times| times.bit(0)));
            }
        }
        Ok(())
    }

    #[inline]
    fn raised(&mut self, base: Symbol, times: Option<BigUint>) -> Result<Symbol> {
        times.map_or(Ok(base), |times| self.grammar.raised(base, times))
    }

    /// Conjugates one of the components away from a generator by `by`, a power of that one's image.
    ///
    /// That is the same as conjugating all the others back, and then everything. In a long product the
    /// side with fewer generators is taken, and the inner automorphisms are gathered into one.
    fn conjugate_partially(&mut self, (centre, component): (usize, u16), by: Symbol) -> Result<()> {
        let parts = self.group.components(centre);
        let (own, all) = (parts[usize::from(component)].len(), parts.iter().map(|p| p.len()).sum());
        if 2 * own <= all || self.grammar.rule_count() < FEWEST_GATHERED {
            return self.conjugate_component((centre, component), by);
        }
        self.inner = Some(self.inner.map_or(Ok(by), |x| self.grammar.product(&[x, by]))?);
        let mut others = (0..parts.len() as u16).filter(|&other| other != component);
        others.try_for_each(|other| self.conjugate_component((centre, other), by.inverse()))
    }

    fn conjugate_component(
        &mut self,
        key @ (centre, component): (usize, u16),
        by: Symbol,
    ) -> Result<()> {
        let members = &self.group.components(centre)[usize::from(component)];
        if members.len() < FEWEST_LAZY {
            return self.conjugate(members.iter().copied(), by);
        }
        let lazy = self.lazy.get_or_insert_with(|| LazyConjugation::new(self.group));
        lazy.conjugate(&mut self.grammar, (key, members), by)
    }

    fn conjugate(&mut self, members: impl Iterator<Item = usize>, by: Symbol) -> Result<()> {
        for g in members {
            let image = self.image(Symbol::new(g))?;
            self.images[g] = self.grammar.product(&[by, image, by.inverse()])?;
        }
        Ok(())
    }

    fn rotate(&mut self, cycle: &[usize], times: &BigUint, backwards: bool) {
        let shift = (times % cycle.len()).to_usize().expect("a remainder is below its modulus");
        let mut images: Vec<Symbol> = cycle.iter().map(|&g| self.images[g]).collect();
        if backwards {
            images.rotate_right(shift)
        } else {
            images.rotate_left(shift)
        }
        cycle.iter().zip(images).for_each(|(&g, image)| self.images[g] = image);
    }

    pub(super) fn map(&mut self, map: &Substitution) -> Result<()> {
        self.settle()?;
        map.spell(&mut self.grammar, &mut self.images)
    }

    /// The images, named after their generators.
    pub(super) fn into_document(self) -> Result<Document> {
        let named = self.group.names().iter().zip(self.images);
        let word =
            |(name, image): (&String, _)| Word { name: Some(name.clone()), symbols: vec![image] };
        Document::new(self.group.clone(), self.grammar, named.map(word).collect())
    }

    pub(super) fn into_substitution(self) -> Result<Substitution> {
        let images = self.images.into_iter().map(|image| vec![image]);
        Substitution::new(self.group, self.grammar, images.enumerate())
    }
}
