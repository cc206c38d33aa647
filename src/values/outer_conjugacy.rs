//! Conjugacy in Out of a free group: the choice of a method, and the search among return words.

use super::context::Context;
use super::element::Element;
use super::map::Map;
use super::map_powers::Power;
use super::map_type::MapType;
use crate::aut::Program;
use crate::element::reduce::apply;
use crate::flips::effort::Effort;
use crate::flips::words::Words;
use crate::group::Domain;
use crate::morphism::rotation::shorter_rotation;
use crate::morphism::spectrum::spectra_of_covers;
use crate::morphism::triviality::Triviality;
use crate::number::partition::Partition;
use crate::outer::rank_two::{Matrix, Reduction};
use crate::outer::rays::{Returns, Track};
use crate::pieces::matching::hash_of;
use crate::{Document, Error, ErrorKind, Grammar, Reason, Result, Symbol, Verdict, Word};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// Entropies are compared to this many digits. Each is off by less than a unit in the last.
const COMPARED_DIGITS: usize = 14;

/// What a candidate counts for, for each step that leads to its return words.
const STEPS_PER_STAGE: usize = 256;

impl Map {
    /// An h for which `self` and h `other` h^-1 are equal in Out. That is checked before it is given.
    ///
    /// Fully irreducible maps are decided, and so are all maps of rank 2. Others are told apart by
    /// invariants, or found conjugate by a bounded search.
    ///
    /// ```
    /// let free = raag_slp::Context::new(raag_slp::Group::with_rank(3, [])?.into());
    /// let (f, g) = (free.map("{a -> b, b -> c, c -> ab}")?, free.map("{a -> cb, b -> a, c -> b}")?);
    /// let h = f.conjugator(&g)?.yes().unwrap();
    /// assert!((&f * &h)?.outer_conjugator(&(&h * &g)?)?.is_yes());
    /// # Ok::<(), raag_slp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the group is not free or a map is no automorphism, and [`ErrorKind::Limit`] where the question
    /// is left open.
    pub fn conjugator(&self, other: &Self) -> Result<Verdict<Self>> {
        let (modulo, other) = (Triviality::new(None, true), self.context().adopt_map(other)?);
        Self::conjugator_by(
            [self.straightened(modulo)?, other.straightened(modulo)?],
            modulo,
            Self::outer_solution,
        )
    }

    /// Whether `self` h and h `other` are equal in Out.
    pub(super) fn is_conjugated(&self, h: &Self, other: &Self) -> Result<bool> {
        self.kept().and(h.kept()).and(other.kept())?;
        Ok(self.compose(h)?.compare(&h.compose(other)?, true)?.is_yes())
    }

    /// The map as a power, whose base is the shorter of two rotations. That sheds a conjugator which is
    /// spelled in two ways.
    fn straightened(&self, modulo: Triviality) -> Result<Power> {
        let (context, power) = (self.context(), self.free_power(modulo)?);
        let program = power.factors.as_ref().filter(|f| f.has_inverse_at_hand());
        let rotation = program.map(|f| context.operate(|store| shorter_rotation(store, f)));
        let Some((images, Some(front))) = rotation.transpose()?.flatten() else { return Ok(power) };
        let base = context.written(Program::of_images(images.into(), None));
        Ok(Power { conjugator: power.conjugator_times(Some(front)), base, factors: None, ..power })
    }

    fn outer_solution(&self, other: &Self) -> Result<Verdict<Self>> {
        let (context, no) = (self.context(), |how| Ok(Verdict::No(Reason::InvariantsDiffer(how))));
        if context.group().rank() <= 2 {
            return self.conjugator_by_matrices(other);
        } else if self.compare(other, true)?.is_yes() {
            return Ok(Verdict::Yes(context.identity_map()));
        }
        let mut pairs = self.finer_invariants()?.into_iter().zip(other.finer_invariants()?);
        if let Some(((how, _), _)) = pairs.find(|(own, other)| own != other) {
            return no(how);
        }
        // What one method leaves open, the search may still find.
        match self.conjugator_by_type(other) {
            Err(open) if open.kind() == ErrorKind::Limit => {
                self.search_conjugator(other)?.map(Verdict::Yes).ok_or(open)
            }
            verdict => verdict,
        }
    }

    fn conjugator_by_type(&self, other: &Self) -> Result<Verdict<Self>> {
        let no = |how| Ok(Verdict::No(Reason::InvariantsDiffer(how)));
        let differ = |f: &Self, g: &Self| {
            let entropy = |f: &Self| {
                Ok::<f64, Error>(
                    f.growth()?.entropy(COMPARED_DIGITS)?.parse().expect("it is a decimal"),
                )
            };
            let (f, g) = (entropy(f)?, entropy(g)?);
            Ok::<_, Error>((f - g).abs() > f.max(g) * 0.1f64.powi(COMPARED_DIGITS as i32 - 3))
        };
        match (self.classify()?, other.classify()?) {
            (MapType::FullyIrreducible, MapType::FullyIrreducible) => match self.conjugator_by_returns(other)? {
                Some(h) => Ok(Verdict::Yes(h)),
                None => no("their return words along the singular rays differ"),
            },
            (own, others) if own.to_string() != others.to_string() => no("their types differ"),
            _ if self.outer_order()? != other.outer_order()? => no("their orders differ"),
            _ if differ(self, other)? => no("their stretch factors differ"),
            _ if differ(&self.inverse()?, &other.inverse()?)? => no("the stretch factors of their inverses differ"),
            _ => Err(Error::limit(
                "the question is open: the maps are not fully irreducible, no invariant tells them apart, and a search found no conjugator",
            )
            .with_remedy(crate::Remedy::MaxPasses)),
        }
    }

    /// Invariants that need the images, and a few passes over them.
    fn finer_invariants(&self) -> Result<[(&'static str, u64); 2]> {
        let rows = self.exponent_sums()?;
        let content = |shift: i8| {
            let entries = rows.iter().enumerate().flat_map(|(i, row)| {
                row.iter().enumerate().map(move |(j, x)| x - shift * i8::from(i == j))
            });
            entries.fold(BigInt::ZERO, |common, entry| common.gcd(&entry))
        };
        let covers = spectra_of_covers(&*self.spelled()?, self.context().options())?;
        Ok([
            (
                "their actions on homology are scalar modulo different numbers",
                hash_of([content(1), content(-1)]),
            ),
            ("their actions on the homology of double covers differ", hash_of(covers)),
        ])
    }

    /// A hash that conjugation keeps. It tells all classes of rank 2 apart.
    pub(super) fn finer_key(&self) -> Result<u64> {
        match self.context().group().rank() {
            ..=2 => Ok(hash_of(self.reduced_matrix()?.matrix)),
            _ => self.finer_invariants().map(hash_of),
        }
    }

    fn reduced_matrix(&self) -> Result<Reduction> {
        let rows = self.exponent_sums()?;
        let entry = |i: usize, j: usize| {
            rows.get(j).and_then(|row| row.get(i)).cloned().unwrap_or(u8::from(i == j).into())
        };
        let matrix: Matrix = [entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)];
        Reduction::of(matrix, self.context().options())
    }

    fn conjugator_by_matrices(&self, other: &Self) -> Result<Verdict<Self>> {
        let (context, [own, others]) =
            (self.context(), [self.reduced_matrix()?, other.reduced_matrix()?]);
        if own.matrix != others.matrix {
            return Ok(Verdict::No(Reason::InvariantsDiffer(
                "their matrices are not conjugate in GL(2, Z)",
            )));
        }
        let mut h = Program::identity(Domain::Group(context.group().clone()));
        if context.group().rank() == 2 {
            let [own, others] = [own, others].map(|reduction| reduction.factors(&mut h.compounds));
            h.root = h.compounds.product(
                own.into_iter()
                    .chain(others.into_iter().rev().map(|f| f.inverse_if(true)))
                    .collect(),
            );
        }
        let h = context.written(h);
        Error::fault_unless(self.is_conjugated(&h, other)?, "the conjugator")?;
        Ok(Verdict::Yes(h))
    }

    /// Among any few stages in a row, one does not depend on the track. A conjugator takes its return
    /// words to those of a stage with the same matrix, along some singular ray of the other map.
    fn conjugator_by_returns(&self, other: &Self) -> Result<Option<Self>> {
        let (context, effort) = (
            self.context(),
            &Effort::of("the search among return words", self.context().options()),
        );
        let [mut f, mut g] = [Marked::of(self, effort)?, Marked::of(other, effort)?];
        let [own_leaves, other_leaves] =
            [f.track.leaves(false, effort)?, g.track.leaves(true, effort)?];
        let own = own_leaves[0].returns(effort)?.next().expect("two leaves always join")?;
        for leaves in &other_leaves {
            for theirs in leaves.returns(effort)? {
                let theirs = theirs?;
                let power = own.power().lcm(&theirs.power());
                let [wanted, offered] = [own.hashes(power, effort)?, theirs.hashes(power, effort)?];
                let partners = |stage: usize| {
                    let hash = wanted[stage % wanted.len()];
                    let (stages, offered) = (theirs.stages(), &offered);
                    let stages = stages.take_while(|&k| k < offered.len());
                    stages.filter(move |&k| offered[k] == hash).map(move |k| [stage, k])
                };
                let matches = Vec::from_iter(own.stages().take(own.width() + 1).flat_map(partners));
                g.laps = 0;
                while !matches.is_empty() {
                    for &[stage, partner] in &matches {
                        let [targets, sources] =
                            [f.returns(&own, stage, effort)?, g.returns(&theirs, partner, effort)?];
                        if let Some(h) = context.map_taking(&sources, &targets)?
                            && self.is_conjugated(&h, other)?
                            && h.is_automorphism()?
                        {
                            return Ok(Some(h));
                        }
                    }
                    if f.settle(&own, effort)? & g.settle(&theirs, effort)? {
                        break;
                    }
                }
            }
        }
        Ok(None)
    }
}

/// A fully irreducible map, with its track.
struct Marked<'a> {
    map: &'a Map,
    track: Track,
    /// A word of the group for each edge, such that a closed path spells its conjugacy class.
    edges: (Grammar, Words),
    /// The laps of a ray's cycle that are passed over.
    laps: usize,
}

impl<'a> Marked<'a> {
    fn of(map: &'a Map, effort: &Effort) -> Result<Self> {
        let (context, track) = (map.context(), map.track()?);
        let count = track.group().rank();
        let named = |start: &'static str| {
            track
                .words()
                .iter()
                .filter(move |w| w.name.as_ref().is_some_and(|n| n.starts_with(start)))
        };
        Error::fault_unless(named("stratum").count() == 1, "the train track")?;
        effort.allow(
            track.grammar().size().saturating_mul(STEPS_PER_STAGE as u64 * (count * count) as u64),
        );
        let (mut ends, mut names) = (vec![[0; 2]; count], Vec::new());
        for gate in named("vertex") {
            let vertex = gate.name.iter().flat_map(|name| name.split('_')).next();
            names.extend((names.last() != Some(&vertex)).then_some(vertex));
            track
                .letters(gate)
                .for_each(|way| ends[way.index()][usize::from(way.is_inverse())] = names.len() - 1);
        }
        // With a spanning tree left out, the other edges are a basis, in which the marking is a map.
        let (mut tree, mut grammar) =
            (Partition::new(names.len()), Grammar::new(context.group().rank()));
        let (mut basis, empty) = ((0..).map(Symbol::new), grammar.product(&[])?);
        let letters = Vec::from_iter(
            ends.iter().map(|&[u, v]| if tree.union([u, v]) { None } else { basis.next() }),
        );
        let table = grammar.substitute(
            track.grammar(),
            letters.iter().map(|letter| letter.unwrap_or(empty)).collect(),
        )?;
        let image = |word: &Word| Word {
            name: None,
            symbols: word.symbols.iter().map(|s| s.through(&table)).collect(),
        };
        let marking =
            Document::new(context.group().clone(), grammar, named("loop").map(image).collect())?;
        let back = context.map_from_document(&marking)?.inverse()?.document()?;
        let (mut grammar, mut edges) = (back.grammar().clone(), Vec::new());
        for letter in letters {
            edges.push(
                letter
                    .map(|letter| grammar.single(&back.words()[letter.index()].symbols))
                    .transpose()?,
            );
        }
        let images = track.clone().with_words(track.words()[..count].to_vec())?;
        Ok(Self { map, track: Track { images, ends }, edges: (grammar, Words(edges)), laps: 0 })
    }

    fn returns(&self, ray: &Returns, stage: usize, effort: &Effort) -> Result<Vec<Element>> {
        let (context, mut grammar, stage) =
            (self.map.context(), self.edges.0.clone(), stage + self.laps * ray.len());
        effort.spend(STEPS_PER_STAGE * (stage + ray.len()))?;
        let words = ray.words(&mut grammar, &self.edges.1, stage)?;
        let words =
            words.into_iter().map(|word| Word { name: None, symbols: word.into_iter().collect() });
        context.elements(&Document::new(context.group().clone(), grammar, words.collect())?)
    }

    /// Whether the map's power takes the return words to those of the next lap, as a no needs. If not,
    /// that lap is taken in future.
    fn settle(&mut self, ray: &Returns, effort: &Effort) -> Result<bool> {
        let images = self.map.pow(ray.power())?.apply_to_all(&self.returns(ray, 0, effort)?)?;
        let is_settled = self
            .map
            .context()
            .tuple_conjugator(&images, &self.returns(ray, ray.len(), effort)?)?
            .is_yes();
        self.laps += usize::from(!is_settled);
        Ok(is_settled)
    }
}

impl Context {
    /// The only endomorphism that could take the `sources` to the `targets`, if they span a subgroup of
    /// finite index. It takes each generator to a root of what a power of that spells.
    pub(super) fn map_taking(
        &self,
        sources: &[Element],
        targets: &[Element],
    ) -> Result<Option<Map>> {
        let subgroup = self.subgroup(sources)?;
        let index = subgroup.index()?.and_then(|index| index.to_u32());
        let index = index.ok_or_else(|| Error::fault("the loops of a conjugator"))?;
        if sources.len() != targets.len() {
            return Ok(None);
        }
        let (mut exponents, mut spellings) = (Vec::new(), Vec::new());
        for generator in self.generators() {
            for exponent in 1..=index {
                if let Verdict::Yes(spelling) = subgroup.spell(&generator.pow(exponent)?)? {
                    exponents.push(exponent);
                    spellings.push(spelling);
                    break;
                }
            }
        }
        let (spellings, targets) =
            (subgroup.spelling_context()?.document(&spellings)?, self.kept(targets)?);
        drop(subgroup);
        let mut images = self.operate(|store| {
            apply(store, &targets, &spellings, |arena, words| Ok(self.keep_all(arena, words)))
        })?;
        for (image, exponent) in
            images.iter_mut().zip(exponents).filter(|&(_, exponent)| exponent > 1)
        {
            let (root, times) = image.root()?;
            if !times.is_multiple_of(&exponent.into()) {
                return Ok(None);
            }
            *image = root.pow(times / exponent)?;
        }
        self.map_from_images(&images).map(Some)
    }
}
