//! A parsed program, and what it does to words.

use super::compose::Composer;
use super::factor::{Compound, Compounds, Factor, MapFactor, TwistFactor};
use super::inverse::{expect_inverse, inverse_images};
use super::powers::with_closed_powers;
use super::substitution::{Substitution, check_relations};
use super::unrolling::unroll;
use crate::group::{Domain, Topology};
use crate::limits::MAX_MOVES;
use crate::surface::boundary;
use crate::trace::{Kept, Store};
use crate::{Document, Error, Group, Options, Result};
use std::borrow::Cow;
use std::sync::Arc;

/// A product of automorphisms and maps, as it was written.
///
/// It takes memory in proportion to its text: powers are unrolled only when it is applied.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) domain: Domain,
    pub(crate) label: Option<String>,
    pub(crate) compounds: Compounds,
    /// `None` for the identity.
    pub(crate) root: Option<Factor>,
    /// Whether it is a braid that has only the strands that it needs.
    pub(crate) has_open_strands: bool,
    /// Whether closed forms have been sought for its powers. They hold in no other group.
    pub(crate) is_closed: bool,
    /// The line of its row, if it comes from a table.
    pub(crate) line: Option<usize>,
}

impl Program {
    /// The group that it acts on.
    pub fn group(&self) -> &Arc<Group> {
        self.domain.group()
    }

    /// The surface, if it is a braid or a mapping class.
    pub fn surface(&self) -> Option<Topology> {
        self.domain.surface()
    }

    /// The text of its `label` line.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The generators' images, named after them and not reduced, under the program's label and on
    /// its surface.
    ///
    /// Takes time linear in the moves, and adds at most about a rule for each generator that a move
    /// changes.
    ///
    /// # Errors
    /// As [`Program::check`], and past [`MAX_MOVES`] or the limit on a grammar's size.
    pub fn images(&self) -> Result<Document> {
        self.prepared()?.unrolled(&Options::default())
    }

    /// The program, checked and with closed forms, under the default limits.
    pub(crate) fn prepared(&self) -> Result<Cow<'_, Self>> {
        self.check(&Options::default())?;
        let closed = self.closed(self.domain.surface(), &Options::default())?;
        Ok(closed.map_or(Cow::Borrowed(self), Cow::Owned))
    }

    /// [`Program::images`] for a program that has been checked, with its powers as they stand.
    pub(crate) fn unrolled(&self, limits: &Options) -> Result<Document> {
        let images = self.compose(limits)?.into_document()?;
        Ok(images.in_domain(&self.domain).with_label(self.label.clone()))
    }

    pub(crate) fn substitution(&self, limits: &Options) -> Result<Substitution> {
        self.compose(limits)?.into_substitution()
    }

    /// The image of each word of `document`, not reduced. The words keep their names, and the
    /// document its label and its surface, or takes the program's if it has none.
    ///
    /// Takes time linear in the moves and the document's rules.
    ///
    /// # Errors
    /// If the document lies in another group, or as [`Program::images`].
    pub fn apply(&self, document: &Document) -> Result<Document> {
        if document.group() != self.group() {
            return Err(Error::invalid(format!(
                "the words' group disagrees with the program's: {}",
                document.group().difference_from(self.group())
            )));
        }
        let domain = self.domain.agreeing_with(document.domain.clone())?;
        let label = document.label().or(self.label()).map(String::from);
        Ok(document.substituted(self.images()?)?.in_domain(&domain).with_label(label))
    }

    pub(crate) fn identity(domain: Domain) -> Self {
        let (label, compounds, root, has_open_strands, is_closed, line) = Default::default();
        Self { domain, label, compounds, root, has_open_strands, is_closed, line }
    }

    /// The same braid in `domain`, if its strands are open and that has enough.
    pub(crate) fn widened(&self, domain: &Domain) -> Option<Self> {
        let has_room = domain.surface()?.is_braid() && domain.group().rank() >= self.group().rank();
        (self.has_open_strands && has_room).then(|| Self { domain: domain.clone(), ..self.clone() })
    }

    /// The program of one factor.
    pub(crate) fn of(group: &Arc<Group>, compound: Compound) -> Self {
        let mut compounds = Compounds::default();
        let root = Some(compounds.add(compound));
        Self { compounds, root, ..Self::identity(Domain::Group(group.clone())) }
    }

    /// The program of one map. If it was written at some `place`, it is yet to be checked.
    pub(crate) fn of_images(forward: Arc<Substitution>, place: Option<String>) -> Self {
        Self::of(&forward.document.group().clone(), MapFactor::compound(forward, place))
    }

    /// A saved map, under its label and on its surface.
    pub(crate) fn saved(document: Document, domain: &Domain, place: String) -> Result<Self> {
        let label = document.label().map(String::from);
        let images = Substitution::of_document(document).map_err(|error| error.at(&place))?;
        Ok(Self { label, domain: domain.clone(), ..Self::of_images(Arc::new(images), Some(place)) })
    }

    /// The twist about the one word of a document, which was written at some `place`.
    pub(crate) fn twist(curve: Document, place: String) -> Result<Self> {
        let (domain, count) = (curve.domain.clone(), curve.words().len());
        let cause = match domain.surface() {
            Some(on) if count == 1 => {
                let twist = Self::of(domain.group(), TwistFactor::written(curve, on, place));
                return Ok(Self { domain, ..twist });
            }
            Some(_) => format!("expected one curve, found {count} words"),
            None => "a curve needs a surface, such as braid:4 or punctured:2".into(),
        };
        Err(Error::invalid(cause).at(place))
    }

    /// Checks the curves in it, and the maps that are given by their images, unless that has been done.
    ///
    /// # Errors
    /// If one is no homomorphism, or no class of the program's surface, or is inverted and has no
    /// inverse; if a curve is not simple; and past the `limits`.
    pub fn check(&self, limits: &Options) -> Result<()> {
        if self.compounds.0.iter().any(|c| matches!(c, Compound::Map(_) | Compound::Twist(_))) {
            self.check_in(&mut Store::new(self.group(), limits)).map(drop)
        } else {
            Ok(())
        }
    }

    /// [`Program::check`]. Gives the reduced images if the program is one map, which that has reduced.
    pub(crate) fn check_in(&self, store: &mut Store) -> Result<Option<Kept>> {
        let (mut met, mut whole, surface) = (None, None, self.domain.surface());
        for (index, compound) in self.compounds.0.iter().enumerate() {
            if let Compound::Twist(twist) = compound {
                twist.check(store)?;
            }
            let Compound::Map(map) = compound else { continue };
            let met =
                met.get_or_insert_with(|| self.root.map(|root| self.compounds.met_under(root)));
            let needs_inverse =
                met.as_ref().is_some_and(|met| met[index][1]) && map.inverse.get().is_none();
            let needs_check = map.place.is_some()
                && map
                    .checked_on
                    .get()
                    .is_none_or(|&checked| checked != surface && surface.is_some())
                && (surface.is_some() || !self.group().is_free());
            if !needs_check && !needs_inverse {
                continue;
            }
            let images = map.forward.reduced(store)?;
            let mut check = || {
                if needs_check {
                    check_relations(store, &images)?;
                    let on = |surface| {
                        store
                            .work(|arena| boundary::check(arena, surface, &arena.load_all(&images)))
                    };
                    surface.map(on).transpose()?;
                    map.checked_on.get_or_init(|| surface);
                }
                if needs_inverse {
                    let inverse = expect_inverse(inverse_images(store, &images)?)?;
                    let inverse = store.work(|arena| Substitution::export(arena, &inverse))?;
                    map.inverse.get_or_init(|| inverse);
                }
                Ok(())
            };
            check().map_err(|error: Error| map.place.iter().fold(error, Error::at))?;
            let is_whole =
                self.root == Some(Factor::Compound { index: index as u32, inverted: false });
            whole = is_whole.then_some(images).or(whole);
        }
        Ok(whole)
    }

    /// The same product with closed forms for its powers, if that may be another. It must have been
    /// checked. `on` a closed surface, the map may change by factors that are trivial there.
    pub(crate) fn closed(&self, on: Option<Topology>, limits: &Options) -> Result<Option<Self>> {
        let is_open = |compound: &Compound| matches!(compound, Compound::Repeat(_, count) if count.bits() > 1);
        let root = self.root.filter(|_| !self.is_closed && self.compounds.0.iter().any(is_open));
        let Some(root) = root else { return Ok(None) };
        let mut closed = Self { is_closed: true, has_open_strands: false, ..self.clone() };
        (closed.compounds, closed.root) =
            with_closed_powers((closed.compounds, root), (self.group(), on), limits)?;
        Ok(Some(closed))
    }

    /// Whether it is a class of the `surface`, if there is one. Its factors need not be.
    pub(crate) fn is_class(&self, surface: Option<Topology>, limits: &Options) -> bool {
        surface.is_none_or(|surface| match self.domain.surface() {
            Some(own) => own == surface,
            None => self
                .unrolled(limits)
                .and_then(|images| boundary::check_document(surface, &images, limits))
                .is_ok(),
        })
    }

    /// Its moves once it is unrolled, saturating.
    pub(crate) fn moves(&self) -> u64 {
        self.root.map_or(0, |root| self.compounds.measure(&mut Vec::new(), root, self.group()))
    }

    /// Its moves as it is written, with each power and each definition counted once.
    pub(crate) fn written_size(&self) -> u64 {
        let size =
            |compound: &Compound| compound.factors().len() as u64 + compound.own_size(self.group());
        self.compounds.0.iter().map(size).sum()
    }

    /// Its factors once it is unrolled.
    pub(super) fn factors(&self, limits: &Options) -> Result<Vec<Factor>> {
        let mut factors = Vec::new();
        if let Some(root) = self.within_limit()? {
            unroll(root, &self.compounds, limits, |factor| {
                factors.push(factor);
                Ok::<_, Error>(())
            })?;
        }
        Ok(factors)
    }

    /// Another product of its factors.
    pub(super) fn product_of(&self, factors: Vec<Factor>) -> Self {
        let mut product = self.clone();
        product.root = product.compounds.product(factors);
        product
    }

    /// The product in which `other` acts first.
    pub(crate) fn after(&self, other: &Self) -> Self {
        let mut product = self.clone();
        let right = other.root.map(|root| product.compounds.append(&other.compounds, root));
        product.root = product.compounds.product(self.root.into_iter().chain(right).collect());
        product
    }

    /// Whether each map that it inverts has its inverse.
    pub(crate) fn has_its_inverses(&self) -> bool {
        self.root.is_none_or(|root| self.compounds.has_inverses(root))
    }

    /// Whether the inverse takes no search.
    pub(crate) fn has_inverse_at_hand(&self) -> bool {
        self.root.is_none_or(|root| self.compounds.has_inverses(root.inverse_if(true)))
    }

    /// The inverse, if it is at hand.
    pub(crate) fn inverse_at_hand(self) -> Option<Self> {
        let root = self.root.map(|root| root.inverse_if(true));
        self.has_inverse_at_hand().then_some(Self { root, ..self })
    }

    /// The root, unless it is too long to unroll.
    pub(crate) fn within_limit(&self) -> Result<Option<Factor>> {
        let refusal = || {
            Error::limit(format!("unrolled, the program is past the limit of {MAX_MOVES} moves"))
        };
        if self.moves() > MAX_MOVES { Err(refusal()) } else { Ok(self.root) }
    }

    fn compose(&self, limits: &Options) -> Result<Composer<'_>> {
        let mut composer = Composer::new(self.group());
        self.within_limit()?
            .map_or(Ok(()), |root| composer.factor(root, &self.compounds, limits))?;
        Ok(composer)
    }
}
