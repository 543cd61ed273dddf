//! Depth-first branch-and-bound as the paper has it (6.2), on one thread.

use pdbforge_core::Kernel;
use pdbforge_core::vertex_cover::{Graph, Heuristic, Subgraph};

use super::bits::{Bits, with_width};
use super::dense::{Dense, Node, STACK_BYTES};
use super::rules::Rules;
use crate::limit::{MOST_VERTICES, TooLarge};
use pdbforge_search::{Clock, Effort, Means, Outcome, outcome_at_start};

const NODES_BETWEEN_CLOCK_CHECKS: u64 = 1 << 10;

/// The heuristic that guides a search.
///
/// ```
/// use pdbforge_solve::Effort;
/// use pdbforge_solve::vertex_cover::{Guide, Rules, random_graph};
///
/// let graph = random_graph(40, 4.0, 1).graph;
/// let outcome = Guide::None(&graph).solve(&graph.whole(), Rules::BASIC, &Effort::new(1))?;
/// assert_eq!(outcome.moves.unwrap().len(), outcome.lower_bound as usize);
/// # Ok::<(), pdbforge_solve::vertex_cover::TooLarge>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's heuristic.
    Database(&'a Heuristic),
    /// Always 0.
    None(&'a Graph),
}

impl<'a> Guide<'a> {
    /// The graph.
    pub fn graph(self) -> &'a Graph {
        match self {
            Self::Database(heuristic) => heuristic.graph(),
            Self::None(graph) => graph,
        }
    }

    /// A lower bound on the size of a subgraph's least cover.
    pub fn estimate(self, remaining: &Subgraph) -> u32 {
        match self {
            Self::Database(heuristic) => heuristic.estimate(remaining),
            Self::None(_) => 0,
        }
    }

    /// Finds a minimum cover of a subgraph. The outcome's moves are its vertices, in ascending order.
    pub fn solve(self, subgraph: &Subgraph, rules: Rules, effort: &Effort) -> Result<Outcome<u32>, TooLarge> {
        let vertices = self.graph().vertices();
        if vertices > MOST_VERTICES {
            return Err(TooLarge { vertices });
        }
        let clock = Clock::start(effort);
        let kernel = Means::of(effort).kernel;
        // Each width is a copy of the search. The paper's graphs have up to 256 vertices, and larger ones seldom end.
        let search = || with_width!(vertices, W => self.search::<W>(subgraph, rules, clock, kernel); 4);
        Ok(std::thread::scope(|scope| {
            match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, search) {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => search(),
            }
        }))
    }

    fn search<const W: usize>(
        self,
        subgraph: &Subgraph,
        rules: Rules,
        clock: Clock<'_>,
        kernel: Kernel,
    ) -> Outcome<u32> {
        let graph = self.graph();
        let set = |vertices: &[u32]| vertices.iter().map(|&vertex| vertex as usize).collect::<Bits<W>>();
        let given: Vec<u32> = (0..graph.vertices() as u32).filter(|&vertex| subgraph.contains(vertex)).collect();
        let mut search = Search {
            guide: self,
            rules,
            clock,
            kernel,
            dense: Dense::new((0..graph.vertices() as u32).map(|vertex| set(graph.neighbours(vertex))).collect()),
            scratch: Subgraph::default(),
            vertices: given.len(),
            best: usize::MAX,
            stopped: false,
            outcome: outcome_at_start(self.estimate(subgraph)),
        };
        let spared = visit(&mut search, Node::new(set(&given) - set(graph.loops())), 0);
        if let Some(spared) = spared
            && !search.stopped
        {
            search.outcome.lower_bound = search.best as u32;
            search.outcome.moves = Some(given.into_iter().filter(|&vertex| !spared.has(vertex as usize)).collect());
        }
        search.outcome
    }
}

struct Search<'a, const W: usize> {
    guide: Guide<'a>,
    rules: Rules,
    clock: Clock<'a>,
    kernel: Kernel,
    dense: Dense<W>,
    /// The remaining vertices, as the heuristic takes them.
    scratch: Subgraph,
    vertices: usize,
    /// The size of the least cover so far.
    best: usize,
    stopped: bool,
    outcome: Outcome<u32>,
}

/// The independent set that goes with the least cover below a node, if that cover is the least so far.
///
/// Folding only adds edges among the remaining vertices, so the stored cliques stay cliques.
fn visit<const W: usize>(search: &mut Search<'_, W>, node: Node<W>, spared: usize) -> Option<Bits<W>> {
    pdbforge_kernel::Bits::run_or_portable(
        search.kernel,
        #[inline(always)]
        || visit_inlined(search, node, spared),
    )
}

#[inline(always)]
fn visit_inlined<const W: usize>(search: &mut Search<'_, W>, mut node: Node<W>, spared: usize) -> Option<Bits<W>> {
    search.outcome.generated += 1;
    search.stopped |= search.outcome.generated.is_multiple_of(NODES_BETWEEN_CLOCK_CHECKS) && search.clock.expired();
    let reduction = search.dense.reduce(&mut node, search.rules);
    let spared = spared + reduction.gain;
    let remaining = node.remaining;
    let taken = search.vertices - spared - remaining.len();
    search.scratch.set_bits(&remaining.0);

    let found = if search.stopped || taken + search.guide.estimate(&search.scratch) as usize >= search.best {
        None
    } else if remaining.is_empty() {
        search.best = taken;
        Some(Bits::EMPTY)
    } else {
        search.outcome.expanded += 1;
        let dense = &search.dense;
        let vertex = dense.busiest(remaining);
        let mirrors = if search.rules.has(Rules::MIRRORS) { dense.mirrors(remaining, vertex) } else { Bits::EMPTY };
        let taking = dense.without(node, mirrors.with(vertex));
        let sparing = dense.sparing(node, vertex);
        let first = visit(search, taking, spared);
        visit(search, sparing, spared + 1).map(|set| set.with(vertex)).or(first)
    };
    search.dense.restore(reduction, found)
}
