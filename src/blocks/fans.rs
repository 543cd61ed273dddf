//! Makes up to 16 moves of a state at once. Each move has a *lane*: one byte of every vector.
//!
//! The loops over lanes have a fixed length, so the compiler makes one vector instruction of each step.

use pdbforge_core::permutation::Spot;

use super::space::{Move, Space};

pub const LANES: usize = 16;

/// A byte for each lane.
pub type Bytes = [u8; LANES];

/// One piece's spot in each lane.
#[derive(Clone, Copy, Default)]
pub struct Spots {
    pub places: Bytes,
    pub twists: Bytes,
}

/// Some moves that are allowed in the same states.
pub struct Fan {
    /// How many lanes are in use.
    pub moves: usize,
    /// For each place of each orbit: where each move takes its piece, and the twist that it adds.
    targets: Vec<Spots>,
}

/// Moves of a space, in fans.
pub struct Fans {
    pieces: Vec<Piece>,
    /// For each place of the blank, or else one list for all states.
    fans: Vec<Vec<Fan>>,
    has_blank: bool,
}

#[derive(Clone, Copy)]
struct Piece {
    /// That of its orbit.
    first_place: usize,
    orientations: u8,
}

impl Fans {
    /// Either all of the moves need the blank in some place, or none does.
    pub fn new(space: &Space, moves: &[Move]) -> Self {
        let mut pieces = Vec::new();
        for class in &space.classes {
            let piece = Piece { first_place: space.orbits[class.orbit].start, orientations: class.orientations };
            pieces.extend(vec![piece; class.homes.len()]);
        }
        let has_blank = moves.iter().any(|step| step.blank.is_some());
        let mut fans = Vec::new();
        for place in 0..if has_blank { space.orbits[0].len() } else { 1 } {
            let is_allowed = |step: &&Move| step.blank.is_none_or(|blank| usize::from(blank) == place);
            let allowed: Vec<&Move> = moves.iter().filter(is_allowed).collect();
            fans.push(allowed.chunks(LANES).map(Fan::new).collect());
        }
        Self { pieces, fans, has_blank }
    }

    /// No state allows more moves.
    pub fn most_moves(&self) -> usize {
        self.fans.iter().map(|fans| fans.iter().map(|fan| fan.moves).sum()).max().unwrap_or(0)
    }

    /// Room for a state's children.
    pub fn children(&self) -> Vec<Spots> {
        vec![Spots::default(); self.pieces.len()]
    }

    /// The moves that a state allows.
    #[inline(always)]
    pub fn of(&self, state: &[Spot]) -> &[Fan] {
        &self.fans[if self.has_blank { usize::from(state[0].place) } else { 0 }]
    }

    /// Fills in the `children` that a fan's moves make of a state.
    #[inline(always)]
    pub fn apply(&self, fan: &Fan, state: &[Spot], children: &mut [Spots]) {
        for ((piece, spot), child) in self.pieces.iter().zip(state).zip(children) {
            let targets = &fan.targets[piece.first_place + usize::from(spot.place)];
            child.places = targets.places;
            if piece.orientations > 1 {
                child.twists = add_twist(targets.twists, spot.twist, piece.orientations);
            }
        }
    }
}

impl Fan {
    fn new(moves: &[&Move]) -> Self {
        let mut targets = vec![Spots::default(); moves[0].spots.len()];
        for (lane, step) in moves.iter().enumerate() {
            for (target, spot) in targets.iter_mut().zip(&step.spots) {
                target.places[lane] = spot.place;
                target.twists[lane] = spot.twist;
            }
        }
        Self { moves: moves.len(), targets }
    }
}

/// Adds a twist to that in each lane, modulo `orientations`.
#[inline(always)]
fn add_twist(mut twists: Bytes, twist: u8, orientations: u8) -> Bytes {
    // Without this the compiler takes the array apart, and adds byte by byte.
    for own in std::hint::black_box(&mut twists) {
        let sum = own.wrapping_add(twist);
        // If the sum is in range, the subtraction wraps to a larger number.
        *own = sum.min(sum.wrapping_sub(orientations));
    }
    twists
}

/// For each lane, how many of the `others` are in a lower place than `piece` is.
#[inline(always)]
pub fn count_lower(piece: &Spots, others: &[Spots]) -> Bytes {
    let mut counts = [0_u8; LANES];
    for other in others {
        // Without this the compiler vectorises the loop over the others, and not that over the lanes.
        let places = std::hint::black_box(other).places;
        for lane in 0..LANES {
            counts[lane] = counts[lane].wrapping_add(u8::from(places[lane] < piece.places[lane]));
        }
    }
    counts
}
