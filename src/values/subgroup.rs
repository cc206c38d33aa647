//! Finitely generated subgroups of free groups.

use super::context::Context;
use super::context::get_or_try;
use super::element::Element;
use crate::subgroup::{Circuit, Folded};
use crate::trace::Kept;
use crate::{Document, Error, Group, MAX_GENERATORS, Result, Verdict};
use num_bigint::BigUint;
use rustc_hash::FxHashSet;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A finitely generated subgroup of a free group, whose generators may have any length.
///
/// It is folded once, when it is made. It is immutable, and a clone costs one counter. Answers are
/// exact, but no polynomial bound on the time is proved, so folding and each test of membership
/// fail with [`ErrorKind::Limit`](crate::ErrorKind) past
/// [`Options::max_reads`](crate::Options::max_reads).
///
/// `==` and `Hash` go by the subgroup, not by its generators. They cannot report a limit, and panic
/// there; [`Subgroup::equals`] and [`Subgroup::fingerprint`] return the error.
///
/// ```
/// use raag_slp::{Context, Group};
///
/// let free = Context::new(Group::with_rank(2, [])?.into());
/// let subgroup = free.subgroup(&[free.element("a^2 b^2")?, free.element("a^2 b")?])?;
/// assert_eq!((subgroup.rank(), subgroup.index()?), (2, None));
/// let spelled = subgroup.spell(&free.element("a^2")?)?.yes().unwrap();
/// assert_eq!(spelled, subgroup.spelling_context()?.element("y2 y1^-1 y2")?);
/// # Ok::<(), raag_slp::Error>(())
/// ```
#[derive(Clone)]
pub struct Subgroup(Arc<SubgroupData>);

struct SubgroupData {
    context: Context,
    generators: Vec<Element>,
    names: Vec<String>,
    folded: Folded,
    /// The free group on the generators, and what each edge spells there, once they are asked for.
    spelling_context: OnceLock<Context>,
    spellings: OnceLock<Kept>,
}

/// Making subgroups.
impl Context {
    /// The subgroup that `generators` span. They may repeat or be trivial, and are named y1, y2...
    ///
    /// # Errors
    /// If the group is not free, or folding is past a limit.
    pub fn subgroup(&self, generators: &[Element]) -> Result<Subgroup> {
        self.fold(self.adopt_all(generators)?, generator_names(generators.iter().map(|_| None)))
    }

    /// [`Context::subgroup`] for the words of a document. The generators take the words' names. One
    /// that has none, or that of an earlier one, gets a name such as y2 that no other has.
    pub fn subgroup_of(&self, document: &Document) -> Result<Subgroup> {
        self.group().require_free("subgroups are folded")?;
        let given = document.words().iter().map(|word| word.name.as_deref());
        self.fold(self.elements(document)?, generator_names(given))
    }

    pub(super) fn fold(&self, generators: Vec<Element>, names: Vec<String>) -> Result<Subgroup> {
        let words = self.kept(&generators)?;
        let folded = self.operate(|store| Folded::of(store, &words))?;
        Ok(Subgroup(Arc::new(SubgroupData {
            context: self.clone(),
            names,
            generators,
            folded,
            spelling_context: OnceLock::new(),
            spellings: OnceLock::new(),
        })))
    }
}

/// The generator at the place k is yk unless it has a name, with `_` added until that is free.
fn generator_names<'a>(given: impl Iterator<Item = Option<&'a str>>) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let given: Vec<_> =
        given.map(|name| name.filter(|n| !n.is_empty() && taken.insert(*n))).collect();
    let made_up = |place: usize| {
        let mut name = format!("y{place}");
        while taken.contains(&*name) {
            name.push('_');
        }
        name
    };
    (1..)
        .zip(&given)
        .map(|(place, name)| name.map_or_else(|| made_up(place), String::from))
        .collect()
}

impl Subgroup {
    pub(super) fn names(&self) -> &[String] {
        &self.0.names
    }

    /// The context that it lives in.
    pub fn context(&self) -> &Context {
        &self.0.context
    }

    /// The generators that it was made from.
    pub fn generators(&self) -> &[Element] {
        &self.0.generators
    }

    /// A document of the generators, from which [`Context::subgroup_of`] makes it again. They have
    /// their names, unless they are too many to spell words in.
    pub fn document(&self) -> Result<Document> {
        let names = self.0.names.iter().filter(|_| self.0.names.len() <= MAX_GENERATORS);
        Ok(self.context().document(self.generators())?.with_names(names.cloned().map(Some)))
    }

    /// The size of a free basis, in constant time.
    pub fn rank(&self) -> usize {
        self.0.folded.rank()
    }

    /// The index in the whole group, or `None` if it is infinite.
    pub fn index(&self) -> Result<Option<BigUint>> {
        self.context().work(|arena| self.0.folded.index(arena))
    }

    /// A free basis, with a few new rules for each of its elements.
    pub fn basis(&self) -> Result<Vec<Element>> {
        self.context().work(|arena| {
            self.0.folded.basis(arena).map(|basis| self.context().keep_all(arena, &basis))
        })
    }

    /// Whether `element` is a member. This is quicker than [`Subgroup::spell`].
    pub fn contains(&self, element: &Element) -> Result<bool> {
        Ok(self.membership(element)?.is_yes())
    }

    /// [`Subgroup::contains`], with the reason for a no.
    pub fn membership(&self, element: &Element) -> Result<Verdict<()>> {
        Ok(self.circuit(element)?.map(drop))
    }

    fn circuit(&self, element: &Element) -> Result<Verdict<Circuit>> {
        let element = self.context().adopt(element)?;
        self.context().work(|arena| self.0.folded.circuit(arena, element.trace(arena)))
    }

    /// A member as a word in the generators: an element of [`Subgroup::spelling_context`] that
    /// becomes `element` when they are put in. There are many such words, unless they are a basis.
    pub fn spell(&self, element: &Element) -> Result<Verdict<Element>> {
        self.circuit(element)?.try_map(|circuit| {
            let free = self.spelling_context()?;
            let spellings = get_or_try(&self.0.spellings, || {
                free.reduce(&self.0.folded.spellings(free.group())?)
            })?;
            free.work(|arena| {
                let word = circuit.value(arena, |arena, edge| arena.load(spellings, edge))?;
                Ok(free.keep(arena, word))
            })
        })
    }

    /// The free group with a generator for each of [`Subgroup::generators`], in a context of its
    /// own with the same limits.
    ///
    /// # Errors
    /// If there are more than [`MAX_GENERATORS`].
    pub fn spelling_context(&self) -> Result<&Context> {
        get_or_try(&self.0.spelling_context, || {
            let count = self.0.names.len();
            if count > MAX_GENERATORS {
                return Err(Error::limit(format!(
                    "the subgroup has {count} generators, and words are spelled in at most \
                     {MAX_GENERATORS}"
                )));
            }
            let group = Group::new(self.0.names.clone(), [])?;
            Ok(Context::with_options(group.into(), self.context().options().clone()))
        })
    }

    /// Whether all of this subgroup lies in `other`.
    pub fn is_subgroup_of(&self, other: &Self) -> Result<bool> {
        other.context().check_group(self.context().group())?;
        for generator in self.generators() {
            if !other.contains(generator)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the two are the same subgroup, by one comparison for each edge of their graphs.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.context().check_group(other.context().group())?;
        if !self.0.folded.has_shape_of(&other.0.folded) {
            return Ok(false);
        }
        for (own, others) in self.labels()?.iter().zip(other.labels()?) {
            if !own.equals(&others)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A hash on which equal subgroups agree, in any context of the group. Equal hashes prove
    /// nothing.
    pub fn fingerprint(&self) -> Result<u64> {
        self.context().work(|arena| self.0.folded.fingerprint(arena))
    }

    /// The source and the target of each edge of the folded graph. The base is vertex 0.
    pub(crate) fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.0.folded.edges()
    }

    /// The label of each of those edges.
    pub(crate) fn labels(&self) -> Result<Vec<Element>> {
        self.context().elements_of(self.0.folded.labels())
    }
}

equality_by_value!(Subgroup, |subgroup| subgroup.context().group());

/// One line: the first few generators, between angle brackets.
impl fmt::Display for Subgroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 6;
        let mut shown: Vec<String> =
            self.generators().iter().take(SHOWN).map(Element::to_string).collect();
        shown.extend((self.generators().len() > SHOWN).then(|| "...".to_string()));
        f.pad(&format!("<{}>", shown.join(", ")))
    }
}

debug_by_display!(Subgroup);
