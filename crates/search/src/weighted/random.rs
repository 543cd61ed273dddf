//! Random states of a system of rules.

use pdbforge_rules::{Goals, Moves, System};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A walk has so many steps for each variable.
const STEPS_PER_VARIABLE: usize = 100;

/// Solvable states, without end. Each is the end of a long random walk backward from a goal, so some may be likelier than
/// others.
pub fn random_states(system: &System, seed: u64) -> impl Iterator<Item = Vec<u8>> + use<> {
    let backward = Moves::backward(system);
    let goals = Goals::of(system);
    let steps = STEPS_PER_VARIABLE * system.width();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut below = move |count: usize| rng.random_range(0..count as u32) as usize;
    std::iter::repeat_with(move || {
        let mut state = goals.random(&mut below);
        let mut rules = Vec::new();
        for _ in 0..steps {
            rules.clear();
            backward.for_each_rule(&state, backward.all(), |rule| rules.push(rule));
            // A step that stays where it is keeps the walk from having one parity.
            if let Some(&rule) = rules.get(below(rules.len() + 1)) {
                state = backward.actions()[rule].random_outcome(&state, &mut below);
            }
        }
        state
    })
}
