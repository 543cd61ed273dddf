//! A way to hold a permutation puzzle.

use pdbforge_core::permutation::{Colouring, Puzzle, State, Symmetry};
use pdbforge_search::permutation::symmetries;

/// A symmetry of a permutation puzzle's moves that is no mirror image, such as a turn of the whole cube. With it, a
/// partial goal stands for other pieces: the cross on D becomes the cross on F.
#[derive(Clone, Debug)]
pub struct Rotation {
    symmetry: Symmetry,
    /// The name of each move, and of the move that it stands for.
    moves: Vec<(String, String)>,
}

impl Rotation {
    /// One for each different goal that they make of the puzzle's. The first changes nothing.
    pub(crate) fn all(puzzle: &Puzzle) -> Vec<Self> {
        let pieces = puzzle.pieces();
        let mut symmetries = vec![Symmetry::identity(pieces)];
        if let Ok(distinct) = puzzle.clone().with_colouring(Colouring::distinct(pieces)) {
            symmetries.extend(symmetries::find(&distinct));
        }
        let mut rotations = Vec::new();
        let mut goals = Vec::new();
        for symmetry in symmetries.into_iter().filter(|symmetry| !reverses_twists(puzzle, symmetry)) {
            let goal = symmetry.seen_before(pieces, puzzle.colouring());
            if !goals.contains(&goal) {
                goals.push(goal);
                rotations.push(Self::new(puzzle, symmetry));
            }
        }
        rotations
    }

    fn new(puzzle: &Puzzle, symmetry: Symmetry) -> Self {
        let turned = Vec::from_iter(puzzle.move_states().iter().map(|step| symmetry.turned(puzzle.pieces(), step)));
        let mut moves = Vec::new();
        for (name, step) in puzzle.moves().iter().zip(puzzle.move_states()) {
            let meant = turned.iter().position(|other| other == step).map_or(name, |number| &puzzle.moves()[number]);
            moves.push((name.clone(), meant.clone()));
        }
        Self { symmetry, moves }
    }

    /// Each move of the spec, and the move of the puzzle, as it is held, that takes its part. For the cross on F, `D` has `F`.
    pub fn moves(&self) -> &[(String, String)] {
        &self.moves
    }

    /// The state that the spec's own goal is to be reached from.
    pub(crate) fn turned(&self, puzzle: &Puzzle, state: &State) -> State {
        self.symmetry.turned(puzzle.pieces(), state)
    }

    /// The move that takes the part of a move of the spec.
    pub(crate) fn meant_by<'a>(&'a self, name: &'a str) -> &'a str {
        self.moves.iter().find(|(own, _)| own == name).map_or(name, |(_, meant)| meant)
    }
}

/// Whether a symmetry makes a twist by one into another twist, as a mirror does with a corner's.
fn reverses_twists(puzzle: &Puzzle, symmetry: &Symmetry) -> bool {
    let pieces = puzzle.pieces();
    pieces.ranges().filter(|orbit| pieces.orientations(orbit.start) > 2).any(|orbit| {
        let mut spots = puzzle.goal().spots().to_vec();
        spots[orbit.start].twist = 1;
        pieces
            .state(spots)
            .is_ok_and(|twisted| symmetry.turned(pieces, &twisted).spots().iter().any(|spot| spot.twist > 1))
    })
}
