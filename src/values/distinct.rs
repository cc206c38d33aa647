//! Telling new elements from those that have been seen.

use super::context::Context;
use super::element::Element;
use crate::conjugacy::keys::{SHORT, quick_hash, spelling, thorough_hash};
use crate::element::reduce::core;
use crate::{Result, Symbol, plain};
use rustc_hash::{FxHashMap, FxHashSet};

/// The elements, or the conjugacy classes, that have been seen so far.
///
/// It is exact at any length. Hashes only choose what to compare, so a new element is seldom
/// compared with more than one other.
///
/// ```
/// use raag_slp::{Context, Distinct, Group};
///
/// let free = Context::new(Group::with_rank(2, [])?.into());
/// let mut classes = Distinct::conjugacy_classes(&free);
/// assert!(classes.insert(&free.element("a b^1000000")?)?);
/// assert!(!classes.insert(&free.element("b^999999 a b")?)?);
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Distinct {
    context: Context,
    conjugacy: bool,
    spellings: FxHashSet<Vec<Symbol>>,
    /// The only long word with each quick hash, or `None` once there are several. Those are then
    /// in `crowded`, under both their hashes.
    alone: FxHashMap<u64, Option<Element>>,
    crowded: FxHashMap<(u64, u64), Vec<Element>>,
    /// The images under each map, by their generators and their hashes.
    maps: FxHashMap<Vec<(usize, u64)>, Vec<Vec<Element>>>,
}

enum Key {
    Spelling(Vec<Symbol>),
    /// The quick hash, and the element or its core.
    Hash(u64, Element),
}

impl Distinct {
    /// An empty set of elements.
    pub fn elements(context: &Context) -> Self {
        let (spellings, alone, crowded, maps) = Default::default();
        Self { context: context.clone(), conjugacy: false, spellings, alone, crowded, maps }
    }

    /// An empty set of conjugacy classes.
    pub fn conjugacy_classes(context: &Context) -> Self {
        Self { conjugacy: true, ..Self::elements(context) }
    }

    /// The context in which it keeps what it has seen.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Adds the element or its class, and tells whether that is new.
    pub fn insert(&mut self, element: &Element) -> Result<bool> {
        let (hash, word) = match self.key(element)? {
            Key::Spelling(letters) => return Ok(self.spellings.insert(letters)),
            Key::Hash(hash, word) => (hash, word),
        };
        match self.alone.get(&hash) {
            None => return Ok(self.alone.insert(hash, Some(word)).is_none()),
            Some(Some(only)) if self.agree(only, &word)? => return Ok(false),
            Some(Some(only)) => {
                self.crowded.insert((hash, self.thorough_hash(only)?), vec![only.clone()]);
                self.alone.insert(hash, None);
            }
            Some(None) => {}
        }
        let hashes = (hash, self.thorough_hash(&word)?);
        for other in self.crowded.get(&hashes).into_iter().flatten() {
            if self.agree(other, &word)? {
                return Ok(false);
            }
        }
        self.crowded.entry(hashes).or_default().push(word);
        Ok(true)
    }

    /// Adds the map with these images of some generators, and tells whether it is new. Among
    /// conjugacy classes, two maps agree if one element conjugates all the images. Maps are kept apart
    /// from the elements.
    pub fn insert_images(
        &mut self,
        images: impl IntoIterator<Item = (usize, Element)>,
    ) -> Result<bool> {
        let (mut images, mut key) = (Vec::from_iter(images), Vec::new());
        images.sort_by_key(|&(generator, _)| generator);
        let (generators, images): (Vec<usize>, Vec<Element>) = images.into_iter().unzip();
        let images = self.context.adopt_all(&images)?;
        for (generator, image) in generators.into_iter().zip(&images) {
            let word = if self.conjugacy { &image.core()?.1 } else { image };
            key.push((generator, self.thorough_hash(word)?));
        }
        for other in self.maps.get(&key).into_iter().flatten() {
            let mut pairs = images.iter().zip(other);
            if match self.conjugacy {
                true => self.context.tuple_conjugator(&images, other)?.is_yes(),
                false => pairs.try_fold(true, |all, (u, v)| Result::Ok(all && u.equals(v)?))?,
            } {
                return Ok(false);
            }
        }
        self.maps.entry(key).or_default().push(images);
        Ok(true)
    }

    fn key(&self, element: &Element) -> Result<Key> {
        let group = self.context.group();
        self.context.check_group(element.context().group())?;
        let of_letters = |word: &[Symbol]| Key::Spelling(spelling(group, word, self.conjugacy));
        if let Some(word) = element.array() {
            let core = self.conjugacy.then(|| plain::core(group, &word));
            let word = core.as_ref().map_or(&word, |[_, core]| core);
            if word.len() <= SHORT {
                return Ok(of_letters(word));
            }
        }
        self.context.adopt(element)?.work(|arena, word| {
            let word = if self.conjugacy { core(arena, word)?.core } else { word };
            Ok(match arena.rough_length(word).exact() {
                Some(length) if length as usize <= SHORT => of_letters(&arena.letters(word)),
                _ => Key::Hash(
                    quick_hash(arena, word, self.conjugacy)?,
                    self.context.keep(arena, word),
                ),
            })
        })
    }

    fn thorough_hash(&self, word: &Element) -> Result<u64> {
        self.context.work(|arena| thorough_hash(arena, word.trace(arena), self.conjugacy))
    }

    fn agree(&self, u: &Element, v: &Element) -> Result<bool> {
        if self.conjugacy { Ok(u.conjugator(v)?.is_yes()) } else { u.equals(v) }
    }
}
