//! The standard generators of a periodic class's quotient.
//!
//! They are cones x and handles a, b with x1 ... xk [a1,b1] ... [ag,bg] = 1. The *voltage* of a loop
//! is the power of the class to which its lift leads. Twists of the orbifold make that 1 for a1 and 0 for
//! the other handles. The lifts then form a graph that depends only on the order and the cones.

use crate::flips::effort::Effort;
use crate::flips::marking::Marking;
use crate::slp::spelled::{Spelled, inverse, product};
use crate::{Grammar, Result};
use num_integer::Integer;

/// A path in the quotient, as the word of its lift from each sheet.
#[derive(Clone)]
pub(super) struct Lift {
    pub(super) voltage: usize,
    pub(super) words: Vec<Spelled>,
}

impl Lift {
    pub(super) fn inverse(&self) -> Self {
        let mut words = Vec::from_iter(self.words.iter().copied().map(inverse));
        words.rotate_right(self.voltage);
        Self { voltage: (words.len() - self.voltage) % words.len(), words }
    }
}

/// A loop round a puncture or a branch point.
pub(super) struct Cone {
    lift: Lift,
    /// If one of its punctures is chosen: those that it goes round, from sheet 0 on, and the chosen one.
    chosen: Option<(Vec<usize>, usize)>,
}

impl Cone {
    pub(super) fn new(lift: Lift, fibre: Vec<usize>, chosen: Option<usize>) -> Self {
        Self { lift, chosen: chosen.map(|puncture| (fibre, puncture)) }
    }

    pub(super) fn conjugate(&mut self, orbifold: &mut Orbifold, by: &Lift) -> Result<()> {
        self.lift = orbifold.product(&[by, &self.lift, &by.inverse()])?;
        let places = self.modulus();
        self.chosen.iter_mut().for_each(|(fibre, _)| fibre.rotate_left(by.voltage % places));
        Ok(())
    }

    /// The sheets that are told apart.
    fn modulus(&self) -> usize {
        self.chosen.as_ref().map_or(1, |(fibre, _)| fibre.len())
    }

    /// The voltage by which it must be conjugated, to go round the chosen puncture from sheet 0.
    fn offset(&self) -> usize {
        let place = |(fibre, chosen): &(Vec<usize>, usize)| fibre.iter().position(|p| p == chosen);
        self.chosen.as_ref().and_then(place).unwrap_or(0)
    }
}

/// The relator is a row of *entries*: the cones, and a and b a^-1 b^-1 for each handle.
pub(super) struct Orbifold<'a> {
    grammar: &'a mut Grammar,
    order: usize,
    cones: Vec<Cone>,
    handles: Vec<[Lift; 2]>,
}

impl<'a> Orbifold<'a> {
    pub(super) fn new(grammar: &'a mut Grammar, order: usize) -> Self {
        Self { grammar, order, cones: Vec::new(), handles: Vec::new() }
    }

    pub(super) fn one(&self) -> Lift {
        Lift { voltage: 0, words: vec![None; self.order] }
    }

    pub(super) fn product(&mut self, factors: &[&Lift]) -> Result<Lift> {
        let mut lift = self.one();
        for start in 0..self.order {
            let mut sheet = start;
            let mut step = |factor: &&Lift| {
                let word = factor.words[sheet];
                sheet = (sheet + factor.voltage) % self.order;
                word
            };
            lift.words[start] = product(self.grammar, factors.iter().map(&mut step))?;
        }
        lift.voltage = factors.iter().map(|factor| factor.voltage).sum::<usize>() % self.order;
        Ok(lift)
    }

    /// Takes the relator that is the `cones` and then the `letters`, and sorts the cones by their keys.
    /// Each letter has a number, and occurs once more as its inverse.
    pub(super) fn arrange<K: Ord>(
        &mut self,
        mut cones: Vec<(K, Cone)>,
        mut letters: Vec<(usize, Lift)>,
        effort: &Effort,
    ) -> Result<()> {
        while let Some(least) = (0..cones.len()).min_by_key(|&place| &cones[place].0) {
            effort.spend(least * self.order)?;
            let before =
                self.product(&Vec::from_iter(cones[..least].iter().map(|(_, cone)| &cone.lift)))?;
            let (_, mut cone) = cones.remove(least);
            cone.conjugate(self, &before)?;
            self.cones.push(cone);
        }
        // With a' = A a D^-1 A^-1 and b' = A D B b D^-1 A^-1, A a B b a^-1 D b^-1 is [a', b'] A D B.
        let mut open: Vec<(usize, Lift)> = Vec::new();
        letters.reverse();
        while let Some(letter) = letters.pop() {
            effort.spend(open.len())?;
            let Some(first) = open.iter().position(|(number, _)| *number == letter.0) else {
                open.push(letter);
                continue;
            };
            let mut inside = open.split_off(first);
            let (_, a) = inside.remove(0);
            let Some((number, b)) = inside.pop() else { continue };
            let last =
                letters.iter().position(|letter| letter.0 == number).expect("it occurs again");
            let between = Vec::from_iter(letters.drain(last..).skip(1).rev());
            let mut all =
                |part: &[(usize, Lift)]| self.product(&Vec::from_iter(part.iter().map(|l| &l.1)));
            let [front, middle, back] = [all(&open)?, all(&inside)?, all(&between)?];
            let home = self.product(&[&front, &back])?.inverse();
            let handle = [
                self.product(&[&front, &a, &home])?,
                self.product(&[&front, &back, &middle, &b, &home])?,
            ];
            self.handles.push(handle);
            letters.extend(between.into_iter().chain(inside).rev());
        }
        if self.handles.is_empty() { self.turn_cones(effort) } else { self.turn_handles(effort) }
    }

    fn entry(&mut self, place: usize) -> Result<Lift> {
        let Some(place) = place.checked_sub(self.cones.len()) else {
            return Ok(self.cones[place].lift.clone());
        };
        let [a, b] = self.handles[place / 2].clone();
        if place % 2 == 0 { Ok(a) } else { self.product(&[&b, &a.inverse(), &b.inverse()]) }
    }

    /// Conjugates a cone or an a, and keeps the other entries.
    fn conjugate_entry(&mut self, place: usize, by: &Lift) -> Result<()> {
        let Some(handle) = place.checked_sub(self.cones.len()).map(|place| place / 2) else {
            let mut cone = self.cones.remove(place);
            cone.conjugate(self, by)?;
            self.cones.insert(place, cone);
            return Ok(());
        };
        let ([a, b], back) = (self.handles[handle].clone(), by.inverse());
        self.handles[handle] = [self.product(&[by, &a, &back])?, self.product(&[&b, &back])?];
        Ok(())
    }

    /// Twists about a curve round two entries. Each is conjugated by a loop whose voltage is `times`
    /// the sum of theirs.
    fn twist(&mut self, pair: [usize; 2], times: usize, effort: &Effort) -> Result<()> {
        if times == 0 {
            return Ok(());
        }
        let [first, last] = [pair[0].min(pair[1]), pair[0].max(pair[1])];
        effort.spend((last - first + times) * self.order)?;
        let row = (first..=last).map(|place| self.entry(place)).collect::<Result<Vec<_>>>()?;
        let between = self.product(&Vec::from_iter(&row[1..row.len() - 1]))?;
        let round = self.product(&[&row[0], &between, &row[row.len() - 1], &between.inverse()])?;
        let by = self.product(&vec![&round; times])?;
        self.conjugate_entry(first, &by)?;
        let by = self.product(&[&between.inverse(), &by, &between])?;
        self.conjugate_entry(last, &by)
    }

    /// The `times` for which `value` - `times` `step` has the greatest, or else the least, divisor in
    /// common with the `modulus`. It is so at every prime at once.
    fn best(value: usize, step: usize, modulus: usize, greatest: bool) -> usize {
        let common = |&times: &usize| (value + times * (modulus - step % modulus)).gcd(&modulus);
        let sign = if greatest { -1 } else { 1 };
        (0..modulus).min_by_key(|times| sign * common(times) as isize).unwrap_or(0)
    }

    /// On a sphere, each chosen cone is led round the others. At each prime some voltage is a unit, and
    /// that cone has no offset there to lose.
    fn turn_cones(&mut self, effort: &Effort) -> Result<()> {
        for own in 0..self.cones.len() {
            for other in (0..self.cones.len()).filter(|&other| other != own) {
                let [cone, partner] = [own, other].map(|place| &self.cones[place]);
                let unit = partner.modulus() / partner.modulus().gcd(&cone.lift.voltage);
                let times =
                    Self::best(cone.offset(), unit * partner.lift.voltage, cone.modulus(), true);
                self.twist([own, other], times * unit % self.order, effort)?;
            }
        }
        Ok(())
    }

    /// Replaces one of a handle's loops by its product with the other's inverse, `times` over.
    fn slide(&mut self, handle: usize, which: usize, times: usize) -> Result<()> {
        let (own, other) =
            (self.handles[handle][which].clone(), self.handles[handle][1 - which].inverse());
        let factors = Vec::from_iter([&own].into_iter().chain(std::iter::repeat_n(&other, times)));
        self.product(&factors).map(|slid| self.handles[handle][which] = slid)
    }

    /// Euclid's algorithm, until the handle's loop `which` has voltage 0.
    fn clear(&mut self, handle: usize, which: usize) -> Result<()> {
        loop {
            let [own, other] = [which, 1 - which].map(|k| self.handles[handle][k].voltage);
            match (own, other) {
                (0, _) => return Ok(()),
                (_, 0) => self.slide(handle, 1 - which, self.order - 1)?,
                _ if own >= other => self.slide(handle, which, own / other)?,
                _ => self.slide(handle, 1 - which, other / own)?,
            }
        }
    }

    fn turn_handles(&mut self, effort: &Effort) -> Result<()> {
        let (first, order) = (self.cones.len(), self.order);
        let voltage = |orbifold: &Self, handle: usize| orbifold.handles[handle][1].voltage;
        // With a1 at 0, the other entries make the voltage of b1 a unit.
        (0..self.handles.len())
            .try_for_each(|handle| self.clear(handle, usize::from(handle > 0)))?;
        for other in (0..first).chain((1..self.handles.len()).map(|handle| first + 2 * handle)) {
            let times = Self::best(voltage(self, 0), self.entry(other)?.voltage, order, false);
            self.twist([first, other], times, effort)?;
        }
        self.slide(0, 0, Self::best(order - 1, voltage(self, 0), order, true))?;
        // With a1 at 1, it takes any voltage off another b, and any offset off a cone.
        for handle in 1..self.handles.len() {
            self.clear(handle, 0)?;
            self.twist([first, first + 2 * handle], voltage(self, handle), effort)?;
        }
        (0..first)
            .try_for_each(|cone| self.twist([cone, first], self.cones[cone].offset(), effort))?;
        self.slide(0, 1, voltage(self, 0))
    }

    /// That of the graph of the lifts. The last cone follows from the relator.
    pub(super) fn marking(mut self) -> Result<Marking> {
        let (cones, mut edges, mut rounds) =
            (std::mem::take(&mut self.cones), Vec::new(), Vec::new());
        let loops = cones[..cones.len() - 1]
            .iter()
            .map(|cone| &cone.lift)
            .chain(self.handles.iter().flatten());
        for Lift { voltage, words } in loops {
            edges.extend(
                words.iter().enumerate().map(|(k, &word)| ([k, (k + voltage) % self.order], word)),
            );
        }
        for Cone { lift, chosen } in &cones {
            let Some((fibre, _)) = chosen else { continue };
            let round = self.product(&vec![lift; self.order / fibre.len()])?;
            rounds
                .extend(fibre.iter().zip(0..).map(|(&puncture, k)| (puncture, k, round.words[k])));
        }
        Marking::new(self.grammar, edges, rounds)
    }
}
