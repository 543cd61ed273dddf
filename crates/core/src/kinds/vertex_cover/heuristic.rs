//! The heuristic of a vertex-cover database: disjoint cliques, each of which needs all but one of
//! its vertices (paper, 6.3.2 and 6.3.3).

use super::cliques::Cliques;
use super::graph::Graph;
use super::layout::Layout;
use super::subgraph::{Subgraph, clear, has};
use crate::error::ensure_sound;
use crate::{Result, Table};

/// A subgraph of up to so many words is partitioned without an allocation.
const WORDS_ON_STACK: usize = 16;

/// The cliques of `K` vertices, and where those of each lowest vertex start.
#[derive(Debug)]
struct Index<const K: usize> {
    cliques: Vec<[u32; K]>,
    starts: Vec<usize>,
    /// The vertices that are the lowest of some clique.
    lowest: Subgraph,
}

impl<const K: usize> Index<K> {
    fn new(cliques: Vec<[u32; K]>, vertices: usize) -> Self {
        let mut starts = vec![0; vertices + 1];
        for clique in &cliques {
            starts[clique[0] as usize + 1] += 1;
        }
        for vertex in 0..vertices {
            starts[vertex + 1] += starts[vertex];
        }
        Self { lowest: cliques.iter().map(|clique| clique[0]).collect(), cliques, starts }
    }

    /// Takes, in their order, the cliques whose vertices are all still free.
    #[inline(always)]
    fn take(&self, free: &mut [u64], taken: &mut impl FnMut(&[u32])) {
        for (word, &lowest) in self.lowest.0.iter().enumerate().take(free.len()) {
            let mut candidates = lowest & free[word];
            while candidates != 0 {
                let vertex = 64 * word + candidates.trailing_zeros() as usize;
                let own = &self.cliques[self.starts[vertex]..self.starts[vertex + 1]];
                if let Some(clique) = own.iter().find(|clique| has_all(free, &clique[1..])) {
                    for &member in clique {
                        clear(free, member);
                    }
                    taken(clique);
                }
                // This vertex is done, and so is any that its clique has just taken.
                candidates &= (candidates - 1) & free[word];
            }
        }
    }
}

/// Looks at every vertex, since a branch on each would be hard to predict.
#[inline(always)]
fn has_all(words: &[u64], vertices: &[u32]) -> bool {
    let mut all = true;
    for &vertex in vertices {
        all &= has(words, vertex);
    }
    all
}

/// A lower bound on the size of a subgraph's least cover. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    graph: Graph,
    dynamic: bool,
    quadruples: Index<4>,
    triangles: Index<3>,
    edges: Index<2>,
    /// The whole graph's disjoint cliques.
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
        heuristic.take_cliques(&mut heuristic.graph.whole().0, |clique| partition.push(clique.to_vec()));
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
        let needed = |clique: &Vec<u32>| count_remaining(clique, remaining).saturating_sub(1);
        count_remaining(self.graph.loops(), remaining) + self.partition.iter().map(needed).sum::<u32>()
    }

    /// A greedy partition of the subgraph itself, the largest cliques first.
    pub fn dynamic_bound(&self, remaining: &Subgraph) -> u32 {
        let words = remaining.0.len();
        let mut on_stack = [0; WORDS_ON_STACK];
        let mut on_heap;
        let free = if words <= WORDS_ON_STACK {
            &mut on_stack[..words]
        } else {
            on_heap = vec![0; words];
            &mut on_heap[..]
        };
        free.copy_from_slice(&remaining.0);
        let mut bound = count_remaining(self.graph.loops(), remaining);
        self.take_cliques(free, |clique| bound += clique.len() as u32 - 1);
        bound
    }

    /// Takes disjoint cliques from the `free` vertices that have no loop, the largest first.
    #[inline(always)]
    fn take_cliques(&self, free: &mut [u64], mut taken: impl FnMut(&[u32])) {
        for &vertex in self.graph.loops() {
            clear(free, vertex);
        }
        self.quadruples.take(free, &mut taken);
        self.triangles.take(free, &mut taken);
        self.edges.take(free, &mut taken);
    }
}

#[inline(always)]
fn count_remaining(vertices: &[u32], remaining: &Subgraph) -> u32 {
    vertices.iter().map(|&vertex| u32::from(remaining.contains(vertex))).sum()
}
