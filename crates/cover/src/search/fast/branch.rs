//! Branch-and-reduce for a largest independent set, on all of a pool's threads.
//!
//! As the graph shrinks it is copied into fewer words, with its vertices in ascending order of
//! degree, which is the order that gives the best partitions into cliques.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use pdbforge_core::Kernel;

use super::bound::Bound;
use super::lists::Lists;
use super::weights::Weights;
use crate::search::bits::{Bits, with_width};
use crate::search::dense::{Dense, Node, degree_key, vertex_of_key};
use crate::search::rules::Rules;
use pdbforge_search::Clock;

/// A branch may go to another thread until the path to it has spared so many vertices by branching.
const FORKS: u32 = 5;
/// A branch with no more vertices than this is not worth another thread.
const LARGEST_UNSHARED: usize = 64;
/// A branch with no more vertices than this ends too soon to be worth a check of the clock.
const LARGEST_UNTIMED: usize = 48;

/// What is known of a component's largest independent set.
pub struct Known {
    pub best: Vec<u32>,
    pub upper_bound: usize,
    pub generated: u64,
}

/// What all of a search's threads share.
struct Shared<'a> {
    clock: Clock<'a>,
    kernel: Kernel,
    /// Whether to use the bound from weighted cliques. It is slow, and so is used only if, at the root, it closes half
    /// of the gap between the other bound and the best known set.
    weighs: AtomicBool,
    stopped: AtomicBool,
    generated: AtomicU64,
}

/// What a branch has to beat.
#[derive(Clone, Copy)]
struct Goal<'a> {
    /// The size of the largest independent set so far.
    best: &'a AtomicUsize,
    /// The vertices that the path to this branch has put into the set.
    spared: usize,
    forks: u32,
}

/// One thread's copy of a graph.
struct Search<'a, const W: usize> {
    shared: &'a Shared<'a>,
    dense: Dense<W>,
    bound: Bound<W>,
    weights: Weights,
    generated: u64,
}

impl<'a, const W: usize> Search<'a, W> {
    fn new(shared: &'a Shared<'a>, rows: Vec<Bits<W>>) -> Self {
        Self {
            shared,
            bound: Bound::new(rows.len()),
            weights: Weights::default(),
            dense: Dense::new(rows),
            generated: 0,
        }
    }

    /// Whether the remaining vertices have no independent set of more than `enough`.
    #[inline(always)]
    fn is_bounded(&mut self, remaining: Bits<W>, enough: usize) -> bool {
        self.bound.of(&self.dense.rows, remaining, enough, true) <= enough
            || self.shared.weighs.load(Relaxed) && self.weights.bound(&self.dense.rows, remaining, enough) <= enough
    }
}

impl<const W: usize> Drop for Search<'_, W> {
    fn drop(&mut self) {
        self.shared.generated.fetch_add(self.generated, Relaxed);
    }
}

/// Proves that no independent set is larger than `guess`, or finds the largest.
pub fn search(graph: &Lists, guess: Vec<u32>, clock: Clock<'_>, kernel: Kernel) -> Known {
    let shared = Shared { clock, kernel, weighs: false.into(), stopped: false.into(), generated: 0.into() };
    let (first_bound, found) = with_width!(graph.len(), W => search_from_root::<W>(graph, guess.len(), &shared));
    let best: Vec<u32> = found.unwrap_or(guess);
    let upper_bound = if shared.stopped.into_inner() { first_bound } else { best.len() };
    Known { best, upper_bound, generated: shared.generated.into_inner() }
}

/// The bound at the root, and the largest independent set if it has more than `enough` vertices.
fn search_from_root<const W: usize>(graph: &Lists, enough: usize, shared: &Shared<'_>) -> (usize, Option<Vec<u32>>) {
    let order = graph.by_degree();
    let mut numbers = vec![0; graph.len()];
    for (number, &vertex) in order.iter().enumerate() {
        numbers[vertex as usize] = number;
    }
    let row = |&vertex: &u32| graph.of(vertex).iter().map(|&next| numbers[next as usize]).collect();
    let mut search = Search::<W>::new(shared, order.iter().map(row).collect());
    let all = Bits::below(graph.len());

    let partitioned = search.bound.of(&search.dense.rows, all, enough, false);
    let weighed = search.weights.bound(&search.dense.rows, all, enough);
    shared.weighs.store(2 * weighed < partitioned + enough, Relaxed);

    let goal = Goal { best: &enough.into(), spared: 0, forks: FORKS };
    let found = visit(&mut search, Node::new(all), goal);
    (partitioned.min(weighed), found.map(|set| set.iter().map(|number| order[number]).collect()))
}

/// The largest independent set of a node's remaining vertices, if it beats the goal.
fn visit<const W: usize>(search: &mut Search<'_, W>, node: Node<W>, goal: Goal<'_>) -> Option<Bits<W>> {
    pdbforge_kernel::Bits::run_or_portable(
        search.shared.kernel,
        #[inline(always)]
        || visit_inlined(search, node, goal),
    )
}

#[inline(always)]
fn visit_inlined<const W: usize>(search: &mut Search<'_, W>, mut node: Node<W>, mut goal: Goal<'_>) -> Option<Bits<W>> {
    search.generated += 1;
    let reduction = search.dense.reduce(&mut node, Rules::ALL);
    goal.spared += reduction.gain;
    let remaining = node.remaining;
    // The most vertices that the remaining graph can add without beating the best set. There is no such count if the
    // path alone has beaten it.
    let enough = goal.best.load(Relaxed).checked_sub(goal.spared);
    let found = if remaining.is_empty() {
        let is_best = enough.is_none() && goal.best.fetch_max(goal.spared, Relaxed) < goal.spared;
        is_best.then_some(Bits::EMPTY)
    } else if enough.is_some_and(|enough| search.is_bounded(remaining, enough)) {
        None
    } else if 4 * remaining.len() < 3 * search.dense.rows.len() {
        Shrunk::new(&search.dense, node).visit(search.shared, &search.dense, goal)
    } else {
        branch(search, node, goal)
    };
    search.dense.restore(reduction, found)
}

/// Solves a node's components one by one, or else branches on a vertex of the largest degree.
fn branch<const W: usize>(search: &mut Search<'_, W>, node: Node<W>, goal: Goal<'_>) -> Option<Bits<W>> {
    pdbforge_kernel::Bits::run_or_portable(
        search.shared.kernel,
        #[inline(always)]
        || branch_inlined(search, node, goal),
    )
}

#[inline(always)]
fn branch_inlined<const W: usize>(search: &mut Search<'_, W>, node: Node<W>, goal: Goal<'_>) -> Option<Bits<W>> {
    let shared = search.shared;
    let dense = &search.dense;
    let remaining = node.remaining;
    if shared.stopped.load(Relaxed) || remaining.len() > LARGEST_UNTIMED && shared.clock.expired() {
        shared.stopped.store(true, Relaxed);
        return None;
    }
    let vertex = dense.busiest(remaining);
    let component = dense.component(remaining, vertex);
    if component != remaining {
        let smaller = std::cmp::min_by_key(component, remaining - component, |part| part.len());
        let alone = Goal { best: &0.into(), spared: 0, ..goal };
        let first = visit(search, Node { remaining: smaller, ..node }, alone)?;
        let rest = Node { remaining: remaining - smaller, ..node };
        return visit(search, rest, Goal { spared: goal.spared + first.len(), ..goal }).map(|set| set | first);
    }

    let taking = dense.without(node, dense.mirrors(remaining, vertex).with(vertex));
    let sparing = dense.sparing(node, vertex);
    let after_sparing = Goal { spared: goal.spared + 1, forks: goal.forks.saturating_sub(1), ..goal };
    let (spared, taken) = if goal.forks > 0 && sparing.remaining.len() > LARGEST_UNSHARED {
        let copy = Dense::new(dense.rows.clone());
        rayon::join(
            move || Shrunk::new(&copy, sparing).visit(shared, &copy, after_sparing),
            || visit(search, taking, goal),
        )
    } else {
        (visit(search, sparing, after_sparing), visit(search, taking, goal))
    };
    match (spared.map(|set| set.with(vertex)), taken) {
        (Some(spared), Some(taken)) if spared.len() > taken.len() => Some(spared),
        (spared, taken) => taken.or(spared),
    }
}

/// A node's vertices, in the order of a smaller copy of its graph.
struct Shrunk<const W: usize> {
    node: Node<W>,
    order: Vec<u32>,
}

impl<const W: usize> Shrunk<W> {
    #[inline(always)]
    fn new(dense: &Dense<W>, node: Node<W>) -> Self {
        let mut order = Vec::with_capacity(node.remaining.len());
        for vertex in node.remaining.iter() {
            order.push(degree_key((dense.rows[vertex] & node.remaining).len(), vertex) as u32);
        }
        order.sort_unstable();
        for key in &mut order {
            *key = vertex_of_key(*key as usize) as u32;
        }
        Self { node, order }
    }

    #[inline(always)]
    fn visit(&self, shared: &Shared<'_>, dense: &Dense<W>, goal: Goal<'_>) -> Option<Bits<W>> {
        // A copy is never wider, and saying so keeps those widths from being compiled.
        with_width!(self.order.len(), V => if V <= W { self.visit_copy::<V>(shared, dense, goal) } else { unreachable!() })
    }

    fn visit_copy<const V: usize>(&self, shared: &Shared<'_>, dense: &Dense<W>, goal: Goal<'_>) -> Option<Bits<W>> {
        let mut numbers = vec![0; 64 * W];
        for (number, &vertex) in (0_u16..).zip(&self.order) {
            numbers[vertex as usize] = number;
        }
        let renumbered =
            |set: Bits<W>| (set & self.node.remaining).iter().map(|vertex| numbers[vertex].into()).collect();
        let rows = self.order.iter().map(|&vertex| renumbered(dense.rows[vertex as usize])).collect();
        let node = Node { remaining: Bits::below(self.order.len()), touched: renumbered(self.node.touched) };
        let found = visit(&mut Search::<V>::new(shared, rows), node, goal)?;
        Some(found.iter().map(|number| self.order[number] as usize).collect())
    }
}
