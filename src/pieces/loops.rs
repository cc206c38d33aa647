//! Loops in the pieces of two conjugate classes, which a conjugator takes to each other.

use super::anatomy::{Anatomy, Orbit, Return};
use super::matching::Matching;
use crate::flips::coordinates::Shears;
use crate::flips::cut::Cut;
use crate::flips::effort::Effort;
use crate::flips::marking::Marking;
use crate::flips::triangulation::Triangulation;
use crate::flips::words::Words;
use crate::slp::spelled::Spelled;
use crate::{Grammar, Result};

/// The loops of one orbit's first piece, and what they stand for.
pub(crate) struct Loops {
    /// The power of the class that takes this piece to the one that is matched.
    pub(crate) power: usize,
    /// One round each attached end, and then some that generate the piece's group.
    pub(crate) words: Vec<Spelled>,
}

impl Orbit {
    /// Whether a puncture is the least of its images under the first return.
    fn is_least(&self, first: usize) -> bool {
        let image = |&puncture: &usize| Some(self.punctures[puncture].0);
        let mut later = std::iter::successors(Some(first), image).skip(1);
        later.find(|&puncture| puncture <= first) == Some(first)
    }
}

impl Anatomy {
    /// For each orbit, the triangulation of its first piece and the words across that, given those
    /// across the triangulation that the class was given on.
    fn first_pieces(
        &self,
        (grammar, words): (&mut Grammar, &Words),
        effort: &Effort,
    ) -> Result<Vec<(Triangulation, Words)>> {
        let (surface, words) =
            (&self.class.surface, words.clone().along_path(grammar, &self.way, effort)?);
        if self.curves.is_empty() {
            return Ok(vec![(surface.clone(), words)]);
        }
        let sum = Shears::sum(surface.edges(), &self.curves);
        let cut = Cut::new(surface, &sum, effort)?;
        let pieces = cut.pieces(effort)?;
        let firsts = self.orbits.iter().map(|orbit| &pieces[orbit.piece]);
        firsts
            .map(|p| Ok((p.surface.clone(), cut.words(p, (grammar, words.clone()), effort)?)))
            .collect()
    }
}

impl Matching<'_> {
    /// For each orbit of the first class, its loops and those of its partner. Both classes were given
    /// on a triangulation with these `words` across it.
    pub(crate) fn loops(
        &self,
        (grammar, words): (&mut Grammar, &Words),
        effort: &Effort,
    ) -> Result<Vec<[Loops; 2]>> {
        let [(f, _), (g, _)] = self.classes;
        let (own, others) =
            (f.first_pieces((grammar, words), effort)?, g.first_pieces((grammar, words), effort)?);
        let mut loops = Vec::new();
        for ((orbit, (_, words)), (partner, images)) in f.orbits.iter().zip(own).zip(self.pieces())
        {
            let (surface, far_words) = &others[partner.orbit];
            let [own, other] = match [orbit, &g.orbits[partner.orbit]].map(|o| &o.first_return) {
                [Return::PseudoAnosov(own), Return::PseudoAnosov(other)] => {
                    let frame = partner.frame.expect("their frames are matched");
                    let words = own.carry((other, frame), (grammar, words), effort)?;
                    let [own, other] =
                        [&words, far_words].map(|w| Marking::across(grammar, surface, w));
                    [own?.with_ends(&images), other?.with_ends(&images)]
                }
                [Return::Periodic { quotient: own, .. }, Return::Periodic { quotient, .. }] => {
                    let pairs = orbit.attached.iter().zip(&images);
                    let (least, partners): (Vec<_>, Vec<_>) =
                        pairs.filter(|&(&puncture, _)| orbit.is_least(puncture)).unzip();
                    let own = own.orbifold(&least, (grammar, words), effort)?.marking()?;
                    let other =
                        quotient.orbifold(&partners, (grammar, far_words.clone()), effort)?;
                    [own.with_ends(&orbit.attached), other.marking()?.with_ends(&images)]
                }
                _ => unreachable!("the shapes are equal"),
            };
            loops.push([
                Loops { power: 0, words: own },
                Loops { power: partner.power, words: other },
            ]);
        }
        Ok(loops)
    }
}
