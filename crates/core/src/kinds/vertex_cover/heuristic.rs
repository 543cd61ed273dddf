//! The heuristic of a vertex-cover database: disjoint cliques, each of which needs all but one of
//! its vertices (paper, 6.3.2 and 6.3.3).

use super::cliques::Cliques;
use super::layout::Layout;
use super::subgraph::{clear, has};
use super::{Graph, Subgraph};
use crate::error::ensure_sound;
use crate::{Result, Table};

/// The cliques of `K` vertices, and where those of each lowest vertex start.
#[derive(Debug)]
struct Index<const K: usize> {
    cliques: Vec<[u32; K]>,
    starts: Vec<usize>,
    lowest: Subgraph,
}

impl<const K: usize> Index<K> {
    fn new(cliques: Vec<[u32; K]>, vertices: usize) -> Self {
        let mut starts = vec![0; vertices + 1];
        cliques.iter().for_each(|clique| starts[clique[0] as usize + 1] += 1);
        (0..vertices).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        Self { lowest: cliques.iter().map(|clique| clique[0]).collect(), cliques, starts }
    }

    /// Takes, in their order, the cliques whose vertices are all still free.
    #[inline(always)]
    fn take(&self, free: &mut [u64], taken: &mut impl FnMut(&[u32])) {
        for (word, &lowest) in self.lowest.0.iter().enumerate().take(free.len()) {
            let mut candidates = lowest & free[word];
            while candidates != 0 {
                let vertex = 64 * word + candidates.trailing_zeros() as usize;
                let is_free = |clique: &&[u32; K]| clique[1..].iter().fold(true, |all, &other| all & has(free, other));
                if let Some(clique) = self.cliques[self.starts[vertex]..self.starts[vertex + 1]].iter().find(is_free) {
                    clique.iter().for_each(|&member| clear(free, member));
                    taken(clique);
                }
                candidates &= (candidates - 1) & free[word];
            }
        }
    }
}

/// A lower bound on the size of a subgraph's least cover. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    graph: Graph,
    dynamic: bool,
    quadruples: Index<4>,
    triangles: Index<3>,
    edges: Index<2>,
    /// The whole graph's.
    partition: Vec<Vec<u32>>,
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(layout: Layout, tables: &[Table]) -> Result<Self> {
        let Cliques { graph, edges, triangles, quadruples, .. } = Cliques::read(&tables[0])?;
        let vertices = graph.vertices();
        let serves = layout.vertices == vertices && layout.edges == graph.edges();
        ensure_sound!(serves, "table {:.12} is not that of its graph", tables[0].id());
        let mut heuristic = Self {
            dynamic: layout.dynamic,
            quadruples: Index::new(quadruples, vertices),
            triangles: Index::new(triangles, vertices),
            edges: Index::new(edges, vertices),
            partition: Vec::new(),
            graph,
        };
        let mut partition = Vec::new();
        heuristic.divide(&mut heuristic.graph.whole().0, |clique| partition.push(clique.to_vec()));
        heuristic.partition = partition;
        Ok(heuristic)
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Whether taking one vertex away changes the estimate by one at most. A dynamic one may change more.
    pub fn is_consistent(&self) -> bool {
        !self.dynamic
    }

    /// The bound that the database's spec chose.
    #[inline]
    pub fn estimate(&self, remaining: &Subgraph) -> u32 {
        if self.dynamic { self.dynamic_bound(remaining) } else { self.static_bound(remaining) }
    }

    /// What remains of one partition of the whole graph.
    pub fn static_bound(&self, remaining: &Subgraph) -> u32 {
        let needed = |clique: &Vec<u32>| count(clique, remaining).saturating_sub(1);
        count(self.graph.loops(), remaining) + self.partition.iter().map(needed).sum::<u32>()
    }

    /// A greedy partition of the subgraph itself, the largest cliques first.
    pub fn dynamic_bound(&self, remaining: &Subgraph) -> u32 {
        let (mut small, mut large) = ([0; 16], Vec::new());
        let free = small.get_mut(..remaining.0.len()).unwrap_or_else(|| {
            large.resize(remaining.0.len(), 0);
            &mut large
        });
        free.copy_from_slice(&remaining.0);
        let mut bound = count(self.graph.loops(), remaining);
        self.divide(free, |clique| bound += clique.len() as u32 - 1);
        bound
    }

    #[inline(always)]
    fn divide(&self, free: &mut [u64], mut taken: impl FnMut(&[u32])) {
        self.graph.loops().iter().for_each(|&vertex| clear(free, vertex));
        self.quadruples.take(free, &mut taken);
        self.triangles.take(free, &mut taken);
        self.edges.take(free, &mut taken);
    }
}

#[inline(always)]
fn count(vertices: &[u32], remaining: &Subgraph) -> u32 {
    vertices.iter().map(|&vertex| u32::from(remaining.contains(vertex))).sum()
}
