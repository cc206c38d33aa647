//! The checks that come before any answer. They use nothing of how the track was found.

use super::graph::{Level, TAIL, directions};
use super::representative::Automorphism;
use super::search::Search;
use crate::element::quick_no::representations;
use crate::element::reduce::{apply, reduce};
use crate::element::turns::{Heads, turns};
use crate::group::{Alphabet, GeneratorSet};
use crate::number::rough::RoughLength;
use crate::slp::Representation;
use crate::slp::monoid::Monoid;
use crate::trace::Trace;
use crate::{Document, Error, Result, Symbol};

pub(super) fn fault(what: &str) -> Error {
    Error::invalid(format!(
        "the train track failed its check of {what}, which is a fault in raag-slp"
    ))
}

fn ensure(holds: bool, what: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(fault(what)) }
}

/// Whether the map with the images `edges` takes the `loops` of the marking to the loops of the `images`.
fn agree_in_matrices(edges: &Document, loops: &Document, images: &Document) -> Result<bool> {
    representations(edges.group()).into_iter().try_fold(true, |agree, mut matrices| {
        let found = Representation::new(matrices.evaluate(edges)?).evaluate(loops)?;
        Ok(agree && found == Representation::new(matrices.evaluate(loops)?).evaluate(images)?)
    })
}

impl Search<'_, '_> {
    /// Checks that the words are paths, and that the map of the graph represents the automorphism.
    ///
    /// The track of a root has passed this check before it was raised. So the images of a power, which
    /// can be far dearer to compare, are compared in matrices.
    pub(super) fn check_representative(&mut self, map: Automorphism) -> Result<()> {
        let (group, room) = (map.images.group(), self.track.graph.levels.len());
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
                "paths",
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
            ensure(stars.iter().all(is_continuous) && loops.iter().all(is_closed), "vertices")?;

            let vertices = stars.iter().filter(|star| !star.is_empty()).count();
            ensure(edges.len() + 1 == vertices + group.rank(), "the rank")?;
            Ok((arena.document(&loops)?, editor.spell(group, &loops)?))
        })?;
        // The loops have a left inverse, and the graph has their rank. So they are a basis.
        let (_, spells_itself) = self.passes.store(group, |store| {
            let words = reduce(store, &spelled)?;
            store.work(|arena| Ok(arena.load_all(&words) == arena.generators()))
        })?;
        ensure(spells_itself, "the marking")?;
        let (store, words) = (&mut self.track.store, &self.track.words);
        let marking = store.work(|arena| Ok(arena.keep(&arena.load_all(words)[room..])))?;
        if map.root.is_some() {
            let edges = store.work(|arena| arena.document(&arena.load_all(words)[..room]))?;
            return ensure(agree_in_matrices(&edges, &loops, map.images)?, "the images");
        }
        let wanted = apply(store, &marking, map.images, |arena, words| Ok(arena.keep(words)))?;
        apply(store, words, &loops, |arena, found| {
            let mut pairs = found.iter().zip(arena.load_all(&wanted));
            pairs.try_for_each(|(&one, other)| ensure(arena.equal(one, other)?, "the images"))
        })
    }

    /// Checks that the map keeps each stratum with those below it, and takes only legal turns there.
    pub(super) fn check_strata(&mut self) -> Result<()> {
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
                ensure(is_kept && editor.illegal(&edges)?.is_none(), "legality")?;
                for direction in edges.into_iter().flat_map(directions) {
                    ensure(editor.head(direction)?.letter.is_some(), "the strata")?;
                }
            }
            Ok(())
        })
    }
}
