//! Reading the graph out of a train track's document, which formats/tracks.md specifies.

use crate::quote::Name;
use crate::{Document, Error, Result, Word};

/// The graph of a train track. Edges are the document's generators.
pub(crate) struct TrackShape {
    /// For each gate, the number of its vertex.
    pub(crate) vertices: Vec<u32>,
    /// For each edge, the gates of its start and its end.
    pub(crate) gates: Vec<[usize; 2]>,
    /// For each edge, the place of its stratum.
    pub(crate) strata: Vec<usize>,
    pub(crate) images: Vec<Word>,
}

impl TrackShape {
    pub(crate) fn read(document: &Document) -> Result<Self> {
        let names = document.group().names();
        let (mut gates, mut strata) = (vec![[None; 2]; names.len()], vec![None; names.len()]);
        let (mut vertices, mut count) = (Vec::new(), 0);
        let refusal = |cause: String| {
            Error::invalid(format!(
                "this is no train track, such as aut-growth --track writes: {cause}"
            ))
        };
        for (word, name) in
            document.words().iter().filter_map(|word| Some((word, word.name.as_ref()?)))
        {
            // Taking one letter too many ends a long word at its first repeat.
            let letters = document.letters(word).take(2 * names.len() + 1);
            let gate = name.strip_prefix("vertex").and_then(|rest| rest.split_once("_gate"));
            if let Some(vertex) = gate.and_then(|(number, _)| number.parse().ok()) {
                for direction in letters {
                    let end = &mut gates[direction.index()][usize::from(direction.is_inverse())];
                    if end.replace(vertices.len()).is_some() {
                        return Err(refusal(format!(
                            "an end of {} is listed twice",
                            Name(&names[direction.index()])
                        )));
                    }
                }
                vertices.push(vertex);
            } else if name.starts_with("stratum") {
                letters.for_each(|edge| strata[edge.index()] = Some(count));
                count += 1;
            }
        }
        let mut shape =
            Self { vertices, gates: Vec::new(), strata: Vec::new(), images: Vec::new() };
        for ((name, [from, to]), stratum) in names.iter().zip(gates).zip(strata) {
            let lacks = |what: &str| refusal(format!("the edge {} has no {what}", Name(name)));
            let image = document.words().iter().find(|word| word.name.as_ref() == Some(name));
            shape.gates.push(from.zip(to).ok_or_else(|| lacks("gate at one of its ends"))?.into());
            shape.strata.push(stratum.ok_or_else(|| lacks("stratum"))?);
            shape.images.push(image.ok_or_else(|| lacks("image"))?.clone());
        }
        Ok(shape)
    }
}
