//! Maps: where they come from, their products, and where they go.

use super::context::{Context, get_or_try};
use super::element::Element;
use super::subgroup::Subgroup;
use crate::aut::{Program, ProgramReader};
use crate::element::reduce::apply;
use crate::format::{ReadOptions, one_line};
use crate::group::Domain;
use crate::limits::MAX_REMEMBERED_FACTORS;
use crate::morphism::factor::Compound;
use crate::morphism::factorisation::Factorisation;
use crate::morphism::images::Images;
use crate::morphism::substitution::{Substitution, check_relations};
use crate::quote::Name;
use crate::trace::{Kept, Trace};
use crate::{Document, Error, Result};
use num_bigint::BigInt;
use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// `Display` starts no further image once it has written this many bytes.
const DISPLAYED_BYTES: usize = 100;

/// `Display` works out no images of more moves than this.
const DISPLAYED_MOVES: u64 = 1 << 16;

/// Taking up a move again costs about as much as inverting the images does for this many rules.
const MOVES_PER_RULE: u64 = 2;

/// An endomorphism of a graph group: the expression that made it, and the reduced images of the
/// generators once something has needed them.
///
/// It is an immutable handle into a [`Context`], and a clone costs one counter. What [`Element`]
/// says of other contexts, errors, `==` and `Hash` holds here too.
///
/// Many questions are answered from the expression, so a map may be far too long for its images.
/// The limits apply when those are needed. From then on the map costs what they do: it uses its
/// factors only where they are fewer than the images' rules, and forgets them past
/// [`MAX_REMEMBERED_FACTORS`].
#[derive(Clone)]
pub struct Map(pub(super) Arc<Endomorphism>);

pub(super) struct Endomorphism {
    context: Context,
    pub(super) factorisation: Factorisation,
    /// The factorisation as one product, with closed forms for its powers, and its moves.
    program: OnceLock<(Arc<Program>, u64)>,
    /// The two sides of a product, until it has its images.
    operands: Mutex<Option<[Map; 2]>>,
    pub(super) images: OnceLock<Images>,
    /// The same as arrays, if they were asked for before their nodes, and are plain.
    pub(super) arrays: OnceLock<Vec<Element>>,
    /// The images as plain rules, once the map has been the right factor of a product.
    substitution: OnceLock<Arc<Substitution>>,
    pub(super) inverse: OnceLock<Map>,
}

impl Endomorphism {
    fn operands(&self) -> std::sync::MutexGuard<'_, Option<[Map; 2]>> {
        self.operands.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A product can be deeper than any call stack.
impl Drop for Endomorphism {
    fn drop(&mut self) {
        let mut orphans = Vec::from_iter(self.operands().take().into_iter().flatten());
        while let Some(Map(orphan)) = orphans.pop() {
            orphans.extend(
                Arc::into_inner(orphan).and_then(|map| map.operands().take()).into_iter().flatten(),
            );
        }
    }
}

/// Making maps.
impl Context {
    /// The map that fixes everything.
    pub fn identity_map(&self) -> Map {
        let images = self.work(|arena| Ok(arena.keep(&arena.generators())));
        let identity = Program::identity(Domain::Group(self.group().clone()));
        self.written(identity).with_images(images.expect("nothing is checked"))
    }

    /// The map that `text` spells as a program: moves such as `tv(a,b) inv(a)`, images such as
    /// `{a -> ab, b -> a}`, and their products and powers. The rightmost factor acts first.
    ///
    /// # Errors
    /// If the text is malformed, is not one program, or has a factor that is no endomorphism.
    pub fn map(&self, text: &str) -> Result<Map> {
        let options = ReadOptions::new("map").with_group(Some(self.group().clone()));
        self.map_from_program(&ProgramReader::new(text.as_bytes(), options).only("map")?)
    }

    /// The map of a program in this group.
    ///
    /// # Errors
    /// As [`Program::check`].
    pub fn map_from_program(&self, program: &Program) -> Result<Map> {
        self.check_group(program.group())?;
        let images = self.operate(|store| program.check_in(store))?;
        Ok(images.into_iter().fold(self.written(program.clone()), Map::with_images))
    }

    /// The map with these images, one for each generator in order.
    ///
    /// # Errors
    /// If their number is not the rank, or two generators commute and their images do not.
    pub fn map_from_images(&self, images: &[Element]) -> Result<Map> {
        self.check_images(images)?;
        self.given(self.kept(images)?)
    }

    pub(super) fn check_images(&self, images: &[Element]) -> Result<()> {
        match (self.group().rank(), images.len()) {
            (rank, count) if rank == count => Ok(()),
            (rank, count) => Err(Error::invalid(format!(
                "expected one image for each of the {rank} generators, found {count}"
            ))),
        }
    }

    /// A saved map: a document with one word for each generator, reduced or not. Words are matched
    /// to generators by name, or by position if none has a name.
    ///
    /// # Errors
    /// As [`Context::map_from_images`].
    pub fn map_from_document(&self, document: &Document) -> Result<Map> {
        self.check_group(document.group())?;
        let (places, words) = (document.image_places()?, self.reduce(document)?);
        self.given(self.work(|arena| {
            let images: Vec<Trace> = places.iter().map(|&at| arena.load(&words, at)).collect();
            Ok(arena.keep(&images))
        })?)
    }

    /// The inner automorphism g -> x g x^-1.
    pub fn inner(&self, x: &Element) -> Result<Map> {
        self.check_group(x.context().group())?;
        Ok(self.written(Program::of(self.group(), Compound::inner(x.document()?)?)))
    }

    /// The map of a program that has been checked.
    pub(super) fn written(&self, program: Program) -> Map {
        self.factored(Factorisation::of(program))
    }

    /// It may have forgotten its factors only if it is given its images at once.
    #[inline]
    pub(super) fn factored(&self, factorisation: Factorisation) -> Map {
        let (program, operands, images, arrays, substitution, inverse) = Default::default();
        let context = self.clone();
        Map(Arc::new(Endomorphism {
            context,
            factorisation,
            program,
            operands,
            images,
            arrays,
            substitution,
            inverse,
        }))
    }

    /// The map of images that are yet to be checked.
    pub(super) fn given(&self, images: Kept) -> Result<Map> {
        self.operate(|store| check_relations(store, &images))?;
        let given = self.work(|arena| Substitution::export(arena, &images)).map(Arc::new)?;
        let map = self.written(Program::of_images(given.clone(), None)).with_images(images);
        map.0.substitution.get_or_init(|| given);
        Ok(map)
    }

    /// The same map, in this context.
    pub(super) fn adopt_map(&self, map: &Map) -> Result<Map> {
        if self.is(map.context()) {
            return Ok(map.clone());
        }
        self.check_group(map.context().group())?;
        let images = map.0.images.get().map(|_| self.reduce(&map.document()?)).transpose()?;
        Ok(images.into_iter().fold(self.factored(map.0.factorisation.clone()), Map::with_images))
    }
}

/// From the expression to the images.
impl Map {
    #[inline]
    pub(super) fn with_images(self, images: impl Into<Images>) -> Self {
        self.0.images.get_or_init(|| images.into());
        self.0.operands().take();
        self
    }

    /// Its expression, if it has no images yet. A product whose images have become cheap gets them.
    pub(super) fn pending(&self) -> Result<Option<&Arc<Program>>> {
        let operands = self.0.operands().clone();
        if let Some([f, g]) = operands
            && !f.defers(&g)?
        {
            self.evaluated()?;
        }
        self.0.images.get().is_none().then(|| Ok(&self.closed_program()?.0)).transpose()
    }

    /// The moves that its images would take now.
    pub(super) fn pending_moves(&self) -> Result<u64> {
        self.pending()?.map_or(Ok(0), |_| Ok(self.closed_program()?.1))
    }

    /// Its expression, unless it has images that are the cheaper way.
    pub(super) fn expression(&self) -> Result<Option<&Arc<Program>>> {
        if let Some(program) = self.pending()? {
            return Ok(Some(program));
        }
        let most = MOVES_PER_RULE * self.substitution()?.size();
        let is_short = self.0.factorisation.size().max(self.0.factorisation.moves()) <= most;
        let takes_no_search =
            || self.0.factorisation.program().is_some_and(|f| f.has_its_inverses());
        (is_short && (self.0.program.get().is_some() || takes_no_search()))
            .then(|| Ok(&self.closed_program()?.0))
            .transpose()
    }

    fn closed_program(&self) -> Result<&(Arc<Program>, u64)> {
        get_or_try(&self.0.program, || {
            let program = self.0.factorisation.program().expect("its factors are remembered");
            self.context().operate(|store| program.check_in(store))?;
            let closed = program.closed(None, self.context().options())?;
            let moves = closed.as_ref().map_or(self.0.factorisation.moves(), Program::moves);
            Ok((closed.map_or(program, Arc::new), moves))
        })
    }

    /// Whether the product of the two waits for its images. It does if that puts off more moves
    /// than it has already paid for, and its expression would not be forgotten.
    #[inline]
    fn defers(&self, other: &Self) -> Result<bool> {
        let is_flat = |map: &Self| map.0.operands().is_none();
        let (mut waiting, mut paid, mut size) = (0u64, 0u64, 0u64);
        for map in [self, other] {
            let factors = &map.0.factorisation;
            size = size.saturating_add(factors.size());
            match map.0.images.get() {
                Some(_) => paid = paid.saturating_add(factors.size()),
                // A closed form may have far fewer moves than its power.
                None if is_flat(map) => waiting = waiting.saturating_add(map.closed_program()?.1),
                None => waiting = waiting.saturating_add(factors.moves()),
            }
        }
        Ok(waiting > paid && (size <= MAX_REMEMBERED_FACTORS || is_flat(self) && is_flat(other)))
    }

    /// The images. Those of a product come from those of its sides, on a stack of its own.
    #[inline]
    fn evaluated(&self) -> Result<&Images> {
        let mut stack = Vec::from_iter(self.0.images.get().is_none().then(|| self.clone()));
        while let Some(map) = stack.pop() {
            let operands = map.0.operands().clone();
            match operands {
                _ if map.0.images.get().is_some() => {}
                Some([f, g]) => {
                    match [&f, &g].into_iter().find(|side| side.0.images.get().is_none()) {
                        Some(side) => stack.extend([map, side.clone()]),
                        None => drop(map.with_images(f.images_after(&g)?)),
                    }
                }
                None => {
                    let (context, (program, _)) = (map.context(), map.closed_program()?);
                    let images = context.reduce(&program.unrolled(context.options())?)?;
                    map.with_images(images);
                }
            }
        }
        Ok(self.0.images.get().expect("it has just been evaluated"))
    }

    #[inline]
    fn images_after(&self, other: &Self) -> Result<Images> {
        let (images, substitution) = (self.evaluated()?, other.substitution()?);
        self.context().operate(|store| images.after(store, substitution))
    }

    #[inline]
    pub(super) fn kept(&self) -> Result<Kept> {
        let images = self.evaluated()?;
        self.context().work(|arena| images.whole(arena).cloned())
    }

    /// The images as arrays, if it has no nodes yet and its own program spells plain words. Any other
    /// program gives the map its nodes.
    fn plain_images(&self) -> Result<Option<&Vec<Element>>> {
        let is_flat = self.0.operands().is_none();
        if let Some(program) = self.pending()?.filter(|_| is_flat && self.0.arrays.get().is_none())
        {
            let context = self.context();
            match context.if_plain(Cow::Owned(program.unrolled(context.options())?), true)? {
                Ok(arrays) => _ = self.0.arrays.set(arrays),
                Err(rules) => _ = self.clone().with_images(context.reduce(&rules)?),
            }
        }
        Ok(self.0.arrays.get())
    }

    /// The reduced images, as plain rules.
    #[inline]
    pub(super) fn substitution(&self) -> Result<&Arc<Substitution>> {
        get_or_try(&self.0.substitution, || {
            let images = self.kept()?;
            self.context().work(|arena| Substitution::export(arena, &images)).map(Arc::new)
        })
    }

    /// The images as plain rules, which need not be reduced.
    pub(super) fn spelled(&self) -> Result<Arc<Substitution>> {
        match self.pending()? {
            Some(program) => program.substitution(self.context().options()).map(Arc::new),
            None => self.substitution().cloned(),
        }
    }
}

impl Map {
    /// The context that it lives in.
    pub fn context(&self) -> &Context {
        &self.0.context
    }

    /// The image of each generator, in order.
    pub fn images(&self) -> Result<Vec<Element>> {
        if let Some(arrays) = self.plain_images()? {
            return Ok(arrays.clone());
        }
        self.context().elements_of(&self.kept()?)
    }

    /// The saved map: the images, named after their generators. Takes time linear in its rules.
    pub fn document(&self) -> Result<Document> {
        let document = self.context().document_of(&self.kept()?)?;
        Ok(document.with_names(self.context().group().names().iter().cloned().map(Some)))
    }

    /// The image of `element`, by one product for each of its rules.
    pub fn apply(&self, element: &Element) -> Result<Element> {
        let context = self.context();
        context.check_group(element.context().group())?;
        let (images, document) = (self.kept()?, element.document()?);
        context.operate(|store| {
            apply(store, &images, &document, |arena, words| Ok(context.keep(arena, words[0])))
        })
    }

    /// The images of several elements, by one product for each of the rules that they share.
    pub(super) fn apply_to_all(&self, elements: &[Element]) -> Result<Vec<Element>> {
        let (context, images) = (self.context(), self.kept()?);
        let words = context.document(elements)?;
        context.operate(|store| {
            apply(store, &images, &words, |arena, words| Ok(context.keep_all(arena, words)))
        })
    }

    /// The image of a subgroup, whose generators keep their names.
    pub fn apply_to_subgroup(&self, subgroup: &Subgroup) -> Result<Subgroup> {
        self.context().fold(self.apply_to_all(subgroup.generators())?, subgroup.names().to_vec())
    }

    /// Its matrix on the abelianisation: a row of [`Element::exponent_sums`] for each image.
    pub fn exponent_sums(&self) -> Result<Vec<Vec<BigInt>>> {
        self.document()?.checked_exponent_sums(|| self.context().options().check_interruption())
    }

    /// The map in which `other` acts first, and then this one. So is `&self * &other`.
    ///
    /// Its images cost one product for each rule of `other`, however long this map is. So build a
    /// long product by putting each new factor on the right.
    pub fn compose(&self, other: &Self) -> Result<Self> {
        let context = self.context();
        if !context.is(other.context()) {
            context.check_group(other.context().group())?;
        }
        let product = self.0.factorisation.after(&other.0.factorisation);
        if !self.defers(other)? {
            return Ok(context.factored(product.capped()).with_images(self.images_after(other)?));
        }
        let map = context.factored(product);
        *map.0.operands() = Some([self.clone(), other.clone()]);
        Ok(map)
    }

    /// A hash on which equal maps agree, in any context of the group. Equal hashes prove nothing.
    pub fn fingerprint(&self) -> Result<u64> {
        let images = self.kept()?;
        self.context().work(|arena| {
            arena.load_all(&images).into_iter().try_fold(0u64, |hash, image| {
                Ok((hash.rotate_left(23) ^ arena.fingerprint(image)?)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15))
            })
        })
    }
}

product_by!(Map, compose);
equality_by_value!(Map, |map| map.context().group());

/// One short line: `id`, or the images of the generators that move, cut off by `...`. It is only
/// `{...}` for a long map that has no images yet.
impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.pending_moves().map_err(|_| fmt::Error)? > DISPLAYED_MOVES {
            return f.pad("{...}");
        }
        let Substitution { moved, document, .. } =
            &**self.substitution().map_err(|_| fmt::Error)?;
        let mut entries: Vec<String> = Vec::new();
        for (&g, word) in moved.iter().zip(document.words()) {
            if entries.iter().map(String::len).sum::<usize>() >= DISPLAYED_BYTES {
                entries.push("...".into());
                break;
            }
            let name = Name(&document.group().names()[g]);
            entries.push(format!("{name} -> {}", one_line(document, word)));
        }
        f.pad(&if entries.is_empty() { "id".into() } else { format!("{{{}}}", entries.join(", ")) })
    }
}

debug_by_display!(Map);
