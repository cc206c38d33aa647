//! The occurrences of a connected pattern that have letters on both sides of a cut.

use crate::Result;
use crate::group::{Alphabet, GeneratorSet};
use crate::number::counts::Counts;
use crate::number::progression::Progression;
use crate::strings::{Pattern, Text};
use crate::trace::{Arena, Trace};
use num_bigint::BigUint;
use num_traits::{CheckedSub, One};

/// The occurrences of a connected pattern at the cut between two words.
///
/// A vector counts the letters before an occurrence, for the generators of the pattern and those
/// of the two words that depend on one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutOccurrences {
    /// The occurrences that cross the cut in the projection onto a dependent set of the dependence graph,
    /// for each dependent set of a cover that has any.
    pub projections: Vec<Progression>,
    /// Occurrences that cross the cut in every projection: the amalgamation of those.
    pub periodic: Option<Progression>,
    /// The other occurrences at the cut, least first, each as a progression of one vector.
    pub singles: Vec<Progression>,
}

/// A connected pattern, prepared for texts over some generators.
pub(crate) struct PiecePattern {
    pub(super) trace: Trace,
    pub(super) alphabet: Alphabet,
    pub(super) counts: Counts,
    /// The generators that an occurrence's vector counts.
    pub(super) reach: Alphabet,
    /// Each shares a generator of the pattern with an earlier one.
    dependent_sets: Vec<(Alphabet, Pattern)>,
    /// Whether two generators outside the pattern depend on each other.
    has_detours: bool,
}

impl PiecePattern {
    pub(crate) fn new(arena: &mut Arena, trace: Trace, text_alphabet: Alphabet) -> Result<Self> {
        let alphabet = arena.alphabet(trace);
        let mut dependent_sets = Vec::new();
        for dependent_set in arena.group().linked_dependent_sets(alphabet, text_alphabet | alphabet)
        {
            let text = arena.project(trace, dependent_set)?;
            dependent_sets.push((dependent_set, arena.strings().pattern(text)));
        }
        let outside = text_alphabet & !alphabet;
        let has_detours = outside.generators().any(|x| !outside.within(arena.group().star(x)));
        let reach = dependent_sets
            .iter()
            .fold(Alphabet::NONE, |reach, &(dependent_set, _)| reach | dependent_set);
        let measured = arena.measure(trace)?;
        Ok(Self {
            trace,
            alphabet,
            counts: arena.counts(measured).clone(),
            reach,
            dependent_sets,
            has_detours,
        })
    }

    /// Whether the trace lacks a generator that the pattern has in its first dependent set.
    pub(super) fn lacks_first_set(&self, arena: &Arena, trace: Trace) -> bool {
        !(self.dependent_sets[0].0 & self.alphabet).within(arena.alphabet(trace))
    }

    /// Whether the pattern's projection onto its first dependent set crosses the cut in that projection.
    pub(super) fn crosses_in_first_set(
        &self,
        arena: &mut Arena,
        [left, right]: [Trace; 2],
    ) -> Result<bool> {
        let (dependent_set, pattern) = &self.dependent_sets[0];
        let (left, right) =
            (arena.project(left, *dependent_set)?, arena.project(right, *dependent_set)?);
        let strings = arena.strings();
        let cut = strings.length(left).clone();
        if &cut + strings.length(right) < *strings.length(pattern.text) {
            return Ok(false);
        }
        let text = strings.concat(left, right);
        Ok(strings.crossings(pattern, text, &cut).is_some())
    }

    /// An occurrence that is neither first nor last in some dependent set's progression has every
    /// generator of that dependent set on both sides, so it crosses in the neighbouring dependent sets too. Hence
    /// it crosses in all of them, or it is the first or the last in one.
    pub(crate) fn at_cut(
        &self,
        arena: &mut Arena,
        left: Trace,
        right: Trace,
    ) -> Result<CutOccurrences> {
        let (mut texts, mut projections) = (Vec::new(), Vec::new());
        for (dependent_set, pattern) in &self.dependent_sets {
            let (left, right) =
                (arena.project(left, *dependent_set)?, arena.project(right, *dependent_set)?);
            let strings = arena.strings();
            let (text, cut) = (strings.concat(left, right), strings.length(left).clone());
            texts.push(text);
            if let Some(found) = strings.crossings(pattern, text, &cut) {
                arena.count_string(text)?;
                let strings = arena.strings();
                let (first, step) = (
                    strings.prefix_counts(text, &found.first),
                    strings.prefix_counts(pattern.text, &found.step),
                );
                let generators = dependent_set.generators();
                projections.push(Progression::of_counts(generators, first, step, found.count));
            }
        }
        let mut periodic = None;
        if projections.len() == self.dependent_sets.len() {
            periodic = Some(projections[0].clone());
            for projection in &projections[1..] {
                periodic =
                    periodic.map(|common| common.amalgamate(projection)).transpose()?.flatten();
            }
        }
        if !projections.is_empty() {
            texts.iter().try_for_each(|&text| arena.count_string(text))?;
        }
        let mut singles: Vec<Progression> = Vec::new();
        for projection in &projections {
            let mut generators = projection.coordinates().map(|(generator, ..)| generator);
            let generator = generators
                .find(|&g| self.alphabet.has(g))
                .expect("each dependent set meets the pattern");
            let ends = [
                Some(projection.first.clone()),
                (!projection.count.is_one()).then(|| projection.last()),
            ];
            for end in ends.iter().flatten().map(|end| end.get(generator)) {
                if !periodic.iter().chain(&singles).any(|known| known.takes(generator, end)) {
                    singles.extend(
                        self.extend(arena, &texts, generator, end)
                            .map(|vector| self.single(vector)),
                    );
                }
            }
        }
        if self.has_detours {
            let text = arena.concat(left, right);
            self.drop_detours(arena, text, &mut periodic, &mut singles)?;
        }
        self.sort(&mut singles);
        arena.check()?;
        Ok(CutOccurrences { projections, periodic, singles })
    }

    /// Puts progressions in the order of their first occurrences. Any of the pattern's generators decides it.
    pub(super) fn sort(&self, progressions: &mut [Progression]) {
        let least = self.alphabet.least().expect("a piece is not empty");
        progressions.sort_by(|a, b| a.first.get(least).cmp(b.first.get(least)));
    }

    fn single(&self, vector: Counts) -> Progression {
        Progression::single(self.reach.generators(), vector)
    }

    /// The vector with `earlier` letters of `generator` at which every projection matches. One
    /// coordinate fixes the place in a dependent set, and so the dependent set's other coordinates.
    fn extend(
        &self,
        arena: &mut Arena,
        texts: &[Text],
        generator: usize,
        earlier: &BigUint,
    ) -> Option<Counts> {
        let (mut vector, mut known) =
            (Counts::single(generator, earlier.clone()), Alphabet::single(generator));
        let mut unchecked: Vec<_> = self.dependent_sets.iter().zip(texts).collect();
        while let Some(next) = unchecked
            .iter()
            .position(|((dependent_set, _), _)| dependent_set.meets(known & self.alphabet))
        {
            let ((dependent_set, pattern), &text) = unchecked.swap_remove(next);
            let (generator, strings) =
                ((*dependent_set & known & self.alphabet).least()?, arena.strings());
            let lead = strings.counts_before(pattern.text, generator, &BigUint::ZERO).total();
            let position = strings
                .counts_before(text, generator, vector.get(generator))
                .total()
                .checked_sub(&lead)?;
            if !strings.occurs_at(pattern.text, text, &position) {
                return None;
            }
            let found = strings.prefix_counts(text, &position);
            if (*dependent_set & known)
                .generators()
                .any(|shared| found.get(shared) != vector.get(shared))
            {
                return None;
            }
            vector.raise_to(&found);
            known = known | *dependent_set;
        }
        Some(vector)
    }

    /// Drops the candidates in which a chain of outside letters leads from the pattern's last a to
    /// its first b. Their vectors belong to no prefix.
    ///
    /// A progression with more vectors than the pattern has generators needs no check: the pattern
    /// then has so many periods that its first b precedes its last a.
    fn drop_detours(
        &self,
        arena: &mut Arena,
        text: Trace,
        periodic: &mut Option<Progression>,
        singles: &mut Vec<Progression>,
    ) -> Result<()> {
        let mut prefixes = |candidates: Vec<Progression>| -> Result<Vec<Progression>> {
            let mut kept = Vec::new();
            for single in candidates {
                let prefix = arena.shortest_prefix(text, &single.first)?;
                if prefix.restricted(|generator| self.reach.has(generator)) == single.first {
                    kept.push(single);
                }
            }
            Ok(kept)
        };
        *singles = prefixes(std::mem::take(singles))?;
        if let Some(common) = periodic
            && let Ok(count) = usize::try_from(&common.count)
            && count <= self.alphabet.len()
        {
            let kept = prefixes((0..count).map(|index| common.only(&index.into())).collect())?;
            if kept.len() < count {
                singles.extend(kept);
                *periodic = None;
            }
        }
        Ok(())
    }
}
