//! `pdbforge_loader::hanoi`

use crate::loader;

implements!(loader::hanoi::Heuristic: Send, Sync, Unpin, std::fmt::Debug);

fn heuristic_puzzle(own: &loader::hanoi::Heuristic) -> &loader::hanoi::Puzzle {
    loader::hanoi::Heuristic::puzzle(own)
}

fn heuristic_is_consistent(own: &loader::hanoi::Heuristic) -> bool {
    loader::hanoi::Heuristic::is_consistent(own)
}

fn heuristic_estimate(own: &loader::hanoi::Heuristic, state: loader::hanoi::State) -> u32 {
    loader::hanoi::Heuristic::estimate(own, state)
}

implements!(loader::hanoi::Move: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn move_fields(own: loader::hanoi::Move) -> (u8, u8, u8) {
    let loader::hanoi::Move { disk, from, to } = own;
    (disk, from, to)
}

implements!(loader::hanoi::Puzzle: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn puzzle_new(pegs: usize, disks: usize) -> loader::Result<loader::hanoi::Puzzle> {
    loader::hanoi::Puzzle::new(pegs, disks)
}

fn puzzle_pegs(own: &loader::hanoi::Puzzle) -> u8 {
    loader::hanoi::Puzzle::pegs(own)
}

fn puzzle_disks(own: &loader::hanoi::Puzzle) -> u8 {
    loader::hanoi::Puzzle::disks(own)
}

fn puzzle_goal(own: &loader::hanoi::Puzzle) -> loader::hanoi::State {
    loader::hanoi::Puzzle::goal(own)
}

fn puzzle_state(own: &loader::hanoi::Puzzle, pegs: &[u8]) -> loader::Result<loader::hanoi::State> {
    loader::hanoi::Puzzle::state(own, pegs)
}

fn puzzle_pegs_of(own: &loader::hanoi::Puzzle, state: loader::hanoi::State) -> Vec<u8> {
    loader::hanoi::Puzzle::pegs_of(own, state)
}

fn puzzle_height(own: &loader::hanoi::Puzzle, state: loader::hanoi::State, peg: u8) -> u32 {
    loader::hanoi::Puzzle::height(own, state, peg)
}

fn puzzle_bottom(own: &loader::hanoi::Puzzle, state: loader::hanoi::State, peg: u8) -> u8 {
    loader::hanoi::Puzzle::bottom(own, state, peg)
}

fn puzzle_between(
    own: &loader::hanoi::Puzzle,
    state: loader::hanoi::State,
    one: u8,
    other: u8,
) -> Option<(loader::hanoi::State, loader::hanoi::Move)> {
    loader::hanoi::Puzzle::between(own, state, one, other)
}

fn puzzle_renamed(own: &loader::hanoi::Puzzle, state: loader::hanoi::State, names: &[u8; 8]) -> loader::hanoi::State {
    loader::hanoi::Puzzle::renamed(own, state, names)
}

implements!(loader::hanoi::State: Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd, Send, Sync, Unpin, std::fmt::Debug, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn state_bits(own: loader::hanoi::State) -> u64 {
    loader::hanoi::State::bits(own)
}
