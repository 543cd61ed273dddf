//! Which states the moves reach, by Schreier and Sims's method as Knuth (1991) gives it.
//!
//! Level `p` has the moves that leave all earlier pieces at home. For each spot that they can take
//! piece `p` to, it keeps one way back. Each reachable state is one choice at every level.

use std::collections::BTreeMap;

use super::pieces::{Pieces, Spot, State};

#[derive(Clone, Debug)]
pub(super) struct Chain(Vec<Level>);

#[derive(Clone, Debug)]
struct Level {
    generators: Vec<State>,
    back: BTreeMap<Spot, State>,
}

impl Chain {
    pub fn new(pieces: &Pieces, moves: &[State]) -> Self {
        let goal = pieces.goal();
        let mut chain = Self(
            goal.0.iter().map(|&home| Level { generators: Vec::new(), back: [(home, goal.clone())].into() }).collect(),
        );
        moves.iter().for_each(|step| chain.add(pieces, 0, step));
        chain
    }

    fn add(&mut self, pieces: &Pieces, level: usize, generator: &State) {
        if self.holds_from(pieces, level, generator) {
            return;
        }
        let own = &mut self.0[level];
        own.generators.push(generator.clone());
        let mut waiting: Vec<State> =
            own.back.values().map(|back| pieces.then(&pieces.inverse(back), generator)).collect();
        while let Some(state) = waiting.pop() {
            let own = &mut self.0[level];
            match own.back.get(&state.0[level]).map(|back| pieces.then(&state, back)) {
                Some(rest) => self.add(pieces, level + 1, &rest),
                None => {
                    waiting.extend(own.generators.iter().map(|generator| pieces.then(&state, generator)));
                    own.back.insert(state.0[level], pieces.inverse(&state));
                }
            }
        }
    }

    fn holds_from(&self, pieces: &Pieces, first: usize, state: &State) -> bool {
        let mut spots = state.0.clone();
        self.0.iter().enumerate().skip(first).all(|(level, own)| {
            let spot = spots[level];
            let is_home = pieces.place(level, spot) == level && spot.twist == 0;
            let sift =
                |back| (level..spots.len()).for_each(|piece| spots[piece] = pieces.moved(piece, spots[piece], back));
            is_home || own.back.get(&spot).map(sift).is_some()
        })
    }

    pub fn holds(&self, pieces: &Pieces, state: &State) -> bool {
        self.holds_from(pieces, 0, state)
    }

    pub fn count(&self) -> f64 {
        self.0.iter().map(|level| level.back.len() as f64).product()
    }

    /// The state that one choice at each level gives. `choose` picks a number below the one it gets.
    pub fn state(&self, pieces: &Pieces, mut choose: impl FnMut(usize) -> usize) -> State {
        let chosen = self.0.iter().flat_map(|level| level.back.values().nth(choose(level.back.len())));
        chosen.fold(pieces.goal(), |state, back| pieces.then(&state, back))
    }
}
