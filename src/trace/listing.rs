//! The nodes that some traces are made of, in the order of their age.

use super::node_values::Shapes;
use crate::kernel::{Kernel, Shape, Trace};
use crate::number::exponents::{Exponent, Exponents};
use crate::{Grammar, Result, Symbol};
use num_bigint::BigUint;
use std::collections::BinaryHeap;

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
        let marked = self.marks.iter().enumerate().flat_map(|(word, &bits)| {
            let lowest_off = |&bits: &u64| Some(bits & (bits - 1)).filter(|&bits| bits != 0);
            std::iter::successors((bits != 0).then_some(bits), lowest_off)
                .map(move |bits| Trace::at(64 * word + bits.trailing_zeros() as usize))
        });
        self.few.iter().map(|&index| Trace::at(index as usize)).chain(marked)
    }

    /// The traces that are met on the way down from a listed `root`, the oldest first. A node can
    /// be met both ways round.
    pub(crate) fn as_met_under(&self, shapes: &impl Shapes, root: Trace) -> Vec<Trace> {
        let (mut is_met, mut met) = (vec![false; 2 * self.len], Vec::new());
        let at = |trace: Trace| 2 * self.place(trace) + usize::from(trace.is_inverse());
        is_met[at(root)] = true;
        for node in self.nodes().collect::<Vec<_>>().into_iter().rev() {
            for trace in [node, node.inverse()] {
                if is_met[at(trace)] {
                    met.push(trace);
                    shapes.shape_of(trace).parts().for_each(|part| is_met[at(part)] = true);
                }
            }
        }
        met.reverse();
        met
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

/// The indices of the nodes below `roots`, in order, unless there are more than `most`.
fn few_nodes(kernel: &dyn Kernel, roots: &[Trace], most: usize) -> Option<Vec<u32>> {
    if roots.len() >= most {
        return None;
    }
    let index = |trace: &Trace| (!trace.is_empty()).then_some(trace.index() as u32);
    let (mut found, mut pending) =
        (Vec::new(), BinaryHeap::from_iter(roots.iter().filter_map(index)));
    // A node is younger than its parts, so all its mentions are in the heap when it comes out.
    while let Some(node) = pending.pop() {
        if found.last() == Some(&node) {
            continue;
        }
        if found.len() == most {
            return None;
        }
        found.push(node);
        pending.extend(kernel.shape(Trace::at(node as usize)).parts().map(|p| p.index() as u32));
    }
    found.reverse();
    Some(found)
}
