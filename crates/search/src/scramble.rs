//! Random walks away from a goal, for a puzzle of any kind.

use std::collections::VecDeque;

use pdbforge_core::{Moves, Successors};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A walk avoids so many of the states before its last, and their neighbours. With two, a cube's scramble has neither
/// `R R2` nor `R L R'`.
const REMEMBERED: usize = 2;

/// The ends of random walks of so many moves from a goal, without end. `backward` leads to predecessors, so that each
/// end is at most `length` moves from the goal.
///
/// A walk never goes back to the state that it has just left, and it ends early where it has no other way. If it can,
/// it also avoids any state that it could have reached with one move in place of its last two or three.
pub fn scrambles(backward: Moves, goal: Vec<u8>, length: u32, seed: u64) -> impl Iterator<Item = Vec<u8>> {
    let mut walker = Walker { backward, earlier: VecDeque::new(), rng: ChaCha8Rng::seed_from_u64(seed) };
    std::iter::repeat_with(move || walker.walk(goal.clone(), length))
}

struct Walker {
    backward: Moves,
    /// The states that the walk has left, the latest first, each with its neighbours.
    earlier: VecDeque<(Vec<u8>, Successors)>,
    rng: ChaCha8Rng,
}

impl Walker {
    fn walk(&mut self, mut state: Vec<u8>, length: u32) -> Vec<u8> {
        self.earlier.clear();
        let mut neighbours = Successors::default();
        for _ in 0..length {
            self.backward.successors(&state, &mut neighbours).expect("moves have made the state of the goal");
            let Some(next) = self.choose(&state, &neighbours) else { break };
            self.earlier.push_front((std::mem::replace(&mut state, next), neighbours));
            let forgotten = if self.earlier.len() > REMEMBERED { self.earlier.pop_back() } else { None };
            neighbours = forgotten.map(|(_, room)| room).unwrap_or_default();
        }
        state
    }

    /// Tries a state's neighbours in a random order.
    fn choose(&mut self, state: &[u8], neighbours: &Successors) -> Option<Vec<u8>> {
        let mut untried = Vec::from_iter(neighbours.states.chunks(state.len()));
        let mut fallback = None;
        while !untried.is_empty() {
            let next = untried.swap_remove(self.rng.random_range(0..untried.len() as u32) as usize);
            if next == state || self.earlier.front().is_some_and(|(previous, _)| previous == next) {
                continue;
            }
            let is_near = |(earlier, near): &(Vec<u8>, Successors)| {
                earlier == next || near.states.chunks(next.len()).any(|other| other[0] == next[0] && other == next)
            };
            if !self.earlier.iter().any(is_near) {
                return Some(next.to_vec());
            }
            fallback.get_or_insert(next);
        }
        fallback.map(<[u8]>::to_vec)
    }
}
