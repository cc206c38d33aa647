//! Endomorphisms as the images of the generators, written in a plain grammar.

use crate::element::reduce::{apply_in, product, reduce};
use crate::group::GeneratorSet;
use crate::quote::Name;
use crate::slp::monoid::Monoid;
use crate::slp::{Registers, Representation};
use crate::trace::{Arena, Kept, Store, Trace};
use crate::{Document, Error, Grammar, Group, Result, Symbol};
use smallvec::SmallVec;
use std::sync::{Arc, OnceLock};

/// The images of some generators, reduced or not. The others stay.
#[derive(Clone, Debug)]
pub(crate) struct Substitution {
    /// The generators that may not stay, in order.
    pub(crate) moved: Vec<usize>,
    /// Their images.
    pub(crate) document: Document,
    registers: OnceLock<Registers>,
}

impl Substitution {
    /// The map that sends each of the generators to the product of its symbols.
    pub(crate) fn new(
        group: &Arc<Group>,
        grammar: Grammar,
        images: impl IntoIterator<Item = (usize, Vec<Symbol>)>,
    ) -> Result<Self> {
        let mut images: Vec<_> =
            images.into_iter().filter(|(g, image)| image[..] != [Symbol::new(*g)]).collect();
        images.sort_by_key(|&(g, _)| g);
        let (moved, words): (_, Vec<_>) = images.into_iter().unzip();
        let document = Document::unnamed(group, grammar, words)?;
        Ok(Self { moved, document, registers: OnceLock::new() })
    }

    /// A saved map: its words are matched to generators by name, or by position if none has a name.
    pub(crate) fn of_document(images: Document) -> Result<Self> {
        let places = images.image_places()?.into_iter();
        let words: Vec<_> = places.map(|place| images.words()[place].symbols.clone()).collect();
        Self::new(&images.group().clone(), images.into_parts().0, words.into_iter().enumerate())
    }

    /// The map with these reduced images. Takes time linear in their nodes.
    pub(crate) fn export(arena: &mut Arena, images: &Kept) -> Result<Self> {
        let (moved, words): (Vec<usize>, Vec<Trace>) = moved(arena, images).unzip();
        Ok(Self { moved, document: arena.document(&words)?, registers: OnceLock::new() })
    }

    /// Each generator that may not stay, with its image.
    pub(crate) fn images(&self) -> impl Iterator<Item = (usize, &[Symbol])> {
        self.moved.iter().copied().zip(self.document.words().iter().map(|word| &word.symbols[..]))
    }

    /// The memory of a copy, in units of a rule with two symbols.
    pub(crate) fn size(&self) -> u64 {
        let words = self.images().map(|(_, image)| 1 + image.len() as u64 / 2);
        self.document.grammar().size() + words.sum::<u64>()
    }

    fn registers(&self) -> &Registers {
        self.registers.get_or_init(|| Registers::of(&self.document))
    }

    /// The value of each image that it holds.
    pub(crate) fn values<M: Monoid>(&self, monoid: &mut M) -> Result<Vec<M::Value>> {
        monoid.evaluate_in(&self.document, self.registers())
    }

    /// The representation that is this map followed by `matrices`.
    pub(crate) fn pull_back(&self, matrices: &mut Representation) -> Result<Representation> {
        let mut images = matrices.generators().to_vec();
        self.moved.iter().zip(self.values(matrices)?).for_each(|(&g, image)| images[g] = image);
        Ok(Representation::new(images))
    }

    /// The images of f∘`self`, where f has the `images`: one product for each rule.
    #[inline]
    pub(crate) fn before(&self, store: &mut Store, images: &Kept) -> Result<Kept> {
        apply_in(store, images, (&self.document, self.registers()), |arena, words| {
            let mut all: SmallVec<[Trace; 16]> =
                (0..images.len()).map(|g| arena.load(images, g)).collect();
            self.moved.iter().zip(words).for_each(|(&g, &word)| all[g] = word);
            Ok(arena.keep(&all))
        })
    }

    /// The same with no reduction, where the `images` are symbols of the `grammar`.
    pub(crate) fn spell(&self, grammar: &mut Grammar, images: &mut [Symbol]) -> Result<()> {
        let table = grammar.substitute(self.document.grammar(), images.to_vec())?;
        for (g, image) in self.images() {
            let image: SmallVec<[Symbol; 8]> = image.iter().map(|s| s.through(&table)).collect();
            images[g] = grammar.single(&image)?;
        }
        Ok(())
    }

    /// The reduced image of each generator.
    pub(crate) fn reduced(&self, store: &mut Store) -> Result<Kept> {
        let words = reduce(store, &self.document)?;
        store.work(|arena| {
            let mut all = arena.generators();
            self.moved.iter().zip(arena.load_all(&words)).for_each(|(&g, word)| all[g] = word);
            Ok(arena.keep(&all))
        })
    }
}

/// Each generator that does not stay, with its image. A letter has only one trace.
pub(crate) fn moved(arena: &Arena, images: &Kept) -> impl Iterator<Item = (usize, Trace)> {
    let images = (0..images.len()).map(|g| (g, arena.load(images, g)));
    images.filter(|&(g, image)| image != Trace::letter(Symbol::new(g)))
}

/// The bits in the length of the longest image.
pub(crate) fn longest_bits(arena: &Arena, images: &Kept) -> u64 {
    (0..images.len()).map(|g| arena.rough_length(arena.load(images, g)).bits()).max().unwrap_or(0)
}

/// Refuses reduced images, one for each generator, that are not those of a homomorphism.
pub(crate) fn check_relations(store: &mut Store, images: &Kept) -> Result<()> {
    let group = store.group().clone();
    for (a, b) in group.edges() {
        let commute = store.work(|arena| {
            let (u, v) = (arena.load(images, a), arena.load(images, b));
            if arena.alphabet(v).within(arena.link(u)) {
                return Ok(true);
            }
            let (uv, vu) = (product(arena, u, v)?, product(arena, v, u)?);
            arena.equal(uv, vu)
        })?;
        if !commute {
            let [a, b] = [a, b].map(|g| Name(&group.names()[g]));
            return Err(Error::invalid(format!(
                "the map is not a homomorphism: {a} and {b} commute, but their images do not"
            )));
        }
    }
    Ok(())
}
