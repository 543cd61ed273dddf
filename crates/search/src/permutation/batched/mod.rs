//! The search for permutation puzzles: IDA* that looks up many nodes at once, so that their cache misses overlap.
//!
//! With tables of distinct pieces, children are looked up from their parents, and only those within the bound are
//! made. With coloured tables, each child is made and then looked up one *view* at a time, until a view prunes it. A
//! view is a symmetric lookup: one partition's sum, for the state's image under one symmetry.
//!
//! Where the inverse state is looked up too, a solution is built from both of its ends. A node is then the state that
//! remains to be solved between the moves chosen at the front and those chosen at the back.
//!
//! Suppose that a view's value equals the count of moves left. Then every one of those moves is needed to solve the
//! view's pattern, so the last cannot be a move that leaves that pattern solved. On the cube, if a table of the U
//! layer's pieces says 9 and nine moves are left, the solution does not end with D. A view of the inverse state says
//! the same of the first move. A node grows at the end that has fewer moves left to choose from, and is pruned if
//! either end has none.
//!
//! The first solution in depth-first order is given, so it is the same on any number of threads.

mod iteration;
mod level;
mod moves;
mod pace;
mod rules;
mod solutions;
mod turns;
mod worker;

use pdbforge_core::permutation::{Heuristic, Puzzle, State};

use super::{redundant, symmetries};
use crate::effort::recall_or;
use crate::{Clock, Effort, Outcome};
use iteration::Iteration;
use moves::Moves;
use rules::Rules;
pub use solutions::{Solutions, Step};

/// The 64-bit words in a set of moves: for a puzzle of up to 64 moves, and for any.
pub const NARROW: usize = 1;
pub const WIDE: usize = 4;

/// Finds an optimal solution. Without a heuristic, every estimate is 0.
pub fn solve(puzzle: &Puzzle, heuristic: Option<&Heuristic>, state: &State, effort: &Effort) -> Outcome<usize> {
    let moves = puzzle.moves().len();
    let search = if moves <= 64 { solve_with::<NARROW> } else { solve_with::<WIDE> };
    let h = || heuristic.map_or(0, |heuristic| heuristic.estimate(state));
    let outcome = recall_or(effort, h, moves, || search(puzzle, heuristic, state, effort));
    outcome.map(|steps| steps.into_iter().map(usize::from).collect())
}

/// `WORDS` is the count of 64-bit words in a set of moves.
fn solve_with<const WORDS: usize>(
    puzzle: &Puzzle,
    heuristic: Option<&Heuristic>,
    state: &State,
    effort: &Effort,
) -> Outcome<u8> {
    let clock = Clock::start(effort);
    let mut outcome = Outcome::new(heuristic.map_or(0, |heuristic| heuristic.estimate(state)));
    let mut rules = Rules::<WORDS>::new(puzzle, heuristic, effort.kernel);
    let parity = parity_of_solutions(puzzle, state);
    let mut has_derived = false;
    let mut has_symmetries = false;
    let mut before = iteration::Sizes::default();
    loop {
        if parity.is_some_and(|parity| outcome.lower_bound % 2 != parity) {
            outcome.lower_bound += 1;
        }
        if effort.is_content_with(&outcome) {
            return outcome;
        }
        if outcome.expanded >= redundant::WORTH_DERIVING && !has_derived {
            rules.forbid(&redundant::derived(puzzle));
            has_derived = true;
        }
        if outcome.expanded >= symmetries::WORTH_FINDING && !has_symmetries {
            rules.needless_first_moves = Moves::of(&symmetries::needless_first_moves(puzzle, state));
            has_symmetries = true;
        }
        let found = Iteration::run(&rules, has_derived, state, outcome.lower_bound, &before, effort, clock);
        outcome.generated += found.findings.generated;
        outcome.expanded += found.findings.expanded;
        outcome.moves = found.findings.solution.map(|solution| solution.moves);
        if outcome.moves.is_some() || found.has_expired {
            return outcome;
        }
        outcome.lower_bound += 1;
        before = found.sizes;
    }
}

/// The parity of every solution's length, if every move is an odd number of swaps of some orbit's distinct pieces.
fn parity_of_solutions(puzzle: &Puzzle, state: &State) -> Option<u32> {
    let colours = puzzle.colouring().colours();
    for orbit in puzzle.pieces().ranges() {
        let parity = |state: &State| {
            let spots = &state.spots()[orbit.clone()];
            let inversions = |at: usize| spots[..at].iter().filter(|earlier| earlier.place > spots[at].place).count();
            (0..spots.len()).map(inversions).sum::<usize>() as u32 % 2
        };
        let are_distinct = orbit.clone().all(|piece| colours[piece].is_some_and(|colour| colour.first == piece));
        if are_distinct && puzzle.move_states().iter().all(|step| parity(step) == 1) {
            return Some(parity(state));
        }
    }
    None
}
