//! The nodes that some traces are made of, in the order of their age.

use crate::group::ones;
use crate::kernel::{Kernel, Shape, Trace};
use crate::number::exponents::{Exponent, Exponents};
use crate::slp::monoid::descendants;
use crate::{Grammar, Result, Symbol};
use num_bigint::BigUint;

/// A set of nodes that has the parts of each. A node's *place* is the number of older ones in it.
pub(crate) struct Listing {
    /// The nodes' indices in order, if they are few among those of the arena. The rest is then empty.
    few: Vec<u32>,
    /// A bit for each node up to the youngest root.
    marks: Vec<u64>,
    /// For each word of the marks, how many are set in the words before it.
    before: Vec<u32>,
    len: usize,
}

impl Listing {
    /// Takes a step for each node below the roots, and if those are many, one for every 64 others.
    pub(super) fn of(kernel: &dyn Kernel, roots: &[Trace]) -> Self {
        let youngest = roots.iter().map(|root| root.index()).max().unwrap_or(0);
        if let Some(few) = few_nodes(kernel, roots, youngest / 1024) {
            return Self { len: few.len(), few, marks: Vec::new(), before: Vec::new() };
        }
        let mut marks = vec![0u64; youngest / 64 + 1];
        let mark = |marks: &mut [u64], trace: Trace| {
            marks[trace.index() / 64] |= u64::from(!trace.is_empty()) << (trace.index() % 64)
        };
        roots.iter().for_each(|&root| mark(&mut marks, root));
        for word in (0..marks.len()).rev() {
            let mut unvisited = u64::MAX;
            while let Some(bit) = (marks[word] & unvisited).checked_ilog2() {
                unvisited = (1 << bit) - 1;
                let shape = kernel.shape(Trace::at(64 * word + bit as usize));
                shape.parts().for_each(|part| mark(&mut marks, part));
            }
        }
        let mut len = 0;
        let count = |word: &u64| {
            len += word.count_ones();
            len - word.count_ones()
        };
        Self {
            few: Vec::new(),
            before: marks.iter().map(count).collect(),
            marks,
            len: len as usize,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Each node, read forwards, the oldest first.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Trace> {
        let marked = self
            .marks
            .iter()
            .enumerate()
            .flat_map(|(word, &bits)| ones(bits).map(move |bit| Trace::at(64 * word + bit)));
        self.few.iter().map(|&index| Trace::at(index as usize)).chain(marked)
    }

    /// The place of a listed node.
    #[inline]
    pub(crate) fn place(&self, trace: Trace) -> usize {
        if self.marks.is_empty() {
            return self.few.partition_point(|&index| (index as usize) < trace.index());
        }
        let (word, bit) = (trace.index() / 64, trace.index() % 64);
        (self.before[word] + (self.marks[word] & ((1 << bit) - 1)).count_ones()) as usize
    }

    /// The nodes as rules, and the symbol of each root that is not empty. The rules keep the order
    /// of the nodes, whose ages guide the next tool in a pipe.
    pub(super) fn rules(
        &self,
        kernel: &mut dyn Kernel,
        (rank, roots): (usize, &[Trace]),
        digits: impl Fn(&mut Exponents, Exponent) -> BigUint,
    ) -> Result<(Grammar, Vec<Option<Symbol>>)> {
        let (mut grammar, mut symbols) = (Grammar::new(rank), Vec::with_capacity(self.len));
        let symbol = |symbols: &[Symbol], trace: Trace| {
            symbols[self.place(trace)].inverse_if(trace.is_inverse())
        };
        for node in self.nodes() {
            symbols.push(match kernel.shape(node) {
                Shape::Run(letter, Exponent::ONE) => letter,
                Shape::Run(letter, times) => {
                    grammar.power(letter, digits(kernel.exponents_mut(), times))?
                }
                Shape::Power(base, times) => {
                    grammar.power(symbol(&symbols, base), digits(kernel.exponents_mut(), times))?
                }
                Shape::Pair(left, right) => {
                    grammar.product(&[symbol(&symbols, left), symbol(&symbols, right)])?
                }
            });
        }
        let roots = roots.iter().map(|&root| (!root.is_empty()).then(|| symbol(&symbols, root)));
        Ok((grammar, roots.collect()))
    }
}

/// The indices of the nodes below `roots`, in order, unless there are as many as `most`.
fn few_nodes(kernel: &dyn Kernel, roots: &[Trace], most: usize) -> Option<Vec<u32>> {
    if roots.len() >= most {
        return None;
    }
    let roots = roots.iter().filter(|root| !root.is_empty()).map(|root| root.index());
    let parts = |node| kernel.shape(Trace::at(node)).parts().map(Trace::index);
    let mut found = Vec::from_iter(descendants(roots, parts).take(most).map(|x| x.0 as u32));
    found.reverse();
    (found.len() < most).then_some(found)
}
