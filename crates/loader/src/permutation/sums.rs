//! The paper's Theorem 1: groups add up if no move ever affects pieces of two of them.

use pdbforge_loader::permutation::Puzzle;

/// Why these groups cannot be added up, if they cannot. It follows every pair of places that
/// pieces of two groups can be in at once.
pub fn obstacle(puzzle: &Puzzle, groups: &[Vec<u8>]) -> Option<String> {
    let (pieces, moves) = puzzle.parts();
    let (goal, names): (_, Vec<_>) = (pieces.goal(), puzzle.orbits().iter().flat_map(|orbit| orbit.pieces()).collect());
    let earlier = |number: usize| groups[..number].iter().flatten();
    let pairs = groups.iter().enumerate().flat_map(|(number, group)| {
        earlier(number).flat_map(move |&one| group.iter().map(move |&other| [one, other].map(usize::from)))
    });
    let mut waiting: std::collections::VecDeque<_> = pairs.map(|pair| (pair, pair)).collect();
    let mut seen = vec![false; names.len() * names.len()];
    while let Some((pair, places)) = waiting.pop_front() {
        if std::mem::replace(&mut seen[places[0] * names.len() + places[1]], true) {
            continue;
        }
        for (name, step) in puzzle.moves().iter().zip(moves) {
            if places.iter().all(|&place| step.0[place] != goal.0[place]) {
                let [one, other] = pair.map(|piece| names[piece]);
                return Some(format!(
                    "these groups cannot be added up: the move {name} can affect both {one} and {other}, so it would \
                     count twice; give each group a [[partition]] of its own, and the maximum is taken"
                ));
            }
            waiting.push_back((pair, places.map(|place| pieces.place(place, step.0[place]))));
        }
    }
    None
}
