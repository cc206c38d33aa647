//! The canonical form of a pseudo-Anosov class.
//!
//! A *frame* is the least split track in which some cusp has ended a certain run of its chain. The
//! track and the chains determine the foliation, and the permutation of the cusps then determines the
//! class. So classes are conjugate exactly if their least frames are equal.

use super::axis::{Axis, Chain, Drawing};
use super::history::End;
use super::proof::PseudoAnosov;
use super::regions::faces;
use super::track::Track;
use crate::flips::effort::Effort;
use crate::flips::words::Words;
use crate::{Error, Grammar, Result};
use num_bigint::BigInt;
use std::sync::Arc;

/// A complete invariant of conjugacy.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Form {
    /// The root and the exponent of each chain, in order.
    chains: Vec<(Vec<(bool, BigInt)>, usize)>,
    cusps: Vec<CuspForm>,
}

/// What a frame has at one cusp. Cusps are numbered as a search from the frame's own meets them.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CuspForm {
    /// Where the three ends of its switch lead: to which cusp, and which of that one's ends.
    neighbours: [(usize, usize); 3],
    has_puncture: bool,
    image: usize,
    /// Its chain, by the first place of that among the form's, and its place on it.
    place: (usize, usize, BigInt),
}

/// A frame, as the splits that lead to it from the track t.
pub(crate) struct Frame {
    /// The punctures, as the search meets them.
    pub(crate) punctures: Vec<usize>,
    cusp: usize,
    /// It has all the events before this one, and some later ones, each with its period.
    start: usize,
    later: Vec<[usize; 2]>,
}

/// The frames of a class that have its form. The others are their images under its powers.
pub(crate) struct Frames {
    pub(crate) form: Form,
    pub(crate) least: Vec<Frame>,
    drawing: Arc<Drawing>,
    axis: Axis,
}

impl Frames {
    pub(crate) fn of(class: &PseudoAnosov, effort: &Effort) -> Result<Self> {
        let drawing = class.drawing.clone();
        let axis = Axis::new(&drawing.track, &class.dilatation.splits, &class.dilatation.images)?;
        let mut chains = Vec::from_iter(axis.chains.iter().map(|c| (c.root.clone(), c.repeats)));
        chains.sort_unstable();
        let rank =
            |chain: &Chain| chains.partition_point(|c| (&c.0, c.1) < (&chain.root, chain.repeats));
        let ranks = Vec::from_iter(axis.chains.iter().map(rank));
        let mut candidates = Vec::new();
        for (chain, _) in axis.chains.iter().zip(&ranks).filter(|&(_, &rank)| rank == 0) {
            for &end in chain.run_ends.iter().skip(chain.least).step_by(chain.root.len()) {
                candidates.push(Frame::up_to(&axis, chain.links[end].map(|n| n as usize), effort)?);
            }
        }
        candidates.sort_by_key(|(frame, _)| frame.start);
        let (mut swept, mut done, mut best) =
            (axis.track.clone(), 0, None::<(Vec<CuspForm>, Vec<Frame>)>);
        let same = Vec::from_iter(0..axis.ends.len());
        for (mut frame, latest) in candidates {
            axis.events[done..frame.start].iter().for_each(|event| event.happen(&mut swept, &same));
            (done, swept.history) = (frame.start, Default::default());
            let mut track = swept.clone();
            frame.finish(&axis, &mut track, same.clone());
            let (order, numbers) = search(&track, frame.cusp);
            let mut form = Vec::new();
            for &cusp in &order {
                let (ends, (chain, run, left)) =
                    (track.switch_at(cusp), axis.place_after(latest[cusp][0], latest[cusp][1]));
                let puncture = drawing.punctures.get(track.region_left_of(ends[2]));
                frame
                    .punctures
                    .extend(puncture.filter(|puncture| !frame.punctures.contains(puncture)));
                let neighbours =
                    ends.map(|end| far_end(&track, end)).map(|(c, place)| (numbers[c], place));
                let (has_puncture, image) = (puncture.is_some(), numbers[axis.cusps[cusp]]);
                form.push(CuspForm {
                    neighbours,
                    has_puncture,
                    image,
                    place: (ranks[chain], run, left),
                });
            }
            match &mut best {
                Some((least, frames)) if *least == form => frames.push(frame),
                Some((least, _)) if *least < form => {}
                _ => best = Some((form, vec![frame])),
            }
        }
        let (cusps, least) = best.expect("some chain is the least");
        Ok(Self { form: Form { chains, cusps }, least, drawing, axis })
    }

    /// For each puncture, its image, and the turn that its first return gives it: so many prongs of so
    /// many, with the puncture on the left.
    pub(crate) fn punctures(&self) -> Vec<(usize, [usize; 2])> {
        let (Axis { track, cusps, .. }, numbers) = (&self.axis, &self.drawing.punctures);
        let mut found = vec![(0, [0, 1]); numbers.len()];
        for face in faces(track) {
            let Some(&puncture) = numbers.get(track.region_left_of(face.ways[0])) else { continue };
            let own = face
                .ways
                .iter()
                .filter_map(|&way| track.cusp(way).filter(|&c| track.switch_at(c)[2] == way));
            let (own, mut cusp) = (Vec::from_iter(own), None::<usize>);
            let turn = loop {
                let next = *cusp.insert(cusps[cusp.unwrap_or(own[0])]);
                if let Some(place) = own.iter().position(|&cusp| cusp == next) {
                    break place;
                }
            };
            let image = numbers[track.region_left_of(track.switch_at(cusps[own[0]])[2])];
            found[puncture] = (image, [turn, own.len()]);
        }
        found
    }

    /// Takes the words across the class's triangulation to those across that of a conjugate class, by
    /// the homeomorphism that takes the first frame to one of the `other`'s, under a power.
    ///
    /// That one's splits are undone, which costs what they do. Folding its loops would cost far more.
    pub(crate) fn carry(
        &self,
        (other, frame): (&Self, [usize; 2]),
        (grammar, words): (&mut Grammar, Words),
        effort: &Effort,
    ) -> Result<Words> {
        let [(own, ends), (far, images)] =
            [self.track([0, 0], effort)?, other.track(frame, effort)?];
        let words = self.drawing.words(grammar, words, effort)?;
        let words = own.words(grammar, words)?;
        let mut moved = words.clone();
        ends.into_iter().zip(images).for_each(|(end, image)| moved.set(image, words.along(end)));
        far.history.unspell(&[], grammar, &mut moved)?;
        other.drawing.words_back(grammar, moved, effort)
    }

    /// The image of a least frame under a power of the class, with its splits from t, and its ends as
    /// the search meets them.
    fn track(&self, [frame, power]: [usize; 2], effort: &Effort) -> Result<(Track, Vec<End>)> {
        let (axis, frame) = (&self.axis, &self.least[frame]);
        let (mut track, mut names, mut cusp) =
            (axis.track.clone(), Vec::from_iter(0..axis.ends.len()), frame.cusp);
        for _ in 0..power {
            effort.spend(axis.events.len())?;
            axis.events.iter().for_each(|event| event.happen(&mut track, &names));
            names.iter_mut().for_each(|name| *name = axis.ends[*name]);
            cusp = axis.cusps[cusp];
        }
        axis.events[..frame.start].iter().for_each(|event| event.happen(&mut track, &names));
        frame.finish(axis, &mut track, names);
        let ends =
            search(&track, cusp).0.into_iter().flat_map(|cusp| track.switch_at(cusp)).collect();
        Ok((track, ends))
    }
}

impl Frame {
    /// The frame of all that must come before an event of a cusp, and that event. With it comes the
    /// last link of each cusp.
    ///
    /// Going back, an event is needed if it has a cusp of a needed one. Once all the cusps are in
    /// needed events, so is every earlier event. The period in which that happens is taken as the first.
    fn up_to(
        axis: &Axis,
        [mut cusp, last]: [usize; 2],
        effort: &Effort,
    ) -> Result<(Self, Vec<[usize; 2]>)> {
        let (mut latest, mut later) = (vec![None; axis.cusps.len()], Vec::new());
        latest[cusp] = Some([cusp, last]);
        let (mut start, mut back, mut missing) = (last + 1, 0, latest.len() - 1);
        while missing > 0 {
            effort.spend(1)?;
            if start == 0 {
                let earlier = latest.clone();
                earlier
                    .into_iter()
                    .zip(&axis.cusps)
                    .for_each(|(link, &image)| latest[image] = link);
                (start, back, cusp) = (axis.events.len(), back + 1, axis.cusps[cusp]);
            }
            start -= 1;
            let event = &axis.events[start];
            if event.cusps.iter().any(|&cusp| latest[cusp as usize].is_some()) {
                later.push([back, start]);
                for cusp in event.cusps.iter().map(|&cusp| cusp as usize) {
                    if latest[cusp].is_none() {
                        // The last laps of a spiral are single splits, which have met all its cusps.
                        Error::fault_unless(!event.is_wind(), "the cycle of splits")?;
                        (latest[cusp], missing) = (Some([cusp, start]), missing - 1);
                    }
                }
            }
        }
        let later = later.into_iter().rev().map(|[before, event]| [back - before, event]).collect();
        Ok((
            Self { punctures: Vec::new(), cusp, start, later },
            latest.into_iter().flatten().collect(),
        ))
    }

    /// Does the later events to a track, whose ends had these `names` in the first period.
    fn finish(&self, axis: &Axis, track: &mut Track, mut names: Vec<End>) {
        let mut now = 0;
        for &[period, event] in &self.later {
            (now..period).for_each(|_| names.iter_mut().for_each(|name| *name = axis.ends[*name]));
            axis.events[event].happen(track, &names);
            now = period;
        }
    }
}

/// The cusp at the other end of a way, and the place of that end in its switch.
fn far_end(track: &Track, way: End) -> (usize, usize) {
    let cusp = track.cusp(way ^ 1).expect("it has no closed curve");
    (cusp, track.switch_at(cusp).iter().take_while(|&&end| end != way ^ 1).count())
}

/// The cusps as a breadth-first search meets them, and the place of each in that order.
fn search(track: &Track, first: usize) -> (Vec<usize>, Vec<usize>) {
    let (mut order, mut numbers) = (vec![first], vec![usize::MAX; track.cusp_count()]);
    numbers[first] = 0;
    for place in 0..numbers.len() {
        for (cusp, _) in track.switch_at(order[place]).map(|end| far_end(track, end)) {
            if numbers[cusp] == usize::MAX {
                numbers[cusp] = order.len();
                order.push(cusp);
            }
        }
    }
    (order, numbers)
}
