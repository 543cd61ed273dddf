//! The heuristics that can guide a search for a state's solution.

use pdbforge_core::hanoi::{Heuristic, Move, Puzzle, State};
use rand::{Rng, SeedableRng};

use super::frontier::Search;
use super::graph::Graph;
use crate::{Effort, Outcome};

/// A heuristic, and the searches that use it. A search panics if its state has a disk or a peg that
/// the puzzle has not.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's.
    Database(&'a Heuristic),
    /// The moves that would do if there were a peg for every disk (paper, 5.3.1).
    InfinitePeg(&'a Puzzle),
}

impl<'a> Guide<'a> {
    /// The puzzle that it is a heuristic for.
    pub fn puzzle(self) -> &'a Puzzle {
        match self {
            Self::Database(heuristic) => heuristic.puzzle(),
            Self::InfinitePeg(puzzle) => puzzle,
        }
    }

    /// A lower bound on the moves that `state` needs.
    #[inline]
    pub fn estimate(self, state: State) -> u32 {
        match self {
            Self::Database(heuristic) => heuristic.estimate(state),
            // Each disk up to the largest that is not home moves twice, but for the lowest on each other peg.
            Self::InfinitePeg(puzzle) => {
                let bottoms = (1..puzzle.pegs()).map(|peg| u32::from(puzzle.bottom(state, peg)));
                2 * bottoms.clone().max().unwrap_or(0) - bottoms.filter(|&disk| disk > 0).count() as u32
            }
        }
    }

    /// Finds an optimal solution by frontier A*. States that differ only in the names of the pegs
    /// other than the goal are searched as one.
    pub fn solve(self, state: State, effort: &Effort) -> Outcome<Move> {
        self.search(state, effort, false)
    }

    /// Finds an optimal solution, and counts nodes as the paper does: one at a time, with no use of symmetry.
    pub fn solve_plainly(self, state: State, effort: &Effort) -> Outcome<Move> {
        self.search(state, effort, true)
    }

    fn search(self, state: State, effort: &Effort, plain: bool) -> Outcome<Move> {
        let puzzle = self.puzzle();
        let checked = puzzle.state(&puzzle.pegs_of(state));
        assert!(checked.is_ok_and(|checked| checked == state), "the state is another puzzle's");
        let graph = Graph { puzzle, symmetric: !plain };
        let consistent = !matches!(self, Self::Database(heuristic) if !heuristic.is_consistent());
        let search = Search {
            graph,
            estimate: |state| self.estimate(state),
            consistent,
            is_goal: |state| state == graph.puzzle.goal(),
            plain,
        };
        search.run(state, effort).map(|path| graph.follow(state, &path).0)
    }

    /// Solves the standard instance, with every disk on one peg that is not the goal, by a
    /// breadth-first search to half the depth and no heuristic (paper, 5.6). `None` for any other.
    ///
    /// The smaller disks must clear two pegs for the largest. Then the same moves backward, with
    /// those two pegs exchanged, bring them after it.
    pub fn solve_by_halves(self, state: State, effort: &Effort) -> Option<Outcome<Move>> {
        let puzzle = self.puzzle();
        let source = (1..puzzle.pegs()).find(|&peg| puzzle.height(state, peg) == puzzle.disks().into())?;
        let largest = Move { disk: puzzle.disks(), from: source, to: 0 };
        let Ok(smaller) = Puzzle::new(puzzle.pegs().into(), usize::from(puzzle.disks()) - 1) else {
            return Some(Outcome { moves: Some(vec![largest]), ..Outcome::new(1) });
        };
        // Here the source is peg 0, and the goal is whichever other peg is left empty.
        let graph = Graph { puzzle: &smaller, symmetric: true };
        let clear = |state| {
            (1..smaller.pegs()).find(|&peg| smaller.bottom(state, peg) == 0).filter(|_| smaller.bottom(state, 0) == 0)
        };
        let half =
            Search { graph, estimate: |_| 0, consistent: true, is_goal: |state| clear(state).is_some(), plain: false }
                .run(smaller.goal(), effort);
        let (h, lower_bound) = (self.estimate(state), 2 * half.lower_bound + 1);
        let whole = half.map(|path| {
            let (moves, middle) = graph.follow(smaller.goal(), &path);
            let goal = clear(middle).unwrap_or(0);
            let spare: Vec<u8> = (1..puzzle.pegs()).filter(|&peg| peg != source).collect();
            let name = |peg: u8, [start, end]: [u8; 2]| match peg {
                0 => start,
                _ if peg == goal => end,
                _ => spare[usize::from(peg - 1 - u8::from(peg > goal))],
            };
            let there = moves.iter().map(|step| Move {
                from: name(step.from, [source, 0]),
                to: name(step.to, [source, 0]),
                ..*step
            });
            let back = moves.iter().rev().map(|step| Move {
                from: name(step.to, [0, source]),
                to: name(step.from, [0, source]),
                ..*step
            });
            there.chain([largest]).chain(back).collect()
        });
        Some(Outcome { h, lower_bound: lower_bound.max(h), ..whole })
    }
}

/// States without end, each as likely as any other. A seed gives the same ones everywhere.
pub fn random_states(puzzle: &Puzzle, seed: u64) -> impl Iterator<Item = State> {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let pegs = move || (0..puzzle.disks()).map(|_| rng.random_range(0..puzzle.pegs())).collect::<Vec<_>>();
    std::iter::repeat_with(pegs).flat_map(|pegs| puzzle.state(&pegs))
}
