//! Finds the sequences of moves that no search needs, from the moves alone.
//!
//! A sequence is redundant if a shorter one, or an equally long one that comes first in the
//! dictionary, has the same effect. Of a state's optimal solutions, the first in the dictionary contains no
//! redundant sequence, so pruning them all keeps a search optimal.

use pdbforge_core::permutation::{Puzzle, State};
use rustc_hash::FxHashSet;

use crate::ida::Automaton;

/// Finding the redundant sequences takes about as long as expanding this many nodes.
pub const WORTH_DERIVING: u64 = 4000;

/// Sequences of more than two moves are explored only while one length has at most this many to try.
const MOST_SEQUENCES: usize = 20_000;
const LONGEST: usize = 24;

/// A sequence that is not redundant, and what it makes of the goal.
struct Needed {
    sequence: Vec<u8>,
    state: State,
}

/// Forbids every path that contains one of some sequences.
pub fn automaton(puzzle: &Puzzle, sequences: &[Vec<u8>]) -> Automaton {
    Automaton::new(puzzle.moves().len(), sequences.iter().map(Vec::as_slice))
}

/// The short redundant sequences.
pub fn derived(puzzle: &Puzzle) -> Vec<Vec<u8>> {
    let moves = puzzle.moves().len();
    let mut seen = FxHashSet::from_iter([puzzle.goal()]);
    let mut redundant = Vec::new();
    let mut level = vec![Needed { sequence: Vec::new(), state: puzzle.goal() }];
    for length in 1..=LONGEST {
        if length > 2 && level.len() * moves > MOST_SEQUENCES {
            break;
        }
        let sequences: FxHashSet<&[u8]> = level.iter().map(|needed| &needed.sequence[..]).collect();
        let mut next = Vec::new();
        for before in &level {
            for step in 0..moves {
                let sequence = [&before.sequence[..], &[step as u8]].concat();
                // A sequence whose suffix is redundant is pruned through that suffix, and need not be listed.
                if !sequences.contains(&sequence[1..]) {
                    continue;
                }
                let state = puzzle.moved(&before.state, step);
                if seen.insert(state.clone()) {
                    next.push(Needed { sequence, state });
                } else {
                    redundant.push(sequence);
                }
            }
        }
        level = next;
    }
    redundant
}

/// The pairs of a move and a move that undoes it.
pub fn reversals(puzzle: &Puzzle) -> Vec<Vec<u8>> {
    let moves = puzzle.move_states();
    let mut pairs = Vec::new();
    for (first, step) in moves.iter().enumerate() {
        let inverse = puzzle.pieces().inverse(step);
        for second in (0..moves.len()).filter(|&second| moves[second] == inverse) {
            pairs.push(vec![first as u8, second as u8]);
        }
    }
    pairs
}
