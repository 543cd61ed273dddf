//! IDA* for any costs, on all the threads of an effort.
//!
//! An iteration whose bound is the proved one ends at its first solution. An iteration with a higher bound goes on as
//! branch and bound, and so proves the least cost. One more iteration, with that bound, then gives the solution, which is
//! therefore the same on any number of threads.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, Scope};

use pdbforge_rules::Pruning;

use super::bounds::{CutOffs, Growth};
use super::space::{Space, Step, TOO_COSTLY};
use super::tree::{Arrival, Tree};
use crate::effort::{Clock, Effort, Outcome};
use crate::schedule::{Findings, Schedule};

/// An expansion makes about so many children.
const CHILDREN: usize = 1024;
const NODES_BETWEEN_CLOCK_CHECKS: u64 = 1 << 14;

/// After an iteration that generated so many nodes, the next is cut into so many subtrees, at no greater depth.
const NODES_TO_SHARE: u64 = 20_000;
const SUBTREES: usize = 1024;
const DEEPEST_CUT: usize = 200;

/// Raises the outcome's bound until it has a solution, or until a limit ends the search. The start is not solved.
pub fn search(
    space: &Space<'_>,
    pruning: &Pruning,
    start: &[u8],
    effort: &Effort,
    clock: Clock<'_>,
    outcome: &mut Outcome<Step>,
) {
    let mut growth = Growth::default();
    let mut bound = outcome.lower_bound;
    let mut subtrees = 1;
    while outcome.lower_bound < TOO_COSTLY && !effort.is_content_with(outcome) {
        let iteration = Iteration {
            space,
            pruning,
            start,
            effort,
            is_last_possible: bound == outcome.lower_bound,
            counts_cut_offs: growth.is_slow(),
            generated_before: outcome.generated,
            cheapest: AtomicU32::new(bound + 1),
            shared: Mutex::default(),
        };
        let (findings, has_expired) = iteration.run(subtrees, clock);
        outcome.generated += findings.generated;
        outcome.expanded += findings.expanded;
        let cheapest = iteration.cheapest.into_inner();
        let Shared { solution, cut_offs } = iteration.shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        outcome.moves = solution.map(|(_, steps)| steps);
        if outcome.moves.is_some() || has_expired {
            return;
        }

        if cheapest <= bound {
            outcome.lower_bound = cheapest;
            bound = cheapest;
        } else {
            // If nothing was cut off, the bound becomes `UNSOLVABLE`.
            outcome.lower_bound = findings.next_bound;
            let wanted = bound.saturating_add(growth.next_excess(findings.expanded, &cut_offs));
            bound = wanted.min(effort.enough_bound.min(TOO_COSTLY).saturating_sub(1)).max(outcome.lower_bound);
        }
        subtrees = if findings.generated >= NODES_TO_SHARE { SUBTREES } else { 1 };
    }
}

struct Iteration<'a> {
    space: &'a Space<'a>,
    pruning: &'a Pruning,
    start: &'a [u8],
    effort: &'a Effort,
    /// Whether no solution can cost less than the bound, so that the first one is optimal.
    is_last_possible: bool,
    counts_cut_offs: bool,
    generated_before: u64,
    /// A solution is of use if it costs less than this. It starts just above the bound.
    cheapest: AtomicU32,
    shared: Mutex<Shared>,
}

#[derive(Default)]
struct Shared {
    /// An optimal solution, from the earliest subtree that is known to have one, after that subtree's number.
    solution: Option<(usize, Vec<Step>)>,
    cut_offs: CutOffs,
}

impl<'a> Iteration<'a> {
    /// Returns what was found, and whether a limit has left some of the tree unsearched.
    fn run(&self, subtrees: usize, clock: Clock<'a>) -> (Findings, bool) {
        let mut trunk = self.new_tree();
        while (1..subtrees).contains(&trunk.leaves()) && trunk.depth() < DEEPEST_CUT {
            if self.expand(&mut trunk, usize::MAX, 0) {
                return (trunk.findings, false);
            }
        }
        self.add_cut_offs(&trunk);
        let schedule = Schedule::new(trunk.leaves(), trunk.findings.clone(), self.effort, clock);
        let roots = trunk.leaves_by_estimate();
        thread::scope(|scope| self.work(&trunk, &roots, &schedule, scope));
        let finished = schedule.finish(std::iter::empty());
        (finished.findings, finished.has_expired)
    }

    fn new_tree(&self) -> Tree<'a> {
        let mut tree = Tree::new(self.space, self.pruning, self.effort.kernel, self.start);
        tree.cut_offs = self.counts_cut_offs.then(CutOffs::default);
        tree
    }

    fn add_cut_offs(&self, tree: &Tree<'_>) {
        if let Some(cut_offs) = &tree.cut_offs {
            self.shared().cut_offs.join(cut_offs);
        }
    }

    fn shared(&self) -> std::sync::MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Searches subtrees until none is left. `roots` has each one's node in the last level of the trunk.
    fn work<'scope>(
        &'scope self,
        trunk: &'scope Tree<'a>,
        roots: &'scope [usize],
        schedule: &'scope Schedule<'a>,
        scope: &'scope Scope<'scope, '_>,
    ) {
        let mut tree = self.new_tree();
        let mut next_check = 0;
        while let Some(subtree) = schedule.take().filter(|_| !schedule.has_expired()) {
            schedule.recruit(scope, move || self.work(trunk, roots, schedule, scope));
            tree.go_to(trunk, roots[subtree]);
            while tree.backtrack() && subtree < schedule.winner() {
                let work = tree.findings.generated + tree.findings.expanded;
                if work >= next_check {
                    next_check = work + NODES_BETWEEN_CLOCK_CHECKS;
                    if self.must_stop(&tree, schedule) {
                        break;
                    }
                }
                if self.expand(&mut tree, CHILDREN, subtree) {
                    schedule.add_winner(subtree);
                }
            }
        }
        self.add_cut_offs(&tree);
        schedule.add_findings(tree.findings);
    }

    fn must_stop(&self, tree: &Tree<'_>, schedule: &Schedule<'_>) -> bool {
        /// A search may always take so much memory, whatever its limit.
        const SMALL_TREE_BYTES: u64 = 4 << 20;
        if !self.effort.allows(tree.bytes().saturating_sub(SMALL_TREE_BYTES)) {
            schedule.expire();
        }
        schedule.must_stop(self.generated_before + tree.findings.generated)
    }

    /// Returns whether it has found an optimal solution.
    fn expand(&self, tree: &mut Tree<'_>, children: usize, subtree: usize) -> bool {
        let Some(bound) = self.cheapest.load(Relaxed).checked_sub(1) else {
            // A solution that costs nothing cannot be bettered.
            return true;
        };
        let Some(Arrival { cost, steps }) = tree.expand(children, bound) else { return false };
        if !self.is_last_possible {
            self.cheapest.fetch_min(cost, Relaxed);
            return false;
        }
        let solution = &mut self.shared().solution;
        if solution.as_ref().is_none_or(|&(earliest, _)| subtree < earliest) {
            *solution = Some((subtree, steps));
        }
        true
    }
}
