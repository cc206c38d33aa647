//! A parsed program, and what it does to words.

use super::compose::{Composer, through};
use super::factor::{Compound, Compounds, Factor};
use super::inverse::inverse;
use super::map::{Images, MapFactor};
use super::powers::with_closed_powers;
use super::triviality::Triviality;
use crate::limits::MAX_MOVES;
use crate::{Document, Error, Group, Options, Result, Word};
use num_bigint::BigInt;
use std::sync::Arc;

/// A product of automorphisms and maps, checked to be valid and within the limits.
///
/// It takes memory in proportion to its text: powers are unrolled only when it is applied.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) group: Arc<Group>,
    pub(crate) label: Option<String>,
    pub(crate) compounds: Compounds,
    /// `None` for the identity.
    pub(crate) root: Option<Factor>,
    /// For a braid that has only the strands that it needs: its factors before it was prepared.
    /// The closed forms of powers hold on no other number of strands.
    pub(crate) as_written: Option<Arc<(Compounds, Option<Factor>)>>,
    /// The line of its row, if it comes from a table.
    pub(crate) line: Option<usize>,
}

impl Program {
    /// The group that it acts on.
    pub fn group(&self) -> &Arc<Group> {
        &self.group
    }

    /// The text of its `label` line.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The generators' images, named after them and not reduced, under the program's label.
    ///
    /// Takes time linear in the moves, and adds at most about a rule for each generator that a move
    /// changes.
    ///
    /// # Errors
    /// If the rules pass the limit on a grammar's size.
    pub fn images(&self) -> Result<Document> {
        self.images_under(&Options::default())
    }

    /// [`Program::images`], which `limits` may interrupt.
    pub(crate) fn images_under(&self, limits: &Options) -> Result<Document> {
        let composer = self.compose(limits)?;
        let words = composer.words();
        Ok(Document::new(self.group().clone(), composer.grammar, words)?
            .with_label(self.label.clone()))
    }

    /// The image of each word of `document`, not reduced. The words keep their names, and the
    /// document its label, or takes the program's if it has none.
    ///
    /// Takes time linear in the moves and the document's rules.
    ///
    /// # Errors
    /// If the document lies in another group, or the rules pass the limit on a grammar's size.
    pub fn apply(&self, document: &Document) -> Result<Document> {
        if document.group() != self.group() {
            return Err(Error::invalid(format!(
                "the words' group disagrees with the program's: {}",
                document.group().difference_from(self.group())
            )));
        }
        let mut composer = self.compose(&Options::default())?;
        let table = composer.substitute(document.grammar())?;
        let words = document.words().iter().map(|word| Word {
            name: word.name.clone(),
            symbols: word.symbols.iter().map(|&symbol| through(&table, symbol)).collect(),
        });
        Ok(Document::new(self.group().clone(), composer.grammar, words.collect())?
            .with_label(document.label().or(self.label()).map(String::from)))
    }

    pub(crate) fn identity(group: &Arc<Group>) -> Self {
        let (group, compounds) = (group.clone(), Compounds::default());
        Self { group, label: None, compounds, root: None, as_written: None, line: None }
    }

    /// The same braid in `group`, not prepared, if its strands are open and that has enough.
    pub(crate) fn as_written_in(&self, group: &Arc<Group>) -> Option<Self> {
        let has_room = group.topology?.is_braid() && group.rank() >= self.group.rank();
        let (compounds, root) = (**self.as_written.as_ref().filter(|_| has_room)?).clone();
        Some(Self { label: self.label.clone(), compounds, root, ..Self::identity(group) })
    }

    /// The program of one factor.
    pub(crate) fn of(group: &Arc<Group>, compound: Compound) -> Self {
        let mut compounds = Compounds::default();
        let root = Some(compounds.add(compound));
        Self { compounds, root, ..Self::identity(group) }
    }

    /// The program of one map, which is known to be a homomorphism.
    pub(crate) fn of_images(group: &Arc<Group>, images: Images) -> Self {
        let map = MapFactor { forward: Arc::new(images), inverse: None, offset: 0 };
        Self::of(group, Compound::Map(Box::new(map)))
    }

    /// Finds the inverses that are used and the closed forms of powers, and refuses a program that
    /// is too long. With a `sense`, the map may change by factors that are trivial in it. `locate`
    /// is given each error, with the offset of the map at fault if there is one.
    pub(crate) fn prepared(
        mut self,
        limits: &Options,
        sense: Option<&dyn Triviality>,
        locate: impl Fn(Option<usize>, Error) -> Error,
    ) -> Result<Self> {
        let Some(root) = self.root else { return Ok(self) };
        let compounds = &mut self.compounds;
        if compounds.0.iter().any(|compound| matches!(compound, Compound::Map(_))) {
            for ([_, inverted], compound) in
                compounds.met_under(root).into_iter().zip(&mut compounds.0)
            {
                if let (true, Compound::Map(map)) = (inverted, compound)
                    && map.inverse.is_none()
                {
                    let found = inverse(&map.forward, &self.group, limits);
                    map.inverse = Some(Arc::new(found.map_err(|e| locate(Some(map.offset), e))?));
                }
            }
        }
        (self.compounds, self.root) =
            with_closed_powers((self.compounds, root), &self.group, (limits, sense))
                .map_err(|error| locate(None, error))?;
        if self.moves() > MAX_MOVES {
            let cause = format!("unrolled, the program is past the limit of {MAX_MOVES} moves");
            return Err(locate(None, Error::limit(cause)));
        }
        Ok(self)
    }

    /// A saved map, under its label, once it is checked to be a homomorphism.
    pub(crate) fn saved(document: &Document, limits: &Options) -> Result<Self> {
        let words = document.image_places()?.into_iter().map(|place| &document.words()[place]);
        let images = Images::of_words(document.grammar().clone(), 0.., words)?;
        images.check_relations(document.group(), limits)?;
        let label = document.label().map(String::from);
        Ok(Self { label, ..Self::of_images(document.group(), images) })
    }

    /// Its moves once it is unrolled, saturating.
    pub(crate) fn moves(&self) -> u64 {
        self.root.map_or(0, |root| self.compounds.unrolled_size(root, &self.group))
    }

    /// This program times the inverse of `other`, if that takes no search.
    pub(crate) fn over(&self, other: &Self) -> Option<Self> {
        let inverse = other.clone().inverse_at_hand()?;
        let mut quotient = self.clone();
        let divisor = inverse.root.map(|root| quotient.compounds.append(&inverse.compounds, root));
        quotient.root = quotient.compounds.product(self.root.into_iter().chain(divisor).collect());
        Some(quotient)
    }

    /// The inverse, if that takes no search and is within the limit on moves.
    pub(crate) fn inverse_at_hand(self) -> Option<Self> {
        let root = self.root.map(|root| root.inverse_if(true));
        let is_ready = root.is_none_or(|root| self.compounds.has_inverses(root));
        (is_ready && self.moves() <= MAX_MOVES).then_some(Self { root, ..self })
    }

    /// Any power, prepared.
    pub(crate) fn raised(mut self, exponent: BigInt, limits: &Options) -> Result<Self> {
        self.root = self.root.and_then(|root| self.compounds.power(root, exponent));
        self.prepared(limits, None, |_, error| error)
    }

    fn compose(&self, limits: &Options) -> Result<Composer<'_>> {
        let mut composer = Composer::new(&self.group);
        self.root.map_or(Ok(()), |root| composer.factor(root, &self.compounds, limits))?;
        Ok(composer)
    }
}
