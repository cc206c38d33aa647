//! All that `aut-type --details` says of a map.

use super::decomposition::{FirstReturn, Piece};
use super::growth::Growth;
use super::map::Map;
use super::map_type::MapType;
use super::mapping_class::MappingClass;
use crate::Result;
use crate::splitting::decomposition::PieceOrbit;
use num_bigint::BigInt;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use std::cmp::Ordering;
use std::fmt;

/// Those of a stretch factor, as `aut-growth` prints it by default.
const DIGITS: usize = 15;

/// A report on a map: its type and its stretch factor, and on a surface its singularities or its
/// pieces. It displays as lines of the form `key: value`. `aut-type(1)` lists the members.
///
/// ```
/// let details = raag_slp::Surface::parse("braid:3")?.class("s1 s2")?.details()?;
/// let object = r#"{"type":"periodic","stretch":"1","order":3,"twist":"1/3","sign":1}"#;
/// assert_eq!(details.to_json(), object);
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Details(Vec<(&'static str, Member)>);

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
enum Member {
    Text(String),
    /// A number, a truth value or a list of numbers, as JSON spells it.
    Plain(Box<RawValue>),
    Parts(Vec<Details>),
}

fn text(key: &'static str, value: impl ToString) -> (&'static str, Member) {
    (key, Member::Text(value.to_string()))
}

fn plain(key: &'static str, value: impl fmt::Debug) -> (&'static str, Member) {
    let spelling = RawValue::from_string(format!("{value:?}").replace(' ', ""));
    (key, Member::Plain(spelling.expect("it is JSON")))
}

impl Details {
    /// One object, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("its keys are strings")
    }

    fn of_return(first_return: &FirstReturn) -> Result<Self> {
        Ok(Self(match first_return {
            FirstReturn::Periodic(order) => {
                vec![text("type", MapType::Periodic), text("stretch", 1), plain("order", order)]
            }
            FirstReturn::PseudoAnosov(growth, prongs) => {
                let mut members = vec![
                    text("type", MapType::PseudoAnosov),
                    text("stretch", growth.stretch_factor(DIGITS)?),
                    plain("punctures", &prongs.punctures),
                    plain("interior", &prongs.interior),
                ];
                members.extend(prongs.boundary.map(|prongs| plain("boundary", prongs)));
                members.push(plain("orientable", prongs.is_orientable));
                members
            }
        }))
    }

    fn of_piece(piece: &Piece) -> Result<Self> {
        let shape =
            [plain("genus", piece.genus), plain("ends", piece.ends), plain("period", piece.period)];
        Ok(Self([&shape[..], &Self::of_return(&piece.first_return)?.0].concat()))
    }
}

impl Serialize for Details {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// The members of the second piece have keys such as `pieces.2.genus`.
impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (key, value) in &self.0 {
            match value {
                Member::Text(value) => writeln!(f, "{key}: {value}")?,
                Member::Plain(value) => writeln!(f, "{key}: {value}")?,
                Member::Parts(parts) => {
                    for (number, part) in (1..).zip(parts) {
                        part.to_string()
                            .lines()
                            .try_for_each(|line| writeln!(f, "{key}.{number}.{line}"))?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Map {
    /// Its type, its stretch factor, its order in Out if that is finite, and its
    /// [indices](Map::indices) if it is fully irreducible.
    ///
    /// # Errors
    /// As [`Map::classify`].
    pub fn details(&self) -> Result<Details> {
        let (kind, stretch) = (self.classify()?, self.growth()?.stretch_factor(DIGITS)?);
        let mut members = vec![text("type", &kind), text("stretch", stretch)];
        match kind {
            MapType::Periodic => members.extend(self.outer_order()?.map(|n| plain("order", n))),
            MapType::FullyIrreducible => {
                let found = self.own_indices()?;
                members
                    .extend([plain("indices", found.list), plain("atoroidal", found.is_atoroidal)]);
            }
            _ => {}
        }
        Ok(Details(members))
    }
}

impl MappingClass {
    /// Its [decomposition](Self::decomposition), and how it turns at the boundary.
    ///
    /// # Errors
    /// As [`MappingClass::growth`].
    pub fn details(&self) -> Result<Details> {
        let (surface, limits) = (self.surface().topology(), self.action().context().options());
        let power = self.action().free_automorphism(Some(surface))?;
        let (found, orbits) = power.decomposition(surface)?;
        let mixing = Vec::from_iter(orbits.iter().filter_map(PieceOrbit::dilatation));
        let growth = Growth::of_pieces(mixing, power.exponent.clone(), limits);
        let Details(mut members) = match &found.pieces[..] {
            [whole] if found.curves.is_empty() => Details::of_return(&whole.first_return)?,
            pieces => Details(vec![
                text("type", MapType::Reducible(Vec::new())),
                text("stretch", growth.stretch_factor(DIGITS)?),
                (
                    "pieces",
                    Member::Parts(pieces.iter().map(Details::of_piece).collect::<Result<_>>()?),
                ),
            ]),
        };
        if surface.has_boundary() {
            let (turns, parts) = self.twist_given(Some((&power, &orbits)))?;
            members.push(text(
                "twist",
                if parts == 1 { turns.to_string() } else { format!("{turns}/{parts}") },
            ));
            // A braid that twists about the boundary at all has the sign of that.
            match turns.cmp(&BigInt::ZERO) {
                _ if !surface.is_braid() => {}
                Ordering::Equal => members.push(plain("sign", self.dehornoy_sign()? as i8)),
                sign => members.push(plain("sign", sign as i8)),
            }
        }
        Ok(Details(members))
    }
}
