//! A class as a graph of pieces, with all that conjugation keeps of each piece and each curve.

use super::quotient::Quotient;
use super::twisting::{laps_gained, whole_twists};
use crate::flips::coordinates::Shears;
use crate::flips::cut::Cut;
use crate::flips::effort::Effort;
use crate::flips::path::Path;
use crate::flips::shorten::shorten;
use crate::splitting::class::Class;
use crate::splitting::decomposition::{FirstReturn, cycles, decompose};
use crate::splitting::frames::{Form, Frames};
use crate::{Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;

/// The pieces that are the images of one, which is the orbit's *first*.
pub(crate) struct Orbit {
    pub(crate) period: usize,
    /// The punctures of the first piece that are cuts or the boundary. Each has an end in each piece.
    pub(crate) attached: Vec<usize>,
    /// The number of the first piece's first end. The others follow, piece by piece.
    pub(crate) first_end: usize,
    /// For each puncture of the first piece, its image under the first return, and its turn.
    pub(super) punctures: Vec<(usize, [usize; 2])>,
    pub(super) first_return: Return,
    /// The first piece's place among those of the cut.
    pub(super) piece: usize,
}

pub(super) enum Return {
    Periodic { order: usize, genus: usize, quotient: Quotient },
    PseudoAnosov(Frames),
}

/// What conjugation keeps of an orbit, apart from its ends.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Shape<'a> {
    /// The order, the genus, the other branch points, and the turns of the punctures that are no ends.
    Periodic(usize, usize, Vec<usize>, Vec<[usize; 2]>),
    PseudoAnosov(&'a Form),
}

/// One side of a curve, or the boundary.
pub(crate) struct End {
    pub(crate) orbit: usize,
    pub(crate) image: usize,
    /// The other side, and the curve.
    pub(crate) across: Option<(usize, usize)>,
    pub(super) label: Label,
}

/// What conjugation keeps of an end.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Label {
    period: usize,
    /// What its first return does to it, as a fraction of a turn in lowest terms.
    turn: [usize; 2],
    /// The whole part of that power's twist about its curve.
    pub(super) twists: Option<BigInt>,
}

/// A class, taken apart.
pub(crate) struct Anatomy {
    /// The class on a triangulation that its curves cross few times, and the flips to that.
    pub(crate) class: Class,
    pub(crate) way: Path,
    pub(crate) curves: Vec<Shears>,
    pub(crate) orbits: Vec<Orbit>,
    pub(crate) ends: Vec<End>,
}

impl Orbit {
    /// The `class` is the first return to a `piece`, whose punctures may be cuts.
    fn new(
        (class, first_return): (&Class, FirstReturn),
        [piece, period]: [usize; 2],
        is_cut: impl Fn(usize) -> bool,
        effort: &Effort,
    ) -> Result<Self> {
        let (punctures, first_return) = match first_return {
            FirstReturn::Periodic(order) => {
                let (order, genus) = (order as usize, class.surface.genus());
                let quotient = Quotient::of(class, order, effort)?;
                (quotient.punctures(), Return::Periodic { order, genus, quotient })
            }
            FirstReturn::PseudoAnosov(found) => {
                let frames = Frames::of(&found, effort)?;
                (frames.punctures(), Return::PseudoAnosov(frames))
            }
        };
        let boundary = class.boundary.map(|corner| class.surface.tails()[corner]);
        let attached = (0..punctures.len()).filter(|&p| is_cut(p) || boundary == Some(p)).collect();
        Ok(Self { period, attached, first_end: 0, punctures, first_return, piece })
    }

    pub(super) fn shape(&self) -> (usize, usize, Shape<'_>) {
        let shape = match &self.first_return {
            Return::PseudoAnosov(frames) => Shape::PseudoAnosov(&frames.form),
            Return::Periodic { order, genus, quotient } => {
                let plain =
                    (0..self.punctures.len()).filter(|puncture| !self.attached.contains(puncture));
                let mut turns = Vec::from_iter(plain.map(|puncture| self.punctures[puncture].1));
                turns.sort_unstable();
                Shape::Periodic(*order, *genus, quotient.branch_points(), turns)
            }
        };
        (self.period, self.attached.len(), shape)
    }

    /// The end at a puncture, in the image of the first piece under a `power` less than the period.
    pub(crate) fn end_at(&self, puncture: usize, power: usize) -> Option<usize> {
        let place = self.attached.iter().position(|&attached| attached == puncture)?;
        Some(self.first_end + power * self.attached.len() + place)
    }

    /// The puncture and the power of one of its ends.
    pub(crate) fn place_of(&self, end: usize) -> (usize, usize) {
        let (power, place) = (end - self.first_end).div_rem(&self.attached.len());
        (self.attached[place], power)
    }
}

impl Anatomy {
    pub(crate) fn of(class: Class, effort: &Effort) -> Result<Self> {
        let mut found = decompose(&class, effort)?;
        let (way, curves, orbits, ends) = Default::default();
        let mut whole = Self { class, way, curves, orbits, ends };
        if found.curves.is_empty() {
            let first_return = found.orbits.remove(0).first_return;
            let orbit = Orbit::new((&whole.class, first_return), [0, 1], |_| false, effort)?;
            whole.add(orbit, |_, _| None);
            return Ok(whole);
        }
        let (class, sum) = (&whole.class, Shears::sum(whole.class.surface.edges(), &found.curves));
        let short = shorten(&class.surface, sum.weights(&class.surface), &BigInt::ZERO, effort)?;
        whole.class = class.moved(&short.path, short.surface, effort)?;
        whole.class.respell(effort)?;
        whole.curves =
            found.curves.into_iter().map(|c| short.path.carry(c, effort)).collect::<Result<_>>()?;
        whole.way = short.path;
        whole.cut(effort).map(|()| whole)
    }

    fn cut(&mut self, effort: &Effort) -> Result<()> {
        let (class, curves) = (self.class.clone(), self.curves.clone());
        let number = |curve: &Shears| curves.iter().position(|known| known == curve);
        let image = |curve: &Shears| {
            number(&class.image(curve.clone(), effort)?).ok_or_else(|| Error::fault("a curve"))
        };
        let images = curves.iter().map(image).collect::<Result<Vec<_>>>()?;
        let sum = Shears::sum(class.surface.edges(), &curves);
        let cut = Cut::new(&class.surface, &sum, effort)?;
        let pieces = cut.pieces(effort)?;
        for cycle in cycles(&class, &cut, &pieces, effort)? {
            let (piece, period) = (cycle.places[0], cycle.places.len());
            let own = Vec::from_iter(cut.boundary(&pieces[piece], effort)?.iter().map(number));
            let first_return = decompose(&cycle.class, effort)?.orbits.remove(0).first_return;
            let orbit = Orbit::new(
                (&cycle.class, first_return),
                [piece, period],
                |p| own[p].is_some(),
                effort,
            )?;
            self.add(orbit, |puncture, power| {
                own[puncture].map(|c| (0..power).fold(c, |c, _| images[c]))
            });
        }
        let mut sides = vec![Vec::new(); curves.len()];
        for (number, end) in self.ends.iter().enumerate() {
            end.across.iter().for_each(|&(_, curve)| sides[curve].push(number));
        }
        let periods = Vec::from_iter(sides.iter().map(|ends| self.ends[ends[0]].label.period));
        for (curve, gained) in laps_gained(&class, &curves, &periods, effort)?.iter().enumerate() {
            let [left, right] = sides[curve][..] else { return Err(Error::fault("a curve")) };
            let twists = whole_twists(gained, [left, right].map(|end| self.ends[end].label.turn))?;
            for [end, other] in [[left, right], [right, left]] {
                (self.ends[end].across, self.ends[end].label.twists) =
                    (Some((other, curve)), Some(twists.clone()));
            }
        }
        Ok(())
    }

    /// Adds an orbit and its ends, given the curve at a puncture under a power. The other side of
    /// that curve is yet to be found.
    fn add(&mut self, mut orbit: Orbit, curve_at: impl Fn(usize, usize) -> Option<usize>) {
        orbit.first_end = self.ends.len();
        for power in 0..orbit.period {
            for &puncture in &orbit.attached {
                let (moved, [turn, parts]) = orbit.punctures[puncture];
                let others = std::iter::successors(Some(moved), |&p| Some(orbit.punctures[p].0));
                let period = orbit.period * (1 + others.take_while(|&p| p != puncture).count());
                let image = match power + 1 < orbit.period {
                    true => orbit.end_at(puncture, power + 1),
                    false => orbit.end_at(moved, 0),
                };
                self.ends.push(End {
                    orbit: self.orbits.len(),
                    image: image.expect("ends go to ends"),
                    across: curve_at(puncture, power).map(|curve| (0, curve)),
                    label: Label {
                        period,
                        turn: [turn, parts].map(|n| n / turn.gcd(&parts)),
                        twists: None,
                    },
                });
            }
        }
        self.orbits.push(orbit);
    }
}
