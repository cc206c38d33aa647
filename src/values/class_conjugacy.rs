//! The conjugator of two mapping classes, put together from those of their pieces.

use super::curve::Curve;
use super::element::Element;
use super::mapping_class::MappingClass;
use crate::flips::effort::Effort;
use crate::flips::path::Path;
use crate::pieces::anatomy::Anatomy;
use crate::pieces::matching::{Colours, Matching, difference, hash_of};
use crate::pieces::twisting::{laps_gained, whole_twists};
use crate::splitting::class::Class;
use crate::surface::model::Model;
use crate::{Document, Error, Grammar, Reason, Result, Verdict};
use num_bigint::BigInt;
use num_traits::Zero;
use std::sync::Arc;

/// A class, and all that conjugation keeps of it modulo the twist about the boundary.
struct Dissected<'a> {
    class: &'a MappingClass,
    model: Arc<Model>,
    path: Path,
    anatomy: Anatomy,
    colours: Colours,
}

impl MappingClass {
    fn dissected(&self, effort: &Effort) -> Result<Dissected<'_>> {
        let model = Model::of(self.surface().topology())?;
        let path = self.action().path(&model, effort)?;
        let anatomy = Anatomy::of(model.class(path.clone()), effort)?;
        Ok(Dissected { class: self, model, path, colours: Colours::of(&anatomy), anatomy })
    }

    /// A hash of its canonical form, and unless `outer` of its twist about any boundary.
    pub(super) fn form_key(&self, outer: bool) -> Result<u64> {
        let (surface, limits) = (self.surface().topology(), self.action().context().options());
        let twist = (!outer && surface.has_boundary()).then(|| self.boundary_twist());
        let form = (surface.rank() > 1).then(|| self.dissected(&Effort::new(limits)));
        Ok(hash_of((twist.transpose()?, form.transpose()?.map(|form| form.colours.key()))))
    }

    /// An h with `self` = h `other` h^-1, modulo the twist about the boundary. It is checked on the
    /// flips of its images.
    pub(super) fn conjugator_by_pieces(&self, other: &Self) -> Result<Verdict<Self>> {
        let effort = &Effort::new(self.action().context().options());
        let [f, g] = [self.dissected(effort)?, other.dissected(effort)?];
        let Some(matching) = Matching::find([&f, &g].map(|c| (&c.anatomy, &c.colours)), effort)?
        else {
            return Ok(Verdict::No(Reason::InvariantsDiffer(difference([&f.anatomy, &g.anatomy]))));
        };
        let (surface, context) = (self.surface(), self.action().context());
        let mut grammar = Grammar::new(context.group().rank());
        let loops = matching.loops((&mut grammar, &f.model.letters()), effort)?;
        let words = loops.iter().flatten().flat_map(|piece| &piece.words).copied();
        let words = context.elements(&Document::unnamed(context.group(), grammar, words)?)?;
        let (mut words, mut sides) = (words.into_iter(), [Vec::new(), Vec::new()]);
        for (side, piece) in loops.iter().flat_map(|pair| pair.iter().enumerate()) {
            sides[side].push((piece.power, words.by_ref().take(piece.words.len()).collect()));
        }
        let [targets, sources] =
            [f.generators(&sides[0], &f.anatomy)?, g.generators(&sides[1], &f.anatomy)?];
        let mut h = context
            .map_taking(&sources, &targets)?
            .ok_or_else(|| Error::fault("the conjugator"))?;
        if surface.topology().has_boundary() {
            let boundary = surface.boundary_word()?;
            h = h.taking(&boundary, &boundary)?.ok_or_else(|| Error::fault("the conjugator"))?;
        }
        let h = surface.class_from_map(&h).map_err(|e| e.into_fault("the conjugator"))?;
        let h = f.untwisted(h, &g.path, effort)?;
        let path = h.action().path_of_images(&f.model, effort)?;
        let [left, right] =
            [[&path, &f.path], [&g.path, &path]].map(|pair| Path(pair.map(|p| &p.0[..]).concat()));
        Error::fault_unless(f.model.class(left).equals(&right, effort)?, "the conjugator")?;
        Ok(Verdict::Yes(h))
    }
}

impl Dissected<'_> {
    /// Loops that generate the surface's group: those of each piece, and one across each curve off a
    /// tree. The pieces are the images of some `firsts`, each from a power on, and are joined as those
    /// of the `pattern` are.
    fn generators(
        &self,
        firsts: &[(usize, Vec<Element>)],
        pattern: &Anatomy,
    ) -> Result<Vec<Element>> {
        let (action, context) = (self.class.action(), self.class.action().context());
        // By orbit and power: the loops round a piece's ends, and then its others.
        let (mut pieces, mut powers) = (Vec::new(), vec![context.identity_map()]);
        for ((start, first), orbit) in firsts.iter().zip(&pattern.orbits) {
            while powers.len() < start + orbit.period {
                powers.push(powers[powers.len() - 1].compose(action)?);
            }
            let image = |power: usize| {
                if power == 0 { Ok(first.clone()) } else { powers[power].apply_to_all(first) }
            };
            pieces.push((*start..start + orbit.period).map(image).collect::<Result<Vec<_>>>()?);
        }
        let place = |end: usize| {
            let number = pattern.ends[end].orbit;
            let (orbit, power) = (&pattern.orbits[number], pattern.orbits[number].place_of(end).1);
            ([number, power], end - orbit.first_end - power * orbit.attached.len())
        };
        // Each piece is moved by a path from the first, so that its loops meet its neighbour's.
        let mut ways = Vec::from_iter(pieces.iter().map(|orbit| vec![None; orbit.len()]));
        let (mut pending, mut generators) = (vec![[0, 0]], Vec::new());
        ways[0][0] = Some(context.identity());
        while let Some([number, power]) = pending.pop() {
            let (orbit, way) = (
                &pattern.orbits[number],
                ways[number][power].clone().expect("it has been reached"),
            );
            let moved =
                pieces[number][power].iter().map(|word| way.times(word)?.times(&way.inverse()));
            let mut loops = moved.collect::<Result<Vec<_>>>()?;
            generators.extend(loops.drain(orbit.attached.len()..));
            for (end, round) in (orbit.first_end + power * orbit.attached.len()..).zip(loops) {
                let Some((other, _)) = pattern.ends[end].across else { continue };
                let ([far, far_power], slot) = place(other);
                if ways[far][far_power].is_some()
                    && !pending.contains(&[far, far_power])
                    && ([far, far_power] != [number, power] || other < end)
                {
                    continue;
                }
                let across = round.conjugator(&pieces[far][far_power][slot].inverse())?.yes();
                let across = across.ok_or_else(|| Error::fault("the way across a curve"))?;
                match &ways[far][far_power] {
                    Some(known) => generators.push(across.times(&known.inverse())?),
                    None => {
                        ways[far][far_power] = Some(across);
                        pending.push([far, far_power]);
                    }
                }
            }
        }
        Ok(generators)
    }

    /// Given an h for which h g h^-1 differs from this class f by twists about f's curves, the product
    /// of h and such twists for which it does not.
    ///
    /// A twist before h moves one from a curve to its image, and those of an orbit add up to 0.
    fn untwisted(&self, h: MappingClass, g: &Path, effort: &Effort) -> Result<MappingClass> {
        let Anatomy { class: f, way, curves, ends, .. } = &self.anatomy;
        let mut images = vec![0; curves.len()];
        for end in ends {
            end.across
                .zip(ends[end.image].across)
                .into_iter()
                .for_each(|(from, to)| images[from.1] = to.1);
        }
        if images.iter().enumerate().all(|(curve, &image)| curve == image) {
            return Ok(h);
        }
        let there =
            Path([way.inverse().0, h.action().path(&self.model, effort)?.inverse().0].concat());
        let steps = [f.path.inverse().0, there.0.clone(), g.0.clone(), there.inverse().0];
        let mut difference =
            Class { surface: f.surface.clone(), path: Path(steps.concat()), boundary: None };
        difference.respell(effort)?;
        let gained = laps_gained(&difference, curves, &vec![1; curves.len()], effort)?;
        let (mut is_seen, mut h) = (vec![false; curves.len()], h);
        for mut curve in 0..curves.len() {
            let mut times = BigInt::ZERO;
            while !std::mem::replace(&mut is_seen[curve], true) {
                if !times.is_zero() {
                    let weights = way
                        .inverse()
                        .carry(curves[curve].clone(), effort)?
                        .weights(&self.model.surface);
                    let twist = Curve::of_weights(h.surface(), weights)?.twist()?;
                    let sign = if f.surface.genus() == 0 { -1 } else { 1 };
                    h = twist.pow(&times * sign)?.compose(&h)?;
                }
                curve = images[curve];
                times -= whole_twists(&gained[curve], [[0, 1]; 2])?;
            }
        }
        Ok(h)
    }
}
