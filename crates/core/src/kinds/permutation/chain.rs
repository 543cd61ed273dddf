//! Which states the moves reach, by Schreier and Sims's method as Knuth (1991) gives it.
//!
//! Level `p` has the moves that leave all earlier pieces at home. For each spot that they can take
//! piece `p` to, it keeps one way back. Each reachable state is one choice at every level.

use std::collections::BTreeMap;

use super::pieces::Pieces;
use super::state::{Spot, State};

/// The group that some moves generate, as a level for each piece.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    levels: Vec<Level>,
}

#[derive(Clone, Debug)]
struct Level {
    generators: Vec<State>,
    /// For each spot that the level's piece can reach, a move that takes it home from there.
    ways_back: BTreeMap<Spot, State>,
}

impl Chain {
    pub fn new(pieces: &Pieces, moves: &[State]) -> Self {
        let goal = pieces.goal();
        let mut chain = Self { levels: Vec::new() };
        for &home in &goal.0 {
            chain.levels.push(Level { generators: Vec::new(), ways_back: BTreeMap::from([(home, goal.clone())]) });
        }
        for step in moves {
            chain.add(pieces, 0, step);
        }
        chain
    }

    /// Adds a generator to the level of `piece`, and to the later levels whatever follows from that.
    fn add(&mut self, pieces: &Pieces, piece: usize, generator: &State) {
        if self.holds_from(pieces, piece, generator) {
            return;
        }
        let level = &mut self.levels[piece];
        level.generators.push(generator.clone());
        let mut waiting = Vec::new();
        for way_back in level.ways_back.values() {
            waiting.push(pieces.then(&pieces.inverse(way_back), generator));
        }
        while let Some(state) = waiting.pop() {
            let level = &mut self.levels[piece];
            let spot = state.0[piece];
            if let Some(way_back) = level.ways_back.get(&spot) {
                let with_piece_home = pieces.then(&state, way_back);
                self.add(pieces, piece + 1, &with_piece_home);
            } else {
                waiting.extend(level.generators.iter().map(|generator| pieces.then(&state, generator)));
                level.ways_back.insert(spot, pieces.inverse(&state));
            }
        }
    }

    /// Whether the levels from `first` on take their pieces home, one after another.
    fn holds_from(&self, pieces: &Pieces, first: usize, state: &State) -> bool {
        let mut spots = state.0.clone();
        for (piece, level) in self.levels.iter().enumerate().skip(first) {
            let spot = spots[piece];
            let is_home = pieces.place(piece, spot) == piece && spot.twist == 0;
            if is_home {
                continue;
            }
            let Some(way_back) = level.ways_back.get(&spot) else { return false };
            for (later, spot) in spots.iter_mut().enumerate().skip(piece) {
                *spot = pieces.moved(later, *spot, way_back);
            }
        }
        true
    }

    /// Whether the moves reach a state.
    pub fn holds(&self, pieces: &Pieces, state: &State) -> bool {
        self.holds_from(pieces, 0, state)
    }

    /// How many states they reach.
    pub fn count(&self) -> f64 {
        self.levels.iter().map(|level| level.ways_back.len() as f64).product()
    }

    /// The state that one choice at each level gives. `choose` picks a number below the one it gets.
    pub fn state(&self, pieces: &Pieces, mut choose: impl FnMut(usize) -> usize) -> State {
        let mut state = pieces.goal();
        for level in &self.levels {
            let choice = choose(level.ways_back.len());
            if let Some(way_back) = level.ways_back.values().nth(choice) {
                state = pieces.then(&state, way_back);
            }
        }
        state
    }
}
