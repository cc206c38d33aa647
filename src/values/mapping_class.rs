//! Braids and mapping classes: where they come from, their arithmetic, and where they go.

use super::context::get_or_try;
use super::map::Map;
use super::surface::Surface;
use crate::aut::{Program, ProgramReader};
use crate::format::ReadOptions;
use crate::format::program::twist_word;
use crate::group::SurfaceKind;
use crate::morphism::factor::{Factor, Move};
use crate::morphism::triviality::Triviality;
use crate::surface::boundary;
use crate::surface::representation::representation;
use crate::surface::twist::{Family, Twist};
use crate::{Document, Error, Result, Verdict};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxBuildHasher;
use std::fmt;
use std::hash::BuildHasher;

/// A class is displayed as a word only if it was made from at most this many factors.
const DISPLAYED_FACTORS: u64 = 32;

/// A braid, or a mapping class of a surface, as its action on a free group.
///
/// It is an immutable handle into a [`Surface`]. `==` and `Hash` go by the element of the braid
/// group or the mapping class group. What [`Element`](crate::Element) says of other contexts,
/// errors and panics holds here too, with surfaces in the place of groups.
#[derive(Clone)]
pub struct MappingClass {
    surface: Surface,
    action: Map,
}

/// Making braids and mapping classes.
impl Surface {
    /// The trivial class.
    pub fn identity(&self) -> MappingClass {
        self.keep(self.context().written(Program::identity(self.0.domain.clone())))
    }

    /// The classes of [`Surface::generator_names`], in that order.
    pub fn generators(&self) -> Result<Vec<MappingClass>> {
        Twist::generators(self.0.topology).map(|twist| self.product_of([twist])).collect()
    }

    /// The class that `text` spells as a program, such as `s1 s2^-1`, `[1, -2]` or `a_1.B_2`. The
    /// rightmost factor acts first.
    ///
    /// # Errors
    /// If the text is malformed, is not one program, or has a factor that the surface has not.
    pub fn class(&self, text: &str) -> Result<MappingClass> {
        self.class_with(text, ReadOptions::new("class"))
    }

    /// As [`Surface::class`], with the name for messages and the notation of `options`.
    pub fn class_with(&self, text: &str, options: ReadOptions) -> Result<MappingClass> {
        let reader = ProgramReader::new(text.as_bytes(), options.with_surface(self));
        self.class_from_program(&reader.only("class")?)
    }

    /// The braid of these crossings, numbered from 1 and negative for an inverse.
    ///
    /// # Errors
    /// If the surface is no disc, or a number is 0 or out of range.
    pub fn braid(&self, crossings: &[i64]) -> Result<MappingClass> {
        if self.kind() != SurfaceKind::Braid {
            return Err(Error::invalid(format!("{self} has twists, not crossings")));
        }
        let twist = |&number: &i64| match u16::try_from(number.unsigned_abs()) {
            Ok(place @ 1..) if usize::from(place) < self.size() => {
                Ok(Twist::new(self.0.topology, Family::S, usize::from(place) - 1)
                    .inverse_if(number < 0))
            }
            _ => Err(Error::invalid(format!(
                "{number} is no crossing of {self}: they count from 1, and stay below {}",
                self.size()
            ))),
        };
        self.product_of(crossings.iter().map(twist).collect::<Result<Vec<_>>>()?)
    }

    /// The class of a program on this surface. One in the free group is checked as by
    /// [`Surface::class_from_map`].
    pub fn class_from_program(&self, program: &Program) -> Result<MappingClass> {
        let Some(topology) = program.domain.surface() else {
            return self.class_from_map(&self.context().map_from_program(program)?);
        };
        self.check_topology(topology)?;
        let (context, action) = (self.context(), self.context().map_from_program(program)?);
        // The action is one map of the free group, so which one is settled here.
        let closed =
            topology.has_relator().then(|| program.closed(Some(topology), context.options()));
        Ok(self
            .keep(closed.transpose()?.flatten().map_or(action, |closed| context.written(closed))))
    }

    /// The class with this action.
    ///
    /// # Errors
    /// Unless the map fixes the boundary word: up to conjugacy on a punctured or closed surface,
    /// and else exactly. A braid must also take each generator to a conjugate of one. With several
    /// punctures, the map must permute the loops round them, up to conjugacy.
    pub fn class_from_map(&self, map: &Map) -> Result<MappingClass> {
        let map = self.context().adopt_map(map)?;
        let images = map.kept()?;
        self.context()
            .work(|arena| boundary::check(arena, self.0.topology, &arena.load_all(&images)))?;
        Ok(self.keep(map))
    }

    /// The class of a saved map, such as [`MappingClass::document`] gives.
    ///
    /// # Errors
    /// As [`Context::map_from_document`](crate::Context::map_from_document) and
    /// [`Surface::class_from_map`], or if it names another surface.
    pub fn class_from_document(&self, document: &Document) -> Result<MappingClass> {
        document.domain.surface().map_or(Ok(()), |named| self.check_topology(named))?;
        self.class_from_map(&self.context().map_from_document(document)?)
    }

    fn product_of(&self, twists: impl IntoIterator<Item = Twist>) -> Result<MappingClass> {
        let mut program = Program::identity(self.0.domain.clone());
        let factors = twists.into_iter().map(|twist| Factor::Move(Move::Twist(twist)));
        program.root = program.compounds.product(factors.collect());
        Ok(self.keep(self.context().written(program)))
    }

    pub(super) fn keep(&self, action: Map) -> MappingClass {
        MappingClass { surface: self.clone(), action }
    }
}

impl MappingClass {
    /// The surface that it lives on.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Its action on the free group. On a punctured or closed surface this is one of many, and
    /// equal classes can have unequal actions.
    pub fn action(&self) -> &Map {
        &self.action
    }

    /// The action as a saved map that names the surface, whose [`Surface::class_from_document`]
    /// makes an equal class of it.
    pub fn document(&self) -> Result<Document> {
        Ok(self.action.document()?.in_domain(&self.surface.0.domain))
    }

    /// The class in which `other` acts first, and then this one. So is `&self * &other`. The cost
    /// is that of [`Map::compose`].
    pub fn compose(&self, other: &Self) -> Result<Self> {
        self.surface.check_topology(other.surface.0.topology)?;
        Ok(self.surface.keep(self.action.compose(&other.action)?))
    }

    /// The inverse.
    pub fn inverse(&self) -> Result<Self> {
        Ok(self.surface.keep(self.action.inverse()?))
    }

    /// Any power. That of a twist or of a periodic class costs only the exponent's digits.
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        let mut exponent = exponent.into();
        if self.surface.0.topology.has_relator()
            && *exponent.magnitude() > self.surface.0.topology.greatest_period().into()
            && let Some(order) = self.order()?
        {
            exponent = exponent.mod_floor(&order.into());
        }
        Ok(if exponent == BigInt::ZERO {
            self.surface.identity()
        } else {
            self.surface.keep(self.action.pow(exponent)?)
        })
    }

    pub(super) fn modulo(&self, outer: bool) -> Triviality {
        Triviality::new(Some(self.surface.0.topology), outer)
    }

    /// Whether this is the trivial class.
    pub fn is_identity(&self) -> Result<bool> {
        Ok(self.is_trivial(false)?.is_yes())
    }

    /// Whether this is trivial modulo the twist about the boundary, which for braids is the full
    /// twist. Where there is no boundary, that changes nothing.
    pub fn is_outer_identity(&self) -> Result<bool> {
        Ok(self.is_trivial(true)?.is_yes())
    }

    /// [`MappingClass::is_outer_identity`] if `outer`, and else [`MappingClass::is_identity`], with
    /// the reason for a no.
    pub fn is_trivial(&self, outer: bool) -> Result<Verdict<()>> {
        Ok(self.action.test(self.modulo(outer))?.map(drop))
    }

    /// Whether the two are the same class.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.compare(other, false)?.is_yes())
    }

    /// Whether the two are the same in the sense of [`MappingClass::is_outer_identity`].
    pub fn outer_equals(&self, other: &Self) -> Result<bool> {
        Ok(self.compare(other, true)?.is_yes())
    }

    /// [`MappingClass::outer_equals`] if `outer`, and else [`MappingClass::equals`], with the reason
    /// for a no.
    pub fn compare(&self, other: &Self, outer: bool) -> Result<Verdict<()>> {
        self.surface.check_topology(other.surface.0.topology)?;
        Ok(self.action.compare_modulo(&other.action, self.modulo(outer))?.map(drop))
    }

    /// A hash on which equal classes agree. Equal hashes prove nothing. Without a boundary it takes
    /// time linear in the action's rules.
    pub fn fingerprint(&self) -> Result<u64> {
        if self.surface.0.topology.has_boundary() {
            return self.action.fingerprint();
        }
        let matrices =
            get_or_try(&self.surface.0.matrices, || representation(self.surface.0.topology))?;
        let images = self.action.substitution()?.pull_back(&mut matrices.clone())?;
        Ok(FxBuildHasher.hash_one(images.traces()))
    }

    /// The order, or `None` if it is infinite. With a boundary only the identity has one.
    pub fn order(&self) -> Result<Option<u64>> {
        self.order_modulo(false)
    }

    /// The order in the sense of [`MappingClass::is_outer_identity`].
    pub fn outer_order(&self) -> Result<Option<u64>> {
        self.order_modulo(true)
    }

    fn order_modulo(&self, outer: bool) -> Result<Option<u64>> {
        let order = self.action.order_modulo(self.modulo(outer))?;
        Ok(order.map(|order| order.to_u64().expect("it is at most the greatest period")))
    }
}

product_by!(MappingClass, compose);
equality_by_value!(MappingClass, |class| &class.surface);

/// One short line: the word that it was made from if that is short, and else its action.
impl fmt::Display for MappingClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factors = Some(&self.action.0.factorisation).filter(|f| f.size() <= DISPLAYED_FACTORS);
        match factors.and_then(|factors| twist_word(&*factors.program()?)) {
            Some(word) => f.pad(&word),
            None => self.action.fmt(f),
        }
    }
}

debug_by_display!(MappingClass, surface);
