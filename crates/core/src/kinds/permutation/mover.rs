//! The moves of a permutation puzzle, and the renaming of its pieces, on states that are bytes.

use super::pieces::Span;
use super::puzzle::Puzzle;
use super::state::State;
use crate::moves::{Mover, Successors};
use crate::rearrangement::{Names, Rearrangement, names_of};
use crate::{Error, Result};

pub(crate) struct Turner {
    puzzle: Puzzle,
    steps: Vec<Rearrangement>,
    costs: Vec<u32>,
    orbits: Vec<OrbitCheck>,
}

/// What it takes to check the bytes of one orbit.
struct OrbitCheck {
    span: Span,
    /// The usual form of each byte: that of the first of some alike pieces, without a twist that does not matter.
    usual: Names,
    /// The first piece of each byte's colour, or 256 for a byte that is out of range.
    colours: [u16; 256],
    /// How many pieces have each colour.
    counts: [u16; 257],
}

impl Turner {
    /// `costs` has one for each move.
    pub fn new(puzzle: &Puzzle, costs: Vec<u32>, is_backward: bool) -> Self {
        let mut steps = Vec::new();
        for step in puzzle.move_states() {
            let step = if is_backward { puzzle.pieces().inverse(step) } else { step.clone() };
            steps.push(making(puzzle, &step));
        }
        let orbits = puzzle.pieces().spans().iter().map(|&span| OrbitCheck::new(puzzle, span)).collect();
        Self { puzzle: puzzle.clone(), steps, costs, orbits }
    }

    /// Writes a state in its usual form, as [`Puzzle::pieces_of`] does.
    pub fn usual_form(puzzle: &Puzzle) -> Rearrangement {
        making(puzzle, &puzzle.goal())
    }
}

impl OrbitCheck {
    fn new(puzzle: &Puzzle, span: Span) -> Self {
        let usual = twisting(puzzle, span, 0);
        let mut colours = [256; 256];
        let mut counts = [0; 257];
        for (byte, colour) in colours[..span.stickers()].iter_mut().enumerate() {
            *colour = (usual[byte] / span.orientations).into();
        }
        for &colour in colours[..span.stickers()].iter().step_by(span.orientations.into()) {
            counts[usize::from(colour)] += 1;
        }
        Self { span, usual, colours, counts }
    }

    /// Whether the orbit has each colour as often as the goal does.
    #[inline]
    fn is_arranged_in(&self, state: &[u8]) -> bool {
        let mut counts = [0; 257];
        let mut is_sound = true;
        for &byte in &state[self.span.pieces()] {
            let colour = usize::from(self.colours[usize::from(byte)]);
            counts[colour] += 1;
            is_sound &= counts[colour] <= self.counts[colour];
        }
        is_sound
    }
}

impl Mover for Turner {
    fn count(&self) -> usize {
        self.steps.len()
    }

    fn name(&self, step: usize) -> String {
        self.puzzle.moves()[step].clone()
    }

    fn check(&self, state: &mut [u8]) -> Result<()> {
        if !self.orbits.iter().all(|orbit| orbit.is_arranged_in(state)) {
            // The puzzle's own check is slower, and says what is wrong.
            return Err(self.puzzle.state(state).err().unwrap_or_else(|| Error::state("it is no arrangement")));
        }
        for orbit in &self.orbits {
            for byte in &mut state[orbit.span.pieces()] {
                *byte = orbit.usual[usize::from(*byte)];
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn make(&self, state: &[u8], step: usize, result: &mut [u8]) -> Option<u32> {
        self.steps[step].apply(state, result);
        Some(self.costs[step])
    }

    /// Every state allows every move, so each list is filled in one go.
    fn expand_all(&self, states: &[u8], width: usize, successors: &mut Successors) {
        let count = states.len() / width;
        Rearrangement::apply_all(&self.steps, states, &mut successors.states);
        successors.moves = Vec::from_iter(0..self.steps.len() as u32).repeat(count);
        successors.costs = self.costs.repeat(count);
        for parent in 0..count as u32 {
            successors.parents.extend(std::iter::repeat_n(parent, self.steps.len()));
        }
    }
}

/// The usual form of each byte of an orbit, after a further twist.
fn twisting(puzzle: &Puzzle, span: Span, twist: u8) -> Names {
    let colours = &puzzle.colouring().colours()[span.pieces()];
    names_of(span.stickers(), |byte| match colours[usize::from(byte / span.orientations)] {
        Some(colour) => {
            let first = (colour.first - usize::from(span.first)) as u8;
            let twist = if colour.shows_twist { (byte % span.orientations + twist) % span.orientations } else { 0 };
            first * span.orientations + twist
        }
        None => byte,
    })
}

/// Makes the move that makes `step` of the goal.
pub(super) fn making(puzzle: &Puzzle, step: &State) -> Rearrangement {
    let pieces = puzzle.pieces();
    let mut places = vec![(0, 0); pieces.count()];
    for (source, &spot) in step.spots().iter().enumerate() {
        places[pieces.place(source, spot)] = (source, spot.twist);
    }
    let with_names = |(source, twist)| (source, twisting(puzzle, pieces.span_of(source), twist));
    Rearrangement::new(places.into_iter().map(with_names))
}

/// Names each piece after its place in `goal`, and counts its twist from its twist there.
pub(super) fn naming_after(puzzle: &Puzzle, goal: &State) -> Rearrangement {
    let mut places = Vec::new();
    for &span in puzzle.pieces().spans() {
        let Span { orientations, .. } = span;
        let spots = &goal.spots()[span.pieces()];
        let names = names_of(span.stickers(), |byte| {
            let spot = spots[usize::from(byte / orientations)];
            spot.place * orientations + (byte % orientations + orientations - spot.twist) % orientations
        });
        places.extend(span.pieces().map(|place| (place, names)));
    }
    Rearrangement::new(places.into_iter())
}
