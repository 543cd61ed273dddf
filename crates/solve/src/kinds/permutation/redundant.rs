//! Finds the sequences of moves that no search needs, from the moves alone.
//!
//! A sequence is redundant if a shorter one, or an equally long one that comes first in the
//! dictionary, has the same effect. The first of a state's shortest solutions holds none.

use pdbforge_core::permutation::Puzzle;
use rustc_hash::FxHashSet;

use crate::ida::Automaton;

/// A length is explored only if it has at most so many sequences to try.
const MOST_SEQUENCES: usize = 20_000;
const LONGEST: usize = 24;

/// Forbids the short redundant sequences.
pub fn derived(puzzle: &Puzzle) -> Automaton {
    let moves = puzzle.moves().len();
    let (mut seen, mut redundant) = (FxHashSet::from_iter([puzzle.goal()]), Vec::new());
    let mut level = vec![(Vec::new(), puzzle.goal())];
    for _ in 0..LONGEST {
        if level.len() * moves > MOST_SEQUENCES {
            break;
        }
        let (needed, mut next): (FxHashSet<&[u8]>, _) =
            (level.iter().map(|(sequence, _)| &sequence[..]).collect(), Vec::new());
        for ((before, state), step) in level.iter().flat_map(|node| (0..moves).map(move |step| (node, step))) {
            let sequence = [before, &[step as u8][..]].concat();
            // If its end is redundant already, it need not be listed.
            if needed.contains(&sequence[1..]) {
                let state = puzzle.moved(state, step);
                if seen.insert(state.clone()) { next.push((sequence, state)) } else { redundant.push(sequence) }
            }
        }
        level = next;
    }
    Automaton::new(moves, redundant.iter().map(Vec::as_slice))
}

/// Forbids only a move that undoes the last.
pub fn reversals(puzzle: &Puzzle) -> Automaton {
    let (moves, goal) = (puzzle.moves().len() as u8, puzzle.goal());
    let undoes =
        |pair: &[u8; 2]| pair.iter().fold(goal.clone(), |state, &step| puzzle.moved(&state, step.into())) == goal;
    let pairs: Vec<_> =
        (0..moves).flat_map(|first| (0..moves).map(move |second| [first, second])).filter(undoes).collect();
    Automaton::new(moves.into(), pairs.iter().map(|pair| &pair[..]))
}
