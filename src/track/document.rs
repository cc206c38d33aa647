//! A finished train track as a document, which formats/tracks.md specifies.

use super::editor::Editor;
use super::graph::{Level, TAIL};
use super::legality::Turn;
use super::representative::Automorphism;
use super::search::Search;
use crate::element::reduce::{apply, reduce};
use crate::morphism::inverse::inverse_document;
use crate::morphism::program::Program;
use crate::trace::{Store, Trace};
use crate::{Document, Group, Options, Result, Symbol, Word};
use std::ops::Range;
use std::sync::Arc;

/// The edges of each stratum, from the bottom up.
pub(crate) type Strata = Vec<Range<usize>>;

/// A checked train track for a positive power of the map. Its first words are the images of the edges.
pub(crate) fn train_track(
    limits: &Options,
    map: Automorphism,
    exponent: u64,
) -> Result<(Document, Strata)> {
    document(Search::finished(limits, map, exponent)?, map.images.group().rank())
}

/// The track that a search has finished, in a free group of this rank.
pub(super) fn document(mut search: Search, rank: usize) -> Result<(Document, Strata)> {
    let (graph, limits) = (search.track.graph.clone(), search.limits);
    let (mut edges, mut strata) = (Vec::new(), Strata::new());
    for members in (0..graph.strata).map(|stratum| graph.at_level(Level::Finished(stratum))) {
        strata.extend((!members.is_empty()).then(|| edges.len()..edges.len() + members.len()));
        edges.extend(members);
    }
    let (gates, paths) = search.read(|editor| {
        let paths =
            [&editor.images(&edges), &editor.words[graph.levels.len()..], &[editor.words[TAIL]]]
                .concat();
        Ok((editor.gates(&edges, &strata)?, editor.arena.document(&paths)?))
    })?;
    drop(search);

    let mut letters = vec![None; graph.levels.len()];
    edges.iter().enumerate().for_each(|(place, &edge)| letters[edge] = Some(Symbol::new(place)));
    let numbered =
        |name: &str, count: usize| Vec::from_iter((1..=count).map(|k| format!("{name}{k}")));
    let group = Arc::new(Group::new(numbered("e", edges.len()), [])?);
    let mut store = Store::new(&group, limits);
    let renamed = store.work(|arena| {
        let letter = |edge: &Option<Symbol>| edge.map_or(Trace::EMPTY, Trace::letter);
        Ok(arena.keep(&Vec::from_iter(letters.iter().map(letter))))
    })?;
    let paths = apply(&mut store, &renamed, &paths, |arena, paths| arena.document(paths))?;
    let names = [group.names().to_vec(), numbered("loop", rank), vec!["base".into()]];
    let paths = paths.with_names(names.concat().into_iter().map(Some));

    let mut words = paths.words().to_vec();
    for (number, stratum) in (1..).zip(&strata) {
        words.push(Word {
            name: Some(format!("stratum{number}")),
            symbols: stratum.clone().map(Symbol::new).collect(),
        });
    }
    for (vertex, gates) in (1..).zip(gates) {
        for (number, gate) in (1..).zip(gates) {
            let renamed = |d: Symbol| Some(letters[d.index()]?.inverse_if(d.is_inverse()));
            words.push(Word {
                name: Some(format!("vertex{vertex}_gate{number}")),
                symbols: gate.into_iter().filter_map(renamed).collect(),
            });
        }
    }
    Ok((paths.with_words(words)?, strata))
}

/// The track of p^-1 f p as one of f. Only the marking changes.
pub(crate) fn with_marking_moved(
    (track, strata): (Document, &Strata),
    p: Option<Program>,
    limits: &Options,
) -> Result<Document> {
    let Some(p) = p else { return Ok(track) };
    let inverse = &match p.clone().inverse_at_hand() {
        Some(inverse) => inverse.unrolled(limits)?,
        None => inverse_document(&p.unrolled(limits)?, limits)?,
    };
    let first = strata.last().map_or(0, |stratum| stratum.end);
    let loops = first..first + inverse.group().rank();
    let mut store = Store::new(track.group(), limits);
    let old = reduce(&mut store, &track)?;
    let marking = store.work(|arena| Ok(arena.keep(&arena.load_all(&old)[loops.clone()])))?;
    let named = loops.end + 1;
    let paths = apply(&mut store, &marking, inverse, |arena, marking| {
        let mut paths = arena.load_all(&old);
        paths[loops.clone()].copy_from_slice(marking);
        arena.document(&paths[..named])
    })?;
    let mut words = track.words().to_vec();
    words
        .iter_mut()
        .zip(paths.words())
        .for_each(|(word, path)| word.symbols = path.symbols.clone());
    paths.with_words(words)
}

impl Editor<'_> {
    /// The gates at each vertex, and first at the base. Two directions of one stratum share a *gate*
    /// if the turn between them is illegal.
    fn gates(&mut self, edges: &[usize], strata: &Strata) -> Result<Vec<Vec<Vec<Symbol>>>> {
        let mut gates: Vec<Vec<Vec<Symbol>>> = vec![Vec::new(); self.graph.room()];
        for stratum in strata {
            self.relative_to(&edges[..stratum.start]);
            for (vertex, star) in self.graph.stars(&edges[stratum.clone()]).into_iter().enumerate()
            {
                let mut own: Vec<Vec<Symbol>> = Vec::new();
                'star: for direction in star {
                    for gate in &mut own {
                        if self
                            .foldable(
                                Turn { directions: [gate[0], direction], between: Trace::EMPTY },
                                stratum.len(),
                            )?
                            .is_some()
                        {
                            gate.push(direction);
                            continue 'star;
                        }
                    }
                    own.push(vec![direction]);
                }
                gates[vertex].extend(own);
            }
        }
        gates.swap(0, self.graph.terminus(Symbol::new(TAIL)));
        gates.retain(|gates| !gates.is_empty());
        Ok(gates)
    }
}
