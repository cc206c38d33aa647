//! The checks of a representative and of its strata. They use nothing of how the track was found.

use super::graph::{Level, TAIL, directions};
use super::legality::Preference;
use super::representative::Automorphism;
use super::search::Search;
use crate::element::quick_no::representations;
use crate::element::reduce::{apply, reduce};
use crate::element::turns::{Heads, turns};
use crate::group::{Alphabet, GeneratorSet};
use crate::morphism::substitution::Substitution;
use crate::number::rough::RoughLength;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::trace::{Store, Trace};
use crate::{Document, Error, Options, Result, Symbol};

fn ensure(holds: bool, what: &str) -> Result<()> {
    Error::fault_unless(holds, &format!("the train track, in {what},"))
}

/// Whether the map of the `edges` takes the `loops` of the marking where this power of the `map` does.
fn agree_in_matrices(
    [edges, loops]: [&Document; 2],
    (map, exponent): (&Substitution, u64),
    limits: &Options,
) -> Result<bool> {
    representations(edges.group()).into_iter().try_fold(true, |agree, mut matrices| {
        let found = Representation::new(matrices.evaluate(edges)?).evaluate(loops)?;
        let mut wanted = Representation::new(matrices.evaluate(loops)?);
        for _ in 0..exponent {
            limits.check_interruption()?;
            wanted = map.pull_back(&mut wanted)?;
        }
        Ok(agree && found == wanted.generators())
    })
}

impl<'a> Search<'a> {
    /// A checked train track for a positive power of the map.
    pub(super) fn finished(limits: &'a Options, map: Automorphism, exponent: u64) -> Result<Self> {
        let mut search = Self::new(limits, map)?;
        search.run()?;
        search.check_representative(map.images, 1)?;
        // A power of a train track takes only legal turns, so little is left to do but sort its edges.
        if exponent > 1 {
            search.track.raise(exponent, map.is_braid)?;
            search.run()?;
            search.check_representative(map.images, exponent)?;
        }
        search.check_strata().map(|()| search)
    }

    /// Checks that the words are paths, and that the map of the graph represents this power of the
    /// automorphism with the `images`.
    ///
    /// A track has passed this check before it is raised. So the images of a higher power, which can
    /// be far dearer to compare, are compared in matrices.
    pub(super) fn check_representative(&mut self, images: &Document, exponent: u64) -> Result<()> {
        let (group, room) = (images.group(), self.track.graph.levels.len());
        let (loops, spelled) = self.read(|editor| {
            let (graph, arena, edges) = (&*editor.graph, &mut *editor.arena, editor.graph.edges());
            let (stars, in_use) = (graph.stars(&edges), Alphabet::of(edges.iter().copied()));
            let all = turns::<RoughLength>(
                arena,
                &mut Heads::new(Alphabet::NONE),
                (&editor.words, false),
            )?;
            let is_joined = all
                .iter()
                .all(|turn| graph.origin(turn.directions[0]) == graph.origin(turn.directions[1]));
            ensure(
                is_joined && editor.words.iter().all(|&word| arena.alphabet(word).within(in_use)),
                "its paths",
            )?;

            let start =
                |word: Trace| (!word.is_empty()).then(|| graph.origin(arena.first_letter(word)));
            let starts = |d: &Symbol| start(editor.words[d.index()].inverse_if(d.is_inverse()));
            let is_continuous = |star: &Vec<Symbol>| {
                star.iter().all(|d| starts(d).is_some() && starts(d) == starts(&star[0]))
            };
            let (loops, base) =
                (editor.words[room..].to_vec(), Some(graph.origin(Symbol::new(TAIL))));
            let is_closed = |&word: &Trace| start(word) == base && start(word.inverse()) == base;
            ensure(stars.iter().all(is_continuous) && loops.iter().all(is_closed), "its vertices")?;

            let vertices = stars.iter().filter(|star| !star.is_empty()).count();
            ensure(edges.len() + 1 == vertices + group.rank(), "its rank")?;
            Ok((arena.document(&loops)?, editor.spell(group, &loops)?))
        })?;
        // Spelling maps the graph's group onto one like it, and such groups are Hopfian. So it is an
        // isomorphism, with the marking as its inverse.
        let mut store = Store::new(group, self.limits);
        let words = reduce(&mut store, &spelled)?;
        let spells_itself = store.work(|arena| Ok(arena.load_all(&words) == arena.generators()))?;
        ensure(spells_itself, "its marking")?;
        let (store, words) = (&mut self.track.store, &self.track.words);
        let marking = store.work(|arena| Ok(arena.keep(&arena.load_all(words)[room..])))?;
        if exponent > 1 {
            let edges = store.work(|arena| arena.document(&arena.load_all(words)[..room]))?;
            let power = (&Substitution::of_document(images.clone())?, exponent);
            let agree = agree_in_matrices([&edges, &loops], power, self.limits)?;
            return ensure(agree, "its images");
        }
        let wanted = apply(store, &marking, images, |arena, words| Ok(arena.keep(words)))?;
        let found = apply(store, words, &loops, |arena, words| Ok(arena.keep(words)))?;
        store.work(|arena| {
            let mut pairs = arena.load_all(&found).into_iter().zip(arena.load_all(&wanted));
            pairs.try_for_each(|(one, other)| ensure(arena.equal(one, other)?, "its images"))
        })
    }

    /// Checks that the map keeps each stratum with those below it, and takes only legal turns there.
    fn check_strata(&mut self) -> Result<()> {
        let first = self.track.first_stratum();
        self.read(|editor| {
            for stratum in 0..editor.graph.strata {
                let (edges, below) = (
                    editor.graph.at_level(Level::Finished(stratum)),
                    editor.graph.finished_below(stratum),
                );
                editor.relative_to(&below);
                let kept = editor.finished | Alphabet::of(edges.iter().copied());
                let is_kept = edges
                    .iter()
                    .all(|&edge| editor.arena.alphabet(editor.words[edge]).within(kept));
                let is_legal =
                    stratum < first || editor.illegal(&edges, Preference::Commonest)?.is_none();
                ensure(is_kept && is_legal, "its turns")?;
                for direction in edges.into_iter().flat_map(directions) {
                    ensure(editor.head(direction)?.letter.is_some(), "its strata")?;
                }
            }
            Ok(())
        })
    }
}
