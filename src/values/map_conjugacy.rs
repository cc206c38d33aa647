//! Whether two braids, mapping classes or outer automorphisms are conjugate. docs/conjugacy.md has
//! the methods.

use super::map::Map;
use super::map_powers::Power;
use super::mapping_class::MappingClass;
use crate::group::Topology;
use crate::limits::DEFAULT_MAX_CROSSINGS;
use crate::morphism::spectrum::{BURAU_PARAMETER, spectrum};
use crate::morphism::triviality::Triviality;
use crate::{Error, ErrorKind, Reason, Result, Verdict, garside};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

/// A braid with more crossings for each factor or rule that it is written with has long powers, and is
/// not spelled out.
const CROSSINGS_PER_FACTOR: u64 = 32;

/// Numbers that conjugation keeps, each with what a no says of them.
pub(super) type Invariants = Vec<(&'static str, Vec<u32>)>;

impl Power {
    /// Those that take only a pass or two over the rules of the base.
    pub(super) fn invariants(&self, modulo: Triviality) -> Result<Invariants> {
        let (images, limits) = (self.base.spelled()?, self.base.context().options());
        let (power, is_braid) =
            ((&*images, &self.exponent), modulo.surface.is_some_and(Topology::is_braid));
        let homology = if is_braid {
            "their permutations have different cycles"
        } else {
            "their actions on homology have different characteristic polynomials"
        };
        let mut invariants = vec![(homology, spectrum(power, 1, limits)?)];
        if is_braid && !modulo.is_outer {
            let burau = spectrum(power, BURAU_PARAMETER, limits)?;
            invariants.push(("their exponent sums differ", burau[..1].to_vec()));
            invariants
                .push(("their Burau matrices have different characteristic polynomials", burau));
        }
        Ok(invariants)
    }

    /// The map, without its conjugator, or a `root` of that.
    pub(super) fn middle(&self, root: &BigUint) -> Result<Map> {
        self.base.pow(&self.exponent / root)
    }
}

impl Map {
    /// The map as a power, once it is known to be an automorphism of a free group.
    pub(super) fn free_power(&self, modulo: Triviality) -> Result<Power> {
        self.context().group().require_free("conjugacy of maps is decided")?;
        self.automorphism_modulo(modulo)
    }

    /// The search of `solve` is spared conjugators and common exponents that the two are written with.
    pub(super) fn conjugator_by(
        [f, g]: [Power; 2],
        modulo: Triviality,
        solve: impl Fn(&Self, &Self) -> Result<Verdict<Self>>,
    ) -> Result<Verdict<Self>> {
        let mut pairs = f.invariants(modulo)?.into_iter().zip(g.invariants(modulo)?);
        if let Some(((reason, _), _)) = pairs.find(|(own, other)| own != other) {
            return Ok(Verdict::No(Reason::InvariantsDiffer(reason)));
        }
        let (root, one) = (f.exponent.gcd(&g.exponent), BigUint::one());
        let mut verdict = solve(&f.middle(&root)?, &g.middle(&root)?)?;
        // Braids with conjugate powers are conjugate (González-Meneses).
        let has_unique_roots = !modulo.is_outer && modulo.surface.is_some_and(Topology::is_braid);
        if !verdict.is_yes() && root != one && !has_unique_roots {
            verdict = solve(&f.middle(&one)?, &g.middle(&one)?)?;
        }
        let context = f.base.context().clone();
        verdict.try_map(|mut h| {
            if let Some(own) = f.conjugator {
                h = context.written(own).compose(&h)?;
            }
            g.conjugator
                .map_or(Ok(h.clone()), |other| h.compose(&context.written(other).inverse()?))
        })
    }
}

impl MappingClass {
    /// A conjugator modulo the full twist, if they are braids and Garside's form soon shows one. It is
    /// checked on the crossings.
    fn conjugator_by_sliding(&self, other: &Self) -> Result<Option<Self>> {
        let surface = self.surface();
        if !surface.topology().is_braid() || surface.size() > garside::MOST_STRANDS {
            return Ok(None);
        }
        let spelled = |braid: &Self| {
            let size = braid.action().0.factorisation.size().min(DEFAULT_MAX_CROSSINGS);
            match braid.crossings(CROSSINGS_PER_FACTOR * size) {
                Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
                crossings => crossings.map(Some),
            }
        };
        let (Some(f), Some(g)) = (spelled(self)?, spelled(other)?) else { return Ok(None) };
        let limits = surface.context().options();
        let Some(h) = garside::search::conjugator(surface.size(), [&f, &g], limits)? else {
            return Ok(None);
        };
        let inverse = |braid: &[i64]| Vec::from_iter(braid.iter().rev().map(|crossing| -crossing));
        let difference = surface.braid(&[inverse(&f), h.clone(), g, inverse(&h)].concat())?;
        Error::fault_unless(difference.is_outer_identity()?, "the conjugator")?;
        surface.braid(&h).map(Some)
    }

    /// An h with `self` = h `other` h^-1, or if `outer` one for which that holds modulo the twist about
    /// the boundary. The equation is checked before it is given.
    ///
    /// ```
    /// let disc = raag_slp::Surface::parse("braid:3")?;
    /// let (f, g) = (disc.class("s1^3 s2^-2")?, disc.class("s1^-2 s2^3")?);
    /// let h = f.conjugator(&g, false)?.yes().unwrap();
    /// assert_eq!((&f * &h)?, (&h * &g)?);
    /// assert!(!f.conjugator(&f.inverse()?, true)?.is_yes());
    /// # Ok::<(), raag_slp::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`MappingClass::growth`].
    pub fn conjugator(&self, other: &Self, outer: bool) -> Result<Verdict<Self>> {
        let (surface, topology) = (self.surface(), self.surface().topology());
        surface.check_topology(other.surface().topology())?;
        let (modulo, other) = (self.modulo(outer), surface.context().adopt_map(other.action())?);
        let solve = |f: &Map, g: &Map| {
            let [f, g] = [f, g].map(|action| surface.keep(action.clone()));
            if topology.rank() == 1 {
                return Ok(Verdict::Yes(surface.context().identity_map()));
            }
            let found = match f.conjugator_by_sliding(&g)? {
                Some(h) => Verdict::Yes(h),
                None => f.conjugator_by_pieces(&g)?,
            };
            // That twist is central, and conjugation keeps how much of it a class has.
            if found.is_yes() && !modulo.is_outer && f.boundary_twist()? != g.boundary_twist()? {
                let reason = Reason::InvariantsDiffer("their twists about the boundary differ");
                return Ok(Verdict::No(reason));
            }
            Ok(found.map(|h| h.action().clone()))
        };
        let powers = [self.action().free_power(modulo)?, other.free_power(modulo)?];
        Ok(Map::conjugator_by(powers, modulo, solve)?.map(|h| surface.keep(h)))
    }
}
