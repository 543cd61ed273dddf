//! A permutation puzzle as the system of rules that the [beam search](crate::beam) takes.

use pdbforge_core::permutation::{Heuristic, Puzzle, State};
use pdbforge_core::weighted;

use super::guide::Guide;
use crate::error::Error;
use crate::weighted::Step;
use crate::{Effort, Outcome, beam};

pub fn solve(guide: Guide<'_>, state: &State, effort: &Effort) -> Result<Outcome<usize>, Error> {
    let puzzle = guide.puzzle();
    let system = weighted::Puzzle::Permutation(puzzle.clone(), vec![1; puzzle.moves().len()]).system();
    let namer = Namer::new(puzzle);
    let sum_lookups = |states: &[u8], sums: &mut [f32]| {
        if let Some(heuristic) = guide.heuristic() {
            namer.sum_lookups(heuristic, states, sums);
        }
    };
    let prove = |effort: &Effort| guide.solve(state, effort).map(|moves| steps_of(puzzle, state, moves));
    let outcome = beam::solve(&system, &sum_lookups, &puzzle.pieces_of(state), prove, effort)?;
    Ok(outcome.map(|steps| steps.iter().map(|step| step.rule).collect()))
}

fn steps_of(puzzle: &Puzzle, start: &State, moves: Vec<usize>) -> Vec<Step> {
    let mut state = start.clone();
    let mut steps = Vec::new();
    for rule in moves {
        state = puzzle.moved(&state, rule);
        steps.push(Step { rule, state: puzzle.pieces_of(&state) });
    }
    steps
}

/// Turns the piece in each place into the position of each piece. Alike pieces get their names in the order of their places.
struct Namer {
    places: Vec<Place>,
    /// For each piece, the next that is like it.
    next_alike: Vec<u16>,
}

struct Place {
    /// The position of a piece that is here without a twist.
    position: u8,
    /// For each byte, the first piece of its colour, and its twist.
    shown: Vec<(u16, u8)>,
}

impl Namer {
    fn new(puzzle: &Puzzle) -> Self {
        let pieces = puzzle.pieces();
        let mut places = Vec::new();
        for orbit in pieces.ranges() {
            let orientations = pieces.orientations(orbit.start);
            let mut shown = Vec::new();
            for piece in orbit.clone() {
                shown.extend((0..orientations).map(|twist| (piece as u16, twist)));
            }
            places.extend(
                (0..orbit.len()).map(|place| Place { position: place as u8 * orientations, shown: shown.clone() }),
            );
        }
        let mut next_alike = vec![0; pieces.count()];
        for (_, members) in puzzle.colouring().classes() {
            for pair in members.windows(2) {
                next_alike[pair[0]] = pair[1] as u16;
            }
        }
        Self { places, next_alike }
    }

    fn sum_lookups(&self, heuristic: &Heuristic, states: &[u8], sums: &mut [f32]) {
        let count = self.places.len();
        let firsts = Vec::from_iter(0..count as u16);
        // For the first piece of each colour, the piece that is to be placed next.
        let mut unplaced = firsts.clone();
        let mut positions = vec![0; states.len()];
        for (state, positions) in states.chunks(count).zip(positions.chunks_mut(count)) {
            unplaced.copy_from_slice(&firsts);
            for (&byte, place) in state.iter().zip(&self.places) {
                let (first, twist) = place.shown[usize::from(byte)];
                let piece = usize::from(unplaced[usize::from(first)]);
                unplaced[usize::from(first)] = self.next_alike[piece];
                positions[piece] = place.position + twist;
            }
        }
        let mut whole_sums = vec![0; sums.len()];
        heuristic.sum_lookups(&positions, &mut whole_sums);
        for (sum, whole) in sums.iter_mut().zip(whole_sums) {
            *sum = whole as f32;
        }
    }
}
