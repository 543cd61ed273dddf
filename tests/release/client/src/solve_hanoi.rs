//! `pdbforge_solve::hanoi`

use crate::has_type;
use crate::{loader, solve};

implements!(solve::hanoi::Guide<'static>: Clone, Copy, Send, Sync, Unpin, std::fmt::Debug);

fn guide_variants<'a>(own: solve::hanoi::Guide<'a>) {
    match own {
        solve::hanoi::Guide::Database(inner) => has_type::<&'a loader::hanoi::Heuristic>(inner),
        solve::hanoi::Guide::InfinitePeg(inner) => has_type::<&'a loader::hanoi::Puzzle>(inner),
        _ => {}
    }
}

fn guide_puzzle<'a>(own: solve::hanoi::Guide<'a>) -> &'a loader::hanoi::Puzzle {
    solve::hanoi::Guide::puzzle(own)
}

fn guide_estimate<'a>(own: solve::hanoi::Guide<'a>, state: loader::hanoi::State) -> u32 {
    solve::hanoi::Guide::estimate(own, state)
}

fn guide_solve<'a>(
    own: solve::hanoi::Guide<'a>,
    state: loader::hanoi::State,
    effort: &solve::Effort,
) -> solve::Outcome<loader::hanoi::Move> {
    solve::hanoi::Guide::solve(own, state, effort)
}

fn guide_solve_plainly<'a>(
    own: solve::hanoi::Guide<'a>,
    state: loader::hanoi::State,
    effort: &solve::Effort,
) -> solve::Outcome<loader::hanoi::Move> {
    solve::hanoi::Guide::solve_plainly(own, state, effort)
}

fn guide_solve_by_halves<'a>(
    own: solve::hanoi::Guide<'a>,
    state: loader::hanoi::State,
    effort: &solve::Effort,
) -> Option<solve::Outcome<loader::hanoi::Move>> {
    solve::hanoi::Guide::solve_by_halves(own, state, effort)
}

fn random_states(puzzle: &loader::hanoi::Puzzle, seed: u64) -> impl Iterator<Item = loader::hanoi::State> {
    solve::hanoi::random_states(puzzle, seed)
}

fn read_states(
    text: &str,
    puzzle: &loader::hanoi::Puzzle,
) -> Vec<Result<solve::Instance<loader::hanoi::State>, solve::ReadError>> {
    solve::hanoi::read_states(text, puzzle)
}
