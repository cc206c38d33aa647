//! The class `Group`.

use crate::element::Element;
use crate::errors::{exception, only};
use crate::limits::{self, Given, Limit};
use crate::map::Map;
use crate::notation::Notation;
use crate::numbers::{Integer, items};
use crate::sharing::{Homes, hash_of};
use crate::subgroup::Subgroup;
use crate::syllables;
use crate::turns::Claim;
use crate::work::{self, Place, Release};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString, PyTuple, PyType};
use raag_slp::aut::Generators;
use raag_slp::format::{parse_group_with, parse_words_with};
use raag_slp::{Context, Distinct, Grammar, Result};
use std::sync::Arc;

/// `repr` spells out a group with at most this many bytes of names and commuting pairs.
const LONGEST_REPR: usize = 160;

/// A graph group: named generators, and the pairs of them that commute.
///
/// `source` is one of these:
///
/// - text, as the tools' -g takes it: "free:3", "path:4", "<a,b,c | [a,b]>";
/// - a networkx or Sage graph, whose edges join the generators that commute, or with
///   `complement=True` those that do not;
/// - a free group of SymPy or Sage, or a RightAngledArtinGroup;
/// - a list of names, with the pairs of names that are `commuting`.
///
/// The limits are those of the tools' flags, and count all values of the group together. Groups
/// with the same names, in order, and the same pairs are equal, and their values can be mixed.
#[pyclass(frozen, weakref, module = "raag_slp")]
pub struct Group {
    /// Equal to the context's group, but it knows its own spellings of the generators.
    pub graph: Arc<raag_slp::Group>,
    pub context: Arc<Context>,
    pub limits: Given,
    /// A hash of the graph, under which turns are taken.
    pub key: u64,
}

/// The names, the commuting pairs and the limits.
type Pickled<'a> = (&'a [String], Vec<(usize, usize)>, Given);

fn key_of(graph: &raag_slp::Group) -> u64 {
    hash_of((graph.names(), graph.edges().collect::<Vec<_>>()))
}

/// A function of the module that knows the objects of other packages.
pub fn foreign<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("raag_slp._foreign")?.getattr(name)
}

impl Group {
    /// The group in the context that its equals with the same limits use.
    pub fn shared(py: Python<'_>, graph: Arc<raag_slp::Group>, limits: Given) -> PyResult<Self> {
        static CONTEXTS: Homes<Context> = Homes::new();
        let key = key_of(&graph);
        let context = CONTEXTS.get(
            (py, hash_of((key, limits))),
            |context| *context.group() == graph,
            || PyResult::Ok(Context::with_options(graph.clone(), limits::options(limits))),
        )?;
        Ok(Self { graph, context, limits, key })
    }

    /// The group of a context that the library has made.
    pub fn around(context: &Context, limits: Given) -> Self {
        let graph = context.group().clone();
        Self { key: key_of(&graph), graph, context: Arc::new(context.clone()), limits }
    }

    /// The place of work that uses this group and `other`.
    #[inline]
    pub fn place(&self, other: &Self) -> Place<'_> {
        Place { claim: Claim::Groups([self.key, other.key]), context: &self.context }
    }

    /// Work in this group that lets go of the GIL only if it turns out long.
    #[inline]
    pub fn quick<T>(&self, py: Python<'_>, job: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
        work::run(py, (Some(self.place(self)), Release::WhenLong), job)
    }

    /// Work in this group without the GIL.
    pub fn slow<T>(&self, py: Python<'_>, job: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
        work::run(py, (Some(self.place(self)), Release::AtOnce), job)
    }

    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        self.key == other.key
            && (Arc::ptr_eq(&self.context, &other.context) || self.graph == other.graph)
    }

    /// The element that `word` stands for. The library refuses one of another group when it is used.
    pub fn word(group: &Bound<'_, Self>, word: &Bound<'_, PyAny>) -> PyResult<raag_slp::Element> {
        match word.cast::<Element>() {
            Ok(element) => Ok(element.get().value.clone()),
            Err(_) => Ok(Self::__call__(group, word, false, false)?.value),
        }
    }

    /// [`Group::word`] for each of an iterable.
    pub fn words(
        group: &Bound<'_, Self>,
        words: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<raag_slp::Element>> {
        items(&foreign(group.py(), "several")?.call1((words,))?, |word| Self::word(group, word))
    }

    /// [`Group::words`], where their order matters.
    fn ordered(
        group: &Bound<'_, Self>,
        words: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<raag_slp::Element>> {
        Self::words(group, &foreign(group.py(), "in_order")?.call1((words,))?)
    }

    /// The place of a generator that is given by its name or as a word.
    pub fn generator(group: &Bound<'_, Self>, key: &Bound<'_, PyAny>) -> PyResult<usize> {
        match key.extract::<&str>().ok().and_then(|name| group.get().graph.generator(name)) {
            Some(place) => Ok(place),
            None => Self::__call__(group, key, false, false)?.generator(group.py()),
        }
    }

    fn graph_of(
        source: &Bound<'_, PyAny>,
        arguments: (Option<&Bound<'_, PyAny>>, bool),
    ) -> PyResult<Arc<raag_slp::Group>> {
        let (py, (commuting, complement)) = (source.py(), arguments);
        let description = foreign(py, "describe_group")?.call1((source, commuting, complement))?;
        let Ok(text) = description.cast::<PyString>() else {
            let (names, edges) = description.extract()?;
            return Ok(Arc::new(
                raag_slp::Group::new(names, Vec::into_iter(edges)).map_err(|e| exception(&e))?,
            ));
        };
        let (text, notation) = (text.to_str()?, Notation { complement, ..Notation::default() });
        notation.read(py, ("group", 1), |options| parse_group_with(text, &options)).map_err(
            |error| match raag_slp::Surface::parse(text) {
                Ok(surface) => PyValueError::new_err(format!(
                    "{surface} is a group of maps, not of words: use Surface(\"{surface}\")"
                )),
                Err(_) => error,
            },
        )
    }

    /// The images of the generators, where a dictionary gives those that move.
    fn images(
        group: &Bound<'_, Self>,
        moved: &Bound<'_, PyDict>,
    ) -> PyResult<Vec<raag_slp::Element>> {
        let (py, this) = (group.py(), group.get());
        let mut images = vec![None; this.graph.rank()];
        for (key, image) in moved.copy()? {
            let place = Self::generator(group, &key)?;
            if images[place].replace(Self::word(group, &image)?).is_some() {
                let name = &this.graph.names()[place];
                return Err(PyValueError::new_err(format!("{name} is given two images")));
            }
        }
        let fixed = this.quick(py, || Ok(this.context.generators()))?;
        Ok(images.into_iter().zip(fixed).map(|(image, own)| image.unwrap_or(own)).collect())
    }
}

#[pymethods]
impl Group {
    #[new]
    #[pyo3(signature = (source, commuting=None, *, complement=false, max_nodes=None, max_work=None, max_reads=None))]
    fn new(
        source: &Bound<'_, PyAny>,
        commuting: Option<&Bound<'_, PyAny>>,
        complement: bool,
        max_nodes: Option<Limit>,
        max_work: Option<Limit>,
        max_reads: Option<Limit>,
    ) -> PyResult<Self> {
        let limits = limits::given([max_nodes, max_work, max_reads]);
        Self::shared(source.py(), Self::graph_of(source, (commuting, complement))?, limits)
    }

    /// The generators, in order.
    #[getter]
    fn generators<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let this = slf.get();
        let generators = this.quick(slf.py(), || Ok(this.context.generators()))?;
        PyTuple::new(slf.py(), Element::all(slf, generators))
    }

    /// The generators' names, in order.
    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.graph.names())
    }

    /// The number of generators.
    #[getter]
    fn rank(&self) -> usize {
        self.graph.rank()
    }

    /// The pairs of names of the generators that commute.
    #[getter]
    fn commuting(&self) -> Vec<(&str, &str)> {
        let names = self.graph.names();
        self.graph.edges().map(|(a, b)| (&*names[a], &*names[b])).collect()
    }

    /// The empty word.
    #[getter]
    fn identity(slf: &Bound<'_, Self>) -> PyResult<Element> {
        let this = slf.get();
        Ok(Element::new(slf, this.quick(slf.py(), || Ok(this.context.identity()))?))
    }

    /// The map that fixes everything.
    #[getter]
    fn identity_map(slf: &Bound<'_, Self>) -> PyResult<Map> {
        let this = slf.get();
        Ok(Map::new(slf, this.quick(slf.py(), || Ok(this.context.identity_map()))?))
    }

    /// The memory that all the group's values take, in nodes of about 32 bytes.
    #[getter]
    fn nodes(&self, py: Python<'_>) -> PyResult<u64> {
        self.quick(py, || Ok(self.context.stats().nodes))
    }

    /// Give back at once the memory of the values that have been dropped.
    fn shrink(&self, py: Python<'_>) -> PyResult<()> {
        self.slow(py, || {
            self.context.shrink();
            Ok(())
        })
    }

    /// The element that `word` stands for.
    ///
    /// It is text in any notation that the tools read, a Tietze list of signed generator numbers
    /// from 1, or a word of SymPy or Sage. The keywords are the tools' flags of those names.
    #[pyo3(signature = (word, *, lists=false, left_conjugation=false))]
    fn __call__(
        slf: &Bound<'_, Self>,
        word: &Bound<'_, PyAny>,
        lists: bool,
        left_conjugation: bool,
    ) -> PyResult<Element> {
        let (py, this) = (slf.py(), slf.get());
        let graph = &this.graph;
        let document = if let Ok(element) = word.cast::<Element>() {
            let value = &element.get().value;
            return Ok(Element::new(slf, this.quick(py, || this.context.identity().times(value))?));
        } else if let Ok(text) = word.cast::<PyString>() {
            let text = text.to_str()?;
            crate::input::admit(text.as_bytes())?;
            Notation { lists, left_conjugation, ..Notation::default() }.read(
                py,
                ("word", 1),
                |options| parse_words_with(&[text], graph, &options),
            )?
        } else if word.is_exact_instance_of::<PyList>() || word.is_exact_instance_of::<PyTuple>() {
            // SymPy's words are tuples too.
            let letters = items(word, |number| syllables::letter(graph, number))?;
            syllables::document(graph, Grammar::new(graph.rank()), letters)
                .map_err(|error| exception(&error))?
        } else {
            let powers = items(&foreign(py, "syllables_of")?.call1((slf, word))?, |power| {
                let (number, Integer(exponent)) = power.extract()?;
                Ok((syllables::letter(graph, &number)?, exponent))
            })?;
            work::apart(py, || syllables::of_powers(graph, powers))?
        };
        Ok(Element::new(slf, only(this.quick(py, || this.context.elements(&document))?, "word")?))
    }

    /// The endomorphism that `source` describes.
    ///
    /// It is a program such as "tv(a,b) inv(a)" or "{a -> ab, b -> a}", a list with the image of
    /// each generator, or a dictionary of the images of those that move. The keywords are the
    /// tools' flags of those names. Raises ValueError if it is no homomorphism.
    #[pyo3(signature = (source, *, left_first=false, left_conjugation=false))]
    fn map(
        slf: &Bound<'_, Self>,
        source: &Bound<'_, PyAny>,
        left_first: bool,
        left_conjugation: bool,
    ) -> PyResult<Map> {
        let (py, this) = (slf.py(), slf.get());
        let context = &this.context;
        let map = if let Ok(text) = source.cast::<PyString>() {
            let program = Notation { left_first, left_conjugation, ..Notation::default() }
                .program(py, (text.to_str()?, "map"), (&this.graph, context.options()))?;
            this.slow(py, || context.map_from_program(&program))?
        } else {
            let images = match source.cast::<PyDict>() {
                Ok(moved) => Self::images(slf, moved)?,
                Err(_) => Self::ordered(slf, source)?,
            };
            this.slow(py, || context.map_from_images(&images))?
        };
        Ok(Map::new(slf, map))
    }

    /// The inner automorphism that takes each g to x g x^-1.
    fn inner(slf: &Bound<'_, Self>, x: &Bound<'_, PyAny>) -> PyResult<Map> {
        let (this, x) = (slf.get(), Self::word(slf, x)?);
        Ok(Map::new(slf, this.slow(slf.py(), || this.context.inner(&x))?))
    }

    /// Maps that generate the automorphism group, by their names in a program, as aut-gens lists them.
    fn automorphism_generators<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyDict>> {
        let (py, this) = (slf.py(), slf.get());
        let generators =
            work::apart(py, || Generators::with_limits(&this.graph, this.context.options()))?;
        let maps = PyDict::new(py);
        for (name, program) in generators.iter().zip(generators.programs()) {
            let map = this.quick(py, || this.context.map_from_program(&program))?;
            maps.set_item(name.to_string(), Map::new(slf, map))?;
            py.check_signals()?;
        }
        Ok(maps)
    }

    /// The subgroup that the words generate. The group must be free.
    fn subgroup(slf: &Bound<'_, Self>, generators: &Bound<'_, PyAny>) -> PyResult<Subgroup> {
        let (this, generators) = (slf.get(), Self::words(slf, generators)?);
        Ok(Subgroup::new(slf, this.slow(slf.py(), || this.context.subgroup(&generators))?))
    }

    /// A least generating set of all that commutes with each of the words.
    fn centraliser(slf: &Bound<'_, Self>, words: &Bound<'_, PyAny>) -> PyResult<Vec<Element>> {
        let (this, words) = (slf.get(), Self::words(slf, words)?);
        Ok(Element::all(slf, this.slow(slf.py(), || this.context.centraliser(&words))?))
    }

    /// One x with us[i] == x * vs[i] * x**-1 for every i, or None if there is none.
    fn conjugator(
        slf: &Bound<'_, Self>,
        us: &Bound<'_, PyAny>,
        vs: &Bound<'_, PyAny>,
    ) -> PyResult<Option<Element>> {
        let (this, us, vs) = (slf.get(), Self::ordered(slf, us)?, Self::ordered(slf, vs)?);
        let verdict = this.slow(slf.py(), || this.context.tuple_conjugator(&us, &vs))?;
        Ok(verdict.yes().map(|x| Element::new(slf, x)))
    }

    /// The words, without each that equals an earlier one, or with `conjugacy` is conjugate to one.
    #[pyo3(signature = (words, *, conjugacy=false))]
    fn distinct(
        slf: &Bound<'_, Self>,
        words: &Bound<'_, PyAny>,
        conjugacy: bool,
    ) -> PyResult<Vec<Element>> {
        let (this, words) = (slf.get(), Self::words(slf, words)?);
        let distinct = this.slow(slf.py(), || {
            let empty = if conjugacy { Distinct::conjugacy_classes } else { Distinct::elements };
            let mut seen = empty(&this.context);
            let if_new = |word| seen.insert(&word).map(|new| new.then_some(word)).transpose();
            words.into_iter().filter_map(if_new).collect()
        })?;
        Ok(Element::all(slf, distinct))
    }

    fn __contains__(&self, value: &Bound<'_, PyAny>) -> bool {
        value.cast::<Element>().is_ok_and(|element| element.get().group.get().equals(self))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.equals(other)
    }

    fn __hash__(&self) -> u64 {
        self.key
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (rank, pairs) = (self.graph.rank(), self.graph.edges().count());
        let spelled = (rank + pairs <= LONGEST_REPR).then(|| self.graph.to_string());
        Ok(match spelled.filter(|text| text.len() <= LONGEST_REPR) {
            Some(text) => format!("Group({})", PyString::new(py, &text).repr()?),
            None => format!("<Group with {rank} generators and {pairs} commuting pairs>"),
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Pickled<'_>)> {
        let state = (self.graph.names(), self.graph.edges().collect(), self.limits);
        Ok((py.get_type::<Self>().getattr("_unpickle")?, state))
    }

    #[classmethod]
    fn _unpickle(
        class: &Bound<'_, PyType>,
        names: Vec<String>,
        edges: Vec<(usize, usize)>,
        limits: Given,
    ) -> PyResult<Self> {
        let graph = raag_slp::Group::new(names, edges).map_err(|error| exception(&error))?;
        Self::shared(class.py(), Arc::new(graph), limits)
    }
}
