//! How fast a map stretches.

use super::context::Context;
use super::map::Map;
use super::map_powers::Power;
use super::mapping_class::MappingClass;
use crate::aut::Program;
use crate::flips::effort::Effort;
use crate::group::Topology;
use crate::limits::MAX_DIGITS_OF_GROWTH;
use crate::morphism::triviality::Triviality;
use crate::number::decimal::{bits_for, logarithm, raised, significant};
use crate::number::polynomial::product;
use crate::number::spectrum::{COMPARED_BITS, Expanding, Rows};
use crate::splitting::decomposition::dilatations;
use crate::splitting::dilatation::Dilatation;
use crate::track::{Automorphism, stretching, train_track, with_marking_moved};
use crate::{Document, Error, Options, Result, Verdict};
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use std::sync::Arc;

/// How fast the powers of an automorphism of a graph group stretch conjugacy classes.
///
/// The *stretch factor* is the greatest limit of the n-th root of the cyclic length of f^n(w). For a
/// braid or a mapping class it is the dilatation. Its logarithm is the *entropy*.
///
/// ```
/// let growth = raag_slp::Surface::parse("braid:3")?.class("s1 s2^-1")?.growth()?;
/// assert_eq!(growth.stretch_factor(6)?, "2.61803");
/// assert_eq!(growth.entropy(10)?, "0.9624236501");
/// assert_eq!(growth.polynomial()?, [1, -3, 1].map(raag_slp::BigInt::from));
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Growth {
    track: Track,
    /// Those that grow exponentially, for the base of the map.
    parts: Vec<Part>,
    /// The map is conjugate to this power of its base.
    exponent: BigUint,
    limits: Options,
}

/// An orbit of strata, of centres or of pieces of a surface.
#[derive(Clone, Debug)]
struct Part {
    first_return: Stretch,
    period: u64,
}

#[derive(Clone, Debug)]
enum Stretch {
    /// The transition matrix of a stratum, or a block of the matrix on a centre.
    Matrix(Expanding),
    PseudoAnosov(Dilatation),
}

impl Part {
    /// Bounds on its stretch factor times 2^`bits`.
    fn bounds(&self, bits: u64, limits: &Options) -> Result<[BigUint; 2]> {
        let [low, high] = match &self.first_return {
            Stretch::Matrix(matrix) => matrix.bounds(bits, |words| limits.count_arithmetic(words)),
            Stretch::PseudoAnosov(dilatation) => dilatation.bounds(bits, limits),
        }?;
        let root = |x: BigUint| (x << (bits * (self.period - 1))).nth_root(self.period as u32);
        Ok([root(low), root(high) + u8::from(self.period > 1)])
    }

    /// An irreducible matrix whose spectral radius is its stretch factor.
    fn matrix(&self, limits: &Options) -> Result<Rows> {
        let block = match &self.first_return {
            Stretch::Matrix(matrix) => matrix.rows(),
            Stretch::PseudoAnosov(dilatation) => dilatation.matrix(limits)?,
        };
        // Each member goes to the next, and the last to the first by the block.
        let (size, all) = (block.len(), block.len() * self.period as usize);
        let shift =
            |row: usize| (0..all).map(|column| u8::from(column == row + size).into()).collect();
        let mut rows: Rows = (0..all - size).map(shift).chain(block).collect();
        rows.iter_mut().for_each(|row| row.resize(all, BigInt::ZERO));
        Ok(rows)
    }
}

impl From<(Expanding, u64)> for Part {
    fn from((matrix, period): (Expanding, u64)) -> Self {
        Self { first_return: Stretch::Matrix(matrix), period }
    }
}

#[derive(Clone, Debug)]
enum Track {
    Found(Document),
    /// That of a power or a conjugate is as long as its images, and the growth on a surface or on
    /// smaller groups has no use for one. So it waits until it is wanted.
    Unraised(Arc<Program>, Option<Topology>),
    /// Such a track is left out of a pickle, and a piece of a surface has none.
    Lost,
}

impl Growth {
    /// Whether the stretch factor is more than 1.
    pub fn is_exponential(&self) -> bool {
        !self.parts.is_empty()
    }

    /// The stretch factor to this many significant digits, or `1` if it is exactly that. It is off by
    /// less than one unit in the last place, and has further digits if it would else look like 1. A long number has an exponent, as in `1.25e+40`.
    ///
    /// # Errors
    /// If `digits` is 0, or if those or the digits of the map's exponent are past
    /// [`MAX_DIGITS_OF_GROWTH`].
    pub fn stretch_factor(&self, digits: usize) -> Result<String> {
        let spare = if self.is_exponential() { self.exponent.bits() } else { 0 };
        if spare > bits_for(MAX_DIGITS_OF_GROWTH) {
            let cause = format!("the exponent is past the limit of {MAX_DIGITS_OF_GROWTH} digits");
            return Err(Error::limit(cause + " for a stretch factor; ask for its logarithm"));
        }
        let Some((scaled, bits)) = self.scaled(digits, spare)? else { return Ok("1".into()) };
        let (scaled, tens) = raised((scaled, bits), &self.exponent);
        let text = significant((scaled, bits), tens, digits);
        let is_one = text == "1" || text.trim_end_matches('0') == "1.";
        if is_one { self.stretch_factor(digits + 1) } else { Ok(text) }
    }

    /// The natural logarithm of the stretch factor, in the same way, or `0` if it is exactly that.
    pub fn entropy(&self, digits: usize) -> Result<String> {
        let rounded = |(scaled, bits)| {
            significant((logarithm(&scaled, bits) * &self.exponent, bits), BigUint::ZERO, digits)
        };
        Ok(self.scaled(digits, 0)?.map_or("0".into(), rounded))
    }

    /// The coefficients, from the constant one up, of a monic polynomial whose largest real root is
    /// the stretch factor. It is x - 1, or has no factor x and no cyclotomic factor. It need not be
    /// irreducible.
    pub fn polynomial(&self) -> Result<Vec<BigInt>> {
        let (check, bounds) = (|_| self.limits.check_interruption(), self.bounds(COMPARED_BITS)?);
        let Some(least) = bounds.iter().map(|[low, _]| low).max() else {
            return Ok(vec![-BigInt::one(), BigInt::one()]);
        };
        let mut factors = Vec::new();
        for (part, _) in self.parts.iter().zip(&bounds).filter(|(_, [_, high])| high >= least) {
            for matrix in Expanding::blocks(&part.matrix(&self.limits)?, check)? {
                let factor = matrix.polynomial(small(&self.exponent)?, check)?;
                if !factors.contains(&factor) {
                    factors.push(factor);
                }
            }
        }
        Ok(factors.iter().fold(vec![BigInt::one()], |all, factor| product(&all, factor)))
    }

    /// The graph, its marking and the images of its edges, as `formats/tracks.md` specifies.
    ///
    /// # Errors
    /// If the group is not free. Where the stretch factor was found with no track of the whole map,
    /// the track is made here, within the limits of [`Map::growth`].
    pub fn track(&self) -> Result<Document> {
        match &self.track {
            Track::Found(track) => Ok(track.clone()),
            Track::Unraised(map, surface) => {
                let context = Context::with_options(map.group().clone(), self.limits.clone());
                context.written(Program::clone(map)).track_on(*surface)
            }
            Track::Lost => Err(Error::invalid("this growth is without its track: ask the map")),
        }
    }

    /// What a pickle holds: the matrices, the exponent, and the track if it is at hand.
    #[doc(hidden)]
    pub fn parts(&self) -> Result<(Vec<Rows>, &BigUint, Option<&Document>)> {
        Ok((
            self.parts.iter().map(|part| part.matrix(&self.limits)).collect::<Result<_>>()?,
            &self.exponent,
            if let Track::Found(track) = &self.track { Some(track) } else { None },
        ))
    }

    /// Undoes [`Growth::parts`].
    #[doc(hidden)]
    pub fn from_parts(
        matrices: Vec<Rows>,
        exponent: BigUint,
        track: Option<Document>,
        limits: Options,
    ) -> Result<Self> {
        let mut parts = Vec::new();
        for matrix in &matrices {
            let blocks = Expanding::blocks(matrix, |_| limits.check_interruption())?;
            parts.extend(blocks.into_iter().map(|block| Part::from((block, 1))));
        }
        Ok(Self { track: track.map_or(Track::Lost, Track::Found), parts, exponent, limits })
    }

    /// That of a power of a class with these orbits of pseudo-Anosov pieces.
    pub(super) fn of_pieces(
        orbits: Vec<(Dilatation, u64)>,
        exponent: BigUint,
        limits: &Options,
    ) -> Self {
        let part = |(first, period)| Part { first_return: Stretch::PseudoAnosov(first), period };
        let parts = orbits.into_iter().map(part).collect();
        Self { track: Track::Lost, parts, exponent, limits: limits.clone() }
    }

    fn bounds(&self, bits: u64) -> Result<Vec<[BigUint; 2]>> {
        self.parts.iter().map(|part| part.bounds(bits, &self.limits)).collect()
    }

    /// A close lower bound on the base's stretch factor times a power of two, and the exponent of that,
    /// which has these bits to `spare`.
    fn scaled(&self, digits: usize, spare: u64) -> Result<Option<(BigUint, u64)>> {
        if digits == 0 {
            return Err(Error::invalid("a number has at least one digit"));
        }
        if digits > MAX_DIGITS_OF_GROWTH {
            return Err(Error::limit(format!(
                "{digits} digits are past the limit of {MAX_DIGITS_OF_GROWTH}"
            )));
        }
        let bits = bits_for(digits) + spare;
        Ok(self.bounds(bits)?.into_iter().map(|[low, _]| (low, bits)).max())
    }
}

impl Map {
    /// How fast its powers stretch words, in any graph group.
    ///
    /// # Errors
    /// If the map is no automorphism, and past [`Options::max_passes`](crate::Options::max_passes).
    pub fn growth(&self) -> Result<Growth> {
        let (context, power) = (self.context(), self.automorphism(None)?);
        let (found, front) = context.with_restarts((&power, 1), None, stretching)?;
        let track = match found.track.filter(|_| power.is_plain()) {
            Some((track, strata)) => {
                Track::Found(with_marking_moved((track, &strata), front, context.options())?)
            }
            None => Track::Unraised(self.program_of(&power)?, None),
        };
        let parts = found.matrices.into_iter().map(Part::from).collect();
        Ok(Growth { track, parts, exponent: power.exponent, limits: context.options().clone() })
    }

    /// [`Growth::track`], with no search for the stretch factor.
    pub fn track(&self) -> Result<Document> {
        self.track_on(None)
    }
}

impl MappingClass {
    /// Its dilatation, which for a reducible class is the greatest of those of its pieces.
    ///
    /// # Errors
    /// On a closed surface of genus 2 or more, and past
    /// [`Options::max_passes`](crate::Options::max_passes).
    pub fn growth(&self) -> Result<Growth> {
        let (action, surface) = (self.action(), self.surface().0.topology);
        let (power, limits) =
            (action.free_automorphism(Some(surface))?, action.context().options());
        let effort = Effort::new(limits);
        let orbits = match power.flips(surface, &effort)? {
            Some((_, class)) => dilatations(&class, &effort)?,
            None => Vec::new(),
        };
        let track = Track::Unraised(action.program_of(&power)?, Some(surface));
        Ok(Growth { track, ..Growth::of_pieces(orbits, power.exponent, limits) })
    }

    /// [`Growth::track`], which is that of its action on the free group.
    pub fn track(&self) -> Result<Document> {
        self.action().track_on(Some(self.surface().0.topology))
    }
}

/// An exponent to which a track or a matrix can be raised.
fn small(exponent: &BigUint) -> Result<u64> {
    let cause = "the power is past the limit of 2^32 for a track or a polynomial";
    u32::try_from(exponent).map(u64::from).map_err(|_| Error::limit(cause))
}

impl Map {
    /// The map as a power, once it is known to have a train track.
    pub(super) fn free_automorphism(&self, surface: Option<Topology>) -> Result<Power> {
        self.context().group().require_free("types and train tracks are found")?;
        self.automorphism(surface)
    }

    /// The map as a power, once it is known to be an automorphism.
    fn automorphism(&self, surface: Option<Topology>) -> Result<Power> {
        self.automorphism_modulo(Triviality::new(surface, true))
    }

    pub(super) fn automorphism_modulo(&self, modulo: Triviality) -> Result<Power> {
        let surface = modulo.surface;
        if let Some(surface) = surface.filter(|surface| surface.has_relator()) {
            return Err(Error::invalid(format!(
                "the group of {surface} is not free, and a class may be of another type once a puncture is filled; punctured:{} is answered",
                surface.size
            )));
        }
        let power = self.as_power(modulo)?;
        let has_inverse =
            surface.is_some() || power.factors.as_ref().is_some_and(|f| f.has_inverse_at_hand());
        if !has_inverse && let Verdict::No(reason) = power.base.inverse_or_reason()? {
            let subject = if power.is_plain() { "the map" } else { "the map's base" };
            return Err(Error::invalid(format!("{subject} is {reason}")));
        }
        Ok(power)
    }

    /// A program for the map, which is this `power`.
    fn program_of(&self, power: &Power) -> Result<Arc<Program>> {
        match &power.whole {
            Some(program) => Ok(program.clone()),
            None => Ok(Arc::new(Program::of_images(self.substitution()?.clone(), None))),
        }
    }

    fn track_on(&self, surface: Option<Topology>) -> Result<Document> {
        let (context, power) = (self.context(), self.free_automorphism(surface)?);
        let exponent = small(&power.exponent)?;
        power.whole.iter().try_for_each(|whole| whole.within_limit().map(drop))?;
        let search = |limits: &Options, base: Automorphism| train_track(limits, base, exponent);
        let ((track, strata), front) =
            context.with_restarts((&power, exponent), surface, search)?;
        with_marking_moved((track, &strata), front, context.options())
    }
}
