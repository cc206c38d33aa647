//! Yes with a witness, or no with a reason.

use crate::Result;
use std::fmt;

/// The answer to a question in the group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict<T> {
    /// Yes, and this shows it.
    Yes(T),
    /// No, for this reason.
    No(Reason),
}

impl<T> Verdict<T> {
    /// The witness, if the answer is yes.
    pub fn yes(self) -> Option<T> {
        match self {
            Self::Yes(witness) => Some(witness),
            Self::No(_) => None,
        }
    }

    /// Whether the answer is yes.
    pub fn is_yes(&self) -> bool {
        matches!(self, Self::Yes(_))
    }

    /// The same answer, with `convert` applied to its witness.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Verdict<U> {
        match self {
            Self::Yes(witness) => Verdict::Yes(convert(witness)),
            Self::No(reason) => Verdict::No(reason),
        }
    }

    pub(crate) fn try_map<U>(self, convert: impl FnOnce(T) -> Result<U>) -> Result<Verdict<U>> {
        Ok(match self {
            Self::Yes(witness) => Verdict::Yes(convert(witness)?),
            Self::No(reason) => Verdict::No(reason),
        })
    }
}

/// Why an answer is no. It displays as one line. A generator is given by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Matrices modulo a prime tell the two sides apart, in the way that this says.
    Matrices(String),
    /// A trivial mapping class keeps each curve, and its orientation.
    CurveMoved,
    /// A conjugate of g^k is trivial only if the order of g divides k.
    OrderOfBase,
    /// Conjugate elements have cores of one length.
    CoreLengths,
    /// Their cores have each letter equally often.
    CoreLetters,
    /// One core is a rotation of the other.
    NoCommonShift,
    /// One conjugation of a tuple would also conjugate each product of its members.
    ProductsNotConjugate,
    /// No conjugator serves both the pair at this place, counted from 0, and the other pairs.
    NoConjugatorForPair(usize),
    /// The element is no conjugate of a generator or of a generator's inverse.
    NotConjugateToLetter,
    /// An inner automorphism takes this generator to a conjugate.
    ImageNotConjugate(String),
    /// The generators before this one have a common conjugator, but not together with it.
    NoCommonConjugator(String),
    /// Only one conjugator could serve, and it gives this generator another image.
    OtherImage(String),
    /// The identity fixes this generator.
    Moved(String),
    /// Equal maps give this generator one image.
    ImagesDiffer(String),
    /// Automorphisms f and g are equal in Out only if f g^-1 is inner.
    QuotientNotInner,
    /// Classes f and g are equal only if f g^-1 is trivial.
    QuotientNotTrivial,
    /// A member of a subgroup can be read along its folded graph.
    LeavesGraph,
    /// A member of a subgroup leads from the base of its folded graph back to the base.
    EndsElsewhere,
    /// The map has no inverse, for the cause that this gives: a determinant, a factor that is not
    /// kept, or the rank or index of an image.
    NotAutomorphism(String),
    /// The word is a member of no basis, for the cause that this gives.
    NotPrimitive(String),
    /// Several words are not conjugate to distinct members of one basis, for the cause that this
    /// gives. Each may still be primitive.
    NotInOneBasis(String),
    /// No automorphism takes one word to the other, for the cause that this gives.
    OrbitsDiffer(String),
    /// Conjugate maps agree in what this names.
    InvariantsDiffer(&'static str),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Matrices(how) => f.write_str(how),
            Self::CurveMoved => write!(f, "a curve of the surface is moved or reversed"),
            Self::OrderOfBase => {
                write!(f, "it is a power, and the order of its base does not divide the exponent")
            }
            Self::CoreLengths => write!(f, "not conjugate: the cores have different lengths"),
            Self::CoreLetters => write!(f, "not conjugate: the cores have different letter counts"),
            Self::NoCommonShift => write!(f, "not conjugate: the cores have no common shift"),
            Self::ProductsNotConjugate => write!(
                f,
                "not simultaneously conjugate: a product in one tuple is not conjugate to the same product in the other"
            ),
            Self::NoConjugatorForPair(place) => write!(
                f,
                "not simultaneously conjugate: no conjugator serves both pair {} and the others",
                place + 1
            ),
            Self::LeavesGraph => write!(f, "not a member: it leaves the subgroup's graph"),
            Self::EndsElsewhere => {
                write!(f, "not a member: it ends away from the base of the subgroup's graph")
            }
            Self::NotAutomorphism(cause) => write!(f, "not an automorphism: {cause}"),
            Self::NotPrimitive(cause) => write!(f, "not primitive: {cause}"),
            Self::NotInOneBasis(cause) => write!(f, "the words are not in one basis: {cause}"),
            Self::OrbitsDiffer(cause) => write!(f, "not in one orbit: {cause}"),
            Self::InvariantsDiffer(how) => write!(f, "not conjugate: {how}"),
            Self::NotConjugateToLetter => write!(f, "not conjugate to a letter"),
            Self::ImageNotConjugate(name) => {
                write!(f, "not inner: the image of {name} is not conjugate to {name}")
            }
            Self::NoCommonConjugator(name) => {
                write!(
                    f,
                    "not inner: no conjugator serves both {name} and the generators before it"
                )
            }
            Self::Moved(name) => write!(f, "it moves {name}"),
            Self::ImagesDiffer(name) => write!(f, "they give {name} different images"),
            Self::QuotientNotInner => write!(f, "their quotient is not inner"),
            Self::QuotientNotTrivial => write!(f, "their quotient is not trivial"),
            Self::OtherImage(name) => {
                write!(f, "not inner: the only possible conjugator gives {name} another image")
            }
        }
    }
}
