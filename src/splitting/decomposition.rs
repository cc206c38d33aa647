//! Taking a class apart along its canonical reduction system.

use super::class::Class;
use super::dilatation::Dilatation;
use super::proof::PseudoAnosov;
use super::search::{Finding, examine};
use crate::flips::coordinates::Shears;
use crate::flips::cut::{Cut, Piece};
use crate::flips::effort::Effort;
use crate::flips::triangulation::Side;
use crate::{Error, Result};
use std::collections::{BTreeMap, BTreeSet};

/// The canonical reduction system, and the pieces that it leaves. With no curves there is one.
pub(crate) struct Decomposition {
    pub(crate) curves: Vec<Shears>,
    pub(crate) orbits: Vec<PieceOrbit>,
}

/// Pieces that the class permutes in one cycle.
#[derive(Clone, Debug)]
pub(crate) struct PieceOrbit {
    pub(crate) genus: usize,
    /// The punctures and boundary circles of one piece.
    pub(crate) ends: usize,
    pub(crate) period: u64,
    pub(crate) has_boundary: bool,
    pub(crate) first_return: FirstReturn,
}

#[derive(Clone, Debug)]
pub(crate) enum FirstReturn {
    /// With its order.
    Periodic(u64),
    PseudoAnosov(PseudoAnosov),
}

/// A cycle of pieces, by their places in a list, and the first return to the first of them.
pub(crate) struct Cycle {
    pub(crate) places: Vec<usize>,
    pub(crate) class: Class,
}

pub(crate) fn cycles(
    class: &Class,
    cut: &Cut,
    pieces: &[Piece],
    effort: &Effort,
) -> Result<Vec<Cycle>> {
    let (mut is_seen, mut cycles) = (vec![false; pieces.len()], Vec::new());
    for (place, piece) in pieces.iter().enumerate() {
        if !is_seen[place] {
            let (path, visited) = cut.first_return(piece, &class.path, effort)?;
            let holder = |&side: &Side| pieces.iter().position(|piece| piece.holds(side));
            let places = Vec::from_iter(visited.iter().rev().filter_map(holder));
            places.iter().for_each(|&place| is_seen[place] = true);
            let boundary = class.boundary.and_then(|corner| cut.corner_in(piece, corner));
            cycles.push(Cycle {
                places,
                class: Class { surface: piece.surface.clone(), path, boundary },
            });
        }
    }
    Ok(cycles)
}

/// For each orbit of pseudo-Anosov pieces, the dilatation of its first return, and its period.
pub(crate) fn dilatations(class: &Class, effort: &Effort) -> Result<Vec<(Dilatation, u64)>> {
    let (mut found, mut pending) = (Vec::new(), vec![(class.clone(), 1)]);
    while let Some((class, period)) = pending.pop() {
        match examine(&class, effort)? {
            Finding::Periodic(_) => {}
            Finding::PseudoAnosov(piece) => found.push((piece.dilatation, period)),
            Finding::Reducible(curves) => {
                let cut = Cut::new(&class.surface, &curves, effort)?;
                let cycles = cycles(&class, &cut, &cut.pieces(effort)?, effort)?;
                pending
                    .extend(cycles.into_iter().map(|c| (c.class, period * c.places.len() as u64)));
            }
        }
    }
    Ok(found)
}

impl PieceOrbit {
    fn new(class: &Class, period: usize, first_return: FirstReturn) -> Self {
        let (genus, ends) = (class.surface.genus(), class.surface.punctures().len());
        let has_boundary = class.boundary.is_some();
        Self { genus, ends, period: period as u64, has_boundary, first_return }
    }

    /// As one of the [`dilatations`], if it is pseudo-Anosov.
    pub(crate) fn dilatation(&self) -> Option<(Dilatation, u64)> {
        let FirstReturn::PseudoAnosov(piece) = &self.first_return else { return None };
        Some((piece.dilatation.clone(), self.period))
    }
}

/// Adds curves to some that the class keeps, until its first returns are periodic or pseudo-Anosov.
/// If none had to be added, it returns what the first returns are.
fn complete(
    class: &Class,
    curves: &mut Shears,
    effort: &Effort,
) -> Result<Option<Vec<FirstReturn>>> {
    let given = curves.clone();
    let cut = Cut::new(&class.surface, &given, effort)?;
    let (pieces, mut returns) = (cut.pieces(effort)?, Vec::new());
    for cycle in cycles(class, &cut, &pieces, effort)? {
        match examine(&cycle.class, effort)? {
            Finding::Periodic(order) => returns.push(FirstReturn::Periodic(order)),
            Finding::PseudoAnosov(piece) => returns.push(FirstReturn::PseudoAnosov(piece)),
            Finding::Reducible(mut inner) => {
                complete(&cycle.class, &mut inner, effort)?;
                let mut lifted = cut.lift(&pieces[cycle.places[0]], inner, effort)?;
                for _ in &cycle.places {
                    curves.add(&lifted);
                    lifted = class.image(lifted, effort)?;
                }
            }
        }
    }
    Ok((*curves == given).then_some(returns))
}

/// A curve of a complete system is canonical exactly if it borders on a pseudo-Anosov piece, or the
/// pieces beside it are not periodic once it is left out.
pub(crate) fn decompose(class: &Class, effort: &Effort) -> Result<Decomposition> {
    let whole =
        |only| Decomposition { curves: Vec::new(), orbits: vec![PieceOrbit::new(class, 1, only)] };
    let mut system = match examine(class, effort)? {
        Finding::Periodic(order) => return Ok(whole(FirstReturn::Periodic(order))),
        Finding::PseudoAnosov(found) => return Ok(whole(FirstReturn::PseudoAnosov(found))),
        Finding::Reducible(curves) => curves,
    };
    let returns = loop {
        if let Some(returns) = complete(class, &mut system, effort)? {
            break returns;
        }
    };
    let cut = Cut::new(&class.surface, &system, effort)?;
    let pieces = cut.pieces(effort)?;
    // Each curve has a side in a piece that it borders on.
    let (mut curves, mut canonical, mut mixing) = (BTreeMap::new(), BTreeSet::new(), Vec::new());
    for (cycle, first_return) in cycles(class, &cut, &pieces, effort)?.into_iter().zip(returns) {
        let is_mixing = matches!(first_return, FirstReturn::PseudoAnosov(_));
        for piece in cycle.places.iter().map(|&place| &pieces[place]) {
            let mut boundary = cut.boundary(piece, effort)?;
            boundary.retain(|curve| !curve.is_empty());
            canonical.extend(boundary.iter().filter(|_| is_mixing).cloned());
            curves.extend(boundary.into_iter().map(|curve| (curve, piece.side())));
        }
        mixing.extend(is_mixing.then(|| (pieces[cycle.places[0]].side(), first_return)));
    }
    let sum = |curves: &BTreeMap<Shears, Side>| Shears::sum(class.surface.edges(), curves.keys());
    while let Some((first, side)) = curves.iter().find(|(curve, _)| !canonical.contains(*curve)) {
        let (mut curve, side, mut orbit) = (first.clone(), *side, Vec::new());
        while let Some(entry) = curves.remove_entry(&curve) {
            orbit.push(entry);
            curve = class.image(curve, effort)?;
        }
        if !is_periodic_at(class, &sum(&curves), side, effort)? {
            canonical.extend(orbit.iter().map(|(curve, _)| curve.clone()));
            curves.extend(orbit);
        }
    }
    let system = sum(&curves);
    let cut = Cut::new(&class.surface, &system, effort)?;
    let (pieces, mut orbits) = (cut.pieces(effort)?, Vec::new());
    for cycle in cycles(class, &cut, &pieces, effort)? {
        let holds = |side| cycle.places.iter().any(|&place| pieces[place].holds(side));
        let first_return = match mixing.iter().position(|&(side, _)| holds(side)) {
            Some(place) => mixing.swap_remove(place).1,
            None => FirstReturn::Periodic(
                cycle.class.order(effort)?.ok_or_else(|| Error::fault("the order of a piece"))?,
            ),
        };
        orbits.push(PieceOrbit::new(&cycle.class, cycle.places.len(), first_return));
    }
    Ok(Decomposition { curves: curves.into_keys().collect(), orbits })
}

/// Whether the first return is periodic, on the piece between the `curves` that holds this side.
fn is_periodic_at(class: &Class, curves: &Shears, side: Side, effort: &Effort) -> Result<bool> {
    let cut = Cut::new(&class.surface, curves, effort)?;
    let pieces = cut.pieces(effort)?;
    let piece = pieces.iter().find(|piece| piece.holds(side)).expect("the pieces hold every side");
    let (path, _) = cut.first_return(piece, &class.path, effort)?;
    Ok(Class { surface: piece.surface.clone(), path, boundary: None }.order(effort)?.is_some())
}
