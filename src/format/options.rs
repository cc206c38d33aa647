//! What a reader is told besides its input, and how that bears on each group that it meets.

use super::warning::{Warning, Warnings};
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
    /// Whether a group may be given as a surface, as that of a program may.
    pub(crate) surfaces: bool,
    pub(crate) warnings: Warnings,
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
            surfaces: false,
            warnings: Warnings::default(),
            interrupted: None,
        }
    }

    /// The group of input that names none. Input that names another group is refused.
    #[must_use]
    pub fn with_group(self, group: Option<Arc<Group>>) -> Self {
        self.with_domain(group.map(Domain::from))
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

    /// Whether Dehn twists are the single letters of flipper and KnotInfo, as in `abcD`.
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

    pub(crate) fn with_surfaces(self, surfaces: bool) -> Self {
        Self { surfaces, ..self }
    }

    /// Calls `handler` when input is read that may well have been meant in another way. It hears
    /// of each kind of doubt once, however many readers share these options.
    #[must_use]
    pub fn with_warnings(self, handler: impl Fn(Warning) + Send + Sync + 'static) -> Self {
        Self { warnings: Warnings::to(Box::new(handler)), ..self }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new("input")
    }
}

/// Checks the groups of a stream against the options, and shares one among consecutive equals.
pub(crate) struct Groups {
    given: Option<Domain>,
    last: Option<Arc<Group>>,
    surfaces: bool,
    pub(crate) complement: bool,
    pub(crate) warnings: Warnings,
}

impl Groups {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            given: options.domain.clone(),
            last: None,
            surfaces: options.surfaces,
            complement: options.complement,
            warnings: options.warnings.clone(),
        }
    }

    /// The group for input that names none.
    pub(crate) fn given(&self) -> Option<&Domain> {
        self.given.as_ref()
    }

    /// Admits a group whose commuting pairs the input stated as such.
    pub(crate) fn admit_stated(&mut self, group: Group) -> Result<Domain> {
        self.refuse_complement()?;
        self.admit(group)
    }

    /// Admits a group to which `complement` has been applied.
    pub(crate) fn admit(&mut self, group: Group) -> Result<Domain> {
        self.last.take_if(|last| **last != group || last.vertices != group.vertices);
        let shared = self.last.get_or_insert_with(|| Arc::new(group)).clone();
        self.checked(Domain::Group(shared))
    }

    /// Words are refused, since an answer in the free group would pass for one in the surface's.
    pub(crate) fn admit_surface(&self, surface: Topology) -> Result<Domain> {
        let named = Domain::of_surface(surface)?;
        self.refuse_complement()?;
        if !self.surfaces && self.given().and_then(Domain::surface) != Some(surface) {
            return Err(Error::invalid(format!(
                "{surface} is a group of maps, not of words: its elements are programs"
            )));
        }
        self.checked(named)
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
