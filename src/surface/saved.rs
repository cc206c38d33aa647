//! The weights of compressed words, and the flips of a class that is given by its images.

use super::model::{Model, Tally};
use crate::element::reduce::{apply, core};
use crate::element::turns::{Heads, weighted_turns};
use crate::flips::effort::Effort;
use crate::flips::flows::MINUS_ONE;
use crate::flips::path::Path;
use crate::group::{Alphabet, GeneratorSet};
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Document, Result, Rule, Symbol};
use num_bigint::BigInt;

/// The `images` are reduced, and are those of a class of the model's surface.
pub(crate) fn path_of_images(
    model: &Model,
    store: &mut Store,
    images: &Kept,
    effort: &Effort,
) -> Result<Path> {
    let edges = Vec::from_iter(0..model.surface.edges());
    let (rules, mut probes) = model.probes(&edges);
    // The first generator comes last, for its exponent sums alone.
    probes.push((Symbol::new(0), BigInt::ZERO));
    let words = Document::unnamed(store.group(), rules.clone(), probes.iter().map(|p| [p.0]))?;
    let times = Vec::from_iter(probes.into_iter().map(|(_, times)| times));
    let (tally, first) = apply(store, images, &words, |arena, images| {
        let cores = images.iter().map(|&image| Ok(core(arena, image)?.core));
        let cores = cores.collect::<Result<Vec<_>>>()?;
        Ok((tally_of(model, arena, &cores, &times)?, arena.document(&cores[cores.len() - 1..])?))
    })?;
    model.path((tally, &edges), exponent_sums(&first), effort)
}

/// How often some cyclically reduced words cross each edge, each taken some `times`.
pub(super) fn tally_of<'a>(
    model: &'a Model,
    arena: &mut Arena,
    cores: &[Trace],
    times: &[BigInt],
) -> Result<Tally<'a>> {
    let mut tally = model.tally();
    for turn in weighted_turns(arena, &mut Heads::new(Alphabet::NONE), (cores, true), times)? {
        tally.add_turn(turn.directions, &turn.count);
    }
    Ok(tally)
}

/// Those of the document's one word, modulo 4, in one pass from the word down.
fn exponent_sums(word: &Document) -> impl Iterator<Item = (Symbol, u8)> {
    let (grammar, mut sums) = (word.grammar(), vec![0; word.grammar().symbol_count()]);
    let spread = |sums: &mut [u8], symbols: &[Symbol], times: u8| {
        for symbol in symbols {
            let sign = if symbol.is_inverse() { MINUS_ONE } else { 1 };
            sums[symbol.index()] = (sums[symbol.index()] + sign * times) % 4;
        }
    };
    spread(&mut sums, &word.words()[0].symbols, 1);
    for (index, rule) in (grammar.rank()..sums.len()).zip(grammar.rules()).rev() {
        let times = match rule {
            Rule::Product(_) => sums[index],
            Rule::Power(_, k) => sums[index] * (u8::from(k.bit(0)) + 2 * u8::from(k.bit(1))),
        };
        spread(&mut sums, grammar.parts(index), times);
    }
    (0..grammar.rank()).map(Symbol::new).zip(sums)
}
