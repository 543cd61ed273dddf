//! The paper's Theorem 1: groups add up if no move ever affects pieces of two of them.

use std::collections::VecDeque;

use super::puzzle::Puzzle;

/// Two pieces of different groups, and places that they can be in at once.
struct Pair {
    pieces: [usize; 2],
    places: [usize; 2],
}

/// Why these groups cannot be added up, if they cannot. It follows every pair of places that
/// pieces of two groups can be in at once.
pub fn forbids_sum(puzzle: &Puzzle, groups: &[Vec<usize>]) -> Option<String> {
    let goal = puzzle.goal();
    let names: Vec<&String> = puzzle.orbits().iter().flat_map(|orbit| orbit.pieces()).collect();
    let mut waiting = pairs_at_home(groups);
    let mut seen = vec![false; names.len() * names.len()];
    while let Some(Pair { pieces, places }) = waiting.pop_front() {
        let number = places[0] * names.len() + places[1];
        if seen[number] {
            continue;
        }
        seen[number] = true;
        for (name, step) in puzzle.moves().iter().zip(puzzle.move_states()) {
            let affects_both = places.iter().all(|&place| step.0[place] != goal.0[place]);
            if affects_both {
                let [one, other] = pieces.map(|piece| names[piece]);
                return Some(format!(
                    "these groups cannot be added up: the move {name} can affect both {one} and {other}, so it would \
                     count twice"
                ));
            }
            let places = places.map(|place| puzzle.pieces().place(place, step.0[place]));
            waiting.push_back(Pair { pieces, places });
        }
    }
    None
}

fn pairs_at_home(groups: &[Vec<usize>]) -> VecDeque<Pair> {
    let mut pairs = VecDeque::new();
    for (number, group) in groups.iter().enumerate() {
        for &earlier in groups[..number].iter().flatten() {
            for &piece in group {
                let pieces = [earlier, piece];
                pairs.push_back(Pair { pieces, places: pieces });
            }
        }
    }
    pairs
}
