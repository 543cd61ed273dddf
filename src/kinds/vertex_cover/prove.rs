//! Proves a table of cliques from its graph's edges.

use pdbforge_core::vertex_cover::{Cliques, Graph};
use pdbforge_core::{Progress, Table};
use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::parallel::{self, Grain};
use crate::proof::wrong;

/// Reading a table shows that it lists no clique twice. So its lists are right if they hold only
/// cliques, and enough of them.
pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let Cliques { pattern, graph, edges, triangles, quadruples } = Cliques::read(table)?;
    let counts = [0, edges.len(), triangles.len(), quadruples.len()].map(|count| count as u64);
    if !counts.starts_with(table.histogram()) || counts.iter().sum::<u64>() != table.entries() {
        return Err(wrong("its header's histogram is not that of its entries"));
    }
    let prover = Prover { graph: &graph, edges: edges.iter().copied().collect() };
    progress.stage("proving", 2);
    let mut smaller = slices(&edges);
    for (size, listed) in [(3, slices(&triangles)), (4, slices(&quadruples))] {
        let strays = parallel::map_ranges(listed.len(), Grain::Any, &|range| {
            listed[range].iter().find(|set| !prover.is_clique(set))
        });
        if let Some(set) = strays.into_iter().flatten().next() {
            return Err(wrong(format!("the vertices {set:?} are no clique")));
        }
        let mut expected = 0;
        if size <= pattern.size {
            let counts = parallel::map_ranges(smaller.len(), Grain::Any, &|range| {
                smaller[range].iter().map(|clique| prover.count_extensions(clique)).sum::<usize>()
            });
            expected = counts.iter().sum();
        }
        if listed.len() != expected {
            return Err(wrong(format!("it lists {} of {expected} cliques of {size} vertices", listed.len())));
        }
        progress.advance(1);
        smaller = listed;
    }
    Ok(())
}

struct Prover<'a> {
    graph: &'a Graph,
    edges: FxHashSet<[u32; 2]>,
}

impl Prover<'_> {
    fn are_adjacent(&self, one: u32, other: u32) -> bool {
        self.edges.contains(&[one.min(other), one.max(other)])
    }

    fn is_clique(&self, set: &[u32]) -> bool {
        set.iter().all(|&one| set.iter().all(|&other| one == other || self.are_adjacent(one, other)))
    }

    /// How many higher vertices are adjacent to all of a clique. Each larger clique extends just one so.
    fn count_extensions(&self, clique: &[u32]) -> usize {
        let lists = clique.iter().map(|&member| self.graph.neighbours(member));
        let candidates = lists.min_by_key(|list| list.len()).unwrap_or_default();
        let extends = |next: u32| clique.iter().all(|&member| member < next && self.are_adjacent(member, next));
        candidates.iter().filter(|&&next| extends(next)).count()
    }
}

fn slices<const K: usize>(cliques: &[[u32; K]]) -> Vec<&[u32]> {
    cliques.iter().map(|clique| &clique[..]).collect()
}
