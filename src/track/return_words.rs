//! An automaton that reads the leaves of a train track in compressed pieces.
//!
//! A *leaf* is a path in the image of an edge under a power of the map. One edge is the *marker*, and
//! a *return word* leads along a leaf from one crossing of the marker through the next. Each lies
//! across one rule of a power of the map, so they are few, however long they are.

use super::editor::Editor;
use crate::element::turns::turns;
use crate::morphism::homomorphism::Homomorphism;
use crate::number::rough::RoughLength;
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};
use rustc_hash::FxHashSet;

/// A path, and the state in which it ends.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) path: Trace,
    pub(super) state: usize,
}

/// For each state its branches, whose first edges differ. The states 0 and 1 follow the marker and its
/// inverse, and are the roots of two prefix trees. It reads every leaf, and only legal paths.
pub(super) struct ReturnWords(pub(super) Vec<Vec<Branch>>);

impl ReturnWords {
    /// Only the last edge of a return word is the marker, so none is a proper prefix of another.
    fn insert(&mut self, arena: &mut Arena, before: Symbol, mut word: Trace) -> Result<()> {
        let root = |marker: Symbol| usize::from(marker.is_inverse());
        let (mut state, end) = (root(before), root(arena.first_letter(word.inverse()).inverse()));
        while !word.is_empty() {
            let is_alike = |b: &Branch| arena.first_letter(b.path) == arena.first_letter(word);
            let Some(place) = self.0[state].iter().position(is_alike) else {
                self.0[state].push(Branch { path: word, state: end });
                break;
            };
            let old = self.0[state][place];
            let common = arena.infimum(old.path, word)?;
            if !common.rests[0].is_empty() {
                self.0[state][place] = Branch { path: common.prefix, state: self.0.len() };
                self.0.push(vec![Branch { path: common.rests[0], ..old }]);
            }
            (state, word) = (self.0[state][place].state, common.rests[1]);
        }
        Ok(())
    }
}

impl Editor<'_> {
    /// The matrix must be primitive, and no edge finished. From now on all edges but the `marker`
    /// count as finished.
    pub(super) fn return_words(&mut self, marker: usize) -> Result<ReturnWords> {
        let mut active = self.graph.active();
        let mut pending = Vec::from_iter(self.taken(&active)?.iter().map(|turn| turn.directions));
        // Once every image crosses the marker, a return word lies in the image of two edges of a leaf.
        let (mut map, mut power) = (Homomorphism::new(self.words.clone()), self.words.clone());
        while active.iter().any(|&edge| !self.arena.alphabet(power[edge]).contains(marker)) {
            for &edge in &active {
                power[edge] = map.of(self.arena, power[edge])?;
            }
        }
        let (mut taken, mut images) = (FxHashSet::default(), Vec::new());
        while let Some(turn) = pending.pop() {
            if taken.insert(turn) {
                let [one, other] = turn.map(|d| power[d.index()].inverse_if(d.is_inverse()));
                images.push(self.arena.product(one.inverse(), other)?);
                pending.push(turn.map(|d| self.arena.first_letter(self.image(d))));
            }
        }
        active.retain(|&edge| edge != marker);
        self.relative_to(&active);
        let mut found = ReturnWords(vec![Vec::new(); 2]);
        for turn in turns::<RoughLength>(self.arena, &mut self.heads, (&images, false))? {
            let between = self.arena.product(turn.stretches[0].inverse(), turn.stretches[1])?;
            let [d, e] = turn.directions;
            for (from, way, to) in [(d, between, e), (e, between.inverse(), d)] {
                let word = self.arena.product(way, Trace::letter(to))?;
                found.insert(self.arena, from.inverse(), word)?;
            }
        }
        Ok(found)
    }
}
