//! Closed forms for the long powers in a program.
//!
//! If f^p is the identity, inner or a twist, then f^(qp + r) is f^r and one factor that holds q.
//! All three act unipotently on the abelianisation, so the p to try is the period of f's matrix.

use super::compose::Composer;
use super::factor::{Compound, Compounds, Factor, MapFactor};
use super::homology::Homology;
use super::order::{is_refuted, reduced_power};
use super::triviality::Triviality;
use super::twist_powers::TwistPowers;
use crate::conjugacy::inner::inner_conjugator;
use crate::group::Topology;
use crate::limits::{MAX_COMPUTED_BITS_IN_ALL, MAX_MOVES};
use crate::meter::Budget;
use crate::trace::Store;
use crate::{Document, ErrorKind, Group, Options, Remedy, Result};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// A search costs as much as reducing a few periods. So within the limit on moves, one is made
/// only if it can save many: this many where the power is dear, and [`MANY_PERIODS`] elsewhere.
const FEW_PERIODS: u64 = 32;
const MANY_PERIODS: u64 = 1024;

/// The moves from which a power is dear.
const DEAR: u64 = 1 << 20;

/// A search may take this many steps for each move of the period, and [`LEAST_STEPS`] besides.
const STEPS_PER_MOVE: u64 = 512;
const LEAST_STEPS: u64 = 1 << 21;

/// The same product, with closed forms for the powers that have one and are worth the search.
/// The inverses that it uses must have been found. A class that is periodic on a closed surface
/// can grow exponentially in the free group, so a power that is trivial there counts as the identity.
pub(super) fn with_closed_powers(
    (mut old, mut root): (Compounds, Factor),
    (group, surface): (&Arc<Group>, Option<Topology>),
    limits: &Options,
) -> Result<(Compounds, Option<Factor>)> {
    // Closed apart, the two sides of h f h^-1 would no longer be seen to cancel.
    if let (front, Some(middle)) = old.conjugated(root)
        && let Some(h) = old.product(front)
    {
        root = old.add(Compound::Product(vec![h, middle, h.inverse_if(true)]));
    }
    flatten_towers(&mut old, root);
    let (new, sizes, found) = Default::default();
    let on_closed =
        Some(Triviality::new(surface, false)).filter(|modulo| modulo.is_on_closed_surface());
    let mut closer = Closer { group, limits, on_closed, new, sizes, found };
    let mut renamed: Vec<Option<Factor>> = Vec::with_capacity(old.0.len());
    let rename = |renamed: &[Option<Factor>], factor| match factor {
        Factor::Compound { index, inverted } => {
            renamed[index as usize].map(|new| new.inverse_if(inverted))
        }
        step => Some(step),
    };
    for (met, compound) in old.met_under(root).into_iter().zip(old.0) {
        // Only a factor that is met the right way up can be unrolled that way.
        let upside_down = !met[0];
        renamed.push(match compound {
            _ if met == [false; 2] => None,
            Compound::Product(mut factors) => {
                factors.retain_mut(|factor| {
                    rename(&renamed, *factor).map(|new| *factor = new).is_some()
                });
                closer.new.product(factors)
            }
            Compound::Repeat(base, count) => match rename(&renamed, base) {
                Some(base) => closer
                    .power(base.inverse_if(upside_down), count)?
                    .map(|power| power.inverse_if(upside_down)),
                None => None,
            },
            Compound::Power(base, count) => {
                rename(&renamed, base).and_then(|base| closer.new.power(base, count.into()))
            }
            leaf => Some(closer.new.add(leaf)),
        });
    }
    Ok((closer.new, rename(&renamed, root)))
}

/// Writes (f^m)^n as f^(mn), since f is far easier to search than its power. Going down from the
/// root, a tower that nothing else uses is multiplied out only once.
fn flatten_towers(compounds: &mut Compounds, root: Factor) {
    let (mut used, mut bits) = (vec![false; compounds.0.len()], 0);
    let mark = |used: &mut [bool], factor: &Factor| {
        if let Factor::Compound { index, .. } = *factor {
            used[index as usize] = true;
        }
    };
    mark(&mut used, &root);
    for at in (0..used.len()).rev() {
        match compounds.0[..=at].split_last_mut().filter(|_| used[at]) {
            Some((Compound::Product(factors), _)) => {
                factors.iter().for_each(|factor| mark(&mut used, factor))
            }
            Some((Compound::Repeat(base, count), earlier)) => {
                while let Factor::Compound { index, inverted } = *base
                    && let Compound::Repeat(lower, times) = &earlier[index as usize]
                    && bits < MAX_COMPUTED_BITS_IN_ALL
                {
                    *base = lower.inverse_if(inverted);
                    *count *= times;
                    bits += count.bits();
                }
                mark(&mut used, base);
            }
            _ => {}
        }
    }
}

/// What a small power of a factor is.
enum ClosedForm {
    Identity,
    /// The document's word is the conjugator.
    Inner(Document),
    Twist(TwistPowers),
}

struct Closer<'a> {
    group: &'a Arc<Group>,
    limits: &'a Options,
    on_closed: Option<Triviality>,
    new: Compounds,
    /// The unrolled size of each of the first few compounds.
    sizes: Vec<u64>,
    /// Each base that has a closed form, by its index and whether it is inverted, with its period.
    found: FxHashMap<(u32, bool), (u64, ClosedForm)>,
}

impl Closer<'_> {
    fn size(&mut self, factor: Factor) -> u64 {
        self.new.measure(&mut self.sizes, factor, self.group)
    }

    /// The most factors of `base` that are worth composing in the search for its power `count`.
    fn most_period(&mut self, base: Factor, count: &BigUint) -> u64 {
        let (size, count) = (self.size(base).max(1), count.to_u64().unwrap_or(u64::MAX));
        match size.saturating_mul(count) {
            moves if moves > MAX_MOVES => (count / 2).min(MAX_MOVES / size),
            // A closed form counts for a few moves, and can be as dear to compose as thousands.
            moves if moves >= DEAR || !self.found.is_empty() => count / FEW_PERIODS,
            _ => count / MANY_PERIODS,
        }
    }

    fn power(&mut self, base: Factor, count: BigUint) -> Result<Option<Factor>> {
        if !self.new.unrolls(base) || self.most_period(base, &count) == 0 {
            return Ok(self.new.power(base, count.into()));
        }
        let (front, middle) = self.new.conjugated(base);
        let Some(middle) = middle else { return Ok(None) };
        let power = self.in_closed_form(middle, count)?;
        let back = front.iter().rev().map(|factor| factor.inverse_if(true));
        Ok(power.and_then(|power| {
            self.new.product(front.iter().copied().chain([power]).chain(back).collect())
        }))
    }

    /// The power in closed form, if one is found, and else as it is.
    fn in_closed_form(&mut self, base: Factor, count: BigUint) -> Result<Option<Factor>> {
        let (Factor::Compound { index, inverted }, true) = (base, self.new.unrolls(base)) else {
            return Ok(self.new.power(base, count.into()));
        };
        if !self.found.contains_key(&(index, inverted)) {
            let is_refused = BigUint::from(self.size(base)) * &count > MAX_MOVES.into();
            let most_period = self.most_period(base, &count);
            match self.search(base, most_period, is_refused) {
                Ok(Some(found)) => drop(self.found.insert((index, inverted), found)),
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                Err(error) if is_refused && error.remedy() == Some(Remedy::MaxNodes) => {
                    return Err(error);
                }
                _ => return Ok(self.new.power(base, count.into())),
            }
        }
        let (period, form) = &self.found[&(index, inverted)];
        let (laps, rest) = count.div_rem(&BigUint::from(*period));
        let laps = match form {
            _ if laps.is_zero() => None,
            ClosedForm::Identity => None,
            ClosedForm::Inner(conjugator) => {
                let inner = self.new.add(Compound::inner(conjugator.clone())?);
                self.new.power(inner, laps.into())
            }
            ClosedForm::Twist(twist) => {
                let (forward, inverse) = (twist.power(&laps, false)?, twist.power(&laps, true)?);
                let map = MapFactor {
                    forward: Arc::new(forward),
                    inverse: inverse.into(),
                    place: None,
                    checked_on: OnceLock::new(),
                };
                Some(self.new.add(Compound::Map(Arc::new(map))))
            }
        };
        let rest = self.new.power(base, rest.into());
        Ok(self.new.product(laps.into_iter().chain(rest).collect()))
    }

    /// The period of `base` and the form of that power. It tries harder as a `last_resort`.
    fn search(
        &self,
        base: Factor,
        most_period: u64,
        last_resort: bool,
    ) -> Result<Option<(u64, ClosedForm)>> {
        if most_period == 0 {
            return Ok(None);
        }
        let mut composer = Composer::new(self.group);
        composer.factor(base, &self.new, self.limits)?;
        let map = composer.into_substitution()?;
        let period = Homology::of(&map, self.limits)?.period(self.limits)?;
        let Some(period) = period.filter(|period| period.rough_value() <= most_period) else {
            return Ok(None);
        };
        let work = LEAST_STEPS + STEPS_PER_MOVE * map.size() * period.rough_value();
        let budget = Budget::new("the search for a closed form", work, 0);
        let mut store = Store::new(self.group, &self.limits.within(&budget));
        let (images, composed) = reduced_power(&mut store, &map, &period)?;
        let is_not_inner = is_refuted(&map, &period, Triviality::new(None, true), self.limits)?;
        let inner = store.work(|arena| {
            if is_not_inner {
                return Ok(None);
            }
            Ok(match inner_conjugator(arena, &arena.load_all(&images))?.yes() {
                Some(x) if x.is_empty() => Some(ClosedForm::Identity),
                Some(x) => Some(ClosedForm::Inner(arena.document(&[x])?)),
                None => None,
            })
        })?;
        if let (None, Some(triviality)) = (&inner, self.on_closed)
            && triviality.test(&mut store, &images)?.is_yes()
        {
            return Ok(Some((period.rough_value(), ClosedForm::Identity)));
        }
        let exponents: &[u32] =
            if last_resort && store.stats().nodes < DEAR { &[2, 8] } else { &[2] };
        let form = match inner {
            None => TwistPowers::find(&mut store, (&images, composed), exponents)?
                .map(ClosedForm::Twist),
            inner => inner,
        };
        Ok(form.map(|form| (period.rough_value(), form)))
    }
}
