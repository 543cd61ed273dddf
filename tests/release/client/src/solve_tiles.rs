//! `pdbforge_solve::tiles`

use crate::has_type;
use crate::{loader, solve};

implements!(solve::tiles::Guide<'static>: Clone, Copy, Send, Sync, Unpin, std::fmt::Debug);

fn guide_variants<'a>(own: solve::tiles::Guide<'a>) {
    match own {
        solve::tiles::Guide::Database(inner) => has_type::<&'a loader::tiles::Heuristic>(inner),
        solve::tiles::Guide::Manhattan(inner) => has_type::<&'a loader::tiles::Puzzle>(inner),
        solve::tiles::Guide::LinearConflict(inner) => has_type::<&'a loader::tiles::Puzzle>(inner),
        _ => {}
    }
}

fn guide_puzzle<'a>(own: solve::tiles::Guide<'a>) -> &'a loader::tiles::Puzzle {
    solve::tiles::Guide::puzzle(own)
}

fn guide_estimate<'a>(own: solve::tiles::Guide<'a>, board: &loader::tiles::Board) -> u32 {
    solve::tiles::Guide::estimate(own, board)
}

fn guide_solve<'a>(
    own: solve::tiles::Guide<'a>,
    board: &loader::tiles::Board,
    effort: &solve::Effort,
) -> solve::Outcome<loader::tiles::Direction> {
    solve::tiles::Guide::solve(own, board, effort)
}

fn guide_solve_plainly<'a>(
    own: solve::tiles::Guide<'a>,
    board: &loader::tiles::Board,
    effort: &solve::Effort,
) -> solve::Outcome<loader::tiles::Direction> {
    solve::tiles::Guide::solve_plainly(own, board, effort)
}

fn guide_predict(own: solve::tiles::Guide<'_>, bound: u32, seed: u64) -> solve::Prediction {
    solve::tiles::Guide::predict(own, bound, seed)
}

fn common_goals(width: usize, height: usize) -> [(&'static str, Vec<u8>); 3] {
    solve::tiles::common_goals(width, height)
}

fn random_boards(puzzle: &loader::tiles::Puzzle, seed: u64) -> impl Iterator<Item = loader::tiles::Board> {
    solve::tiles::random_boards(puzzle, seed)
}

fn read_boards(
    text: &str,
    puzzle: &loader::tiles::Puzzle,
) -> Vec<Result<solve::Instance<loader::tiles::Board>, solve::ReadError>> {
    solve::tiles::read_boards(text, puzzle)
}
