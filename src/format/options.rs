//! What a reader is told besides its input, and how that bears on each group that it meets.

use crate::group::{Domain, Topology};
use crate::{Error, Group, Result};
use std::sync::Arc;

/// How to read a stream of documents or programs.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(crate) source: String,
    pub(crate) domain: Option<Domain>,
    pub(crate) complement: bool,
    pub(crate) lists: bool,
    pub(crate) left_conjugation: bool,
    pub(crate) from_zero: bool,
    pub(crate) letters: bool,
    pub(crate) subgroup: bool,
    pub(crate) one_product: bool,
    pub(crate) right_first: bool,
    pub(crate) interrupted: Option<fn() -> bool>,
}

impl ReadOptions {
    /// Options for an input that messages call `source`.
    pub fn new(source: impl Into<String>) -> Self {
        Self {
            source: crate::quote::printable(&source.into()),
            domain: None,
            complement: false,
            lists: false,
            left_conjugation: false,
            from_zero: false,
            letters: false,
            subgroup: false,
            one_product: false,
            right_first: false,
            interrupted: None,
        }
    }

    /// The group of input that names none. Input that names another group is refused.
    #[must_use]
    pub fn with_group(self, group: Option<Arc<Group>>) -> Self {
        self.with_domain(group.map(Domain::Group))
    }

    pub(crate) fn with_domain(self, domain: Option<Domain>) -> Self {
        Self { domain, ..self }
    }

    /// Whether the edges of a graph in the input join the generators that do *not* commute.
    ///
    /// This has no effect on the group given to [`ReadOptions::with_group`]. Without such a group,
    /// input that states which generators commute is refused, since it has no graph to turn round.
    #[must_use]
    pub fn with_complement(self, complement: bool) -> Self {
        Self { complement, ..self }
    }

    /// Whether a bracket that makes up a whole statement is a list, and not a commutator: of words,
    /// or of signed generator numbers. So is a bare line of such numbers. On a surface, a list of
    /// twists is their product.
    #[must_use]
    pub fn with_lists(self, lists: bool) -> Self {
        Self { lists, ..self }
    }

    /// Whether `[u,v]` is `u v u^-1 v^-1` and `u^v` is `v u v^-1`, for words and for maps.
    #[must_use]
    pub fn with_left_conjugation(self, left_conjugation: bool) -> Self {
        Self { left_conjugation, ..self }
    }

    /// Whether the names of crossings and twists are numbered from 0, as in Sage and curver. Lists
    /// of numbers always count from 1.
    #[must_use]
    pub fn with_from_zero(self, from_zero: bool) -> Self {
        Self { from_zero, ..self }
    }

    /// Whether Dehn twists are the single letters of flipper and KnotInfo, as in `abcD`, and
    /// crossings those of knot tables, as in `AbAb`.
    #[must_use]
    pub fn with_letters(self, letters: bool) -> Self {
        Self { letters, ..self }
    }

    /// Whether the words generate a subgroup, and so may be enclosed as in `<a^3, b>` or
    /// `Group([ a^3, b ])`.
    #[must_use]
    pub fn with_subgroup(self, subgroup: bool) -> Self {
        Self { subgroup, ..self }
    }

    /// Asked now and then while long text is parsed. Once it says true, what is read must be
    /// dropped. It is to reading what [`Options::interrupted`](crate::Options::interrupted) is to work.
    #[must_use]
    pub fn with_interruption(self, interrupted: fn() -> bool) -> Self {
        Self { interrupted: Some(interrupted), ..self }
    }

    /// Whether the lines of a program are factors of one product, even where they could be the
    /// rows of a table.
    #[must_use]
    pub fn with_one_product(self, one_product: bool) -> Self {
        Self { one_product, ..self }
    }

    /// Whether the rightmost factor acts first even among maps in GAP's spelling.
    #[must_use]
    pub fn with_right_first(self, right_first: bool) -> Self {
        Self { right_first, ..self }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new("input")
    }
}

/// Checks the groups of a stream against the options, and shares one among consecutive equals.
#[derive(Default)]
pub(crate) struct Groups {
    given: Option<Domain>,
    last: Option<Arc<Group>>,
    /// The last `group` line, which is not parsed again if the next repeats it.
    pub(super) last_line: Option<(String, Domain)>,
    pub(crate) complement: bool,
}

impl Groups {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self { given: options.domain.clone(), complement: options.complement, ..Self::default() }
    }

    /// The group for input that names none.
    pub(crate) fn given(&self) -> Option<&Domain> {
        self.given.as_ref()
    }

    /// Admits a group whose commuting pairs the input stated as such, and the `surface` of which
    /// it is said to be the free group.
    pub(crate) fn admit_stated(&mut self, group: Group, surface: Option<&str>) -> Result<Domain> {
        self.refuse_complement()?;
        let group = self.admit(group)?;
        let Some(name) = surface else { return Ok(group) };
        let named = self.admit_surface(name.parse()?)?;
        named.agreeing_with(group).map_err(|error| error.at(format_args!("on {name}")))
    }

    /// Admits a group to which `complement` has been applied.
    pub(crate) fn admit(&mut self, group: Group) -> Result<Domain> {
        self.last.take_if(|last| **last != group || last.vertices != group.vertices);
        let shared = self.last.get_or_insert_with(|| Arc::new(group)).clone();
        self.checked(Domain::Group(shared))
    }

    pub(crate) fn admit_surface(&self, surface: Topology) -> Result<Domain> {
        self.refuse_complement()?;
        self.checked(Domain::of_surface(surface)?)
    }

    fn checked(&self, named: Domain) -> Result<Domain> {
        match &self.given {
            Some(given) => given.agreeing_with(named),
            None => Ok(named),
        }
    }

    fn refuse_complement(&self) -> Result<()> {
        if self.complement && self.given.is_none() {
            return Err(Error::invalid(
                "the complement applies to a graph, but this group already says which generators \
                 commute",
            ));
        }
        Ok(())
    }
}
