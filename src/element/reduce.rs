//! Products, powers and cores of reduced traces.

use crate::number::exponents::Exponent;
use crate::slp::monoid::{Monoid, product_by_halves};
use crate::slp::{Registers, exponent_sums};
use crate::trace::{Arena, Kept, Shape, Store, Trace};
use crate::{Document, Result, Rule, Symbol};
use num_bigint::{BigInt, BigUint, Sign};
use smallvec::SmallVec;

/// Traces under the group's product if letters cancel, and else under that of the trace monoid.
struct Traces<'a, const CANCELS: bool>(&'a mut Arena);

impl<const CANCELS: bool> Monoid for Traces<'_, CANCELS> {
    type Value = Trace;
    const ONE: Trace = Trace::EMPTY;

    fn generator(&mut self, generator: usize) -> Trace {
        Trace::letter(Symbol::new(generator))
    }

    #[inline]
    fn inverse(trace: Trace) -> Trace {
        trace.inverse()
    }

    #[inline]
    fn product(&mut self, left: Trace, right: Trace) -> Result<Trace> {
        if CANCELS { product(self.0, left, right) } else { self.0.product(left, right) }
    }

    fn product_of(
        &mut self,
        factors: &[Symbol],
        value: &impl Fn(Symbol) -> Trace,
    ) -> Result<Trace> {
        if factors.len() < self.0.options().tuning.least_plain {
            return product_by_halves(self, factors, value);
        }
        let join = |arena: &mut Arena, left, right| Traces::<CANCELS>(arena).product(left, right);
        self.0.joined(factors.iter().copied().map(value), join)
    }

    fn power(&mut self, base: Trace, times: &BigUint) -> Result<Trace> {
        if CANCELS { repeated(self.0, base, times) } else { self.0.power(base, times) }
    }
}

/// What cancels is the greatest common prefix of `left^-1` and `right`.
#[inline]
pub(crate) fn product(arena: &mut Arena, left: Trace, right: Trace) -> Result<Trace> {
    let [left_rest, right_rest] = arena.infimum(left.inverse(), right)?.rests;
    Ok(arena.concat(left_rest.inverse(), right_rest))
}

/// The product of a few factors, from left to right.
pub(crate) fn product_of(arena: &mut Arena, factors: &[Trace]) -> Result<Trace> {
    factors.iter().try_fold(Trace::EMPTY, |left, &right| product(arena, left, right))
}

pub(crate) fn power(arena: &mut Arena, base: Trace, exponent: &BigInt) -> Result<Trace> {
    repeated(arena, base.inverse_if(exponent.sign() == Sign::Minus), exponent.magnitude())
}

/// A power that is not negative. Nothing cancels between the copies of a core.
pub(crate) fn repeated(arena: &mut Arena, base: Trace, times: &BigUint) -> Result<Trace> {
    if times.bits() <= 1 {
        return Ok(if times.bit(0) { base } else { Trace::EMPTY });
    }
    let Core { conjugator, core } = core(arena, base)?;
    let power = arena.power(core, times)?;
    let front = arena.concat(conjugator, power);
    Ok(arena.concat(front, conjugator.inverse()))
}

/// `w = conjugator core conjugator^-1` with nothing to cancel, and the core cyclically reduced.
#[derive(Clone, Copy)]
pub(crate) struct Core {
    pub(crate) conjugator: Trace,
    pub(crate) core: Trace,
}

/// The conjugator is the greatest common prefix of the word and its inverse.
pub(crate) fn core(arena: &mut Arena, word: Trace) -> Result<Core> {
    let common = arena.infimum(word, word.inverse())?;
    Ok(Core { conjugator: common.prefix, core: product(arena, common.rests[0], common.prefix)? })
}

/// The letter a and the shortest v with `word = v a v^-1`, if the word is such a double cone.
pub(crate) fn cone(arena: &mut Arena, word: Trace) -> Result<Option<(Symbol, Trace)>> {
    let Core { conjugator, core } = core(arena, word)?;
    Ok(match (!core.is_empty()).then(|| arena.shape(core)) {
        Some(Shape::Run(letter, Exponent::ONE)) => Some((letter, conjugator)),
        _ => None,
    })
}

/// Each of the document's words, reduced.
///
/// The exponent of a generator that commutes with all others can have as many digits as the
/// grammar has rules. In the arena each rule would make a new one, so those generators are left
/// out at first, and summed in a pass of their own.
pub(crate) fn reduce(store: &mut Store, document: &Document) -> Result<Kept> {
    let (group, registers) = (document.group(), Registers::of(document));
    let outside_centre = |_: &Arena, generator| match group.is_central(generator) {
        true => Trace::EMPTY,
        false => Trace::letter(Symbol::new(generator)),
    };
    let centre = || group.centre().filter(|&g| registers.get(g).is_some());
    evaluate::<true, _>(store, (document, &registers), outside_centre, |arena, words| {
        let mut words = words.to_vec();
        add_centre(
            arena,
            document,
            centre().map(|z| (z, vec![(z, 1.into())])),
            (&mut words, true),
        )?;
        Ok(arena.keep(&words))
    })
}

/// Multiplies each of the `words`, which lack the centre, by its powers of central generators.
///
/// The words are the images of the document's under some map. Each item of `exponents` is a central
/// generator, and its exponent in the image of each generator that has it. The sums count
/// towards the limit if it `is_checked`.
pub(crate) fn add_centre(
    arena: &mut Arena,
    document: &Document,
    exponents: impl DoubleEndedIterator<Item = (usize, Vec<(usize, BigInt)>)>,
    (words, is_checked): (&mut [Trace], bool),
) -> Result<()> {
    let mut last_users = None;
    for (central, values) in exponents.rev() {
        let last_users = last_users.get_or_insert_with(|| document.last_users());
        let sums = exponent_sums(document, last_users, values, |size| {
            if is_checked { arena.check_with(size) } else { Ok(()) }
        })?;
        for (word, sum) in words.iter_mut().zip(sums) {
            let (sign, times) = sum.into_parts();
            let run = arena.run(Symbol::new(central).inverse_if(sign == Sign::Minus), times);
            *word = arena.concat(run, *word);
        }
    }
    Ok(())
}

/// Hands `finish` the reduced images of the document's words, under the map with these `images`.
pub(crate) fn apply<T: Send>(
    store: &mut Store,
    images: &Kept,
    document: &Document,
    finish: impl FnMut(&mut Arena, &[Trace]) -> Result<T> + Send,
) -> Result<T> {
    apply_in(store, images, (document, &Registers::of(document)), finish)
}

/// [`apply`], with the document's registers at hand.
#[inline]
pub(crate) fn apply_in<T: Send>(
    store: &mut Store,
    images: &Kept,
    rules: (&Document, &Registers),
    finish: impl FnMut(&mut Arena, &[Trace]) -> Result<T> + Send,
) -> Result<T> {
    evaluate::<true, _>(store, rules, |arena, g| arena.load(images, g), finish)
}

/// Each of the document's words, with nothing cancelled.
pub(crate) fn as_traces(store: &mut Store, document: &Document) -> Result<Kept> {
    let letter = |_: &Arena, generator| Trace::letter(Symbol::new(generator));
    let rules = (document, &Registers::of(document));
    evaluate::<false, _>(store, rules, letter, |arena, words| Ok(arena.keep(words)))
}

enum Evaluation<T> {
    /// The next symbol's index, and the registers' values.
    Paused(usize, Kept),
    Done(T),
}

/// Evaluates the document's words with `generator` giving the value of each generator, and hands
/// them to `finish`. Collects between rules, so the memory taken is that of the rules still needed.
fn evaluate<const CANCELS: bool, T: Send>(
    store: &mut Store,
    (document, registers): (&Document, &Registers),
    generator: impl Fn(&Arena, usize) -> Trace + Sync,
    mut finish: impl FnMut(&mut Arena, &[Trace]) -> Result<T> + Send,
) -> Result<T> {
    let (grammar, mut paused) = (document.grammar(), None::<(usize, Kept)>);
    loop {
        let progress = store.work(|arena| {
            let (start, mut values): (usize, SmallVec<[Trace; 8]>) = match paused.take() {
                Some((start, values)) => (start, arena.load_all(&values).into()),
                None => (0, SmallVec::from_elem(Trace::EMPTY, registers.count())),
            };
            let mut monoid = Traces::<CANCELS>(arena);
            for index in start..grammar.symbol_count() {
                let Some(register) = registers.get(index) else { continue };
                let Some(rule) = grammar.rule(index) else {
                    values[register] = generator(monoid.0, index);
                    continue;
                };
                values[register] = monoid.rule(rule, registers, &values)?;
                if monoid.0.collection_is_due() {
                    return Ok(Evaluation::Paused(index + 1, arena.keep(&values)));
                }
            }
            let mut words = SmallVec::<[Trace; 8]>::with_capacity(document.words().len());
            for word in document.words() {
                words.push(monoid.rule(Rule::Product(&word.symbols), registers, &values)?);
            }
            finish(arena, &words).map(Evaluation::Done)
        })?;
        match progress {
            Evaluation::Paused(start, values) => paused = Some((start, values)),
            Evaluation::Done(result) => return Ok(result),
        }
    }
}
