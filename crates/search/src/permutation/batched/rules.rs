//! What a search knows of its puzzle: the moves at each end of a solution, the views, and the goal.

use pdbforge_core::Kernel;
use pdbforge_core::permutation::coloured::Views;
use pdbforge_core::permutation::{Heuristic, MAX_ORBIT_STICKERS, Puzzle, State};

use super::moves::Moves;
use super::pace::Pace;
use super::turns::{Turns, VECTOR};
use crate::ida::Automaton;
use crate::permutation::redundant;

/// The ends of a solution. To add a move at the front, make it in the state. To add one at the back, make the move's
/// inverse in the state's inverse.
pub const FRONT: usize = 0;
pub const BACK: usize = 1;

pub struct Rules<'a, const WORDS: usize> {
    pub puzzle: &'a Puzzle,
    /// The lookups, if the tables are coloured. They are made for children that exist.
    pub views: Option<&'a Views>,
    /// The heuristic, if its tables are of distinct pieces. It prunes children before they are made.
    pub distinct: Option<&'a Heuristic>,
    pub pace: Pace,
    /// The instructions that the search may use.
    pub kernel: Kernel,
    pub facts: Vec<ViewFacts<WORDS>>,
    /// The ends at which a node can grow: 2 if the inverse state is looked up too, and otherwise 1.
    pub ends: usize,
    /// Whether nodes do grow at the back. In a list of solutions they do not.
    pub grows_at_back: bool,
    /// The moves that no solution need start with.
    pub needless_first_moves: Moves<WORDS>,
    /// The count of pieces.
    pub width: usize,
    /// For each end: what each move does to that end's positions, and which moves may be added there.
    pub steps: [Turns; 2],
    pub automata: [Automaton; 2],
    /// Empty unless nodes have their inverses.
    orbits: Vec<OrbitTables>,
    /// For each piece and each position, whether the piece looks solved there.
    is_home: Vec<[bool; MAX_ORBIT_STICKERS]>,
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
    pub fn new(puzzle: &'a Puzzle, heuristic: Option<&'a Heuristic>, kernel: Kernel) -> Self {
        let pieces = puzzle.pieces();
        let views = heuristic.and_then(Heuristic::views);
        let mut facts = Vec::new();
        for view in views.map_or(&[][..], Views::each) {
            facts.push(ViewFacts { highest: view.highest, idle: Moves::of(&view.idle_moves) });
        }
        let inverts = views.is_some_and(Views::inverts);
        let ends = if inverts { 2 } else { 1 };
        let mut backward = Vec::new();
        let mut orbits = Vec::new();
        if inverts {
            backward.extend(puzzle.move_states().iter().map(|step| pieces.inverse(step)));
            orbits.extend(pieces.ranges().map(|range| OrbitTables::new(pieces.orientations(range.start), range)));
        }
        let distinct = heuristic.filter(|_| views.is_none());
        Self {
            puzzle,
            views,
            distinct,
            pace: if distinct.is_some() { Pace::DISTINCT } else { Pace::COLOURED },
            kernel,
            facts,
            ends,
            grows_at_back: inverts,
            needless_first_moves: Moves::NONE,
            width: pieces.count(),
            steps: [puzzle.move_states(), &backward].map(|moves| Turns::new(pieces, moves, kernel)),
            automata: automata(puzzle, ends, &redundant::reversals(puzzle)),
            orbits,
            is_home: home_positions(puzzle),
        }
    }

    /// Prunes every path that contains one of these sequences. They replace those that were forbidden before.
    pub fn forbid(&mut self, sequences: &[Vec<u8>]) {
        self.automata = automata(self.puzzle, self.ends, sequences);
    }

    /// The views, unless none is ever high enough to prune a node with so many moves left.
    #[inline(always)]
    pub fn views_that_prune(&self, left: u32) -> Option<&'a Views> {
        self.views.filter(|_| self.facts.iter().any(|facts| facts.highest >= left))
    }

    /// The bytes of a node's positions.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.ends * self.width
    }

    /// A root's positions: those of its state, and then room for those of its inverse if that is looked up.
    pub fn positions(&self, state: &State) -> Vec<u8> {
        let mut positions = self.puzzle.pieces().positions(state);
        positions.resize(self.stride() + VECTOR, 0);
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

    /// Whether a state is solved, given its positions or those of its inverse.
    pub fn is_solved(&self, positions: &[u8]) -> bool {
        self.is_home.iter().zip(positions).all(|(is_home, &position)| is_home[usize::from(position)])
    }
}

impl OrbitTables {
    fn new(orientations: u8, pieces: std::ops::Range<usize>) -> Self {
        let undone = std::array::from_fn(|position| {
            let place = position as u8 / orientations;
            let twist = position as u8 % orientations;
            [place, (orientations - twist) % orientations]
        });
        Self { pieces, orientations, undone }
    }
}

/// For each piece and each position, whether the piece looks solved there.
fn home_positions(puzzle: &Puzzle) -> Vec<[bool; MAX_ORBIT_STICKERS]> {
    let pieces = puzzle.pieces();
    let colours = puzzle.colouring().colours();
    let mut is_home = vec![[false; MAX_ORBIT_STICKERS]; pieces.count()];
    for orbit in pieces.ranges() {
        let orientations = usize::from(pieces.orientations(orbit.start));
        for piece in orbit.clone() {
            let shows_twist = colours[piece].is_some_and(|colour| colour.shows_twist);
            let solved_twists = if shows_twist { 1 } else { orientations };
            for (place, &colour) in colours[orbit.clone()].iter().enumerate() {
                if colour == colours[piece] {
                    is_home[piece][place * orientations..][..solved_twists].fill(true);
                }
            }
        }
    }
    is_home
}

/// The automaton of each end. The back of a solution is built from its last move to its first, so the back's automaton
/// forbids the sequences reversed. With one end, the back's never leaves its start, and needs no sequences.
fn automata(puzzle: &Puzzle, ends: usize, sequences: &[Vec<u8>]) -> [Automaton; 2] {
    let mut reversed: Vec<Vec<u8>> = Vec::new();
    if ends == 2 {
        reversed.extend(sequences.iter().map(|sequence| sequence.iter().rev().copied().collect()));
    }
    [redundant::automaton(puzzle, sequences), redundant::automaton(puzzle, &reversed)]
}
