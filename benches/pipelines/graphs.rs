//! The graphs that are measured.

use anyhow::Result;
use fastrand::Rng;
use raag_slp::Group;
use raag_slp::format::parse_group;
use std::sync::Arc;

/// Names, ranks and commuting pairs: free groups, products, and three with slow growth.
const STANDARD: [(&str, usize, &str); 8] = [
    ("f3", 3, ""),
    ("f6", 6, ""),
    ("f3xz", 4, "ad bd cd"),
    ("z2*z2*z", 5, "ab cd"),
    ("f2xf2*z", 5, "ac ad bc bd"),
    ("thick-pentagon", 10, "ac ad bc bd ce cf de df eg eh fg fh gi gj hi hj ai aj bi bj"),
    ("thick-path", 7, "ac ad bc bd cd ce de ef eg"),
    ("tree", 7, "ae be ef cf fg dg"),
];

#[derive(Clone)]
pub struct Graph {
    /// What `--graph` takes to get this graph again, unless it is a large random one.
    pub name: String,
    pub group: Arc<Group>,
}

pub fn standard() -> Result<Vec<Graph>> {
    STANDARD.iter().map(|(name, ..)| Graph::named(name)).collect()
}

impl Graph {
    pub fn named(name: &str) -> Result<Self> {
        let group = match STANDARD.iter().find(|(known, ..)| *known == name) {
            Some(&(_, rank, pairs)) => {
                let end = |pair: &str, side: usize| usize::from(pair.as_bytes()[side] - b'a');
                let edges = pairs.split_whitespace().map(|pair| (end(pair, 0), end(pair, 1)));
                Arc::new(Group::with_rank(rank, edges)?)
            }
            None => parse_group(name, false)?,
        };
        Ok(Self { name: name.into(), group })
    }

    /// A random tree, each vertex of which hangs from an earlier one.
    pub fn tree(rank: usize, rng: &mut Rng) -> Result<Self> {
        let group = Group::with_rank(rank, (1..rank).map(|v| (rng.usize(..v), v)))?;
        Ok(Self { name: format!("a tree of {rank}"), group: Arc::new(group) })
    }

    pub fn is_free(&self) -> bool {
        self.group.edges().next().is_none()
    }

    pub fn is_standard(&self) -> bool {
        STANDARD.iter().any(|(name, ..)| *name == self.name)
    }

    /// A graph of 4 to 12 vertices, some of which copy part or all of an earlier one's link. Such
    /// a vertex admits transvections, which a uniformly random graph of this size mostly lacks.
    pub fn random(rng: &mut Rng) -> Result<Self> {
        let (rank, density) = (rng.usize(4..=12), 0.15 + 0.6 * rng.f64());
        let mut joined = vec![vec![false; rank]; rank];
        for new in 1..rank {
            let model = (new > 2 && rng.u8(..3) > 0).then(|| rng.usize(..new));
            let faithful = rng.bool();
            let row: Vec<bool> = (0..new)
                .map(|old| match model {
                    None => rng.f64() < density,
                    Some(model) if model == old => rng.bool(),
                    Some(model) => joined[model][old] && (faithful || rng.bool()),
                })
                .collect();
            for (old, edge) in row.into_iter().enumerate() {
                (joined[new][old], joined[old][new]) = (edge, edge);
            }
        }
        let bits: Vec<bool> = (0..rank).flat_map(|v| joined[v][..v].to_vec()).collect();
        let six = |six: &[bool]| (0..6).fold(0, |n, k| 2 * n + u8::from(six.get(k) == Some(&true)));
        let bytes = [rank as u8].into_iter().chain(bits.chunks(6).map(six));
        Self::named(&format!("graph6:{}", bytes.map(|b| char::from(b + 63)).collect::<String>()))
    }

    pub fn presentation(&self) -> String {
        let names = self.group.names();
        let relators: Vec<_> =
            self.group.edges().map(|(a, b)| format!("[{},{}]", names[a], names[b])).collect();
        format!("<{} | {}>", names.join(", "), relators.join(", "))
    }

    /// Whether a -> a b extends to an automorphism.
    pub fn dominated(&self, a: usize, b: usize) -> bool {
        let group = &self.group;
        a != b && (0..group.rank()).all(|g| !group.adjacent(a, g) || g == b || group.adjacent(b, g))
    }

    /// The components that are left without `centre` and its neighbours.
    pub fn parts_away_from(&self, centre: usize) -> Vec<Vec<usize>> {
        let group = &self.group;
        let mut parts: Vec<Vec<usize>> = Vec::new();
        for g in (0..group.rank()).filter(|&g| g != centre && !group.adjacent(g, centre)) {
            let touches = |part: &mut Vec<usize>| part.iter().any(|&h| group.adjacent(g, h));
            let merged = parts.extract_if(.., touches).flatten().chain([g]).collect();
            parts.push(merged);
        }
        parts
    }
}
