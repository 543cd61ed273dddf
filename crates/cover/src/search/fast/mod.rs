//! The fastest way that we know to a minimum cover: reduce the graph, split it into components,
//! find a good cover of each by local search, and prove or better it by branch-and-reduce.
//!
//! It uses no database, since bounds that are made at each node are stronger.
//!
//! 1. The reductions work on adjacency lists. They are those for degrees up to 2 with folding, for unconfined vertices, and
//!    what a maximum matching decides, which is all of a bipartite component.
//! 2. Branch-and-reduce works on bitsets, on all cores, and splits components as they appear.
//! 3. Its bound is a partition into cliques. Where weighted, overlapping cliques close half of the first gap, they are used too.

mod bound;
mod branch;
mod kernel;
mod lists;
mod local;
mod matching;
mod weights;

use pdbforge_core::vertex_cover::Graph;
use rayon::prelude::*;

use super::dense::STACK_BYTES;
use crate::limit::{MOST_VERTICES, TooLarge};
use branch::Known;
use kernel::Kernel;
use lists::Lists;
use pdbforge_search::{Clock, Effort, Means};

/// The best cover that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover {
    /// In ascending order.
    pub vertices: Vec<u32>,
    /// No cover is smaller. If this is its size, the cover is proved to be a minimum one.
    pub lower_bound: usize,
    /// The nodes of the search.
    pub generated: u64,
}

/// Finds a minimum cover or, at the time limit, the best so far.
///
/// Without a time limit, it is an error if the reductions leave a component of over 8,192 vertices.
pub fn minimum_cover(graph: &Graph, effort: &Effort) -> Result<Cover, TooLarge> {
    let clock = Clock::start(effort);
    let kernel = Kernel::new(graph, clock);
    let mut components = kernel.rest().components();
    components.sort_by_key(|component| component.len());
    let will_end = clock.has_deadline() || clock.expired();
    if let Some(largest) = components.last()
        && largest.len() > MOST_VERTICES
        && !will_end
    {
        return Err(TooLarge { vertices: largest.len() });
    }
    // Every component has a good cover before any is searched, in case the time runs out.
    let solve = || -> Vec<Known> {
        let guesses: Vec<_> = components.par_iter().map(|component| local::search(component, false, clock)).collect();
        components.iter().zip(guesses).map(|(component, guess)| improve(component, guess, clock, effort)).collect()
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(Means::of(effort).threads).stack_size(STACK_BYTES).build();
    let known = match pool {
        Ok(pool) => pool.install(solve),
        Err(_) => solve(),
    };

    let spared = components.iter().zip(&known).flat_map(|(component, known)| component.originals(&known.best));
    let vertices = kernel.cover(spared);
    let doubt: usize = known.iter().map(|known| known.upper_bound - known.best.len()).sum();
    Ok(Cover {
        lower_bound: vertices.len() - doubt,
        vertices,
        generated: known.iter().map(|known| known.generated).sum(),
    })
}

/// Proves or betters a guess. A component that is too large for an exact search is walked until the time is up.
fn improve(component: &Lists, guess: Vec<u32>, clock: Clock<'_>, effort: &Effort) -> Known {
    let mut known = if component.len() <= MOST_VERTICES {
        branch::search(component, guess, clock, Means::of(effort).kernel)
    } else {
        let upper_bound = component.count_cliques();
        let best = local::search(component, true, clock);
        Known { best: std::cmp::max_by_key(guess, best, Vec::len), upper_bound, generated: 0 }
    };
    if known.upper_bound > known.best.len() {
        known.upper_bound = known.upper_bound.min(matching::relaxed_bound(component));
    }
    known
}
