//! Finds the sequences of moves that no search needs, from the moves alone.
//!
//! A sequence is redundant if a shorter one, or an equally long one that comes first in the
//! dictionary, has the same effect. The first of a state's shortest solutions holds none.

use pdbforge_core::permutation::{Puzzle, State};
use rustc_hash::FxHashSet;

use crate::ida::Automaton;

/// A length is explored only if it has at most so many sequences to try.
const MOST_SEQUENCES: usize = 20_000;
const LONGEST: usize = 24;

/// A sequence that is not redundant, and what it makes of the goal.
struct Needed {
    sequence: Vec<u8>,
    state: State,
}

/// Forbids the short redundant sequences.
pub fn derived(puzzle: &Puzzle) -> Automaton {
    let moves = puzzle.moves().len();
    let mut seen = FxHashSet::from_iter([puzzle.goal()]);
    let mut redundant = Vec::new();
    let mut level = vec![Needed { sequence: Vec::new(), state: puzzle.goal() }];
    for _ in 0..LONGEST {
        if level.len() * moves > MOST_SEQUENCES {
            break;
        }
        let sequences: FxHashSet<&[u8]> = level.iter().map(|needed| &needed.sequence[..]).collect();
        let mut next = Vec::new();
        for before in &level {
            for step in 0..moves {
                let sequence = [&before.sequence[..], &[step as u8]].concat();
                // If its end is redundant already, it need not be listed.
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
    Automaton::new(moves, redundant.iter().map(Vec::as_slice))
}

/// Forbids only a move that undoes the last.
pub fn reversals(puzzle: &Puzzle) -> Automaton {
    let moves = puzzle.moves().len();
    let goal = puzzle.goal();
    let mut pairs = Vec::new();
    for first in 0..moves {
        let moved = puzzle.moved(&goal, first);
        for second in 0..moves {
            if puzzle.moved(&moved, second) == goal {
                pairs.push([first as u8, second as u8]);
            }
        }
    }
    Automaton::new(moves, pairs.iter().map(|pair| &pair[..]))
}
