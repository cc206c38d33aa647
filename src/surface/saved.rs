//! The weights of compressed words, and the flips of a class that is given by its images.

use super::model::{Model, Tally};
use crate::element::reduce::{apply, core};
use crate::flips::effort::Effort;
use crate::flips::path::Path;
use crate::trace::{Kept, Store};
use crate::{Document, Result, Rule, Symbol};
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};
use std::mem::take;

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
    let cores = apply(store, images, &words, |arena, images| {
        let cores = images.iter().map(|&image| Ok(core(arena, image)?.core));
        let cores = cores.collect::<Result<Vec<_>>>()?;
        arena.document(&cores)
    })?;
    let times = Vec::from_iter(probes.into_iter().map(|(_, times)| times));
    let (tally, sums) = tally_of(model, &cores, &times, effort)?;
    model.path((tally, &edges), sums, effort)
}

/// How often some cyclically reduced words cross each edge, each taken some `times`. With that come
/// the exponent sums, modulo 4, of any that is taken no times.
pub(super) fn tally_of<'a>(
    model: &'a Model,
    cores: &Document,
    times: &[BigInt],
    effort: &Effort,
) -> Result<(Tally<'a>, Vec<(Symbol, u8)>)> {
    let (grammar, mut tally, ends) = (cores.grammar(), model.tally(), Ends::of(cores));
    // How often each rule is used, and its exponent in the last word modulo 256.
    let mut uses = vec![(BigInt::ZERO, 0u8); grammar.symbol_count()];
    let spread = |uses: &mut [(BigInt, u8)], symbols: &[Symbol], (times, sum): (&BigInt, u8)| {
        for symbol in symbols {
            let (all, net) = &mut uses[symbol.index()];
            *all += times;
            *net = if symbol.is_inverse() { net.wrapping_sub(sum) } else { net.wrapping_add(sum) };
        }
    };
    for (word, times) in cores.words().iter().zip(times) {
        spread(&mut uses, &word.symbols, (times, u8::from(times.is_zero())));
        for (&left, &right) in word.symbols.iter().zip(word.symbols.iter().cycle().skip(1)) {
            tally.add_joint(ends.last(left), ends.first(right), times);
        }
    }
    let mut sums = Vec::new();
    for index in (0..uses.len()).rev() {
        effort.allow(1);
        effort.spend(1)?;
        let (times, sum) = take(&mut uses[index]);
        match grammar.rule(index) {
            None => {
                tally.add_letter(Symbol::new(index), &times);
                sums.push((Symbol::new(index), sum % 4));
            }
            Some(Rule::Product(factors)) => {
                spread(&mut uses, factors, (&times, sum));
                for pair in factors.windows(2) {
                    tally.add_joint(ends.last(pair[0]), ends.first(pair[1]), &times);
                }
            }
            Some(Rule::Power(base, exponent)) => {
                let low = (exponent & BigUint::from(u8::MAX)).to_u8().unwrap_or(0);
                let all = BigInt::from(exponent.clone()) * &times;
                spread(&mut uses, &[base], (&all, sum.wrapping_mul(low)));
                tally.add_joint(ends.last(base), ends.first(base), &(all - times));
            }
        }
    }
    Ok((tally, sums))
}

/// The first and the last letter of each symbol of some reduced words, none of whose rules is empty.
struct Ends(Vec<[Symbol; 2]>);

impl Ends {
    fn of(words: &Document) -> Self {
        let (grammar, mut ends) = (words.grammar(), Self(Vec::new()));
        for index in 0..grammar.symbol_count() {
            ends.0.push(match *grammar.parts(index) {
                [] => [Symbol::new(index); 2],
                [only] => [ends.first(only), ends.last(only)],
                [first, .., last] => [ends.first(first), ends.last(last)],
            });
        }
        ends
    }

    fn first(&self, symbol: Symbol) -> Symbol {
        self.0[symbol.index()][usize::from(symbol.is_inverse())].inverse_if(symbol.is_inverse())
    }

    fn last(&self, symbol: Symbol) -> Symbol {
        self.first(symbol.inverse()).inverse()
    }
}
