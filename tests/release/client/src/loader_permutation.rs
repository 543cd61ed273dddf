//! `pdbforge_loader::permutation`

use crate::loader;

implements!(loader::permutation::Heuristic: Send, Sync, Unpin, std::fmt::Debug);

fn heuristic_puzzle(own: &loader::permutation::Heuristic) -> &loader::permutation::Puzzle {
    loader::permutation::Heuristic::puzzle(own)
}

fn heuristic_estimate(own: &loader::permutation::Heuristic, state: &loader::permutation::State) -> u32 {
    loader::permutation::Heuristic::estimate(own, state)
}

fn heuristic_track<'own>(
    own: &'own loader::permutation::Heuristic,
    state: &loader::permutation::State,
) -> loader::permutation::Tracker<'own> {
    loader::permutation::Heuristic::track(own, state)
}

implements!(loader::permutation::Orbit: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn orbit_name(own: &loader::permutation::Orbit) -> &str {
    loader::permutation::Orbit::name(own)
}

fn orbit_pieces(own: &loader::permutation::Orbit) -> &[String] {
    loader::permutation::Orbit::pieces(own)
}

fn orbit_orientations(own: &loader::permutation::Orbit) -> u8 {
    loader::permutation::Orbit::orientations(own)
}

fn orbit_piece(own: &loader::permutation::Orbit, word: &str) -> loader::Result<(u8, u8)> {
    loader::permutation::Orbit::piece(own, word)
}

implements!(loader::permutation::Puzzle: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn puzzle_orbits(own: &loader::permutation::Puzzle) -> &[loader::permutation::Orbit] {
    loader::permutation::Puzzle::orbits(own)
}

fn puzzle_moves(own: &loader::permutation::Puzzle) -> &[String] {
    loader::permutation::Puzzle::moves(own)
}

fn puzzle_goal(own: &loader::permutation::Puzzle) -> loader::permutation::State {
    loader::permutation::Puzzle::goal(own)
}

fn puzzle_moved(
    own: &loader::permutation::Puzzle,
    state: &loader::permutation::State,
    step: usize,
) -> loader::permutation::State {
    loader::permutation::Puzzle::moved(own, state, step)
}

fn puzzle_composed(
    own: &loader::permutation::Puzzle,
    state: &loader::permutation::State,
    other: &loader::permutation::State,
) -> loader::permutation::State {
    loader::permutation::Puzzle::composed(own, state, other)
}

fn puzzle_scrambled(own: &loader::permutation::Puzzle, scramble: &str) -> loader::Result<loader::permutation::State> {
    loader::permutation::Puzzle::scrambled(own, scramble)
}

fn puzzle_state(own: &loader::permutation::Puzzle, pieces: &[u8]) -> loader::Result<loader::permutation::State> {
    loader::permutation::Puzzle::state(own, pieces)
}

fn puzzle_pieces_of(own: &loader::permutation::Puzzle, state: &loader::permutation::State) -> Vec<u8> {
    loader::permutation::Puzzle::pieces_of(own, state)
}

fn puzzle_count_states(own: &loader::permutation::Puzzle) -> f64 {
    loader::permutation::Puzzle::count_states(own)
}

fn puzzle_random_state(
    own: &loader::permutation::Puzzle,
    below: impl FnMut(usize) -> usize,
) -> loader::permutation::State {
    loader::permutation::Puzzle::random_state(own, below)
}

implements!(loader::permutation::State: Clone, Eq, Ord, PartialEq, PartialOrd, Send, Sync, Unpin, std::fmt::Debug, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

implements!(loader::permutation::Tracker<'static>: Send, Sync, Unpin, std::fmt::Debug);

fn tracker_state<'a>(own: &loader::permutation::Tracker<'a>) -> loader::permutation::State {
    loader::permutation::Tracker::state(own)
}

fn tracker_value<'a>(own: &loader::permutation::Tracker<'a>) -> u32 {
    loader::permutation::Tracker::value(own)
}

fn tracker_prefetch<'a>(own: &mut loader::permutation::Tracker<'a>, moves: u64) {
    loader::permutation::Tracker::prefetch(own, moves)
}

fn tracker_peek<'a>(own: &mut loader::permutation::Tracker<'a>, step: usize) -> u32 {
    loader::permutation::Tracker::peek(own, step)
}

fn tracker_advance<'a>(own: &mut loader::permutation::Tracker<'a>, step: usize) {
    loader::permutation::Tracker::advance(own, step)
}

fn tracker_undo<'a>(own: &mut loader::permutation::Tracker<'a>) {
    loader::permutation::Tracker::undo(own)
}
