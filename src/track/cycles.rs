//! Spanning trees and bases of loops, in a graph whose edges carry words.

use super::graph::Graph;
use crate::element::reduce::{product, product_of};
use crate::trace::{Arena, Trace};
use crate::{Result, Symbol};

/// The two ends of an edge, and its word.
pub(super) type Edge = ([usize; 2], Trace);

pub(super) fn labelled(graph: &Graph, edges: &[usize]) -> Vec<Edge> {
    let edge = |d: Symbol| ([graph.origin(d), graph.terminus(d)], Trace::letter(d));
    edges.iter().map(|&number| edge(Symbol::new(number))).collect()
}

pub(super) struct Cycles {
    /// For each vertex, the word of the path to it from the root of its tree.
    pub(super) paths: Vec<Trace>,
    /// For each component, the edges outside its tree: the place of each, and the word of its loop.
    pub(super) bases: Vec<Vec<(usize, Trace)>>,
    /// The vertices of each component.
    pub(super) components: Vec<Vec<usize>>,
}

impl Cycles {
    pub(super) fn of(arena: &mut Arena, vertices: usize, edges: &[Edge]) -> Result<Self> {
        let (mut paths, mut bases) = (vec![None; vertices], Vec::new());
        let (mut is_used, mut components) = (vec![false; edges.len()], Vec::new());
        while let Some(first) = is_used.iter().position(|&is_used| !is_used) {
            let (mut basis, mut pending) = (Vec::new(), vec![edges[first].0[0]]);
            paths[pending[0]] = Some(Trace::EMPTY);
            let mut component = Vec::new();
            while let Some(vertex) = pending.pop() {
                component.push(vertex);
                let here = paths[vertex].expect("it has been reached");
                for (place, &(ends, word)) in edges.iter().enumerate() {
                    if !ends.contains(&vertex) || std::mem::replace(&mut is_used[place], true) {
                        continue;
                    }
                    if let [Some(from), Some(to)] = ends.map(|end| paths[end]) {
                        basis.push((place, product_of(arena, &[from, word, to.inverse()])?));
                    } else {
                        let far = ends[usize::from(ends[0] == vertex)];
                        paths[far] =
                            Some(product(arena, here, word.inverse_if(ends[0] != vertex))?);
                        pending.push(far);
                    }
                }
            }
            bases.push(basis);
            components.push(component);
        }
        Ok(Self {
            paths: paths.into_iter().map(|path| path.unwrap_or(Trace::EMPTY)).collect(),
            bases,
            components,
        })
    }
}
