//! Whether a map of the generators is a conjugation.

use super::Elements;
use crate::engine::Answer;
use crate::trace::{Letters, Trace};
use crate::{Result, Symbol};

impl<L: Letters> Elements<'_, L> {
    /// The shortest x with `images[a] = x a x^-1` for every generator a.
    ///
    /// Each image must be a double cone v a v^-1, and any solution has every v as a prefix, so
    /// their supremum is the only candidate. It is a solution if, for each a, what it adds to v
    /// commutes with a. That can fail: a, b, a c a^-1 in a free group has the candidate a.
    pub(crate) fn inner_conjugator(
        &mut self,
        images: &[Trace],
        names: &[String],
    ) -> Result<Answer<Trace>> {
        let mut candidate = Trace::EMPTY;
        let mut cones = Vec::new();
        for (a, &image) in images.iter().enumerate() {
            let Some((_, cone)) = self.cone(image)?.filter(|&(letter, _)| letter == Symbol::new(a))
            else {
                return Ok(Answer::No(format!(
                    "not inner: the image of {0} is not conjugate to {0}",
                    names[a]
                )));
            };
            let Some(supremum) = self.0.supremum(candidate, cone)? else {
                let name = &names[a];
                return Ok(Answer::No(format!(
                    "not inner: no conjugator serves both {name} and the generators before it"
                )));
            };
            candidate = supremum;
            cones.push(cone);
        }
        for (a, cone) in cones.into_iter().enumerate() {
            let [added, _] = self.0.infimum(candidate, cone)?.rests;
            if !self.0.alphabet(added).within(self.0.graph.link(a) | L::generator(a)) {
                return Ok(Answer::No(format!(
                    "not inner: the only possible conjugator gives {} another image",
                    names[a]
                )));
            }
        }
        Ok(Answer::Yes(candidate))
    }
}
