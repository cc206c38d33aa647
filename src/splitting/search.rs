//! Guessing the type of a class from the images of its triangulation under its powers.
//!
//! Those come back, or move in a straight line along curves that are twisted, or grow along the
//! foliation of the fastest piece. Each guess is proved before it is returned.

use super::boundary::{enclosing_curves, spirals, without_copies};
use super::class::Class;
use super::proof::{Candidate, PseudoAnosov};
use super::track::Track;
use crate::flips::coordinates::{Shears, Weights};
use crate::flips::effort::Effort;
use crate::flips::path::Coordinates;
use crate::{Error, Remedy, Result};
use num_bigint::{BigInt, Sign};
use num_traits::One;
use std::sync::Arc;

/// With fewer bits, an image cannot be told from the arcs that it started as.
const FEWEST_BITS: u64 = 40;

/// An image may have this many bits, and [`GROWTH_ALLOWED`] times those of the first besides.
const BITS_ALLOWED: u64 = 1 << 16;
const GROWTH_ALLOWED: u64 = 1 << 7;

/// The steps that a search may take, as a multiple of those of one image.
const IMAGES_ALLOWED: u64 = 1 << 10;

const PRIME: u64 = (1 << 32) - 5;
const MULTIPLIER: u64 = 0x2545_f491;

pub(super) enum Finding {
    /// With its order.
    Periodic(u64),
    PseudoAnosov(PseudoAnosov),
    /// It keeps these disjoint essential curves, of which no two are parallel. It may be periodic too.
    Reducible(Shears),
}

pub(super) fn examine(class: &Class, effort: &Effort) -> Result<Finding> {
    Orbit::new(class, effort).examine(true)
}

/// The images of the edges under the powers of a class.
struct Orbit<'a> {
    class: &'a Class,
    last: Shears,
    /// For each power so far, from 0: a linear function of the image, and its size.
    sums: Vec<u64>,
    bits: Vec<u64>,
    effort: &'a Effort<'a>,
}

impl<'a> Orbit<'a> {
    fn new(class: &'a Class, effort: &'a Effort<'a>) -> Self {
        let last = Shears::of_edges(class.surface.edges());
        Self { class, sums: vec![linear_hash(&last)], bits: vec![last.bits()], last, effort }
    }

    fn power(&self) -> usize {
        self.sums.len() - 1
    }

    /// Doubles the power until a guess is proved.
    fn examine(mut self, may_straighten: bool) -> Result<Finding> {
        let (class, effort, edges) = (self.class, self.effort, self.last.clone());
        let mut steps_per_image = 0;
        loop {
            effort.take_passes(self.power().max(1))?;
            // Unlike one image, the sum of many is lighter than its own image on every branch.
            let (mut sum, spent) = (Shears::empty(edges.0.len()), effort.spent());
            for _ in 0..self.power().max(1) {
                self.last = class.image(self.last, effort)?;
                self.sums.push(linear_hash(&self.last));
                self.bits.push(self.last.bits());
                if self.last == edges {
                    return class.order_given(self.power() as u64, effort).map(Finding::Periodic);
                }
                sum.add(&self.last);
            }
            if self.power() == 1 {
                steps_per_image = effort.spent() - spent;
                effort.allow(steps_per_image.saturating_mul(IMAGES_ALLOWED));
            }
            if let Some(curves) = self.twisted_curves()? {
                return Ok(Finding::Reducible(curves));
            }
            if may_straighten && self.power() >= 4 && self.is_roundabout(steps_per_image) {
                let (straight, way) = class.straightened(effort)?;
                return Ok(match Orbit::new(&straight, effort).examine(false)? {
                    Finding::Reducible(curves) => {
                        Finding::Reducible(way.inverse().carry(curves, effort)?)
                    }
                    Finding::PseudoAnosov(mut found) => {
                        let tails = way.punctures_after(class.surface.tails(), effort)?;
                        let drawing = Arc::make_mut(&mut found.drawing);
                        drawing.punctures =
                            straight.surface.punctures().iter().map(|c| tails[c[0]]).collect();
                        drawing.way = way;
                        Finding::PseudoAnosov(found)
                    }
                    finding => finding,
                });
            }
            if let Some(finding) = self.follow(&sum.weights(&class.surface))? {
                return Ok(finding);
            }
            let most_bits = effort.limits().raised(BITS_ALLOWED + GROWTH_ALLOWED * self.bits[1]);
            if self.last.bits() > most_bits {
                let cause =
                    format!("the search on the surface is past its limit of {most_bits} bits");
                return Err(Error::limit(cause).with_remedy(Remedy::MaxPasses));
            }
        }
    }

    /// Whether the first image is far longer than what a further power adds, or the path is far
    /// longer than its image, and has cost as much by now as straightening it would.
    fn is_roundabout(&self, steps: u64) -> bool {
        let (half, direct) = (self.power() / 2, 32 * self.bits[1] * self.last.0.len() as u64);
        let growth = self.last.bits().saturating_sub(self.bits[half]) / half as u64 + 1;
        self.bits[1] > self.bits[0] + 4 * growth + FEWEST_BITS / 2
            || steps > direct && steps * self.power() as u64 > 32 * direct
    }

    /// If a power is a product of twists about disjoint curves, it adds them to each far image.
    fn twisted_curves(&self) -> Result<Option<Shears>> {
        let (sums, power) = (&self.sums, self.power());
        let is_straight = |last: usize, period: usize| {
            let [a, b, c] = [0, 1, 2].map(|back| sums[last - back * period]);
            a != b && (a + c) % PRIME == 2 * b % PRIME
        };
        let mut periods = (1..).take_while(|period| 2 * period < power);
        let Some(period) = periods.find(|&p| is_straight(power, p) && is_straight(power - 1, p))
        else {
            return self.spiralled_curves();
        };
        let mut curves =
            (0..period).try_fold(self.last.clone(), |x, _| self.class.image(x, self.effort))?;
        curves.0.iter_mut().zip(&self.last.0).for_each(|(new, old)| *new -= old);
        let is_closed = !curves.is_empty() && curves.is_closed(&self.class.surface);
        let orbit = if is_closed { self.with_images(curves, period)? } else { None };
        orbit.map_or(Ok(None), |orbit| self.kept(orbit))
    }

    /// Pieces of many different orders put that power out of reach, but the images spiral about the
    /// curves long before. This is tried once each piece has had the time to come back.
    fn spiralled_curves(&self) -> Result<Option<Shears>> {
        let (surface, power) = (&self.class.surface, self.power());
        if power < 8 * surface.edges() || self.last.bits() > self.bits[power / 2] + 2 {
            return Ok(None);
        }
        let closed = self.last.weights(surface).leading(surface, u64::MAX);
        for curve in spirals(surface, &closed.shears(surface), self.effort)? {
            if let Some(orbit) = self.with_images(curve, self.longest_orbit())? {
                return self.kept(orbit);
            }
        }
        Ok(None)
    }

    /// The most images of a curve that are taken. Disjoint curves are at most half as many as the
    /// edges.
    fn longest_orbit(&self) -> usize {
        (2 * self.power()).min(self.class.surface.edges() / 2)
    }

    /// The sum of some closed `curves` and their images, if they come back within a `period`.
    fn with_images(&self, curves: Shears, period: usize) -> Result<Option<Shears>> {
        let (mut image, mut sum) = (curves.clone(), Shears::empty(curves.0.len()));
        let most_bits = curves.bits().max(self.last.bits());
        for _ in 0..period {
            sum.add(&image);
            image = self.class.image(image, self.effort)?;
            if image == curves {
                return Ok(Some(sum));
            } else if image.bits() > most_bits {
                break;
            }
        }
        Ok(None)
    }

    /// One copy of each of the `curves`, if there are any and the class keeps them. It need not keep the sum of curves that
    /// cross, though it permutes them.
    fn kept(&self, curves: Shears) -> Result<Option<Shears>> {
        let is_kept =
            !curves.is_empty() && self.class.image(curves.clone(), self.effort)? == curves;
        is_kept.then(|| without_copies(&self.class.surface, &curves, self.effort)).transpose()
    }

    /// Splits the track of a far image, to a few depths. A shallow one is cheap and sees fine
    /// detail, and a deep one gets past a conjugator.
    fn follow(&self, far: &Weights) -> Result<Option<Finding>> {
        let (bits, surface) = (far.bits(), &self.class.surface);
        if bits < FEWEST_BITS {
            return Ok(None);
        }
        let shallower = |&depth: &u64| Some(depth / 3).filter(|less| less * less >= 2 * bits);
        let depths = Vec::from_iter(std::iter::successors(Some(bits / 4), shallower));
        let far = far.leading(surface, bits);
        for &depth in depths.iter().rev() {
            let level = bits - depth;
            let Some(candidate) = self.candidate(&far, [level, 2 * depth])? else { continue };
            if let Some(found) = candidate.prove(level, 8 * self.power() as u64)? {
                return Ok(Some(Finding::PseudoAnosov(found)));
            }
        }
        // In the leading digits alone, the pieces that grow more slowly do not show.
        for &depth in depths.iter().rev() {
            let (leading, marks) = (far.leading(surface, 4 * depth), [3 * depth, 2 * depth]);
            if self.candidate(&leading, marks)?.is_none() {
                let mut sum = Shears::empty(surface.edges());
                for curve in enclosing_curves(surface, leading, marks, self.effort)? {
                    self.with_images(curve, self.longest_orbit())?
                        .iter()
                        .for_each(|orbit| sum.add(orbit));
                }
                if let Some(curves) = self.kept(sum)? {
                    return Ok(Some(Finding::Reducible(curves)));
                }
            }
        }
        Ok(None)
    }

    /// The track of the `weights`, split down to a number of bits, if it fills. Splitting magnifies
    /// errors as much as it lowers weights, and those of at most `noise` bits count as 0.
    fn candidate(&self, weights: &Weights, marks: [u64; 2]) -> Result<Option<Candidate<'a>>> {
        let [level, noise] = marks.map(|bits| BigInt::one() << bits);
        let mut track = Track::dual(&self.class.surface, weights);
        track.remove_light(&noise);
        track.split_down_to(&level, &noise, self.effort)?;
        Ok(Candidate::new(self.class, track, self.effort))
    }
}

/// A linear function of the shears, modulo [`PRIME`]. Agreement only prompts an exact test.
fn linear_hash(shears: &Shears) -> u64 {
    let append = |high: u64, digit: u64| ((high << 32) + digit) % PRIME;
    shears.0.iter().fold(0, |hash, shear| {
        let size = shear.iter_u32_digits().rev().fold(0, |high, digit| append(high, digit.into()));
        (hash * MULTIPLIER + if shear.sign() == Sign::Minus { PRIME - size } else { size }) % PRIME
    })
}
