//! Equality and order of maps, modulo those that count as trivial.

use super::context::Context;
use super::element::Element;
use super::map::Map;
use crate::limits::MAX_MOVES;
use crate::morphism::crossings::is_trivial_braid;
use crate::morphism::order::order;
use crate::morphism::rotation::shorter_rotation;
use crate::morphism::substitution::Substitution;
use crate::morphism::triviality::Triviality;
use crate::number::matrix::Matrix;
use crate::trace::{Kept, Store};
use crate::{Reason, Result, Verdict};
use num_bigint::BigUint;
use num_integer::Integer;

impl Map {
    /// Whether it fixes everything.
    pub fn is_identity(&self) -> Result<bool> {
        Ok(self.is_trivial(false)?.is_yes())
    }

    /// The shortest x for which this map is g -> x g x^-1.
    pub fn inner_conjugator(&self) -> Result<Verdict<Element>> {
        Ok(not_inner(self.is_trivial(true)?))
    }

    /// [`Map::inner_conjugator`] if `outer`, and else [`Map::is_identity`] with the reason for a no.
    pub fn is_trivial(&self, outer: bool) -> Result<Verdict<Element>> {
        self.test(Triviality::new(None, outer))
    }

    /// Whether the two are the same map.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.compare(other, false)?.is_yes())
    }

    /// An x with `self`(g) = x `other`(g) x^-1 for every g: equality in Out. The maps need not be
    /// automorphisms. It is quickest if one of them is a product of moves.
    pub fn outer_conjugator(&self, other: &Self) -> Result<Verdict<Element>> {
        self.compare(other, true)
    }

    /// A map that is the same in Out, and takes one word to the other, if there is one.
    pub(super) fn taking(&self, from: &Element, to: &Element) -> Result<Option<Self>> {
        let Some(x) = to.conjugator(&self.apply(from)?)?.yes() else { return Ok(None) };
        let conjugated = |image: &Element| x.times(image)?.times(&x.inverse());
        let images = self.images()?.iter().map(conjugated).collect::<Result<Vec<_>>>()?;
        self.context().map_from_images(&images).map(Some)
    }

    /// [`Map::outer_conjugator`] if `outer`, and else [`Map::equals`] with the reason for a no.
    pub fn compare(&self, other: &Self, outer: bool) -> Result<Verdict<Element>> {
        self.compare_modulo(other, Triviality::new(None, outer))
    }

    /// The least positive power that is the identity. `None` if no power is, as for a map that is
    /// no automorphism.
    ///
    /// The only candidate is the order of the map's matrix on the abelianisation. Most maps have
    /// none, and cost a pass over their rules for every eight generators.
    pub fn order(&self) -> Result<Option<BigUint>> {
        self.order_modulo(Triviality::new(None, false))
    }

    /// As [`Map::order`], the least positive power that is inner.
    pub fn outer_order(&self) -> Result<Option<BigUint>> {
        self.order_modulo(Triviality::new(None, true))
    }

    /// Images that are at hand cost less than the search for a base would.
    pub(super) fn order_modulo(&self, modulo: Triviality) -> Result<Option<BigUint>> {
        // In Out, a base shows beside an inner factor too.
        if !modulo.is_outer
            && self.pending_moves()? > MAX_MOVES
            && self.order_modulo(Triviality::new(modulo.surface, true))?.is_none()
        {
            return Ok(None);
        }
        let power = self.pending()?.map(|_| self.as_power(modulo)).transpose()?;
        let base = power.as_ref().map_or(self, |power| &power.base);
        let order = base.order_by(&*base.spelled()?, modulo)?;
        Ok(order.map(|order| power.iter().fold(order, |n, power| &n / n.gcd(&power.exponent))))
    }

    /// The order, given the `images`.
    pub(super) fn order_by(
        &self,
        images: &Substitution,
        modulo: Triviality,
    ) -> Result<Option<BigUint>> {
        let program = self.expression()?;
        let shorter = |store: &mut Store| {
            Ok(program.map_or(Ok(None), |f| shorter_rotation(store, f))?.map(|(images, _)| images))
        };
        self.context().operate(|store| order(store, images, shorter, modulo))
    }

    /// Whether the map is trivial. A yes holds the x by which it conjugates, which means nothing on
    /// a surface.
    pub(super) fn test(&self, modulo: Triviality) -> Result<Verdict<Element>> {
        let context = self.context();
        if let Some(program) = self.pending()? {
            if self.pending_moves()? > MAX_MOVES && self.order_modulo(modulo)? != Some(1u8.into()) {
                return Ok(Verdict::No(Reason::OrderOfBase));
            }
            let on_disc = modulo
                .surface
                .map(|_| is_trivial_braid(program, modulo.is_outer, context.options()));
            match on_disc.transpose()?.flatten() {
                Some(true) => return Ok(Verdict::Yes(context.identity())),
                Some(false) => return Ok(Verdict::No(Reason::CurveMoved)),
                None => {}
            }
            if let Some(verdict) = context.without_nodes(&[self], modulo)? {
                return Ok(verdict);
            }
        }
        context.test_images(&self.kept()?, modulo)
    }

    /// Whether the two differ by a trivial map. A yes holds an x with `self` = inner(x) `other`.
    ///
    /// In Out it is far cheaper to test f g^-1 than to conjugate one tuple of images to the other.
    /// On a surface it is also cheaper than to reduce two programs. A closed surface has no other way.
    pub(super) fn compare_modulo(
        &self,
        other: &Self,
        modulo: Triviality,
    ) -> Result<Verdict<Element>> {
        let (context, other) = (self.context(), &self.context().adopt_map(other)?);
        let is_pending = self.pending()?.is_some() || other.pending()?.is_some();
        if modulo.is_outer
            && !is_pending
            && let Some(verdict) = context.without_nodes(&[self, other], modulo)?
        {
            return Ok(verdict);
        }
        if (modulo.is_outer || is_pending && modulo.surface.is_some())
            && let Some(verdict) = self.test_quotient(other, modulo)?
        {
            return Ok(verdict);
        }
        if is_pending && let Some(verdict) = context.without_nodes(&[self, other], modulo)? {
            return Ok(verdict);
        }
        let [us, vs] = [self.kept()?, other.kept()?];
        if modulo.is_outer {
            return context.reduced_conjugator([&us, &vs], true);
        }
        Ok(match context.first_difference([&us, &vs])? {
            Some(g) => Verdict::No(Reason::ImagesDiffer(context.group().names()[g].clone())),
            None => Verdict::Yes(context.identity()),
        })
    }

    /// Tests f g^-1 or g f^-1, where one of the inverses is at hand and the product is within the limit.
    fn test_quotient(&self, other: &Self, modulo: Triviality) -> Result<Option<Verdict<Element>>> {
        if self.pending_moves()?.saturating_add(other.pending_moves()?) > MAX_MOVES {
            // Each side may still be within it.
            self.kept().and_then(|_| other.kept())?;
        }
        let (left, inverse, is_swapped) = match other.inverse_at_hand()? {
            Some(inverse) => (self, inverse, false),
            None => match self.inverse_at_hand()? {
                Some(inverse) => (other, inverse, true),
                None if modulo.is_on_closed_surface() => (self, other.inverse()?, false),
                None => return Ok(None),
            },
        };
        Ok(Some(match left.compose(&inverse)?.test(modulo)? {
            Verdict::Yes(x) => Verdict::Yes(if is_swapped { x.inverse() } else { x }),
            Verdict::No(_) if modulo.surface.is_some() => Verdict::No(Reason::QuotientNotTrivial),
            Verdict::No(_) => Verdict::No(Reason::QuotientNotInner),
        }))
    }
}

/// The reasons that matrices give do not say what was asked.
fn not_inner(verdict: Verdict<Element>) -> Verdict<Element> {
    match verdict {
        Verdict::No(Reason::Matrices(how)) => {
            Verdict::No(Reason::Matrices(format!("not inner: {how}")))
        }
        other => other,
    }
}

impl Context {
    /// The shortest x with `images[g]` = x g x^-1 for each generator g. The images need not be those
    /// of a homomorphism.
    pub fn inner_conjugator(&self, images: &[Element]) -> Result<Verdict<Element>> {
        self.check_images(images)?;
        let modulo = Triviality::new(None, true);
        if images.iter().any(Element::is_pending)
            && let Some(reason) = self.images_differ(images, modulo)?
        {
            return Ok(not_inner(Verdict::No(reason)));
        }
        self.test_images(&self.kept(images)?, modulo)
    }

    fn test_images(&self, images: &Kept, modulo: Triviality) -> Result<Verdict<Element>> {
        let verdict = self.operate(|store| modulo.test(store, images))?;
        verdict.try_map(|x| Ok(self.elements_of(&x)?.remove(0)))
    }

    /// Compares two maps, or one with the identity, by the quick no, or by arrays if they are plain and
    /// the question is not in Out. Where that fails, the maps get their images from the rules that it
    /// has read.
    fn without_nodes(&self, maps: &[&Map], modulo: Triviality) -> Result<Option<Verdict<Element>>> {
        let unrolled = |map: &&Map| {
            let program = map.pending()?.filter(|_| map.0.arrays.get().is_none());
            program.map(|f| f.unrolled(self.options())).transpose()
        };
        let documents = maps.iter().map(unrolled).collect::<Result<Vec<_>>>()?;
        let is_repeated = matches!(&documents[..], [Some(one), Some(other)] if one == other);
        let mut images: Vec<Vec<Element>> = Vec::new();
        for (map, document) in maps.iter().zip(documents) {
            images.push(match (document, images.first()) {
                // Equal rules are reduced once.
                (_, Some(first)) if is_repeated => first.clone(),
                (Some(document), _) => self.words(document)?,
                (None, _) => map.images()?,
            });
        }
        let is_plain = |images: &[Element]| images.iter().any(|x| x.held_letters().is_some());
        if !modulo.is_outer && images.iter().all(|images| is_plain(images)) {
            maps.iter().zip(&images).for_each(|(map, own)| _ = map.0.arrays.set(own.clone()));
            let reason = if maps.len() == 1 { Reason::Moved } else { Reason::ImagesDiffer };
            images.resize_with(2, || self.generators());
            let pairs = images[0].iter().zip(&images[1]).map(|(u, v)| [u.clone(), v.clone()]);
            return Ok(Some(match self.unequal_pair(&Vec::from_iter(pairs))? {
                Some(g) => Verdict::No(reason(self.group().names()[g].clone())),
                None => Verdict::Yes(self.identity()),
            }));
        }
        let reason = self.images_differ(&images.concat(), modulo)?;
        for (&map, images) in maps.iter().zip(images).filter(|_| reason.is_none()) {
            map.clone().with_images(self.kept(&images)?);
        }
        Ok(reason.map(Verdict::No))
    }

    fn images_differ(&self, images: &[Element], modulo: Triviality) -> Result<Option<Reason>> {
        let refute = |generators: &[Matrix], images: &[Matrix]| {
            let others = Some(&images[generators.len()..]).filter(|others| !others.is_empty());
            let pairs = images.iter().copied().zip(others.unwrap_or(generators).iter().copied());
            modulo.refute(&pairs.collect::<Vec<_>>())
        };
        let how = self.quick_no(images, || modulo.representations(self.group()), refute)?;
        Ok(how.map(|how| Reason::Matrices(how.into())))
    }
}
