//! Isomorphisms of graphs of pieces that commute with the classes.
//!
//! The ends are coloured by what surrounds them, until no colour divides further. A search then tries
//! ends of equal colours. Where the graph is a tree, as for every braid, its first try succeeds.

use super::anatomy::{Anatomy, Orbit, Return};
use crate::Result;
use crate::flips::effort::Effort;
use crate::splitting::frames::Frame;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

pub(crate) fn hash_of(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

/// Hashes that every isomorphism keeps.
pub(crate) struct Colours {
    orbits: Vec<u64>,
    ends: Vec<u64>,
}

impl Colours {
    pub(crate) fn of(class: &Anatomy) -> Self {
        let orbits = class.orbits.iter().map(|orbit| hash_of(orbit.shape())).collect();
        let mut colours =
            Self { orbits, ends: class.ends.iter().map(|end| hash_of(&end.label)).collect() };
        let count =
            |colours: &Self| FxHashSet::from_iter(colours.orbits.iter().chain(&colours.ends)).len();
        loop {
            let finer = colours.refined(class);
            if count(&finer) <= count(&colours) {
                return finer;
            }
            colours = finer;
        }
    }

    /// In a pseudo-Anosov piece, an end is also known by its places in the frames that list the
    /// colours in the least order.
    fn refined(&self, class: &Anatomy) -> Self {
        let (mut orbits, mut ends) = (Vec::new(), Vec::new());
        for (orbit, colour) in class.orbits.iter().zip(&self.orbits) {
            let at = |&puncture: &usize| orbit.end_at(puncture, 0).map(|end| self.ends[end]);
            let mut places = vec![usize::MAX; orbit.punctures.len()];
            let listed = match &orbit.first_return {
                Return::Periodic { .. } => sorted(orbit.attached.iter().map(at)),
                Return::PseudoAnosov(frames) => {
                    let lists = frames
                        .least
                        .iter()
                        .map(|f| (Vec::from_iter(f.punctures.iter().map(at)), f));
                    let least = lists.clone().map(|(list, _)| list).min().unwrap_or_default();
                    for (_, frame) in lists.filter(|(list, _)| *list == least) {
                        for (place, mut puncture) in frame.punctures.iter().copied().enumerate() {
                            while places[puncture] > place {
                                (places[puncture], puncture) = (place, orbit.punctures[puncture].0);
                            }
                        }
                    }
                    least
                }
            };
            let colour = hash_of((colour, listed));
            orbits.push(colour);
            for end in orbit.first_end..orbit.first_end + orbit.period * orbit.attached.len() {
                let across = class.ends[end].across.map(|(other, _)| self.ends[other]);
                ends.push(hash_of((self.ends[end], colour, places[orbit.place_of(end).0], across)));
            }
        }
        Self { orbits, ends }
    }

    /// Conjugate classes have the same one.
    pub(crate) fn key(&self) -> u64 {
        hash_of((sorted(&self.orbits), sorted(&self.ends)))
    }
}

/// What tells two classes apart, if they have no isomorphism.
pub(crate) fn difference(pair: [&Anatomy; 2]) -> &'static str {
    let kinds = |class: &Anatomy| {
        let is_periodic = |orbit: &Orbit| matches!(orbit.first_return, Return::Periodic { .. });
        sorted(
            class
                .orbits
                .iter()
                .map(|orbit| (orbit.period, orbit.punctures.len(), is_periodic(orbit))),
        )
    };
    let shapes = |class: &Anatomy| sorted(class.orbits.iter().map(|orbit| hash_of(orbit.shape())));
    let labels = |class: &Anatomy| sorted(class.ends.iter().map(|end| hash_of(&end.label)));
    let [f, g] = pair;
    match (f.curves.len(), g.curves.len(), &f.orbits[0].first_return) {
        (0, 1.., _) | (1.., 0, _) => "their types differ",
        (0, 0, _) if kinds(f) != kinds(g) => "their types differ",
        (0, 0, Return::Periodic { .. }) => {
            "their orders or their turns at the branch points differ"
        }
        (0, 0, _) if shapes(f) != shapes(g) => "their cycles of splits differ",
        (0, 0, _) => "their cycles of splits have the boundary in different places",
        _ if kinds(f) != kinds(g) => "their pieces differ in size, period or type",
        _ if shapes(f) != shapes(g) => "the first returns to their pieces are not conjugate",
        _ if labels(f) != labels(g) => "their twists about the curves differ",
        _ => "their pieces are joined in different ways",
    }
}

/// Where the first piece of an orbit goes: to the image of another orbit's first piece under a power.
#[derive(Clone)]
pub(crate) struct Partner {
    pub(crate) orbit: usize,
    pub(crate) power: usize,
    /// For a pseudo-Anosov piece: the frame there, and the power of the first return, to which its own
    /// first frame goes.
    pub(super) frame: Option<[usize; 2]>,
}

/// An isomorphism from one class to another, or a part of one.
#[derive(Clone)]
pub(crate) struct Matching<'a> {
    pub(super) classes: [(&'a Anatomy, &'a Colours); 2],
    partners: Vec<Option<Partner>>,
    ends: Vec<Option<usize>>,
    /// The other class's orbits and ends that are taken.
    taken: [Vec<bool>; 2],
}

impl<'a> Matching<'a> {
    pub(crate) fn find(
        classes: [(&'a Anatomy, &'a Colours); 2],
        effort: &Effort,
    ) -> Result<Option<Self>> {
        let [(f, own), (g, others)] = classes;
        if own.key() != others.key()
            || (f.orbits.len(), f.ends.len()) != (g.orbits.len(), g.ends.len())
        {
            return Ok(None);
        }
        let taken = [g.orbits.len(), g.ends.len()].map(|count| vec![false; count]);
        let empty = Self {
            classes,
            partners: vec![None; f.orbits.len()],
            ends: vec![None; f.ends.len()],
            taken,
        };
        // A power of the class takes any piece of an orbit to the first.
        let start = |orbit| empty.clone().with(|start| start.join(0, orbit, 0));
        let mut choices: Vec<Box<dyn Iterator<Item = Self>>> =
            vec![Box::new((0..g.orbits.len()).filter_map(start))];
        while let Some(latest) = choices.last_mut() {
            effort.spend(f.ends.len() + 1)?;
            match latest.next().map(|part| (part.extensions(), part)) {
                None => drop(choices.pop()),
                Some((None, whole)) => return Ok(Some(whole)),
                Some((Some(further), _)) => choices.push(further),
            }
        }
        Ok(None)
    }

    fn with(mut self, change: impl FnOnce(&mut Self) -> bool) -> Option<Self> {
        change(&mut self).then_some(self)
    }

    /// The ways to make one more choice, or `None` if it is whole.
    fn extensions(&self) -> Option<Box<dyn Iterator<Item = Self> + 'a>> {
        let ([(f, _), (g, _)], part) = (self.classes, self.clone());
        let mut joined =
            self.partners.iter().enumerate().filter_map(|(k, p)| Some((k, p.clone()?)));
        for (number, Partner { orbit, power, frame }) in joined.clone() {
            let (own, other) = (&f.orbits[number], &g.orbits[orbit]);
            if let (Return::PseudoAnosov(frames), None) = (&own.first_return, frame) {
                let extension = move |(choice, punctures): ([usize; 2], Vec<usize>)| {
                    part.clone().with(|part| {
                        part.partners[number] = Some(Partner { orbit, power, frame: Some(choice) });
                        frames.least[0].punctures.iter().zip(punctures).all(|(&p, q)| {
                            match (own.end_at(p, 0), other.end_at(q, power)) {
                                (Some(end), Some(image)) => part.assign(end, image),
                                (end, image) => end == image,
                            }
                        })
                    })
                };
                return Some(Box::new(arrangements(other).filter_map(extension)));
            }
        }
        joined.find_map(|(number, Partner { orbit, power, .. })| {
            let (own, other, part) = (&f.orbits[number], &g.orbits[orbit], self.clone());
            let end = (own.first_end..own.first_end + own.attached.len())
                .find(|&end| self.ends[end].is_none())?;
            let images =
                other.attached.iter().filter_map(move |&puncture| other.end_at(puncture, power));
            let open = Vec::from_iter(images.filter(|&image| self.may_assign(end, image)));
            let extension = move |image| part.clone().with(|part| part.assign(end, image));
            Some(Box::new(open.into_iter().filter_map(extension)) as Box<dyn Iterator<Item = Self>>)
        })
    }

    /// Sends the first piece of an orbit to a piece, if that agrees with what is known.
    fn join(&mut self, own: usize, orbit: usize, power: usize) -> bool {
        let [(f, own_colours), (g, other_colours)] = self.classes;
        if let Some(known) = &self.partners[own] {
            return (known.orbit, known.power) == (orbit, power);
        }
        self.partners[own] = Some(Partner { orbit, power, frame: None });
        !std::mem::replace(&mut self.taken[0][orbit], true)
            && own_colours.orbits[own] == other_colours.orbits[orbit]
            && f.orbits[own].shape() == g.orbits[orbit].shape()
    }

    fn may_assign(&self, end: usize, image: usize) -> bool {
        let [(f, own), (g, others)] = self.classes;
        !self.taken[1][image]
            && own.ends[end] == others.ends[image]
            && f.ends[end].label == g.ends[image].label
    }

    /// Sends an end to an end, with all that follows from that.
    fn assign(&mut self, end: usize, image: usize) -> bool {
        let ([(f, _), (g, _)], mut pending) = (self.classes, vec![(end, image)]);
        while let Some((end, image)) = pending.pop() {
            match self.ends[end] {
                Some(known) if known == image => continue,
                None if self.may_assign(end, image) => {
                    (self.ends[end], self.taken[1][image]) = (Some(image), true)
                }
                _ => return false,
            }
            let (own, other) = (&f.ends[end], &g.ends[image]);
            let [(_, own_power), (_, power)] =
                [f.orbits[own.orbit].place_of(end), g.orbits[other.orbit].place_of(image)];
            if own_power == 0 && !self.join(own.orbit, other.orbit, power) {
                return false;
            }
            pending.push((own.image, other.image));
            pending.extend(own.across.zip(other.across).map(|((end, _), (image, _))| (end, image)));
        }
        true
    }

    /// For each orbit of the first class: its partner, and the partners of its attached punctures.
    pub(super) fn pieces(&self) -> Vec<(Partner, Vec<usize>)> {
        let [(f, _), (g, _)] = self.classes;
        let piece = |(own, partner): (&Orbit, &Option<Partner>)| {
            let partner = partner.clone().expect("the graph is connected");
            let image = |&puncture: &usize| {
                let end =
                    own.end_at(puncture, 0).and_then(|end| self.ends[end]).expect("it is whole");
                g.orbits[partner.orbit].place_of(end).0
            };
            let images = own.attached.iter().map(image).collect();
            (partner, images)
        };
        f.orbits.iter().zip(&self.partners).map(piece).collect()
    }
}

/// The frames of a pseudo-Anosov piece, under the powers of its first return, with their punctures.
/// No two list the attached ones alike.
fn arrangements(orbit: &Orbit) -> impl Iterator<Item = ([usize; 2], Vec<usize>)> {
    let Return::PseudoAnosov(frames) = &orbit.first_return else {
        unreachable!("the shapes are equal")
    };
    let first = |(number, frame): (usize, &Frame)| ([number, 0], frame.punctures.clone());
    let (mut pending, mut seen) =
        (VecDeque::from_iter(frames.least.iter().enumerate().map(first)), FxHashSet::default());
    std::iter::from_fn(move || {
        loop {
            let ([frame, power], punctures) = pending.pop_front()?;
            if seen
                .insert(Vec::from_iter(punctures.iter().map(|&puncture| orbit.end_at(puncture, 0))))
            {
                pending.push_back((
                    [frame, power + 1],
                    punctures.iter().map(|&p| orbit.punctures[p].0).collect(),
                ));
                return Some(([frame, power], punctures));
            }
        }
    })
}
