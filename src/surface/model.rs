//! A surface's triangulation, and its classes as paths of flips.
//!
//! The surface is a polygon whose sides are glued in pairs, cut into triangles by the diagonals from
//! one corner. Each generator of the free group leaves the polygon by one side and comes back by its
//! partner. So a cyclically reduced word crosses the edges as few times as its curve can.

use super::twist::{Family, Twist, Twister};
use crate::flips::coordinates::Weights;
use crate::flips::effort::Effort;
use crate::flips::flows::Flows;
use crate::flips::path::{Path, Step};
use crate::flips::shorten::path_of_class;
use crate::flips::triangulation::{Side, Triangulation};
use crate::flips::words::Words;
use crate::group::Topology;
use crate::plain::cyclically_reduced;
use crate::splitting::class::Class;
use crate::{Grammar, Result, Symbol};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, hash_map::Entry};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// A surface whose free group has rank 2 or more.
#[derive(Debug)]
pub(crate) struct Model {
    pub(crate) topology: Topology,
    /// Generator g crosses edge g, out of the side 2g. The diagonals follow, in order.
    pub(crate) surface: Triangulation,
    /// For each side of the polygon, the place of its triangle in the fan.
    pub(super) places: Vec<usize>,
    /// The rules for the loops below.
    grammar: Grammar,
    /// For each edge: twice round one end and twice round the other, and those ends' own loops.
    loops: Vec<[Symbol; 3]>,
    /// The flips of the twists that have been used.
    twists: Mutex<FxHashMap<Twist, Step>>,
}

/// What is behind these locks is only ever added to.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Model {
    /// The one model of the surface, which all the rows of a table share.
    pub(crate) fn of(topology: Topology) -> Result<Arc<Self>> {
        static MODELS: LazyLock<Mutex<FxHashMap<Topology, Arc<Model>>>> =
            LazyLock::new(Mutex::default);
        let mut models = lock(&MODELS);
        Ok(match models.entry(topology) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(Arc::new(Self::new(topology)?)).clone(),
        })
    }

    fn new(topology: Topology) -> Result<Self> {
        let (rank, loops) = (topology.rank(), 2 * topology.genus());
        // In this order, the way round the first corner spells the boundary word.
        let handles = (0..2 * loops).step_by(4).flat_map(|x| [x, x + 3, x + 1, x + 2]);
        let polygon = Vec::from_iter(handles.chain(2 * loops..2 * rank));
        let (last, mut places) = (2 * rank - 3, vec![0; 2 * rank]);
        let triangle = |k: usize| {
            let before = if k == 0 { polygon[0] } else { 2 * (rank + k) - 1 };
            [before, polygon[k + 1], if k == last { polygon[k + 2] } else { 2 * (rank + k) }]
        };
        polygon.iter().enumerate().for_each(|(k, &side)| places[side] = k.clamp(1, last + 1) - 1);
        let surface = Triangulation::new(&Vec::from_iter((0..=last).map(triangle)));
        let mut grammar = Grammar::new(rank);
        let (mut way, mut rounds) =
            (grammar.product(&[])?, vec![[Symbol::new(0); 2]; surface.sides()]);
        let empty = way;
        for corners in surface.punctures() {
            let mut ways = Vec::new();
            for &side in &corners {
                ways.push(way);
                if side < 2 * rank {
                    way = grammar.product(&[way, Symbol::at(side)])?;
                }
            }
            let round = std::mem::replace(&mut way, empty);
            for (&side, way) in corners.iter().zip(ways) {
                rounds[side] = [grammar.product(&[way.inverse(), round, round, way])?, round];
            }
        }
        let mut loops = Vec::new();
        for side in (0..surface.sides()).step_by(2) {
            let ([from_tail, tail], [from_head, head]) = (rounds[side], rounds[surface.next(side)]);
            loops.push([grammar.product(&[from_tail, from_head])?, tail, head]);
        }
        Ok(Self { topology, surface, places, grammar, loops, twists: Mutex::default() })
    }

    pub(crate) fn class(&self, path: Path) -> Class {
        Class {
            surface: self.surface.clone(),
            path,
            boundary: self.topology.has_boundary().then_some(0),
        }
    }

    /// For each edge, the generator that crosses it, if any.
    pub(crate) fn letters(&self) -> Words {
        let letter = |edge| (edge < self.topology.rank()).then(|| Symbol::new(edge));
        Words((0..self.surface.edges()).map(letter).collect())
    }

    /// Words in the returned grammar, and a multiplier for each. Under any class, their images cross
    /// the triangulation twice as often in all as the image of these `edges` does, each taken as
    /// often as in [`Weights::of_edges`].
    ///
    /// In the universal cover, the loops round an arc's ends have axes that the arc joins. A product
    /// of the two is as long as both together, and the way between them twice.
    pub(super) fn probes(&self, edges: &[usize]) -> (&Grammar, Vec<(Symbol, BigInt)>) {
        let mut probes = BTreeMap::<Symbol, BigInt>::new();
        for &edge in edges {
            for (word, times) in self.loops[edge].into_iter().zip([1, -2, -2]) {
                *probes.entry(word).or_default() += times * (edge as i64 + 1);
            }
        }
        (&self.grammar, probes.into_iter().collect())
    }

    pub(super) fn tally(&self) -> Tally<'_> {
        Tally { model: self, counts: vec![BigInt::ZERO; self.surface.edges() + 1] }
    }

    /// The sides that are crossed on the way through the polygon, between two of its own.
    pub(super) fn diagonals(&self, from: Side, to: Side) -> impl Iterator<Item = Side> {
        let (rank, [from, to]) = (self.topology.rank(), [from, to].map(|side| self.places[side]));
        (from..to)
            .map(move |k| 2 * (rank + k))
            .chain((to..from).rev().map(move |k| 2 * (rank + k) + 1))
    }

    /// The closed path with these exponent sums, modulo 4.
    fn flows(&self, sums: impl IntoIterator<Item = (Symbol, u8)>) -> Flows {
        let mut flows = Flows::zero(self.surface.edges(), 1);
        for (letter, times) in sums.into_iter().filter(|&(_, times)| times > 0) {
            let side = letter.place();
            self.diagonals(side ^ 1, side)
                .chain([side])
                .for_each(|side| flows.cross(0, side, times));
        }
        flows
    }

    /// The flips of a class, from the `tally` of the images of the probes of the `edges` that it may
    /// move, and the exponent sums of its image of the first generator, modulo 4.
    pub(super) fn path(
        &self,
        (tally, edges): (Tally, &[usize]),
        sums: impl IntoIterator<Item = (Symbol, u8)>,
        effort: &Effort,
    ) -> Result<Path> {
        let mut arcs = Weights::of_edges(self.surface.edges());
        edges.iter().for_each(|&edge| arcs.0[edge].set_zero());
        arcs.0.iter_mut().zip(tally.weights().0).for_each(|(arcs, twice)| *arcs += twice >> 1);
        let flows = [self.flows([(Symbol::new(0), 1)]), self.flows(sums)];
        path_of_class(&self.surface, arcs, flows, effort)
    }

    /// The flips of a twist, as one step.
    pub(crate) fn twist(&self, twist: Twist, effort: &Effort) -> Result<Step> {
        let forward = twist.inverse_if(twist.inverted);
        let known = lock(&self.twists).get(&forward).cloned();
        let step = match known {
            Some(step) => step,
            None => {
                let path = match forward.family {
                    Family::D => self.path_of_d(forward.index.into(), effort)?,
                    _ => self.path_of_twist(forward, effort)?,
                };
                let step = Step::power(path, One::one());
                lock(&self.twists).entry(forward).or_insert(step).clone()
            }
        };
        Ok(step.inverse_if(twist.inverted))
    }

    /// Its images are long, but the way down the chain from its b and back takes its a to it.
    fn path_of_d(&self, index: usize, effort: &Effort) -> Result<Path> {
        let step = |(family, index)| self.twist(Twist::new(self.topology, family, index), effort);
        let links = (0..index).rev().flat_map(|k| [(Family::C, k), (Family::B, k)]);
        let down =
            Vec::from_iter([(Family::B, index)].into_iter().chain(links).chain([(Family::A, 0)]));
        let way =
            Path(down.iter().chain(down.iter().rev()).copied().map(step).collect::<Result<_>>()?);
        let mut class =
            self.class(Path([way.inverse().0, vec![step((Family::A, index))?], way.0].concat()));
        class.respell(effort).map(|_| class.path)
    }

    /// A twist moves only the edges that its curve crosses.
    fn path_of_twist(&self, twist: Twist, effort: &Effort) -> Result<Path> {
        let (rank, one) = (self.topology.rank(), BigInt::one());
        let (mut grammar, mut images) =
            (Grammar::new(rank), Vec::from_iter((0..rank).map(Symbol::new)));
        let mut edges = Vec::from_iter(0..self.surface.edges());
        if let Some(curve) = twist.curve(&images) {
            let mut tally = self.tally();
            tally.add_word(&curve, &one);
            let weights = tally.weights();
            edges.retain(|&edge| !weights.0[edge].is_zero());
        }
        let mut twister = Twister::default();
        twister.step((&mut grammar, &mut images), twist, None)?;
        twister.settle((&mut grammar, &mut images))?;
        let ((rules, probes), mut tally) = (self.probes(&edges), self.tally());
        for (word, times) in probes {
            let image = |letter: Symbol| letter.through(&images);
            let word = Vec::from_iter(rules.letters(&[word]).map(image));
            effort.spend(word.len())?;
            tally.add_word(&cyclically_reduced(grammar.letters(&word)), &times);
        }
        self.path((tally, &edges), grammar.letters(&images[..1]).map(|letter| (letter, 1)), effort)
    }
}

/// How often some cyclically reduced words cross each edge.
pub(super) struct Tally<'a> {
    model: &'a Model,
    /// For a generator, twice its count. For a diagonal, its count less that of the one before.
    counts: Vec<BigInt>,
}

impl Tally<'_> {
    /// Counts the way through the polygon between the two directions of a turn.
    pub(super) fn add_turn(&mut self, directions: [Symbol; 2], times: &BigInt) {
        let [from, to] = directions.map(|way| self.model.places[way.place()]);
        let rank = self.model.topology.rank();
        directions.iter().for_each(|way| self.counts[way.index()] += times);
        self.counts[rank + from.min(to)] += times;
        self.counts[rank + from.max(to)] -= times;
    }

    fn add_word(&mut self, word: &[Symbol], times: &BigInt) {
        let joints = word.iter().zip(word.iter().cycle().skip(1));
        joints.for_each(|(letter, &next)| self.add_turn([letter.inverse(), next], times));
    }

    pub(super) fn weights(mut self) -> Weights {
        self.counts.pop();
        self.counts[..self.model.topology.rank()].iter_mut().for_each(|ends| *ends >>= 1);
        for edge in self.model.topology.rank() + 1..self.counts.len() {
            self.counts[edge] = &self.counts[edge] + &self.counts[edge - 1];
        }
        Weights(self.counts)
    }
}
