//! `pdbforge_solve::permutation`

use crate::has_type;
use crate::{loader, solve};

implements!(solve::permutation::Guide<'static>: Clone, Copy, Send, Sync, Unpin, std::fmt::Debug);

fn guide_variants<'a>(own: solve::permutation::Guide<'a>) {
    match own {
        solve::permutation::Guide::Database(inner) => has_type::<&'a loader::permutation::Heuristic>(inner),
        solve::permutation::Guide::None(inner) => has_type::<&'a loader::permutation::Puzzle>(inner),
        _ => {}
    }
}

fn guide_puzzle<'a>(own: solve::permutation::Guide<'a>) -> &'a loader::permutation::Puzzle {
    solve::permutation::Guide::puzzle(own)
}

fn guide_estimate<'a>(own: solve::permutation::Guide<'a>, state: &loader::permutation::State) -> u32 {
    solve::permutation::Guide::estimate(own, state)
}

fn guide_solve<'a>(
    own: solve::permutation::Guide<'a>,
    state: &loader::permutation::State,
    effort: &solve::Effort,
) -> solve::Outcome<usize> {
    solve::permutation::Guide::solve(own, state, effort)
}

fn guide_solve_plainly<'a>(
    own: solve::permutation::Guide<'a>,
    state: &loader::permutation::State,
    effort: &solve::Effort,
) -> solve::Outcome<usize> {
    solve::permutation::Guide::solve_plainly(own, state, effort)
}

fn guide_typical_length(own: solve::permutation::Guide<'_>) -> u32 {
    solve::permutation::Guide::typical_length(own)
}

fn guide_predict(own: solve::permutation::Guide<'_>, bound: u32, seed: u64) -> solve::Prediction {
    solve::permutation::Guide::predict(own, bound, seed)
}

fn random_states(puzzle: &loader::permutation::Puzzle, seed: u64) -> impl Iterator<Item = loader::permutation::State> {
    solve::permutation::random_states(puzzle, seed)
}

fn read_states(
    text: &str,
    puzzle: &loader::permutation::Puzzle,
) -> Vec<Result<solve::Instance<loader::permutation::State>, solve::ReadError>> {
    solve::permutation::read_states(text, puzzle)
}

fn write_state(state: &loader::permutation::State, puzzle: &loader::permutation::Puzzle) -> String {
    solve::permutation::write_state(state, puzzle)
}
