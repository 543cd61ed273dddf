//! What a search knows of its puzzle: the moves at each end of a solution, the views, and the goal.

use pdbforge_core::Kernel;
use pdbforge_core::permutation::coloured::Views;
use pdbforge_core::permutation::{MAX_ORBIT_STICKERS, PositionMove, Puzzle, State};

use super::moves::Moves;
use crate::ida::Automaton;
use crate::permutation::redundant;

/// The ends of a solution. A move at the front changes the state, and one at the back is undone on its inverse.
pub const FRONT: usize = 0;
pub const BACK: usize = 1;

pub struct Rules<'a, const WORDS: usize> {
    pub puzzle: &'a Puzzle,
    pub views: Option<&'a Views>,
    /// The instructions that the search may use.
    pub kernel: Kernel,
    pub facts: Vec<ViewFacts<WORDS>>,
    /// 2 if a node has its inverse too, and can grow at the back.
    pub ends: usize,
    /// Whether it does.
    pub grows_at_back: bool,
    /// The count of pieces.
    pub width: usize,
    /// For each end: what each move does to that end's positions, and which moves may be added there.
    pub steps: [Vec<PositionMove>; 2],
    pub automata: [Automaton; 2],
    orbits: Vec<OrbitTables>,
    /// For each piece, whether it looks solved at each position.
    is_home: Vec<Vec<bool>>,
}

#[derive(Clone, Copy)]
pub struct ViewFacts<const WORDS: usize> {
    pub highest: u32,
    pub idle: Moves<WORDS>,
}

/// For each position of an orbit: its place, and the twist that undoes its own.
struct OrbitTables {
    pieces: std::ops::Range<usize>,
    orientations: u8,
    undone: [[u8; 2]; MAX_ORBIT_STICKERS],
}

impl<'a, const WORDS: usize> Rules<'a, WORDS> {
    pub fn new(puzzle: &'a Puzzle, views: Option<&'a Views>, kernel: Kernel) -> Self {
        let pieces = puzzle.pieces();
        let each_view = views.map_or(&[][..], Views::each);
        let facts = each_view.iter().map(|view| ViewFacts { highest: view.highest, idle: Moves::of(&view.idle_moves) });
        let ends = if views.is_some_and(Views::inverts) { 2 } else { 1 };
        let forward = puzzle.move_states().iter().map(|step| PositionMove::new(pieces, step));
        let backward = puzzle.move_states().iter().map(|step| PositionMove::new(pieces, &pieces.inverse(step)));

        let mut orbits = Vec::new();
        let mut is_home = Vec::new();
        for range in pieces.ranges() {
            let orientations = usize::from(pieces.orientations(range.start));
            let undone =
                |at: usize| [(at / orientations) as u8, ((orientations - at % orientations) % orientations) as u8];
            orbits.push(OrbitTables {
                pieces: range.clone(),
                orientations: orientations as u8,
                undone: std::array::from_fn(undone),
            });
            let colours = &puzzle.colouring().colours()[range];
            for own in colours {
                let shows_twist = own.is_some_and(|colour| colour.shows_twist);
                let at_home =
                    |at: usize| colours[at / orientations] == *own && (at.is_multiple_of(orientations) || !shows_twist);
                is_home.push((0..colours.len() * orientations).map(at_home).collect());
            }
        }
        Self {
            puzzle,
            views,
            kernel,
            facts: facts.collect(),
            ends,
            grows_at_back: ends == 2,
            width: pieces.count(),
            steps: [forward.collect(), backward.filter(|_| ends == 2).collect()],
            automata: automata(puzzle, &redundant::reversals(puzzle)),
            orbits,
            is_home,
        }
    }

    /// Has no solution hold any of these sequences, in place of those before.
    pub fn forbid(&mut self, sequences: &[Vec<u8>]) {
        self.automata = automata(self.puzzle, sequences);
    }

    /// The bytes of a node's positions.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.ends * self.width
    }

    /// A node's positions: its state's, and then any of its inverse.
    pub fn positions(&self, state: &State) -> Vec<u8> {
        let mut positions = self.puzzle.pieces().positions(state);
        positions.resize(self.stride(), 0);
        positions
    }

    /// Fills in the positions of a state's inverse.
    #[inline(always)]
    pub fn invert(&self, known: &[u8], wanted: &mut [u8]) {
        for orbit in &self.orbits {
            let wanted = &mut wanted[orbit.pieces.clone()];
            let mut home = 0_u8;
            for &position in &known[orbit.pieces.clone()] {
                let [place, twist] = orbit.undone[usize::from(position)];
                wanted[usize::from(place)] = home + twist;
                home = home.wrapping_add(orbit.orientations);
            }
        }
    }

    /// Whether a state's positions look solved. Where there are two ends, either's serve.
    pub fn is_solved(&self, positions: &[u8]) -> bool {
        self.is_home.iter().zip(positions).all(|(is_home, &position)| is_home[usize::from(position)])
    }
}

/// The back of a solution is read from its last move to its first.
fn automata(puzzle: &Puzzle, sequences: &[Vec<u8>]) -> [Automaton; 2] {
    let reversed: Vec<Vec<u8>> = sequences.iter().map(|sequence| sequence.iter().rev().copied().collect()).collect();
    [redundant::automaton(puzzle, sequences), redundant::automaton(puzzle, &reversed)]
}
