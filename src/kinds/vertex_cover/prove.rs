//! Proves a table of cliques from its graph's edges.

use pdbforge_core::Table;
use pdbforge_core::vertex_cover::Cliques;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::proof::wrong;
use pdbforge_core::Progress;

pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let Cliques { pattern, graph, edges, triangles, quadruples } = Cliques::read(table)?;
    let counts = [0, edges.len(), triangles.len(), quadruples.len()].map(|count| count as u64);
    if !counts.starts_with(table.histogram()) || counts.iter().sum::<u64>() != table.entries() {
        return Err(wrong("its header's histogram is not that of its entries"));
    }
    let joined: FxHashSet<[u32; 2]> = edges.iter().copied().collect();
    let adjacent = |a: u32, b: u32| joined.contains(&[a.min(b), a.max(b)]);
    let lists: [Vec<&[u32]>; 3] = [slices(&edges), slices(&triangles), slices(&quadruples)];
    progress.stage("proving", 2);
    // The lists hold no clique twice. So they are right if they hold only cliques, and enough of them.
    for (size, [smaller, listed]) in (3..).zip([[&lists[0], &lists[1]], [&lists[1], &lists[2]]]) {
        let is_clique = |set: &[u32]| set.iter().all(|&a| set.iter().all(|&b| a == b || adjacent(a, b)));
        if let Some(set) = listed.par_iter().find_first(|set| !is_clique(set)) {
            return Err(wrong(format!("the vertices {set:?} are no clique")));
        }
        let extensions = |clique: &&[u32]| {
            let around = clique.iter().map(|&member| graph.neighbours(member)).min_by_key(|list| list.len());
            let extends = |&&next: &&u32| clique.iter().all(|&member| member < next && adjacent(member, next));
            around.unwrap_or_default().iter().filter(extends).count()
        };
        let expected = if size <= pattern.size { smaller.par_iter().map(extensions).sum() } else { 0 };
        if listed.len() != expected {
            return Err(wrong(format!("it lists {} of {expected} cliques of {size} vertices", listed.len())));
        }
        progress.advance(1);
    }
    Ok(())
}

fn slices<const K: usize>(cliques: &[[u32; K]]) -> Vec<&[u32]> {
    cliques.iter().map(|clique| &clique[..]).collect()
}
