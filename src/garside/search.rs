//! The search among sliding circuits.
//!
//! Sliding takes a braid to a circuit of conjugates with the fewest factors, and a long random braid has
//! hardly any others. From each of the two braids we go to further circuits, by one crossing and more
//! sliding, until the two sides meet.

use super::normal_form::NormalForm;
use super::simple::Simple;
use crate::number::lyndon::least_rotation;
use crate::{Options, Result};
use rustc_hash::FxHashMap;

/// The pairs of factors that may be looked at, for each crossing given, and besides. Past that the
/// pieces of the braids are the quicker way.
const WORK_PER_CROSSING: u64 = 128;
const LEAST_WORK: u64 = 1 << 12;

/// The least of a circuit, or of the rotations of a rigid braid, and of their conjugates by Δ.
type Key = (bool, Vec<Simple>);

/// A circuit that has been reached from an earlier one, or from the braid.
struct Circuit {
    form: NormalForm,
    before: Option<usize>,
    conjugator: Vec<Simple>,
}

struct Search<'a> {
    work_left: u64,
    limits: &'a Options,
}

impl Search<'_> {
    /// Takes the work of a braid. Returns whether any is left.
    fn charge(&mut self, form: &mut NormalForm) -> Result<bool> {
        self.work_left = self.work_left.saturating_sub(1 + std::mem::take(&mut form.work));
        self.limits.check_interruption().map(|()| self.work_left > 0)
    }

    /// Slides a braid until it comes back (Brent's method), and conjugates it to its key.
    fn settle(
        &mut self,
        mut form: NormalForm,
        mut conjugator: Vec<Simple>,
    ) -> Result<Option<(Key, NormalForm, Vec<Simple>)>> {
        let delta = Simple::one(form.strands).complement();
        let (mut mark, mut patience, mut since) = (form.clone(), 1, 0);
        while let Some(by) = form.slide() {
            conjugator.push(by);
            since += 1;
            if !self.charge(&mut form)? {
                return Ok(None);
            } else if form.equals(&mark) {
                break;
            } else if since == patience {
                (mark, patience, since) = (form.clone(), 2 * patience, 0);
            }
        }
        let is_rigid = form.clone().slide().is_none();
        let (mut least, mut way) = (None::<(Vec<Simple>, Vec<Simple>)>, Vec::new());
        for _ in 0..if is_rigid { 1 } else { since } {
            for flip in [false, true] {
                let mut factors =
                    Vec::from_iter(form.factors().map(|factor| factor.flipped_if(flip)));
                let mut way = Vec::from_iter(way.iter().copied().chain(flip.then_some(delta)));
                if is_rigid {
                    // A factor that goes round to the back passes the power of Δ.
                    let length = factors.len();
                    factors.extend(
                        factors.clone().into_iter().map(|factor| factor.flipped_if(form.has_delta)),
                    );
                    let (start, _) = least_rotation(&factors);
                    way.extend(
                        factors[..start].iter().map(|factor| factor.flipped_if(form.has_delta)),
                    );
                    factors.rotate_left(start);
                    factors.truncate(length);
                }
                least = least.into_iter().chain([(factors, way)]).min_by(|a, b| a.0.cmp(&b.0));
            }
            form.work += form.len() as u64;
            way.extend(form.slide());
        }
        let (factors, way) = least.expect("a circuit has a braid");
        let mut settled = NormalForm::one(form.strands);
        form.has_delta
            .then_some(delta)
            .iter()
            .chain(&factors)
            .for_each(|&factor| settled.push_back(factor));
        conjugator.extend(way);
        Ok(self.charge(&mut form)?.then_some(((form.has_delta, factors), settled, conjugator)))
    }
}

/// The crossings of an h for which the first of the `braids` is h times the second times h^-1, up to a
/// power of the full twist, if the search finds one. Crossings are signed, and numbered from 1.
pub(crate) fn conjugator(
    strands: usize,
    braids: [&[i64]; 2],
    limits: &Options,
) -> Result<Option<Vec<i64>>> {
    let work_left = LEAST_WORK + WORK_PER_CROSSING * (braids[0].len() + braids[1].len()) as u64;
    let (mut search, mut pending) = (Search { work_left, limits }, Vec::new());
    for (side, crossings) in braids.into_iter().enumerate() {
        let mut form = NormalForm::one(strands);
        for &crossing in crossings {
            let factor = Simple::crossing(strands, crossing.unsigned_abs() as usize - 1);
            if crossing > 0 {
                form.push_back(factor)
            } else {
                form.push_back_inverse(factor)
            }
            if !search.charge(&mut form)? {
                return Ok(None);
            }
        }
        pending.push((side, form, None, Vec::new()));
    }
    let (mut circuits, mut places, mut opened) =
        (Vec::<(usize, Circuit)>::new(), FxHashMap::default(), 0);
    loop {
        for (side, form, before, conjugator) in pending.drain(..) {
            let Some((key, form, conjugator)) = search.settle(form, conjugator)? else {
                return Ok(None);
            };
            let known = *places.entry(key).or_insert(circuits.len());
            if circuits.get(known).is_none_or(|(other, _)| *other != side) {
                circuits.push((side, Circuit { form, before, conjugator }));
            }
            if circuits[known].0 != side {
                let last = circuits.len() - 1;
                let [own, others] =
                    if side == 0 { [last, known] } else { [known, last] }.map(|end| {
                        let way = std::iter::successors(Some(&circuits[end].1), |circuit| {
                            Some(&circuits[circuit.before?].1)
                        });
                        Vec::from_iter(
                            way.flat_map(|circuit| circuit.conjugator.iter().rev().copied()),
                        )
                    });
                let mut h = NormalForm::one(strands);
                own.into_iter().rev().for_each(|factor| h.push_back(factor));
                others.into_iter().for_each(|factor| h.push_back_inverse(factor));
                return Ok(Some(h.spelled()));
            }
        }
        let Some((side, circuit)) = circuits.get(opened) else { return Ok(None) };
        for by in (1..strands).map(|place| Simple::crossing(strands, place - 1)) {
            let mut form = circuit.form.clone();
            form.conjugate(by);
            pending.push((*side, form, Some(opened), vec![by]));
        }
        opened += 1;
    }
}
