//! The kernel's pieces behind one interface, whatever the outline.

use super::alphabets::Alphabets;
use super::collect::Generations;
use super::compare::{FastPath, Paused};
use super::handle::{Infimum, Shape, Trace};
use super::nodes::{Nodes, Renaming};
use super::outline::{Ends, Outline, Sets};
use crate::group::{Alphabet, GeneratorSet, Wide};
use crate::meter::Tuning;
use crate::number::exponents::{Exponent, Exponents};
use crate::number::rough::RoughLength;
use crate::{Group, Symbol};
use std::cell::RefCell;
use std::sync::Arc;

/// Nodes of traces, and the fast path. No method fails: the caller watches the size.
pub(crate) trait Kernel: Send {
    /// The number of nodes.
    fn len(&self) -> usize;

    /// The room that everything takes, in nodes.
    fn size(&self) -> usize;

    /// The subproblems so far that the memos could not answer.
    fn steps(&self) -> u64;

    fn exponents(&self) -> &Exponents;

    fn exponents_mut(&mut self) -> &mut Exponents;

    /// The trace must not be empty.
    fn shape(&self, trace: Trace) -> Shape;

    fn rough_length(&self, trace: Trace) -> RoughLength;

    /// The generators that occur in the trace.
    fn alphabet(&self, trace: Trace) -> Alphabet;

    /// The generators that some spelling of the trace begins with.
    fn first(&self, trace: Trace) -> Alphabet;

    /// The least letter that some spelling of the trace begins with. It must not be empty.
    fn first_letter(&self, trace: Trace) -> Symbol;

    /// The generators that can be moved across the whole trace, and are not in it.
    fn link(&self, trace: Trace) -> Alphabet;

    /// The trace over the first connected part of its generators, and that over the others.
    fn first_factor(&self, trace: Trace) -> (Trace, Trace);

    /// A power of one letter.
    fn run(&mut self, letter: Symbol, exponent: Exponent) -> Trace;

    /// A power of a connected pair: one node, or a few for each bit of a short exponent.
    fn power(&mut self, base: Trace, exponent: Exponent) -> Trace;

    /// Whether the trace is a [`Shape::Power`], or is made of one.
    fn has_power(&mut self, trace: Trace) -> bool;

    /// `left` then `right`; nothing cancels.
    fn concat(&mut self, left: Trace, right: Trace) -> Trace;

    /// The longest prefix over `generators` and the rest, by the fast path's memo. `None` where the
    /// nodes do not know their generators.
    fn split(&mut self, trace: Trace, generators: Alphabet) -> Option<(Trace, Trace)>;

    /// The infimum, or `None` for a pause after `allowance` steps.
    fn compare(&mut self, operands: [Trace; 2], allowance: u64) -> Option<Infimum>;

    /// Goes on after a pause, for `allowance` more steps.
    fn resume(&mut self, allowance: u64) -> Option<Infimum>;

    fn paused(&self) -> Paused<'_>;

    /// During a pause, takes `result` as the answer to the frame at `depth`.
    fn settle(&mut self, depth: usize, result: Infimum);

    /// The entries that every collection has to read, however few nodes are new.
    fn collection_overhead(&self) -> usize;

    /// Drops recent nodes that `roots` do not reach. Every handle is void afterwards, but those of
    /// the roots can be renamed.
    fn collect(&mut self, roots: &[Trace]) -> Renaming;
}

/// The kernel with the smallest nodes that serve the group.
pub(crate) fn kernel_for(group: &Arc<Group>, tuning: &Tuning) -> Box<dyn Kernel> {
    match group.rank().max(tuning.least_width) {
        rank if rank <= u8::CAPACITY => Machine::<Sets<u8>>::boxed(group, tuning),
        rank if rank <= u16::CAPACITY => Machine::<Sets<u16>>::boxed(group, tuning),
        _ if group.is_free() => Machine::<Ends>::boxed(group, tuning),
        rank if rank <= u64::CAPACITY => Machine::<Sets<u64>>::boxed(group, tuning),
        rank if rank <= Wide::<4>::CAPACITY => Machine::<Sets<Wide<4>>>::boxed(group, tuning),
        rank if rank <= Wide::<8>::CAPACITY => Machine::<Sets<Wide<8>>>::boxed(group, tuning),
        _ => Machine::<Sets<Alphabet>>::boxed(group, tuning),
    }
}

struct Machine<O: Outline> {
    nodes: Nodes<O>,
    fast: FastPath<O::Set>,
    generations: Generations,
    /// Used only where the outline lumps the generators together.
    alphabets: RefCell<Alphabets>,
}

// SAFETY: a `Trace` is a plain number, which lacks `Send` only as a mark. Besides traces these fields
// hold owned tables, an `Arc<Group>`, and outlines and sets, which are bound to be `Send`.
unsafe impl<O: Outline> Send for Machine<O> {}

impl<O: Outline> Machine<O> {
    fn boxed(group: &Arc<Group>, tuning: &Tuning) -> Box<dyn Kernel> {
        let nodes = Nodes::<O>::new(group, tuning.squaring_bits);
        Box::new(Self {
            generations: Generations::new(nodes.len()),
            nodes,
            fast: FastPath::new(group, tuning),
            alphabets: RefCell::new(Alphabets::new(group.rank())),
        })
    }
}

impl<O: Outline> Kernel for Machine<O> {
    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn size(&self) -> usize {
        self.nodes.size() + self.fast.size() + self.alphabets.borrow().size()
    }

    fn steps(&self) -> u64 {
        self.fast.steps()
    }

    fn exponents(&self) -> &Exponents {
        self.nodes.exponents()
    }

    fn exponents_mut(&mut self) -> &mut Exponents {
        self.nodes.exponents_mut()
    }

    fn shape(&self, trace: Trace) -> Shape {
        self.nodes.shape(trace)
    }

    fn rough_length(&self, trace: Trace) -> RoughLength {
        self.nodes.length(trace)
    }

    fn alphabet(&self, trace: Trace) -> Alphabet {
        if O::LUMPED {
            self.alphabets.borrow_mut().of(&self.nodes, trace)
        } else {
            self.nodes.alphabet(trace).widened()
        }
    }

    fn first(&self, trace: Trace) -> Alphabet {
        if O::LUMPED && !trace.is_empty() {
            Alphabet::single(self.nodes.outline(trace).0.leader(trace.is_inverse()))
        } else {
            self.nodes.first(trace).widened()
        }
    }

    fn first_letter(&self, trace: Trace) -> Symbol {
        self.nodes.outline(trace).0.first_letter(trace.is_inverse())
    }

    fn link(&self, trace: Trace) -> Alphabet {
        if O::LUMPED && trace.is_empty() {
            self.nodes.group().alphabet()
        } else {
            self.nodes.link(trace).widened()
        }
    }

    fn first_factor(&self, trace: Trace) -> (Trace, Trace) {
        self.nodes.first_factor(trace)
    }

    fn run(&mut self, letter: Symbol, exponent: Exponent) -> Trace {
        self.nodes.run(letter, exponent)
    }

    fn power(&mut self, base: Trace, exponent: Exponent) -> Trace {
        self.nodes.power(base, exponent)
    }

    fn has_power(&mut self, trace: Trace) -> bool {
        self.nodes.has_power(trace)
    }

    fn concat(&mut self, left: Trace, right: Trace) -> Trace {
        self.nodes.concat(left, right)
    }

    fn split(&mut self, trace: Trace, generators: Alphabet) -> Option<(Trace, Trace)> {
        (!O::LUMPED).then(|| self.fast.split(&mut self.nodes, trace, O::Set::narrowed(&generators)))
    }

    fn compare(&mut self, operands: [Trace; 2], allowance: u64) -> Option<Infimum> {
        self.fast.compare(&mut self.nodes, operands, allowance)
    }

    fn resume(&mut self, allowance: u64) -> Option<Infimum> {
        self.fast.resume(&mut self.nodes, allowance)
    }

    fn paused(&self) -> Paused<'_> {
        self.fast.paused()
    }

    fn settle(&mut self, depth: usize, result: Infimum) {
        self.fast.settle(&mut self.nodes, depth, result)
    }

    fn collection_overhead(&self) -> usize {
        self.nodes.replacements().len()
    }

    fn collect(&mut self, roots: &[Trace]) -> Renaming {
        let renaming = self.generations.collect(&mut self.nodes, &mut self.fast, roots);
        self.alphabets.get_mut().truncate(renaming.base());
        renaming
    }
}
