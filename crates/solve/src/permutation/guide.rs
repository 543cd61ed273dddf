//! IDA* for a permutation puzzle.

use std::sync::OnceLock;

use multiversion::multiversion;
use pdbforge_loader::permutation::{Heuristic, Puzzle, State, Tracker};

use super::redundant;
use crate::ida::{self, Automaton, Walk};
use crate::{Effort, Outcome};

/// A heuristic, and the searches that use it. See the [module](super) for an example.
#[derive(Debug)]
pub struct Guide<'a> {
    puzzle: &'a Puzzle,
    heuristic: Option<&'a Heuristic>,
    pruning: OnceLock<Automaton>,
}

impl<'a> Guide<'a> {
    /// A database's.
    pub fn new(heuristic: &'a Heuristic) -> Self {
        Self { heuristic: Some(heuristic), ..Self::none(heuristic.puzzle()) }
    }

    /// The one that is always 0.
    pub fn none(puzzle: &'a Puzzle) -> Self {
        Self { puzzle, heuristic: None, pruning: OnceLock::new() }
    }

    /// The puzzle that it is a heuristic for.
    pub fn puzzle(&self) -> &'a Puzzle {
        self.puzzle
    }

    /// A lower bound on the moves that `state` needs.
    pub fn estimate(&self, state: &State) -> u32 {
        self.heuristic.map_or(0, |heuristic| heuristic.estimate(state))
    }

    /// Finds an optimal solution as fast as it can: the numbers of its moves.
    pub fn solve(&self, state: &State, effort: &Effort) -> Outcome<usize> {
        let (goal, pruning) = (&self.puzzle.goal(), |_| self.pruning());
        numbered(match self.heuristic {
            Some(heuristic) => ida::solve(|| Guided { tracker: heuristic.track(state), goal }, pruning, effort),
            None => ida::solve(|| Blind { puzzle: self.puzzle, path: vec![state.clone()], goal }, pruning, effort),
        })
    }

    /// Finds an optimal solution on one thread, with nothing pruned but a move that undoes the last.
    pub fn solve_plainly(&self, state: &State, effort: &Effort) -> Outcome<usize> {
        let (goal, reversals) = (&self.puzzle.goal(), &redundant::reversals(self.puzzle));
        numbered(match self.heuristic {
            Some(heuristic) => ida::solve_plainly(Guided { tracker: heuristic.track(state), goal }, reversals, effort),
            None => {
                ida::solve_plainly(Blind { puzzle: self.puzzle, path: vec![state.clone()], goal }, reversals, effort)
            }
        })
    }

    pub(super) fn pruning(&self) -> &Automaton {
        self.pruning.get_or_init(|| redundant::derived(self.puzzle))
    }
}

fn numbered(outcome: Outcome<u8>) -> Outcome<usize> {
    outcome.map(|steps| steps.into_iter().map(usize::from).collect())
}

struct Guided<'a> {
    tracker: Tracker<'a>,
    goal: &'a State,
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn prefetch(tracker: &mut Tracker<'_>, moves: u64) {
    tracker.prefetch(moves);
}

impl Walk for Guided<'_> {
    #[inline(always)]
    fn value(&self) -> u32 {
        self.tracker.value()
    }

    fn is_goal(&self) -> bool {
        self.tracker.state() == *self.goal
    }

    #[inline(always)]
    fn prefetch(&mut self, moves: u64) {
        prefetch(&mut self.tracker, moves);
    }

    #[inline(always)]
    fn peek(&mut self, step: u8) -> u32 {
        self.tracker.peek(step.into())
    }

    #[inline(always)]
    fn advance(&mut self, step: u8) {
        self.tracker.advance(step.into());
    }

    #[inline(always)]
    fn retreat(&mut self) {
        self.tracker.undo();
    }
}

struct Blind<'a> {
    puzzle: &'a Puzzle,
    path: Vec<State>,
    goal: &'a State,
}

impl Walk for Blind<'_> {
    fn value(&self) -> u32 {
        0
    }

    fn is_goal(&self) -> bool {
        self.path.last() == Some(self.goal)
    }

    fn peek(&mut self, _: u8) -> u32 {
        0
    }

    fn advance(&mut self, step: u8) {
        self.path.push(self.puzzle.moved(&self.path[self.path.len() - 1], step.into()));
    }

    fn retreat(&mut self) {
        self.path.pop();
    }
}
