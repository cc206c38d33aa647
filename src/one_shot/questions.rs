//! Questions in the group.

use super::engine::{Answer, Engine, describe, expect_words, names};
use crate::morphism::triviality::Triviality;
use crate::values::Words;
use crate::{Document, Element, Error, Reason, Result, Symbol, Verdict};
use num_bigint::BigUint;
use std::borrow::Cow;

impl Engine {
    /// What `answer` makes of each reduced word, under that word's name.
    fn each(
        &mut self,
        document: &Document,
        answer: impl Fn(Element) -> Result<Element>,
    ) -> Result<Document> {
        self.compute(document, names(document), |context| {
            context.elements(document)?.into_iter().map(answer).collect()
        })
    }

    /// Each word, reduced. A trivial word comes back with no symbols.
    pub fn reduce(&mut self, document: &Document) -> Result<Document> {
        self.each(document, Ok)
    }

    /// For each word w, the cyclically reduced c with w = d c d^-1 and d shortest.
    pub fn cores(&mut self, document: &Document) -> Result<Document> {
        self.each(document, |word| Ok(word.core()?.1))
    }

    /// For each word w, the shortest d with w = d c d^-1 and c cyclically reduced.
    pub fn core_conjugators(&mut self, document: &Document) -> Result<Document> {
        self.each(document, |word| Ok(word.core()?.0))
    }

    /// For each word w, the r with w = r^k and k greatest. Each equation is checked.
    pub fn roots(&mut self, document: &Document) -> Result<Document> {
        self.each(document, |word| Ok(word.root()?.0))
    }

    /// For each word, the greatest k for which it is a k-th power, or 0 if it is trivial.
    pub fn root_exponents(&mut self, document: &Document) -> Result<Vec<BigUint>> {
        self.ask(document.group(), |context| {
            context.elements(document)?.iter().map(|word| Ok(word.root()?.1)).collect()
        })
    }

    /// For each word w, the shortest v with w = v a v^-1, where a is `letter` or, without one, any
    /// letter. No if some word has none.
    pub fn cones(
        &mut self,
        document: &Document,
        letter: Option<Symbol>,
    ) -> Result<Answer<Document>> {
        let wanted = match letter.map(|a| (document.group().names().get(a.index()), a.is_inverse()))
        {
            None => "a letter".to_string(),
            Some((Some(name), inverse)) => format!("{name}{}", if inverse { "^-1" } else { "" }),
            Some((None, _)) => {
                return Err(Error::invalid("a cone's letter must be a generator or its inverse"));
            }
        };
        self.ask_for_words((document.group(), document.label()), names(document), |context| {
            let mut words = context.elements(document)?;
            for (place, word) in words.iter_mut().enumerate() {
                let cone = word.cone()?.yes().filter(|cone| letter.is_none_or(|a| a == cone.1));
                let Some((cone, _)) = cone else {
                    let word = describe(document, place);
                    return Ok(Answer::No(format!("{word} is not conjugate to {wanted}")));
                };
                *word = cone;
            }
            Ok(Answer::Yes(words))
        })
    }

    /// For one word or more, a least generating set of all that commutes with them. It has no
    /// words if only the identity does. Each is checked before it is given.
    pub fn centraliser(&mut self, document: &Document) -> Result<Document> {
        expect_words(document, 1.., "one word or more")?;
        self.compute(document, None, |context| context.centraliser(&context.elements(document)?))
    }

    /// For two words u and v, an x with u = x v x^-1. The equation is checked before it is given.
    pub fn conjugator(&mut self, document: &Document) -> Result<Answer<Document>> {
        expect_words(document, 2..=2, "two words")?;
        self.ask_for_words((document.group(), document.label()), None, |context| {
            one(context.conjugator_of(&Words::Written(document), false)?)
        })
    }

    /// For the words u1 ... uk and then v1 ... vk, one x with ui = x vi x^-1 for every i. Each
    /// equation is checked before it is given.
    pub fn tuple_conjugator(&mut self, document: &Document) -> Result<Answer<Document>> {
        let count = document.words().len().div_ceil(2).max(1) * 2;
        expect_words(document, count..=count, "two tuples of one length, so 2, 4, 6 ... words")?;
        self.ask_for_words((document.group(), document.label()), None, |context| {
            one(context.conjugator_of(&Words::Written(document), true)?)
        })
    }

    /// The shortest x with w = x a x^-1 for each generator a and its word w.
    ///
    /// Words are matched to generators by name, or by position if none has a name.
    pub fn inner_conjugator(&mut self, document: &Document) -> Result<Answer<Document>> {
        let (places, mut images) = (document.image_places()?, Cow::Borrowed(document));
        if !places.is_sorted() {
            let words = places.iter().map(|&place| document.words()[place].clone());
            images = Cow::Owned(document.clone().with_words(words.collect())?);
        }
        self.ask_for_words((document.group(), document.label()), None, |context| {
            match context.test_images(&Words::Written(&images), Triviality::new(None, true))? {
                Verdict::No(Reason::Matrices(how)) => Ok(Answer::No(format!("not inner: {how}"))),
                verdict => one(verdict),
            }
        })
    }
}

fn one(verdict: Verdict<Element>) -> Result<Answer<Vec<Element>>> {
    Ok(verdict.map(|witness| vec![witness]).into())
}
