//! Which states the moves reach, by Schreier and Sims's method as Knuth (1991) gives it.
//!
//! The result is a stabiliser chain. Each level has a base piece, and the subgroup that leaves all earlier levels'
//! pieces at home. For each spot that the subgroup can take the base piece to, the level keeps one coset
//! representative: a *way back*, which takes the piece home from there. Each reachable state is one choice of a
//! representative at every level.

use std::collections::BTreeMap;

use super::pieces::Pieces;
use super::state::{Spot, State};

/// A chain is given up once it has moved this many pieces, which takes some seconds.
const MOST_WORK: u64 = 4_000_000_000;
/// A chain of at most this many pieces is never given up.
const ALWAYS_FINISHED: usize = 128;

/// The group that some moves generate, as a level for each piece.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub levels: Vec<Level>,
    work_left: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Level {
    pub piece: usize,
    generators: Vec<State>,
    /// For each spot that the level's piece can reach, a move that takes it home from there.
    pub ways_back: BTreeMap<Spot, State>,
}

impl Chain {
    /// The chain of no moves, with the pieces in this order.
    pub fn empty(pieces: &Pieces, order: impl IntoIterator<Item = usize>) -> Self {
        let goal = pieces.goal();
        let mut levels = Vec::new();
        for piece in order {
            let ways_back = BTreeMap::from([(goal.0[piece], goal.clone())]);
            levels.push(Level { piece, generators: Vec::new(), ways_back });
        }
        Self { levels, work_left: if pieces.count() <= ALWAYS_FINISHED { u64::MAX } else { MOST_WORK } }
    }

    /// The chain of some moves, unless it takes too long.
    pub fn new(pieces: &Pieces, moves: &[State], order: impl IntoIterator<Item = usize>) -> Option<Self> {
        let mut chain = Self::empty(pieces, order);
        for step in moves {
            chain.extend(pieces, step)?;
        }
        Some(chain)
    }

    /// Adds a move, unless that takes too long, and says whether it reaches any new state.
    pub fn extend(&mut self, pieces: &Pieces, step: &State) -> Option<bool> {
        self.add(pieces, 0, step)
    }

    /// Adds a generator to the level at `depth`, and to the later levels whatever follows from that.
    fn add(&mut self, pieces: &Pieces, depth: usize, generator: &State) -> Option<bool> {
        let levels_left = (self.levels.len() - depth) as u64;
        self.work_left = self.work_left.checked_sub(levels_left * levels_left / 2 + pieces.count() as u64)?;
        if self.holds_from(pieces, depth, generator) {
            return Some(false);
        }
        let level = &mut self.levels[depth];
        level.generators.push(generator.clone());
        let mut waiting = Vec::new();
        for way_back in level.ways_back.values() {
            waiting.push(pieces.then(&pieces.inverse(way_back), generator));
        }
        while let Some(state) = waiting.pop() {
            let level = &mut self.levels[depth];
            let spot = state.0[level.piece];
            if let Some(way_back) = level.ways_back.get(&spot) {
                let with_piece_home = pieces.then(&state, way_back);
                self.add(pieces, depth + 1, &with_piece_home)?;
            } else {
                waiting.extend(level.generators.iter().map(|generator| pieces.then(&state, generator)));
                level.ways_back.insert(spot, pieces.inverse(&state));
            }
        }
        Some(true)
    }

    /// Whether the levels from `first` on take their pieces home, one after another.
    fn holds_from(&self, pieces: &Pieces, first: usize, state: &State) -> bool {
        let mut spots = state.0.clone();
        for (depth, level) in self.levels.iter().enumerate().skip(first) {
            let spot = spots[level.piece];
            let is_home = pieces.place(level.piece, spot) == level.piece && spot.twist == 0;
            if is_home {
                continue;
            }
            let Some(way_back) = level.ways_back.get(&spot) else { return false };
            for later in &self.levels[depth..] {
                spots[later.piece] = pieces.moved(later.piece, spots[later.piece], way_back);
            }
        }
        true
    }

    /// Whether the moves reach a state.
    pub fn holds(&self, pieces: &Pieces, state: &State) -> bool {
        self.holds_from(pieces, 0, state)
    }

    /// The order of the group: how many states the moves reach.
    pub fn count(&self) -> f64 {
        self.levels.iter().map(|level| level.ways_back.len() as f64).product()
    }

    /// The order of this group, divided by the order of `other`, a group of the same pieces. It divides level by level,
    /// so it works even where the orders themselves overflow.
    pub fn ratio_to(&self, other: &Self) -> f64 {
        let ratio = |(own, other): (&Level, &Level)| own.ways_back.len() as f64 / other.ways_back.len() as f64;
        self.levels.iter().zip(&other.levels).map(ratio).product()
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
