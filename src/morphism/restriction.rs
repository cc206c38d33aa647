//! A map between the groups on two sets of generators, with what is known of its inverse.

use crate::conjugacy::pivot::Pivot;
use crate::element::reduce::{apply, product_of};
use crate::group::{Alphabet, GeneratorSet};
use crate::number::exponents::Exponent;
use crate::quote::Name;
use crate::trace::{Arena, Kept, Shape, Store, Trace};
use crate::{Error, Group, Result, Symbol};
use num_bigint::{BigInt, Sign};

/// The most generators that a message lists.
const LISTED: usize = 6;

/// Why no inverse is given.
pub(super) enum Failure {
    /// The map is no automorphism, for this reason.
    No(String),
    Stopped(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

pub(super) type Attempt<T = ()> = std::result::Result<T, Failure>;

/// A homomorphism from G(`source`) to G(`target`). It is an isomorphism if the whole map is one.
pub(super) struct Restriction {
    pub(super) source: Alphabet,
    pub(super) target: Alphabet,
    /// A word for each generator of the group. Those outside the source mean nothing.
    pub(super) images: Kept,
    /// The generators of the target whose preimages have been found.
    pub(super) known: Alphabet,
    /// A word for each generator of the group. Those that are not known mean nothing.
    pub(super) preimages: Kept,
}

/// A word for each generator of the group: the given ones for `set`, and else those of `others`.
pub(super) fn table(
    arena: &mut Arena,
    others: Option<&Kept>,
    set: &Alphabet,
    mut word: impl FnMut(&mut Arena, usize) -> Result<Trace>,
) -> Result<Kept> {
    let blank = || vec![Trace::EMPTY; arena.group().rank()];
    let mut words = others.map_or_else(blank, |others| arena.load_all(others));
    for g in set.generators() {
        words[g] = word(arena, g)?;
    }
    Ok(arena.keep(&words))
}

/// The exponent in `word` of each generator of `centre`, in their order.
pub(super) fn exponents(arena: &Arena, word: Trace, centre: &Alphabet) -> Vec<BigInt> {
    let (generators, mut row) =
        (Vec::from_iter(centre.generators()), vec![BigInt::ZERO; centre.len()]);
    for factor in arena.factors(word) {
        if let Shape::Run(letter, times) = arena.shape(factor)
            && let Ok(place) = generators.binary_search(&letter.index())
        {
            let sign = if letter.is_inverse() { Sign::Minus } else { Sign::Plus };
            row[place] = BigInt::from_biguint(sign, arena.exponent(times).into_owned());
        }
    }
    row
}

/// x `word` x^-1.
pub(super) fn conjugated(arena: &mut Arena, x: Trace, word: Trace) -> Result<Trace> {
    product_of(arena, &[x, word, x.inverse()])
}

/// How a message names the subgroup on a set of generators.
pub(super) fn subgroup_name(group: &Group, set: &Alphabet) -> String {
    let name = |g: usize| Name(&group.names()[g]).to_string();
    let names: Vec<String> = set.generators().take(LISTED).map(name).collect();
    format!("<{}{}>", names.join(", "), if set.len() > LISTED { ", ..." } else { "" })
}

/// The no for a subgroup that every automorphism takes to a conjugate of one like it.
pub(super) fn not_kept(group: &Group, kind: &str, set: &Alphabet) -> Failure {
    Failure::No(format!("it does not keep the {kind} {}", subgroup_name(group, set)))
}

impl Restriction {
    /// The map of the whole group, with no preimage known.
    pub(super) fn whole(group: &Group, images: &Kept) -> Self {
        let (all, images, preimages) = (group.alphabet(), images.clone(), images.clone());
        Self { source: all, target: all, images, known: Alphabet::NONE, preimages }
    }

    /// The central generators of the source, and those of the target.
    pub(super) fn centres(&self, group: &Group) -> [Alphabet; 2] {
        [self.source, self.target]
            .map(|set| Alphabet::of(set.generators().filter(|&g| set.within(group.star(g)))))
    }

    /// The matrix with a row for the image of each central generator.
    pub(super) fn on_centre(&self, store: &mut Store) -> Attempt<Vec<Vec<BigInt>>> {
        let [centre, image] = self.centres(store.group());
        let matrix = store.work(|arena| {
            let images = Vec::from_iter(centre.generators().map(|z| arena.load(&self.images, z)));
            let is_kept = centre.len() == image.len()
                && images.iter().all(|&word| arena.alphabet(word).within(image));
            Ok(is_kept.then(|| images.iter().map(|&word| exponents(arena, word, &image)).collect()))
        })?;
        matrix.ok_or_else(|| not_kept(store.group(), "centre of", &self.source))
    }

    /// The map on one direct factor, with the central letters left out.
    pub(super) fn modulo_centre(&self, store: &mut Store, factor: &Alphabet) -> Result<Box<Self>> {
        let ([centre, image], mut target) = (self.centres(store.group()), Alphabet::NONE);
        store.work(|arena| {
            let images = table(arena, None, factor, |arena, g| {
                let outside = arena.split(arena.load(&self.images, g), !image)?.0;
                target = target | arena.alphabet(outside);
                Ok(outside)
            })?;
            let known = self.known & target;
            let preimages = table(arena, None, &known, |arena, g| {
                Ok(arena.split(arena.load(&self.preimages, g), !centre)?.0)
            })?;
            Ok(Box::new(Self { source: *factor, target, images, known, preimages }))
        })
    }

    /// The letter to which each generator of the source goes, unless some image is no letter.
    pub(super) fn letters(&self, arena: &Arena) -> Option<Vec<Symbol>> {
        let letter = |image: Trace| match (!image.is_empty()).then(|| arena.shape(image)) {
            Some(Shape::Run(letter, Exponent::ONE)) => Some(letter),
            _ => None,
        };
        self.source.generators().map(|g| letter(arena.load(&self.images, g))).collect()
    }

    /// The preimage of the one word of `word`, which is over the known generators.
    pub(super) fn preimage(&self, store: &mut Store, word: &Kept) -> Result<Kept> {
        let document = store.work(|arena| arena.document(&arena.load_all(word)))?;
        apply(store, &self.preimages, &document, |arena, words| Ok(arena.keep(words)))
    }

    /// The least set of generators whose group, conjugated by some d, holds the images of `set`,
    /// and that d. It is taken among the known generators if it can be, and then the flag is set.
    pub(super) fn closure(
        &self,
        store: &mut Store,
        set: &Alphabet,
    ) -> Result<(Alphabet, Kept, bool)> {
        store.work(|arena| {
            let mut words: Vec<Trace> =
                set.generators().map(|g| arena.load(&self.images, g)).collect();
            words.sort_by_key(|&word| arena.rough_length(word));
            let pivot = Pivot::of(arena, &words)?;
            let target = pivot.alphabet(arena);
            let (prefix, rest) = arena.split(pivot.conjugator, self.known)?;
            let is_known = arena.alphabet(rest).within(target);
            Ok((target, arena.keep(&[if is_known { prefix } else { pivot.conjugator }]), is_known))
        })
    }

    /// The map g -> d^-1 f(g) d on `source`, whose images are over `target`. Given the preimage of
    /// d, it inherits what is known.
    pub(super) fn part(
        &self,
        store: &mut Store,
        [source, target]: [&Alphabet; 2],
        (d, d_preimage): (&Kept, Option<&Kept>),
    ) -> Result<Box<Self>> {
        let known = if d_preimage.is_some() { self.known & *target } else { Alphabet::NONE };
        store.work(|arena| {
            let d = arena.load(d, 0).inverse();
            let x = d_preimage.map_or(Trace::EMPTY, |x| arena.load(x, 0));
            let images = table(arena, None, source, |arena, g| {
                conjugated(arena, d, arena.load(&self.images, g))
            })?;
            let preimages = table(arena, None, &known, |arena, g| {
                conjugated(arena, x, arena.load(&self.preimages, g))
            })?;
            Ok(Box::new(Self { source: *source, target: *target, images, known, preimages }))
        })
    }

    /// Takes the new preimages from a [`Restriction::part`], given the preimage of its d.
    pub(super) fn learn(
        &mut self,
        store: &mut Store,
        part: &Self,
        d_preimage: &Kept,
    ) -> Result<()> {
        self.preimages = store.work(|arena| {
            let x = arena.load(d_preimage, 0).inverse();
            table(arena, Some(&self.preimages), &(part.known & !self.known), |arena, g| {
                conjugated(arena, x, arena.load(&part.preimages, g))
            })
        })?;
        self.known = self.known | part.known;
        Ok(())
    }

    /// Whether the sizes agree, and each known preimage lies in the source, as they must.
    pub(super) fn is_consistent(&self, store: &mut Store) -> Result<bool> {
        store.work(|arena| {
            let is_inside = |g| arena.alphabet(arena.load(&self.preimages, g)).within(self.source);
            Ok(self.source.len() == self.target.len() && self.known.generators().all(is_inside))
        })
    }
}
