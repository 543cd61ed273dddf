//! Solves the standard instance by a breadth-first search to half its depth (paper, 5.6).
//!
//! The smaller disks must clear two pegs for the largest. Then the same moves backward, with
//! those two pegs exchanged, bring them after it.

use pdbforge_core::hanoi::{Move, Puzzle, State};

use super::frontier::Search;
use super::graph::Graph;
use crate::{Effort, Outcome};

/// Moves every disk from `source` to peg 0. `h` is the start's estimate, which the search does not use.
pub fn solve(puzzle: &Puzzle, source: u8, h: u32, effort: &Effort) -> Outcome<Move> {
    let largest = Move { disk: puzzle.disks(), from: source, to: 0 };
    let Ok(smaller) = Puzzle::new(puzzle.pegs().into(), usize::from(puzzle.disks()) - 1) else {
        return Outcome { moves: Some(vec![largest]), ..Outcome::new(1) };
    };
    // In this search the source is peg 0, and the goal is whichever other peg is left empty.
    let graph = Graph { puzzle: &smaller, symmetric: true };
    let is_goal = |state| cleared_peg(&smaller, state).is_some();
    let search = Search { graph, estimate: |_| 0, consistent: true, is_goal, plain: false };
    let half = search.run(smaller.goal(), effort);
    let lower_bound = 2 * half.lower_bound + 1;
    let whole = half.map(|path| {
        let (moves, middle) = graph.follow(smaller.goal(), &path);
        let cleared = cleared_peg(&smaller, middle).unwrap_or(0);
        both_halves(puzzle, &moves, cleared, largest)
    });
    Outcome { h, lower_bound: lower_bound.max(h), ..whole }
}

/// If peg 0 is empty, another that is.
#[inline]
fn cleared_peg(puzzle: &Puzzle, state: State) -> Option<u8> {
    if puzzle.bottom(state, 0) != 0 {
        return None;
    }
    (1..puzzle.pegs()).find(|&peg| puzzle.bottom(state, peg) == 0)
}

/// The whole solution, from the moves that take the smaller disks off peg 0 and leave `cleared` empty.
fn both_halves(puzzle: &Puzzle, half: &[Move], cleared: u8, largest: Move) -> Vec<Move> {
    // The puzzle's peg for each of the search's.
    let mut pegs: Vec<u8> = (1..puzzle.pegs()).filter(|&peg| peg != largest.from).collect();
    pegs.insert(0, largest.from);
    pegs.insert(cleared.into(), largest.to);

    let mut moves = Vec::new();
    for step in half {
        moves.push(Move { disk: step.disk, from: pegs[usize::from(step.from)], to: pegs[usize::from(step.to)] });
    }
    moves.push(largest);
    pegs.swap(0, cleared.into());
    for step in half.iter().rev() {
        moves.push(Move { disk: step.disk, from: pegs[usize::from(step.to)], to: pegs[usize::from(step.from)] });
    }
    moves
}
