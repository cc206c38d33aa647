//! The graph that defines a group.

use super::{Alphabet, GeneratorSet, MAX_GENERATORS};
use crate::quote::Name;
use crate::{Error, Result};
use rustc_hash::FxHashMap;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

/// A graph group: named generators, numbered from 0, and the pairs of them that commute.
#[derive(Clone, Debug, Eq)]
pub struct Group {
    names: Vec<String>,
    numbers: FxHashMap<String, usize>,
    /// For each generator, the others that commute with it.
    links: Vec<Alphabet>,
    is_free: bool,
    has_centre: bool,
    /// For each generator, [`Group::components`] once they have been asked for.
    components: Vec<OnceLock<Vec<Vec<usize>>>>,
    /// [`Group::dependence`], once it has been asked for.
    dependence: OnceLock<Vec<Dependent>>,
    /// This is no part of the group.
    pub(crate) vertices: Vertices,
}

/// What a generator depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dependent {
    /// The other generators that do not commute with it.
    pub(crate) others: Vec<usize>,
    /// The [classes](crate::Symbol::class) of the letters that do.
    pub(crate) commuting_classes: u64,
}

/// What the vertices were called where a group was given as a graph. Sage puts a v before that to
/// name a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vertices {
    /// It was not given as a graph.
    Unknown,
    NumberedFrom(usize),
    /// As the generators are.
    Named,
}

impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names && self.links == other.links
    }
}

impl Hash for Group {
    /// The links are left to `==` past the first few generators: they take 128 bytes each.
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.rank());
        self.links.iter().take(64).for_each(|link| state.write_u64(u64::narrowed(link)));
    }
}

impl Group {
    /// The group on `names` in which the ends of each of `edges` commute.
    ///
    /// # Errors
    /// If a name is repeated, an edge is a loop or out of range, or there are more than
    /// [`MAX_GENERATORS`] names.
    pub fn new(
        names: Vec<String>,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self> {
        Self::with_edges(names, &mut edges.into_iter())
    }

    fn with_edges(
        names: Vec<String>,
        edges: &mut dyn Iterator<Item = (usize, usize)>,
    ) -> Result<Self> {
        let rank = names.len();
        check_rank(rank)?;
        let mut numbers = FxHashMap::default();
        for (number, name) in names.iter().enumerate() {
            if numbers.insert(name.clone(), number).is_some() {
                return Err(Error::invalid(format!("the generator {name:?} is listed twice")));
            }
        }
        let mut links = vec![Alphabet::NONE; rank];
        for (a, b) in edges {
            if a >= rank || b >= rank {
                return Err(Error::invalid(format!(
                    "an edge names a generator past the last of {rank}"
                )));
            }
            if a == b {
                return Err(Error::invalid(format!("an edge joins {:?} to itself", names[a])));
            }
            links[a].insert(b);
            links[b].insert(a);
        }
        let is_free = links.iter().all(|link| link.is_empty());
        let has_centre = links.iter().any(|link| link.len() + 1 == rank);
        let components = vec![OnceLock::new(); rank];
        Ok(Self {
            names,
            numbers,
            links,
            is_free,
            has_centre,
            components,
            dependence: OnceLock::new(),
            vertices: Vertices::Unknown,
        })
    }

    /// As [`Group::new`], with the generators a, b, c... up to rank 26, and x1, x2... beyond.
    pub fn with_rank(rank: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self> {
        Self::new(default_names(rank)?, edges)
    }

    pub(crate) fn with_vertices(self, vertices: Vertices) -> Self {
        Self { vertices, ..self }
    }

    /// The generator that Sage calls `name`, if the group was given as a graph.
    pub(crate) fn sage_vertex(&self, name: &str) -> Option<usize> {
        let vertex = name.strip_prefix('v')?;
        match self.vertices {
            Vertices::Unknown => None,
            Vertices::Named => self.generator(vertex),
            Vertices::NumberedFrom(least) => {
                let number = vertex.parse::<usize>().ok().filter(|n| n.to_string() == vertex)?;
                number.checked_sub(least).filter(|&g| g < self.rank())
            }
        }
    }

    /// The number of generators.
    pub fn rank(&self) -> usize {
        self.names.len()
    }

    /// The generators' names, in order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of the generator called `name`.
    pub fn generator(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Whether an edge joins `a` and `b`. No edge joins a generator to itself.
    pub fn adjacent(&self, a: usize, b: usize) -> bool {
        assert!(b < self.rank(), "there is no generator {b}");
        self.links[a].contains(b)
    }

    /// The commuting pairs `(a, b)` with `a < b`, in lexicographic order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let later = |a: usize| self.links[a].generators().filter(move |&b| a < b);
        (0..self.rank()).flat_map(move |a| later(a).map(move |b| (a, b)))
    }

    /// Whether no two generators commute.
    #[inline]
    pub fn is_free(&self) -> bool {
        self.is_free
    }

    /// Refuses a group in which two generators commute. `what` begins the message.
    pub(crate) fn require_free(&self, what: &str) -> Result<()> {
        let Some(edge) = self.edges().next() else { return Ok(()) };
        let [a, b] = <[usize; 2]>::from(edge).map(|g| Name(&self.names()[g]));
        Err(Error::invalid(format!("{what} in free groups only, but {a} and {b} commute")))
    }

    /// The first way in which this group is not the one `given`.
    pub(crate) fn difference_from(&self, given: &Self) -> String {
        if self.rank() != given.rank() {
            return format!("it has {} generators, not {}", self.rank(), given.rank());
        }
        let name = |g: usize| Name(&self.names()[g]);
        if let Some(g) = (0..self.rank()).find(|&g| self.names()[g] != given.names()[g]) {
            return format!("generator {} is {}, not {}", g + 1, name(g), Name(&given.names()[g]));
        }
        let mut pairs = self.edges().chain(given.edges());
        let odd = pairs.find(|&(a, b)| self.adjacent(a, b) != given.adjacent(a, b));
        odd.map_or_else(String::new, |(a, b)| {
            let verb = if self.adjacent(a, b) { "commute" } else { "do not commute" };
            format!("{} and {} {verb} here", name(a), name(b))
        })
    }

    /// All the generators.
    pub(crate) fn alphabet(&self) -> Alphabet {
        Alphabet::of(0..self.rank())
    }

    /// The other generators that commute with `generator`.
    #[inline]
    pub(crate) fn link(&self, generator: usize) -> &Alphabet {
        &self.links[generator]
    }

    /// For each generator, what it depends on.
    #[inline]
    pub(crate) fn dependence(&self) -> &[Dependent] {
        let of = |g: usize, all: Alphabet| Dependent {
            others: (all & !self.star(g)).generators().collect(),
            commuting_classes: self.links[g].generators().fold(0, |set, h| set | 3 << (2 * h % 64)),
        };
        self.dependence.get_or_init(|| {
            let all = self.alphabet();
            (0..self.rank()).map(|g| of(g, all)).collect()
        })
    }

    /// The generator and its link.
    pub(crate) fn star(&self, generator: usize) -> Alphabet {
        self.links[generator] | Alphabet::single(generator)
    }

    /// Whether `generator` commutes with all the others.
    pub(crate) fn is_central(&self, generator: usize) -> bool {
        self.links[generator].len() + 1 == self.rank()
    }

    #[inline]
    pub(crate) fn has_centre(&self) -> bool {
        self.has_centre
    }

    /// The generators that commute with all the others.
    pub(crate) fn centre(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.rank()).filter(|&generator| self.is_central(generator))
    }

    /// A generator other than `a` that commutes with `a` but not with `b`. Where there is none,
    /// a -> a b is an automorphism.
    pub(crate) fn obstacle(&self, a: usize, b: usize) -> Option<usize> {
        (self.links[a] & !self.star(b)).least()
    }

    /// The components of the graph less the star of `x`, each sorted, in order of least member.
    #[inline]
    pub(crate) fn components(&self, x: usize) -> &[Vec<usize>] {
        self.components[x].get_or_init(|| {
            let parts = self.free_factors(self.alphabet() & !self.star(x));
            parts.into_iter().map(|part| part.generators().collect()).collect()
        })
    }
}

fn default_names(rank: usize) -> Result<Vec<String>> {
    check_rank(rank)?;
    let name = |g: usize| {
        if rank <= 26 { char::from(b'a' + g as u8).to_string() } else { format!("x{}", g + 1) }
    };
    Ok((0..rank).map(name).collect())
}

pub(crate) fn check_rank(rank: usize) -> Result<()> {
    if rank > MAX_GENERATORS {
        return Err(Error::limit(format!(
            "{rank} generators are past the limit of {MAX_GENERATORS}"
        )));
    }
    Ok(())
}
